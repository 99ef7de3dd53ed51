"""A query of the coordinator's own."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

import duckdb

from studymart.errors import InputError, did_you_mean
from studymart.rounds.history import record_step


@dataclass(frozen=True)
class Question:
    record_id: str
    field: str
    message: str
    event: str | None = None
    instance: int | None = None


def add_question(db: duckdb.DuckDBPyConnection, question: Question, by: str | None = None) -> tuple[str, bool]:
    """Its issue's id, and whether it is new. The same question about the same value is asked once."""
    if not question.message.strip():
        raise InputError("--message: write what the site is asked.")
    row = _place(db, question) | {"message": question.message.strip()}
    names = ("record_id", "event", "instance", "field", "message")
    same = " and ".join(f"{name} is not distinct from ?" for name in names)
    parts = [row[name] for name in names]
    earlier = db.execute(
        f"""
        select issue_id, is_standing and coalesce(status, 'new') not in ('confirmed', 'unfixable', 'withdrawn')
        from queries.qry_own_queries left join queries.qry_states using (issue_id) where {same}
        """,
        parts,
    ).fetchall()
    for issue_id in (issue_id for issue_id, is_asked in earlier if is_asked):
        return issue_id, False
    issue_id = hashlib.sha256(json.dumps([*parts, len(earlier)]).encode()).hexdigest()[:20]
    row |= {"issue_id": issue_id, "step": record_step(db, "add", by)}
    marks = ", ".join("?" * len(row))
    db.execute(f"insert into history.own_queries ({', '.join(row)}) values ({marks})", list(row.values()))
    db.execute(
        """
        update history.own_queries set value = today.value, masked_value = today.masked_value
        from queries.qry_own_queries as today
        where own_queries.issue_id = today.issue_id and today.issue_id = ?
        """,
        [issue_id],
    )
    return issue_id, True


def _place(db: duckdb.DuckDBPyConnection, question: Question) -> dict[str, Any]:
    record_id = question.record_id.strip()
    ((site, n_rows),) = db.execute(
        "select min(site), count(*) from intermediate.int_rows where record_id = ?", [record_id]
    ).fetchall()
    if not n_rows:
        raise InputError("RECORD: the last run has no such record. Write its id as record_id in issues.csv has it.")
    form, form_label = _form(db, question.field)
    rows = db.execute(
        """
        select event, instance, min(site), bool_or(row_id > 0) from intermediate.int_row_forms
        where record_id = ? and form = ? group by all order by all
        """,
        [record_id, form],
    ).fetchall()
    event, event_label = _event(db, question.event, form, record_id)
    instances = {instance: (site, has_row) for name, instance, site, has_row in rows if name == event}
    instance = question.instance
    if instance is None and len(instances) == 1:
        (instance,) = instances
    if instance not in (instances or [None]):
        if instance is None:
            raise InputError("--instance: the record has this form or visit several times. Say which is meant.")
        raise InputError(f"--instance: the record has no instance {instance} of this form or visit.")
    site, has_row = instances.get(instance, (site, False))
    return {
        "record_id": record_id,
        "site": site,
        "event": event or None,
        "event_label": event_label,
        "form": form or None,
        "form_label": form_label,
        "instance": instance,
        "field": question.field,
        "has_row": has_row,
    }


def _form(db: duckdb.DuckDBPyConnection, field: str) -> tuple[str, str | None]:
    found = db.sql("""
        select field, coalesce(form, ''), coalesce(forms.label, section)
        from intermediate.int_fields left join raw.forms using (form)
    """)
    forms = {name: (form, label) for name, form, label in found.fetchall()}
    if field not in forms:
        mend = did_you_mean(field, forms) or " Use its name as the data dictionary spells it."
        raise InputError(f"--field: the study has no field '{field}'.{mend}")
    return forms[field]


def _event(db: duckdb.DuckDBPyConnection, name: str | None, form: str, record_id: str) -> tuple[str, str | None]:
    """By its name or label, which needs no arm. It may be left out where only one event of the arm has the form."""
    events = db.execute(
        """
        select event, label, ? in (select form from intermediate.int_event_forms where event = events.event)
            or ? in (select form from intermediate.int_row_forms where event = events.event)
        from intermediate.int_events as events order by position
        """,
        [form, form],
    ).fetchall()
    exact = [row for row in events if row[0] == name]
    named = exact or [row for row in events if not name or name.casefold() in _spellings(row[1] or "")]
    fitting = [(event, label) for event, label, has_form in named if has_form]
    of_arm = db.execute("select event from intermediate.int_schedule where record_id = ?", [record_id]).fetchall()
    fitting = [(event, label) for event, label in fitting if (event,) in of_arm] or fitting
    if len(fitting) == 1:
        return fitting[0]
    # No event is quoted: in a study table it may be the date of a patient's visit.
    if not named:
        mend = "Give its name or label as issues.csv has them." if any(row[0] for row in events) else "Leave it out."
        raise InputError(f"--event: the study has no such event. {mend}")
    if not fitting:
        raise InputError("--event: the field's form is not part of this event.")
    raise InputError("--event: several events have this field. Give the unique name of the one that is meant.")


def _spellings(label: str) -> tuple[str, str]:
    return label.casefold(), label.partition(" (Arm ")[0].casefold()
