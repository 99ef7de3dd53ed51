"""A report may leave out the repeat columns. Where the set-up says what repeats, its rows get them back."""

from collections import Counter
from collections.abc import Iterator

from studymart.sources.landing import Landing
from studymart.sources.redcap.labels import unique_name
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import RecordsFile, Rewritten, Rows
from studymart.sources.redcap.variables import Variable


def restore_repeat_columns(file: RecordsFile, variables: list[Variable], project: Project, landing: Landing) -> None:
    lacking = [role for role in ("repeat_instrument", "repeat_instance") if file.place(role) is None]
    if not lacking or not project.repeats:
        return
    source, repeats = file.source, _Repeats(file, project)

    def rows() -> Rows:
        for line, cells, keys in repeats.place_rows(source.rows()):
            yield line, [*cells, *(keys[role] for role in lacking)]

    if not any(any(cells[-len(lacking) :]) for _, cells in rows()):
        return
    orders = [next(order for order, each in enumerate(variables) if each.role == role) for role in lacking]
    for place, order in enumerate(orders, start=len(source.header)):
        file.set_column(place, variables, order)
    file.source = Rewritten([*source.header, *(variables[order].name for order in orders)], rows)
    if "repeat_instance" in lacking:
        message = (
            "The file has no redcap_repeat_instance column, so instances are numbered in the order of its rows, and "
            "may have other numbers in REDCap. In the report's options, include the repeating instance fields."
        )
        landing.notice("instances_inferred", file.name, message)


class _Repeats:
    def __init__(self, file: RecordsFile, project: Project) -> None:
        self._file = file
        self._places = {role: file.place(role) for role in ("record", "event", "repeat_instrument", "repeat_instance")}
        self._project = project
        self._forms = {variable.field.form for variable in file.variables.values() if variable.role != "record"} - {""}
        self._repeating: dict[str, list[str]] = {}

    def place_rows(self, rows: Rows) -> Iterator[tuple[int, list[str], dict[str, str]]]:
        seen: Counter[tuple[str, str, str]] = Counter()
        for line, cells in rows:
            keys = {role: "" if place is None else cells[place].strip() for role, place in self._places.items()}
            visit = keys["record"], keys["event"]
            repeating = self._repeating_in(keys["event"])
            if self._places["repeat_instrument"] is None and "" not in repeating:
                is_instance = bool(keys["repeat_instance"] or seen[*visit, ""])
                may_repeat = self._places["repeat_instance"] is None or keys["repeat_instance"]
                keys["repeat_instrument"] = self._instrument(cells, repeating, is_instance) if may_repeat else ""
            seen[*visit, keys["repeat_instrument"]] += 1
            if self._places["repeat_instance"] is None and (keys["repeat_instrument"] or "" in repeating):
                keys["repeat_instance"] = str(seen[*visit, keys["repeat_instrument"]])
            yield line, cells, keys

    def _instrument(self, cells: list[str], repeating: list[str], is_instance: bool) -> str:
        """An instance holds its own form alone. It may hold none of the report's fields."""
        forms = self._file.forms_on_row(cells)
        if not forms and is_instance:
            forms = [form for form in repeating if form in self._forms][:1] or repeating[:1]
        return forms[0] if len(forms) == 1 and forms[0] in repeating else ""

    def _repeating_in(self, spelling: str) -> list[str]:
        """The forms that repeat in the event, where the empty name stands for the whole of it."""
        if spelling not in self._repeating:
            label = spelling.partition(" (Arm ")[0]
            events = {spelling, *(event.name for event in self._project.events if event.label == label)}
            self._repeating[spelling] = [
                form
                for event, form in self._project.repeats
                if not spelling or event in events or event.rpartition("_arm_")[0] == unique_name(label)
            ]
        return self._repeating[spelling]
