"""The castings of a transaxle, in the machine's own coordinates: clutch housing, gear case and bearing plate."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from _drivewright.cad.model import Part, moved, turned
from _drivewright.cad.parts import colours
from _drivewright.cad.recipes import Combined, Cylinder, Placed, Prism, Recipe, Turned, placed
from _drivewright.calc.core.arrays import Array
from _drivewright.calc.core.materials import CAST_ALUMINIUM
from _drivewright.calc.core.shapes import arc, loop
from _drivewright.calc.elements.housing.bought import Plug
from _drivewright.calc.elements.housing.tunnel import ENGINE_FLANGE, ENGINE_HOLE, RIB, Bore, Pad, Tunnel
from _drivewright.calc.elements.synchronizers.forks import BALL, Fork
from _drivewright.calc.machines.gearbox.transaxle.housing import (
    BRIDGE,
    DETENT_PLUG,
    PLATE_SCREW,
    PLATE_SCREW_LENGTH,
    BearingPlate,
)

_DETENT_HOLE = BALL + 0.2
_NARROWEST_SLOT = 0.2


def pad_place(pad: Pad, height: float) -> Array:
    """Points +z outwards, from this far outside the cavity."""
    point = pad.point + pad.outwards * height
    return moved(point.real, point.imag, pad.z) @ turned("z", cmath.phase(pad.outwards)) @ turned("y", math.pi / 2)


def _along(pad: Pad, diameter: float, start: float, end: float) -> Placed:
    return placed(Cylinder(0, diameter, "z", start, end), pad_place(pad, 0))


def _pad_holes(pad: Pad) -> Iterator[Recipe]:
    # A spot face, since the boss of a flange screw may stand beside the head.
    yield _along(pad, pad.thread.head_diameter + 1, pad.height, pad.height + pad.thread.head_height + 10)
    if pad.thread == DETENT_PLUG:
        yield _along(pad, pad.thread.diameter, pad.height - DETENT_PLUG.length, pad.height)
        yield _along(pad, _DETENT_HOLE, -2, pad.height)
    else:
        yield _along(
            pad, pad.thread.diameter if isinstance(pad.thread, Plug) else pad.thread.clearance_hole, -2, pad.height
        )


def _bearing_holes(bore: Bore, outside: float) -> Iterator[Cylinder]:
    """A seal is pressed in from the `outside` of the wall, against a ledge."""
    seat, floor = bore.seat, bore.seat.boss_length - bore.seat.cover_width
    steps = [(seat.outer_diameter, seat.z(seat.width + seat.shim)), (seat.bearing.housing_shoulder, seat.z(floor))]
    steps += [(seat.seal.stop, outside)] if seat.seal else []
    yield from (Cylinder(bore.axis, diameter, "z", seat.position, end) for diameter, end in steps)
    if seat.seal:
        yield Cylinder(bore.axis, seat.seal.outer, "z", seat.z(seat.boss_length - seat.seal.width), outside)


def _beads(rounds: Sequence[Cylinder], diameter: float) -> Iterator[Cylinder]:
    """Between those that touch along a line, or nearly. No solid has such an edge, and no mould such a slot."""
    for first, second in combinations(rounds, 2):
        way, start, end = second.centre - first.centre, max(first.start, second.start), min(first.end, second.end)
        gap = abs(way) - (first.diameter + second.diameter) / 2
        if start < end and abs(gap) < _NARROWEST_SLOT:
            yield Cylinder(first.centre + way / abs(way) * (first.diameter + gap) / 2, diameter, "z", start, end)


def _machined(
    housing: Tunnel,
    side: int,
    shell: Sequence[Recipe],
    cavity: Iterable[Recipe],
    holes: Iterable[Recipe],
    rounds: Sequence[Cylinder] = (),
) -> Combined:
    """A part's shell with its pads and without its core; then its bosses, and all that is bored.

    `rounds` are the shell's own faces that a boss may touch.
    """
    wall, front = housing.choice.wall, housing.chambers[0].front
    pads = [pad for pad in housing.pads if side * (pad.z - housing.joint_position) > 0]
    cast = Combined(
        (*shell, *(_along(pad, pad.thread.head_diameter + 4, -1, pad.height) for pad in pads)), tuple(cavity)
    )
    bosses, bored = list[Cylinder](), [*holes, *(hole for pad in pads for hole in _pad_holes(pad))]
    for bore in (each for each in housing.bores if each.seat.side == side):
        end = bore.seat.z(bore.seat.boss_length)
        end = max(end, front + wall + 2) if side > 0 else end
        bosses.append(Cylinder(bore.axis, bore.seat.cover_diameter, "z", *sorted((bore.seat.position, end))))
        bored += _bearing_holes(bore, end)
        if side > 0 and bore.seat.seal and bore.axis:
            bored += _seal_way(housing, bore.axis, bore.seat.seal.outer, end)
    bosses += list(_beads([*bosses, *rounds], wall))
    for socket in (each for each in housing.sockets if side * (each.floor - each.mouth) > 0):
        bosses.append(
            Cylinder(socket.axis, socket.diameter + 1.7 * wall, "z", socket.mouth + side, socket.floor + side * wall)
        )
        bored.append(Cylinder(socket.axis, socket.diameter, "z", socket.mouth, socket.floor))
    return Combined((cast, *bosses), tuple(bored))


def _seal_way(housing: Tunnel, axis: complex, seal: float, mouth: float) -> Iterator[Cylinder]:
    """Past the engine flange, where that would stand before a drive shaft's seal."""
    if mouth < housing.engine_face and abs(axis) - seal / 2 - 1 < housing.engine_flange_radius:
        yield Cylinder(axis, seal + 2, "z", mouth, housing.engine_face)


def _flange(housing: Tunnel, side: int) -> tuple[Prism, list[Recipe]]:
    """With the holes of its dowels."""
    ends = housing.joint_position, housing.joint_position + side * housing.flange_height
    holes: list[Recipe] = [Cylinder(point, housing.dowel.diameter, "z", *ends) for point in housing.dowels]
    return Prism(housing.chambers[0].outline(housing.flange_reach), "z", *ends), holes


def gear_case(housing: Tunnel) -> Part:
    wall, joint, (flange, holes) = housing.choice.wall, housing.joint_position, _flange(housing, -1)
    shell = [Prism(each.outline(wall), "z", each.back - wall, min(each.front, joint)) for each in housing.chambers]
    hoops = [Prism(each.outline(wall + RIB), "z", z - RIB / 2, z + RIB / 2) for each, z in housing.hoops]
    cavity = [Prism(each.outline(), "z", each.back, each.front) for each in housing.chambers]
    holes += [
        Cylinder(point, housing.choice.screw.clearance_hole, "z", flange.start, flange.end) for point in housing.screws
    ]
    recipe = _machined(housing, -1, [*shell, flange, *hoops], cavity, holes)
    return Part("gear_case", recipe, CAST_ALUMINIUM, colours.HOUSING, housing.gear_case_volume)


def clutch_housing(housing: Tunnel) -> Part:
    wall, joint, screw, (flange, holes) = (
        housing.choice.wall,
        housing.joint_position,
        housing.choice.screw,
        _flange(housing, 1),
    )
    final, pocket, face = housing.chambers[0], housing.pocket, housing.engine_face
    tapped = housing.tapped_to
    shell: list[Recipe] = [Prism(final.outline(wall), "z", joint, final.front + wall), flange, Turned(housing.bell)]
    shell += [Prism(pocket.outline(wall), "z", pocket.back, pocket.front + wall)]
    shell += [Cylinder(point, screw.head_diameter + 2.5, "z", joint, tapped + 2) for point in housing.screws]
    cavity = Prism(final.outline(), "z", joint, final.front), Prism(pocket.outline(), "z", joint, pocket.front)
    holes += [Cylinder(point, screw.diameter, "z", joint, tapped) for point in housing.screws]
    holes += [Cylinder(point, ENGINE_HOLE, "z", face - ENGINE_FLANGE, face) for point in housing.engine_holes]
    rounds = (
        Cylinder(0, housing.bell_diameter + 2 * wall, "z", housing.bell_knee, face - ENGINE_FLANGE),
        Cylinder(0, 2 * housing.engine_flange_radius, "z", face - ENGINE_FLANGE, face),
        *(
            Cylinder(centre, 2 * (radius + wall), "z", pocket.back, pocket.front + wall)
            for centre, radius in pocket.discs
        ),
    )
    recipe = _machined(housing, 1, shell, cavity, holes, rounds)
    return Part("clutch_housing", recipe, CAST_ALUMINIUM, colours.COVER, housing.clutch_housing_volume)


def _idler_bracket(plate: BearingPlate, wall: float) -> Iterator[Recipe]:
    """A bridge past the idler's tips, the ear on that, and a boss for the other end of the axle."""
    axle, (centre, tip), (near, far, half) = plate.axle, plate.idler, BRIDGE
    place = moved(centre.real, centre.imag) @ turned("z", cmath.phase(plate.outwards))
    outer = complex(tip + far, -half), complex(tip + far, half)
    bridge = loop(complex(tip + near, -half), *outer, complex(tip + near, half))
    ear = loop(
        arc(0, axle.axle_diameter / 2 + wall, math.pi / 2, 1.5 * math.pi),
        complex(tip + near, -half),
        *outer,
        complex(tip + near, half),
    )
    yield placed(Prism(bridge, "z", axle.wall, plate.faces[0]), place)
    yield placed(Prism(ear, "z", axle.start, axle.wall), place)
    yield Cylinder(centre, axle.axle_diameter + 2, "z", *axle.post)


def bearing_plate(plate: BearingPlate, housing: Tunnel, forks: Sequence[Fork]) -> Part:
    axle, (back, front), centre = plate.axle, plate.faces, plate.idler.centre
    holes: list[Recipe] = [
        Cylinder(each.centre, 2 * each.radius, "z", back, front) for each in (*plate.bores, plate.oil_hole)
    ]
    holes += [Cylinder(fork.rail, fork.diameter, "z", back, front) for fork in forks]
    holes += [
        Cylinder(centre, axle.axle_diameter, "z", axle.start, axle.wall),
        Cylinder(centre, axle.pin_diameter, "z", *axle.post),
        Cylinder(centre, axle.circlip.outer + 2, "z", axle.post[1], max(front, axle.post[1]) + 1),
    ]
    for pad in housing.pads:
        if pad.thread == DETENT_PLUG:
            holes.append(_along(pad, _DETENT_HOLE, -min(abs(pad.point - fork.rail) for fork in forks), 1))
        elif pad.thread == PLATE_SCREW:
            holes.append(_along(pad, PLATE_SCREW.diameter, pad.height - PLATE_SCREW_LENGTH - 1, 1))
    added = Prism(plate.chamber.outline(), "z", back, front), *_idler_bracket(plate, housing.choice.wall)
    return Part("bearing_plate", Combined(added, tuple(holes)), CAST_ALUMINIUM, colours.COVER, plate.volume)
