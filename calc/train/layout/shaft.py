"""Lays out a shaft between two walls from the parts that it carries."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from _drivewright.calc.core.checks import Check, Element, Mode, Owner, as_rules, least_margin
from _drivewright.calc.core.errors import InputError
from _drivewright.calc.core.materials import Material
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.bearings.catalogue import RollingBearing
from _drivewright.calc.elements.gears.idler import TIP_GAP
from _drivewright.calc.elements.housing.covers import BearingSeat
from _drivewright.calc.elements.hubs.keys import key_checks, key_for
from _drivewright.calc.elements.hubs.mount import spline_checks, spline_name
from _drivewright.calc.elements.hubs.sizing import involute_splines
from _drivewright.calc.elements.shafts.reliefs import relief_width, relieved
from _drivewright.calc.elements.shafts.sections import Section, Use
from _drivewright.calc.train.layout.half_shaft import NECK_LENGTH, RUN_OUT, HalfShaft
from _drivewright.calc.train.layout.parts import MIDDLE_BEARING, Envelope, Spacer, StackedPart
from _drivewright.calc.train.layout.retainers import bearing_ring_check, middle_ring_check, ring_thrusts
from _drivewright.calc.train.layout.task import BEARINGS, EndChoice, Seats, ShaftChoice, ShaftTask, from_body
from _drivewright.calc.train.model import Bearing, Coupling, Shaft, Train

_OIL_HOLE = 2.5
_WIDEST_BORE = 0.9  # of a diameter: the beam needs a wall to be solved


@dataclass(frozen=True)
class ShaftLayout:
    """`shaft`, `bearings` and `couplings` go into the train. `rules` say whether it can be made and put together."""

    task: ShaftTask
    shaft: Shaft
    bearings: Sequence[Bearing]
    couplings: Sequence[Coupling]
    bearing_seats: Sequence[BearingSeat]
    parts: Sequence[StackedPart]
    spacers: Sequence[Spacer]
    end: Section | None
    end_checks: Sequence[Check]
    ring_checks: Sequence[Check]
    rules: Sequence[Check]
    middle_ring: float | None = None  # z of the face of a retaining ring behind the middle bearing

    @cached_property
    def envelopes(self) -> list[Envelope]:
        """Of the parts, the bare shaft and the spacers."""
        bare = (section for section in self.shaft.sections if not section.gear)
        return [
            *(envelope for part in self.parts for envelope in part.envelopes),
            *(Envelope(self.shaft.name, each.start, each.end, each.outer / 2, is_shaft=True) for each in bare),
            *(Envelope(s.name, min(s.start, s.end), max(s.start, s.end), s.at_start / 2) for s in self.spacers),
        ]

    def radius_between(self, start: float, end: float) -> float:
        """How far the shaft, and anything on it, reaches from its axis over a range of z."""
        return max(each.radius for each in self.envelopes if each.start < end and each.end > start)

    def into(self, train: Train) -> Train:
        """The train with this shaft in it."""
        return train.with_shaft(self.shaft, self.bearings, self.couplings)


def free_end(task: ShaftTask, end: EndChoice, steel: Material) -> tuple[Section, tuple[Check, ...]]:
    """Its section and the checks of its joint. The coupling's hub is taken to be as strong as the shaft."""
    duty, safety = task.duty.of_joints(), task.train.demands.safety
    section = Section("end", 0, end.length, end.diameter, corner=max(0.6, 0.02 * end.diameter))
    if end.joint == "key":
        key = key_for(end.diameter, end.length)
        checks = key_checks(task.name, key, end.diameter, steel.yield_at(end.diameter), duty, safety.key)
        return replace(section, key=key, use=Use.HUB), checks
    length = min(end.length - relief_width(end.diameter, end.length), 1.3 * end.diameter)
    splines = involute_splines(end.diameter, Overrides())
    rated = {spline: spline_checks(f"{task.name}_end", spline, length, (steel,), duty, safety) for spline in splines}
    spline = next((each for each, checks in rated.items() if least_margin(checks) >= 0), splines[0])
    return replace(section, name=spline_name("end"), diameter=spline.minor, spline=spline), rated[spline]


def _with_oil_way(sections: Sequence[Section], bore: float | None) -> tuple[Section, ...]:
    """From −z to the last raceway, each of which gets a hole. A bore that would break out is narrowed."""
    last = max((index for index, each in enumerate(sections) if bore and each.use is Use.RACEWAY), default=-1)
    bore = min([bore or 0.0, *(_WIDEST_BORE * each.diameter for each in sections[: last + 2])])
    bored = (replace(s, bore=bore, cross_hole=_OIL_HOLE * (s.use is Use.RACEWAY)) for s in sections[: last + 1])
    return *bored, *sections[last + 1 :]


def _waist(task: ShaftTask) -> float:
    """With a plate, the body is only a collar for the stack, and too thick to pass the other shaft's sleeves."""
    beside = [(hub, distance) for hub, distance in task.other_sleeves if task.plate and not task.is_passed(hub.z)]
    return min(
        (math.floor(2 * (distance - hub.shape.sleeve_radius - TIP_GAP)) for hub, distance in beside), default=math.inf
    )


def _middle_of(task: ShaftTask, choice: ShaftChoice) -> RollingBearing | None:
    if bool(choice.bearing3) != bool(task.plate):
        raise InputError(f"{task.name}_{MIDDLE_BEARING}: {task.name} has {'a' if task.plate else 'no'} third bearing")
    return task.bearing_named(MIDDLE_BEARING, choice.bearing3) if choice.bearing3 else None


def _own_rules(
    task: ShaftTask, middle: RollingBearing | None, bore: float, sections: Sequence[Section]
) -> Iterator[Check]:
    """Of a middle bearing and an oil way."""
    if middle and task.plate:
        owner, advice = Owner(Element.BEARING, f"{task.name}_{MIDDLE_BEARING}"), "use a wider plate"
        yield owner.at_most(Mode.MISFIT, "width", middle.width, task.plate.width, "mm", "the bearing plate", advice)
        held, advice = middle.thrust_directions, "use a cylindrical bearing of type NU"
        yield owner.at_most(Mode.JAMMING, "floats", held, 0, "directions", "the end bearings locate the shaft", advice)
    if bored := sum(bool(section.bore) for section in sections):
        share = bore / min(section.diameter for section in sections[: bored + 1])  # it ends against the next one
        owner, method = Owner(Element.SHAFT, task.name), "notch factors of a solid shaft"
        yield owner.at_most(Mode.OUT_OF_RANGE, "oil_bore", share, 0.5, "", method, "use a smaller oil_bore")


def lay_out_shaft(task: ShaftTask, choice: ShaftChoice, seats: Seats) -> ShaftLayout:
    """A body in the middle, and a `HalfShaft` on either side of it."""
    name, material, middle = task.name, task.material(seats), _middle_of(task, choice)
    parts = task.parts(replace(seats, middles={name: middle}) if middle else seats)
    if bool(choice.end) != bool(task.end_side):
        raise InputError(f"{name}_end_diameter: {name} has {'a' if task.end_side else 'no'} free end")
    pair = list(map(task.bearing_named, BEARINGS, (choice.bearing1, choice.bearing2)))
    bearing_seats = task.bearing_seats(pair, (choice.bearing1_washer, choice.bearing2_washer))
    end, end_checks = free_end(task, choice.end, material) if choice.end else (None, ())

    left, right = halves = [
        HalfShaft(name, label, seat, _waist(task), choice.neck_length or NECK_LENGTH, choice.neck_depth or RUN_OUT)
        for label, seat in zip(BEARINGS, bearing_seats, strict=True)
    ]
    for half, seat in zip(halves, bearing_seats, strict=True):
        if stack := from_body(parts, seat.side):
            between = choice.waist_diameter or choice.body_diameter
            half.add_stack(stack, choice.body_diameter, between, may_neck=task.walls.is_compact)
        else:
            half.add_body_alone(choice.body_diameter)
        half.add_bearing()
        if end and seat.seal:
            half.add_free_end(seat.seal, end, task.shoulder_beyond(seat))
        elif task.joint and task.joint.spline:
            half.add_stub(task.joint.spline, task.joint.span_on(name))
    body = Section("body", left.body_end, right.body_end, choice.body_diameter, 0.05 * choice.body_diameter)
    sections = _with_oil_way(relieved((*left.contour.sections, body, *right.contour.sections)), choice.oil_bore)
    shaft = replace(task.shaft, material=material, sections=sections)

    bearings, outermost = task.supports(bearing_seats, middle), sections[0 if task.end_side < 0 else -1]
    strength = material.yield_at(max(section.outer for section in sections))
    rings = zip(bearings, bearing_seats, ring_thrusts(task, bearing_seats, choice.end, parts, shaft), strict=False)
    ring_checks = [bearing_ring_check(bearing.name, seat, strength, thrust) for bearing, seat, thrust in rings]
    middle_ring = left.middle_ring if right.middle_ring is None else right.middle_ring
    if middle_ring is not None:
        ring_checks.append(middle_ring_check(task, from_body(parts, task.plate_side), strength))
    return ShaftLayout(
        task=task,
        shaft=shaft,
        bearings=bearings,
        couplings=[replace(task.coupling_on(bearing_seats, end.length), z=outermost.middle)] if end else [],
        bearing_seats=bearing_seats,
        parts=parts,
        spacers=(*left.spacers, *right.spacers),
        end=end,
        end_checks=end_checks,
        ring_checks=ring_checks,
        rules=as_rules([*left.checks, *right.checks, *_own_rules(task, middle, choice.oil_bore or 0.0, sections)]),
        middle_ring=middle_ring,
    )
