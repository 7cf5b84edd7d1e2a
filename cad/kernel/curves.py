"""Plane curves as kernel edges and wires."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeVertex
from OCP.GC import GC_MakeArcOfCircle, GC_MakeSegment
from OCP.Geom import Geom_BSplineCurve
from OCP.gp import gp_Pnt
from OCP.TColgp import TColgp_Array1OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import TopoDS_Wire

from cad.recipes import SAME_PLACE
from cad.sampling import spline_through
from calc.arrays import Array
from calc.shapes import Curve

Lift: TypeAlias = Callable[[complex], tuple[float, float, float]]


def filled(array_type: Any, values: Sequence[Any]) -> Any:
    array = array_type(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array


def interpolant(values: Array) -> tuple[Array, Any, Any, int]:
    """Poles, knots, multiplicities and degree of the B-spline through evenly spread values."""
    spline = spline_through(values)
    knots, counts = np.unique(spline.t, return_counts=True)
    return (
        spline.c,
        filled(TColStd_Array1OfReal, knots.tolist()),
        filled(TColStd_Array1OfInteger, counts.tolist()),
        spline.k,
    )


def geometry_of(curve: Curve, lift: Lift) -> Any:
    if curve.kind == "spline":
        poles, *basis = interpolant(np.array(curve.points))
        return Geom_BSplineCurve(filled(TColgp_Array1OfPnt, [gp_Pnt(*lift(pole)) for pole in poles]), *basis)
    make = GC_MakeArcOfCircle if curve.kind == "arc" else GC_MakeSegment
    return make(*(gp_Pnt(*lift(point)) for point in curve.points)).Value()


def closed_wire(geometries: Iterable[Any]) -> cq.Wire:
    """Joins curves that follow each other. Sharing the vertices here spares the kernel a search for them."""
    curves, builder, wire = list(geometries), BRep_Builder(), TopoDS_Wire()
    vertices = [BRepBuilderAPI_MakeVertex(curve.Value(curve.FirstParameter())).Vertex() for curve in curves]
    builder.MakeWire(wire)
    for vertex in vertices:
        builder.UpdateVertex(vertex, SAME_PLACE)
    for curve, start, end in zip(curves, vertices, [*vertices[1:], vertices[0]], strict=True):
        builder.Add(
            wire, BRepBuilderAPI_MakeEdge(curve, start, end, curve.FirstParameter(), curve.LastParameter()).Edge()
        )
    wire.Closed(True)
    return cq.Wire(wire)
