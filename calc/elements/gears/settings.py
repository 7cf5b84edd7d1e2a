"""The `[gears]` and `[load_factors]` tables of a spec: how the gears are made."""

import math
from typing import Annotated, Any, Self, TypeAlias, TypeVar

import numpy as np
from pydantic import BeforeValidator, Field

from _drivewright.calc.core.arrays import Floats
from _drivewright.calc.core.materials import Material
from _drivewright.calc.core.spec import OneOrMore, SpecTable, Takes
from _drivewright.calc.elements.gears.conditions import (
    Conditions,
    Finish,
    FlankModification,
    GivenFactors,
    HelixModification,
)
from _drivewright.calc.elements.gears.face_load import Lead
from _drivewright.calc.elements.gears.hardening import peened, phosphated
from _drivewright.calc.elements.gears.rack import largest_root_radius
from _drivewright.calc.elements.oil import Oil

T = TypeVar("T")
USUAL_ROOT_RADIUS = 0.38


def _for_both(given: Any) -> Any:
    if isinstance(given, list | tuple) and len(given) != 2:
        raise ValueError(f"found {len(given)} values, expected one, or two as [pinion, wheel]")
    return given if isinstance(given, list | tuple) else (given, given)


def _as_list(given: Any) -> Any:
    return given if isinstance(given, list | tuple) else (given,)


Both: TypeAlias = Annotated[tuple[T, T], BeforeValidator(_for_both), OneOrMore()]
PressureAngle = Annotated[float, Takes("deg", 14.5, 25)]
Roughness = Annotated[float, Takes("um", 0.1, 40)]
LoadFactor = Annotated[float, Takes("", 1, 10)]


class GearSettings(SpecTable):
    """Rack sizes are in modules. Sizing tries every pressure angle listed."""

    pressure_angle: Annotated[
        tuple[PressureAngle, ...], BeforeValidator(_as_list), OneOrMore(), Field(min_length=1, max_length=6)
    ] = (math.radians(20),)
    """Normal pressure angle; or a list of them for sizing to try."""
    diametral_pitch: Annotated[float, Takes("1/in", 0.4, 80, bare=True)] | None = None
    """Normal diametral pitch of inch gears: every pair gets the module 25.4 mm over it."""
    dedendum: Both[Annotated[float, Takes("", 1.1, 1.6)]] = (1.25, 1.25)
    """Of the rack, in modules."""
    root_radius: Both[Annotated[float, Takes("", 0.05, 0.5)]] | None = None
    """Of the rack, in modules. By default 0.38, or the largest that fits. A pinion cutter has at most this."""
    protuberance: Both[Annotated[float, Takes("mm", 0, 5)]] = (0.0, 0.0)
    """Residual undercut: rated, but not modelled."""
    backlash: Annotated[float, Takes("mm", 0.01, 10)] | None = None
    """Normal backlash. By default, that of ISO/TR 10064-2."""
    accuracy_class: Both[Annotated[int, Takes("", 3, 11)]] = (6, 6)
    """By ISO 1328-1."""
    flank_roughness: Both[Roughness] = (4.8, 4.8)
    """Rz of the flanks."""
    root_roughness: Both[Roughness] = (18.0, 18.0)
    """Rz of the roots."""
    tip_relief: Both[Annotated[float, Takes("um", 0, 500)]] = (0.0, 0.0)
    """Rated and modelled, linear over the last 0.6 modules of roll length."""
    flank_modification: Annotated[str, Takes(choices=tuple(map(str, FlankModification)))] = "none"
    """Sets f_ZCa: 1.2 for none, 1.07 for standard and 1 for analysed."""
    helix_modification: Annotated[str, Takes(choices=tuple(map(str, HelixModification)))] = "none"
    """What sizing proposes; end relief counts as crowning. In a `gear_pair`, the case of ISO 6336-1 table 12."""
    shot_peened: bool = False
    """Demands peened roots and a core of 30 HRC of case-hardened gears, and rates them with σ_Flim = 500 MPa."""
    phosphated: bool = False
    """Demands phosphated flanks, and rates their scuffing with X_W = 1.25."""
    web_tilt: Annotated[float, Takes("mrad", 0.01, 20)] = 0.5
    """Greatest tilt of a rim on its web, under the thrust."""

    @property
    def inch_module(self) -> float | None:
        """In mm, if the spec gives a diametral pitch."""
        return 25.4 / self.diametral_pitch if self.diametral_pitch else None

    @property
    def open_lead(self) -> Lead:
        """With None for the amounts that sizing is to propose."""
        kind = HelixModification(self.helix_modification)
        return Lead(None if kind.has_correction else 0.0, None if kind.relieves_ends else 0.0)

    def modules(self, metric: list[float]) -> list[float]:
        """Those that sizing may try."""
        return [self.inch_module] if self.inch_module else metric

    def rack(self, own: int, pressure_angle: Floats, addendum: float = 1.0) -> tuple[float, Floats]:
        """Dedendum and root radius. Taller teeth keep the same bottom clearance.

        The radius is 0.38 as on ISO 53 rack A, or less where a steep or deep rack has no room for it.
        """
        dedendum = self.dedendum[own] + (addendum - 1)
        if self.root_radius:
            return dedendum, self.root_radius[own]
        return dedendum, np.minimum(USUAL_ROOT_RADIUS, 0.95 * largest_root_radius(pressure_angle, dedendum))

    def has_rack(self, pressure_angle: float, addendum: float = 1.0) -> bool:
        """Whether the tip rounds of both racks have room. A protuberance, which may add a little, is left out."""
        racks = (self.rack(own, pressure_angle, addendum) for own in (0, 1))
        return all(radius <= largest_root_radius(pressure_angle, dedendum) for dedendum, radius in racks)

    @property
    def of_wheels(self) -> Self:
        """For two gears that are both made as wheels are, such as a planet and its ring."""
        pairs = (name for name, value in self if isinstance(value, tuple) and name != "pressure_angle")
        return self.model_copy(update={name: (getattr(self, name)[1],) * 2 for name in pairs})

    def conditions(self, materials: tuple[Material, Material], oil: Oil) -> Conditions:
        """What the rating takes beside the geometry, for the steels of pinion and wheel."""
        steels = map(peened, materials) if self.shot_peened else materials
        steels = map(phosphated, steels) if self.phosphated else steels
        pinion, wheel = map(
            Finish, steels, self.accuracy_class, self.flank_roughness, self.root_roughness, self.tip_relief
        )
        is_analysed = self.flank_modification == FlankModification.ANALYSED
        return Conditions(
            finishes=(pinion, wheel),
            oil=oil,
            flank_modification=FlankModification(self.flank_modification),
            helix_modification=HelixModification(self.helix_modification),
            relief_offsets_deflection=is_analysed and min(self.tip_relief) > 0,
        )


class GearsOnShafts(GearSettings):
    helix_modification: Annotated[str, Takes(choices=tuple(map(str, HelixModification)))] = "correction_and_crowning"


class LoadFactorSettings(SpecTable):
    """Factors of ISO 6336-1 that take the place of the calculated ones."""

    dynamic: LoadFactor | None = None
    """K_v."""
    face_contact: LoadFactor | None = None
    """K_Hβ."""
    face_root: LoadFactor | None = None
    """K_Fβ."""
    transverse: LoadFactor | None = None
    """K_Hα and K_Fα."""

    @property
    def given(self) -> GivenFactors:
        return GivenFactors(self.dynamic, self.face_contact, self.face_root, self.transverse)
