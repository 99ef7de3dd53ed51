"""NA in a file that R wrote: a blank, unless the study has declared it a code."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import islice

from studymart.logic import tags
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import ROWS_TO_SAMPLE, RecordsFile, Rewritten, Rows
from studymart.sources.redcap.variables import Variable

NA = "NA"


def read_r_blanks(file: RecordsFile, project: Project, landing: Landing) -> None:
    """write.csv quotes all text and leaves a blank as a bare NA. readr quotes nothing, and leaves no cell empty."""
    table = file.source
    if not isinstance(table, Table):
        return
    is_missing_code = any(NA in code for code in project.missing_codes)
    declared = {place for place, each in file.variables.items() if _declares_na(each, is_missing_code=is_missing_code)}
    read: Callable[[], Rows]
    if table.quotes_every_title and (not file.match.has_label_titles or _is_label_file_from_r(file, table, declared)):

        def read() -> Rows:
            return table.rows(bare_na_is_blank=True)

        # A file that has the code in quotes has told it from a blank.
        if declared and any(cells[place] == NA for _, cells in read() for place in declared):
            declared = set()
    elif _is_readr_output(file, declared):

        def read() -> Rows:
            return ((line, ["" if cell.strip() == NA else cell for cell in cells]) for line, cells in table.rows())

        file.na_is_blank = True
        message = "The file has no empty cell and looks written by R, so NA is blank."
        landing.notice("written_by_r", file.name, message)
    else:
        return
    declared = {place for _, cells in table.rows() for place in declared if cells[place] == NA} if declared else set()
    file.source = Rewritten(table.header, _with_codes(file, table, read, declared) if declared else read)
    if declared:
        _land_doubt(file, declared, landing)


def _declares_na(variable: Variable, *, is_missing_code: bool) -> bool:
    field = variable.field
    if variable.code is not None or variable.role in ("record", "status", "timestamp") or not field.form:
        return False
    takes_codes = tags.takes_missing_codes(field) and not tags.calculation(field)
    return (is_missing_code and takes_codes) or any(NA in choice for choice in field.choices)


def _is_label_file_from_r(file: RecordsFile, table: Table, declared: set[int]) -> bool:
    """REDCap quotes its labels too, so it takes R's spelling of the titles, or a telling NA without quotes."""
    if any("." in table.header[place] for place in file.match.respelled) and not any(" " in t for t in table.header):
        return True
    both = zip(table.rows(), table.rows(bare_na_is_blank=True), strict=True)
    bare = (
        [NA if cell == NA and not read else "" for cell, read in zip(cells, blanked, strict=True)]
        for (_, cells), (_, blanked) in islice(both, ROWS_TO_SAMPLE)
    )
    return _has_telling_na(file, bare, declared)


def _is_readr_output(file: RecordsFile, declared: set[int]) -> bool:
    def sample() -> Iterable[list[str]]:
        return (cells for _, cells in islice(file.source.rows(), ROWS_TO_SAMPLE))

    return not any("" in cells for cells in sample()) and _has_telling_na(file, sample(), declared)


def _has_telling_na(file: RecordsFile, rows: Iterable[list[str]], declared: set[int]) -> bool:
    """Whether there is an NA where REDCap would never write one."""
    variables = {place: each for place, each in file.variables.items() if each.role != "record"}
    # A box may hold its own label.
    boxes = {place for place, each in variables.items() if each.code is not None}
    boxes -= {place for place in boxes if (variables[place].code, NA) in variables[place].field.choices}
    never_na = (boxes | {place for place, each in variables.items() if each.role}) - declared
    typed = {place for place, each in variables.items() if each.field.validation or each.field.choices}
    with_na: set[int] = set()
    for cells in rows:
        if NA in cells:
            with_na.update(place for place in never_na | typed if cells[place] == NA)
    return bool(with_na & never_na) or (len(with_na) > 1 and bool(with_na - declared))


def _with_codes(file: RecordsFile, table: Table, read: Callable[[], Rows], declared: set[int]) -> Callable[[], Rows]:
    """NA is the code on a form that holds something else. Elsewhere it would start a form that nobody has opened."""
    places_of: dict[str, list[int]] = defaultdict(list)
    for place, variable in file.variables.items():
        if variable.field.form and variable.role != "record":
            places_of[variable.field.form].append(place)
    # With one form and no status, nothing can show that a row is not that form's.
    is_lone_form = len(places_of) == 1 and all(file.place(role) is None for role in ("status", "event"))
    forms = [(places, declared.intersection(places)) for places in places_of.values()]
    entries = RecordsFile(file.name, table, file.match, dict(file.variables))

    def rows() -> Rows:
        for (line, cells), (_, written) in zip(read(), table.rows(), strict=True):
            for places, coded in forms:
                if coded and (is_lone_form or any(entries.is_entry(place, cells[place]) for place in places)):
                    for place in coded:
                        cells[place] = written[place]
            yield line, cells

    return rows


def _land_doubt(file: RecordsFile, declared: set[int], landing: Landing) -> None:
    fields = list(dict.fromkeys(file.variables[place].field.name for place in sorted(declared)))
    for field in fields:
        landing.add("settings", setting="doubtful_na_field", item=field)
    message = (
        f"R writes a blank as NA, which is also a code of {', '.join(fields)}. There it is read as the code, except "
        "on a form that holds nothing else. Pass REDCap's own export to tell the two apart."
    )
    landing.notice("na_is_a_code", file.name, message)
