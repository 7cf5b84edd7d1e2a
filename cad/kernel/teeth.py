"""The faces of a band of teeth.

A helical flank is written down as a B-spline surface, not swept: turning a curve is linear in its poles, so the net is
the outline's poles times those of one helix. It is as exact between sections as on them.
"""

import math
from dataclasses import dataclass
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp, gp_Pnt, gp_Vec
from OCP.TColgp import TColgp_Array2OfPnt

from cad.kernel.curves import closed_wire, geometry_of, interpolant
from cad.recipes import SAME_PLACE
from calc.shapes import Band, Curve

_LARGEST_STEP = 0.08  # radians of twist between the points that a helix is drawn through


@dataclass(frozen=True)
class Teeth:
    faces: list[cq.Face]
    start_rim: cq.Wire
    end_rim: cq.Wire


def _around(geometries: list[Any], teeth: int) -> list[Any]:
    return [each.Rotated(gp.OZ_s(), 2 * math.pi * tooth / teeth) for tooth in range(teeth) for each in geometries]


def _helicoid(curve: Curve, band: Band) -> Geom_BSplineSurface:
    count = max(6, math.ceil(abs(band.lead) * (band.end - band.start) / _LARGEST_STEP) + 1)
    heights = np.linspace(band.start, band.end, count)
    helix, v_knots, v_counts, v_degree = interpolant(np.column_stack([np.exp(1j * band.angle_at(heights)), heights]))
    poles, u_knots, u_counts, u_degree = interpolant(curve.sampled(4))
    net = TColgp_Array2OfPnt(1, len(poles), 1, len(helix))
    for row, pole in enumerate(poles, 1):
        for column, (turn, z) in enumerate(helix, 1):
            net.SetValue(row, column, gp_Pnt((pole * turn).real, (pole * turn).imag, z.real))
    return Geom_BSplineSurface(net, u_knots, v_knots, u_counts, v_counts, u_degree, v_degree)


def teeth_of(band: Band) -> Teeth:
    outline = band.outline
    if band.lead:
        surfaces = _around([_helicoid(curve, band) for curve in outline.pitch], outline.teeth)
        faces = [cq.Face(BRepBuilderAPI_MakeFace(surface, SAME_PLACE).Face()) for surface in surfaces]
        return Teeth(faces, *(closed_wire(surface.VIso(v) for surface in surfaces) for v in (0, 1)))
    pitch = [geometry_of(curve.turned(band.phase), lambda p: (p.real, p.imag, band.start)) for curve in outline.pitch]
    prism = BRepPrimAPI_MakePrism(
        closed_wire(_around(pitch, outline.teeth)).wrapped, gp_Vec(0, 0, band.end - band.start), True
    )
    return Teeth(cq.Shape.cast(prism.Shape()).Faces(), cq.Wire(prism.FirstShape()), cq.Wire(prism.LastShape()))
