"""Sizes a gearbox on its centre distance, or finds the smallest on which that can be done."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from _drivewright.calc.core.checks import Check, Element, Mode, checks_of, least_margin, tightest
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.gears.scuffing import COARSEST_RELIEVED
from _drivewright.calc.elements.housing.casing import size_housing
from _drivewright.calc.elements.housing.screws import screw_near
from _drivewright.calc.machines.gearbox.choices import GearboxChoices
from _drivewright.calc.machines.gearbox.design import Gearbox
from _drivewright.calc.machines.gearbox.gear_sizing import Brief, GearboxRound, size_speeds
from _drivewright.calc.machines.gearbox.resorts import is_of_a_sleeve, shifts_bind
from _drivewright.calc.machines.gearbox.rounds import size_on
from _drivewright.calc.machines.gearbox.spec import GearboxSpec
from _drivewright.calc.train.design import Progress

_MOST_TRIALS = 3  # of larger centre distances, for a message
_ENOUGH_ROUNDS = 8  # the most for one brief; after as many in all, no further trial is begun
_FEWEST_ROUNDS, _ALL_ROUNDS = 4, 12  # that a brief may take, and all of them: a refusal should come in half a minute
_LEAST_GROWTH = 1.06
_NEAR_MISS, _MOST_GAIN = 0.1, 8.0  # a margin that luck may mend, and the most that one gains by a share of distance
_ROOMY, _TIGHT = 13.5, 10.5  # of Brief.roominess
_TOOTH_FAILURES = Mode.PITTING, Mode.INDENTATION, Mode.TOOTH_BREAKAGE


class _Rounds:
    """Passes a search's progress on, and counts its rounds."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self.count = progress, 0

    def __call__(self, step: str) -> None:
        self.count += 1
        self._progress(step)


def _attempt(brief: Brief, progress: Progress, most_rounds: int) -> GearboxRound | NoDesignError:
    try:
        return size_on(brief, progress, most_rounds)
    except NoDesignError as error:
        return error


def _largest(brief: Brief) -> float:
    """The centre distance at the top of its tolerance, in tenths of a millimetre."""
    top = brief.distance * (1 + brief.spec.transmission.center_distance_tolerance)
    return brief.overrides.get("center_distance", max(math.floor(10 * top) / 10, brief.distance))


def _smallest(brief: Brief) -> float:
    """And at the bottom."""
    bottom = brief.distance * (1 - brief.spec.transmission.center_distance_tolerance)
    return brief.overrides.get("center_distance", min(math.ceil(10 * bottom) / 10, brief.distance))


def _asking_for(brief: Brief, distance: float) -> Brief:
    """The last that a spec with this centre distance would come to."""
    moved = brief.spec.transmission.model_copy(update={"center_distance": distance})
    others = Overrides({name: value for name, value in brief.overrides.values.items() if name != "center_distance"})
    brief = replace(
        brief, spec=brief.spec.model_copy(update={"transmission": moved}), overrides=others, distance=distance
    )
    return replace(brief, distance=_largest(brief))


def _gears_fit(brief: Brief, distance: float) -> bool:
    """A quick test that rules a centre distance out: on ideal shafts, a forward pair already fails."""
    try:
        return size_speeds(replace(brief, distance=distance), None, 0.0).binding is None
    except NoDesignError:
        return False


def _overspeed(found: GearboxRound) -> Check | None:
    """Of a bearing or a cage. A larger box only has larger ones."""
    return next((check for check in found.design.checks if check.fails_run and check.mode is Mode.OVERSPEED), None)


def _is_too_roomy(brief: Brief, found: GearboxRound | NoDesignError) -> bool:
    """For its synchronizers: the gears' inertia sizes them, and it grows faster than the room for their sleeves."""
    if isinstance(found, NoDesignError) or brief.roominess(brief.distance) <= _TIGHT:
        return False
    design = found.design
    times = (check for check in checks_of(design.synchros) if check.mode is Mode.OFF_SPEC)
    is_of_gears = design.input_inertia > 2 * brief.spec.shifting.clutch_disc_inertia
    they_bind = shifts_bind(design) or tightest(design.checks).owner.element is Element.SYNCHRONIZER
    return bool(they_bind and is_of_gears and least_margin(times) < _NEAR_MISS)


def _has_rims(found: GearboxRound) -> bool:
    """Where a bore cuts through the teeth, there is no gear to show."""
    of_gears = (check for check in found.design.checks if check.owner.element is Element.GEAR)
    return all(check.value > 0 for check in of_gears if check.mode is Mode.THIN_RIM)


def _shortfall(found: GearboxRound | NoDesignError) -> float:
    if isinstance(found, NoDesignError):
        return 0.3
    return min(-min(found.margin, found.binding.margin if found.binding else 0), 0.5)


def _growth(found: GearboxRound | NoDesignError) -> float:
    """Of the centre distance, that should mend it. Most margins grow with its square or faster."""
    return float(_LEAST_GROWTH * (1 + _shortfall(found)) ** 0.25)


def _may_mend(found: GearboxRound | NoDesignError, growth: float) -> bool:
    """Whether a centre distance that is so much larger is worth a try. Teeth may close on any other."""
    return isinstance(found, NoDesignError) or _shortfall(found) < _NEAR_MISS + _MOST_GAIN * (growth - 1)


def _way_out(binding: Check, spec: GearboxSpec, design: Gearbox) -> str:
    """Keys other than the centre distance that ease this check."""
    if binding.mode is Mode.OVERSPEED:
        fastest = spec.engine.max_speed / spec.transmission.ratios[-1]
        return (
            f"At engine.max_speed in top gear, the output shaft turns at {fastest:.0f} rpm: lower that speed, raise "
            "the top ratio and lower final_drive_ratio, or add faster bearings to bearings.catalogue. "
        )
    if binding.mode is Mode.SCUFFING:
        is_coarse = max(spec.gears.accuracy_class) > COARSEST_RELIEVED
        finer = f"Tip relief counts only from gears.accuracy_class = {COARSEST_RELIEVED}. " * is_coarse
        return f"{finer}An oil of a higher lubricant.scuffing_stage carries more. "
    if binding.mode is Mode.CLASH and is_of_a_sleeve(binding, design):
        return "A higher shifting.sleeve_force or shifting.max_time makes the synchronizers smaller. "
    is_at_teeth = binding.owner.element is Element.GEAR and binding.mode in _TOOTH_FAILURES
    if is_at_teeth and "correction" not in spec.gears.helix_modification:
        return "Teeth with a lead correction (gears.helix_modification) carry more. "
    return ""


def _remedy(brief: Brief, found: GearboxRound | NoDesignError, rounds: _Rounds) -> str:
    """Names a centre distance that works, in whole millimetres. Each round takes seconds, so there are few."""
    distance, overspeed = brief.distance, _overspeed(found) if isinstance(found, GearboxRound) else None
    tolerance = 1 + brief.spec.transmission.center_distance_tolerance
    for trial in range(_MOST_TRIALS):
        if rounds.count >= _ENOUGH_ROUNDS and (trial or overspeed):
            break
        distance *= _growth(found)
        while brief.roominess(distance) < 2 * _ROOMY and not _gears_fit(brief, distance):
            distance *= _LEAST_GROWTH**2
        moved = _asking_for(brief, asked := math.ceil(distance / tolerance))
        was_too_fast, found, distance = overspeed, _attempt(moved, rounds, _FEWEST_ROUNDS), moved.distance
        if isinstance(found, GearboxRound) and found.margin >= 0:
            return f"The smallest centre distance found to work is {asked:g} mm"
        overspeed = _overspeed(found) if isinstance(found, GearboxRound) else None
        if overspeed and was_too_fast:
            break
    binding = overspeed or (isinstance(found, GearboxRound) and (found.binding or tightest(found.design.checks)))
    cause = (
        f"{'In a larger box' if distance > brief.distance else 'On the largest allowed'}, {binding}. "
        if binding
        else ""
    )
    return f"{cause}No centre distance up to {distance:g} mm helps: relax that limit, or the torque, speed or life"


def _refusal(
    brief: Brief, nearest: GearboxRound | None, first: GearboxRound | NoDesignError, remedy: Callable[[], str]
) -> str:
    """Names what to relax. The `remedy` takes long, and is only sought where a larger box may be one."""
    refusal = f"no gearbox meets this spec on transmission.center_distance = {brief.distance:g} mm."
    if nearest is None:
        return f"{refusal} There, {first}. {remedy()}"
    if rack := nearest.uncut_rack:
        return f"no tool can cut these teeth. {rack}: use a smaller gears.root_radius or gears.dedendum"
    worst = tightest(nearest.design.checks)
    is_of_a_shift = worst.owner.element is Element.SYNCHRONIZER
    if is_of_a_shift and worst.name.endswith("_power"):  # the same on cones of any diameter
        return f"{refusal} In the nearest, {worst}. Raise shifting.max_power, or lower shifting.sleeve_force"
    if _is_too_roomy(brief, nearest) and (is_of_a_shift or worst.mode is Mode.CLASH):
        return (
            f"{refusal} In the nearest, {worst}. Raise shifting.max_time or shifting.sleeve_force, or lower the "
            "centre distance: smaller gears shift sooner, with smaller synchronizers"
        )
    binding = nearest.binding or worst
    return f"{refusal} In the nearest, {binding}. {_way_out(binding, brief.spec, nearest.design)}{remedy()}"


def _briefs(brief: Brief, distances: Sequence[float]) -> Iterator[Brief]:
    """The simplest first. A split box gets middle bearings only if it needs them, and a tight one always does."""
    overrides = brief.overrides
    is_asked = brief.spec.is_transaxle or any(
        name in overrides for name in ("plate_width", "shaft1_bearing3", "shaft2_bearing3")
    )
    for distance in distances:
        if not is_asked and brief.roominess(distance) >= _TIGHT:
            yield replace(brief, distance=distance, is_last=False)
    yield from (
        replace(brief, distance=distance, has_plate=True, is_last=distance == distances[-1]) for distance in distances
    )


def size(spec: GearboxSpec, overrides: Overrides, progress: Progress) -> GearboxChoices:
    """On the spec's centre distance, or failing that at an end of its tolerance."""
    asked, duty = spec.transmission, spec.input_duty
    speeds = (float(duty.speed), 50), (float(duty.speed) / asked.ratios[-1] / asked.final_drive_ratio, 80)
    diameters = (2 * asked.center_distance / (1 + ratio) for ratio in asked.ratios)
    velocities = [math.pi * diameter * float(duty.speed) / 60_000 for diameter in diameters]
    oil = spec.suited_oil(spec.lubricant.first_temperature, velocities, speeds, overrides)
    housing = size_housing(
        float(duty.torque) * asked.ratios[0] * asked.final_drive_ratio / 3, overrides.under("housing")
    )
    if spec.is_transaxle:  # it hangs on the engine, and has no feet
        size = overrides.get("housing_screw_size", screw_near(max(housing.screw.diameter, 8)).size)
        housing = replace(
            housing, screw_size=size, foot_screw_size=None, clearance=overrides.get("housing_clearance", 4)
        )
    brief = Brief(spec, overrides, overrides.get("center_distance", asked.center_distance), housing, oil)
    progress = _Rounds(progress)
    attempts: list[GearboxRound | NoDesignError] = []
    tried = brief
    for each in _briefs(brief, sorted({brief.distance, _largest(brief)})):
        if attempts and not each.has_plate and not _may_mend(attempts[-1], each.distance / tried.distance):
            continue
        if each.is_last and tried.has_plate and _is_too_roomy(brief, attempts[-1]):
            each = replace(each, distance=_smallest(brief))
        most_rounds = min(max(_ALL_ROUNDS - progress.count, _FEWEST_ROUNDS), _ENOUGH_ROUNDS)
        attempts.append(found := _attempt(tried := each, progress, most_rounds if each.is_last else _FEWEST_ROUNDS))
        if isinstance(found, GearboxRound) and found.margin >= 0:
            return found.choices
        if isinstance(found, GearboxRound) and found.uncut_rack:
            break
    rounds = [each for each in attempts if isinstance(each, GearboxRound)]
    nearest = max(rounds, key=lambda each: each.margin, default=None)
    if (
        nearest
        and _has_rims(nearest)
        and any(not name.startswith(("include_", "engaged_")) for name in overrides.values)
    ):
        return nearest.choices
    raise NoDesignError(_refusal(brief, nearest, attempts[0], partial(_remedy, tried, attempts[-1], progress)))
