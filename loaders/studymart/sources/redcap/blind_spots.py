"""What the records cannot show: fields that are absent, emptied by export rights, or placed by a guess."""

from collections import Counter, defaultdict
from collections.abc import Collection

from studymart.fields import Field
from studymart.sources.landing import Landing
from studymart.sources.redcap.records import RecordsFile, Rows
from studymart.sources.redcap.variables import Variable

# With fewer started forms, identifiers that are all blank may well be just missing.
FORMS_TO_SHOW_STRIPPING = 3


class BlankWatch:
    """Notes, while rows are read, which of the fields that export rights can strip never hold a value."""

    def __init__(self) -> None:
        self._watched: dict[str, Field] = {}
        self._filled: set[str] = set()
        self._started: Counter[str] = Counter()

    def rows(self, file: RecordsFile) -> Rows:
        fields = {place: each.field for place, each in file.variables.items() if not each.role and _kind(each.field)}
        self._watched |= {field.name: field for field in fields.values()}
        blank = set(fields)
        uncounted: dict[str, list[int]] = {field.form: [] for field in fields.values() if field.is_identifier}
        for place, variable in file.variables.items():
            if variable.field.form in uncounted and variable.role != "record":
                uncounted[variable.field.form].append(place)
        for line, cells in file.rows():
            if filled := [place for place in blank if cells[place] and not cells[place].isspace()]:
                blank.difference_update(filled)
                self._filled.update(fields[place].name for place in filled)
            for form, places in list(uncounted.items()):
                self._started[form] += any(cells[place] and file.is_entry(place, cells[place]) for place in places)
                if self._started[form] >= FORMS_TO_SHOW_STRIPPING:
                    del uncounted[form]
            yield line, cells

    def stripped(self) -> list[Field]:
        """Rights are set by form, and take all its identifiers. De-identified rights take free text and dates too."""
        groups: dict[tuple[str, str], list[Field]] = defaultdict(list)
        for field in self._watched.values():
            groups[field.form, _kind(field)].append(field)
        filled = {key for key, fields in groups.items() if any(field.name in self._filled for field in fields)}
        forms = {form for form, kind in groups.keys() - filled if kind == "identifier"}
        forms = {form for form in forms if self._started[form] >= FORMS_TO_SHOW_STRIPPING}
        filled_kinds = {kind for _, kind in filled}
        return [
            field
            for (form, kind), fields in groups.items()
            if (form, kind) not in filled and (form in forms or (forms and not filled_kinds & {kind, "identifier"}))
            for field in fields
        ]


def land_blind_spots(
    variables: list[Variable], files: list[RecordsFile], watch: BlankWatch, landing: Landing
) -> set[str]:
    """`variables` are those of a full export. Returns the fields that have columns, but no values to go by."""
    exported = {variable.name: variable for file in files for variable in file.variables.values()}
    exported_fields = {variable.field.name for variable in exported.values()}
    absent = [each for each in variables if each.name not in exported and _is_always_exported(each)]
    _notice_absent(absent, exported_fields, landing)
    stripped = watch.stripped()
    _notice_stripped(stripped, landing)
    guessed = [file.variables[place] for file in files for place in file.match.unsupported if place in file.variables]
    guessed_fields = [each.field for each in guessed if each.role not in ("record", "status", "timestamp")]
    partial_boxes = [each.field for each in absent if each.field.name in exported_fields]
    unseen = {field.name for field in [*stripped, *(each.field for each in absent)]}
    landing.add(
        "blind_spots",
        unshown_fields=list(dict.fromkeys(field.name for field in [*stripped, *partial_boxes])),
        guessed_fields=list(dict.fromkeys(field.name for field in guessed_fields)),
        unshown_forms=sorted(_unshown_forms(variables, unseen, exported) | {each.field.form for each in guessed}),
    )
    return {field.name for field in [*stripped, *guessed_fields]}


def notice_unshown_schedule(
    start: str | None, visit_dates: Collection[str], shown: Collection[str], landing: Landing
) -> None:
    if start is None:
        return
    if start not in shown:
        message = f"The export lacks the start date, {start}, so no visit is overdue or outside its window."
    elif lacking := [name for name in visit_dates if name not in shown]:
        message = f"The export lacks {', '.join(lacking)}, so the windows of the visits dated there are not checked."
    else:
        return
    landing.notice("schedule_not_in_export", "schedule", message)


def _unshown_forms(variables: list[Variable], unseen: set[str], exported: Collection[str]) -> set[str]:
    """Those that may be filled in where the export does not look: it lacks half of them, or a part and the status."""
    typed = {each.field for each in variables if not each.role and each.field.field_type != "calc"}
    n_fields = Counter(field.form for field in typed)
    n_unseen = Counter(field.form for field in typed if field.name in unseen)
    return {form for form, n in n_unseen.items() if 2 * n >= n_fields[form] or f"{form}_complete" not in exported}


def _kind(field: Field) -> str:
    if field.is_identifier:
        return "identifier"
    if field.field_type == "notes" or (field.field_type == "text" and not field.validation):
        return "free text"
    return "date" if field.field_type == "text" and field.validation.startswith("date") else ""


def _is_always_exported(variable: Variable) -> bool:
    """The box of a missing-data code may be left out when it is not used."""
    if variable.code is None:
        return not variable.role
    return variable.code in dict(variable.field.choices) and variable.code not in variable.field.stray_codes


def _notice_absent(absent: list[Variable], exported_fields: set[str], landing: Landing) -> None:
    names_of: dict[str, dict[str, None]] = defaultdict(dict)
    for variable in absent:
        name = variable.name if variable.field.name in exported_fields else variable.field.name
        names_of[variable.field.form][name] = None
    for form, names in names_of.items():
        message = f"{len(names)} of its fields are not in the export, and are not checked: {', '.join(names)}."
        landing.notice("field_not_in_export", form, message)


def _notice_stripped(stripped: list[Field], landing: Landing) -> None:
    if stripped:
        message = (
            "These fields are blank in every record, as when export rights remove identifiers, so they are not "
            f"checked: {', '.join(field.name for field in stripped)}. Export the full data set to check them."
        )
        landing.notice("identifiers_stripped", "identifiers", message)
