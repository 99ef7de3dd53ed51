"""Telling that R wrote a file, and so spelled a blank NA. Where NA is also a code, stg_redcap__na_codes decides."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from studymart.logic import tags
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing, ModelReader
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import NA, ROWS_TO_SAMPLE, RecordsFile, Rewritten, Rows
from studymart.sources.redcap.variables import Variable


def read_r_blanks(files: list[RecordsFile], project: Project, landing: Landing, read_model: ModelReader) -> None:
    """A code ticks a box, and tells a file from a copy, so the model is built before the rows land."""
    is_missing_code = any(NA in code for code in project.missing_codes)
    for file in files:
        declared = {at for at, each in file.variables.items() if _declares_na(each, is_missing_code=is_missing_code)}
        if _blank_what_r_wrote(file, declared, landing) and declared:
            _land_doubts(file, declared, landing)
    if not any(file.doubtful_na_places for file in files):
        return
    answers = read_model("stg_redcap__na_codes", "file_number", "row_number", "forms_with_code", "is_doubtful")
    forms_with_code = {(file_number, row_number): forms for file_number, row_number, forms, _ in answers}
    doubtful = {file_number for file_number, _, _, is_doubtful in answers if is_doubtful}
    fields: list[str] = []
    for file in files:
        if file.number in doubtful:
            fields += [file.variables[place].field.name for place in sorted(file.doubtful_na_places)]
            _restore_codes(file, forms_with_code)
    landing.add("doubtful_na", doubtful_na_fields=fields)


def _blank_what_r_wrote(file: RecordsFile, declared: set[int], landing: Landing) -> bool:
    """write.csv quotes all text and leaves a blank as a bare NA. readr quotes nothing, and leaves no cell empty."""
    table = file.source
    if not isinstance(table, Table):
        return False
    if table.quotes_every_title and (not file.match.has_label_titles or _is_label_file_from_r(file, table, declared)):
        file.source = Rewritten(table.header, lambda: table.rows(bare_na_is_blank=True))
    elif _is_readr_output(file, declared):
        file.source = Rewritten(table.header, lambda: _without_na(table.rows()))
        landing.notice("written_by_r", file.name, "The file has no empty cell and looks written by R, so NA is blank.")
    return file.source is not table


def _without_na(rows: Rows) -> Rows:
    return ((line, ["" if cell.strip() == NA else cell for cell in cells]) for line, cells in rows)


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


def _land_doubts(file: RecordsFile, declared: set[int], landing: Landing) -> None:
    """Where NA stands in the columns that declare it, with or without quotes, and what else each row holds."""
    forms = {place: each.field.form for place, each in file.variables.items() if each.role != "record"}
    rows = []
    for (_, cells), (_, written) in zip(file.source.rows(), file.written.rows(), strict=True):
        with_na = [place for place in declared if written[place] == NA]
        file.doubtful_na_places.update(place for place in with_na if not cells[place])
        quoted = [place + 1 for place in with_na if cells[place]]
        rows.append((quoted, file.entered_forms(cells)) if with_na else None)
    if not file.doubtful_na_places:
        return
    landing.add(
        "na_files",
        file_number=file.number,
        file_name=file.name,
        n_forms=len(set(forms.values()) - {""}),
        has_statuses=file.place("status") is not None,
        has_events=file.place("event") is not None,
    )
    for place in sorted(file.doubtful_na_places):
        field = file.variables[place].field
        landing.add("na_columns", file_number=file.number, place=place + 1, field=field.name, form=field.form)
    for row_number, row in enumerate(rows, start=1):
        if row:
            landing.add(
                "na_rows", file_number=file.number, row_number=row_number, quoted_places=row[0], entered_forms=row[1]
            )


def _restore_codes(file: RecordsFile, forms_with_code: dict[tuple[int, int], list[str]]) -> None:
    blanked = file.source
    places_of = defaultdict(list)
    for place in file.doubtful_na_places:
        places_of[file.variables[place].field.form].append(place)

    def rows() -> Rows:
        both = zip(blanked.rows(), file.written.rows(), strict=True)
        for row_number, ((line, cells), (_, written)) in enumerate(both, start=1):
            for form in forms_with_code.get((file.number, row_number), ()):
                for place in places_of[form]:
                    cells[place] = written[place]
            yield line, cells

    file.source = Rewritten(blanked.header, rows)
