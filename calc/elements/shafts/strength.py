"""Strength and stiffness of a shaft, from its sections and its loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import le
from typing import Annotated

import numpy as np

from calc.checks import Check, at_least, at_most
from calc.duty import Duty
from calc.elements.bearings.catalogue import Bearing, BearingType
from calc.elements.shafts.beam import Response
from calc.elements.shafts.fatigue import Cycle, notch_safety
from calc.elements.shafts.notches import Steel
from calc.elements.shafts.sections import Section as ShaftSection
from calc.elements.shafts.sections import notches_of
from calc.parameters import Declared
from calc.spec import Safety, Section, Takes

# Tilt between the rings in mrad: what catalogues allow, or the middle of their range.
_BEARING_SLOPES = {
    BearingType.DEEP_GROOVE: 1.7,
    BearingType.ANGULAR_CONTACT: 0.6,
    BearingType.FOUR_POINT: 0.6,
    BearingType.CYLINDRICAL: 1.16,
    BearingType.TAPERED: 0.9,
    BearingType.SPHERICAL: 26.0,
    BearingType.NEEDLE: 0.3,
}
_STIFFER = "use a thicker or shorter shaft"


class ShaftSettings(Section):
    """The `[shafts]` table."""

    roughness: Annotated[float, Takes("um", 0.4, 100)] = 6.3
    """Rz at the notches."""
    gear_deflection: Annotated[float, Takes("", 0.001, 1)] = 0.03
    """Greatest deflection at a gear, in modules."""
    gear_slope: Annotated[float, Takes("mrad", 0.01, 20)] = 0.5
    """Greatest slope at a gear."""
    twist: Annotated[float, Takes("deg", 0.01, 20)] = math.radians(1)
    """Greatest twist per 20 diameters of length."""
    batch: Annotated[int, Takes("", 1, 1_000_000)] = 1
    """Pieces that the process plans are for. The `shaft` kind takes its own `batch` instead."""


@dataclass(frozen=True)
class Strength:
    checks: tuple[Check, ...]
    bending_moment: Annotated[float, Declared("N·m", "Greatest bending moment at nominal torque")]
    peak_stress: Annotated[float, Declared("MPa", "Greatest nominal von Mises stress at peak torque")]
    fatigue_safety: Annotated[float, Declared("", "Least fatigue safety of all notches, DIN 743")]


def rate_strength(
    name: str,
    sections: Sequence[ShaftSection],
    steel: Steel,
    responses: Sequence[Response],
    duty: Duty,
    settings: ShaftSettings,
    safety: Safety,
) -> Strength:
    """`responses` are at nominal torque. Bending rotates; torque and thrust pulsate between rest and full load."""
    working, peak, thicker = duty.fatigue_factor, duty.static_factor, "use a thicker shaft or a stronger steel"
    fatigue, yielding = [], []
    for place, start, end, notch in notches_of(sections, steel):
        safeties = []
        cases = {response.greatest_between(start, end) for response in responses}
        # A case that another exceeds in every load cannot be the worst.
        for loads in (own for own in cases if not any(own != other and all(map(le, own, other)) for other in cases)):
            thrust, torque = working * loads.axial / 2, working * loads.torque / 2
            peaks = peak * loads.axial, peak * loads.bending, peak * loads.torque
            cycle = Cycle((thrust, 0, torque), (thrust, working * loads.bending, torque), peaks)
            safeties.append(notch_safety(notch, steel, cycle, settings.roughness))
        least = min(safety for safety, _ in safeties)
        fatigue.append(at_least(f"{name}_{place}_fatigue", least, safety.shaft_fatigue, "", "DIN 743", thicker))
        yielding += [safety for _, safety in safeties]
    stress = peak * max(float(response.von_mises().max()) for response in responses)
    checks = (
        *fatigue,
        at_least(f"{name}_yield", steel.yield_strength / stress, safety.shaft_yield, "", "von Mises", thicker),
        at_least(f"{name}_notch_yield", min(yielding), safety.shaft_yield, "", "DIN 743, static", thicker),
    )
    moment = max(float(response.section_loads()[1].max()) for response in responses) / 1000
    return Strength(checks, moment, stress, min(check.value for check in fatigue))


def gear_stiffness_checks(
    name: str, z: float, module: float, responses: Sequence[Response], duty: Duty, settings: ShaftSettings
) -> Iterator[Check]:
    deflection = duty.fatigue_factor * max(response.deflection(z) for response in responses)
    slope = 1000 * duty.fatigue_factor * max(response.slope(z) for response in responses)
    yield at_most(f"{name}_deflection", deflection, settings.gear_deflection * module, "mm", "beam elements", _STIFFER)
    yield at_most(f"{name}_slope", slope, settings.gear_slope, "mrad", "beam elements", _STIFFER)


def bearing_slope_check(name: str, z: float, bearing: Bearing, responses: Sequence[Response], duty: Duty) -> Check:
    slope = 1000 * duty.fatigue_factor * max(response.slope(z) for response in responses)
    allowed = _BEARING_SLOPES[bearing.type] * (0.75 if bearing.has_long_rollers else 1)
    return at_most(f"{name}_slope", slope, allowed, "mrad", "beam elements", _STIFFER)


def is_bearing_slope(check: Check) -> bool:
    """The one failure of a shaft that another type of bearing can mend."""
    return "_bearing" in check.name and check.name.endswith("_slope")


def twist_check(name: str, response: Response, settings: ShaftSettings) -> Check:
    """At nominal torque, over the length that carries it."""
    torque = response.section_loads()[2][:, 0]
    slenderness = np.sum((np.diff(response.nodes) / response.diameters)[torque > 1e-3 * torque.max()])
    twist, allowed = math.degrees(response.twist()), math.degrees(settings.twist) * float(slenderness) / 20
    return at_most(f"{name}_twist", twist, allowed, "deg", "beam elements", _STIFFER)
