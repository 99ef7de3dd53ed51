import io
import os
import signal
from contextlib import nullcontext, redirect_stderr, redirect_stdout

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.configuration import set_hypothesis_home_dir

from studymart.cli.main import main
from studymart.warehouse import dbt as dbt_module
from support import AS_OF, EXAMPLES, ROOT, Output, Result, built_once

# All runs share one parse of the project, and leave the user's own cache alone.
os.environ["STUDYMART_CACHE"] = str(ROOT / "target" / "cache")

set_hypothesis_home_dir(ROOT / "target" / "hypothesis")
# The health checks would refuse a busy machine, an example that is a whole study, and a `tmp_path` that examples share.
settings.register_profile(
    "studymart",
    derandomize=True,
    deadline=None,
    database=None,
    print_blob=True,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("studymart")


def pytest_collection_modifyitems(items):
    for item in items:
        if {"studymart", "browser", "graph"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
    # The quick files come last, so that neither test process idles while the other ends a long one.
    slow_files = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow_files)


@pytest.fixture
def press_ctrl_c():
    """Sends SIGINT as in a terminal. A shell starts a background job with SIGINT ignored, and Python leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, before)


@pytest.fixture(scope="session")
def studymart():
    """The command, in this process. One dbt process serves all calls, which saves each its start-up."""
    with dbt_module.Dbt() as shared:

        def lend(memory_limit=None):
            shared.memory_limit = memory_limit
            return nullcontext(shared)

        def call(*arguments):
            printed = io.StringIO()
            with pytest.MonkeyPatch.context() as patch, redirect_stdout(printed), redirect_stderr(printed):
                patch.setattr(dbt_module, "Dbt", lend)
                with pytest.raises(SystemExit) as stop:
                    main([str(argument) for argument in arguments])
            return Result(stop.value.code, printed.getvalue())

        yield call


@pytest.fixture(scope="session")
def graph(tmp_path_factory):
    with dbt_module.Dbt() as dbt:
        dbt.open(tmp_path_factory.mktemp("graph"))
        dbt.parse()
        return dbt.graph


@pytest.fixture(scope="session")
def run(studymart, tmp_path_factory):
    """A run that must succeed, into a new folder unless `out` is given."""

    def call(*arguments, out=None, as_of=AS_OF):
        out = out or tmp_path_factory.mktemp("run") / "out"
        result = studymart("run", *arguments, "--out", out, "--as-of", as_of)
        assert result.status == 0, result.text
        return Output(out, result.text)

    return call


@pytest.fixture
def refused(studymart, tmp_path):
    """The message of a run that must stop as bad input and leave nothing behind."""

    def call(*arguments):
        result = studymart("run", *arguments, "--out", tmp_path / "refused")
        assert result.status == 2, result.text
        assert result.text.count("Error: ") - result.text.count(" Error: ") == 1 and "Traceback" not in result.text
        assert not (tmp_path / "refused").exists()
        return result.text

    return call


@pytest.fixture(scope="session")
def example(run, tmp_path_factory):
    return lambda name: built_once(name, tmp_path_factory, lambda out: run(EXAMPLES / name, out=out))


@pytest.fixture(scope="session")
def sarcopenia(example):
    return example("sarcopenia")


@pytest.fixture(scope="session")
def heart_failure(example):
    return example("heart_failure")
