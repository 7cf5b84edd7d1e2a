"""A stepped shaft as a row of sections, and the notches that they make."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from calc.elements.hubs.keys import Key
from calc.elements.hubs.splines import InvoluteSpline, Spline
from calc.elements.shafts import notches
from calc.elements.shafts.features import Thread, Undercut, undercut_for
from calc.elements.shafts.notches import Notch, Steel
from calc.shapes import Outline

_GROOVE_CORNER = 0.1  # in groove widths, DIN 471


class Use(Enum):
    """What sits or runs on a section, which decides its fit, run-out and finish."""

    FREE = auto()
    BEARING = auto()
    SEAL = auto()
    RACEWAY = auto()  # needles run on it
    HUB = auto()  # a coupling, a gear or a wheel is centred on it


@dataclass(frozen=True)
class Section:
    """`diameter` is the solid core: the root of a gear, the base circle of a cam, or a spline's minor diameter.

    A thread is a cylinder of its nominal diameter. `fit` is an ISO 286 class, where the design fixes one.
    `corner` is the largest fillet that the part on this section clears. `gear` names a gear that is cut here.
    """

    name: str
    start: float
    end: float
    diameter: float
    corner: float = 0.0
    spline: Spline | None = None
    gear: str | None = None
    key: Key | None = None
    is_press_seat: bool = False
    is_groove: bool = False
    rib: float = 0.0  # what teeth add to the diameter for stiffness, though not for stress
    use: Use = Use.FREE
    fit: str = ""
    thread: Thread | None = None
    cam: Outline | None = None  # hardened lobes, with a tooth of the outline for each
    has_undercut: bool = False  # at a shoulder, in place of the fillet
    lead_in: float = 0.0  # the depth of a 20° cone at its edge, over which a seal is fitted

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def has_teeth(self) -> bool:
        return bool(self.spline or self.gear)

    @property
    def outer(self) -> float:
        return self.spline.major if self.spline else self.diameter


@dataclass(frozen=True)
class Step:
    """Where two sections meet. The fillet lies on the smaller; teeth and grooves have none.

    On a low step the fillet keeps its radius, and is cut short.
    """

    z: float
    smaller: Section
    larger: Section

    @property
    def undercut(self) -> Undercut | None:
        is_cut = self.smaller.has_undercut and self.larger.diameter > self.smaller.diameter + 1
        return undercut_for(self.smaller.diameter) if is_cut else None

    @property
    def lead_in(self) -> float:
        """The depth of the cone on the larger section. A groove keeps its flank."""
        rise = 0.0 if self.smaller.is_groove else (self.larger.diameter - self.smaller.diameter) / 2
        return min(self.larger.lead_in, rise)

    @property
    def fillet(self) -> float:
        if self.smaller.has_teeth or self.smaller.is_groove or self.undercut:
            return 0.0
        return math.floor(10 * min(self.smaller.corner, 0.48 * self.smaller.length) + 1e-6) / 10


def steps_of(sections: Sequence[Section]) -> list[Step]:
    return [Step(first.end, *sorted((first, second), key=lambda s: s.diameter)) for first, second in pairwise(sections)]


def volume(sections: Sequence[Section]) -> float:
    return sum(math.pi / 16 * (section.diameter + section.outer) ** 2 * section.length for section in sections)


def notches_of(sections: Sequence[Section], steel: Steel) -> Iterator[tuple[str, float, float, Notch]]:
    """Name, start, end and factors of every notch. An integral gear is taken as an involute spline."""
    for before, section in pairwise([sections[0], *sections]):
        place, diameter = (section.start, section.end), section.diameter
        if section.has_teeth:
            is_involute = section.gear is not None or isinstance(section.spline, InvoluteSpline)
            yield section.name, *place, notches.spline(diameter, steel, is_involute=is_involute)
        elif section.thread:
            yield section.name, *place, notches.v_notch(section.thread.minor, steel)
        elif section.key:
            yield f"{section.name}_keyway", *place, notches.keyway(diameter, steel)
        elif section.is_press_seat:
            yield section.name, *place, notches.press_seat(diameter, steel)
        elif section.is_groove:
            groove = (before.diameter - diameter) / 2, section.length, _GROOVE_CORNER * section.length
            yield section.name, *place, notches.ring_groove(diameter, *groove, steel)
    for step in steps_of(sections):
        smaller, larger = step.smaller, step.larger
        if larger.diameter > smaller.diameter and not (smaller.has_teeth or smaller.is_groove):
            if cut := step.undercut:
                notch = notches.undercut(smaller.diameter, larger.diameter, cut.radius, cut.depth, steel)
            else:
                notch = notches.shoulder(smaller.diameter, larger.diameter, max(step.fillet, 0.05), steel)
            yield f"{smaller.name}_shoulder_{'start' if step.z == smaller.start else 'end'}", step.z, step.z, notch
