"""Placed parts as solids for mesh booleans, each a little smaller and a little larger than true.

A mesh lies up to a chord error from its solid, so line-to-line fits overlap in slivers. Shrunken meshes overlap only
where solids truly do, and swollen ones wherever solids touch.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import trimesh
from manifold3d import Manifold

from cad.meshes import CHORD_ERROR, to_manifold
from cad.model import Instance
from calc.arrays import Array

SHRINK = CHORD_ERROR
SWELL = 2 * CHORD_ERROR
NOTHING = 1e-9  # mm³


def _mitres(mesh: trimesh.Trimesh) -> Array:
    """For each vertex, the move that carries all of its faces one unit outwards, by least squares."""
    corners = mesh.triangles.view(np.ndarray)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    doubled_areas = np.linalg.norm(normals, axis=1, keepdims=True)
    # A sliver's normal is noise.
    normals = np.where(doubled_areas > 1e-4 * np.ptp(corners, axis=1).max(axis=1)[:, None], normals, 0)
    normals /= np.maximum(doubled_areas, 1e-30)
    terms = np.column_stack([np.einsum("fi,fj->fij", normals, normals).reshape(-1, 9), normals])
    vertices, count = mesh.faces.view(np.ndarray).ravel(), len(mesh.vertices)
    sums = np.column_stack([np.bincount(vertices, np.repeat(term, 3), count) for term in terms.T])
    return np.linalg.solve(sums[:, :9].reshape(-1, 3, 3) + 0.02 * np.eye(3), sums[:, 9:, None])[..., 0]


class Offsets:
    def __init__(self, mesh: trimesh.Trimesh) -> None:
        mitres = _mitres(mesh)
        self.shrunk = to_manifold(mesh.vertices - SHRINK * mitres, mesh.faces)
        self.swollen = to_manifold(mesh.vertices + SWELL * mitres, mesh.faces)


@dataclass(frozen=True, eq=False)
class Body:
    instance: Instance
    offsets: Offsets

    @property
    def name(self) -> str:
        return self.instance.name

    @cached_property
    def shrunk(self) -> Manifold:
        return self.offsets.shrunk.transform(self.instance.placement[:3])

    @cached_property
    def swollen(self) -> Manifold:
        return self.offsets.swollen.transform(self.instance.placement[:3])

    @cached_property
    def box(self) -> Array:
        return np.reshape(self.swollen.bounding_box(), (2, 3))


def bodies_of(instances: Sequence[Instance], offsets: Mapping[str, Offsets]) -> dict[str, Body]:
    return {instance.name: Body(instance, offsets[instance.part.name]) for instance in instances}


def overlap(first: Manifold, second: Manifold) -> float:
    """The volume that two solids share."""
    volume = float((first ^ second).volume())
    return volume if volume > NOTHING else 0.0


def neighbours(bodies: Sequence[Body]) -> Iterator[tuple[Body, Body]]:
    """The pairs whose bounding boxes meet."""
    boxes = np.array([body.box for body in bodies])
    reaches = (boxes[:, None, 1] >= boxes[None, :, 0]).all(axis=2)
    for first, second in np.argwhere(np.triu(reaches & reaches.T, 1)):
        yield bodies[first], bodies[second]
