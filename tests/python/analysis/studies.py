"""Two small studies with every awkward case of the analysis tables."""

from support import field, write_csv, write_dictionary, write_records

ANSWERS = "1, Never | 2, Seldom | 3, Sometimes | 4, Often | 5, Always"
QUESTIONS = [f"q{number}" for number in range(1, 5)]
FIELDS = [
    field("id", "intake"),
    field("consented", "intake", validation="date_ymd"),
    field("dob", "intake", validation="date_ymd", identifier="y"),
    field("arm", "intake", "radio", choices="a, Drug | b, Placebo"),
    field("agrees", "intake", "radio", choices="1, Yes | 2, No | 3, Unsure"),
    field("clinic", "intake", "dropdown", choices="1, Other | 2, St Mary's {{ x }} | 3, Other"),
    field("smokes", "intake", "yesno"),
    field("kinds", "intake", "checkbox", choices="1, Pipe | 2, Cigar", logic="[smokes] = '1'"),
    field("note", "intake"),
    field("seen", "exam", validation="date_ymd"),
    field("sex", "exam", "radio", choices="1, Female | 2, Male"),
    field("weight", "exam", validation="number", label="Weight (kg)"),
    field("event", "exam"),
    field("event_2", "exam", label="Anything else (optional)"),
    *(field(name, "mood", "radio", choices=ANSWERS) for name in QUESTIONS),
    field("total", "mood", validation="number"),
    field("dose", "visits", validation="number"),
    field("harm", "harms"),
    field("grave", "harms", "yesno"),
    field("grave_harm", "grave_harms"),
    field("ended", "ending", validation="date_ymd"),
]
DESIGNATIONS = {
    "one_arm_1": ["intake", "exam", "mood", "visits"],
    "two_arm_1": ["exam", "visits"],
    "three_arm_1": ["exam", "mood"],
    "extra_arm_1": ["exam"],
    "log_arm_1": ["harms", "grave_harms", "ending"],
}
SETTINGS = """
missing_codes: {UNK: Unknown, -99: Not asked}
time_invariant: [sex]
adverse_events: [harms, grave_harms]
schedule: {start: consented, visit_date: [seen]}
derived:
  - {name: heavy, formula: "if([gain] = '', '', if([gain] > 0, 'Yes', 'No'))"}
  - {name: gain, label: Gain, unit: kg, formula: "[weight] - [one_arm_1][weight]"}
  - {name: step, formula: "[weight] - [previous-event-name][weight]"}
  - {name: first_weight, formula: "[first-event-name][weight]"}
  - {name: last_gain, formula: "[three_arm_1][gain]"}
  - {name: age, formula: "rounddown(datediff([dob], [seen], 'y'))"}
  - {name: old, formula: "[age] >= 60", choices: {1: "Yes", 0: "No"}}
  - {name: per_kg, formula: "[dose] / [weight]"}
  - {name: last_dose, formula: "[one_arm_1][dose][last-instance]"}
  - {name: dose_step, formula: "[dose] - [dose][previous-instance]"}
  - {name: due, formula: "calcdate([consented], 7, 'd')"}
  - {name: tag, formula: "concat([id], '{{ 1 }}', [event-name])"}
  - {name: percent, items: [q1, q2, q3, q4], min_items: 2, method: 0-100}
  - {name: summed, items: [q1, q2, q3, q4], min_items: 3, recorded: total}
  - {name: turned, items: [q1, q2], reverse: [q2], method: mean}
  - {name: pointed, items: [q1, q2, q3], min_items: 1, points: {1: 0, 2: 0, 3: 1, Often: 3}}
  - {name: n_kinds, items: [kinds(1), kinds(2)]}
  - {name: odd, formula: "[q1]", choices: {5: Top}}
"""


def row(record, event, form="", instance="", /, site="north", **cells):
    keys = {"id": record, "redcap_event_name": f"{event}_arm_1", "redcap_repeat_instrument": form}
    return keys | {"redcap_repeat_instance": instance, "redcap_data_access_group": site} | cells


def answers(*given):
    return dict(zip(QUESTIONS, given, strict=True))


RECORDS = [
    row("1", "one", consented="2025-01-01", dob="1960-01-20", arm="a", agrees=1, clinic=3, smokes=1, kinds___1=1)
    | {"kinds___2": 0, "kinds___unk": 0, "note": "UNK", "seen": "2025-01-03", "sex": "UNK", "weight": 80, "event": "x"}
    | {"event_2": "y", "total": "10.7", **answers(5, 1, 2, "")},
    row("1", "one", "visits", 1, dose=8),
    row("1", "one", "visits", 3, dose=20),
    row("1", "two", seen="2025-02-01", sex=2, weight=82, dose=41),
    row("1", "three", seen="2025-03-01", sex=1, weight=79, total=11, **answers(4, 3, 2, 1)),
    row("1", "extra", "", 1, seen="2025-01-11", weight=81),
    row("1", "extra", "", 2, seen="2025-01-21", weight=-99),
    row("1", "log", "harms", 1, harm="Rash", grave=0),
    row("1", "log", "harms", 2, harms_complete=2),
    row("1", "log", "grave_harms", 1, grave_harm="Stroke"),
    row("1", "log", ended="2025-04-01"),
    row("2", "one", site="south", consented="2025-01-05", arm="b", agrees=2, clinic=2, smokes=0, kinds___1=0)
    | {"kinds___2": 0, "seen": "2025-01-05", "weight": "heavy", "total": 9, **answers(1, "UNK", "", "")},
    row("2", "three", site="south", seen="2025-03-02", weight=60),
    row("2", "three", site="south", seen="2025-03-09", weight=61, event="fuller"),
    row("10", "one", agrees=9, smokes=1, kinds___1=0, kinds___2=0, kinds___unk=1),
    row("", "two", weight=1),
]


def write_project(folder):
    write_dictionary(folder / "dictionary.csv", FIELDS)
    header = dict.fromkeys([*row("", ""), *(name for record in RECORDS for name in record)])
    write_records(folder / "records.csv", RECORDS, list(header))
    pairs = [(1, event, form) for event, forms in DESIGNATIONS.items() for form in forms]
    write_csv(folder / "designations.csv", [("arm_num", "unique_event_name", "form"), *pairs])
    (folder / "study.yml").write_text(SETTINGS)
    return folder


TABLE = [
    ["Patient ID", "Visit No", "Visit Date", "Sex", "Tired", "Walks", "Item 1", "Item 2", "Any fall?", "Fall notes"],
    ["A", 1, "2025-01-01", "female", "Often", "yes", 0, 3, "No", ""],
    ["A", 2, "2025-01-11", "Female", "often", "N", 1, 9, "Yes", "Slipped"],
    ["A", 10, "2025-02-01", "", "Never", "Y", 2, "", "", ""],
    ["B", 1, "", "Male", "Often", "no", 3, 3, "No", ""],
    ["B", 2, "2025-01-20", "Male", "Never", "No", 1, 1, "No", "Nearly fell"],
    ["C", 1, "2025-01-02", "Female", "Never", "No", 2, 0, "No", ""],
]
TABLE_SETTINGS = """
domains: {adverse_events: [fall], medical: [tired, walks, item], demographic: [^sex$]}
derived:
  - {name: score, items: [med_item_1, med_item_2], reverse: med_item_2, min: 0, max: 3, min_items: 1}
  - {name: burden, items: [med_tired, med_walks], points: {med_tired: {never: 0, often: 2}}}
  - {name: woman, formula: "[demo_sex] = 'Female'"}
  - {name: change, formula: "[med_item_1] - [1][med_item_1]"}
  - {name: lost, formula: "[baseline][med_item_1]"}
"""


def write_table(folder):
    sleeps = ["Sleeps", "Yes", "No", "maybe", "Yes", "No", "No"]
    write_csv(folder / "export.csv", [[*row, answer] for row, answer in zip(TABLE, sleeps, strict=True)])
    described = [("original_name", "new_name", "variable_category", "data_type")]
    write_csv(folder / "dictionary.csv", [*described, ("Sleeps", "med_sleeps", "time_varying", "binary")])
    (folder / "study.yml").write_text(TABLE_SETTINGS)
    return folder
