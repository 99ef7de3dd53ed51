import pytest

from exports.small_output import write_small_output

ALL_FORMATS = "csv,parquet,xlsx,rds,sav,dta"


@pytest.fixture(scope="session")
def small_output(tmp_path_factory):
    return write_small_output(tmp_path_factory.mktemp("small") / "out")


@pytest.fixture(scope="session")
def export(studymart, tmp_path_factory):
    """An export that must succeed. Gives its folder."""

    def call(out, *options, formats=ALL_FORMATS, folder=None):
        folder = folder or tmp_path_factory.mktemp("export") / "files"
        result = studymart("export", folder, "--out", out, "--format", formats, *options)
        assert result.status == 0, result.text
        return folder

    return call


@pytest.fixture(scope="session")
def exported(export, small_output):
    return export(small_output)
