"""Needle cages under loose gears."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Annotated

from _drivewright.calc.core.checks import Check, Element, Mode, Owner
from _drivewright.calc.core.errors import InputError
from _drivewright.calc.core.parameters import Declared, normal_name
from _drivewright.calc.elements.bearings.catalogue import BearingSettings, BearingType, RollingBearing, bearing_from
from _drivewright.calc.elements.bearings.rating import Service, speed_check

END_ROOM = 1.0  # mm at each end of a cage, for the shaft's fillet
NEEDLE_LENGTH = 0.8  # of the cage's width
SPECIAL = "special"  # ends the designation of a cage that is made to size
_LEAST_SPECIAL, _FURTHEST_SCALED = 30, 0.9  # a bore, and its share of the model's


def needle_count(cage: RollingBearing) -> int:
    return math.floor(math.pi * cage.mean_diameter / (0.9 * (cage.outer - cage.bore)))


def special_cage(model: RollingBearing, bore: float, speed_factor: float) -> RollingBearing:
    """With the needles of a larger `model`, on this bore. `speed_factor` is its greatest n·d_m, in mm/min.

    C0 goes with the number of needles (ISO 76), and C with its power of 3/4 (ISO 281). One needle is left out.
    """
    outer = bore + model.outer - model.bore
    mean_diameter = (bore + outer) / 2
    needles = mean_diameter / model.mean_diameter - 1 / needle_count(model)
    return bearing_from(
        designation=f"K {bore:g}x{outer:g}x{model.width:g} {SPECIAL}",
        type=BearingType.NEEDLE,
        bore_mm=bore,
        outer_mm=outer,
        width_mm=model.width,
        dynamic_kN=model.dynamic / 1000 * needles**0.75,
        static_kN=model.static / 1000 * needles,
        fatigue_limit_kN=model.fatigue_limit / 1000 * needles,
        limiting_speed_rpm=10 * math.floor(speed_factor / mean_diameter / 10),
        mass_kg=model.mass * mean_diameter / model.mean_diameter,
    )


@lru_cache(16)
def _special_cages(catalogue: BearingSettings) -> dict[str, RollingBearing]:
    """On each whole millimetre between two listed bores, and no faster than the slowest listed cage."""
    listed = [cage for cage in cages_in(catalogue) if cage.bore >= _LEAST_SPECIAL]
    slowest = min(cage.limiting_speed * cage.mean_diameter for cage in listed)
    by_bore = (list(same) for _, same in groupby(listed, key=lambda cage: cage.bore))
    cages = (
        special_cage(model, bore, slowest)
        for smaller, larger in pairwise(by_bore)
        for bore in range(math.floor(smaller[0].bore) + 1, math.ceil(larger[0].bore))
        for model in larger
        if bore >= _FURTHEST_SCALED * model.bore
    )
    return {normal_name(cage.designation): cage for cage in cages}


@lru_cache(32)
def cages_in(catalogue: BearingSettings, *, with_specials: bool = False) -> tuple[RollingBearing, ...]:
    """Smallest bore first, then the thinnest."""
    cages = [bearing for bearing in catalogue.bearings if bearing.type is BearingType.NEEDLE]
    cages += _special_cages(catalogue).values() if with_specials else ()
    return tuple(sorted(cages, key=lambda cage: (cage.bore, cage.outer, -cage.width)))


def cage_named(catalogue: BearingSettings, designation: str, place: str) -> RollingBearing:
    """A listed one, or else one made to size. Raises InputError, under `place`, for any other bearing."""
    key = normal_name(designation)
    is_special = key.endswith(normal_name(SPECIAL)) and key not in catalogue.with_spindle_bearings
    cage = (is_special and _special_cages(catalogue).get(key)) or catalogue.named(designation, place)
    if cage.type is not BearingType.NEEDLE:
        raise InputError(f"{place}: {designation!r} is a {cage.type} bearing; expected a needle cage")
    return cage


def width_check(name: str, cage: RollingBearing, length: float) -> Check:
    """Whether a cage has room in a gear's bore of this length."""
    room, advice = length - 2 * END_ROOM, "use a narrower cage or a wider gear"
    check = Owner(Element.BEARING, name).at_most(
        Mode.MISFIT, "width", cage.width, room, "mm", "the gear's bore", advice
    )
    return replace(check, is_rule=True)


@dataclass(frozen=True)
class LooseFit:
    """A gear that carries load only when it is locked to its shaft, so that its cage is rated statically."""

    checks: tuple[Check, ...]
    mount: Annotated[str, Declared("", "A loose gear runs on a needle cage")]
    cage_speed: Annotated[float, Declared("rpm", "Greatest speed of the gear against its shaft, in any gear")]
    cage_safety: Annotated[float, Declared("", "Static safety of the cage at peak torque")]


def loose_fit(
    name: str, cage: RollingBearing, length: float, peak_load: float, speed: float, service: Service
) -> LooseFit:
    """s0 = C0/F by ISO 76, for a load in N. `length` is that of the gear's bore, and `speed` is in rpm."""
    owner, safety, advice = Owner(Element.BEARING, name), cage.static / peak_load, "use a larger or wider cage"
    checks = (
        owner.at_least(Mode.INDENTATION, "static", safety, service.static_safety, "", "ISO 76", advice),
        speed_check(name, cage, speed, "use a smaller cage"),
        width_check(name, cage, length),
    )
    return LooseFit(checks, "needle_cage", speed, safety)
