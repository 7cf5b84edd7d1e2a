"""The `[gears]` and `[load_factors]` tables of a spec: how the gears are made."""

import math
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np
from pydantic import BeforeValidator, Field

from calc.arrays import Floats
from calc.elements.gears.conditions import Conditions, Finish, FlankModification, GivenFactors, HelixModification
from calc.elements.gears.rack import largest_root_radius
from calc.elements.oil import Oil
from calc.materials import Material
from calc.spec import OneOrMore, Section, Takes

T = TypeVar("T")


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


class GearSettings(Section):
    """Rack sizes are in modules. Sizing tries every pressure angle listed."""

    pressure_angle: Annotated[
        tuple[PressureAngle, ...], BeforeValidator(_as_list), OneOrMore(), Field(min_length=1, max_length=6)
    ] = (math.radians(20),)
    dedendum: Both[Annotated[float, Takes("", 1.1, 1.6)]] = (1.25, 1.25)
    root_radius: Both[Annotated[float, Takes("", 0.05, 0.5)]] | None = None
    protuberance: Both[Annotated[float, Takes("mm", 0, 5)]] = (0.0, 0.0)
    backlash: Annotated[float, Takes("mm", 0.01, 10)] | None = None
    accuracy_class: Both[Annotated[int, Takes("", 3, 11)]] = (6, 6)
    flank_roughness: Both[Roughness] = (4.8, 4.8)
    root_roughness: Both[Roughness] = (18.0, 18.0)
    tip_relief: Both[Annotated[float, Takes("um", 0, 500)]] = (0.0, 0.0)
    flank_modification: Annotated[str, Takes(choices=tuple(map(str, FlankModification)))] = "none"
    helix_modification: Annotated[str, Takes(choices=tuple(map(str, HelixModification)))] = "none"

    def rack_root_radius(self, own: int, pressure_angle: Floats) -> Floats:
        """0.38 as on ISO 53 rack A, or less where a steep rack has no room for it."""
        if self.root_radius:
            return self.root_radius[own]
        return np.minimum(0.38, 0.95 * largest_root_radius(pressure_angle, self.dedendum[own]))

    def conditions(self, materials: tuple[Material, Material], oil: Oil) -> Conditions:
        made = self.accuracy_class, self.flank_roughness, self.root_roughness, self.tip_relief
        pinion, wheel = (Finish(*row) for row in zip(materials, *made, strict=True))
        return Conditions(
            finishes=(pinion, wheel),
            oil=oil,
            flank_modification=FlankModification(self.flank_modification),
            helix_modification=HelixModification(self.helix_modification),
            relief_offsets_deflection=self.flank_modification == FlankModification.ANALYSED
            and min(self.tip_relief) > 0,
        )


class LoadFactorSettings(Section):
    dynamic: LoadFactor | None = None
    face_contact: LoadFactor | None = None
    face_root: LoadFactor | None = None
    transverse: LoadFactor | None = None

    @property
    def given(self) -> GivenFactors:
        return GivenFactors(self.dynamic, self.face_contact, self.face_root, self.transverse)
