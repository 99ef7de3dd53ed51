import pytest

from cuts.months import FEBRUARY, JANUARY, february, january, write_month
from support import built_once


@pytest.fixture(scope="session")
def first_month(studymart, run, tmp_path_factory):
    """Run, frozen as `Interim`, and sent as round 1."""

    def build(out):
        output = run(write_month(tmp_path_factory.mktemp("january"), january(), False), out=out, as_of=JANUARY)
        for command in (["freeze", "Interim"], ["queries", "send"]):
            result = studymart(*command, "--out", out)
            assert result.status == 0, result.text
        return output

    return built_once("first_month", tmp_path_factory, build)


@pytest.fixture(scope="session")
def second_month(run, first_month, tmp_path_factory):
    def build(out):
        first_month.copy_to(out)
        return run(write_month(tmp_path_factory.mktemp("february"), february(), True), out=out, as_of=FEBRUARY)

    return built_once("second_month", tmp_path_factory, build)


@pytest.fixture
def own_copy(second_month, tmp_path):
    return second_month.copy_to(tmp_path / "out")
