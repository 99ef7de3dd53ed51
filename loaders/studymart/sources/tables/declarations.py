"""Landing what SPSS, Stata and SAS files declare about their columns."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from studymart.config.file import ConfigFile
from studymart.errors import InputError, did_you_mean
from studymart.fields import parse_choices
from studymart.sources.files.statistical import Declaration, StatisticalFile
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing
from studymart.sources.tables.dictionary import Entry
from studymart.sources.tables.titles import Titles


def land_declarations(
    exports: Sequence[Table],
    matches: Mapping[int, Entry],
    roles: Mapping[int, str],
    listed_events: Collection[str],
    landing: Landing,
    own_codes: Mapping[int, list[str]] | None = None,
) -> list[Table]:
    """Returns the exports, whose key columns now read as the files declare. Places are those of the first.

    `own_codes` are the missing-data codes that study.yml gives single columns. They count as declared.
    """
    titles = [title.casefold() for title in exports[0].header]
    role_of = {titles[place]: role for place, role in roles.items()}
    exports = [_with_declared_keys(table, role_of) for table in exports]
    by_title = [
        (table.path.name, dict(zip(map(str.casefold, table.header), table.declarations, strict=True)))
        for table in exports
        if table.declarations
    ]
    for place, title in enumerate(titles):
        codes = (own_codes or {}).get(place, [])
        if found := [(name, declared[title]) for name, declared in by_title if title in declared]:
            declaration = _merged(exports[0].header[place], found)
            if place in matches:
                declaration = _relabelled(declaration, matches[place].choices or "")
            declaration = replace(declaration, missing_values=[*declaration.missing_values, *codes])
            _land_column(place + 1, declaration, landing)
            _land_key_labels(roles.get(place), declaration, listed_events, landing)
        else:
            _land_values(place + 1, {}, codes, landing)
    return exports


def stated_missing_codes(titles: Titles, roles: Mapping[int, str], settings: ConfigFile) -> dict[int, list[str]]:
    """What `column_missing_codes` says, by each column's place."""
    found: dict[int, list[str]] = {}
    for title, codes in settings.config.column_missing_codes.items():
        places = [place for place, each in enumerate(titles.header) if each == title] or titles.stated(title)
        if not places:
            offer = did_you_mean(title, titles.header) or " Give the column's title as the table spells it."
            raise settings.error(("column_missing_codes", title), f"the table has no column '{title}'.{offer}")
        for place in places:
            if roles.get(place) in ("record", "event", "site"):
                raise settings.error(
                    ("column_missing_codes", title), f"'{title}' is a key column. Leave a key that is not known blank."
                )
            found.setdefault(place, []).extend(codes)
    return found


def _with_declared_keys(table: Table, role_of: dict[str, str]) -> Table:
    """A key that is declared missing is blank. An id that Stata has encoded is its label, which the site knows."""
    if not isinstance(table.source, StatisticalFile):
        return table
    declarations, respellings = list(table.declarations), {}
    for place, (title, declared) in enumerate(zip(table.header, table.declarations, strict=True)):
        role = role_of.get(title.casefold())
        if role not in ("record", "event", "site"):
            continue
        respellings[place] = dict.fromkeys(declared.missing_values, "")
        labels = _answers(declared)
        if role == "record":
            if declared.labels_every_value and len(set(labels.values())) == len(labels):
                respellings[place] |= labels
            labels = {}
        declarations[place] = replace(declared, value_labels=labels, missing_values=[])
    respellings = {place: spellings for place, spellings in respellings.items() if spellings}
    return replace(table, source=replace(table.source, declarations=declarations, respellings=respellings))


def _merged(title: str, found: list[tuple[str, Declaration]]) -> Declaration:
    first_name, merged = found[0]
    for name, other in found[1:]:
        shared = merged.value_labels.keys() & other.value_labels.keys()
        if any(merged.value_labels[code].casefold() != other.value_labels[code].casefold() for code in shared):
            raise InputError(
                f"{name}: a code of '{title}' has another label here than in {first_name}, so the two cannot be "
                "stacked. Code both alike, or clean each into its own --out."
            )
        merged = replace(
            merged,
            label=merged.label or other.label,
            stored_as=merged.stored_as if merged.stored_as == other.stored_as else "",
            value_labels=merged.value_labels | other.value_labels,
            missing_values=sorted({*merged.missing_values, *other.missing_values}),
            unused_codes=sorted(set(merged.unused_codes) & set(other.unused_codes)),
        )
    return merged


def _relabelled(declared: Declaration, options: str) -> Declaration:
    """Response options of the form `1, Yes | 2, No` in the study's dictionary beat the file's labels."""
    own = dict(parse_choices(options)) if "," in options and options != _options(declared) else {}
    is_coded = own.keys() & declared.value_labels.keys() or all(code.lstrip("-").isdecimal() for code in own)
    return replace(declared, value_labels=declared.value_labels | own) if is_coded else declared


def _land_column(column_id: int, declared: Declaration, landing: Landing) -> None:
    landing.add(
        "declared_columns",
        column_id=column_id,
        label=declared.label or None,
        stored_as=declared.stored_as or None,
        choices=_options(declared) or None,
    )
    _land_values(column_id, declared.value_labels, declared.missing_values, landing)


def _land_values(column_id: int, labels: Mapping[str, str], missing_values: Sequence[str], landing: Landing) -> None:
    missing = set(missing_values)
    for position, code in enumerate(dict.fromkeys([*labels, *missing_values]), start=1):
        landing.add(
            "declared_values",
            column_id=column_id,
            position=position,
            code=code,
            label=labels.get(code),
            is_missing=code in missing,
        )


def _land_key_labels(role: str | None, declared: Declaration, listed_events: Collection[str], landing: Landing) -> None:
    for code, label in declared.value_labels.items():
        if role == "site":
            landing.add("sites", site=code, label=label)
        elif role == "event" and code not in declared.unused_codes and code not in listed_events:
            landing.add("events", event=code, label=label)


def _answers(declared: Declaration) -> dict[str, str]:
    return {code: label for code, label in declared.value_labels.items() if code not in declared.missing_values}


def _options(declared: Declaration) -> str:
    return " | ".join(f"{code}, {label}" for code, label in _answers(declared).items())
