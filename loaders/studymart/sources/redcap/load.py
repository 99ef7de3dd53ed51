"""Landing a REDCap project's records, in one file or several."""

from studymart.config.file import ConfigFile
from studymart.errors import InputError
from studymart.sources.files.discover import Inputs
from studymart.sources.landing import Landing, ModelReader, no_rows_error
from studymart.sources.redcap.blind_spots import BlankWatch, land_blind_spots, notice_unshown_schedule
from studymart.sources.redcap.copies import sort_into_layouts
from studymart.sources.redcap.doubtful_limits import land_doubtful_limits
from studymart.sources.redcap.earlier_exports import without_earlier_exports
from studymart.sources.redcap.events import settle_events
from studymart.sources.redcap.files import open_records_files
from studymart.sources.redcap.metadata import land_metadata
from studymart.sources.redcap.odm import ProjectXml
from studymart.sources.redcap.odm_data import read_data_xml
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import RecordsFile
from studymart.sources.redcap.schedule import land_events
from studymart.sources.redcap.spellings import land_instruments, land_sites
from studymart.sources.redcap.variables import Variable, export_variables


def land_redcap(
    inputs: Inputs,
    project: Project,
    xml: ProjectXml | None,
    settings: ConfigFile,
    landing: Landing,
    read_model: ModelReader,
) -> dict[str, Variable]:
    """Returns the variables whose values the records show, by name."""
    if inputs.records_xml:
        if xml and next(xml.rows(), None):
            message = f"{inputs.records_xml.name} holds the records, so those of this file are not read."
            landing.notice("file_not_used", xml.path.name, message)
        inputs.notices += xml.notices if xml else []
        xml = read_data_xml(inputs.records_xml, project)
    current = without_earlier_exports(open_records_files(inputs, xml, project, landing, read_model), landing)
    layouts = sort_into_layouts(current, project, landing)
    files = [file for file, _ in layouts]
    watch = BlankWatch()
    _land_rows(layouts, xml, watch, landing)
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
    fields = {variable.field.name: variable.field for variable in exported.values()}.values()
    land_metadata(project, fields, landing)
    land_doubtful_limits(fields, settings.config, landing)
    unknown = land_blind_spots(export_variables(project), files, watch, landing)
    inputs.notices += xml.notices if xml else []
    shown = {name: variable for name, variable in exported.items() if variable.field.name not in unknown}
    notice_unshown_schedule(settings.config.schedule.start, settings.config.schedule.visit_date, shown, landing)
    return shown


def _land_rows(
    layouts: list[tuple[RecordsFile, int]], xml: ProjectXml | None, watch: BlankWatch, landing: Landing
) -> None:
    offset = row_offset = 0
    empty_files = []
    for file_id, (file, layout_id) in enumerate(layouts, start=1):
        landing.add(
            "files",
            file_id=file_id,
            name=file.name,
            layout_id=layout_id,
            column_offset=offset,
            file_number=file.number,
            row_offset=row_offset,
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
        n_rows = landing.add_rows(file_id, file.name, file.undecided(watch.rows(file)))
        row_offset += n_rows
        for event, instrument in sorted(file.repeats):
            landing.add("seen_repeats", event=event, repeat_instrument=instrument)
        if not n_rows:
            empty_files.append(file.name)
            landing.notice("no_records", file.name, "The file holds no records.")
    if len(empty_files) == len(layouts) and not (xml and xml.path.name == empty_files[0]):
        raise no_rows_error(empty_files[0])


def _refuse_missing_event_column(project: Project, files: list[RecordsFile]) -> None:
    lacking = [file for file in files if file.place("event") is None]
    if lacking and (len(lacking) < len(files) or len(project.events) > 1):
        raise InputError(
            f"{lacking[0].name}: the project has events, but this file has no redcap_event_name column. Export it too."
        )
    if lacking:
        project.events, project.designations = [], []
