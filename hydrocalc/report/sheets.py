"""Live formulas for a table's sheet in the XLSX, so that a checker can change an input and follow the row."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hydrocalc._language import tr
from hydrocalc.errors import unknown_name
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY

__all__ = ["Sheet", "loss_formulas", "loss_sheet"]


@dataclass(frozen=True)
class Sheet:
    """What the spreadsheet has beyond the printed table.

    `formulas` gives a column's Python expression, in SI, over the keys of the columns and of `constants`.
    `above.key` and `below.key` are in the next rows, and `total(key)` is the sum of the rows above. A row
    with an entry "formulas" uses those instead, and a cell that is "" has none.

    `columns` are added at the right, as (label, unit, decimals[, scale]): each is a datum of the rows, or
    a step that only its formula gives. Each of `constants` is (label, unit, value).
    """

    formulas: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    constants: Mapping[str, tuple[str, str, float]] = field(default_factory=dict)


_TURBULENT = "max(reynolds, 4000)"
_FIRST_ROOT = f"-2 * log10(roughness / diameter / 3.7 + 5.74 / {_TURBULENT}**0.9)"  # 1/√λ by Swamee and Jain
_FACTORS = {
    "fully_rough": "0.25 / log10(roughness / diameter / 3.71)**2",
    "bazin": "8 * g * ((1 + roughness / sqrt(diameter / 4)) / 87)**2",
    "strickler": "8 * g / (roughness**2 * (diameter / 4)**(1 / 3))",
    "manning": "8 * g * roughness**2 / (diameter / 4)**(1 / 3)",
    "hazen_williams": "10.667 * (abs(flow) / roughness)**1.852 / diameter**4.871 * 2 * g * diameter / velocity**2",
    "fixed": "roughness",
}


def _newton_step(root: str) -> str:
    """On Colebrook's equation. Two of them leave an error below one part in a billion."""
    argument = f"(roughness / diameter / 3.71 + 2.51 * {root} / {_TURBULENT})"
    return f"{root} - ({root} + 2 * log10{argument}) / (1 + 2 * 2.51 / (log(10) * {_TURBULENT} * {argument}))"


def _in_every_regime(root: str, exponent: str) -> str:
    """λ, with the solvers' cubic between Re 2000 and 4000. `exponent` is d ln λ / d ln Re at its end."""
    share = "(reynolds / 2000 - 1)"
    laminar_end = f"0.032 * (1 - {share})**2 * (1 + {share})"
    turbulent_end = f"{share}**2 * (3 - 2 * {share} + ({share} - 1) * {exponent} / 2) / {root}**2"
    slow = f"64 / reynolds if reynolds <= 2000 else {laminar_end} + {turbulent_end}"
    return f"1 / {root}**2 if reynolds >= 4000 else {slow}"


def _friction(law: str) -> dict[str, str]:
    if law == "colebrook":
        exponent = "(-2 / (1 + 10**(-root_2 / 2) * 4000 * log(10) / (2 * 2.51)))"
        steps = {"root_0": _FIRST_ROOT, "root_1": _newton_step("root_0"), "root_2": _newton_step("root_1")}
        return {**steps, "friction_factor": _in_every_regime("root_2", exponent)}
    if law == "swamee_jain":
        exponent = "(-3.6 * 5.74 / 4000**0.9 * 10**(root_0 / 2) / (root_0 * log(10)))"
        return {"root_0": _FIRST_ROOT, "friction_factor": _in_every_regime("root_0", exponent)}
    if law not in _FACTORS:
        raise unknown_name("friction law", law, ["colebrook", "swamee_jain", *_FACTORS])
    return {"friction_factor": _FACTORS[law]}


def loss_formulas(law: str) -> dict[str, str]:
    """A pipe's row from its flow, length, diameter, roughness (the law's own coefficient) and k.

    They give velocity, reynolds, friction_factor, friction_loss, local_loss and head_loss.
    """
    friction = _friction(law)
    kinetic = "velocity * abs(velocity) / (2 * g)"
    return {
        "velocity": "flow / (pi * diameter**2 / 4)",
        "reynolds": "abs(velocity) * diameter / viscosity",
        **friction,
        "friction_factor": f"None if flow == 0 else {friction['friction_factor']}",
        "friction_loss": f"0 if flow == 0 else friction_factor * length / diameter * {kinetic}",
        "local_loss": f"k * {kinetic}",
        "head_loss": "friction_loss + local_loss",
    }


def loss_sheet(law: str, viscosity: float = WATER_VISCOSITY, gravity: float = GRAVITY) -> Sheet:
    """For a table of pipes whose rows have the data of `loss_formulas`. What it does not print is added."""
    columns = {
        "flow": ("Q", "m³/s", 4),
        "length": ("L", "m", 2),
        "diameter": ("D", "m", 4),
        "roughness": (tr("Scabrezza (SI)"), "", ""),
        "k": ("ΣK", "", 3),
        "velocity": ("v", "m/s", 2),
        "reynolds": ("Re", "", 0),
        "root_0": ("1/√λ, Swamee-Jain", "", 5),
        "root_1": (tr("1/√λ, Colebrook, prima iterazione"), "", 5),
        "root_2": (tr("1/√λ, Colebrook, seconda iterazione"), "", 5),
        "friction_factor": ("λ", "", 5),
        "friction_loss": ("ΔH'", "m", 3),
        "local_loss": ("ΔH''", "m", 3),
    }
    constants = {
        "g": (tr("Accelerazione di gravità g"), "m/s²", gravity),
        "viscosity": (tr("Viscosità cinematica ν"), "m²/s", viscosity),
    }
    return Sheet(loss_formulas(law), columns, constants)
