"""A limit such as 20.000 may mean twenty or twenty thousand. The model stg_redcap__doubtful_limits tells which."""

import re
from collections.abc import Iterable

from studymart.config.model import Config
from studymart.fields import Field
from studymart.sources.landing import Landing

DECIMALS_OR_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
SIDES = {"minimum": "min", "maximum": "max"}


def doubtful_sides(field: Field) -> list[str]:
    if not field.validation.lower().startswith(("integer", "number")) or re.search("[34]dp", field.validation):
        return []
    return [side for side in SIDES if DECIMALS_OR_THOUSANDS.fullmatch(getattr(field, side).strip())]


def land_doubtful_limits(fields: Iterable[Field], config: Config, landing: Landing) -> None:
    for field in fields:
        for side in doubtful_sides(field):
            if getattr(config.limits.get(field.name), SIDES[side], None) is None:
                landing.add("doubtful_limits", field=field.name, side=side, written=getattr(field, side).strip())
