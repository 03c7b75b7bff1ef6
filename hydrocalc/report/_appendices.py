"""The text and tables of the two appendices: the comparison with the source, and the provenance."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from hydrocalc.io._parameters import BASES, Parameter
from hydrocalc.report._comparison import STATUSES, Compared, Comparison
from hydrocalc.report._italian import DASH, escape, fill, number
from hydrocalc.report._tables import Number, Table, make_table
from hydrocalc.report.glossary import parameter_label

BASIS_NAMES = {"stated": "dichiarata", "reconciled": "riconciliata"}
_STATUS_NAMES = dict(zip(STATUSES, ("concorde", "calibrato", "diverso", "non confrontabile"), strict=True))
_ROWS_PER_CAUSE = 5
_OTHER_BASIS = (
    "Lo scarto dipende dai dati di ingresso: sull'altra base di calcolo il valore pubblicato è ritrovato."
)
_NO_CAUSE = "La causa non è stata individuata."
_COLUMNS = {
    "label": "Grandezza", "where": "Fonte", "unit": "Unità", "published": "Pubblicato",
    "stated": "Base dichiarata", "reconciled": "Base riconciliata", "difference": "Scarto",
}  # fmt: skip


def _row(row: Compared, basis: str) -> dict[str, Any]:
    decimals = max(row.decimals, 0)
    return {
        "key": row.key,
        "label": row.label,
        "where": row.where,
        "unit": row.unit.strip("-"),
        "published": Number(row.published, decimals),
        **{each: Number(row.computed[each], decimals + 1) for each in BASES},
        "difference": Number(row.difference(basis) if row.comparable else None, f"+.{decimals + 1}f"),
        "tolerance": row.tolerance,
        "status": _STATUS_NAMES[row.status(basis)],
    }


def _cause(row: Compared, comparison: Comparison, basis: str) -> str:
    if row.status(basis) != "differs":
        return ""
    if row.cause:
        return comparison.causes[row.cause]
    return _OTHER_BASIS if any(row.status(each) != "differs" for each in BASES) else _NO_CAUSE


def _differences(comparison: Comparison, basis: str) -> Iterator[str | Table]:
    by_cause = defaultdict(list)
    for row in comparison.rows:
        if cause := _cause(row, comparison, basis):
            by_cause[cause].append(row)
    if not by_cause:
        yield "Nessun valore confrontabile si scosta da quello pubblicato oltre la tolleranza."
        return
    yield (
        "Le cause degli scarti sono elencate di seguito; la [tabella](#tab-comparison-differences) riporta "
        "per ciascuna i valori con lo scarto maggiore rispetto alla tolleranza."
    )
    yield "\n".join(
        f"{index}. {escape(cause)} ({len(rows)} {'valore' if len(rows) == 1 else 'valori'})"
        for index, (cause, rows) in enumerate(by_cause.items(), 1)
    )
    shown = []
    for index, rows in enumerate(by_cause.values(), 1):
        ranked = sorted(rows, key=lambda row: -round(abs(row.difference(basis) or 0) / row.tolerance, 3))
        shown += [_row(row, basis) | {"cause": index} for row in rows if row in ranked[:_ROWS_PER_CAUSE]]
    yield make_table(
        "tab-comparison-differences",
        "Valori diversi da quelli pubblicati",
        shown,
        _COLUMNS | {"cause": "Causa"},
    )


def comparison_blocks(comparison: Comparison, basis: str) -> Iterator[str | Table]:
    """Counts, headline values and differences for the reader; every row for the spreadsheet."""
    yield fill(
        "I {count} valori stampati nella relazione di riferimento sono confrontati con il calcolo su due basi: "
        "la base *dichiarata* usa i dati e le formule del testo, la base *riconciliata* quelli che le sue "
        "tabelle implicano. Questa relazione adotta la base {name}, alla quale si riferiscono scarti ed esiti. "
        "Un valore è *concorde* se lo scarto rientra nella tolleranza; è *calibrato* se è servito a stimare un "
        "dato, e allora l'accordo non è una conferma. Le figure e i disegni originali non erano disponibili: "
        "uno scarto non indica di per sé un errore della fonte.",
        {"count": len(comparison.rows), "name": BASIS_NAMES[basis]},
    )
    yield f"La tolleranza di partenza è mezza unità dell'ultima cifra stampata. {escape(comparison.tolerances)}"
    if comparison.changed:
        yield fill(
            "**Alcuni dati di ingresso non sono quelli della fonte** ({names}): i valori che ne dipendono sono "
            "*non confrontabili*.",
            {"names": comparison.changed},
        )
    yield "La [tabella](#tab-comparison-counts) conta gli esiti; l'elenco completo è nel foglio di calcolo allegato."
    counts = [{"basis": BASIS_NAMES[each].capitalize(), **comparison.counts(each)} for each in BASES]
    heads = dict(zip(STATUSES, ("Concordi", "Calibrati", "Diversi", "Non confrontabili"), strict=True))
    yield make_table(
        "tab-comparison-counts", "Esito del confronto", counts, {"basis": "Base di calcolo"} | heads
    )
    if headlines := [_row(row, basis) for row in comparison.rows if row.headline]:
        yield "I risultati principali sono nella [tabella](#tab-comparison-headline)."
        yield make_table(
            "tab-comparison-headline", "Valori principali", headlines, _COLUMNS | {"status": "Esito"}
        )
    yield from _differences(comparison, basis)
    yield make_table(
        "tab-comparison-all",
        "Confronto completo con i valori pubblicati",
        [_row(row, basis) | {"cause": _cause(row, comparison, basis)} for row in comparison.rows],
        _COLUMNS | {"tolerance": "Tolleranza", "status": "Esito", "cause": "Causa", "key": "Chiave"},
        annex=True,
    )


def value_cell(value: Any) -> Any:
    """A parameter or an input as one cell."""
    if isinstance(value, list | tuple):
        return "; ".join(
            number(item) if isinstance(item, int | float) else str(value_cell(item)) for item in value
        )
    return DASH if value == "" else value


def provenance_blocks(results: Mapping[str, Any], declared: Mapping[str, Parameter]) -> Iterator[str | Table]:
    """What it takes to make the same report again."""
    yield fill(
        "La relazione è generata dal quaderno di calcolo {name}. I parametri della "
        "[tabella](#tab-parameters) sono riportati con il nome che hanno nel quaderno: a parità di parametri, di "
        "dati e di data si ottiene lo stesso documento.",
        {"name": results["notebook"]},
    )
    rows = [
        {
            "name": name,
            "label": parameter_label(results["notebook"], name) or "",
            "value": value_cell(value),
            "unit": declared[name].unit.strip("-"),
        }
        for name, value in results["parameters"].items()
    ]
    yield make_table(
        "tab-parameters",
        "Parametri del calcolo",
        rows,
        {"name": "Parametro", "label": "Significato", "value": "Valore", "unit": "Unità"},
    )
    if inputs := results["provenance"]["inputs"]:
        yield "I file letti sono identificati dalle impronte della [tabella](#tab-input-files)."
        files = [{"name": name, "hash": digest.removeprefix("sha256:")} for name, digest in inputs.items()]
        yield make_table(
            "tab-input-files", "File di dati", files, {"name": "File", "hash": "Impronta SHA-256"}
        )
