"""Two gears in mesh, with nothing to carry them."""

from cad.assemblies.gears import gear_instance, gear_mesh
from cad.model import Assembly
from calc.design import Design


def assemble(design: Design) -> Assembly:
    (placed,) = design.placed_stages
    pinion, wheel = (gear_instance(placed, own, design.detail, "", None) for own in (0, 1))
    names = pinion.name, wheel.name
    return Assembly((pinion, wheel), (gear_mesh(placed, names),) * design.detail.teeth, grounded=frozenset(names))
