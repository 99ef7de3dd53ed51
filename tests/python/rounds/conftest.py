import pytest

from rounds.rounds import checked_study


@pytest.fixture
def checked(studymart, tmp_path_factory, tmp_path):
    return checked_study(studymart, tmp_path_factory, tmp_path)
