"""The study's derived variables, checked and put in order for the model int_derived_cells. A mistake stops the run."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from studymart.config.derived import Derived
from studymart.config.file import ConfigFile, Place
from studymart.errors import did_you_mean
from studymart.fields import Field, checkbox_column
from studymart.logic.compiler import Compiled, compile_value
from studymart.logic.errors import LogicError
from studymart.logic.scope import FieldInfo, Reference, Scope, field_kind
from studymart.rules.derived_grain import VISIT_SMART_VARIABLES, Grains, Input
from studymart.rules.result_types import no_before_yes, result_type
from studymart.rules.scores import score_definition, score_items
from studymart.sources.landing import Landing

PATIENT_SMART_VARIABLES = ("record-name", "record-dag-name", "arm-number")
SMART_VARIABLES = (*PATIENT_SMART_VARIABLES, *VISIT_SMART_VARIABLES, "current-instance")
VALIDATIONS = {"numeric": "number", "date": "date_ymd", "datetime": "datetime_seconds_ymd", "time": "time_hh_mm_ss"}


def land_derived(
    settings: ConfigFile,
    fields: Mapping[str, Field],
    scope: Scope,
    exported: Collection[str],
    repeating_forms: Collection[str],
    landing: Landing,
    arms: Mapping[str, int] | None = None,
) -> None:
    """`arms` has the arm of each event."""
    if settings.config.derived:
        _refuse_bad_names(settings, fields, exported)
        grains = Grains(settings, fields, repeating_forms)
        _Derivation(settings, fields, scope, exported, grains, landing, arms or {}).land()


def _refuse_bad_names(settings: ConfigFile, fields: Mapping[str, Field], exported: Collection[str]) -> None:
    taken = {name.lower(): "the study has a field" for name in (*fields, *exported)}
    for index, entry in enumerate(settings.config.derived):
        if holder := taken.get(entry.name.lower()):
            raise settings.error(
                ("derived", index, "name"), f"{holder} called '{entry.name}' already. Choose another name."
            )
        taken[entry.name.lower()] = "there is a derived variable"
        if entry.recorded is None:
            continue
        if entry.recorded not in fields:
            mend = did_you_mean(entry.recorded, fields) or " Name the field that the site fills in."
            problem = f"the study has no field '{entry.recorded}'.{mend}"
            raise settings.error(("derived", index, "recorded"), problem)
        if field_kind(fields[entry.recorded]) == "checkbox":
            problem = f"'{entry.recorded}' is a checkbox, which holds no one total. Name another field."
            raise settings.error(("derived", index, "recorded"), problem)


class _Derivation:
    def __init__(
        self,
        settings: ConfigFile,
        fields: Mapping[str, Field],
        scope: Scope,
        exported: Collection[str],
        grains: Grains,
        landing: Landing,
        arms: Mapping[str, int],
    ) -> None:
        self._arms = arms
        self._settings = settings
        self._entries = settings.config.derived
        self._exported = exported
        self._grains = grains
        self._landing = landing
        self._indices = {entry.name: index for index, entry in enumerate(self._entries)}
        # Until a derived variable is settled, it may hold anything.
        self._fields = {**fields, **{name: Field(name, "") for name in self._indices}}
        self._kinds = {**scope.fields, **dict.fromkeys(self._indices, FieldInfo("text"))}
        self._scope = replace(scope, fields=self._kinds)

    def land(self) -> None:
        needs = {entry.name: self._derived_inputs(entry) for entry in self._entries}
        try:
            order = list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            problem = f"'{cycle[0]}' is derived from itself: {' needs '.join(cycle)}. Break the cycle."
            raise self._settings.error(self._place(self._entries[self._indices[cycle[0]]]), problem) from None
        for name in order:
            self._land(self._entries[self._indices[name]])

    def _place(self, entry: Derived) -> Place:
        return "derived", self._indices[entry.name], "formula" if entry.formula else "items"

    def _derived_inputs(self, entry: Derived) -> list[str]:
        names = [each.field for each in self._compile(entry, []).references] if entry.formula else entry.items
        return [name for name in names if name in self._indices]

    def _compile(self, entry: Derived, inputs: list[Input]) -> Compiled:
        def read(reference: Reference) -> str:
            name = reference.field if reference.code is None else checkbox_column(reference.field, reference.code)
            if not self._is_known(name):
                return "cast(null as varchar)"
            inputs.append(Input(reference, name))
            return f"inputs[{len(inputs)}]"

        try:
            return compile_value(entry.formula or "", self._scope, read)
        except LogicError as error:
            place = f"line {error.line}, character {error.column}" if error.line > 1 else f"character {error.column}"
            problem = f"'{entry.name}', at {place} of its formula: {error.reason}"
            raise self._settings.error(self._place(entry), problem) from None

    def _is_known(self, name: str) -> bool:
        return name in self._exported or name in self._indices or name in SMART_VARIABLES

    def _land(self, entry: Derived) -> None:
        inputs, described = self._formula(entry) if entry.formula else self._score(entry)
        if entry.choices:
            codes = {label: code for code, label in entry.choices.items()}
            if len(codes) < len(entry.choices):
                raise self._settings.error((*self._place(entry)[:2], "choices"), "two choices have one label.")
            levels = [(codes[label], label) for label in no_before_yes(list(codes))]
            described |= {"data_type": "categorical", "levels": levels}
        levels = described.pop("levels", [])
        settled = self._grains.settle(entry, self._place(entry), inputs)
        self._declare(entry, described["data_type"], levels)
        derived_id = self._indices[entry.name] + 1
        self._landing.add(
            "derived",
            derived_id=derived_id,
            name=entry.name,
            label=entry.label or entry.name,
            unit=entry.unit,
            recorded=entry.recorded,
            levels=[{"position": at, "code": code, "label": label} for at, (code, label) in enumerate(levels)],
            depth=settled.depth,
            inputs=list(dict.fromkeys(each.name for each in inputs if each.name not in SMART_VARIABLES)),
            base_fields=sorted(settled.base_fields),
            row_variables=sorted(settled.row_variables),
            **described,
        )
        # Rows are found through their inputs, so a formula that reads nothing is given one.
        for input_id, each in enumerate(inputs or [Input(Reference("record-name"), "record-name")], start=1):
            self._landing.add(
                "derived_inputs",
                derived_id=derived_id,
                input_id=input_id,
                name=each.name,
                event_choice=each.reference.event or "",
                instance_choice=each.reference.instance or "",
                **each.scoring,
            )

    def _formula(self, entry: Derived) -> tuple[list[Input], dict[str, Any]]:
        inputs: list[Input] = []
        compiled = self._compile(entry, inputs)
        smart = (each.field for each in compiled.references if "-" in each.field and each.field not in SMART_VARIABLES)
        for reason in (*compiled.undecidable, *(f"[{name}] cannot be used in a derived variable" for name in smart)):
            raise self._settings.error(self._place(entry), f"'{entry.name}' cannot be worked out: {reason}.")
        read = {each.reference for each in inputs}
        self._notice_absent(entry, [each.field for each in compiled.references if each not in read])
        self._notice_other_arms(entry, compiled)
        data_type, words = result_type(entry.formula or "", self._kinds)
        return inputs, {
            "sql": f"cast({compiled.sql} as varchar)",
            "definition": (entry.formula or "").strip(),
            "data_type": data_type,
            "levels": [(word, word) for word in words],
        }

    def _score(self, entry: Derived) -> tuple[list[Input], dict[str, Any]]:
        items = score_items(entry, self._place(entry)[:2], self._fields, self._settings)
        self._notice_absent(entry, [item.name for item in items if not self._is_known(item.name)])
        inputs = [
            Input(
                Reference(item.field),
                item.name,
                {
                    "points": item.points and [{"code": code, "points": each} for code, each in item.points.items()],
                    "minimum": item.minimum,
                    "maximum": item.maximum,
                    "is_reversed": item.is_reversed,
                },
            )
            for item in items
        ]
        return inputs, {
            "method": entry.method,
            "min_items": entry.min_items or len(items),
            "definition": score_definition(entry, items),
            "data_type": "numeric",
        }

    def _notice_absent(self, entry: Derived, names: list[str]) -> None:
        if names:
            message = f"The export lacks its inputs {', '.join(dict.fromkeys(names))}, so it may be blank."
            self._landing.notice("derived_input_absent", entry.name, message)

    def _notice_other_arms(self, entry: Derived, compiled: Compiled) -> None:
        events = sorted({each.event for each in compiled.references if each.event and each.event in self._arms})
        others = sorted(set(self._arms.values()) - {self._arms[event] for event in events})
        if events and others:
            message = (
                f"It reads {', '.join(events)}, which is blank for patients of arm {' and '.join(map(str, others))}. "
                "Write [first-event-name], or choose the event with if([arm-number] = 1, ..., ...)."
            )
            self._landing.notice("derived_from_one_arm", entry.name, message)

    def _declare(self, entry: Derived, data_type: str, levels: list[tuple[str, str]]) -> None:
        """From now on, formulas and scores read it as a field of this type."""
        choices = " | ".join(f"{code}, {label}" for code, label in levels)
        as_field = Field(entry.name, "", "radio" if levels else "text", choices_or_calculation=choices)
        self._fields[entry.name] = as_field = replace(as_field, validation=VALIDATIONS.get(data_type, ""))
        self._kinds[entry.name] = FieldInfo(field_kind(as_field), tuple(code for code, _ in levels))
