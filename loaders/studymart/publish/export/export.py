"""From a source to a finished folder."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

import duckdb

from studymart.errors import BuildError
from studymart.publish.dataset.catalogue import read_dataset
from studymart.publish.dataset.staging import Stage, stage_dataset
from studymart.publish.deidentify.dataset import deidentify
from studymart.publish.export.codebook import write_codebook
from studymart.publish.export.dictionary import write_dictionary
from studymart.publish.export.folder import exporting
from studymart.publish.export.manifest import write_manifest
from studymart.publish.export.statement import write_statement
from studymart.publish.export.writing import write_formats
from studymart.publish.formats.names import EXPORT_FORMATS
from studymart.publish.output.source import Source
from studymart.warehouse.sql import literal

STAGE = "stage.duckdb"


def export_study(
    source: Source,
    folder: Path,
    formats: Collection[str],
    *,
    key_home: Path | None = None,
    memory_limit: str | None = None,
    announce: Callable[[str], object] = str,
) -> dict[str, Any]:
    """Returns what manifest.json holds. With `key_home`, the output folder that keeps the key, it de-identifies."""
    db, facts = source.db, source.facts
    formats = [name for name in EXPORT_FORMATS if name in formats]
    with exporting(folder) as (new, scratch):
        try:
            announce("Reading the tables")
            db.execute(f"set temp_directory = {literal(scratch / 'spill')}; set timezone = 'UTC'")
            if memory_limit:
                db.execute(f"set memory_limit = {literal(memory_limit)}; set threads = 1")
            dataset = read_dataset(db)
            deidentified = deidentify(source, dataset, key_home) if key_home else None
            if deidentified:
                dataset, facts = deidentified.dataset, deidentified.facts
            tables, reasons = stage_dataset(db, dataset, scratch / STAGE)
            stage = Stage(scratch / STAGE, facts.study_name or "", tables, reasons, memory_limit)
            announce("Writing the files")
            notes = write_formats(stage, formats, new)
            write_codebook(stage, facts, formats, notes, new)
            if deidentified:
                write_statement(stage, deidentified, new)
            if "csv" in formats:
                write_dictionary(tables, new)
        except (duckdb.OutOfMemoryException, duckdb.IOException, MemoryError):
            raise BuildError(
                "The disk or the memory is full. The last export is unchanged. Free some, and export again."
            ) from None
        return write_manifest(new, facts, tables, formats, notes, is_deidentified=bool(deidentified))
