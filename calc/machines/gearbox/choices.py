"""The independent parameters of a gearbox."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated

from _drivewright.calc.core.parameters import Declared, Group
from _drivewright.calc.elements.differential import DifferentialChoice
from _drivewright.calc.elements.gears.face_load import Lead
from _drivewright.calc.elements.gears.idler import IdlerChoice
from _drivewright.calc.elements.gears.stage import PairChoice, Teeth
from _drivewright.calc.elements.housing.casing import HousingChoice
from _drivewright.calc.elements.hubs.mount import MountChoice
from _drivewright.calc.elements.synchronizers.geometry import SynchroChoice
from _drivewright.calc.machines.gearbox.spec import MOST_SPEEDS
from _drivewright.calc.machines.geared import OilGrade
from _drivewright.calc.train.design import Detail
from _drivewright.calc.train.layout.task import ShaftChoice
from _drivewright.calc.train.model import Mesh

REVERSE, NEUTRAL = -1, 0
_GEARS = tuple(range(REVERSE, MOST_SPEEDS + 1))


@dataclass(frozen=True)
class SpeedChoice:
    """The fixed gear has a mount, and the loose one runs on the cage."""

    teeth: Annotated[Teeth, Group()]
    cage: Annotated[str, Declared("", "Needle cage under the loose gear")]
    pinion: Annotated[MountChoice, Group("pinion")] | None = None
    wheel: Annotated[MountChoice, Group("wheel")] | None = None

    @property
    def mounts(self) -> tuple[MountChoice | None, MountChoice | None]:
        return self.pinion, self.wheel


@dataclass(frozen=True)
class FinalChoice:
    """The wheel of a transaxle has no mount."""

    pair: Annotated[PairChoice, Group()]
    pinion: Annotated[MountChoice, Group("pinion")]
    wheel: Annotated[MountChoice, Group("wheel")] | None

    @property
    def mounts(self) -> dict[str, MountChoice]:
        """By gear."""
        return {"final_pinion": self.pinion} | ({"final_wheel": self.wheel} if self.wheel else {})


@dataclass(frozen=True)
class TransaxleChoice:
    """What only that layout has."""

    differential_distance: Annotated[float, Declared("mm", "From the input shaft to the differential", 40, 4000)]
    rail_diameter: Annotated[float, Declared("mm", "Diameter of the shift rails", 10, 40)]
    differential: Annotated[DifferentialChoice, Group("differential")]
    plate_behind_gear: (
        Annotated[int, Declared("", "Forward gear behind which the plate stands; usually 4", choices=(2, 4))] | None
    ) = None
    fork_thickness: Annotated[float, Declared("mm", "Thickness of the shift forks' arms", 8, 20)] = 12.0


@dataclass(frozen=True)
class Leads:
    """Of every mesh."""

    forward: Annotated[tuple[Lead, ...], Group("gear")]
    reverse: Annotated[Lead, Group("reverse")]
    reverse_mesh2: Annotated[Lead, Group("reverse_mesh2")]
    final: Annotated[Lead, Group("final")]

    @classmethod
    def of(cls, lead_of: Callable[[str], Lead], speeds: int) -> "Leads":
        """`lead_of` takes the name of a mesh."""
        forward = tuple(lead_of(f"gear{number + 1}") for number in range(speeds))
        return cls(forward, lead_of("reverse"), lead_of("reverse_mesh2"), lead_of("final"))

    def on(self, mesh: Mesh) -> Mesh:
        """The mesh with its own."""
        forward = {f"gear{number}": lead for number, lead in enumerate(self.forward, 1)}
        return replace(mesh, lead=forward.get(mesh.name) or getattr(self, mesh.name))


@dataclass(frozen=True)
class GearboxChoices:
    """The spec's gate says which speeds each synchronizer serves."""

    center_distance: Annotated[float, Declared("mm", "From the input shaft to the output shaft", 20, 2000)]
    engaged_gear: Annotated[int, Declared("", "Gear that is shown engaged: 0 neutral, −1 reverse", choices=_GEARS)]
    forward: Annotated[tuple[SpeedChoice, ...], Group("gear")]
    reverse: Annotated[SpeedChoice, Group("reverse")]
    idler: Annotated[IdlerChoice, Group("reverse_idler")]
    final: Annotated[FinalChoice, Group("final")]
    leads: Annotated[Leads, Group()]
    synchros: Annotated[tuple[SynchroChoice, ...], Group("synchro")]
    shafts: Annotated[tuple[ShaftChoice, ...], Group("shaft")]
    oil_grade: OilGrade
    housing: Annotated[HousingChoice, Group("housing")]
    detail: Annotated[Detail, Group("include")]
    plate_width: (
        Annotated[float, Declared("mm", "Thickness of the plate or wall of the middle bearings", 12, 200)] | None
    ) = None
    transaxle: Annotated[TransaxleChoice, Group()] | None = None

    @property
    def speeds(self) -> tuple[SpeedChoice, ...]:
        """Reverse, then the forward gears."""
        return self.reverse, *self.forward
