"""Finding the key columns of an audit export."""

import re

from studymart.config.file import ConfigFile
from studymart.errors import InputError, did_you_mean
from studymart.inputs.table import Table, header_key

PERSON = "(client|patient|participant|subject|record)"
# For each key of study.yml: its role in the warehouse, and its usual titles, the likeliest first.
USUAL_TITLES = {
    "patient": (
        "record",
        [f"{PERSON}id", f"{PERSON}(no|nr|number|code)", "studyid|usubjid|subjid|pid", f"{PERSON}|id"],
    ),
    "visit": ("event", ["visit(no|nr|num)", "visitnumber", "visit|visitid|timepoint|wave"]),
    "visit_date": ("visit_date", ["visitdate|dateofvisit", "assessmentdate|dateofassessment"]),
    "site": ("site", ["site(id|name|code)?|cent(re|er)(id|name|code)?", "orgid|organi[sz]ation(id)?"]),
}
NEEDED = {"patient": "Client ID", "visit": "Visit No"}
QUESTION_NUMBERING = re.compile(r"^\d+\.\s+| - \d+$|^id_")


class MissingKeyError(InputError):
    """The file lacks a key column, so it is no audit export, or one that needs `keys`."""


def find_keys(table: Table, settings: ConfigFile, dictionary_names: dict[int, str]) -> dict[int, str]:
    """The role of each key column, by its place in the header. Names from the study's dictionary count as titles."""
    spellings = [*dictionary_names.items(), *enumerate(table.header)]
    bare = [(place, _bare(text)) for place, text in spellings]
    roles: dict[int, str] = {}
    for key, (role, patterns) in USUAL_TITLES.items():
        stated = getattr(settings.config.keys, key)
        if isinstance(stated, list):
            raise settings.error(("keys", key), "expected one title here.")
        if stated:
            found = [place for place, text in spellings if text == stated]
            found += [place for place, text in bare if text == _bare(stated)]
        else:
            found = [place for pattern in map(re.compile, patterns) for place, text in bare if pattern.fullmatch(text)]
        free = [place for place in found if place not in roles]
        if free:
            roles[free[0]] = role
        elif stated:
            offer = did_you_mean(stated, table.header) or " Give the column's title as the export spells it."
            raise MissingKeyError(
                f"{settings.where(('keys', key))}: {table.path.name} has no column '{stated}'.{offer}"
            )
        elif key in NEEDED:
            raise MissingKeyError(
                f"{table.path.name}, line {table.header_line}: the header has no {key} column, "
                f"such as '{NEEDED[key]}'. Export it too, or give its title in study.yml as 'keys: {{{key}: TITLE}}'."
            )
    return roles


def _bare(title: str) -> str:
    return header_key(QUESTION_NUMBERING.sub("", title))
