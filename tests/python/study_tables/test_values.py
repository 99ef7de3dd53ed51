from datetime import date, datetime, time

import pytest

from support import write_records

# Each column's type, and each of its values with what it is read as. None raises an invalid_value issue.
COLUMNS = {
    "plain": (
        "numeric",
        {"123": 123, "45.67": 45.67, "36/41": 36, "100 units": 100, "-1.5": -1.5, "1e3": 1000, ".5": 0.5, "7%": 7}
        | {"+2": 2, "−3": -3, "22 kg/m2": 22, "1.234": 1.234, "007": 7, "12 mm Hg": 12, "0": 0, "9.5": 9.5, "8.": 8}
        | dict.fromkeys(
            ["Score: 75", "<5", "5-10", "1,54", "1 000", "1,234", "12/05/2024", "5 or more", "10k", "1e999"]
        )
        | dict.fromkeys(["NaN", "1.2.3", "2 x 500", "1O"]),
    ),
    "commas": ("numeric", {"1,54": 1.54, "0,125": 0.125, "1,234": 1.234, "2": 2, "1.5": 1.5, "1.234": None}),
    "grouped": ("numeric", {"1,234.5": 1234.5, "1,234": 1234, "12": 12}),
    "grouped_by_dots": ("numeric", {"1.234,5": 1234.5, "1.234": 1234, "0,5": 0.5}),
    "grouped_by_spaces": ("numeric", {"12 500,50": 12500.5, "1 234 567": 1234567, "-2 000 mg": -2000, "7,5": 7.5}),
    "grouped_by_marks": ("numeric", {"12\u202f500": 12500, "1\xa0000.5": 1000.5, "3'000": 3000, "40": 40}),
    "pairs": ("numeric", {"120 100": None, "130 110": None, "120 80": None, "1": 1, "2": 2, "3": 3}),
    "full_width": ("numeric", {"１２．５": 12.5, "－３": -3}),
    "day_first": (
        "date",
        {"2025-04-20": date(2025, 4, 20), "20/05/2025": date(2025, 5, 20), "03/04/2025": date(2025, 4, 3)}
        | {"3.4.2025": date(2025, 4, 3), "2025-04-20 10:30": date(2025, 4, 20), "3 Sept 2024": date(2024, 9, 3)}
        | {"Apr 3, 2025": date(2025, 4, 3), "03-Apr-25": date(2025, 4, 3), "2025/4/3": date(2025, 4, 3)}
        | dict.fromkeys(["2003-04-31", "31/04/2003", "soon", "2025-13-01", "45000"]),
    ),
    "full_width_day": ("date", {"２０２５／０４／２０": date(2025, 4, 20)}),
    "month_first": ("date", {"04/20/2025": date(2025, 4, 20), "03/04/2025": date(2025, 3, 4)}),
    "both_orders": (
        "date",
        {"2025-04-20": date(2025, 4, 20), "20/04/2025": date(2025, 4, 20), "04/20/2025": date(2025, 4, 20)}
        | {"05/05/2025": date(2025, 5, 5), "03/04/2025": None},
    ),
    "undecided": ("date", {"03/04/2025": date(2025, 4, 3)}),
    "date_of_birth": ("date", {"31/05/30": date(1930, 5, 31), "31/05/00": date(2000, 5, 31)}),
    "moment": (
        "datetime",
        {"2025-04-20T10:30:15": datetime(2025, 4, 20, 10, 30, 15), "4/20/2025 1:05 PM": datetime(2025, 4, 20, 13, 5)}
        | {"2025-04-20": datetime(2025, 4, 20), "2025-04-20 25:00": None},
    ),
    "clock": ("time", {"09:05": time(9, 5), "9:05:30": time(9, 5, 30), "12:10 am": time(0, 10), "55:02": None}),
    "answer": (
        "binary",
        {"Yes": True, "TRUE": True, "1": True, "no": False, "False": False, "0": False, "maybe": None},
    ),
}
INFERRED = {
    "A": (["1.5", "2", "<5", "36/41"], "numeric"),
    "B": (["Yes", "no", "Yes", ""], "binary"),
    "C": (["2024-01-02", "13/01/2024", "2024-02-30", ""], "date"),
    "D": (["Mild", "Severe", "Mild", "Mild"], "categorical"),
    "E": (["001017", "001018", "104", "105"], "text"),
    "F": (["1", "2", "3", "None", "None"], "text"),
    "G": (["10:30", "11:00"], "time"),
    "H": (["2024-01-02 10:30", "2024-01-03 11:00"], "datetime"),
    "J": (["120/80", "135/85"], "numeric"),
    "Total score": (["0", "1", "1"], "numeric"),
    "Phone number": (["5551234", "5551235"], "text"),
    "BMI": ([], "numeric"),
    "Scan date": (["45001", "45002.5"], "date"),
    "Steps": (["45001", "45002"], "numeric"),
}


def write_study(folder, columns, types):
    length = max(map(len, columns.values()))
    rows = [
        {"Client ID": f"P{index:02}", "Visit No": 1}
        | {name: [*values, *[""] * length][index] for name, values in columns.items()}
        for index in range(length)
    ]
    write_records(folder / "export.csv", rows)
    entries = [
        {"original_name": name, "new_name": name, "variable_category": "time_varying", "data_type": kind}
        for name, kind in types.items()
    ]
    write_records(folder / "dictionary.csv", entries)
    return folder


@pytest.fixture(scope="module")
def output(run, tmp_path_factory):
    columns = {name: list(values) for name, (_, values) in COLUMNS.items()}
    columns |= {title: values for title, (values, _) in INFERRED.items()} | {"misdeclared": ["21.5", "30.1", "Yes"]}
    types = {name: kind for name, (kind, _) in COLUMNS.items()} | {"misdeclared": "binary"}
    return run(write_study(tmp_path_factory.mktemp("values"), columns, types))


@pytest.mark.parametrize("name", COLUMNS)
def test_values_are_read_or_queried(output, name):
    kind, expected = COLUMNS[name]
    companion = f"{name}_{'bool' if kind == 'binary' else kind}"
    assert dict(output.rows(f"select {name}, {companion} from visits where {name} != ''")) == expected
    queried = output.column(f"select value from issues where check_id = 'invalid_value' and field = '{name}'")
    assert set(queried) == {text for text, reading in expected.items() if reading is None}


@pytest.mark.parametrize("title", INFERRED)
def test_types_are_inferred_from_values(output, title):
    assert output.column(f"select data_type from data_dictionary where original_name = '{title}'") == [
        INFERRED[title][1]
    ]


def test_each_assumption_is_a_notice(output):
    assert output.notices("date_order_assumed").keys() == {"undecided"}
    assert output.notices("century_assumed").keys() == {"day_first", "date_of_birth"}
    assert output.notices("day_numbers").keys() == {"day_first", "med_scan_date"}
    assert output.notices("pairs_of_numbers").keys() == {"med_j"}
    assert output.notices("mixed_units").keys() == {"plain"}


def test_a_contradicted_type_raises_no_query(output):
    assert output.notices("type_contradicted").keys() == {"misdeclared", "med_scan_date"}
    assert output.rows("from issues where field in ('misdeclared', 'med_scan_date')") == []
