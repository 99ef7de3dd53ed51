"""Landing each event with its forms and its planned day."""

import re

from studymart.config.model import Config
from studymart.config.window import window_sides
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import Event, Project

DAYS_OR_HOURS = re.compile(r"day|hour|\b(po)?d ?\d|\d ?h\b|\btag\b|jour|d[ií]a\b|giorno|\bdag\b", re.IGNORECASE)


def land_events(project: Project, config: Config, landing: Landing) -> None:
    if not project.events:
        landing.add("events", event="", position=1, has_listed_forms=True)
        for form in project.forms:
            landing.add("designations", event="", form=form)
        return
    stated = {event.name: event for event in config.events}
    forms: dict[str, list[str]] = {event.name: [] for event in project.events if project.designations}
    for event_name, form in project.designations:
        forms[event_name].append(form)
    forms |= {event.name: event.forms for event in config.events if event.forms is not None}
    is_multi_arm = len({event.arm for event in project.events}) > 1
    uses_offsets = config.schedule.start is not None and all(event.day is None for event in config.events)
    undated = _only_ordered(project, config, forms) if uses_offsets else []
    if undated:
        message = (
            f"The day offsets of {', '.join(undated)} seem only to order the events, so these never fall due. "
            "If they are planned, give each event its 'day' in study.yml."
        )
        landing.notice("offsets_not_used", "schedule", message)
    for position, event in enumerate(project.events, start=1):
        own = stated.get(event.name)
        day = _offset_day(event, project, config, forms) if uses_offsets else own.day if own else None
        # A project that does not use windows leaves both offsets at 0.
        before, after = (event.days_before, event.days_after) if event.days_before or event.days_after else (None, None)
        if own and own.window is not None:
            before, after = window_sides(own.window)
        landing.add(
            "events",
            event=event.name,
            label=_label(event, project) if is_multi_arm and not (own and own.label) else event.label,
            position=position,
            arm=event.arm,
            arm_label=project.arms.get(event.arm),
            event_id=event.event_id,
            day=None if event.name in undated else day,
            days_before=None if before is None and after is None else round(before or 0),
            days_after=None if before is None and after is None else round(after or 0),
            is_always_expected=bool(own and own.expected),
            has_listed_forms=event.name in forms,
        )
        for form in dict.fromkeys(forms.get(event.name, [])):
            landing.add("designations", event=event.name, form=form)


def _label(event: Event, project: Project) -> str:
    arm_name = project.arms.get(event.arm)
    return f"{event.label} (Arm {event.arm}: {arm_name})" if arm_name else f"{event.label} (Arm {event.arm})"


def _only_ordered(project: Project, config: Config, forms: dict[str, list[str]]) -> list[str]:
    """The events whose offset is no planned day. REDCap sorts events by it, so every event has one."""
    exit_forms = {field.form for field in project.fields if field.name in config.schedule.exit}
    undated = []
    for arm in dict.fromkeys(event.arm for event in project.events):
        events = [event for event in project.events if event.arm == arm]
        offsets = [event.day_offset for event in events if event.day_offset is not None]
        is_numbering = (
            len(offsets) > 2
            and sorted(offsets) == [min(offsets) + step for step in range(len(offsets))]
            and not any(event.days_before or event.days_after or DAYS_OR_HOURS.search(event.label) for event in events)
        )
        for event in events:
            held = set(forms.get(event.name, []))
            # A patient may leave on any day.
            is_for_leaving = bool(held) and held <= exit_forms and not (event.days_before or event.days_after)
            if (is_numbering or is_for_leaving) and _offset_day(event, project, config, forms):
                undated.append(event.name)
    return undated


def _offset_day(event: Event, project: Project, config: Config, forms: dict[str, list[str]]) -> int | None:
    """Days after the event in which the start date is entered."""
    start_form = next(field.form for field in project.fields if field.name == config.schedule.start)
    arm = [other for other in project.events if other.arm == event.arm]
    origin = next((other for other in arm if start_form in forms.get(other.name, [])), arm[0])
    if event.day_offset is None or origin.day_offset is None:
        return None
    return round(event.day_offset - origin.day_offset)
