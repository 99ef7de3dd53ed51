"""A project's events, from its own list, study.yml and the records, and the spellings that mean each."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import islice

from studymart.config.file import ConfigFile
from studymart.errors import InputError, did_you_mean
from studymart.sources.landing import Landing
from studymart.sources.redcap.labels import former_unique_name, title_case, unique_name, with_clash_endings
from studymart.sources.redcap.project import Event, Project
from studymart.sources.redcap.records import RecordsFile

UNIQUE_NAME = re.compile(r"(.+)_arm_(\d{1,6})[a-z]*")
ARM_SUFFIX = re.compile(r"(.*?)\s*\(Arm (\d{1,6})(?::\s*(.*))?\)")


def settle_events(project: Project, settings: ConfigFile, files: list[RecordsFile], landing: Landing) -> None:
    """Complete `project.events`, and land what each spelling in the records stands for."""
    events = _listed(project, settings)
    n_listed = len(events)
    names = _names_of_spellings(events, project, files)
    steps = [(names.get(before), names.get(after)) for file in files for before, after in file.event_steps]
    listed = list(events)[:n_listed]
    unlisted = _in_record_order([name for name in dict.fromkeys(names.values()) if name not in listed], steps)
    if unlisted:
        message = (
            f"No event list or study.yml names these events, so their names, labels and order are inferred: "
            f"{', '.join(unlisted)}."
        )
        landing.notice("events_inferred", "redcap_event_name", message)
    ordered = [events[name] for name in [*listed, *unlisted]]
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


def _names_of_spellings(events: dict[str, Event], project: Project, files: list[RecordsFile]) -> dict[str, str]:
    """In order of appearance. A surer way to tell an event is tried for all spellings before a looser one."""
    places: dict[str, str] = {}
    # A file that starts earlier in the dictionary most likely holds the earlier events.
    for file in sorted(files, key=_first_field):
        for spelling, line in file.spellings["event"].items():
            places.setdefault(spelling, f"{file.name}, line {line}")
    names = {spelling: spelling for spelling in places if spelling in events or _is_unique_name(spelling)}
    for name in names:
        events.setdefault(name, _from_name(name))
    stated = {event.name for event in project.events}
    unlabelled = {name for name, event in events.items() if name not in stated and event == _from_name(name)}
    # study.yml may give an event another label than the project's own, which the records use.
    labelled = [*project.events, *(event for name, event in events.items() if name not in unlabelled)]
    # The letters that tell events of one name apart follow the order of the events.
    labels = _in_record_order(
        [spelling for spelling in places if spelling not in names],
        (step for file in files for step in file.event_steps),
    )
    for spelled in (str, _loosely):
        taken = {name for spelling, name in names.items() if spelling != name}
        free = [event for event in labelled if event.name not in taken or not _has_twin(event, labelled)]
        for spelling in labels:
            if spelling not in names and (found := _with_label(spelling, free, spelled, places[spelling])):
                names[spelling] = found
    for spelling in labels:
        label, arm, arm_name = _parts(spelling)
        if arm and arm_name:
            project.arms.setdefault(arm, arm_name)
        if spelling not in names:
            event = _from_label(label, arm, events, unlabelled, project)
            unlabelled.discard(event.name)
            events[event.name], names[spelling] = event, event.name
    return {spelling: names[spelling] for spelling in places}


def _is_unique_name(spelling: str) -> bool:
    return bool(UNIQUE_NAME.fullmatch(spelling)) and spelling == spelling.lower() and " " not in spelling


def _loosely(label: str) -> str:
    return " ".join(label.casefold().split())


def _has_twin(event: Event, events: list[Event]) -> bool:
    return any(other.name != event.name and _loosely(other.label) == _loosely(event.label) for other in events)


def _parts(spelling: str) -> tuple[str, int | None, str | None]:
    """The label, and the number and name of the arm if they follow it."""
    suffixed = ARM_SUFFIX.fullmatch(spelling)
    return (suffixed[1], int(suffixed[2]), suffixed[3]) if suffixed else (spelling, None, None)


def _with_label(spelling: str, events: list[Event], spelled: Callable[[str], str], where: str) -> str | None:
    label, arm, _ = _parts(spelling)
    found = [event.name for event in events if spelled(event.label) == spelled(spelling)] or [
        event.name for event in events if spelled(event.label) == spelled(label) and arm == event.arm
    ]
    first, *others = dict.fromkeys(found) or [None]
    if others:
        raise InputError(
            f"{where}: the event's label fits both {first} and {others[0]}. "
            "Export raw data, which has the unique event names."
        )
    return first


def _from_label(label: str, arm: int | None, events: dict[str, Event], unlabelled: set[str], project: Project) -> Event:
    """A name from the mapping, study.yml, another file or the dictionary's logic comes before one that is derived."""
    arms = {event.arm for event in events.values()}
    arm = arm or (arms.pop() if len(arms) == 1 else 1)
    derived, former = (f"{stem}_arm_{arm}" for stem in (unique_name(label), former_unique_name(label)))
    for base in (derived, former):
        for name in islice(with_clash_endings(base), len(events) + 1):
            if name in unlabelled:
                return Event(name, label, arm)
    logic = "".join(field.branching_logic + field.choices_or_calculation + field.annotation for field in project.fields)
    base = former if f"[{former}]" in logic and f"[{derived}]" not in logic else derived
    return Event(next(name for name in with_clash_endings(base) if name not in events), label, arm)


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
