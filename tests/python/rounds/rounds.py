"""A small study whose values a test changes between rounds."""

import shutil

import duckdb
import openpyxl

from support import Output, built_once, field, read_records, write_dictionary, write_records

FIELDS = [
    field("id", "lab"),
    field("potassium", "lab", validation="number", min="2.5", max="6.5", required="y"),
    field("born", "lab", validation="date_ymd", max="2020-01-01", identifier="y"),
]


class Rounds:
    def __init__(self, studymart, folder, config=""):
        self.studymart = studymart
        self.data = folder / "data"
        self.output = Output(folder / "out")
        write_dictionary(self.data / "dictionary.csv", FIELDS)
        (self.data / "study.yml").write_text(config)

    def run(self, day, values, *answers):
        """Each record's potassium. Ids that start with N are of the site north. Returns each record's status."""
        rows = [
            {"id": record, "redcap_data_access_group": "north" if record[0] == "N" else "south", "lab_complete": 2}
            | ({"potassium": 4, "born": value} if "-" in value[1:] else {"potassium": value, "born": ""})
            for record, value in values.items()
        ]
        write_records(self.data / "records.csv", rows)
        result = self.studymart("run", self.data, *answers, "--out", self.output.folder, "--as-of", day)
        assert result.status == 0, result.text
        self.printed = result.text
        return self.statuses()

    def statuses(self):
        return dict(self.output.rows("select record_id, status from issues"))

    def ids(self, *records):
        found = dict(self.output.rows("select record_id, issue_id from issues"))
        return [found[record] for record in records]

    def do(self, *command, status=0):
        result = self.studymart("queries", *command, "--out", self.output.folder)
        assert result.status == status and "earlier release" not in result.text, result.text
        return result.text

    def send(self, *options):
        return self.do("send", *options)

    def copy_to(self, folder):
        shutil.copytree(self.data.parent, folder, dirs_exist_ok=True)
        return Rounds(self.studymart, folder, (self.data / "study.yml").read_text())

    def files(self):
        paths = (path for path in self.output.folder.rglob("*") if path.is_file())
        return {path.relative_to(self.output.folder).as_posix(): path.read_bytes() for path in paths}

    def outcomes(self):
        return dict(self.output.rows("select record_id, outcome from query_history"))

    def folder(self, day):
        return self.output.folder / "queries" / day

    def upload(self, day):
        return read_records(self.folder(day) / "upload.csv")


def sheet_rows(path):
    header, *rows = openpyxl.load_workbook(path)["Queries"].iter_rows(min_row=3)
    return {row[1].value: {title.value: cell for title, cell in zip(header, row, strict=True)} for row in rows}


def answered(path, target, answers):
    """A copy of a site's workbook, with cells filled in by record and column title."""
    rows = sheet_rows(path)
    for record, cells in answers.items():
        for title, text in cells.items():
            rows[record][title].value = text
    next(iter(rows.values()))["Query ID"].parent.parent.save(target)
    return target


DAY = "2026-01-10"
CONFIG = "name: Potassium study\nbackup: ../safe"
VALUES = {"N_high": "9", "N_blank": "", "N_born": "2030-05-06", "S_high": "12", "S_low": "1", "S_fine": "4"}


def checked_study(studymart, tmp_path_factory, folder):
    """A copy of one study that has been run once, with five new issues."""

    def build(home):
        Rounds(studymart, home, CONFIG).run(DAY, VALUES)
        return Output(home)

    shutil.copytree(built_once("potassium", tmp_path_factory, build).folder, folder, dirs_exist_ok=True)
    with duckdb.connect(folder / "out" / "study.duckdb") as db:
        db.execute("update raw.study_settings set backup_folder = ?", [str(folder / "safe")])
    return Rounds(studymart, folder, CONFIG)
