"""Screws and plugs, with the underside of the head at z = 0 and the shank along −z, and dowels."""

import cmath
import math

from cad.model import Part, part_name
from cad.parts import colours
from cad.recipes import Combined, Cylinder, Prism, Turned
from calc.elements.housing.screws import Screw
from calc.materials import PLAIN_STEEL, SCREW_STEEL
from calc.shapes import loop


def screw_part(screw: Screw, length: float, kind: str = "screw") -> Part:
    shank, head, top = screw.diameter / 2, screw.head_diameter / 2, screw.head_height
    section = loop(-1j * length, complex(shank, -length), shank, head, complex(head, top), 1j * top)
    hexagon = loop(*(cmath.rect(screw.socket / math.sqrt(3), corner * math.pi / 3) for corner in range(6)))
    recipe = Combined((Turned(section),), (Prism(hexagon, "z", top - screw.socket_depth, top),))
    return Part(part_name(f"{kind} {screw.size}x{length:g}"), recipe, SCREW_STEEL, colours.FASTENER)


def dowel_part(diameter: float, length: float) -> Part:
    recipe = Cylinder(0, diameter, "z", -length / 2, length / 2)
    return Part(part_name(f"dowel {diameter:g}x{length:g}"), recipe, PLAIN_STEEL, colours.FASTENER)
