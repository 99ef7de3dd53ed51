"""The commands that a study goes through."""

import csv
import os
import shutil
from contextlib import chdir
from datetime import UTC, date, datetime
from pathlib import Path

from compare.recorder.answers import answer
from compare.recorder.command import Command
from compare.recorder.key import settle_key
from compare.recorder.recording import STATUS, Recording, table_of_lines
from compare.recorder.snapshot import Snapshots
from compare.study import Plan

# Relative paths, so that both sides print the same.
DATA, OUTPUT = Path("data"), Path("output")
OPEN = ("new", "repeated", "reopened")


class Rounds:
    def __init__(self, command: Command, plan: Plan, inputs: Path, work: Path) -> None:
        self._command, self._plan, self._inputs, self._work = command, plan, inputs, work
        self._recording = Recording(_today())
        self._snapshots = Snapshots(work)

    def record(self, handover: Path) -> Recording:
        self._work.mkdir(parents=True)
        with chdir(self._work):
            if self._plan.is_handed_over:
                self._take_over(handover)
            elif self._run(1):
                if self._first_round() or self._plan.has_second_month:
                    self._second_round()
                self._export()
            elif self._plan.has_second_month and self._run(2):
                self._export()
            else:
                for file in sorted(DATA.glob("*.csv"))[:1]:
                    self._do("dictionary check", "dictionary", "check", str(file))
        self._recording.days += _today()
        return self._recording

    def _take_over(self, handover: Path) -> None:
        """The base comes first, and so is the one that writes the folder."""
        if not handover.exists():
            self._run(1)
            self._first_round()
            shutil.copytree(OUTPUT, handover)
            shutil.rmtree(OUTPUT)
            self._recording.steps.clear()
            self._snapshots = Snapshots(self._work)
        shutil.copytree(handover, OUTPUT)
        for issue in self._issues(*OPEN)[-1:]:
            self._do("decide again", "queries", "withdraw", issue["issue_id"], "--reason", "Seen", keep=OUTPUT)
        self._do("send again", "queries", "send", "--as-of", self._plan.days[0], keep=OUTPUT)
        self._do("export earlier cut", "export", "earlier", "--cut", "round-1", keep=Path("earlier"))
        self._second_round()
        self._export()

    def _run(self, month: int) -> bool:
        day = self._plan.days[month - 1]
        shutil.rmtree(DATA, ignore_errors=True)
        shutil.copytree(self._inputs / f"month_{month}", DATA)
        saved = datetime.fromisoformat(f"{day}T12:00Z").timestamp()
        for file in DATA.rglob("*"):
            os.utime(file, (saved, saved))
        formats = ["--format", "csv,parquet,xlsx,rds"] if self._plan.is_thorough and month == 1 else []
        return self._do(f"run {month}", "run", str(DATA), "--as-of", day, *formats, keep=OUTPUT)

    def _first_round(self) -> bool:
        issues = self._issues(*OPEN)
        if len(issues) > 2:
            self._do("hold", "queries", "hold", issues[1]["issue_id"], "--reason", "Ask the monitor first")
        if len(issues) > 3:
            self._do("withdraw", "queries", "withdraw", issues[2]["issue_id"], "--reason", "Known and accepted")
        if issues and self._plan.is_thorough:
            about = next((issue for issue in issues[3:] if issue["field"] != "NA"), issues[0])
            place = ["--event", about["event"], "--field", about["field"]]
            self._do("add", "queries", "add", about["record_id"], *place, "--message", "Is this from the source?")
            self._do("dry run", "queries", "send", "--dry-run")
            self._do("send too soon", "queries", "send")
            self._do("undo", "queries", "undo", "--reason", "Sent too soon", keep=OUTPUT)
            self._do("freeze", "freeze", "interim")
        return self._do("send 1", "queries", "send", keep=OUTPUT if issues else None) and bool(issues)

    def _second_round(self) -> None:
        answer(sorted(OUTPUT.glob("queries/*/*.xlsx")))
        if not self._run(2):
            return
        for issue in self._issues("held"):
            self._do("release", "queries", "release", issue["issue_id"])
        if not self._do("send 2", "queries", "send", keep=OUTPUT):
            self._do("send 2 anyway", "queries", "send", "--accept-export", keep=OUTPUT)
        self._do("log", "queries", "log", "log.csv", keep=Path("log.csv"))

    def _export(self) -> None:
        formats = ["--format", "csv,parquet,xlsx,rds,sav,dta"] if self._plan.is_thorough else []
        self._do("export", "export", "plain", *formats, keep=Path("plain"))
        settle_key(OUTPUT)
        sharing = ["export", "shared", "--deidentify", *formats]
        self._do("deidentify", *sharing, keep=Path("shared"))
        if settle_key(OUTPUT):
            self._do("deidentify", *sharing, keep=Path("shared"))
        if self._plan.is_thorough:
            self._do("cuts", "cuts")
            self._do("export cut", "export", "cut", "--cut", "interim", keep=Path("cut"))
            self._do("log as workbook", "queries", "log", "log.xlsx", keep=Path("log.xlsx"))
            self._do("init", "init", str(DATA), "--out", "started", keep=Path("started"))

    def _do(self, step: str, *arguments: str, keep: Path | None = None) -> bool:
        status, out, err = self._command(arguments)
        tables = self._snapshots.of(keep) if keep else {}
        printed = {STATUS: str(status), "standard output": out, "standard error": err}
        printed_tables = {name: table_of_lines(self._snapshots.masked(text)) for name, text in printed.items()}
        self._recording.steps[step] = printed_tables | tables
        return status == 0

    def _issues(self, *statuses: str) -> list[dict[str, str]]:
        with (OUTPUT / "issues.csv").open(encoding="utf-8-sig", newline="") as file:
            return [issue for issue in csv.DictReader(file) if issue["status"] in statuses]


def _today() -> list[str]:
    return [date.today().isoformat(), datetime.now(UTC).date().isoformat()]
