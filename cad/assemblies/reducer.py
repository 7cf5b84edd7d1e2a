"""A whole reducer."""

from cad.assemblies.housing import housing_assembly
from cad.assemblies.shafts import geared_shafts
from cad.model import Assembly
from calc.machines.reducer.design import Reducer


def assemble(design: Reducer) -> Assembly:
    return geared_shafts(design) + housing_assembly(design.housing, design.shafts, design.detail)
