"""`studymart queries`: reviewing the issues, sending them, and looking after their history."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Literal

import typer

from studymart.cli import console
from studymart.cli.options import DEFAULT_OUT, Out
from studymart.config.options import read_day
from studymart.counting import counted
from studymart.errors import InputError

Ids = Annotated[list[str] | None, typer.Argument(metavar="[ISSUE_ID]...", help="As in issues.csv, or query ids.")]
Checks = Annotated[list[str] | None, typer.Option(metavar="ID", help="The issues of this check. May be repeated.")]
Fields = Annotated[list[str] | None, typer.Option(metavar="NAME", help="The issues of this field. May be repeated.")]
Forms = Annotated[list[str] | None, typer.Option(metavar="NAME", help="The issues of this form. May be repeated.")]
Events = Annotated[list[str] | None, typer.Option(metavar="NAME", help="The issues of this event. May be repeated.")]
Sites = Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this site. May be repeated.")]
Reason = Annotated[str | None, typer.Option(metavar="TEXT", help="Why, for the query log.")]
By = Annotated[
    str | None, typer.Option(metavar="NAME", help="Who, for the query log. Left out: STUDYMART_USER, or your login.")
]


def send(
    out: Out = DEFAULT_OUT,
    push: Annotated[
        bool, typer.Option("--push", help="Also import the new queries into the REDCap project of REDCAP_QUERY_TOKEN.")
    ] = False,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="The round's date. Left out: the run's --as-of, or today.")
    ] = None,
    ca_file: Annotated[Path | None, typer.Option(metavar="FILE", help="Trust this authority (PEM) for --push.")] = None,
    site: Sites = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show the counts by site and check, and change nothing.")
    ] = False,
    by: By = None,
    accept_export: Annotated[
        bool, typer.Option("--accept-export", help="Send although the export looks older, or has lost many records.")
    ] = False,
) -> None:
    """Open a round: give the open issues query ids, and write each site's workbook."""
    from studymart.commands.outcomes import describe_plan, describe_round
    from studymart.commands.send import plan_round, send_queries

    if dry_run:
        _print(describe_plan(plan_round(out, read_day(as_of), site or ())))
        return
    with ExitStack() as stack:
        if push:
            from studymart.rounds.push import documentation_project, push_queries

            # A missing token or a wrong project must stop the command before it opens a round.
            client = stack.enter_context(documentation_project(ca_file))
        sent = send_queries(out, read_day(as_of), sites=site or (), by=by, accepts_export=accept_export)
        _print(describe_round(sent))
        if sent and push:
            reopened = {query_id for query_id, status in sent.statuses.items() if status == "reopened"}
            try:
                n_imported = push_queries(client, sent.upload, reopened)
                console.out.print(f"Imported {counted(n_imported, 'query')} into REDCap.")
            except InputError as error:
                raise InputError(f"{error} The round is recorded; the same command tries the import again.") from None


def _keeping_back(decision: Literal["hold", "withdraw"], help_text: str) -> Callable[..., None]:
    def command(
        ids: Ids = None,
        reason: Reason = None,
        check: Checks = None,
        field: Fields = None,
        site: Sites = None,
        out: Out = DEFAULT_OUT,
        by: By = None,
        form: Forms = None,
        event: Events = None,
    ) -> None:
        _decide(decision, out, (ids, check, field, site, form, event), reason, by)

    command.__name__, command.__doc__ = decision, help_text
    return command


hold = _keeping_back("hold", "Keep issues back from the sites until they are released. Needs --reason.")
withdraw = _keeping_back(
    "withdraw", "Rule issues out for their present value. Needs --reason, which a site that was sent them is told."
)


def release(
    ids: Ids = None,
    reason: Reason = None,
    check: Checks = None,
    field: Fields = None,
    site: Sites = None,
    withdrawn: Annotated[bool, typer.Option("--withdrawn", help="Without ids: the withdrawn issues too.")] = False,
    out: Out = DEFAULT_OUT,
    by: By = None,
    form: Forms = None,
    event: Events = None,
) -> None:
    """Let held issues go to the sites, or take a withdrawal back."""
    _decide("release", out, (ids, check, field, site, form, event), reason, by, includes_withdrawn=withdrawn)


def add(
    record: Annotated[str, typer.Argument(metavar="RECORD", help="The patient's id.")],
    field: Annotated[str, typer.Option(metavar="NAME", help="The field that it is about.")],
    message: Annotated[str, typer.Option(metavar="TEXT", help="What the site is asked.")],
    event: Annotated[
        str | None, typer.Option(metavar="NAME", help="The event or visit, where several have the field.")
    ] = None,
    instance: Annotated[int | None, typer.Option(metavar="N", help="The instance, where there are several.")] = None,
    out: Out = DEFAULT_OUT,
    by: By = None,
) -> None:
    """Add a query of your own about a value, for the next round."""
    from studymart.commands.outcomes import describe_addition
    from studymart.commands.review import add_query
    from studymart.rounds.own import Question

    _print(describe_addition(*add_query(out, Question(record, field, message, event, instance), by)))


def undo(reason: Reason = None, out: Out = DEFAULT_OUT, by: By = None) -> None:
    """Take back the last round. The answers already given are kept."""
    from studymart.commands.outcomes import describe_undoing
    from studymart.commands.send import undo_last_round

    _print(describe_undoing(undo_last_round(out, reason, by)))


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A history* file of a round's or the backup folder.")],
    reason: Reason = None,
    out: Out = DEFAULT_OUT,
    by: By = None,
) -> None:
    """Bring a copy of the query history back into an output folder."""
    from studymart.commands.outcomes import describe_restoring
    from studymart.commands.restore import restore_history

    _print(describe_restoring(restore_history(file, out, reason, by)))


def log(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write it: a name in .xlsx or .csv.")],
    out: Out = DEFAULT_OUT,
) -> None:
    """Write every query, round, answer and decision, for the trial master file."""
    from studymart.commands.review import export_log

    console.out.print(f"Wrote the query log, with {export_log(out, file):,} entries, to {file}")


COMMANDS = (send, hold, release, withdraw, add, undo, restore, log)


def _decide(
    decision: Literal["hold", "release", "withdraw"],
    out: Path,
    wanted: tuple[list[str] | None, ...],
    reason: str | None,
    by: str | None,
    includes_withdrawn: bool = False,
) -> None:
    from studymart.commands.outcomes import describe_decision
    from studymart.commands.review import decide_on_issues
    from studymart.rounds.decisions import Selection

    ids, checks, fields, sites, forms, events = (each or [] for each in wanted)
    selection = Selection(ids, checks, fields, sites, includes_withdrawn, forms, events)
    _print(describe_decision(decision, *decide_on_issues(out, decision, selection, reason, by)))


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        console.out.print(line)
