"""codebook.html: one page that needs no other file, and prints."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import duckdb

from studymart.publish.dataset.model import REASONS_TABLE, Note, Table, Variable
from studymart.publish.dataset.staging import Stage, read_columns
from studymart.publish.deidentify.words import is_common
from studymart.publish.export.dictionary import TYPE_NAMES
from studymart.publish.export.profile import Profile, profile
from studymart.publish.formats.html import html_templates, write_html
from studymart.publish.formats.statistical_codes import spelled, spss_codes, stata_codes
from studymart.publish.formats.statistical_names import SPSS, STATA, legal_names
from studymart.publish.output.source import Facts

CODEBOOK = "codebook.html"
STRAY_ANSWER, WITHHELD = "(an unlisted answer, not shown)", "(not shown)"
# What a formula compares something with: quoted text, or a number.
COMPARED_VALUE = re.compile(r"""([=<>]\s*)('[^']+'|"[^"]+"|[0-9][0-9.]*)""")


class Level(NamedTuple):
    """`elsewhere` gives each value that stands for it in place of its own code, with the programs that use it."""

    code: str | None
    label: str
    n: int
    elsewhere: dict[str, list[str]]


class Entry(NamedTuple):
    profile: Profile
    other_names: dict[str, str]
    levels: list[Level]
    definition: str | None


def render(template: str, path: Path, **context: object) -> None:
    environment = html_templates(Path(__file__).with_name("templates"))
    environment.filters["n"] = "{:,}".format
    write_html(path, environment, template, context)


def write_codebook(stage: Stage, facts: Facts, formats: Collection[str], notes: Sequence[Note], folder: Path) -> None:
    with stage.connect() as db:
        described = [table for table in stage.tables if table.file_name != REASONS_TABLE]
        sections = [(table, _entries(db, stage, table, formats)) for table in described]
    used = {reason for _, entries in sections for entry in entries for reason, _ in entry.profile.blanks}
    render(
        "codebook.html",
        folder / CODEBOOK,
        facts=facts,
        tables=stage.tables,
        sections=sections,
        reasons=[reason for reason in stage.reasons if reason in used],
        formats=formats,
        notes=notes,
        type_names=TYPE_NAMES,
    )


def _entries(db: duckdb.DuckDBPyConnection, stage: Stage, table: Table, formats: Collection[str]) -> list[Entry]:
    names = [variable.name for variable in table.variables]
    programs = {"SPSS": ("sav", SPSS), "Stata": ("dta", STATA)}
    renamed = {program: legal_names(names, rules) for program, (name, rules) in programs.items() if name in formats}
    entries = []
    for column in read_columns(db, table):
        found, name = profile(table, column, stage.reasons), column.variable.name
        other_names = {program: new[name] for program, new in renamed.items() if new[name] != name}
        entries.append(Entry(found, other_names, _levels(found, renamed.keys()), _definition(table, column.variable)))
    return entries


def _levels(found: Profile, programs: Collection[str]) -> list[Level]:
    if not found.level_counts:
        return []
    levels = found.variable.levels
    stored = {"SPSS": [spelled(code) for code in spss_codes(levels)], "Stata": list(map(str, stata_codes(levels)))}
    has_codes = any(code != label for code, label in levels)
    # Levels without codes of their own have the same numbers in both programs.
    codes = [code for code, _ in levels] if has_codes else stored["Stata"] if programs else None
    rows, listed = [], found.variable.listed_labels
    for place, (_, label) in enumerate(levels):
        elsewhere: dict[str, list[str]] = {}
        for program in (program for program in programs if codes and stored[program][place] != codes[place]):
            elsewhere.setdefault(stored[program][place], []).append(program)
        row = Level(codes[place] if codes else None, label, found.level_counts[place], elsewhere)
        # What was typed in place of a listed choice is free text.
        is_stray = listed and label not in listed and not is_common(label)
        rows.append(row._replace(code=None, label=STRAY_ANSWER, elsewhere={}) if is_stray else row)
    return rows


def _definition(table: Table, variable: Variable) -> str | None:
    """A formula that reads an identifier or the patient's id may quote one."""
    record = table.with_role("record")
    spellings = ("[record-name]", f"[{record.field if record else 'record_id'}]")
    if variable.definition and (variable.is_identifier or any(each in variable.definition for each in spellings)):
        return COMPARED_VALUE.sub(rf"\1{WITHHELD}", variable.definition)
    return variable.definition
