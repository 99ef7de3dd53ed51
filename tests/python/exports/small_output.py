"""An output folder made by hand, with the shape that a run gives it, so that most tests of exports need no dbt."""

import duckdb

LONG_NAME = "cog_phq9_how_often_have_you_been_bothered_by_feeling_tired_or_having_little_energy"
LONG_LABEL = "Über the last two weeks, " * 14 + "(choice=Last)"
LONG_NOTE = "Längere Notiz. " * 200 + "End"
MISSING_CODES = [("UNK", "Unknown"), ("-99", "Not done")]

FRAME = """
create schema raw; create schema intermediate; create schema analysis; create schema study.study;
create table raw.study as select 'Small <study>' as name, date '2026-01-15' as as_of, 'x' as load_id;
create table raw.inputs as select 'records.csv' as name, repeat('a', 64) as sha256, 10 as n_bytes;
create table raw.sites (site varchar, label varchar);
create table raw.events (event varchar);
create table intermediate.int_variables (name varchar, key_part varchar);
create table study_summary as select 'x' as load_id, 2 as n_open_issues;
create table issues as select * from (values ('a', null::integer), ('b', 2)) as issues (issue_id, instance);
create table notices (kind varchar, message varchar);
create table visits as select 'the mart' as which;
create table analysis.dictionary (
    table_name varchar, position integer, name varchar, label varchar, role varchar, unit varchar,
    codes struct(code varchar, label varchar)[], missing_codes struct(code varchar, label varchar)[],
    listed_labels varchar[], form varchar, field varchar, field_type varchar, validation varchar,
    minimum varchar, maximum varchar, definition varchar, inputs varchar[], is_identifier boolean
);
create table analysis.missing_reasons (
    table_name varchar, record_id varchar, event varchar, instance integer, field varchar, reason varchar,
    code varchar, label varchar
);
"""


def column(name, sql_type, values, **entry):
    return name, sql_type, values, entry


def category(name, codes, values, **entry):
    labels = ", ".join("'" + label.replace("'", "''") + "'" for label in codes.values())
    listed = {"codes": [{"code": code, "label": label} for code, label in codes.items()]}
    return column(name, f"enum({labels})", values, **(listed | {"listed_labels": list(codes.values())} | entry))


def write_output(folder, tables, reasons=(), sql=""):
    folder.mkdir(parents=True, exist_ok=True)
    with duckdb.connect(folder / "study.duckdb") as db:
        db.execute(FRAME)
        for table, columns in tables.items():
            shape = ", ".join(f'"{name}" {sql_type}' for name, sql_type, *_ in columns)
            db.execute(f'create table analysis."{table}" ({shape})')
            for row in zip(*(values for _, _, values, _ in columns), strict=True):
                db.execute(f'insert into analysis."{table}" values ({", ".join("?" * len(row))})', row)
            for position, (name, _, _, entry) in enumerate(columns, start=1):
                codes = [{"code": code, "label": label} for code, label in MISSING_CODES]
                known = {"table_name": table, "position": position, "name": name, "field": name, "missing_codes": codes}
                known |= {"label": name.replace("_", " ").capitalize()} | entry
                marks = ", ".join("?" * len(known))
                db.execute(f"insert into analysis.dictionary ({', '.join(known)}) values ({marks})", [*known.values()])
        for reason in reasons:
            db.execute("insert into analysis.missing_reasons values (?, ?, ?, ?, ?, ?, ?, ?)", reason)
        if sql:
            db.execute(sql)
    return folder


def blank(table, record, field, why, event=None, instance=None):
    label = dict(MISSING_CODES).get(why)
    return table, record, event, instance, field, "missing_code" if label else why, label and why, label


YES_NO = {"0": "No", "1": "Yes"}
TABLES = {
    "patients": [
        column("record_id", "varchar", ["007", "008", "009", "010", "011", "012"], role="record"),
        column("surname", "varchar", ["Quillfeather", "Zo", None, None, None, None], is_identifier=True),
        column("dob", "date", ["1931-07-23", None, None, None, None, None], is_identifier=True, minimum="1901-02-03"),
        category("carer", {"Ottoline": "Ottoline"}, ["Ottoline", *[None] * 5], is_identifier=True),
        category("grade", {"3": "Severe", "1": "Mild", "7": "Médium"}, ["Mild", "Severe", None, None, "Mild", "Mild"]),
        category("smoker", YES_NO, ["Yes", "No", "Yes", None, None, "No"], label="<b>Smokes?</b>"),
        category("side", {"R": "Right", "L": "=Left"}, ["=Left", "Right", None, None, "Right", "Right"]),
        column("weight", "double", [70.25, None, None, None, None, None], unit="kg", definition="[lbs] * 0.4536"),
        column("seen", "date", ["2025-03-04", "1899-12-30", None, None, None, None]),
        column("seen_at", "timestamp", ["2025-01-02 03:04:05", *[None] * 5]),
        column("clock", "time", ["09:30:00", *[None] * 5]),
        column("note", "varchar", ["=SUM(1,2)", LONG_NOTE, "שלום", None, None, None]),
        column(LONG_NAME, "double", [1, 2, 3, None, 0, 0], label=LONG_LABEL),
        column("with", "boolean", [True, False, None, True, True, True]),
        column("rowid", "integer", [6, 5, 4, None, 2, 1]),
    ],
    "visits": [
        column("record_id", "varchar", ["007", "007", "008"], role="record"),
        column("event", "varchar", ["one", "two", "one"], role="event"),
        column("pulse", "double", [60, None, None]),
    ],
    "adverse_events": [
        column("record_id", "varchar", [], role="record"),
        column("instance", "integer", [], role="instance"),
        category("serious", YES_NO, []),
        column("began", "date", []),
    ],
}
REASONS = [
    blank("patients", "008", "weight", "UNK"),
    blank("patients", "009", "weight", "-99"),
    blank("patients", "010", "weight", "hidden_by_logic"),
    blank("patients", "011", "weight", "unreadable"),
    blank("patients", "012", "weight", "missing"),
    blank("patients", "009", "grade", "-99"),
    blank("patients", "009", "side", "UNK"),
    blank("patients", "009", "seen", "UNK"),
    blank("patients", "010", "note", "UNK"),
    blank("visits", "007", "pulse", "form_not_started", "two"),
]
OWN_MODELS = """
create view study.study.births as
select record_id, dob, grade, 9007199254740993 as big, 2::hugeint as total, 1.5 as share, [1, 2] as list
from study.analysis.patients where dob is not null;
create table study.study.visits as select 1 as n;
comment on column study.study.visits.n is 'How many';
"""


def write_small_output(folder):
    return write_output(folder, TABLES, REASONS, OWN_MODELS)
