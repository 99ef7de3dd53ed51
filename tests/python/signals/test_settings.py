import pytest
from pydantic import ValidationError

from signal_models import MODELS
from studymart.config.model import Config
from studymart.config.names import named_fields


def test_every_kind_of_signal_has_a_key_and_a_model():
    kinds = {name for name, text in MODELS.items() if f"'{name.removeprefix('sig_')}'," in MODELS["sig_settings"]}
    assert {f"sig_{name}" for name in Config().signals.each()} == kinds


def test_a_signal_takes_the_shared_thresholds_unless_it_has_its_own():
    given = {"amber": "3", "red": "4", "queries": {"red": "2.5"}, "dropout": "false"}
    each = Config.model_validate({"signals": given}).signals.each()
    assert [(each[name].amber, each[name].red) for name in ("queries", "late_visits")] == [(None, 2.5), (3, 4)]
    assert [name for name, signal in each.items() if not signal.enabled] == ["dropout"]
    assert not any(signal.enabled for signal in Config.model_validate({"signals": "false"}).signals.each().values())


def test_a_largest_change_asks_for_the_check_and_names_a_field():
    config = Config.model_validate({"checks": {"implausible_change": {"max_change": {"kg": "10", "crp": "25 %"}}}})
    assert config.checks.is_on("implausible_change") and not Config().checks.is_on("implausible_change")
    assert config.checks.implausible_change.max_change == {"kg": (10, False), "crp": (0.25, True)}
    assert [name for _, name in named_fields(config)] == ["kg", "crp"]


@pytest.mark.parametrize(
    ("given", "problem"),
    [
        ({"signals": {"drop_out": "false"}}, "'dropout'"),
        ({"signals": {"queries": {"amber": "4", "red": "3"}}}, "'amber' is above 'red'"),
        ({"signals": {"red": "0"}}, "greater than 0"),
        ({"checks": {"implausible_change": {"max_change": {"kg": "-3"}}}}, "write a largest change as 10"),
    ],
)
def test_a_mistake_is_named(given, problem):
    with pytest.raises(ValidationError, match=problem):
        Config.model_validate(given)
