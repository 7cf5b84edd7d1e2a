"""Runs the stages: read, size, check, model, write."""

import sys
from dataclasses import replace
from importlib import import_module
from os import PathLike
from pathlib import Path

from threadpoolctl import threadpool_limits

from _drivewright.cad.verify.validity import valid_solids
from _drivewright.calc.core.errors import GeometryError, InputError
from _drivewright.calc.core.spec import Spec
from _drivewright.calc.train.design import Progress
from _drivewright.exports.record import Record
from _drivewright.exports.report.page import write_report
from _drivewright.exports.results import write_results
from _drivewright.exports.rexs.reader import SUFFIXES as REXS_SUFFIXES
from _drivewright.exports.workbook.writer import write_workbook
from _drivewright.pipeline.inputs.specs import read_rexs, read_spec
from _drivewright.pipeline.kinds import Kind
from _drivewright.pipeline.result import Check, Result
from _drivewright.pipeline.stages.designs import Plan, cached_plan, sized_plan
from _drivewright.pipeline.stages.edits import plan_from_workbook
from _drivewright.pipeline.stages.workers import Workers, builders, worker_count
from _drivewright.pipeline.storage.cache import Cache
from _drivewright.pipeline.storage.manifest import WORKBOOK
from _drivewright.pipeline.storage.output import default_folder, output_folder

_WRITERS = (
    "_drivewright.pipeline.stages.run",
    "_drivewright.exports.handoff.files",
    "_drivewright.exports.drawings.files",
)


def silent(_step: str) -> None:
    """For a run that shows no progress."""


def one_thread() -> threadpool_limits:
    """The matrices are small, and threads that wait on a busy machine make them several times slower."""
    import_module("scipy.linalg")  # its BLAS is its own, and a limit reaches only what is loaded
    return threadpool_limits(1)


def _record(plan: Plan, path: Path) -> Record:
    try:
        design, parameters = plan.derive()
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    machine = plan.kind.machine
    record = Record(plan.spec, design, parameters, plan.calculated, design.checks, plan.changes)
    record = replace(
        record,
        headline=machine.headline,
        nameplate=machine.nameplate,
        not_rated=tuple(machine.not_rated(plan.spec, design)),
        caveats=tuple(machine.caveats(plan.spec, design)) if machine.caveats else (),
    )
    try:
        full = replace(design.detail, teeth=1, fasteners=1)
        detailed = None if design.detail == full else plan.kind.assemble(replace(design, detail=full))
        return replace(record, assembly=plan.kind.assemble(design), detailed=detailed)
    except GeometryError as error:
        return replace(record, checks=(*record.checks, valid_solids([str(error)], "dimensions")))


def sized(kind: Kind, spec: Spec, path: Path, progress: Progress, *, may_recall: bool = False) -> Record:
    """The design that meets a spec, with its checks and its recipes. `path` is the spec's file, for messages."""
    with one_thread():
        plan = (cached_plan if may_recall else sized_plan)(kind, spec, path, progress)
        progress("Checking the design")
        return _record(plan, path)


def calculated(path: Path, progress: Progress) -> Record:
    """The design of a spec, a workbook or a REXS model."""
    suffix = path.suffix.lower()
    if suffix in REXS_SUFFIXES:
        return sized(*read_rexs(path), path, progress)
    if suffix not in (".toml", ".xlsx"):
        raise InputError(f"{path}: expected a spec (.toml), a workbook (.xlsx) or a REXS model (.rexs, .rexsj, .rexsz)")
    if suffix == ".toml":
        return sized(*read_spec(path), path, progress, may_recall=True)
    with one_thread():
        return _record(plan_from_workbook(path), path)


def _write_for_the_shop(record: Record, folder: Path) -> list[str]:
    """Returns notes on text that a file cannot show. The libraries are slow to load, so a worker may load them."""
    from _drivewright.exports.drawings.files import write_drawings
    from _drivewright.exports.handoff.files import write_handoff

    return [*write_drawings(record, folder / "drawings"), *write_handoff(record, folder / "handoff")]


def _result(record: Record, folder: Path, workbook: Path, notes: tuple[str, ...]) -> Result:
    checks = (
        Check(c.name, float(c.value), float(c.limit), c.unit, bool(c.passed), c.warning, c.margin, c.method)
        for c in record.checks
    )
    return Result(
        kind=record.spec.kind,
        name=record.spec.name,
        passed=record.passed,
        folder=folder,
        workbook=workbook,
        parameters={name: parameter.value for name, parameter in record.parameters.items()},
        checks={check.name: check for check in checks},
        masses={name: body.mass for name, body in (record.masses or {}).items()},
        notes=notes,
        not_rated=record.not_rated,
    )


def _written(
    record: Record,
    source: Path,
    folder: Path,
    workers: Workers,
    progress: Progress,
    *,
    solids: bool,
    fine_stl: bool = False,
) -> tuple[Record, Result]:
    with output_folder(folder) as out, workers:  # the workers stop before what they write into is cleared
        if solids:
            from _drivewright.pipeline.stages.geometry import with_geometry, write_solids
            from _drivewright.pipeline.stages.models import Modeller

            progress("Modelling the parts")
            record, models = with_geometry(record, Modeller(workers, Cache(), progress), views=True)
        progress("Writing the files")
        drawings = workers.start(_write_for_the_shop, replace(record, coarse_meshes=None), out.staging)
        if solids:
            write_solids(record, models, out.staging, fine_stl=fine_stl)
        write_workbook(record, out.staging / WORKBOOK)
        write_results(record, out.staging / "results.json")
        write_report(record, out.staging / "report.html")
        out.notes += drawings()
        workbook = out.publish(source)
    return record, _result(record, folder, workbook, tuple(out.notes))


def built(record: Record, source: Path, folder: Path, progress: Progress) -> Record:
    """Models, checks and writes a design in this process alone, as a sweep's worker does."""
    return _written(record, source, folder, Workers(0), progress, solids=True)[0]


def run(
    source: str | PathLike[str],
    output: str | PathLike[str] | None,
    progress: Progress,
    *,
    solids: bool,
    fine_stl: bool = False,
) -> tuple[Record, Result]:
    """All of `calc`, or with `solids` all of `build`. Without `output`, the files go to `out/<name>`."""
    # A program that has loaded the writers already gains nothing from a worker that must load them.
    with builders() if solids else Workers(int("ezdxf" not in sys.modules and worker_count() > 1)) as workers:
        workers.load(*_WRITERS)
        record = calculated(Path(source), progress)
        folder = default_folder(record.spec.name) if output is None else Path(output)
        return _written(record, Path(source), folder, workers, progress, solids=solids, fine_stl=fine_stl)
