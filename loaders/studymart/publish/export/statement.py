"""deidentification.html: what was done to each variable, and the smallest groups that are left."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb

from studymart.publish.dataset.model import Variable
from studymart.publish.dataset.staging import Stage
from studymart.publish.deidentify import words
from studymart.publish.deidentify.dataset import Deidentified
from studymart.publish.deidentify.patients import record_of
from studymart.publish.deidentify.plan import POOLED_AGE
from studymart.publish.export.codebook import render

STATEMENT = "deidentification.html"
N_GROUPS_SHOWN, SMALL_GROUP = 10, 5
TRAITS: dict[str, Callable[[Variable], bool]] = {
    "Age": lambda variable: variable.role == "age",
    "Sex": lambda variable: bool(variable.levels) and words.is_called(variable, r"(\w+ )?(sex|gender)( at birth)?"),
    "Site": lambda variable: variable.role == "site",
}


def write_statement(stage: Stage, done: Deidentified, folder: Path) -> None:
    with stage.connect() as db:
        traits = {title: found for title, is_it in TRAITS.items() if (found := _first_values(db, stage, is_it))}
        patients = [
            record
            for (record,) in db.sql(f"select {record_of(stage.tables[0])} from {stage.tables[0].rows}").fetchall()
        ]
    exact = Counter(tuple(values.get(record) for values in traits.values()) for record in patients)
    groups: Counter[tuple[str, ...]] = Counter()
    for values, n in exact.items():
        groups[tuple(_shown(title, value) for title, value in zip(traits, values, strict=True))] += n
    render(
        STATEMENT,
        folder / STATEMENT,
        facts=done.facts,
        done=done,
        traits=list(traits),
        smallest=sorted(groups.items(), key=lambda group: (group[1], group[0]))[:N_GROUPS_SHOWN],
        n_patients=len(patients),
        n_alone=sum(n == 1 for n in exact.values()),
        small_group=SMALL_GROUP,
        n_in_small_groups=sum(n for n in groups.values() if n < SMALL_GROUP),
    )


def _first_values(db: duckdb.DuckDBPyConnection, stage: Stage, is_it: Callable[[Variable], bool]) -> dict[str, Any]:
    """By patient, from the first such variable that has any value."""
    for table in stage.tables:
        for variable in filter(is_it, table.variables):
            firsts = f"select {record_of(table)}, arg_min({variable.sql}, rowid) from {table.rows}"
            if found := db.sql(f"{firsts} where {variable.sql} is not null group by 1").fetchall():
                return dict(found)
    return {}


def _shown(trait: str, value: Any) -> str:
    if value is None:
        return "blank"
    if trait != "Age":
        return str(value)
    decade = int(value // 10 * 10)
    return "over 89" if value >= POOLED_AGE else f"{decade} to {decade + 9}"
