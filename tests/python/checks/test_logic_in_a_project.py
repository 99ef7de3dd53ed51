"""References across events and instances, which the models resolve for the compiled logic."""

import pytest

from support import field, write_csv, write_dictionary, write_records

# Each expression, and the event and instance of each row of the form `doses` on which it is true.
RULES = {
    "[age] = 70": {("one", 1), ("one", 3)},
    "[one_arm_1][age] = 70": {("one", 1), ("one", 3), ("three", 1)},
    "[age] = ''": set(),
    "[dose] > [dose][previous-instance]": {("one", 3)},
    "[dose][next-instance] = 30": {("one", 1)},
    "[dose] = [dose][last-instance]": {("one", 3), ("three", 1)},
    "[dose][first-instance] = 10": {("one", 1), ("one", 3)},
    "[dose][2] = ''": {("one", 1), ("one", 3), ("three", 1)},
    "[one_arm_1][dose][3] = 30 and [event-number] = 3": {("three", 1)},
    "[one_arm_1][dose] = 10": set(),
    "[previous-event-name][dose][last-instance] = 30": {("three", 1)},
    "[previous-event-name][mood] = 'low'": {("three", 1)},
    "[next-event-name][mood] = 'low'": {("one", 1), ("one", 3)},
    "[first-event-name][mood] = 'good' and [last-event-name][mood] = 'low'": {("one", 1), ("one", 3), ("three", 1)},
    "[current-instance] = 3 and [previous-instance] = 1 and [last-instance] = 3": {("one", 3)},
    "[event-name] = 'three_arm_1' and [previous-event-name] = 'two_arm_1' and [arm-number] = 1": {("three", 1)},
    "[record-dag-name] = 'north' and [id] = 'A' and [record-name] = 'A' and [dose] = 5": {("three", 1)},
    "[user-role-name] = '' or [dose] / ([dose] - [dose]) > 1": set(),
    "[unexported] = ''": set(),
    "[initials] = 'XY' and [dose] = 10": {("one", 1)},
}
FIELDS = [
    field("id", "intake"),
    field("age", "intake", validation="integer"),
    field("initials", "intake", identifier="y"),
    field("unexported", "intake"),
    field("secret", "intake", required="y", tags="@HIDDEN"),
    field("blank", "intake", validation="integer"),
    field("undecided", "intake", required="y", logic="[secret] < 5"),
    field("broken", "intake", required="y", logic="[age] >>> 5"),
    field("hidden", "intake", required="y", logic="[age] < 5"),
    field("shown", "intake", required="y", logic="[age] > 5"),
    field("twin", "intake", "checkbox", choices="1, A | 2, B | 3, C", logic="[age] > 5", tags="@MAXCHECKED=2"),
    field("band", "intake", tags="@CALCTEXT(if([age] > 65, 'old', 'young'))"),
    field("seen", "intake", validation="date_ymd", min="today", max="today"),
    field("due", "intake", validation="date_ymd", tags="@CALCDATE([seen], 7, 'd')"),
    field("stamp", "intake", validation="datetime_ymd", max="2026-01-15", min="someday"),
    field("mood", "diary"),
    field("dose", "doses", validation="number"),
    field("count", "diary", validation="integer", max="[first-event-name][age]"),
]
INTAKE = {
    "age": 70,
    "initials": "XY",
    "band": "young",
    "seen": "2026-01-16",
    "due": "2026-01-23",
    "stamp": "2026-01-15 10:00",
}
INTAKE |= dict.fromkeys(["secret", "blank", "undecided", "broken", "hidden", "shown"], "") | {
    f"twin___{code}": 1 for code in "123"
}


def row(event, instance="", **values):
    keys = {"id": "A", "redcap_event_name": f"{event}_arm_1", "redcap_data_access_group": "north"}
    return keys | {"redcap_repeat_instrument": "doses" * bool(instance), "redcap_repeat_instance": instance} | values


@pytest.fixture(scope="module")
def output(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("logic")
    write_dictionary(folder / "dictionary.csv", FIELDS)
    rows = [row("one", mood="good", **INTAKE), row("two", mood="low", count=71), row("three", 1, dose=5)]
    write_records(folder / "records.csv", [*rows, row("one", 1, dose=10), row("one", 3, dose=30)])
    rules = "".join(
        f'  - {{id: r{number}, form: doses, message: m, when: "{logic}"}}\n' for number, logic in enumerate(RULES)
    )
    events = "events: [{name: one_arm_1}, {name: two_arm_1}, {name: three_arm_1}]\n"
    (folder / "study.yml").write_text(f"{events}rules:\n{rules}")
    quality = [("Same name", "[age] = 70 and [dose] = 30"), ("Same name", "[two_arm_1][mood] = 'low'")]
    write_csv(
        folder / "rules.csv", [("rule_name", "rule_logic", "real_time_execution"), *((*rule, "n") for rule in quality)]
    )
    return run(folder)


@pytest.mark.parametrize(("number", "logic"), list(enumerate(RULES)))
def test_references(output, number, logic):
    found = output.rows(f"select replace(event, '_arm_1', ''), instance from issues where check_id = 'rule:r{number}'")
    assert set(found) == RULES[logic]


def test_the_dictionary_raises_only_what_it_can_decide(output):
    assert output.rows("select field, check_id from issues where check_id not like 'rule:%'") == [
        ("shown", "missing_value"),
        ("twin", "invalid_choice"),
        ("band", "stale_calculation"),
        ("seen", "out_of_range"),
        ("count", "out_of_range"),
    ]
    assert "limit of Age (first event);" in output.column("select message from issues where field = 'count'")[0]
    assert output.column("select state from cells where field = 'hidden'") == ["hidden_by_logic"]


def test_what_was_not_evaluated_is_listed_with_its_reason(output):
    reasons = output.notices("logic_not_evaluated")
    assert "cannot be compiled" in reasons["broken"] and "user-role-name" in reasons["r17"]
    assert "[unexported] is not in the export" in reasons["r18"]
    assert {"undecided", "r2", "r9"} <= output.notices("logic_undecided").keys()
    assert "[first-event-name][field]" in output.notices("logic_undecided")["r2"]
    assert output.notices("limit_not_read").keys() == {"seen", "stamp"}


def test_an_expression_is_evaluated_once_for_all_its_fields(output):
    assert output.column(
        "select count(distinct expression_id) from raw.expression_uses where subject in ('shown', 'twin')"
    ) == [1]


def test_quality_rules_find_their_own_form_and_event(output):
    assert output.rows("select check_id, form, event, instance from issues where message = 'Same name'") == [
        ("rule:same_name", "doses", "one_arm_1", 3),
        ("rule:same_name_2", "diary", "two_arm_1", None),
    ]


def test_identifiers_that_a_rule_read_are_masked_for_sheets(output):
    assert output.rows("select value, masked_value from checks.findings where check_id = 'rule:r19'") == [
        ("[initials] = XY; [dose] = 10", "[initials] = (masked); [dose] = 10")
    ]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("select id_client_id as record_id, 'm' as message from visits where agee > 1", "agee"),
        ("select 'm' as message", "record_id"),
        ("select * from {{ ref('visitz') }}", "visitz"),
    ],
)
def test_a_mistake_in_a_sql_check_names_its_file(refused, tmp_path, query, said):
    write_csv(tmp_path / "export.csv", [["Client ID", "Visit No"], ["A", "1"]])
    (tmp_path / "checks").mkdir()
    (tmp_path / "checks" / "mine.sql").write_text(query)
    message = refused(tmp_path)
    assert "checks/mine.sql" in message and said in message
