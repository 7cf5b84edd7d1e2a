"""Runs the stages: read, size, check, model, write."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from threadpoolctl import threadpool_limits

from cad.parts.gears import tooth_band
from calc.checks import as_rules, at_most
from calc.design import Progress
from calc.errors import GeometryError, InputError
from calc.spec import Spec
from exports.drawings.files import write_drawings
from exports.handoff.dxf import write_outline, write_profile
from exports.handoff.parameter_files import PARAMETER_FILES
from exports.handoff.rexs import write_rexs
from exports.record import Record
from exports.report.page import write_report
from exports.results import write_results
from exports.workbook.writer import write_workbook
from pipeline.designs import Plan, sized_plan
from pipeline.edits import plan_from_workbook
from pipeline.kinds import Kind
from pipeline.output import WORKBOOK, default_folder, output_folder
from pipeline.result import Result, result_of
from pipeline.specs import read_spec


def _record(plan: Plan, path: Path) -> Record:
    try:
        design, parameters = plan.derive()
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    headline = plan.kind.machine.headline
    record = Record(plan.spec, design, parameters, plan.calculated, design.checks, plan.changes, headline=headline)
    try:
        return replace(record, assembly=plan.kind.assemble(design))
    except GeometryError as error:
        check = at_most("geometry_valid_solids", 1, 0, "parts", "dimensions", str(error))
        return replace(record, checks=(*record.checks, *as_rules([check])))


def _write_handoff(record: Record, folder: Path) -> None:
    folder.mkdir()
    for name, content in PARAMETER_FILES.items():
        (folder / name).write_text(content(record), encoding="utf-8")
    if record.design.placed_stages:
        write_rexs(record, folder / "model.rexs")
    for name, gear in record.design.placed_gears.items() if record.assembly else ():
        write_outline(tooth_band(gear).outline, record.stamp, folder / f"{name}.dxf")
    for name, curves in record.design.profiles().items():
        write_profile(curves, record.stamp, folder / f"{name}.dxf")


def sized(kind: Kind, spec: Spec, path: Path, progress: Progress) -> Record:
    """The design that meets a spec, with its checks and its recipes. `path` is the spec's file, for messages."""
    # The matrices are small, and threads that wait on a busy machine make them several times slower.
    with threadpool_limits(1):
        plan = sized_plan(kind, spec, path, progress)
        progress("Checking the design")
        return _record(plan, path)


def calculated(path: Path, progress: Progress) -> Record:
    """The design of a spec or a workbook."""
    suffix = path.suffix.lower()
    if suffix not in (".toml", ".xlsx"):
        raise InputError(f"{path}: expected a spec (.toml) or a workbook (.xlsx)")
    if suffix == ".toml":
        return sized(*read_spec(path), path, progress)
    with threadpool_limits(1):
        return _record(plan_from_workbook(path), path)


def written(record: Record, source: Path, folder: Path, progress: Progress, *, solids: bool) -> tuple[Record, Result]:
    """Writes a design's files, with `solids` after modelling and checking it."""
    with output_folder(folder) as out:
        if solids and record.assembly:
            progress("Loading the CAD kernel")
            from pipeline.geometry import with_geometry, write_solids

            record = with_geometry(record, progress)
            write_solids(record, out.staging, progress)
        progress("Writing the workbook and the hand-off files")
        write_workbook(record, out.staging / WORKBOOK)
        write_drawings(record, out.staging / "drawings")
        write_results(record, out.staging / "results.json")
        _write_handoff(record, out.staging / "handoff")
        write_report(record, out.staging / "report.html")
        workbook = out.publish(source)
    return record, result_of(record, folder, workbook, tuple(out.notes))


def run(
    source: str | PathLike[str], output: str | PathLike[str] | None, progress: Progress, *, solids: bool
) -> tuple[Record, Result]:
    record = calculated(Path(source), progress)
    folder = default_folder(record.spec.name) if output is None else Path(output)
    return written(record, Path(source), folder, progress, solids=solids)
