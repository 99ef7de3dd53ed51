"""A table without ids, each of whose rows is a patient who is known by that row's line."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from studymart.config.file import ConfigFile
from studymart.sources.files.statistical import Declaration
from studymart.sources.files.table import Table

LINE_TITLE = "Line in file"


class NumberedTable(Table):
    """Its last column is not in the file."""

    @property
    def declarations(self) -> list[Declaration]:
        declared = super().declarations[: len(self.header) - 1]
        return [*declared, Declaration("", "", {}, [], [], labels_every_value=False)] if declared else []

    def rows(self, *, bare_na_is_blank: bool = False) -> Iterator[tuple[int, list[str]]]:
        as_saved = replace(Table(**vars(self)), header=self.header[:-1])
        return ((line, [*cells, str(line)]) for line, cells in as_saved.rows(bare_na_is_blank=bare_na_is_blank))


def numbered(tables: Sequence[Table], settings: ConfigFile) -> list[Table]:
    if len(tables) > 1:
        raise settings.error(
            ("keys", "patient"),
            "without ids, a patient is known by a line, so there can be only one table. Pass one, or add ids to each.",
        )
    return [NumberedTable(**vars(table) | {"header": [*table.header, LINE_TITLE]}) for table in tables]
