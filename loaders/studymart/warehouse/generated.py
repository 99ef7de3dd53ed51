"""The dbt package `study`, beside study.duckdb: the models that only one study has.

It is a package, and not a further model path, because dbt overwrites a model that lies under an absolute path with
its compiled SQL.
"""

import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any, Literal

import yaml

from studymart.config.checks import built_in_checks
from studymart.places import MODEL_PREFIX, OWN_MODELS, STUDY_PACKAGE

# A study's SQL check may read these by name, without `ref`.
READ_BY_NAME = ("visits", "adverse_events", "form_tables", "cells", "data_dictionary")
LIST_MACRO = Path("macros", "listed.sql")


@dataclass(frozen=True)
class Model:
    """dbt renders `sql` and `description` as Jinja, so neither may hold a user's text.

    The `group` sets the schema. `properties` are further keys of the model's YAML, such as `config` and `data_tests`.
    """

    name: str
    group: Literal["marts", "forms", "analysis", "intermediate", "checks"]
    sql: str
    description: str
    properties: Mapping[str, Any] = field(default_factory=dict)


def lay_out_empty_package(folder: Path) -> None:
    """The package of a study that has no model of its own."""
    package = folder / STUDY_PACKAGE
    shutil.rmtree(package, ignore_errors=True)
    with as_file(files("studymart.warehouse").joinpath("study_package")) as template:
        copy_files(template, package)
    _write_lists(package, [], [])


def lay_out_package(
    folder: Path, models: Iterable[Model], sql_checks: Mapping[str, str], own_files: Mapping[Path, str]
) -> None:
    """`sql_checks` has each check's query by its id, and `own_files` the text of each file in the study's models/."""
    lay_out_empty_package(folder)
    package, models = folder / STUDY_PACKAGE, list(models)
    readable = [*READ_BY_NAME, *(model.name for model in models if model.group in ("marts", "forms"))]
    models += [_check_model(check_id, query, readable) for check_id, query in sql_checks.items()]
    for model in models:
        _write(package / "models" / model.group / f"{model.name}.sql", model.sql)
    if models:
        described = [{"name": model.name, "description": model.description, **model.properties} for model in models]
        _write(package / "models" / "generated.yml", yaml.safe_dump({"version": 2, "models": described}))
    for name, text in own_files.items():
        _write(package / OWN_MODELS / name, text)
    _write_lists(package, list(sql_checks), models)


def copy_files(source: Path, target: Path) -> None:
    """Without their modes, as an installed package may be read-only and its copy must be removed again."""
    for path in (path for path in source.rglob("*") if path.is_file()):
        copy = target / path.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)


def _check_model(check_id: str, query: str, readable: list[str]) -> Model:
    needs = " ".join(f"{{{{ ref({name!r}) }}}}" for name in readable if name not in READ_BY_NAME)
    needs += "".join(f" {{{{ ref('studymart', {name!r}) }}}}" for name in READ_BY_NAME)
    # Naming the two needed columns makes a check without them fail under its own name.
    sql = (
        f"-- depends_on: {needs}\n"
        f"select record_id, message, * exclude (record_id, message) from (\n{query}\n) as study_check\n"
    )
    return Model(MODEL_PREFIX + check_id, "checks", sql, "One of the study's own SQL checks. Its rows become issues.")


def _write_lists(package: Path, sql_check_ids: list[str], models: list[Model]) -> None:
    lists = {"checks": list(built_in_checks()), "sql_checks": sql_check_ids}
    lists |= {group: [model.name for model in models if model.group == group] for group in ("marts", "forms")}
    _write(package / LIST_MACRO, f"{{% macro listed() %}}{{{{ return({lists}) }}}}{{% endmacro %}}\n")


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
