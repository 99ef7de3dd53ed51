"""An entry under `derived:` in study.yml: a formula or a score."""

# ruff: noqa: RUF012 (pydantic copies a default for each instance)

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, FiniteFloat, field_validator, model_validator

from studymart.config.section import Codes, Names, Section

SCORE_KEYS = ("method", "min_items", "reverse", "points", "min", "max")
# Where `points` gives one table for all the items.
EVERY_ITEM = ""


def _by_item(points: Any) -> Any:
    is_one_table = isinstance(points, dict) and not any(isinstance(each, dict) for each in points.values())
    return {EVERY_ITEM: points} if is_one_table else points


class Derived(Section):
    name: str
    label: str | None = None
    unit: str | None = None
    choices: Codes = {}
    recorded: str | None = None
    formula: str | None = None
    items: Names = []
    method: Literal["sum", "mean", "0-100"] = "sum"
    min_items: int | None = None
    reverse: Names = []
    points: Annotated[dict[str, dict[str, FiniteFloat]], BeforeValidator(_by_item)] = {}
    min: FiniteFloat | None = None
    max: FiniteFloat | None = None

    @field_validator("name")
    @classmethod
    def _is_plain(cls, name: str) -> str:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            raise ValueError(f"'{name}' cannot be a name. Start with a letter, and use letters, digits and _.")
        return name

    @model_validator(mode="after")
    def _is_formula_or_score(self) -> Self:
        if bool(self.formula) == bool(self.items):
            raise ValueError(f"'{self.name}' needs either a 'formula' or the 'items' of a score, and not both.")
        if self.formula and (key := next((key for key in SCORE_KEYS if key in self.model_fields_set), None)):
            raise ValueError(f"'{self.name}' is a formula, and '{key}' belongs to a score. Remove it.")
        return self
