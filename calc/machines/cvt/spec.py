"""The spec of a variator."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from calc.arrays import Floats
from calc.elements.belts.geometry import Belt
from calc.elements.springs import WIRE_SHEAR_MODULUS, WIRE_TENSILE
from calc.spec import MOST_ENTRIES, RowError, SafetyFactor, Section, Spec, TableFile, Takes


def _must_rise(values: Sequence[float], name: str, unit: str) -> None:
    if len(values) == 1:
        raise ValueError(f"found one {name}, expected at least two")
    for index in range(1, len(values)):
        if values[index] <= values[index - 1]:
            raise RowError(index, f"found {values[index]:g} {unit}, expected a {name} above the one before it")


Speed = Annotated[float, Takes("rpm", 100, 30_000)]
ListedSpeed = Annotated[float, Takes("rpm", 100, 30_000, bare=True)]
ListedTorque = Annotated[float, Takes("Nm", 0.1, 1000, bare=True)]
Friction = Annotated[float, Takes("", 0, 0.5)]


class EngineRow(Section):
    speed: ListedSpeed
    torque: ListedTorque


class Engine(Section):
    """The full-throttle curve, as two lists or as a table."""

    speeds: Annotated[tuple[ListedSpeed, ...], Field(max_length=MOST_ENTRIES)] = ()
    torques: Annotated[tuple[ListedTorque, ...], Field(max_length=MOST_ENTRIES)] = ()
    table: Annotated[tuple[EngineRow, ...], TableFile(EngineRow)] = ()
    clutch_speed: Speed
    shift_speed: Speed
    shift_speed_tolerance: Annotated[float, Takes("", 0.005, 1)] = 0.02

    @field_validator("speeds", "table")
    @classmethod
    def _speeds_rise(cls, given: tuple[Any, ...]) -> tuple[Any, ...]:
        _must_rise([getattr(each, "speed", each) for each in given], "speed", "rpm")
        return given

    @model_validator(mode="after")
    def _is_one_curve(self) -> Self:
        if bool(self.speeds or self.torques) == bool(self.table):
            raise ValueError("expected either speeds and torques or a table, and not both")
        if len(self.speeds) != len(self.torques):
            raise ValueError(
                f"found {len(self.speeds)} speeds and {len(self.torques)} torques, expected as many of each"
            )
        if not self.clutch_speed < self.shift_speed:
            raise ValueError("expected a clutch_speed below the shift_speed")
        lowest = self.curve[0].speed
        for key in ("clutch_speed", "shift_speed"):
            if not lowest <= getattr(self, key) <= self.max_speed:
                raise ValueError(f"expected a {key} on the torque curve, from {lowest:g} to {self.max_speed:g} rpm")
        return self

    @property
    def curve(self) -> tuple[EngineRow, ...]:
        pairs = zip(self.speeds, self.torques, strict=True)
        return self.table or tuple(EngineRow.model_construct(speed=speed, torque=torque) for speed, torque in pairs)

    @property
    def max_speed(self) -> float:
        return self.curve[-1].speed

    def torque_at(self, speed: Floats) -> Floats:
        """Linear between the points, and constant beyond them."""
        curve = self.curve
        return np.interp(speed, [row.speed for row in curve], [row.torque for row in curve])

    @property
    def _engaged(self) -> list[EngineRow]:
        """The curve with the clutch closed, fastest first."""
        clutch = EngineRow.model_construct(speed=self.clutch_speed, torque=float(self.torque_at(self.clutch_speed)))
        return [*(row for row in self.curve[::-1] if row.speed > self.clutch_speed), clutch]

    @property
    def peak_torque(self) -> EngineRow:
        return max(self._engaged, key=lambda row: row.torque)

    @property
    def peak_power(self) -> EngineRow:
        return max(self._engaged, key=lambda row: row.torque * row.speed)


class Vehicle(Section):
    """`rolling_resistance_growth` is per (km/h)²."""

    mass: Annotated[float, Takes("kg", 10, 5000)]
    wheel_diameter: Annotated[float, Takes("mm", 100, 2000)]
    frontal_area: Annotated[float, Takes("m^2", 0.05, 10)]
    drag_coefficient: Annotated[float, Takes("", 0.05, 3)]
    rolling_resistance: Annotated[float, Takes("", 0, 0.5)]
    rolling_resistance_growth: Annotated[float, Takes("", 0, 1e-3)] = 0.0
    efficiency: Annotated[float, Takes("", 0.1, 1)]
    max_grade: Annotated[float, Takes("", 0, 1.5)] | None = None


class CvtTransmission(Section):
    center_distance: Annotated[float, Takes("mm", 50, 2000)]
    max_speed_ratio: Annotated[float, Takes("", 0.2, 4)]
    min_speed_ratio: Annotated[float, Takes("", 0.1, 3)] | None = None
    final_drive_ratio: Annotated[float, Takes("", 0.1, 200)] | None = None
    groove_angle: Annotated[float, Takes("deg", 18, 45)]
    slip_factor: Annotated[float, Takes("", 0.7, 1)] = 1.0

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if (self.min_speed_ratio or 0) >= self.max_speed_ratio:
            raise ValueError("expected a min_speed_ratio below the max_speed_ratio; both are driven over driver speed")
        return self


class BeltSpec(Section):
    pitch_length: Annotated[float, Takes("mm", 100, 6000)]
    top_width: Annotated[float, Takes("mm", 5, 80)]
    height: Annotated[float, Takes("mm", 3, 40)]
    mass_per_length: Annotated[float, Takes("kg/m", 0.01, 5)]
    friction: Annotated[float, Takes("", 0.02, 1.5)]


class RampRow(Section):
    """The radius is of the roller's centre. A diameter ties the row to a ratio; a speed is compared, not used."""

    roller_radius_position_mm: Annotated[float, Takes("mm", 5, 200, bare=True)]
    ramp_angle_deg: Annotated[float, Takes("deg", 1, 80, bare=True)]
    driver_diameter_mm: Annotated[float, Takes("mm", 10, 1000, bare=True)] | None = None
    engine_speed_rpm: ListedSpeed | None = None

    @model_validator(mode="after")
    def _speed_has_a_place(self) -> Self:
        if self.engine_speed_rpm and not self.driver_diameter_mm:
            raise ValueError("expected a driver_diameter_mm beside the engine_speed_rpm")
        return self


class RollerSpec(Section):
    count: Annotated[int, Takes("", 3, 12)]
    mass: Annotated[float, Takes("g", 0.1, 1000)]
    radius: Annotated[float, Takes("mm", 4, 40)]
    length: Annotated[float, Takes("mm", 3, 80)] | None = None
    start_radius: Annotated[float, Takes("mm", 5, 200)] | None = None
    plate_angle: Annotated[float, Takes("deg", 0, 55)]
    friction: Friction
    hub_friction: Friction
    ramp_table: Annotated[tuple[RampRow, ...], TableFile(RampRow)] = ()

    @field_validator("ramp_table")
    @classmethod
    def _radii_rise(cls, rows: tuple[RampRow, ...]) -> tuple[RampRow, ...]:
        _must_rise([row.roller_radius_position_mm for row in rows], "radius", "mm")
        return rows

    @model_validator(mode="after")
    def _has_a_start(self) -> Self:
        if self.start_radius is None and not self.ramp_table:
            raise ValueError("expected a start_radius to design a ramp, or a ramp_table to analyse one")
        return self


class TorqueCam(Section):
    diameter: Annotated[float, Takes("mm", 15, 200)]
    friction: Friction
    angle: Annotated[float, Takes("deg", 10, 90)] | None = None


class SpringSpec(Section):
    """What is left out is sized."""

    wire_diameter: Annotated[float, Takes("mm", 1, 20)] | None = None
    coil_diameter: Annotated[float, Takes("mm", 21, 300)] | None = None
    active_coils: Annotated[float, Takes("", 2, 20)] | None = None
    shear_modulus: Annotated[float, Takes("MPa", 30_000, 100_000)] = WIRE_SHEAR_MODULUS
    tensile_strength: Annotated[float, Takes("MPa", 500, 3000)] = WIRE_TENSILE
    preload: Annotated[float, Takes("N", 1, 50_000)] | None = None
    installed_length: Annotated[float, Takes("mm", 5, 600)] | None = None


class CvtSafety(Section):
    """Least safety factors. `sheave_burst` is on speed."""

    belt_slip: Annotated[float, Takes("", 1, 20)] = 1.0
    sheave_bending: SafetyFactor = 2.0
    sheave_burst: SafetyFactor = 1.5
    shaft_fatigue: SafetyFactor = 1.5
    spline: SafetyFactor = 1.5


class CvtSpec(Spec):
    engine: Engine
    vehicle: Vehicle
    transmission: CvtTransmission
    belt: BeltSpec
    rollers: RollerSpec
    torque_cam: TorqueCam
    spring: SpringSpec = SpringSpec()
    safety: CvtSafety = CvtSafety()

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.vehicle.max_grade is None and self.transmission.min_speed_ratio is None:
            raise ValueError("expected vehicle.max_grade or transmission.min_speed_ratio")
        if self.v_belt.width_at(-self.v_belt.below) <= 0:
            raise ValueError("expected a belt.height at which the flanks do not meet, with this top_width and groove")
        return self

    @property
    def v_belt(self) -> Belt:
        belt, groove = self.belt, self.transmission.groove_angle
        return Belt(belt.pitch_length, belt.top_width, belt.height, groove, belt.mass_per_length, belt.friction)
