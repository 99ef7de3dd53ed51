"""The SQL and the wording of each variable, once the plan's action is applied to it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import count

from studymart.publish.dataset.model import NUMBERS, Code, Kind, Table, Variable
from studymart.publish.deidentify import words
from studymart.publish.deidentify.patients import (
    EVENTS,
    PATIENTS,
    record_of,
    years_between,
)
from studymart.publish.deidentify.plan import POOLED_AGE, Action, Plan, safe_levels
from studymart.publish.deidentify.words import Scrubber
from studymart.publish.output.source import Facts
from studymart.warehouse.sql import literal

AGE = "age_at_start"
POOLED = f"{POOLED_AGE} stands for over 89 at some time in the study"
PLACE = '"place of the row"'


@dataclass(frozen=True)
class Rewriter:
    plan: Plan
    scrub: Scrubber
    site_codes: Mapping[str, str]
    safe_events: Collection[str]
    facts: Facts
    has_starts: bool

    def table(self, table: Table) -> Table:
        actions = [(variable, self.plan.action(table, variable)) for variable in table.variables]
        variables = [self._variable(variable, action) for variable, action in actions if action.keeps_column]
        birth = self.plan.birth_date
        if table.name == "patients" and birth and self.plan.action(*birth) is Action.BIRTH_DATE:
            variables.insert(1, self._age({variable.name.lower() for variable in variables}))
        event = table.with_role("event")
        rows = f"""
            (select *, row_number() over () as {PLACE} from {table.rows}) as own
            inner join {PATIENTS} as patient on own.{record_of(table)} = patient.record_id
            left join {EVENTS} as events
                on patient.record_id = events.record_id and events.event = {f"own.{event.sql}" if event else "null"}
            order by patient.new_id, own.{PLACE}
        """
        return Table(self.scrub(table.name), rows, tuple(variables), self.scrub.optional(table.description))

    def _age(self, taken: Collection[str]) -> Variable:
        name = next(name for n in count(1) if (name := AGE if n == 1 else f"{AGE}_{n}") not in taken)
        day = "patient.start_date" if self.has_starts else literal(str(self.facts.as_of))
        years = years_between("patient.birth_date", day)
        sql = f"""case
            when patient.is_pooled or {years} >= {POOLED_AGE} then {POOLED_AGE} when {years} >= 0 then {years}
        end"""
        label = f"Age {'at the start' if self.has_starts else 'on the day of the run'} ({POOLED})"
        return Variable(name, Kind.INTEGER, sql, label, "age", "years")

    def _variable(self, given: Variable, action: Action) -> Variable:
        scrubbed = {
            key: self.scrub.optional(getattr(given, key))
            for key in ("label", "unit", "form", "minimum", "maximum", "definition")
        }
        if {given.name, given.field} & set(self.facts.settings.get("deidentify_keep", ())):
            # A formula that was not checked may quote an id.
            scrubbed["definition"] = None
        variable = replace(given, sql=f"own.{given.sql}", **scrubbed)  # type: ignore[arg-type]
        # A labelled number may be a name or an age that the shared values no longer show.
        variable = replace(variable, point_labels=(), own_missing_codes=())
        title = variable.label or variable.name
        unbounded = replace(variable, minimum=None, maximum=None)
        match action:
            case Action.NEW_ID:
                return Variable(given.name, Kind.TEXT, "patient.new_id", "Random id of the patient", given.role)
            case Action.SITE_CODE:
                codes = sorted(self.site_codes.values(), key=lambda code: int(code[1:]))
                levels = tuple(Code(str(int(code[1:])), code) for code in codes)
                kind, sql = Kind.CATEGORY if levels else Kind.TEXT, mapped(variable.sql, self.site_codes, "null")
                return Variable(given.name, kind, sql, f"{title} (code)", "site", levels=levels)
            case Action.DAYS:
                kind = Kind.INTEGER if given.kind is Kind.DATE else Kind.NUMBER
                days = f"(epoch({variable.sql}) - epoch(patient.start_date)) / 86400"
                sql = f"if({years_between(variable.sql, 'patient.last_date')} < {POOLED_AGE}, {days}, null)"
                return replace(unbounded, kind=kind, sql=sql, label=f"{title} (days from the start)", unit="days")
            case Action.AGE:
                sql = f"""case
                    when patient.is_pooled and {variable.sql} is not null then {POOLED_AGE}
                    when {variable.sql} < {POOLED_AGE} then {variable.sql}
                end"""
                return replace(unbounded, sql=sql, label=f"{title} ({POOLED})", role="age")
            case Action.BLANK_IF_POOLED:
                variable = _only(unbounded, safe_levels(given))
                if given.kind in NUMBERS and words.is_age(given):
                    most = POOLED_AGE * words.units_in_a_year(given)
                    variable = replace(variable, sql=f"if({variable.sql} > {most}, {most}, {variable.sql})")
                return replace(variable, sql=f"if(patient.is_pooled, null, {variable.sql})")
            case Action.SOME_ANSWERS:
                return _only(variable, safe_levels(given))
        return self._structure(variable)

    def _structure(self, variable: Variable) -> Variable:
        """The columns that say which row this is."""
        match variable.role:
            case "event":
                return replace(variable, kind=Kind.TEXT, sql="events.new_event", levels=())
            case "visit_day":
                return replace(variable, sql=f"if(patient.start_date is null, null, {variable.sql})")
            case "event_label":
                safe = (each for each in variable.levels if each.code in self.safe_events)
                return _only(variable, tuple(each for each in safe if not self.scrub.changes(each.label)))
            case "arm":
                labels = {label: f"Arm {code}" for code, label in variable.levels if self.scrub.changes(label)}
                levels = tuple(Code(code, labels.get(label, label)) for code, label in variable.levels)
                return replace(variable, sql=mapped(variable.sql, labels), levels=levels)
            case "form":
                names = {form: self.scrub(form) for form in self.plan.forms if self.scrub.changes(form)}
                return replace(variable, kind=Kind.TEXT, sql=mapped(variable.sql, names), levels=())
        return variable


def _only(variable: Variable, levels: tuple[Code, ...]) -> Variable:
    """Any other answer becomes blank."""
    if variable.kind is not Kind.CATEGORY:
        return variable
    sql = mapped(variable.sql, {label: label for _, label in levels}, "null")
    return replace(variable, kind=Kind.CATEGORY if levels else Kind.TEXT, sql=sql, levels=levels)


def mapped(sql: str, new: Mapping[str, str], otherwise: str | None = None) -> str:
    text = f"cast({sql} as varchar)"
    cases = " ".join(f"when {literal(old)} then {literal(value)}" for old, value in new.items())
    return f"case {text} {cases} else {otherwise or text} end" if new else otherwise or text
