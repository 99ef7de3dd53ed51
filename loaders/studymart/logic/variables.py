"""Checks each field and smart variable against the scope, and reads it."""

from collections.abc import Callable
from dataclasses import replace

from studymart.errors import did_you_mean
from studymart.logic.errors import MistakeError, UndecidableError
from studymart.logic.scope import FieldInfo, Reference, Scope
from studymart.logic.sides import ANY_VALUE, Purpose, Side
from studymart.logic.sql import chain
from studymart.logic.syntax import Variable
from studymart.logic.values import NUMBER_PATTERN, Type, Value, fits, text_value, truth_value

STEPS = ("previous", "next", "first", "last")
RELATIVE_EVENTS = tuple(f"{step}-event-name" for step in STEPS)
EXPORTED_SMART_VARIABLES = (
    "record-name",
    *(f"record-dag-{part}" for part in ("name", "label", "id")),
    *(f"event-{part}" for part in ("name", "label", "id", "number")),
    "arm-number",
    "arm-label",
    "instrument-name",
    *(f"{step}-instance" for step in ("current", *STEPS)),
    *RELATIVE_EVENTS,
)
# The starts of the other smart variables. Any other hyphenated name is a slip, such as [birth-date].
SERVER_SMART_VARIABLES = (
    *("user-", "is-", "survey-", "form-", "instrument-label", "new-instance", "project-", "redcap-", "mycap-"),
    *("aggregate-", "rand-", "calendar-", "dashboard-", "report-", "stats-table", "data-table"),
    *(f"{step}-event-label" for step in STEPS),
)


class Variables:
    def __init__(self, scope: Scope, read: Callable[[Reference], str], purpose: Purpose = ANY_VALUE) -> None:
        self._scope = scope
        self._read = read
        self._inputs: dict[Reference, str] = {}
        self._is_condition = purpose.is_condition
        self._missing_codes = tuple(
            code for code in scope.missing_codes if not (purpose.codes_are_numbers and fits(NUMBER_PATTERN, code))
        )

    @property
    def references(self) -> tuple[Reference, ...]:
        return tuple(self._inputs)

    def value(self, variable: Variable, side: Side = Side.PLAIN) -> Value:
        if variable.is_smart:
            return self._smart_value(variable)
        info = self._info(variable)
        reference = self._reference(variable)
        if variable.code is not None:
            return truth_value(self._is_ticked(replace(reference, code=self._code(variable, info))))
        if info.kind == "checkbox":
            box = f"[{variable.name}({info.codes[0] if info.codes else 'code'})]"
            raise MistakeError(f"[{variable.name}] is a checkbox. Name one of its boxes, as in {box}.")
        sql = self._input(reference)
        if info.kind == "datetime" and info.validation and "seconds" not in info.validation:
            # The models give every time its seconds; REDCap has none in this field.
            sql = rf"regexp_replace({sql}, '^(.{{16}}):00$', '\1')"
        has_numeric_codes = bool(info.codes) and all(fits(NUMBER_PATTERN, code) for code in info.codes)
        blank_is_zero = has_numeric_codes and self._is_condition and side is Side.BROWSER
        return Value(
            sql,
            Type.TEXT,
            "number" if has_numeric_codes and not blank_is_zero else info.kind,
            codes=info.codes,
            missing_codes=self._missing_codes,
            reference=reference,
            date_order=info.validation[-3:] if info.validation.endswith(("_mdy", "_dmy")) else "ymd",
            blank_is_zero=blank_is_zero,
        )

    def ticks(self, variable: Variable) -> Value:
        info = self._info(variable)
        if info.kind != "checkbox" or variable.code is not None:
            raise MistakeError("ticks() counts the boxes of a whole checkbox field. Write ticks([checkbox]).")
        reference = self._reference(variable)
        boxes = [f"{self._is_ticked(replace(reference, code=code))}::int" for code in info.codes]
        if not boxes:
            raise UndecidableError(f"the checkbox [{variable.name}] has no choices")
        return Value(f"({chain('+', boxes)}::double)", Type.NUMBER, "number")

    def is_whole_checkbox(self, variable: Variable) -> bool:
        info = self._scope.fields.get(variable.name)
        return info is not None and info.kind == "checkbox" and variable.code is None

    def _smart_value(self, variable: Variable) -> Value:
        name = variable.name
        if name not in EXPORTED_SMART_VARIABLES:
            if name.startswith(SERVER_SMART_VARIABLES):
                raise UndecidableError(f"[{name}] is not in an export")
            known = [*EXPORTED_SMART_VARIABLES, *self._scope.fields]
            raise MistakeError(f"There is no field or smart variable [{name}].{did_you_mean(name, known)}")
        if variable.code is not None:
            raise MistakeError(f"[{name}] is not a checkbox. Remove ({variable.code}).")
        if self._reference(variable) != Reference(name):
            raise UndecidableError(f"[{name}] of another event or instance is not in an export")
        return text_value(self._input(Reference(name)))

    def _info(self, variable: Variable) -> FieldInfo:
        name, fields = variable.name, self._scope.fields
        if name in fields:
            return fields[name]
        checkbox, _, code = name.partition("___")
        if checkbox in fields and fields[checkbox].kind == "checkbox":
            raise MistakeError(f"There is no field [{name}]. A box is written with its code: [{checkbox}({code})].")
        raise MistakeError(f"There is no field [{name}].{did_you_mean(name, fields) or ' Correct the name.'}")

    def _code(self, variable: Variable, info: FieldInfo) -> str:
        name, code = variable.name, variable.code or ""
        if info.kind != "checkbox":
            raise MistakeError(f"[{name}] is not a checkbox. Write [{name}] = '{code}'.")
        if code not in info.codes and code not in self._scope.missing_codes:
            mend = did_you_mean(code, info.codes) or f" Its codes are {', '.join(info.codes[:20])}."
            raise MistakeError(f"The checkbox [{name}] has no code '{code}'.{mend}")
        return code

    def _reference(self, variable: Variable) -> Reference:
        event = None if variable.event == "event-name" else variable.event
        events = self._scope.events
        if event and events is not None and event not in events and event not in RELATIVE_EVENTS:
            raise MistakeError(f"There is no event [{event}].{did_you_mean(event, events)}")
        if variable.modifier not in (None, "value"):
            raise UndecidableError(f"[{variable.name}:{variable.modifier}] is not in an export")
        if variable.instance == "new-instance":
            raise UndecidableError("[new-instance] is not in an export")
        instance = None if variable.instance == "current-instance" else variable.instance
        return Reference(variable.name, event=event, instance=instance)

    def _is_ticked(self, reference: Reference) -> str:
        return f"({self._input(reference)} = '1')"

    def _input(self, reference: Reference) -> str:
        if reference not in self._inputs:
            self._inputs[reference] = f"({self._read(reference)})"
        return self._inputs[reference]
