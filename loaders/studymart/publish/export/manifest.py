"""manifest.json: what an export holds, and what it was made from."""

import json
from collections.abc import Collection, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from studymart.checksums import checksum
from studymart.publish.dataset.model import Note, Table
from studymart.publish.formats.json_files import write_json
from studymart.publish.output.source import Facts

MANIFEST = "manifest.json"
KIND, FORMAT_VERSION = "studymart export", 1


def write_manifest(
    folder: Path,
    facts: Facts,
    tables: Sequence[Table],
    formats: Collection[str],
    notes: Sequence[Note],
    *,
    is_deidentified: bool,
) -> dict[str, Any]:
    """To be written last, since it lists the folder's files."""
    manifest = {
        "kind": KIND,
        "format_version": FORMAT_VERSION,
        "version": facts.version,
        "study": facts.study_name,
        "exported_on": date.today().isoformat(),
        "as_of": facts.as_of.isoformat(),
        "cut": facts.cut,
        "is_deidentified": is_deidentified,
        "inputs": [file.model_dump() for file in facts.inputs],
        "n_open_queries": facts.n_open_queries,
        "formats": list(formats),
        "tables": {table.file_name: {"n_rows": table.n_rows, "n_columns": len(table.variables)} for table in tables},
        "notes": [str(note) for note in notes],
        "files": {path.name: checksum(path) for path in sorted(folder.iterdir())},
    }
    write_json(folder / MANIFEST, manifest)
    return manifest


def listed_checksums(folder: Path) -> dict[str, str]:
    """The files of the export in a folder; none if there is no manifest of ours."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        return dict(manifest["files"]) if manifest["kind"] == KIND else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
