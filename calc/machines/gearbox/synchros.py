"""Chooses each synchronizer's shaft, and sizes its cones."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import product

from _drivewright.calc.core.checks import Check, least_margin
from _drivewright.calc.core.materials import STEEL_DENSITY
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.synchronizers.geometry import SHAFTS, STEEPEST_CONE, SynchroChoice, SynchroShape
from _drivewright.calc.elements.synchronizers.rating import Shift, ShiftSettings, synchro_checks
from _drivewright.calc.machines.gearbox.layout import GearSet
from _drivewright.calc.machines.gearbox.shifts import shifts_of
from _drivewright.calc.machines.gearbox.spec import GearboxSpec
from _drivewright.calc.machines.gearbox.synchro_rating import LEAST_CONE_WALL
from _drivewright.calc.train.layout.room import stage_width

_CONE_WIDTHS = (7, 9, 12, 15, 18)
_STEEPER = (0, math.radians(1.5), math.radians(3.5), math.radians(5.5))
_STEEPEST = math.radians(STEEPEST_CONE)
_NO_NEARER = 1e-6  # of margin: the power on a lining is the same on any diameter


def _releasing_angle(settings: ShiftSettings) -> float:
    """The first half degree at which the cones release with a margin."""
    return math.radians(math.ceil(2 * math.degrees(math.atan(1.12 * settings.friction))) / 2)


def usual_synchro(hub_length: float, distance: float, settings: ShiftSettings, overrides: Overrides) -> SynchroChoice:
    """A start for the first round."""
    angle = _releasing_angle(settings)
    usual = SynchroChoice(SHAFTS[1], 2, round(0.6 * distance), 7, angle, max(8, round(hub_length)), 1, 40)
    return replace(usual, **overrides.values)  # type: ignore[arg-type]


def _disc(diameter: float, width: float) -> float:
    return STEEL_DENSITY * math.pi / 32 * diameter**4 * width * 1e-6


def shaft_preference(
    spec: GearboxSpec, speeds: Sequence[GearSet], number: int, distance: float, overrides: Overrides
) -> list[int]:
    """The shafts that synchronizer `number` may go on: first the one where it needs less cone torque.

    A car's high gears have theirs on the input shaft.
    A shaft is left out if the overrides give one of its gears a mount.
    """
    if (given := overrides.get(f"synchro{number + 1}_shaft")) is not None:
        return [SHAFTS.index(given)]
    if spec.is_transaxle and min(spec.gate[number]) <= 1:
        return [1]  # the pinions of first and reverse are cut on the input shaft
    own, ratios = [speeds[index] for index in spec.gate[number]], [speed.ratio for speed in speeds]

    def driven(speed: GearSet) -> float:
        width, first, last = stage_width(speed.meshes, {}), speed.meshes[0].geometry, speed.meshes[-1].geometry
        pinion, wheel = _disc(float(first.pinion.diameter), width), _disc(float(last.wheel.diameter), width)
        return pinion + wheel / speed.ratio**2

    def impulse(shaft: int) -> float:
        inertia = spec.shifting.clutch_disc_inertia + 0.6 * sum(driven(speed) for speed in speeds if speed not in own)
        inertia += sum(map(driven, own)) if shaft else _disc(0.85 * distance, 20)
        return max(shift.impulse for shift in shifts_of(spec, ratios, number, inertia, on_output=bool(shaft)))

    free = [shaft for shaft in (0, 1) if not any(f"{speed.gears[shaft]}_mount" in overrides for speed in own)] or [
        0,
        1,
    ]
    return free if spec.is_transaxle else sorted(free, key=impulse)


def size_cones(
    start: SynchroShape,
    shifts: Sequence[Shift],
    bore: float,
    largest_sleeve: float,
    settings: ShiftSettings,
    overrides: Overrides,
    strength: Callable[[SynchroShape], Iterable[Check]] = lambda _shape: (),
) -> SynchroChoice:
    """The smallest that make every shift with 3 % to spare and have the `strength`, or else the nearest.

    `largest_sleeve` is a radius. It weighs less than the shifts, since the other shaft may yet give way.
    """
    nearest, nearest_margin = start.choice, -math.inf
    angles = [_releasing_angle(settings) + more for more in _STEEPER]
    options = product(
        overrides.options("cone_diameter", range(math.floor(bore), math.ceil(max(2 * largest_sleeve, bore + 30)), 2)),
        overrides.options("cones", (1, 2, 3)),
        overrides.options("cone_width", _CONE_WIDTHS),
        overrides.options("cone_angle", [angle for angle in angles if angle <= _STEEPEST] or angles[:1]),
    )
    # A further cone costs parts, and width costs length of shaft. The steepest angle is the last resort.
    for diameter, cones, width, angle in sorted(
        options, key=lambda each: (each[3] >= angles[-1], each[0] + 10 * each[1] + 8 * each[2] + each[3])
    ):
        shape = replace(
            start, choice=replace(start.choice, cone_diameter=diameter, cones=cones, cone_width=width, cone_angle=angle)
        )
        if shape.least_bore_wall(bore) < LEAST_CONE_WALL and "cone_diameter" not in overrides:
            continue
        margin = min(
            least_margin(synchro_checks("", shape, shifts, settings)) - 0.03,
            0.3 * (largest_sleeve / shape.sleeve_radius - 1),
        )
        if margin > nearest_margin:
            margin = min(margin, least_margin(strength(shape)))
        if margin >= 0:
            return shape.choice
        if margin > nearest_margin + _NO_NEARER:
            nearest, nearest_margin = shape.choice, margin
    return nearest
