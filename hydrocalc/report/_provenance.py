"""The appendix that says what it takes to make the same report again."""

from collections.abc import Iterator, Mapping
from typing import Any

from hydrocalc._language import tr
from hydrocalc.io._parameters import Parameter
from hydrocalc.report._tables import Table, make_table, value_cell
from hydrocalc.report._wording import fill
from hydrocalc.report.glossary import parameter_label


def provenance_blocks(
    results: Mapping[str, Any], declared: Mapping[str, Parameter], stand_ins: Mapping[str, Any]
) -> Iterator[str | Table]:
    yield fill(
        tr(
            "La relazione è generata dal quaderno di calcolo {name}. I parametri della "
            "[tabella](#tab-parameters) sono riportati con il nome che hanno nel quaderno: a parità di parametri, di "
            "dati e di data si ottiene lo stesso documento."
        ),
        {"name": results["notebook"]},
    )
    rows = [
        {
            "name": f"{name} *" if name in stand_ins else name,
            "label": parameter_label(results["notebook"], name) or "",
            "value": value_cell(stand_ins.get(name, value)),
            "unit": declared[name].unit.strip("-"),
        }
        for name, value in results["parameters"].items()
    ]
    yield make_table(
        "tab-parameters",
        tr("Parametri del calcolo"),
        rows,
        {"name": tr("Parametro"), "label": tr("Significato"), "value": tr("Valore"), "unit": tr("Unità")},
        note=tr(
            "L'asterisco indica un parametro non assegnato, che prende il valore dell'esempio o uno assunto."
        )
        if stand_ins
        else "",
    )
    if inputs := results["provenance"]["inputs"]:
        yield tr("I file letti sono identificati dalle impronte della [tabella](#tab-input-files).")
        files = [{"name": name, "hash": digest.removeprefix("sha256:")} for name, digest in inputs.items()]
        yield make_table(
            "tab-input-files", tr("File di dati"), files, {"name": tr("File"), "hash": tr("Impronta SHA-256")}
        )
