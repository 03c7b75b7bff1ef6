"""The sizes, walls and classes of the product standards, in mm and bar. docs/pipes.md has their sources."""

import math

PLASTIC_SIZES = (
    20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500,
    560, 630, 710, 800, 900, 1000, 1200, 1400, 1600,
)  # fmt: skip
# The series S of each SDR, unrounded as ISO 4065 uses it: the wall is DE / (2 S + 1).
_SERIES = {
    41: 19.953, 33: 15.849, 26: 12.589, 21: 10.0, 17.6: 8.3333, 17: 7.9433, 13.6: 6.3096, 11: 5.0119,
    9: 3.9811, 7.4: 3.1623, 6: 2.5119,
}  # fmt: skip
# PN by SDR, at a design stress of 6.3, 8, 10 and 12.5 MPa.
_PE80 = {41: 3.2, 33: 4, 26: 5, 21: 6, 17.6: 7.5, 17: 8, 13.6: 10, 11: 12.5, 9: 16, 7.4: 20, 6: 25}
_PE100 = {41: 4, 33: 5, 26: 6, 21: 8, 17.6: 9.6, 17: 10, 13.6: 12.5, 11: 16, 9: 20, 7.4: 25, 6: 32}
_SMALL_PVC = {33: 6, 26: 8, 21: 10, 17: 12.5, 13.6: 16, 11: 20}
_LARGE_PVC = {41: 6, 33: 8, 26: 10, 21: 12.5, 17: 16, 13.6: 20, 11: 25}

IRON_OUTSIDE = {
    40: 56, 50: 66, 60: 77, 65: 82, 80: 98, 100: 118, 125: 144, 150: 170, 200: 222, 250: 274, 300: 326,
    350: 378, 400: 429, 450: 480, 500: 532, 600: 635, 700: 738, 800: 842, 900: 945, 1000: 1048, 1100: 1152,
    1200: 1255, 1400: 1462, 1500: 1565, 1600: 1668, 1800: 1875, 2000: 2082,
}  # fmt: skip
IRON_CLASSES = {  # the smallest and largest DN of each
    20: (700, 2000), 25: (350, 2000), 30: (300, 2000), 40: (40, 1200), 50: (40, 1100), 64: (40, 800),
    100: (40, 600),
}  # fmt: skip
_IRON_STRESS = 420 / 3  # MPa: the tensile strength over the factor of safety
_THINNEST_CASTING = {50: 3.5, 64: 4.0, 100: 4.7}

STEEL = {  # DN: outside diameter, and the usual wall of a water pipe
    40: (48.3, 2.6), 50: (60.3, 2.9), 65: (76.1, 2.9), 80: (88.9, 2.9), 100: (114.3, 3.2), 125: (139.7, 3.6),
    150: (168.3, 4.0), 200: (219.1, 5.0), 250: (273.0, 5.6), 300: (323.9, 5.9), 350: (355.6, 6.3),
    400: (406.4, 6.3), 450: (457.0, 6.3), 500: (508.0, 6.3), 600: (610.0, 6.3), 700: (711.0, 7.1),
    800: (813.0, 7.1), 900: (914.0, 8.0), 1000: (1016.0, 8.8), 1200: (1219.0, 10.0), 1400: (1422.0, 12.5),
    1600: (1626.0, 14.2), 1800: (1829.0, 14.2), 2000: (2032.0, 16.0),
}  # fmt: skip


def plastic_ratings(material: str, outside: float) -> dict[float, float]:
    """The PN of each SDR."""
    if material == "PVC-U":
        return _SMALL_PVC if outside <= 90 else _LARGE_PVC
    return _PE80 if material == "PE80" else _PE100


def plastic_wall(material: str, outside: float, sdr: float) -> float:
    """The least wall, rounded up to a tenth of a millimetre."""
    exact = outside / (2 * _SERIES.get(sdr, (sdr - 1) / 2) + 1)
    wall = math.ceil(round(100 * exact) / 10) / 10
    if material == "PVC-U":
        return max(wall, 1.5)
    if wall <= 3.0:  # thin PE walls come in a few steps
        return next(step for step in (2.0, 2.3, 2.4, 2.5, 3.0) if step >= wall)
    return wall


def usual_iron_class(size: float) -> int:
    if size <= 300:
        return 40
    return 30 if size <= 600 else 25


def casting_tolerance(size: float) -> float:
    """What the nominal wall of an iron pipe has over the least one."""
    return 1.3 + size / 1000


def least_iron_wall(outside: float, rating: float) -> float:
    wall = rating * outside / (20 * _IRON_STRESS + rating)
    return max(round(wall, 1), _THINNEST_CASTING.get(int(rating), 3.0))


def iron_rating(outside: float, least_wall: float) -> float:
    """The PFA of a pipe sold by its wall, as the K classes were. Their joints stop at 64 bar."""
    return min(round(20 * _IRON_STRESS * least_wall / (outside - least_wall)), 64)
