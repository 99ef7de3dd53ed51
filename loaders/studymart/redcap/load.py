"""Landing a REDCap project's records, in one file or several."""

import re
from itertools import count

from studymart.config.file import ConfigFile
from studymart.errors import InputError
from studymart.inputs.discover import Inputs
from studymart.inputs.latin import latin
from studymart.redcap.events import settle_events
from studymart.redcap.header import HeaderMatcher, Match
from studymart.redcap.metadata import land_metadata
from studymart.redcap.odm import ProjectXml
from studymart.redcap.project import Project
from studymart.redcap.records import RecordsFile, Source
from studymart.redcap.schedule import land_events
from studymart.redcap.spellings import land_instruments, land_sites
from studymart.redcap.variables import Variable, export_variables
from studymart.shared.fields import Field
from studymart.shared.landing import Landing, no_rows_error


def land_redcap(
    inputs: Inputs, project: Project, xml: ProjectXml | None, settings: ConfigFile, landing: Landing
) -> dict[str, Variable]:
    """Returns the variables that the records have, by name."""
    variables = export_variables(project)
    files = _records_files(inputs, xml, variables, landing)
    _land_rows(files, xml, landing)
    exported = {variable.name: variable for file in files for variable in file.variables.values()}
    if settings.config.events and not any(file.place("event") is not None for file in files):
        raise settings.error(
            ("events",), "the records have no event column, so the project has no events. Remove them."
        )
    _refuse_missing_event_column(project, files)
    settle_events(project, settings, files, landing)
    land_events(project, settings.config, landing)
    land_instruments(project, files, landing)
    land_sites(project, files, landing)
    land_metadata(project, {variable.field.name: variable.field for variable in exported.values()}.values(), landing)
    _notice_absent_fields(project, variables, exported, landing)
    inputs.notices += xml.notices if xml else []
    return exported


def _records_files(
    inputs: Inputs, xml: ProjectXml | None, variables: list[Variable], landing: Landing
) -> list[RecordsFile]:
    matcher = HeaderMatcher(variables)
    matched: list[tuple[str, Source, Match]] = []
    for table in inputs.data_tables:
        if match := matcher.match(table.path.name, table.header):
            matched.append((table.path.name, table, match))
            continue
        reason = InputError(
            f"{table.path.name}, line {table.header_line}: the header lacks the record id field '{variables[0].name}', "
            "or most of its columns are not in the dictionary. Pass this project's records with their own dictionary."
        )
        # Passing over such a file would leave its fields unchecked.
        if matcher.resembles_records(table.header):
            raise reason
        inputs.pass_over(table.path, reason, width=len(table.header))
    if xml and matched:
        if next(xml.rows(), None):
            landing.notice("file_not_used", xml.path.name, "The CSV files hold the records, so the XML's are not read.")
    elif xml and (match := matcher.match(xml.path.name, xml.header)):
        matched.append((xml.path.name, xml, match))
    if not matched:
        raise inputs.nothing_to_clean()
    files = []
    for name, source, match in matched:
        _add_unknown_columns(name, source, match, variables, landing)
        files.append(
            RecordsFile(name, source, match, {place: variables[order] for place, order in match.orders.items()})
        )
        for place in match.guessed:
            message = f"Column {place + 1} of {name} has a label that fields share; its neighbours point to this one."
            landing.notice("column_matched_by_place", variables[match.orders[place]].name, message)
    return files


def _add_unknown_columns(
    file_name: str, source: Source, match: Match, variables: list[Variable], landing: Landing
) -> None:
    unknown = [place for place in range(len(source.header)) if place not in match.orders]
    orders = {variable.name: order for order, variable in enumerate(variables)} if unknown else {}
    for place in unknown:
        title = source.header[place]
        stem = re.sub(r"[^a-z0-9_]+", "_", latin(title).lower()).strip("_") or f"column_{place + 1}"
        for attempt in count(1):
            name = stem if attempt == 1 else f"{stem}_{attempt}"
            order = orders.setdefault(name, len(variables))
            if order == len(variables):
                variables.append(Variable(name, Field(name, "", label=title), title, role="unlisted"))
            if variables[order].role == "unlisted" and order not in match.orders.values():
                break
        match.orders[place] = order
        message = f"Column {place + 1} of {file_name} is not in the dictionary. It is kept as text and not checked."
        landing.notice("column_inferred", name, message)


def _land_rows(files: list[RecordsFile], xml: ProjectXml | None, landing: Landing) -> None:
    layouts: dict[frozenset[str], int] = {}
    offset = 0
    empty_files = []
    for file_id, file in enumerate(files, start=1):
        layout = frozenset(variable.name for variable in file.variables.values())
        landing.add(
            "files",
            file_id=file_id,
            name=file.name,
            layout_id=layouts.setdefault(layout, file_id),
            column_offset=offset,
            na_is_blank=file.na_is_blank,
            has_label_titles=file.match.has_label_titles,
        )
        for place, variable in file.variables.items():
            landing.add(
                "columns",
                column_id=offset + place + 1,
                file_id=file_id,
                title=file.source.header[place],
                role=variable.role,
                variable=variable.name,
                field=variable.field.name,
                code=variable.code,
                form=variable.field.form,
                export_order=file.match.orders[place] + 1,
            )
        offset += len(file.variables)
        if file.na_is_blank:
            landing.notice(
                "written_by_r", file.name, "The file has no empty cell and looks written by R, so NA is blank."
            )
        if not landing.add_rows(file_id, file.name, file.rows()):
            empty_files.append(file)
            landing.notice("no_records", file.name, "The file holds no records.")
    if len(empty_files) == len(files) and files[0].source is not xml:
        raise no_rows_error(files[0].name)


def _refuse_missing_event_column(project: Project, files: list[RecordsFile]) -> None:
    lacking = [file for file in files if file.place("event") is None]
    if lacking and (len(lacking) < len(files) or len(project.events) > 1):
        raise InputError(
            f"{lacking[0].name}: the project has events, but this file has no redcap_event_name column. Export it too."
        )
    if lacking:
        project.events, project.designations = [], []


def _notice_absent_fields(
    project: Project, variables: list[Variable], exported: dict[str, Variable], landing: Landing
) -> None:
    missing_codes = {code for code, _ in project.missing_codes}
    exported_fields = {variable.field.name for variable in exported.values()}
    absent: dict[str, dict[str, None]] = {}
    for variable in variables:
        if variable.name not in exported and not variable.role and variable.code not in missing_codes:
            name = variable.name if variable.field.name in exported_fields else variable.field.name
            absent.setdefault(variable.field.form, {})[name] = None
    for form, names in absent.items():
        message = f"{len(names)} of its fields are not in the export, and are not checked: {', '.join(names)}."
        landing.notice("field_not_in_export", form, message)
