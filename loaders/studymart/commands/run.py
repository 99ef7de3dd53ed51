"""`run` and `load`: from the given files to the output folder."""

import os
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from studymart.commands.cuts import export_doubts, write_comparison
from studymart.commands.load import load
from studymart.commands.refresh import keep_recipes
from studymart.commands.sharing import unknown_names
from studymart.commands.study import Study
from studymart.publish.dbt_docs.comments import plan_comments, write_comments
from studymart.publish.formats.names import DEFAULT_FORMATS
from studymart.publish.output.folder import building, publish
from studymart.publish.output.results import write_tables
from studymart.publish.output.side_by_side import side_by_side
from studymart.publish.output.summary import summarise, write_summary
from studymart.publish.reports.page import write_report
from studymart.rounds.backup import Backup
from studymart.rounds.history import remember
from studymart.rounds.returned import answers_read
from studymart.warehouse.database import Warehouse
from studymart.warehouse.dbt import Dbt

STEPS = ("load", "build", "write", "report")
SECONDS_BETWEEN_LINES = 20
MOST_FILES_AT_ONCE = min(os.cpu_count() or 1, 4)


class Steps:
    """Tells the user which step is under way and how far it is, and keeps each step's time.

    Unless what is announced `is_live`, and so replaces the last, a step tells of its progress only now and then.
    """

    def __init__(self, announce: Callable[[str], object] = str, *, is_live: bool = False) -> None:
        self._announce, self._pause = announce, 0 if is_live else SECONDS_BETWEEN_LINES
        self._heading, self._announced_at = "", 0.0
        self.seconds: dict[str, float] = {}

    @contextmanager
    def step(self, name: str, description: str) -> Iterator[None]:
        place = f" (step {STEPS.index(name) + 1} of {len(STEPS)})" if name in STEPS else ""
        self._heading = description + place
        self._announce(self._heading)
        start = self._announced_at = time.perf_counter()
        yield
        self.seconds[name] = round(time.perf_counter() - start, 2)

    def advance(self, how_far: str) -> None:
        if time.perf_counter() - self._announced_at >= self._pause:
            self._announced_at = time.perf_counter()
            self._announce(f"{self._heading}: {how_far}")


def run_study(
    study: Study, out: Path, dbt: Dbt, steps: Steps, formats: Collection[str] = DEFAULT_FORMATS
) -> dict[str, Any]:
    """Returns what summary.json holds."""
    with building(out) as folder:
        warehouse = Warehouse(folder, dbt)
        dbt.on_model = lambda number, total: steps.advance(f"model {number} of {total}")
        with steps.step("load", "Reading the files"):
            load(study, warehouse, out, lambda n_rows: steps.advance(f"{n_rows:,} rows"))
        with steps.step("build", "Cleaning and checking"):
            dbt.build()
        with warehouse.connect() as db, ExitStack() as background:
            with steps.step("write", "Writing the output"):
                remember(db, trusts_export=not export_doubts(db, out))
                keep_recipes(db, dbt)
                comments = partial(write_comments, statements=plan_comments(db))
                n_at_once = 1 if dbt.memory_limit else MOST_FILES_AT_ONCE
                # The comments take longest in a small study, so they go on while the report is drawn.
                background.enter_context(side_by_side(db, [comments], n_at_once))
                export_notes = write_tables(db, folder, formats, n_at_once=n_at_once)
                export_notes += unknown_names(db)
                write_comparison(db, out, folder)
            with steps.step("report", "Drawing the report"):
                write_report(db, folder)
                background.close()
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
