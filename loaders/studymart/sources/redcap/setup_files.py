"""The small CSV files that describe a project's set-up, as REDCap's pages and its API write them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from studymart.errors import InputError
from studymart.fields import Choice, parse_choices
from studymart.sources.files.kinds import setup_key, setup_kind
from studymart.sources.files.table import Table
from studymart.sources.redcap.project import Designation, Event, Group, Project, Repeat

Named = TypeVar("Named", Event, Group)

DAYS = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
UNIQUE_NAME = re.compile(r"[a-z0-9_]+")


@dataclass(frozen=True)
class _Row:
    place: str
    cells: dict[str, str]

    def text(self, column: str) -> str:
        return self.cells.get(setup_key(column), "")

    def optional(self, column: str) -> str:
        """A cell that cannot hold the word NA, which is then R's blank."""
        return "" if self.text(column) == "NA" else self.text(column)

    def name(self, column: str, *, required: bool = True) -> str:
        name = self.optional(column)
        if (name or required) and not UNIQUE_NAME.fullmatch(name):
            raise self.bad_cell(column, "a unique name (lower-case letters, digits and underscores)")
        return name

    def arm(self) -> int:
        text = self.text("arm_num")
        if not text.isdecimal() or int(text) < 1:
            raise self.bad_cell("arm_num", "a whole number from 1")
        return int(text)

    def days(self, column: str) -> float | None:
        text = self.optional(column)
        if text and not DAYS.fullmatch(text):
            raise self.bad_cell(column, "a number of days")
        return float(text) if text else None

    def bad_cell(self, column: str, wanted: str) -> InputError:
        found = f"'{self.text(column)}'" if self.text(column) else "blank"
        return InputError(
            f"{self.place}: {column} is {found}, but must be {wanted}. Mend the cell or download the file again."
        )

    def contradiction(self, subject: str) -> InputError:
        return InputError(
            f"{self.place}: {subject} is described differently on an earlier line or in another file. "
            "Remove the line or the file that is out of date."
        )


def _add_event(row: _Row, project: Project) -> None:
    name = row.name("unique_event_name")
    arm_in_name = re.search(r"_arm_(\d+)[a-z]*$", name)
    before = row.days("offset_min")
    event = Event(
        name=name,
        label=row.text("event_name") or name,
        arm=int(arm_in_name[1]) if arm_in_name and not row.text("arm_num") else row.arm(),
        day_offset=row.days("day_offset"),
        # REDCap shows this offset with a minus sign and exports it without.
        days_before=None if before is None else abs(before),
        days_after=row.days("offset_max"),
        event_id=row.optional("event_id") or None,
    )
    _add_once(project.events, event, row, f"event '{name}'")
    project.events.sort(key=lambda known: known.arm)


def _add_arm(row: _Row, project: Project) -> None:
    if project.arms.setdefault(row.arm(), row.text("name")) != row.text("name"):
        raise row.contradiction(f"arm {row.arm()}")


def _add_designation(row: _Row, project: Project) -> None:
    designation = Designation(row.name("unique_event_name"), row.name("form"))
    if designation not in project.designations:
        project.designations.append(designation)


def _add_repeat(row: _Row, project: Project) -> None:
    event = row.name("event_name", required=False)
    repeat = Repeat(event, row.name("form_name", required=not event))
    if any(known.event == event and bool(known.form) != bool(repeat.form) for known in project.repeats):
        raise row.contradiction(f"whether the whole of event '{event}' repeats")
    if repeat not in project.repeats:
        project.repeats.append(repeat)


def _add_form_label(row: _Row, project: Project) -> None:
    form, label = row.name("instrument_name"), row.text("instrument_label")
    if label and project.form_labels.setdefault(form, label) != label:
        raise row.contradiction(f"instrument '{form}'")


def _add_group(row: _Row, project: Project) -> None:
    name = row.name("unique_group_name")
    group = Group(name, row.text("data_access_group_name") or name, row.optional("data_access_group_id") or None)
    _add_once(project.groups, group, row, f"data access group '{name}'")


def _add_information(row: _Row, project: Project) -> None:
    project_id = row.optional("project_id")
    if not project_id:
        raise row.bad_cell("project_id", "the project's number")
    if project.project_id not in (None, project_id):
        raise row.contradiction("the project")
    project.project_id = project_id
    project.title = row.text("project_title") or project.title
    project.server_url = row.optional("server_url") or project.server_url
    project.server_version = row.optional("server_version") or project.server_version
    codes = parse_missing_codes(row.optional("missing_data_codes"))
    project.missing_codes.extend(code for code in codes if code not in project.missing_codes)


def _add_once(known: list[Named], new: Named, row: _Row, subject: str) -> None:
    if new in known:
        return
    if any(other.name == new.name for other in known):
        raise row.contradiction(subject)
    known.append(new)


READERS: dict[str, Callable[[_Row, Project], None]] = {
    "events": _add_event,
    "arms": _add_arm,
    "designations": _add_designation,
    "repeats": _add_repeat,
    "instruments": _add_form_label,
    "groups": _add_group,
    "information": _add_information,
}


def read_setup_file(table: Table, project: Project) -> None:
    """Add what the file says to the project. No file depends on another, so they may come in any order."""
    add = READERS.get(setup_kind(table) or "")
    if add is None:
        raise InputError(f"{table.path.name}: the header is not that of a REDCap set-up file. Download it again.")
    for line, cells in table.records():
        add(_Row(f"{table.path.name}, line {line}", {setup_key(key): cell for key, cell in cells.items()}), project)


def parse_missing_codes(text: str) -> list[Choice]:
    """Read missing-data codes, which come separated by pipes, by line breaks, or by a written-out `\\n`."""
    return parse_choices(re.sub(r"\\n|[\r\n]+", "|", text))
