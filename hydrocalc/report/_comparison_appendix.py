"""The text and tables of the appendix that compares a report with its published source."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from hydrocalc._language import noted, tr, tr_data
from hydrocalc.io._parameters import BASES
from hydrocalc.report._comparison import STATUSES, Compared, Comparison
from hydrocalc.report._tables import Number, Table, make_table
from hydrocalc.report._wording import escape, fill

BASIS_NAMES = {"stated": noted("dichiarata"), "reconciled": noted("riconciliata")}
_STATUS_NAMES = dict(
    zip(
        STATUSES,
        (noted("concorde"), noted("calibrato"), noted("diverso"), noted("non confrontabile")),
        strict=True,
    )
)
_ROWS_PER_CAUSE = 5
_OTHER_BASIS = noted(
    "Lo scarto dipende dai dati di ingresso: sull'altra base di calcolo il valore pubblicato è ritrovato."
)
_NO_CAUSE = noted("La causa non è stata individuata.")


def _columns() -> dict[str, str]:
    return {
        "label": tr("Grandezza"),
        "where": tr("Riferimento"),
        "unit": tr("Unità"),
        "published": tr("Pubblicato"),
        "stated": tr("Base dichiarata"),
        "reconciled": tr("Base riconciliata"),
        "difference": tr("Scarto"),
    }


def _row(row: Compared, basis: str) -> dict[str, Any]:
    decimals = max(row.decimals, 0)
    return {
        "key": row.key,
        "label": tr_data(row.label),
        "where": tr_data(row.where),
        "unit": row.unit.strip("-"),
        "published": Number(row.published, decimals),
        **{each: Number(row.computed[each], decimals + 1) for each in BASES},
        "difference": Number(row.difference(basis) if row.comparable else None, f"+.{decimals + 1}f"),
        "tolerance": row.tolerance,
        "status": tr(_STATUS_NAMES[row.status(basis)]),
    }


def _cause(row: Compared, comparison: Comparison, basis: str) -> str:
    if row.status(basis) != "differs":
        return ""
    if row.cause:
        return tr_data(comparison.causes[row.cause])
    return tr(_OTHER_BASIS if any(row.status(each) != "differs" for each in BASES) else _NO_CAUSE)


def _differences(comparison: Comparison, basis: str) -> Iterator[str | Table]:
    by_cause = defaultdict(list)
    for row in comparison.rows:
        if cause := _cause(row, comparison, basis):
            by_cause[cause].append(row)
    if not by_cause:
        yield tr("Nessun valore confrontabile si scosta da quello pubblicato oltre la tolleranza.")
        return
    yield (
        tr(
            "Le cause degli scarti sono elencate di seguito; la [tabella](#tab-comparison-differences) riporta "
            "per ciascuna i valori con lo scarto maggiore rispetto alla tolleranza."
        )
    )
    yield "\n".join(
        f"{index}. {escape(cause)} ({len(rows)} {tr('valore') if len(rows) == 1 else tr('valori')})"
        for index, (cause, rows) in enumerate(by_cause.items(), 1)
    )
    shown = []
    for index, rows in enumerate(by_cause.values(), 1):
        ranked = sorted(rows, key=lambda row: -round(abs(row.difference(basis) or 0) / row.tolerance, 3))
        shown += [_row(row, basis) | {"cause": index} for row in rows if row in ranked[:_ROWS_PER_CAUSE]]
    yield make_table(
        "tab-comparison-differences",
        tr("Valori diversi da quelli pubblicati"),
        shown,
        _columns() | {"cause": tr("Causa")},
    )


def comparison_blocks(comparison: Comparison, basis: str) -> Iterator[str | Table]:
    """Counts, headline values and differences for the reader; every row for the spreadsheet."""
    yield fill(
        tr(
            "I valori stampati nella relazione di riferimento, {count} in tutto, sono confrontati con il calcolo "
            "su due basi: "
            "la base *dichiarata* usa i dati e le formule del testo, la base *riconciliata* quelli che le sue "
            "tabelle implicano. Questa relazione adotta la base {name}, alla quale si riferiscono scarti ed esiti. "
            "Un valore è *concorde* se lo scarto rientra nella tolleranza; è *calibrato* se è servito a stimare un "
            "dato, e allora l'accordo non è una conferma. Le figure e i disegni originali non erano disponibili: "
            "uno scarto non indica di per sé un errore della relazione pubblicata."
        ),
        {"count": len(comparison.rows), "name": tr(BASIS_NAMES[basis])},
    )
    yield fill(
        tr("La tolleranza di partenza è mezza unità dell'ultima cifra stampata. {more}"),
        {"more": tr_data(comparison.tolerances)},
    )
    if comparison.changed:
        yield fill(
            tr(
                "**Alcuni dati di ingresso non sono quelli della relazione pubblicata** ({names}): "
                "i valori che ne dipendono sono *non confrontabili*."
            ),
            {"names": comparison.changed},
        )
    yield tr(
        "La [tabella](#tab-comparison-counts) conta gli esiti; l'elenco completo è nel foglio di calcolo allegato."
    )
    counts = [{"basis": tr(BASIS_NAMES[each]).capitalize(), **comparison.counts(each)} for each in BASES]
    heads = dict(
        zip(STATUSES, (tr("Concordi"), tr("Calibrati"), tr("Diversi"), tr("Non confrontabili")), strict=True)
    )
    yield make_table(
        "tab-comparison-counts", tr("Esito del confronto"), counts, {"basis": tr("Base di calcolo")} | heads
    )
    if headlines := [_row(row, basis) for row in comparison.rows if row.headline]:
        yield tr("I risultati principali sono nella [tabella](#tab-comparison-headline).")
        yield make_table(
            "tab-comparison-headline",
            tr("Valori principali"),
            headlines,
            _columns() | {"status": tr("Esito")},
        )
    yield from _differences(comparison, basis)
    yield make_table(
        "tab-comparison-all",
        tr("Confronto completo con i valori pubblicati"),
        [_row(row, basis) | {"cause": _cause(row, comparison, basis)} for row in comparison.rows],
        _columns()
        | {"tolerance": tr("Tolleranza"), "status": tr("Esito"), "cause": tr("Causa"), "key": tr("Chiave")},
        annex=True,
    )
