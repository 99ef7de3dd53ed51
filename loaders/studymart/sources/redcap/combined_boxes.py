"""A report or an EAV export gives a checkbox as one cell of codes or labels. Here it gets its boxes back."""

import re
from typing import NamedTuple

from studymart.fields import Field, checkbox_column
from studymart.sources.redcap.boxes import undeclared_box
from studymart.sources.redcap.labels import plain_text
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import RecordsFile, Rewritten, Rows
from studymart.sources.redcap.variables import COMBINED, Variable

# Any other unknown code is more likely a slip than an undeclared reason for a blank.
LIKE_A_MISSING_CODE = re.compile(r"[A-Z]{2,4}|-\d{1,4}|99\d{0,2}")
# What would be read as a tick or as none, were it left in a box as it is.
BOX_WORDS = ("0", "1", "0.0", "1.0", "true", "false", "checked", "unchecked")


class Ticks(NamedTuple):
    codes: list[str]
    unread: list[str]


def split_combined_boxes(file: RecordsFile, variables: list[Variable], project: Project) -> None:
    """The first box takes the column's place, and the others follow the last column."""
    combined = {place: variable.field for place, variable in file.variables.items() if variable.role == COMBINED}
    if not combined:
        return
    source, header = file.source, list(file.source.header)
    texts: dict[int, set[str]] = {place: {""} for place in combined}
    for _, cells in source.rows():
        for place in combined:
            texts[place].add(cells[place])
    orders = {variable.name: order for order, variable in enumerate(variables)}
    boxes_of: dict[int, dict[str, list[str]]] = {}
    for place, field in combined.items():
        ticks = _read_column(texts[place], field, project, prefers_labels=file.match.has_label_titles)
        used = sorted({code for each in ticks.values() for code in each.codes})
        codes = {checkbox_column(field.name, code): code for code in [*used, *dict(field.choices)]}
        for name in sorted(codes.keys() - orders.keys()):
            orders[name] = len(variables)
            variables.append(undeclared_box(field, codes[name]))
        names = sorted(codes, key=orders.__getitem__)
        for box_place, name in zip([place, *range(len(header), len(header) + len(names) - 1)], names, strict=True):
            file.set_column(box_place, variables, orders[name])
        header += [header[place]] * (len(names) - 1)
        boxes_of[place] = {text: _boxes(text, each, [codes[name] for name in names]) for text, each in ticks.items()}

    def rows() -> Rows:
        for line, cells in source.rows():
            row = list(cells)
            for place, boxes in boxes_of.items():
                row[place], *others = boxes[cells[place]]
                row += others
            yield line, row

    file.source = Rewritten(header, rows)


def read_ticks(text: str, codes: dict[str, str]) -> Ticks:
    """`codes` has the code of each `_key`. A label may hold commas, so the reading that leaves least unread wins."""
    pieces = [piece for piece in text.split(",") if piece.strip()]
    longest = max((key.count(",") + 1 for key in codes), default=1)
    best = [Ticks([], [])]
    for end, piece in enumerate(pieces, start=1):
        runs = ((start, _key(",".join(pieces[start:end]))) for start in range(max(0, end - longest), end))
        ways = [Ticks([*best[start].codes, codes[key]], best[start].unread) for start, key in runs if key in codes]
        if LIKE_A_MISSING_CODE.fullmatch(piece.strip()) and not ways:
            ways.append(Ticks([*best[-1].codes, piece.strip()], best[-1].unread))
        ways.append(Ticks(best[-1].codes, [*best[-1].unread, piece.strip()]))
        best.append(min(ways, key=lambda way: (len(way.unread), len(way.codes))))
    return best[-1]


def _read_column(texts: set[str], field: Field, project: Project, *, prefers_labels: bool) -> dict[str, Ticks]:
    """One choice's label can be another's code, so the column is judged as a whole."""
    names = {each.name for each in project.fields}
    missing = {_key(text): code for code, label in project.missing_codes for text in (label, f"{label} ({code})", code)}
    labels = [*field.whole_labels.items(), *field.choices]
    as_codes = {_key(code): code for code, _ in field.choices}
    as_labels = {_key(text): code for code, label in labels for text in (label, plain_text(label, names))}

    def n_unread(codes: dict[str, str]) -> int:
        return sum(len(read_ticks(text, missing | codes).unread) for text in texts)

    has_labels = (n_unread(as_labels), not prefers_labels) < (n_unread(as_codes), prefers_labels)
    codes = missing | (as_codes | as_labels if has_labels else as_labels | as_codes)
    return {text: read_ticks(text, codes) for text in texts}


def _boxes(text: str, ticks: Ticks, codes: list[str]) -> list[str]:
    """What is no choice stays in a box without a tick, where it is queried."""
    boxes = ["1" if code in ticks.codes else "0" if text.strip() else "" for code in codes]
    if ticks.unread:
        kept = text.strip()
        boxes[boxes.index("0") if "0" in boxes else 0] = f"({kept})" if kept.lower() in BOX_WORDS else kept
    return boxes


def _key(text: str) -> str:
    return re.sub(r"\s+|(?<=\d)\.0$", "", text)
