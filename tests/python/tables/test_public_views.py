"""Each public view answers as a table of its rows does. DuckDB plans a reader's query and the view's as one."""

import duckdb
import pytest

from studymart.warehouse.sql import identifier

PUBLIC_VIEWS = """
    select schema_name, view_name from duckdb_views()
    where database_name = 'other name' and schema_name in ('main', 'forms', 'analysis', 'study')
"""
# More would only repeat themselves in a wide view.
MOST_COLUMNS = 8


@pytest.fixture(scope="module", params=["sarcopenia", "heart_failure"])
def views(request, example):
    """A connection that has the file under another name, and each public view with a stored copy."""
    with duckdb.connect() as db:
        db.execute(f"""attach '{example(request.param).folder / "study.duckdb"}' as "other name" (read_only)""")
        copies = {}
        for number, (schema, name) in enumerate(db.sql(PUBLIC_VIEWS).fetchall()):
            view = f'"other name".{schema}.{identifier(name)}'
            db.execute(f"create table copy_{number} as from {view}")
            copies[view] = f"copy_{number}"
        assert '"other name".main."cells"' in copies
        yield db, copies


def fingerprint(db, query):
    """Without floats, whose sums depend on the order of adding."""
    shape = db.sql(query)
    exact = [f"#{place}" for place, kind in enumerate(shape.types, start=1) if str(kind) != "DOUBLE"]
    return db.sql(f"select count(*), sum(hash({', '.join(['0', *exact])})) from ({query})").fetchall()


def exact_columns(db, table):
    shape = db.sql(f"from {table}")
    names = [identifier(name) for name, kind in zip(shape.columns, shape.types, strict=True) if str(kind) != "DOUBLE"]
    return names[:MOST_COLUMNS]


def conditions(db, table):
    for column in exact_columns(db, table):
        yield f"{column} is null"
        for (value,) in db.sql(
            f"select cast(max({column}) as varchar) from {table} where {column} is not null"
        ).fetchall():
            yield f"{column} = '{(value or '').replace(chr(39), 2 * chr(39))}'" if value else f"{column} is not null"


@pytest.mark.parametrize("ending", ["limit 0", "limit 1", "limit 3", "limit 3 offset 2", "order by 1 desc limit 2"])
def test_a_limit_holds(views, ending):
    db, copies = views
    for view, copy in copies.items():
        for columns in ("*", *exact_columns(db, copy)):
            found, expected = (
                len(db.sql(f"select {columns} from {name} {ending}").fetchall()) for name in (view, copy)
            )
            assert found == expected, (view, columns)


def test_a_filter_gives_the_rows_that_meet_it(views):
    db, copies = views
    for view, copy in copies.items():
        for condition in conditions(db, copy):
            expected = fingerprint(db, f"from {copy} where {condition}")
            assert fingerprint(db, f"from {view} where {condition}") == expected, (view, condition)
            limited = db.sql(f"from {view} where {condition} limit 1").fetchall()
            assert len(limited) == min(expected[0][0], 1), (view, condition)


@pytest.mark.parametrize(
    "join", ["{0} join chosen using ({1})", "chosen left join {0} using ({1})", "{0} anti join chosen using ({1})"]
)
def test_a_join_gives_the_rows_that_match(views, join):
    db, copies = views
    for view, copy in copies.items():
        for column in exact_columns(db, copy)[:4]:
            db.execute(f"create or replace table chosen as select distinct {column} from {copy} order by 1 limit 2")
            found, expected = ("from " + join.format(name, column) for name in (view, copy))
            assert fingerprint(db, found) == fingerprint(db, expected), (view, column)
            assert len(db.sql(f"{found} limit 1").fetchall()) == len(db.sql(f"{expected} limit 1").fetchall())
