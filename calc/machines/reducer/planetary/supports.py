"""The search for what carries a stage's gears: the planets' rollers, the carrier, and the splines."""

import math
from dataclasses import dataclass, replace
from functools import cache

from _drivewright.calc.core.checks import least_margin
from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.materials import Material
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.core.spec import Safety
from _drivewright.calc.elements.bearings.catalogue import RollingBearing
from _drivewright.calc.elements.bearings.rating import Service
from _drivewright.calc.elements.bearings.rollers import FASTEST, ROWS, Rollers
from _drivewright.calc.elements.hubs.mount import spline_checks
from _drivewright.calc.elements.hubs.splines import MODULES, USUAL_TEETH, InvoluteSpline
from _drivewright.calc.elements.planetary.carrier import (
    RUNNING_GAP,
    CarrierChoice,
    SplineChoice,
    carrier_checks,
    least_wall,
)
from _drivewright.calc.elements.planetary.gear_set import GearSet
from _drivewright.calc.elements.planetary.pins import PlanetLoad, rate_planet_bearing
from _drivewright.calc.elements.shafts.reliefs import carrying_length

_ROLLER_DIAMETERS = (1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 60)
_ROLLER_COUNTS = range(12, 25)
_LONGEST_ROLLER = 6.0  # in diameters: a longer one skews
_LONGEST_PIN = 2.3  # in diameters, under its planet: a more slender one lets the carrier twist
_LEAST_BORE = 0.6  # of the largest that the rim allows, since a thin pin would save nothing
_SPLINE_SHEAR = 0.1  # of the tensile strength, as nominal stress at the usual safety; the ratings decide
_MOST_SPLINE_TEETH, _LEAST_CORE = 26, 7.0
_CORE_GROWTHS = (1.0, 1.05, 1.1, 1.2, 1.3, 1.45, 1.6)
_AIMED_TILT = 0.8  # of the limit: the lead correction suits only one load


def core_diameter(duty: Duty, steel: Material, safety: Safety) -> float:
    """Of a notched shaft that carries torque alone, in mm. It only aims a search."""
    torque, diameter = float(duty.torque) * max(duty.fatigue_factor, duty.static_factor / 2), 16.0
    for _ in range(2):
        allowed = _SPLINE_SHEAR * steel.tensile_at(diameter) * Safety().shaft_fatigue / safety.shaft_fatigue
        diameter = (16_000 * torque / (math.pi * allowed)) ** (1 / 3)
    return diameter


def _spline_on(core: float, largest: float, own: Overrides) -> InvoluteSpline:
    """The finest with few teeth. Where that is over the `largest` major diameter, the one with the thickest core."""
    modules = own.options("module", MODULES[30])
    splines = [
        InvoluteSpline(module, own.get("teeth", min(max(math.ceil(core / module + 1.8), 12), 100)))
        for module in modules
    ]
    spline = next((each for each in splines if each.teeth <= _MOST_SPLINE_TEETH and each.minor >= core), splines[-1])
    if spline.major <= largest:
        return spline
    usual = (InvoluteSpline(module, teeth) for module in modules for teeth in own.options("teeth", USUAL_TEETH))
    return max((each for each in usual if each.major <= largest), key=lambda each: each.minor, default=spline)


def size_spline(
    duty: Duty, steels: tuple[Material, ...], safety: Safety, growth: float, own: Overrides, largest: float = math.inf
) -> SplineChoice:
    """On the usual core times `growth`, and as short as passes. The first steel is that of the shaft.

    The core grows further if no length holds.
    """
    core = growth * max(core_diameter(duty, steels[0], safety), _LEAST_CORE)
    for more in _CORE_GROWTHS:
        spline = _spline_on(more * core, largest, own)
        lengths = range(max(math.ceil(0.4 * spline.major), 6), math.ceil(1.5 * spline.major))
        for length in own.options("length", lengths):
            if least_margin(spline_checks("", spline, carrying_length(spline, length), steels, duty, safety)) >= 0:
                return SplineChoice(spline.module, spline.teeth, length)
    return SplineChoice(spline.module, spline.teeth, length)


@cache
def _all_rollers(own: Overrides) -> list[tuple[float, float, Rollers]]:
    """Each with its bore and its pin, the smallest first."""
    sizes, counts = own.options("diameter", _ROLLER_DIAMETERS), own.options("count", _ROLLER_COUNTS)
    rollers = (Rollers(size, count) for size in sizes for count in counts)
    return sorted(((each.bore, each.pin, each) for each in rollers), key=lambda each: each[0])


@cache
def _bearing(rollers: Rollers, width: float) -> RollingBearing:
    return rollers.bearing(width)


@dataclass(frozen=True)
class RollerTask:
    """A planet's `width`, the largest `bore` that its rim allows, and the `room` from its axis to the hub's bore."""

    width: float
    bore: float
    room: float
    load: PlanetLoad
    service: Service
    own: Overrides

    def _options(self) -> list[Rollers]:
        most = min(self.bore, 1.15 * FASTEST / float(self.load.duty.top_speed))
        fitting = [
            each
            for bore, pin, each in _all_rollers(self.own)
            if bore <= most and pin / 2 + least_wall(pin) <= self.room
        ]
        stout = [each for each in fitting if self.own.values or self._is_stout(each)]
        return [each for each in stout if each.bore >= _LEAST_BORE * stout[-1].bore]

    def _is_stout(self, rollers: Rollers) -> bool:
        return self.width <= min(ROWS * _LONGEST_ROLLER * rollers.diameter, _LONGEST_PIN * rollers.pin)

    def margin(self, rollers: Rollers) -> float:
        bearing = _bearing(rollers, self.width)
        return float(least_margin(rate_planet_bearing("", bearing, self.load, self.service).checks))

    def strongest(self) -> tuple[Rollers, float]:
        """With its margin. Where none fits, the smallest."""
        speed = float(self.load.duty.top_speed)
        options = [each for each in self._options()[-12:] if _bearing(each, self.width).limiting_speed >= speed]
        if not options:
            return _all_rollers(self.own)[0][2], -1.0
        best = max(options, key=lambda each: _bearing(each, self.width).dynamic)
        return best, self.margin(best)

    def passing(self) -> list[Rollers]:
        """Of those that pass: the ones with the thinnest pin, a middling one, and the thickest."""
        found = sorted((each for each in self._options() if self.margin(each) >= 0), key=lambda each: each.pin)
        return list(dict.fromkeys(found[:1] + found[len(found) // 2 :][:1] + found[-1:]))


def with_carrier(
    gears: GearSet, load: PlanetLoad, duty: Duty, tilt: float, safety: Safety, own: Overrides
) -> tuple[GearSet, float]:
    """With the lightest carrier that holds the pins true, or else the nearest; and the margin of pins and carrier."""
    pin, radius, tip = gears.rollers.pin, float(gears.teeth.center_distance), -float(gears.ring.tip_diameter)
    largest, outside = math.floor(tip - 2 * RUNNING_GAP), 2 * radius + pin + 3.5 * least_wall(pin)
    least = min(math.ceil(max(outside, 2 * gears.carrier.web_start + 0.5 * radius)), largest)
    thinnest, trials = max(0.35 * pin, 0.15 * radius, 4), list[tuple[GearSet, float]]()
    for cheek in own.options("cheek_width", sorted({math.ceil(thinnest * 1.2**step) for step in range(8)})):
        best = max((margin for _, margin in trials), default=-math.inf)
        for diameter in own.options("diameter", sorted({least, round((least + largest) / 2), largest})):
            trial = replace(gears, carrier_choice=CarrierChoice(diameter, cheek, gears.carrier_choice.hub))
            checks = carrier_checks("", trial.carrier, tip, duty, _AIMED_TILT * tilt, safety)
            trials.append((trial, float(least_margin((*checks, *trial.checks(load, safety))))))
        if best >= 0 or max(margin for _, margin in trials) <= best:
            break
    return max(trials, key=lambda each: (min(each[1], 0), -each[0].carrier.inertia.mass))
