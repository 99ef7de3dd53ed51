"""One Project from whichever files describe it."""

import re
from collections.abc import Sequence

from studymart.config.model import Config
from studymart.errors import InputError
from studymart.fields import Choice, Field
from studymart.sources.files.discover import Inputs
from studymart.sources.redcap.dictionary import read_fields
from studymart.sources.redcap.odm import ProjectXml, read_project_xml
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.setup_files import read_setup_file


def assemble_project(inputs: Inputs, config: Config) -> tuple[Project, ProjectXml | None]:
    """Where the XML and a CSV file both describe a part of the project, the CSV file counts."""
    project = Project()
    for table in inputs.setup_files:
        read_setup_file(table, project)
    if inputs.redcap_dictionary:
        project.fields = read_fields(inputs.redcap_dictionary)
        if not project.fields:
            raise InputError(f"{inputs.redcap_dictionary.path.name}: the dictionary has no fields. Download it again.")
    xml = read_project_xml(inputs.project_xml) if inputs.project_xml else None
    if inputs.records_xml and not (project.fields or xml):
        raise InputError(
            f"{inputs.records_xml.name}: the XML holds records but no REDCap field definitions. "
            "Pass the project's data dictionary or its project XML with it."
        )
    for part, described in vars(xml.project).items() if xml else ():
        if not getattr(project, part):
            setattr(project, part, described)
    codes = dict(project.missing_codes) | config.missing_codes
    project.missing_codes = [Choice(code, label) for code, label in codes.items()]
    return project, xml


def refuse_unusable_fields(fields: Sequence[Field], file_name: str) -> None:
    rows: dict[str, int] = {}
    forms: dict[str, str] = {}
    for field in fields:
        form = forms.setdefault(field.form.lower(), field.form)
        if not re.fullmatch(r"\w+", field.name):
            problem = "the field's name is blank, or holds more than letters, digits and underscores"
        elif not re.fullmatch(r"\w+", field.form):
            problem = f"the form name of '{field.name}' is blank, or holds more than letters, digits and underscores"
        elif form != field.form:
            problem = f"the form name '{field.form}' differs from '{form}' only in letter case"
        elif field.name.lower() in rows:
            problem = f"the field '{field.name}' is already defined in row {rows[field.name.lower()]}"
        else:
            rows[field.name.lower()] = field.row
            continue
        raise InputError(
            f"{file_name}, row {field.row}: {problem}. Mend it; 'studymart dictionary check' lists all such faults."
        )
