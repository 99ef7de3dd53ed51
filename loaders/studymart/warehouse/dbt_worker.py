"""The process in which dbt runs. It takes one JSON request a line, and answers with its progress and one last line.

Apart from the command, it imports dbt while the files are being read, and whatever dbt prints goes nowhere.
"""

import gc
import json
import os
import queue
import sys
import threading
from pathlib import Path
from typing import Any, TextIO

PROGRESS_EVENT = "LogStartLine"
VIEWS = ("view", "portable_view")


def serve() -> None:
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    requests: queue.Queue[str] = queue.Queue()
    threading.Thread(target=_listen, args=(sys.stdin, requests), daemon=True).start()
    # dbt makes millions of long-lived objects, and searching them for garbage takes a fifth of its time.
    gc.disable()
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    gc.freeze()
    gc.set_threshold(10_000, 100, 100)
    gc.enable()

    def tell_progress(event: Any) -> None:
        if event.info.name == PROGRESS_EVENT:
            # One write, since dbt's threads may come here at once.
            replies.write(json.dumps({"started": [event.data.index, event.data.total]}) + "\n")
            replies.flush()

    manifest: Any = None
    while True:
        request = json.loads(requests.get())
        os.environ.update(request["environment"])
        os.umask(0o077)
        is_parse = request["arguments"][0] == "parse"
        os.chdir(request["project"])
        outcome = dbtRunner(None if is_parse else manifest, [tell_progress]).invoke(request["arguments"])
        reply: dict[str, Any] = {"failure": _failure(outcome), "warnings": _warnings(outcome)}
        if is_parse:
            manifest = outcome.result
            reply["nodes"] = _nodes(manifest) if outcome.success else []
        DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
        # Windows cannot remove a folder that a process stands in.
        os.chdir(Path(request["project"]).anchor)
        print(json.dumps(reply), file=replies, flush=True)


def _listen(lines: TextIO, requests: queue.Queue[str]) -> None:
    for line in lines:
        requests.put(line)
    # The command has ended or was killed; going on would write into the next run's folder.
    os._exit(0)


def _nodes(manifest: Any) -> list[dict[str, Any]]:
    """The fields of `dbt_graph.Node`, for each of the project's own models and seeds."""
    return [
        {name: getattr(node, name) for name in ("unique_id", "name", "schema", "alias", "tags")}
        | {"file": node.original_file_path, "inputs": node.depends_on_nodes}
        | {"is_view": node.config.materialized in VIEWS}
        for node in manifest.nodes.values()
        if node.package_name == "studymart" and node.resource_type in ("model", "seed")
    ]


def _failure(outcome: Any) -> dict[str, str] | None:
    if outcome.success:
        return None
    for result in getattr(outcome.result, "results", []):
        if result.status in ("error", "fail"):
            return {"node": result.node.name, "text": result.message or "", "file": result.node.original_file_path}
    return {"node": "", "text": str(outcome.exception)}


def _warnings(outcome: Any) -> list[tuple[str, str, int]]:
    warned = (result for result in getattr(outcome.result, "results", []) if result.status == "warn")
    return [(result.node.name, result.node.original_file_path, result.failures) for result in warned]


if __name__ == "__main__":
    serve()
