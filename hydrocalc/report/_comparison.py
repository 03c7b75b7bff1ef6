"""Published values beside ours: reading them, and the status of each."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._parameters import BASES
from hydrocalc.report._results import Results, file_hash

if TYPE_CHECKING:
    from hydrocalc.io.case import Case

STATUSES = ("agrees", "fitted", "differs", "not_comparable")
CHECKSUMS = "checksums.sha256"  # the case's files as they were when they matched the source


@dataclass(frozen=True)
class Compared:
    """One printed number. `computed` is ours, by basis."""

    key: str
    label: str
    unit: str
    where: str
    published: float
    decimals: int
    tolerance: float
    headline: bool
    fitted: bool
    cause: str
    comparable: bool
    computed: Mapping[str, float | None]

    def difference(self, basis: str) -> float | None:
        value = self.computed[basis]
        return None if value is None else value - self.published

    def status(self, basis: str) -> str:
        difference = self.difference(basis)
        if not self.comparable:
            return "not_comparable"
        if difference is None or abs(difference) > self.tolerance * (1 + 1e-9):
            return "differs"
        return "fitted" if self.fitted and basis == "reconciled" else "agrees"


@dataclass(frozen=True)
class Comparison:
    """All the printed numbers of a source, and the inputs that are no longer the source's."""

    rows: list[Compared]
    causes: Mapping[str, str]
    tolerances: str
    changed: list[str]

    def counts(self, basis: str) -> dict[str, int]:
        statuses = [row.status(basis) for row in self.rows]
        return {status: statuses.count(status) for status in STATUSES}


def _edited_files(case: "Case") -> list[str]:
    checksums = case.folder / CHECKSUMS
    lines = checksums.read_text(encoding="utf-8").splitlines() if checksums.exists() else []
    original = {case.folder / name: digest for digest, _, name in (line.partition("  ") for line in lines)}
    return sorted({path.name for path in case.files if original.get(path) not in (None, file_hash(path))})


def _changed_parameters(
    sources: Mapping[str, Any], results: Results, place: str
) -> dict[str, tuple[str, ...]]:
    """The parameters that are not the source's, each with the key prefixes that it affects."""
    changed = {}
    for name, source in sources.items():
        if name not in results.parameters:
            raise unknown_name("parameter", name, results.parameters, place)
        if results.parameters[name] != source["value"]:
            changed[name] = tuple(source.get("affects", [""]))
    return changed


def _printed(text: str, place: str) -> tuple[float, int]:
    """A printed number, and its decimals."""
    try:
        printed = Decimal(text.replace(",", "."))
        return float(printed), -int(printed.as_tuple().exponent)
    except (InvalidOperation, ValueError):
        raise InputError(f"{place}: expected a number as it is printed, got {text!r}") from None


def compare(case: "Case", name: str, results: Results) -> Comparison:
    """Set the values in NAME.csv beside `results`, by the rules in NAME.yaml."""
    from hydrocalc.io.tables import Field

    texts = ("unit", "where", "headline", "fitted", "cause")
    fields = [Field(column, kind=str) for column in ("key", "label", "value")]
    fields += [Field(column, kind=str, required=False, default="") for column in texts]
    fields += [Field("tolerance", required=False, default=0.0, minimum=0)]
    rules = case.yaml(f"{name}.yaml")
    causes = rules.get("causes") or {}
    changed = _changed_parameters(rules.get("parameters") or {}, results, f"{name}.yaml")
    changed |= dict.fromkeys(_edited_files(case), ("",))
    affected = tuple(prefix for prefixes in changed.values() for prefix in prefixes)
    values = {basis: results.on_basis(basis) for basis in BASES}
    rows = []
    for row in case.table(f"{name}.csv", fields).to_dict("records"):
        key, comparable = row["key"], not row["key"].startswith(affected)
        for recorded in values.values():
            if comparable and not changed and key not in recorded:
                raise unknown_name("value", key, recorded, f"{name}.csv")
        if row["cause"] and row["cause"] not in causes:
            raise unknown_name("cause", row["cause"], causes, f"{name}.csv")
        published, decimals = _printed(row["value"], f"{name}.csv: {key}")
        rows.append(
            Compared(
                key,
                row["label"],
                row["unit"],
                row["where"],
                published,
                decimals,
                tolerance=0.5 * 10.0**-decimals + row["tolerance"],
                headline=row["headline"] not in ("", "no"),
                fitted=row["fitted"] not in ("", "no"),
                cause=row["cause"],
                comparable=comparable and all(key in recorded for recorded in values.values()),
                computed={basis: values[basis].get(key, {}).get("value") for basis in BASES},
            )
        )
    return Comparison(rows, causes, rules.get("tolerances") or "", list(changed))
