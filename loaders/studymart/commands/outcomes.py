"""What the `queries` commands and the app's Queries page say when they are done: counts, never ids or values."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import groupby

from studymart.commands.restore import Restored
from studymart.commands.send import Plan, Sent, Undone
from studymart.counting import counted
from studymart.rounds.decisions import Decided, Decision
from studymart.rounds.send import Count

PAST = {"hold": "Held", "release": "Released", "withdraw": "Withdrew"}


def describe_round(sent: Sent | None) -> list[str]:
    if sent is None:
        return ["There are no open issues, so no round is opened."]
    if sent.round.is_new:
        counts = _listed(Counter(sent.statuses.values()))
        lines = [f"Round {sent.round.number}: {counted(len(sent.upload), 'query')} ({counts}), in {sent.folder}"]
        if sent.n_withdrawals:
            lines.append(f"The sheets also tell of {counted(sent.n_withdrawals, 'withdrawal')}.")
    else:
        lines = [f"Nothing has changed since round {sent.round.number}, which is in {sent.folder}"]
    if sent.lacks_server_version:
        lines.append("Most servers need their version in a link: give 'redcap: version' in study.yml.")
    return lines + sent.warnings


def describe_plan(plan: Plan) -> list[str]:
    asked = [count for count in plan.counts if count.status != "withdrawn"]
    lines = [f"A round of {plan.day} would send {_total(asked)}."]
    for site, group in groupby(asked, key=lambda count: count.site):
        counts = list(group)
        lines.append(f"{site}: {_total(counts)}")
        lines += [
            f"{sum(count.n for count in same):>8,}  {check_id}"
            for check_id, same in groupby(counts, key=lambda count: count.check_id)
        ]
    if n_told := sum(count.n for count in plan.counts if count.status == "withdrawn"):
        lines.append(f"It would tell of {counted(n_told, 'withdrawal')}.")
    if plan.n_held:
        lines.append(f"Held, and not sent: {plan.n_held:,}.")
    return [*lines, *plan.warnings, "This was a dry run: nothing is changed."]


def describe_decision(decision: Decision, decided: Decided, warnings: list[str]) -> list[str]:
    lines = [f"{PAST[decision]} {counted(decided.n_changed, 'issue')}."]
    if decided.passed_over:
        lines.append(f"Left as they are: {_listed(decided.passed_over)}.")
    if decision == "release" and "withdrawn" in decided.passed_over:
        lines.append("To take withdrawals back too, add --withdrawn or give their ids.")
    return lines + warnings


def describe_addition(issue_id: str, is_new: bool, warnings: list[str]) -> list[str]:
    said = f"Added issue {issue_id}. It goes out with the next round."
    return [said if is_new else f"This is already asked, as issue {issue_id}.", *warnings]


def describe_undoing(undone: Undone) -> list[str]:
    lines = [f"Round {undone.round.number}, of {undone.round.sent_on}, is taken back. Answers to it are kept."]
    return lines + ([f"Its files are now in {undone.folder}"] if undone.folder else []) + undone.warnings


def describe_restoring(restored: Restored) -> list[str]:
    lines = [f"Restored the history: {counted(restored.n_rounds, 'round')}, {counted(restored.n_queries, 'query')}."]
    if restored.replaced:
        lines.append(f"What it replaces is kept in {restored.replaced}")
    if restored.needs_run:
        lines.append("Now use 'studymart run' with this --out, which builds the results anew.")
    if restored.lacks_cuts:
        lines.append("The history holds no cuts. If you have a copy of the folder 'cuts', put it back before that run.")
    return lines + restored.warnings


def _total(counts: Iterable[Count]) -> str:
    statuses: Counter[str] = Counter()
    for count in counts:
        statuses[count.status] += count.n
    return f"{counted(statuses.total(), 'query')} ({_listed(statuses)})"


def _listed(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{n:,} {status.replace('_', ' ')}" for status, n in sorted(counts.items())) or "none"
