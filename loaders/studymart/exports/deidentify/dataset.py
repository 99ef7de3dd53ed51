"""A dataset's de-identified twin: other queries on the same tables, and wording without sites or dates."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from studymart.exports.deidentify import words
from studymart.exports.deidentify.key import extended_key
from studymart.exports.deidentify.patients import (
    EVENTS,
    PATIENTS,
    create_events,
    create_patients,
    distinct_values,
    record_of,
    with_role,
    years_between,
)
from studymart.exports.deidentify.plan import POOLED_AGE, Action, Plan, is_site, safe_levels
from studymart.exports.deidentify.words import Scrubber
from studymart.exports.model import NUMBERS, Code, Dataset, Kind, Table, Variable
from studymart.exports.source import Facts, Source
from studymart.warehouse.sql import literal

AGE = "age_at_start"
POOLED = f"{POOLED_AGE} stands for over 89 at some time in the study"
PLACE = '"place of the row"'


@dataclass(frozen=True)
class Deidentified:
    """Nothing in it may identify a patient or a site, as the export is made from this alone."""

    dataset: Dataset
    facts: Facts
    names_by_action: dict[Action, list[str]]
    n_own_models: int
    start: str
    n_pooled: int
    n_without_start: int


def deidentify(source: Source, dataset: Dataset, key_home: Path) -> Deidentified:
    db, facts = source.db, source.facts
    tables = [table for table in dataset.tables if not table.is_own and table.with_role("record")]
    site_columns = [(table, each) for table in tables for each in table.variables if is_site(each, facts)]
    sites = distinct_values(db, site_columns)
    choices = (label for _, variable in site_columns for label in variable.labels)
    scrub = Scrubber([*sites, *choices, *facts.site_labels, *facts.site_labels.values()])
    plan = Plan(db, tables, facts, scrub)

    record_ids = distinct_values(db, with_role(tables, "record"))
    key = extended_key(key_home, record_ids, sites)
    create_patients(db, tables, plan, facts, {record_id: key.patients[record_id] for record_id in record_ids})
    events = distinct_values(db, with_role(tables, "event"))
    safe_events = {each for each in events if words.is_common(each) or each in facts.listed_events}
    safe_events = {each for each in safe_events if not scrub.changes(each)}
    create_events(db, tables, safe_events)

    n_pooled, n_started = db.sql(f"select count_if(is_pooled), count(start_date) from {PATIENTS}").fetchall()[0]
    rewriter = Rewriter(plan, scrub, {site: key.sites[site] for site in sites}, safe_events, facts, bool(n_started))
    twins = [rewriter.table(table) for table in tables]
    names: dict[Action, dict[str, None]] = defaultdict(dict)
    for table in tables:
        for variable in table.variables:
            action = plan.action(table, variable)
            # The name of a checkbox's column ends in one of its answers.
            is_box_left_out = variable.field_type == "checkbox" and not action.keeps_column
            names[action][scrub(f"{variable.field}___*" if is_box_left_out else variable.name)] = None
    return Deidentified(
        Dataset(
            tuple(twins),
            _reasons(dataset, tables, twins, scrub),
            tuple(Code(code, scrub(label)) for code, label in dataset.missing_codes),
        ),
        _facts(facts, scrub),
        {action: list(names[action]) for action in Action if names[action]},
        len(dataset.tables) - len(tables),
        scrub(", ".join(facts.settings.get("start", ()))),
        n_pooled or 0,
        len(record_ids) - n_started,
    )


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
                kind, sql = Kind.CATEGORY if levels else Kind.TEXT, _mapped(variable.sql, self.site_codes, "null")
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
                return replace(variable, sql=_mapped(variable.sql, labels), levels=levels)
            case "form":
                names = {form: self.scrub(form) for form in self.plan.forms if self.scrub.changes(form)}
                return replace(variable, kind=Kind.TEXT, sql=_mapped(variable.sql, names), levels=())
        return variable


def _only(variable: Variable, levels: tuple[Code, ...]) -> Variable:
    """Any other answer becomes blank."""
    if variable.kind is not Kind.CATEGORY:
        return variable
    sql = _mapped(variable.sql, {label: label for _, label in levels}, "null")
    return replace(variable, kind=Kind.CATEGORY if levels else Kind.TEXT, sql=sql, levels=levels)


def _mapped(sql: str, new: Mapping[str, str], otherwise: str | None = None) -> str:
    text = f"cast({sql} as varchar)"
    cases = " ".join(f"when {literal(old)} then {literal(value)}" for old, value in new.items())
    return f"case {text} {cases} else {otherwise or text} end" if new else otherwise or text


def _reasons(dataset: Dataset, tables: Sequence[Table], twins: Sequence[Table], scrub: Scrubber) -> str:
    """Only those of the variables that are exported."""
    exported = ", ".join(
        f"({literal(table.name)}, {literal(twin.name)}, {literal(variable.name)})"
        for table, twin in zip(tables, twins, strict=True)
        for variable in twin.variables
    )
    labels = {label: scrub(label) for _, label in dataset.missing_codes if scrub.changes(label)}
    return f"""(
        select
            exported.new_name as table_name, patient.new_id as record_id, events.new_event as event, own.instance,
            own.field, own.reason, own.code, {_mapped("own.label", labels)} as label
        from {dataset.reasons} as own
        inner join (values {exported}) as exported (table_name, new_name, field)
            on own.table_name = exported.table_name and own.field = exported.field
        inner join {PATIENTS} as patient on own.record_id = patient.record_id
        left join {EVENTS} as events on own.record_id = events.record_id and own.event = events.event
    )"""


def _facts(facts: Facts, scrub: Scrubber) -> Facts:
    """An input's name can hold a site or a patient, so only its checksum stays."""
    inputs = sorted(facts.inputs, key=lambda file: file.sha256)
    return Facts(
        study_name=scrub.optional(facts.study_name),
        version=facts.version,
        as_of=facts.as_of,
        inputs=[file.model_copy(update={"name": f"input {place}"}) for place, file in enumerate(inputs, start=1)],
        n_open_queries=facts.n_open_queries,
        cut=scrub.optional(facts.cut),
    )
