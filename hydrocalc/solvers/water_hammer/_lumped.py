"""What has no length in the model: nodes, their protections, valves, weirs and pumps."""

import math

from hydrocalc.errors import InputError, SolverError
from hydrocalc.formulas.constants import AIR_DENSITY, WATER_DENSITY
from hydrocalc.network import (
    AirVessel,
    FlowControlValve,
    Junction,
    Node,
    OneWayTank,
    Pump,
    ReliefValve,
    Reservoir,
    Tank,
    Valve,
    Weir,
)
from hydrocalc.network._nodes import tank_volume
from hydrocalc.solvers._vessels import Cushion
from hydrocalc.solvers.water_hammer._arrays import RESERVOIR, VAPOUR
from hydrocalc.solvers.water_hammer._pumps import curve_pieces, known_flows
from hydrocalc.solvers.water_hammer._system import System
from hydrocalc.solvers.water_hammer._valves import steady_k

# A node or link of the network is (name, ""). The model adds a tank's "surface", a pipe's "check valve",
# and a junction's "air vessel", "relief valve" and "one-way tank".
Key = tuple[str, str]


class Lumped:
    """`nodes` and `links` hold the fields of `NODE` and `LINK` records, with keys for their ends."""

    def __init__(self, system: System) -> None:
        self._state = state = system.state
        self._gravity = state.network.gravity
        self.nodes: dict[Key, dict] = {}
        self.links: dict[Key, dict] = {}
        self.tank_steps: list[tuple[float, float, float]] = []
        self.curve_pieces: list[tuple[float, ...]] = []
        self.cushions: dict[Key, Cushion] = {}  # by the node that holds the air

        self.bore = dict.fromkeys(state.head, 0.0)
        for pipe in system.pipes:
            for end in (pipe.start, pipe.end):
                self.bore[end] = max(self.bore[end], pipe.diameter)
        for name in state.head:
            self._add_node(state.network.nodes[name])
        for valve in system.valves.values():
            self._add_valve(valve)
        for weir in system.weirs:
            self._add_weir(weir)
        for pump in system.pumps.values():
            self._add_pump(pump)

    def new_node(self, key: Key, head: float) -> dict:
        self.nodes[key] = {
            "head": head,
            "overflow": math.inf,
            "vapour_head": -math.inf,
            "vent_level": -math.inf,
        }
        return self.nodes[key]

    def _add_node(self, node: Node) -> None:
        row = self.new_node((node.name, ""), self._state.head[node.name])
        if isinstance(node, Reservoir):
            row["state"] = RESERVOIR
            return
        if isinstance(node, Tank):
            self._add_tank(node, row)
        elif node.air_valve:
            self._add_air_valve(node, row)
        elif node.elevation is not None:
            row["vapour_head"] = node.elevation + self.bore[node.name] + VAPOUR
        row["demand"] = node.demand
        if row["head"] < row["vapour_head"]:
            raise SolverError(f"node {node.name!r}: the steady pressure is below the vapour pressure")
        if isinstance(node, Junction):
            if node.air_vessel:
                self._add_air_vessel(node, node.air_vessel, row["head"])
            if node.relief_valve:
                self._add_relief_valve(node, node.relief_valve, row["head"])
            if node.one_way_tank:
                self._add_one_way_tank(node, node.one_way_tank, row["head"])

    def _add_air_vessel(self, node: Junction, vessel: AirVessel, head: float) -> None:
        key, outward = (node.name, ""), vessel.outflow_resistance
        if outward or vessel.inflow_resistance:
            key = (node.name, "air vessel")
            self.new_node(key, head)
            throttle = self._add_branch(key, key, (node.name, ""), outward)
            throttle.update(extra_reverse=vessel.inflow_resistance - outward, is_smooth=True)
        cushion = self.cushions[key] = Cushion.at(node, vessel, head)
        self.nodes[key].update(
            gas_constant=vessel.air_volume * cushion.pressure ** (1 / vessel.exponent),
            gas_power=-1 / vessel.exponent,
            vacuum=cushion.vacuum,
            gas=vessel.air_volume,
            gas_head=head,
            volume=-vessel.air_volume,
        )

    def _add_relief_valve(self, node: Junction, valve: ReliefValve, head: float) -> None:
        if valve.setting < head:
            raise InputError(
                f"relief valve at {node.name!r}: expected a setting above the steady {head:.2f} m"
            )
        key = (node.name, "relief valve")
        self.new_node(key, valve.setting)["state"] = RESERVOIR
        self._add_branch(key, (node.name, ""), key, valve.coefficient**-2).update(one_way=True, shut=True)

    def _add_one_way_tank(self, node: Junction, tank: OneWayTank, head: float) -> None:
        floor = -math.inf if node.elevation is None else node.elevation
        if not floor < tank.level <= head:
            raise InputError(
                f"one-way tank at {node.name!r}: expected a level above the pipe and below the steady {head:.2f} m"
            )
        key = (node.name, "one-way tank")
        row = self.new_node(key, tank.level)
        if tank.area is None:
            row["state"] = RESERVOIR
        elif node.elevation is None:
            raise InputError(f"node {node.name!r}: expected an elevation, as its one-way tank has an area")
        else:
            self._add_tank(Tank(node.name, ((floor, tank.area),)), row)
        self._add_branch(key, key, (node.name, ""), tank.resistance).update(one_way=True, shut=True)

    def _add_branch(self, key: Key, start: Key, end: Key, resistance: float) -> dict:
        """The short connection of a protection."""
        self.add_loss(key, start, end, self.bore[key[0]] or 1.0, 0.0)
        self.links[key]["quadratic"] = resistance
        return self.links[key]

    def _add_pump(self, pump: Pump) -> None:
        flow = self._state.flow[pump.name]
        first, (least, most) = len(self.curve_pieces), known_flows(pump)
        self.curve_pieces += curve_pieces(pump, flow)
        self.links[pump.name, ""] = {
            "start": (pump.start, ""),
            "end": (pump.end, ""),
            "flow": flow,
            "is_smooth": True,
            "one_way": True,
            "shut": flow <= 0,
            "speed": pump.is_open,
            "curve_first": first,
            "curve_stop": len(self.curve_pieces),
            "least_flow": least,
            "most_flow": most,
            "least_slope": 1e-4 * pump.curve[0][1] / pump.curve[-1][0],
            **dict.fromkeys(("trips_at", "closes_at", "beyond_at", "below_at"), math.inf),
        }

    def _add_air_valve(self, node: Junction, row: dict) -> None:
        if node.elevation is None or node.air_valve is None:
            raise InputError(f"node {node.name!r}: expected an elevation, as it has an air valve")
        row["vent_level"] = node.elevation + self.bore[node.name]
        if row["head"] < row["vent_level"]:
            raise SolverError(
                f"node {node.name!r}: the steady head is below the air valve, which lets air in"
            )
        valve = node.air_valve
        area = valve.count * math.pi * valve.diameter**2 / 4
        resistance = AIR_DENSITY / (WATER_DENSITY * 2 * self._gravity * area**2)
        row.update(vent_in=valve.k_in * resistance, vent_out=valve.k_out * resistance)

    def _add_tank(self, tank: Tank, row: dict) -> None:
        if tank.throttle:
            row = self.nodes[tank.name, "surface"] = dict(row)
            surface, k = (tank.name, "surface"), tank.throttle.coefficient**-2
            self.add_loss(surface, (tank.name, ""), surface, tank.throttle.diameter, k)
        row["overflow"] = math.inf if tank.overflow is None else tank.overflow
        if not tank.floor <= row["head"] <= row["overflow"]:
            raise SolverError(f"tank {tank.name!r}: the steady level is not between floor and overflow")
        row["volume"] = tank_volume(tank, row["head"])
        row["tank_first"] = len(self.tank_steps)
        self.tank_steps += [(level, area, tank_volume(tank, level)) for level, area in tank.areas]
        row["tank_stop"] = len(self.tank_steps)

    def _add_valve(self, valve: Valve | FlowControlValve) -> None:
        key, flow = (valve.name, ""), self._state.flow[valve.name]
        self.add_loss(key, (valve.start, ""), (valve.end, ""), valve.diameter, steady_k(self._state, valve))
        one_way = isinstance(valve, Valve) and valve.check_valve
        self.links[key].update(flow=flow, one_way=one_way, shut=one_way and not flow, capacity=valve.is_open)

    def _add_weir(self, weir: Weir) -> None:
        for end in (weir.start, weir.end):
            if (end, "surface") in self.nodes or isinstance(self._state.network.nodes[end], Junction):
                raise InputError(
                    f"weir {weir.name!r}: expected a reservoir or a tank with no throttle at {end!r}"
                )
        self.links[weir.name, ""] = {
            "start": (weir.start, ""),
            "end": (weir.end, ""),
            "flow": self._state.flow[weir.name],
            "weir": weir.coefficient * weir.length * math.sqrt(2 * self._gravity),
            "crest": weir.crest,
        }

    def add_loss(self, key: Key, start: Key, end: Key, diameter: float, k: float) -> None:
        area = math.pi * diameter**2 / 4
        self.links[key] = {
            "start": start,
            "end": end,
            "capacity": 1.0,
            "quadratic": k / (2 * self._gravity * area**2),
            "least_slope": 1e-4 / (self._gravity * area),  # only steers Newton where there is no loss
        }
