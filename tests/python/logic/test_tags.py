import pytest

from studymart.fields import Field
from studymart.logic import tags


def annotated(annotation: str, validation: str = "") -> Field:
    return Field("a", "form", annotation=annotation, validation=validation)


@pytest.mark.parametrize(
    ("annotation", "logic"),
    [
        ("@READONLY @CALCTEXT(if([b(1)], ':)', '(')) (a note)", "if([b(1)], ':)', '(')"),
        ("@CALCTEXT (\n# it's 1)\n[b]\n)", "\n# it's 1)\n[b]\n"),
        ("@CALCDATE([b], -7, 'd')", "calcdate([b], -7, 'd')"),
        ("@CALCTEXT(abs([b])", "(abs([b])"),
        ("@IF([b] = 1, @CALCTEXT([b]), '')", "[b]"),
        ("@PLACEHOLDER='use @CALCTEXT(1)'", None),
        ("", None),
    ],
)
def test_calculation_from_a_tag(annotation: str, logic: str | None) -> None:
    assert tags.calculation(annotated(annotation)) == logic


def test_calcdate_keeps_the_precision_of_its_field() -> None:
    field = annotated("@CALCDATE([b], 1, 'h')", "datetime_dmy")
    assert tags.calculation(field) == "calcdate([b], 1, 'h', 'datetime')"


def test_only_a_calc_field_has_logic_in_its_choices_cell() -> None:
    assert tags.calculation(Field("a", "form", "calc", choices_or_calculation="[b] + 1")) == "[b] + 1"
    assert tags.calculation(Field("a", "form", "slider", choices_or_calculation="low | high")) is None


@pytest.mark.parametrize(
    "annotation",
    ["@HIDDEN", "@READONLY\n@HIDDEN-SURVEY", "@HIDDEN-FORM", "@HIDDEN-APP", "@IF([b]='', '', @IF([c], @HIDDEN, ''))"],
)
def test_hiding_tags(annotation: str) -> None:
    assert tags.is_hidden(annotated(annotation))


@pytest.mark.parametrize(
    "annotation",
    [
        "@HIDDEN-PDF",
        "@HIDECHOICE='1'",
        "@HIDEBUTTON",
        "ask me@hidden.org",
        "@DEFAULT='@HIDDEN'",
        "@CALCTEXT('@HIDDEN')",
    ],
)
def test_tags_that_do_not_hide(annotation: str) -> None:
    assert not tags.is_hidden(annotated(annotation))


@pytest.mark.parametrize(
    ("annotation", "codes", "most"),
    [
        ("@NONEOFTHEABOVE='98, 99' @MAXCHECKED=2", ("98", "99"), 2),
        ('@NONEOFTHEABOVE = -1 @MAXCHECKED="3"', ("-1",), 3),
        ("@IF([b]=1, @NONEOFTHEABOVE=9, @MAXCHECKED=2)", (), None),
        ("@IF([b]=')', @MAXCHECKED=2, '') @NONEOFTHEABOVE=none", ("none",), None),
        ("@MAXCHECKED=many", (), None),
    ],
)
def test_checkbox_tags(annotation: str, codes: tuple[str, ...], most: int | None) -> None:
    assert tags.exclusive_codes(annotated(annotation)) == codes
    assert tags.max_checked(annotated(annotation)) == most


def test_nomissing() -> None:
    assert not tags.takes_missing_codes(annotated("@NOMISSING"))
    assert tags.takes_missing_codes(annotated("@IF([b]=1, @NOMISSING, '')"))
    assert tags.takes_missing_codes(annotated(""))
