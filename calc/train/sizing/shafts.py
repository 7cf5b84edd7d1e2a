"""The search for a shaft: journal by journal, the lightest bearings, seats and body that pass every check."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import islice, tee
from typing import TypeAlias

from _drivewright.calc.core.checks import Check, Element, Mode, Owner, least_margin, tightest
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.bearings.catalogue import BearingType
from _drivewright.calc.elements.gears.idler import TIP_GAP
from _drivewright.calc.elements.hubs.mount import Mounting
from _drivewright.calc.elements.hubs.sizing import least_root
from _drivewright.calc.elements.shafts.strength import greatest_slope
from _drivewright.calc.train.layout.half_shaft import RUN_OUT
from _drivewright.calc.train.layout.parts import shoulder_for
from _drivewright.calc.train.layout.retainers import ring_thrusts
from _drivewright.calc.train.layout.shaft import ShaftLayout, lay_out_shaft
from _drivewright.calc.train.layout.shaft_line import line_checks
from _drivewright.calc.train.layout.task import BEARINGS, SIDES, Seats, ShaftChoice, ShaftTask, Walls, from_body
from _drivewright.calc.train.loading import Loading
from _drivewright.calc.train.model import Train
from _drivewright.calc.train.rating import rate_mount
from _drivewright.calc.train.shaft_rating import RatedShaft, rate_reactions, rate_shaft
from _drivewright.calc.train.sizing.bearings import BearingSet, choose_bearings, passing_sets
from _drivewright.calc.train.sizing.journals import (
    Journals,
    bearing_pairs,
    end_beside,
    journal_pairs,
    middle_bearings,
    near_journals,
    pair_checks,
)
from _drivewright.calc.train.sizing.seats import loose_gear_checks, size_seats

# Makes room for hubs of these lengths, by gear. It moves parts along their shafts, and so changes no `Loading`.
Arrange: TypeAlias = Callable[[Mapping[str, float]], tuple[Train, Walls]]
Seated: TypeAlias = Callable[..., tuple[ShaftTask, Seats]]  # by thickening, and the least bore in the middle
_THICKENINGS = (1.0, 1.15, 1.3)  # of seats and body, over the journal
_STACK_THICKENINGS = (1.0, 1.2, 1.45)  # a stack makes a shaft long, and its stiffness binds
_PLATE_THICKENINGS = (1.1, 1.25)  # all that is behind a plate widens the middle bearing's bore
_SLENDEREST = 1.01  # for a stack whose last cages would be too large
_FAR_FROM_PASSING = -0.15
_HOPELESS = 3  # journals that are tried past the best so far, before the search of a stack gives up
_MOST_TYPES = 4  # of bearing pairs that are tried on one shaft
_WORTHWHILE_TILT = 0.018  # mm over a face
LEAST_RIM = 0.9  # in tooth heights; Y_B rates it
_OIL_BORE = 0.3  # of the journal
_RING_RESERVE = 1.1  # the steel's strength is not final until the shaft is laid out


@dataclass(frozen=True)
class SizedShaft:
    """`least_roots` holds the root diameters that its gears need. `binding` is set if it does not pass, and
    `shortfall` adds up how far each of its elements misses.

    It `is_held_back` if the search stopped at a shaft that was too thick for its loose gears.
    """

    choice: ShaftChoice
    seats: Seats
    layout: ShaftLayout
    least_roots: Mapping[str, float]
    binding: Check | None
    shortfall: float
    is_held_back: bool = False

    @property
    def margin(self) -> float:
        return self.binding.margin if self.binding else math.inf

    def fails_by(self, element: Element, mode: Mode) -> bool:
        """Whether what binds is this failure of such an element."""
        return self.binding is not None and self.binding.owner.element is element and self.binding.mode is mode

    @property
    def is_too_thick(self) -> bool:
        """For the rim or the cage of a gear that runs on it, or for the room of its middle bearing."""
        limits = (Element.GEAR, Mode.THIN_RIM), (Element.BEARING, Mode.OVERSPEED), (Element.BEARING, Mode.CLASH)
        return any(self.fails_by(*each) for each in limits)

    @property
    def fails_at_middle(self) -> bool:
        return any(self.binding and self.binding.owner.name == middle.name for middle in self.layout.bearings[2:])

    @property
    def has_weak_middle(self) -> bool:
        is_weak = self.binding is not None and self.binding.mode not in (Mode.TILT, Mode.OVERSPEED, Mode.CLASH)
        return is_weak and self.fails_at_middle

    def journal(self, side: int) -> float:
        """The bore of the bearing at −z or +z."""
        return self.layout.bearing_seats[SIDES.index(side)].bore


def _stack_body(task: ShaftTask, seats: Seats, pair: BearingSet) -> float:
    """Enough of a shoulder for the innermost hubs. Between integral gears, as thick as there is room for."""
    parts = task.parts(seats)
    innermost = [stack[0] for side in SIDES if (stack := from_body(parts, side))]
    needs = [shoulder_for(part.bore) for part in innermost if part.bore]
    if not needs:
        stacks = (shaft for shaft in task.train.shafts if shaft.open_end and shaft is not task.shaft)
        distance = min((abs(shaft.axis - task.shaft.axis) for shaft in stacks), default=math.inf)
        rooms = [2 * (own - hub.shape.sleeve_radius - TIP_GAP - 1) for hub, own in task.other_sleeves]
        needs = [min(max(part.section.diameter for part in innermost) - RUN_OUT, 0.65 * distance, *rooms) - 1]
    return max(needs + [bearing.shaft_shoulder for bearing in pair if len(innermost) < 2])


def _plain_body(task: ShaftTask, seats: Seats, pair: BearingSet, thickening: float) -> float:
    """Enough of a shoulder for any joint of each hub, and for a bearing with no gear beside it."""
    mounted = (mount for mount in seats.mounts.values() if not mount.is_integral)
    needs = [shoulder_for(max(mount.seat_diameter, mount.spline.major)) for mount in mounted]
    for side, bearing in zip(SIDES, pair, strict=True):
        needs.append(thickening * (bearing.bore + 2) if side in task.end_gears.values() else bearing.shaft_shoulder)
    return max(needs)


def _washers(task: ShaftTask, seats: Seats, pair: BearingSet, overrides: Overrides) -> Iterator[float]:
    """One wherever the retaining ring would not hold against the bearing's corner."""
    bearing_seats = task.bearing_seats(pair)
    thrusts = ring_thrusts(
        task, bearing_seats, end_beside(task, pair, overrides), task.parts(seats), task.as_bar(bearing_seats)
    )
    for label, seat, thrust in zip(BEARINGS, bearing_seats, thrusts, strict=True):
        capacity = seat.circlip.capacity(task.material(seats).yield_at(seat.bore), seat.bearing.corner)
        yield overrides.get(
            f"{label}_washer", 0.0 if capacity >= _RING_RESERVE * thrust else seat.circlip.support_washer
        )


def _rated(task: ShaftTask, choice: ShaftChoice, seats: Seats) -> tuple[ShaftLayout, RatedShaft, list[Check]]:
    layout = lay_out_shaft(task, choice, seats)
    rated, safety = rate_shaft(layout.into(task.train), task.loading, task.name), task.train.demands.safety
    mounts = (rate_mount(seats.mounts[gear], hub, layout.shaft, safety) for gear, hub in task.hubs.items())
    return layout, rated, list(line_checks(layout, rated, mounts))


def _tilt_aims(task: ShaftTask, rated: RatedShaft) -> Iterator[Check]:
    """Beyond these, it is lighter to stiffen the shaft than to let the gears carry the tilt."""
    for name, hub in task.hubs.items():
        tilt = greatest_slope(task.train.gear(name).z, rated.responses, rated.duty) * float(hub.gear.width) / 1000
        owner, advice = Owner(Element.GEAR, name), "use a thicker shaft"
        yield owner.at_most(Mode.TILT, "tilt", tilt, _WORTHWHILE_TILT, "mm", "beam elements", advice)


def _sleeve_aims(task: ShaftTask, layout: ShaftLayout) -> Iterator[Check]:
    """A stack may not grow into the sleeves of the next shaft."""
    for hub, distance in task.other_sleeves:
        needed = hub.shape.sleeve_radius + layout.radius_between(hub.z - hub.shape.rim, hub.z + hub.shape.rim) + TIP_GAP
        owner = Owner(Element.SYNCHRONIZER, hub.name)
        yield owner.at_least(Mode.CLASH, "clearance", distance, needed, "mm", "centre distance needed")


def _middle_aim(task: ShaftTask, layout: ShaftLayout) -> Check:
    """Nor may its middle bearing grow into the next one."""
    middle, method = layout.bearings[2], "beside the next shaft's"
    owner = Owner(Element.BEARING, middle.name)
    return owner.at_most(Mode.CLASH, "outer", middle.catalogued.outer, task.middle_room, "mm", method)


def _spare_joint_aims(task: ShaftTask, choice: ShaftChoice, seats: Seats) -> Iterator[Check]:
    """The shaft must also stand the notches of the joints that are not built, so that a user can switch to them."""
    mounted = {name: hub for name, hub in task.hubs.items() if not seats.mounts[name].is_integral}
    for joint in dict.fromkeys(joint for hub in mounted.values() for joint in hub.spare_joints):
        switched = {
            name: replace(mount, mount=joint.value)
            for name, hub in mounted.items()
            if (mount := seats.mounts[name]).mount != joint
            and (joint != Mounting.KEY or mount.key(float(hub.gear.width)))
        }
        checks = _rated(task, choice, replace(seats, mounts=seats.mounts | switched))[2] if switched else []
        yield from (each for each in checks if each.owner.element in (Element.SHAFT, Element.BEARING, Element.RETAINER))


def _strong_middle(task: ShaftTask, rated: RatedShaft, overrides: Overrides) -> str:
    """The lightest bearing that carries what the middle one of this shaft does."""
    support, service = rated.supports[-1], task.train.demands.service

    def rating(own: BearingSet) -> Sequence[Check]:
        checks = rate_reactions(
            replace(support.bearing, catalogued=own[0]), support.reactions, rated.duty, service
        ).checks
        return [check for check in checks if not check.warning]

    chosen = choose_bearings(
        [(each,) for each in middle_bearings(task, support.bearing.catalogued.bore, overrides)], rating
    )
    assert chosen
    return chosen[0].designation


def _shortfall(checks: Iterable[Check]) -> float:
    worst: dict[tuple[Owner, Mode], float] = {}
    for check in checks:
        if check.fails_run:
            worst[check.owner, check.mode] = max(-check.margin, worst.get((check.owner, check.mode), 0.0))
    return sum(worst.values())


def _trial(task: ShaftTask, seats: Seats, pair: BearingSet, thickening: float, all_overrides: Overrides) -> SizedShaft:
    """The shaft on these seats and bearings, with the least body. Gears in no stack count as grown to suit it."""
    overrides, has_stack = all_overrides.under(task.name), bool(task.shaft.open_end)
    least_body = _stack_body(task, seats, pair) if has_stack else _plain_body(task, seats, pair, thickening)
    body, journals = (
        overrides.get("body_diameter", math.ceil(least_body)),
        {s: b.bore for s, b in zip(SIDES, pair, strict=True)},
    )
    grown, asked = {}, {}
    for gear, side in task.end_gears.items():
        mount = seats.mounts[gear]
        if_integral = max(journals[side], 0 if has_stack else body) + RUN_OUT + 0.01  # a stack's body has necks
        grown[gear] = if_integral if mount.is_integral else least_root(mount, task.hubs[gear])
        # A gear that may become integral asks only for the room that it would then need.
        is_free = f"{gear}_mount" not in all_overrides and task.hubs[gear].may_be_integral
        asked[gear] = min(grown[gear], if_integral) if is_free else grown[gear]
    task = replace(task, least_roots=grown)

    end = end_beside(task, pair, overrides)
    first, second = _washers(task, seats, pair, overrides)
    choice = ShaftChoice(body, pair[0].designation, pair[1].designation, end, first, second)
    if task.plate:
        choice = replace(choice, bearing3=seats.middles[task.name].designation)
    if task.walls.mouths and seats.cages:
        choice = replace(choice, oil_bore=overrides.get("oil_bore", max(round(_OIL_BORE * pair[0].bore), 5)))
    choice = replace(choice, **{key: overrides.get(key) for key in ("waist_diameter", "neck_length", "neck_depth")})
    layout, rated, checks = _rated(task, choice, seats)
    if task.plate and (stronger := _strong_middle(task, rated, overrides)) != choice.bearing3:
        layout, rated, checks = _rated(task, choice := replace(choice, bearing3=stronger), seats)
    checks += [*loose_gear_checks(task, seats, LEAST_RIM), *_sleeve_aims(task, layout)]
    if task.is_packed:
        checks.append(_middle_aim(task, layout))
    if not has_stack:
        checks += _tilt_aims(task, rated)
    if least_margin(checks) >= 0:
        checks += _spare_joint_aims(task, choice, seats)
    binding = tightest(checks)
    return SizedShaft(choice, seats, layout, asked, None if binding.passed else binding, _shortfall(checks))


class ShaftSearch:
    """For one shaft of a train. `cover_rooms` are the greatest footprints that its covers may have.

    `middle_room` is the greatest outer diameter of a middle bearing.
    """

    _is_packed = False

    def __init__(
        self,
        arrange: Arrange,
        loading: Loading,
        name: str,
        overrides: Overrides,
        cover_rooms: Sequence[float] = (math.inf, math.inf),
        middle_room: float = math.inf,
        *,
        special_cages: bool = False,
    ) -> None:
        self._arrange, self._overrides, self._cover_rooms = arrange, overrides, cover_rooms
        train, walls = arrange({})
        self._task = ShaftTask(
            train, loading, walls, name, middle_room=middle_room, is_packed=self._is_packed, special_cages=special_cages
        )
        self._own = overrides.under(name)

    def _pairs(self, journals: Journals) -> Iterator[BearingSet]:
        """The lightest passing pair of each make-up of types."""
        seen: set[tuple[BearingType, ...]] = set()

        def rating(pair: BearingSet) -> list[Check] | None:
            return None if tuple(each.type for each in pair) in seen else pair_checks(self._task, self._own, pair)

        for pair in passing_sets(bearing_pairs(self._task, journals, self._cover_rooms, self._own), rating):
            if (types := tuple(each.type for each in pair)) not in seen:
                seen.add(types)
                yield pair

    def _seated(self, journals: Journals, thickening: float, least_middle: float = 0.0) -> tuple[ShaftTask, Seats]:
        """The seats, and the task with room for their hubs."""
        seats = size_seats(replace(self._task, least_middle=least_middle), journals, thickening, self._overrides)
        train, walls = self._arrange(seats.hub_lengths)
        return replace(self._task, train=train, walls=walls), seats

    def _tried(self, seated: tuple[ShaftTask, Seats], pair: BearingSet, thickening: float) -> SizedShaft:
        return _trial(*seated, pair, thickening, self._overrides)

    def _plain_trials(self, seated: Seated, pairs: Iterable[BearingSet]) -> Iterator[SizedShaft]:
        """Thinnest first. Other bearings are tried only if the thickest shaft still tilts too far in these."""
        thin, between, thick = _THICKENINGS
        for pair in pairs:
            yield self._tried(seated(thin), pair, thin)
            thickest = self._tried(seated(thick), pair, thick)
            if thickest.margin >= _FAR_FROM_PASSING:
                yield self._tried(seated(between), pair, between)
            yield thickest
            if not thickest.fails_by(Element.BEARING, Mode.TILT):
                return

    def _stack_trials(self, seated: Seated, pairs: Iterable[BearingSet]) -> Iterator[SizedShaft]:
        """A thicker stack grows every gear on it, so bearings that bear more tilt are tried first."""
        thickenings = _PLATE_THICKENINGS if self._task.plate else _STACK_THICKENINGS
        for thickening, own_pairs in zip(thickenings, tee(pairs, len(thickenings)), strict=True):
            for pair in own_pairs:
                yield (trial := self._tried(seated(thickening), pair, thickening))
                if trial.has_weak_middle:  # in the next bore, a light series may do
                    bore = trial.seats.middles[self._task.name].bore + 1
                    yield (trial := self._tried(seated(thickening, bore), pair, thickening))
                if trial.is_too_thick and thickening == _PLATE_THICKENINGS[0]:
                    yield self._tried(seated(_SLENDEREST), pair, _SLENDEREST)
                if not trial.fails_by(Element.BEARING, Mode.TILT):
                    break

    def _on_journals(self, journals: Journals) -> Iterator[SizedShaft]:
        trials = self._stack_trials if self._task.shaft.open_end else self._plain_trials
        return trials(cache(partial(self._seated, journals)), islice(self._pairs(journals), _MOST_TYPES))

    def _without_passing_bearings(self, least_journal: float) -> SizedShaft:
        """The shaft on the bearings that miss by least, to show which limit binds."""
        task, own = self._task, self._own
        pairs = [
            pair
            for near in near_journals(task, least_journal, own)
            for journals in journal_pairs(task, near, own)[:1]
            for pair in bearing_pairs(task, journals, self._cover_rooms, own, hopeless_too=True)
        ]
        pair = choose_bearings(pairs, partial(pair_checks, task, own)) or next(iter(pairs), None)
        if pair is None:
            raise NoDesignError(
                f"no bearings for {task.name} suit those that are given, and fit beside the next shaft's"
            )
        thickening = _THICKENINGS[-1]
        return self._tried(self._seated((pair[0].bore, pair[1].bore), thickening), pair, thickening)

    def _is_nearer(self, trial: SizedShaft, nearest: SizedShaft) -> bool:
        return trial.margin > nearest.margin

    def best(self, least_journal: float = 0.0) -> SizedShaft:
        """The shaft on the thinnest journals that passes. If none does, the one that comes nearest."""
        task, nearest, misses, is_held_back = self._task, None, 0, False
        for near in near_journals(task, least_journal, self._own):
            misses += 1
            for journals in journal_pairs(task, near, self._own):
                for trial in self._on_journals(journals):
                    if trial.binding is None:
                        return trial
                    if nearest is None or self._is_nearer(trial, nearest):
                        nearest, misses = trial, 0
                    if task.plate and trial.is_too_thick:
                        misses, is_held_back = max(misses, _HOPELESS - task.is_packed), True
            # Thicker journals only thicken the seats under the loose gears.
            if task.shaft.open_end and nearest and (misses >= _HOPELESS or nearest.is_too_thick):
                break
        nearest = nearest or self._without_passing_bearings(least_journal)
        return replace(nearest, is_held_back=is_held_back or nearest.is_too_thick)
