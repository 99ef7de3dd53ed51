"""The largest inputs that are read. Each is well above real use, and keeps a broken file from taking all memory."""

from studymart.errors import InputError

MAX_FILE_BYTES = 5_000_000_000
MAX_LINE_BYTES = 50_000_000
MAX_CELL_CHARACTERS = 5_000_000
MAX_COLUMNS = 50_000
# A sheet is read into memory whole, as the rectangle from its first cell to its last. So is a statistical file.
MAX_SHEET_CELLS = 30_000_000
MAX_WORKBOOK_BYTES = 2_000_000_000
MAX_READER_MEMORY = 6_000_000_000


class NotATableError(InputError):
    """The file is empty, or is neither text nor a workbook."""


def too_large(file_name: str, what: str) -> InputError:
    return InputError(f"{file_name}: {what}, which is more than studymart reads. Split the export, or export it again.")


def too_many_cells(file_name: str) -> InputError:
    return too_large(file_name, f"its sheets span over {MAX_SHEET_CELLS:,} cells (CSV has no such limit)")
