import pytest

from dictionary_expand.expanding import END, expanded, row
from studymart.dictionary.expand import expand_fields
from studymart.errors import InputError
from studymart.fields import Field

START = row("a startrepeat 2 A")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([START, row("b")], "row 3: the group 'A' is never closed. Add 'endrepeat'"),
        ([START, row("b endrepeat", form="exit")], "row 3: the group 'A' runs on into another form at row 4"),
        ([row("a endrepeat")], "row 3: this 'endrepeat' closes no group"),
        ([row("a repeat 2 A"), END], "row 4: this 'endrepeat' closes no group"),
        ([row("a repeat")], "row 3: the count after 'repeat' is missing"),
        *(
            ([row(f"a repeat {n} A")], f"row 3: the count after 'repeat' is '{n}'")
            for n in ("0", "-1", "2.5", "x", "²")
        ),
        ([row("a repaet 2 A")], "row 3: .* Did you mean 'repeat'"),
        ([row("a${d}")], "row 3: .* is in no group"),
        ([row("A repeat 2 A")], "row 3: .* is not a REDCap name"),
        ([row("a", "radio_other", choices="1, Mother")], "row 3: .* one choice labelled Other, and this has none"),
        ([row("a", "radio_other", choices="1, Other aunt | 2, Other uncle")], "row 3: .* and this has 2"),
        ([row("a", "checkbox_details")], "row 3: .* needs choices"),
        ([row("a repeat 2 A"), row("a2")], "row 3: the generated name 'a2' clashes with row 4"),
        ([row("a repeat 11 A"), row("a1 repeat 1 B")], "row 4: .* 'a11' clashes with a name made from row 3"),
        ([row("visit", "radio_details", choices="1, Complete")], "row 3: .* the status of form 'visit'"),
        ([START, row("a${d} endrepeat")], "row 4: the group 'A' has two fields called 'a'"),
        ([row("a" * 95, "minmax")], "row 3: .* longer than REDCap's 100 characters"),
        ([START] * 2000, r"row \d+: names nested this deep"),
        ([row("a repeat 1 A", matrix_group="m" * 60)], "row 3: the matrix name .* is longer"),
        ([START, row("b repeat 999999999 B"), END], "row 3: the dictionary would have 2,000,000,004 fields"),
        ([row("a repeat 2 A", label="$d2")], r"row 3: \$d2 asks for group 2"),
        ([row("a repeat 2 A", logic="[b] = = 1")], "row 3: the branching logic cannot be read"),
        ([row("a repeat 2 A"), row("b", logic="[a] = 1")], r"row 4: \[a\] stands for several .* such as \[a1\]"),
        ([row("a", "minmax"), row("b", "calc", choices="[a]")], r"row 4: .* such as \[a_minimum\]"),
    ],
)
def test_errors_name_the_row(rows: list[Field], message: str) -> None:
    with pytest.raises(InputError, match=f"^in.csv, {message}"):
        expanded(*rows)


def test_the_record_id_cannot_be_expanded() -> None:
    with pytest.raises(InputError, match="the first field is the record id"):
        expand_fields([row("id repeat 2 Id")], "count", "in.csv")


def test_auto_needs_something_to_fill_in() -> None:
    with pytest.raises(InputError, match=r"row 3: .* no field to fill in"):
        expanded(row("a repeat 2 A", "descriptive"), mode="auto")
