from functools import cache

import pytest

from tests.notebook_runner import calculate, default_run, run_notebook

NAME = "valcimarra_pumped_storage"
GENTLE = {"pump_flow_m3s": 3, "turbine_flow_m3s": 3, "daily_manoeuvres": 1, "future_years": 1}
HARSH = {
    "pump_flow_m3s": 13,
    "turbine_flow_m3s": 13,
    "shaft_crest_m": 650,
    "closure_time_s": 5,
    "basis": "stated",
}


@pytest.fixture(scope="module")
def run():
    return default_run(NAME)


@cache
def harsh_run():
    return run_notebook(NAME, **HARSH)


def words(run):
    return " ".join(run.text.split())


def test_every_difference_from_the_source_has_a_cause(run):
    assert "non è stata individuata" not in run.text


def test_only_the_throttled_reversal_plainly_fails(run):
    assert {id: verdict for id, verdict in run.verdicts.items() if verdict != "passed"} == {
        "polverina.throttled.min": "failed",
        **dict.fromkeys(("pump.shaft_power", "fatigue.fiastrone", "miner.fiastrone"), "to_confirm"),
        **{f"polverina.{case}.min": "to_confirm" for case in ("turbine_stop", "pump_start", "worst_stop")},
        **{f"polverina.{case}.max": "to_confirm" for case in ("return", "worst_restart")},
    }


def test_the_assumed_shaft_would_condemn_the_existing_unit_too(run):
    assert (
        run.values["polverina.existing_start.min_level"]
        < run.values["polverina.worst_stop.min_level"]
        < 378.3
    )
    assert "camera inferiore non documentata" in words(run)


def test_fatigue_takes_the_computed_loads(run):
    damages = [
        run.values[f"{key}.damage"]
        for key in ("fiastrone.service", "fiastrone.service.simulated", "polverina.service")
    ]
    assert damages == pytest.approx([1.29, 0.70, 0.10], abs=0.005)
    assert [harsh_run().verdicts[f"{check}.fiastrone"] for check in ("surge", "fatigue", "miner")] == [
        "failed"
    ] * 3


def test_the_printed_upsurge_is_a_difference_with_two_causes(run):
    assert run.values["fiastrone.source_opening.max_level"] == pytest.approx(651.4, abs=0.05)
    assert run.values["fiastrone.source_opening.diameter"] == pytest.approx(5.3, abs=0.05)
    assert run.namespace["explaining_level"] == pytest.approx(662.5, abs=0.1)


def test_a_pump_that_no_efficiency_could_drive_plainly_fails():
    assert harsh_run().verdicts["pump.shaft_power"] == "failed"


def test_the_admitted_flow_follows_the_operating_level():
    run = calculate(NAME, fiastrone_level_m=634, pump_flow_m3s=7, polverina_level_m=400)
    assert run.values["fiastrone.operating.admissible_flow"] == pytest.approx(
        (14.8 / 0.1935) ** 0.5, abs=0.01
    )
    assert run.namespace["with_chamber"][7].exceeded is None


def test_a_reversal_that_passes_only_from_a_high_lake_is_still_a_finding(run):
    high = run_notebook(NAME, pump_flow_m3s=7, polverina_level_m=400)
    assert high.verdicts["polverina.throttled.min"] == "passed"
    assert "non è garantita a lago basso" in words(high)
    assert "non è garantita a lago basso" not in words(run)


def test_short_runs_miss_no_extreme(run):
    cells = run.namespace
    for (label, lake), short in zip(cells["grid"], cells["free_swings"], strict=True):
        long = cells["free_tank"].swing(lake, cells["all_moves"][label], periods=3)
        assert cells["range_cell"](short) == cells["range_cell"](long)


def test_no_study_shows_a_level_that_a_tank_cannot_hold(run):
    for level in (run.namespace["bare_shaft"][10.8].max_level, run.namespace["free_reversal"].min_level):
        assert f"{level:.2f}".replace(".", ",") not in run.text


def test_the_curves_turn_dotted_where_the_tank_overtops(run):
    cells = run.namespace
    panel = cells["swing_panel"](cells["bare_tank"], {"": cells["bare_shaft"][9]}, sides=("max",))
    solid, _, dotted, _ = cells["level_histories"]({"": panel}).axes[0].lines
    assert (solid.get_ydata().max(), dotted.get_ydata()[0]) == pytest.approx((648.8, 648.8))
    assert (dotted.get_linestyle(), dotted.get_color()) == (":", solid.get_color())


def test_the_body_speaks_in_its_own_voice(run):
    assert "fonte" not in run.text


def test_the_words_follow_the_verdicts():
    passing = (
        "Tutte le",
        "ammette a regime la portata pompata",
        "Senza strozzatura il livello resta entro i limiti",
    )
    failing = (
        "NON soddisfatt",
        "trabocca già a regime",
        "nessuno fino a 15 m",
        "non è dimostrata",
        "troppo rapida",
    )
    gentle, harsh = words(run_notebook(NAME, **GENTLE)), words(harsh_run())
    assert [each for each in passing if each not in gentle or each in harsh] == []
    assert [each for each in failing if each not in harsh or each in gentle] == []


def test_a_power_that_suffices_only_at_the_conventional_head_is_left_open():
    # 23.7 MW of the 24.0 guaranteed at a gross head of 240 m, but the lakes can stand 248 m apart.
    run = calculate(
        NAME, pump_flow_m3s=7.2, confirmed="pump_efficiency concrete_roughness_mm steel_roughness_mm"
    )
    assert run.namespace["pumping"].shaft_power < run.namespace["guaranteed"]
    assert run.verdicts["pump.shaft_power"] == "to_confirm"
