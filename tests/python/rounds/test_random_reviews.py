"""Decisions, rounds and undos in any order."""

import random
from contextlib import suppress
from datetime import date, timedelta

import duckdb

from rounds.rounds import DAY
from studymart.commands.refresh import refresh
from studymart.errors import InputError
from studymart.rounds.decisions import Selection, decide
from studymart.rounds.send import open_round, undo_round

ACCOUNT = """
    select sum(n_open_before), sum(n_new), sum(n_reopened), sum(n_closed), sum(n_open)
    from query_rounds group by round order by round
"""
ON_SHEETS = "select list(is_asking order by round) from queries.qry_sendings where not is_undone group by issue_id"


def test_the_account_adds_up_and_no_withdrawal_is_told_twice(checked):
    chance, day, ids = random.Random(15), date.fromisoformat(DAY), checked.output.column("select issue_id from issues")
    with duckdb.connect(checked.output.folder / "study.duckdb") as db:
        for _ in range(14):
            decision = chance.choice(["hold", "release", "release", "withdraw"])
            decide(db, decision, Selection(chance.sample(ids, 2)), "Because")
            refresh(db)
            day += timedelta(chance.randrange(2))
            open_round(db, day, chance.choice([None, ["north"], ["south"]]))
            if chance.random() < 0.25:
                with suppress(InputError):
                    undo_round(db)
            refresh(db)
        open_round(db, day + timedelta(1))
        refresh(db)
        account, last_open = db.sql(ACCOUNT).fetchall(), 0
        assert all(any(row[column] for row in account) for column in range(5))
        for before, new, reopened, closed, now in account:
            assert before == last_open and before + new + reopened - closed == now
            last_open = now
        assert last_open == db.sql("select n_open_issues from study_summary").fetchall()[0][0]
        for (asks,) in db.sql(ON_SHEETS).fetchall():
            assert all(is_asked or was_asked for was_asked, is_asked in zip([False, *asks], asks, strict=False))
        assert db.sql("select query_id from history.queries group by 1 having count(*) > 1").fetchall() == []
