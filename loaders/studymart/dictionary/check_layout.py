"""Forms, field types and matrix groups."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from studymart.dictionary.check_names import NAME_RULE, VALID_NAME
from studymart.dictionary.findings import Finding, error
from studymart.errors import did_you_mean
from studymart.fields import Field

FIELD_TYPES = (
    *("text", "notes", "dropdown", "radio", "checkbox", "yesno", "truefalse"),
    *("calc", "file", "slider", "descriptive", "sql"),
)
MATRIX_TYPES = ("radio", "checkbox")


def check_forms(fields: Sequence[Field]) -> Iterator[Finding]:
    for field in fields:
        if not field.form:
            yield error(field, "The field has no form name. Give it the name of its form.")
    for run, earlier in _runs([field for field in fields if field.form], lambda field: field.form):
        form = run[0].form
        if earlier:
            yield error(run[0], f"The form '{form}' is split: it stopped at row {earlier.row}. Move its rows together.")
        elif not VALID_NAME.fullmatch(form):
            yield error(run[0], f"'{form}' is not a valid form name. {NAME_RULE}")


def check_types(fields: Sequence[Field]) -> Iterator[Finding]:
    for field in fields:
        if field.field_type not in FIELD_TYPES:
            mend = did_you_mean(field.field_type, FIELD_TYPES) or f" Use one of {', '.join(FIELD_TYPES)}."
            yield error(field, f"'{field.field_type}' is not a field type.{mend}")
        elif field is fields[0] and field.field_type != "text":
            yield error(field, "The first field is the record id, and must be of type text. Put the id first.")


def check_matrices(fields: Sequence[Field]) -> Iterator[Finding]:
    for run, earlier in _runs(fields, lambda field: field.matrix_group):
        first = run[0]
        if not first.matrix_group:
            continue
        matrix = f"matrix group '{first.matrix_group}'"
        if earlier:
            yield error(first, f"The {matrix} is split: it stopped at row {earlier.row}. Move its rows together.")
        for field in run:
            if field.field_type not in MATRIX_TYPES:
                yield error(field, f"The {matrix} takes only radio or checkbox fields. Take this one out of it.")
            elif field.form != first.form:
                yield error(field, f"The {matrix} is split over two forms. Give each form a group of its own.")
            elif first.field_type not in MATRIX_TYPES:
                continue
            elif field.field_type != first.field_type:
                yield error(field, f"The type differs from row {first.row}, in the same {matrix}. Make them the same.")
            elif field.choices != first.choices:
                yield error(
                    field, f"The choices differ from row {first.row}, in the same {matrix}. Make them the same."
                )


def _runs(fields: Sequence[Field], key: Callable[[Field], str]) -> Iterator[tuple[list[Field], Field | None]]:
    """Each run of neighbours that share a key, with the last field that had this key before the run."""
    last: dict[str, Field] = {}
    for name, group in groupby(fields, key):
        run = list(group)
        yield run, last.get(name)
        last[name] = run[-1]
