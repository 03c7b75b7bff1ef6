import math

import numpy as np
import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.solvers.line_closure import simulate_closure
from hydrocalc.works.main import (
    anchor_blocks,
    classes_along,
    closure_obstacle,
    estimate_surge,
    is_example,
    place_devices,
    pressures_along,
    read_main,
    simulate_closures,
    valve_duty,
)
from tests.notebook_runner import ROOT

GAMMA = 998 * 9.81
PE = {"pipe": "PE100 DE 250 PN 16", "roughness": 2e-5}
LEVELS = {"upstream_level": 412, "downstream_level": 345}
VERTICES = [0, 1300, 2100, 3600, 4500, 6000], [408, 380, 384, 352, 356, 340]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "main.csv").write_text(text, encoding="utf-8")
        return read_main(tmp_path / "main.csv", **options)

    return read


def table(inverts, names="ABCDEF", fittings="", diameters=(300,) * 5):
    header = "from,to,length_m,diameter_mm,roughness_mm,rating_bar,invert_from_m,invert_to_m,fittings\n"
    return header + "".join(
        f"{names[n]},{names[n + 1]},1000,{diameters[n]},0.1,16,{inverts[n]},{inverts[n + 1]},{'' if n else fittings}\n"
        for n in range(len(inverts) - 1)
    )


def survey(count, noise=0.0, seed=0, vertices=VERTICES, start=0, k=lambda point: 0):
    chainages = np.linspace(0, vertices[0][-1], count)
    inverts = np.interp(chainages, *vertices) + np.random.default_rng(seed).uniform(-noise, noise, count)
    rows = (
        f"{point},{start + x:.2f},{z + 1.5:.2f},{z:.2f},{k(point)}\n"
        for point, (x, z) in enumerate(zip(chainages, inverts, strict=True))
    )
    return "Picchetto,Progressiva (m),Quota terreno (m),Quota fondo tubo (m),K\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "problem", "signs"),
    [
        (table([98, 135, 196]), {"upstream_level": 230, "downstream_level": 200}, ("climb", "head")),
        (table([98, 104, 106]), {"upstream_level": 108, "downstream_level": 107}, ("climb",)),
        (table([98, 130, 80]), {"upstream_level": 140, "downstream_level": 85}, ("climb",)),
        (
            table([98, 97, 96]),
            {"solve_for": "upstream_level", "flow": 0.15, "downstream_level": 98},
            ("head",),
        ),
        (
            table([98, 97, 96], ["Pompe", "B", "C"]),
            {"upstream_level": 105, "downstream_level": 98},
            ("name",),
        ),
        (
            table([98, 97, 96], ["Pozzo 2", "B", "C"]),
            {"upstream_level": 105, "downstream_level": 98},
            ("name",),
        ),
        (
            table([98, 97, 96], fittings="ritegno"),
            {"upstream_level": 105, "downstream_level": 98},
            ("check_valve",),
        ),
        (
            table([98, 60, 80], ["Pompei", "B", "Sollevamento"]),
            {"upstream_level": 105, "downstream_level": 85},
            (),
        ),
        (
            table([98, 60, 80], ["Sollevamento", "B", "C"]),
            {"upstream_level": 101, "downstream_level": 85},
            (),
        ),
        (table([98, 135, 196]), {"upstream_level": 230, "downstream_level": 200, "supply": "gravity"}, ()),
        (
            table([98, 60, 80]),
            {"upstream_level": 101, "downstream_level": 85, "supply": "pumped"},
            ("stated",),
        ),
    ],
)
def test_each_sign_of_pumping_is_seen_and_told(read, text, problem, signs):
    with collected() as doubts:
        steady = read(text).solve(**{"flow": 0.02, **problem})
    assert steady.pumping_signs == signs
    assert [doubt.code for doubt in doubts] == (["main.pumped"] if signs and "supply" not in problem else [])
    assert (pressures_along(steady).inlet_submergence is None) == bool(signs)


def test_a_level_that_may_be_a_tower_s_or_the_pumps_is_doubted(read):
    with collected() as doubts:
        steady = read(table([98, 60, 80])).solve(flow=0.02, upstream_level=128, downstream_level=85)
    assert not steady.is_pumped and [doubt.code for doubt in doubts] == ["main.supply"]


def test_stopped_pumps_hold_the_water_up_to_the_highest_summit_ahead(read):
    steady = read(table([98, 130, 80])).solve(
        flow=0.02, upstream_level=140, downstream_level=85, supply="pumped"
    )
    assert list(pressures_along(steady).table["static"]) == [32, 0, 5]
    assert pressures_along(steady).pumping.pressure == pytest.approx(60 * GAMMA)
    assert closure_obstacle(steady) == "pumped"
    with pytest.raises(InputError, match="expected a gravity main"):
        estimate_surge(steady, 60)


def test_the_example_is_known_by_its_content():
    assert is_example(ROOT / "data/example/reaches.csv") and is_example(
        ROOT / "data/example/reaches_template.xlsx"
    )
    assert not is_example(ROOT / "data/example/survey.csv")


@pytest.mark.parametrize("unknown", ["valve", "flow", "upstream_level", "downstream_level", "diameter"])
def test_the_stretches_of_a_survey_give_the_heads_of_a_solution_at_every_point(read, unknown):
    main = read(survey(200, 0.1, k=lambda point: 3 * (point % 40 == 7)), **PE, local_share=0.08)
    steady = main.solve(unknown, flow=0.035, **LEVELS, supply="gravity")
    whole = steady.through(steady.main, "new")
    assert len(steady.line.names) == 2 and len(whole.names) == 200
    assert list(steady.heads["new"]) == pytest.approx(
        [whole.state.head[name] for name in main.names], abs=1e-6
    )
    balance = steady.balances["new"]
    kinetic = steady.highest_velocity**2 / (2 * 9.81)
    assert balance.local_loss == pytest.approx(0.08 * balance.friction_loss + 15 * kinetic)


def test_water_hammer_on_the_outline_is_that_of_every_point(read):
    steady = read(survey(150, 0.1, start=1250), **PE).solve(flow=0.035, **LEVELS)
    closures = simulate_closures(steady, 60)
    duration = 60 + 4 * estimate_surge(steady, 60).phase
    whole = simulate_closure(steady.through(steady.main, "new"), 60, duration, law="area")
    assert len(closures.runs["area", "new"].pipes) == 5
    assert closures.highest_levels == pytest.approx(whole.pipes["highest"].to_numpy(), abs=0.4)
    assert list(closures.envelopes["area", "new"]["chainage"].iloc[[0, -1]]) == [1250, 7250]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("count", "noise"), [(120, 0.05), (300, 0.15), (1500, 0.25)])
def test_noise_makes_no_device_and_no_flat_grade(read, count, noise, seed):
    devices = place_devices(read(survey(count, noise, seed), **PE).solve(flow=0.035, **LEVELS))
    assert list(devices.table["chainage"]) == pytest.approx(VERTICES[0][1:-1], abs=100)
    assert devices.too_flat.empty and (devices.humps["height"] < 2 * noise + 0.011).all()


def test_a_survey_of_every_metre_lists_its_one_real_hump_and_not_its_noise(read):
    bump = [0, 700, 710, 720, 2000], [408, 401, 401.3, 400.8, 388]
    main = read(survey(2001, 0.03, vertices=bump), **PE)
    devices = place_devices(main.solve(flow=0.02, upstream_level=412, downstream_level=395))
    assert list(devices.humps["chainage"]) == pytest.approx([710], abs=2)
    assert devices.ripples > 300 and devices.table.empty


def test_a_low_sawtooth_that_was_designed_keeps_its_air_valves(read):
    teeth = [0, 200, 300, 500, 600, 800, 900], [100, 100.4, 100, 100.4, 100, 100.4, 100]
    steady = read(survey(46, vertices=teeth), **PE).solve(flow=0.02, upstream_level=104, downstream_level=102)
    assert len(place_devices(steady).air_valves) == 3
    assert len(place_devices(steady, hump_height=0.5).humps) == 3


def test_a_level_grade_is_found_under_the_noise(read):
    shelf = [0, 2000, 3000, 6000], [408, 380, 380, 340]
    flat = place_devices(read(survey(300, 0.1, vertices=shelf), **PE).solve(flow=0.035, **LEVELS)).too_flat
    assert flat["length"].sum() == pytest.approx(1000, abs=100)


def test_the_cover_is_measured_from_the_outside_of_the_pipe(read):
    assert read(survey(30), **PE).shallowest["cover"] == pytest.approx(1.5 - 0.2046 - 0.0227, abs=0.011)


def test_the_points_beside_a_tank_are_not_held_to_the_least_pressure(read):
    pressures = pressures_along(read(survey(301), **PE).solve(flow=0.035, **LEVELS))
    assert pressures.lowest_node == "105" and pressures.lowest > 15


@pytest.mark.parametrize(
    ("pipe", "adopted"), [("PE100 PN 10", "DE 200 PN 10"), ("ghisa DN 80 C40", "DN 200 C40")]
)
def test_the_diameter_comes_from_the_pipe_s_own_series(read, pipe, adopted):
    main = read(survey(30), pipe=pipe, roughness=2e-5, to_size=True, wave_speed=500)
    steady = main.solve("diameter", flow=0.035, **LEVELS)
    assert steady.main.pipes["pipe"].str.endswith(adopted).all() and set(steady.main.pipes["wave_speed"]) == {
        500
    }
    assert list(steady.sizes["valve_head"] > 0) == [False, False, True, True, True]
    assert list(steady.sizes["is_adopted"]) == [False, False, True, False, False]


def test_a_series_that_ends_too_soon_leaves_head_missing(read):
    steady = read(survey(30), **PE).solve("diameter", flow=20, **LEVELS)
    assert steady.answer.adopted_diameter < steady.answer.diameter and steady.missing_head > 0


def test_warm_water_lowers_what_polyethylene_allows(read):
    assert read(survey(30), **PE, temperature=40).allowed_pressures["pfa"][0] == pytest.approx(0.74 * 16e5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"law": "manning", "coefficient": 90}, "friction_coefficient: expected from 0.006"),
        ({"law": "strickler"}, "friction_coefficient"),
        ({"coefficient": 90}, "friction_law"),
        ({"law": "strickler", "coefficient": 90, "roughness": 1e-4}, "roughness_mm"),
    ],
)
def test_a_coefficient_that_does_not_fit_its_law_is_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read(table([98, 60]), **options)


def test_the_cavitation_index_by_hand(read):
    steady = read(table([60, -0.15])).solve(flow=0.05, upstream_level=63, downstream_level=4)
    assert valve_duty(steady).cavitation_index == pytest.approx(
        (4 + 10.35 - 0.24) / steady.valve_head, rel=1e-3
    )
    assert valve_duty(steady.main.solve("flow", upstream_level=63, downstream_level=4)) is None


def test_a_summit_far_above_the_levels_takes_no_thrust(read):
    main = read(table([100, 300, 100]))
    assert anchor_blocks(main, classes_along(main, 104)).table["thrust"][1] == 0


def test_the_thrusts_by_hand(read):
    main = read(table([200, 100, 200, 100], fittings="2 x bend 90", diameters=(400, 400, 300)))
    anchors = anchor_blocks(main, classes_along(main, 204, 204))
    rows = anchors.table.set_index(["place", "kind"])
    low = 1.5 * 104 * GAMMA
    high, large, small = low - 100 * GAMMA, math.pi * 0.04, math.pi * 0.0225
    turn = 2 * math.sin(math.atan(0.1))
    assert rows["thrust"].to_dict() == pytest.approx(
        {
            ("A", "end"): high * large,
            ("A – B", "bend"): math.sqrt(2) * low * large,
            ("B", "sag"): turn * low * large,
            ("C", "taper"): high * (large - small),
            ("C", "crest"): turn * high * large,
            ("D", "end"): low * small,
        }
    )
    assert rows["volume"]["B", "sag"] == 0
    assert rows["volume"]["C", "crest"] == pytest.approx(1.5 * turn * high * large / 24e3)
    assert list(anchors.standard["blank_end"]) == pytest.approx([low * large, low * small])
