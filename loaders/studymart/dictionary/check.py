"""Finds the faults of a REDCap dictionary without any records."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from studymart.dictionary.check_choices import check_choices
from studymart.dictionary.check_layout import check_forms, check_matrices, check_types
from studymart.dictionary.check_limits import check_limits
from studymart.dictionary.check_logic import check_conditions, check_logic
from studymart.dictionary.check_names import check_names
from studymart.dictionary.findings import Report
from studymart.errors import InputError
from studymart.fields import Field
from studymart.logic.scope import Scope, redcap_fields
from studymart.sources.files.kinds import is_dictionary
from studymart.sources.files.table import open_table
from studymart.sources.files.xml_files import is_project_xml
from studymart.sources.redcap.dictionary import read_fields
from studymart.sources.redcap.odm import read_project_xml
from studymart.sources.redcap.project import Project

# A dictionary does not list its project's missing-data codes, so the ones that REDCap suggests are accepted.
USUAL_MISSING_CODES = (
    *("NI", "INV", "UNK", "NASK", "ASKU", "NAV", "MSK", "NA", "NAVU"),
    *("NP", "QS", "QI", "TRC", "UNC", "DER", "PINF", "NINF", "OTH"),
)


def check_file(path: Path) -> Report:
    if path.is_file() and is_project_xml(path):
        return check_project(read_project_xml(path).project)
    table = open_table(path)
    if not is_dictionary(table):
        raise InputError(
            f"{path.name}, line {table.header_line}: this is not a REDCap data dictionary, whose header has "
            "'Variable / Field Name', 'Form Name' and 'Field Type'. Download it from the project's Dictionary page."
        )
    fields = read_fields(table)
    if not fields:
        raise InputError(f"{path.name}: the dictionary has a header and no fields. Download it again.")
    return check_fields(fields)


def check_project(project: Project) -> Report:
    """Project XML also lists the events and missing-data codes, and has logic outside its fields."""
    events = frozenset(event.name for event in project.events) or None
    codes = tuple(code for code, _ in project.missing_codes) or USUAL_MISSING_CODES
    scope = Scope(redcap_fields(project.fields), events, codes, datetime.date.today())
    conditions = [
        *((rule.name, "Data Quality rule", rule.logic) for rule in project.quality_rules),
        *dict.fromkeys((each.form, "Form display logic", each.logic) for each in project.form_conditions),
    ]
    own, other = _check_in(scope, project.fields), check_conditions(conditions, scope)
    return Report(
        own.fields, own.expressions + other.expressions, own.unparsed + other.unparsed, own.findings + other.findings
    )


def check_fields(fields: Sequence[Field]) -> Report:
    return _check_in(Scope(redcap_fields(fields), None, USUAL_MISSING_CODES, datetime.date.today()), fields)


def _check_in(scope: Scope, fields: Sequence[Field]) -> Report:
    logic = check_logic(fields, scope)
    findings = [
        *check_names(fields),
        *check_forms(fields),
        *check_types(fields),
        *check_matrices(fields),
        *(finding for field in fields for finding in (*check_choices(field), *check_limits(field, scope))),
        *logic.findings,
    ]
    findings.sort(key=lambda finding: finding.row)
    return Report(len(fields), logic.expressions, logic.unparsed, tuple(findings))
