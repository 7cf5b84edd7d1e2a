"""A gear stage: its independent parameters, and everything that follows from them."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from calc.arrays import Floats, plain
from calc.checks import Check, as_rules
from calc.duty import Duty
from calc.elements.gears import classical
from calc.elements.gears.body import Body, gear_body
from calc.elements.gears.checks import MEMBERS, Labels, geometry_checks, proportion_checks, rating_checks
from calc.elements.gears.conditions import Conditions
from calc.elements.gears.geometry import (
    CenterDistance,
    Gear,
    GeneratingShift,
    Pair,
    PairGeometry,
    Shift,
    TipDiameter,
    center_distance,
    pair_geometry,
    shift_sum,
)
from calc.elements.gears.rating import PairRating, rate_pair
from calc.elements.gears.settings import GearSettings
from calc.errors import NoDesignError
from calc.parameters import Declared, Group
from calc.spec import Safety

HANDS = ("right", "left")


@dataclass(frozen=True)
class GearChoice:
    """What is None follows from the pair: the wheel's shift closes the centre distance."""

    teeth: Annotated[int, Declared("", "Number of teeth z", 6, 500)]
    width: Annotated[Floats, Declared("mm", "Face width b", 1, 3000)]
    shift: Shift | None = None
    generating_shift: GeneratingShift | None = None
    tip_diameter: TipDiameter | None = None


@dataclass(frozen=True)
class Teeth:
    """A pair, but for its centre distance."""

    module: Annotated[Floats, Declared("mm", "Normal module m_n", 0.3, 70)]
    pressure_angle: Annotated[Floats, Declared("deg", "Normal pressure angle α_n", 14.5, 25)]
    helix_angle: Annotated[Floats, Declared("deg", "Helix angle β", 0, 45)]
    helix_hand: Annotated[str, Declared("", "Hand of the pinion's helix; the wheel has the other", choices=HANDS)]
    pinion: Annotated[GearChoice, Group("pinion")]
    wheel: Annotated[GearChoice, Group("wheel")]

    @property
    def gears(self) -> tuple[GearChoice, GearChoice]:
        return self.pinion, self.wheel

    @property
    def wheel_hand(self) -> str:
        return "left" if self.helix_hand == "right" else "right"

    def hand(self, own: int) -> int:
        """1 for a right-hand gear, −1 for a left-hand one."""
        return 1 if self.helix_hand == HANDS[own] else -1

    def at(self, distance: Floats) -> "PairChoice":
        return PairChoice(
            self.module, self.pressure_angle, self.helix_angle, self.helix_hand, self.pinion, self.wheel, distance
        )


@dataclass(frozen=True)
class PairChoice(Teeth):
    center_distance: CenterDistance

    @property
    def teeth(self) -> Teeth:
        return Teeth(self.module, self.pressure_angle, self.helix_angle, self.helix_hand, self.pinion, self.wheel)


@dataclass(frozen=True)
class StageTask:
    """All that a pair is rated with, besides its own dimensions. A bore of zero is an integral gear."""

    name: str
    settings: GearSettings
    conditions: Conditions
    duty: Duty
    safety: Safety
    bores: tuple[float, float] = (0.0, 0.0)
    may_have_webs: bool = True
    labels: Labels | None = None

    @property
    def gears(self) -> Labels:
        return self.labels or (f"{self.name}_{MEMBERS[0]}", f"{self.name}_{MEMBERS[1]}")


@dataclass(frozen=True)
class Rated:
    geometry: PairGeometry
    bodies: tuple[Body, Body]
    conditions: Conditions
    rating: PairRating
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class Member:
    body: Annotated[Body, Group()]
    lewis_stress: Annotated[float, Declared("MPa", "Lewis root stress, for comparison only")]
    lewis_allowed: Annotated[float, Declared("MPa", "Lewis allowed stress with Barth's speed factor")]


@dataclass(frozen=True)
class Stage:
    name: str
    choice: PairChoice
    conditions: Conditions
    duty: Duty
    checks: tuple[Check, ...]
    geometry: Annotated[PairGeometry, Group()]
    efficiency: Annotated[float, Declared("", "Mesh efficiency at nominal load, ISO/TR 14179-2")]
    hertz_pressure: Annotated[float, Declared("MPa", "Hertz pressure at the pitch point, for comparison only")]
    rating: Annotated[PairRating, Group()]
    pinion: Annotated[Member, Group("pinion")]
    wheel: Annotated[Member, Group("wheel")]

    @property
    def bodies(self) -> tuple[Body, Body]:
        return self.pinion.body, self.wheel.body

    def lead(self, own: int) -> float:
        """Twist of a gear in radians per mm of face, tan β / r, positive for a right hand."""
        return float(self.choice.hand(own) * np.tan(self.choice.helix_angle) / self.geometry.gears[own].cut.radius)


def geometry_of(choice: PairChoice, settings: GearSettings) -> PairGeometry:
    drawn = choice.module, choice.pressure_angle, choice.helix_angle, choice.center_distance
    shifts = shift_sum(choice.pinion.teeth + choice.wheel.teeth, *drawn)
    pinion, wheel = (
        Gear(
            teeth=gear.teeth,
            width=gear.width,
            shift=gear.shift if gear.shift is not None else shifts - (0 if mate.shift is None else mate.shift),
            generating_shift=gear.generating_shift,
            tip_diameter=gear.tip_diameter,
            dedendum=settings.dedendum[own],
            root_radius=settings.rack_root_radius(own, choice.pressure_angle),
            protuberance=settings.protuberance[own] / choice.module,
        )
        for own, (gear, mate) in enumerate([choice.gears, choice.gears[::-1]])
    )
    return pair_geometry(Pair(*drawn, pinion, wheel, settings.backlash))


def meshing_geometry(name: str, choice: PairChoice, settings: GearSettings) -> PairGeometry:
    """The geometry of one pair. Raises NoDesignError if its gears cannot mesh at all."""
    geometry = plain(geometry_of(choice, settings))
    flanks = all(gear.tip_roll > 0 and gear.root_diameter > 0 and -3 <= gear.shift <= 3 for gear in geometry.gears)
    if flanks and geometry.contact_ratio > 0.3:
        return geometry
    teeth = choice.pinion.teeth + choice.wheel.teeth
    suited = center_distance(teeth, choice.module, choice.pressure_angle, choice.helix_angle, 0.0)
    raise NoDesignError(
        f"the gears of {name} cannot mesh at {name}_center_distance = {choice.center_distance:g} mm: "
        f"their teeth, module and helix angle suit about {suited:.1f} mm"
    )


@np.errstate(all="ignore")
def rate(geometry: PairGeometry, task: StageTask) -> Rated:
    pinion, wheel = (
        gear_body(gear, bore, finish.material.density, may_have_web=task.may_have_webs)
        for gear, bore, finish in zip(geometry.gears, task.bores, task.conditions.finishes, strict=True)
    )
    conditions = replace(task.conditions, blanks=(pinion.blank, wheel.blank))
    rating = rate_pair(geometry, conditions, task.duty)
    rules = as_rules(
        [
            *geometry_checks(task.name, task.gears, geometry),
            *proportion_checks(task.name, task.gears, geometry, conditions),
        ]
    )
    checks = *rating_checks(task.gears, rating, task.safety), *rules
    return Rated(geometry, (pinion, wheel), conditions, rating, checks)


def derive_stage(choice: PairChoice, geometry: PairGeometry, task: StageTask) -> Stage:
    rated = plain(rate(geometry, task))
    torque, speed, conditions = task.duty.torque, task.duty.speed, rated.conditions
    force = 2000 * torque / geometry.pinion.diameter
    pinion, wheel = (
        Member(
            body,
            float(classical.lewis_stress(force, geometry.face_width, geometry.module, gear.virtual_teeth)),
            float(classical.lewis_allowed_stress(finish.material.tensile_strength, rated.rating.velocity)),
        )
        for gear, body, finish in zip(geometry.gears, rated.bodies, conditions.finishes, strict=True)
    )
    return Stage(
        name=task.name,
        choice=choice,
        conditions=conditions,
        duty=task.duty,
        checks=rated.checks,
        geometry=geometry,
        efficiency=float(classical.mesh_efficiency(geometry, conditions, torque, speed)),
        hertz_pressure=float(classical.hertz_pressure(geometry, conditions, torque)),
        rating=rated.rating,
        pinion=pinion,
        wheel=wheel,
    )
