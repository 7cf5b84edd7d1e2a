"""The spec of a manual gearbox."""

import math
import re
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from _drivewright.calc.core.duty import Duty, LoadLevel
from _drivewright.calc.core.parameters import normal_name
from _drivewright.calc.core.spec import Length, Name, SpecTable, Takes
from _drivewright.calc.elements.bearings.catalogue import BearingSettings
from _drivewright.calc.elements.gears.conditions import FlankModification
from _drivewright.calc.elements.gears.settings import GearsOnShafts
from _drivewright.calc.elements.oil import SumpLubricant
from _drivewright.calc.elements.shafts.strength import ShaftSettings
from _drivewright.calc.elements.synchronizers.geometry import SynchroChoice, SynchroShape
from _drivewright.calc.elements.synchronizers.rating import ShiftSettings
from _drivewright.calc.machines.geared import MeshSpec
from _drivewright.calc.train.dynamics.settings import DriveDynamics
from _drivewright.calc.train.heat.settings import VehicleCooling
from _drivewright.calc.train.model import Attached

IDLE_SPEED = 800.0  # rpm
MOST_SPEEDS = 7
SPLIT, TRANSAXLE = "split", "transaxle"
_CAR_SHARES = 0.0005, 0.005, 0.03  # of the time in reverse, first and second
_CAR_DEFAULTS: dict[str, dict[str, Any]] = {
    "gears": {"pressure_angle": ["17.5 deg", "20 deg", "22.5 deg"], "shot_peened": True, "phosphated": True},
    "lubricant": {"type": "pao", "viscosity_grade": 100},
    "materials": {"shafts": "18CrNiMo7-6"},
}
_REVERSE_SHARE, _FULL_TORQUE_SHARE, _LEAST_SHARE = 0.001, 0.05, 0.001
_FLYWHEEL, _VEHICLE = 0.0006, 0.5  # usual inertias in kg·m², per N·m of the engine
_TYRE = re.compile(
    r"(?:P|LT)? ?([1-4][0-9]{2}) ?/ ?([2-9][0-9])[ -]*Z?R? ?([12][0-9](?:\.5)?)C?(?: +[0-9/]{2,7} ?[A-Z])?(?: XL)?",
    re.I,
)
Speed = Annotated[float, Takes("rpm", IDLE_SPEED, 20_000)]


def _is_a_tyre(size: str) -> str:
    if not _TYRE.fullmatch(size):
        raise ValueError(f'found {size!r}, expected width/aspect and the rim in inches, such as "205/55 R16"')
    return size


class Engine(SpecTable):
    max_torque: Annotated[float, Takes("Nm", 1, 20_000)]
    """The engine's peak torque."""
    max_torque_speed: Speed
    """The speed at which it comes."""
    max_speed: Speed
    """The engine's top speed."""
    clutch_diameter: Annotated[float, Takes("mm", 50, 800)] | None = None
    """Of the disc that a transaxle leaves room for. By default 36 ∛T, in mm and N·m."""

    @property
    def clutch_disc(self) -> float:
        return self.clutch_diameter or round(36 * self.max_torque ** (1 / 3))

    @model_validator(mode="after")
    def _peaks_within_its_range(self) -> Self:
        if self.max_torque_speed > self.max_speed:
            raise ValueError("expected a max_torque_speed of at most max_speed")
        return self


class GearboxTransmission(SpecTable):
    layout: Annotated[str, Takes(choices=(SPLIT, TRANSAXLE))] = SPLIT
    """A foot-mounted box, or that of a front-wheel-drive car, which has defaults of its own."""
    ratios: Annotated[
        tuple[Annotated[float, Takes("", 0.3, 10, is_ratio=True)], ...], Field(min_length=2, max_length=MOST_SPEEDS)
    ]
    """Falling from first gear to top gear."""
    reverse_ratio: Annotated[float, Takes("", 1, 10, is_ratio=True)]
    """Without its sign."""
    final_drive_ratio: Annotated[float, Takes("", 1, 10, is_ratio=True)]
    """From the output shaft to the differential."""
    ratio_tolerance: Annotated[float, Takes("", 0, 0.2)] = 0.01
    """As a share of each ratio."""
    center_distance: Length
    """Of the input and output shafts."""
    center_distance_tolerance: Annotated[float, Takes("", 0, 0.5)] = 0.0
    """As a share: sizing moves to an end of it if it must."""
    application_factor: Annotated[float, Takes("", 1, 5)] = 1.0
    """K_A."""

    @model_validator(mode="after")
    def _ratios_fall(self) -> Self:
        if any(higher >= lower for lower, higher in pairwise(self.ratios)):
            raise ValueError("expected ratios that fall from first gear to top gear")
        return self


class DutyCycle(SpecTable):
    time_share: tuple[Annotated[float, Takes("", 0, 1)], ...] | None = None
    """The forward gears, then reverse. By default, the usual ones of the layout."""
    mean_torque_share: Annotated[float, Takes("", 0.01, 1)] = 0.4
    """The mean torque in every gear, over the engine's maximum."""
    full_torque_share: Annotated[float, Takes("", 0, 1)] = _FULL_TORQUE_SHARE
    """Of each gear's time, at the maximum torque and its speed. The rest is at the torque that gives the mean."""

    @model_validator(mode="after")
    def _mean_can_be_met(self) -> Self:
        if self.full_torque_share > max(self.mean_torque_share, _FULL_TORQUE_SHARE):
            raise ValueError("expected a full_torque_share of at most mean_torque_share, or the mean cannot be met")
        return self

    @property
    def part_torque_share(self) -> float:
        """The torque for the rest of the time, over the maximum.

        >>> round(DutyCycle().part_torque_share, 4)
        0.3684
        """
        full = self.full_torque_share
        return max((self.mean_torque_share - full) / (1 - full), _LEAST_SHARE) if full < 1 else 1.0


class VehicleGears(GearsOnShafts):
    """The shafts are long and slender, so the flanks are corrected for them, as in any vehicle."""

    flank_modification: Annotated[str, Takes(choices=tuple(map(str, FlankModification)))] = "standard"
    web_tilt: Annotated[float, Takes("mrad", 0.01, 20)] = 1.0


class VehicleShafts(ShaftSettings):
    gear_deflection: Annotated[float, Takes("", 0.001, 1)] = 0.07
    gear_slope: Annotated[float, Takes("mrad", 0.01, 20)] = 1.0


class Vehicle(SpecTable):
    tyre: Annotated[Name, AfterValidator(_is_a_tyre)] | None = None
    """Its size, such as "205/55 R16". With it, the report charts the road speed in each gear."""

    @property
    def rolling_circumference(self) -> float | None:
        """In mm: 3.05 times the design diameter, as ETRTO has it for a car's tyre."""
        size = self.tyre and _TYRE.fullmatch(self.tyre)
        return 3.05 * (int(size[1]) * int(size[2]) / 50 + 25.4 * float(size[3])) if size else None


class GearboxSpec(MeshSpec):
    engine: Engine
    """The load."""
    transmission: GearboxTransmission
    """Ratios and centre distance."""
    duty: DutyCycle = DutyCycle()
    """How the life is spent."""
    shifting: ShiftSettings = ShiftSettings()
    """The synchronizers."""
    gears: VehicleGears = VehicleGears()
    lubricant: SumpLubricant = SumpLubricant()
    cooling: VehicleCooling = VehicleCooling()
    """The heat balance."""
    shafts: VehicleShafts = VehicleShafts()
    """Limits and finish of the shafts."""
    bearings: BearingSettings = BearingSettings()
    """The rolling bearings."""
    dynamics: DriveDynamics = DriveDynamics()
    """The search for resonance."""
    vehicle: Vehicle = Vehicle()
    """What the gearbox drives."""

    @model_validator(mode="before")
    @classmethod
    def _with_a_cars_defaults(cls, given: Any) -> Any:
        asked = given.get("transmission") if isinstance(given, dict) else None
        if not isinstance(asked, dict) or normal_name(str(asked.get("layout"))) != TRANSAXLE:
            return given
        tables = ((name, given.get(name, {}), usual) for name, usual in _CAR_DEFAULTS.items())
        return given | {name: usual | own for name, own, usual in tables if isinstance(own, dict)}

    @property
    def is_transaxle(self) -> bool:
        return self.transmission.layout == TRANSAXLE

    @property
    def gate(self) -> list[tuple[int, ...]]:
        """The speeds that each synchronizer serves, with 0 for reverse: an H in a transaxle, and else a dog-leg."""
        count = len(self.transmission.ratios)
        if not self.is_transaxle:
            return [tuple(range(first, min(first + 2, count + 1))) for first in range(0, count + 1, 2)]
        return [*((first, first + 1) for first in range(1, count, 2)), (0, count) if count % 2 else (0,)]

    def synchro_of(self, speed: int) -> int:
        """The index of the one that serves a speed."""
        return next(index for index, served in enumerate(self.gate) if speed in served)

    def synchro_shape(self, choice: SynchroChoice) -> SynchroShape:
        """Only a transaxle has roofs."""
        return SynchroShape(choice, self.shifting.roof_angle if self.is_transaxle else None)

    @model_validator(mode="after")
    def _has_a_share_for_each_gear(self) -> Self:
        shares, count = self.duty.time_share, len(self.transmission.ratios) + 1
        if shares is not None and len(shares) != count:
            raise ValueError(f"duty.time_share: found {len(shares)} shares, expected {count}: each gear, then reverse")
        if shares is not None and abs(sum(shares) - 1) > 1e-3:
            raise ValueError(f"duty.time_share: the shares add up to {sum(shares):g}, expected 1")
        return self

    @property
    def time_shares(self) -> list[float]:
        """Reverse, then the forward gears.

        By default they grow as the gear's number^2.5, but a car's reverse and lowest gears have their own.
        """
        count = len(self.transmission.ratios)
        given = _CAR_SHARES[:count] if self.is_transaxle else (_REVERSE_SHARE,)
        weights = [number**2.5 for number in range(len(given), count + 1)]
        usual = [*given[1:], *((1 - sum(given)) * weight / sum(weights) for weight in weights), given[0]]
        *forward, reverse = (max(share, 1e-9) for share in self.duty.time_share or usual)
        return [reverse, *forward]

    @property
    def names(self) -> list[str]:
        return ["reverse", *(f"gear{number}" for number in range(1, len(self.transmission.ratios) + 1))]

    @property
    def asked_ratios(self) -> list[float]:
        return [self.transmission.reverse_ratio, *self.transmission.ratios]

    @property
    def attached(self) -> tuple[Attached, Attached]:
        """Engine and vehicle. Usually the clutch's springs twist by 20°, and the drive shafts by 15° in first gear."""
        torque, lowest = self.engine.max_torque, self.transmission.ratios[0] * self.transmission.final_drive_ratio
        engine = Attached(_FLYWHEEL * torque, torque / math.radians(20))
        return self.dynamics.attached(engine, Attached(_VEHICLE * torque, torque * lowest / math.radians(15)))

    @property
    def input_duty(self) -> Duty:
        """The spectrum of one gear. Nominal are the mean torque, and halfway from the maximum's speed to the top."""
        engine, share = self.engine, self.duty.mean_torque_share
        full = min(max(self.duty.full_torque_share, 1e-9), 1 - 1e-9)
        speed, factor = (engine.max_torque_speed + engine.max_speed) / 2, self.transmission.application_factor
        levels = (
            LoadLevel(full, 1 / share, engine.max_torque_speed / speed),
            LoadLevel(1 - full, self.duty.part_torque_share / share),
        )
        torque, overspeed = share * engine.max_torque, engine.max_speed / speed
        return Duty(torque, speed, self.life, 1 / share, factor, levels, overspeed, peaks_daily=True)
