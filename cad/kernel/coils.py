"""Helical springs. The wire's surface is written down as a B-spline net, since a sweep is slow to mesh and to cut."""

import math
from itertools import pairwise

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from OCP.TColgp import TColgp_Array2OfPnt

from cad.kernel.curves import closed_wire, interpolant
from cad.kernel.turned import solid_within
from cad.recipes import SAME_PLACE, Coil
from calc.arrays import Array

_POINTS_PER_HALF_TURN = 9


def _patch(coil: Coil, turns: Array, half: int) -> Geom_BSplineSurface:
    """The upper or the lower half of the wire, whose section lies in a plane through the axis."""
    helix, v_knots, v_counts, v_degree = interpolant(np.column_stack([np.exp(2j * np.pi * turns), coil.rise(turns)]))
    section = coil.diameter / 2 + coil.wire / 2 * np.exp(1j * np.pi * (half + np.linspace(0, 1, 9)))
    poles, u_knots, u_counts, u_degree = interpolant(section)
    net = TColgp_Array2OfPnt(1, len(poles), 1, len(helix))
    for row, pole in enumerate(poles, 1):
        for column, (turn, z) in enumerate(helix, 1):
            net.SetValue(row, column, gp_Pnt(pole.real * turn.real, pole.real * turn.imag, z.real + pole.imag))
    return Geom_BSplineSurface(net, u_knots, v_knots, u_counts, v_counts, u_degree, v_degree)


def coil_solid(coil: Coil) -> cq.Shape:
    edges = np.linspace(0, coil.turns, math.ceil(2 * coil.turns) + 1)
    pieces = [
        [_patch(coil, np.linspace(start, end, _POINTS_PER_HALF_TURN), half) for half in (0, 1)]
        for start, end in pairwise(edges)
    ]
    sewing = BRepBuilderAPI_Sewing(100 * SAME_PLACE)
    for surface in (surface for piece in pieces for surface in piece):
        sewing.Add(BRepBuilderAPI_MakeFace(surface, SAME_PLACE).Face())
    for piece, end in ((pieces[0], 0), (pieces[-1], 1)):
        sewing.Add(cq.Face.makeFromWires(closed_wire(surface.VIso(end) for surface in piece)).wrapped)
    sewing.Perform()
    wire = solid_within(cq.Shape.cast(sewing.SewedShape()).Shells()[0])
    reach = coil.diameter + coil.wire
    return wire.intersect(cq.Solid.makeBox(2 * reach, 2 * reach, coil.length, (-reach, -reach, 0)))
