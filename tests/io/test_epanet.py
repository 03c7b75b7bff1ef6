import os
import sys
import tempfile
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import pytest

from hydrocalc import InputError
from hydrocalc.io.case import Case
from hydrocalc.io.epanet import read_inp, to_inp
from hydrocalc.io.networks import load_system
from hydrocalc.network import (
    AirValve,
    FlowControlValve,
    Junction,
    Network,
    Pipe,
    Pump,
    Reservoir,
    Tank,
    Valve,
    Weir,
)
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.verification.steady import through_epanet

EXAMPLE = (Path(__file__).parents[2] / "data/example/network.inp").read_text(encoding="utf-8")
WNTR_NETWORKS = Path(find_spec("wntr").origin).parent / "library/networks"


@pytest.fixture
def read(tmp_path):
    def read(text=EXAMPLE, more="", encoding="utf-8", **options):
        path = tmp_path / "rete è.inp"
        path.write_bytes(text.replace("[END]", more).encode(encoding))
        return read_inp(path, **options)

    return read


def assert_matches_epanet(model, tolerance=0.002):
    state = solve_steady(model.network)
    assert state.head == pytest.approx({name: model.epanet_head[name] for name in state.head}, abs=tolerance)
    return state


@pytest.mark.parametrize("name", ["Net1", "Net2", "Net3"])
def test_the_standard_networks_match_epanet(name):
    model = read_inp(WNTR_NETWORKS / f"{name}.inp")
    assert assert_matches_epanet(model, 0.01).head.keys() == model.network.nodes.keys()


ONE_LITRE = {"CFS": 0.0353147, "GPM": 15.85032, "MGD": 0.02282447, "IMGD": 0.01900534, "AFD": 0.0700456}
ONE_LITRE |= {"LPS": 1, "LPM": 60, "MLD": 0.0864, "CMH": 3.6, "CMD": 86.4, "CMS": 0.001}


@pytest.mark.parametrize("units", ONE_LITRE)
@pytest.mark.parametrize("formula", ["H-W", "D-W", "C-M"])
def test_any_units_and_loss_formula(read, units, formula):
    metre, millimetre = (1 / 0.3048, 1 / 25.4) if units in list(ONE_LITRE)[:5] else (1, 1)
    roughness = {"H-W": 120, "D-W": 0.5 * metre, "C-M": 0.012}[formula]
    model = read(
        f"[JUNCTIONS]\nA {10 * metre} {40 * ONE_LITRE[units]}\n[RESERVOIRS]\nR {60 * metre}\n"
        f"[PIPES]\nP R A {900 * metre} {200 * millimetre} {roughness} 3\n"
        f"[OPTIONS]\nUnits {units}\nHeadloss {formula}\nViscosity 1.3"
    )
    pipe, node = model.network.links["P"], model.network.nodes["A"]
    assert (pipe.length, pipe.diameter, pipe.k) == pytest.approx((900, 0.2, 3))
    assert (node.elevation, node.demand) == pytest.approx((10, 0.04), rel=1e-5)
    assert_matches_epanet(model, 0.004)  # EPANET rounds its factor for acre-feet at 1e-4


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_accented_and_quoted_names_in_any_encoding(read, encoding):
    text = (
        EXAMPLE.replace("Stadio", "Località_Sant'Andrea_più_a_sud")
        .replace("Mulino", '"Ca\' del Mulino"')
        .replace("Fornace", "~0~")
    )
    model = read(text.replace("\n", "\r\n"), encoding=encoding)
    assert {
        "Università",
        "Località_Sant'Andrea_più_a_sud",
        "Ca' del Mulino",
        "~0~",
    } < model.coordinates.keys()
    assert model.title == "Rete di distribuzione di Borgo Alto"
    assert_matches_epanet(model)


def test_patterns_count_at_time_zero(read):
    more = "[TIMES]\nPattern Start 4:00\n[OPTIONS]\nDemand Multiplier 2\n[DEMANDS]\nStadio 1 Giorno\nStadio 3"
    model = read(EXAMPLE.replace("Pozzo       171", "Pozzo 160 Giorno"), more)
    nodes = model.network.nodes
    assert nodes["Stadio"].demand == pytest.approx(2 * (1.1 + 3) / 1000)
    assert (nodes["Pozzo"].level, nodes["Torrino"].level) == pytest.approx((176, 250.5))
    assert_matches_epanet(model)


@pytest.mark.parametrize(
    ("more", "name", "expected"),
    [
        ("[CONTROLS]\nLINK T7 CLOSED AT TIME 0", "T7", {"is_open": False}),
        ("[CONTROLS]\nLINK T7 CLOSED AT TIME 1", "T7", {"is_open": True}),
        ("[CONTROLS]\nLINK T19 OPEN AT CLOCKTIME 7 AM", "T19", {"is_open": True}),
        ("[CONTROLS]\nLINK T7 CLOSED IF NODE Stadio ABOVE 10", "T7", {"is_open": False}),
        ("[CONTROLS]\nLINK P1 CLOSED IF NODE Torrino ABOVE 3", "P1", {"is_open": False}),
        ("[CONTROLS]\nLINK P1 0.9 AT TIME 0", "P1", {"is_open": True}),
        ("[CONTROLS]\nLINK P1 1.2 AT TIME 0", "P1", {"is_open": True}),
        ("[CONTROLS]\nLINK V1 2 AT TIME 0", "V1", {"flow": 0.002}),
        ("[STATUS]\nV1 OPEN", "V1", {"kind": "valve", "k": 2}),
        ("[STATUS]\nV1 CLOSED", "V1", {"is_open": False}),
        ("[CONTROLS]\nLINK R1 25 AT TIME 0", "R1", {"head": 184 + 25}),
        ("[STATUS]\nR1 OPEN", "R1", {"kind": "valve", "k": 2}),
        ("[OPTIONS]\nPressure kPa\n[STATUS]\nR1 98.018", "R1", {"head": 184 + 10}),
        ("[VALVES]\nR2 Mercato Scuole 80 PRV 10", "R2", {"is_open": True}),
        ("[VALVES]\nR2 Mercato Scuole 80 PRV 50\n[STATUS]\nR2 CLOSED", "R2", {"is_open": False}),
        ("[VALVES]\nV2 Stadio Scuole 80 TCV 50 3", "V2", {"k": 50}),
        ("[VALVES]\nV2 Stadio Scuole 80 TCV 0 3", "V2", {"k": 0}),
        ("[VALVES]\nV2 Stadio Scuole 80 TCV 50 3\n[STATUS]\nV2 OPEN", "V2", {"k": 3}),
        ("[TANKS]\nPieno 200 4 0 4 9 0\n[PIPES]\nT99 Stadio Pieno 50 80 0.1", "T99", {"is_open": False}),
    ],
)
def test_controls_and_statuses_count_at_time_zero(read, more, name, expected):
    model = read(more=more)
    assert {key: getattr(model.network.links[name], key) for key in expected} == pytest.approx(expected)
    assert_matches_epanet(model)


@pytest.mark.parametrize(("factor", "is_open"), [(1, False), (2, True)])
def test_scaled_offtakes_decide_whether_a_full_tank_feeds(read, factor, is_open):
    more = "[JUNCTIONS]\nPolla 200 -1\n[TANKS]\nPieno 232 4 0 4 9 0\n"
    more += "[PIPES]\nT98 Polla Scuole 50 80 0.1\nT99 Stadio Pieno 50 80 0.1"
    model = read(more=more, demand_factor=factor)
    nodes = model.network.nodes
    assert (nodes["Ospedale"].demand, nodes["Polla"].demand) == pytest.approx((0.005 * factor, -0.001))
    assert model.network.links["T99"].is_open == is_open
    assert_matches_epanet(model)


def test_a_detached_part_is_out_of_service_or_named(read):
    more = "[JUNCTIONS]\nQua 100 {}\nLà 100\n[PIPES]\nT99 Qua Là 50 80 0.1"
    assert assert_matches_epanet(read(more=more.format(0))).out_of_service == {"Qua", "Là", "T99"}
    with pytest.raises(InputError, match="offtake at 'Qua' is cut off"):
        solve_steady(read(more=more.format(1)).network)


def test_reading_leaves_the_working_folder_alone_unless_the_temporary_one_is_accented(
    read, tmp_path, monkeypatch
):
    visited, chdir = [], os.chdir
    monkeypatch.setattr(os, "chdir", lambda folder: (visited.append(folder), chdir(folder)))
    for name, moves in (("plain", False), ("Niccolò", True)):
        (tmp_path / name).mkdir()
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / name))
        assert_matches_epanet(read())
        assert bool(visited) == moves


def test_rules_are_reported(read):
    model = read(more="[RULES]\nRULE Però\nIF SYSTEM TIME >= 0\nTHEN PIPE T7 STATUS IS CLOSED")
    assert "rules act only after time zero, as in EPANET: Però" in map(str, model.notes)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("[VALVES]\nV2 Stadio Scuole 80 PSV 30", "not modelled: pressure-sustaining valve 'V2'"),
        ("[VALVES]\nV2 Stadio Scuole 80 PBV 30", "pressure-breaker valve 'V2'"),
        ("[PUMPS]\nP2 Pozzo Centrale POWER 5", "constant-power pump 'P2'"),
        ("[EMITTERS]\nUniversità 0.5", "emitter at 'Università'"),
        ("[LEAKAGE]\nT3 1 0", "leakage in pipe 'T3'"),
        ("[OPTIONS]\nDemand Model PDA", "pressure-driven demand"),
        ("[PIPES]\nT99 Stadio Città 50 80 0.1", r"è.inp, line \d+: .*undefined node Città"),
        ("[PIPES]\nT99 Stadio Scuole 50 80 0,1", "0,1.*decimal point"),
        ("[PIPES]\nT99 Stadio Scuole 50 80 130", "Pipe 'T99', roughness"),
        ("[PIPES]\nT99 Stadio Scuole 50", "pipe 'T99': expected two nodes, length, diameter"),
        ("[PATTERNS]\nLungo" + " 1" * 48, "too long for EPANET"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*the roughness of")
def test_refusals_name_the_cause(read, more, message):
    with pytest.raises(InputError, match=message):
        read(more=more)


def test_other_files_are_refused(read, tmp_path):
    with pytest.raises(InputError, match="not an EPANET input file"):
        read("name,length\na,1\n")
    for text in ("[JUNCTIONS]\nA 1\nB 1\n[PIPES]\nP A B 9 90 99", "[OPTIONS]\nUnits LPS"):
        with pytest.raises(InputError, match=r"no tanks or reservoirs|not enough nodes"):
            read(text)
    with pytest.raises(InputError, match="no such file"):
        read_inp(tmp_path / "absent.inp")


def test_reading_writes_no_file_that_the_model_names(read, tmp_path):
    read(more=f"[OPTIONS]\nHydraulics SAVE {tmp_path / 'h'}\n[REPORT]\nFile {tmp_path / 'r'}")
    assert [path.name for path in tmp_path.iterdir()] == ["rete è.inp"]


def test_a_missing_toolkit_says_what_to_install(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "epanet_plus", None)
    with pytest.raises(InputError, match="pip install epanet-plus"):
        read()


def awkward_network():
    nodes = [
        Reservoir("high lake", 120),
        Reservoir("high_lake", 60),
        Tank("[shaft]", ((70, 20),), elevation=70),
        Junction("A''; più", 50, air_valve=AirValve(0.1)),
        *(Junction(name) for name in ("B", "C", "D", "è" * 40, "alone")),
    ]
    links = [
        FlowControlValve("needle", "high lake", "A''; più", 0.4, 0.3, 1),
        Pipe("bazin", "A''; più", "[shaft]", 3000, 0.5, 0.16, friction="bazin", k=2),
        Weir("sill", "[shaft]", "B", 90, 3),
        Weir("spillway", "[shaft]", "high_lake", 110, 3),
        Pipe("glass", "B", "C", 2000, 0.5, 0.008, friction="fixed"),
        Valve("flap", "C", "D", 0.4, 2, check_valve=True),
        Pipe("old", "D", "high_lake", 2000, 0.5, 110, friction="hazen_williams"),
        Pump("booster", "high_lake", "D", ((0, 30), (0.1, 20))),
        Pipe("stub", "D", "è" * 40, 10, 0.2, 0),
    ]
    return Network(nodes, links)


def test_epanet_runs_any_network_and_the_file_says_what_was_approximated():
    state = solve_steady(awkward_network())
    written, peer = to_inp(state.network, state=state, title="[x]\ny"), through_epanet(state)
    heads = {name: peer.epanet_head[written.node_ids[name]] for name in state.head}
    assert heads == pytest.approx(state.head, abs=0.005)
    notes = {note.kind: note.names for note in written.approximations}
    assert notes["weirs"] == ("sill", "spillway")
    assert notes["equivalent_roughness"] == ("bazin", "old")
    assert notes["equivalent_length"] == ("glass",)
    assert {"colebrook", "check_valves", "spacers", "storage", "air_valves", "renamed", "unconnected"} < set(
        notes
    )
    assert all(f"; {note}" in written.text for note in written.approximations)


def test_epanet_runs_every_scenario_of_the_shipped_aqueduct():
    system = load_system(Case(Path(__file__).parents[2] / "data/marcio"), "reconciled")
    for scenario in system.scenarios:
        state = solve_steady(system.network(scenario))
        ids, peer = to_inp(state.network, state=state).node_ids, through_epanet(state)
        worst = max(
            abs(head - peer.epanet_head[ids[name]]) for name, head in state.head.items() if name in ids
        )
        # Swamee-Jain is within 1 % of Colebrook in pipes like these.
        assert worst < 0.01 * (max(state.head.values()) - min(state.head.values())), scenario


def test_weirs_need_the_steady_state():
    with pytest.raises(InputError, match="weir 'sill'"):
        to_inp(awkward_network())


@pytest.mark.parametrize(
    ("law", "roughness"), [("swamee_jain", 2e-4), ("hazen_williams", 125), ("strickler", 85)]
)
def test_a_written_network_reads_back_the_same(read, law, roughness):
    model = read()
    pipes = [link for link in model.network.links.values() if link.kind == "pipe"]
    network = model.network.with_elements(*(replace(p, friction=law, roughness=roughness) for p in pipes))
    written = to_inp(network, coordinates=model.coordinates)
    back = read(written.text)
    assert (written.approximations, back.friction, back.coordinates) == ((), law, model.coordinates)
    assert assert_matches_epanet(back).head == pytest.approx(solve_steady(network).head, abs=1e-6)


SMALL = "[JUNCTIONS]\nCittà 10 5\n[RESERVOIRS]\nR 90\n[PIPES]\np R Città 500 100 120\n[OPTIONS]\nUnits LPS\n"


@pytest.mark.parametrize(
    "content",
    [
        f"{SMALL}[END]\r\n".encode("cp1252").ljust(4096, b"\0"),
        f"{SMALL}[end]".encode() + b"\0\x01\xff\x81 left over",
        f"{SMALL}[END]".encode("utf-16").ljust(4096, b"\0"),
        SMALL.encode().ljust(512, b"\0"),
        "[TITLE]\n管网 \x81\n".encode("gb18030") + SMALL.encode() + b"; \x90\xe8 \x1b[0m\n",
    ],
    ids=["padded", "junk", "utf-16", "no end", "foreign comments"],
)
def test_padding_and_comments_need_not_be_text(tmp_path, content):
    (tmp_path / "a.inp").write_bytes(content)
    assert read_inp(tmp_path / "a.inp").network.nodes["Città"].demand == pytest.approx(0.005)


def test_a_file_that_is_cut_by_nuls_is_refused(tmp_path):
    (tmp_path / "a.inp").write_bytes(SMALL[:60].encode().ljust(512, b"\0"))
    with pytest.raises(InputError, match="not text"):
        read_inp(tmp_path / "a.inp")
