"""One notebook over many sets of parameters. Each finished case is stored, so a sweep resumes."""

import hashlib
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from hydrocalc import __version__
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._notebook import cell_source
from hydrocalc.io._parameters import split_values
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.publish._build import json_bytes
from hydrocalc.publish._calculators import Calculators
from hydrocalc.publish._diff import read_results
from hydrocalc.publish._install import install, require_writable
from hydrocalc.publish._jobs import Job
from hydrocalc.publish._parallel import run_all
from hydrocalc.report._assumptions import TRIED
from hydrocalc.report._results import file_hash

_MAX_CASES = 10_000


@dataclass(frozen=True)
class SweepCase:
    """A case has `results` or an `error`."""

    number: int
    parameters: Mapping[str, Any]
    results: Mapping[str, Any] | None = None
    error: str = ""
    resumed: bool = False

    def checks(self, verdict: str) -> list[str]:
        """The ids of the checks with this verdict."""
        return [
            check["id"] for check in (self.results or {}).get("checks", ()) if check["verdict"] == verdict
        ]

    @property
    def warnings(self) -> list[dict[str, str]]:
        return (self.results or {}).get("warnings", [])

    def __str__(self) -> str:
        state = f"{len(self.checks('failed'))} failed checks"
        if unsure := self.checks("to_confirm"):
            state += f", {len(unsure)} to confirm"
        if self.error:
            state = f"ERROR: {self.error}"
        if self.resumed:
            state += " (already done)"
        settings = " ".join(f"{name}={value}" for name, value in self.parameters.items())
        return f"{settings or 'as reported'}: {state}"


def _table_rows(job: Job, path: Path) -> list[dict[str, Any]]:
    """A blank cell sets nothing."""
    from hydrocalc.io.tables import Field, read_table  # and pandas, which a grid does not need

    numeric = {name for name, entry in job.declared.items() if entry.is_number}
    table = read_table(
        path, [Field(name, float if name in numeric else str, required=False) for name in job.declared]
    )
    for header in table.attrs["ignored"]:
        if not header.startswith("#"):
            raise unknown_name("parameter", header, job.declared, path.name)
    return [
        {
            name: value
            for name, value in row.items()
            if value != "" and not (name in numeric and math.isnan(value))
        }
        for row in table.to_dict("records")
    ]


def parameter_sets(job: Job, grid: Sequence[tuple[str, str]], table: Path | None) -> list[dict[str, Any]]:
    """Each row of the table, crossed with every combination of the grid."""
    if not grid and table is None:
        raise InputError('nothing to sweep: give -g KEY "V1 V2 ..." or --cases TABLE')
    axes: dict[str, list[str]] = {}
    for name, text in grid:
        if name not in job.declared:
            raise unknown_name("parameter", name, job.declared)
        values = split_values(text)
        if not values or any(value.count(",") > 1 or ("," in value and "." in value) for value in values):
            raise InputError(f'-g {name}: expected values parted by spaces, such as "4 5,5 6", got {text!r}')
        axes.setdefault(name, []).extend(values)
    rows = _table_rows(job, table) if table else [{}]
    if (count := len(rows) * math.prod(map(len, axes.values()))) > _MAX_CASES:
        raise InputError(f"the sweep has {count} cases, and the limit is {_MAX_CASES}")
    return [row | dict(zip(axes, values, strict=True)) for row in rows for values in product(*axes.values())]


def _named_files(job: Job, texts: Iterable[object]) -> list[Path]:
    return [*filter(os.path.isfile, (job.folder / str(text) for text in texts))]  # Path's test can raise


def _calculation_digest(job: Job) -> str:
    """Changes with the code, the data or the version, so that no stale case is resumed."""
    folders = dict.fromkeys(root / "data" for root in (job.workbook, bundled_workbook()))
    data = [file_hash(path) for folder in folders for path in sorted(folder.rglob("*")) if path.is_file()]
    sources = [cell_source(cell) for cell in job.cells]
    quoted = re.findall(r"""(?=["']([^"'\n]+)["'])""", "\n".join(sources))
    beside = [file_hash(path) for path in [*sorted(job.folder.glob("*.py")), *_named_files(job, quoted)]]
    return _digest([__version__, sources, data, beside])


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def _with_assumptions(job: Job, tried: Mapping[str, Any]) -> Job:
    source = f"globals()[{TRIED!r}] = {dict(tried)!r}"
    return replace(job, cells=[{"cell_type": "code", "source": source, "metadata": {}}, *job.cells])


def run_cases(
    job: Job,
    sets: Sequence[Mapping[str, Any]],
    folder: Path,
    workers: int | None,
    *,
    of_assumptions: bool = False,
) -> Iterator[SweepCase]:
    """Each case as it ends. One that fails is reported, and tried again the next time."""
    require_writable(folder)
    calculation = _calculation_digest(job)
    pending: dict[int, tuple[Job, SweepCase, Path]] = {}
    for number, given in enumerate(sets, 1):
        try:
            variant = _with_assumptions(job, given) if of_assumptions else job.with_values(given)
        except InputError as error:
            yield SweepCase(number, given, error=str(error))
            continue
        case = SweepCase(
            number, given if of_assumptions else {name: variant.parameters[name] for name in given}
        )
        files = [*variant.files().values(), *_named_files(job, variant.parameters.values())]
        inputs = [
            calculation,
            variant.parameters,
            [*map(file_hash, files)],
            given if of_assumptions else None,
        ]
        stored = folder / "cases" / f"{_digest(inputs)}.json"
        if stored.is_file():
            yield replace(case, results=read_results(stored), resumed=True)
        else:
            pending[id(variant)] = variant, case, stored

    def run(variant: Job, on_cell: Callable[[], None]) -> dict[str, Any]:
        results, stored = calculators.results(variant), pending[id(variant)][2]
        install(stored.parent, {stored.name: json_bytes(results)})
        return results

    with closing(Calculators(job)) as calculators:
        for variant, outcome in run_all([variant for variant, _, _ in pending.values()], run, workers):
            case = pending[id(variant)][1]
            if isinstance(outcome, Exception):
                yield replace(case, error=str(outcome))
            else:
                yield replace(case, results=outcome)
