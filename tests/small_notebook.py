"""A small notebook that uses every kind of block, and the command line as a user runs it."""

import json
import subprocess
import sys
from pathlib import Path

HYDROCALC = str(Path(sys.executable).with_name("hydrocalc"))
PARAMETERS = """flow_m3s = 2.0  # [m³/s] Flow (0.1 to 10)
node = "A"  # Name of the node
wait_s = 0.0  # [s] Time to idle (0 to 600)
title = ""  # Title
document_date = "2026-01-31"  # Date (date)"""
CALCULATION = """import pathlib, time
from hydrocalc import SolverError
from hydrocalc.report import Report
report = Report("small", globals())
if wait_s:
    pathlib.Path("waiting").touch()
    time.sleep(wait_s)
if flow_m3s == 9:
    raise SolverError("no convergence at node A")
report.value("velocity", flow_m3s / 3, "m/s")
report.equation("eq-v", "v = Q / A", flow_m3s / 3, "m/s", Q=flow_m3s, A=3)
report.text("Nodo {node} fine.", node=node)
report.table("tab-a", f"Dati di {node}", [{"n": node, "q": flow_m3s / 3}], {"n": "Nodo", "q": ("v", "m/s", 2)})
report.check("speed", f"Velocità in {node}", flow_m3s / 3, at_most=1, unit="m/s")"""


def write_notebook(path, *cells):
    """Each cell is code, or Markdown if it begins with `##` or `# T`. The first code cell is the parameters'."""
    made = [
        {"cell_type": "markdown", "source": text, "metadata": {}}
        if text.startswith(("##", "# T"))
        else {"cell_type": "code", "source": text, "metadata": {}, "outputs": [], "execution_count": None}
        for text in cells
    ]
    next(cell for cell in made if cell["cell_type"] == "code")["metadata"]["tags"] = ["parameters"]
    path.write_text(
        json.dumps({"cells": made, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}), encoding="utf-8"
    )


def small_notebook(folder, *more):
    write_notebook(folder / "small.ipynb", "# Titolo", PARAMETERS, "## Calcolo", CALCULATION, *more)


def hydrocalc(folder, *arguments):
    return subprocess.run(
        [HYDROCALC, *arguments], cwd=folder, capture_output=True, encoding="utf-8", check=False
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}
