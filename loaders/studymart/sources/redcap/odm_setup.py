"""A project's events, arms, repeats, groups and missing-data codes, from the `Study` element of its XML."""

from xml.etree.ElementTree import Element

from studymart.errors import InputError
from studymart.sources.redcap.groups import derived_groups
from studymart.sources.redcap.odm_logic import read_form_conditions, read_xml_rules
from studymart.sources.redcap.project import Designation, Event, Group, Project, Repeat
from studymart.sources.redcap.setup_files import DAYS, parse_missing_codes


def read_setup(study: Element, file_name: str) -> Project:
    project = Project(
        title=study.findtext("GlobalVariables/StudyName", "").strip() or None,
        missing_codes=parse_missing_codes(study.findtext("GlobalVariables/MissingDataCodes", "")),
        form_labels={form_name(form): label for form in study.iter("FormDef") if (label := form.get("Name"))},
        groups=_groups(study),
        quality_rules=read_xml_rules(study),
        form_conditions=read_form_conditions(study),
    )
    for definition in study.iter("StudyEventDef"):
        event = _event(definition, file_name)
        project.events.append(event)
        project.arms.setdefault(event.arm, definition.get("ArmName") or f"Arm {event.arm}")
        project.designations += [Designation(event.name, form_name(form)) for form in definition.iter("FormRef")]
    for repeat in study.iterfind("GlobalVariables/RepeatingInstrumentsAndEvents//*[@UniqueEventName]"):
        # A classic project names its one hidden event here, and nowhere else.
        event_name = repeat.attrib["UniqueEventName"] if project.events else ""
        project.repeats.append(Repeat(event_name, repeat.get("RepeatInstrument", "")))
    return project


def form_name(form: Element) -> str:
    return form.get("FormName") or form.get("FormOID", form.get("OID", "")).removeprefix("Form.")


def _event(definition: Element, file_name: str) -> Event:
    name = definition.get("UniqueEventName") or definition.get("OID", "").removeprefix("Event.")

    def number(attribute: str) -> float | None:
        text = definition.get(attribute, "").strip()
        if text and not DAYS.fullmatch(text):
            raise InputError(f"{file_name}, event '{name}': {attribute} is not a number. Export the project again.")
        return float(text) if text else None

    before = number("OffsetMin")
    return Event(
        name=name,
        label=definition.get("EventName") or definition.get("Name") or name,
        arm=int(number("ArmNum") or 1),
        day_offset=number("DayOffset"),
        days_before=None if before is None else abs(before),
        days_after=number("OffsetMax"),
    )


def _groups(study: Element) -> list[Group]:
    """The XML lists groups by label while its records use unique names, so those are made as REDCap makes them."""
    return derived_groups(group.get("group_name", "") for group in study.iter("DataAccessGroups"))
