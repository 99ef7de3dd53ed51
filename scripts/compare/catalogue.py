"""The studies: the examples, the generated ones, and those in ../shared."""

import gzip
import shutil
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from functools import partial
from itertools import islice
from pathlib import Path

from compare.generated import generated_studies
from compare.study import Month, Plan, Study

LATE = Plan(days=("2026-11-15", "2026-12-15"))
# Longer tables cost minutes, and their further rows are more of the same.
MAX_LINES = 1500


def all_studies(base: Path, shared: Path) -> list[Study]:
    """The examples are the base's, so that both sides read the same files."""
    studies = [*_examples(base / "examples"), *generated_studies()]
    for folder, find in ((shared / "cases", _cases), (shared / "reference", _references)):
        if folder.is_dir():
            studies += find(folder)
        else:
            print(f"Skipped: ../shared/{folder.name} is absent.")
    return studies


def chosen(studies: Sequence[Study], patterns: Sequence[str]) -> list[Study]:
    """A pattern may match any run of the parts of a name, so `cases` and `heart_failure` both work."""

    def matches(study: Study, pattern: str) -> bool:
        return fnmatch(f"/{study.name}/", f"*/{pattern.strip('/')}/*")

    for pattern in patterns:
        if not any(matches(study, pattern) for study in studies):
            raise LookupError(f"No study matches '{pattern}'. STUDIES=--list prints the names.")
    return [study for study in studies if not patterns or any(matches(study, pattern) for pattern in patterns)]


def _examples(folder: Path) -> Iterator[Study]:
    for settings in sorted(folder.glob("*/study.yml")):
        name = settings.parent.name
        yield Study(f"examples/{name}", _copy(settings.parent), plan=Plan(is_thorough=name != "multicentre"))
    yield Study("handover/heart_failure", _copy(folder / "heart_failure"), plan=Plan(is_handed_over=True))


def _cases(folder: Path) -> Iterator[Study]:
    for group in _folders(folder):
        for case in [group] if (group / "m1").is_dir() else _folders(group):
            name = f"cases/{case.relative_to(folder).as_posix()}"
            plan = Plan() if group.name in ("rounds", "privacy") else LATE
            if (case / "m2").is_dir():
                yield Study(name, _copy(case / "m1"), _copy(case / "m2"), plan)
            else:
                yield Study(name, _copy(case), plan=plan)
    if (trial := folder / "trial").is_dir():
        months = [partial(_trial_export, trial / month) for month in ("m2", "m3")]
        yield Study("cases/trial/redcap", months[0], months[1], Plan(days=("2026-05-31", "2026-06-30")))


def _trial_export(month: Path, target: Path) -> None:
    """The REDCap export without the other systems' files, with the settings that the cases' README starts from."""
    others = shutil.ignore_patterns("lab_*", "rand_*", "sae_*")
    shutil.copytree(month, target, ignore=others, copy_function=shutil.copyfile, dirs_exist_ok=True)
    target.chmod(0o755)
    schedule = "{start: rand_date, visit_date: [visit_date], exit: [eos_date]}"
    (target / "study.yml").write_text(f"adverse_events: [ae]\nschedule: {schedule}\n", encoding="utf-8")


def _references(folder: Path) -> Iterator[Study]:
    for source in _folders(folder):
        name = f"reference/{source.name}"
        if (source / "round1").is_dir():
            first, second = (_copy(source / month, source / "study.yml") for month in ("round1", "round2"))
            yield Study(name, first, second)
        elif projects := sorted(source.glob("*/project.xml")):
            for xml in projects:
                yield Study(f"{name}/{xml.parent.name}/xml", _copy(xml))
                yield Study(f"{name}/{xml.parent.name}/csv", _copy(xml.parent / "csv"))
        elif exports := sorted(source.glob("export*.csv")):
            described = [*source.glob("*dictionary*.csv"), *source.glob("*ranges.csv")]
            yield Study(f"{name}/described", _copy(*exports, *described))
            yield Study(f"{name}/inferred", _copy(*exports))
        else:
            for table in sorted(source.rglob("*.csv*")):
                if not table.name.startswith("expected"):
                    yield Study(f"{name}/{table.name.partition('.')[0]}", partial(_head, table))


def _folders(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.is_dir())


def _copy(*sources: Path) -> Month:
    def write(target: Path) -> None:
        for source in sources:
            root = source if source.is_dir() else source.parent
            for file in filter(Path.is_file, [source, *source.rglob("*")]):
                copy = target / file.relative_to(root)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)

    return write


def _head(table: Path, target: Path) -> None:
    with gzip.open(table) if table.suffix == ".gz" else table.open("rb") as file:
        (target / table.name.removesuffix(".gz")).write_bytes(b"".join(islice(file, MAX_LINES)))
