import datetime

import pytest

from studymart.dictionary.limits import Limit, field_limit, read_limit
from studymart.fields import Field

AS_OF = datetime.date(2024, 3, 15)


@pytest.mark.parametrize(
    ("text", "kind", "canonical"),
    [
        (" -0.50 ", "number", "-0.50"),
        ("1,5", "number", "1.5"),
        ("0,125", "number", "0.125"),
        ("20 000", "number", "20000"),
        ("-20\u202f000", "number", "-20000"),
        ("20'000", "number", "20000"),
        ("2.000.000", "number", "2000000"),
        ("1E+03", "number", "1E+03"),
        ("1900-05-31", "date", "1900-05-31"),
        ("2000/5/3", "date", "2000-05-03"),
        ("5/31/00", "date", "2000-05-31"),
        ("31.12.1999", "date", "1999-12-31"),
        ("1/1/35", "date", "2035-01-01"),
        ("2-Oct-85", "date", "1985-10-02"),
        ("2 October 1985", "date", "1985-10-02"),
        ("Sept. 2, 1985", "date", "1985-09-02"),
        ("May 31, 2020, 2:30 PM", "datetime", "2020-05-31 14:30"),
        ("5/31/2020 0:00", "date", "2020-05-31"),
        ("5/31/2020 2:30 PM", "datetime", "2020-05-31 14:30"),
        ("2020-05-31T08:00:05", "datetime", "2020-05-31 08:00:05"),
        ("8:00", "time", "08:00"),
        ("12:15:00 AM", "time", "00:15:00"),
    ],
)
def test_fixed_limits(text: str, kind: str, canonical: str) -> None:
    assert read_limit(text, kind, as_of=AS_OF) == Limit(canonical, None)


@pytest.mark.parametrize(
    ("text", "kind", "logic"),
    [
        ("Today", "date", "'today'"),
        ("now", "date", "'today'"),
        ("now", "datetime", "'now'"),
        ("now", "time", "''"),
        ("[seen][previous-instance]", "date", "[seen][previous-instance]"),
    ],
)
def test_dynamic_limits(text: str, kind: str, logic: str) -> None:
    assert read_limit(text, kind, as_of=AS_OF) == Limit(None, logic)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *((text, "number") for text in ("", "ten", "1,000", "1.000,5", "1e999", "today", "[a", "[a] + 1")),
        *((text, "date") for text in ("1/2/00", "2023-02-29", "43831", "2020-01-01 noon")),
        *((text, "date") for text in ("1-Foo-20", "May June 2020", "May 2020")),
        *((text, "time") for text in ("24:00", "8:60", "13:00 PM")),
        ("1", "text"),
    ],
)
def test_unreadable_limits(text: str, kind: str) -> None:
    assert read_limit(text, kind, as_of=AS_OF) is None


def test_a_birth_date_is_never_in_the_future() -> None:
    assert read_limit("1/1/35", "date", as_of=AS_OF, is_birth_date=True) == Limit("1935-01-01")


def test_the_century_of_an_earliest_birth_date_is_not_guessed() -> None:
    field = Field("dob", "form", validation="date_mdy", minimum="1/1/00", maximum="1/1/00")
    assert field_limit(field, "minimum", as_of=AS_OF) is None
    assert field_limit(field, "maximum", as_of=AS_OF) == Limit("2000-01-01")


def test_the_validation_settles_a_comma_before_three_digits() -> None:
    field = Field("density", "form", validation="number_3dp_comma_decimal", minimum="1,005")
    assert field_limit(field, "minimum", as_of=AS_OF) == Limit("1.005")
