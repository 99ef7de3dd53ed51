"""Records each study that a line of the standard input asks for, and answers with a line."""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path

from compare.recorder.command import command_line
from compare.recorder.rounds import Rounds
from compare.study import Plan


def main() -> None:
    # Nothing that the commands or their children print may pass for an answer.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    with answers, command_line() as command:
        for line in sys.stdin:
            request = json.loads(line)
            plan = Plan(**request.pop("plan"))
            paths = {name: Path(path) for name, path in request.items()}
            Rounds(command, plan, paths["inputs"], paths["work"]).record(paths["handover"]).write(paths["target"])
            print("done", file=answers, flush=True)


if __name__ == "__main__":
    with suppress(BrokenPipeError, KeyboardInterrupt):
        main()
