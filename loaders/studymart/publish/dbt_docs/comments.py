"""The columns' texts as DuckDB comments, which SQL clients show beside each column."""

import duckdb

from studymart.publish.dbt_docs.columns import describe_tables
from studymart.warehouse.sql import identifier, literal

# DuckDB cannot declare a comment with its table, and copies the table's whole definition for each one. So the time
# grows with the square of the width, and so does the memory that a transaction holds.
WIDEST_TABLE = 1500
MOST_VARIABLES = 10_000
COMMENTS_PER_TRANSACTION = 25


def plan_comments(db: duckdb.DuckDBPyConnection, widest: int = WIDEST_TABLE) -> list[str]:
    """Call this before the notices are written out: it adds one for each table that is too wide."""
    ((n_variables,),) = db.sql("select count(*) from data_dictionary").fetchall()
    if n_variables > MOST_VARIABLES:
        _add_notice(
            db, "study", f"The study has {n_variables:,} variables, and comments on more than {MOST_VARIABLES:,}"
        )
        return []
    statements = []
    for table in describe_tables(db):
        if len(table.columns) > widest:
            _add_notice(
                db, table.title, f"The table has {len(table.columns):,} columns, and comments on more than {widest:,}"
            )
            continue
        place = f"{identifier(table.schema)}.{identifier(table.name)}"
        statements += [
            # SQL text cannot hold a NUL, and `comment on` takes no parameter.
            f"comment on column {place}.{identifier(column.name)} is {literal(column.text.replace(chr(0), ' '))};"
            for column in table.columns
        ]
    return statements


def write_comments(db: duckdb.DuckDBPyConnection, statements: list[str]) -> None:
    for start in range(0, len(statements), COMMENTS_PER_TRANSACTION):
        db.execute(f"begin; {' '.join(statements[start : start + COMMENTS_PER_TRANSACTION])} commit")


def _add_notice(db: duckdb.DuckDBPyConnection, subject: str, reason: str) -> None:
    message = f"{reason} take too long to write. The table data_dictionary and 'studymart docs' describe them all."
    db.execute(
        """
        create or replace table notices as
        from notices union select 'comments_skipped', $subject, $message order by all
        """,
        {"subject": subject, "message": message},
    )
    db.execute("update study_summary set n_notices = (select count(*) from notices)")
