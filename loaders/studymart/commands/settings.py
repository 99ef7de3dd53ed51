"""Landing what study.yml and the range table say."""

from collections.abc import Collection
from pathlib import Path
from uuid import uuid4

import duckdb

from studymart.commands.study import Day
from studymart.config.file import ConfigFile
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import Project
from studymart.sources.tables.ranges import read_ranges
from studymart.warehouse.sql import literal


def land_settings(
    settings: ConfigFile, project: Project, day: Day, sql_check_ids: Collection[str], landing: Landing
) -> None:
    """A study table has no `project`, and passes an empty one."""
    config = settings.config
    landing.add(
        "study",
        name=config.name or project.title,
        source="redcap" if project.fields else "audit",
        as_of=day.as_of,
        is_as_of_stated=day.is_stated,
        load_id=uuid4().hex,
        date_order=config.date_order,
        requires_all=config.required.all,
        includes_absent_forms=config.checks.missing_value.include_absent_forms,
        server_url=config.redcap.url or project.server_url,
        server_version=config.redcap.version or project.server_version,
        project_id=config.redcap.project_id or project.project_id,
    )
    _land_study_settings(settings, project, sql_check_ids, landing)
    for check_id, check in config.checks.each().items():
        is_on = config.checks.is_on(check_id)
        landing.add(
            "checks", check_id=check_id, is_on=is_on, forms=check.forms, fields=check.fields, message=check.message
        )
    for name, change in config.checks.implausible_change.max_change.items():
        landing.add("largest_changes", field=name, **change._asdict())
    for name, signal in config.signals.each().items():
        landing.add("signals", signal=name, is_on=signal.enabled, **signal.model_dump(exclude={"enabled"}))
    _land_domains(settings, landing)


def _land_study_settings(
    settings: ConfigFile, project: Project, sql_check_ids: Collection[str], landing: Landing
) -> None:
    config = settings.config
    lists: dict[str, Collection[str]] = {
        "time_invariant": config.time_invariant,
        "identifiers": config.identifiers,
        "adverse_event_forms": config.adverse_events,
        "required_fields": config.required.fields,
        "required_forms": config.required.forms,
        "visit_numbers": config.visit_numbers or [],
        "visit_dates": config.schedule.visit_date,
        "visit_events": [event.name for event in config.events if event.visit],
        "other_events": [event.name for event in config.events if event.visit is False],
        "exit_fields": config.schedule.exit,
        "deidentify_keep": config.deidentify.keep,
        "deidentify_drop": config.deidentify.drop,
        "ignored_by_signals": config.signals.ignore,
        "dictionary_fields": [field.name for field in project.fields],
        "sql_checks": sql_check_ids,
    }
    landing.add(
        "study_settings",
        start_field=config.schedule.start or None,
        deidentify_birth_date=config.deidentify.birth_date or None,
        **{column: list(dict.fromkeys(items)) for column, items in lists.items()},
        **_backup_places(settings),
    )


def _backup_places(settings: ConfigFile) -> dict[str, Path | None]:
    if not settings.config.backup:
        return {}
    home, folder = settings.path.resolve().parent, Path(settings.config.backup).expanduser()
    return {"backup_folder": home / folder, "backup_home": None if folder.is_absolute() else home}


def _land_domains(settings: ConfigFile, landing: Landing) -> None:
    for domain, patterns in settings.config.domains.items():
        for index, pattern in enumerate(patterns):
            try:
                duckdb.execute(f"select regexp_matches('', {literal(pattern)})")
            except duckdb.Error:
                problem = f"'{pattern}' is not a regular expression. Put a backslash before each bracket that is text."
                raise settings.error(("domains", domain, index), problem) from None
            landing.add("domain_patterns", domain=domain, pattern=pattern)


def land_range_table(table: Table, landing: Landing) -> None:
    for found in read_ranges(table):
        landing.add("limits", origin="range table", **found._asdict())
