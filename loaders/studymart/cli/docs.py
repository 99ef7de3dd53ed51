"""`studymart docs`."""

from studymart.cli import console
from studymart.cli.options import DEFAULT_OUT, Out
from studymart.warehouse.dbt import start_dbt


def docs(out: Out = DEFAULT_OUT) -> None:
    """Write the dbt docs site, with the study's own labels, as DIR/docs/index.html."""
    with start_dbt() as dbt, console.progress() as announce:
        from studymart.commands.docs import write_docs

        announce("Describing the tables")
        site, warnings = write_docs(out, dbt)
    for warning in warnings:
        console.err.print(warning)
    console.out.print(f"Wrote {site}. Open it in a browser; it needs no server.")
