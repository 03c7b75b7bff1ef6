"""The routes of a case on one basis, with the local losses that are fitted to printed ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from hydrocalc.errors import unknown_name
from hydrocalc.formulas.friction import local_loss, mean_velocity
from hydrocalc.io.case import Case, Inputs
from hydrocalc.io.routes import Routes, read_routes
from hydrocalc.io.tables import Field
from hydrocalc.network import Pipe
from hydrocalc.works.interconnection._line import ControlValve, Line

_PRINTED_LOSSES = (
    Field("line", str),
    Field("reach", str),
    *(Field(name, positive=True) for name in ("flow_m3s", "diameter_mm", "local_loss_m")),
)


@dataclass(frozen=True, eq=False)
class Interconnection:
    """`diameter` [m] stands for the table's blank bores.

    `fitted` has a row for each (line, reach) whose printed local loss its fittings do not give: the flow,
    `printed_loss`, and `fitted_k`, which gives that loss and is used on the reconciled basis.
    """

    routes: Routes
    inputs: Inputs
    basis: str
    diameter: float
    fitted: pd.DataFrame

    def line(
        self,
        name: str,
        levels: tuple[float, float],
        roughness: float,
        *,
        valve: ControlValve | None = None,
        offtakes: Mapping[str, float] | None = None,
        viscosity: float | None = None,
    ) -> Line:
        """One route between its upstream and downstream levels. `roughness` [m] stands for blank cells."""
        water = self.inputs.water
        network = self.routes.network(
            name,
            levels,
            basis=self.basis,
            diameter=self.diameter,
            roughness=roughness,
            viscosity=viscosity or water.viscosity_m2s,
            gravity=water.gravity_ms2,
        )
        for (line, reach), k in self.fitted["fitted_k"].to_dict().items():
            if line == name and self.basis == "reconciled":
                network = network.with_link(reach, k=k, fittings=())
        for node, flow in (offtakes or {}).items():
            network = network.with_node(node, demand=flow)
        return Line(network, valve)

    def listed_pipes(self, name: str) -> list[Pipe]:
        """A route's pipes with the fittings that the case lists, and none of the fitted coefficients."""
        network = replace(self, basis="stated").line(name, (0, 0), 0).network
        return [link for link in network.links.values() if isinstance(link, Pipe)]

    def fitted_losses(self) -> pd.DataFrame:
        """`fitted`, with each reach's ends, and the `k` and `listed_loss` of its fittings at the same flow."""
        lines = self.fitted.index.unique("line")
        listed = {(line, pipe.name): pipe for line in lines for pipe in self.listed_pipes(line)}
        pipes = [listed[key] for key in self.fitted.index]
        table = self.fitted.assign(
            start=[pipe.start for pipe in pipes],
            end=[pipe.end for pipe in pipes],
            k=[pipe.total_k for pipe in pipes],
        )
        return table.assign(listed_loss=table["printed_loss"] * table["k"] / table["fitted_k"]).reset_index()

    def replaced_lengths(self) -> pd.DataFrame:
        """The reaches that have another length on the reconciled basis."""
        return self.routes.reaches.dropna(subset="reconciled_length_m")


def read_interconnection(case: Case, diameter: float) -> dict[str, Interconnection]:
    """The case on each basis, from inputs.yaml, reaches.csv, fittings.csv and losses_to_fit.csv."""
    inputs = {basis: case.inputs("inputs", basis) for basis in ("stated", "reconciled")}
    routes = read_routes(case)
    printed = case.table("losses_to_fit", _PRINTED_LOSSES).set_index(["line", "reach"])
    known = [
        f"{line}, {reach}"
        for line, reach in zip(routes.reaches["line"], routes.reaches["reach"], strict=True)
    ]
    for line, reach in printed.index:
        if f"{line}, {reach}" not in known:
            raise unknown_name("reach", f"{line}, {reach}", known, "losses_to_fit.csv")
    velocity = mean_velocity(printed["flow_m3s"], printed["diameter_mm"] / 1000)
    velocity_head = local_loss(1, velocity, gravity=inputs["reconciled"].water.gravity_ms2)
    loss = printed["local_loss_m"]
    fitted = pd.DataFrame(
        {"flow": printed["flow_m3s"], "printed_loss": loss, "fitted_k": loss / velocity_head}
    )
    return {basis: Interconnection(routes, each, basis, diameter, fitted) for basis, each in inputs.items()}
