"""Which parts touch, which overlap, and what follows for how they are held."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold, OpType

from cad.model import Assembly, Role
from cad.verify.bodies import Body, neighbours, overlap

END_PLAY = 0.1  # mm: a part that can move this far along its axis is not held


@dataclass(frozen=True)
class Contact:
    """`overlap` is in mm³, and zero for parts that only touch."""

    first: Body
    second: Body
    overlap: float


def _touching(body: Body, others: Sequence[Body]) -> list[Body]:
    """Most neighbours of a large part miss it, and one boolean can say so for all the copies of a part."""
    if len(others) > 2:
        together = Manifold.batch_boolean([other.swollen for other in others], OpType.Add)
        if not overlap(body.swollen, together):
            return []
    return [other for other in others if overlap(body.swollen, other.swollen)]


def contacts_of(bodies: Iterable[Body]) -> list[Contact]:
    batches: defaultdict[tuple[Body, str], list[Body]] = defaultdict(list)
    for pair in neighbours(list(bodies)):
        small, large = sorted(pair, key=lambda body: float((body.box[1] - body.box[0]).prod()))
        batches[large, small.instance.part.name].append(small)
    return [
        Contact(large, small, overlap(large.shrunk, small.shrunk))
        for (large, _), smalls in batches.items()
        for small in _touching(large, smalls)
    ]


def _reached(starts: Iterable[str], links: Iterable[tuple[str, str]]) -> set[str]:
    """`starts`, and every name from which a chain of links leads to one of them."""
    sources = defaultdict(list)
    for source, target in links:
        sources[target].append(source)
    reached, waiting = set(), list(starts)
    while waiting:
        if (name := waiting.pop()) not in reached:
            reached.add(name)
            waiting += sources[name]
    return reached


def _ground(assembly: Assembly) -> list[str]:
    return [each.name for each in assembly.instances if each.role is Role.FRAME or each.name in assembly.grounded]


def floating_parts(assembly: Assembly, contacts: Sequence[Contact]) -> list[str]:
    """Parts that no chain of contacts joins to the first part of the frame."""
    links = [link for c in contacts for link in ((c.first.name, c.second.name), (c.second.name, c.first.name))]
    joined = _reached(assembly.grounded or _ground(assembly)[:1], links)
    return [instance.name for instance in assembly.instances if instance.name not in joined]


def loose_parts(assembly: Assembly, contacts: Sequence[Contact]) -> Iterator[str]:
    """Parts that can move along z: no chain of abutments and bearings stops them against the frame."""
    stops = [(path.source, path.target, path.direction) for path in assembly.thrust_paths]
    for contact in contacts:
        first, second = contact.first, contact.second
        roles = {first.instance.role, second.instance.role}
        for direction in (-1, 1) if Role.STACKED in roles and Role.FITTED not in roles else ():
            if overlap(first.shrunk.translate((0, 0, direction * END_PLAY)), second.shrunk) > contact.overlap:
                stops += [(first.name, second.name, direction), (second.name, first.name, -direction)]
    for direction, word in ((-1, "−z"), (1, "+z")):
        held = _reached(_ground(assembly), [(source, target) for source, target, way in stops if way == direction])
        stacked = (instance.name for instance in assembly.instances if instance.role is Role.STACKED)
        yield from (f"{name} towards {word}" for name in stacked if name not in held)


def blocked_parts(bodies: Mapping[str, Body]) -> Iterator[str]:
    """Hubs and rings that cannot slide to their seats: their shadow along z meets that of the shaft still to pass."""
    for body in bodies.values():
        if body.instance.slides and (shaft := bodies.get(body.instance.slides[0])):
            side = body.instance.slides[1]
            to_pass = shaft.shrunk.trim_by_plane((0, 0, side), side * body.box[(side + 1) // 2, 2])
            if to_pass.is_empty():
                continue
            low, high = to_pass.bounding_box()[:3], to_pass.bounding_box()[3:]
            # Only what lies within the shaft's own width can meet it, which leaves a wheel's teeth out.
            column = Manifold.cube((high[0] - low[0], high[1] - low[1], body.box[1, 2] - body.box[0, 2]))
            near = body.shrunk ^ column.translate((low[0], low[1], body.box[0, 2]))
            if (near.project() ^ to_pass.project()).area() > 1e-3:
                yield body.name


def travel_clashes(assembly: Assembly, bodies: Mapping[str, Body]) -> Iterator[str]:
    for travel in assembly.travels:
        mover = bodies[travel.instance]
        for offset in travel.offsets:
            shifted, box = mover.shrunk.translate((0, 0, offset)), mover.box + np.array([0, 0, offset])
            near = (
                b
                for b in bodies.values()
                if b is not mover and (b.box[0] <= box[1]).all() and (box[0] <= b.box[1]).all()
            )
            yield from (f"{mover.name} meets {b.name} after {offset:g} mm" for b in near if overlap(shifted, b.shrunk))
