"""Settings for the tests, the doctests and nbval."""

import os

import pytest
from hypothesis import settings

from hydrocalc import doubts
from hydrocalc._language import Edition, use

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run in parallel processes instead

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

pytest_plugins = ["hydrocalc.publish._nbval_plugin"]


@pytest.fixture(autouse=True)
def no_report_left_running(monkeypatch):
    """A Report that one test made must not hear another's doubts, nor set its language."""
    monkeypatch.setattr(doubts, "_listeners", [doubts._as_python_warning])
    use(Edition())
