"""Finding the files that hold a project's records, and giving each the shape of a flat export."""

import re
from itertools import count

from studymart.errors import InputError
from studymart.fields import Field
from studymart.sources.files.discover import Inputs
from studymart.sources.files.headerless import has_headerless_name, holds_values, no_header_error
from studymart.sources.files.latin import latin
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing, ModelReader
from studymart.sources.redcap.boxes import notice_undeclared_boxes, with_further_boxes
from studymart.sources.redcap.combined_boxes import split_combined_boxes
from studymart.sources.redcap.eav import is_eav, read_eav
from studymart.sources.redcap.header import HeaderMatcher, Match
from studymart.sources.redcap.instances import restore_repeat_columns
from studymart.sources.redcap.odm import ProjectXml
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.r_blanks import read_r_blanks
from studymart.sources.redcap.records import RecordsFile, Source
from studymart.sources.redcap.variables import Variable, export_variables

NAMES_TO_LIST = 12


def open_records_files(
    inputs: Inputs, xml: ProjectXml | None, project: Project, landing: Landing, read_model: ModelReader
) -> list[RecordsFile]:
    sources: list[tuple[Table, Source]] = [
        (table, read_eav(table, project) if is_eav(table, project) else table) for table in inputs.data_tables
    ]
    headers = [source.header for _, source in sources] + ([xml.header] if xml else [])
    variables = with_further_boxes(export_variables(project), headers)
    matcher = HeaderMatcher(variables)
    matched: list[tuple[str, Source, Match]] = []
    for table, source in sources:
        if match := matcher.match(table.path.name, source.header):
            matched.append((table.path.name, source, match))
        else:
            _pass_over(table, source.header, matcher, variables[0].name, inputs)
    if xml and matched:
        if next(xml.rows(), None):
            landing.notice("file_not_used", xml.path.name, "The CSV files hold the records, so the XML's are not read.")
    elif xml and (match := matcher.match(xml.path.name, xml.header)):
        matched.append((xml.path.name, xml, match))
    if not matched:
        raise inputs.nothing_to_clean()
    files = []
    for number, (name, source, match) in enumerate(matched, start=1):
        _add_unknown_columns(name, source, match, variables, landing)
        columns = {place: variables[order] for place, order in match.orders.items()}
        files.append(RecordsFile(number, name, source, source, match, columns))
        _notice_guesses(files[-1], landing)
    read_r_blanks(files, project, landing, read_model)
    for file in files:
        split_combined_boxes(file, variables, project)
    restore_repeat_columns(files, variables, project, landing, read_model)
    notice_undeclared_boxes((each for file in files for each in file.variables.values()), project, landing)
    return files


def _pass_over(table: Table, header: list[str], matcher: HeaderMatcher, id_field: str, inputs: Inputs) -> None:
    # Passing over such a file would leave its fields unchecked.
    is_records = matcher.resembles_records(header)
    are_values = holds_values(header) and not matcher.count_known(header)
    if not is_records and (are_values or has_headerless_name(table.path)):
        reason = no_header_error(table.path)
    else:
        reason = InputError(
            f"{table.path.name}, line {table.header_line}: the header lacks the record id field '{id_field}', "
            "or most of its columns are not in the dictionary. Pass this project's records with their own dictionary."
        )
    if is_records:
        raise reason
    inputs.pass_over(table.path, reason, width=len(header))


def _notice_guesses(file: RecordsFile, landing: Landing) -> None:
    for place in file.match.guessed:
        outcome = (
            "only the dictionary's order points to this one, which a report need not keep. It raises no query"
            if place in file.match.unsupported
            else "its neighbours point to this one"
        )
        message = (
            f"Column {place + 1} of {file.name} has a label that fields share; {outcome}. Export raw data to be sure."
        )
        landing.notice("column_matched_by_place", file.variables[place].name, message)
    if pairs := [f"'{file.source.header[place]}' as {file.variables[place].name}" for place in file.match.respelled]:
        rest = f", and {len(pairs) - NAMES_TO_LIST} more" if len(pairs) > NAMES_TO_LIST else ""
        message = f"Titles that REDCap spells otherwise are read: {', '.join(pairs[:NAMES_TO_LIST])}{rest}."
        landing.notice("column_matched_by_spelling", file.name, message)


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
