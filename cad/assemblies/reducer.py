"""A whole reducer."""

from cad.assemblies.gears import gear_mesh
from cad.assemblies.housing import housing_assembly
from cad.assemblies.shafts import shaft_assembly, shaft_name
from cad.model import Assembly
from calc.machines.reducer.design import Reducer


def assemble(design: Reducer) -> Assembly:
    meshes = []
    for placed, first, second in zip(design.placed_stages, design.shafts, design.shafts[1:], strict=False):
        pinion = shaft_name(first) if placed.mounts[0].is_integral else f"{placed.stage.name}_pinion"
        wheel = shaft_name(second) if placed.mounts[1].is_integral else f"{placed.stage.name}_wheel"
        meshes.append(gear_mesh(placed, (pinion, wheel)))
    shafts = sum(
        (shaft_assembly(line, design) for line in design.shafts), Assembly((), tuple(meshes) * design.detail.teeth)
    )
    return shafts + housing_assembly(design.housing, design.shafts, design.detail)
