"""One steady flow in a channel: its profile, and the figures of each reach and culvert."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.culverts import entrance_loss
from hydrocalc.formulas.friction import local_loss
from hydrocalc.solvers._standard_step import entrance_heads
from hydrocalc.solvers.water_profile import Reach, WaterProfile
from hydrocalc.works.channel._reach import ChannelReach


class _Culvert(NamedTuple):
    reach: str
    flow: float
    entrance_k: float
    inlet_control: float
    outlet_control: float
    control: str
    headwater: float
    submergence: float


@dataclass(frozen=True, eq=False)
class SteadyChannel(ShowsTables):
    """The `profile` of the `flow` that enters at the head. SI units."""

    flow: float
    profile: WaterProfile
    built: tuple[ChannelReach, ...]
    loaded: tuple[Reach, ...]

    @property
    def upstream_depth(self) -> float:
        return self._at("depth", 0)

    @property
    def upstream_level(self) -> float:
        return self._at("level", 0)

    @property
    def downstream_depth(self) -> float:
        return self._at("depth", -1)

    @property
    def downstream_level(self) -> float:
        return self._at("level", -1)

    @property
    def pressurised_length(self) -> float:
        return self.profile.pressurised_length

    @property
    def jump(self) -> float | None:
        """The chainage of the last hydraulic jump, if there is one."""
        return self.profile.jumps[-1] if self.profile.jumps else None

    @property
    def highest_velocity(self) -> float:
        return float(self.profile.stations["velocity"].max())

    @property
    def fastest_chainage(self) -> float:
        """Where the highest velocity first occurs."""
        return self._at("chainage", int(self.profile.stations["velocity"].round(6).argmax()))

    @property
    def highest_froude(self) -> float:
        return float(self.profile.stations["froude"].max())

    @property
    def banks(self) -> np.ndarray:
        """The level of the lower bank at each station; NaN in a closed reach, or where it is unknown."""
        heights = {reach.name: np.nan if reach.is_closed else reach.height for reach in self.built}
        stations = self.profile.stations
        return (stations["invert"] + stations["reach"].map(heights)).to_numpy()

    def pool_level(self, inlet_k: float) -> float:
        """The level of still water that feeds the head, through an inlet with this loss coefficient."""
        return self._at("energy", 0) + float(local_loss(inlet_k, self._at("velocity", 0)))

    def filling_up_to(self, chainage: float) -> float:
        """The highest depth over the height of a closed section, at most 1, as far as a chainage."""
        stations = self.profile.stations
        filling = stations["depth"] / (stations["crown"] - stations["invert"])
        return min(float(filling[stations["chainage"] <= chainage + 1e-6].max()), 1.0)

    def by_reach(self, column: str) -> list[np.ndarray]:
        """A column of the profile's stations, as an array for each reach."""
        return np.split(self.profile.stations[column].to_numpy(), self._starts[1:])

    @cached_property
    def spills(self) -> bool:
        """Whether the water stands above an open bank, which the calculation takes as going on upwards."""
        freeboards = zip(self.built, self.figures["freeboard"], strict=True)
        return any(freeboard < 0 for reach, freeboard in freeboards if not reach.is_closed)

    @cached_property
    def over_berms(self) -> list[str]:
        """The reaches whose water has spread over a berm, which shows as a fall in the hydraulic radius."""
        names = []
        for reach, deepest in zip(self.built, self.figures["max_depth"], strict=True):
            if reach.section._kinks:
                radius = reach.section.hydraulic_radius(np.linspace(0, deepest, 200))
                if (radius < 0.9 * np.maximum.accumulate(radius)).any():
                    names.append(reach.name)
        return names

    @cached_property
    def figures(self) -> dict[str, np.ndarray]:
        """The columns of `reaches`, as arrays for a search that needs no table."""
        figures = {"flow": np.array([reach.flow for reach in self.loaded])}
        for name in ("depth", "velocity", "shear"):
            figures[f"min_{name}"], figures[f"max_{name}"] = self._extremes(name)
        height = np.array([reach.height for reach in self.built])
        is_closed = [reach.is_closed for reach in self.built]
        figures["filling"] = np.where(is_closed, np.minimum(figures["max_depth"] / height, 1.0), np.nan)
        figures["freeboard"] = height - figures["max_depth"]
        figures["froude"] = np.array(self.profile.middle_froude)
        figures["froude_gap"] = np.abs(figures["froude"] - 1)
        submergence = {row.reach: row.submergence for row in self._culvert_rows}
        figures["submergence"] = np.array([submergence.get(reach.name, np.nan) for reach in self.built])
        return figures

    @cached_property
    def reaches(self) -> pd.DataFrame:
        """The extremes along each reach, and the Froude number at its middle with its distance from 1.

        `filling` is NaN in an open reach and `freeboard` where the height is unknown. Under pressure the
        filling is 1, and the freeboard is negative by the head over the crown.
        """
        return pd.DataFrame({"reach": [reach.name for reach in self.built], **self.figures})

    @property
    def jumps(self) -> pd.DataFrame:
        """Each hydraulic jump: its reach and chainage, and the depths before and after it."""
        starts = self.profile.stations["chainage"].to_numpy()[self._starts]
        rows = [
            (self.built[np.searchsorted(starts, at + 1e-6) - 1].name, at, *depths)
            for at, depths in zip(self.profile.jumps, self.profile.conjugates, strict=True)
        ]
        return pd.DataFrame(rows, columns=["reach", "chainage", "depth_before", "depth_after"])

    @cached_property
    def culverts(self) -> pd.DataFrame:
        """For each reach with an entrance, the total head upstream [m a.s.l.] under both kinds of control.

        The `headwater` is the higher. `submergence` is its height over the invert, in heights of the barrel.
        """
        return pd.DataFrame(self._culvert_rows, columns=_Culvert._fields)

    @cached_property
    def _culvert_rows(self) -> list[_Culvert]:
        rows = []
        for reach, depths in zip(self.loaded, self.by_reach("depth"), strict=True):
            if reach.entrance:
                inlet, outlet, is_critical = entrance_heads(reach, float(depths[0]), GRAVITY)
                head, invert = max(inlet, outlet), reach.upstream_invert
                control = "inlet" if is_critical or inlet > outlet else "outlet"
                k = entrance_loss(reach.section, reach.entrance)
                levels = invert + inlet, invert + outlet
                submergence = head / reach.section.rise
                rows.append(_Culvert(reach.name, reach.flow, k, *levels, control, invert + head, submergence))
        return rows

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"reaches": self.reaches, "culverts": self.culverts, **self.profile.tables()}

    @cached_property
    def _starts(self) -> np.ndarray:
        names = self.profile.stations["reach"].to_numpy()
        return np.flatnonzero(np.append(True, names[1:] != names[:-1]))

    def _extremes(self, column: str) -> tuple[np.ndarray, np.ndarray]:
        values = self.profile.stations[column].to_numpy()
        return np.minimum.reduceat(values, self._starts), np.maximum.reduceat(values, self._starts)

    def _at(self, column: str, row: int) -> float:
        return float(self.profile.stations[column].iloc[row])
