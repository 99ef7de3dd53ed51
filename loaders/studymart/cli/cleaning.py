"""`studymart run`, `load`, `init` and `demo`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from studymart.cli import console
from studymart.cli.options import DEFAULT_OUT, AsOf, ConfigOption, EncodingOption, MemoryLimit, Out, Paths, Since
from studymart.cli.outcome import print_outcome
from studymart.config.options import read_day
from studymart.counting import counted
from studymart.publish.formats.names import FORMATS, read_formats
from studymart.resources import resource_folder
from studymart.warehouse.dbt import start_dbt


class Example(StrEnum):
    sarcopenia = "sarcopenia"
    heart_failure = "heart_failure"
    multicentre = "multicentre"


def run(
    paths: Paths,
    out: Out = DEFAULT_OUT,
    config: ConfigOption = None,
    as_of: AsOf = None,
    format_names: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"The formats to write, of {','.join(FORMATS)}.")
    ] = "csv",
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 if there are open issues.")] = False,
    encoding: EncodingOption = None,
    memory_limit: MemoryLimit = None,
    since: Since = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Run again whenever one of the study's files is saved.")
    ] = False,
) -> None:
    """Clean and check a study's exports."""
    formats = read_formats(format_names)
    day = read_day(as_of)
    options: dict[str, object] = {"--out": out != DEFAULT_OUT and out, "--as-of": as_of, "--encoding": encoding}
    options |= {"--format": format_names != "csv" and format_names, "--memory-limit": memory_limit}
    options |= {"--since": since, "--strict": strict, "--watch": watch}
    with start_dbt(memory_limit) as dbt:
        from studymart.cli.settings_used import print_settings_used
        from studymart.commands.run import Steps, run_study
        from studymart.commands.study import find_study

        def run_once() -> dict[str, Any]:
            with console.progress() as announce:
                study = find_study(paths, config, day, encoding, since)
                print_settings_used("run", study.inputs, options)
                summary = run_study(study, out, dbt, Steps(announce, is_live=console.out.is_terminal), formats)
            for note in summary["export_notes"]:
                console.out.print(note)
            return summary

        if watch:
            from studymart.cli.watch import watch_study
            from studymart.commands.watch import Files

            watch_study(Files(paths, config, out), dbt, run_once)
            return
        summary = run_once()
    print_outcome(summary, out)
    if strict and summary["n_open_issues"]:
        raise typer.Exit(1)


def load(
    paths: Paths,
    out: Out = DEFAULT_OUT,
    config: ConfigOption = None,
    as_of: AsOf = None,
    encoding: EncodingOption = None,
    since: Since = None,
) -> None:
    """Land the data only, for plain dbt in a checkout."""
    with start_dbt() as dbt, console.progress() as announce:
        from studymart.cli.settings_used import print_settings_used
        from studymart.commands.run import load_study
        from studymart.commands.study import find_study

        announce("Reading the files")
        study = find_study(paths, config, read_day(as_of), encoding, since)
        options = {"--out": out != DEFAULT_OUT and out, "--as-of": as_of, "--encoding": encoding, "--since": since}
        print_settings_used("load", study.inputs, options)
        n_rows = load_study(study, out, dbt)
    setting = "" if out == DEFAULT_OUT else f"STUDYMART_OUT={out.resolve()} "
    console.out.print(f"Loaded {counted(n_rows, 'row')} into {out / 'study.duckdb'}. Next: {setting}dbt build")


def init(
    paths: Paths,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the files.")] = Path(),
    config: ConfigOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Write a commented study.yml, and a study table's inferred dictionary, to edit."""
    with start_dbt() as dbt, console.progress() as announce:
        from studymart.cli.settings_used import command_after_init
        from studymart.commands.init import init_study
        from studymart.commands.study import find_study

        announce("Reading the files")
        study = find_study(paths, config, None, encoding)
        written = init_study(study, out, dbt)
    for path in written:
        console.out.print(f"Wrote {path}")
    earlier, new = study.inputs.config_file, out / "study.yml"
    if earlier and not earlier.samefile(new):
        console.out.print(f"The settings in {earlier} are not in {new}. Copy over those that you want to keep.")
    console.out.print(f"Correct what needs it, then run:\n  {command_after_init(study.inputs, out, encoding)}")


def demo(
    out: Out = DEFAULT_OUT,
    example: Annotated[Example, typer.Option(help="Which example to run.")] = Example.sarcopenia,
) -> None:
    """Run a packaged example study, whose data is invented."""
    # A fixed day keeps the example's planted faults the same whenever it runs.
    run([resource_folder() / "examples" / example], out, as_of="2026-01-15")
