"""A main as its table describes it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import WATER_VISCOSITY
from hydrocalc.formulas.hammer import celerity
from hydrocalc.formulas.pipes import CommercialPipe
from hydrocalc.io.reaches._friction import Law
from hydrocalc.io.reaches._pipes import pipe_columns
from hydrocalc.network import Junction, Network, Pipe, Reservoir


@dataclass(frozen=True)
class Reaches(ShowsTables):
    """A main in SI units, from upstream. An optional column is NaN throughout if it was not given.

    `pipes` has start, end, length, diameter (the bore), roughness, aged_roughness, k, fittings, thickness,
    elastic_modulus, wave_speed, outside_diameter, the allowed pressures rating (PFA), pma and pea [Pa],
    and the catalogue's names pipe and material, or "". `nodes` has name, invert, offtake, chainage, ground
    and deflection (the bend in plan [rad]).
    The roughness is the coefficient of `law`: ε [m] for colebrook, Ks for strickler, n for manning,
    C for hazen_williams and γ for bazin. `ignored` lists the file's headers that were not understood.
    """

    pipes: pd.DataFrame
    nodes: pd.DataFrame
    ignored: tuple[str, ...] = ()
    law: Law = "colebrook"
    is_survey: bool = False

    def has(self, column: str) -> bool:
        """Whether an optional column of `pipes` or `nodes` was given."""
        values = (self.pipes if column in self.pipes else self.nodes)[column]
        return bool((values.notna() & (values != "")).all())

    def with_pipe(self, pipe: CommercialPipe) -> "Reaches":
        """A copy in which every reach is `pipe`, with the wave speed of its wall."""
        speed = float(celerity(pipe.diameter, pipe.thickness, pipe.elastic_modulus))
        return replace(self, pipes=self.pipes.assign(**pipe_columns(pipe), wave_speed=speed))

    def renamed(self, new_name: Callable[[str], str]) -> "Reaches":
        """A copy in which each node has the name that a function gives for its own."""
        ends = {end: self.pipes[end].map(new_name) for end in ("start", "end")}
        nodes = self.nodes.assign(name=self.nodes["name"].map(new_name))
        return replace(self, pipes=self.pipes.assign(**ends), nodes=nodes)

    def node_name(self, given: str) -> str:
        """`given`, as the table has it: a stake named by its chainage takes the decimal mark of the edition."""
        names = set(self.nodes["name"])
        spellings = (given, given.replace(",", "."), given.replace(".", ","))
        return next((name for name in spellings if name in names), given)

    def check_levels(self, **levels: float | None) -> None:
        """Warn of a level, given under its parameter's name, that looks like 1.250 typed for 1250."""
        given = {name: level for name, level in levels.items() if level is not None}
        others = np.array([*self.nodes["invert"].dropna(), *given.values()])
        for name, level in given.items():
            if 1 <= level < 5 and (np.abs(others - 1000 * level) < 400 * level).any():
                warn(
                    "level.thousands",
                    "parameter {name} is read as {level:g} m, beside levels of up to {top:.0f} m; "
                    "if it means {meant:g}, write it with no mark",
                    "Il parametro {name} vale {level:g} m, mentre le altre quote giungono a {top:.0f} m: "
                    "forse si intendeva {meant:g} m.",
                    name=name,
                    level=level,
                    top=float(others.max()),
                    meant=1000 * level,
                )

    def network(
        self,
        upstream_level: float,
        downstream_level: float,
        *,
        aged: bool = False,
        viscosity: float = WATER_VISCOSITY,
    ) -> Network:
        """The main between two reservoirs, with new or aged pipes."""
        if aged and not self.has("aged_roughness"):
            raise InputError("aged pipes: expected a column 'aged_roughness_mm' in the table of reaches")
        first, *inner, last = (
            Junction(node.name, _or_none(node.invert), demand=node.offtake)
            for node in self.nodes.itertuples()
        )
        roughness = self.pipes["aged_roughness" if aged else "roughness"]
        pipes = [
            Pipe(
                f"{pipe.start} – {pipe.end}",
                pipe.start,
                pipe.end,
                pipe.length,
                pipe.diameter,
                1 / coefficient if self.law == "manning" else coefficient,
                friction="strickler" if self.law == "manning" else self.law,
                k=pipe.k,
                fittings=pipe.fittings,
                wave_speed=_or_none(pipe.wave_speed),
            )
            for pipe, coefficient in zip(self.pipes.itertuples(), roughness, strict=True)
        ]
        source = Reservoir(first.name, upstream_level, elevation=first.elevation)
        delivery = Reservoir(last.name, downstream_level, elevation=last.elevation)
        return Network([source, *inner, delivery], pipes, viscosity=viscosity)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"pipes": self.pipes, "nodes": self.nodes}


def _or_none(value: float) -> float | None:
    return None if np.isnan(value) else value
