"""The SWMM writer and runner, against closed forms."""

import math
import tempfile
from concurrent.futures import wait
from dataclasses import replace
from pathlib import Path
from threading import Event

import pytest

from hydrocalc import InputError, SolverError
from hydrocalc.doubts import collected
from hydrocalc.io.swmm import Outlet, SwmmModel, _recent, run_swmm, write_swmm
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Schedule, Tank, Valve, Weir

SETTINGS = {
    "heads": {},
    "flows": {},
    "duration": 3600,
    "time_step": 2,
    "conduit_length": 100,
    "report_step": 600,
}
AREA = math.pi / 4
CONVEYANCE = 80 * AREA * 0.25 ** (2 / 3)


def pipe(name, start, end, **options):
    return Pipe(name, start, end, 500, 1.0, 80, friction="strickler", **options)


def chain(names=("a", "b", "c"), *, flow=0.5, level=5.0, k=0.0):
    first, middle, last = names
    nodes = [
        Tank(first, ((1.0, 5.0),), elevation=1.0, demand=-flow),
        Junction(middle, 0.5),
        Reservoir(last, level, elevation=0.0),
    ]
    return Network(nodes, [pipe(first, first, middle, k=k), pipe(middle, middle, last)])


def run(network, **settings):
    return run_swmm(write_swmm(network, **SETTINGS | settings))


def test_a_half_full_pipe_carries_half_the_full_flow():
    flow = CONVEYANCE * math.sqrt(0.001) / 2
    result = run(chain(flow=flow, level=0.5), duration=7200)
    assert result.head.iloc[-1].tolist() == pytest.approx([1.5, 1.0, 0.5], abs=0.002)
    assert result.volume["stored"].iloc[-1] == pytest.approx(1000 * AREA / 2 + 2.5, rel=0.005)
    assert abs(result.balance_error) < 0.01


def test_a_surcharged_pipe_loses_its_friction_and_local_heads():
    result = run(chain(flow=1.0, k=3.0), heads={"a": 7.0, "b": 6.0}, flows={"a": 1.0, "b": 1.0})
    loss = 1000 / CONVEYANCE**2 + 3 / AREA**2 / (2 * 9.81)
    assert result.head["a"].iloc[-1] == pytest.approx(5 + loss, abs=0.005)


def test_schedules_drive_inflows_and_levels():
    events = {"inflows": {"b": Schedule.ramp(0, 0.2, 600)}, "levels": {"c": Schedule.ramp(0.6, 0.9, 1200)}}
    result = run(chain(flow=0.3), duration=7200, **events)
    assert result.head["c"][[600, 7200]].tolist() == pytest.approx([0.75, 0.9], abs=0.001)
    assert result.flow["a"].iloc[-1] == pytest.approx(0.3, abs=0.002)
    assert result.end_flow["b"].iloc[-1] == pytest.approx(0.5, abs=0.002)


def test_a_weir_follows_its_law():
    nodes = [Tank("t", ((0.0, 50.0),), elevation=0.0, demand=-2.0), Reservoir("r", 0.0)]
    result = run(Network(nodes, [Weir("w", "t", "r", 3.0, 4.0)]))
    head = (2.0 / (0.4 * 4.0 * math.sqrt(2 * 9.81))) ** (2 / 3)
    assert result.head["t"].iloc[-1] == pytest.approx(3 + head, abs=0.001)


def test_an_outlet_opens_on_schedule_and_empties_a_stepped_tank():
    tank = Tank("t", ((0.0, 100.0), (2.0, 400.0)), elevation=0.0)
    outlet = Outlet("t", ((0, 0), (0.1, 0.5), (10, 0.5)), Schedule.ramp(0, 1, 1200))
    result = run(Network([tank], []), heads={"t": 3.0}, outlets=[outlet], time_step=1)
    assert result.head["t"][[600, 1200]].tolist() == pytest.approx([3 - 75 / 400, 3 - 300 / 400], abs=0.003)
    assert result.outlet_flow["t"][600] == pytest.approx(0.25, abs=0.001)
    assert result.volume["outflow"].iloc[-1] == pytest.approx(600, rel=0.002)


@pytest.mark.parametrize(
    "names",
    [
        ("Città A''", "città a'", "[END]"),
        ("a;b", '"', "水"),
        ("x" * 2000, "x" * 2001, "a\nb"),
        ("*", "0", "FILE"),
    ],
)
def test_names_do_not_change_the_result(names):
    result, plain = run(chain(names), duration=600), run(chain(), duration=600)
    assert list(result.head) == list(names)
    assert (result.head.to_numpy() == plain.head.to_numpy()).all()


def test_a_run_is_quiet_and_leaves_nothing_in_an_accented_folder(tmp_path, monkeypatch, capfd):
    folder = tmp_path / "cartella più lunga"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    before = Path.cwd()
    run(chain(), duration=600)
    assert (Path.cwd(), list(folder.iterdir()), tuple(capfd.readouterr())) == (before, [], ("", ""))


def finished_ahead(model):
    _recent.run_ahead(model)
    wait([_recent._runs[-1].ahead])
    return model


def test_a_run_made_ahead_in_another_process_gives_the_same_digits(monkeypatch):
    model = finished_ahead(write_swmm(chain(), **SETTINGS | {"warm_up": 600}))
    monkeypatch.setattr(_recent, "run_swmm", None)
    here = run_swmm(model).tables()
    assert all(table.equals(here[name]) for name, table in _recent.run_once(model).tables().items())


def test_a_run_that_fails_ahead_tells_its_cause_when_it_is_asked_for():
    good = write_swmm(chain(), **SETTINGS)
    model = finished_ahead(replace(good, text=good.text.replace("CIRCULAR", "OVAL")))
    with pytest.raises(SolverError, match="OVAL"):
        _recent.run_once(model)


def test_a_run_is_made_here_if_no_process_can_start(monkeypatch, tmp_path):
    monkeypatch.setattr("sys.executable", str(tmp_path / "missing"))
    model = finished_ahead(write_swmm(chain(), **SETTINGS | {"duration": 1800}))
    assert _recent.run_once(model).head.equals(run_swmm(model).head)


def test_a_backlog_is_dropped_and_never_waited_for():
    busy = Event()
    _recent._second_core.submit(busy.wait, 60)
    models = [write_swmm(chain(), **SETTINGS | {"warm_up": 600 * count}) for count in range(2, 8)]
    try:
        for model in models:
            _recent.run_ahead(model)
        assert [bool(run.ahead) for run in _recent._runs][-6:] == [False] * 3 + [True] * 3
        assert all(len(_recent.run_once(model).head) == 7 for model in models)
    finally:
        busy.set()


def test_an_engine_error_is_one_line_and_the_engine_survives():
    good = write_swmm(chain(), **SETTINGS)
    with pytest.raises(SolverError, match=r"^SWMM stopped: ERROR \d+.*OVAL[^\n]*$"):
        run_swmm(SwmmModel(good.text.replace("CIRCULAR", "OVAL"), 3600, 600, 300, {}, {}, {}))
    assert len(run_swmm(good).head) == 7


@pytest.mark.parametrize(
    ("network", "settings", "message"),
    [
        (chain(), {"conduit_length": 1e-3}, "conduits, over the limit"),
        (chain(), {"duration": 1e9}, "conduit-steps, over the limit"),
        (chain(), {"time_step": -1}, "time_step"),
        (chain(), {"report_step": 2.5}, "whole seconds"),
        (chain(), {"inflows": {"bb": Schedule((0,), (1,))}}, "did you mean 'b'"),
        (chain(), {"levels": {"b": Schedule((0,), (1,))}}, "expected a reservoir"),
        (chain().with_node("a", overflow=2.0), {"heads": {"a": 3.0}}, "'a'.*overflow"),
        (chain().with_node("b", elevation=None), {}, "'b'.*elevation"),
        (chain().with_elements(Valve("v", "a", "b", 1.0)), {}, "'v'.*Strickler"),
    ],
)
def test_bad_input_is_refused(network, settings, message):
    with pytest.raises(InputError, match=message):
        write_swmm(network, **SETTINGS | settings)


def with_dry_spillway(tank):
    return Network([tank, Reservoir("river", 0.0)], [Weir("spill", tank.name, "river", 100.0, 1.0)])


@pytest.mark.parametrize("areas", [((0.0, 0.5),), ((0.0, 0.02),), ((-1.0, 30.0), (-0.5, 0.5))])
def test_a_narrow_shaft_rises_by_its_own_area(areas):
    shaft = Tank("shaft", areas, elevation=0.0, demand=-0.001)
    result = run(with_dry_spillway(shaft), heads={"shaft": 0.0}, duration=600, time_step=1)
    assert result.head["shaft"][600] == pytest.approx(0.6 / areas[-1][1], rel=0.002)


def test_a_shaft_narrower_than_its_pipe_is_a_doubt():
    with collected() as doubts:
        write_swmm(chain(), **SETTINGS)
        assert not doubts
        write_swmm(chain().with_node("a", areas=((1.0, 0.5),)), **SETTINGS)
    assert [doubt.fields["tanks"] for doubt in doubts] == [["a"]]


@pytest.mark.parametrize("step", [7, 600, 7200, 90_000])
def test_level_and_time_agree_at_any_step(step):
    tank = Tank("tank", ((0.0, 1000.0),), elevation=0.0, demand=-0.01)
    level = run(with_dry_spillway(tank), duration=4 * step, time_step=step, report_step=step).head["tank"]
    assert level[4 * step] - level[step] == pytest.approx(3 * step * 1e-5, rel=0.001)


def test_an_engine_that_keeps_another_time_is_an_error():
    with pytest.raises(SolverError, match="its clock reads 300 s at t = 600 s"):
        run_swmm(replace(write_swmm(chain(), **SETTINGS), steps_per_report=150))
