"""`queries hold`, `release`, `withdraw`, `add` and `log`. The app calls the same functions."""

from pathlib import Path

from studymart.commands.last_output import draft_of_last_output
from studymart.commands.refresh import refresh
from studymart.rounds.decisions import Decided, Decision, Selection, decide
from studymart.rounds.log import refuse_target, write_log
from studymart.rounds.own import Question, add_question
from studymart.whole_files import write_whole


def decide_on_issues(
    out: Path, decision: Decision, selection: Selection, reason: str | None = None, by: str | None = None
) -> tuple[Decided, list[str]]:
    """What was decided, and the warnings."""
    with draft_of_last_output(out) as draft:
        decided = decide(draft.db, decision, selection, reason, by)
        if decided.n_changed:
            refresh(draft.db)
            draft.publish()
    return decided, draft.warnings


def add_query(out: Path, question: Question, by: str | None = None) -> tuple[str, bool, list[str]]:
    """Its issue's id, whether it is new, and the warnings."""
    with draft_of_last_output(out) as draft:
        issue_id, is_new = add_question(draft.db, question, by)
        if is_new:
            refresh(draft.db)
            draft.publish()
    return issue_id, is_new, draft.warnings


def export_log(out: Path, path: Path) -> int:
    """Returns the number of entries."""
    refuse_target(path)
    with draft_of_last_output(out) as draft:
        written = draft.folder / f"log{path.suffix}"
        n_entries = write_log(draft.db, written)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, written.read_bytes())
    return n_entries
