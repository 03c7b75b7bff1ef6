import math

import pytest

from hydrocalc.formulas import friction
from hydrocalc.report._figures import to_svg
from tests.notebook_runner import run_notebook


@pytest.fixture(scope="module")
def run():
    return run_notebook("foggia_reverse_flow")


def test_every_difference_from_the_source_has_a_cause(run):
    (annex,) = (table for table in run.blocks("table") if table["id"] == "tab-comparison-all")
    status, cause = (annex["labels"].index(label) for label in ("Esito", "Causa"))
    different = [row for row in annex["cells"] if row[status] == "diverso"]
    assert len(different) < len(annex["cells"]) / 8
    assert not [row for row in different if "non è stata individuata" in row[cause]]


@pytest.mark.parametrize(
    ("flow", "diameter", "printed"), [(0.98, 1.9, 5.118e-5), (1.12, 2.0, 5.106e-5), (0.72, 2.1, 1.715e-5)]
)
def test_the_printed_fortore_slopes_are_those_of_cold_water(flow, diameter, printed):
    velocity = friction.mean_velocity(flow, diameter)
    factor = friction.colebrook(friction.reynolds(velocity, diameter, viscosity=1.31e-6), 5e-4 / diameter)
    assert friction.darcy_loss(factor, 1, diameter, velocity) == pytest.approx(printed, rel=3e-4)


def test_the_joined_network_agrees_with_the_reverse_line_alone(run):
    alone = run.namespace["tower_needed"]("reconciled", run.values["reverse.used.max_flow"])
    assert alone.upstream_level == pytest.approx(run.values["reverse.used.max_flow_tower_level"], abs=1e-5)


def test_at_the_largest_direct_flow_only_the_open_valve_is_left(run):
    flow = run.values["direct.used.max_flow"]
    _, (head, *_) = run.namespace["preview"](flow, 0.2, 900, 0.5)
    assert head.value == pytest.approx(4.9 * (flow / (math.pi * 0.2**2)) ** 2 / (2 * 9.806), abs=1e-5)


def test_the_explore_panel_opens_on_the_report(run):
    figure, (head, tower, _) = run.namespace["preview"](0.2, 0.2, 900, 0.5)
    assert head.value == pytest.approx(run.values["direct.used.valve_head"])
    assert tower.value == pytest.approx(run.values["reverse.used.tower_level"])
    assert "<svg" in to_svg(figure)


def test_a_quick_closure_comes_near_joukowsky_and_a_slow_one_stays_below(run):
    quick, *slower = run.namespace["closures"]["surge"]
    joukowsky = run.values["hammer.joukowsky.direct"]
    assert joukowsky - 5.2 < quick < joukowsky  # friction takes up to the main's 5.2 m
    assert max(slower) < quick


def test_a_failing_design_says_so():
    failing = run_notebook(
        "foggia_reverse_flow", emergency_flow_m3s=1.5, direct_flow_m3s=0.4, reverse_flow_m3s=0.4
    )
    failed = {check["id"] for check in failing.results["checks"] if not check["passed"]}
    assert {"emergency.head", "direct.head", "reverse.summer", "reverse.winter"} <= failed
    assert "da dissipare" not in failing.text.split("## Conclusioni")[1].split("## Confronto")[0]
    assert failing.values["fortore.summer.flow_limit"] is None
