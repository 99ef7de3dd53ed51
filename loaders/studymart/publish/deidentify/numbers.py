"""What a variable's numbers tell about it, whatever it is called."""

from collections.abc import Iterator, Mapping

import duckdb

from studymart.publish.dataset.model import NUMBERS, Table

SMALLEST_LONG_NUMBER = 1_000_000
# How a spreadsheet counts the days from 2000 to 2039.
SERIAL_DAYS = range(36_526, 51_136)
FEWEST_DATES = 5


def whole_ranges(db: duckdb.DuckDBPyConnection, table: Table) -> Iterator[tuple[str, tuple[float, float]]]:
    """The 10th and 90th centile, which a stray value cannot move, of each variable that has whole numbers only."""
    numbers: Mapping[str, str] = {each.name: each.sql for each in table.variables if each.kind in NUMBERS}
    if numbers:
        spans = (f"if(bool_and({sql} % 1 = 0), quantile_disc({sql}, [0.1, 0.9]), null)" for sql in numbers.values())
        (found,) = db.sql(f"select {', '.join(spans)} from {table.rows}").fetchall()
        yield from ((name, (span[0], span[1])) for name, span in zip(numbers, found, strict=True) if span)


def dates_as_numbers(
    db: duckdb.DuckDBPyConnection, table: Table, ranges: Mapping[tuple[str, str], tuple[float, float]]
) -> Iterator[str]:
    """The variables whose whole numbers are nearly all dates, as 260329, 290326 or a spreadsheet's 46110 are."""
    for variable in table.variables:
        least, most = ranges.get((table.name, variable.name), (0, 0))
        if least >= 10_000 and most < SMALLEST_LONG_NUMBER:
            is_date = f"""
                number between {SERIAL_DAYS[0]} and {SERIAL_DAYS[-1]}
                or try_strptime(lpad(cast(number as varchar), 6, '0'), ['%y%m%d', '%d%m%y', '%m%d%y']) is not null
            """
            numbers = f"select distinct try_cast({variable.sql} as bigint) as number from {table.rows}"
            ((n_dates, n),) = db.sql(f"select count(*) filter ({is_date}), count(number) from ({numbers})").fetchall()
            if n_dates >= max(FEWEST_DATES, 0.9 * n):
                yield variable.name
