"""`deidentify:` in study.yml: the study's own word on what `export --deidentify` keeps."""

# ruff: noqa: RUF012 (pydantic copies a default for each instance)

from typing import Self

from pydantic import model_validator

from studymart.config.section import Names, Section


class Deidentify(Section):
    keep: Names = []
    drop: Names = []
    birth_date: str | None = None

    @model_validator(mode="after")
    def _is_kept_or_dropped(self) -> Self:
        if both := sorted(set(self.keep) & set(self.drop)):
            raise ValueError(f"'{both[0]}' is under both 'keep' and 'drop'. Remove one.")
        return self
