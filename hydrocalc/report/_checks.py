"""A check: a value against a limit, with its margin and verdict."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from hydrocalc._language import noted, tr
from hydrocalc.report._tables import Number, Table, make_table, verdict_words
from hydrocalc.report._tones import box_html
from hydrocalc.report._wording import number, plain, with_unit

_HEADS = {
    "passed": noted("Verifica soddisfatta."),
    "to_confirm": noted("Verifica da confermare."),
    "failed": noted("Verifica NON soddisfatta."),
}
_PLURALS = {
    "passed": noted("soddisfatte"),
    "to_confirm": noted("da confermare"),
    "failed": noted("NON soddisfatte"),
}


@dataclass(frozen=True)
class Check:
    """`value` must be `at_most` or `at_least` a limit. A value of None cannot be computed, and fails.

    `other_basis` is the same value on the other set of inputs. `to_confirm` says, for the report, why the
    data do not settle the verdict, and `rests_on` names the assumptions and checks behind that doubt.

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
    to_confirm: str = ""
    rests_on: tuple[str, ...] = ()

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
        """The outcome at the nominal inputs."""
        return self.value is not None and self._margin(self.value) >= 0

    @property
    def depends_on_basis(self) -> bool:
        return self.other_basis is not None and (self._margin(self.other_basis) >= 0) != self.passed

    @property
    def open_point(self) -> str:
        """What is left to confirm, as the report says it; empty if the verdict is sure."""
        if self.other_basis is None or not self.depends_on_basis:
            return self.to_confirm
        other = with_unit(self.other_basis, self.unit, _digits(self))
        by_basis = tr("L'esito dipende dalla base di calcolo: sull'altra il valore è {other}.").format(
            other=other
        )
        return f"{by_basis} {self.to_confirm}".strip()

    @property
    def verdict(self) -> str:
        """`passed`, `failed` or `to_confirm`."""
        if self.open_point:
            return "to_confirm"
        return "passed" if self.passed else "failed"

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


def statement(check: Check) -> str:
    """The value against its limit, as a sentence."""
    digits = _digits(check)
    limit = f"{_relation(check)}\xa0{with_unit(check.limit, check.unit, digits)}"
    if check.value is None or check.margin is None:
        return tr("{label}: valore non determinabile (limite {limit}).").format(
            label=check.label, limit=limit
        )
    if not digits and not check.unit and check.at_most == 0:  # a count of offenders
        return f"{check.label}: {number(check.value, 0) if check.value else tr('nessun caso')}."
    margin = with_unit(check.margin, check.unit, digits)
    return tr("{label}: {value} (limite {limit}; margine {margin}).").format(
        label=check.label, value=with_unit(check.value, check.unit, digits), limit=limit, margin=margin
    )


def _block(tone: str, passed: bool, head: str, *sentences: str) -> dict[str, Any]:
    body = plain(" ".join(filter(None, sentences)))
    return {"kind": "verdict", "passed": passed, "tone": tone, "head": head, "body": body}


def verdict(check: Check) -> dict[str, Any]:
    """The block that states a check where it is made."""
    head = tr(_HEADS[check.verdict])
    return _block(check.verdict, check.passed, head, statement(check), check.note, check.open_point)


def worst_verdict(checks: Iterable[Check]) -> str:
    verdicts = {check.verdict for check in checks}
    return next((each for each in ("failed", "to_confirm") if each in verdicts), "passed")


def overall_verdict(checks: list[Check], *, named: bool = True) -> dict[str, Any]:
    """The block that counts the verdicts and, if `named`, names every check that is not plainly passed."""
    tone = worst_verdict(checks)
    if tone == "passed":
        few = {0: tr("Non sono state eseguite verifiche."), 1: tr("L'unica verifica eseguita è soddisfatta.")}
        head = few.get(
            len(checks), tr("Tutte le {count} verifiche sono soddisfatte.").format(count=len(checks))
        )
        return _block(tone if checks else "note", True, head)
    counts, names = [], []
    for each in _PLURALS:
        plural = tr(_PLURALS[each])
        labels = [check.label for check in checks if check.verdict == each]
        if labels:
            counts.append(f"{plural}: {len(labels)}")
        if labels and named and each != "passed":
            names.append(f"{plural[0].upper()}{plural[1:]}: {'; '.join(labels)}.")
    head = tr("Verifiche eseguite: {count}; {counts}.").format(count=len(checks), counts="; ".join(counts))
    return _block(tone, all(check.passed for check in checks), head, *names)


def verdict_html(block: dict[str, Any]) -> str:
    return box_html(block["tone"], block["head"], block["body"])


def checks_table(id: str, caption: str, checks: Iterable[Check]) -> Table:
    rows, notes = [], []
    for check in checks:
        digits = _digits(check)
        remark = check.open_point or (check.note if check.value is None else "")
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
                "verdict": verdict_words(check.verdict),
            }
        )
    columns = {
        "label": tr("Verifica"),
        "unit": tr("Unità"),
        "value": tr("Valore"),
        "relation": "",
        "limit": tr("Limite"),
    }
    note = " ".join(f"({index}) {remark}" for index, remark in enumerate(notes, 1))
    return make_table(
        id, caption, rows, columns | {"margin": tr("Margine"), "verdict": tr("Esito")}, note=note
    )
