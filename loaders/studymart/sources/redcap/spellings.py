"""The unique names behind the repeat instruments and data access groups in the records."""

import re

from studymart.errors import InputError
from studymart.sources.files.table import header_key
from studymart.sources.landing import Landing
from studymart.sources.redcap.groups import derived_groups
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import RecordsFile

GROUP_NAME = re.compile(r"[a-z0-9_]+")


def land_instruments(project: Project, files: list[RecordsFile], landing: Landing) -> None:
    """Also notes in the project which forms the records show to repeat."""
    meant: dict[str, str] = {}
    for file in files:
        for spelling, line in file.spellings["repeat_instrument"].items():
            meant[spelling] = (
                meant.get(spelling) or _form_named(spelling, project) or _form_with_data(file, spelling, line)
            )
    project.forms_seen_repeating = set(meant.values())
    for spelling, form in meant.items():
        if spelling != form:
            landing.add("key_spellings", role="repeat_instrument", spelling=spelling, name=form)


def land_sites(project: Project, files: list[RecordsFile], landing: Landing) -> None:
    groups = {group.name: group for group in project.groups}
    spellings = dict.fromkeys(spelling for file in files for spelling in file.spellings["site"])
    names = {group.label: group.name for group in project.groups}
    labels = [each for each in spellings if each not in groups and (each in names or not GROUP_NAME.fullmatch(each))]
    for label in labels:
        alike = [group.name for group in project.groups if group.label.casefold().split() == label.casefold().split()]
        if len(alike) == 1:
            names.setdefault(label, alike[0])
    for group in derived_groups([label for label in labels if label not in names], groups):
        groups[group.name], names[group.label] = group, group.name
    for label in labels:
        landing.add("key_spellings", role="site", spelling=label, name=names[label])
    for group in groups.values():
        landing.add("sites", site=group.name, label=group.label, group_id=group.group_id)


def _form_named(spelling: str, project: Project) -> str | None:
    """None also where several forms fit equally well."""
    if spelling in project.forms:
        return spelling
    labels, key = project.form_labels.items(), header_key(spelling)
    found = (
        [form for form, label in labels if label == spelling]
        or [form for form, label in labels if header_key(label) == key]
        or [form for form in project.forms if header_key(form) == key]
    )
    return found[0] if len(found) == 1 else None


def _form_with_data(file: RecordsFile, spelling: str, line: int) -> str:
    """A form's label need not resemble its name, but a repeating row has a status and values for that form alone."""
    instrument = file.place("repeat_instrument") or 0
    forms: list[str] = []
    for _, cells in file.source.rows():
        if cells[instrument].strip() == spelling and (forms := file.forms_on_row(cells)):
            break
    # Under field names, a name that fits no form and has no status more likely means an outdated dictionary.
    has_status = any(variable.role == "status" for variable in file.variables.values())
    if len(forms) != 1 or not (has_status or file.match.has_label_titles or " " in spelling):
        raise InputError(
            f"{file.name}, line {line}: the repeat instrument is not a form of the dictionary. "
            "Pass the project's current dictionary, or export raw data."
        )
    return forms[0]
