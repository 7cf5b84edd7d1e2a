"""Turned parts. One with teeth is sewn from its faces, since booleans on hundreds of flanks are slow and fragile."""

import math
from dataclasses import dataclass
from itertools import pairwise

import cadquery as cq
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeSolid,
    BRepBuilderAPI_Sewing,
)
from OCP.BRepLib import BRepLib
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.gp import gp, gp_Pln, gp_Pnt
from OCP.TopoDS import TopoDS

from cad.kernel.curves import closed_wire, geometry_of
from cad.kernel.teeth import teeth_of
from cad.recipes import SAME_PLACE, Turned
from calc.errors import GeometryError
from calc.shapes import Curve


@dataclass(frozen=True)
class _Rim:
    """Where a wall ends, with its least and greatest radius. A wall on the axis has no wire."""

    z: float
    radii: tuple[float, float]
    wire: cq.Wire | None


def _in_section(point: complex) -> tuple[float, float, float]:
    return point.real, 0.0, point.imag


def _circle(point: complex) -> _Rim:
    has_size = point.real > SAME_PLACE
    wire = cq.Wire.makeCircle(point.real, (0, 0, point.imag), (0, 0, 1)) if has_size else None
    return _Rim(point.imag, (point.real, point.real), wire)


def _wall(curve: Curve, recipe: Turned) -> tuple[list[cq.Face], _Rim, _Rim]:
    if band := recipe.band_on(curve):
        teeth, radii = teeth_of(band), band.outline.radii
        rims = _Rim(band.start, radii, teeth.start_rim), _Rim(band.end, radii, teeth.end_rim)
        return (teeth.faces, *rims) if curve.start.imag < curve.end.imag else (teeth.faces, rims[1], rims[0])
    first, last = _circle(curve.start), _circle(curve.end)
    if first.wire is None and last.wire is None:
        return [], first, last
    edge = BRepBuilderAPI_MakeEdge(geometry_of(curve, _in_section)).Edge()
    return [cq.Face(BRepPrimAPI_MakeRevol(edge, gp.OZ_s(), 2 * math.pi).Shape())], first, last


def _flat(first: _Rim, second: _Rim) -> list[cq.Face]:
    """The plane face between two walls, unless they meet."""
    inner, outer = sorted((first, second), key=lambda rim: rim.radii)
    if outer.wire is None or outer.radii[1] - inner.radii[0] < SAME_PLACE:
        return []
    if inner.radii[1] >= outer.radii[0] - SAME_PLACE:
        raise GeometryError(f"at z = {first.z:.4g} mm a diameter runs into the teeth beside it")
    face = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, first.z), gp.DZ_s()), outer.wire.wrapped, False)
    if inner.wire is not None:
        face.Add(TopoDS.Wire(inner.wire.wrapped.Reversed()))
    return [cq.Face(face.Face())]


def turned_solid(recipe: Turned) -> cq.Shape:
    if not recipe.bands:
        section = cq.Face.makeFromWires(closed_wire(geometry_of(curve, _in_section) for curve in recipe.section))
        return cq.Shape.cast(BRepPrimAPI_MakeRevol(section.wrapped, gp.OZ_s(), 2 * math.pi).Shape())
    if sum(recipe.band_on(curve) is not None for curve in recipe.walls) != len(recipe.bands):
        raise GeometryError("its section has no place for its teeth")
    walls = [_wall(curve, recipe) for curve in recipe.walls]
    pairs = pairwise([*walls, walls[0]])
    return sewn_solid([face for (faces, _, end), (_, start, _) in pairs for face in faces + _flat(end, start)])


def sewn_solid(faces: list[cq.Face]) -> cq.Solid:
    sewing = BRepBuilderAPI_Sewing(10 * SAME_PLACE, True, False, False)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    shells = cq.Shape.cast(sewing.SewedShape()).Shells()
    if sewing.NbFreeEdges() or len(shells) != 1:
        raise GeometryError("its faces do not close")
    return solid_within(shells[0])


def solid_within(shell: cq.Shell) -> cq.Solid:
    solid = BRepBuilderAPI_MakeSolid(shell.wrapped).Solid()
    BRepLib.OrientClosedSolid_s(solid)
    return cq.Solid(solid)
