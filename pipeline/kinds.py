"""The registry of machine kinds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cad.assemblies import bearing_stack as bearing_stack_assembly
from cad.assemblies import cambox as cambox_assembly
from cad.assemblies import gear_pair as gear_pair_assembly
from cad.assemblies import gearbox as gearbox_assembly
from cad.assemblies import reducer as reducer_assembly
from cad.model import Assembly
from calc.design import Design, Machine
from calc.errors import InputError, suggestion
from calc.machines import bearing_stack, cambox, gear_pair, gearbox, reducer
from calc.parameters import normal_name


@dataclass(frozen=True)
class Kind:
    """`whole` returns plain data, so a kind loads without the CAD kernel. Its example is `templates/<name>.toml`."""

    name: str
    machine: Machine
    whole: Callable[[Any], Assembly]

    def assemble(self, design: Design) -> Assembly:
        return self.whole(design) if design.detail.teeth else self.whole(design).without_teeth()


KINDS = (
    Kind("reducer", reducer.MACHINE, reducer_assembly.assemble),
    Kind("gearbox", gearbox.MACHINE, gearbox_assembly.assemble),
    Kind("cambox", cambox.MACHINE, cambox_assembly.assemble),
    Kind("bearing_stack", bearing_stack.MACHINE, bearing_stack_assembly.assemble),
    Kind("gear_pair", gear_pair.MACHINE, gear_pair_assembly.assemble),
)


def kind_named(name: Any, place: str) -> Kind:
    for kind in KINDS:
        if isinstance(name, str) and normal_name(name) == normal_name(kind.name):
            return kind
    found = "it is missing" if name is None else f"found {name!r}"
    raise InputError(f"{place}: {found}; {suggestion(str(name or ''), (kind.name for kind in KINDS))}")
