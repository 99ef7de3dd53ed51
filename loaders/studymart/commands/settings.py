"""Landing what study.yml and the range table say."""

from uuid import uuid4

import duckdb

from studymart.commands.study import Day
from studymart.config.file import ConfigFile
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import Project
from studymart.sources.tables.ranges import read_ranges
from studymart.warehouse.sql import literal


def land_settings(settings: ConfigFile, project: Project, day: Day, landing: Landing) -> None:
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
    _land_lists(settings, project, landing)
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


def _land_lists(settings: ConfigFile, project: Project, landing: Landing) -> None:
    config = settings.config
    lists = {
        "time_invariant": config.time_invariant,
        "identifier": config.identifiers,
        "adverse_event_form": config.adverse_events,
        "required_field": config.required.fields,
        "required_form": config.required.forms,
        "visit_number": config.visit_numbers or [],
        "start": [config.schedule.start] if config.schedule.start else [],
        "visit_date": config.schedule.visit_date,
        "visit_event": [event.name for event in config.events if event.visit],
        "other_event": [event.name for event in config.events if event.visit is False],
        "exit": config.schedule.exit,
        "deidentify_keep": config.deidentify.keep,
        "deidentify_drop": config.deidentify.drop,
        "deidentify_birth_date": [config.deidentify.birth_date] if config.deidentify.birth_date else [],
        "signal_ignored": config.signals.ignore,
        "dictionary_field": [field.name for field in project.fields],
    }
    for setting, items in lists.items():
        for item in dict.fromkeys(items):
            landing.add("settings", setting=setting, item=item)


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
