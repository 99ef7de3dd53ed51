"""`run` and `load`: from the given files to the output folder."""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from studymart.outputs.folder import building, publish
from studymart.outputs.formats import DEFAULT_FORMATS
from studymart.outputs.results import write_tables
from studymart.outputs.summary import summarise, write_summary
from studymart.pipeline.cuts import write_comparison
from studymart.pipeline.load import load
from studymart.pipeline.refresh import keep_recipes
from studymart.pipeline.study import Study
from studymart.queries.backup import Backup
from studymart.queries.history import remember
from studymart.queries.returned import answers_read
from studymart.report.page import write_report
from studymart.site.comments import comment_columns
from studymart.warehouse.database import Warehouse
from studymart.warehouse.dbt import Dbt


class Steps:
    """Tells the user which step is under way, and keeps each step's time."""

    def __init__(self, announce: Callable[[str], object] = str) -> None:
        self._announce = announce
        self.seconds: dict[str, float] = {}

    @contextmanager
    def step(self, name: str, description: str) -> Iterator[None]:
        self._announce(description)
        start = time.perf_counter()
        yield
        self.seconds[name] = round(time.perf_counter() - start, 2)


def run_study(
    study: Study, out: Path, dbt: Dbt, steps: Steps, formats: Collection[str] = DEFAULT_FORMATS
) -> dict[str, Any]:
    """Returns what summary.json holds."""
    with building(out) as folder:
        warehouse = Warehouse(folder, dbt)
        with steps.step("load", "Reading the files"):
            load(study, warehouse, out)
        with steps.step("build", "Cleaning and checking"):
            warehouse.build_all()
        with warehouse.connect() as db:
            with steps.step("write", "Writing the output"):
                remember(db)
                keep_recipes(db, folder)
                comment_columns(db)
                export_notes = write_tables(db, folder, formats)
                write_comparison(db, out, folder)
            with steps.step("report", "Drawing the report"):
                write_report(db, folder)
            summary = summarise(db) | {"export_notes": [*dbt.warnings, *export_notes], "seconds": steps.seconds}
            summary["answers"], backup = answers_read(db), Backup(db)
        write_summary(summary, folder)
        publish(folder, inputs=study.inputs.files)
        summary["export_notes"] += backup.write()
    return summary


def load_study(study: Study, out: Path, dbt: Dbt) -> int:
    """Put a study.duckdb with the raw tables and the history in `out`. Returns the number of source rows."""
    with building(out) as folder:
        warehouse = Warehouse(folder, dbt)
        load(study, warehouse, out)
        with warehouse.connect() as db:
            (n_rows,) = db.sql("select count(*) from raw.rows").fetchall()[0]
        publish(folder, inputs=study.inputs.files, keeps_others=True)
    return int(n_rows)
