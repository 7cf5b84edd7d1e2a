"""A shaft with all that it carries: its independent parameters, and everything that follows from them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from calc.checks import Check, as_rules, at_least
from calc.duty import Duty
from calc.elements.bearings.catalogue import Bearing, BearingSettings, BearingType
from calc.elements.bearings.rating import RatedBearing, Service, axial_loads, held_directions, is_opposed, rate_bearing
from calc.elements.housing.covers import BearingSeat, bearing_seat
from calc.elements.hubs.keys import KEY_STEEL, Key, key_for
from calc.elements.hubs.mount import Mount, MountChoice, derive_mount, spline_checks
from calc.elements.hubs.sizing import best_spline, involute_splines
from calc.elements.shafts import strength
from calc.elements.shafts.beam import Load, Response, reactions, solve
from calc.elements.shafts.layout import Carried, Rider, Side, Spacer, Span
from calc.elements.shafts.notches import Steel
from calc.elements.shafts.sections import Section, volume
from calc.errors import InputError, NoDesignError
from calc.materials import Material
from calc.parameters import Declared, Group, Pins
from calc.spec import Safety

BEARINGS = ("bearing1", "bearing2")
SIDES = (-1, 1)


@dataclass(frozen=True)
class EndChoice:
    diameter: Annotated[float, Declared("mm", "Diameter of the shaft's free end", 6.5, 500)]
    length: Annotated[float, Declared("mm", "Length of the shaft's free end", 10, 1000)]
    joint: Annotated[str, Declared("", "What carries the torque at the free end", choices=("key", "spline"))]


@dataclass(frozen=True)
class ShaftChoice:
    body_diameter: Annotated[float, Declared("mm", "Diameter of the shaft between its gears and bearings", 5, 600)]
    bearing1: Annotated[str, Declared("", "Designation of the bearing at −z")]
    bearing2: Annotated[str, Declared("", "Designation of the bearing at +z")]
    end: Annotated[EndChoice, Group("end")] | None = None


@dataclass(frozen=True)
class Rules:
    """What all the shafts of a machine share."""

    material: Material
    settings: strength.ShaftSettings
    catalogue: BearingSettings
    service: Service
    safety: Safety
    half_width: float  # of the housing, inside
    least_boss: float
    is_compact: bool = False  # recessed covers, and necks beside small integral gears


@dataclass(frozen=True)
class ShaftTask:
    """`end_side` is where the shaft leaves the housing: −1, 1, or 0 for nowhere.

    Each load case may last the whole life; or with `by_level`, it is one level of the duty.
    """

    name: str
    x: float
    duty: Duty
    gears: tuple[Carried, ...]
    end_side: int
    rules: Rules
    riders: tuple[Rider, ...] = ()
    by_level: bool = False

    def loads_of(self, gear: str) -> tuple[Load, ...]:
        loads = {each.name: each.loads for each in self.gears} | {each.fitted.name: each.loads for each in self.riders}
        return loads[gear]

    @property
    def joint_duty(self) -> Duty:
        """A gearbox meets its peak torque daily, so its joints are rated for that."""
        return self.duty.at_peak() if self.by_level else self.duty

    @property
    def cases(self) -> list[tuple[Load, ...]]:
        return list(zip(*(gear.loads for gear in self.gears), *(rider.loads for rider in self.riders), strict=True))

    def material(self, mounts: Sequence[MountChoice]) -> Material:
        """A shaft with an integral gear is of that gear's steel."""
        steels = {gear.hub.material for gear, mount in zip(self.gears, mounts, strict=True) if mount.is_integral}
        if len(steels) > 1:
            raise NoDesignError(f"{self.name} cannot carry integral gears of two steels: mount one of them")
        return steels.pop() if steels else self.rules.material


@dataclass(frozen=True)
class Support:
    seat: Annotated[BearingSeat, Group()]
    rated: Annotated[RatedBearing, Group()]


@dataclass(frozen=True)
class ShaftLine:
    task: ShaftTask
    steel: Material
    sections: tuple[Section, ...]
    chamfer: float
    spacers: tuple[Spacer, ...]
    spans: tuple[Span, ...]
    mounts: tuple[Mount, ...]
    responses: tuple[Response, ...]
    mass: float  # with its bearings, and without the teeth of integral gears
    checks: tuple[Check, ...]
    material: Annotated[str, Declared("", "Steel of the shaft")]
    position: Annotated[float, Declared("mm", "x of the shaft's axis")]
    speed: Annotated[float, Declared("rpm", "Nominal speed")]
    torque: Annotated[float, Declared("N·m", "Nominal torque, without losses")]
    length: Annotated[float, Declared("mm", "Overall length")]
    arrangement: Annotated[str, Declared("", "Bearing arrangement: opposed, or locating and floating")]
    seal_size: Annotated[str, Declared("", "Radial shaft seal: shaft × bore × width")] | None
    end_spline: Annotated[str, Declared("", "ISO 4156 spline of the free end")] | None
    key: Annotated[Key, Group("key")] | None
    strength: Annotated[strength.Strength, Group()]
    supports: Annotated[tuple[Support, ...], Group("bearing")]

    @property
    def name(self) -> str:
        return self.task.name

    def radius_between(self, start: float, end: float) -> float:
        """How far the shaft, and anything on it, reaches from its axis over a range of z."""
        return max(span.radius for span in self.spans if span.start < end and span.end > start)


def seats_of(task: ShaftTask, pair: Sequence[Bearing]) -> list[BearingSeat]:
    rules, has_shoulder = task.rules, not is_opposed(pair)
    return [
        bearing_seat(
            bearing,
            side,
            side * rules.half_width,
            rules.least_boss,
            has_shoulder=has_shoulder,
            has_seal=side == task.end_side,
            is_recessed=rules.is_compact,
        )
        for bearing, side in zip(pair, SIDES, strict=True)
    ]


def bearing_loads(task: ShaftTask, seats: Sequence[BearingSeat]) -> list[list[tuple[float, float]]]:
    """Radial and axial load of both bearings, in each case."""
    if seats[1].support - seats[0].support < 1:
        raise NoDesignError(f"the bearings of {task.name} are too close for their contact angles: choose others")
    pair, cases = [seat.bearing for seat in seats], []
    for loads in task.cases:
        radial = [abs(force) for force in reactions(loads, seats[0].support, seats[1].support)]
        cases.append(list(zip(radial, axial_loads(pair, radial, sum(load.force[2] for load in loads)), strict=True)))
    return cases


def rate_bearings(task: ShaftTask, seats: Sequence[BearingSeat]) -> Iterator[RatedBearing]:
    for label, seat, loads in zip(BEARINGS, seats, zip(*bearing_loads(task, seats), strict=True), strict=True):
        yield rate_bearing(
            f"{task.name}_{label}", seat.bearing, loads, task.duty, task.rules.service, by_level=task.by_level
        )


def supporting_bearing(task: ShaftTask, label: str, designation: str) -> Bearing:
    bearing = task.rules.catalogue.named(designation, f"{task.name}_{label}")
    if bearing.type is BearingType.NEEDLE:
        raise InputError(f"{task.name}_{label}: {designation!r} is a needle cage; expected a bearing with rings")
    return bearing


def end_section(task: ShaftTask, end: EndChoice, steel: Material) -> tuple[Section, tuple[Check, ...]]:
    """The free end and the checks of its joint. The coupling's hub is taken to be as strong as the shaft."""
    duty, safety = task.joint_duty, task.rules.safety
    section = Section("end", 0, end.length, end.diameter, corner=max(0.6, 0.02 * end.diameter))
    if end.joint == "spline":
        rest = min(end.length, 1.3 * end.diameter), (steel,), duty, safety
        spline, _ = best_spline([*involute_splines(end.diameter, Pins())], *rest)
        section = replace(section, name="end_spline", diameter=spline.minor, spline=spline)
        return section, spline_checks(f"{task.name}_end", spline, *rest)
    key, method, advice = key_for(end.diameter, end.length), "DIN 6892", "use a larger or longer end, or a spline"
    weakest = min(steel.yield_at(end.diameter), KEY_STEEL.yield_at(key.height))
    nominal = weakest / key.pressure(float(duty.torque), end.diameter)
    return replace(section, key=key), (
        at_least(f"{task.name}_key", nominal / duty.fatigue_factor, safety.key, "", method, advice),
        at_least(f"{task.name}_key_peak", nominal / duty.static_factor, 1.0, "", method, advice),
    )


def _responses(
    task: ShaftTask, sections: Sequence[Section], seats: Sequence[BearingSeat], steel: Material
) -> list[Response]:
    """The free end takes pure torque, at its middle."""
    opposed, cases = is_opposed([seat.bearing for seat in seats]), []
    for loads, on_bearings in zip(task.cases, bearing_loads(task, seats), strict=True):
        thrust, case = sum(load.force[2] for load in loads), list(loads)
        for seat, (_, axial) in zip(seats, on_bearings, strict=True):
            push = -seat.side * axial if opposed else -math.copysign(axial, thrust)
            case.append(Load(seat.position, (0, 0, push)))
        if task.end_side:
            end = sections[0] if task.end_side < 0 else sections[-1]
            case.append(Load((end.start + end.end) / 2, moment=(0, 0, -sum(load.moment[2] for load in loads))))
        cases.append(case)
    steps = [(section.start, section.end, section.diameter) for section in sections]
    return solve(steps, steel, [seat.support for seat in seats], cases, [section.rib for section in sections])


def _holding_checks(task: ShaftTask, seats: Sequence[BearingSeat], steel: Steel) -> Iterator[Check]:
    directions, advice = held_directions([seat.bearing for seat in seats]), "use an opposed pair or a locating bearing"
    yield from as_rules([at_least(f"{task.name}_axial_location", directions, 2, "directions", "bearing types", advice)])
    thrust = task.duty.static_factor * max(
        abs(force)
        for loads in task.cases
        for force in (sum(load.force[2] for load in loads), *(x.force[2] for x in loads))
    )
    for label, seat in zip(BEARINGS, seats, strict=True):
        capacity, advice = seat.circlip.capacity(steel.yield_strength), "use a larger bore or a smaller helix angle"
        yield at_least(f"{task.name}_{label}_circlip", capacity, thrust, "N", "DIN 471, at peak thrust", advice)


def derive_shaft(task: ShaftTask, choice: ShaftChoice, mounts: Sequence[MountChoice]) -> ShaftLine:
    rules, name, duty, material = task.rules, task.name, task.duty, task.material(mounts)
    if bool(choice.end) != bool(task.end_side):
        raise InputError(f"{name}_end_diameter: {name} has {'a' if task.end_side else 'no'} free end")
    pair = [supporting_bearing(task, label, getattr(choice, label)) for label in BEARINGS]
    seats = seats_of(task, pair)
    end, end_checks = end_section(task, choice.end, material) if choice.end else (None, ())
    parts = [
        *(gear.fitted(mount) for gear, mount in zip(task.gears, mounts, strict=True)),
        *(r.fitted for r in task.riders),
    ]
    left, right = sides = [Side(name, label, seat) for label, seat in zip(BEARINGS, seats, strict=True)]
    for side, seat in zip(sides, seats, strict=True):
        stack = sorted(
            (part for part in parts if part.side == seat.side), key=lambda part: part.side * part.section.start
        )
        if stack:
            side.add_stack(stack, choice.body_diameter, may_neck=rules.is_compact)
        else:
            side.add_body_alone(choice.body_diameter)
        side.add_bearing(end if seat.seal else None)
    body = Section("body", left.body_end, right.body_end, choice.body_diameter, 0.05 * choice.body_diameter)
    sections, spacers = (*left.sections, body, *right.sections), (*left.spacers, *right.spacers)
    spans = [span for part in parts for span in part.spans]
    spans += [Span(section.gear or name, section.start, section.end, section.outer / 2) for section in sections]
    spans += [Span(s.name, min(s.start, s.end), max(s.start, s.end), s.at_start / 2) for s in spacers]

    treated_at = max(section.outer for section in sections)
    steel = Steel(material.tensile_at(treated_at), material.yield_at(treated_at))
    responses = _responses(task, sections, seats, material)
    rated = list(rate_bearings(task, seats))
    rating = strength.rate_strength(name, sections, steel, responses, duty, rules.settings, rules.safety)
    joints = [
        derive_mount(mount, gear.hub, material, rules.safety) for gear, mount in zip(task.gears, mounts, strict=True)
    ]
    twist = min(
        (strength.twist_check(name, response, rules.settings) for response in responses), key=lambda c: c.margin
    )
    checks = [*rating.checks, twist, *end_checks, *(check for joint in joints for check in joint.checks)]
    toothed = [(gear.name, gear.z, float(gear.hub.gear.cut.module)) for gear in task.gears]
    for gear, z, module in toothed + [(r.fitted.name, r.z, r.module) for r in task.riders if r.module]:
        driving = [response for response, load in zip(responses, task.loads_of(gear), strict=True) if any(load.force)]
        checks += strength.gear_stiffness_checks(gear, z, module, driving, duty, rules.settings)
    for label, seat, bearing in zip(BEARINGS, seats, rated, strict=True):
        checks += bearing.checks
        checks.append(strength.bearing_slope_check(f"{name}_{label}", seat.support, seat.bearing, responses, duty))
    checks += [*_holding_checks(task, seats, steel), *as_rules(left.checks + right.checks)]

    return ShaftLine(
        task=task,
        steel=material,
        sections=sections,
        chamfer=min(2.0, *(seat.circlip.margin / 3 for seat in seats)),
        spacers=spacers,
        spans=tuple(spans),
        mounts=tuple(joints),
        responses=tuple(responses),
        mass=material.density * volume(sections) + pair[0].mass + pair[1].mass,
        checks=tuple(checks),
        material=material.name,
        position=task.x,
        speed=float(duty.speed),
        torque=float(duty.torque),
        length=sections[-1].end - sections[0].start,
        arrangement="opposed" if is_opposed(pair) else "locating_floating",
        seal_size=next((seat.seal.designation for seat in seats if seat.seal), None),
        end_spline=end.spline.designation if end and end.spline else None,
        key=end.key if end else None,
        strength=rating,
        supports=tuple(map(Support, seats, rated)),
    )
