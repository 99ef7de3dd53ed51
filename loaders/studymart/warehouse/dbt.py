"""Running the dbt project, without a word on the console or in a log."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Self

from studymart.errors import BuildError
from studymart.places import OWN_MODELS, STUDY_PACKAGE
from studymart.warehouse.dbt_graph import Graph, Node
from studymart.warehouse.failures import explained, failed_test, own_file

TARGET_FOLDER = ".target"
PROJECT_COPY = Path(TARGET_FOLDER, "project")
PARSE_FILE = "partial_parse.msgpack"
QUIET = ["--log-level", "none", "--log-level-file", "none", "--no-version-check", "--no-send-anonymous-usage-stats"]
# They test the project and not the study, so only plain `dbt build` runs them.
PROJECT_TESTS = "package:studymart,test_type:generic"


class Dbt:
    """A process that runs dbt. It starts at once, so that dbt's slow import overlaps with other work."""

    def __init__(self, memory_limit: str | None = None) -> None:
        self.memory_limit = memory_limit
        # What the study's own tests with `severity: warn` found in the open folder.
        self.warnings: list[str] = []
        # Hears the number of each model as it starts, and how many there are.
        self.on_model: Callable[[int, int], object] = max
        # Of the last parse.
        self.graph = Graph()
        self._process = _start_worker()
        self._folder = Path()
        self._n_unanswered = 0
        self._after_reply: Callable[[], None] | None = None
        # The digest of the files whose parse the process holds.
        self._parsed = ""
        self._built: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        with suppress(BrokenPipeError), self._process:
            pass

    def revive(self) -> None:
        """Start the process anew if it has died, as it may for lack of memory."""
        if self._process.poll() is not None:
            self.__exit__()
            self._process, self._n_unanswered, self._after_reply, self._parsed = _start_worker(), 0, None, ""

    def open(self, folder: Path, *, is_described: bool = False, has_time: bool = False) -> None:
        """Point dbt at the study.duckdb in a folder, and get the project's parse from the cache or start making it.

        Where dbt `has_time`, as beside a long load, it reads a cached parse at once too, since its first call is slow.
        """
        from studymart.warehouse import project
        from studymart.warehouse.generated import lay_out_empty_package

        with suppress(BuildError):
            self._wait()
        self._folder, self._built, self.warnings = folder.resolve(), [], []
        project.copy_project(self._folder / PROJECT_COPY, is_described=is_described)
        # What is cached is parsed without the study's models, as those may name patients.
        lay_out_empty_package(self._folder)
        key = project.digest(self._folder / PROJECT_COPY, self._folder / STUDY_PACKAGE, also=self.memory_limit or "")
        kept, parse = project.cache_folder(self._folder) / f"{key}.msgpack", self.target / PARSE_FILE
        is_cached = project.restore_parse(kept, parse)
        if is_cached and (self._parsed or not has_time):
            return
        files = self._digest()

        def note_parse() -> None:
            self._parsed = files
            if not is_cached:
                project.keep_parse(parse, kept)

        self._send(["parse", "--no-write-json"])
        self._parsed, self._after_reply = "", note_parse

    @property
    def target(self) -> Path:
        return self._folder / TARGET_FOLDER

    def settle(self) -> None:
        """Wait until dbt has read the empty package, which may then be replaced by the study's."""
        self._wait()

    def build(self, selection: str | None = None) -> None:
        """Build and test a selection; without one, all that has not been built in this folder yet."""
        # No --fail-fast: its teardown races with the other thread, and can lose the failure that the user must see.
        arguments = ["build", "--target", "private", "--indirect-selection", "empty", "--no-write-json"]
        # One model is compiled while two others run, unless memory is short.
        arguments += ["--threads", "1" if self.memory_limit else "3"]
        if selection:
            self.invoke([*arguments, "--select", selection])
            self._built.append(selection)
        else:
            self.invoke([*arguments, "--exclude", PROJECT_TESTS, *self._built])

    def compiled_sql(self, model: Node) -> str:
        return (self.target / "compiled" / "studymart" / model.file).read_text(encoding="utf-8")

    def parse(self) -> None:
        """Have dbt read the project, unless it has read these very files last."""
        self._wait()
        files = self._digest()
        if files != self._parsed:
            self.invoke(["parse", "--no-write-json"])
            self._parsed = files

    def invoke(self, arguments: Sequence[str]) -> None:
        if arguments[0] == "parse":
            self._wait()
            self._parsed = ""
        else:
            self.parse()
        self._send(arguments)
        self._wait()

    def _digest(self) -> str:
        from studymart.warehouse.project import digest

        return digest(self._folder / PROJECT_COPY, self._folder / STUDY_PACKAGE)

    def _send(self, arguments: Sequence[str]) -> None:
        project, target = self._folder / PROJECT_COPY, str(self.target)
        # A parse holds the paths of the seeds. Relative ones are still right when it serves another run.
        places = ["--project-dir", ".", "--profiles-dir", "profiles"]
        places += ["--target-path", target, "--log-path", target]
        request = {
            "arguments": [*arguments, *places, "--partial-parse", *QUIET],
            "project": str(project),
            "environment": {"STUDYMART_OUT": "../..", "STUDYMART_MEMORY_LIMIT": self.memory_limit or "80%"},
        }
        self._n_unanswered += 1
        with suppress(BrokenPipeError):
            print(json.dumps(request), file=self._process.stdin, flush=True)

    def _wait(self) -> None:
        after_reply, self._after_reply = self._after_reply, None
        while self._n_unanswered:
            line = self._process.stdout.readline() if self._process.stdout else ""
            if not line:
                self._n_unanswered = 0
                raise BuildError(
                    "dbt was stopped, perhaps for lack of memory. The last output is unchanged. Try --memory-limit."
                )
            reply = json.loads(line)
            if "started" in reply:
                self.on_model(*reply["started"])
                continue
            self._n_unanswered -= 1
            if "nodes" in reply:
                self.graph = Graph(Node(**node) for node in reply["nodes"])
            self.warnings += [f"{own_file(file)}: {failed_test(name, n)}" for name, file, n in reply["warnings"]]
            if reply["failure"]:
                raise explained(**reply["failure"], has_pivot=self._has_pivot())
        if after_reply:
            after_reply()

    def _has_pivot(self) -> bool:
        models = self._folder / STUDY_PACKAGE / Path(OWN_MODELS).parent
        return any(b"pivot" in path.read_bytes().lower() for path in models.rglob("*.sql"))


def _start_worker() -> subprocess.Popen[str]:
    # The user's own dbt settings could turn on logs, or point dbt elsewhere.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "studymart.warehouse.dbt_worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
        encoding="utf-8",
    )


def start_dbt(memory_limit: str | None = None) -> AbstractContextManager[Dbt]:
    return Dbt(memory_limit)
