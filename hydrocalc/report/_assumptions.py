"""Assumed inputs with their plausible ranges, and whether a verdict turns within them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from hydrocalc import doubts
from hydrocalc._language import noted, tr
from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.report import glossary
from hydrocalc.report._checks import Check
from hydrocalc.report._misreadings import MISREAD
from hydrocalc.report._tables import Table, make_table
from hydrocalc.report._wording import number, quoted, with_unit

TRIED = "__tried_assumptions__"  # in a notebook's namespace: the values that a sweep tries
Trial = Callable[[Any], float | tuple[float, float] | None]  # an assumption's value -> value[, limit]
_TURN_PRECISION = 2e-3  # of the distance to the end of the range
_TURNS = {  # by the side of the turning value, and by whether the check passes there
    ("above", True): noted("Dipende da un dato assunto, {datum}: oltre {value} la verifica è soddisfatta."),
    ("above", False): noted(
        "Dipende da un dato assunto, {datum}: oltre {value} la verifica non è soddisfatta."
    ),
    ("below", True): noted("Dipende da un dato assunto, {datum}: sotto {value} la verifica è soddisfatta."),
    ("below", False): noted(
        "Dipende da un dato assunto, {datum}: sotto {value} la verifica non è soddisfatta."
    ),
    ("at", True): noted("Dipende da un dato assunto, {datum}: con {value} la verifica è soddisfatta."),
    ("at", False): noted("Dipende da un dato assunto, {datum}: con {value} la verifica non è soddisfatta."),
}


@dataclass(frozen=True)
class Assumption:
    """`low` and `high` are the ends of its plausible range, or two choices. `scale` leads to `unit`."""

    name: str
    label: str
    value: Any
    low: Any
    high: Any
    reason: str
    unit: str = ""
    scale: float = 1
    confirmed: bool = False

    @property
    def ends(self) -> list[Any]:
        """The values to try: none once it is confirmed."""
        return [] if self.confirmed else [end for end in (self.low, self.high) if end != self.value]

    def printed(self, value: Any, spec: str = ".6g") -> str:
        if isinstance(value, str):
            choice = glossary.find(f"{self.name}={value}")
            return quoted(choice.label if choice else value)
        return with_unit(value * self.scale, self.unit, spec)

    def as_json(self) -> dict[str, Any]:
        numbers = {name: getattr(self, name) for name in ("value", "low", "high")}
        return {"name": self.name, "label": self.label, **numbers, "confirmed": self.confirmed}


def _with_limit(check: Check, limit: float) -> Check:
    return replace(check, at_least=limit) if check.at_most is None else replace(check, at_most=limit)


def _tried(check: Check, trial: Trial, value: Any) -> Check:
    """The check with an assumption at `value`. What cannot be computed does not pass."""
    try:
        with doubts.collected():
            outcome = trial(value)
    except (InputError, SolverError):
        outcome = None
    if isinstance(outcome, tuple):
        return _with_limit(replace(check, value=outcome[0]), outcome[1])
    return replace(check, value=outcome)


def _turning_value(check: Check, assumption: Assumption, trial: Trial, end: float, at_end: Check) -> float:
    from scipy.optimize import brentq

    known = {assumption.value: check, end: at_end}

    def margin(value: float) -> float:
        tried = known.get(value) or _tried(check, trial, value)
        return -1.0 if tried.margin is None else tried.margin or 1e-12  # on the limit is a pass

    return brentq(margin, assumption.value, end, xtol=_TURN_PRECISION * abs(end - assumption.value))


def _where_it_turns(
    check: Check, assumption: Assumption, trial: Trial, end: Any, at_end: Check
) -> tuple[str, str]:
    """The sentence, and the value that it names."""
    if at_end.value is None:
        return tr(
            "Dipende da un dato assunto, {datum}: con {value} il risultato non è calcolabile."
        ), assumption.printed(end)
    if isinstance(end, str):
        return tr(_TURNS["at", at_end.passed]), assumption.printed(end)
    value = _turning_value(check, assumption, trial, end, at_end)
    precision = _TURN_PRECISION * abs(end - assumption.value) * assumption.scale
    decimals = max(0, math.floor(-math.log10(precision)))
    side = "above" if end > assumption.value else "below"
    return tr(_TURNS[side, at_end.passed]), assumption.printed(
        value, f".{decimals}f" if decimals <= 6 else ".3g"
    )


def _turn(check: Check, assumption: Assumption, trial: Trial) -> str:
    """The sentence that says where the verdict turns within the assumption's range; empty if it does not."""
    for end in assumption.ends:
        at_end = _tried(check, trial, end)
        if at_end.passed != check.passed:
            sentence, value = _where_it_turns(check, assumption, trial, end, at_end)
            datum = f"{quoted(assumption.label)} ({assumption.printed(assumption.value)})"
            return sentence.format(datum=datum, value=value)
    return ""


def _limit_in_doubt(check: Check, limit: Assumption) -> str:
    """The sentence for a verdict that another plausible value of our own limit would turn; or empty."""
    factor = check.limit / limit.value if limit.value else limit.scale  # the check may have another unit
    if all(_with_limit(check, end * factor).passed == check.passed for end in limit.ends):
        return ""
    return tr(
        "Il limite, «{label}», è assunto e non prescritto: va fissato con il committente "
        "(valori plausibili da {low} a {high})."
    ).format(label=limit.label, low=limit.printed(limit.low), high=limit.printed(limit.high))


def _premise_in_doubt(check: Check, premise: Check) -> str:
    """A failure stays one unless its premise fails too: then its value means nothing."""
    if premise.passed and (premise.verdict == "passed" or not check.passed):
        return ""
    if premise.open_point:
        return tr("Presuppone la verifica «{label}», che è da confermare.").format(label=premise.label)
    return tr("Presuppone la verifica «{label}», che non è soddisfatta.").format(label=premise.label)


def with_open_points(
    check: Check,
    assumptions: Mapping[str, Assumption],
    checks: Mapping[str, Check],
    varies_with: Mapping[str, Trial],
    own_limit: str,
    method_error: float,
    presupposes: Iterable[str],
    misreadings: str,
) -> Check:
    """The check with every reason for which its verdict is left to confirm. See `Report.check`."""
    premises = [presupposes] if isinstance(presupposes, str) else list(presupposes)
    for kind, names, known in (
        ("assumption", [*varies_with, own_limit], assumptions),
        ("check", premises, checks),
    ):
        for name in names:
            if name and name not in known:
                raise unknown_name(kind, name, known, f"check {check.id}")
    reasons = {name: _turn(check, assumptions[name], trial) for name, trial in varies_with.items()}
    if own_limit:
        reasons[own_limit] = _limit_in_doubt(check, assumptions[own_limit])
    if check.margin is not None and abs(check.margin) < method_error:
        error = with_unit(method_error, check.unit, check.digits)
        reasons["method"] = tr("Il margine rientra nell'incertezza del metodo di calcolo, ±{error}.").format(
            error=error
        )
    if check.to_confirm:
        reasons["data"] = check.to_confirm
    reasons[MISREAD] = misreadings
    for id in premises:
        is_said = misreadings and checks[id].passed and checks[id].rests_on == (MISREAD,)
        reasons[id] = "" if is_said else _premise_in_doubt(check, checks[id])
    causes = tuple(name for name, reason in reasons.items() if reason)
    return replace(check, to_confirm=" ".join(reasons[name] for name in causes), rests_on=causes)


def assumptions_table(
    id: str, caption: str, assumptions: Mapping[str, Assumption], checks: list[Check]
) -> Table:
    rows = []
    for each in assumptions.values():
        shown = [
            each.printed(end) if isinstance(end, str) else number(end * each.scale, ".6g")
            for end in (each.value, each.low, each.high)
        ]
        turned = sum(each.name in check.rests_on for check in checks)
        rows.append(
            {
                "label": each.label,
                "unit": each.unit.strip("-"),
                "value": shown[0],
                "range": tr("dato confermato")
                if each.confirmed
                else tr("{low} ÷ {high}").format(low=shown[1], high=shown[2]),
                "reason": each.reason,
                "turned": turned,
            }
        )
    columns = {
        "label": tr("Dato assunto"),
        "unit": tr("Unità"),
        "value": tr("Valore"),
        "range": tr("Intervallo plausibile"),
    }
    note = tr(
        "L'ultima colonna conta le verifiche il cui esito cambia entro l'intervallo, variando un dato alla volta."
    )
    return make_table(
        id, caption, rows, columns | {"reason": tr("Motivo"), "turned": tr("Esiti incerti")}, note=note
    )
