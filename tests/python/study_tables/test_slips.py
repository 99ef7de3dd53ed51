"""Slips that raise no query but would spoil an analysis, in a table whose dictionary was not corrected."""

from datetime import date, timedelta

import pytest

from support import built_once, write_csv, write_records

DAYS = {"Baseline": 0, "Week 6": 42, "Month 3": 91, "Unscheduled 1": 100, "Week 99": 200}


def visits():
    rows = {
        (number, visit): {
            "Patient ID": f"K{number:02}",
            "Visit": visit,
            "Visit date": str(date(2024, 1, 5) + timedelta(number + day)),
            "CRP": "<5" if number % 5 == 0 else number + 5,
            "Room": "annexe" if number % 5 == 0 else number,
        }
        for number in range(1, 21)
        for visit, day in DAYS.items()
    }
    rows[1, "Month 3"]["Visit date"] = "2023-04-06"
    rows[2, "Baseline"]["Visit date"] = "2025-01-07"
    rows[3, "Baseline"]["Visit date"] = "2042-01-08"
    rows[4, "Unscheduled 1"]["Visit date"] = "2023-12-01"
    rows[5, "Week 6"]["Visit date"] = rows[5, "Baseline"]["Visit date"]
    for number in range(10, 20):
        rows[number, "Week 99"]["Visit date"] = "2024-02-01"
    return list(rows.values())


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    def build(out):
        folder = tmp_path_factory.mktemp("slips")
        write_records(folder / "knee.csv", visits())
        types = {"Patient ID": "text", "Visit": "text", "Visit date": "date", "CRP": "text", "Room": "text"}
        rows = [
            [title, title.lower().replace(" ", "_"), data_type, "time_varying"] for title, data_type in types.items()
        ]
        header = ["original_name", "new_name", "data_type", "variable_category"]
        write_csv(folder / "data_dictionary_enhanced.csv", [header, *rows])
        return run(folder, out=out)

    return built_once("slips", tmp_path_factory, build)


def test_only_planned_visits_that_go_back_in_time_are_named(study):
    (message,) = study.notices("visits_out_of_order").values()
    assert ": knee.csv line 4 before knee.csv line 3; knee.csv line 8 before knee.csv line 7. Check" in message


def test_a_dictionary_does_not_hide_results_with_bounds(study):
    assert study.notices("numbers_among_words").keys() == {"crp"}


def test_a_numbered_extra_visit_does_not_put_months_before_weeks(study):
    visits = study.column("select event from analysis.visits where event not like 'Un%' order by event_label")
    assert list(dict.fromkeys(visits)) == ["Baseline", "Week 6", "Month 3", "Week 99"]
