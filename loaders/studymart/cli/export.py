"""`studymart export`."""

from pathlib import Path
from typing import Annotated

import typer

from studymart.cli import console
from studymart.cli.options import DEFAULT_OUT, MemoryLimit, Out
from studymart.publish.formats.names import EXPORT_FORMATS, read_formats


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder, or an earlier export.")],
    out: Out = DEFAULT_OUT,
    format_names: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"The formats to write, of {','.join(EXPORT_FORMATS)}.")
    ] = "csv",
    deidentify: Annotated[
        bool, typer.Option("--deidentify", help="Give patients random ids, and leave out identifiers, text and dates.")
    ] = False,
    memory_limit: MemoryLimit = None,
    cut: Annotated[str | None, typer.Option(metavar="NAME", help="Export this cut, not the last run.")] = None,
) -> None:
    """Write the analysis tables as files for R, Python, SPSS, Stata or Excel, with a codebook."""
    formats = read_formats(format_names, EXPORT_FORMATS)
    from studymart.commands.cuts import export_doubts, finish_last_command
    from studymart.commands.sharing import KeptKey
    from studymart.cuts.reading import cut_as_source
    from studymart.publish.deidentify.key import KEY_FILE
    from studymart.publish.export.export import export_study
    from studymart.publish.output.source import last_run

    finish_last_command(out)
    opened = last_run(out) if cut is None else cut_as_source(out, cut)
    with opened as source, console.progress() as announce:
        key_home, key = (out, KeptKey(out)) if deidentify else (None, None)
        about_key = key.bring_back() if key else []
        doubts = export_doubts(source.db, out) if cut is None else []
        manifest = export_study(
            source, folder, formats, key_home=key_home, memory_limit=memory_limit, announce=announce
        )
    for name, table in manifest["tables"].items():
        console.out.print(f"{table['n_rows']:>8,}  {name}")
    for note in [*manifest["notes"], *doubts]:
        console.out.print(note)
    console.out.print(f"Queries still open: {manifest['n_open_queries']:,}")
    if key:
        for line in [f"The key to the new ids is {out / KEY_FILE}. Never share it.", *about_key, *key.back_up()]:
            console.out.print(line)
        console.out.print(f"Written to {folder}. Read deidentification.html before you share it.")
    else:
        console.out.print(f"Written to {folder}. Start with codebook.html.")
