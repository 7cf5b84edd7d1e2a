"""Places the gears of a stage, phased so that they mesh in the middle of their backlash."""

import math

from cad.model import GearMesh, Instance, Role, moved, turned
from cad.parts.gears import gear_part
from calc.design import Detail, PlacedStage


def phase(placed: PlacedStage, own: int) -> float:
    """At mid-face the pinion points a tooth at the wheel, and the wheel a gap at the pinion."""
    return own * math.pi * (1 + 1 / placed.stage.choice.wheel.teeth)


def gear_instance(
    placed: PlacedStage, own: int, detail: Detail, group: str, slides: tuple[str, int] | None
) -> Instance:
    part = gear_part(placed.stage, own, placed.mounts[own], has_teeth=bool(detail.teeth))
    placement = moved(placed.axes[own], 0, placed.z) @ turned("z", phase(placed, own))
    return Instance(part.name, part, placement, Role.STACKED, group, slides)


def gear_mesh(placed: PlacedStage, names: tuple[str, str]) -> GearMesh:
    geometry, half = placed.stage.geometry, float(placed.stage.geometry.face_width) / 2
    return GearMesh(
        name=placed.stage.name,
        gears=names,
        axes=placed.axes,
        teeth=(placed.stage.choice.pinion.teeth, placed.stage.choice.wheel.teeth),
        tip_radii=(float(geometry.pinion.tip_diameter) / 2, float(geometry.wheel.tip_diameter) / 2),
        face=(placed.z - half, placed.z + half),
        play=float(2 * geometry.backlash / (geometry.wheel.base_diameter * math.cos(geometry.base_helix_angle))),
    )
