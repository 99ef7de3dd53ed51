"""`init`: a study.yml, and a study table's dictionary, for the user to correct."""

import tempfile
from dataclasses import replace
from pathlib import Path

from studymart.commands.load import load
from studymart.commands.study import Study
from studymart.config.template import audit_template, redcap_template
from studymart.errors import InputError
from studymart.publish.formats.csv_files import copy_to_csv
from studymart.sources.tables.sheets import sheets_line, sheets_to_state
from studymart.warehouse.database import Warehouse
from studymart.warehouse.dbt import Dbt
from studymart.warehouse.settings import read_settings
from studymart.warehouse.sql import records
from studymart.whole_files import move_into_place

CONFIG_NAME, DICTIONARY_NAME = "study.yml", "data_dictionary_enhanced.csv"
DICTIONARY_MODEL = "int_editable_dictionary"
LIMITS_MODEL = "stg_settings__limits"


def init_study(study: Study, out: Path, dbt: Dbt) -> list[Path]:
    """Write those of the files that do not exist yet, and return them."""
    names = [CONFIG_NAME] if study.inputs.is_redcap else [CONFIG_NAME, DICTIONARY_NAME]
    wanted = [name for name in names if not (out / name).exists()]
    if not wanted:
        raise InputError(f"{out / CONFIG_NAME}: it exists already and is not overwritten. Move it, or give --out.")
    if CONFIG_NAME in wanted and not study.inputs.is_redcap and not study.inputs.config_file:
        study = _with_likely_sheets(study)
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".studymart-", dir=out) as scratch:
        folder = Path(scratch)
        warehouse = Warehouse(folder, dbt)
        load(study, warehouse, folder / "no_history")
        text = _redcap_config(warehouse) if study.inputs.is_redcap else _audit_files(warehouse, study)
        (folder / CONFIG_NAME).write_text(text, encoding="utf-8")
        for name in wanted:
            move_into_place(folder / name, out / name)
    return [out / name for name in wanted]


def _with_likely_sheets(study: Study) -> Study:
    config = study.settings.config.model_copy(update={"sheets": sheets_to_state(study.inputs)})
    return replace(study, settings=replace(study.settings, config=config))


def _redcap_config(warehouse: Warehouse) -> str:
    with warehouse.connect() as db:
        has_doubtful_limits = bool(records(db, "from raw.doubtful_limits"))
    if has_doubtful_limits:
        warehouse.dbt.build(f"+{LIMITS_MODEL}")
    with warehouse.connect() as db:
        limits = records(db, f"from staging.{LIMITS_MODEL}" if has_doubtful_limits else "from raw.limits")
        events = records(db, "from raw.events where event != '' order by position")
        return redcap_template(records(db, "from raw.fields where form != ''"), events, limits)


def _audit_files(warehouse: Warehouse, study: Study) -> str:
    """Write the dictionary, and return the text of study.yml."""
    warehouse.dbt.build(f"+{DICTIONARY_MODEL} +int_events")
    with warehouse.connect() as db:
        copy_to_csv(db, f"from intermediate.{DICTIONARY_MODEL}", warehouse.folder / DICTIONARY_NAME)
        keys = read_settings(db).key_lines
        variables = records(db, "from intermediate.int_variables order by variable_id")
        visits = records(db, "select event from intermediate.int_events where event != '' order by position")
        has_visits = any(row["role"] == "event" for row in variables)
    sheets = study.settings.config.sheets
    return audit_template(
        variables,
        keys,
        [row["event"] for row in visits if has_visits],
        sheets_line(sheets) if sheets else "",
    )
