"""Knowing a rule again under a new name, so that its issues keep their ids."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import duckdb

from studymart.rounds.history import next_step

QUOTED_OR_NOT = re.compile(r"""('[^']*'|"[^"]*")|[^'"]+""")


class Known(NamedTuple):
    """A rule as the history last saw it. Format 1 kept no logic, so there `message` is that of its queries."""

    key: str
    rule_id: str
    form: str | None
    logic: str | None
    message: str | None = None


class Given(NamedTuple):
    rule_id: str
    form: str | None
    logic: str
    message: str | None = None
    was: Sequence[str] = ()


def plain_logic(logic: str) -> str:
    """Without the spacing and letter case that mean nothing."""
    return QUOTED_OR_NOT.sub(lambda piece: piece[1] or "".join(piece[0].lower().split()), logic)


def keys_of(given: Sequence[Given], known: Sequence[Known]) -> dict[str, str]:
    """The key of each given rule. `known` has the most recently seen first."""
    present, earlier = {rule.rule_id for rule in given}, {old.rule_id for old in known}
    # From the surest sign to the weakest.
    signs: list[Callable[[Given, Known], bool]] = [
        # Once `was` has done its work, the earlier id is free for another rule.
        lambda new, old: old.rule_id in new.was and (old.rule_id not in present or new.rule_id not in earlier),
        lambda new, old: new.rule_id == old.rule_id and old.logic in (new.logic, None),
        lambda new, old: (new.form, new.logic) == (old.form, old.logic),
        lambda new, old: new.rule_id == old.rule_id,
        lambda new, old: old.logic is None and (new.form, new.message) == (old.form, old.message),
    ]
    keys: dict[str, str] = {}
    free = list(known)
    for is_same in signs:
        for new in (new for new in given if new.rule_id not in keys):
            if old := next((old for old in free if is_same(new, old)), None):
                keys[new.rule_id] = old.key
                free.remove(old)
    taken = {old.key for old in known}
    for new in (new for new in given if new.rule_id not in keys):
        numbered = (new.rule_id if number == 1 else f"{new.rule_id}#{number}" for number in count(1))
        keys[new.rule_id] = next(key for key in numbered if key not in taken)
        taken.add(keys[new.rule_id])
    return keys


def follow_rules(db: duckdb.DuckDBPyConnection, earlier_ids: Mapping[str, Sequence[str]] | None = None) -> None:
    """Note in the history each of the loaded rules that is new, renamed or changed."""
    loaded = db.sql("select rule_id, form, coalesce(logic, ''), message from raw.rules order by rule_id").fetchall()
    given = [
        Given(rule_id, form, plain_logic(logic), message, (earlier_ids or {}).get(rule_id, ()))
        for rule_id, form, logic, message in loaded
    ]
    last_seen = db.sql("""
        select
            rule_key, rule_id, form, logic,
            (select min(message) from history.queries where rule_key = rules.rule_key)
        from history.rules
        qualify row_number() over (partition by rule_key order by step desc) = 1
        order by step desc, rule_key
    """)
    known = [Known(*row) for row in last_seen.fetchall()]
    keys = keys_of(given, known)
    # Of the rules that have had a name, the latest is the one that the name now means.
    meant = {old.rule_id: old[:4] for old in reversed(known)}
    rows = [(keys[new.rule_id], new.rule_id, new.form, new.logic) for new in given]
    if changed := [row for row in rows if meant.get(row[1]) != row]:
        db.execute(f"update raw.study set step = coalesce(step, {next_step(db)})")
        db.execute(
            "insert into history.rules select step, row[1], row[2], row[3], row[4]"
            " from raw.study, unnest(?::varchar[][]) as changed (row)",
            [[list(row) for row in changed]],
        )
