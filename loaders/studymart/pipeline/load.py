"""From the given files to the raw tables of a warehouse."""

import shutil
from pathlib import Path

from studymart.pipeline.load_audit import load_audit
from studymart.pipeline.load_redcap import load_redcap
from studymart.pipeline.settings import land_range_table
from studymart.pipeline.study import Day, Study
from studymart.queries.answers import land_answers
from studymart.queries.history import carry_history, claim_history, store_answers
from studymart.rules.sql_checks import lay_out_sql_checks
from studymart.shared.landing import Landing
from studymart.warehouse.database import Warehouse
from studymart.warehouse.raw import create_raw_schema, write_landing


def load(study: Study, warehouse: Warehouse, out: Path) -> None:
    """`out` is the folder whose query history is carried on."""
    lay_out_sql_checks(study.sql_checks, warehouse.folder)
    warehouse.dbt.open(warehouse.folder)
    scratch = warehouse.folder / ".spool"
    scratch.mkdir()
    with warehouse.connect() as db:
        carry_history(out, db, scratch)
        create_raw_schema(db)
    landing = Landing(scratch)
    day = Day(study.as_of, study.is_as_of_stated)
    if study.inputs.range_table:
        land_range_table(study.inputs.range_table, landing)
    if study.inputs.is_redcap:
        load_redcap(study.inputs, study.settings, day, study.sql_checks.keys(), landing)
    else:
        load_audit(study.inputs, study.settings, day, study.sql_checks.keys(), warehouse, landing)
    for check_id in study.sql_checks:
        landing.add("rules", rule_id=check_id, reads_only_exported_fields=True)
    for table in study.inputs.answer_files:
        land_answers(table, landing)
    for notice in study.inputs.notices:
        landing.notice(*notice)
    with warehouse.connect() as db:
        write_landing(landing, db)
        claim_history(db, out)
        store_answers(db)
    shutil.rmtree(scratch)
