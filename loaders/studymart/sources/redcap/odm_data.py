"""REDCap's ODM export of records alone, which the dictionary gives its columns."""

from pathlib import Path

from studymart.sources.redcap.column_names import plain_name
from studymart.sources.redcap.odm import ProjectXml, read_records_xml
from studymart.sources.redcap.odm_fields import Column, Definitions
from studymart.sources.redcap.odm_stream import Subject, read_parts
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.stored_values import exported_fields
from studymart.sources.redcap.variables import export_variables


def read_data_xml(path: Path, project: Project) -> ProjectXml:
    """Adds to the project what the records show to repeat."""
    subjects = (part for part in read_parts(path) if isinstance(part, Subject))
    oids = {item for subject in subjects for form in subject.forms for item, _ in form.items}
    items = set(map(plain_name, oids))
    variables = export_variables(project)
    seen = {variable.field.name for variable in variables if variable.name in items}
    fields = {field.name for field in exported_fields(project, seen)}
    definitions = Definitions(project.fields)
    for variable in variables:
        field = variable.field
        is_choice = variable.code is None or variable.code in dict(field.choices)
        if variable.name in items or (field.name in fields and is_choice):
            untouched = "0" if variable.code is not None or variable.role == "status" else ""
            definitions.columns[variable.name] = Column(variable.name, field.form, untouched, field.validation)
    definitions.column_of_item = {oid: plain_name(oid) for oid in oids if plain_name(oid) in definitions.columns}
    return read_records_xml(path, read_parts(path), project, definitions)
