import json

import pandas as pd
import pytest
import yaml

from hydrocalc import InputError
from tests.notebook_runner import ROOT, calculate, default_run, run_notebook
from tests.test_docs import examples

BARE = "Da;A;L (m);Diametro interno (mm);Scabrezza (mm)\nPresa;Centrale;800;400;0,1\n"
LEVELS = {"design_flow_m3s": 0.25, "headwater_level_m": 700, "tailwater_level_m": 580}


def words(run):
    return " ".join(run.text.split())


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return written


@pytest.fixture
def manual(write):
    """The parameters of the manual's example."""
    values = yaml.safe_load(examples("own-plant.md", "yaml")[0])
    for key, text in zip(("reaches", "river_flows"), examples("own-plant.md", "csv"), strict=True):
        values[key] = write(values[key], text)
    return values


def test_the_example_passes_and_balances():
    run = default_run("hydropower")
    values = run.values
    assert set(run.verdicts.values()) == {"passed"}
    assert values["plant.power"] == pytest.approx(0.88 * 0.95 * 9.81 * 1.2 * values["plant.net_head"])
    assert values["energy.dry_year"] < values["energy.yearly"] < values["energy.wet_year"]
    assert values["energy.yearly"] * 1000 == pytest.approx(
        values["plant.power"] * values["energy.full_load_time"] / 3600
    )


def test_the_fiastrone_waterway_gives_its_own_reports_losses_and_upsurge(write):
    rows = pd.read_csv(ROOT / "data/valcimarra/reaches.csv").query("branch == 'fiastrone'").set_index("key")
    report = json.loads((ROOT / "reports/valcimarra_pumped_storage/results.json").read_text(encoding="utf-8"))
    theirs = {key: entry["value"] for key, entry in report["values"].items()}
    # A fitting has no length of its own here: it joins a reach, with its K referred to that bore.
    rows["reach"] = (rows["length_m"] > 0).cumsum().clip(lower=1)
    rows.loc["r01", "reach"] += 1
    rows["k"] = [
        theirs[f"fiastrone.element.{key}.turbine_k"] / bore**4 for key, bore in rows["diameter_m"].items()
    ]
    pipes = rows.query("length_m > 0").set_index("reach")
    names = ["Presa", "Pozzo", *(f"N{index}" for index in pipes.index[1:])]
    fall = pipes["length_m"].iloc[2:].cumsum() / pipes["length_m"].iloc[2:].sum()
    inverts = [591.13, 573.77, 568.45, *(568.45 - 263.6 * fall)]
    table = {
        "from": names[:-1],
        "to": names[1:],
        "length_m": pipes["length_m"],
        "diameter_mm": 1000 * pipes["diameter_m"],
        "roughness_mm": pipes["material"].map({"concrete": 3.0, "steel": 0.3}),
        "k": rows.groupby("reach")["k"].sum() * pipes["diameter_m"] ** 4,
        "invert_from_m": inverts[:-1],
        "invert_to_m": inverts[1:],
    }
    shape = "level_m,area_m2\n573.77,6.1575\n578.2,400\n583.2,6.1575\n640.8,78.54\n"
    ours = calculate(
        "hydropower",
        reaches=write("fiastrone.csv", pd.DataFrame(table).to_csv(index=False, float_format="%.4f")),
        river_flows="",
        design_flow_m3s=10.8,
        pump_flow_m3s=9,
        headwater_level_m=640,
        lowest_headwater_level_m=620,
        tailwater_level_m=400,
        start_time_s=30,
        closure_time_s=10,
        surge_tank_node="Pozzo",
        surge_tank_shape=write("tank.csv", shape),
        surge_tank_crest_m=670,
    ).values
    # That report takes Colebrook's fully rough limit, which loses 0.14 m less, and counts the 0.4 m lost
    # between the tank and the valve chamber with the tunnel.
    loss = sum(theirs[f"fiastrone.{part}.turbine.head_loss"] for part in ("tunnel", "penstock"))
    assert ours["plant.head_loss"] == pytest.approx(loss + 0.14, abs=0.01)
    assert ours["tank.pump_start.max_level"] == pytest.approx(
        theirs["fiastrone.pump_start.max_level"], abs=0.2
    )
    assert ours["tank.to_pumping.max_level"] == pytest.approx(theirs["fiastrone.reversal.max_level"], abs=0.2)
    assert ours["hammer.michaud"] == pytest.approx(theirs["fiastrone.michaud_on_reaches"])
    assert ours["hammer.simulated"] == pytest.approx(theirs["fiastrone.hammer.highest"], abs=0.3)


def test_a_bare_table_gives_what_it_can_and_says_what_it_cannot(write):
    run = run_notebook("hydropower", reaches=write("bare.csv", BARE), **LEVELS)
    assert set(run.verdicts) == {"velocity.max", "hammer.surge"}
    assert not any(key.startswith(("energy.", "tank.", "pump.")) for key in run.values)
    left_out = (
        "mancano le portate",
        "mancano le quote",
        "manca lo spessore",
        "non è indicato un pozzo",
        "non è verificata ovunque",
    )
    assert [each for each in left_out if each not in words(run)] == []
    assert [warning["code"] for warning in run.results["warnings"]] == ["river.example"]


def test_the_manuals_plant_with_a_pump_has_every_part(manual):
    run = run_notebook(
        "hydropower", **manual, pump_flow_m3s=3, useful_volume_m3=2e5, lowest_headwater_level_m=622
    )
    values = run.values
    assert values["storage.generated"] / values["storage.absorbed"] == pytest.approx(
        values["storage.round_trip_efficiency"]
    )
    assert {"thoma", "tank.max.pump_start", "tank.min.worst_restart", "wall.fatigue"} <= set(run.verdicts)
    assert values["tank.worst_stop.max_level"] > values["tank.rejection.max_level"]
    assert "Francis, da sostituire" in words(run)


def test_a_plant_that_fails_says_why(manual):
    run = run_notebook("hydropower", **manual | {"surge_tank_diameter_m": 0.8, "closure_time_s": 0.5})
    assert {
        run.verdicts[id] for id in ("thoma", "tank.max.rejection", "hammer.surge", "hammer.min_pressure")
    } == {"failed"}
    assert [
        each
        for each in ("Joukowsky", "La vena liquida si separa", "Il pozzo può traboccare")
        if each not in words(run)
    ] == []


def test_losses_over_a_third_of_the_head_are_a_finding_that_no_tank_mends(manual):
    run = run_notebook("hydropower", **manual | {"design_flow_m3s": 15})
    assert run.values["plant.net_head"] < 2 / 3 * (625 - 456) and run.verdicts["thoma"] == "failed"
    assert "Occorre aumentare il diametro, o ridurre la portata di progetto" in words(run)
    assert "nessun pozzo è stabile" in words(run) and "Occorre allargarlo" not in words(run)


def test_the_shortest_closure_just_passes():
    time = default_run("hydropower").values["hammer.shortest_closure"]
    at, under = (
        calculate("hydropower", closure_time_s=each).results["checks"] for each in (time, 0.9 * time)
    )
    assert all(check["passed"] for check in at)
    assert not all(check["passed"] for check in under)


def test_a_plastic_pipe_is_held_to_its_rating(write):
    table = write("pe.csv", "Da;A;L (m);Quota monte (m);Quota valle (m)\nPresa;Centrale;900;697;580\n")
    run = calculate(
        "hydropower", reaches=table, river_flows="", pipe="PE100 DE 450 PN 10", roughness_mm=0.02, **LEVELS
    )
    assert (run.verdicts["wall.rating"], run.values["wall.stress"]) == ("failed", None)


def test_a_users_curve_replaces_the_typical_one(write):
    curve = write("curve.csv", "Carico (%);Rendimento (%)\n25;60\n100;80\n")
    values = calculate("hydropower", efficiency_curve=curve, electrical_efficiency=0.9).values
    assert (values["plant.efficiency"], values["plant.min_flow"]) == pytest.approx((0.72, 0.3))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"design_flow_m3s": None}, "parameter design_flow_m3s: expected a value"),
        ({"environmental_flow_m3s": None}, "parameter environmental_flow_m3s: expected a value"),
        ({"pump_flow_m3s": 300}, "more than the gross head"),
        ({"surge_tank_node": ""}, "parameter surge_tank_node"),
        ({"surge_tank_crest_m": None}, "expected surge_tank_crest_m"),
        ({"surge_tank_crest_m": 600}, "a crest above the tunnel's crown"),
    ],
)
def test_missing_data_are_named(manual, changes, message):
    with pytest.raises(InputError, match=message):
        calculate("hydropower", **manual | changes)


def one_reach(write, upper, lower, columns="", cells=""):
    header = "Da;A;L (m);Diametro interno (mm);Scabrezza (mm);K;Quota monte (m);Quota valle (m)"
    return write("pipe.csv", f"{header}{columns}\nPresa;Centrale;800;300;0,1;1;{upper};{lower}{cells}\n")


def test_the_pressure_at_the_intake_is_net_of_its_loss_and_of_the_velocity_head(write):
    run = calculate("hydropower", reaches=one_reach(write, 699, 580), river_flows="", **LEVELS)
    velocity_head = (0.25 / 0.070686) ** 2 / 19.62
    check = next(each for each in run.results["checks"] if each["id"] == "pressure.min")
    assert check["value"] == pytest.approx(0.7 - 2 * velocity_head, abs=0.002)
    assert check["verdict"] == "failed"


@pytest.mark.parametrize(("rating", "verdict"), [("", None), ("10", "failed"), ("30", "passed")])
def test_steel_is_held_to_a_rating_only_if_one_is_stated(write, rating, verdict):
    table = one_reach(write, 695, 580, ";Materiale;Spessore (mm);PN", f";acciaio;4;{rating}")
    verdicts = calculate("hydropower", reaches=table, river_flows="", **LEVELS).verdicts
    assert "wall.stress" in verdicts
    assert verdicts.get("wall.rating") == verdict


def test_a_level_typed_with_a_thousands_mark_is_doubted(write):
    levels = LEVELS | {"headwater_level_m": 1400, "tailwater_level_m": 1.250}
    run = calculate("hydropower", reaches=one_reach(write, 1395, 1240), river_flows="", **levels)
    assert "level.thousands" in [warning["code"] for warning in run.results["warnings"]]
