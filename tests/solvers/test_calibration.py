import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrocalc import InputError, SolverError
from hydrocalc.network import Fitting, Junction, Network, Pipe, Reservoir, Valve
from hydrocalc.solvers.calibration import fit_local_losses
from hydrocalc.solvers.steady import solve_steady


def main(first=1.0, second=1.0):
    """Two stretches with an offtake between them, a pipe laid backwards and a dead branch."""
    nodes = [
        Junction("A", demand=-0.5),
        Junction("B"),
        Junction("C", demand=0.1),
        Junction("X"),
        Reservoir("D", 50),
    ]
    links = [
        Pipe("BA", "B", "A", 800, 0.6, 1e-4, k=first, fittings=(Fitting("bend", 0.3),)),
        Valve("BC", "B", "C", 0.4, 2 * first),
        Pipe("BX", "B", "X", 100, 0.2, 1e-4, k=5),
        Pipe("CD", "C", "D", 500, 0.5, 1e-4, k=second),
    ]
    return Network(nodes, links)


@settings(max_examples=15)
@given(st.floats(0.05, 20), st.floats(0.05, 20))
def test_the_losses_that_made_the_heads_are_found_again(first, second):
    heads = solve_steady(main(first, second)).head
    fit = fit_local_losses(main(), {name: heads[name] for name in "AC"})
    assert fit.k == pytest.approx({"BA": first, "BC": 2 * first, "CD": second}, abs=1e-4)


def test_parallel_pipes_meet_the_known_head_and_keep_their_shares():
    pipes = [Pipe("wide", "A", "B", 900, 0.6, 1e-4, k=1), Pipe("narrow", "A", "B", 700, 0.4, 1e-4, k=2)]
    network = Network([Junction("A", demand=-0.6), Reservoir("B", 10)], pipes)
    before = solve_steady(network)
    for name, k in fit_local_losses(network, {"A": 15}).k.items():
        network = network.with_link(name, k=k)
    after = solve_steady(network)
    assert after.head["A"] == pytest.approx(15)
    assert after.flow["wide"] == pytest.approx(before.flow["wide"])


def test_less_loss_than_friction_alone_is_an_error_that_names_the_stretch():
    with pytest.raises(SolverError, match="from 'C' to 'D'"):
        fit_local_losses(main(), {"C": 50.01})


@pytest.mark.parametrize(
    ("network", "heads", "message"),
    [
        (main(), {"CC": 55}, "did you mean 'C'"),
        (main(), {}, "expected two"),
        (main(1, 0), {"C": 55}, "some k"),
    ],
)
def test_heads_that_cannot_be_fitted_are_refused(network, heads, message):
    with pytest.raises(InputError, match=message):
        fit_local_losses(network, heads)
