"""A few figures of each export that was taken as right, against which the next one is held.

A doubted export is not added, so running it again does not silence the warning. Only a round that accepts it does.
"""

from collections.abc import Collection
from datetime import date
from pathlib import Path

import duckdb
from pydantic import BaseModel, TypeAdapter

from studymart.places import EARLIER_EXPORTS
from studymart.warehouse.sql import records

MOST_KEPT, MOST_WITH_TITLES = 200, 3
DOUBTS = "select message from main.notices where kind in ('export_looks_older', 'records_lost') order by kind"


class Export(BaseModel):
    source: str
    as_of: date
    digest: str
    n_records: int
    n_rows: int
    recent_dates: list[date]
    recent_titles: list[str] = []
    titles: list[str] | None
    # The round that accepted it in spite of a warning. Taking that round back takes this back too.
    accepted_by_round: int | None = None


EXPORTS = TypeAdapter(list[Export])


def read_exports(out: Path, undone_rounds: Collection[int] = ()) -> list[Export]:
    """The oldest first. A file that is lost or spoilt costs only the next warning."""
    try:
        exports = EXPORTS.validate_json((out / EARLIER_EXPORTS).read_bytes())
    except (OSError, ValueError):
        return []
    return [export for export in exports if export.accepted_by_round not in undone_rounds]


def land_exports(db: duckdb.DuckDBPyConnection, exports: list[Export]) -> None:
    for position, export in enumerate(exports):
        figures = export.model_dump(exclude={"accepted_by_round"}).values()
        db.execute("insert into raw.earlier_exports values (?, ?, ?, ?, ?, ?, ?, ?, ?)", [position, *figures])


def doubts(db: duckdb.DuckDBPyConnection, exports: list[Export]) -> list[str]:
    """The run's warnings about its export, unless a round has accepted it since."""
    messages = [message for (message,) in db.sql(DOUBTS).fetchall()]
    return [] if messages and exports and exports[-1].digest == _this_export(db).digest else messages


def add_this_export(
    db: duckdb.DuckDBPyConnection, exports: list[Export], folder: Path, accepted_by_round: int | None = None
) -> bool:
    """Write the longer list into `folder`, from where it is published. False if the export is the last one already."""
    this = _this_export(db).model_copy(update={"accepted_by_round": accepted_by_round})
    if exports and exports[-1].digest == this.digest:
        return False
    kept = [*exports, this][-MOST_KEPT:]
    for export in kept[:-MOST_WITH_TITLES]:
        export.titles = None
    (folder / EARLIER_EXPORTS).write_bytes(EXPORTS.dump_json(kept))
    return True


def _this_export(db: duckdb.DuckDBPyConnection) -> Export:
    return Export(**records(db, "from intermediate.int_export_profile")[0])
