"""Gears about z, centred on z = 0, with the middle of a tooth on +x."""

import math
from dataclasses import replace

from cad.model import Part
from cad.parts import colours
from cad.recipes import Turned
from calc.elements.gears.checks import MEMBERS
from calc.elements.gears.outline import gear_outline
from calc.elements.gears.stage import Stage
from calc.elements.hubs.mount import Mount, Mounting
from calc.elements.shafts.layout import seat_corner
from calc.errors import GeometryError
from calc.shapes import Band, Curve, arc, loop


def tooth_band(stage: Stage, own: int) -> Band:
    gear = stage.geometry.gears[own]
    try:
        outline = gear_outline(gear, stage.conditions.finishes[own].tip_relief / 1000)
    except GeometryError as error:
        raise GeometryError(f"{stage.name}_{MEMBERS[own]} cannot be modelled: {error}") from error
    return Band(outline, -float(gear.width) / 2, float(gear.width) / 2, stage.lead(own))


def placed_band(band: Band, z: float, phase: float) -> Band:
    return replace(band, start=band.start + z, end=band.end + z, phase=phase)


def envelope_radius(stage: Stage, own: int) -> float:
    """Gears with no teeth are their working pitch cylinders, which touch."""
    return float(stage.geometry.gears[own].working_diameter) / 2


def gear_part(stage: Stage, own: int, mount: Mount, *, has_teeth: bool) -> Part:
    name, body, choice = f"{stage.name}_{MEMBERS[own]}", stage.bodies[own], mount.choice
    teeth = tooth_band(stage, own)
    outer = teeth.outline.radii[0] if has_teeth else envelope_radius(stage, own)
    if body.bore / 2 >= teeth.outline.radii[0]:
        raise GeometryError(f"{name} cannot be modelled: its {choice.mount} is larger than its root circle")
    face, half, bands = teeth.end, mount.length / 2, [teeth]
    hub, rim, web, fillet = (
        float(v) for v in (body.hub_diameter / 2, body.rim_diameter / 2, body.web_width / 2, body.web_fillet)
    )

    # Half the section, from the bore out to the root at +z.
    steps: list[complex | Curve] = [1j * half]
    if choice.mount == Mounting.PRESS_FIT:
        bore, chamfer = choice.seat_diameter / 2, seat_corner(choice.seat_diameter)
        steps = [complex(bore, half - chamfer), complex(bore + chamfer, half)]
    elif choice.mount == Mounting.SPLINE:
        bands.append(Band(choice.spline.outline(of_hub=True), -half, half))
        steps = [complex(bands[-1].outline.radii[0] if has_teeth else choice.spline.major / 2, half)]
    if web < face:
        steps += [complex(hub, half), arc(complex(hub + fillet, web + fillet), fillet, math.pi, 1.5 * math.pi)]
        steps += [arc(complex(rim - fillet, web + fillet), fillet, -math.pi / 2, 0), complex(rim, face)]
    elif half > face:
        steps += [complex(hub, half), complex(hub, face)]
    steps.append(complex(outer, face))
    other_half = [step.mirrored() if isinstance(step, Curve) else step.conjugate() for step in steps[::-1]]
    recipe = Turned(loop(*steps, *other_half), tuple(bands) if has_teeth else ())
    return Part(name, recipe, stage.conditions.finishes[own].material.stock, (colours.PINION, colours.WHEEL)[own])
