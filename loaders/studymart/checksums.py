"""Checksums of files."""

from hashlib import file_digest
from pathlib import Path


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()
