import pytest

from analysis.studies import write_project, write_table
from support import built_once


def _built(name, write, run, tmp_path_factory):
    return built_once(name, tmp_path_factory, lambda out: run(write(tmp_path_factory.mktemp("study")), out=out))


@pytest.fixture(scope="session")
def project(run, tmp_path_factory):
    return _built("analysis_project", write_project, run, tmp_path_factory)


@pytest.fixture(scope="session")
def table(run, tmp_path_factory):
    return _built("analysis_table", write_table, run, tmp_path_factory)
