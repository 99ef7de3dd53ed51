"""docs/guide.md is followed as a reader would, and must print what it shows."""

import re
import shlex
import shutil
from pathlib import Path

from rounds.rounds import answered, sheet_rows
from support import EXAMPLES, ROOT, Output, read_records, write_records

GUIDE = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
ANSWERS_STEP = "## 5. Take the answers"


def shown_in(text):
    """Each command, with the lines under it."""
    blocks = "".join(re.findall(r"```console\n(.*?)```", text, re.DOTALL))
    return [(command, lines) for command, *lines in map(str.splitlines, re.split(r"(?m)^\$ ", blocks)[1:])]


def tables_in(text):
    for table in re.findall(r"(?m)(?:^\|.*\n)+", text):
        header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        yield [dict(zip(header, row, strict=True)) for row in rows]


def follow(studymart, text):
    for command, lines in shown_in(text):
        result = studymart(*shlex.split(command)[1:])
        assert result.status == 0, result.text
        assert [line for line in result.text.splitlines() if not line.endswith(" ...")] == lines, command


def play_the_site(answers, edits):
    workbook = Path("output/queries/2026-01-15/riverside.xlsx")
    answered(workbook, workbook, {row.pop("record"): row for row in answers})
    rows = read_records(Path("data/records.csv"))
    for edit in edits:
        (row,) = (
            row for row in rows if (row["record_id"], row["redcap_event_name"]) == (edit["record"], edit["event"])
        )
        assert row[edit["field"]] == edit["from"]
        row[edit["field"]] = edit["to"]
    write_records(Path("data/records.csv"), rows)


def test_the_guide_shows_what_its_commands_print(studymart, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES / "heart_failure", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    january, february = GUIDE.split(ANSWERS_STEP)
    follow(studymart, january)
    play_the_site(*tables_in(february))
    follow(studymart, february)

    output = Output(tmp_path / "output")
    outcomes = dict(output.rows("select record_id, outcome from query_history where query_id like '%2026-01-15%'"))
    told = {"102": "resolved", "105": "open", "111": "unfixable", "114": "confirmed"}
    assert {record: outcomes[record] for record in told} == told
    assert (
        sheet_rows(output.folder / "queries/2026-02-15/riverside.xlsx")["105"]["Query ID"].value == "105_2026-01-15_1"
    )
    assert output.column("select field from changes where query_id is null") == ["walk"]
    assert output.column("select distinct flag from site_signals") == ["none"]


def test_the_month_in_the_readme_is_the_guides():
    month = (ROOT / "README.md").read_text(encoding="utf-8").split("## A study's month")[1].split("```")[1]
    commands = [shlex.split(line, comments=True) for line in month.splitlines()[1:]]
    guides = [shlex.split(re.sub(r" --as-of \S+", "", command)) for command, _ in shown_in(GUIDE)]
    assert commands
    assert [command for command in commands if command not in guides] == []
