"""Triangle meshes of parts, and mass properties."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import trimesh
from manifold3d import Error, Manifold, Mesh64, OpType

from calc.arrays import Array
from calc.errors import GeometryError

CHORD_ERROR = 0.008  # mm: how far a mesh may lie from its solid
STL_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_WELD_GRID = 1e-5


@dataclass(frozen=True)
class MassProperties:
    """`inertia` is the tensor about the centre of mass, with −∫xy dm off its diagonal. Lengths are in mm."""

    mass: float
    centre: Array
    inertia: Array

    def placed(self, placement: Array, density: float) -> "MassProperties":
        """From the properties at unit density, in the part's own coordinates."""
        turn = placement[:3, :3]
        centre = turn @ self.centre + placement[:3, 3]
        return MassProperties(density * self.mass, centre, density * turn @ self.inertia @ turn.T)


def total_of(bodies: Sequence[MassProperties]) -> MassProperties:
    mass = sum(body.mass for body in bodies)
    centre = np.sum([body.mass * body.centre for body in bodies], axis=0) / mass
    inertia = np.zeros((3, 3))
    for body in bodies:
        arm = body.centre - centre
        inertia += body.inertia + body.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm))
    return MassProperties(mass, centre, inertia)


@dataclass(frozen=True)
class Meshed:
    """A part's mesh, and the kernel's own figures for its solid at unit density."""

    mesh: trimesh.Trimesh
    exact: MassProperties

    @cached_property
    def measured(self) -> MassProperties:
        properties = trimesh.triangles.mass_properties(self.mesh.triangles)
        return MassProperties(
            float(properties.volume), np.asarray(properties.center_mass), np.asarray(properties.inertia)
        )


def welded(corners: Array) -> trimesh.Trimesh:
    """One mesh from loose triangles. Those that collapse, as at a sphere's poles, are dropped."""
    points = corners.reshape(-1, 3).astype(float)
    first, index = trimesh.grouping.unique_rows(np.round(points / _WELD_GRID).astype(np.int64))
    faces = index.reshape(-1, 3)
    return trimesh.Trimesh(points[first], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)], process=False)


def to_manifold(vertices: Array, faces: Array) -> Manifold:
    solid = Manifold(Mesh64(np.array(vertices, np.float64, order="C"), np.array(faces, np.uint64, order="C")))
    if solid.status() != Error.NoError:
        raise GeometryError(f"a mesh is not a closed solid: {solid.status().name}")
    return solid


def difference(mesh: trimesh.Trimesh, cutters: Sequence[trimesh.Trimesh]) -> trimesh.Trimesh:
    solid = Manifold.batch_boolean(
        [to_manifold(each.vertices, each.faces) for each in (mesh, *cutters)], OpType.Subtract
    )
    return from_manifold(solid)


def from_manifold(solid: Manifold) -> trimesh.Trimesh:
    # Cuts leave slivers, which a file in single precision would collapse.
    result = solid.simplify(10 * _WELD_GRID).to_mesh64()
    return trimesh.Trimesh(np.array(result.vert_properties), np.array(result.tri_verts), process=False)
