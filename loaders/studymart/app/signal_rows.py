"""The rows behind one signal of one site, from the model that counted them."""

from typing import Any, NamedTuple

import duckdb

MOST_ROWS = 300

VISIT = "concat_ws(', ', events.label, 'instance ' || study_rows.instance, study_rows.row_label)"
PLACED = f"""
    select row_id, row_order, study_rows.site, record_id, {VISIT} as visit, visit_date
    from intermediate.int_rows as study_rows left join intermediate.int_events as events using (event)
"""
VALUES = """
    select record_id as "Patient", visit as "Visit", value as "Value"
    from intermediate.int_read_cells inner join placed using (row_id)
    where site = $site and field = $field and magnitude is not null order by row_order
"""
USUAL_BLANKS = """
    select record_id as "Patient", visit as "Visit", variables.label as "Blank field"
    from (select row_id, event, coalesce(row_key, '') as row_key from intermediate.int_rows)
    inner join signals.sig_usual_fields using (event, row_key)
    inner join intermediate.int_variables as variables using (variable_id)
    inner join placed using (row_id)
    semi join signals.sig_missing_values using (row_id)
    anti join intermediate.int_cells using (row_id, variable_id)
    where site = $site order by row_order, variable_id
"""
QUERIES = {
    "missing_values": """
        select record_id as "Patient", visit as "Visit", coalesce(fields.label, field) as "Blank field"
        from checks.chk_missing_value as blanks
        inner join placed using (row_id)
        inner join intermediate.int_fields as fields using (field)
        semi join intermediate.int_row_forms as forms
            on blanks.row_id = forms.row_id and blanks.form = forms.form and forms.is_started
        anti join checks.withheld_as_unknown using (row_id, field, check_id)
        where site = $site order by row_order, fields.position
    """,
    "queries": """
        select record_id as "Patient", event_label as "Visit", masked_value as "Value", message as "Query"
        from checks.findings where site = $site and record_id is not null order by position
    """,
    "adverse_events": """
        select record_id as "Patient", denominator as "{time_on_study}", numerator as "Adverse events"
        from signals.sig_adverse_events inner join signals.sig_patients using (site, patient_id)
        where site = $site and denominator is not null order by numerator desc, denominator desc, record_id
    """,
    "dropout": """
        select record_id as "Patient", days_on_study as "Days until leaving"
        from signals.sig_patients where site = $site and has_left order by days_on_study, record_id
    """,
    "late_visits": """
        select record_id as "Patient", visit as "Visit", days_late as "Days after the window"
        from signals.sig_late_visits inner join placed using (row_id, site)
        where site = $site and numerator = 1 order by row_order
    """,
    "missed_visits": """
        select record_id as "Patient", events.label as "Visit without data"
        from signals.sig_missed_visits as missed
        inner join signals.sig_patients using (patient_id)
        inner join intermediate.int_events as events using (event)
        where missed.site = $site and numerator = 1 order by record_id, events.position
    """,
    "copied_forms": """
        select
            placed.record_id as "Patient", placed.visit as "Visit",
            coalesce(nullif(form_label, ''), 'Other variables') as "Form",
            concat_ws(', ', original.record_id, original.visit) as "Has the answers of"
        from signals.sig_copied_forms as forms
        inner join placed using (row_id)
        inner join placed as original on forms.original_row_id = original.row_id
        where forms.site = $site order by placed.row_order, form_id
    """,
    **dict.fromkeys(("last_digits", "low_variation", "other_unit"), VALUES),
}


class SignalRows(NamedTuple):
    message: str
    heads: list[str]
    rows: list[tuple[Any, ...]]
    total: int


def signal_rows(db: duckdb.DuckDBPyConnection, site: str, signal: str, field: str | None) -> SignalRows | None:
    """None if the output has no such signal, as after a new run."""
    wanted = "select message from site_signals where site = ? and signal = ? and field is not distinct from ?"
    found = db.execute(wanted, [site, signal, field]).fetchall()
    if not found:
        return None
    given = {"site": site} | ({"field": field} if field else {})
    (has_days,) = db.sql("select max(days_on_study) > 0 from signals.sig_patients").fetchall()[0]
    query = QUERIES[signal].format(time_on_study="Days on study" if has_days else "Visits")
    if signal == "missing_values" and _has_usual_fields(db):
        query = USUAL_BLANKS
    result = db.execute(f"with placed as ({PLACED}) {query}", given)
    heads, rows = [column[0] for column in result.description], result.fetchall()
    if field:
        # A message about too little data does not name its field.
        label = "select coalesce(label, field) from intermediate.int_fields where field = ?"
        (heads[-1],) = db.execute(label, [field]).fetchall()[0]
    return SignalRows(found[0][0], heads, rows[:MOST_ROWS], len(rows))


def _has_usual_fields(db: duckdb.DuckDBPyConnection) -> bool:
    try:
        return bool(db.sql("from signals.sig_usual_fields limit 1").fetchall())
    # An earlier release wrote the output.
    except duckdb.CatalogException:
        return False
