"""The friction laws of a pipe that ignore viscosity, each as λ = unit_factor |Q|^flow_exponent."""

from hydrocalc.formulas import friction
from hydrocalc.formulas._arguments import Quantity
from hydrocalc.formulas._friction_kernels import HAZEN_WILLIAMS_EXPONENT


def flow_exponent(law: str) -> float:
    return HAZEN_WILLIAMS_EXPONENT - 2 if law == "hazen_williams" else 0.0


def unit_factor(law: str, diameter: Quantity, roughness: Quantity, gravity: float) -> Quantity:
    """λ at 1 m³/s."""
    match law:
        case "fully_rough":
            return friction.fully_rough(roughness / diameter)
        case "bazin":
            return friction.bazin(diameter, roughness, gravity=gravity)
        case "strickler":
            return friction.strickler(diameter, roughness, gravity=gravity)
        case "hazen_williams":
            return friction.hazen_williams(1.0, diameter, roughness, gravity=gravity)
    return roughness
