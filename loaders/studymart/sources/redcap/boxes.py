"""The columns that a checkbox can have beyond those of its choices and the declared missing-data codes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from studymart.fields import Field, checkbox_column
from studymart.sources.files.table import header_key
from studymart.sources.landing import Landing
from studymart.sources.redcap.column_names import collapsed_name, former_box_names, plain_name
from studymart.sources.redcap.labels import plain_text
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.variables import COMBINED, Variable

BOX_TITLE = re.compile(r"(.*?)\s*\(choice=(.*)\)")
CODE_AFTER_LABEL = re.compile(r".*\(([\w.-]+)\)")
# The missing-data codes that REDCap suggests, but for OTH, which ends the names of many text fields.
USUAL_CODES = frozenset(("ni", "inv", "unk", "nask", "asku", "nav", "msk", "na", "navu", "np", "qs", "qi", "trc"))


def with_further_boxes(variables: list[Variable], headers: list[list[str]]) -> list[Variable]:
    """Adds to each checkbox a variable for all its ticks in one column, and the boxes that only the headers know."""
    boxes: dict[str, list[Variable]] = defaultdict(list)
    for variable in variables:
        if variable.code is not None:
            boxes[variable.field.name].append(variable)
    names = {variable.field.name for variable in variables}
    labels = {name: plain_text(own[0].field.label, names) for name, own in boxes.items()}
    known = {variable.name for variable in variables}
    titles = dict.fromkeys(title for header in headers for title in header if title not in known)
    further: dict[str, list[Variable]] = defaultdict(list)
    for name, code, title in (*_named_boxes(titles, variables, boxes), *_labelled_boxes(titles, variables, labels)):
        box = undeclared_box(boxes[name][0].field, code, title)
        if box.name not in known:
            known.add(box.name)
            further[name].append(box)
    extended = []
    for variable in variables:
        name = variable.field.name
        if variable.code is not None and variable is boxes[name][0]:
            extended.append(Variable(name, variable.field, labels[name], role=COMBINED))
        extended.append(variable)
        if variable.code is not None and variable is boxes[name][-1]:
            extended += further[name]
    return extended


def undeclared_box(field: Field, code: str, title: str = "") -> Variable:
    return Variable(checkbox_column(field.name, code), field, title, code=code)


def notice_undeclared_boxes(exported: Iterable[Variable], project: Project, landing: Landing) -> None:
    missing_codes = dict(project.missing_codes)
    boxes = {each.name: each for each in exported if each.code is not None and each.code not in missing_codes}
    undeclared: dict[str, list[str]] = defaultdict(list)
    for box in boxes.values():
        if box.code not in dict(box.field.choices):
            undeclared[box.code or ""].append(box.name)
    for code, names in undeclared.items():
        message = (
            f"No choice has this code, so a tick in {', '.join(names)} is taken for a missing-data code, which is an "
            "answer. List the project's codes under missing_codes in study.yml, or pass its current dictionary."
        )
        landing.notice("missing_code_not_declared", code, message)


def _named_boxes(
    titles: Iterable[str], variables: list[Variable], boxes: dict[str, list[Variable]]
) -> Iterator[tuple[str, str, str]]:
    """The field, code and label title of each."""
    plain = {name for variable in variables for name in (plain_name(variable.name), *former_box_names(variable))}
    collapsed = {collapsed_name(variable.name) for variable in variables}
    for title in titles:
        name = plain_name(title)
        if name in plain:
            continue
        owners = [name[: found.start()] for found in re.finditer(r"(?=___.)", name) if name[: found.start()] in boxes]
        stem, _, ending = name.rpartition("_")
        if owners:
            yield owners[-1], re.sub(r"^_(?=\d)", "-", name[len(owners[-1]) + 3 :]).upper(), ""
        elif stem in boxes and ending in USUAL_CODES and name not in collapsed:
            yield stem, ending.upper(), ""


def _labelled_boxes(
    titles: Iterable[str], variables: list[Variable], labels: dict[str, str]
) -> Iterator[tuple[str, str, str]]:
    found = [parts for title in titles if "(choice=" in title and (parts := BOX_TITLE.fullmatch(title))]
    names = {variable.field.name for variable in variables}
    known = {header_key(title) for each in variables for title in (each.title, each.other_title)} if found else set()
    for parts in found:
        if header_key(title := plain_text(parts[0], names)) in known:
            continue
        option, label = parts[2].strip("'"), plain_text(parts[1], names)
        coded = CODE_AFTER_LABEL.fullmatch(option)
        code = coded[1] if coded else collapsed_name(option).upper()
        yield from ((name, code, title) for name, own in labels.items() if own == label and code)
