"""What the geared kinds share: the keys of their specs, and a stage with its two mountings."""

from dataclasses import dataclass, replace
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from calc.checks import Check, at_most
from calc.duty import Duty, LoadLevel
from calc.elements.gears.checks import MEMBERS
from calc.elements.gears.geometry import PairGeometry
from calc.elements.gears.settings import GearSettings, LoadFactorSettings
from calc.elements.gears.stage import PairChoice, Stage, StageTask
from calc.elements.hubs.mount import HubTask, Mount, MountChoice
from calc.elements.oil import GRADES, Oil
from calc.materials import STEEL_DENSITY
from calc.parameters import Declared, Group
from calc.spec import Input, Length, Lubricant, Materials, Section, Spec, Takes

SEARCH_ONLY = ("gears.pressure_angle", "lubricant.viscosity_grade")
Ratio = Annotated[float, Takes("", 0.1, 10_000)]


class Transmission(Section):
    """`peak_factor` is the peak torque over the nominal one, for the static checks."""

    ratio_tolerance: Annotated[float, Takes("", 0, 0.2)] = 0.01
    center_distance: Length | None = None
    application_factor: Annotated[float, Takes("", 1, 5)] = 1.0
    peak_factor: Annotated[float, Takes("", 1, 10)] = 1.0


class DutyLevel(Section):
    """One `[[duty]]` entry: its share of the life, and its torque and speed over the nominal ones."""

    time_share: Annotated[float, Takes("", 1e-9, 1)]
    torque_share: Annotated[float, Takes("", 0.01, 10)]
    speed_share: Annotated[float, Takes("", 0.01, 10)] = 1.0


class GearedSpec(Spec):
    input: Input
    transmission: Transmission = Transmission()
    duty: tuple[DutyLevel, ...] = ()
    gears: GearSettings = GearSettings()
    load_factors: LoadFactorSettings = LoadFactorSettings()
    materials: Materials = Materials()
    lubricant: Lubricant = Lubricant()

    @model_validator(mode="after")
    def _shares_add_up(self) -> Self:
        total = sum(level.time_share for level in self.duty)
        if self.duty and abs(total - 1) > 1e-3:
            raise ValueError(f"duty: the time shares add up to {total:g}, expected 1")
        return self

    @property
    def input_duty(self) -> Duty:
        levels = tuple(LoadLevel(level.time_share, level.torque_share, level.speed_share) for level in self.duty)
        factors = self.transmission.peak_factor, self.transmission.application_factor
        return Duty(self.input.nominal_torque, self.input.speed, self.life, *factors, levels or (LoadLevel(),))

    def stage_task(self, name: str, duty: Duty, oil_grade: int) -> StageTask:
        conditions = self.gears.conditions(self.materials.pair, Oil(oil_grade, self.lubricant.temperature))
        return StageTask(name, self.gears, replace(conditions, given=self.load_factors.given), duty, self.safety)


OilGrade = Annotated[int, Declared("", "ISO VG grade of the oil", choices=GRADES)]


@dataclass(frozen=True)
class MountChoices:
    pinion: Annotated[MountChoice, Group("pinion")]
    wheel: Annotated[MountChoice, Group("wheel")]


@dataclass(frozen=True)
class StageChoice:
    pair: Annotated[PairChoice, Group()]
    mounts: Annotated[MountChoices, Group()]

    @property
    def joints(self) -> tuple[MountChoice, MountChoice]:
        return self.mounts.pinion, self.mounts.wheel


@dataclass(frozen=True)
class MountedStage:
    stage: Annotated[Stage, Group()]
    position: Annotated[float, Declared("mm", "z of the middle of the faces")]
    pinion: Annotated[Mount, Group("pinion")]
    wheel: Annotated[Mount, Group("wheel")]

    @property
    def mass(self) -> float:
        gears = zip(self.stage.bodies, (self.pinion, self.wheel), self.stage.choice.gears, strict=True)
        hubs = (body.hub_volume(mount.length - float(gear.width)) for body, mount, gear in gears)
        return float(sum(body.mass for body in self.stage.bodies) + STEEL_DENSITY * sum(hubs))


def hub_tasks(task: StageTask, geometry: PairGeometry) -> tuple[HubTask, HubTask]:
    thrust = float(2000 * task.duty.torque / geometry.pinion.diameter * np.tan(geometry.helix_angle))
    duties = task.duty, task.duty.after(geometry.ratio)
    pinion, wheel = (
        HubTask(f"{task.name}_{member}", gear, finish.material, duty, thrust, task.may_have_webs)
        for member, gear, finish, duty in zip(MEMBERS, geometry.gears, task.conditions.finishes, duties, strict=True)
    )
    return pinion, wheel


def ratio_check(name: str, ratio: float, wanted: float, tolerance: float) -> Check:
    error, advice = round(100 * abs(ratio / wanted - 1), 9), "change the tooth counts or transmission.ratio_tolerance"
    return at_most(f"{name}_error", error, 100 * tolerance, "%", "spec", advice)


def center_distance_check(name: str, distance: float, wanted: float) -> Check:
    advice = f"the spec asks for {wanted:g} mm"
    return at_most(f"{name}_error", abs(distance - wanted), 0.001, "mm", "spec", advice)
