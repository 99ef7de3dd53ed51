import stat

import duckdb
import pytest

from studymart.publish.file_names import free_name
from studymart.publish.formats.csv_files import copy_to_csv, write_csv
from studymart.publish.output.results import write_tables
from support import EXAMPLES, read_records

MARTS = ("visits", "adverse_events", "issues", "data_dictionary", "notices")
FORMS = ("intake", "visit", "optional", "harm")


@pytest.mark.parametrize(("names", "hint"), [("csv,parqet", "Did you mean 'parquet'?"), ("", "csv,parquet,xlsx,rds")])
def test_a_bad_format_is_refused_before_any_work(refused, names, hint):
    message = refused(EXAMPLES / "sarcopenia", "--format", names)
    assert hint in message and "Reading" not in message


@pytest.mark.parametrize("suffix", ["csv", "parquet", "rds"])
def test_every_table_has_a_private_file(awkward, suffix):
    paths = list(awkward.folder.rglob(f"*.{suffix}"))
    names = {path.relative_to(awkward.folder).with_suffix("").as_posix() for path in paths}
    assert names == {*MARTS, *(f"forms/{form}" for form in FORMS)}
    assert {stat.S_IMODE(path.stat().st_mode) for path in paths} == {0o600}


def test_the_default_is_csv_alone(heart_failure):
    assert not [path for path in heart_failure.folder.rglob("*") if path.suffix in (".parquet", ".rds", ".xlsx")]
    assert read_records(heart_failure.folder / "forms/enrolment.csv")[0]["sex"] in ("Female", "Male")


@pytest.mark.parametrize("table", [*MARTS, "forms.visit"])
def test_parquet_holds_exactly_the_table(awkward, table):
    path = awkward.folder / f"{table.replace('.', '/')}.parquet"
    assert duckdb.execute(f"from '{path}'").fetchall() == awkward.rows(f"from {table}")


def test_a_table_larger_than_the_memory_limit_is_written_in_order(sarcopenia, tmp_path):
    out = sarcopenia.copy_to(tmp_path / "out")
    columns = ", ".join(f"repeat('x', 30) || (place % {n + 2}) as c{n}" for n in range(40))
    with duckdb.connect(out.folder / "study.duckdb") as db:
        db.execute(f"create or replace table visits as select place, {columns} from range(250000) as places (place)")
    with duckdb.connect(out.folder / "study.duckdb", config={"memory_limit": "150MB", "threads": 4}) as db:
        write_tables(db, out.folder, ["csv"])
    written = out.folder / "visits.csv"
    with written.open() as lines:
        assert [line.partition(",")[0] for line in lines] == ["place", *map(str, range(250_000))]
    written.unlink()


@pytest.mark.parametrize("n_at_once", [2, 7])
def test_files_written_side_by_side_are_the_same(awkward, tmp_path, n_at_once):
    written = []
    with duckdb.connect(awkward.folder / "study.duckdb", read_only=True) as db:
        for folder, n in ((tmp_path / "in_turn", 1), (tmp_path / "at_once", n_at_once)):
            folder.mkdir()
            write_tables(db, folder, ["csv"], n_at_once=n)
            written.append({path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")})
    assert written[0] == written[1]
    assert len(written[0]) > len(MARTS)


def test_names_are_safe_and_distinct_in_any_case():
    taken = set()
    names = [free_name(name, 8, taken) for name in ("../x:y", "Bloods", "bloods", "long_name_a", "long_name_b")]
    assert names == ["_._x_y", "Bloods", "bloods~2", "long_nam", "long_n~2"]


def test_a_category_and_a_row_made_in_python_are_guarded_as_text_is(tmp_path):
    with duckdb.connect() as db:
        copy_to_csv(db, "select '=1' as a, '=1'::enum('=1') as b, '-1'::enum('-1') as c", tmp_path / "sql.csv")
    write_csv(tmp_path / "python.csv", [("a", "b", "c"), ("=1", "=1", "-1")])
    assert {path.read_bytes() for path in tmp_path.iterdir()} == {b"a,b,c\n'=1,'=1,-1\n"}
