"""The spec of a cam box and its drive-line."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from calc.elements.bearings.catalogue import BearingSettings, Designation
from calc.elements.cams.lift import LAWS
from calc.elements.oil import GRADES
from calc.machines.cambox.tables import TURN, ForceRow, LiftRow, check_forces, check_lifts
from calc.spec import RatedSpec, RowError, Section, Steel, Stress, TableFile, Takes

MOST_LOBES = 12
Speed = Annotated[float, Takes("rpm", 1, 100_000)]
Torque = Annotated[float, Takes("Nm", 0.01, 1e6)]
Mass = Annotated[float, Takes("kg", 0, 1000)]
Law = Annotated[str, Takes(choices=tuple(LAWS))]
ForceTable = Annotated[tuple[ForceRow, ...], TableFile(ForceRow)]


class Operation(Section):
    min_speed: Speed | None = None
    max_speed: Speed
    acceleration: Annotated[float, Takes("rpm/s", 0, 1e6)] = 0.0
    temperature: Annotated[float, Takes("°C", -20, 150)] = 70.0

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.speeds[0] > self.max_speed:
            raise ValueError("expected a min_speed of at most the max_speed")
        return self

    @property
    def speeds(self) -> tuple[float, float]:
        return self.min_speed or self.max_speed, self.max_speed


class Segment(Section):
    """A fall with no `lift` returns to where the lobe began."""

    motion: Annotated[str, Takes(choices=("rise", "dwell", "fall"))]
    angle: Annotated[float, Takes("deg", 1, 359)]
    lift: Annotated[float, Takes("mm", 0.01, 300)] | None = None
    law: Law | None = None

    @model_validator(mode="after")
    def _has_its_lift(self) -> Self:
        if self.motion == "rise" and self.lift is None:
            raise ValueError("a rise needs a lift")
        if self.motion == "dwell" and (self.lift or self.law):
            raise ValueError("a dwell has no lift and no law")
        return self


def lift_changes(segments: tuple[Segment, ...]) -> list[float]:
    changes: list[float] = []
    for each in segments:
        changes.append({"rise": 1, "dwell": 0, "fall": -1}[each.motion] * (each.lift or max(sum(changes), 0)))
    return changes


class Cam(Section):
    lobes: Annotated[int, Takes("", 1, MOST_LOBES)] = 1
    lift_table: Annotated[tuple[LiftRow, ...], TableFile(LiftRow)] = ()
    segments: Annotated[tuple[Segment, ...], Field(max_length=40)] = ()
    law: Law = "cycloidal"
    force_table: ForceTable = ()
    contact_force_table: ForceTable = ()
    base_radius: Annotated[float, Takes("mm", 3, 400)] | None = None
    width: Annotated[float, Takes("mm", 2, 200)] | None = None
    max_pressure_angle: Annotated[float, Takes("deg", 1, 60)] = math.radians(30)
    max_hertz_pressure: Stress = 1500.0

    @field_validator("lift_table", "force_table", "contact_force_table")
    @classmethod
    def _table_closes(cls, rows: Any, info: ValidationInfo) -> Any:
        if rows and "lobes" in info.data:
            (check_lifts if info.field_name == "lift_table" else check_forces)(rows, info.data["lobes"])
        return rows

    @field_validator("segments")
    @classmethod
    def _segments_close(cls, segments: tuple[Segment, ...], info: ValidationInfo) -> tuple[Segment, ...]:
        if not segments or "lobes" not in info.data:
            return segments
        span, lobe = math.degrees(sum(each.angle for each in segments)), math.degrees(TURN / info.data["lobes"])
        if abs(span - lobe) > 0.06:
            raise ValueError(
                f"their angles add up to {span:g}°, and one lobe of {info.data['lobes']} takes {lobe:.5g}°"
            )
        if not any(changes := lift_changes(segments)):
            raise ValueError("expected a rise and a fall")
        if abs(sum(changes)) > 1e-6:
            raise RowError(len(segments) - 1, f"the motion does not close: it ends {sum(changes):g} mm from its start")
        return segments

    @model_validator(mode="after")
    def _has_one_of_each(self) -> Self:
        if bool(self.lift_table) == bool(self.segments):
            raise ValueError("expected either lift_table or segments, and not both")
        if self.force_table and self.contact_force_table:
            raise ValueError("a contact_force_table holds every force: leave out force_table")
        return self


class Follower(Section):
    roller_radius: Annotated[float, Takes("mm", 2, 100)]
    offset: Annotated[float, Takes("mm", -100, 100)] = 0.0
    moving_mass: Annotated[float, Takes("kg", 0.001, 1000)]
    spring_preload: Annotated[float, Takes("N", 0, 50_000)]
    spring_rate: Annotated[float, Takes("N/mm", 0, 5000)]
    spring_mass: Mass = 0.0
    guide_friction: Annotated[float, Takes("", 0, 0.5)] = 0.0
    overhang: Annotated[float, Takes("mm", 0, 1000)] | None = None
    guide_length: Annotated[float, Takes("mm", 1, 1000)] | None = None

    @model_validator(mode="after")
    def _friction_has_its_levers(self) -> Self:
        if self.guide_friction and (self.overhang is None or self.guide_length is None):
            raise ValueError("guide_friction needs overhang and guide_length")
        return self

    @property
    def mass(self) -> float:
        return self.moving_mass + self.spring_mass / 3


class Camshaft(Section):
    diameter: Annotated[float, Takes("mm", 15, 100)] | None = None
    material: Steel = "42CrMo4"
    max_twist: Annotated[float, Takes("deg/Nm", 1e-6, 10)] = 0.05
    overhung_mass: Mass = 0.0
    balance_grade: Annotated[float, Takes("", 0.1, 4000)] = 6.3
    roughness: Annotated[float, Takes("um", 0.4, 100)] = 6.3


class CamBearings(BearingSettings):
    locating: Designation | None = None
    floating: Designation | None = None
    preload: Annotated[float, Takes("N", 5, 1e5)] | None = None
    max_hertz_pressure: Stress = 2000.0
    max_spin_to_roll: Annotated[float, Takes("", 0.01, 2)] = 0.5


class CamLubricant(Section):
    viscosity_grade: Annotated[int, Takes(choices=GRADES)] | None = None
    contamination_factor: Annotated[float, Takes("", 0, 1)] = 0.5


class Covers(Section):
    clamp_force: Annotated[float, Takes("N", 100, 1e5)] | None = None
    nut_factor: Annotated[float, Takes("", 0.05, 0.4)] = 0.15


class ToneWheel(Section):
    teeth: Annotated[int, Takes("", 2, 360)] = 30
    root_diameter: Annotated[float, Takes("mm", 15, 600)] | None = None
    thickness: Annotated[float, Takes("mm", 1, 50)] = 5.0


class Driveline(Section):
    inertias: Annotated[
        tuple[Annotated[float, Takes("kg*m^2", 1e-9, 1e4, bare=True)], ...], Field(min_length=2, max_length=50)
    ]
    stiffnesses: tuple[Annotated[float, Takes("Nm/rad", 0.1, 1e11, bare=True)], ...]
    frequency_margin: Annotated[float, Takes("", 1, 10)] = 1.2
    max_speed_ripple: Annotated[float, Takes("", 1e-5, 0.5)] | None = None

    @model_validator(mode="after")
    def _is_a_chain(self) -> Self:
        if len(self.stiffnesses) != len(self.inertias) - 1:
            raise ValueError(f"found {len(self.stiffnesses)} stiffnesses, expected one fewer than the inertias")
        return self


class Motor(Section):
    continuous_torque: Torque
    peak_torque: Torque | None = None
    max_speed: Speed


class Mounts(Section):
    """`unbalance_force` is that of the whole rig at top speed."""

    count: Annotated[int, Takes("", 1, 100)] = 4
    supported_mass: Annotated[float, Takes("kg", 0.1, 1e6)]
    static_deflection: Annotated[float, Takes("mm", 0.001, 200)]
    damping_ratio: Annotated[float, Takes("", 0.001, 1)] = 0.05
    unbalance_force: Annotated[float, Takes("N", 0, 1e6)] | None = None
    max_amplitude: Annotated[float, Takes("mm", 1e-6, 100)]


class CamboxSpec(RatedSpec):
    operation: Operation
    cam: Cam
    follower: Follower
    shaft: Camshaft = Camshaft()
    bearings: CamBearings = CamBearings()
    lubricant: CamLubricant = CamLubricant()
    covers: Covers = Covers()
    tone_wheel: ToneWheel = ToneWheel()
    driveline: Driveline | None = None
    motor: Motor | None = None
    mounts: Mounts | None = None

    @model_validator(mode="after")
    def _ramp_has_its_inertia(self) -> Self:
        if self.motor and self.operation.acceleration and not self.driveline:
            raise ValueError("driveline: it is missing, and the motor's speed ramp needs its inertias")
        return self
