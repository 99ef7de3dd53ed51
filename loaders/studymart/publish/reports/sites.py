"""Reading what the Sites section shows. The app draws the same section."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import Any

import duckdb

from studymart.publish.reports import site_charts
from studymart.publish.reports.figures import Row, Top
from studymart.warehouse.settings import read_settings
from studymart.warehouse.sql import literal, records

# With more sites than SITES, only those with a flag are in the open.
SITES, CALLS, FIELDS = 24, 30, 12
N_BINS = 16
# What a rate is multiplied by for showing, and its unit then.
PER_YEAR, PER_VISIT, PER_FORM, PER_CENT = (365.25, "a patient-year"), (1, "a visit"), (1, "a form"), (100, "%")
NEEDS = {
    "missing_values": "required fields, such as 'required: all' in study.yml",
    "adverse_events": "adverse-event forms or columns",
    "dropout": "an exit date under 'schedule' in study.yml",
    "late_visits": "a 'day' and a 'window' for the visits under 'events'",
    "missed_visits": "a 'day' for the visits under 'events'",
    "last_digits": "measurements with a wide range",
    "low_variation": "measurements",
    "other_unit": "measurements",
    "copied_forms": "forms with several varied answers",
}

WORST_FIRST = "flag = 'red' desc, flag = 'amber' desc, abs(score) desc nulls last"
CELLS = f"""
    select *, count(*) filter (flag != 'none') over (partition by site, signal) as n_flags
    from site_signals
    qualify row_number() over (partition by site, signal order by {WORST_FIRST}, field) = 1
"""
# Sites and signals take turns, or one site's forty fields would fill a list that is cut short.
FLAGGED = f"""
    with flagged as (
        select *, row_number() over (partition by site, signal order by {WORST_FIRST}, field) as turn
        from site_signals where flag != 'none'
    )
    select flagged.*, settings.label as signal_label, settings.position, coalesce(fields.label, field) as label
    from flagged
    inner join signals.sig_settings as settings using (signal)
    left join intermediate.int_fields as fields using (field)
    order by
        flag = 'red' desc,
        row_number() over (partition by site order by flag = 'red' desc, turn, abs(score) desc, signal, field),
        abs(score) desc, site
"""
JOINING = """
    select site, start_date, count(*) from signals.sig_patients
    where start_date is not null and not exists (
        from intermediate.int_variables
        where is_identifier and (is_visit_date or field = $start_field)
    )
    group by all order by start_date
"""
HEADCOUNT = """
    select site, count(patient_id) as n_patients
    from (select distinct site from site_signals) left join signals.sig_patients using (site)
    group by site order by site
"""


def read_sites(db: duckdb.DuckDBPyConnection, name_of: Callable[[str], str]) -> dict[str, Any]:
    """Without `n_sites` for the output of an earlier release, whose report `queries send` may draw again."""
    if not db.sql("from duckdb_tables() where schema_name = 'main' and table_name = 'site_signals'").fetchall():
        return {"sites": []}
    kinds = records(db, "from signals.sig_settings order by position")
    cells = records(db, CELLS)
    found = {"n_sites": kinds[0]["n_sites"], "is_wanted": any(kind["is_wanted"] for kind in kinds)}
    if not cells:
        return found | {"sites": []}
    (has_days,) = db.sql("select max(days_on_study) > 0 from signals.sig_patients").fetchall()[0]
    units = {"adverse_events": PER_YEAR if has_days else PER_VISIT, "queries": PER_FORM}
    for kind in kinds:
        kind["scale"], kind["unit"] = units.get(kind["signal"], PER_CENT)
        kind["cells"] = [cell for cell in cells if cell["signal"] == kind["signal"]]
    shown = [kind for kind in kinds if kind["cells"]]
    sites = _sites(db, cells, name_of)
    names = {site["site"]: site["name"] for site in sites}
    flagged = [row | {"name": names[row["site"]]} for row in records(db, FLAGGED)]
    of_fields = [row for row in flagged if row["field"]]
    charted = [row | {"chart": _field_chart(db, row)} for row in _by_site(of_fields[:FIELDS], sites)]
    (n_placeless,) = db.sql("select count(*) from intermediate.int_rows where site is null").fetchall()[0]
    return found | {
        "sites": sites,
        "most_sites": SITES,
        "kinds": shown,
        "turned_off": [kind["label"] for kind in kinds if not kind["is_wanted"]],
        "lacking": [
            (kind["label"], NEEDS.get(kind["signal"], "data")) for kind in kinds if kind["is_on"] and not kind["cells"]
        ],
        "n_placeless": n_placeless,
        "calls": Top(_by_site(flagged[:CALLS], sites), len(flagged)),
        "funnels": _funnels(db, shown, names, "days" if has_days else "visits"),
        "fields": Top(charted, len(of_fields)),
        "recruitment": _recruitment(db, sites),
    }


def _sites(db: duckdb.DuckDBPyConnection, cells: list[Row], name_of: Callable[[str], str]) -> list[Row]:
    sites = {row["site"]: row | {"name": name_of(row["site"]), "cells": {}} for row in records(db, HEADCOUNT)}
    for cell in cells:
        sites[cell["site"]]["cells"][cell["signal"]] = cell
    for site in sites.values():
        flags = [cell["flag"] for cell in site["cells"].values()]
        site["n_red"], site["n_amber"] = flags.count("red"), flags.count("amber")
    return sorted(sites.values(), key=lambda site: (-site["n_red"], -site["n_amber"], site["name"]))


def _by_site(signals: list[Row], sites: list[Row]) -> list[Row]:
    """What one call covers stands together, in the order of the grid."""
    places = {site["site"]: place for place, site in enumerate(sites)}
    return sorted(signals, key=lambda row: (places[row["site"]], row["flag"] != "red", row["position"], row["turn"]))


def _funnels(db: duckdb.DuckDBPyConnection, kinds: list[Row], names: dict[str, str], time_unit: str) -> list[Row]:
    sizes = {
        "missing_values": "values asked for",
        "queries": "forms",
        "adverse_events": f"{time_unit} on study",
        "dropout": "patients",
    }
    limits = defaultdict(list)
    for row in records(db, "from signals.sig_funnels order by size"):
        limits[row["signal"]].append(row)
    return [
        kind
        | {
            "size_name": sizes.get(kind["signal"], "visits"),
            "chart": site_charts.funnel(
                [cell | {"name": names[cell["site"]]} for cell in kind["cells"] if cell["score"] is not None],
                limits[kind["signal"]],
                kind["scale"],
            ),
        }
        for kind in kinds
        if limits[kind["signal"]] and any(cell["numerator"] for cell in kind["cells"])
    ]


def _field_chart(db: duckdb.DuckDBPyConnection, signal: Row) -> Row:
    values = f"""
        select site = {literal(signal["site"])} as is_own, step, first_value, all_values
        from signals.sig_values inner join signals.sig_fields using (variable_id, site)
        where field = {literal(signal["field"])}
    """
    if signal["signal"] == "last_digits":
        digits = f"""
            select is_own, cast(round(abs(value) / step) % 10 as integer), count(*)
            from (select is_own, step, unnest(all_values) as value from ({values})) group by all
        """
        return site_charts.paired_bars(db.sql(digits).fetchall(), 10, [(at + 0.5, str(at)) for at in range(10)])
    on_logs = signal["signal"] == "other_unit"
    scaled = "ln(greatest(first_value, step))" if on_logs else "first_value"
    # The ends are no one patient's values, and one mistyped value does not squeeze the rest.
    ends = f"""
        select min(low) - (max(high) - min(low)) / 5 - 1e-6, max(high) + (max(high) - min(low)) / 5 + 1e-6
        from (
            select quantile_cont({scaled}, 0.1) as low, quantile_cont({scaled}, 0.9) as high
            from ({values}) group by is_own
        )
    """
    low, high = db.sql(ends).fetchall()[0]
    place = f"floor(({scaled} - ({low!r})) / {(high - low) / N_BINS!r})"
    counts = f"select is_own, least(greatest({place}, 0), {N_BINS - 1})::integer, count(*) from ({values}) group by all"
    return site_charts.histogram(db.sql(counts).fetchall(), N_BINS, low, high, on_logs=on_logs)


def _recruitment(db: duckdb.DuckDBPyConnection, sites: list[Row]) -> Row | None:
    joined: dict[str, list[tuple[date, int]]] = defaultdict(list)
    for site, day, count in db.execute(JOINING, {"start_field": read_settings(db).start_field}).fetchall():
        joined[site].append((day, count))
    if not joined:
        return None
    first = min(days[0][0] for days in joined.values())
    (last,) = db.sql("select as_of from raw.study").fetchall()[0]
    curves = [
        {"name": site["name"], "n": sum(count for _, count in days), "last": days[-1][0]}
        | {"line": site_charts.running_total(days, first, last)}
        for site in sites
        if (days := joined.get(site["site"]))
    ]
    return {"first": first, "last": last, "curves": sorted(curves, key=lambda each: (-each["n"], each["name"]))}
