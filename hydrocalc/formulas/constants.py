"""Physical constants, in SI units."""

__all__ = [
    "AIR_DENSITY",
    "ATMOSPHERIC_PRESSURE",
    "GRAVITY",
    "WATER_BULK_MODULUS",
    "WATER_DENSITY",
    "WATER_VISCOSITY",
]

GRAVITY = 9.81  # m/s²
WATER_DENSITY = 998.0  # kg/m³ at 20 °C
WATER_VISCOSITY = 1.006e-6  # m²/s, kinematic, at 20 °C
WATER_BULK_MODULUS = 2.03e9  # Pa
AIR_DENSITY = 1.292  # kg/m³ at 0 °C and 1 atm
ATMOSPHERIC_PRESSURE = 101_325.0  # Pa
