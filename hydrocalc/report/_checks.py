"""A check: a value against a limit, with its margin and verdict."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from html import escape
from typing import Any

from hydrocalc.report._italian import number, plain, with_unit
from hydrocalc.report._tables import FAILED, Number, Table, make_table

_BASIS_NOTE = "L'esito dipende dalla base di calcolo"


@dataclass(frozen=True)
class Check:
    """`value` must be `at_most` or `at_least` a limit. A value of None cannot be computed, and fails.

    `other_basis` is the same value on the other set of inputs.

    >>> Check("filling", "Grado di riempimento", 0.54, at_most=0.8).passed
    True
    """

    id: str
    label: str
    value: float | None
    _: KW_ONLY
    at_most: float | None = None
    at_least: float | None = None
    unit: str = ""
    digits: int = 2
    note: str = ""
    other_basis: float | None = None

    def __post_init__(self) -> None:
        if (self.at_most is None) == (self.at_least is None):
            raise ValueError(f"check {self.id}: give one of at_most and at_least")
        if not all(math.isfinite(figure) for figure in (self.value, self.limit, self.other_basis) if figure):
            raise ValueError(
                f"check {self.id}: expected finite numbers, or None for a value that does not exist"
            )

    @property
    def limit(self) -> float:
        return float(self.at_most if self.at_most is not None else self.at_least or 0)

    @property
    def margin(self) -> float | None:
        """The distance from the limit, negative on its wrong side."""
        return None if self.value is None else self._margin(self.value)

    @property
    def passed(self) -> bool:
        return self.value is not None and self._margin(self.value) >= 0

    @property
    def depends_on_basis(self) -> bool:
        return self.other_basis is not None and (self._margin(self.other_basis) >= 0) != self.passed

    def _ipython_display_(self) -> None:
        """Nothing: a cell that ends with `report.check(...)` has already shown the verdict."""

    def _margin(self, value: float) -> float:
        if math.isclose(value, self.limit, rel_tol=1e-12):  # round-off decides no verdict
            return 0.0
        return float(self.limit - value if self.at_most is not None else value - self.limit)


def _digits(check: Check) -> int:
    """Enough decimals that a failed value does not print as its limit."""
    digits = check.digits
    while not check.passed and check.margin and abs(check.margin) < 10.0**-digits and digits < 12:
        digits += 1
    return digits


def _relation(check: Check) -> str:
    return "≤" if check.at_most is not None else "≥"


def verdict(check: Check) -> dict[str, Any]:
    """The block that states a check where it is made."""
    digits = _digits(check)
    limit = f"limite {_relation(check)}\xa0{with_unit(check.limit, check.unit, digits)}"
    if check.value is None or check.margin is None:
        body = f"{check.label}: valore non determinabile ({limit})."
    else:
        margin = with_unit(check.margin, check.unit, digits)
        body = f"{check.label}: {with_unit(check.value, check.unit, digits)} ({limit}; margine {margin})."
    if check.other_basis is not None and check.depends_on_basis:
        body += f" {_BASIS_NOTE}: sull'altra il valore è {with_unit(check.other_basis, check.unit, digits)}."
    head = f"Verifica {'soddisfatta' if check.passed else 'NON soddisfatta'}."
    return {
        "kind": "verdict",
        "passed": check.passed,
        "head": head,
        "body": plain(f"{body} {check.note}".strip()),
    }


def overall_verdict(checks: list[Check]) -> dict[str, Any]:
    """The block that opens the summary, and names every failed check."""
    failed = [check.label for check in checks if not check.passed]
    if not failed:
        head = {0: "Non sono state eseguite verifiche.", 1: "L'unica verifica eseguita è soddisfatta."}.get(
            len(checks), f"Tutte le {len(checks)} verifiche sono soddisfatte."
        )
        body = ""
    else:
        head = f"Verifiche NON soddisfatte: {len(failed)} su {len(checks)}."
        body = "; ".join(failed) + "."
    if dependent := [check.label for check in checks if check.depends_on_basis]:
        body += f" {_BASIS_NOTE} per: {'; '.join(dependent)}."
    return {"kind": "verdict", "passed": not failed, "head": head, "body": plain(body.strip())}


def verdict_html(block: dict[str, Any]) -> str:
    colour = "#2e7d32" if block["passed"] else "#b3261e"
    return (
        f'<p class="verdict mathjax_ignore" style="border-left:3px solid {colour};padding:.3em .8em">'
        f'<b style="color:{colour}">{block["head"]}</b> {escape(block["body"], quote=False)}</p>'
    )


def checks_table(id: str, caption: str, checks: Iterable[Check]) -> Table:
    rows, notes = [], []
    for check in checks:
        digits = _digits(check)
        remark = check.note if check.value is None else ""
        if check.other_basis is not None and check.depends_on_basis:
            remark = f"{_BASIS_NOTE}: sull'altra il valore è {number(check.other_basis, digits)}."
        if remark and remark not in notes:
            notes.append(remark)
        rows.append(
            {
                "label": check.label + (f" ({notes.index(remark) + 1})" if remark else ""),
                "unit": check.unit.strip("-"),
                "value": Number(check.value, digits),
                "relation": _relation(check),
                "limit": Number(check.limit, digits),
                "margin": Number(check.margin, digits),
                "verdict": "soddisfatta" if check.passed else FAILED,
            }
        )
    columns = {"label": "Verifica", "unit": "Unità", "value": "Valore", "relation": "", "limit": "Limite"}
    note = " ".join(f"({index}) {remark}" for index, remark in enumerate(notes, 1))
    return make_table(id, caption, rows, columns | {"margin": "Margine", "verdict": "Esito"}, note=note)
