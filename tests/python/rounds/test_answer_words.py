import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from studymart.rounds.answers import CONCLUSION_LABELS, CORRECTED_LABELS, read_choice

LABELS = [("corrected", code, label) for code, label in enumerate(CORRECTED_LABELS)]
LABELS += [("cc_conclusion", code, label) for code, label in enumerate(CONCLUSION_LABELS, start=1)]


@pytest.mark.parametrize(("column", "code", "label"), LABELS)
def test_a_code_or_its_label_is_read_in_any_case(column, code, label):
    spellings = [str(code), f"{code}.0", label, label.upper(), f" {label.lower()}. ", f"{code}, {label}"]
    assert {read_choice(text, column) for text in spellings} == {code}
    assert read_choice(f"{code + 1}, {label}", column) is None


@pytest.mark.parametrize(("text", "code"), [("Y", 1), ("n", 0), ("Confirmed", 2), ("fixed", 1), ("correct", None)])
def test_plain_synonyms(text, code):
    assert read_choice(text, "corrected") == code


@settings(max_examples=150)
@given(
    choice=st.sampled_from(LABELS),
    word=st.sampled_from(["not", "wrong, will fix", "?", "? ask PI", "but", "no longer", "maybe", "- see note", "un"]),
    gap=st.sampled_from(["", " "]),
)
def test_any_further_word_makes_a_comment(choice, word, gap):
    column, _, label = choice
    for parts in ([label, word], [word, label]):
        assert read_choice(gap.join(parts), column) is None, parts
