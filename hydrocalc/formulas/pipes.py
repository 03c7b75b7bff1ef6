"""The catalogue of commercial pipes: a material, size and class give bore, wall, modulus and pressures."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hydrocalc._language import current, noted, tr
from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.formulas import _pipe_series as series
from hydrocalc.formulas._pipe_names import Designation, read_designation

__all__ = ["CommercialPipe", "commercial_sizes", "find_pipe"]

_BAR = 1e5
MODULI = {"PE100": 1.1e9, "PE80": 0.9e9, "PVC-U": 3e9, "ductile iron": 170e9, "steel": 210e9}  # short-term
_ITALIAN = {"ductile iron": noted("Ghisa sferoidale"), "steel": noted("Acciaio")}
_PE_DERATING = ((20, 30, 40), (1.0, 0.87, 0.74))  # °C, and the share of the PN that is left
_DERATING = {"PE100": _PE_DERATING, "PE80": _PE_DERATING, "PVC-U": ((25, 35, 45), (1.0, 0.8, 0.63))}


@dataclass(frozen=True)
class CommercialPipe:
    """One pipe of the catalogue, in m and Pa.

    `size` is the trade size in mm: the outside diameter of a plastic pipe, the DN of a metal one.
    `diameter` is the bore. The pressures are EN 805's: `pfa` in service, `pma` with surge, `pea` in the
    field test. `is_class_assumed` tells that the name gave no class or wall, and the usual one was taken.
    """

    material: str
    size: float
    pressure_class: str
    diameter: float
    outside_diameter: float
    thickness: float
    elastic_modulus: float
    pfa: float
    pma: float
    pea: float
    is_class_assumed: bool = False

    @property
    def is_plastic(self) -> bool:
        return self.material in _DERATING

    @property
    def name(self) -> str:
        """As a report prints it. `find_pipe` reads it back."""
        prefix = "DE" if math.isclose(self.size, 1e3 * self.outside_diameter) else "DN"
        name = (
            f"{tr(_ITALIAN.get(self.material, self.material))} {prefix} {self.size:g} {self.pressure_class}"
        )
        return re.sub(r"(?<=\d)\.", ",", name) if current().language == "it" else name

    def derating(self, temperature: float) -> float:
        """The share of the allowed pressures that is left with water at `temperature` [°C]."""
        if not self.is_plastic:
            return 1.0
        temperatures, shares = _DERATING[self.material]
        if not temperature <= temperatures[-1]:
            raise InputError(f"{self.material} is rated up to {temperatures[-1]} °C, got {temperature:g} °C")
        return float(np.interp(temperature, temperatures, shares))


def find_pipe(name: str) -> CommercialPipe:
    """The pipe that an engineer's name stands for. What the name leaves open is assumed, with a warning.

    >>> pipe = find_pipe("PEAD PE100 De250 SDR 11")
    >>> pipe.name, pipe.diameter, pipe.pfa
    ('PE100 DE 250 PN 16', 0.2046, 1600000.0)
    >>> find_pipe("ghisa sferoidale DN 300 C40").pea
    5300000.0
    """
    try:
        pipe = catalogued(read_designation(name))
    except InputError as error:
        raise InputError(f"pipe {name[:60]!r}: {error}") from None
    if pipe.is_class_assumed:
        warn(
            "pipe.class",
            "pipe {name!r} states no class or wall: taken as {taken}",
            "Per il tubo «{name}» non sono indicati classe né spessore: si è assunto {taken}.",
            name=name,
            taken=pipe.name,
        )
    return pipe


def commercial_sizes(name: str) -> list[CommercialPipe]:
    """The pipes of the material and class in `name`, from the smallest. A size or wall in it is ignored.

    >>> [pipe.size for pipe in commercial_sizes("PE100 PN 16") if 0.15 < pipe.diameter < 0.25]
    [200, 225, 250, 280]
    """
    family = replace(read_designation(name), size=None, outside=None, bore=None, thickness=None)
    sizes: Iterable[int] = series.IRON_OUTSIDE if family.material == "ductile iron" else series.STEEL
    if family.is_plastic:
        family = _graded(family)
        sizes = [size for size in series.PLASTIC_SIZES if size <= 630 or family.material != "PVC-U"]
    pipes = []
    for size in sizes:
        with suppress(InputError):  # not every size is made in every class
            pipes.append(catalogued(replace(family, size=size)))
    if not pipes:
        raise InputError(f"pipe {name[:60]!r}: expected a material and a class in which it is made")
    return [pipe for pipe in pipes if pipe.thickness <= 0.1]


def catalogued(given: Designation) -> CommercialPipe:
    """The pipe of a designation. The message of its error names no place."""
    given = _graded(given)
    if given.material not in MODULI:
        raise InputError("expected PE100, PE80, PVC-U, ductile iron or steel, as in 'PE100 DE 250 PN 16'")
    if not (given.size or given.outside):
        raise InputError("expected a size, such as DE 250 for a plastic pipe or DN 300 for a metal one")
    for value in (given.thickness, given.rating, given.sdr):
        if value is not None and value <= 0:
            raise InputError("expected a wall and a class above zero")
    if given.is_plastic:
        return _plastic(given)
    return _steel(given) if given.material == "steel" else _iron(given)


def _graded(given: Designation) -> Designation:
    """Polyethylene of no stated grade is PE100, unless its wall is too thick for that at its PN."""
    if given.material != "PE":
        return given
    outside = given.outside or given.size
    sdr = given.sdr or (outside / given.thickness if outside and given.thickness else None)
    if sdr and given.rating:
        return replace(given, material="PE80" if given.rating * (sdr - 1) < 140 else "PE100")
    warn(
        "pipe.grade",
        "polyethylene of no stated grade is taken as PE100; write PE100 or PE80",
        "Il tipo di polietilene non è indicato: si è assunto PE100. A pari PN il PE80 ha un diametro interno "
        "minore, e a pari spessore una pressione ammissibile minore.",
    )
    return replace(given, material="PE100")


def _plastic(given: Designation) -> CommercialPipe:
    material, outside = str(given.material), given.outside or given.size or 0
    if outside not in series.PLASTIC_SIZES:
        raise _not_made(
            f"{material} has no outside diameter of {outside:g} mm", outside, series.PLASTIC_SIZES
        )
    ratings = series.plastic_ratings(material, outside)
    walls = {sdr: series.plastic_wall(material, outside, sdr) for sdr in ratings}
    if given.sdr:
        sdr = next((sdr for sdr in ratings if abs(sdr - given.sdr) <= 0.15), 0)
        if not sdr:
            raise _not_made(f"{material} DE {outside:g} has no SDR {given.sdr:g}", given.sdr, ratings)
    elif given.thickness:  # the highest class that this wall meets
        sdr = min((sdr for sdr in ratings if walls[sdr] <= given.thickness + 0.15), default=0)
        if not sdr or given.thickness > outside / 4:
            raise InputError(f"{material} DE {outside:g} has no wall of {given.thickness:g} mm")
    elif given.rating:
        # A class stated in kg/cm² is 2 % under its PN.
        gaps = {
            sdr: abs(pn - given.rating)
            for sdr, pn in ratings.items()
            if 0.98 * pn <= given.rating < pn + 0.35
        }
        sdr = min(gaps, key=gaps.__getitem__, default=0)
        if not sdr:
            raise _not_made(
                f"{material} DE {outside:g} has no PN {given.rating:g}", given.rating, ratings.values()
            )
    else:
        raise InputError("a plastic pipe's size is its outside diameter; expected its PN, SDR or wall too")
    if given.rating and given.rating > ratings[sdr] + 0.35:
        raise InputError(f"{material} with this wall is PN {ratings[sdr]:g}, not PN {given.rating:g}")
    wall, rating = given.thickness or walls[sdr], min(given.rating or math.inf, ratings[sdr])
    label = f"PN {rating:g}"
    if wall != walls[sdr] or rating != ratings[sdr]:
        label = f"sp. {wall:g} {label}"
    pressures = (rating, rating, 1.5 * rating)
    return _pipe(material, outside, label, outside - 2 * wall, outside, wall, pressures)


def _iron(given: Designation) -> CommercialPipe:
    by_outside = {outside: size for size, outside in series.IRON_OUTSIDE.items()}
    size = given.size or by_outside.get(round(given.outside or 0), 0)
    if size not in series.IRON_OUTSIDE:
        if given.size:
            raise _not_made(f"ductile iron has no DN {size:g}", size, series.IRON_OUTSIDE)
        raise _not_made(f"ductile iron has no DE {given.outside:g}", given.outside or 0, by_outside)
    outside, tolerance = series.IRON_OUTSIDE[int(size)], series.casting_tolerance(size)
    made = [rating for rating, (least, most) in series.IRON_CLASSES.items() if least <= size <= most]
    if given.iron_class and given.iron_class not in made:
        raise _not_made(
            f"ductile iron DN {size:g} has no class C{given.iron_class:g}", given.iron_class, made
        )
    if given.wall_class:
        wall = given.thickness or max(given.wall_class * (0.5 + size / 1000), 6.0)
        rating, label = series.iron_rating(outside, wall - tolerance), f"K{given.wall_class:g}"
    elif given.thickness and not given.iron_class:
        wall, label = given.thickness, f"sp. {given.thickness:g}"
        rating = series.iron_rating(outside, wall - tolerance)
    else:
        least = max(series.usual_iron_class(size), given.rating or 0)
        rating = given.iron_class or next((rating for rating in made if rating >= least), made[-1])
        wall = given.thickness or round(series.least_iron_wall(outside, rating) + tolerance, 1)
        label = f"C{rating:g}"
    rating, label = _limited(rating, label, given)
    pipe = _pipe("ductile iron", size, label, size, outside, wall, (rating, 1.2 * rating, 1.2 * rating + 5))
    is_stated = given.iron_class or given.wall_class or given.thickness or given.rating
    return replace(pipe, is_class_assumed=not is_stated)


def _steel(given: Designation) -> CommercialPipe:
    outside = given.outside or given.size or 0
    if given.size in series.STEEL:
        size = bore = given.size
        outside, usual_wall = series.STEEL[int(size)]
        wall = given.thickness or usual_wall
    else:  # named by its outside diameter
        size = outside
        usual = (wall for standard, wall in series.STEEL.values() if abs(standard - outside) < 1)
        wall = given.thickness or next(usual, 0)
        if not wall:
            raise _not_made(
                f"steel of {size:g} mm needs its wall, as in 'DE 323,9 x 5,9'", size, series.STEEL
            )
        bore = outside - 2 * wall
    if wall > outside / 4:
        raise InputError(f"steel of {size:g} mm has no wall of {wall:g} mm")
    grade = given.steel_grade or 235
    barlow = math.floor(10 * grade * wall / outside)  # bar, at half the yield stress
    rating, label = _limited(barlow, f"sp. {wall:g} L{grade:g}", given)
    pipe = _pipe("steel", size, label, bore, outside, wall, (rating, 1.2 * rating, 1.5 * rating))
    return replace(pipe, is_class_assumed=not (given.thickness or given.rating))


def _limited(rating: float, label: str, given: Designation) -> tuple[float, str]:
    """A metal pipe's PN is that of its flanges and fittings, which may allow less than its wall."""
    if rating <= 0 or (given.rating or 0) > rating:
        raise InputError(f"{given.material} {label} allows only {max(rating, 0):g} bar; state a thicker wall")
    if given.rating and (given.rating < rating or given.material == "steel"):
        return given.rating, f"{label} PN {given.rating:g}"
    return rating, label


def _pipe(
    material: str,
    size: float,
    label: str,
    bore: float,
    outside: float,
    wall: float,
    pressures: tuple[float, float, float],
) -> CommercialPipe:
    """From mm and bar."""
    bore, outside, wall = (round(length / 1e3, 7) for length in (bore, outside, wall))
    pfa, pma, pea = (round(pressure * _BAR, 3) for pressure in pressures)
    return CommercialPipe(material, size, label, bore, outside, wall, MODULI[material], pfa, pma, pea)


def _not_made(problem: str, value: float, made: Iterable[float]) -> InputError:
    nearest = sorted(sorted(made, key=lambda other: abs(other - value))[:2])
    return InputError(f"{problem}; the nearest are {nearest[0]:g} and {nearest[1]:g}")
