"""No verdict that turns within the range of an assumption is shown as plainly passed or failed."""

import pytest

from hydrocalc.io._notebook import is_calculation
from tests.notebook_runner import NOTEBOOKS, calculate, cells_of, run_cells


@pytest.mark.ranges
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_plain_verdict_holds_at_both_ends_of_every_assumption(name):
    nominal = calculate(name).results
    plain = {check["id"]: check["passed"] for check in nominal["checks"] if check["verdict"] != "to_confirm"}
    turned, idle = [], []
    for assumption in nominal["assumptions"]:
        moved = False
        for end in {assumption["low"], assumption["high"]} - {assumption["value"]}:
            cells = filter(is_calculation, cells_of(name))
            tried = run_cells(name, cells, {}, {assumption["name"]: end}).results
            outcomes = {check["id"]: check["passed"] for check in tried["checks"]}
            turned += [
                (id, assumption["name"], end) for id in plain if outcomes.get(id, plain[id]) != plain[id]
            ]
            moved |= figures(tried) != figures(nominal)
        if not moved:
            idle.append(assumption["name"])
    assert turned == []
    assert idle == [], "the notebook must calculate with what `assume` returns"


def figures(results):
    return results["values"], [(check["value"], check["limit"]) for check in results["checks"]]
