import pytest
from pydantic import ValidationError

from studymart.config.model import Event
from studymart.config.window import window_sides


@pytest.mark.parametrize(("given", "sides"), [("7", (7, 7)), (0, (0, 0)), (["-3", "+7"], (3, 7)), (["0", "2"], (0, 2))])
def test_a_window_gives_the_days_before_and_after(given, sides):
    assert window_sides(Event(name="a", window=given).window) == sides


@pytest.mark.parametrize(
    "given", ["-1", "soon", "1.5", [], ["3"], ["3", "7"], ["7", "-3"], ["-1", "1", "2"], {"a": "1"}]
)
def test_any_other_window_is_refused_with_both_spellings(given):
    with pytest.raises(ValidationError, match=r"\[-3, 7\]"):
        Event(name="a", window=given)
