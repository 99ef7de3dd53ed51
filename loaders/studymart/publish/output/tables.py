"""The tables that are exported, and the names of their files."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from studymart.publish.file_names import LONGEST_FILE_NAME, free_name
from studymart.publish.formats.csv_files import is_formula_sql
from studymart.warehouse.sql import identifier

FORMS = "forms"
NARROW_MARTS = ("issues", "data_dictionary", "notices")


@dataclass(frozen=True)
class Table:
    schema: str
    name: str
    file_name: str

    @property
    def sql(self) -> str:
        return f"{identifier(self.schema)}.{identifier(self.name)}"

    @property
    def title(self) -> str:
        return f"{FORMS}.{self.name}" if self.schema == FORMS else self.name

    def new_file(self, folder: Path, suffix: str) -> Path:
        """Forms have a folder of their own, since a form may be called `visits`."""
        home = folder / FORMS if self.schema == FORMS else folder
        home.mkdir(exist_ok=True)
        return home / f"{self.file_name}.{suffix}"


def exported_tables(db: duckdb.DuckDBPyConnection) -> list[Table]:
    marts = [Table("main", name, name) for name in (*wide_tables(db), *NARROW_MARTS)]
    taken: set[str] = set()
    forms = db.sql("select table_name from form_tables").fetchall()
    return marts + [Table(FORMS, name, free_name(name, LONGEST_FILE_NAME, taken)) for (name,) in forms]


def wide_tables(db: duckdb.DuckDBPyConnection) -> list[str]:
    """`visits`, its further parts in a very wide study, and `adverse_events`."""
    parts = db.sql("select distinct table_name from data_dictionary where table_name like 'visits%'").fetchall()
    return [*sorted((name for (name,) in parts), key=lambda name: (len(name), name)), "adverse_events"]


def columns_with_formulas(db: duckdb.DuckDBPyConnection) -> set[str]:
    """Searching the distinct values is far cheaper than guarding every cell of a wide table."""
    found = db.sql(f"""
        select distinct unnest([name, typed_column])
        from intermediate.int_readings inner join intermediate.int_variables using (variable_id)
        where {is_formula_sql("value")} or {is_formula_sql("typed_text")}
    """)
    return {name for (name,) in found.fetchall()}
