"""One month that goes astray: a site is sent its sheet twice, data is deleted, and the export is the wrong one."""

from rounds.rounds import DAY, VALUES, answered

CONFIRMED = {"Corrected?": "Value confirmed correct"}


def test_an_export_in_doubt_costs_no_answer_and_a_lost_patient_answers_no_query(checked):
    checked.send("--site", "north")
    checked.send()
    first_sheet = checked.folder(DAY) / "round_1" / "north.xlsx"
    answered(first_sheet, first_sheet, {"N_high": CONFIRMED})

    checked.run("2026-02-10", {"N_high": "4", "N_blank": "", "S_fine": "4"})
    assert "lost many records" in checked.printed
    awaited = "select site, n_answered_last_round from query_sites"
    assert checked.output.rows(awaited) == [("north", 1), ("south", 0)]
    removed = "select record_id, query_id from changes where kind = 'record_removed' order by 1"
    assert checked.output.rows(removed) == [("N_born", None), ("S_high", None), ("S_low", None)]
    assert checked.output.rows("from history.resolutions") == []

    accepted = checked.copy_to(checked.data.parent.with_name(f"{checked.data.parent.name}_accepted"))
    accepted.send("--accept-export")
    assert accepted.output.column("select issue_id from history.resolutions") != []

    assert checked.run("2026-02-10", VALUES)["N_high"] == "confirmed"
