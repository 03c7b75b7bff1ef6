"""What changed between two results.json: parameters, input files, values, verdicts and warnings."""

import json
import math
import operator
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from hydrocalc.errors import InputError
from hydrocalc.io._text import decode, read_bytes
from hydrocalc.report._results import FORMAT

_MAX_MB = 100
_ROUND_OFF = 1e-9


def read_results(path: Path) -> dict[str, Any]:
    """A results.json, or the one in a report's folder."""
    path = path / "results.json" if path.is_dir() else path
    text = decode(read_bytes(path, _MAX_MB), path.name)
    try:
        results = json.loads(text)
        if results["format"] > FORMAT:
            raise InputError(
                f"{path}: format {results['format']} is newer than this hydrocalc reads; upgrade it"
            )
        list(differences(results, results))  # touches every field that is needed
    except InputError:
        raise
    except (ValueError, OverflowError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path}: expected a results.json written by hydrocalc build") from None
    return results


def _same(old: Any, new: Any, tolerance: float = 0, share: float = _ROUND_OFF) -> bool:
    if type(old) in (int, float) and type(new) in (int, float):
        return math.isclose(old, new, rel_tol=share, abs_tol=max(tolerance, share**1.5))
    return old == new


def _figure(value: float | None) -> str:
    return "none" if value is None else f"{value:.6g}"


def _value(entry: Mapping[str, Any]) -> str:
    return f"{_figure(entry['value'])} {entry.get('unit', '').strip('-')}".strip()


def verdict_of(check: Mapping[str, Any]) -> str:
    """passed, failed or to_confirm. A file of an earlier release has only the first two, as `passed`."""
    return check.get("verdict") or ("passed" if check["passed"] else "failed")


def _outcome(check: Mapping[str, Any]) -> str:
    nominal = "passed" if check["passed"] else "FAILED"
    return f"to confirm, nominally {nominal}" if verdict_of(check) == "to_confirm" else nominal


def _same_outcome(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    return _outcome(old) == _outcome(new)


def _verdict(check: Mapping[str, Any]) -> str:
    return f"{_outcome(check)} ({_figure(check['value'])}, limit {_figure(check['limit'])})"


def _warnings(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
    before, after = ([warning["message"] for warning in side.get("warnings", [])] for side in (old, new))
    lines = [f"  gone: {message}" for message in before if message not in after]
    lines += [f"  new: {message}" for message in after if message not in before]
    return ["Warnings", *lines] if lines else []


def _section(
    title: str,
    old: Mapping[str, Any],
    new: Mapping[str, Any],
    text: Callable[[Any], str],
    same: Callable[[Any, Any], bool],
) -> Iterator[str]:
    lines = []
    for key in {**old, **new}:
        before, after = (text(side[key]) if key in side else "(absent)" for side in (old, new))
        if key not in old or key not in new or not same(old[key], new[key]):
            lines.append(f"  {key}: {before} -> {after}")
    yield from [title, *lines] if lines else []


def _sources(results: Mapping[str, Any]) -> dict[str, str]:
    provenance = results.get("provenance", {})
    hashes = {name: digest[:19] for name, digest in provenance.get("inputs", {}).items()}
    return {"notebook": results["notebook"], "hydrocalc": provenance.get("hydrocalc", ""), **hashes}


def differences(
    old: Mapping[str, Any], new: Mapping[str, Any], tolerance: float = 0, *, share: float = _ROUND_OFF
) -> Iterator[str]:
    """Lines of text, none if nothing changed. A value that moved by `tolerance`, or by that `share`, is unchanged."""

    def same_value(before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
        units = {side.get("unit", "").strip("-") for side in (before, after)}  # "" and "-" are one
        return _same(before["value"], after["value"], tolerance, share) and len(units) == 1

    old_checks, new_checks = ({check["id"]: check for check in side["checks"]} for side in (old, new))
    yield from _section("Parameters", old["parameters"], new["parameters"], repr, operator.eq)
    yield from _section("Inputs", _sources(old), _sources(new), str, _same)
    yield from _section("Values", old["values"], new["values"], _value, same_value)
    yield from _section("Verdicts", old_checks, new_checks, _verdict, _same_outcome)
    yield from _warnings(old, new)
