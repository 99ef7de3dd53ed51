"""`run --watch`: noticing that a study's file was saved, and what the next run found."""

import os
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

import duckdb
import watchfiles

from studymart.places import DATABASE

# A file counts as saved once it has stayed the same for this long.
SETTLE_SECONDS = 0.15
# A network drive sends no notifications, so the files are also looked at after this long without one.
SILENCE_SECONDS = 1.0
# What a run reads of a given folder: its files, its checks and models, and returned workbooks one level down.
PATTERNS = ("*", "checks/*", "models/**/*", "*/*.xlsx")

Snapshot = dict[Path, tuple[int, int]]


class Files(NamedTuple):
    paths: Sequence[Path]
    config_file: Path | None
    out: Path

    def snapshot(self) -> Snapshot:
        """When each file was last saved, and its size. Editors' hidden files and locks are left out."""
        given = [*self.paths, *filter(None, [self.config_file])]
        found = [*given, *(file for path in self.paths for pattern in PATTERNS for file in path.glob(pattern))]
        beside_settings = (path.parent for path in given if path.suffix in (".yml", ".yaml"))
        found += [file for folder in beside_settings for pattern in PATTERNS[1:3] for file in folder.glob(pattern)]
        out, states = self.out.resolve(), {}
        for path in found:
            with suppress(OSError):
                is_ours = path.resolve().is_relative_to(out) or _is_console(path)
                if path.is_file() and path.name[0] not in ".~#" and path.name[-1] != "~" and not is_ours:
                    states[path] = path.stat().st_mtime_ns, path.stat().st_size
        return states

    def wait_for_saving(self, before: Snapshot) -> Snapshot:
        """The next state that differs from `before` and has stopped changing.

        A notification only says when to look. The snapshots decide, as they also show what was saved during a run.
        """
        last = before
        while (now := self.snapshot()) == before or now != last:
            last = now
            if now == before:
                _wait_for_notification({path.parent for path in now} | set(filter(Path.is_dir, self.paths)))
            else:
                time.sleep(SETTLE_SECONDS)
        return now


def open_issues(out: Path) -> dict[str, str]:
    """The check of each open issue, by the issue's id."""
    with duckdb.connect(out / DATABASE, read_only=True) as db:
        query = "select issue_id, check_id from issues where status in ('new', 'repeated', 'reopened')"
        return dict(db.sql(query).fetchall())


def notices(out: Path) -> list[str]:
    with duckdb.connect(out / DATABASE, read_only=True) as db:
        return [line for (line,) in db.sql("select concat_ws(': ', subject, message) from notices").fetchall()]


def came_and_went(before: dict[str, str], after: dict[str, str]) -> dict[str, tuple[int, int]]:
    """For each check, how many of its issues are new and how many are gone."""
    came = Counter(after[issue_id] for issue_id in after.keys() - before.keys())
    went = Counter(before[issue_id] for issue_id in before.keys() - after.keys())
    return {check_id: (came[check_id], went[check_id]) for check_id in sorted(came | went)}


def _wait_for_notification(folders: set[Path]) -> None:
    """Folders are watched and not files, as many editors save by renaming a new file over the old one."""
    timeout = round(SILENCE_SECONDS * 1000)
    notifications = watchfiles.watch(
        *folders, watch_filter=None, recursive=False, rust_timeout=timeout, yield_on_timeout=True
    )
    try:
        with closing(notifications):
            next(notifications)
    except (OSError, RuntimeError, UnicodeError):
        # A folder has just gone, the system has no watches left, or a name is not UTF-8.
        time.sleep(SILENCE_SECONDS)


def _is_console(path: Path) -> bool:
    """Output that is sent to a file in the study's folder would otherwise start the next run, without end."""
    return any(os.path.samestat(path.stat(), os.fstat(stream)) for stream in (1, 2))
