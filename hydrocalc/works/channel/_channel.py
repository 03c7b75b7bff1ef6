"""Reaches in series, and the flow that runs down them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from itertools import accumulate, pairwise

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.doubts import warn
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.formulas.channel import critical_depth, normal_depths
from hydrocalc.formulas.sections import Circular, Section
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.uniform_flow import UniformFlow, solve_uniform
from hydrocalc.solvers.water_profile import Reach, water_profile
from hydrocalc.works.channel._reach import ChannelReach
from hydrocalc.works.channel._steady import SteadyChannel


@dataclass(frozen=True)
class Channel(ShowsTables):
    """Reaches from upstream to downstream. A step between two inverts is a drop.

    `contraction` and `expansion` are the loss coefficients of a change of section. With a `design_flow` the
    inflows are those of that flow at the head, and grow in proportion to it; otherwise they are constant.
    `places` names the ends of the reaches, where they have names.

    >>> from hydrocalc.formulas.sections import Trapezoidal
    >>> canal = Channel((ChannelReach("canal", Trapezoidal(3, 2), 500, 50.45, 50, ks=66.67, bank_height=2),))
    >>> steady = canal.solve(10, outlet=51.4)
    >>> print(f"{steady.upstream_depth:.2f} m deep at the head, {steady.reaches.freeboard.min():.2f} m to spare")
    1.20 m deep at the head, 0.60 m to spare
    """

    reaches: tuple[ChannelReach, ...]
    _: KW_ONLY
    contraction: float = 0.0
    expansion: float = 0.0
    design_flow: float | None = None
    places: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.reaches:
            raise InputError("reaches: expected at least one")
        name, count = Counter(reach.name for reach in self.reaches).most_common(1)[0]
        if count > 1:
            raise InputError(f"reach {name!r}: expected a name of its own")
        if self.design_flow is not None:
            require_positive(design_flow=self.design_flow)

    @classmethod
    def through(
        cls,
        places: Mapping[str, tuple[float, float]],
        section: Section,
        ks: float,
        *,
        inflows: Mapping[str, float] | None = None,
    ) -> "Channel":
        """One section through named places, each a chainage and an invert [m], with inflows [m³/s] by place."""
        inflows = inflows or {}
        for name in inflows.keys() - set(list(places)[:-1]):
            raise unknown_name("place", name, list(places)[:-1])
        reaches = []
        for (upper, (start, top)), (lower, (end, bottom)) in pairwise(places.items()):
            name, inflow = f"{upper} - {lower}", inflows.get(upper, 0.0)
            reaches.append(ChannelReach(name, section, end - start, top, bottom, ks, inflow=inflow))
        return cls(tuple(reaches), places=tuple(places))

    @property
    def chainages(self) -> list[float]:
        """Of the start of each reach, and of the outlet [m]."""
        return [0.0, *accumulate(reach.length for reach in self.reaches)]

    @property
    def length(self) -> float:
        return self.chainages[-1]

    @property
    def fall(self) -> float:
        """Of the invert from the head to the outlet [m]."""
        return self.reaches[0].upstream_invert - self.reaches[-1].downstream_invert

    @property
    def drops(self) -> list[float]:
        """The fall of the invert at the start of each reach [m]; negative for a sill."""
        steps = (above.downstream_invert - below.upstream_invert for above, below in pairwise(self.reaches))
        return [0.0, *(step if abs(step) > 1e-9 else 0.0 for step in steps)]

    @property
    def has_transitions(self) -> bool:
        """Whether `contraction` and `expansion` can matter: at a change of section or a drop."""
        return any(
            (drop or above.section != below.section) and below.joint_k is None and not below.entrance
            for (above, below), drop in zip(pairwise(self.reaches), self.drops[1:], strict=True)
        )

    def with_roughness(self, factor: float) -> "Channel":
        """The same channel with every Strickler coefficient multiplied by `factor`."""
        return replace(self, reaches=tuple(replace(reach, ks=factor * reach.ks) for reach in self.reaches))

    def renamed(self, new_name: Callable[[str], str]) -> "Channel":
        """The same channel, each reach with the name that a function gives for its own."""
        return replace(
            self, reaches=tuple(replace(reach, name=new_name(reach.name)) for reach in self.reaches)
        )

    def flows(self, flow: float) -> list[float]:
        """The flow in each reach [m³/s], for one that enters at the head."""
        require_positive(flow=flow)
        share = flow / self.design_flow if self.design_flow else 1.0
        return [flow + share * joined for joined in accumulate(reach.inflow for reach in self.reaches)]

    def uniform(self, flow: float) -> dict[str, UniformFlow]:
        """Uniform flow by reach. A level or rising reach has only its critical depth."""
        states = {}
        for reach, carried in zip(self.reaches, self.flows(flow), strict=True):
            given = reach.section, carried, reach.ks, reach.slope
            if reach.slope > 0:
                states[reach.name] = solve_uniform(*given)
            else:
                states[reach.name] = UniformFlow(*given, float(critical_depth(reach.section, carried)))
        return states

    def solve(self, flow: float, outlet: float | str, *, inlet_depth: float | None = None) -> SteadyChannel:
        """The steady profile. `outlet` is a level [m], "normal" for uniform flow, or "free" for a fall."""
        loaded = tuple(
            reach._carrying(carried, drop)
            for reach, carried, drop in zip(self.reaches, self.flows(flow), self.drops, strict=True)
        )
        profile = water_profile(
            loaded,
            _outlet_level(loaded[-1], outlet),
            spacing=min(20.0, self.length / 40),
            inlet_depth=inlet_depth,
            contraction=self.contraction,
            expansion=self.expansion,
        )
        steady = SteadyChannel(flow, profile, self.reaches, loaded)
        _doubt_berms(steady)
        return steady

    def network(self, flow: float, outlet_level: float) -> Network:
        """A chain of plain pipes as a network, which the Saint-Venant solver takes."""
        names = self.places or (*(reach.name for reach in self.reaches), "outlet")
        inflows = np.diff(self.flows(flow), prepend=0.0).tolist()
        nodes: list[Junction | Reservoir] = []
        pipes = []
        for reach, ends, inflow, drop in zip(self.reaches, pairwise(names), inflows, self.drops, strict=True):
            if not isinstance(reach.section, Circular) or drop or reach.entrance:
                raise InputError(
                    f"reach {reach.name!r}: unsteady flow expects a pipe with no drop or entrance"
                )
            nodes.append(Junction(ends[0], reach.upstream_invert, demand=-inflow))
            size = reach.length, reach.section.diameter, reach.ks
            pipes.append(Pipe(reach.name, *ends, *size, friction="strickler", k=reach.k))
        nodes.append(Reservoir(names[-1], outlet_level, elevation=self.reaches[-1].downstream_invert))
        return Network(nodes, pipes)

    def tables(self) -> dict[str, pd.DataFrame]:
        rows = [
            {
                **vars(reach),
                **{name: getattr(reach, name) for name in ("slope", "shape", "size", "height")},
                "side_slope": getattr(reach.section, "side_slope", None),
                "drop": drop,
                "chainage": start,
            }
            for reach, drop, start in zip(self.reaches, self.drops, self.chainages, strict=False)
        ]
        return {"reaches": pd.DataFrame(rows)}


def _outlet_level(last: Reach, outlet: float | str) -> float:
    if not isinstance(outlet, str):
        return outlet
    if outlet == "free":
        return last.downstream_invert
    if outlet != "normal":
        raise unknown_name("outlet", outlet, ("normal", "free"))
    if last.slope <= 0:
        raise InputError(
            f"outlet: the last reach, {last.name!r}, does not fall, so it has no normal depth; "
            "expected a downstream level or a free outlet"
        )
    if depths := normal_depths(last.section, last.flow, last.ks, last.slope):
        return last.downstream_invert + depths[0]
    warn(
        "channel.outlet_full",
        "reach {reach!r} has no normal depth for {flow:g} m³/s: the outlet is taken as just full",
        "Nel tratto {reach} non esiste moto uniforme per {flow:g} m³/s: allo sbocco il livello è posto al cielo.",
        reach=last.name,
        flow=last.flow,
    )
    return last.downstream_invert + last.section.rise


def _doubt_berms(steady: SteadyChannel) -> None:
    if steady.over_berms:
        warn(
            "channel.berms",
            "the water covers a berm in {reaches}; one roughness and one velocity describe that poorly",
            "L'acqua invade una golena in {reaches}. La sezione è trattata come un alveo unico, "
            "e tiranti e velocità sono solo indicativi.",
            reaches=steady.over_berms,
        )
