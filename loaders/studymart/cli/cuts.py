"""`studymart freeze` and `cuts`."""

from pathlib import Path
from typing import Annotated

import typer

from studymart.cli import console
from studymart.cli.options import DEFAULT_OUT, Out

HEADINGS = ("name", "made", "data as of", "patients", "rows", "size", "note")


def freeze(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The cut's name, such as interim-2026.")],
    out: Out = DEFAULT_OUT,
) -> None:
    """Keep the last run's data under a name, to compare with and to export later."""
    from studymart.commands import cuts as steps

    frozen = steps.freeze(out, name)
    manifest = frozen.cut.manifest
    for warning in frozen.warnings:
        console.err.print(warning)
    console.out.print(
        f"Kept the data of the run of {manifest.run.as_of} as the cut '{name}', in {frozen.cut.folder}\n"
        f"Patients: {manifest.n_records:,}. Rows: {manifest.n_rows:,}. Open issues: {manifest.run.n_open_queries:,}."
    )


def cuts(
    out: Out = DEFAULT_OUT,
    remove: Annotated[str | None, typer.Option(metavar="NAME", help="Delete this cut for good.")] = None,
) -> None:
    """List the cuts and check their files, or remove one."""
    from studymart.commands import cuts as steps
    from studymart.cuts.store import Cut

    if remove is not None:
        console.out.print(f"Removed the cut '{steps.remove_cut(out, remove)}'.")
        return
    listing = steps.list_cuts(out)
    if not listing.cuts:
        console.out.print(
            "There are no cuts yet. 'studymart freeze NAME' makes one, and so does each round of queries."
        )
        return
    lines, faults = [HEADINGS], []
    for cut in listing.cuts:
        if isinstance(cut, Cut):
            about = cut.manifest
            note = f"round {about.round}, sent {about.sent_on}" if about.round else ""
            note += ", taken back" if about.round in listing.undone_rounds else ""
            made, counts = f"{about.made_at.astimezone():%Y-%m-%d %H:%M}", (f"{about.n_records:,}", f"{about.n_rows:,}")
            lines.append((cut.name, made, str(about.run.as_of), *counts, _size(cut.folder), note))
        else:
            lines.append((cut.name, "", "", "", "", _size(cut.folder), "cannot be used"))
            faults.append(cut.message)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, "<<<>>><", widths, strict=True)
        console.out.print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())
    for fault in faults:
        console.err.print(f"Warning: {fault}")


def _size(folder: Path) -> str:
    from rich.filesize import decimal

    from studymart.cuts.store import size_of

    return decimal(size_of(folder))
