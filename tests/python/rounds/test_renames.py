import hypothesis
from hypothesis import strategies as st

from generating import exactly, some_of
from studymart.rounds.renames import Given, Known, keys_of, plain_logic


def known(*rules):
    return [Known(key, rule_id, "lab", logic) for key, rule_id, logic in rules]


def given(rule_id, logic, *was):
    return Given(rule_id, "lab", logic, was=was)


def test_spacing_and_case_count_only_within_quotes():
    assert (
        plain_logic("[A] = 'x y'  AND\n[b]>1")
        == plain_logic("[a]='x y' and [b] > 1")
        != plain_logic("[a]='xy'and[b]>1")
    )


def test_a_rule_keeps_its_key_through_a_change_of_name_or_of_logic():
    before = known(("a", "a", "1"), ("b", "b", "2"))
    assert keys_of([given("c", "1"), given("b", "3")], before) == {"c": "a", "b": "b"}
    assert keys_of([given("b", "1"), given("a", "2")], before) == {"b": "a", "a": "b"}
    assert keys_of([given("c", "9")], before) == {"c": "c"}


def test_a_copy_of_a_rule_does_not_take_its_queries():
    assert keys_of([given("a", "1"), given("_copy", "1")], known(("a", "a", "1"))) == {"a": "a", "_copy": "_copy"}


def test_an_earlier_id_can_be_declared_late_and_then_given_to_another_rule():
    assert keys_of([given("b", "2", "a")], known(("b", "b", "2"), ("a", "a", "1"))) == {"b": "a"}
    rules = [given("b", "2", "a"), given("a", "7")]
    assert keys_of(rules, known(("a", "b", "2"))) == {"b": "a", "a": "a#2"}
    assert keys_of(rules, known(("a#2", "a", "7"), ("a", "b", "2"))) == {"b": "a", "a": "a#2"}


@hypothesis.settings(max_examples=150)
@hypothesis.given(runs=exactly(4, st.tuples(some_of("abcde", 3, 3), st.text("123", min_size=3, max_size=3))))
def test_no_two_rules_share_a_key_and_a_second_run_changes_none(runs):
    seen = []
    for names, logics in runs:
        rules = list(map(given, sorted(names), logics))
        keys = keys_of(rules, seen)
        assert len(set(keys.values())) == 3
        now = known(*((keys[rule.rule_id], rule.rule_id, rule.logic) for rule in rules))
        seen = now + [old for old in seen if old.key not in keys.values()]
        assert keys_of(rules, seen) == keys
