"""Which rows a derived variable has, which follows from the rows of its inputs."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from studymart.config.derived import Derived
from studymart.config.file import ConfigFile, Place
from studymart.fields import Field
from studymart.logic.scope import Reference

VISIT_SMART_VARIABLES = ("event-name", "event-label")
MOVING_EVENTS = (None, "previous-event-name", "next-event-name")
MOVING_INSTANCES = (None, "previous-instance", "next-instance")


@dataclass
class Input:
    reference: Reference
    name: str
    scoring: dict[str, Any] = field(default_factory=dict)


@dataclass
class Settled:
    """What a variable passes on to those that are derived from it."""

    depth: int = 0
    base_fields: set[str] = field(default_factory=set)
    # The variables that it reads on its own row, and that so decide its grain.
    row_variables: set[str] = field(default_factory=set)
    repeating_forms: set[str] = field(default_factory=set)


class Grains:
    """Give it each variable after those that it is derived from."""

    def __init__(self, settings: ConfigFile, fields: Mapping[str, Field], repeating_forms: Collection[str]) -> None:
        self._settings = settings
        self._study_fields = fields
        self._repeating_forms = repeating_forms
        self._settled: dict[str, Settled] = {}

    def settle(self, entry: Derived, place: Place, inputs: list[Input]) -> Settled:
        settled = Settled()
        for each in inputs:
            source = self._settled.get(each.name) or self._base(each)
            settled.depth = max(settled.depth, source.depth + 1)
            settled.base_fields |= source.base_fields
            event, instance = each.reference.event, each.reference.instance
            if event in MOVING_EVENTS and instance in MOVING_INSTANCES:
                settled.row_variables |= source.row_variables
                settled.repeating_forms |= source.repeating_forms
            elif event in MOVING_EVENTS[1:]:
                settled.row_variables.add("event-name")
            if event and not instance and source.repeating_forms:
                problem = (
                    f"'{entry.name}' reads [{each.reference.field}], which repeats, at another event. "
                    f"Name an instance too, as in [{event}][{each.reference.field}][last-instance]."
                )
                raise self._settings.error(place, problem)
        if len(settled.repeating_forms) > 1:
            problem = (
                f"'{entry.name}' reads the forms {' and '.join(sorted(settled.repeating_forms))}, which repeat apart "
                "from each other. Name an instance of one, as in [field][last-instance]."
            )
            raise self._settings.error(place, problem)
        self._settled[entry.name] = settled
        return settled

    def _base(self, each: Input) -> Settled:
        name = each.reference.field
        if name not in self._study_fields:
            return Settled(row_variables={"event-name"} if name in VISIT_SMART_VARIABLES else set())
        form = self._study_fields[name].form
        repeats = form in self._repeating_forms and name not in self._settings.config.time_invariant
        return Settled(0, {name}, {each.name}, {form} if repeats else set())
