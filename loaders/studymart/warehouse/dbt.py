"""Running the dbt project, without a word on the console or in a log."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Self

from studymart.errors import BuildError, InputError
from studymart.resources import resource_folder
from studymart.shared.places import MODEL_FOLDER, MODEL_PREFIX

TARGET_FOLDER = ".target"
QUIET = ["--log-level", "none", "--log-level-file", "none", "--no-version-check", "--no-send-anonymous-usage-stats"]
# These errors come before any row is read, so their text quotes SQL and no value.
STATIC_ERROR = re.compile(r"(?:Parser|Binder|Catalog) Error: .*(?:\s*(?:Candidate|Did you mean).*)?")
ERROR_KIND = re.compile(r"\b(?!Runtime|Database)([A-Z][A-Za-z ]*? Error):")


class Dbt:
    """A process that runs dbt. It starts at once, so that dbt's slow import overlaps with other work."""

    def __init__(self, memory_limit: str | None = None) -> None:
        self.memory_limit = memory_limit
        # The user's own dbt settings could turn on logs, or point dbt elsewhere.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
        environment["STUDYMART_UNIT_TESTS"] = "tests/none"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "studymart.warehouse.dbt_worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            encoding="utf-8",
        )
        self._folder = Path()
        self._n_unanswered = 0
        self._has_plain_project = False
        self._built: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        with suppress(BrokenPipeError), self._process:
            pass

    def open(self, folder: Path) -> None:
        """Point dbt at the study.duckdb in a folder, and start parsing the project with that study's own checks."""
        with suppress(InputError):
            self._wait()
        self._folder, self._built = folder.resolve(), []
        is_plain = not (folder / MODEL_FOLDER).exists()
        if not (is_plain and self._has_plain_project):
            self._send(["parse", "--no-write-json"])
        self._has_plain_project = is_plain

    def build(self, selection: str | None = None) -> None:
        """Build and test a selection; without one, all that has not been built in this folder yet."""
        # No --fail-fast: its teardown races with the other thread, and can lose the failure that the user must see.
        arguments = ["build", "--indirect-selection", "empty", "--no-write-json"]
        # One model is compiled while another runs, unless memory is short.
        arguments += ["--threads", "1" if self.memory_limit else "2"]
        if selection:
            self.invoke([*arguments, "--select", selection])
            self._built.append(selection)
        else:
            self.invoke([*arguments, "--exclude", *self._built] if self._built else arguments)

    def invoke(self, arguments: Sequence[str]) -> None:
        self._wait()
        self._send(arguments)
        self._wait()

    def _send(self, arguments: Sequence[str]) -> None:
        project, target = resource_folder(), str(self._folder / TARGET_FOLDER)
        places = ["--project-dir", str(project), "--profiles-dir", str(project / "profiles")]
        request = {
            "arguments": [*arguments, *places, "--target-path", target, "--log-path", target, *QUIET],
            "environment": {"STUDYMART_OUT": str(self._folder), "STUDYMART_MEMORY_LIMIT": self.memory_limit or "80%"},
        }
        self._n_unanswered += 1
        with suppress(BrokenPipeError):
            print(json.dumps(request), file=self._process.stdin, flush=True)

    def _wait(self) -> None:
        while self._n_unanswered:
            self._n_unanswered -= 1
            reply = self._process.stdout.readline() if self._process.stdout else ""
            if not reply:
                raise BuildError(
                    "dbt was stopped, perhaps for lack of memory. The last output is unchanged. Try --memory-limit."
                )
            if failure := json.loads(reply):
                raise _explained(**failure)


def start_dbt(memory_limit: str | None = None) -> AbstractContextManager[Dbt]:
    return Dbt(memory_limit)


def _explained(node: str, text: str) -> Exception:
    """DuckDB's own messages can quote a cell, so only their kind is passed on."""
    if not node and (own_check := re.search(rf"{MODEL_PREFIX}(\w+)", text)):
        cause = " ".join(line.strip() for line in text.splitlines()[1:2])
        cause = re.sub(r"^Model .* depends on a node named", "it refers to the model", cause)
        return InputError(f"checks/{own_check[1]}.sql: {cause.rstrip('.')}. Mend the file.")
    static, kind = STATIC_ERROR.search(text), ERROR_KIND.search(text)
    cause = " ".join(static[0].split()) if static else kind[1] if kind else "a failed invariant or an internal error"
    if re.search("No space left|quota exceeded|File too large|Out of Memory", text):
        return BuildError("The disk or the memory is full. The last output is unchanged. Free some, and run again.")
    if node.startswith(MODEL_PREFIX):
        mend = "Mend the query." if static else "Its text may quote a value and is not shown; try_cast avoids most."
        return InputError(f"checks/{node.removeprefix(MODEL_PREFIX)}.sql: {cause.rstrip('.!')}. {mend}")
    return BuildError(
        f"The step {node or 'dbt'} failed ({cause}). The last output is unchanged. This is a fault in studymart: "
        "'studymart load' and then 'dbt build' in a checkout show the details, which may quote patient data."
    )
