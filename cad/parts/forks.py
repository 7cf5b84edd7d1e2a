"""A shift fork and its rail, with the middle of the fork at z = 0, and the ball and the spring of a detent."""

import math

from _drivewright.cad.model import Making, Part, part_name
from _drivewright.cad.parts import colours
from _drivewright.cad.recipes import Coil, Combined, Cylinder, Prism, Turned
from _drivewright.calc.core.materials import BEARING_STEEL, SPRING_STEEL
from _drivewright.calc.core.shapes import arc, loop
from _drivewright.calc.elements.synchronizers.forks import BALL, BOSS_LENGTH, GROOVE_DEPTH, STEEL, Fork, boss_radius
from _drivewright.calc.elements.synchronizers.geometry import FORK_WIDTH

_WIRE, _COILS = 1.0, 4.0


def _pin_hole(fork: Fork, rail: complex) -> Cylinder:
    reach = boss_radius(fork.diameter) + 1
    return Cylinder(rail.real, fork.pin.diameter, "y", rail.imag - reach, rail.imag + reach)


def fork_part(fork: Fork) -> Part:
    """About its shaft, with its arm setting out towards +x."""
    rail, knee, half = fork.local(fork.rail), fork.local(fork.knee), fork.thickness / 2
    added: list[Prism | Cylinder] = [
        Prism(fork.yoke, "z", -FORK_WIDTH / 2, FORK_WIDTH / 2),
        Prism(fork.rib, "z", -half, half),
    ]
    for start, end in (map(fork.local, each) for each in fork.arm):
        side = 0.5j * fork.arm_width * (end - start) / abs(end - start)
        added.append(Prism(loop(start - side, end - side, end + side, start + side), "z", -half, half))
    if knee != rail:
        added.append(Cylinder(knee, fork.arm_width + 0.2, "z", -half, half))  # not tangent to the arm's sides
    added.append(Cylinder(rail, 2 * boss_radius(fork.diameter), "z", -BOSS_LENGTH / 2, BOSS_LENGTH / 2))
    bore = Cylinder(rail, fork.diameter, "z", -BOSS_LENGTH / 2, BOSS_LENGTH / 2)
    solid = Combined(tuple(added), (bore, _pin_hole(fork, rail)))
    return Part(f"fork{fork.number}", solid, STEEL.stock, colours.SPRING, fork.volume)


def rail_part(fork: Fork) -> Part:
    """With a round groove for neutral and for each gear."""
    radius, (start, end) = fork.diameter / 2, (z - fork.z for z in fork.span)
    half = math.acos(1 - 2 * GROOVE_DEPTH / BALL)
    middles = sorted(fork.detent_z - fork.z - stop for stop in (0, *fork.stops))
    grooves = (arc(complex(ball_height(fork), z), BALL / 2, math.pi + half, math.pi - half) for z in middles)
    ends = (
        (complex(radius - 1, start), complex(radius, start + 1)),
        (complex(radius, end - 1), complex(radius - 1, end)),
    )
    section = loop(1j * start, *ends[0], *grooves, *ends[1], 1j * end)
    return Part(f"rail{fork.number}", Combined((Turned(section),), (_pin_hole(fork, 0),)), STEEL.stock, colours.SHAFT)


def ball_height(fork: Fork) -> float:
    """Of its centre over the rail's axis, in a groove."""
    return fork.diameter / 2 - GROOVE_DEPTH + BALL / 2


def ball_part() -> Part:
    return Part(
        part_name(f"detent ball {BALL:g}"),
        Turned(loop(arc(0, BALL / 2, -math.pi / 2, math.pi / 2))),
        BEARING_STEEL,
        colours.ROLLING_ELEMENT,
        making=Making(("A bearing ball of ISO 3290, grade G40, serves.",)),
    )


def spring_part(length: float) -> Part:
    """From z = 0."""
    coil = Coil(_WIRE, BALL - 2 * _WIRE, _COILS, length)
    return Part(part_name(f"detent spring {length:.4g}"), coil, SPRING_STEEL, colours.SPRING)
