"""Bearings about z, with the inboard face at z = 0."""

from cad.model import Part, part_name
from cad.parts import colours
from cad.recipes import Turned
from calc.elements.bearings.catalogue import Bearing
from calc.elements.bearings.internals import Internals
from calc.materials import BEARING_STEEL
from calc.shapes import Curve, loop


def _part(bearing: Bearing, piece: str, section: tuple[Curve, ...]) -> Part:
    colour = colours.ROLLING_ELEMENT if piece in ("ball", "roller") else colours.RING
    return Part(part_name(f"bearing {bearing.designation} {piece}"), Turned(section), BEARING_STEEL, colour)


def element_word(bearing: Bearing) -> str:
    return "ball" if bearing.has_balls else "roller"


def bearing_parts(bearing: Bearing, internals: Internals) -> tuple[Part, Part, Part]:
    """Inner ring, outer ring and one rolling element."""
    return (
        _part(bearing, "inner ring", internals.inner_ring),
        _part(bearing, "outer ring", internals.outer_ring),
        _part(bearing, element_word(bearing), internals.element),
    )


def envelope_part(bearing: Bearing) -> Part:
    """The whole bearing as one ring, stepped where the inner ring is narrower so as to clear the retaining ring."""
    bore, outer, middle, corner = bearing.bore / 2, bearing.outer / 2, bearing.mean_diameter / 2, bearing.corner
    step = (
        [complex(middle, bearing.width), complex(middle, bearing.cone_width)]
        if bearing.cone_width != bearing.width
        else []
    )
    section = loop(
        complex(bore, corner),
        bore + corner,
        outer,
        complex(outer, bearing.width),
        *step,
        complex(bore, bearing.cone_width),
    )
    return _part(bearing, "envelope", section)
