"""The search for a gear pair. Thousands of candidates are rated at once, and the lightest that passes is taken."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from _drivewright.calc.core.arrays import Array, Floats, plain, take
from _drivewright.calc.core.checks import Check, Element, Mode, Owner, least_margin, tightest
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.gears.checks import MEMBERS
from _drivewright.calc.elements.gears.geometry import PairGeometry, balanced_shift, center_distance, shift_sum
from _drivewright.calc.elements.gears.rack import Cut
from _drivewright.calc.elements.gears.settings import GearSettings
from _drivewright.calc.elements.gears.stage import (
    GearChoice,
    InternalChoice,
    PairChoice,
    RatedCandidates,
    StageTask,
    form_rules,
    geometry_of,
    rate_candidates,
    sized_relief,
)

FIRST_CHOICE_MODULES = (0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50)
SECOND_CHOICE_MODULES = (1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45)
FEWEST_TEETH, MOST_PINION_TEETH, MOST_TEETH = 14, 60, 160
TALLER = 1.15  # an addendum, of tools that are made for the part
_MOST_OF_A_GIVEN_MODULE = 300  # teeth: a fine module needs more of them for the same load
_HELIX_ANGLES = np.radians([8, 11, 14, 17])
_FINE_HELIX_ANGLES = np.radians(np.arange(8, 21, 1.0))
_USUAL_SHIFT_SUMS, _INTERNAL_SHIFT_SUMS = (-0.4, 1.2), (-1.2, 0.4)
_INTERNAL_SHIFT = 0.4  # of a pinion in a ring: it keeps the ring's tips off its fillet
_HARD_TEETH, _SOFT_TEETH, _BEST_TEETH = (14, 32), (18, 45), 21  # of the smaller gear
_LOW_RATIO, _FAST = 2.5, 20.0  # the latter in m/s
_MOST_SHIFT = 0.95
_SHORTLISTS = (150, 1500)
_GIVEN_OR_DERIVED = ("generating_shift", "tip_diameter", "web_width")


@dataclass(frozen=True)
class Needs:
    """What the machine asks of a pair besides strength.

    `suits` says which ratios leave the other stages a ratio that they can reach. `extra_mass` is what a candidate
    costs in housing and shafts. `reserve` is margin kept for conditions that are still moving. With `usual_teeth`,
    the smaller gear keeps to the tooth counts that makers use. `own_modules` and `helix_angles` replace the usual ones.
    """

    ratios: tuple[float, float]
    hand: str = "right"
    least_distance: float = 0.0
    least_roots: tuple[float, float] = (0.0, 0.0)
    suits: Callable[[Array], Any] = np.isfinite
    extra_mass: Callable[[PairGeometry], Floats] = lambda _geometry: 0.0
    reserve: float = 0.0
    narrowest: float = 0.3  # face width over the smaller diameter
    least_width: float = 5.0
    least_module: float = 0.0
    is_stout: bool = False
    usual_teeth: bool = False
    fewest_teeth: int = FEWEST_TEETH
    own_modules: Sequence[float] = ()
    helix_angles: Sequence[float] = ()
    addendum: float | None = None
    steepness: float | None = None  # which of the spec's pressure angles, from 0 for the least to 1
    overhang: float | None = None
    internal: InternalChoice | None = None

    @property
    def modules(self) -> list[float]:
        listed = FIRST_CHOICE_MODULES + SECOND_CHOICE_MODULES
        return list(self.own_modules) or [module for module in listed if module >= self.least_module]

    def pressure_angles(self, settings: GearSettings) -> Sequence[float]:
        """Those of the spec that a search tries."""
        if self.steepness is None:
            return settings.pressure_angle
        listed = sorted(settings.pressure_angle)
        listed = [angle for angle in listed if settings.has_rack(angle, self.addendum or 1.0)] or listed
        return [listed[round(self.steepness * (len(listed) - 1))]]


def pinion_estimate(task: StageTask, torque: Floats, ratio: Floats) -> Floats:
    """The diameter of a pinion 0.8 times as wide, from pitting with typical factors. It only aims the search."""
    limit = min(finish.material.tooth_strength.contact_limit for finish in task.conditions.finishes)
    allowed = 0.92 * limit / task.safety.pitting
    return np.cbrt(2000 * torque * task.duty.fatigue_factor * 1.6 * (ratio + 1) / ratio * (400 / allowed) ** 2 / 0.8)


def every_pairing(*options: Any) -> list[Array]:
    """One flat array for each list of options, which together hold every combination."""
    return [grid.ravel() for grid in np.meshgrid(*options)]


def _tooth_counts(needs: Needs, overrides: Overrides, name: str) -> tuple[Array, Array]:
    low, high = needs.ratios
    first = overrides.options("pinion_teeth", range(needs.fewest_teeth, int(MOST_PINION_TEETH / min(low, 1)) + 1))
    most = _MOST_OF_A_GIVEN_MODULE if "module" in overrides else MOST_TEETH
    second = overrides.options("wheel_teeth", range(FEWEST_TEETH, max(most, int(high * min(first) * 1.5)) + 1))
    pinion, wheel = every_pairing(first, second)
    ratio = wheel / pinion
    fits = (ratio >= low - 1e-12) & (ratio <= high + 1e-12) & needs.suits(ratio)
    if not fits.any():
        raise NoDesignError(
            f"no tooth counts give {name} a ratio of {low:.6g} to {high:.6g}: "
            "widen transmission.ratio_tolerance, or free the tooth counts"
        )
    # Many wheels suit a large pinion; those nearest the middle of the range are enough.
    near = fits & (np.abs(wheel - pinion * (low + high) / 2) <= 2 * min(high, 1))
    return (pinion[near], wheel[near]) if near.sum() > 20 else (pinion[fits], wheel[fits])


def _has_usual_teeth(task: StageTask, pinion: Array, wheel: Array, diameter: Array) -> Array:
    """Hard flanks leave the roots to bind, and so want few, large teeth. Fast pairs and like gears may have more."""
    small = np.minimum(pinion, wheel)
    steels = [finish.material.tooth_strength.treatment.has_hard_case for finish in task.conditions.finishes]
    is_hard = np.where(pinion <= wheel, *steels)
    is_free = (np.maximum(pinion, wheel) < _LOW_RATIO * small) | (np.pi * diameter * task.duty.speed / 60_000 > _FAST)
    (fewest, most), (fewest_soft, most_soft) = _HARD_TEETH, _SOFT_TEETH
    return (small >= np.where(is_hard, fewest, fewest_soft)) & (small <= np.where(is_hard & ~is_free, most, most_soft))


def _overhang(module: Floats) -> Floats:
    """How much wider the pinion is than the wheel, so that the whole wheel carries whatever the assembly error."""
    return np.clip(2 * np.ceil(module / 2), 2, 10)


def _width_range(choice: PairChoice, needs: Needs) -> tuple[Array, Array]:
    diameter = np.minimum(choice.pinion.teeth, choice.wheel.teeth) * choice.module / np.cos(choice.helix_angle)
    narrowest = np.ceil(np.maximum(np.maximum(6 * choice.module, needs.narrowest * diameter), needs.least_width))
    return narrowest, np.maximum(np.floor(np.minimum(30 * choice.module, 1.2 * diameter)), narrowest)


def _with_width(choice: PairChoice, width: Floats, needs: Needs, overrides: Overrides) -> PairChoice:
    overhang = needs.overhang or _overhang(choice.module)
    wheel = overrides.get("wheel_width", np.maximum(overrides.get("pinion_width", 0) - overhang, 1))
    wheel = width if "wheel_width" not in overrides and "pinion_width" not in overrides else wheel + 0 * width
    pinion = overrides.get("pinion_width", wheel + overhang) + 0 * width
    return replace(choice, pinion=replace(choice.pinion, width=pinion), wheel=replace(choice.wheel, width=wheel))


def _candidates(task: StageTask, needs: Needs, overrides: Overrides, diameters: tuple[float, float]) -> PairChoice:
    """Every pair with a pinion in the range of `diameters`, or on the given centre distance."""
    is_fixed = "center_distance" in overrides
    pinion, wheel = _tooth_counts(needs, overrides, task.name)
    counts, module, pressure_angle, helix, spread = every_pairing(
        np.arange(pinion.size),
        np.array(overrides.options("module", task.settings.modules(needs.modules)), float),
        overrides.options("pressure_angle", needs.pressure_angles(task.settings)),
        overrides.options("helix_angle", needs.helix_angles or (_FINE_HELIX_ANGLES if is_fixed else _HELIX_ANGLES)),
        [0.0] if is_fixed else [0.0, 0.45],
    )
    pinion, wheel = pinion[counts], wheel[counts]
    diameter = pinion * module / np.cos(helix)
    sign, usual_sums = (-1, _INTERNAL_SHIFT_SUMS) if needs.internal else (1, _USUAL_SHIFT_SUMS)
    unshifted, teeth_sum = diameter * (sign + wheel / pinion) / 2, pinion + sign * wheel
    step = np.where(module < 1.5, 0.5, 1.0)
    distance = overrides.get("center_distance", np.ceil((unshifted + spread * module) / step) * step) + 0 * module
    has_shifts = "pinion_shift" in overrides and "wheel_shift" in overrides
    given = overrides.get("pinion_shift", 0.0) + overrides.get("wheel_shift", 0.0)
    if has_shifts and not is_fixed:
        distance = sign * center_distance(teeth_sum, module, pressure_angle, helix, given)
    shifts = np.asarray(shift_sum(teeth_sum, module, pressure_angle, helix, sign * distance))
    is_usual = (shifts >= usual_sums[0]) & (shifts <= usual_sums[1])
    keep: Array = shifts > -3 if has_shifts else is_usual
    if needs.usual_teeth and (usual := keep & _has_usual_teeth(task, pinion, wheel, diameter)).any():
        keep = usual
    in_range = keep & (diameter >= diameters[0]) & (diameter <= diameters[1])
    keep = in_range if in_range.any() and not is_fixed else keep
    if not keep.any():
        if np.isnan(distance).all():
            raise NoDesignError(f"no teeth of {task.name} mesh with shifts that add up to {given:g}: use less shift")
        sums = (given, given + 1) if has_shifts else usual_sums  # with given shifts, more room is backlash
        raise _unclosed(task.name, (pinion, sign * wheel), (module, pressure_angle, helix, distance), sums)
    drawn = module[keep], pressure_angle[keep], helix[keep], distance[keep]
    return _shifted((pinion[keep], wheel[keep]), drawn, task, needs, overrides)


def _unclosed(
    name: str, teeth: tuple[Array, Array], drawn: tuple[Array, Array, Array, Array], shift_sums: tuple[float, float]
) -> NoDesignError:
    """Names the pair that comes nearest to the centre distance within these shifts, and how far it reaches."""
    module, pressure_angle, helix, distance = drawn
    reaches = [np.abs(center_distance(teeth[0] + teeth[1], module, pressure_angle, helix, each)) for each in shift_sums]
    shortest, longest = np.fmin(*reaches), np.fmax(*reaches)
    reach = np.clip(distance, np.ceil(10 * shortest) / 10, np.floor(10 * longest) / 10)
    best = np.argmin(np.nan_to_num(np.abs(reach - distance), nan=np.inf))
    return NoDesignError(
        f"no teeth and module close the centre distance of {name}, {distance[best]:g} mm. For the nearest, "
        f"{teeth[0][best]:g} and {abs(teeth[1][best]):g} teeth of module {module[best]:g}, it must be at "
        f"{'most' if reach[best] < distance[best] else 'least'} {reach[best]:g} mm: "
        "change it, or free the teeth, the module or the helix angle"
    )


def _shifted(
    teeth: tuple[Array, Array],
    drawn: tuple[Array, Array, Array, Array],
    task: StageTask,
    needs: Needs,
    overrides: Overrides,
) -> PairChoice:
    """Shares the profile shift for equal specific sliding, as far as that undercuts neither gear.

    A pinion that is to be stout takes more, as far as it needs that for its least root.
    """
    module, pressure_angle, helix, distance = drawn
    sign, least = -1 if needs.internal else 1, list[Floats]()
    shifts = shift_sum(teeth[0] + sign * teeth[1], module, pressure_angle, helix, sign * distance)
    addendum = overrides.get("addendum", needs.addendum)
    racks = [task.settings.rack(own, pressure_angle, addendum or 1.0) for own in (0, 1)]
    for count, rack in zip(teeth, racks, strict=True):
        # The backlash takes a little off the shift that the rack cuts with.
        least.append(Cut(count, module, pressure_angle, helix, 0, *rack).least_shift + 0.1 / np.sqrt(module))
    shift = balanced_shift(teeth, *drawn, addendum or 1.0)
    if needs.internal:
        shift, least[1] = _INTERNAL_SHIFT + 0 * shifts, -np.inf
    if needs.is_stout:
        for_root = (needs.least_roots[0] / module - teeth[0] / np.cos(helix)) / 2 + racks[0][0]
        shift = np.maximum(shift, np.minimum(for_root + 0.1 / np.sqrt(module), _MOST_SHIFT))
    shift = np.round(np.maximum(np.minimum(shift, shifts - least[1]), least[0]), 3)
    shift = shifts - overrides.get("wheel_shift") if "wheel_shift" in overrides else shift
    counts: tuple[Any, Any] = teeth
    pinion, wheel = (
        GearChoice(count, 0.0, given.get("shift", free), *map(given.get, _GIVEN_OR_DERIVED))
        for count, given, free in zip(counts, map(overrides.under, MEMBERS), (shift, None), strict=True)
    )
    candidates = PairChoice(
        module,
        pressure_angle,
        helix,
        overrides.get("helix_hand", needs.hand),
        pinion,
        wheel,
        distance,
        addendum=addendum,
        internal=needs.internal,
    )
    has_no_undercut = np.asarray(shifts >= least[0] + least[1])
    return take(candidates, has_no_undercut) if has_no_undercut.any() else candidates


def _room_checks(name: str, geometry: PairGeometry, needs: Needs) -> list[Check]:
    advice = "the bearings and the next shaft need a larger centre distance"
    mesh, distance = Owner(Element.MESH, name), np.abs(geometry.center_distance)
    checks = [mesh.at_least(Mode.CLASH, "center_distance", distance, needs.least_distance, "mm", "", advice)]
    for member, gear, least in zip(MEMBERS, geometry.gears, needs.least_roots, strict=True):
        owner, advice = Owner(Element.GEAR, f"{name}_{member}"), "its shaft needs a larger gear"
        checks.append(owner.at_least(Mode.MISFIT, "root_diameter", np.abs(gear.root_diameter), least, "mm", "", advice))
    return checks


def _cost(choice: PairChoice, rated: RatedCandidates, needs: Needs) -> Array:
    """Mass, a little higher for what a designer would rather avoid."""
    shares_a_factor = np.gcd(choice.pinion.teeth, choice.wheel.teeth) > 1
    is_second_choice = np.isin(choice.module, () if needs.own_modules else SECOND_CHOICE_MODULES)
    short_overlap = np.maximum(1 - rated.geometry.overlap_ratio, 0)
    fine_teeth = needs.usual_teeth * np.abs(np.minimum(choice.pinion.teeth, choice.wheel.teeth) - _BEST_TEETH)
    dislike = (
        0.005 * fine_teeth
        + 0.04 * shares_a_factor
        + 0.015 * is_second_choice
        + 0.1 * short_overlap
        + 0.1 * choice.helix_angle
    )
    return np.asarray((rated.bodies[0].mass + rated.bodies[1].mass + needs.extra_mass(rated.geometry)) * (1 + dislike))


def _is_drawn(overrides: Overrides) -> bool:
    return any(f"{member}_{key}" in overrides for member in MEMBERS for key in ("teeth", "shift", "width"))


def _margin(rated: RatedCandidates, needs: Needs, overrides: Overrides, task: StageTask, *, keeps_form: bool) -> Array:
    strength = least_margin(check for check in rated.checks if not check.is_rule) - needs.reserve
    room = _room_checks(task.name, rated.geometry, needs)
    # A warning rules a candidate out, unless the user's own figures may have caused it.
    form = form_rules(rated.geometry, task) if keeps_form else []
    return np.minimum(strength, least_margin([*rated.checks, *form, *room], warnings=not _is_drawn(overrides)))


def _search(task: StageTask, needs: Needs, overrides: Overrides, candidates: PairChoice) -> tuple[PairChoice, float]:
    """The best of the candidates and its margin, which is negative if none passes."""

    def rated_at(choices: PairChoice, width: Floats) -> tuple[PairChoice, RatedCandidates]:
        choices = _with_width(choices, width, needs, overrides)
        return choices, rate_candidates(choices, task)

    geometry = geometry_of(_with_width(candidates, 10 * candidates.module, needs, overrides), task.settings)
    has_form = np.asarray(least_margin(form_rules(geometry, task)) >= 0)
    # Where the user's own teeth allow no usual form, they are still sized for strength, and judged as given.
    keeps_form = bool(has_form.any()) or not _is_drawn(overrides)
    fits = (has_form | (not keeps_form)) & (least_margin(_room_checks(task.name, geometry, needs)) >= 0)
    candidates = take(candidates, fits) if fits.any() else candidates

    # One rating at a middling width predicts the width needed, and so the mass, well enough for a shortlist.
    narrowest, widest = _width_range(candidates, needs)
    trial, rated = rated_at(candidates, np.ceil(0.3 * narrowest + 0.6 * widest))
    safety = task.safety
    shortfall = np.max(
        [
            np.maximum(
                (safety.pitting / np.minimum(gear.s_h, gear.s_h_static)) ** 2,
                safety.bending / np.minimum(gear.s_f, gear.s_f_static),
            )
            for gear in rated.rating.gears
        ],
        axis=0,
    )
    is_free = "wheel_width" not in overrides and "pinion_width" not in overrides
    needed = trial.wheel.width * shortfall ** np.where(shortfall > 1, 1.5, 1)
    growth = np.clip(needed, narrowest, widest) / trial.wheel.width if is_free else 1.0
    too_narrow = np.maximum(needed / (widest if is_free else trial.wheel.width), 1)
    order = np.argsort(np.nan_to_num(_cost(trial, rated, needs) * growth**0.7 * too_narrow**6, nan=np.inf))

    for length in _SHORTLISTS:
        shares = np.linspace(0, 1, 12 if is_free else 1)
        index, share = every_pairing(order[:length], shares)
        widths = np.round(narrowest[index] + share * (widest - narrowest)[index])
        choices, rated = rated_at(take(candidates, index), widths)
        margin = _margin(rated, needs, overrides, task, keeps_form=keeps_form)
        if (margin >= 0).any():
            break
    else:
        return plain(take(choices, np.argmax(margin))), float(margin.max())
    # The best few are narrowed millimetre by millimetre.
    best = np.argsort(np.where(margin >= 0, _cost(choices, rated, needs), np.inf))[:30]
    best, less = every_pairing(best, np.arange(0, widest[index[best]].max() / 10))
    choices, rated = rated_at(take(choices, best), np.maximum(widths[best] - less, narrowest[index[best]]))
    margin = _margin(rated, needs, overrides, task, keeps_form=keeps_form)
    winner = np.argmin(np.where(margin >= 0, _cost(choices, rated, needs), np.inf))
    return plain(take(choices, winner)), float(margin[winner])


@np.errstate(all="ignore")
def _lightest(task: StageTask, needs: Needs, overrides: Overrides) -> tuple[PairChoice, Check | None]:
    ratio = (needs.ratios[0] + needs.ratios[1]) / 2
    estimate = float(pinion_estimate(task, task.duty.torque, ratio))
    estimate *= 0.8 if needs.internal else 1  # its flanks conform, and leave the roots to bind
    roots = max(needs.least_roots[0], needs.least_roots[1] / ratio)
    least = max(0.7 * estimate, roots, 1.85 * needs.least_distance / (1 + ratio), 6.0)
    nearest, nearest_margin = None, -np.inf
    for scale in [1] if "center_distance" in overrides else [1, 1.6, 2.6, 4.2]:
        diameters = least * scale, max(1.5 * least, 1.35 * estimate) * scale * 1.1
        choice, margin = _search(task, needs, overrides, _candidates(task, needs, overrides, diameters))
        if margin >= 0:
            return choice, None
        if nearest is None or margin > nearest_margin:
            nearest, nearest_margin = choice, margin
    assert nearest is not None
    rated = plain(rate_candidates(nearest, task))
    rules = plain((*form_rules(rated.geometry, task), *_room_checks(task.name, rated.geometry, needs)))
    binding = tightest([*rated.checks, *rules])
    return nearest, None if binding.passed else binding


def size_pair(task: StageTask, needs: Needs, overrides: Overrides) -> tuple[PairChoice, Check | None]:
    """The lightest pair that passes. If none does: the one that comes nearest, and the check that binds it."""
    task = task.with_relief(overrides)
    pair, binding = _lightest(task, needs, overrides)
    return replace(pair, tip_relief=overrides.get("tip_relief", sized_relief(pair, task))), binding
