"""What every transient simulation prints: its grid and its volume balance."""

import math
from collections.abc import Mapping

from hydrocalc._language import tr
from hydrocalc.report import Report
from hydrocalc.report._wording import number
from hydrocalc.solvers.mass_oscillation import MassOscillation
from hydrocalc.solvers.water_hammer import WaterHammer

__all__ = ["show_balance", "show_grid"]

_MOST_ROWS = 40  # a longer table goes to the spreadsheet
_MOVED_JOINT = 1e-6  # m


def show_grid(
    report: Report, id: str, caption: str, run: WaterHammer, *, labels: Mapping[str, str] | None = None
) -> None:
    """Print the time step, and each pipe's reaches and wave-speed adjustment. `labels` renames pipes."""
    pipes, lumped = run.pipes, run.pipes["lumped"]
    annex = len(pipes) > _MOST_ROWS
    sentences = [
        tr("Il calcolo procede con un passo di {step:.3g} s su {reaches} tronchi."),
        tr(
            "La celerità è corretta in modo che l'onda percorra un tronco in un passo, e la correzione massima "
            "vale {most:.2f} %."
        ),
        tr("Il foglio di calcolo allegato la riporta per ogni tubazione.")
        if annex
        else tr("La [tabella](#{id}) la riporta per ogni tubazione.").format(id=id),
    ]
    if lumped.any():
        sentences.append(
            tr(
                "Le tubazioni troppo corte per il passo ({count}, per {length:.1f} m in tutto) sono trattate "
                "come elementi concentrati, che ne conservano inerzia, perdite ed elasticità."
            )
        )
    on_grid = pipes["reaches"] * pipes["adjusted_speed"] * run.time_step
    if ((on_grid - pipes["length"])[~lumped].abs() > _MOVED_JOINT).any():
        sentences.append(
            tr(
                "Le tubazioni consecutive con uguale diametro e celerità formano per l'onda un solo tubo, e i "
                "loro giunti sono spostati al punto di calcolo più vicino."
            )
        )
    if ((pipes["reaches"] == 0) & ~lumped).any():
        sentences.append(
            tr(
                "Quelle indicate con zero tronchi condividono il tronco delle vicine, e conservano le proprie "
                "perdite."
            )
        )
    report.text(
        " ".join(sentences),
        step=run.time_step,
        reaches=pipes["reaches"].sum(),
        most=100 * pipes["adjustment"].abs().max(),
        count=lumped.sum(),
        length=pipes["length"][lumped].sum(),
    )
    table = pipes.assign(pipe=[(labels or {}).get(name, name) for name in pipes.index])
    table = table.astype({"reaches": float})
    table.loc[lumped, ["reaches", "adjusted_speed", "adjustment"]] = math.nan
    note = tr("Il trattino indica un elemento concentrato.") if lumped.any() else ""
    columns: dict[str, str | tuple] = {
        "pipe": tr("Tubazione"),
        "length": (tr("Lunghezza"), "m", 1),
        "wave_speed": (tr("Celerità"), "m/s", 1),
        "reaches": (tr("Tronchi di calcolo"), "", 0),
        "adjusted_speed": (tr("Celerità di calcolo"), "m/s", 1),
        "adjustment": (tr("Correzione"), "%", 2, 100),
    }
    report.table(id, caption, table, columns, note=note, annex=annex)


def show_balance(
    report: Report, id: str, caption: str, runs: Mapping[str, WaterHammer | MassOscillation]
) -> None:
    """Print the volumes in, out and stored of each run, by label, and a bound on their mismatch."""
    rows = [
        {"run": label, **vars(run.balance), "error": f"< {_bound(run.balance.relative_error)}"}
        for label, run in runs.items()
    ]
    sentences = tr(
        "La [tabella](#{id}) riporta il bilancio dei volumi: la differenza tra il volume entrato e quello uscito "
        "deve ritrovarsi invasata nel sistema. L'errore, riferito al maggiore dei volumi in gioco, è inferiore "
        "a {error}."
    )
    worst = max(run.balance.relative_error for run in runs.values())
    report.text(sentences.replace("{id}", id), error=_bound(worst))
    digits = 1 if max(row["inflow"] + row["outflow"] for row in rows) > 1000 else 3
    volumes = {"inflow": tr("Entrato"), "outflow": tr("Uscito"), "stored": tr("Invasato")}
    columns = {key: (label, "m³", digits) for key, label in volumes.items()}
    report.table(id, caption, rows, {"run": tr("Simulazione"), **columns, "error": tr("Errore")})


def _bound(error: float) -> str:
    """The next power of ten, from 0.01 % up, so that rounding noise never changes the report."""
    return number(10.0 ** max(math.floor(math.log10(max(error, 1e-9))) + 3, -2), "g") + "\xa0%"
