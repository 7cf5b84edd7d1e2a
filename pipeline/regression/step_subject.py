"""A STEP file from any CAD system as a subject: one piece to a solid, checked for interference."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import cadquery as cq
import numpy as np

from cad.kernel.solids import exact_properties, mesh_of
from cad.kernel.survey import survey_of
from cad.meshes import is_closed, mitres_of, total_of
from cad.verify.bodies import Offsets, overlap
from cad.verify.signature import Surveyed
from calc.arrays import Array
from calc.design import Progress
from calc.errors import GeometryError, InputError
from exports.baseline import Baseline
from exports.step_reader import StepPart, read_assembly
from pipeline.regression.matching import expected_bodies, is_same_body
from pipeline.regression.subject import STEP_KIND, Piece, Subject


def _matrix(location: cq.Location) -> Array:
    transform = location.wrapped.Transformation()
    return np.array([*([transform.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)), [0, 0, 0, 1]])


def _solids(part: StepPart, baseline: Baseline | None) -> list[cq.Solid]:
    """Solids that together make one part of the baseline are joined. Any others stand each for itself."""
    solids = part.shape.Solids()
    if len(solids) < 2 or baseline is None:
        return solids
    bodies = [exact_properties(solid) for solid in solids]
    whole, least = total_of(bodies).placed(_matrix(part.location), 1), min(body.mass for body in bodies)
    # A housing with its plugs is nearly the housing, so every solid must be needed to make up the volume.
    fitting = (each for each in expected_bodies(baseline).values() if abs(each.mass - whole.mass) < least / 2)
    if not any(is_same_body(whole, body) for body in fitting):
        return solids
    joined = solids[0].fuse(*solids[1:]).Solids()
    return joined if len(joined) == 1 else solids


def _numbered(names: Sequence[str]) -> list[str]:
    """
    >>> _numbered(["ball", "ring", "ball", "ball #1"])
    ['ball #2', 'ring', 'ball #3', 'ball #1']
    """
    counts, taken, unique = Counter(names), set(names), []
    numbers: Counter[str] = Counter()
    for name in names:
        own = name
        while counts[name] > 1 and own in taken:
            numbers[name] += 1
            own = f"{name} #{numbers[name]}"
        unique.append(own)
    return unique


def _pieces(path: Path, parts: Sequence[StepPart], baseline: Baseline | None, progress: Progress) -> list[Piece]:
    shapes: dict[cq.Shape, Surveyed] = {}
    pieces = []
    for number, part in enumerate(parts, 1):
        progress(f"Meshing part {number} of {len(parts)}: {part.name}")
        try:
            for solid in _solids(part, baseline):
                if (bare := solid.located(cq.Location())) not in shapes:
                    shapes[bare] = Surveyed(survey_of(bare), mesh_of(bare))
                if not shapes[bare].survey.exact.mass > 0 or shapes[bare].mesh.is_empty:
                    raise GeometryError("it encloses no volume")
                pieces.append(Piece(part.name, part.product, shapes[bare], _matrix(part.location * solid.location())))
        except Exception as error:  # the kernel's errors share no base class
            raise InputError(f"{path}: {part.name} is not a sound solid: {error or type(error).__name__}") from error
    # Repeated names are numbered by place, so that the order in the file does not count.
    pieces.sort(key=lambda piece: (piece.name, *piece.exact.centre.round(2), piece.exact.mass))
    products = {piece.shape: piece.part for piece in pieces}
    part_names = dict(zip(products, _numbered(list(products.values())), strict=True))
    names = _numbered([piece.name for piece in pieces])
    return [replace(piece, name=name, part=part_names[piece.shape]) for piece, name in zip(pieces, names, strict=True)]


def _interference(pieces: Sequence[Piece]) -> Iterator[str]:
    closed = (shape for shape in {piece.shape for piece in pieces} if is_closed(shape.mesh))
    shrunk = {shape: Offsets(shape.mesh, mitres_of(shape.mesh)).shrunk for shape in closed}
    for piece in pieces:
        if piece.shape not in shrunk:
            yield f"{piece.name} is not watertight, so it cannot be checked for interference"
    bodies = [(p.name, shrunk[p.shape].transform(p.placement[:3])) for p in pieces if p.shape in shrunk]
    boxes = np.reshape([solid.bounding_box() for _, solid in bodies], (-1, 2, 3))
    for number, (name, solid) in enumerate(bodies):
        shared = np.minimum(boxes[:number, 1], boxes[number, 1]) - np.maximum(boxes[:number, 0], boxes[number, 0])
        for other, neighbour in (bodies[each] for each in np.flatnonzero((shared > 0).all(axis=1))):
            if volume := overlap(solid, neighbour):
                yield f"interference: {other} and {name} share {volume:.3g} mm³"


def step_subject(path: Path, baseline: Baseline | None, progress: Progress) -> Subject:
    progress(f"Reading {path.name}")
    parts = read_assembly(path)[1]
    pieces = _pieces(path, parts, baseline, progress)
    if not pieces:
        raise InputError(f"{path}: found no solids, expected an export of solid bodies, not of surfaces or facets")
    hollow = sorted({part.name for part in parts if not part.shape.Solids()})
    notes = (f"Left out, for having no solid: {', '.join(hollow)}.",) if hollow else ()
    progress("Looking for interference")
    return Subject(STEP_KIND, tuple(pieces), tuple(_interference(pieces)), notes=notes)
