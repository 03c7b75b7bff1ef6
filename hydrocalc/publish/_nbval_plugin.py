"""A pytest plugin: what nbval compares in a workbook's notebook, and which of its cells fail."""

import os
from pathlib import Path
from typing import Any

from hydrocalc.io._notebook import opening_line
from hydrocalc.report._output import BLOCK_KEY

FAILURES_VARIABLE = "HYDROCALC_STALE_CELLS"  # a file that takes the first line of each cell that fails


def pytest_collectstart(collector: Any) -> None:
    """Every number and sentence is compared, but not a drawing, which follows the fonts installed."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("image/svg+xml",)


def pytest_itemcollected(item: Any) -> None:
    """Nor is what a notebook shows only to somebody who sits before it, and which JupyterLab saves."""
    if not hasattr(item, "cell"):
        return
    if any(
        "application/vnd.jupyter.widget-view+json" in output.get("data", {}) for output in item.cell.outputs
    ):
        item.options["check"] = False
    item.cell.outputs = [
        output
        for output in item.cell.outputs
        if not output.get("metadata", {}).get(BLOCK_KEY, {}).get("interactive")
    ]


def pytest_exception_interact(node: Any) -> None:
    if hasattr(node, "cell") and FAILURES_VARIABLE in os.environ:
        with Path(os.environ[FAILURES_VARIABLE]).open("a", encoding="utf-8") as failures:
            print(opening_line(node.cell), file=failures)
