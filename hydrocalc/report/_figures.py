"""A matplotlib figure as a small, reproducible SVG with decimal commas."""

import io
import re

import matplotlib as mpl
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogFormatter, NullFormatter, ScalarFormatter

from hydrocalc._language import decimal_mark
from hydrocalc.report._wording import number

_SVG = {"svg.fonttype": "none", "svg.hashsalt": "hydrocalc"}
_NO_METADATA = {"Date": None, "Creator": None, "Format": None, "Type": None}


class _CommaFormatter(ScalarFormatter):
    def __init__(self) -> None:
        super().__init__(useOffset=False, useMathText=False)
        self.set_scientific(False)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", decimal_mark())


def _log_label(value: float, _position: int | None) -> str:
    return number(value) if 1e-3 <= value < 1e4 else number(value, ".0e").removeprefix("1·")


def _use_commas(figure: Figure) -> None:
    """Replace matplotlib's own tick formats, and leave any that the author has set."""
    for axes in figure.axes:
        for axis in (axis for each in (axes, *axes.child_axes) for axis in (each.xaxis, each.yaxis)):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_CommaFormatter())
            elif isinstance(axis.get_major_formatter(), LogFormatter):
                axis.set_major_formatter(FuncFormatter(_log_label))
            if isinstance(axis.get_minor_formatter(), LogFormatter):
                axis.set_minor_formatter(NullFormatter())


def to_svg(figure: Figure) -> str:
    """The figure as SVG whose text stays text."""
    _use_commas(figure)
    buffer = io.StringIO()
    canvas, dpi = figure.canvas, figure.dpi
    try:
        with mpl.rc_context(_SVG):  # type: ignore[arg-type]
            FigureCanvasSVG(figure).print_svg(buffer, metadata=_NO_METADATA)  # savefig would draw it twice
    finally:
        figure.set_canvas(canvas)
        figure.set_dpi(dpi)
    svg = buffer.getvalue()
    svg = re.sub(r'<path[^>]*? d="[^"]*"', _short_path, svg[svg.index("<svg") :])
    return re.sub(r">\n +<", "><", svg)


def _short_path(path: re.Match[str]) -> str:
    """Hundredths of a point are finer than any printer, and halve the file."""
    return re.sub(r"(\.\d\d)\d+", r"\1", path[0]).replace(" \n", " ")
