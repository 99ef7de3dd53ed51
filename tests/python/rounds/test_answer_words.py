import random

import pytest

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


def test_any_further_word_makes_a_comment():
    chance = random.Random(15)
    words = ["not", "wrong, will fix", "?", "? ask PI", "but", "no longer", "maybe", "- see note", "un"]
    for column, _, label in chance.choices(LABELS, k=300):
        parts = chance.sample([label, chance.choice(words)], 2)
        assert read_choice(chance.choice(["", " "]).join(parts), column) is None, parts
