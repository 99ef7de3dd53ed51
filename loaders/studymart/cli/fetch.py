"""`studymart fetch`."""

from pathlib import Path
from typing import Annotated

import typer

from studymart.cli.console import err, out
from studymart.counting import counted


def fetch(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to download into.")],
    ca_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Trust this certificate authority (PEM) for the server.")
    ] = None,
    # PHP ignores a request's parameters after the first 1,000.
    batch_size: Annotated[int, typer.Option(min=1, max=900, help="Records to ask for at a time.")] = 100,
    timeout: Annotated[int, typer.Option(min=1, help="Seconds to wait for a silent server.")] = 300,
) -> None:
    """Download a REDCap project into a folder that `run` reads.

    REDCAP_URL and REDCAP_TOKEN come from the environment or a .env file. Where REDCAP_QUERY_TOKEN is set, the
    answers in its documentation project are downloaded too.
    """
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    from studymart.api import connect
    from studymart.api.download import download_project
    from studymart.rounds.push import fetch_answers

    columns = ("Records", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with (
        connect(ca_file=ca_file, folder=folder, timeout=timeout) as client,
        Progress(*columns, console=err, transient=True, disable=not err.is_terminal) as bar,
    ):
        task = bar.add_task("", total=None)
        download = download_project(
            client, folder, batch_size, lambda done, total: bar.update(task, completed=done, total=total)
        )
    for note in download.notes:
        err.print(note)
    size = f"{counted(download.counts.records, 'record')}, {counted(download.fields, 'field')}"
    out.print(f"Fetched '{download.title}' into {folder}: {size}.")
    if (n_queries := fetch_answers(folder, ca_file, batch_size)) is not None:
        out.print(f"Fetched the documentation project too: {counted(n_queries, 'query')}.")
