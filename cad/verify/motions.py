"""Takes a mechanism through its poses."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from cad.model import Motion
from cad.verify.bodies import Body, Offsets, neighbours, overlap


@dataclass(frozen=True)
class Faults:
    clashes: list[str]
    gaps: list[str]


def _clashes(bodies: Mapping[str, Body], moved: set[str]) -> Iterator[str]:
    for first, second in neighbours(list(bodies.values())):
        if {first.name, second.name} & moved and overlap(first.shrunk, second.shrunk):
            yield f"{first.name} meets {second.name}"


def motion_faults(motion: Motion, at_rest: Mapping[str, Body], offsets: Mapping[str, Offsets]) -> Faults:
    faults = Faults([], [])
    for pose in motion.poses:
        moved = {each.name: Body(each, offsets[each.part.name]) for each in pose.instances}
        bodies = {**at_rest, **moved}
        faults.clashes.extend(f"{clash} at {pose.label}" for clash in _clashes(bodies, set(moved)))
        for first, second in motion.touching:
            if not overlap(bodies[first].swollen, bodies[second].swollen):
                faults.gaps.append(f"{first} leaves {second} at {pose.label}")
    return faults
