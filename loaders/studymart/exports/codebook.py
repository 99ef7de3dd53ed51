"""codebook.html: one page that needs no other file, and prints."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import duckdb
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from studymart.exports.codes import spelled, spss_codes, stata_codes
from studymart.exports.dictionary import TYPE_NAMES
from studymart.exports.model import REASONS_TABLE, Note, Table
from studymart.exports.names import SPSS, STATA, legal_names
from studymart.exports.profile import Profile, profile
from studymart.exports.source import Facts
from studymart.exports.staging import Stage, read_columns

CODEBOOK = "codebook.html"


class Level(NamedTuple):
    """`elsewhere` holds the value that stands for it in each program that cannot take its own code."""

    code: str | None
    label: str
    n: int
    elsewhere: dict[str, str]


class Entry(NamedTuple):
    profile: Profile
    other_names: dict[str, str]
    levels: list[Level]


def render(template: str, path: Path, **context: object) -> None:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["n"] = "{:,}".format
    path.write_text(environment.get_template(template).render(context), encoding="utf-8")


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
        entries.append(Entry(found, other_names, _levels(found, renamed.keys())))
    return entries


def _levels(found: Profile, programs: Collection[str]) -> list[Level]:
    if not found.level_counts:
        return []
    levels = found.variable.levels
    stored = {"SPSS": [spelled(code) for code in spss_codes(levels)], "Stata": list(map(str, stata_codes(levels)))}
    has_codes = any(code != label for code, label in levels)
    # Levels without codes of their own have the same numbers in both programs.
    codes = [code for code, _ in levels] if has_codes else stored["Stata"] if programs else None
    return [
        Level(
            codes[place] if codes else None,
            level.label,
            found.level_counts[place],
            {name: stored[name][place] for name in programs if codes and stored[name][place] != codes[place]},
        )
        for place, level in enumerate(levels)
    ]
