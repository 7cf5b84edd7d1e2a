"""A reversing idler between two gears that do not touch: its two meshes, its place, and the search for all three."""

import cmath
import math
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np

from _drivewright.calc.core.arrays import Array, Floats, plain, take
from _drivewright.calc.core.checks import least_margin
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.parameters import Declared, Overrides
from _drivewright.calc.elements.gears.body import WebWidth
from _drivewright.calc.elements.gears.geometry import Shift, center_distance
from _drivewright.calc.elements.gears.root import FULL_RIM
from _drivewright.calc.elements.gears.settings import GearSettings
from _drivewright.calc.elements.gears.sizing import MOST_TEETH, TALLER, Needs, every_pairing
from _drivewright.calc.elements.gears.stage import (
    GearChoice,
    PairChoice,
    StageTask,
    Teeth,
    form_rules,
    geometry_of,
    rate_candidates,
    sized_relief,
)

TIP_GAP = 2.0  # mm between the tips of the two gears that the idler joins
_PINION_TEETH = range(11, 41)
_HELIX_ANGLE = math.radians(16)
_STOUT_SHIFT = 0.2
_STEEP_SHIFT = 0.5  # of the idler: a steeper line of action slides less at the pinion's tips
_WIDTHS = np.linspace(0.3, 1.4, 23)  # in pinion diameters
_IDLER_GROWTH = (0.8, 1.5, 2.2)  # in pinion diameters: a larger idler has flatter flanks


class _Form(NamedTuple):
    """`stout` is added to the pinion's usual shift."""

    helix_angle: float
    stout: float
    idler_shift: float
    addendum: float | None = None


@dataclass(frozen=True)
class IdlerChoice:
    teeth: Annotated[int, Declared("", "Number of teeth z", 6, 500)]
    width: Annotated[Floats, Declared("mm", "Face width b", 1, 3000)]
    shift: Shift
    cage: Annotated[str, Declared("", "Needle cage under the idler")]
    web_width: WebWidth | None = None


@dataclass(frozen=True)
class IdlerNeeds:
    """How far the idler's axis must be from the pinion's and from the wheel's; its bore, and the width for its cage."""

    from_pinion: float
    from_wheel: float
    bore: float
    width: float
    bears_tilt: bool = True  # whether a cage stands the moment of helical teeth
    largest_pinion: float = math.inf  # over its tips, where parts must slide over it


def idler_axis(to_pinion: float, to_wheel: float, distance: float) -> complex:
    """Where both meshes close, below the line from a pinion at 0 to a wheel at x = `distance`.

    >>> round(math.degrees(cmath.phase(idler_axis(21.16 + 25.69, 25.69 + 80.10, 120))), 1)
    -61.3
    """
    cosine = (to_pinion**2 + distance**2 - to_wheel**2) / (2 * to_pinion * distance)
    if not abs(cosine) <= 1:
        raise NoDesignError(
            f"the reverse idler cannot reach both gears: its centre distances are {to_pinion:.1f} and "
            f"{to_wheel:.1f} mm, and theirs is {distance:g} mm. Change reverse_idler_teeth"
        )
    return cmath.rect(to_pinion, -math.acos(cosine))


def idler_pairs(teeth: Teeth, idler: IdlerChoice, settings: GearSettings) -> tuple[PairChoice, PairChoice]:
    """Pinion to idler, and idler to wheel. Each centre distance follows from the shifts."""
    drawn, middle = (
        (teeth.module, teeth.pressure_angle, teeth.helix_angle),
        GearChoice(idler.teeth, idler.width, idler.shift, web_width=idler.web_width),
    )
    pinion, wheel = (replace(gear, shift=0.0) if gear.shift is None else gear for gear in teeth.gears)

    def pairs(middle: GearChoice) -> tuple[PairChoice, PairChoice]:
        first, second = (
            replace(teeth, helix_hand=hand, pinion=a, wheel=b).at(
                center_distance(a.teeth + b.teeth, *drawn, np.add(a.shift, b.shift))  # type: ignore[arg-type]
            )
            for hand, a, b in ((teeth.helix_hand, pinion, middle), (teeth.wheel_hand, middle, wheel))
        )
        return first, second

    # It is one gear in both meshes, so it takes the shorter tip and the thinner tooth of the two.
    driven, driving = (geometry_of(pair, settings).gears[1 - own] for own, pair in enumerate(pairs(middle)))
    cut = {key: np.minimum(getattr(driven, key), getattr(driving, key)) for key in ("generating_shift", "tip_diameter")}
    return pairs(replace(middle, **cut))


def idler_settings(settings: GearSettings, own: int) -> GearSettings:
    """For the mesh in which the idler is member `own`. It is made as the pinion is."""
    shared = (
        "dedendum",
        "root_radius",
        "protuberance",
        "accuracy_class",
        "flank_roughness",
        "root_roughness",
        "tip_relief",
    )
    both = {key: (value[0], value[0]) for key in shared if (value := getattr(settings, key))}
    return settings.model_copy(update=both) if own else settings


def idler_tasks(task: StageTask, idler_ratio: Floats, idler_bore: float) -> tuple[StageTask, StageTask]:
    """From the task of pinion and wheel, those of the two meshes. The idler's teeth bend both ways."""
    (pinion, wheel), name = task.conditions.finishes, task.name
    idler = replace(pinion, bends_both_ways=True)
    first = replace(
        task,
        settings=idler_settings(task.settings, 1),
        conditions=replace(task.conditions, finishes=(pinion, idler)),
        bores=(task.bores[0], idler_bore),
        labels=(f"{name}_pinion", f"{name}_idler"),
    )
    second = replace(
        task,
        name=f"{name}_mesh2",
        conditions=replace(task.conditions, finishes=(idler, wheel), support=None),
        duty=task.duty.after(idler_ratio),
        bores=(idler_bore, task.bores[1]),
        labels=(f"{name}_idler_mesh2", f"{name}_wheel"),
    )
    return first, second


def _candidates(
    task: StageTask, needs: Needs, room: IdlerNeeds, distance: float, form: _Form, overrides: Overrides
) -> tuple[Teeth, IdlerChoice] | None:
    helix_angle, stout, idler_shift, addendum = form
    addendum = overrides.get("addendum", addendum)
    height = addendum or 1.0
    z1, z3, module, angle = every_pairing(
        overrides.options("pinion_teeth", _PINION_TEETH),
        overrides.options("wheel_teeth", range(min(_PINION_TEETH), MOST_TEETH)),
        np.array(overrides.options("module", task.settings.modules(needs.modules)), float),
        overrides.options("pressure_angle", needs.pressure_angles(task.settings)),
    )
    transverse = module / math.cos(helix_angle)
    x1 = overrides.get("pinion_shift", np.round(np.clip(0.25 + (22 - z1) / 40, 0.2, 0.5) + stout, 3)) + 0 * module
    x3 = overrides.get("wheel_shift", np.where(z3 > 30, -0.2 - stout, 0.1)) + 0 * module
    spare = distance - TIP_GAP - (z1 + z3) * transverse / 2 - (2 * height + x1 + x3) * module
    is_given = "pinion_teeth" in overrides and "wheel_teeth" in overrides
    keep = (is_given | (z3 / z1 >= needs.ratios[0]) & (z3 / z1 <= needs.ratios[1])) & (spare >= 0)
    keep = (
        passable
        if (passable := keep & (z1 * transverse + 2 * (height + x1) * module <= room.largest_pinion)).any()
        else keep
    )
    if not keep.any():
        return None
    # The largest gears that clear each other leave the most room for the shaft.
    index, width, growth = every_pairing(np.flatnonzero(keep)[np.argsort(spare[keep])][:30], _WIDTHS, _IDLER_GROWTH)
    z1, z3, module, angle, transverse, x1, x3 = (each[index] for each in (z1, z3, module, angle, transverse, x1, x3))
    radius = np.maximum(room.from_pinion - z1 * transverse / 2, room.from_wheel - z3 * transverse / 2)
    radius = np.maximum(radius, room.bore / 2 + (2.25 * FULL_RIM + 1.4) * module)
    radius = np.maximum(radius, growth * z1 * transverse / 2)
    z2: Array = np.ceil(np.maximum(2 * np.maximum(radius, spare[index] + 4 * module) / transverse, 17)).astype(int)
    for _ in range(3):
        z2 = z2 + ((np.gcd(z1, z2) > 1) | (np.gcd(z2, z3) > 1))
    width = np.maximum(np.ceil(width * z1 * transverse), room.width)
    pinion, wheel = (
        GearChoice(count, overrides.get(f"{member}_width", width + extra) + 0 * width, shift)  # type: ignore[arg-type]
        for member, count, extra, shift in (("pinion", z1, needs.overhang or 2, x1), ("wheel", z3, 0, x3))
    )
    own: Any = overrides.under("idler")
    idler = IdlerChoice(
        own.get("teeth", z2) + 0 * z2, own.get("width", width) + 0 * width, own.get("shift", idler_shift), ""
    )
    return Teeth(
        module,
        angle,
        helix_angle,
        overrides.get("helix_hand", needs.hand),
        pinion,
        wheel,
        addendum=addendum,
    ), idler


@np.errstate(all="ignore")
def size_reverse(
    task: StageTask, needs: Needs, room: IdlerNeeds, distance: float, overrides: Overrides
) -> tuple[Teeth, IdlerChoice]:
    """The narrowest train with a stout pinion that passes, or else the nearest.

    It is helical if that will do, since spur teeth shake the slender shafts more than twice as hard.
    """
    task, nearest, nearest_margin = task.with_relief(overrides), None, -np.inf
    angles = overrides.options("helix_angle", [_HELIX_ANGLE, 0.0] if room.bears_tilt else [0.0])
    stout = _STOUT_SHIFT * needs.is_stout
    shifts = (stout, 0.0), (stout, _STEEP_SHIFT), (stout - _STOUT_SHIFT, _STEEP_SHIFT)
    addenda = (None, TALLER) if needs.own_modules else (None,)  # tools that are made for the part may cut deeper
    for form in (_Form(angle, *own, addendum) for addendum in addenda for own in shifts for angle in angles):
        if (found := _candidates(task, needs, room, distance, form, overrides)) is None:
            continue
        teeth, idler = found
        tasks = idler_tasks(task, idler.teeth / teeth.pinion.teeth, room.bore)
        pairs = idler_pairs(teeth, idler, task.settings)
        rated = list(map(rate_candidates, pairs, tasks))
        checks = [check for mesh in rated for check in mesh.checks]
        checks += [check for mesh, own in zip(rated, tasks, strict=True) for check in form_rules(mesh.geometry, own)]
        strength = least_margin(check for check in checks if not check.is_rule) - needs.reserve
        margin, root = np.minimum(strength, least_margin(checks)), rated[0].geometry.pinion.root_diameter
        cost = (
            teeth.wheel.width
            - root
            + 0.05 * idler.teeth * teeth.module
            + 100 * (least_margin(checks, warnings=True) < 0)
        )
        best = np.argmin(np.where(margin >= 0, cost, np.inf)) if (margin >= 0).any() else np.argmax(margin)
        if margin[best] > nearest_margin:
            nearest, nearest_margin = plain(take(found, best)), margin[best]
        if nearest_margin >= 0:
            break
    if nearest is None:
        raise NoDesignError(
            f"no reverse gears of ratio {needs.ratios[0]:.4g} to {needs.ratios[1]:.4g} clear each other on "
            f"{distance:g} mm: widen transmission.ratio_tolerance, or free their teeth and module"
        )
    teeth, idler = nearest
    tasks = idler_tasks(task, idler.teeth / teeth.pinion.teeth, room.bore)
    relief = max(map(sized_relief, idler_pairs(teeth, idler, task.settings), tasks))
    return replace(teeth, tip_relief=overrides.get("tip_relief", relief)), idler
