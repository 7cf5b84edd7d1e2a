"""A solid's exact figures, and its signature: points on its faces.

Another solid has the same shape if its surface passes through those points, however it is split into faces or meshed.
That notices what volume and moments cannot: a helix of the other hand, teeth turned, a small hole moved.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import cadquery as cq
import numpy as np
import trimesh
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_State

from cad.meshes import MassProperties
from cad.verify.rounding import steady
from calc.arrays import Array

MOST_POINTS = 400
_ACCURACY = 1e-6  # of the integrals. The kernel's fixed rule can be 0.01 % off, by how faces are trimmed
_LEAST_PATTERN, _OF_A_PATTERN = 9, 3
_TRIES = 300
_STRIDES = np.array([0.7548776662466927, 0.5698402909980532])  # 1/ρ and 1/ρ², ρ³ = ρ + 1: they fill a square evenly
_NEAR = 0.05  # mm


def _integrated(rule: Any, shape: cq.Shape) -> Any:
    properties = GProp_GProps()
    rule(shape.wrapped, properties, _ACCURACY)
    return properties


def _points_on(face: cq.Face, start: int) -> Iterator[Array]:
    """Points inside the face, from place `start` of an even sequence; then, for a sliver, one on its edge."""
    low, high = np.reshape(BRepTools.UVBounds_s(face.wrapped), (2, 2)).T
    surface, trim = BRepAdaptor_Surface(face.wrapped), BRepTopAdaptor_FClass2d(face.wrapped, 1e-6)
    for number in range(start, start + _TRIES):
        u, v = low + (high - low) * ((0.13 + number * _STRIDES) % 1)
        if trim.Perform(gp_Pnt2d(u, v)) == TopAbs_State.TopAbs_IN:
            yield np.array(surface.Value(u, v).Coord())
    yield from (np.array(edge.positionAt(0.5).toTuple()) for edge in face.Edges()[:1])


@dataclass(frozen=True, eq=False)
class Surveyed:
    """A solid and its mesh, in the part's own coordinates. Each figure is found when it is first asked for."""

    solid: cq.Shape
    mesh: trimesh.Trimesh
    known: MassProperties | None = None

    @cached_property
    def exact(self) -> MassProperties:
        if self.known:
            return self.known
        found = _integrated(BRepGProp.VolumeProperties_s, self.solid)
        inertia = np.array([found.MatrixOfInertia().Row(row).Coord() for row in (1, 2, 3)])
        return MassProperties(found.Mass(), np.array(found.CentreOfMass().Coord()), inertia)

    @cached_property
    def _faces(self) -> list[tuple[cq.Face, Any]]:
        return [(face, _integrated(BRepGProp.SurfaceProperties_s, face)) for face in self.solid.Faces()]

    @cached_property
    def area(self) -> float:
        return math.fsum(found.Mass() for _, found in self._faces)

    def signature(self) -> Array:
        """One point on each plane face and two on each curved one. Of teeth about z, three stand for all."""
        patterns = defaultdict(list)
        for face, found in self._faces:
            x, y, z = found.CentreOfMass().Coord()
            key = tuple(steady(value, 3) for value in (z, math.hypot(x, y), found.Mass()))
            patterns[key].append((steady(x, 3), steady(y, 3), face))
        points: list[Array] = []
        for key in sorted(patterns):
            faces = [face for *_, face in sorted(patterns[key], key=lambda each: each[:2])]
            stride = math.ceil(len(faces) / _OF_A_PATTERN) if len(faces) >= _LEAST_PATTERN else 1
            for number, face in enumerate(faces[::stride]):
                points += islice(_points_on(face, 2 * number + 1), 1 if face.geomType() == "PLANE" else 2)
        return np.array(points[:: math.ceil(len(points) / MOST_POINTS)])

    @cached_property
    def _boxes(self) -> tuple[Array, Array]:
        """The low and the high corner of each triangle, as (axis, triangle)."""
        corners = np.asarray(self.mesh.vertices).T[:, np.asarray(self.mesh.faces).T]
        return np.ascontiguousarray(corners.min(axis=1)), np.ascontiguousarray(corners.max(axis=1))

    def _distance_within(self, point: Array, reach: float) -> float:
        low, high = self._boxes
        near = np.flatnonzero((low[0] <= point[0] + reach) & (high[0] >= point[0] - reach))
        near = near[np.linalg.norm(point.clip(low[:, near].T, high[:, near].T) - point, axis=1) <= reach]
        if not len(near):
            return math.inf
        triangles = np.asarray(self.mesh.vertices)[np.asarray(self.mesh.faces)[near]]
        with np.errstate(all="ignore"):  # a collapsed triangle has no nearest point, but its neighbours have
            nearest = trimesh.triangles.closest_point(triangles, np.tile(point, (len(near), 1)))
        return float(np.fmin.reduce(np.linalg.norm(nearest - point, axis=1), initial=math.inf))

    def distance(self, point: Array) -> float:
        """From a point to the mesh."""
        if (found := self._distance_within(point, _NEAR)) <= _NEAR:
            return found
        to_vertex = float(np.linalg.norm(np.asarray(self.mesh.vertices) - point, axis=1).min())
        return min(to_vertex, self._distance_within(point, to_vertex))
