"""Draws the housing, the bearing plate and the shift rails round a transaxle's shafts."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import dropwhile, pairwise, permutations, product

from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.materials import CAST_ALUMINIUM
from _drivewright.calc.core.shapes import area
from _drivewright.calc.elements.housing.belt import Disc, outermost, walk
from _drivewright.calc.elements.housing.bought import plug_near
from _drivewright.calc.elements.housing.screws import screws
from _drivewright.calc.elements.housing.tunnel import LEDGE, Bore, Chamber, Pad, Socket, Tunnel, oil_pads
from _drivewright.calc.elements.shafts.axle import Axle
from _drivewright.calc.elements.synchronizers.forks import ENGAGED, YOKE, Fork, boss_radius
from _drivewright.calc.machines.gearbox.layout import AXLE, CARRIER, IDLER, INPUT, OUTPUT
from _drivewright.calc.machines.gearbox.transaxle.differential import WHEEL, PlacedCase
from _drivewright.calc.machines.gearbox.transaxle.layout import TransaxleLayout
from _drivewright.calc.train.heat.bath import oil_level
from _drivewright.calc.train.layout.parts import synchro_hubs
from _drivewright.calc.train.layout.shaft import ShaftLayout
from _drivewright.calc.train.layout.shaft_line import LaidOutTrain
from _drivewright.calc.train.layout.task import Plate

BRIDGE = 2.0, 10.0, 12.0  # beside the idler's tips: from and to which distance, and its half width
PLATE_SCREW, PLATE_SCREW_LENGTH = screws()["M8"], 20.0
DETENT_PLUG, SPRING_ROOM = plug_near(12), 4.0
_BESIDE_RAIL, LEAST_ARM_GAP, _AMPLE_GAP = 2.0, 1.0, 2.0
_STAND_OFFS = _BESIDE_RAIL, 7.0, 13.0, 20.0  # of the rails' bosses from the gears
_KNEE_SHARES = [(own / 7, other / 7) for own in range(7) for other in range(1, 7 - own)]
_WIDE_KNEES = [complex(along, aside / 10) for along in (0.8, 1.0, 1.2, 1.4) for aside in (-8, -7, -6, -5, 5, 6, 7, 8)]
_BELL_OVER_CLUTCH = 1.28  # room for the flywheel's starter ring


@dataclass(frozen=True)
class BearingPlate:
    """It fills the `chamber` before it, and bears on the next one's ledge. `bores` are those of the middle bearings.

    A bridge beside the idler, towards `outwards`, carries the ear for its axle.
    """

    place: Plate
    chamber: Chamber
    bores: tuple[Disc, ...]
    idler: Disc
    outwards: complex
    axle: Axle
    oil_hole: Disc

    @property
    def faces(self) -> tuple[float, float]:
        return self.place.z - self.place.width / 2, self.place.z + self.place.width / 2

    @property
    def volume(self) -> float:
        """An estimate."""
        holes = sum(math.pi * each.radius**2 for each in self.bores)
        ear = (
            2 * BRIDGE[2] * (self.idler.radius + BRIDGE[1] + self.faces[0] - self.axle.start) * (BRIDGE[1] - BRIDGE[0])
        )
        return (area(self.chamber.outline()) - holes) * self.place.width + ear

    @property
    def mass(self) -> float:
        return CAST_ALUMINIUM.density * self.volume


def _reach(layout: ShaftLayout, before: float) -> Disc:
    """Of all on a shaft, forks too, that lies behind z = `before`."""
    forks = (hub.shape.sleeve_radius + YOKE for hub in layout.task.synchros if hub.z - hub.shape.reach < before)
    return Disc(layout.shaft.axis, max([*(each.radius for each in layout.envelopes if each.start < before), *forks]))


def _rail_places(
    laid: LaidOutTrain, joint: float, rail: float, count: int, stand_off: float
) -> list[tuple[complex, complex]]:
    """In a row over the gears, from the final wheel towards the input shaft, each with the outward normal there."""
    gears, boss = [_reach(each, joint) for each in laid.layouts], boss_radius(rail)
    wheel, clear = laid.train.shaft(CARRIER).axis, float(laid.train.geometry_of(WHEEL).tip_diameter) / 2 + boss
    line = gears[1].centre / abs(gears[1].centre)
    # Clockwise from behind the output shaft.
    points = sorted(
        walk(gears, boss + stand_off, 1.0),
        key=lambda each: -cmath.phase(-(each[0] - gears[1].centre / 2) / line) % math.tau,
    )
    half_way = next(index for index, (point, _) in enumerate(points) if ((point - gears[1].centre / 2) / line).imag < 0)
    points = points[half_way:] + points[:half_way]
    last_blocked = max(
        (index for index, (point, _) in enumerate(points[: len(points) * 3 // 4]) if abs(point - wheel) < clear),
        default=0,
    )
    free = dropwhile(lambda each: (each[0] / line).real > abs(gears[1].centre), points[last_blocked + 1 :])
    places = list(free)[:: math.ceil(max(2 * boss + 4, DETENT_PLUG.pad + 3))][:count]
    if len(places) < count:
        raise NoDesignError("the final wheel leaves no room for the shift rails: use a larger differential_distance")
    return places


def arm_gap(fork: Fork, rails: Iterable[complex], layouts: Sequence[ShaftLayout]) -> float:
    """The least that its arm leaves to the other rails, the other shaft and its sleeve, over its whole travel."""
    gaps = [fork.sleeve_gap, *(fork.distance_to(rail) - fork.diameter / 2 for rail in rails if rail != fork.rail)]
    swept = fork.z + min(0, *fork.stops) - fork.thickness / 2, fork.z + max(0, *fork.stops) + fork.thickness / 2
    (other_shaft,) = (each for each in layouts if each.shaft.axis == fork.other_shaft)
    return min(*gaps, fork.distance_to(fork.other_shaft) - other_shaft.radius_between(*swept))


def _bent_clear(
    fork: Fork, rails: Sequence[complex], layouts: Sequence[ShaftLayout], *, may_bulge: bool
) -> tuple[float, Fork]:
    """The room, and the shortest arm that has ample or else the most.

    A knee stays inside the rails, unless the housing `may_bulge` round one that stands out beside the other shaft.
    """
    knees = [
        fork.shaft + own * (fork.rail - fork.shaft) + other * (corner - fork.shaft)
        for corner in (*rails, fork.other_shaft)
        if corner != fork.rail
        for own, other in _KNEE_SHARES
    ]
    if may_bulge:  # behind the plate, the idler's ear takes up the side away from the differential
        places = (each for each in _WIDE_KNEES if fork.z > fork.detent_z or (each.imag > 0) == bool(fork.shaft))
        knees += [fork.shaft + place * (fork.other_shaft - fork.shaft) for place in places]
    knees.sort(key=lambda knee: abs(knee - fork.shaft) + abs(fork.rail - knee))
    best, least_reach = (-math.inf, fork), min(fork.shape.sleeve_radius + fork.arm_width / 2, fork.reach)
    for knee in (fork.rail, *(each for each in knees if abs(each - fork.rail) > fork.arm_width)):
        if abs(knee - fork.shaft) < least_reach:
            continue
        bent = replace(fork, knee=knee)
        if bent.sleeve_gap >= _AMPLE_GAP and (gap := min(arm_gap(bent, rails, layouts), _AMPLE_GAP)) > best[0]:
            best = gap, bent
        if best[0] == _AMPLE_GAP:
            break
    return best


def forks_of(layout: TransaxleLayout, laid: LaidOutTrain, back: float, front: float) -> tuple[Fork, ...]:
    """On the rails that leave their arms the most room. `back` and `front` are the walls of the final drive.

    Every rail starts in the front one. Those of the forks before the plate end behind that.
    """
    hubs, walls, diameter = (
        sorted(synchro_hubs(laid.train), key=lambda hub: hub.name),
        laid.layouts[0].task.walls,
        layout.own.rail_diameter,
    )

    def fork(number: int, rail: complex, outwards: complex) -> Fork:
        hub, plate = hubs[number - 1], walls.plate
        assert plate
        travel, (shaft, other) = (
            hub.shape.travel,
            [each.shaft.axis for each in laid.layouts][:: 1 if hub.shaft == INPUT else -1],
        )
        start = plate.z - plate.width / 2 - travel - 2 if hub.z > plate.z else -walls.half_width - travel - ENGAGED
        span, stops = (start, front + travel + ENGAGED), tuple(side * travel for side in hub.sides)
        return Fork(
            number,
            hub.shape,
            shaft,
            other,
            rail,
            rail,
            outwards,
            diameter,
            layout.own.fork_thickness,
            hub.z,
            span,
            plate.z,
            stops,
            rail.real,
            rail.imag,
        )

    def worth(own: Sequence[tuple[float, Fork]]) -> tuple[float, float]:
        lengths = (abs(each.knee - each.shaft) + 2 * abs(each.rail - each.knee) for _, each in own)
        return min(gap for gap, _ in own), -sum(length**2 for length in lengths)

    tried = []
    for may_bulge, stand_off in product((False, True), _STAND_OFFS):
        places, numbers = _rail_places(laid, back, diameter, len(hubs), stand_off), range(len(hubs))
        rails = [rail for rail, _ in places]
        bent = partial(_bent_clear, rails=rails, layouts=laid.layouts, may_bulge=may_bulge)
        options = [[bent(fork(each + 1, *place)) for place in places] for each in numbers]
        orders = ([own[place] for own, place in zip(options, order, strict=True)] for order in permutations(numbers))
        tried.append(max(orders, key=worth))
        if worth(tried[-1])[0] >= LEAST_ARM_GAP:
            break
    return tuple(each for _, each in max(tried, key=worth))


def _idler_discs(laid: LaidOutTrain) -> tuple[Disc, Disc, complex]:
    """The idler, the room that its bridge needs, and the way to that."""
    axis, tip = laid.train.shaft(AXLE).axis, float(laid.train.geometry_of(IDLER).tip_diameter) / 2
    line = laid.train.shaft(OUTPUT).axis
    outwards = 1j * line / abs(line)
    return Disc(axis, tip), Disc(axis + outwards * (tip + BRIDGE[1] - BRIDGE[2]), math.sqrt(2) * BRIDGE[2]), outwards


def _chambers(
    layout: TransaxleLayout, laid: LaidOutTrain, forks: Sequence[Fork], axle: Axle, final: tuple[float, float]
) -> list[Chamber]:
    """From −z. Each takes in all that lies behind it, so that the gear case slides on."""
    walls, clearance, train = laid.layouts[0].task.walls, layout.housing.clearance, laid.train
    assert walls.plate
    rear, plate = -walls.half_width, walls.plate.z - walls.plate.width / 2
    idler, bridge, _ = _idler_discs(laid)
    behind_idler = min(axle.start, plate - 2 * max(each.shape.travel for each in forks) - 2) - clearance
    steps = [rear, *[behind_idler] * (behind_idler - rear > 8 * layout.housing.wall), plate, *final]
    chambers = []
    for number, (back, front) in enumerate(pairwise(steps)):
        shafts = [_reach(each, front + clearance) for each in laid.layouts]
        bosses = (Disc(each.shaft.axis, each.bearing_seats[0].outer_diameter / 2) for each in laid.layouts)
        discs = [
            Disc(own.centre, max(own.radius, boss.radius) + clearance) for own, boss in zip(shafts, bosses, strict=True)
        ]
        discs += [
            Disc(each.rail, boss_radius(each.diameter) + _BESIDE_RAIL)
            for each in forks
            if each.z < front or front >= plate
        ]
        discs += [
            Disc(each.knee, each.arm_width / 2 + 1) for each in forks if each.z < front and each.knee != each.rail
        ]
        discs += [Disc(idler.centre, idler.radius + clearance), bridge] if front >= plate else []
        if back == final[0]:
            discs.append(Disc(train.shaft(CARRIER).axis, float(train.geometry_of(WHEEL).tip_diameter) / 2 + clearance))
        chambers.append(Chamber(back, front, tuple(Disc(centre, radius + LEDGE * number) for centre, radius in discs)))
    return chambers


def _plate_pads(plate: BearingPlate, forks: Sequence[Fork], wall: float) -> Iterator[Pad]:
    """A detent for each rail, and three screws that hold the plate."""
    discs, z = plate.chamber.discs, plate.place.z
    for fork in forks:
        point = fork.rail + fork.outwards * next(each.radius for each in discs if each.centre == fork.rail)
        yield Pad(
            f"detent{fork.number}_plug", DETENT_PLUG, point, fork.outwards, z, wall + SPRING_ROOM + DETENT_PLUG.length
        )
    for number, turn in enumerate((-110, -55, 15), 1):
        outwards = plate.outwards * cmath.rect(1, math.radians(turn))
        yield Pad(f"bearing_plate_screw{number}", PLATE_SCREW, outermost(discs, outwards), outwards, z, wall + 2)


def _sockets(forks: Sequence[Fork], rear: float, front: float) -> Iterator[Socket]:
    for fork in forks:
        room = fork.shape.travel + 1
        yield Socket(fork.rail, fork.diameter, front, fork.span[1] + room)
        if fork.span[0] < rear:
            yield Socket(fork.rail, fork.diameter, rear, fork.span[0] - room)


def final_chamber(placed: PlacedCase, laid: LaidOutTrain, clearance: float) -> tuple[float, float]:
    """z of its two walls, inside."""
    beyond = placed.z + placed.case.screw_span[1] + clearance, laid.layouts[1].bearing_seats[1].position + 1
    return placed.seats[0].position, math.ceil(max(beyond))


def enclose(
    layout: TransaxleLayout, laid: LaidOutTrain, placed: PlacedCase, axle: Axle
) -> tuple[Tunnel, BearingPlate, tuple[Fork, ...]]:
    """The housing, and what it holds besides the shafts."""
    choice, walls = layout.housing, laid.layouts[0].task.walls
    assert walls.plate
    final = final_chamber(placed, laid, choice.clearance)
    joint = final[0] + max(choice.clearance, choice.screw.diameter - choice.wall + 1)
    forks = forks_of(layout, laid, final[0], final[1])
    chambers = _chambers(layout, laid, forks, axle, final)[::-1]

    (idler, _, outwards), output = _idler_discs(laid), chambers[1].discs[1]
    middles = tuple(Disc(each.shaft.axis, each.bearings[-1].catalogued.outer / 2) for each in laid.layouts)
    ring = output.radius - middles[1].radius
    down = -1j * cmath.rect(1, math.radians(-28))
    oil_hole = Disc(output.centre + down * (middles[1].radius + ring / 2), ring / 4)
    plate = BearingPlate(walls.plate, chambers[1], middles, idler, outwards, axle, oil_hole)

    seats = [(each.shaft.name, each.shaft.axis, each.bearing_seats) for each in laid.layouts]
    bores = (
        Bore(name, number, axis, seat)
        for name, axis, own in (*seats, (CARRIER, placed.axis, placed.seats))
        for number, seat in enumerate(own, 1)
    )
    pocket = Disc(placed.axis, math.ceil(placed.case.choice.swept_radius + choice.clearance / 2))
    engine_face = math.ceil(laid.train.shaft(INPUT).sections[-1].end + 5)
    pads = (
        *_plate_pads(plate, forks, choice.wall),
        *oil_pads(chambers, joint, -oil_level(laid.train)),
    )
    sockets = tuple(_sockets(forks, -walls.half_width, final[1]))
    rearmost = min(
        *(each.bearing_seats[0].z(each.bearing_seats[0].boss_length) for each in laid.layouts),
        *(each.floor - choice.wall for each in sockets),
    )
    tunnel = Tunnel(
        choice=choice,
        chambers=tuple(chambers),
        pocket=Chamber(final[1], placed.seats[1].position, (pocket,)),
        bores=tuple(bores),
        sockets=sockets,
        pads=pads,
        joint_position=joint,
        engine_face=engine_face,
        bell_diameter=math.ceil(_BELL_OVER_CLUTCH * layout.spec.engine.clutch_disc),
        overall_length=engine_face - rearmost,
    )
    return tunnel, plate, forks
