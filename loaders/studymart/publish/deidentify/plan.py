"""What is done to each variable. Only what is known to be harmless is kept."""

import re
from collections import defaultdict
from enum import Enum

import duckdb

from studymart.errors import InputError, did_you_mean
from studymart.publish.dataset.model import CALENDAR, KEY_ROLES, NUMBERS, Code, Kind, Table, Variable
from studymart.publish.deidentify import words
from studymart.publish.deidentify.numbers import (
    SMALLEST_LONG_NUMBER,
    dates_as_numbers,
    whole_ranges,
)
from studymart.publish.deidentify.words import Scrubber
from studymart.publish.output.source import Facts

POOLED_AGE = 90
YEARS = range(1850, 2101)
# Not an event before a field, an instance after one, or a smart variable.
FIELD_IN_LOGIC = re.compile(r"\[([A-Za-z]\w*)(?:[(:]|\](?!\[\w*[A-Za-z_]\w*[](:]))")
STRUCTURE = ("event", "event_label", "form", "instance", "visit_order", "visit_day", "arm")


class Action(Enum):
    """Each value is the statement's wording."""

    NEW_ID = "Replaced by a random id"
    SITE_CODE = "Replaced by a code for the site"
    BIRTH_DATE = "Replaced by the age"
    DAYS = "Turned into days from the patient's start"
    AGE = "Set to 90 for a patient in the pooled age group"
    BLANK_IF_POOLED = "Blank for a patient in the pooled age group, since it could tell the age"
    SOME_ANSWERS = "Kept, but blank where an answer is neither a listed choice nor a common word"
    KEPT_BY_NAME = "Kept unchecked, because study.yml says so"
    KEPT = "Kept"
    DROPPED = "Left out, because study.yml says so"
    IDENTIFIER = "Left out: an identifier, or calculated from one"
    TEXT = "Left out: text or a file name"
    SUSPECT = "Left out: its name or its values look like an identifier or a part of a date"
    UNLISTED = "Left out: no dictionary lists its answers"
    NAMES_SITE = "Left out: its name or its choices hold a site, a date or an age over 90"
    DERIVED = "Left out: calculated from the calendar, or from something that is left out or replaced"

    @property
    def keeps_column(self) -> bool:
        return not self.value.startswith("Left out") and self is not Action.BIRTH_DATE


def is_site(variable: Variable, facts: Facts) -> bool:
    """The site's own column, or a question that asks for it."""
    if variable.role:
        return variable.role == "site"
    is_kept = bool({variable.name, variable.field} & set(facts.settings.get("deidentify_keep", ())))
    return words.is_called(variable, words.SITE) and not is_kept and variable.labels != ["No", "Yes"]


def safe_levels(variable: Variable) -> tuple[Code, ...]:
    return tuple(
        level for level in variable.levels if level.label in variable.listed_labels or words.is_common(level.label)
    )


class Plan:
    def __init__(self, db: duckdb.DuckDBPyConnection, tables: list[Table], facts: Facts, scrub: Scrubber) -> None:
        self._facts, self._scrub = facts, scrub
        self._by_name: dict[str, list[tuple[Table, Variable]]] = defaultdict(list)
        for table in tables:
            for variable in table.variables:
                for name in {variable.name.lower(), (variable.field or variable.name).lower()}:
                    self._by_name[name].append((table, variable))
        self.forms = {variable.form for table in tables for variable in table.variables if variable.form}
        self._keep, self._drop = self._named("keep"), self._named("drop")
        self._ranges = {(table.name, name): span for table in tables for name, span in whole_ranges(db, table)}
        self._dates = {(table.name, name) for table in tables for name in dates_as_numbers(db, table, self._ranges)}
        self.birth_date = self._find_birth_date(tables)
        self._actions: dict[tuple[str, str], Action] = {}

    def action(self, table: Table, variable: Variable) -> Action:
        place = table.name, variable.name
        if place not in self._actions:
            # What a circle of calculations finds when it comes back here.
            self._actions[place] = Action.DERIVED
            self._actions[place] = self._decide(table, variable)
        return self._actions[place]

    def _named(self, key: str) -> set[str]:
        names = self._facts.settings.get(f"deidentify_{key}", [])
        for name in names:
            if name.lower() not in self._by_name:
                problem = f"no analysis table has a variable '{name}'.{did_you_mean(name, self._by_name)}"
            elif key == "drop" and any(each.role in KEY_ROLES for _, each in self._by_name[name.lower()]):
                problem = f"'{name}' tells the rows apart, and cannot be dropped."
            else:
                continue
            raise InputError(f"study.yml (deidentify.{key}): {problem} Mend it, and run 'studymart run' again.")
        return {variable.name for name in names for _, variable in self._by_name[name.lower()]}

    def _find_birth_date(self, tables: list[Table]) -> tuple[Table, Variable] | None:
        named = self._named("birth_date")
        dates = [(table, each) for table in tables for each in table.variables if each.kind in CALENDAR]
        if named:
            dates = [(table, each) for table, each in dates if each.name in named]
            if not dates:
                raise InputError(f"study.yml (deidentify.birth_date): '{min(named)}' is not a date. Name another.")
            return dates[0]
        births = [(table, each) for table, each in dates if words.mentions(each, words.BIRTH) and not each.role]
        return next((pair for pair in births if not words.mentions(pair[1], words.SOMEONE_ELSE)), None)

    def _decide(self, table: Table, variable: Variable) -> Action:
        if variable.role == "record":
            return Action.NEW_ID
        if variable.name in self._drop:
            return Action.DROPPED
        if is_site(variable, self._facts):
            return Action.SITE_CODE
        if self.birth_date and variable.name == self.birth_date[1].name:
            return Action.BIRTH_DATE
        if variable.role in STRUCTURE:
            return Action.KEPT
        if variable.name in self._facts.id_parts:
            return Action.IDENTIFIER
        inputs = self._inputs(variable)
        is_named = variable.name in self._keep
        if not is_named and (why := self._why_left_out(table, variable, inputs)):
            return why
        if variable.kind in CALENDAR:
            return Action.DAYS
        if variable.kind in NUMBERS and words.is_age(variable):
            return Action.AGE if words.is_todays_age(variable) else Action.BLANK_IF_POOLED
        if is_named:
            return Action.KEPT_BY_NAME
        if words.is_age(variable) or inputs & {Action.AGE, Action.BLANK_IF_POOLED}:
            return Action.BLANK_IF_POOLED
        if variable.kind is Kind.CATEGORY and safe_levels(variable) != variable.levels:
            return Action.SOME_ANSWERS
        return Action.KEPT

    def _inputs(self, variable: Variable) -> set[Action]:
        """What is done to the variables that it is calculated from. An unknown one counts as left out."""
        written = {name.lower() for name in FIELD_IN_LOGIC.findall(variable.definition or "")}
        names = ({name.lower() for name in variable.inputs} | written) - {variable.name.lower()}
        known = {self.action(*pair) for name in names for pair in self._by_name.get(name, ())}
        return known if names <= self._by_name.keys() else {*known, Action.DERIVED}

    def _why_left_out(self, table: Table, variable: Variable, inputs: set[Action]) -> Action | None:
        if variable.is_identifier or variable.role == "survey_identifier":
            return Action.IDENTIFIER
        if variable.kind is Kind.TEXT or variable.field_type == "file":
            return Action.TEXT
        if self._reveals_its_inputs(variable, inputs):
            return Action.DERIVED
        if self._is_suspect(table, variable):
            return Action.SUSPECT
        levels = variable.levels if variable.kind is Kind.BOOLEAN else safe_levels(variable)
        if levels != variable.levels and not (variable.listed_labels or 2 * len(levels) > len(variable.levels)):
            return Action.UNLISTED
        ages = (int(age) for _, label in levels if words.is_age(variable) for age in re.findall(r"[0-9]+", label))
        if self._scrub.changes(variable.name, *(text for level in levels for text in level)):
            return Action.NAMES_SITE
        return Action.NAMES_SITE if max(ages, default=0) > POOLED_AGE else None

    def _reveals_its_inputs(self, variable: Variable, inputs: set[Action]) -> bool:
        definition = variable.definition or ""
        if words.READS_THE_RECORD.search(definition) or self._scrub.changes(definition):
            return True
        if inputs & {Action.DAYS, Action.BIRTH_DATE} and words.READS_THE_CALENDAR.search(definition):
            return True
        # An age may come from the birth date, since it is pooled like any other.
        if variable.kind in NUMBERS and words.is_age(variable):
            inputs = inputs - {Action.BIRTH_DATE}
        return any(not action.keeps_column or action in (Action.NEW_ID, Action.SITE_CODE) for action in inputs)

    def _is_suspect(self, table: Table, variable: Variable) -> bool:
        is_yes_or_no = variable.kind is Kind.BOOLEAN or variable.labels == ["No", "Yes"]
        if is_yes_or_no or not (variable.kind in NUMBERS or variable.levels):
            return False
        if words.mentions(variable, f"{words.IDENTIFYING}|{words.PART_OF_DATE}") and not words.is_age(variable):
            # A list of drugs is called a name too.
            return not (variable.listed_labels and words.mentions(variable, r"(drug|medicat\w+|medicine|test) name"))
        stem, _, part = variable.name.lower().rpartition("_")
        if part in ("month", "day") and f"{stem}_year" in self._by_name:
            return True
        if (table.name, variable.name) in self._dates:
            return True
        least, most = self._ranges.get((table.name, variable.name), (0, 0))
        is_year = YEARS.start <= least <= most < YEARS.stop
        return least >= SMALLEST_LONG_NUMBER or (is_year and words.mentions(variable, "year|yr"))
