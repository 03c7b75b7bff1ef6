"""The scenarios of a network folder: what each changes, and what it takes from the one it extends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._text import quoted

_LISTS = ("without", "open", "shut")
_KINDS = {
    **dict.fromkeys(("label", "extends", "roughness", "losses"), (str, "a text")),
    **dict.fromkeys(_LISTS, (list, "a list of links or groups")),
    **dict.fromkeys(("inflows", "levels"), (dict, "node: value pairs")),
}


@dataclass(frozen=True)
class Scenario:
    """One way of running the network. `inflows` and `levels` hold numbers or keys of inputs."""

    label: str = ""
    roughness: str = "design"
    losses: str | None = None
    without: frozenset[str] = frozenset()
    is_open: Mapping[str, bool] = field(default_factory=dict)
    inflows: Mapping[str, Any] = field(default_factory=dict)
    levels: Mapping[str, Any] = field(default_factory=dict)


def scenario_place(name: str) -> str:
    return f"scenarios.yaml, scenario {quoted(name)}"


def read_scenarios(content: dict[str, Any], links: Mapping[str, Sequence[str]]) -> dict[str, Scenario]:
    """The scenarios by name. `links` gives the links that each link name or group name stands for."""
    scenarios: dict[str, Scenario] = {}
    for name, given in content.items():
        place = scenario_place(name)
        _validate(given, place)
        if "extends" in given and given["extends"] not in scenarios:
            raise unknown_name("earlier scenario", given["extends"], scenarios, place)
        parent = scenarios.get(given.get("extends"), Scenario())
        without, opened, shut = (_expand(given.get(key, ()), links, place) for key in _LISTS)
        if both := opened & shut:
            raise InputError(f"{place}: expected {min(both)!r} to be either open or shut")
        scenarios[name] = replace(
            parent,
            label=given.get("label", name),
            roughness=given.get("roughness", parent.roughness),
            losses=given.get("losses", parent.losses),
            without=parent.without | without,
            is_open={**parent.is_open, **dict.fromkeys(opened, True), **dict.fromkeys(shut, False)},
            inflows={**parent.inflows, **given.get("inflows", {})},
            levels={**parent.levels, **given.get("levels", {})},
        )
    return scenarios


def _validate(given: Any, place: str) -> None:
    if not isinstance(given, dict):
        raise InputError(f"{place}: expected 'key: value' pairs")
    for key, value in given.items():
        if key not in _KINDS:
            raise unknown_name("key", key, _KINDS, place)
        kind, expected = _KINDS[key]
        if not isinstance(value, kind):
            raise InputError(f"{place}, {key}: expected {expected}")


def _expand(names: Sequence[Any], links: Mapping[str, Sequence[str]], place: str) -> set[str]:
    for name in map(str, names):
        if name not in links:
            raise unknown_name("link or group", name, links, place)
    return {link for name in names for link in links[str(name)]}
