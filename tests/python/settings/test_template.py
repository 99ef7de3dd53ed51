import yaml

from studymart.config.model import Config
from studymart.config.template import audit_template, redcap_template

EVENTS = [{"event": "first_arm_1", "label": "First"}]


def row(name, validation="", form="intake", **more):
    return {"field": name, "form": form, "validation": validation, "field_type": "text"} | more


def suggested(text):
    """The settings with every line in use."""
    lines = [line.removeprefix("# ") for line in text.splitlines() if not line[2:3].isupper()]
    return Config.model_validate(yaml.load("\n".join(lines), yaml.BaseLoader))


def test_each_suggestion_fits_its_field():
    fields = [
        row("id"),
        row("dob", "date_dmy", is_required=True),
        row("age", field_type="calc"),
        row("weight_change", "number"),
        row("height", "integer"),
        row("consent_date", "date_dmy"),
        row("visit_date", "date_dmy"),
        row("onset", "date_dmy", "ae_log"),
        row("death_date", "date_dmy", "leaving"),
    ]
    config = suggested(redcap_template(fields, EVENTS, [{"field": "height", "minimum": "120", "maximum": "220"}]))
    assert (config.time_invariant, config.adverse_events) == (["dob"], ["ae_log"])
    assert config.schedule.model_dump() == {
        "start": "consent_date",
        "visit_date": ["visit_date"],
        "exit": ["death_date"],
    }
    assert config.required.fields == ["weight_change"]
    assert config.limits["height"].model_dump() == {"min": "120", "max": "220"}
    assert config.rules[0].when == "[height] < 0"


def test_dates_with_short_names_are_known_by_their_labels():
    labels = {"ndt": "Date of next visit", "wdt": "Consent withdrawn", "icdt": "Consent given", "vdt": "Visit date"}
    fields = [row("id"), *(row(name, "date_dmy", label=label) for name, label in labels.items())]
    schedule = suggested(redcap_template(fields, EVENTS)).schedule
    assert (schedule.start, schedule.visit_date) == ("icdt", ["vdt"])


def test_a_setting_that_no_field_fits_is_left_out():
    config = suggested(redcap_template([row("id"), row("born", "date_ymd"), row("mood")], EVENTS))
    assert not (config.adverse_events or config.schedule.start or config.limits or config.rules)


def test_a_study_table_is_offered_its_own_visits():
    variables = [
        {"name": "id", "role": "record", "original_name": "Id", "data_type": "text"},
        {"name": "mood", "role": None, "original_name": "Mood", "data_type": "text"},
    ]
    config = suggested(audit_template(variables, visits=["1", "6", "12"]))
    assert config.visit_numbers == ["1", "6", "12"] and not (config.time_invariant or config.limits or config.rules)
    assert suggested(audit_template(variables, visits=["2024-01-31"])).visit_numbers is None
