"""Settings for the tests, the doctests and nbval."""

import os

from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run in parallel processes instead

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collectstart(collector):
    """nbval compares every number and sentence, but not a drawing, which follows the fonts installed."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("image/svg+xml",)
