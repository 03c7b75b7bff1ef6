"""A panel of sliders whose plot and verdicts follow them. It is for JupyterLab, never for the report."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.errors import InputError, SolverError
from hydrocalc.report._checks import Check, verdict, verdict_html
from hydrocalc.report._figures import to_svg
from hydrocalc.report._tones import box_html

Preview = Callable[..., tuple[Figure, Iterable[Check]]]


def _slider(name: str, start: float | None, span: tuple[float, float, float]) -> widgets.FloatSlider:
    low, high, step = span
    start = (low + high) / 2 if start is None else start
    return widgets.FloatSlider(
        value=start,
        min=min(low, start),  # widened, so that the panel opens on the report's own value
        max=max(high, start),
        step=step,
        description=name,
        readout_format=".5",  # five figures at most, with no trailing zeros
        continuous_update=False,
        style={"description_width": "18em"},
        layout={"width": "46em"},
    )


def panel(
    preview: Preview, spans: Mapping[str, tuple[float, float, float]], starts: Mapping[str, Any]
) -> widgets.VBox:
    """Sliders over (low, high, step) `spans`, above what `preview` returns for their values."""
    sliders = {name: _slider(name, starts.get(name), span) for name, span in spans.items()}
    view = widgets.HTML()

    def redraw(_change: object = None) -> None:
        try:
            figure, checks = preview(**{name: slider.value for name, slider in sliders.items()})
            verdicts = "".join(verdict_html(verdict(check)) for check in checks)
            view.value = f'<div style="line-height:1.3">{verdicts}</div>{to_svg(figure)}'
        except (InputError, SolverError) as error:
            view.value = box_html("failed", tr("Calcolo non eseguibile."), str(error))

    for slider in sliders.values():
        slider.observe(redraw, "value")
    redraw()
    return widgets.VBox([*sliders.values(), view])
