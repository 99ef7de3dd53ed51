"""A report may leave out the repeat columns. The model stg_redcap__instances gives its rows their keys back."""

from collections import defaultdict

from studymart.sources.landing import Landing, ModelReader
from studymart.sources.redcap.labels import unique_name
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import RecordsFile, Rewritten, Rows
from studymart.sources.redcap.variables import Variable

REPEAT_ROLES = ("repeat_instrument", "repeat_instance")


def restore_repeat_columns(
    files: list[RecordsFile], variables: list[Variable], project: Project, landing: Landing, read_model: ModelReader
) -> None:
    """The keys tell which files are copies, and what repeats, so the model is built before the rows land."""
    reports = [file for file in files if project.repeats and _lacking_roles(file)]
    if not reports:
        return
    for file in reports:
        _land_rows(file, project, landing)
    keys: dict[int, dict[int, list[str]]] = defaultdict(dict)
    for file_number, row_number, *cells in read_model(
        "stg_redcap__instances", "file_number", "row_number", *REPEAT_ROLES
    ):
        keys[file_number][row_number] = [cell for cell in cells if cell is not None]
    for file in reports:
        if file.number in keys:
            _add_columns(file, variables, keys[file.number])


def _lacking_roles(file: RecordsFile) -> list[str]:
    return [role for role in REPEAT_ROLES if file.place(role) is None]


def _land_rows(file: RecordsFile, project: Project, landing: Landing) -> None:
    places = {role: place for role in ("record", "event", *REPEAT_ROLES) if (place := file.place(role)) is not None}
    events = set()
    for row_number, (_, cells) in enumerate(file.source.rows(), start=1):
        keys = {"event": ""} | {role: cells[place].strip() for role, place in places.items()}
        events.add(keys["event"])
        forms = None if "repeat_instrument" in places else file.forms_on_row(cells)
        landing.add(
            "report_rows", file_number=file.number, file_name=file.name, row_number=row_number, forms=forms, **keys
        )
    exported = {variable.field.form for variable in file.variables.values() if variable.role != "record"}
    for event in events:
        for position, form in enumerate(_repeating_in(event, project), start=1):
            landing.add(
                "report_repeats",
                file_number=file.number,
                event=event,
                form=form,
                position=position,
                is_exported=form in exported,
            )


def _repeating_in(spelling: str, project: Project) -> list[str]:
    """The forms that repeat in the event, where the empty name stands for the whole of it."""
    label = spelling.partition(" (Arm ")[0]
    events = {spelling, *(event.name for event in project.events if event.label == label)}
    return [
        form
        for event, form in project.repeats
        if not spelling or event in events or event.rpartition("_arm_")[0] == unique_name(label)
    ]


def _add_columns(file: RecordsFile, variables: list[Variable], keys: dict[int, list[str]]) -> None:
    source, lacking = file.source, _lacking_roles(file)

    def rows() -> Rows:
        for row_number, (line, cells) in enumerate(source.rows(), start=1):
            yield line, cells + keys.get(row_number, [""] * len(lacking))

    orders = [next(order for order, each in enumerate(variables) if each.role == role) for role in lacking]
    for place, order in enumerate(orders, start=len(source.header)):
        file.set_column(place, variables, order)
    file.source = Rewritten([*source.header, *(variables[order].name for order in orders)], rows)
    file.n_restored_columns = len(lacking)
