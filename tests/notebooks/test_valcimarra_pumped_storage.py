import numpy as np
import pytest

from tests.notebook_runner import default_run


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


@pytest.mark.parametrize("key", ["fiastrone.worst_stop", "polverina.worst_restart"])
def test_no_other_wait_is_worse_than_the_one_found(run, key):
    cells, name = run.namespace, key.partition(".")[0]
    _, side, sequence = cells["SEQUENCES"][key]
    sign, extreme, lake = (1, "highest", "top_level") if side == "max" else (-1, "lowest", "low_level")
    trials = [cells["simulate"](name, cells[lake][name], sequence(wait)) for wait in np.arange(0, 900, 29)]
    assert (
        max(sign * cells[extreme](trial) for trial in trials)
        <= sign * run.values[f"{key}.{side}_level"] + 0.01
    )


def test_the_simulated_surge_is_michauds_on_the_real_bore(run):
    """Polverina's new penstock has one diameter, and its friction is recovered as the flow stops."""
    michaud = 2 * 161.96 * 10.8 / (np.pi * 0.9**2) / (9.81 * 10)
    assert michaud - 2.1 < -run.values["polverina.hammer.lowest"] < michaud


def test_the_preview_agrees_with_the_report(run):
    _, checks = run.namespace["preview"](9.0, 10.0, 640.0)
    assert checks[0].value == pytest.approx(run.values["fiastrone.pump_start.max_level"])
