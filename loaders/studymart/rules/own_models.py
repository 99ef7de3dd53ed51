"""The study's own dbt models, in a folder models/ beside study.yml or in a given folder."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from studymart.errors import InputError
from studymart.resources import resource_folder
from studymart.rules.sql_checks import read_code

SUFFIXES = (".sql", ".yml", ".yaml", ".md")


def find_own_models(study_folders: Sequence[Path]) -> dict[Path, Path]:
    """Each file, by its place within models/."""
    found: dict[Path, Path] = {}
    for folder in dict.fromkeys(folder.resolve() for folder in study_folders):
        # A dbt project builds its own models: this is studymart's checkout, or a project that installs it.
        if folder == resource_folder() or (folder / "dbt_project.yml").exists():
            continue
        for path in sorted((folder / "models").rglob("*")):
            name = path.relative_to(folder / "models")
            if (
                path.suffix.lower() not in SUFFIXES
                or not path.is_file()
                or any(part[0] in ".~#" for part in name.parts)
            ):
                continue
            if found.setdefault(name.with_suffix(name.suffix.lower()), path) != path:
                raise InputError(f"models/{name.as_posix()}: two of the given folders have this file. Keep one.")
    return found


def read_own_models(paths: Mapping[Path, Path]) -> dict[Path, str]:
    return {name: read_code(path, f"models/{name.as_posix()}") for name, path in paths.items()}
