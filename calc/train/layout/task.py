"""What a shaft between two walls has to carry, and its independent parameters."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, NamedTuple, TypeAlias

from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.materials import Material
from _drivewright.calc.core.parameters import Declared, Group
from _drivewright.calc.elements.bearings.catalogue import BearingSettings, RollingBearing
from _drivewright.calc.elements.housing.covers import BearingSeat, bearing_seat, blind_seat, ledge_seat, neck_seat
from _drivewright.calc.elements.hubs.mount import HubTask, MountChoice, Mounting
from _drivewright.calc.elements.hubs.splines import InvoluteSpline
from _drivewright.calc.elements.shafts.sections import Section
from _drivewright.calc.train.layout.parts import (
    MIDDLE_BEARING,
    StackedPart,
    SynchroHub,
    fixed_gear,
    loose_gear,
    middle_bearing,
    synchro_hubs,
)
from _drivewright.calc.train.loading import Loading, hub_task, shaft_duty
from _drivewright.calc.train.model import Bearing, BearingRole, Coupling, Gear, Joint, Shaft, Train
from _drivewright.calc.train.statics import Cases, shaft_loads, with_pulls

BEARINGS = ("bearing1", "bearing2")
SIDES = (-1, 1)
SHOULDER_GAP = 2.0  # mm from a cover to the shoulder of the free end
Washer: TypeAlias = Annotated[
    float, Declared("mm", "Support washer under the retaining ring; 0 for none", 0, 20, default=0.0)
]


@dataclass(frozen=True)
class EndChoice:
    """Where a shaft leaves the housing."""

    diameter: Annotated[float, Declared("mm", "Diameter of the shaft's free end", 6.5, 500)]
    length: Annotated[float, Declared("mm", "Length of the shaft's free end", 10, 1000)]
    joint: Annotated[str, Declared("", "What carries the torque at the free end", choices=("key", "spline"))]


@dataclass(frozen=True)
class ShaftChoice:
    """All that is chosen for a shaft but the seats of its parts."""

    body_diameter: Annotated[float, Declared("mm", "Diameter of the shaft between its gears and bearings", 5, 600)]
    bearing1: Annotated[str, Declared("", "Designation of the bearing at −z")]
    bearing2: Annotated[str, Declared("", "Designation of the bearing at +z")]
    end: Annotated[EndChoice, Group("end")] | None = None
    bearing1_washer: Washer = 0.0
    bearing2_washer: Washer = 0.0
    bearing3: Annotated[str, Declared("", "Designation of the bearing in the plate between the two")] | None = None
    oil_bore: Annotated[float, Declared("mm", "Diameter of the oil way to the needle cages", 3, 100)] | None = None
    waist_diameter: (
        Annotated[float, Declared("mm", "Greatest diameter between integral gears, if not the body's", 5, 600)] | None
    ) = None
    neck_length: (
        Annotated[float, Declared("mm", "Length of the necks between integral gears, if not 4 mm", 4, 20)] | None
    ) = None
    neck_depth: (
        Annotated[float, Declared("mm", "How much thinner those necks are than the roots, if not 1 mm", 1, 20)] | None
    ) = None


@dataclass(frozen=True)
class Seats:
    """Mounts by fixed gear, cages by loose gear, splines by synchronizer, and middle bearings by shaft."""

    mounts: dict[str, MountChoice] = field(default_factory=dict)
    cages: dict[str, RollingBearing] = field(default_factory=dict)
    splines: dict[str, InvoluteSpline] = field(default_factory=dict)
    middles: dict[str, RollingBearing] = field(default_factory=dict)

    @classmethod
    def of(cls, train: Train) -> "Seats":
        """Those that a train has."""
        return cls(
            {gear.name: gear.mount for gear in train.gears if gear.mount},
            {gear.name: cage.catalogued for gear in train.gears if (cage := train.cage_of(gear.name))},
            {hub.name: hub.shape.hub_spline for hub in synchro_hubs(train)},
        )

    @property
    def hub_lengths(self) -> dict[str, float]:
        """By fixed gear, and zero for one that is cut on its shaft."""
        return {gear: mount.length(0) for gear, mount in self.mounts.items()}


class Plate(NamedTuple):
    """A wall across the stacks, in which each gets a third bearing: from one `side`, or else from its open end."""

    z: float
    width: float
    side: int = 0


@dataclass(frozen=True)
class Walls:
    """The two that carry a machine's shafts, ±`half_width` from z = `centre` inside, and the bearings for them.

    A housing that parts across its axes has blind bores instead, with the two z of their mouths by shaft in `mouths`.
    Its `least_boss` is the wall round a bore.
    """

    half_width: float
    least_boss: float
    catalogue: BearingSettings
    is_compact: bool = False  # recessed covers, necks beside small integral gears, and no room for a second joint
    mouths: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    plate: Plate | None = None
    centre: float = 0.0

    def carries(self, shaft: Shaft) -> bool:
        """Whether the shaft is to be laid out between them."""
        return shaft.name in self.mouths if self.mouths else not shaft.is_axle


@dataclass(frozen=True)
class ShaftTask:
    """One shaft of a train that is not laid out yet. During sizing, gears count as grown to their `least_roots`.

    A search for its middle bearing starts at the bore `least_middle`, and has `middle_room` for the outer ring.
    If it `is_packed`, each seat of its stack steps up from the last as little as it can. With `special_cages`,
    a raceway may have any whole number of millimetres.
    """

    train: Train
    loading: Loading
    walls: Walls
    name: str
    least_roots: Mapping[str, float] = field(default_factory=dict)
    least_middle: float = 0.0
    middle_room: float = math.inf
    is_packed: bool = False
    special_cages: bool = False

    @cached_property
    def shaft(self) -> Shaft:
        return self.train.shaft(self.name)

    @property
    def faces(self) -> tuple[float, float]:
        """z of its two walls, inside."""
        centre, half = self.walls.centre, self.walls.half_width
        return self.walls.mouths.get(self.name, (centre - half, centre + half))

    @property
    def plate(self) -> Plate | None:
        return self.walls.plate if self.shaft.open_end else None

    @property
    def plate_side(self) -> int:
        """The end from which the middle bearing is fitted, or 0 without one."""
        return (self.plate.side or self.shaft.open_end) if self.plate else 0

    def is_before_plate(self, z: float) -> bool:
        """Whether the middle bearing must slide over what is there."""
        return self.plate is not None and self.plate_side * (z - self.plate.z) > 0

    def is_passed(self, z: float) -> bool:
        """By a middle bearing that is fitted from the open end, with the stack."""
        return self.plate_side == self.shaft.open_end and self.is_before_plate(z)

    @cached_property
    def coupling(self) -> Coupling | None:
        return next((each for each in self.train.couplings if each.shaft == self.name), None)

    @cached_property
    def joint(self) -> Joint | None:
        """A spline opposite its free end, for a shaft that stands in a neck."""
        return next(iter(self.train.joints_of(self.name)), None)

    @property
    def end_side(self) -> int:
        """Where the shaft leaves the housing: −1, 1, or 0 for nowhere."""
        return self.coupling.side if self.coupling else 0

    @cached_property
    def duty(self) -> Duty:
        return shaft_duty(self.train, self.loading, self.name)

    @cached_property
    def cases(self) -> Cases:
        return shaft_loads(self.train, self.loading, self.name)

    def shoulder_beyond(self, seat: BearingSeat) -> float:
        """z of the free end's shoulder, outside this cover."""
        assert self.coupling
        return seat.z(seat.reach + SHOULDER_GAP + self.coupling.overhang)

    def coupling_on(self, seats: Sequence[BearingSeat], length: float) -> Coupling:
        """On a free end of this length."""
        assert self.coupling
        shoulder = self.shoulder_beyond(seats[SIDES.index(self.end_side)])
        return replace(self.coupling, end=(shoulder, shoulder + self.end_side * length))

    def cases_on(self, seats: Sequence[BearingSeat], end: EndChoice | None) -> Cases:
        """With the pull on its free end."""
        couplings = [self.coupling_on(seats, end.length)] if end else []
        return with_pulls(self.cases, couplings, self.bearings(seats))

    def _mounting(self, gear: Gear) -> dict[str, Any]:
        """A car's gears are splined. In an industrial box they are keyed or pressed, and only a pinion is integral."""
        if self.plate:  # a press fit adds least to the seats beyond it
            return {"joints": (Mounting.PRESS_FIT, Mounting.SPLINE), "spare_joints": ()}
        if self.walls.is_compact:
            return {"joints": (Mounting.SPLINE,), "spare_joints": ()}
        is_wheel = all((mesh.ratio >= 1) == bool(own) for mesh, own in self.train.meshes_of(gear.name))
        joints = Mounting.KEY, Mounting.PRESS_FIT
        return {"joints": joints, "spare_joints": (*joints, Mounting.SPLINE), "may_be_integral": not is_wheel}

    @cached_property
    def hubs(self) -> dict[str, HubTask]:
        """By fixed gear."""
        hubs = {}
        for gear in self.train.gears_on(self.name):
            if not gear.is_loose:
                hub = hub_task(self.train, self.loading, gear.name)
                own, growth = hub.gear, max(self.least_roots.get(gear.name, 0) - float(hub.gear.root_diameter), 0.0)
                grown = replace(own, root_diameter=own.root_diameter + growth, tip_diameter=own.tip_diameter + growth)
                hubs[gear.name] = replace(hub, gear=grown, **self._mounting(gear))
        return hubs

    @cached_property
    def synchros(self) -> list[SynchroHub]:
        return [hub for hub in synchro_hubs(self.train) if hub.shaft == self.name]

    @cached_property
    def other_sleeves(self) -> list[tuple[SynchroHub, float]]:
        """The synchronizers that turn beside its stack, each with the distance of its axis."""
        others = (hub for hub in synchro_hubs(self.train) if hub.shaft != self.name and self.shaft.open_end)
        return [(hub, abs(self.train.shaft(hub.shaft).axis - self.shaft.axis)) for hub in others]

    @cached_property
    def end_gears(self) -> dict[str, int]:
        """The fixed gears that are in no stack, each with the end from which it is fitted: the nearer one.

        A fixed gear belongs to the stack if its mate is loose.
        """
        gears = (self.train.gear(name) for name in self.hubs)
        return {gear.name: 1 if gear.z > 0 else -1 for gear in gears if not self._is_in_stack(gear)}

    def _is_in_stack(self, gear: Gear) -> bool:
        mates = (mesh.gears[1 - own] for mesh, own in self.train.meshes_of(gear.name))
        return bool(self.shaft.open_end) and any(self.train.gear(mate).is_loose for mate in mates)

    def parts(self, seats: Seats) -> list[StackedPart]:
        """A stack is fitted from the open end up to the first gear that blocks it, and beyond that from the other."""
        train, open_end = self.train, self.shaft.open_end
        parts = [fixed_gear(train, train.gear(name), hub.gear, seats.mounts[name]) for name, hub in self.hubs.items()]
        for gear in train.gears_on(self.name):
            if (clutch := train.clutch_of(gear.name)) and clutch.body:
                parts.append(loose_gear(train, gear, clutch.body, seats.cages[gear.name]))
        parts += [hub.part(seats.splines[hub.name]) for hub in self.synchros]
        if self.plate:
            parts.append(middle_bearing(f"{self.name}_{MIDDLE_BEARING}", self.plate.z, seats.middles[self.name]))
        blocking = (part for part in parts if part.section.gear or part.name in self.end_gears)
        places = (part.section.start for part in blocking if not self.is_passed(part.section.middle))
        stop = max((open_end * z for z in places), default=-math.inf)

        def side(part: StackedPart) -> int:
            return self.end_gears.get(part.name, open_end if open_end * part.section.start > stop else -open_end)

        return [
            StackedPart(part.name, part.section, part.bore, part.envelopes, side(part), part.bearing) for part in parts
        ]

    def material(self, seats: Seats) -> Material:
        """A shaft with an integral gear is of that gear's steel."""
        steels = {hub.material for name, hub in self.hubs.items() if seats.mounts[name].is_integral}
        if len(steels) > 1:
            raise NoDesignError(f"{self.name} cannot carry integral gears of two steels: mount one of them")
        return steels.pop() if steels else self.shaft.material

    def bearing_named(self, label: str, designation: str) -> RollingBearing:
        """Raises InputError for one that is in no catalogue, or has no rings."""
        return self.walls.catalogue.with_rings(designation, f"{self.name}_{label}")

    def bearing_seats(self, pair: Sequence[RollingBearing], washers: Sequence[float] = (0, 0)) -> list[BearingSeat]:
        """In the walls at −z and +z."""
        if self.joint:
            ends = zip(pair, SIDES, self.faces, washers, strict=True)
            return [(neck_seat if own[1] == self.end_side else ledge_seat)(*own) for own in ends]
        if self.walls.mouths:
            return [
                blind_seat(bearing, side, face, self.walls.least_boss, has_seal=side == self.end_side, washer=washer)
                for bearing, side, face, washer in zip(pair, SIDES, self.faces, washers, strict=True)
            ]
        return [
            bearing_seat(
                bearing,
                side,
                side * self.walls.half_width,
                self.walls.least_boss,
                has_shoulder=not is_opposed(pair),
                has_seal=side == self.end_side,
                is_recessed=self.walls.is_compact,
                washer=washer,
            )
            for bearing, side, washer in zip(pair, SIDES, washers, strict=True)
        ]

    def bearings(self, seats: Sequence[BearingSeat]) -> list[Bearing]:
        """An opposed pair is face to face."""
        if seats[1].support - seats[0].support < 1:
            raise NoDesignError(f"the bearings of {self.name} are too close for their contact angles: choose others")
        if self.walls.mouths or self.joint or is_opposed([seat.bearing for seat in seats]):
            roles = BearingRole.OPPOSED, BearingRole.OPPOSED
        else:
            roles = (
                (BearingRole.LOCATING, BearingRole.FLOATING)
                if seats[0].bearing.thrust_directions
                else (BearingRole.FLOATING, BearingRole.LOCATING)
            )
        return [
            Bearing(f"{self.name}_{label}", self.name, seat.support, seat.bearing, role, seat.side, seat.position)
            for label, seat, role in zip(BEARINGS, seats, roles, strict=True)
        ]

    def supports(self, seats: Sequence[BearingSeat], middle: RollingBearing | None = None) -> list[Bearing]:
        """With the one in any plate last. Until that is chosen, another stands in for it."""
        own = f"{self.name}_{MIDDLE_BEARING}", self.name
        return self.bearings(seats) + ([Bearing(*own, self.plate.z, middle or seats[0].bearing)] if self.plate else [])

    def as_bar(self, seats: Sequence[BearingSeat]) -> Shaft:
        """A plain one, by which three bearings share their load until the shaft has its shape."""
        reach = 2 * (seats[1].support - seats[0].support)
        bar = Section("bar", seats[0].support - reach, seats[1].support + reach, max(seat.bore for seat in seats))
        return replace(self.shaft, sections=(bar,))


def is_opposed(pair: Iterable[RollingBearing]) -> bool:
    """Whether each bearing holds the shaft one way. Otherwise one locates it and the other floats."""
    return all(bearing.thrust_directions for bearing in pair)


def from_body(parts: Iterable[StackedPart], side: int) -> list[StackedPart]:
    """Those that are fitted from one end, innermost first."""
    return sorted((part for part in parts if part.side == side), key=lambda part: side * part.section.start)
