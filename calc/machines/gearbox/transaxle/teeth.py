"""Teeth as cars have them. Their tools are made for the part, so any module will do."""

import math
from dataclasses import replace

import numpy as np

from _drivewright.calc.core.arrays import Floats
from _drivewright.calc.elements.gears.geometry import PairGeometry
from _drivewright.calc.elements.gears.sizing import TALLER, Needs

_MODULE_STEP, _FEWEST_TEETH = 0.05, 11
_LOW_GEAR, _HIGH_GEAR, _NEARLY_DIRECT = 2.6, 1.7, 0.025  # ratios
_BORE_STEP, _OVERHANG = 5.0, 1.0
_TO_LOAD_CENTRE = 12.0  # mm: about twice the way from the pinion's face
USUAL_ROOMINESS = 8.3
# Of first gear's pinion: roots over its working diameter; and addendum and steepness with theirs.
_USUAL_ROOTS = (0.95, 0.93, 0.91, 0.89)
_FINE_FORMS = (1.0, 1.0, (0.95, 0.93)), (TALLER, 1.0, (0.91, 0.89, 0.87)), (TALLER, 0.5, (0.93, 0.91, 0.89))
_AMPLE_PINION = 7.2  # over the cube root of the engine's torque; a larger one only enlarges the bores of the gears


def _modules(finest: float, coarsest: float) -> list[float]:
    steps = range(math.ceil(finest / _MODULE_STEP), math.floor(coarsest / _MODULE_STEP) + 1)
    return [round(step * _MODULE_STEP, 2) for step in steps]


def most_modules(ratio: float) -> int:
    """In the centre distance. Near a ratio of 1, only many teeth meet a tight tolerance without being equal."""
    return 64 if abs(ratio - 1) < _NEARLY_DIRECT else 55


def car_needs(needs: Needs, distance: float, ratio: float, roominess: float, *, is_fine: bool) -> Needs:
    """Low gears have coarse teeth for shocks. High gears run for hours, and have tall, steep ones to be quiet.

    If it `is_fine`, a low gear's may be as fine as their roots allow, which leaves its pinion a thicker core.
    """
    if ratio > _LOW_GEAR:
        modules, helix, addendum, steepness = (distance / 38, distance / 27), (20, 26), 1.0, 1.0
    elif ratio > _HIGH_GEAR:
        modules, helix, addendum, steepness = (distance / 44, distance / 32), (24, 30), 1.15, 0.5
    else:
        modules, helix, addendum, steepness = (distance / 52, distance / 37), (28, 34), 1.25, 0.0
    if abs(ratio - 1) < _NEARLY_DIRECT:
        modules, helix = (distance / most_modules(ratio), modules[1]), (22, 34)
    if is_fine and ratio > _HIGH_GEAR:
        modules = distance / most_modules(ratio), modules[1]
    # Teeth need not grow with a box that is roomy for its torque, and coarse ones scuff sooner.
    modules = modules[0] * min(USUAL_ROOMINESS / roominess, 1), modules[1]
    angles = np.radians(np.arange(helix[0], helix[1] + 1, 2)).tolist()
    return replace(
        needs,
        fewest_teeth=_FEWEST_TEETH,
        own_modules=_modules(*modules),
        helix_angles=angles,
        addendum=addendum,
        steepness=steepness,
        overhang=_OVERHANG,
        least_width=0.17 * distance,
    )


def first_gear_forms(needs: Needs, diameter: float, *, is_fine: bool) -> list[Needs]:
    """To try for a pinion of this working diameter. Taller teeth leave it a thinner core, but need less width."""
    if not is_fine:
        return [replace(needs, least_roots=(share * diameter, 0.0)) for share in _USUAL_ROOTS]
    return [
        replace(
            needs, least_roots=(share * diameter, 0.0), addendum=addendum, steepness=steepness, overhang=_OVERHANG / 2
        )
        for addendum, steepness, shares in _FINE_FORMS
        for share in shares
    ]


def final_needs(needs: Needs, distance: float) -> Needs:
    """Whatever its ratio, the final drive has the teeth of a low gear."""
    angles = np.radians([22, 26, 30]).tolist()
    return replace(
        needs, own_modules=_modules(distance / 29, distance / 22)[::2], helix_angles=angles, addendum=1.0, steepness=0.5
    )


def pinion_flexibility(pair: PairGeometry) -> Floats:
    """How much first gear's tilts its shaft in the bearing beside it. It is scaled to outweigh a pair's mass."""
    return 1e4 * (pair.pinion.width + _TO_LOAD_CENTRE) ** 2 / pair.pinion.root_diameter**4


def largest_reverse_pinion(distance: float, ratio: float, torque: float, more_bores: int) -> float:
    """Over its tips. The middle bearing slides over it, so it stays under a bore that it would only just exceed.

    `more_bores` counts sizes of bore up or down from there.
    """
    natural = min(1.85 * distance / (1 + ratio) + distance / 11, _AMPLE_PINION * torque ** (1 / 3))
    return _BORE_STEP * (math.ceil(0.94 * natural / _BORE_STEP) + more_bores) - 0.4


def third_gear_bore(reverse_pinion: float) -> float:
    """What a middle bearing over these tips comes to, after fourth gear's cage, a spline and third gear's cage."""
    return _BORE_STEP * math.ceil((reverse_pinion + 0.2) / _BORE_STEP) + 12
