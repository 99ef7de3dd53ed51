"""What every part of study.yml is read with."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

from studymart.errors import did_you_mean


def as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _as_codes(value: Any) -> Any:
    value = as_list(value)
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        return value
    pairs = [piece.partition(",") for item in value for piece in item.split("|")]
    return {code.strip(): label.strip() or code.strip() for code, _, label in pairs}


Names = Annotated[list[str], BeforeValidator(as_list)]
Codes = Annotated[dict[str, str], BeforeValidator(_as_codes)]


class UnknownKeyError(ValueError):
    def __init__(self, key: str, known: list[str]) -> None:
        super().__init__(
            f"unknown key '{key}'.{did_you_mean(key, known) or ' The keys here: ' + ', '.join(known) + '.'}"
        )
        self.key = key


class Section(BaseModel):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key in given:
            if key not in cls.model_fields:
                raise UnknownKeyError(key, list(cls.model_fields))
        return {key: value for key, value in given.items() if value is not None}
