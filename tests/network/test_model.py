import copy
import math

import pytest

from hydrocalc import InputError
from hydrocalc.network import Fitting, Junction, Network, Pipe, Pump, Reservoir, Tank, Valve, Weir

NODES = [Reservoir("Lake", 10), Junction("<b>", 2), Junction("End")]
LINKS = [
    Valve("bypass", "Lake", "<b>", 0.1, 7, is_open=False),
    Pipe("main", "Lake", "<b>", 100, 0.2, 1e-4, k=1, fittings=(Fitting("nozzle", 0.5, 2, diameter=0.1),)),
    Valve("gate", "End", "<b>", 0.2),
]
NETWORK = Network(NODES, LINKS)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Pipe("p", "a", "b", 1, -0.2, 0), "Pipe 'p', diameter: expected a positive number, got -0.2"),
        (lambda: Pipe("p", "a", "b", "1", 0.2, 0), "length"),
        (lambda: Pipe("p", "a", "b", 1, 0.2, 0.5), "roughness: expected metres"),
        (lambda: Pipe("p", "a", "b", 1, 0.2, 0, friction="strickler"), "roughness"),
        (lambda: Pipe("p", "a", "b", 1, 0.2, 0, friction="colebrok"), "did you mean 'colebrook'"),
        (lambda: Valve("v", "a", "a", 0.2), "starts and ends at 'a'"),
        (lambda: Valve("v", "a", "b", 0.2, curve=((0, 0), (1, 0.5))), "curve"),
        (lambda: Pump("p", "a", "b", ((0, 10), (1, 12))), "falling head"),
        (lambda: Pump("p", "a", "b", ()), "curve"),
        (lambda: Weir("w", "a", "b", math.nan, 3), "crest"),
        (lambda: Junction("j", demand=math.inf), "demand"),
        (lambda: Junction(7), "name"),
        (lambda: Tank("t", ((5, 1), (4, 1))), "rising levels"),
        (lambda: Tank("t", ((5, 1),), overflow=4), "above the floor"),
        (lambda: Network([*NODES, Junction("End")], []), "node 'End' is defined twice"),
        (lambda: Network(NODES, LINKS * 2), "link 'bypass' is defined twice"),
        (
            lambda: NETWORK.with_link("gate", start="end"),
            "link 'gate': unknown node 'end': did you mean 'End'",
        ),
        (lambda: NETWORK.with_node("Lak", level=1), "did you mean 'Lake'"),
        (lambda: NETWORK.path(["Lake", "End"]), "no link joins 'Lake' and 'End'"),
    ],
)
def test_refusals_name_the_place(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_path_prefers_open_links_and_gives_their_direction():
    assert [(link.name, sign) for link, sign in NETWORK.path(["Lake", "<b>", "End"])] == [
        ("main", 1),
        ("gate", -1),
    ]


def test_copies_leave_the_original_alone():
    assert NETWORK.with_node("Lake", level=20).nodes["Lake"].level == 20
    assert NETWORK.nodes["Lake"].level == 10
    assert copy.deepcopy(NETWORK).links == NETWORK.links


def test_tables_refer_fittings_to_the_pipe_and_keep_names_as_text():
    assert NETWORK.link_table().k.tolist() == [7, 1 + 2 * 0.5 * 2**4, 0]
    assert "&lt;b&gt;" in NETWORK._repr_html_()
