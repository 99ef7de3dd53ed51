"""The REDCap data dictionary, in its download, API and R-cleaned header spellings."""

from studymart.fields import Field
from studymart.sources.files.kinds import dictionary_columns
from studymart.sources.files.table import Table


def read_fields(table: Table) -> list[Field]:
    places = dictionary_columns(table)
    rows = [cells for _, cells in table.rows(bare_na_is_blank=table.quotes_every_title)]
    # readr quotes nothing, but no dictionary has the word NA as its first field's validation limit or logic.
    blank = "NA" if rows and any(cell == "NA" for cell in rows[0][places["field_type"] + 2 :]) else ""
    fields = []
    for row, cells in enumerate(rows, start=2):
        texts = {
            attribute: "" if cells[place] == blank else cells[place].strip() for attribute, place in places.items()
        }
        texts["field_type"] = texts["field_type"].lower()
        fields.append(Field(**texts, row=row))
    return fields
