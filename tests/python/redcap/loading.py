"""What the REDCap loader lands for a small study, without dbt."""

import json
from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from studymart.commands.load_redcap import load_redcap
from studymart.commands.study import Day, find_study
from studymart.sources.landing import SEPARATOR, Landing
from support import write_dictionary


@dataclass
class Landed:
    tables: dict

    @property
    def rows(self):
        """Each row's cells that are not blank, by variable."""
        names = {column["column_id"]: column["variable"] for column in self.tables["columns"]}
        offsets = {file["file_id"]: file["column_offset"] for file in self.tables["files"]}
        return [
            {
                names[offsets[row["file_id"]] + place]: cell
                for place, cell in enumerate(row["cells"].split(SEPARATOR), start=1)
                if cell
            }
            for row in self.tables["rows"]
        ]

    @property
    def variables(self):
        return [column["variable"] for column in sorted(self.tables["columns"], key=lambda each: each["column_id"])]

    def notices(self, kind):
        return {notice["subject"]: notice["message"] for notice in self.tables["notices"] if notice["kind"] == kind}

    @property
    def blind_spots(self):
        return {name: set(items) for name, items in self.tables["blind_spots"][0].items()}

    def names(self, role):
        return {each["spelling"]: each["name"] for each in self.tables["key_spellings"] if each["role"] == role}


def write_study(folder, fields, **files):
    """A file's name has `_` for its dot, and its text `;;` for a line break."""
    if fields:
        write_dictionary(folder / "dictionary.csv", fields)
    for name, text in files.items():
        (folder / ".".join(name.rsplit("_", 1))).write_text(text.replace(";;", "\n") + "\n", encoding="utf-8")
    return folder


def _no_model(model, *_):
    raise AssertionError(f"An ordinary export must land without a build, but {model} is asked for.")


def landed(folder, fields, **files):
    study = find_study([write_study(folder, fields, **files)])
    (folder / "spool").mkdir()
    landing = Landing(folder / "spool")
    load_redcap(study.inputs, study.settings, Day(date(2026, 1, 15), True), (), landing, _no_model)
    tables = defaultdict(list)
    for table, spool in landing.take_spools():
        tables[table] = [json.loads(line) for line in spool.read_text().splitlines()]
    return Landed(tables)
