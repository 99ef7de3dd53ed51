"""Telling the user which study.yml a command read, and how to have it read another."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from studymart.cli.console import err, out
from studymart.commands.init import CONFIG_NAME, DICTIONARY_NAME
from studymart.resources import resource_folder
from studymart.sources.files.discover import CONFIG_NAMES, Inputs


def print_settings_used(command: str, inputs: Inputs, options: Mapping[str, object]) -> None:
    """`options` are the command's other options, for a command that can be pasted."""
    used = inputs.config_file
    out.print(f"Settings: {used}" if used else "Settings: none, as no study.yml was given")
    config = next((Path(name) for name in CONFIG_NAMES if Path(name).is_file()), None)
    dictionary = Path(DICTIONARY_NAME)
    lacks_dictionary = dictionary.is_file() and not (inputs.is_redcap or inputs.audit_dictionary)
    unused = [config] if config and not (used and used.samefile(config)) else []
    unused += [dictionary] if lacks_dictionary else []
    is_example = all(path.is_relative_to(resource_folder() / "examples") for path in inputs.paths)
    if unused and not is_example:
        paths = [*inputs.paths, *([dictionary] if lacks_dictionary else [])]
        names, it = " and ".join(map(str, unused)), "it" if len(unused) == 1 else "them"
        err.print(f"Warning: this run does not use {names} in the current folder. To use {it}:")
        err.print(f"  {_command(command, paths, {'--config': config or used, **options})}")


def command_after_init(inputs: Inputs, folder: Path, encoding: str | None) -> str:
    """The `run` that reads what `init` left in `folder`."""
    paths, dictionary = list(inputs.paths), folder / DICTIONARY_NAME
    earlier = inputs.audit_dictionary.path if inputs.audit_dictionary else None
    if not inputs.is_redcap and not (earlier and earlier.samefile(dictionary)):
        if earlier:
            # A run takes one dictionary, so the folder that holds the earlier one cannot be given whole.
            paths = [file for file in inputs.files if file not in (earlier, inputs.config_file)]
        if not any(path.samefile(folder) or path.samefile(dictionary) for path in paths):
            paths.append(dictionary)
    return _command("run", paths, {"--config": folder / CONFIG_NAME, "--encoding": encoding})


def _command(name: str, paths: Sequence[Path], options: Mapping[str, object]) -> str:
    words = ["studymart", name, *map(str, paths)]
    for option, value in options.items():
        if value:
            words += [option] if value is True else [option, str(value)]
    return shlex.join(words)
