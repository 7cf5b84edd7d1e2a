"""An open differential: a case that carries the final wheel on screws, a cross pin, two pinions and two side gears.

Its axis is z, and z = 0 is the middle of the wheel. The cross pin runs along y, and the windows look along x.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from _drivewright.calc.core.checks import Check, Element, Mode, Owner, as_rules
from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.materials import NODULAR_IRON
from _drivewright.calc.core.parameters import Declared
from _drivewright.calc.core.shapes import Curve, arc, inertia_of, loop
from _drivewright.calc.core.spec import Safety
from _drivewright.calc.core.tables import table
from _drivewright.calc.elements.bearings.catalogue import RollingBearing
from _drivewright.calc.elements.gears.bevel import BevelPair, bevel_checks, rate_bevels
from _drivewright.calc.elements.gears.body import Body
from _drivewright.calc.elements.gears.conditions import Conditions
from _drivewright.calc.elements.gears.rating import PairRating
from _drivewright.calc.elements.housing.bought import Dowel, dowel_near
from _drivewright.calc.elements.housing.screws import JOINT_FRICTION, JOINT_SAFETY, Screw, least_preload, screws
from _drivewright.calc.elements.hubs.mount import spline_checks
from _drivewright.calc.elements.hubs.splines import FEWEST_TEETH, MODULES, MOST_TEETH, InvoluteSpline

NAME, GEARS = "differential", ("differential_pinion", "side_gear")
SCREW_SIZES = ("M6", "M8", "M10", "M12", "M16", "M20", "M24")
WASHER = 1.0
WINDOW = 0.62  # half its length, in cone distances
_CASE_YIELD, SCREW_YIELD = 370.0, 1100.0  # MPa, of EN-GJS-600-3 and class 12.9
_SPIGOT, _LEAST_JOURNAL_WALL = 4.0, 4.0
LEAST_ENGAGEMENT = 0.8  # in diameters, in steel


@dataclass(frozen=True)
class DifferentialChoice:
    """The independent parameters of a differential."""

    module: Annotated[float, Declared("mm", "Module of the bevel gears at the heel", 1, 30)]
    pinion_teeth: Annotated[int, Declared("", "Teeth of each bevel pinion", 9, 20)]
    side_teeth: Annotated[int, Declared("", "Teeth of each side gear", 12, 30)]
    face_width: Annotated[float, Declared("mm", "Face width of the bevel gears", 3, 150)]
    pin_diameter: Annotated[float, Declared("mm", "Diameter of the cross pin", 6, 100)]
    spline_module: Annotated[float, Declared("mm", "Side gears' spline: module", choices=MODULES[30])]
    spline_teeth: Annotated[int, Declared("", "Side gears' spline: teeth", FEWEST_TEETH, MOST_TEETH)]
    bearing: Annotated[str, Declared("", "Designation of the two bearings of the case")]
    screw_size: Annotated[str, Declared("", "Screws of the final wheel, ISO 4762, class 12.9", choices=SCREW_SIZES)]
    screw_count: Annotated[int, Declared("", "Screws of the final wheel: how many", 4, 48)]
    screw_circle: Annotated[float, Declared("mm", "Screws of the final wheel: diameter of their circle", 40, 2000)]

    @cached_property
    def bevels(self) -> BevelPair:
        return BevelPair(self.module, (self.pinion_teeth, self.side_teeth), self.face_width)

    @cached_property
    def spline(self) -> InvoluteSpline:
        return InvoluteSpline(self.spline_module, self.spline_teeth)

    @property
    def screw(self) -> Screw:
        return screws()[self.screw_size]

    @property
    def wheel_bore(self) -> float:
        return math.floor(self.screw_circle - 2.4 * self.screw.diameter)

    @property
    def flange_diameter(self) -> float:
        return self.screw_circle + self.screw.head_diameter + 2

    @property
    def cavity_radius(self) -> float:
        return self.bevels.cone_distance + WASHER

    @property
    def case_radius(self) -> float:
        return math.ceil(self.cavity_radius + max(5, 0.11 * self.bevels.cone_distance))

    @property
    def swept_radius(self) -> float:
        """Over the bosses of the cross pin."""
        return math.hypot(self.pin_end, self.pin_boss / 2)

    @property
    def pin_end(self) -> float:
        """Its y."""
        return self.case_radius + 3

    @property
    def pin_boss(self) -> float:
        return math.ceil(self.pin_diameter + 10)

    @property
    def hub(self) -> tuple[float, float]:
        """Of a side gear: its diameter, and how far its end is from the apex."""
        return math.ceil(1.1 * self.spline.hub_major + 4), math.ceil(self.cavity_radius + 2)

    @cached_property
    def stub_diameter(self) -> float:
        """Of a drive shaft in its seal: the least listed one over the spline."""
        sizes = [row["shaft_d_mm"] for row in table("shaft_seals")]
        return min((size for size in sizes if size >= self.spline.major), default=max(sizes))

    @property
    def least_journal(self) -> float:
        return self.stub_diameter + 0.5 + 2 * _LEAST_JOURNAL_WALL

    @property
    def least_screw_circle(self) -> float:
        """On which a key reaches the screws past the case."""
        return 2 * self.case_radius + self.screw.head_diameter + 2


@dataclass(frozen=True)
class DifferentialCase:
    """`wheel` is the body of the final wheel, and `back` the z of the bearing's face on that side."""

    choice: DifferentialChoice
    bearing: RollingBearing
    wheel: Body
    back: float

    @property
    def recess(self) -> float:
        """The diameter of the flat on the wheel's web."""
        return float(self.wheel.rim_diameter - 2 * self.wheel.web_fillet)

    @property
    def flange(self) -> tuple[float, float]:
        """z of its two faces. It lies against the wheel's web."""
        web = float(self.wheel.web_width)
        return web / 2, web / 2 + math.ceil(0.75 * self.choice.screw.diameter)

    @property
    def screw_length(self) -> float:
        return self.choice.screw.length_through(self.flange[1] - self.flange[0] - 0.25 * self.choice.screw.diameter)

    @property
    def screw_span(self) -> tuple[float, float]:
        """z of their tips, and of the tops of their heads."""
        return self.flange[1] - self.screw_length, self.flange[1] + self.choice.screw.head_height

    @property
    def centre(self) -> float:
        """z of the apex."""
        by_window = self.flange[1] + WINDOW * self.choice.bevels.cone_distance + 2
        return math.ceil(max(by_window, self.back + self.choice.hub[1] + 6))

    @property
    def front(self) -> float:
        """z of the other bearing's face."""
        return self.centre + self.choice.hub[1] + 6

    @property
    def lock_pin(self) -> Dowel:
        """It holds the cross pin in its boss."""
        return dowel_near(0.2 * self.choice.pin_diameter, self.choice.pin_boss)

    @property
    def outside(self) -> tuple[Curve, ...]:
        """The case's section, solid to the axis: a sphere between two journals, with the flange round it."""
        choice, bearing, (face, back_of_flange), middle = self.choice, self.bearing, self.flange, 1j * self.centre
        journal, land, radius = bearing.bore / 2, bearing.shaft_shoulder / 2, choice.case_radius
        spigot, rim = choice.wheel_bore / 2, choice.flange_diameter / 2
        at_neck = math.acos(min(max(land, choice.hub[0] / 2 + 5) / radius, 0.9))
        at_face, at_back = (-min(math.asin(min((self.centre - z) / radius, 1)), at_neck - 0.01) for z in self.flange)
        behind, before = arc(middle, radius, -at_neck, at_face), arc(middle, radius, at_back, at_neck)
        flange = [(behind.end.real, face), (spigot - 3, face), (spigot - 3, face - _SPIGOT), (spigot, face - _SPIGOT)]
        flange += [(spigot, face), (rim, face), (rim, back_of_flange), (before.start.real, back_of_flange)]

        def end(shoulder: float, side: int) -> list[complex]:
            tip = shoulder + side * bearing.cone_width
            return [
                complex(land, shoulder - side),
                complex(land, shoulder),
                complex(journal, shoulder),
                complex(journal, tip),
                1j * tip,
            ]

        return loop(
            *end(self.back, -1)[::-1], behind, *(complex(*each) for each in flange), before, *end(self.front, 1)
        )

    @property
    def cavity(self) -> tuple[Curve, ...]:
        """A sphere, with the bores of the hubs and of the drive shafts."""
        choice, middle = self.choice, 1j * self.centre
        (hub, end), stub, far = (
            choice.hub,
            choice.stub_diameter / 2 + 0.25,
            self.front - self.back + 2 * self.bearing.width,
        )
        angle = math.acos(hub / 2 / choice.cavity_radius)
        half = [complex(hub / 2, end + 1), complex(stub, end + 1), complex(stub, far), 1j * far]
        sphere = arc(middle, choice.cavity_radius, -angle, angle)
        return loop(*(middle + each.conjugate() for each in half[::-1]), sphere, *(middle + each for each in half))

    @property
    def case_volume(self) -> float:
        """An estimate."""
        choice = self.choice
        shell = 4 / 3 * math.pi * (choice.case_radius**3 - choice.cavity_radius**3)
        bores = (
            math.pi
            / 4
            * choice.stub_diameter**2
            * (self.front - self.back + 2 * self.bearing.width - 2 * choice.cavity_radius)
        )
        return inertia_of(self.outside, 1).mass - 4 / 3 * math.pi * choice.cavity_radius**3 - bores - 0.42 * shell

    def blank(self, own: int, out_to: float) -> tuple[Curve, ...]:
        """The section of a pinion (0) or a side gear (1), out to a polar angle, before any spline is cut."""
        choice = self.choice
        bore, hub = (choice.spline.minor, choice.hub) if own else (choice.pin_diameter, None)
        return choice.bevels.blank(own, bore, hub, out_to)

    def mass(self, density: float) -> float:
        """An estimate in kg, with gears of this density, and with the bearings but not the wheel."""
        choice, screw = self.choice, self.choice.screw
        gears = sum(2 * inertia_of(self.blank(own, choice.bevels.pitch_angle(own)), 1).mass for own in (0, 1))
        turned = (
            choice.pin_diameter**2 * 2 * choice.pin_end
            + choice.screw_count * screw.head_diameter**2 * screw.head_height
        )
        return (
            NODULAR_IRON.density * self.case_volume + density * (gears + math.pi / 4 * turned) + 2 * self.bearing.mass
        )


def tooth_force(bevels: BevelPair, torque: float) -> float:
    """In N, for the torque on the case in N·m: each side gear takes half of that, from two pinions."""
    return 1000 * torque / (4 * bevels.mean_radius(1))


def bevel_rating(choice: DifferentialChoice, torque: float, conditions: Conditions) -> PairRating:
    """Raises NoDesignError if the bores leave no gears."""
    bevels = choice.bevels
    if bevels.width > bevels.cone_distance / 2 or choice.hub[0] / 2 >= bevels.cone_distance * math.sin(
        bevels.root_angle(1)
    ):
        raise NoDesignError(
            f"bevel gears of {NAME}_module = {choice.module:g} mm have no room for their face and hub: use a larger one"
        )
    return rate_bevels(bevels, tooth_force(bevels, torque), conditions)


def pin_checks(choice: DifferentialChoice, torque: float, conditions: Conditions, safety: Safety) -> Iterator[Check]:
    """The pin is a beam between the middles of its seats, which each pinion loads at the middle of its bore."""
    diameter, seat = choice.pin_diameter, choice.pin_end - choice.cavity_radius
    at_seat, at_pinion = choice.pin_end - seat / 2, (choice.bevels.toe(0).imag + choice.bevels.cone_distance) / 2
    force = 1000 * torque / (2 * at_seat)
    bending, shear = 32 * force * (at_seat - at_pinion) / (math.pi * diameter**3), 4 * force / (math.pi * diameter**2)
    pin, advice = Owner(Element.SHAFT, f"{NAME}_pin"), f"use a larger {NAME}_pin_diameter"
    found = conditions.finishes[0].material.yield_at(diameter) / math.hypot(bending, 3**0.5 * shear)
    yield pin.at_least(Mode.YIELD, "yield", found, safety.shaft_yield, "", "von Mises, at peak torque", advice)
    found = _CASE_YIELD * diameter * seat / force
    yield pin.at_least(Mode.INDENTATION, "seat", found, safety.shaft_yield, "", "pressure in the case", advice)


def gear_checks(choice: DifferentialChoice, torque: float, conditions: Conditions, safety: Safety) -> Iterator[Check]:
    """Teeth, spline and rims, for the peak torque on the case."""
    bevels, steel = choice.bevels, conditions.finishes[1].material
    yield from bevel_checks(NAME, GEARS, bevels, bevel_rating(choice, torque, conditions), safety)
    length = choice.hub[1] - bevels.toe(1).imag
    yield from spline_checks(GEARS[1], choice.spline, length, (steel,), Duty(torque / 2, 1.0, 1.0), safety)
    for own, bore in enumerate((choice.pin_diameter, choice.spline.hub_major)):
        rim, owner = bevels.toe(own).real - bore / 2, Owner(Element.GEAR, GEARS[own])
        least, advice = choice.module / 2, f"use a larger {NAME}_module or a narrower face"
        yield from as_rules([owner.at_least(Mode.THIN_RIM, "toe_rim", rim, least, "mm", "half a module", advice)])


def slip_safety(screw: Screw, count: int, circle: float, torque: float) -> float:
    """Of the wheel on its flange: n μ F D/(2 T), with the least preload F of class 12.9."""
    return count * JOINT_FRICTION * least_preload(screw, SCREW_YIELD) * circle / (2000 * torque)


def case_checks(case: DifferentialCase, torque: float) -> Iterator[Check]:
    """The screws of the wheel, and the room for them and for the drive shafts."""
    choice, owner = case.choice, Owner(Element.SCREW, f"{NAME}_screws")
    screw, circle = choice.screw, choice.screw_circle
    found, method = (
        slip_safety(screw, choice.screw_count, circle, torque),
        "least preload of class 12.9, at peak torque",
    )
    yield owner.at_least(Mode.SLIP, "slip", found, JOINT_SAFETY, "", method, "use more or larger screws")
    web = float(case.wheel.web_width)
    pitch, other = circle * math.sin(math.pi / choice.screw_count), f"change {NAME}_screw_circle"
    journal, larger = Owner(Element.BEARING, f"{NAME}_bearing"), "use a larger bearing"
    yield from as_rules(
        [
            owner.at_least(
                Mode.MISFIT,
                "engagement",
                web,
                LEAST_ENGAGEMENT * screw.diameter,
                "mm",
                "the wheel's web",
                "use a wider web",
            ),
            owner.at_least(
                Mode.CLASH, "pitch", pitch, screw.head_diameter + 2, "mm", "heads side by side", "use fewer screws"
            ),
            owner.at_least(Mode.CLASH, "clear_case", circle, choice.least_screw_circle, "mm", "room for a key", other),
            owner.at_most(Mode.CLASH, "clear_rim", choice.flange_diameter, case.recess, "mm", "the wheel's rim", other),
            journal.at_least(
                Mode.MISFIT, "bore", case.bearing.bore, choice.least_journal, "mm", "wall round the drive shaft", larger
            ),
        ]
    )
