"""The command behind `make compare`."""

import argparse
import os
import shutil
import sys
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from compare import cache, trees
from compare.catalogue import all_studies, chosen
from compare.differences import differences
from compare.months import write_months
from compare.recorder.recording import Recording
from compare.side import Side
from compare.study import Study

ROOT = Path(__file__).resolve().parents[2]
SCRATCH = ROOT / "target" / "compare"


@dataclass(frozen=True)
class Comparison:
    commit: str
    folder: Path
    cache: Path
    is_base_only: bool
    max_rows: int

    def work_off(self, waiting: deque[Study]) -> list[str]:
        """Compare studies until none waits, and return the names of those that differ."""
        differing = []
        scripts = self.folder / "tree" / "scripts"
        # Neither side may use what the other's code has parsed.
        base = Side(self.folder / "base", scripts, self.cache / "dbt" / self.commit)
        tree = Side(self.folder / "tree", scripts, SCRATCH / "dbt")
        with closing(base), closing(tree):
            while study := _next(waiting):
                started = time.monotonic()
                try:
                    found, extent = self._compare(study, base, tree)
                    verdict = "DIFFERS" if found else "recorded" if self.is_base_only else "same"
                except ChildProcessError as error:
                    found, extent, verdict = [str(error)], "not compared", "FAILED"
                heading = f"{verdict:8} {study.name} ({extent}; {time.monotonic() - started:.0f} s)"
                print("\n    ".join([heading, *found]), flush=True)
                differing += [study.name] * bool(found)
        return differing

    def _compare(self, study: Study, base: Side, tree: Side) -> tuple[list[str], str]:
        folder = self.folder / "studies" / study.name.replace("/", "--")
        inputs, plan = folder / "inputs", replace(study.plan, has_second_month=study.second is not None)
        write_months(study, inputs)
        with cache.entry(self.cache, cache.key_of(self.commit, plan, inputs)) as entry:
            kept, handover = entry / "recording.json.gz", entry / "handover"
            if not kept.exists():
                shutil.rmtree(handover, ignore_errors=True)
                base.record(plan, inputs, folder / "base", handover, kept)
            before = Recording.read(kept)
            # A full disk or a killed process must not stand for the base in later comparisons.
            if before.has_failed:
                kept.unlink()
        found = []
        if not self.is_base_only:
            tree.record(plan, inputs, folder / "tree", handover, folder / "tree.json.gz")
            found = differences(before, Recording.read(folder / "tree.json.gz"), self.max_rows)
        if found:
            shown = SCRATCH / "differing" / folder.name
            shutil.rmtree(shown, ignore_errors=True)
            shutil.move(folder, shown)
            found.append(f"The files are in {shown.relative_to(ROOT)}.")
        shutil.rmtree(folder, ignore_errors=True)
        return found, before.extent


def _next(waiting: deque[Study]) -> Study | None:
    with suppress(IndexError):
        return waiting.popleft()
    return None


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="compare", description="Compare a commit's results with the working tree's.")
    parser.add_argument("studies", nargs="*", help="names or patterns; all studies if left out")
    parser.add_argument("--base", default="main", help="the commit to compare with")
    parser.add_argument("--jobs", type=int, default=1, help="how many studies to run at once")
    parser.add_argument("--rows", type=int, default=5, help="how many differing rows to show of each table")
    parser.add_argument("--list", action="store_true", help="only print the studies' names")
    parser.add_argument("--base-only", action="store_true", help="only fill the cache")
    return parser.parse_intermixed_args()


def main() -> int:
    options, started = _options(), time.monotonic()
    (SCRATCH / "differing").mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=SCRATCH) as name:
        folder = Path(name)
        try:
            commit = trees.commit_of(ROOT, options.base)
            base = trees.copy_commit(ROOT, commit, folder / "base")
            studies = chosen(all_studies(base, ROOT.parent / "shared"), options.studies)
        except LookupError as error:
            print(f"Error: {error}", file=sys.stderr)
            return 2
        if options.list:
            print("\n".join(study.name for study in studies))
            return 0
        trees.copy_working_tree(ROOT, folder / "tree")
        kept = Path(os.environ.get("COMPARE_CACHE") or SCRATCH / "cache").resolve()
        comparison, waiting = Comparison(commit, folder, kept, options.base_only, options.rows), deque(studies)
        with ThreadPoolExecutor(options.jobs) as pool:
            try:
                differing = [name for job in pool.map(comparison.work_off, [waiting] * options.jobs) for name in job]
            finally:
                waiting.clear()
    outcome = "recorded for" if options.base_only else "the same as in"
    seconds = time.monotonic() - started
    print(f"Studies {outcome} {commit[:7]}: {len(studies) - len(differing)} of {len(studies)} ({seconds:.0f} s).")
    if differing:
        print(f'To repeat the others: STUDIES="{" ".join(differing)}"')
    return int(bool(differing))


if __name__ == "__main__":
    sys.exit(main())
