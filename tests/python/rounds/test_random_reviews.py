"""Decisions, rounds and undos in any order."""

from contextlib import suppress
from datetime import date, timedelta

import duckdb
from hypothesis import assume, given
from hypothesis import strategies as st

from generating import costly, exactly, some_of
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


def turns(issue_ids):
    """A decision on two issues, the days until the next round, its sites, and whether it is undone."""
    return st.tuples(
        st.sampled_from(["hold", "release", "release", "withdraw"]),
        some_of(issue_ids, 2, 2),
        st.integers(0, 1),
        st.sampled_from([None, ["north"], ["south"]]),
        st.sampled_from([False, False, False, True]),
    )


@costly()
@given(data=st.data())
def test_the_account_adds_up_and_no_withdrawal_is_told_twice(checked, tmp_path_factory, data):
    ids = sorted(checked.output.column("select issue_id from issues"))
    review = data.draw(exactly(11, turns(ids)))
    assume(len({decision for decision, *_ in review}) == 3 and any(is_undone for *_, is_undone in review))
    # Whatever came before, these close two queries and reopen them.
    review += [(decision, ids[:2], 1, None, False) for decision in ("release", "withdraw", "release")]
    day, output = date.fromisoformat(DAY), checked.output.copy_to(tmp_path_factory.mktemp("review") / "out")
    with duckdb.connect(output.folder / "study.duckdb") as db:
        for decision, issue_ids, n_days, sites, is_undone in review:
            decide(db, decision, Selection(issue_ids), "Because")
            refresh(db)
            day += timedelta(n_days)
            open_round(db, day, sites)
            if is_undone:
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
