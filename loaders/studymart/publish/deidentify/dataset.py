"""A dataset's de-identified twin: other queries on the same tables, and wording without sites or dates."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from studymart.publish.dataset.model import Code, Dataset, Table
from studymart.publish.deidentify import words
from studymart.publish.deidentify.key import extended_key
from studymart.publish.deidentify.patients import (
    EVENTS,
    PATIENTS,
    create_events,
    create_patients,
    distinct_values,
    with_role,
)
from studymart.publish.deidentify.plan import Action, Plan, is_site
from studymart.publish.deidentify.rewriter import Rewriter, mapped
from studymart.publish.deidentify.words import Scrubber
from studymart.publish.output.source import Facts, Source
from studymart.warehouse.sql import literal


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
            own.field, own.reason, own.code, {mapped("own.label", labels)} as label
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
