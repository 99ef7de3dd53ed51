"""The unique names behind the repeat instruments and data access groups in the records."""

import re

from studymart.errors import InputError
from studymart.inputs.table import header_key
from studymart.redcap.labels import unique_name
from studymart.redcap.project import Group, Project
from studymart.redcap.records import RecordsFile
from studymart.shared.landing import Landing


def land_instruments(project: Project, files: list[RecordsFile], landing: Landing) -> None:
    """Also notes in the project which forms the records show to repeat."""
    forms = {header_key(label): form for form, label in project.form_labels.items()}
    forms |= {header_key(form): form for form in project.forms}
    meant: dict[str, str] = {}
    for file in files:
        for spelling, line in file.spellings["repeat_instrument"].items():
            known = spelling if spelling in project.forms else forms.get(header_key(spelling))
            meant[spelling] = meant.get(spelling) or known or _form_with_data(file, spelling, line)
    project.forms_seen_repeating = set(meant.values())
    for spelling, form in meant.items():
        if spelling != form:
            landing.add("key_spellings", role="repeat_instrument", spelling=spelling, name=form)


def land_sites(project: Project, files: list[RecordsFile], landing: Landing) -> None:
    groups = {group.name: group for group in project.groups}
    by_label = {group.label: group for group in project.groups}
    for spelling in dict.fromkeys(spelling for file in files for spelling in file.spellings["site"]):
        if spelling in groups or (spelling not in by_label and re.fullmatch(r"[a-z0-9_]+", spelling)):
            continue
        derived = unique_name(spelling)
        group = by_label.get(spelling) or Group(derived if derived and derived not in groups else spelling, spelling)
        groups[group.name] = group
        landing.add("key_spellings", role="site", spelling=spelling, name=group.name)
    for group in groups.values():
        landing.add("sites", site=group.name, label=group.label, group_id=group.group_id)


def _form_with_data(file: RecordsFile, spelling: str, line: int) -> str:
    """A form's label need not resemble its name, but a repeating row has a status for that form alone."""
    instrument = file.place("repeat_instrument") or 0
    statuses = {place: variable.field.form for place, variable in file.variables.items() if variable.role == "status"}
    cells = next(cells for _, cells in file.source.rows() if cells[instrument].strip() == spelling)
    forms = [form for place, form in statuses.items() if cells[place].strip() not in ("", "NA")]
    if len(forms) != 1:
        raise InputError(
            f"{file.name}, line {line}: the repeat instrument is not a form of the dictionary. "
            "Pass the project's current dictionary, or export raw data."
        )
    return forms[0]
