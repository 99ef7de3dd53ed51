import pytest

from report.conftest import browser, redrawn, show

__all__ = ["browser", "redrawn", "show"]


@pytest.fixture(scope="session")
def multicentre(example):
    return example("multicentre")
