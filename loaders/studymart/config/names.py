"""Checking that study.yml names only fields, forms and events that the study has."""

from collections.abc import Collection, Iterator

from studymart.config.file import ConfigFile, Place
from studymart.config.model import Config
from studymart.errors import did_you_mean


def named_fields(config: Config) -> Iterator[tuple[Place, str]]:
    lists: dict[Place, list[str] | None] = {
        ("time_invariant",): config.time_invariant,
        ("identifiers",): config.identifiers,
        ("schedule", "start"): [config.schedule.start] if config.schedule.start else [],
        ("schedule", "visit_date"): config.schedule.visit_date,
        ("schedule", "exit"): config.schedule.exit,
        ("required", "fields"): config.required.fields,
        ("signals", "ignore"): config.signals.ignore,
        **{
            ("checks", "implausible_change", "max_change", name): [name]
            for name in config.checks.implausible_change.max_change
        },
        **{("limits", name): [name] for name in config.limits},
        **{("checks", check_id, "fields"): check.fields for check_id, check in config.checks.each().items()},
        **{("rules", index, "field"): [rule.field] for index, rule in enumerate(config.rules) if rule.field},
    }
    return _each(lists)


def named_forms(config: Config) -> Iterator[tuple[Place, str]]:
    lists: dict[Place, list[str] | None] = {
        ("adverse_events",): config.adverse_events,
        ("required", "forms"): config.required.forms,
        **{("events", index, "forms"): event.forms for index, event in enumerate(config.events)},
        **{("checks", check_id, "forms"): check.forms for check_id, check in config.checks.each().items()},
        **{("rules", index, "form"): [rule.form] for index, rule in enumerate(config.rules) if rule.form},
    }
    return _each(lists)


def refuse_unknown(file: ConfigFile, noun: str, named: Iterator[tuple[Place, str]], known: Collection[str]) -> None:
    for place, name in named:
        if name not in known:
            mend = did_you_mean(name, known) or f" Use a {noun}'s name as the data dictionary spells it."
            raise file.error(place, f"the study has no {noun} '{name}'.{mend}")


def refuse_repeats(file: ConfigFile, key: str, names: list[str]) -> None:
    for index, name in enumerate(names):
        if name in names[:index]:
            raise file.error((key, index), f"'{name}' is listed twice. Remove or rename one.")


def _each(lists: dict[Place, list[str] | None]) -> Iterator[tuple[Place, str]]:
    for place, names in lists.items():
        for index, name in enumerate(names or []):
            yield (*place, index), name
