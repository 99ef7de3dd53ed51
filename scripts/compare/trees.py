"""Copies of the two trees, so that editing during a comparison does not disturb it."""

import io
import shutil
import subprocess
import zipfile
from pathlib import Path


def commit_of(root: Path, revision: str) -> str:
    try:
        return _git(root, "rev-parse", "--verify", f"{revision}^{{commit}}").decode().strip()
    except subprocess.CalledProcessError:
        raise LookupError(f"'{revision}' is not a commit.") from None


def copy_commit(root: Path, commit: str, target: Path) -> Path:
    with zipfile.ZipFile(io.BytesIO(_git(root, "archive", "--format=zip", "-0", commit))) as archive:
        archive.extractall(target)
    return target


def copy_working_tree(root: Path, target: Path) -> Path:
    names = _git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard").decode().split("\0")
    for name in names:
        if (root / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(root / name, target / name)
    return target


def _git(root: Path, *arguments: str) -> bytes:
    return subprocess.run(["git", *arguments], cwd=root, capture_output=True, check=True).stdout
