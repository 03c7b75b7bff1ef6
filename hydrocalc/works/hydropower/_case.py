"""The files of a case in which a reversible unit joins the waterways of two existing plants."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas import local_losses
from hydrocalc.formulas.fittings import find_fitting
from hydrocalc.io.case import Case, Inputs
from hydrocalc.io.numbers import parse_number
from hydrocalc.io.tables import Field
from hydrocalc.works.hydropower._branch import Branch, ExistingUnits, Lake
from hydrocalc.works.hydropower._surge_tank import Shaft
from hydrocalc.works.hydropower._wall import Wall
from hydrocalc.works.hydropower._waterway import MODES, Waterway

_REGIMES, _KINDS = ("original", "restricted"), ("flood", "top", "bottom")
_FORMULAS = {"bend": ("radius_m", "angle_deg"), "expansion": ("large_diameter_m", "angle_deg")}


def read_lakes(case: Case, branches: Sequence[str]) -> pd.DataFrame:
    """The table `reservoirs`, by (branch, regime, kind): label, level [m] and volumes [m³].

    `useful_volume` is the surveyed one above the bottom level and `design_volume` the original one. `change` is
    the fraction of the first that a restriction takes away.
    """
    choices = {"branch": tuple(branches), "regime": _REGIMES, "kind": _KINDS}
    fields = [Field(name, str, choices=words) for name, words in choices.items()]
    fields += [
        Field("label", str),
        Field("level_m"),
        Field("original_m3", required=False),
        Field("surveyed_m3"),
    ]
    lakes = case.table("reservoirs", fields).set_index(list(choices), drop=False)
    for key in product(*choices.values()):
        if key[1:] != ("restricted", "bottom") and list(lakes.index).count(key) != 1:
            raise InputError(f"reservoirs.csv: expected one row for {', '.join(key)}")
    lakes = lakes.rename(
        columns={"level_m": "level", "original_m3": "original_volume", "surveyed_m3": "surveyed_volume"}
    )
    bottom = lakes.query("kind == 'bottom' and regime == 'original'").set_index("branch")
    lakes["useful_volume"] = lakes["surveyed_volume"] - lakes["branch"].map(bottom["surveyed_volume"])
    lakes["design_volume"] = lakes["original_volume"] - lakes["branch"].map(bottom["original_volume"])
    unrestricted = [lakes.at[(name, "original", kind), "useful_volume"] for name, _, kind in lakes.index]
    lakes["change"] = (lakes["useful_volume"] / unrestricted - 1).where(lakes["regime"] == "restricted")
    return lakes


def read_sizing(case: Case, branches: Sequence[str]) -> pd.DataFrame:
    """The table `sizing`, by key: the smaller lake's `volume` [m³], and the flow that moves it in each mode's time."""
    volumes = [f"{name}_m3" for name in branches]
    numbers = [Field(name, positive=True) for name in (*volumes, "turbine_h", "pump_h")]
    sizing = case.table("sizing", [Field("key", str), Field("label", str), *numbers]).set_index("key")
    sizing["volume"] = sizing[volumes].min(axis=1)
    for mode in MODES:
        sizing[f"{mode}_time"] = 3600 * sizing.pop(f"{mode}_h")
        sizing[f"{mode}_flow"] = sizing["volume"] / sizing[f"{mode}_time"]
    return sizing


def read_guarantees(case: Case, auxiliaries: float) -> pd.DataFrame:
    """The table `manufacturer`, by key: shaft_power [W], and terminals_mva and grid_mva.

    The `auxiliaries` [kVA] come off what a turbine gives to the grid, and add to what a pump takes.
    """
    texts = [Field("key", str), Field("label", str), Field("mode", str, choices=MODES)]
    maker = case.table("manufacturer", [*texts, Field("shaft_kw", positive=True), Field("terminals_kva")])
    if "pump" not in maker["mode"].to_numpy():
        raise InputError("manufacturer.csv: expected a row whose mode is pump")
    grid = maker["terminals_kva"] + maker["mode"].map({"pump": auxiliaries, "turbine": -auxiliaries})
    return maker.assign(
        shaft_power=1000 * maker["shaft_kw"],
        terminals_mva=maker["terminals_kva"] / 1000,
        grid_mva=grid / 1000,
    ).set_index("key")


def read_profile(case: Case) -> pd.DataFrame:
    """The table `profile`, which serves only the drawing: name, chainage, invert and crown [m]."""
    table = case.table(
        "profile", [Field("name", str), Field("chainage_m"), Field("axis_m"), Field("diameter_m")]
    )
    invert = table["axis_m"] - table["diameter_m"] / 2
    return table.assign(chainage=table["chainage_m"], invert=invert, crown=invert + table["diameter_m"])


def read_branch(
    case: Case,
    inputs: Inputs,
    lakes: pd.DataFrame,
    name: str,
    *,
    sense: int,
    level: float,
    roughness: Mapping[str, float],
    corrosion: float,
) -> Branch:
    """The branch `name` as it is today, from the table `reaches` and its group of `inputs`.

    `roughness` [m] is by material, and `corrosion` [m] comes off the penstock's wall.
    """
    plant, tank, penstock = inputs[name].plant, inputs[name].tank, inputs[name].penstock
    keys = [("original", kind) for kind in _KINDS] + [("restricted", "top")]
    lake = Lake(*(float(lakes.at[(name, *key), "level"]) for key in keys))
    heads = (top - plant.tailwater_m for top in (lake.top, lake.restricted_top, lake.bottom))
    existing = ExistingUnits(
        plant.units, plant.units * plant.unit_flow_m3s, plant.units * plant.unit_power_mw * 1e6, *heads
    )
    waterway = Waterway(
        _elements(case, inputs.water, name),
        existing.flow,
        penstock_flow=plant.penstock_flow_m3s,
        viscosity=inputs.water.viscosity_m2s,
        gravity=inputs.water.gravity_ms2,
        friction_gravity=inputs.water.friction_gravity_ms2,
        law=_option(inputs.water, "friction", {"Colebrook-White": "colebrook", "tubo scabro": "fully_rough"}),
    )
    shaft = Shaft(
        tank.crown_m,
        tank.diameter_m,
        tank.crest_m,
        upper_floor=tank.upper_floor_m,
        upper_area=tank.upper_area_m2,
        lower_floor=tank.lower_floor_m,
        lower_volume=tank.lower_volume_m3,
        lower_height=tank.lower_height_m,
    )
    return Branch(
        name,
        sense,
        lake,
        level,
        existing,
        waterway.with_roughness(roughness),
        shaft,
        tunnel_axis=tank.axis_m,
        base_axis=penstock.axis_m,
        penstock_length=penstock.length_m,
        wall=Wall(
            penstock.diameter_mm / 1000, penstock.thickness_mm / 1000, corrosion, inputs.water.specific_weight
        ),
    )


def _option(water: Inputs, key: str, options: Mapping[str, Any]) -> Any:
    if water[key] not in list(options):
        raise InputError(f"inputs.yaml: water.{key}: expected {' or '.join(options)}, got {water[key]!r}")
    return options[water[key]]


def _elements(case: Case, water: Inputs, branch: str) -> pd.DataFrame:
    fields = [Field(name, str) for name in ("branch", "key", "label", "turbine_k", "pump_k")]
    fields.append(Field("part", str, choices=("tunnel", "chamber", "penstock")))
    fields.append(Field("material", str, choices=("concrete", "steel")))
    fields += [
        Field("length_m", minimum=0),
        Field("diameter_m", positive=True),
        Field("count", int, minimum=1),
    ]
    fields += [Field(name, required=False) for name in ("angle_deg", "radius_m", "large_diameter_m")]
    table = case.table("reaches", [*fields, Field("subtotal", str, required=False)])
    table = table[table["branch"] == branch]
    for part in ("tunnel", "penstock"):
        if not table.loc[table["part"] == part, "length_m"].any():
            raise InputError(f"reaches.csv: expected a {part} of some length in the branch {branch}")
    with_siphon = _option(water, "siphon_fittings", {"sommate": True, "non sommate": False})
    rows = table.to_dict("records")
    return (
        table.rename(columns={"length_m": "length", "diameter_m": "diameter"})
        .assign(
            turbine_k=[_local_k(row, row["turbine_k"], water.expansion_factor) for row in rows],
            pump_k=[_local_k(row, row["pump_k"], water.expansion_factor) for row in rows],
            counted=with_siphon | ~table["key"].str.startswith("siphon"),
        )
        .set_index("key")
    )


def _local_k(row: Mapping[Any, Any], cell: str, expansion_factor: float) -> float:
    """A cell holds a number, the name of a formula, or a fitting of the catalogue."""
    needs = _FORMULAS.get(cell, ())
    if any(pd.isna(row[column]) for column in needs):
        raise InputError(f"reaches.csv: {row['key']}: expected {' and '.join(needs)} for a {cell}")
    geometry = [row[column] for column in ("diameter_m", *needs)]
    if cell == "bend":
        each = local_losses.bend_k(*geometry)
    elif cell == "expansion":
        each = local_losses.expansion_k(*geometry, factor=expansion_factor)
    else:
        each = parse_number(cell) if cell[0].isdigit() else find_fitting(cell, place="reaches.csv").k
    return float(row["count"] * each)
