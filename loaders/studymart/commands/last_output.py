"""The last run's warehouse, for the commands that build on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
from jinja2 import UndefinedError

from studymart.commands.refresh import COUNTS, QUERIES, has_recipes, keep_recipes
from studymart.errors import BuildError, InputError
from studymart.places import DATABASE, STUDY_PACKAGE
from studymart.publish.formats.csv_files import copy_to_csv
from studymart.publish.output.folder import building, publish, refuse_no_output
from studymart.publish.output.summary import read_summary, summarise, write_summary
from studymart.publish.reports.page import write_report
from studymart.rounds.backup import Backup
from studymart.rounds.history import FORMAT_VERSION, copy_database, format_of, migrate, unreadable
from studymart.warehouse.database import Warehouse, connect_privately
from studymart.warehouse.dbt import Dbt, start_dbt
from studymart.warehouse.dbt_graph import selection
from studymart.warehouse.generated import copy_files
from studymart.warehouse.raw import complete_raw_schema
from studymart.warehouse.settings import has_earlier_settings

OUTDATED = "Warning: an earlier release wrote this output. The report and the summary follow with the next run."


@dataclass
class Draft:
    """A private copy of the last output's database. What is done to it counts only once it is published."""

    out: Path
    folder: Path
    db: duckdb.DuckDBPyConnection
    warnings: list[str] = field(default_factory=list)

    def publish(self, removed: Iterable[Path] = (), round_number: int | None = None) -> None:
        """Replace the database and the files that show its history, all at once."""
        if is_built(self.db):
            self._write_results()
        backup = Backup(self.db, round_number)
        self.db.close()
        # Hidden files that are not written again would be taken for stale.
        if (self.out / STUDY_PACKAGE).is_dir():
            copy_files(self.out / STUDY_PACKAGE, self.folder / STUDY_PACKAGE)
        publish(self.folder, keeps_others=True, removed=removed)
        self.warnings += backup.write()

    def _write_results(self) -> None:
        copy_to_csv(self.db, "from issues", self.folder / "issues.csv")
        try:
            write_report(self.db, self.folder)
            if earlier := read_summary(self.out):
                write_summary(earlier | summarise(self.db), self.folder)
        except (duckdb.CatalogException, duckdb.BinderException, UndefinedError):
            self.warnings = list(dict.fromkeys([*self.warnings, OUTDATED]))


@contextmanager
def draft_of_last_output(out: Path, dbt: Dbt | None = None) -> Iterator[Draft]:
    """dbt is started, unless one is given, only for an output that plain dbt or an earlier release built."""
    refuse_no_output(out)
    with building(out) as folder:
        copy_database(out, folder)
        draft = Draft(out, folder, connect(folder, out))
        try:
            upgrade(draft)
            _refuse_unbuilt(draft.db, out)
            learn_recipes(draft, dbt)
            yield draft
        finally:
            draft.db.close()


@contextmanager
def copy_of_last_output(out: Path, dbt: Dbt) -> Iterator[Warehouse]:
    """With a dbt that knows the descriptions and tests of the models."""
    refuse_no_output(out)
    with building(out) as folder:
        copy_database(out, folder)
        _open(dbt, folder, out, is_described=True)
        with connect(folder, out) as db:
            migrate(db, out)
            _refuse_unbuilt(db, out)
        yield Warehouse(folder, dbt)


def connect(folder: Path, out: Path) -> duckdb.DuckDBPyConnection:
    try:
        return connect_privately(folder)
    except duckdb.Error:
        raise unreadable(out) from None


def upgrade(draft: Draft) -> None:
    """Migrate the history, and give an earlier release's output what the models of the queries now read.

    Tables outside `raw` are named one by one, since an empty stand-in is right only where no rows means that nothing
    is withheld. Elsewhere it would make a problem look gone, and close its query.
    """
    if format_of(draft.db) < FORMAT_VERSION and is_built(draft.db):
        complete_raw_schema(draft.db)
        draft.db.execute("""
            drop table if exists queries.recipes;
            alter table checks.findings add column if not exists earlier_message varchar;
            create table if not exists checks.withheld_as_unknown (
                row_id integer, form varchar, field varchar, check_id varchar, cause varchar
            );
            create table if not exists checks.withheld_as_consequence as from checks.withheld_as_unknown limit 0;
            create table if not exists checks.withheld_until_answered as from checks.withheld_as_unknown limit 0;
        """)
    migrate(draft.db, draft.out)


def learn_recipes(draft: Draft, dbt: Dbt | None = None) -> None:
    if has_recipes(draft.db):
        return
    # No sooner, since an earlier release's recipes read its own raw tables.
    if has_earlier_settings(draft.db):
        complete_raw_schema(draft.db)
    draft.db.close()
    with nullcontext(dbt) if dbt else start_dbt() as running:
        _open(running, draft.folder, draft.out)
        running.parse()
        _build_tagged(draft, running, QUERIES)
        tags = [QUERIES]
        # The counts may need more than an earlier release built.
        try:
            _build_tagged(draft, running, COUNTS)
            tags.append(COUNTS)
        except BuildError:
            draft.warnings.append(OUTDATED)
        draft.db = connect(draft.folder, draft.out)
        keep_recipes(draft.db, running, running.graph.tagged(*tags))


def _build_tagged(draft: Draft, dbt: Dbt, tag: str) -> None:
    """With whatever those models read that the output lacks, such as a later release's staging views and seeds."""
    with connect(draft.folder, draft.out) as db:
        relations = set(db.sql("select table_schema, table_name from information_schema.tables").fetchall())
    dbt.build(selection(dbt.graph.with_missing_inputs(dbt.graph.tagged(tag), relations)))


def is_built(db: duckdb.DuckDBPyConnection) -> bool:
    try:
        return bool(db.sql("from study_summary semi join raw.study using (load_id)").fetchall())
    except duckdb.Error:
        return False


def _open(dbt: Dbt, folder: Path, out: Path, *, is_described: bool = False) -> None:
    dbt.open(folder, is_described=is_described)
    dbt.settle()
    if (out / STUDY_PACKAGE).is_dir():
        copy_files(out / STUDY_PACKAGE, folder / STUDY_PACKAGE)


def _refuse_unbuilt(db: duckdb.DuckDBPyConnection, out: Path) -> None:
    if not is_built(db):
        raise InputError(f"{out / DATABASE}: its data is loaded but not checked. Run 'studymart run' first.")
