from itertools import cycle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from generating import costly, exactly, some_of
from support import read_records, write_records

CATEGORIES = {
    "education": "time_invariant",
    "hand": "time_invariant",
    "moca": "time_varying",
    "grip_unit": "time_varying",
    "fell": "adverse_event",
}
# The worked examples of both specs: patient, variable, what each visit holds, and what it must hold afterwards.
WORKED = [
    ("P002", "education", ["16", "", ""], ["16", "16", "16"]),
    ("P003", "education", ["", "", ""], [None, None, None]),
    ("P002", "moca", ["29", "", ""], ["29", "", ""]),
    ("P003", "moca", ["", "NA", " "], [None, None, None]),
    ("P001", "education", ["16", "NA", "NA"], ["16", "16", "16"]),
    ("P001", "hand", ["NA", "Right", "NA"], ["Right", "Right", "Right"]),
    ("P004", "education", ["", "", "16"], ["16", "16", "16"]),
    ("P005", "education", ["", "18", ""], ["18", "18", "18"]),
    ("P005", "grip_unit", ["", "kg", ""], ["kg", "kg", "kg"]),
    ("P006", "education", ["", "12", "14"], ["12", "12", "14"]),
    ("P006", "fell", ["", "Yes", ""], ["", "Yes", ""]),
    ("P003", "fell", ["", "", ""], ["", "", ""]),
]
VISITS = [1, 2, 10]
BLANKS = ("", "NA", " ")


def write_study(folder, rows, categories):
    write_records(folder / "export.csv", rows, ["Client ID", "Visit No", *categories])
    entries = [
        {"original_name": name, "new_name": name, "variable_category": category, "data_type": "numeric"}
        for name, category in categories.items()
    ]
    write_records(folder / "dictionary.csv", entries)
    return folder


def by_the_rules(rows, categories):
    """The rules in plain Python: each cell's value and state, and each conflict."""
    cells, conflicts = {}, set()
    for patient in {row["Client ID"] for row in rows}:
        visits = sorted((row for row in rows if row["Client ID"] == patient), key=lambda row: row["Visit No"])
        for name, category in categories.items():
            recorded = [row[name] for row in visits if row[name] not in BLANKS]
            is_invariant = category == "time_invariant" or (category == "time_varying" and name.endswith("_unit"))
            if is_invariant and len(set(recorded)) > 1:
                conflicts.add((patient, name))
            for row in visits:
                if row[name] not in BLANKS:
                    cell = (row[name], "value")
                elif recorded and is_invariant:
                    cell = (recorded[0], "filled")
                elif recorded:
                    cell = ("", "not_this_visit")
                else:
                    cell = ("" if category == "adverse_event" else None, "never_recorded")
                cells[patient, str(row["Visit No"]), name] = cell
    return cells, conflicts


@pytest.mark.parametrize(("patient", "name", "entered", "expected"), WORKED)
def test_the_rules_give_the_worked_examples(patient, name, entered, expected):
    rows = [{"Client ID": patient, "Visit No": visit, name: text} for visit, text in zip(VISITS, entered, strict=True)]
    cells, _ = by_the_rules(rows[::-1], {name: CATEGORIES[name]})
    assert [cells[patient, str(visit), name][0] for visit in VISITS] == expected


# From never recorded to always recorded. A study has more cells than an example can hold, so a column's cells repeat.
COLUMN_CELLS = st.sampled_from([BLANKS, [*BLANKS * 9, *"123"], [*BLANKS, *"123"], [*"123"]]).flatmap(
    lambda cells: st.lists(st.sampled_from(cells), min_size=17, max_size=31)
)


@st.composite
def studies(draw):
    """The rows, and each variable's category."""
    category = st.sampled_from(["time_invariant", "time_varying", "adverse_event"])
    categories = {f"v{number}": draw(category) for number in range(80)}
    columns = {name: cycle(draw(COLUMN_CELLS)) for name in categories}
    categories["v_unit"], columns["v_unit"] = "time_varying", cycle(["", "1", "NA"])
    rows = [
        {"Client ID": f"P{patient}", "Visit No": visit} | {name: next(cells) for name, cells in columns.items()}
        for patient, visits in enumerate(draw(exactly(80, some_of(range(13), 1, 5))))
        for visit in visits
    ]
    return draw(st.permutations(rows)), categories


@costly()
@given(study=studies())
def test_a_random_study_follows_the_rules(run, tmp_path, study):
    rows, categories = study
    cells, conflicts = by_the_rules(rows, categories)
    states = {(categories[name], state) for (*_, name), (_, state) in cells.items() if name != "v_unit"}
    assume(conflicts and len(states) == 9)
    output = run(write_study(tmp_path, rows, categories))

    found = output.rows("select record_id, event, field, value, state from cells where field like 'v%'")
    assert {row[:3]: row[3:] for row in found} == cells and len(found) == len(cells)
    wide = output.records("from visits inner join adverse_events using (id_client_id, id_visit_no)")
    for row in wide:
        for name in categories:
            value, _ = cells[row["id_client_id"], row["id_visit_no"], name]
            assert (row[name], row[f"{name}_numeric"]) == (value, float(value) if value else None)
    assert len(wide) == len(rows)
    assert sorted(output.rows("select record_id, field from issues")) == sorted(conflicts)

    adverse = [name for name, category in categories.items() if category == "adverse_event"]
    columns = {"id_client_id", "id_visit_no", *adverse, *(f"{name}_numeric" for name in adverse)}
    assert set(output.records("from adverse_events")[0]) == columns
    assert set(output.records("from visits")[0]) & columns == {"id_client_id", "id_visit_no"}
    # The CSV file tells the two kinds of blank apart.
    for row in read_records(output.folder / "visits.csv"):
        for name in categories.keys() - adverse:
            value, _ = cells[row["id_client_id"], row["id_visit_no"], name]
            assert row[name] == ("NA" if value is None else value)
