"""What a command was given: the files, study.yml and the day."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from studymart.config.file import ConfigFile, read_config
from studymart.config.names import refuse_repeats
from studymart.rules.own_models import find_own_models
from studymart.rules.sql_checks import find_sql_checks
from studymart.sources.files.discover import Inputs, discover


class Day(NamedTuple):
    """The day that a run checks against, and whether the user gave it."""

    as_of: date
    is_stated: bool


@dataclass(frozen=True)
class Study:
    inputs: Inputs
    settings: ConfigFile
    as_of: date
    is_as_of_stated: bool
    sql_checks: dict[str, Path]
    own_models: dict[Path, Path] = field(default_factory=dict)
    # The cut to compare with, where that is not the latest.
    since: str | None = None


def find_study(
    paths: Sequence[Path],
    config_file: Path | None = None,
    as_of: date | None = None,
    encoding: str | None = None,
    since: str | None = None,
) -> Study:
    inputs = discover(paths, config_file, encoding)
    settings = read_config(inputs.config_file) if inputs.config_file else ConfigFile()
    refuse_repeats(settings, "events", [event.name for event in settings.config.events])
    folders = [path for path in paths if path.is_dir()] + ([inputs.config_file.parent] if inputs.config_file else [])
    sql_checks, own_models = find_sql_checks(folders), find_own_models(folders)
    return Study(inputs, settings, as_of or date.today(), as_of is not None, sql_checks, own_models, since)
