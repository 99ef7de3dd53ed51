"""Files with the same columns stack, unless they hold the same records, as a raw and a label export do."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from studymart.sources.landing import Landing
from studymart.sources.redcap.labels import plain_text, unique_name
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import RecordsFile

# Each export spells these in its own way, or leaves them out.
UNCOMPARED_ROLES = ("repeat_instrument", "site", "timestamp")


class _Print(NamedTuple):
    """A row's record, and hashes of its content: as written, and with any codes turned into labels."""

    record: str
    written: int
    labelled: int


@dataclass
class _Layout:
    layout_id: int
    files: list[RecordsFile] = field(default_factory=list)


def sort_into_layouts(files: list[RecordsFile], project: Project, landing: Landing) -> list[tuple[RecordsFile, int]]:
    """Each file that is used, with its layout. Rows of one layout stack, and those of different layouts merge."""
    layouts: dict[frozenset[str], _Layout] = {}
    prints: dict[int, list[_Print]] = {}

    def prints_of(file: RecordsFile) -> list[_Print]:
        if id(file) not in prints:
            prints[id(file)] = list(_prints(file, project))
        return prints[id(file)]

    used: list[tuple[RecordsFile, int]] = []
    # Raw data comes first, because it says more than labels do.
    for file in sorted(files, key=lambda file: file.match.has_label_titles):
        columns = frozenset(variable.name for variable in file.variables.values())
        layout = layouts.setdefault(columns, _Layout(len(used) + 1))
        own = prints_of(file) if layout.files else []
        n_shared, n_same = _overlap(own, [row for other in layout.files for row in prints_of(other)])
        names = ", ".join(other.name for other in layout.files)
        if own and n_same == len(own):
            landing.notice("same_records", file.name, f"All its rows are in {names} too, so it is not used.")
        elif n_same and 2 * n_same >= n_shared:
            message = (
                f"{n_same} of its {len(own)} rows are in {names} too, so rows with the same keys are merged. "
                "Where their values differ, the other file's counts, and the difference is queried. "
                "Pass only the current export."
            )
            landing.notice("same_records", file.name, message)
            used.append((file, len(used) + 1))
        else:
            layout.files.append(file)
            used.append((file, layout.layout_id))
    return used


def _overlap(rows: list[_Print], earlier: list[_Print]) -> tuple[int, int]:
    """How many rows are of records that came earlier, and how many of those came earlier as they are."""
    records = {row.record for row in earlier} - {""}
    shared = [row for row in rows if row.record in records]
    written, labelled = Counter(row.written for row in shared), Counter(row.labelled for row in shared)
    earlier_written, earlier_labelled = (
        Counter(row.written for row in earlier),
        Counter(row.labelled for row in earlier),
    )
    ways = (written & earlier_written, written & earlier_labelled, labelled & earlier_written)
    return len(shared), max(way.total() for way in ways)


def _prints(file: RecordsFile, project: Project) -> Iterator[_Print]:
    names = {each.name for each in project.fields}
    places = sorted(
        (place for place, variable in file.variables.items() if variable.role not in UNCOMPARED_ROLES),
        key=lambda place: file.variables[place].name,
    )
    labels = {
        place: {code: _squeezed(plain_text(label, names)) for code, label in file.variables[place].field.choices}
        for place in places
        if file.variables[place].code is None
    }
    missing_codes = {_squeezed(f"{label} ({code})"): code for code, label in project.missing_codes}
    events = {event.name: unique_name(event.label) for event in project.events}
    record, event = file.place("record") or 0, file.place("event")
    for _, cells in file.source.rows():
        written: list[tuple[str, str]] = []
        labelled: list[tuple[str, str]] = []
        for place in places:
            if not cells[place] or not file.is_entry(place, cells[place]):
                continue
            variable = file.variables[place]
            text = "1" if variable.code is not None else _squeezed(cells[place])
            if place == event:
                name = cells[place].strip()
                stem = name.rpartition("_arm_")[0] or unique_name(name.partition(" (Arm ")[0])
                text = events.get(name, stem)
            text = missing_codes.get(text, text)
            written.append((variable.name, text))
            labelled.append((variable.name, labels.get(place, {}).get(cells[place].strip(), text)))
        yield _Print(cells[record].strip(), hash(tuple(written)), hash(tuple(labelled)))


def _squeezed(text: str) -> str:
    """Some exports turn line breaks into spaces."""
    return "".join(text.split())
