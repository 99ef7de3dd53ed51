"""Cuts in the commands: `freeze` and `cuts`, what a run compares with, and the cut that a round makes."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import duckdb

from studymart.cuts import store
from studymart.cuts.earlier_exports import add_this_export, doubts, land_exports, read_exports
from studymart.cuts.manifest import Manifest
from studymart.cuts.reading import create_raw_tables, land_cut, latest_cut
from studymart.cuts.store import Cut, Unusable
from studymart.cuts.writing import can_be_cut, write_cut
from studymart.errors import BuildError, InputError
from studymart.places import CUTS, DATABASE
from studymart.publish.formats.csv_files import copy_to_csv
from studymart.publish.output.folder import READY, building, refuse_no_output
from studymart.publish.output.reading import read_output
from studymart.sources.landing import Landing
from studymart.warehouse.sql import literal
from studymart.whole_files import move_into_place

NO_CUT = "Warning: an earlier release wrote this output, so the round has no cut. Rounds after the next run have one."


@dataclass(frozen=True)
class Frozen:
    cut: Cut
    warnings: list[str]


@dataclass(frozen=True)
class Listing:
    cuts: list[Cut | Unusable]
    undone_rounds: set[int]


def freeze(out: Path, name: str) -> Frozen:
    store.refuse_bad_name(name)
    refuse_no_output(out)
    with building(out) as folder, read_output(out) as db:
        if taken := store.taken_as(out, name):
            raise InputError(f"{out}: there is a cut '{taken}' already, and a cut never changes. Choose another name.")
        if not can_be_cut(db):
            raise InputError(f"{out / DATABASE}: not all of its tables are built. Run 'studymart run' first.")
        db.execute(f"set temp_directory = {literal(folder / '.spill')}")
        try:
            manifest = write_cut(db, folder / name, store.next_number(out))
        except (duckdb.IOException, duckdb.OutOfMemoryException):
            raise BuildError("The disk or the memory is full, so no cut is made. Free some, and try again.") from None
        (out / CUTS).mkdir(exist_ok=True)
        move_into_place(folder / name, out / CUTS / name)
        return Frozen(Cut(out / CUTS / name, manifest), [*export_doubts(db, out), *_left_out(manifest)])


def list_cuts(out: Path) -> Listing:
    if not (out / CUTS).is_dir():
        refuse_no_output(out)
    finish_last_command(out)
    undone: set[int] = set()
    # The cuts are there to be read whatever has become of the database.
    with suppress(InputError), read_output(out) as db:
        undone = undone_rounds(db)
    return Listing(store.list_cuts(out, reads_all=True), undone)


def remove_cut(out: Path, name: str) -> str:
    """Returns the name as the cut spelled it."""
    finish_last_command(out)
    found = store.find_folder(out, name)
    with building(out) as folder:
        store.remove_cut(found, folder)
    return found.name


def finish_last_command(out: Path) -> None:
    """A round that was killed while its files were moved into place may have half of its cut there."""
    if (out / READY).is_dir():
        with building(out):
            pass


def land_comparison(
    db: duckdb.DuckDBPyConnection, out: Path, since: str | None, config_file: Path | None, landing: Landing
) -> None:
    """Fill the raw tables that say what today's data is compared with. The history must be in `db` already."""
    create_raw_tables(db)
    undone = undone_rounds(db)
    cut, unusable = latest_cut(out, undone) if since is None else (store.open_cut(out, since), [])
    for each in unusable:
        landing.notice("cut_unusable", each.name, each.message)
    if cut:
        land_cut(db, cut)
    land_exports(db, read_exports(out, undone))
    if config_file:
        db.execute("insert into raw.study_file values (?)", [config_file.read_bytes()])


def write_comparison(db: duckdb.DuckDBPyConnection, out: Path, folder: Path) -> None:
    """What a run leaves of its comparison: changes.csv, and its export's figures unless they are in doubt."""
    if db.sql("from raw.cut").fetchall():
        copy_to_csv(db, "from main.changes", folder / "changes.csv")
    exports = read_exports(out, undone_rounds(db))
    if not doubts(db, exports):
        add_this_export(db, exports, folder)


def export_doubts(db: duckdb.DuckDBPyConnection, out: Path) -> list[str]:
    return [f"Warning: {doubt}" for doubt in doubts(db, read_exports(out, undone_rounds(db)))]


def refuse_doubted_export(db: duckdb.DuckDBPyConnection, out: Path) -> None:
    if found := doubts(db, read_exports(out, undone_rounds(db))):
        raise InputError(f"Nothing is sent. {found[-1]}")


def accept_export(db: duckdb.DuckDBPyConnection, out: Path, folder: Path, round_number: int | None) -> bool:
    """From now on, exports are held against this one. Returns whether that is news, and so must be published."""
    return can_be_cut(db) and add_this_export(db, read_exports(out, undone_rounds(db)), folder, round_number)


def cut_round(db: duckdb.DuckDBPyConnection, out: Path, folder: Path, number: int, sent_on: date) -> list[str]:
    """Write a round's cut into `folder`, to be published with the round. Returns warnings."""
    if not can_be_cut(db):
        return [NO_CUT]
    name = store.name_for_round(out, number)
    return _left_out(write_cut(db, folder / CUTS / name, store.next_number(out), number, sent_on))


def undone_rounds(db: duckdb.DuckDBPyConnection) -> set[int]:
    try:
        return {number for (number,) in db.sql("select round from history.undos").fetchall()}
    except duckdb.CatalogException:
        return set()


def _left_out(manifest: Manifest) -> list[str]:
    return [
        f"Warning: the study's own model {name} cannot be read, and is not in the cut." for name in manifest.left_out
    ]
