"""The stage: a scratch database with exactly what is exported. Writers and the codebook read nothing else."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import numpy as np
import numpy.typing as npt

from studymart.publish.dataset.model import REASONS_TABLE, Code, Dataset, Kind, Table, Variable
from studymart.publish.dataset.reasons import MISSING_CODE, Reason, list_reasons
from studymart.publish.file_names import LONGEST_FILE_NAME, free_name
from studymart.warehouse.sql import identifier, literal

# Columns are read in blocks of about this many cells, so that memory does not grow with a table's width.
BLOCK_CELLS = 1_000_000
OTHER_FILES = ("codebook", "dictionary", "manifest", "deidentification")
READINGS = {
    Kind.CATEGORY: "enum_code({})::integer",
    Kind.BOOLEAN: "{}::integer",
    Kind.DATE: "{} - date '1970-01-01'",
    Kind.DATETIME: "epoch({})",
    Kind.TIME: "epoch({})",
}
REASON_COLUMNS = {
    "table_name": "Table",
    "record_id": "Patient",
    "event": "Event",
    "instance": "Instance",
    "field": "Variable",
    "reason": "Why it is blank",
    "code": "Missing-data code",
    "label": "Meaning of the code",
}
REASON_KEYS = {"record": "record_id", "event": "event", "instance": "instance"}


@dataclass(frozen=True)
class Stage:
    path: Path
    title: str
    tables: tuple[Table, ...]
    reasons: tuple[Reason, ...]
    memory_limit: str | None

    @contextmanager
    def connect(self) -> Iterator[duckdb.DuckDBPyConnection]:
        # Several threads keep the rows in order by holding them in memory. One thread streams.
        with duckdb.connect(config={"threads": 1, "temp_directory": ""}) as db:
            db.execute(f"set enable_progress_bar = false; set memory_limit = {literal(self.memory_limit or '80%')}")
            db.execute(f"attach {literal(self.path)} as stage (read_only)")
            yield db


class Column(NamedTuple):
    """Blanks are masked. A category is its level's place from 0, a date days from 1970, and a time seconds."""

    variable: Variable
    values: np.ma.MaskedArray[Any, Any]
    reason_numbers: npt.NDArray[np.int32]

    def reasons(self, known: Sequence[Reason]) -> list[Reason]:
        """Those that occur in it."""
        return [known[number - 1] for number in np.unique(self.reason_numbers) if number]

    def reasons_to_declare(self, known: Sequence[Reason]) -> list[Reason]:
        """Those that occur in it, and those that its own file declares though no cell holds them."""
        occurring, own = self.reasons(known), self.variable.own_missing_codes
        unused = (each for each in known if (each.code, each.label) in own) if own else ()
        return list(dict.fromkeys([*occurring, *unused]))


def stage_dataset(
    db: duckdb.DuckDBPyConnection, dataset: Dataset, path: Path
) -> tuple[tuple[Table, ...], tuple[Reason, ...]]:
    db.execute(f"attach {literal(path)} as stage")
    taken = {*OTHER_FILES, REASONS_TABLE}
    tables = []
    for place, table in enumerate(dataset.tables):
        wanted = f"study_{table.name}" if table.is_own and table.name.lower() in taken else table.name
        tables.append(_copy(db, table, f"stage.t{place}", free_name(wanted, LONGEST_FILE_NAME, taken)))
    listed = _copy(db, _reasons_table(dataset), "stage.reasons", REASONS_TABLE)
    found = db.sql(f"""
        select distinct code, coalesce(label, code) from ({listed.select()})
        where reason = '{MISSING_CODE}' and code is not null order by all
    """).fetchall()
    reasons = list_reasons(list(dict.fromkeys([*dataset.missing_codes, *(Code(*code) for code in found)])))
    db.execute("create table stage.blanks (rows varchar, sql varchar, row_number bigint, reason_number integer)")
    explained = {name for (name,) in db.sql(f"select distinct table_name from ({listed.select()})").fetchall()}
    for table in (table for table in tables if table.name in explained and not table.is_own):
        _locate_blanks(db, table, listed, reasons)
    db.execute("detach stage")
    return (*tables, listed), reasons


def read_columns(db: duckdb.DuckDBPyConnection, table: Table) -> Iterator[Column]:
    width = max(1, BLOCK_CELLS // max(1, table.n_rows))
    for start in range(0, len(table.variables), width):
        block = table.variables[start : start + width]
        readings = ", ".join(f"{READINGS.get(each.kind, '{}').format(each.sql)} as {each.sql}" for each in block)
        arrays = db.sql(f"select {readings} from {table.rows}").fetchnumpy()
        located = db.sql(f"""
            select sql, list(row_number), list(reason_number) from stage.blanks
            where rows = {literal(table.rows)} and sql in ({", ".join(literal(each.sql) for each in block)})
            group by sql
        """)
        blanks = {sql: (rows, numbers) for sql, rows, numbers in located.fetchall()}
        for variable in block:
            values = np.ma.asarray(arrays[variable.sql])
            numbers = np.zeros(table.n_rows, np.int32)
            if variable.sql in blanks:
                numbers[blanks[variable.sql][0]] = blanks[variable.sql][1]
            yield Column(variable, values, np.where(np.ma.getmaskarray(values), numbers, 0))


def _copy(db: duckdb.DuckDBPyConnection, table: Table, rows: str, file_name: str) -> Table:
    """Columns are named by their place, so that none can hide `rowid`."""
    columns = ", ".join(f"{_typed(variable)} as c{place}" for place, variable in enumerate(table.variables))
    (n_rows,) = db.execute(f"create table {rows} as select {columns} from {table.rows}").fetchall()[0]
    variables = tuple(replace(variable, sql=f"c{place}") for place, variable in enumerate(table.variables))
    return replace(table, rows=rows, variables=variables, file_name=file_name, n_rows=n_rows)


def _typed(variable: Variable) -> str:
    if variable.kind is Kind.CATEGORY:
        return f"cast(cast({variable.sql} as varchar) as enum({', '.join(map(literal, variable.labels))}))"
    return f"cast({variable.sql} as {variable.kind})"


def _reasons_table(dataset: Dataset) -> Table:
    """A blank that is just missing has no row: most blanks are, and the tables show them already."""
    roles = {name: role for role, name in REASON_KEYS.items()}
    variables = tuple(
        Variable(name, Kind.INTEGER if name == "instance" else Kind.TEXT, identifier(name), label, roles.get(name))
        for name, label in REASON_COLUMNS.items()
    )
    rows = f"(select {', '.join(REASON_COLUMNS)} from {dataset.reasons} where reason != 'missing' order by all)"
    return Table(REASONS_TABLE, rows, variables, "One row per blank cell that has a known reason.")


def _locate_blanks(db: duckdb.DuckDBPyConnection, table: Table, listed: Table, reasons: Sequence[Reason]) -> None:
    """Find the row and column of each reason."""
    conditions = [
        f"cast(cells.{key.sql} as varchar) is not distinct from cast(listed.{name} as varchar)"
        for role, name in REASON_KEYS.items()
        if (key := table.with_role(role))
    ]
    if form := table.with_role("form"):
        conditions.append(f"(variables.form = '' or variables.form = cast(cells.{form.sql} as varchar))")
    variables = ", ".join(
        f"({literal(each.name)}, {literal(each.sql)}, {literal(each.form or '')})" for each in table.variables
    )
    known = ", ".join(
        f"({each.number}, {literal(each.reason)}, {literal(each.code or '')}, {literal(each.label)})"
        for each in reasons
    )
    db.execute(f"""
        insert into stage.blanks
        select {literal(table.rows)}, variables.sql, cells.rowid, known.number
        from ({listed.select()}) as listed
        inner join (values {variables}) as variables (name, sql, form) on listed.field = variables.name
        inner join (values {known}) as known (number, reason, code, label)
            on listed.reason = known.reason
            and (known.code = '' or (listed.code = known.code and coalesce(listed.label, listed.code) = known.label))
        inner join {table.rows} as cells on {" and ".join(conditions)}
        where listed.table_name = {literal(table.name)}
        order by variables.sql
    """)
