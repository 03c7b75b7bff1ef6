"""The findings of the Sintesi: one for each cause, in order of weight, and none lost."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from hydrocalc._language import noted, tr
from hydrocalc.report._checks import Check, statement, worst_verdict
from hydrocalc.report._misreadings import MISREAD
from hydrocalc.report._wording import escape

_WEIGHTS = ("failed", "to_confirm", "note")
_STATES = {"failed": noted("verifica NON soddisfatta"), "to_confirm": noted("verifica da confermare")}
_REMEDY = noted("Occorre modificare l'opera o le condizioni di esercizio.")


@dataclass(frozen=True)
class _Finding:
    weight: str
    title: str
    body: str  # Markdown

    def __str__(self) -> str:
        state = f" ({tr(_STATES[self.weight])})" if self.weight in _STATES else ""
        return f"**{escape(self.title)}**{state}. {' '.join(filter(None, self.body.splitlines()))}"


def _worst(checks: list[Check]) -> Check:
    """Of those with the worst verdict, the one furthest beyond its limit."""
    gravest = [check for check in checks if check.verdict == worst_verdict(checks)]
    return min(gravest, key=lambda check: round(check.margin or 0, 6))


def _cause(check: Check) -> object:
    """What checks that make one finding have in common."""
    assumptions = set(check.rests_on) - {"data", "method", MISREAD}
    return frozenset(assumptions) or check.open_point or check.id


class Findings:
    """Gathers the `{% call finding(title, prefix, ...) %}` blocks of one text."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self._open = {check.id: check for check in checks if check.verdict != "passed"}
        self._explained: set[str] = set()
        self._written: list[_Finding] = []

    def add(self, title: str, *prefixes: str, caller: Any) -> Markup:
        """A finding on the checks whose ids begin so, which holds only if one of them is not passed.

        Its text may take the worst of them. With no prefix it is a remark, which always holds.
        """
        checks = [
            check
            for check in self._open.values()
            if check.id.startswith(prefixes) and not self._follows(check)
        ]
        if checks:
            self._explained.update(check.id for check in checks)
            body = caller(_worst(checks)) if caller.arguments else caller()
            self._written.append(_Finding(worst_verdict(checks), title, body))
        elif not prefixes:
            self._written.append(_Finding("note", title, caller()))
        return Markup()

    def _follows(self, check: Check) -> bool:
        """Whether it is open only because a check that it presupposes is, or passes but for a misreading."""
        causes = [name for name in check.rests_on if name != MISREAD]
        if not causes:
            return check.passed and MISREAD in check.rests_on and not check.depends_on_basis
        return all(name in self._open for name in causes)

    def _misread(self) -> list[_Finding]:
        if not any(MISREAD in check.rests_on for check in self._open.values()):
            return []
        body = tr(
            "Un dato potrebbe essere stato letto male, come dice l'avvertenza, e le verifiche che ne dipendono "
            "restano aperte. Occorre scriverlo in modo univoco e ripetere il calcolo."
        )
        return [_Finding("to_confirm", tr("Lettura dei dati"), body)]

    def _unexplained(self) -> list[_Finding]:
        by_cause = defaultdict(list)
        for check in self._open.values():
            if check.id not in self._explained and not self._follows(check):
                by_cause[_cause(check)].append(check)
        findings = []
        for checks in by_cause.values():
            worst = _worst(checks)
            sentences = [
                statement(worst).replace(worst.label, tr("Risultato"), 1),
                worst.note,
                worst.open_point or tr(_REMEDY),
            ]
            if len(checks) > 1:
                sentences.append(
                    tr("Le verifiche con la stessa causa sono {count}.").format(count=len(checks))
                )
            findings.append(_Finding(worst.verdict, worst.label, escape(" ".join(filter(None, sentences)))))
        return findings

    def listing(self) -> Markup:
        """The numbered list, with a finding of its own for each open check that no written one covers."""
        findings = sorted(
            [*self._misread(), *self._written, *self._unexplained()],
            key=lambda each: _WEIGHTS.index(each.weight),
        )
        lines = [f"{index}. {finding}" for index, finding in enumerate(findings, 1)]
        return Markup(
            "\n\n" + ("\n".join(lines) or tr("Le verifiche eseguite non danno luogo a rilievi.")) + "\n\n"
        )
