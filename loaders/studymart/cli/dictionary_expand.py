"""`studymart dictionary expand`."""

from pathlib import Path
from typing import Annotated

import typer

from studymart.cli.console import err, out
from studymart.cli.options import EncodingOption
from studymart.counting import counted
from studymart.errors import InputError


def expand(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A data dictionary with directives.")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="The dictionary to write, for upload to REDCap.")],
    auto: Annotated[
        bool, typer.Option("--auto", "-a", help="Show the next repetition once the one before is started.")
    ] = False,
    prompt: Annotated[
        bool, typer.Option("--prompt", "-p", help="After each repetition, ask whether to enter another.")
    ] = False,
    encoding: EncodingOption = None,
) -> None:
    """Expand custom field types and repeating groups into plain REDCap fields.

    By default each group starts with a question that asks how many to enter.
    """
    from studymart.dictionary.expand.file import expand_file

    if auto and prompt:
        raise InputError("-a and -p are two ways to show repetitions. Give one of them, or neither.")
    outcome = expand_file(source, target, "auto" if auto else "prompt" if prompt else "count", encoding)
    for note in outcome.notes:
        err.print(f"{source.name}: {note}")
    out.print(f"Wrote {target}: {counted(outcome.fields_written, 'field')} from {counted(outcome.rows_read, 'row')}.")
