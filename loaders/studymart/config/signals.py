"""`signals:` in study.yml, and the largest changes that the check `implausible_change` takes."""

# ruff: noqa: RUF012 (pydantic copies a default for each instance)

import re
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, FiniteFloat, PlainValidator, model_validator

from studymart.config.section import Names, Section

Threshold = Annotated[FiniteFloat, Field(gt=0)]


class Thresholds(Section):
    enabled: bool = True
    amber: Threshold | None = None
    red: Threshold | None = None

    @model_validator(mode="before")
    @classmethod
    def _switch(cls, given: Any) -> Any:
        return {"enabled": given} if isinstance(given, str | bool) else given

    @model_validator(mode="after")
    def _amber_comes_first(self) -> Self:
        if self.amber and self.red and self.amber > self.red:
            raise ValueError("'amber' is above 'red'. Give amber the lower score.")
        return self


class Signal(Thresholds):
    min_data: int | None = Field(None, ge=1, le=10**9)


class Signals(Thresholds):
    ignore: Names = []
    missing_values: Signal = Signal()
    queries: Signal = Signal()
    adverse_events: Signal = Signal()
    dropout: Signal = Signal()
    late_visits: Signal = Signal()
    missed_visits: Signal = Signal()
    last_digits: Signal = Signal()
    low_variation: Signal = Signal()
    other_unit: Signal = Signal()
    copied_forms: Signal = Signal()

    def each(self) -> dict[str, Signal]:
        """A signal with no threshold of its own takes those that are given for all."""
        shared = {"amber": self.amber, "red": self.red}
        return {
            name: signal.model_copy(
                update={"enabled": self.enabled and signal.enabled} | ({} if signal.amber or signal.red else shared)
            )
            for name, signal in self
            if isinstance(signal, Signal)
        }


class Change(NamedTuple):
    amount: float
    is_share: bool


def _read_change(given: Any) -> Change:
    found = re.fullmatch(r"(\d{1,15}(?:\.\d+)?|\.\d+) ?(%?)", str(given).strip())
    if not found:
        raise ValueError("write a largest change as 10, in the field's own unit, or as 25%.")
    return Change(float(found[1]) / (100 if found[2] else 1), bool(found[2]))


LargestChange = Annotated[Change, PlainValidator(_read_change)]
