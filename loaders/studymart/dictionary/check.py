"""Finds the faults of a REDCap dictionary without any records."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from studymart.dictionary.check_choices import check_choices
from studymart.dictionary.check_layout import check_forms, check_matrices, check_types
from studymart.dictionary.check_limits import check_limits
from studymart.dictionary.check_logic import check_logic
from studymart.dictionary.check_names import check_names
from studymart.dictionary.findings import Report
from studymart.errors import InputError
from studymart.inputs.kinds import is_dictionary
from studymart.inputs.table import open_table
from studymart.logic.scope import Scope, redcap_fields
from studymart.redcap.dictionary import read_fields
from studymart.shared.fields import Field

# A dictionary does not list its project's missing-data codes, so the ones that REDCap suggests are accepted.
USUAL_MISSING_CODES = (
    *("NI", "INV", "UNK", "NASK", "ASKU", "NAV", "MSK", "NA", "NAVU"),
    *("NP", "QS", "QI", "TRC", "UNC", "DER", "PINF", "NINF", "OTH"),
)


def check_file(path: Path) -> Report:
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


def check_fields(fields: Sequence[Field]) -> Report:
    scope = Scope(redcap_fields(fields), None, USUAL_MISSING_CODES, datetime.date.today())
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
