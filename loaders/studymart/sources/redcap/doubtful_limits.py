"""A limit such as 20.000 or 20,000 may mean twenty or twenty thousand. Only its field's values can tell."""

import re
from dataclasses import replace

from studymart.config.model import Config
from studymart.fields import Field
from studymart.sources.landing import Landing
from studymart.sources.redcap.records import RecordsFile

DECIMALS_OR_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
VALUE = re.compile(r"[-+]?[0-9]+([.,][0-9]+)?")
SIDES = {"minimum": "min", "maximum": "max"}


def doubtful_sides(field: Field) -> list[str]:
    if not field.validation.lower().startswith(("integer", "number")) or re.search("[34]dp", field.validation):
        return []
    return [side for side in SIDES if DECIMALS_OR_THOUSANDS.fullmatch(getattr(field, side).strip())]


def settle_limits(files: list[RecordsFile], config: Config, landing: Landing) -> None:
    """Give each such limit one meaning: the one that allows more, unless the values rule it out."""
    fields = {each.name: each.field for file in files for each in file.variables.values() if doubtful_sides(each.field)}
    for name, values in _values(files, fields).items():
        for side in doubtful_sides(fields[name]):
            if getattr(config.limits.get(name), SIDES[side], None) is None:
                field, meant = fields[name], _meaning(fields[name], side, values, landing)
                fields[name] = replace(field, minimum=meant) if side == "minimum" else replace(field, maximum=meant)
    for file in files:
        for place, variable in file.variables.items():
            if variable.name in fields:
                file.variables[place] = replace(variable, field=fields[variable.name])


def _values(files: list[RecordsFile], fields: dict[str, Field]) -> dict[str, list[float]]:
    """Each field's numbers, but for zeros and those with another decimal mark than its own, which tell nothing."""
    values: dict[str, list[float]] = {name: [] for name in fields}
    for file in files:
        places = {place: each.name for place, each in file.variables.items() if each.name in fields}
        for _, cells in file.source.rows() if places else ():
            for place, name in places.items():
                text, other_mark = cells[place].strip(), "." if "comma" in fields[name].validation else ","
                if VALUE.fullmatch(text) and other_mark not in text and (value := float(text.replace(",", "."))):
                    values[name].append(value)
    return values


def _meaning(field: Field, side: str, values: list[float], landing: Landing) -> str:
    written: str = getattr(field, side).strip()
    decimal, thousands = float(written.replace(",", ".")), float(re.sub("[.,]", "", written))
    wide, narrow = sorted((decimal, thousands), reverse=side == "maximum")
    fitting = [value for value in values if (value <= narrow if side == "maximum" else value >= narrow)]
    if narrow == decimal:
        # Nobody gives three decimals to the limit of whole numbers.
        fitting = [value for value in fitting if not value.is_integer() and field.validation.lower() != "integer"]
    meant = narrow if fitting and 2 * len(fitting) >= len(values) else wide
    if meant == thousands or "," in written:
        message = (
            f"Its {side} '{written}' may have decimals or thousands, and is read as {meant:g}. "
            "If that is wrong, give it under limits in study.yml."
        )
        landing.notice("limit_assumed", field.name, message)
    return f"{meant:g}"
