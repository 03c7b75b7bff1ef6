from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Valve
from hydrocalc.report.plots import new_figure
from hydrocalc.report.plots._labels import spread
from hydrocalc.report.plots._scheme_layout import place
from hydrocalc.report.plots.profile import profile
from hydrocalc.report.plots.scheme import scheme
from hydrocalc.solvers.line import solve_line
from hydrocalc.solvers.steady import solve_steady

UPPER, LOWER = ["in", "a1", "a2", "a3", "out"], ["in", "b1", "out"]


def pipeline(chainage, name="Nodo {}"):
    names = [name.format(index) for index in range(len(chainage))]
    return pd.DataFrame({"name": names, "chainage": chainage, "invert": 10.0, "crown": 11.0, "head": 30.0})


def twin_lines():
    nodes = [Junction("in", demand=-0.3), *map(Junction, ["a1", "a2", "a3", "b1"]), Reservoir("out", 0)]
    steps = [*pairwise(UPPER), *pairwise(LOWER)]
    pipes = [Pipe(f"{a}-{b}", a, b, 100, 0.5, 1e-4) for a, b in steps]
    return Network(nodes, [*pipes, Valve("cross", "b1", "a3", 0.5, 2)])


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts if text.get_text()]


def legend(figure):
    (only,) = figure.legends
    return [text.get_text() for text in only.get_texts()]


def assert_legible(figure):
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for axes in figure.axes for text in axes.texts if text.get_text()]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(box.x0, box.y0) and figure.bbox.contains(box.x1, box.y1) for box in boxes)


@given(st.lists(st.tuples(st.floats(0, 400), st.floats(1, 30)), min_size=1, max_size=12))
def test_spread_items_stay_inside_and_apart(items):
    wanted, sizes = np.array(sorted(items)).T
    placed = spread(wanted, sizes, 400)
    edges = np.column_stack([placed - sizes / 2, placed + sizes / 2]).ravel()
    assert np.diff([0, *edges, 400]).min() > -1e-9


@pytest.mark.parametrize(
    ("chainage", "name"),
    [
        ([0, 1, 2, 3, 60_000, 60_001, 60_001], "Nodo {}"),
        ([0, 10, 20, 5000], "MANUFATTO WM {}"),
        (np.linspace(0, 1, 3000) ** 4 * 5e4, "$<{}> un nome lunghissimo, che non finisce mai"),
    ],
)
def test_profile_labels_never_overlap_and_keep_the_ends(chainage, name):
    pipe = pipeline(chainage, name)
    figure = profile(pipe, {"H": pipe})
    assert_legible(figure)
    assert [texts(figure)[end][:8] for end in (0, -1)] == [pipe["name"].iloc[end][:8] for end in (0, -1)]


def test_profile_draws_the_heads_given_and_keeps_the_marked_nodes():
    pipe = pipeline(np.arange(500) * 10.0)
    figure = profile(pipe, {"H": ([0, 4990], [30, 20])}, air_valves=["Nodo 123"], weirs={"Nodo 7": 15})
    assert figure.axes[0].lines[0].get_xydata() == pytest.approx(np.array([[0, 30], [4.99, 20]]))
    assert figure.axes[0].get_xlabel() == "Progressiva [km]"
    assert {"Nodo 123", "Nodo 7"} <= set(texts(figure))
    with pytest.raises(InputError, match="did you mean 'Nodo 12'"):
        profile(pipe, {}, drains=["nodo 12"])


def test_panels_share_one_legend_and_an_unknown_pipe_is_not_drawn():
    figure, panels = new_figure(10, 2)
    pipe = pipeline([0, 100]).assign(invert=np.nan, crown=np.nan)
    for axes, label in zip(panels, ("Usati", "Nuovi"), strict=True):
        profile(pipe, {label: pipe}, limits={"Sfioro": 40}, axes=axes)
    assert sorted(legend(figure)) == ["Nuovi", "Sfioro", "Usati"]


def test_shared_and_interconnected_nodes_stand_in_one_column():
    upper, lower = place(twin_lines(), [UPPER, LOWER], {*UPPER, *LOWER})
    assert list(lower) == pytest.approx([0, upper[3], 1])
    assert list(upper) == pytest.approx(np.linspace(0, 1, 5))


def test_scheme_shows_the_flows_and_what_is_shut():
    figure = scheme(solve_steady(twin_lines().with_link("b1-out", is_open=False)), UPPER, LOWER)
    assert "300 l/s" in texts(figure)
    assert {"Chiuso o fuori servizio", "Valvola aperta"} <= set(legend(figure))
    assert_legible(figure)
    assert sorted(texts(scheme(twin_lines(), UPPER, LOWER))) == sorted({*UPPER, *LOWER, "300 l/s"})


def test_scheme_of_a_long_solved_line_stays_legible():
    inner = [Junction(f"P{i}", demand=0.001 * (i % 3 == 0)) for i in range(1, 300)]
    nodes = [Reservoir("P0", 100), *inner, Reservoir("P300", 0)]
    pipes = [Pipe(f"p{i}", f"P{i}", f"P{i + 1}", 10, 0.5, 1e-4) for i in range(300)]
    figure = scheme(solve_line(Network(nodes, pipes), "valve", flow=0.2))
    assert "Valvola di regolazione" in legend(figure)
    assert_legible(figure)
