"""A shift fork on its rail, and the detent that holds the rail. Points are x + iy."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from _drivewright.calc.core.checks import Check, Element, Mode, Owner
from _drivewright.calc.core.materials import STEEL_DENSITY, material_named
from _drivewright.calc.core.parameters import Declared
from _drivewright.calc.core.shapes import Curve, arc, area, loop
from _drivewright.calc.elements.housing.bought import Dowel, dowel_near
from _drivewright.calc.elements.synchronizers.geometry import FORK_DEPTH, FORK_WIDTH, SynchroShape

STEEL = material_named("42CrMo4")
YOKE = 6.0  # how far a fork stands out from its sleeve
BOSS_LENGTH = 24.0
_OVER_SLEEVE = 1.0
_TWIST = 1.15  # on a bent arm's stress: that of pure torsion over that of pure bending
BALL, GROOVE_DEPTH = 8.0, 1.5
_OFF_CENTRE_LINE, _BESIDE_ARM = math.radians(28), math.radians(16)
ENGAGED = 8.0  # the least that a rail stays in its bore


def boss_radius(rail: float) -> float:
    """Of a fork round a rail of this diameter."""
    return rail / 2 + 4


@dataclass(frozen=True)
class Fork:
    """In neutral. The rail runs over `span` in z, and its detent, at `detent_z`, pushes on it from `outwards`.

    `stops` are the rail's offsets along z in its gears. The arm bends at the `knee`, unless that is the rail.
    `diameter` is the rail's, and `thickness` the arm's along z.
    """

    number: int
    shape: SynchroShape
    shaft: complex
    other_shaft: complex
    rail: complex
    knee: complex
    outwards: complex
    diameter: float
    thickness: float
    z: float
    span: tuple[float, float]
    detent_z: float
    stops: tuple[float, ...]
    rail_x: Annotated[float, Declared("mm", "x of its rail")]
    rail_y: Annotated[float, Declared("mm", "y of its rail")]

    @property
    def reach(self) -> float:
        """From the shaft to the rail."""
        return abs(self.rail - self.shaft)

    @cached_property
    def heading(self) -> complex:
        """The way in which the arm leaves the yoke."""
        return (self.knee - self.shaft) / abs(self.knee - self.shaft)

    def local(self, point: complex) -> complex:
        """About the shaft, with the `heading` towards +x."""
        return (point - self.shaft) / self.heading

    @cached_property
    def arm(self) -> list[tuple[complex, complex]]:
        """The ends of its straight lengths, from just outside the sleeve."""
        start = self.shaft + self.heading * (self.shape.sleeve_radius + _OVER_SLEEVE)
        return list(pairwise(dict.fromkeys((start, self.knee, self.rail))))

    @property
    def arm_width(self) -> float:
        return 2 * boss_radius(self.diameter) - 2

    @property
    def pin(self) -> Dowel:
        """Through boss and rail."""
        return dowel_near(0.3 * self.diameter, 2 * boss_radius(self.diameter))

    @property
    def yoke_radii(self) -> tuple[float, float]:
        return self.shape.sleeve_radius - FORK_DEPTH + 0.5, self.shape.sleeve_radius + YOKE

    @cached_property
    def yoke_turn(self) -> float:
        """From the arm to the middle of the yoke, which keeps out of the gap between the two shafts."""
        off_line = -cmath.phase(self.local(self.other_shaft))
        turn = min(max(math.pi / 2 + _OFF_CENTRE_LINE - abs(off_line), 0), math.pi / 2 - _BESIDE_ARM)
        return math.copysign(turn, off_line)

    def _half_ring(self, inner: float) -> tuple[Curve, ...]:
        first, last = self.yoke_turn - math.pi / 2, self.yoke_turn + math.pi / 2
        return loop(arc(0, self.yoke_radii[1], first, last), arc(0, inner, last, first))

    @property
    def yoke(self) -> tuple[Curve, ...]:
        """Half a ring in the sleeve's groove, in `local` points."""
        return self._half_ring(self.yoke_radii[0])

    @property
    def rib(self) -> tuple[Curve, ...]:
        """The part of the yoke outside the sleeve, which is as thick as the arm."""
        return self._half_ring(self.shape.sleeve_radius + _OVER_SLEEVE)

    @property
    def volume(self) -> float:
        """An estimate, of the fork alone."""
        boss = boss_radius(self.diameter)
        arm = max(sum(abs(end - start) for start, end in self.arm) - boss - YOKE, 0) * self.arm_width * self.thickness
        yoke = area(self.yoke) * FORK_WIDTH + area(self.rib) * (self.thickness - FORK_WIDTH)
        return yoke + arm + math.pi * (boss**2 - self.diameter**2 / 4) * BOSS_LENGTH

    @property
    def mass(self) -> float:
        """In kg, with the rail."""
        return STEEL_DENSITY * (self.volume + math.pi / 4 * self.diameter**2 * (self.span[1] - self.span[0]))

    @property
    def sleeve_gap(self) -> float:
        """What the arm leaves to its own sleeve beyond the knee."""
        beyond = (_from_length(self.shaft, *each) for each in self.arm[1:])
        return min(beyond, default=math.inf) - self.arm_width / 2 - self.shape.sleeve_radius

    @property
    def gear_gap(self) -> float:
        """What the arm leaves to the face of a gear that it has engaged."""
        return self.shape.reach - self.shape.travel - self.thickness / 2

    def distance_to(self, point: complex) -> float:
        """From the edges of its arm and its yoke."""
        from_arm = min(_from_length(point, *each) for each in self.arm) - self.arm_width / 2
        (inner, outer), own = self.yoke_radii, self.local(point) * cmath.rect(1, -self.yoke_turn)
        from_arcs = min(abs(abs(own) - inner), abs(abs(own) - outer)) if own.real >= 0 else math.inf
        return min(from_arm, from_arcs, _from_length(complex(own.real, abs(own.imag)), 1j * inner, 1j * outer))


def _from_length(point: complex, start: complex, end: complex) -> float:
    along = (point - start) / (end - start)
    return abs(along - min(max(along.real, 0), 1)) * abs(end - start)


def fork_checks(fork: Fork, force: float, safety: float) -> Iterator[Check]:
    """Bending under the sleeve force in N, which acts at the two ends of the yoke."""
    (inner, outer), strength = fork.yoke_radii, STEEL.yield_at(fork.diameter)
    lever = 2 * inner * math.sin((math.pi / 2 + abs(fork.yoke_turn)) / 2)  # to the further end
    rib = YOKE - _OVER_SLEEVE
    second_moment = (rib * fork.thickness**3 + (outer - inner - rib) * FORK_WIDTH**3) / 12
    yoke = force / 2 * lever * fork.thickness / 2 / second_moment
    twist = 1.0 if fork.knee == fork.rail else _TWIST
    arm = twist * force * (fork.reach - fork.diameter / 2) / (fork.arm_width * fork.thickness**2 / 6)
    rail = 32 * force * fork.reach / (math.pi * (fork.diameter - 2 * GROOVE_DEPTH) ** 3)
    method = "bending, at the sleeve force"
    for name, stress, advice in (
        (f"fork{fork.number}", max(yoke, arm), "use a greater fork_thickness, or less shifting.sleeve_force"),
        (f"rail{fork.number}", rail, "use a larger rail_diameter"),
    ):
        yield Owner(Element.SYNCHRONIZER, name).at_least(
            Mode.YIELD, "yield", strength / stress, safety, "", method, advice
        )
