"""The parts of a cone synchronizer. Sections are in radius + i·u, where u runs from the hub's middle towards a gear."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from _drivewright.calc.core.materials import BRASS, STEEL_DENSITY
from _drivewright.calc.core.parameters import Declared
from _drivewright.calc.core.shapes import Curve, Inertia, inertia_of, loop
from _drivewright.calc.elements.hubs.splines import FEWEST_TEETH, MODULES, MOST_TEETH, InvoluteSpline

SHAFTS = ("input", "output")
STEEPEST_CONE = 15  # degrees
_RING = 2.5  # thickness of an inner ring
_DOG_LENGTH, _BLOCKING_TEETH, _WEAR_RESERVE, _NECK, _RUNNING_GAP = 4.8, 4.0, 1.2, 2.0, 0.5
_FINEST_DOGS = 1.5  # module
_THRUST_RING = 2.5  # radial width of the face with which a loose gear bears on the hub
FORK_WIDTH, FORK_DEPTH = 7.0, 3.0
RIDGE = 0.1  # how far a roof's ridge lies below the end of its tooth
WELD_DEPTH = 3.0  # of a dog ring's 4.8 mm or more


@dataclass(frozen=True)
class SynchroChoice:
    """The independent parameters of a synchronizer."""

    shaft: Annotated[str, Declared("", "Shaft that carries it; to move it, override this in the spec", choices=SHAFTS)]
    cones: Annotated[int, Declared("", "Friction cones on each side", choices=(1, 2, 3))]
    cone_diameter: Annotated[float, Declared("mm", "Mean diameter of the friction cones", 15, 600)]
    cone_width: Annotated[float, Declared("mm", "Width of the friction cones", 6, 40)]
    cone_angle: Annotated[float, Declared("deg", "Half angle of the cones", 3, STEEPEST_CONE)]
    hub_length: Annotated[float, Declared("mm", "Length of the hub's spline", 6, 100)]
    spline_module: Annotated[float, Declared("mm", "Hub's spline on the shaft: module", choices=MODULES[30])]
    spline_teeth: Annotated[int, Declared("", "Hub's spline on the shaft: teeth", FEWEST_TEETH, MOST_TEETH)]


@dataclass(frozen=True)
class Piece:
    """A turned part. Its toothed stretch, if it has one, runs over `teeth` in u."""

    name: str
    section: tuple[Curve, ...]
    teeth: tuple[float, float] | None = None
    is_brass: bool = False

    @property
    def inertia(self) -> Inertia:
        return inertia_of(self.section, BRASS.density if self.is_brass else STEEL_DENSITY)


@dataclass(frozen=True)
class SynchroShape:
    """Hub, sleeve, blocker rings and dog teeth all share one spline. With a `roof_angle`, its teeth end in roofs."""

    choice: SynchroChoice
    roof_angle: float | None = None

    @property
    def roof_depth(self) -> float:
        """Along the axis, on the pitch circle."""
        return RIDGE + math.pi * self.dog_spline.module / 4 / math.tan(self.roof_angle / 2) if self.roof_angle else 0.0

    @property
    def hub_spline(self) -> InvoluteSpline:
        """Between the shaft and the hub."""
        return InvoluteSpline(self.choice.spline_module, self.choice.spline_teeth)

    @property
    def cone_zone(self) -> tuple[float, float]:
        """u at the start and the end of the cones."""
        start = self.choice.hub_length / 2 + _RUNNING_GAP
        return start, start + self.choice.cone_width

    @property
    def rim(self) -> float:
        """Half the width of the hub's rim, and of the sleeve."""
        return self.cone_zone[1] - _BLOCKING_TEETH - _RUNNING_GAP

    @property
    def dog_length(self) -> float:
        """Roofs grow with the module, and so must the teeth that have them."""
        return _DOG_LENGTH * (self.dog_spline.module / _FINEST_DOGS if self.roof_angle else 1)

    @property
    def dog_zone(self) -> tuple[float, float]:
        """u at the start and the end of a gear's dog teeth."""
        start = self.cone_zone[1] + _WEAR_RESERVE
        return start, start + self.dog_length

    @property
    def reach(self) -> float:
        """From the hub's middle to the nearest that a gear's face may come."""
        return self.dog_zone[1] + _NECK

    @property
    def travel(self) -> float:
        """Of the sleeve, from neutral to engaged."""
        return self.dog_zone[1] - _RUNNING_GAP - self.rim

    @property
    def engaged_length(self) -> float:
        """Over which the sleeve holds the dog teeth. Roofs carry nothing."""
        return max(self.dog_length - _RUNNING_GAP - 2 * self.roof_depth, 0.01)

    def cone(self, number: int, shrunk_by: float = 0.0) -> tuple[complex, complex]:
        """The small and the large end of a cone, counted inwards from 0 at the blocker ring."""
        choice, (start, end) = self.choice, self.cone_zone
        middle = choice.cone_diameter / 2 + ((choice.cones - 1) / 2 - number) * _RING - shrunk_by
        rise = choice.cone_width / 2 * math.tan(choice.cone_angle)
        return complex(middle - rise, start), complex(middle + rise, end)

    @property
    def gear_cone(self) -> tuple[complex, complex]:
        """With two cones, the inner ring turns clear of the gear."""
        return self.cone(2, _RUNNING_GAP) if self.choice.cones == 2 else self.cone(self.choice.cones - 1)

    @property
    def _blocker_radius(self) -> float:
        return self.cone(0)[1].real + 2.5

    @cached_property
    def dog_spline(self) -> InvoluteSpline:
        """The finest from module 1.5 up that clears the blocker ring with at most 60 teeth."""
        minor = 2 * (self._blocker_radius + _RUNNING_GAP + 2.5)
        module = next((each for each in MODULES[30] if each >= _FINEST_DOGS and minor / each < 58), MODULES[30][-1])
        return InvoluteSpline(module, math.ceil(minor / module + 1.8))

    @property
    def dog_seat(self) -> float:
        """The diameter of a gear's cone at its large end, where a dog ring is pressed on and welded."""
        return 2 * self.gear_cone[1].real

    def weld_shear(self, torque: float) -> float:
        """τ = 2T/(π d² a) in MPa in a dog ring's weld of depth a, for the torque in N·m."""
        return 2000 * torque / (math.pi * self.dog_seat**2 * WELD_DEPTH)

    @property
    def dog_ring(self) -> Piece:
        """The dog teeth as a part of their own."""
        (front, back), bore, root = self.dog_zone, self.dog_seat / 2, self.dog_spline.minor / 2
        corners = complex(bore, front), complex(root, front), complex(root, back), complex(bore, back)
        return Piece("dog_ring", loop(*corners), self.dog_zone)

    @property
    def sleeve_radius(self) -> float:
        return math.ceil(self.dog_spline.hub_major / 2 + 2 + FORK_DEPTH)

    def _about_the_middle(self, name: str, *half: complex) -> Piece:
        """From the corners of its half at +u. Its teeth run over the whole rim."""
        return Piece(name, loop(*half, *(point.conjugate() for point in half[::-1])), (-self.rim, self.rim))

    @property
    def hub(self) -> Piece:
        """A web on the shaft's spline, under a wider rim that carries the sleeve."""
        bore, recess = self.hub_spline.hub_minor / 2, self._blocker_radius + _RUNNING_GAP
        root, web, rim = self.dog_spline.minor / 2, 1j * self.choice.hub_length / 2, 1j * self.rim
        return self._about_the_middle("hub", bore + web, recess + web, recess + rim, root + rim)

    @property
    def sleeve(self) -> Piece:
        """In neutral, with the groove for its fork."""
        bore, outer = self.dog_spline.hub_minor / 2, self.sleeve_radius
        rim, fork = 1j * self.rim, 1j * FORK_WIDTH / 2
        return self._about_the_middle("sleeve", bore + rim, outer + rim, outer + fork, outer - FORK_DEPTH + fork)

    @property
    def rings(self) -> list[Piece]:
        """The blocker ring of one side, and the rings inside it. The cone ring turns with the gear."""
        (start, end), root, body = self.cone_zone, self.dog_spline.minor / 2, self._blocker_radius
        teeth = end - _BLOCKING_TEETH
        outside = complex(root, end), complex(root, teeth), complex(body, teeth), complex(body, start)
        rings = [Piece("blocker_ring", loop(*self.cone(0), *outside), (teeth, end), is_brass=True)]
        if self.choice.cones > 1:
            # The inner ring stands on the hub, which drives it.
            foot = [complex(self.cone(number)[0].real, self.choice.hub_length / 2) for number in (2, 1)]
            rings.append(Piece("cone_ring", loop(*self.cone(0), *self.cone(1)[::-1])))
            rings.append(Piece("inner_ring", loop(*self.cone(1), *self.cone(2)[::-1], *foot), is_brass=True))
        return rings

    def least_bore_wall(self, bore: float) -> float:
        """What is left of a gear's cone over its bore, beyond the ring that bears on the hub."""
        return self.gear_cone[0].real - bore / 2 - _THRUST_RING


@dataclass(frozen=True)
class ClutchBody:
    """The cone and dog teeth of a loose gear. They are on its `side`, with the hub's middle `distance` away."""

    shape: SynchroShape
    side: int
    distance: float

    def section(self, bore: float, hub: float, face: float, *, has_teeth: bool) -> list[complex | Curve]:
        """From the bore to the gear's face, in radius + i·z from mid-face, with the clutch drawn at +z.

        Without its teeth, it has the seat for a dog ring.
        """
        shape, (front, back) = self.shape, self.shape.dog_zone
        small, large = shape.gear_cone
        ring = min(max(bore, shape.hub_spline.hub_major / 2) + _THRUST_RING, small.real)
        root = shape.dog_spline.minor / 2
        neck, web = min(hub, root - 2), shape.choice.hub_length / 2
        path = [complex(bore, web), complex(ring, web), complex(ring, small.imag), small, large]
        teeth = [complex(large.real, front), complex(root, front), complex(root, back)]
        path += [*(teeth if has_teeth else [complex(large.real, back)]), complex(neck, back)]
        return [*(point.conjugate() + 1j * self.distance for point in path), complex(neck, face)]

    @property
    def dog_teeth(self) -> list[float]:
        """Their start and end in z, from the middle of the gear's face."""
        return sorted(self.side * (self.distance - u) for u in self.shape.dog_zone)
