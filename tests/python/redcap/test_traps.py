"""What users of other tools have reported."""

from datetime import date, datetime, time

import pytest

from studymart.fields import parse_choices
from studymart.sources.redcap.labels import plain_text
from support import field, write_csv, write_dictionary, write_records

FIELDS = [
    field("id", "intake"),
    field("box", "intake", "checkbox", choices="-99, Refused|0, None|A, Upper|Five.5, Dotted", required="y"),
    field(
        "pick", "intake", "radio", choices="1,<b>Mild</b>|2,Bad, very bad|3, This | that|", label="<p>Pick for [id]</p>"
    ),
    field("yes", "intake", "yesno"),
    field("height", "intake", validation="number_comma_decimal", min="1,2"),
    field("bmi", "intake", "calc", choices="round(52.3 / ([height])^(2), 1)"),
    field("count", "intake", validation="integer"),
    field("born", "intake", validation="date_mdy"),
    field("seen", "intake", validation="datetime_seconds_dmy"),
    field("lap", "intake", validation="time_mm_ss", max="50:00"),
    field("mail", "intake", validation="email"),
    field("country", "intake", tags="@NOMISSING"),
    field("surname", "intake", identifier="y", required="y"),
    field("score", "follow_up", validation="number", required="y"),
    field("signs", "follow_up", "checkbox", choices="1, Cough"),
    field("drug", "drugs"),
    field("note", "never_used", required="y"),
]
BOXES = ["box____99", "box___0", "box___a", "box___five_5"]
IDLE = dict.fromkeys([*BOXES, "signs___1", "intake_complete", "follow_up_complete"], "0")


def row(record, event, instance="", instrument="", **values):
    keys = {
        "id": record,
        "redcap_event_name": event,
        "redcap_repeat_instrument": instrument,
        "redcap_repeat_instance": instance,
    }
    return keys | IDLE | {"note": ""} | values


ROWS = [
    row("1", "start_arm_1", box____99="1", box___five_5="1", pick="2", yes="1", height="1,54", bmi="22.1", count="3")
    | {"born": "2003-04-30", "seen": "2024-01-31 10:30:05", "lap": "49:02", "mail": "a@example.org", "country": "NA"},
    row("1", "start_arm_1", "1", "drugs", drug="Aspirin"),
    row("1", "start_arm_1", "3", "drugs", drug="Statin"),
    row("1", "later_arm_1", "1", score="5", drug="Not repeating here"),
    row("1", "later_arm_1", "2", score="100 units"),
    row("2", "start_arm_1", box___unk="1", pick="9", yes="UNK", height="UNK", born="UNK", count="3.5", country="UNK"),
    row(
        "3",
        "start_arm_1",
        box___0="1",
        born="2003-04-31",
        count="before validation",
        lap="55:02",
        mail="none",
        extra="kept",
    ),
    row("4", "start_arm_1"),
    row("5", "start_arm_2", box___a="1", born="04/30/2003"),
]
CONFIG = """
missing_codes: "UNK, Unknown | NA, Not applicable"
events:
  - {name: start_arm_1, forms: [intake, drugs, never_used]}
  - {name: later_arm_1, forms: [follow_up, drugs]}
  - {name: start_arm_2, forms: [intake]}
  - {name: end_arm_2, forms: [follow_up], expected: true}
"""


@pytest.fixture(scope="module")
def output(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("traps")
    write_dictionary(folder / "dictionary.csv", FIELDS)
    write_records(folder / "records.csv", ROWS)
    write_csv(
        folder / "repeats.csv", [["event_name", "form_name", "custom_form_label"], ["start_arm_1", "never_used", ""]]
    )
    (folder / "study.yml").write_text(CONFIG)
    (folder / "protocol.pdf").write_bytes(b"%PDF\0\0\0")
    return run(folder)


def test_odd_checkbox_codes(output):
    assert output.rows(f"select {', '.join(BOXES)} from forms.intake where id in ('1', '3', '5')") == [
        (True, False, False, True),
        (False, True, False, False),
        (False, False, True, False),
    ]


def test_a_box_outside_the_rows_event_is_not_unticked(output):
    assert output.rows("select signs___1, signs___1_bool from visits where id = '1'") == [
        *[("", None)] * 3,
        *[("0", False)] * 2,
    ]
    assert output.rows("from cells where field = 'signs___1' and event = 'start_arm_1'") == []


def test_an_untouched_form_is_not_started(output):
    assert output.rows("from forms.intake where id = '4'") == []
    assert output.column(
        "select distinct state from cells where record_id = '4' and form = 'intake' and field != 'id'"
    ) == ["form_not_started"]


def test_each_type_is_typed(output):
    assert output.rows("select pick, yes, height, bmi, born, seen, lap from forms.intake where id = '1'") == [
        ("Bad, very bad", "Yes", 1.54, 22.1, date(2003, 4, 30), datetime(2024, 1, 31, 10, 30, 5), time(0, 49, 2))
    ]


def test_a_missing_code_keeps_its_reason_and_spoils_nothing(output):
    coded = output.rows("select field, value from cells where state = 'missing_code' order by field")
    assert coded == [("born", "UNK"), ("box___unk", "1"), ("height", "UNK"), ("yes", "UNK")]
    assert output.rows("select yes, yes_bool, height_numeric, born_date from visits where id = '2'") == [
        ("UNK", None, None, None)
    ]


def test_na_is_a_value_in_an_export_that_r_did_not_write(output):
    assert output.column("select country from forms.intake where id = '1'") == ["NA"]


def test_exactly_the_true_faults_are_queried(output):
    assert output.rows("select record_id, instance, coalesce(field, form), check_id from issues") == [
        ("1", 2, "score", "invalid_value"),
        ("2", None, "pick", "invalid_choice"),
        ("2", None, "count", "invalid_value"),
        ("3", None, "count", "invalid_value"),
        ("3", None, "born", "invalid_value"),
        ("3", None, "lap", "out_of_range"),
        ("3", None, "mail", "invalid_value"),
        ("4", None, "intake", "missing_form"),
        ("5", None, "born", "invalid_value"),
        ("5", None, "follow_up", "missing_form"),
    ]


def test_a_form_may_repeat_in_one_event_only(output):
    assert output.rows("select redcap_event_name, redcap_repeat_instance, drug from forms.drugs") == [
        ("start_arm_1", 1, "Aspirin"),
        ("start_arm_1", 3, "Statin"),
        ("later_arm_1", 1, "Not repeating here"),
    ]
    assert output.rows("from forms.never_used") == []


def test_what_is_absent_or_unknown_is_a_notice(output):
    assert "surname" in output.notices("field_not_in_export")["intake"]
    assert output.notices("column_inferred").keys() == {"extra"}
    assert output.notices("file_not_recognised").keys() == {"protocol.pdf"}
    assert output.column("select extra from visits where id = '3'") == ["kept"]


def test_labels_lose_html_and_piping_and_keep_their_original(output):
    assert output.rows("select label, original_label, choices from data_dictionary where name = 'pick'") == [
        ("Pick for", "<p>Pick for [id]</p>", "1, Mild | 2, Bad, very bad | 3, This | that")
    ]


def test_event_labels_name_the_arm_in_a_project_with_several(output):
    assert output.column("select event_label from issues where record_id = '5'") == ["Start (Arm 2)", "End (Arm 2)"]


@pytest.mark.parametrize(
    ("label", "plain"),
    [
        ('<div class="x">H<sub>2</sub>O<br/>intake &amp; loss</div>', "H2O intake & loss"),
        ("Seen on [visit_arm_1][day]?", "Seen on?"),
        ("Dose [mg] if a<b and c>d {day}", "Dose [mg] if a<b and c>d"),
        ("<style>p {x}</style>[record-name] said", "said"),
    ],
)
def test_plain_text(label, plain):
    assert plain_text(label, {"day"}) == plain


def test_choices_without_codes_are_their_own_labels():
    assert parse_choices("Red | Green") == [("Red", "Red"), ("Green", "Green")]


@pytest.fixture(scope="module")
def several_files(run, tmp_path_factory):
    """Two files of labels, and two of codes that share a field."""
    folder = tmp_path_factory.mktemp("several_files")
    fields = [
        field("id", "one", label="Record"),
        field("pain", "one", "radio", choices="1, 0 | 2, 1 | 3, 2"),
        field("reason", "one", "dropdown", choices="1, Other | 2, Cost | 3, Other"),
        field("first_dose", "one", label="Dose"),
        field("place", "two"),
        field("second_dose", "two", label="Dose"),
        *(field(name, "three", validation="number") for name in "abc"),
    ]
    write_dictionary(folder / "dictionary.csv", fields)
    write_csv(folder / "a.csv", [["Record", "Pain", "Reason"], ["1", "1", "Other"], ["2", "2", "Cost"]])
    write_csv(folder / "b.csv", [["Record", "Place", "Dose"], ["2", "Home", "20"]])
    (folder / "x.csv").write_text("id,a,b\n1,1,2\n2,NA,NA\n")
    (folder / "y.csv").write_text("id,b,c\n1,5,3\n2,,4\n")
    return run(folder)


def test_a_label_export_is_read_by_label_even_where_labels_look_like_codes(several_files):
    assert several_files.rows("select pain, reason, reason_factor, second_dose from visits") == [
        ("2", "Other", "Other", None),
        ("3", "2", "Cost", "20"),
    ]
    assert "ambiguous" in several_files.notices("ambiguous_label")["reason"]
    assert several_files.rows("from issues where form != 'three'") == []


def test_a_label_header_that_fits_two_fields_is_refused(refused, tmp_path):
    fields = [field("id", "one"), field("a", "two", label="Dose"), field("b", "three", label="Dose")]
    write_dictionary(tmp_path / "dictionary.csv", fields)
    write_csv(tmp_path / "a.csv", [["Id", "Dose"], ["1", "20"]])
    assert "column 2 could be any of a, b" in refused(tmp_path)


def test_overlapping_files_merge_and_their_disagreement_is_queried(several_files):
    assert several_files.rows("select id, a, b, c from visits") == [("1", "1", "2", "3"), ("2", None, None, "4")]
    assert several_files.rows("select field, value, check_id from issues") == [("b", "2 | 5", "conflicting_value")]
    assert several_files.notices("written_by_r").keys() == {"x.csv"}
