"""The `studymart` command."""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from studymart.cli import cleaning
from studymart.cli.app import serve_app
from studymart.cli.console import err
from studymart.cli.cuts import cuts, freeze
from studymart.cli.dictionary_check import check
from studymart.cli.dictionary_expand import expand
from studymart.cli.docs import docs
from studymart.cli.errors import INTERRUPTED, explain, is_ctrl_c
from studymart.cli.export import export
from studymart.cli.fetch import fetch
from studymart.cli.queries import COMMANDS as QUERY_COMMANDS

app = typer.Typer(
    help="Turn clinical-study exports into analysis-ready tables and data queries.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(is_asked_for: bool) -> None:
    if is_asked_for:
        from importlib.metadata import version

        typer.echo(f"studymart {version('studymart')}")
        raise typer.Exit


@app.callback()
def _common_options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


for command in (cleaning.run, cleaning.load, cleaning.init, cleaning.demo, fetch, freeze, cuts, export, docs):
    app.command()(command)
app.command("app")(serve_app)

queries = typer.Typer(help="Review the issues, send them to the sites, and keep their history.", no_args_is_help=True)
for query_command in QUERY_COMMANDS:
    queries.command()(query_command)
app.add_typer(queries, name="queries")

dictionary = typer.Typer(help="Work on a REDCap data dictionary, without data.", no_args_is_help=True)
dictionary.command()(check)
dictionary.command()(expand)
app.add_typer(dictionary, name="dictionary")


def main(arguments: Sequence[str] | None = None) -> None:
    try:
        app(arguments, prog_name="studymart")
    except Exception as error:
        if is_ctrl_c(error):
            sys.exit(INTERRUPTED)
        message, status = explain(error)
        err.print(f"Error: {message}")
        sys.exit(status)
