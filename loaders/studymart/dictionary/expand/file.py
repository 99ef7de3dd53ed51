"""Expand a dictionary file into another, changing no cell that need not change."""

import codecs
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from studymart.csv_rows import write_rows
from studymart.dictionary.expand.expansion import Expansion, expand_fields
from studymart.dictionary.expand.prompts import Mode
from studymart.errors import InputError
from studymart.fields import Field
from studymart.sources.files.delimited import DelimitedText
from studymart.sources.files.kinds import dictionary_columns, is_dictionary
from studymart.sources.files.table import Table, open_table
from studymart.sources.redcap.dictionary import read_fields

# In REDCap's order.
TITLES = {
    "name": "Variable / Field Name",
    "form": "Form Name",
    "section_header": "Section Header",
    "field_type": "Field Type",
    "label": "Field Label",
    "choices_or_calculation": "Choices, Calculations, OR Slider Labels",
    "note": "Field Note",
    "validation": "Text Validation Type OR Show Slider Number",
    "minimum": "Text Validation Min",
    "maximum": "Text Validation Max",
    "identifier": "Identifier?",
    "branching_logic": "Branching Logic (Show field only if...)",
    "required": "Required Field?",
    "alignment": "Custom Alignment",
    "question_number": "Question Number (surveys only)",
    "matrix_group": "Matrix Group Name",
    "matrix_ranking": "Matrix Ranking?",
    "annotation": "Field Annotation",
}


class Outcome(NamedTuple):
    rows_read: int
    fields_written: int
    notes: list[str]


def expand_file(source: Path, target: Path, mode: Mode, encoding: str | None = None) -> Outcome:
    table = open_table(source, encoding)
    if not is_dictionary(table):
        raise InputError(
            f"{source.name}, line {table.header_line}: this is not a data dictionary. "
            "It needs at least the columns 'Variable / Field Name', 'Form Name' and 'Field Type'."
        )
    if target.resolve() == source.resolve():
        raise InputError(f"{target}: writing here would replace the input and lose its directives. Name another file.")
    fields = read_fields(table)
    expansion = expand_fields(fields, mode, source.name)
    _write(target, _rows(table, fields, expansion), with_mark=_needs_mark(table))
    return Outcome(len(fields), len(expansion.fields), [notice.message for notice in table.notices])


def _rows(table: Table, fields: list[Field], expansion: Expansion) -> Iterator[list[str]]:
    places = dictionary_columns(table)
    header, order = list(table.header), list(range(len(table.header)))
    missing = [attribute for attribute in TITLES if attribute not in places]
    if any(getattr(field, attribute) for field in expansion.fields for attribute in missing):
        # REDCap reads columns by position, so one cannot simply be added at the end.
        places |= {attribute: place for place, attribute in enumerate(missing, start=len(header))}
        header += [TITLES[attribute] for attribute in missing]
        order = [places[attribute] for attribute in TITLES] + [place for place in order if place not in places.values()]
    yield [header[place] for place in order]
    rows = table.rows(bare_na_is_blank=table.quotes_every_title)
    written = {field.row: cells for field, (_, cells) in zip(fields, rows, strict=True)}
    for field in expansion.fields:
        cells = [] if field.name in expansion.prompts else written[field.row]
        cells = cells + [""] * (len(header) - len(cells))
        for attribute, place in places.items():
            as_read = cells[place].strip().lower() if attribute == "field_type" else cells[place].strip()
            if as_read != getattr(field, attribute):
                cells[place] = getattr(field, attribute)
        yield [cells[place] for place in order]


def _needs_mark(table: Table) -> bool:
    """Whether the output needs the byte-order mark that tells Excel it is UTF-8."""
    with table.path.open("rb") as file:
        return (
            not isinstance(table.source, DelimitedText)
            or table.source.encoding != "utf-8-sig"
            or file.read(3) == codecs.BOM_UTF8
        )


def _write(target: Path, rows: Iterable[list[str]], *, with_mark: bool) -> None:
    try:
        write_rows(target, rows, encoding="utf-8-sig" if with_mark else "utf-8", is_private=False)
    except OSError as error:
        raise InputError(
            f"{target}: cannot be written ({error.strerror}). Check the path and its permissions."
        ) from None
