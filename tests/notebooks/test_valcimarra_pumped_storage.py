import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tests.notebook_runner import default_run, run_notebook


@pytest.fixture(scope="module")
def run():
    return default_run("valcimarra_pumped_storage")


def test_every_difference_from_the_source_has_a_cause(run):
    assert "non è stata individuata" not in run.text


def test_the_network_loses_what_the_loss_tables_say(run):
    values = run.values
    for name, flow in (("fiastrone", 9.0), ("polverina", 10.8)):
        for stretch in ("tunnel", "penstock"):
            expected = values[f"{name}.resistance.{stretch}"] * flow**2
            assert values[f"{name}.reversed.{stretch}.loss"] == pytest.approx(expected)


def test_the_smallest_shaft_just_reaches_the_crest(run):
    cells = run.namespace
    tank = cells["new_shaft"](run.values["fiastrone.smallest_shaft.reversal"])
    trial = cells["simulate"]("fiastrone", 640, cells["to_pumping"], tank)
    assert cells["highest"](trial) == pytest.approx(670, abs=0.01)


def test_a_wide_chamber_is_followed_until_it_is_full(run):
    cells = run.namespace
    assert cells["highest"](cells["chamber"][10.8]) == pytest.approx(
        run.values["fiastrone.full_flow.level"], abs=0.01
    )


@pytest.mark.parametrize("key", ["fiastrone.worst_reversal", "polverina.worst_stop"])
def test_no_other_wait_is_worse_than_the_one_found(run, key):
    cells, name = run.namespace, key.partition(".")[0]
    _, side, sequence = cells["SEQUENCES"][key]
    sign, extreme, lake = (1, "highest", "top_level") if side == "max" else (-1, "lowest", "low_level")
    trials = [cells["simulate"](name, cells[lake][name], sequence(wait)) for wait in np.arange(0, 900, 29)]
    assert (
        max(sign * cells[extreme](trial) for trial in trials)
        <= sign * run.values[f"{key}.{side}_level"] + 0.01
    )


def test_the_surge_on_the_real_reaches_is_michauds_on_the_new_bore(run):
    michaud = 2 * 161.96 * 10.8 / (np.pi * 0.9**2) / (9.81 * 10)
    assert run.values["polverina.michaud_on_reaches"] == pytest.approx(michaud)
    # The simulated wave starts from the running head, so it ends within the friction loss of the formula.
    assert -run.values["polverina.hammer.lowest"] == pytest.approx(michaud, abs=2.1)
    assert run.values["fiastrone.hammer.highest"] == pytest.approx(
        run.values["fiastrone.michaud_on_reaches"], abs=7.9
    )


@pytest.mark.parametrize(
    ("key", "lake", "times", "flows", "throttle"),
    [
        ("turbine_stop", 392, (0, 10), (10.8, 0), np.inf),
        ("throttled", 396, (0, 30, 60), (10.8, 0, -9), 1.2),
    ],
)
def test_polverinas_failures_follow_from_the_textbook_equations(run, key, lake, times, flows, throttle):
    inertia = (6793 / (np.pi * 1.65**2) + 520 / (np.pi * 1.5**2)) / 9.81

    def head(time, flow, level):
        filling = np.interp(time, times, flows) - flow
        return level + filling * abs(filling) / (2 * 9.81 * (0.6 * np.pi * throttle**2 / 4) ** 2)

    def rates(time, state):
        drive = head(time, *state) - lake - 0.0316 * state[0] * abs(state[0])
        return drive / inertia, (np.interp(time, times, flows) - state[0]) / (np.pi * 3.5**2)

    exact = solve_ivp(rates, (0, 200), (10.8, lake + 0.0316 * 10.8**2), max_step=0.5, t_eval=range(200))
    assert run.values[f"polverina.{key}.min_level"] == pytest.approx(head(exact.t, *exact.y).min(), abs=0.01)


def test_short_runs_miss_no_extreme(run):
    cells = run.namespace
    for (label, lake), short in zip(cells["grid"], cells["free"], strict=True):
        assert cells["swing"](short) == cells["swing"](
            cells["simulate"]("polverina", lake, cells["cases"][label], periods=3)
        )


def test_no_table_shows_a_level_that_a_tank_cannot_hold(run):
    """The bare shaft would rise to 701.70 m, and the free reversal fall to 368.76 m."""
    cells = run.namespace
    for level in (cells["highest"](cells["shaft_only"][10.8]), cells["lowest"](cells["free_reversal"])):
        assert f"{level:.2f}".replace(".", ",") not in run.text
    levels = [check for check in run.results["checks"] if check["id"].endswith((".min", ".max"))]
    assert all(("fittizio" in check["label"]) != check["passed"] for check in levels)


def test_the_curves_turn_dotted_where_the_tank_overtops(run):
    cells = run.namespace
    figure = cells["level_histories"]({"": cells["panel"]({9: cells["shaft_only"][9]}, "m³/s", 648.8)})
    solid, _, dotted, _ = figure.axes[0].lines
    assert (solid.get_ydata().max(), dotted.get_ydata()[0]) == pytest.approx((648.8, 648.8))
    assert (dotted.get_linestyle(), dotted.get_color()) == (":", solid.get_color())


PASSING = (
    "Tutte le",
    "all'asse della pompa bastano",
    "rispetta tutte le verifiche",
    "Il danno resta entro il limite",
    "qualunque sia l'attesa",
    "basta il lago alla minima",
    "la commutazione è ammissibile",
)
FAILING = (
    "NON soddisfatt",
    "all'asse della pompa non bastano",
    "non rispetta ",
    "non è quindi dimostrata",
    "Non tutte le sequenze",
    "trabocca già a regime",
    "non basta un diametro",
    "la commutazione non è ammissibile",
    "massimo fittizio",
)


@pytest.mark.parametrize(
    ("parameters", "present", "absent"),
    [
        (
            {"pump_flow_m3s": 3, "turbine_flow_m3s": 3, "daily_manoeuvres": 1, "future_years": 1},
            PASSING,
            FAILING,
        ),
        (
            {"pump_flow_m3s": 13, "turbine_flow_m3s": 13, "shaft_crest_m": 650, "basis": "stated"},
            FAILING,
            PASSING,
        ),
    ],
)
def test_the_words_follow_the_verdicts(parameters, present, absent):
    text = " ".join(run_notebook("valcimarra_pumped_storage", **parameters).text.split())
    assert [words for words in present if words not in text] == []
    assert [words for words in absent if words in text] == []


def test_the_preview_agrees_with_the_report(run):
    _, checks = run.namespace["preview"](9.0, 10.0, 640.0)
    assert checks[0].value == pytest.approx(run.values["fiastrone.pump_start.max_level"])
