"""From the given files to the raw tables of a warehouse."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from studymart.checksums import checksum
from studymart.commands.cuts import land_comparison
from studymart.commands.load_queries import update_history
from studymart.commands.load_redcap import load_redcap
from studymart.commands.load_table import load_table
from studymart.commands.settings import land_range_table
from studymart.commands.study import Day, Study
from studymart.rounds.history import carry_history
from studymart.rules.own_models import read_own_models
from studymart.rules.sql_checks import read_sql_checks
from studymart.sources.landing import Landing
from studymart.warehouse.analysis_tables import (
    ANALYSIS_LAYOUT,
    analysis_parts,
    may_split_analysis,
    plan_analysis_tables,
)
from studymart.warehouse.database import LARGE_INPUT, Warehouse
from studymart.warehouse.generated import Model, lay_out_package
from studymart.warehouse.raw import create_raw_schema, write_landing
from studymart.warehouse.table_models import LAYOUT_MODELS, may_split_visits, table_models


def load(study: Study, warehouse: Warehouse, out: Path, on_rows: Callable[[int], object] = int) -> None:
    """`out` is the folder whose query history is carried on. `on_rows` hears how many rows have been read."""
    sql_checks, own_files = read_sql_checks(study.sql_checks), read_own_models(study.own_models)
    input_bytes = sum(path.stat().st_size for path in study.inputs.files)
    warehouse.dbt.open(warehouse.folder, has_time=input_bytes >= LARGE_INPUT)
    scratch = warehouse.folder / ".spool"
    scratch.mkdir()
    warehouse.create(input_bytes)
    landing = Landing(scratch, on_rows)
    with warehouse.connect() as db:
        carry_history(out, db, scratch)
        create_raw_schema(db)
        land_comparison(db, out, study.since, study.inputs.config_file, landing)
    _land_checksums(study, landing)
    day = Day(study.as_of, study.is_as_of_stated)
    if study.inputs.range_table:
        land_range_table(study.inputs.range_table, landing)
    if study.inputs.is_redcap:
        read_model = partial(_read_model, warehouse, landing)
        load_redcap(study.inputs, study.settings, day, study.sql_checks.keys(), landing, read_model)
    else:
        load_table(study.inputs, study.settings, day, study.sql_checks.keys(), warehouse, landing)
    for check_id in study.sql_checks:
        landing.add("rules", rule_id=check_id, reads_only_exported_fields=True)
    for notice in study.inputs.notices:
        landing.notice(*notice)
    with warehouse.connect() as db:
        write_landing(landing, db)
        update_history(study, sql_checks, out, landing, db)
    models = _study_models(warehouse)
    warehouse.dbt.settle()
    lay_out_package(warehouse.folder, models, sql_checks, own_files)
    shutil.rmtree(scratch)


def _read_model(warehouse: Warehouse, landing: Landing, model: str, *columns: str) -> list[tuple[Any, ...]]:
    with warehouse.connect() as db:
        write_landing(landing, db)
    warehouse.dbt.build(model)
    with warehouse.connect() as db:
        return db.sql(f"select {', '.join(columns)} from staging.{model}").fetchall()


def _study_models(warehouse: Warehouse) -> list[Model]:
    """A very wide study's tables are laid out first, as each of their parts is a model."""
    with warehouse.connect() as db:
        repeating = plan_analysis_tables(db)
        needs = {LAYOUT_MODELS: may_split_visits(db), ANALYSIS_LAYOUT: may_split_analysis(db)}
    if layouts := " ".join(layout for layout, is_needed in needs.items() if is_needed):
        warehouse.dbt.build(layouts)
    with warehouse.connect() as db:
        return table_models(db) + repeating + (analysis_parts(db) if needs[ANALYSIS_LAYOUT] else [])


def _land_checksums(study: Study, landing: Landing) -> None:
    """Taken now, since the files may have changed by the time of an export."""
    names = {path: path.name for path in (*study.inputs.files, study.inputs.config_file) if path}
    names |= {path: f"checks/{path.name}" for path in study.sql_checks.values()}
    names |= {path: f"models/{name.as_posix()}" for name, path in study.own_models.items()}
    for path, name in names.items():
        # A file that cannot be read is not used, and a notice says so.
        with suppress(OSError):
            landing.add("inputs", name=name, sha256=checksum(path), n_bytes=path.stat().st_size)
