"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from studymart.config.options import known_encoding, memory_size

DEFAULT_OUT = Path("output")


Paths = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders, recognised by content.")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The output folder.")]
ConfigOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A study.yml outside the given folders.")]
AsOf = Annotated[
    str | None, typer.Option(metavar="DATE", help="The day to check against, as YYYY-MM-DD. Left out: today.")
]
EncodingOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", callback=known_encoding, help="The encoding of files that are not Unicode."),
]
Since = Annotated[str | None, typer.Option(metavar="NAME", help="The cut to compare with. Left out: the latest.")]
MemoryLimit = Annotated[
    str | None,
    typer.Option(metavar="SIZE", callback=memory_size, help="Spill to the output folder past this, e.g. 2GB."),
]
