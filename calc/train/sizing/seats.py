"""Gives each part on a shaft the least seat that it can reach: a mount, a cage or a spline."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, takewhile

from _drivewright.calc.core.checks import Check, Element, Mode, Owner
from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.materials import Material
from _drivewright.calc.core.parameters import Overrides, Value
from _drivewright.calc.core.spec import Safety
from _drivewright.calc.elements.bearings.cages import cage_named, cages_in
from _drivewright.calc.elements.bearings.catalogue import RollingBearing
from _drivewright.calc.elements.hubs.mount import Mounting
from _drivewright.calc.elements.hubs.sizing import LEAST_STEP, best_spline, involute_splines, size_mount
from _drivewright.calc.elements.hubs.splines import MODULES, USUAL_TEETH, InvoluteSpline
from _drivewright.calc.train.layout.parts import SynchroHub, fixed_gear, shoulder_for
from _drivewright.calc.train.layout.task import SIDES, Seats, ShaftTask
from _drivewright.calc.train.loading import Loading, hub_task
from _drivewright.calc.train.model import Gear, Train
from _drivewright.calc.train.rating import rate_loose_fit
from _drivewright.calc.train.sizing.bearings import choose_bearings
from _drivewright.calc.train.sizing.journals import Journals, middle_bearings

_PACKED_TEETH, _PACKED_MODULE = range(USUAL_TEETH.stop, 61), 1.0  # a finer spline would harden through
_PACKED_STEP = 0.5  # from one press seat to the next


def _cage(task: ShaftTask, gear: Gear, least: float, wanted: float, overrides: Overrides) -> RollingBearing:
    """The smallest from the `wanted` bore that passes. If those run too fast, a smaller one, down to `least`."""
    catalogue, name = task.walls.catalogue, f"{gear.name}_cage"
    if name in overrides:
        return cage_named(catalogue, overrides.get(name), name)
    listed = cages_in(catalogue, with_specials=task.special_cages)
    sliding = [cage for cage in listed if cage.bore >= least] or [listed[-1]]  # too small, as its check will say
    thick = [cage for cage in sliding if cage.bore >= wanted] or sliding[-1:]
    near = [cage for cage in thick if cage.bore <= 1.25 * thick[0].bore]
    near += sorted((cage for cage in sliding if cage.bore < wanted), key=lambda cage: -cage.bore)
    return choose_cage(near, lambda cage: rate_loose_fit(task.train, task.loading, gear, cage).checks)


def choose_cage(cages: Sequence[RollingBearing], rating: Callable[[RollingBearing], Sequence[Check]]) -> RollingBearing:
    """The first that passes, or else the nearest. A cage's size is set by its seat, so warnings do not count."""
    chosen = choose_bearings([(cage,) for cage in cages], lambda own: [c for c in rating(own[0]) if not c.warning])
    assert chosen is not None
    return chosen[0]


def _sliding_splines(
    least: float, own: Overrides, raceways: Sequence[float], is_packed: bool
) -> Iterator[InvoluteSpline]:
    """With a minor diameter of `least`: by the raceway that can follow each, and then the finest first.

    In a packed stack, one may be as large as that raceway, and have more teeth than usual if that saves a size.
    """
    seats = range(math.ceil(least) + 1, math.ceil(1.5 * least) + 10)
    if "spline_module" in own or "spline_teeth" in own:
        yield from (spline for seat in seats for spline in involute_splines(seat, own) if spline.minor >= least)
        return
    every = [InvoluteSpline(module, teeth) for module in MODULES[30] for teeth in USUAL_TEETH]
    if is_packed:
        every += (
            InvoluteSpline(each, teeth) for each in MODULES[30] if each >= _PACKED_MODULE for teeth in _PACKED_TEETH
        )
    step = 0.0 if is_packed else LEAST_STEP
    yield from sorted(
        (spline for spline in every if spline.minor >= least - 1e-9 and spline.major <= seats[-1]),
        key=lambda each: (
            bisect_left(raceways, each.major + step),
            each.teeth in _PACKED_TEETH,
            each.module,
            each.major,
        ),
    )


@lru_cache(1024)  # most of a search's trials differ only in their bearings
def _hub_spline(
    least: float,
    length: float,
    steel: Material,
    duty: Duty,
    safety: Safety,
    own: Overrides,
    raceways: Sequence[float],
    is_packed: bool,
) -> InvoluteSpline:
    """The smallest with a minor diameter of `least` that holds, or failing that the smallest that slides on."""
    sliding = _sliding_splines(least, own, raceways, is_packed)
    first = next(sliding, None) or involute_splines(math.ceil(1.5 * least) + 9, own)[0]
    holding = (each for each in chain([first], sliding) if best_spline([each], length, (steel,), duty, safety)[1])
    return next(holding, first)


def synchro_duty(train: Train, loading: Loading, hub: SynchroHub) -> Duty:
    """Of a synchronizer's joints: that of the gear with the greater torque."""
    return max((hub_task(train, loading, gear).duty for gear in hub.gears), key=lambda duty: float(duty.torque))


class _Seating:
    """Seats parts one after another from a journal inwards, each so that it slides over those before it."""

    def __init__(self, task: ShaftTask, steel: Material, overrides: Overrides) -> None:
        self._task, self._steel, self._overrides = task, steel, overrides
        self.seats = Seats()
        self._last: Gear | SynchroHub | None = None

    def _mount(self, gear: Gear, passes_over: float, least: float, *, is_integral: bool) -> float:
        task, hub, own = self._task, self._task.hubs[gear.name], self._overrides.under(gear.name)
        if gear.name in task.end_gears and task.plate:
            own = Overrides({"mount": Mounting.INTEGRAL.value, **own.values})
        elif gear.name not in task.end_gears:
            usual: dict[str, Value] = {"mount": Mounting.INTEGRAL.value} if is_integral else {}
            if own.get("mount") not in (Mounting.PRESS_FIT, Mounting.KEY):
                usual["hub_length"] = float(hub.gear.width)  # in a stack, a longer hub lengthens the whole machine
            own = Overrides({**usual, **own.values})
        sized = partial(size_mount, hub, self._steel, passes_over, least, safety=task.train.demands.safety)
        mount, nearest = sized(own), passes_over + _PACKED_STEP
        if task.is_packed and mount.mount == Mounting.PRESS_FIT and "mount" not in own and nearest >= least:
            packed = sized(Overrides({"seat_diameter": nearest, **own.values}))
            mount = packed if packed.mount == Mounting.PRESS_FIT else mount
        self.seats.mounts[gear.name] = mount
        return passes_over if mount.is_integral else fixed_gear(task.train, gear, hub.gear, mount).section.outer

    def up_to_plate(
        self, parts: Sequence[Gear | SynchroHub], passes_over: float, least: float, *, is_integral: bool
    ) -> float:
        """Seats these, and then the lightest middle bearing of the smallest bore. Returns that bore."""
        task = self._task
        for part in parts:
            passes_over = self.seat(part, passes_over, least, is_integral=is_integral)
            if part.name in task.hubs and self.seats.mounts[part.name].is_integral:
                passes_over = max(float(task.hubs[part.name].gear.tip_diameter), shoulder_for(passes_over))
        middle = middle_bearings(task, passes_over + LEAST_STEP, self._overrides.under(task.name))[0]
        self.seats.middles[task.name], self._last = middle, None
        return middle.bore

    def seat(self, part: Gear | SynchroHub, passes_over: float, least: float, *, is_integral: bool) -> float:
        """On at least the `least` diameter. Returns the diameter that the next part must pass over."""
        task, before, self._last = self._task, self._last, part
        if isinstance(part, SynchroHub):
            duty, safety = synchro_duty(task.train, task.loading, part), task.train.demands.safety
            minor, length, own = (
                max(passes_over + LEAST_STEP, least),
                part.shape.choice.hub_length,
                self._overrides.under(part.name),
            )
            cages = cages_in(task.walls.catalogue, with_specials=task.special_cages)
            raceways = tuple(sorted({cage.bore for cage in cages}))
            self.seats.splines[part.name] = _hub_spline(
                minor, length, self._steel, duty, safety, own, raceways, task.is_packed
            )
            return self.seats.splines[part.name].major
        if part.is_loose:
            step = 0.0 if task.is_packed and isinstance(before, SynchroHub) else LEAST_STEP
            self.seats.cages[part.name] = _cage(task, part, passes_over + step, least, self._overrides)
            return self.seats.cages[part.name].bore
        return self._mount(part, passes_over, least, is_integral=is_integral)


def _seats_on(task: ShaftTask, steel: Material, journals: Journals, thickening: float, overrides: Overrides) -> Seats:
    seating, at_side, open_end = (
        _Seating(task, steel, overrides),
        dict(zip(SIDES, journals, strict=True)),
        task.shaft.open_end,
    )
    if not open_end:
        for gear, side in task.end_gears.items():
            seating.seat(task.train.gear(gear), at_side[side], thickening * at_side[side], is_integral=False)
        return seating.seats

    row: list[Gear | SynchroHub] = [*task.train.gears_on(task.name), *task.synchros]
    row.sort(key=lambda part: open_end * part.z)  # from the far end
    # To stiffen a shaft, the fixed gears at its far end are made one piece with it.
    at_far_end = takewhile(lambda part: part.name in task.hubs and part.name not in task.end_gears, row)
    solid = {part.name for part in at_far_end} if thickening > 1 else set()
    reached = dict(at_side)
    if side := task.plate_side:
        before = sorted((part for part in row if task.is_before_plate(part.z)), key=lambda part: -side * part.z)
        row = [part for part in row if not task.is_before_plate(part.z)]
        least = thickening * at_side[side]
        reached[side] = seating.up_to_plate(before, at_side[side], least, is_integral=side != open_end)
    passes_over = reached[open_end]
    while row and row[-1].name not in task.end_gears:
        part = row.pop()
        passes_over = seating.seat(part, passes_over, thickening * at_side[open_end], is_integral=part.name in solid)
        if part.name in task.hubs and seating.seats.mounts[part.name].is_integral:
            break
    passes_over = reached[-open_end]
    for part in row:
        passes_over = seating.seat(part, passes_over, 0, is_integral=True)
    return seating.seats


def size_seats(task: ShaftTask, journals: Journals, thickening: float, overrides: Overrides) -> Seats:
    """Each at least `thickening` times its journal. A stack is seated from the open end up to the first gear that must
    be integral, and the rest of it from the far end, where its fixed gears are integral too. A middle bearing slides
    over the tips of any integral gear before it.
    """
    seats = _seats_on(task, task.shaft.material, journals, thickening, overrides)
    steel = task.material(seats)
    has_joints = seats.splines or not all(mount.is_integral for mount in seats.mounts.values())
    # An integral gear changes the steel under the other hubs.
    return (
        _seats_on(task, steel, journals, thickening, overrides)
        if has_joints and steel != task.shaft.material
        else seats
    )


def loose_gear_checks(task: ShaftTask, seats: Seats, least_rim: float) -> Iterator[Check]:
    """A shaft may not grow at the cost of the gears that run on it. `least_rim` is in tooth heights."""
    for name, cage in seats.cages.items():
        gear, owner = task.train.geometry_of(name), Owner(Element.GEAR, name)
        rim = float((gear.root_diameter - cage.outer) / (2 * gear.tooth_height))
        yield owner.at_least(
            Mode.THIN_RIM, "full_rim", rim, least_rim, "tooth heights", "over the cage", "use a larger gear"
        )
        yield from rate_loose_fit(task.train, task.loading, task.train.gear(name), cage).checks
