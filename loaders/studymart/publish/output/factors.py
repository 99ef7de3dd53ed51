"""Which columns are factors, and the order of their levels."""

from collections import defaultdict

import duckdb

FACTOR_COLUMNS = """
    with typed_columns as (
        select table_schema, table_name, name, variable_id, source from intermediate.int_table_columns
        union all
        select 'forms', table_name, name, variable_id, source from intermediate.int_group_columns
    ),
    choices as (
        select field, position, label from raw.choices
        union all
        select field, position, declared.label
        from raw.declared_values as declared
        inner join intermediate.int_variables on variable_id = column_id
        where not is_missing
    ),
    labels as (select field, list(label order by position) as labels from choices group by field)
    select typed_columns.table_schema, typed_columns.table_name, typed_columns.name, labels.labels, variables.choices
    from typed_columns
    inner join intermediate.int_variables as variables using (variable_id)
    left join labels using (field)
    where typed_columns.source = 'typed' and variables.data_type in ('binary', 'categorical')
    order by variable_id
"""


def listed_levels(db: duckdb.DuckDBPyConnection) -> dict[tuple[str, str], dict[str, list[str]]]:
    """By schema and table, each factor column with the labels that the dictionary lists for it."""
    tables: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(dict)
    for schema, table, column, labels, options in db.sql(FACTOR_COLUMNS).fetchall():
        tables[schema, table].setdefault(column, []).extend(labels or _split(options or ""))
    return tables


def _split(options: str) -> list[str]:
    """A study table's dictionary's response options are free text; only bars and semicolons are sure to part them."""
    parts = [part.strip() for part in options.split("|" if "|" in options else ";") if part.strip()]
    return parts if len(parts) > 1 else []
