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
VISITS = ["1", "2", "10"]


def write_study(folder, rows, categories, types):
    write_records(folder / "export.csv", rows, ["Client ID", "Visit No", *categories])
    entries = [
        {"original_name": name, "new_name": name, "variable_category": category, "data_type": types.get(name, "text")}
        for name, category in categories.items()
    ]
    write_records(folder / "dictionary.csv", entries)
    return folder


@pytest.fixture(scope="module")
def worked(run, tmp_path_factory):
    rows = {}
    for patient, name, entered, _ in WORKED:
        for visit, value in zip(VISITS, entered, strict=True):
            rows.setdefault((patient, visit), {"Client ID": patient, "Visit No": visit})[name] = value
    folder = write_study(tmp_path_factory.mktemp("worked"), list(rows.values())[::-1], CATEGORIES, {"moca": "numeric"})
    return run(folder)


@pytest.mark.parametrize(("patient", "name", "entered", "expected"), WORKED)
def test_worked_examples(worked, patient, name, entered, expected):
    table = "adverse_events" if CATEGORIES[name] == "adverse_event" else "visits"
    assert worked.column(f"select {name} from {table} where id_client_id = '{patient}'") == expected


def test_both_kinds_of_blank_are_null_in_the_companion(worked):
    assert worked.column("select moca_numeric from visits where id_client_id in ('P002', 'P003')") == [29, *[None] * 5]


def test_the_csv_file_tells_the_blanks_apart(worked):
    rows = read_records(worked.folder / "visits.csv")
    assert [row["moca"] for row in rows if row["id_client_id"] in ("P002", "P003")] == ["29", "", "", "NA", "NA", "NA"]


def test_adverse_events_are_split_off(worked):
    assert "fell" not in worked.records("from visits")[0]
    assert list(worked.records("from adverse_events")[0]) == ["id_client_id", "id_visit_no", "fell"]


def by_the_rules(rows, categories):
    """The rules in plain Python: each cell's value and state, and each conflict."""
    cells, conflicts = {}, set()
    for patient in {row["Client ID"] for row in rows}:
        visits = sorted((row for row in rows if row["Client ID"] == patient), key=lambda row: row["Visit No"])
        for name, category in categories.items():
            recorded = [row[name] for row in visits if row[name]]
            if category == "time_invariant" and len(set(recorded)) > 1:
                conflicts.add((patient, name))
            for row in visits:
                if row[name]:
                    cell = (row[name], "value")
                elif recorded and category == "time_invariant":
                    cell = (recorded[0], "filled")
                elif recorded:
                    cell = ("", "not_this_visit")
                else:
                    cell = ("" if category == "adverse_event" else None, "never_recorded")
                cells[patient, str(row["Visit No"]), name] = cell
    return cells, conflicts


# From never recorded to always recorded. A study has more cells than an example can hold, so a column's cells repeat.
COLUMN_CELLS = st.sampled_from([[""], [*[""] * 27, *"123"], ["", "", "", *"123"], [*"123"]]).flatmap(
    lambda cells: st.lists(st.sampled_from(cells), min_size=17, max_size=31)
)


@st.composite
def studies(draw):
    """The rows, and each variable's category."""
    category = st.sampled_from(["time_invariant", "time_varying", "adverse_event"])
    categories = {f"v{number}": draw(category) for number in range(80)}
    columns = {name: cycle(draw(COLUMN_CELLS)) for name in categories}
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
    assume(conflicts and len({(categories[name], state) for (*_, name), (_, state) in cells.items()}) == 9)
    output = run(write_study(tmp_path, rows, categories, dict.fromkeys(categories, "numeric")))

    found = output.rows("select record_id, event, field, value, state from cells where field like 'v%'")
    assert {row[:3]: row[3:] for row in found} == cells and len(found) == len(cells)
    wide = output.records("from visits inner join adverse_events using (id_client_id, id_visit_no)")
    for row in wide:
        for name in categories:
            value, _ = cells[row["id_client_id"], row["id_visit_no"], name]
            assert (row[name], row[f"{name}_numeric"]) == (value, float(value) if value else None)
    assert len(wide) == len(rows)
    assert sorted(output.rows("select record_id, field from issues")) == sorted(conflicts)
