"""The keys of study.yml."""

# ruff: noqa: RUF012 (pydantic copies a default for each instance)

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, create_model, model_validator

from studymart.config.checks import built_in_checks
from studymart.config.deidentify import Deidentify
from studymart.config.derived import Derived
from studymart.config.section import Codes, Names, Section, as_list
from studymart.config.signals import LargestChange, Signals
from studymart.config.window import Window

Domain = Literal["identifier", "demographic", "cognitive", "medical", "physical", "adherence", "adverse_events"]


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


class ImplausibleChangeCheck(Check):
    max_change: dict[str, LargestChange] = {}


if TYPE_CHECKING:
    CheckId = str
    EveryCheck = Section
else:
    # Each model in models/checks gives a key.
    CheckId = Literal[*built_in_checks()]
    EveryCheck = create_model("EveryCheck", __base__=Section, **dict.fromkeys(built_in_checks(), (Check, Check())))


class Checks(EveryCheck):
    """Only the checks that have settings of their own are named here."""

    only: Annotated[list[CheckId], BeforeValidator(as_list)] | None = None
    missing_value: MissingValueCheck = MissingValueCheck()
    implausible_change: ImplausibleChangeCheck = ImplausibleChangeCheck()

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
    sheets: Annotated[list[Annotated[Names, Field(min_length=1)]], BeforeValidator(as_list)] = []
    keys: Keys = Keys()
    domains: dict[Domain, Names] = {}
    date_order: Literal["dmy", "mdy"] | None = None
    visit_numbers: Names | None = None
    time_invariant: Names = []
    adverse_events: Names = []
    identifiers: Names = []
    missing_codes: Codes = {}
    column_missing_codes: dict[str, Names] = {}
    repeat_mode: Literal["count", "auto", "prompt"] = "count"
    events: list[Event] = []
    schedule: Schedule = Schedule()
    required: Required = Required()
    limits: dict[str, Limit] = {}
    checks: Checks = Checks()
    rules: list[Rule] = []
    derived: list[Derived] = []
    deidentify: Deidentify = Deidentify()
    signals: Signals = Signals()
    redcap: Server = Server()
    backup: str | None = None

    @model_validator(mode="after")
    def _days_have_a_start(self) -> Self:
        if self.schedule.start is None and any(event.day is not None for event in self.events):
            raise ValueError("events have a 'day', so name the date that days count from under 'schedule: start'.")
        return self
