"""Finding a source's tables, and what is known of their columns."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from statistics import mode
from typing import Any, cast

import duckdb
from duckdb.sqltypes import DuckDBPyType

from studymart.errors import InputError
from studymart.publish.dataset.model import Code, Dataset, Kind, Table, Variable
from studymart.warehouse.sql import identifier, records

GRAINS = {
    "patients": "One row per patient.",
    "visits": "One row per patient and visit.",
    "adverse_events": "One row per adverse event that was recorded.",
}
FIRST_TABLES = tuple(GRAINS)
KINDS = {
    "boolean": Kind.BOOLEAN,
    **dict.fromkeys(("tinyint", "smallint", "integer", "utinyint", "usmallint"), Kind.INTEGER),
    **dict.fromkeys(("float", "double", "decimal"), Kind.NUMBER),
    "date": Kind.DATE,
    **dict.fromkeys(("timestamp", "timestamp_s", "timestamp_ms", "timestamp_ns"), Kind.DATETIME),
    "timestamp with time zone": Kind.DATETIME,
    "time": Kind.TIME,
}
LONG_INTEGERS = ("bigint", "hugeint", "uinteger", "ubigint", "uhugeint")
# Stata keeps the integers past this for its missing values, and a double holds no more than 53 bits.
LARGEST_INTEGER, LARGEST_WHOLE_DOUBLE = 2_147_483_620, 2**53
TEXTS = ("label", "role", "unit", "form", "field", "field_type", "validation", "minimum", "maximum", "definition")
RELATIONS = """
    select schema_name, table_name, comment from duckdb_tables() where database_name = current_database()
    union all
    select schema_name, view_name, comment from duckdb_views() where database_name = current_database()
    order by 2
"""
OWN_COLUMNS = """
    select table_name, column_name as name, comment as label from duckdb_columns()
    where database_name = current_database() and schema_name = 'study'
"""

Entry = Mapping[str, Any]


def read_dataset(db: duckdb.DuckDBPyConnection) -> Dataset:
    (catalog,) = db.sql("select current_database()").fetchall()[0]
    comments = {(schema, name): comment for schema, name, comment in db.sql(RELATIONS).fetchall()}
    entries = records(db, "from analysis.dictionary order by table_name, position")
    described, own = _by_table(entries), _by_table(records(db, OWN_COLUMNS))
    places = [("analysis", name) for name in sorted(described, key=_first_tables_first)]
    places += [place for place in comments if place[0] == "study"]
    tables: list[Table] = []
    for schema, name in places:
        rows, is_own = ".".join(map(identifier, (catalog, schema, name))), schema == "study"
        variables = _variables(db, name, rows, (own if is_own else described)[name])
        if is_own:
            variables = _with_study_codes(variables, [table for table in tables if not table.is_own])
        description = comments.get((schema, name)) if is_own else _grain(name)
        tables.append(Table(name, rows, variables, description, is_own))
    missing_codes = dict.fromkeys(code for entry in entries for code in _codes(entry["missing_codes"]))
    reasons = f"{identifier(catalog)}.analysis.missing_reasons"
    return Dataset(tuple(tables), reasons, tuple(missing_codes))


def _codes(listed: Iterable[Entry] | None) -> tuple[Code, ...]:
    return tuple(Code(each["code"], each["label"] or each["code"]) for each in listed or ())


def _with_study_codes(variables: Iterable[Variable], analysis: Iterable[Table]) -> tuple[Variable, ...]:
    """A model's category has only labels. Numbering them anew could make 1 Male in one file and Female in the next."""
    sources: dict[tuple[str, ...], list[Variable]] = defaultdict(list)
    for source in (each for table in analysis for each in table.variables if each.levels and not each.is_identifier):
        sources[tuple(source.labels)].append(source)
    coded = []
    for variable in variables:
        alike = sources[tuple(variable.labels)] if variable.kind is Kind.CATEGORY else []
        alike = [source for source in alike if source.name == variable.name] or alike
        coded.append(replace(variable, levels=mode(source.levels for source in alike)) if alike else variable)
    return tuple(coded)


def _grain(name: str) -> str:
    if part := re.fullmatch(r"(.+)_part_\d+", name):
        return f"Further columns of {part[1]}."
    return GRAINS.get(name, "One row per instance of this repeating form or event.")


def _first_tables_first(name: str) -> tuple[int, str]:
    return FIRST_TABLES.index(name) if name in FIRST_TABLES else len(FIRST_TABLES), name


def _by_table(entries: list[dict[str, Any]]) -> dict[str, dict[str, Entry]]:
    tables: dict[str, dict[str, Entry]] = defaultdict(dict)
    for entry in entries:
        tables[entry["table_name"]][entry["name"]] = entry
    return tables


def _variables(db: duckdb.DuckDBPyConnection, table: str, rows: str, entries: dict[str, Entry]) -> tuple[Variable, ...]:
    try:
        shape = db.sql(f"from {rows}")
    except (duckdb.BinderException, duckdb.CatalogException):
        raise InputError(f"The table {table} cannot be read. Run 'studymart run' again.") from None
    variables = []
    for name, sql_type in zip(shape.columns, shape.types, strict=True):
        entry = entries.get(name, {})
        levels = _levels(sql_type, entry)
        if levels and sql_type.id != "boolean":
            kind = Kind.CATEGORY
        elif sql_type.id in LONG_INTEGERS:
            kind = _kind_that_holds(db, identifier(name), rows)
        else:
            kind = KINDS.get(sql_type.id, Kind.TEXT)
        texts: dict[str, Any] = {key: str(entry[key]) for key in TEXTS if entry.get(key) not in (None, "")}
        lists: dict[str, Any] = {key: tuple(entry.get(key) or ()) for key in ("listed_labels", "inputs")}
        lists["point_labels"] = _codes(entry.get("point_labels"))
        own_codes = entry.get("own_missing_codes") or ()
        lists["own_missing_codes"] = tuple(
            each for each in _codes(entry.get("missing_codes")) if each.code in own_codes
        )
        is_identifier = bool(entry.get("is_identifier"))
        variables.append(
            Variable(name, kind, identifier(name), levels=levels, is_identifier=is_identifier, **texts, **lists)
        )
    return tuple(variables)


def _levels(sql_type: DuckDBPyType, entry: Entry) -> tuple[Code, ...]:
    """A category that has been through a Parquet file is text, and has its levels from the dictionary alone."""
    codes: dict[str, str] = {}
    for code in entry.get("codes") or ():
        codes.setdefault(code["label"], code["code"] or code["label"])
    if sql_type.id == "boolean":
        labels = {code: label for label, code in codes.items()}
        return Code("0", labels.get("0", "No")), Code("1", labels.get("1", "Yes"))
    if sql_type.id == "enum":
        return tuple(Code(codes.get(label, label), label) for label in cast(list[str], sql_type.children[0][1]))
    return tuple(Code(code, label) for label, code in codes.items() if sql_type.id == "varchar")


def _kind_that_holds(db: duckdb.DuckDBPyConnection, column: str, rows: str) -> Kind:
    """Most formats have no 64-bit integer. What a double would round becomes text."""
    least, most = db.sql(f"select min({column}), max({column}) from {rows}").fetchall()[0]
    size = max(abs(least or 0), abs(most or 0))
    return Kind.INTEGER if size <= LARGEST_INTEGER else Kind.NUMBER if size <= LARGEST_WHOLE_DOUBLE else Kind.TEXT
