"""The geometry stage: solids, their checks, and their files. Only `build` imports it, and with it the CAD kernel."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from cad.kernel.solids import build_part
from cad.verify.checks import geometry_checks
from calc.checks import as_rules, at_most
from calc.design import Progress
from calc.errors import GeometryError
from exports.glb import write_glb
from exports.record import Record
from exports.step import write_assembly_step, write_part_step
from exports.stl import write_stl


def with_geometry(record: Record, progress: Progress) -> Record:
    """Models and checks the record's assembly. If any part has no valid solid, `built` stays None."""
    assembly = record.assembly
    if assembly is None:
        return record
    parts, built, errors = assembly.posed_parts, {}, []
    for number, (name, part) in enumerate(parts.items(), 1):
        progress(f"Modelling part {number} of {len(parts)}: {name}")
        try:
            built[name] = build_part(part)
        except GeometryError as error:
            errors.append(str(error))
    checks = as_rules([at_most("geometry_valid_solids", len(errors), 0, "parts", "CAD kernel", "; ".join(errors))])
    if errors:
        return replace(record, checks=(*record.checks, *checks))

    meshes = {name: each.meshed for name, each in built.items()}
    verdict = geometry_checks(assembly, meshes, progress)
    masses = {
        each.name: meshes[each.part.name].measured.placed(each.placement, each.part.stock.density)
        for each in assembly.instances
    }
    shown = {name: built[name] for name in assembly.parts}
    return replace(
        record, checks=(*record.checks, *checks, *verdict.checks), masses=masses, built=shown, clashes=verdict.clashes
    )


def write_solids(record: Record, folder: Path, progress: Progress) -> None:
    assembly, built = record.assembly, record.built
    if assembly is None or built is None:
        return
    parts, meshes = assembly.parts, {name: each.meshed for name, each in built.items()}
    (folder / "parts").mkdir()
    for number, (name, part) in enumerate(parts.items(), 1):
        progress(f"Writing part {number} of {len(parts)}: {name}")
        write_part_step(part, built[name].solid, record.stamp, folder / "parts" / f"{name}.step")
        write_stl([(meshes[name].mesh, np.eye(4))], record.stamp, folder / "parts" / f"{name}.stl")
    progress("Writing the assembly")
    solids = {name: each.solid for name, each in built.items()}
    write_assembly_step(record.spec.name, assembly, solids, record.stamp, folder / "assembly.step")
    placed = [(meshes[each.part.name].mesh, each.placement) for each in assembly.instances]
    write_stl(placed, record.stamp, folder / "assembly.stl")
    write_glb(record, folder / "assembly.glb")
