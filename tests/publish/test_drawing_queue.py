"""Figures drawn on a spare core are those that the kernel would draw."""

import os

from hydrocalc.publish._execute import execute
from hydrocalc.publish._jobs import load_job
from tests.small_notebook import write_notebook

FIGURES = """import time
import matplotlib as mpl
from hydrocalc.report import Report
from hydrocalc.report.plots import new_figure
report = Report("figures", globals())
def in_the_notebook(value, _):
    return f"<{value:g}>"
for index, ticks in enumerate([None, lambda value, _: f"[{value:g}]", in_the_notebook, None]):
    figure, axes = new_figure()
    axes.plot([0, 0.5], [index, 1.5])
    if ticks:
        axes.xaxis.set_major_formatter(ticks)
    with mpl.rc_context({"svg.id": f"style{index}"}):
        report.figure(f"fig-{index}", "Prova", figure)
    axes.set_title("too late")
time.sleep(wait_s)"""


def test_the_outputs_are_the_same_with_and_without_a_spare_core(tmp_path, monkeypatch):
    write_notebook(tmp_path / "figures.ipynb", 'language = "en"  # (it | en)\nwait_s = 0.0', FIGURES)
    job = load_job(str(tmp_path / "figures.ipynb"))

    def outputs(cores, wait):
        monkeypatch.setattr(os, "cpu_count", lambda: cores)
        return execute(job.with_values({"wait_s": wait}))[0]["cells"][-1]["outputs"]

    alone = outputs(1, 0)
    drawings = [each["data"]["image/svg+xml"] for each in alone if "image/svg+xml" in each["data"]]
    assert [f'id="style{index}"' in svg and "0.5" in svg for index, svg in enumerate(drawings)] == [True] * 4
    assert "too late" not in "".join(drawings)
    assert outputs(2, 3) == alone  # the wait lets the other process take the whole queue
