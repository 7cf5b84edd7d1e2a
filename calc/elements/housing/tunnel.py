"""An aluminium housing that parts across its axes: a clutch housing at +z, and a gear case that slides over the gears.

Points are x + iy. Its proportions follow rules of thumb, and its strength and stiffness are not rated.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Annotated, NamedTuple

import numpy as np

from _drivewright.calc.core.materials import CAST_ALUMINIUM
from _drivewright.calc.core.parameters import Declared
from _drivewright.calc.core.shapes import Curve, area, inertia_of, loop
from _drivewright.calc.elements.housing.belt import Disc, belt, girth, outermost, spread_along
from _drivewright.calc.elements.housing.bought import Dowel, Plug, dowel_near, plug_near
from _drivewright.calc.elements.housing.casing import HousingChoice
from _drivewright.calc.elements.housing.covers import BearingSeat
from _drivewright.calc.elements.housing.screws import Screw
from _drivewright.calc.elements.housing.shedding import Shell

BREATHER = "breather"
LEDGE = 1.5  # by which each chamber is narrower than the one before it
RIB = 4.0  # the thickness of a hoop, and its height
ENGINE_FLANGE, ENGINE_HOLE, _ENGINE_HOLES = 12.0, 11.0, 8


@dataclass(frozen=True)
class Chamber:
    """A stretch of the cavity, from z = `back` up to `front`, whose outline is a belt round its `discs`."""

    back: float
    front: float
    discs: tuple[Disc, ...]

    def outline(self, offset: float = 0.0) -> tuple[Curve, ...]:
        return belt(self.discs, offset)


class Bore(NamedTuple):
    """That of a shaft's first or second bearing."""

    shaft: str
    number: int
    axis: complex
    seat: BearingSeat


class Socket(NamedTuple):
    """A blind hole for a rail, from the inside of a wall at z = `mouth` to `floor`."""

    axis: complex
    diameter: float
    mouth: float
    floor: float


class Pad(NamedTuple):
    """A boss that stands `height` out from a point on the cavity's outline, for what is screwed in there."""

    name: str
    thread: Screw
    point: complex
    outwards: complex
    z: float
    height: float


@dataclass(frozen=True)
class Tunnel:
    """The first of its `chambers` holds the final drive, and has the joint in it. The others follow towards −z.

    The `pocket` holds the differential's case, from that chamber to its bearing. `bell` is the clutch's room, inside.
    """

    choice: HousingChoice
    chambers: tuple[Chamber, ...]
    pocket: Chamber
    bores: tuple[Bore, ...]
    sockets: tuple[Socket, ...]
    pads: tuple[Pad, ...]
    joint_position: Annotated[float, Declared("mm", "z of the joint of clutch housing and gear case")]
    engine_face: Annotated[float, Declared("mm", "z of the engine flange's face")]
    bell_diameter: Annotated[float, Declared("mm", "Inside diameter of the clutch housing at the engine flange")]
    overall_length: Annotated[float, Declared("mm", "From the engine flange to the end of the gear case")]

    @property
    def flange_height(self) -> float:
        """Of each part."""
        return self.choice.screw.diameter

    @property
    def screw_length(self) -> float:
        return self.choice.screw.length_through(self.flange_height + 0.75 * self.choice.screw.diameter)

    @property
    def tapped_to(self) -> float:
        """z of the floors of the screws' holes in the clutch housing."""
        return self.joint_position + self.screw_length - self.flange_height + 2

    def _meets(self, pad: Pad, point: complex) -> bool:
        """Whether a screw's hole at a point of the flange would break into the spot face of a pad."""
        seen, reach = (point - pad.point) / pad.outwards, pad.thread.head_diameter / 2 + 1.5
        is_beside = seen.real > -reach and abs(seen.imag) < reach + self.choice.screw.diameter / 2
        return is_beside and self.joint_position < pad.z < self.tapped_to + reach

    @cached_property
    def _on_flange(self) -> list[complex]:
        screw, discs = self.choice.screw, self.chambers[0].discs
        spread = partial(spread_along, discs, self.choice.wall + screw.head_diameter / 2 + 1, 8 * screw.diameter)
        return spread(is_shifted=any(self._meets(pad, point) for point in spread() for pad in self.pads))

    @property
    def dowels(self) -> list[complex]:
        """Two of the flange's holes, opposite each other."""
        return self._on_flange[:: math.ceil(len(self._on_flange) / 2)]

    @property
    def screws(self) -> list[complex]:
        return [point for point in self._on_flange if point not in self.dowels]

    @property
    def dowel(self) -> Dowel:
        return dowel_near(self.choice.screw.diameter, 2 * self.flange_height)

    @property
    def flange_reach(self) -> float:
        """From the inside of the wall."""
        return self.choice.wall + self.choice.screw.head_diameter + 2.5

    @property
    def hoops(self) -> list[tuple[Chamber, float]]:
        """The ribs round the gear case, each with the z of its middle."""
        return [
            (each, z)
            for each in self.chambers[1:]
            for z in np.arange(each.back + 35, each.front - 25, 45).tolist()
            if all(abs(z - pad.z) > pad.thread.head_diameter / 2 + 5 for pad in self.pads)
        ]

    @property
    def bell_knee(self) -> float:
        """z where the bell's cone meets its rim."""
        return self.chambers[0].front + 0.45 * (self.engine_face - self.chambers[0].front)

    @property
    def engine_flange_radius(self) -> float:
        return self.bell_diameter / 2 + self.choice.wall + 2 * ENGINE_HOLE

    @property
    def bell(self) -> tuple[Curve, ...]:
        """Its section about the input axis: a floor on the final drive's wall, a cone, a rim and the engine flange."""
        wall, floor, face, radius = self.choice.wall, self.chambers[0].front, self.engine_face, self.bell_diameter / 2
        foot, knee, flange = 0.7 * radius, self.bell_knee, self.engine_flange_radius
        outside = (
            (foot + wall, floor),
            (radius + wall, knee),
            (radius + wall, face - ENGINE_FLANGE),
            (flange, face - ENGINE_FLANGE),
        )
        inside = (flange, face), (radius, face), (radius, knee + wall / 2), (foot, floor + wall), (0, floor + wall)
        return loop(1j * floor, *(complex(*corner) for corner in (*outside, *inside)))

    @property
    def engine_holes(self) -> list[complex]:
        """Evenly round the flange, but not where the differential is."""
        (pocket,), radius = self.pocket.discs, self.bell_diameter / 2 + self.choice.wall + ENGINE_HOLE
        turns = (cmath.phase(pocket.centre) + math.pi * (2 * n + 1) / _ENGINE_HOLES for n in range(_ENGINE_HOLES))
        points = (cmath.rect(radius, turn) for turn in turns)
        return [each for each in points if abs(each - pocket.centre) > pocket.radius + self.choice.wall + ENGINE_HOLE]

    def _fixed_volume(self, side: int) -> float:
        """Of the flange and the bosses of one part."""
        final, seats = self.chambers[0], [each.seat for each in self.bores if each.seat.side == side]
        flange = (area(final.outline(self.flange_reach)) - area(final.outline(self.choice.wall))) * self.flange_height
        return flange + sum(math.pi / 4 * (s.cover_diameter**2 - s.outer_diameter**2) * s.boss_length for s in seats)

    @cached_property
    def gear_case_volume(self) -> float:
        """An estimate."""
        wall, final = self.choice.wall, self.chambers[0]
        walls = sum(
            girth(each.discs, wall / 2) * (min(each.front, self.joint_position) - each.back) for each in self.chambers
        )
        hoops = sum(girth(each.discs, wall) * RIB**2 for each, _ in self.hoops)
        return wall * (walls + area(final.outline(wall))) + hoops + self._fixed_volume(-1)

    @cached_property
    def clutch_housing_volume(self) -> float:
        """An estimate."""
        wall, final, pocket = self.choice.wall, self.chambers[0], self.pocket
        walls = girth(final.discs, wall / 2) * (final.front - self.joint_position) + 0.65 * area(final.outline(wall))
        walls += girth(pocket.discs, wall / 2) * (pocket.front - pocket.back)
        return wall * walls + 0.9 * inertia_of(self.bell, 1).mass + self._fixed_volume(1)

    @property
    def mass(self) -> float:
        """An estimate in kg, of both parts."""
        return CAST_ALUMINIUM.density * (self.gear_case_volume + self.clutch_housing_volume)

    @property
    def shell(self) -> Shell:
        """The walls that have oil behind them, but not the one that faces the clutch."""
        wall, final = self.choice.wall, self.chambers[0]
        around = sum(girth(each.discs, wall) * (each.front - each.back) for each in (*self.chambers, self.pocket))
        height = outermost(final.discs, 1j).imag - outermost(final.discs, -1j).imag
        return Shell(
            (around + area(final.outline(wall))) / 1e6, (final.front - self.chambers[-1].back) / 1000, height / 1000
        )

    def volume_below(self, y: float) -> float:
        """Of its cavity, in mm³."""
        return sum(_area_below(each.discs, y) * (each.front - each.back) for each in (*self.chambers, self.pocket))


def _area_below(discs: Sequence[Disc], y: float) -> float:
    points = np.array(spread_along(discs, 0, 4))
    points = points.real + 1j * np.minimum(points.imag, y)
    return float(np.sum((points.conj() * np.roll(points, -1)).imag) / 2)


def _pad(name: str, plug: Plug, chamber: Chamber, outwards: complex, z: float) -> Pad:
    return Pad(name, plug, outermost(chamber.discs, outwards), outwards, z, plug.length + 1)


def oil_pads(chambers: Sequence[Chamber], joint: float, level: float) -> Iterator[Pad]:
    """The drain is under the final wheel, and the oil is filled until it runs out of its plug, at y = `level`."""
    final, last, plug = chambers[0], chambers[-1], plug_near(14)
    yield _pad("drain_plug", plug, final, -1j, min(joint + plug.pad / 2 + 20, final.front - plug.diameter / 2 - 1))
    upwards = (cmath.rect(1, angle) for angle in np.radians(np.arange(100, 260)))
    beside = min(upwards, key=lambda way: abs(outermost(last.discs, way).imag - level))
    yield _pad("fill_plug", plug, last, beside, last.back + plug.pad / 2 + 2)
    yield _pad(BREATHER, plug_near(10), last, 1j, last.back + plug.pad / 2 + 2)


def cooler_pads(chambers: Sequence[Chamber]) -> Iterator[Pad]:
    """Above and below the low gears."""
    front, plug = chambers[1], plug_near(14)
    yield _pad("cooler_inlet_plug", plug, front, 1j, front.front - 2 * plug.pad)
    yield _pad("cooler_outlet_plug", plug, front, -1j, front.front - 2 * plug.pad)
