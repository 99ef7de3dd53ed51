"""The keys of study.yml."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, create_model, model_validator

from studymart.config.window import Window
from studymart.errors import did_you_mean
from studymart.shared.checks import built_in_checks

Domain = Literal["identifier", "demographic", "cognitive", "medical", "physical", "adherence", "adverse_events"]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _as_codes(value: Any) -> Any:
    value = _as_list(value)
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        return value
    pairs = [piece.partition(",") for item in value for piece in item.split("|")]
    return {code.strip(): label.strip() or code.strip() for code, _, label in pairs}


Names = Annotated[list[str], BeforeValidator(_as_list)]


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


class Keys(Section):
    """Titles of a study table's key columns."""

    patient: str | list[str] | None = None
    visit: str | None = None
    visit_date: str | None = None
    site: str | None = None
    row: Names = []


class Event(Section):
    name: str
    label: str | None = None
    arm: int | None = None
    forms: Names | None = None
    day: int | None = Field(None, ge=-36_500, le=36_500)
    window: Window | None = None
    expected: bool = False
    visit: bool | None = None


class Schedule(Section):
    start: str | None = None
    visit_date: Names = []
    exit: Names = []


class Required(Section):
    fields: Names = []
    forms: Names = []
    all: bool = False

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, given: Any) -> Any:
        if isinstance(given, list):
            return {"fields": given}
        return {"all": True} if given == "all" else given


class Limit(Section):
    min: str | None = None
    max: str | None = None


class Check(Section):
    enabled: bool = True
    forms: Names | None = None
    fields: Names | None = None
    message: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _switch(cls, given: Any) -> Any:
        return {"enabled": given} if isinstance(given, str | bool) else given


class MissingValueCheck(Check):
    include_absent_forms: bool = False


if TYPE_CHECKING:
    CheckId = str
    EveryCheck = Section
else:
    # Each model in models/checks gives a key.
    CheckId = Literal[*built_in_checks()]
    EveryCheck = create_model("EveryCheck", __base__=Section, **dict.fromkeys(built_in_checks(), (Check, Check())))


class Checks(EveryCheck):
    """Only the checks that have settings of their own are named here."""

    only: Annotated[list[CheckId], BeforeValidator(_as_list)] | None = None
    missing_value: MissingValueCheck = MissingValueCheck()

    def each(self) -> dict[str, Check]:
        return {check_id: check for check_id, check in self if isinstance(check, Check)}

    def is_on(self, check_id: str) -> bool:
        if self.only is None:
            asked_for = built_in_checks()[check_id] or check_id in self.model_fields_set
        else:
            asked_for = check_id in self.only
        return asked_for and self.each()[check_id].enabled


class Rule(Section):
    id: str
    form: str | None = None
    field: str | None = None
    when: str
    message: str
    was: Names = []


class Server(Section):
    url: str | None = Field(None, pattern=r"^https?://\S+$")
    project_id: int | None = None
    version: str | None = Field(None, pattern=r"^\d+(\.\d+)*$")


class Config(Section):
    name: str | None = None
    keys: Keys = Keys()
    domains: dict[Domain, Names] = {}
    date_order: Literal["dmy", "mdy"] | None = None
    visit_numbers: Names | None = None
    time_invariant: Names = []
    adverse_events: Names = []
    identifiers: Names = []
    missing_codes: Annotated[dict[str, str], BeforeValidator(_as_codes)] = {}
    repeat_mode: Literal["count", "auto", "prompt"] = "count"
    events: list[Event] = []
    schedule: Schedule = Schedule()
    required: Required = Required()
    limits: dict[str, Limit] = {}
    checks: Checks = Checks()
    rules: list[Rule] = []
    redcap: Server = Server()
    backup: str | None = None

    @model_validator(mode="after")
    def _days_have_a_start(self) -> Self:
        if self.schedule.start is None and any(event.day is not None for event in self.events):
            raise ValueError("events have a 'day', so name the date that days count from under 'schedule: start'.")
        return self
