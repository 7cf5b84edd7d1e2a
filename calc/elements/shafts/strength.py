"""Strength and stiffness of a shaft, from its sections and its loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import le
from typing import Annotated, TypeVar

import numpy as np

from _drivewright.calc.core.checks import UNLOADED, Check, Element, Mode, Owner
from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.parameters import Declared
from _drivewright.calc.core.spec import Safety, SpecTable, Takes
from _drivewright.calc.elements.bearings.catalogue import BearingType, RollingBearing
from _drivewright.calc.elements.shafts.beam import Response, SectionLoads
from _drivewright.calc.elements.shafts.fatigue import Cycle, NotchStrength
from _drivewright.calc.elements.shafts.notches import Steel
from _drivewright.calc.elements.shafts.sections import Section, notches_of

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
# The upper ends of their ranges are kept for loads that seldom come. RBC Bearings gives deep groove bearings 0.5 to
# 3 mrad, and Shigley's table 7–2 gives tapered ones 0.5 to 1.2.
_SELDOM_SLOPES, _SELDOM = {BearingType.DEEP_GROOVE: 2.9, BearingType.TAPERED: 1.16}, 0.05
T = TypeVar("T")
_BEAM, _STIFFER = "beam elements", "use a thicker or shorter shaft"


class ShaftSettings(SpecTable):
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
    fatigue_safety: Annotated[float, Declared("", "Least fatigue safety of all notches over the duty, DIN 743")]


def _cycle(loads: SectionLoads, peak: float) -> Cycle:
    thrust, torque = loads.axial / 2, loads.torque / 2
    peaks = peak * loads.axial, peak * loads.bending, peak * loads.torque
    return Cycle((thrust, 0, torque), (thrust, loads.bending, torque), peaks)


def fatigue_check(shaft: Owner, notch: str, found: float, safety: Safety, advice: str) -> Check:
    """Of the safety that DIN 743 gives one notch."""
    return shaft.at_least(Mode.FATIGUE, f"{notch}_fatigue", found, safety.shaft_fatigue, "", "DIN 743", advice)


def _levels_in(duty: Duty, case: int) -> list[tuple[float, float]]:
    """The factor on the loads of a case at each of its levels, and the turns made there."""
    own = (level for level in duty.levels if level.case in (None, case))
    return [(duty.application_factor * level.torque, float(duty.turns(level))) for level in own]


def _worst(cases: Sequence[tuple[SectionLoads, T]]) -> list[tuple[SectionLoads, T]]:
    """Without those that another exceeds in every load."""
    kept: list[tuple[SectionLoads, T]] = []
    for loads, levels in sorted(cases, key=lambda case: case[0], reverse=True):
        if not any(all(map(le, loads, other)) for other, _ in kept):
            kept.append((loads, levels))
    return kept


def rate_strength(
    name: str,
    sections: Sequence[Section],
    steel: Steel,
    responses: Sequence[Response],
    duty: Duty,
    settings: ShaftSettings,
    safety: Safety,
) -> Strength:
    """Fatigue and yield by DIN 743, from a response to the nominal loads of each load case.

    Bending rotates. Torque and thrust pulsate between rest and full load, as often as the shaft turns.
    """
    shaft, peak, thicker = Owner(Element.SHAFT, name), duty.static_factor, "use a thicker shaft or a stronger steel"
    levels = [_levels_in(duty, case) for case in range(len(responses))]
    fatigue, yielding = list[Check](), list[float]()
    for site in notches_of(sections, steel):
        notch = NotchStrength(site.notch, site.steel, settings.roughness)
        loaded = list(zip((each.greatest_between(site.start, site.end) for each in responses), levels, strict=True))
        spectrum = [(_cycle(loads, peak), own) for loads, own in (loaded if duty.is_by_case else _worst(loaded))]
        lifetimes = [spectrum] if duty.is_by_case else [[case] for case in spectrum]
        fatigue.append(fatigue_check(shaft, site.name, min(map(notch.fatigue_safety, lifetimes)), safety, thicker))
        yielding += (notch.yield_safety(cycle) for cycle, _ in spectrum)
    stress = peak * max(float(response.von_mises().max()) for response in responses)
    checks = (
        *fatigue,
        shaft.at_least(
            Mode.YIELD,
            "yield",
            steel.yield_strength / stress if stress else UNLOADED,
            safety.shaft_yield,
            "",
            "von Mises",
            thicker,
        ),
        shaft.at_least(
            Mode.YIELD,
            "notch_yield",
            min(yielding, default=UNLOADED),
            safety.shaft_yield,
            "",
            "DIN 743, static",
            thicker,
        ),
    )
    moment = max(float(response.section_loads()[1].max()) for response in responses) / 1000
    return Strength(checks, moment, stress, min((check.value for check in fatigue), default=UNLOADED))


def greatest_slope(z: float, responses: Sequence[Response], duty: Duty) -> float:
    """In mrad, at the heaviest repeated load."""
    return 1000 * duty.fatigue_factor * max(response.slope(z) for response in responses)


def gear_stiffness_checks(
    name: str, z: float, module: float, responses: Sequence[Response], duty: Duty, settings: ShaftSettings
) -> tuple[Check, Check]:
    """Deflection and slope of the shaft at a gear. `responses` are those of the load cases that load the gear."""
    gear, slope = Owner(Element.GEAR, name), greatest_slope(z, responses, duty)
    deflection = duty.fatigue_factor * max(response.deflection(z) for response in responses)
    return (
        gear.at_most(
            Mode.DEFLECTION, "deflection", deflection, settings.gear_deflection * module, "mm", _BEAM, _STIFFER
        ),
        gear.at_most(Mode.TILT, "slope", slope, settings.gear_slope, "mrad", _BEAM, _STIFFER),
    )


def bearing_slope_check(
    name: str, z: float, bearing: RollingBearing, responses: Sequence[Response], duty: Duty
) -> Check:
    """The slope of the shaft at a bearing, against what its type allows."""
    slope = greatest_slope(z, responses, duty)
    allowed = _BEARING_SLOPES[bearing.type] * (0.75 if bearing.has_long_rollers else 1)
    if bearing.type in _SELDOM_SLOPES and duty.fatigue_factor > (lasting := duty.lasting_factor(_SELDOM)):
        allowed = min(_SELDOM_SLOPES[bearing.type], allowed * duty.fatigue_factor / max(lasting, 1e-9))
    return Owner(Element.BEARING, name).at_most(Mode.TILT, "slope", slope, allowed, "mrad", _BEAM, _STIFFER)


def twist_check(name: str, response: Response, settings: ShaftSettings) -> Check:
    """At nominal torque, over the length that carries it."""
    torque = response.section_loads()[2][:, 0]
    slenderness = np.sum((np.diff(response.nodes) / response.diameters)[torque > 1e-3 * torque.max()])
    twist, allowed = math.degrees(response.twist()), math.degrees(settings.twist) * float(slenderness) / 20
    return Owner(Element.SHAFT, name).at_most(Mode.TWIST, "twist", twist, allowed, "deg", _BEAM, _STIFFER)
