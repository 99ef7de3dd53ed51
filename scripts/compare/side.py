"""One side of the comparison: a process that records studies with one tree's code."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from compare.study import Plan


class Side:
    def __init__(self, tree: Path, scripts: Path, dbt_cache: Path) -> None:
        self._tree = tree
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("STUDYMART", "REDCAP"))}
        self._environment = inherited | {
            "PYTHONPATH": os.pathsep.join([str(tree / "loaders"), str(scripts)]),
            "STUDYMART_CACHE": str(dbt_cache),
            "STUDYMART_USER": "Comparison",
            "COLUMNS": "200",
            "NO_COLOR": "1",
        }
        self._process: subprocess.Popen[str] | None = None

    def record(self, plan: Plan, inputs: Path, work: Path, handover: Path, target: Path) -> None:
        if self._process is None:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "compare.recorder"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=self._tree,
                env=self._environment,
                encoding="utf-8",
            )
        paths = {"inputs": inputs, "work": work, "handover": handover, "target": target}
        with suppress(BrokenPipeError):
            print(json.dumps({"plan": asdict(plan), **paths}, default=str), file=self._process.stdin, flush=True)
        if not (self._process.stdout and self._process.stdout.readline()):
            self.close()
            raise ChildProcessError(f"the recording of the {self._tree.name} stopped")

    def close(self) -> None:
        if self._process:
            with suppress(BrokenPipeError):
                self._process.communicate()
            self._process = None
