import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from generating import joined
from studymart.publish.dataset.model import Code
from studymart.publish.dataset.reasons import list_reasons
from studymart.publish.formats.statistical_codes import spss_codes, stata_codes
from studymart.publish.formats.statistical_names import SPSS, STATA, fitted, legal_names, n_bytes

WORDS = ["the", "of", "grip", "1", "2", "concentration", "x" * 70, "naïve", "שלום", "with", "if", "__3", "a b", ""]


@pytest.mark.parametrize(
    ("name", "in_stata"),
    [
        ("weight", "weight"),
        ("long", "v_long"),
        ("str12", "v_str12"),
        ("1st_dose", "v_1st_dose"),
        (
            "cog_phq9_how_often_have_you_been_bothered_by_feeling_tired_or_having_little_energy",
            "cog_phq9_often_littl_energy_x337",
        ),
    ],
)
def test_these_names_are_the_same_in_every_release(name, in_stata):
    assert legal_names([name], STATA) == {name: in_stata}


def test_the_boxes_of_a_checkbox_keep_their_codes_and_share_a_stem():
    boxes = [f"conditions_reported_at_the_first_clinic_visit___{code}" for code in (1, 2)]
    first, second = legal_names(boxes, STATA).values()
    assert first.endswith("___1") and second == f"{first[:-1]}2"


def test_a_new_name_gives_way_to_a_real_one():
    names = legal_names(["WITH", "v_with"], SPSS)
    assert names["v_with"] == "v_with" and names["WITH"].lower() not in ("with", "v_with")


@pytest.mark.parametrize("rules", [SPSS, STATA])
@settings(max_examples=25)
@given(names=st.lists(joined(WORDS, 1, 12, "_").filter(bool), min_size=20, unique=True), n_kept=st.integers(1, 19))
def test_any_names_become_legal_and_distinct_whatever_their_neighbours(rules, names, n_kept):
    legal = legal_names(sorted(names), rules)
    assert all(map(rules.allows, legal.values())) and len({new.lower() for new in legal.values()}) == len(names)
    assert legal_names(names[:n_kept], rules).items() <= legal.items()


def test_a_label_keeps_both_ends_and_whole_characters():
    short = fitted("Start " + "é" * 200 + " (choice=B)", 120, n_bytes)
    assert short.startswith("Start é") and short.endswith("é (choice=B)") and 117 < n_bytes(short) <= 120


@pytest.mark.parametrize(
    ("levels", "in_spss", "in_stata"),
    [
        ({"9": "a", "-1": "b"}, [9, -1], [9, -1]),
        ({"0.5": "a", "1": "b"}, [0.5, 1], [2, 1]),
        ({"1": "a", "01": "b", "x": "c"}, ["1", "01", "x"], [1, 2, 3]),
        ({"5": "a", "somewhere": "b"}, [5, 6], [5, 6]),
        ({"Low": "Low", "7": "7"}, [1, 2], [1, 2]),
    ],
)
def test_a_studys_own_codes_stay_where_a_format_can_hold_them(levels, in_spss, in_stata):
    levels = [Code(*level) for level in levels.items()]
    assert (spss_codes(levels), stata_codes(levels)) == (in_spss, in_stata)


def test_letters_go_to_the_codes_in_order_unless_they_came_from_stata():
    codes = [Code("UNK", "Unknown"), Code(".a", "Refused"), *(Code(str(n), "Other") for n in range(22))]
    assert "".join(reason.letter for reason in list_reasons(codes)) == "xyzbacdefghijklmnopqrstuvww"


def test_the_last_letters_of_a_stata_or_sas_file_stay_its_own():
    reasons = list_reasons([Code(".z", "Lost"), Code(".R", "Refused"), Code(".w", "Withdrew"), Code("9", "Other")])
    assert "".join(reason.letter for reason in reasons) == "xyvzrwa"
    assert [reason.letter_title for reason in reasons[3:]] == ["Lost", "Refused", "Withdrew", "Other (9)"]
    every = list_reasons([Code(f".{letter}", letter) for letter in "abcdefghijklmnopqrstuvwxyz"])
    assert "".join(reason.letter for reason in every) == "xyzabcdefghijklmnopqrstuvwwww"
