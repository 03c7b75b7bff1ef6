"""Run a notebook's code in this process, without a kernel and without drawing its figures.

python -m tests.notebook_runner NAME [KEY=VALUE ...] [--quiet] prints the report's text, and
python -m tests.notebook_runner NAME --ranges tries every parameter at both ends of its range.
"""

import html
import json
import re
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from unittest.mock import patch

from matplotlib.text import Text

from hydrocalc import InputError
from hydrocalc._language import Edition, using
from hydrocalc._language.prose import translated
from hydrocalc.io._notebook import cell_source, is_calculation
from hydrocalc.io._parameters import declared_parameters
from hydrocalc.report import _output, _runner
from hydrocalc.report._report import hand_over

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))


@dataclass
class Run:
    """What a notebook showed, as (data, block) pairs, and its variables."""

    outputs: list
    namespace: dict

    @property
    def results(self):
        return self.blocks("results")[-1]["results"]

    @property
    def values(self):
        return {key: entry["value"] for key, entry in self.results["values"].items()}

    @property
    def verdicts(self):
        return {check["id"]: check["verdict"] for check in self.results["checks"]}

    @property
    def text(self):
        shown = "\n\n".join(
            data.get("text/markdown") or _plain(data.get("text/html", "")) for data, _ in self.outputs
        )
        return re.sub(r"\n{3,}", "\n\n", shown)

    def blocks(self, kind):
        return [block for _, block in self.outputs if block and block["kind"] == kind]


def _plain(markup):
    return html.unescape(re.sub("<[^>]*>", "", re.sub("</t[dh]>", " | ", re.sub("</tr>|</p>", "\n", markup))))


def cells_of(name):
    return json.loads((ROOT / "notebooks" / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]


def parameters_of(name):
    (cell,) = (cell for cell in cells_of(name) if "parameters" in cell["metadata"].get("tags", ()))
    return declared_parameters("".join(cell["source"]))


def _words_of(figure):
    """In place of a drawing, which is slow."""
    return f"<svg>{' | '.join(text.get_text() for text in figure.findobj(Text))}</svg>"


def run_cells(name, cells, parameters):
    run = _runner.Run(parameters)
    with (
        using(Edition()),
        patch("hydrocalc.report._figures.to_svg", _words_of),
        patch("hydrocalc.report.Report.explore", lambda *arguments, **sliders: None),
    ):
        prose = []
        for cell in run.steps(cells):
            if cell["cell_type"] == "markdown":
                prose.append({"text/markdown": cell_source(cell)})
                run.outputs.append((prose[-1], None))
        for data in prose:  # only now, as the first cell comes before the language is set
            data["text/markdown"] = translated(data["text/markdown"])
        with _output.captured() as ending:
            hand_over(name, run.namespace)
    return Run(run.outputs + ending, run.namespace)


def run_notebook(name, /, **parameters):
    return run_cells(name, cells_of(name), parameters)


def run_sources(*sources, **parameters):
    """Code cells that follow a Report."""
    opening = [
        'confirmed = ""  # Confirmed',
        'from hydrocalc.report import Report\nreport = Report("cells", globals())',
    ]
    cells = [{"cell_type": "code", "source": source, "metadata": {}} for source in (*opening, *sources)]
    cells[0]["metadata"]["tags"] = ["parameters"]
    return run_cells("cells", cells, parameters)


def calculate(name, /, **parameters):
    """Only the calculation cells, for a test that reads no text."""
    return run_cells(name, filter(is_calculation, cells_of(name)), parameters)


@cache
def default_run(name):
    return run_notebook(name)


def range_ends(name):
    """(parameter, values) for the ends of each range, the other choices and the other truth value."""
    for key, parameter in parameters_of(name).items():
        values = [
            *(parameter.limits or parameter.choices),
            *([True, False] * isinstance(parameter.default, bool)),
        ]
        if values := [value for value in values if value != parameter.default]:
            yield key, values


def outcome(name, /, **parameters):
    """The report without its list of parameters, or the refusal of an impossible combination."""
    try:
        return (
            run_notebook(name, **parameters)
            .text.partition("## Confronto con la")[0]
            .partition("## Provenienza")[0]
        )
    except InputError as error:
        return error


if __name__ == "__main__":
    notebook, *arguments = sys.argv[1:]
    given = dict(argument.split("=", 1) for argument in arguments if "=" in argument)
    if "--ranges" in arguments:
        usual = outcome(notebook, **given)
        for key, values in range_ends(notebook):
            for value in values:
                try:
                    result = outcome(notebook, **given | {key: value})
                    state = (
                        "UNCHANGED"
                        if result == usual
                        else "ok"
                        if isinstance(result, str)
                        else f"refused: {result}"
                    )
                except Exception as error:
                    state = f"CRASH {type(error).__name__}: {error}"
                print(key, value, state, flush=True)
    else:
        run = run_notebook(notebook, **given)
        print(run.results.get("comparison", "") if "--quiet" in arguments else run.text)
