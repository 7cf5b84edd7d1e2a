"""Gears about z, centred on z = 0, with the middle of a tooth on +x."""

from dataclasses import replace

from cad.model import Part
from cad.parts import colours
from cad.recipes import Turned
from calc.elements.gears.outline import gear_outline
from calc.elements.gears.placed import PlacedGear
from calc.elements.hubs.mount import Mounting
from calc.elements.hubs.splines import Spline
from calc.errors import GeometryError
from calc.shapes import Band


def tooth_band(gear: PlacedGear) -> Band:
    """With no teeth, gears are their working pitch cylinders, which touch."""
    try:
        outline = gear_outline(gear.geometry, gear.stage.conditions.finishes[gear.own].tip_relief / 1000)
    except GeometryError as error:
        raise GeometryError(f"{gear.name} cannot be modelled: {error}") from error
    half = float(gear.geometry.width) / 2
    return Band(outline, -half, half, gear.plain_radius, gear.stage.lead(gear.own))


def spline_band(spline: Spline, start: float, end: float, *, of_hub: bool = False) -> Band:
    return Band(spline.outline(of_hub=of_hub), start, end, spline.major / 2)


def gear_part(gear: PlacedGear) -> Part:
    bands = [tooth_band(gear)]
    root = bands[0].outline.radii[0]
    if gear.stage.bodies[gear.own].bore / 2 >= root:
        raise GeometryError(f"{gear.name} cannot be modelled: its bore is larger than its root circle")
    if gear.mount and gear.mount.choice.mount == Mounting.SPLINE:
        bands.append(spline_band(gear.mount.choice.spline, -gear.mount.length / 2, gear.mount.length / 2, of_hub=True))
    if gear.clutch:
        # However the gear is turned to mesh, its dog teeth face the sleeve's gaps.
        bands.append(replace(spline_band(gear.clutch.shape.dog_spline, *gear.clutch.dog_teeth), phase=-gear.phase))
    colour = colours.WHEEL if gear.name.endswith("wheel") else colours.PINION
    return Part(gear.name, Turned(gear.section(root), tuple(bands)), gear.material.stock, colour)
