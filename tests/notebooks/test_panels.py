"""Every notebook's real slider panel, without a browser: each slider at both ends."""

from unittest.mock import patch

import pytest

from tests.notebook_runner import NOTEBOOKS, cells_of, default_run


def panel_of(name):
    """The last cell is run again on the report's variables: the runner leaves the panel out."""
    with patch("IPython.display.display") as display:
        exec("".join(cells_of(name)[-1]["source"]), default_run(name).namespace)
    return display.call_args.args[0]


@pytest.mark.parametrize("name", [name for name in NOTEBOOKS if name != "verification"])
def test_the_view_follows_each_slider_to_both_ends(name):
    *sliders, view = panel_of(name).children
    assert sliders
    assert "<svg" in view.value
    for slider in sliders:
        start, views = slider.value, {slider.value: view.value}
        for end in (slider.min, slider.max):
            slider.value = end
            assert "<svg" in view.value, (slider.description, end, view.value)
            views[end] = view.value
        assert len(set(views.values())) == len(views), slider.description
        slider.value = start
