import pathlib
import sys

import pytest

ROOT = pathlib.Path(__file__).parents[2]


@pytest.fixture
def command():
    """The package's command line."""
    return [sys.executable, "-m", "regrid"]


@pytest.fixture
def data():
    return ROOT / "tests" / "data"
