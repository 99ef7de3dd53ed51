import pytest

from studymart.publish.reports.wording import percent, shade


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [(100, 1, "100%"), (99.7, 0, "99%"), (99.99, 1, "99.9%"), (0.2, 0, "<1%"), (0, 1, "0%"), (None, 0, "–")],
)
def test_rounding_never_claims_all_or_none(value, digits, text):
    assert percent(value, digits) == text


def test_the_shade_follows_the_figure_that_is_shown():
    assert [shade(value) for value in (0, 49.4, 49.6, 89.4, 97.4, 97.6, 100)] == [0, 0, 1, 2, 3, 4, 4]
