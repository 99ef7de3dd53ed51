"""A project's events, from its own list, study.yml and the records, and the spellings that mean each."""

import re
from collections.abc import Iterable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import chain, product
from string import ascii_lowercase

from studymart.config.file import ConfigFile
from studymart.errors import InputError, did_you_mean
from studymart.redcap.labels import title_case, unique_name
from studymart.redcap.project import Event, Project
from studymart.redcap.records import RecordsFile
from studymart.shared.landing import Landing

UNIQUE_NAME = re.compile(r"(.+)_arm_(\d{1,6})[a-z]*")
ARM_SUFFIX = re.compile(r"(.*?)\s*\(Arm (\d{1,6})(?::\s*(.*))?\)")


def settle_events(project: Project, settings: ConfigFile, files: list[RecordsFile], landing: Landing) -> None:
    """Complete `project.events`, and land what each spelling in the records stands for."""
    events = _listed(project, settings)
    n_listed = len(events)
    names: dict[str, str] = {}
    # A file that starts earlier in the dictionary most likely holds the earlier events.
    for file in sorted(files, key=_first_field):
        for spelling, line in file.spellings["event"].items():
            event = _meant(spelling, events, project, f"{file.name}, line {line}")
            names[spelling] = events.setdefault(event.name, event).name
    steps = [(names.get(before), names.get(after)) for file in files for before, after in file.event_steps]
    unlisted = _in_record_order(list(events)[n_listed:], steps)
    if unlisted:
        message = (
            f"No event list or study.yml names these events, so their names, labels and order are inferred: "
            f"{', '.join(unlisted)}."
        )
        landing.notice("events_inferred", "redcap_event_name", message)
    ordered = [events[name] for name in [*list(events)[:n_listed], *unlisted]]
    project.events = sorted(ordered, key=lambda event: event.arm)
    for spelling, name in names.items():
        if spelling != name:
            landing.add("key_spellings", role="event", spelling=spelling, name=name)


def _listed(project: Project, settings: ConfigFile) -> dict[str, Event]:
    events = {event.name: event for event in project.events}
    for index, stated in enumerate(settings.config.events):
        if project.events and stated.name not in events:
            mend = did_you_mean(stated.name, events) or " Use its unique name, such as baseline_arm_1."
            raise settings.error(("events", index, "name"), f"the project has no event '{stated.name}'.{mend}")
    for name in [*(event.name for event in settings.config.events), *(event for event, _ in project.designations)]:
        events.setdefault(name, _from_name(name))
    for stated in settings.config.events:
        event = events[stated.name]
        events[stated.name] = replace(event, label=stated.label or event.label, arm=stated.arm or event.arm)
    return events


def _from_name(name: str) -> Event:
    parts = UNIQUE_NAME.fullmatch(name)
    return Event(name, title_case(parts[1]), int(parts[2])) if parts else Event(name, title_case(name))


def _meant(spelling: str, events: dict[str, Event], project: Project, where: str) -> Event:
    if spelling in events:
        return events[spelling]
    if UNIQUE_NAME.fullmatch(spelling) and spelling == spelling.lower() and " " not in spelling:
        return _from_name(spelling)
    suffixed = ARM_SUFFIX.fullmatch(spelling)
    label, arm = (suffixed[1], int(suffixed[2])) if suffixed else (spelling, None)
    if suffixed and suffixed[3]:
        project.arms.setdefault(int(suffixed[2]), suffixed[3])
    # study.yml may give an event another label than the project's own, which the records use.
    labelled = (event for event in [*project.events, *events.values()] if event.label.casefold() == label.casefold())
    found = list({event.name: events[event.name] for event in labelled if arm in (None, event.arm)}.values())
    if len(found) > 1:
        raise InputError(
            f"{where}: the event's label fits both {found[0].name} and {found[1].name}. "
            "Export raw data, which has the unique event names."
        )
    return found[0] if found else _from_label(label, arm or 1, events)


def _from_label(label: str, arm: int, events: dict[str, Event]) -> Event:
    name = f"{unique_name(label) or 'event'}_arm_{arm}"
    if name in events and events[name] == _from_name(name) and unique_name(label):
        # Only the name was known, from the mapping or study.yml; now the label is too.
        events[name] = Event(name, label, arm)
        return events[name]
    # REDCap tells events of one name apart by a letter: _arm_1b, _arm_1c.
    endings = chain([""], ascii_lowercase[1:], map("".join, product(ascii_lowercase, repeat=3)))
    return Event(next(name + ending for ending in endings if name + ending not in events), label, arm)


def _first_field(file: RecordsFile) -> int:
    return min((order for place, order in file.match.orders.items() if not file.variables[place].role), default=0)


def _in_record_order(names: list[str], steps: Iterable[tuple[str | None, str | None]]) -> list[str]:
    """REDCap exports each record's events in order, so every record adds what it knows of that order."""
    sorter = TopologicalSorter[str](dict.fromkeys(names, ()))
    for before, after in steps:
        if before in names and after in names and before != after:
            sorter.add(after, before)
    try:
        sorter.prepare()
    except CycleError:
        return names
    ordered: list[str] = []
    ready: list[str] = []
    while sorter.is_active():
        ready = sorted([*ready, *sorter.get_ready()], key=names.index)
        ordered.append(ready.pop(0))
        sorter.done(ordered[-1])
    return ordered
