"""From a steady state to the kernel's arrays."""

from collections.abc import Sequence

import numpy as np

from hydrocalc.errors import SolverError
from hydrocalc.network import Pipe
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.solvers.water_hammer._arrays import (
    CURVE_PIECE,
    LINK,
    NODE,
    PIPE,
    TANK_STEP,
    VAPOUR,
    new_grid,
)
from hydrocalc.solvers.water_hammer._grid import Fit
from hydrocalc.solvers.water_hammer._lumped import Key, Lumped
from hydrocalc.solvers.water_hammer._system import System

_FEW_NODES = 20  # whose order in the matrix does not matter


class Model:
    """The arrays at time zero. `node_at`, `link_at` and `pipe_at` give each element's row in them.

    The first `coupled` nodes need Newton's method; only pipes touch the others.
    """

    def __init__(self, system: System, fit: Fit) -> None:
        state, pipes = system.state, system.pipes
        self._state, self._gravity = state, state.network.gravity
        self._lumped = lumped = Lumped(system)
        self._nodes, self._links, self.cushions = lumped.nodes, lumped.links, lumped.cushions
        self._pipes: dict[str, dict] = {}
        self.wave, self.spare_wave, self.points = new_grid(fit.reaches.sum() + np.count_nonzero(fit.reaches))
        self._add_pipes(pipes, system.wave_speed * (1 + fit.adjustment), fit)

        coupled = self._coupled_nodes()
        self.coupled = len(coupled)
        self.node_at = {key: row for row, key in enumerate(dict.fromkeys([*coupled, *self._nodes]))}
        self.link_at = {key: row for row, key in enumerate(self._links)}
        self.pump_at = {name: self.link_at[name, ""] for name in system.pumps}
        self.pipe_at = {name: row for row, name in enumerate(self._pipes)}
        self.nodes = self._records([self._nodes[key] for key in self.node_at], NODE)
        self.links = self._records(list(self._links.values()), LINK)
        self.pipes = self._records(list(self._pipes.values()), PIPE)
        self.tanks = np.array(lumped.tank_steps, dtype=TANK_STEP)
        self.curves = np.array(lumped.curve_pieces, dtype=CURVE_PIECE)
        self.matrix = self._lay_out_matrix()
        self._start_histories()

    def stored_volume(self, dt: float) -> float:
        """Water held in tanks and by compression, less the cavities [m³], from an arbitrary origin."""
        first, last, head = self.pipes["first"], self.pipes["last"], self.wave.head
        head_by_reaches = np.add.reduceat(head, first) - (head[first] + head[last]) / 2
        in_pipes = head_by_reaches @ (dt / self.pipes["impedance"]) - self.points.cavity.sum()  # g A Δx / a²
        return float(in_pipes + self.nodes["volume"].sum() - self.nodes["cavity"].sum())

    def _add_pipes(self, pipes: Sequence[Pipe], wave_speed: np.ndarray, fit: Fit) -> None:
        losses = PipeLosses(pipes, self._state.network.viscosity, self._gravity)
        flow = np.array([self._state.flow[pipe.name] for pipe in pipes])
        linear, quadratic = _friction_terms(losses, flow)
        impedance = wave_speed / (self._gravity * losses.area)
        brunone = _brunone_coefficient(losses.reynolds(flow))
        first, reaches = 0, fit.reaches
        for i, pipe in enumerate(pipes):
            key, start, end = (pipe.name, ""), self._inlet(pipe), (pipe.end, "")
            if reaches[i]:
                row = {"start": start, "end": end, "first": first, "last": first + reaches[i]}
                row.update(linear=linear[i] / reaches[i], quadratic=quadratic[i] / reaches[i])
                self._pipes[pipe.name] = {**row, "impedance": impedance[i], "brunone": brunone[i]}
                self._fill_points(pipe, row)
                first += reaches[i] + 1
            else:  # a rigid column with half its elasticity at each end, or a bare loss within a run
                inertia = pipe.length / (self._gravity * pipe.area) if fit.lumped[i] else 0.0
                self._lumped.add_loss(key, start, end, pipe.diameter, 0.0)
                self._links[key].update(
                    flow=flow[i], linear=linear[i], quadratic=quadratic[i], inertia=inertia
                )
                for node in (self._nodes[start], self._nodes[end]):
                    node["elasticity"] = node.get("elasticity", 0) + inertia / impedance[i] ** 2 / 2

    def _fill_points(self, pipe: Pipe, row: dict) -> None:
        span, count = slice(row["first"], row["last"] + 1), row["last"] - row["first"]
        along = np.arange(count + 1) / count
        head = self._nodes[row["start"]]["head"] * (1 - along) + self._nodes[row["end"]]["head"] * along
        self.wave.head[span] = self.points.highest[span] = self.points.lowest[span] = head
        self.wave.flow[span] = self._state.flow[pipe.name]
        low, high = (self._state.network.nodes[name].elevation for name in (pipe.start, pipe.end))
        invert = -np.inf if low is None or high is None else low + (high - low) * along
        self.points.vapour_head[span] = invert + pipe.diameter + VAPOUR
        if (head < self.points.vapour_head[span]).any():
            raise SolverError(f"pipe {pipe.name!r}: the steady pressure is below the vapour pressure")

    def _inlet(self, pipe: Pipe) -> Key:
        """The node at which the pipe begins: a new one behind its check valve, if it has one."""
        if not pipe.check_valve:
            return pipe.start, ""
        key, flow = (pipe.name, "check valve"), self._state.flow[pipe.name]
        elevation = self._state.network.nodes[pipe.start].elevation
        row = self._lumped.new_node(key, self._state.head[pipe.start if flow else pipe.end])
        if elevation is not None:
            row["vapour_head"] = elevation + pipe.diameter + VAPOUR
        self._lumped.add_loss(key, (pipe.start, ""), key, pipe.diameter, 0.0)
        self._links[key].update(flow=flow, one_way=True, shut=not flow)
        return key

    def _coupled_nodes(self) -> list[Key]:
        """The nodes that pipes alone do not settle, with those that a link joins close together."""
        linked = {link[end] for link in self._links.values() for end in ("start", "end")}
        piped = {pipe[end] for pipe in self._pipes.values() for end in ("start", "end")}
        keys = [
            key for key, row in self._nodes.items() if key in linked or key not in piped or "volume" in row
        ]
        if len(keys) <= _FEW_NODES:
            return keys
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        at = {key: row for row, key in enumerate(keys)}
        ends = np.array(
            [(at[link["start"]], at[link["end"]]) for link in self._links.values()], dtype=np.int32
        )
        graph = csr_array((np.ones(len(ends)), tuple(ends.reshape(-1, 2).T)), shape=(len(keys), len(keys)))
        return [keys[row] for row in reverse_cuthill_mckee(graph)]

    def _records(self, rows: list[dict], dtype: np.dtype) -> np.ndarray:
        records = np.zeros(len(rows), dtype)
        for field in {field for row in rows for field in row}:
            values = [row.get(field, 0) for row in rows]
            records[field] = [self.node_at[key] for key in values] if field in ("start", "end") else values
        return records

    def _lay_out_matrix(self) -> np.ndarray:
        low, high = np.sort([self.links["start"], self.links["end"]], axis=0)
        diagonal = np.arange(self.nodes.size)
        first_column = diagonal.copy()
        np.minimum.at(first_column, high, low)
        filled = np.cumsum(diagonal - first_column + 1)
        self.nodes["first_column"], self.nodes["row"] = first_column, filled - 1 - diagonal
        self.links["slot"] = self.nodes["row"][high] + low
        return np.zeros(filled[-1])

    def _start_histories(self) -> None:
        nodes, links = self.nodes, self.links
        self.spare_wave.flow[:] = self.wave.flow
        links["flow_last"] = links["flow_before"] = links["flow"]
        nodes["highest"] = nodes["lowest"] = nodes["head_last"] = nodes["head"]
        nodes["volume"] += nodes["elasticity"] * nodes["head"]
        nodes["volume_before"] = nodes["volume"]
        for elements, flow in (
            (links, links["flow"]),
            (self.pipes, self.wave.flow[self.pipes["first"]]),
        ):
            nodes["exchange"] += np.bincount(elements["end"], flow, nodes.size)
            nodes["exchange"] -= np.bincount(elements["start"], flow, nodes.size)


def _friction_terms(losses: PipeLosses, flow: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """r₁ and r₂ of loss = r₁ Q + r₂ Q |Q|: exact at the steady flow, and fitted at a second one."""
    steady = np.where(flow == 0, 0.1 * losses.area, np.abs(flow))
    other = np.where(steady > 0.5 * losses.area, steady / 2, losses.area)  # half the flow, or 1 m/s
    secant = losses(steady)[0] / steady
    quadratic = np.clip((secant - losses(other)[0] / other) / (steady - other), 0, secant / steady)
    return secant - quadratic * steady, quadratic


def _brunone_coefficient(reynolds: np.ndarray) -> np.ndarray:
    """k = √C* / 2, with Vardy and Brown's shear decay coefficient C* of a smooth pipe."""
    turbulent = np.maximum(reynolds, 2000)
    decay = np.where(reynolds < 2000, 0.00476, 7.41 / turbulent ** np.log10(14.3 / turbulent**0.05))
    return np.sqrt(decay) / 2
