"""The conduits between a reservoir and a machine, and what they lose in each direction."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas import friction
from hydrocalc.formulas._arguments import Quantity, require_positive
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY
from hydrocalc.io.reaches import Reaches
from hydrocalc.network import Pipe
from hydrocalc.network._friction_laws import flow_exponent, unit_factor
from hydrocalc.network._links import FrictionLaw

# Turbining runs from the reservoir to the machine, and pumping back.
Mode = Literal["turbine", "pump"]
MODES: tuple[Mode, Mode] = ("turbine", "pump")

_OUTLET_EXCESS = 0.5  # when pumping the intake is an outlet, whose K is 1 and not 0.5

# The tunnel ends at the surge tank, and the chamber joins the tank to the head of the penstock.
STRETCHES = {
    "to_shaft": ("tunnel",),
    "chamber": ("chamber",),
    "tunnel": ("tunnel", "chamber"),
    "penstock": ("penstock",),
}


def circle_area(diameter: Quantity) -> Quantity:
    return np.pi * diameter**2 / 4


@dataclass(frozen=True)
class StretchLoss:
    """The loss [m] of a stretch at its rated flow, and that loss over the square of the flow [s²/m⁵]."""

    head_loss: float
    resistance: float


@dataclass(frozen=True)
class Resistances:
    """ΔH/Q² [s²/m⁵], the greater of the two directions."""

    tunnel: float
    penstock: float
    total: float


@dataclass(frozen=True, eq=False)
class Waterway:
    """A chain of elements from a reservoir to a machine, rated at a `flow` [m³/s].

    `elements` has label, part (tunnel, chamber or penstock), length and diameter [m], roughness as a `Pipe` has it
    under `law`, turbine_k, pump_k, and `counted`, which is False where the local loss is listed but not summed.
    `penstock_flow` rates the penstock apart. `friction_gravity` is a g for the friction term alone, and
    `friction_scale` multiplies that term.
    """

    elements: pd.DataFrame
    flow: float
    _: KW_ONLY
    penstock_flow: float | None = None
    viscosity: float = WATER_VISCOSITY
    gravity: float = GRAVITY
    friction_gravity: float | None = None
    friction_scale: float = 1.0
    law: FrictionLaw = "colebrook"

    def __post_init__(self) -> None:
        require_positive(flow=self.flow)

    @classmethod
    def from_reaches(
        cls,
        reaches: Reaches,
        flow: float,
        *,
        surge_tank_at: str = "",
        aged: bool = False,
        viscosity: float = WATER_VISCOSITY,
    ) -> "Waterway":
        """From a table of reaches that ends at the machine. Up to the node `surge_tank_at` they are the tunnel."""
        pipes, names = reaches.pipes, list(reaches.nodes["name"])
        if (drawn := reaches.nodes.query("offtake != 0")["name"]).size:
            raise InputError(f"node {drawn.iloc[0]!r}: expected no offtake along the waterway of a plant")
        if surge_tank_at and surge_tank_at not in names:
            raise unknown_name("node", surge_tank_at, names, "surge tank")
        if surge_tank_at in (names[0], names[-1]):
            raise InputError(f"surge tank: expected a node between the two ends, got {surge_tank_at!r}")
        in_tunnel = np.arange(len(pipes)) < (names.index(surge_tank_at) if surge_tank_at else 0)
        links = [link for link in reaches.network(1, 0, aged=aged).links.values() if isinstance(link, Pipe)]
        local = [link.total_k for link in links]
        elements = pipes.assign(
            label=pipes["start"] + " – " + pipes["end"],
            part=np.where(in_tunnel, "tunnel", "penstock"),
            roughness=[link.roughness for link in links],
            turbine_k=local,
            pump_k=[local[0] + _OUTLET_EXCESS, *local[1:]],
            counted=True,
        )
        return cls(elements, flow, viscosity=viscosity, law=links[0].friction)

    def with_elements(self, **columns: Quantity) -> "Waterway":
        """A copy with these columns of `elements` replaced."""
        return replace(self, elements=self.elements.assign(**columns))

    def with_roughness(self, by_material: Mapping[str, float]) -> "Waterway":
        """A copy with a roughness [m] for each word in the column `material`."""
        return self.with_elements(roughness=self.elements["material"].map(by_material))

    def with_penstock_diameter(self, diameter: float) -> "Waterway":
        """A copy whose whole penstock has one bore [m]."""
        return self.with_elements(diameter=self.elements["diameter"].mask(self._in("penstock"), diameter))

    def with_lengths(self, by_key: Mapping[str, float]) -> "Waterway":
        """A copy in which some elements, by their index, have other lengths [m]."""
        return self.with_elements(
            length=[by_key.get(key, old) for key, old in self.elements["length"].items()]
        )

    def length(self, stretch: str) -> float:
        """Of to_shaft, chamber, tunnel or penstock [m]."""
        return float(self.elements["length"][self._in(stretch)].sum())

    @cached_property
    def losses(self) -> pd.DataFrame:
        """`elements` at the rated flows, with each mode's local loss, whole loss and running sum [m]."""
        return pd.concat([self.elements, pd.DataFrame(self._rated, self.elements.index)], axis=1)

    def losses_of(self, stretch: str) -> pd.DataFrame:
        """The rows of `losses` in a stretch."""
        return self.losses[self._in(stretch)]

    def loss(self, stretch: str, mode: Mode) -> StretchLoss:
        """The loss of a stretch, which is nil if the waterway has none such."""
        chosen = self._in(stretch)
        loss, flow = (self._rated[column][chosen] for column in (f"{mode}_loss", "flow"))
        return StretchLoss(float(loss.sum()), float((loss / flow**2).sum()))

    @cached_property
    def resistances(self) -> Resistances:
        tunnel, penstock = (
            max(self.loss(stretch, mode).resistance for mode in MODES) for stretch in ("tunnel", "penstock")
        )
        return Resistances(tunnel, penstock, tunnel + penstock)

    def head_loss(self, flow: Quantity, mode: Mode = "turbine") -> Quantity:
        """The loss [m] of the whole waterway at any flows [m³/s], each with its own friction factors."""
        terms = self._terms(np.asarray(flow, dtype=float)[..., None])
        local = np.where(self._arrays["counted"], self._arrays[f"{mode}_k"], 0)
        return (terms["friction_loss"] + local * terms["kinetic_head"]).sum(axis=-1)

    def column(self, part: Literal["tunnel", "penstock"], name: str, start: str, end: str) -> Pipe:
        """One pipe with the inertia of a part and its adopted ΔH/Q²."""
        lengths, bores = (self._arrays[name][self._arrays["part"] == part] for name in ("length", "diameter"))
        if not lengths.any():
            raise InputError(f"{name}: expected a {part} of some length")
        bore = float(bores[0])
        length = float((lengths * (bore / bores) ** 2).sum())
        factor = getattr(self.resistances, part) * 2 * self.gravity * circle_area(bore) ** 2 * bore / length
        return Pipe(name, start, end, length, bore, factor, friction="fixed")

    @cached_property
    def _arrays(self) -> dict[str, np.ndarray]:
        """Searches build hundreds of waterways, and pandas would take most of their time."""
        names = ("part", "length", "diameter", "roughness", "turbine_k", "pump_k", "counted")
        return {name: self.elements[name].to_numpy() for name in names}

    @cached_property
    def _rated(self) -> dict[str, np.ndarray]:
        in_penstock = self._in("penstock")
        columns = self._terms(np.where(in_penstock, self.penstock_flow or self.flow, self.flow))
        for mode in MODES:
            local = self._arrays[f"{mode}_k"] * columns["kinetic_head"]
            loss = columns["friction_loss"] + np.where(self._arrays["counted"], local, 0)
            running = np.where(in_penstock, np.cumsum(loss * in_penstock), np.cumsum(loss * ~in_penstock))
            columns.update({f"{mode}_local": local, f"{mode}_loss": loss, f"{mode}_sum": running})
        return columns

    def _in(self, stretch: str) -> np.ndarray:
        if stretch not in STRETCHES:
            raise unknown_name("stretch", stretch, STRETCHES)
        return np.array([part in STRETCHES[stretch] for part in self._arrays["part"]])

    def _terms(self, flow: np.ndarray) -> dict[str, np.ndarray]:
        bore, roughness, length = (self._arrays[name] for name in ("diameter", "roughness", "length"))
        velocity, relative = friction.mean_velocity(flow, bore), roughness / bore
        if self.law == "colebrook":
            reynolds = friction.reynolds(velocity, bore, viscosity=self.viscosity)
            factor = friction.friction_factor(reynolds, relative)
        else:
            moving = np.where(flow > 0, flow, 1.0)
            factor = unit_factor(self.law, bore, roughness, self.gravity) * moving ** flow_exponent(self.law)
        factor = self.friction_scale * factor
        slope = friction.local_loss(factor / bore, velocity, gravity=self.friction_gravity or self.gravity)
        return {
            "flow": flow,
            "area": circle_area(bore),
            "velocity": velocity,
            "kinetic_head": friction.local_loss(1, velocity, gravity=self.gravity),
            "relative_roughness": relative,
            "friction_factor": factor,
            "slope": slope,
            "friction_loss": slope * length,
        }
