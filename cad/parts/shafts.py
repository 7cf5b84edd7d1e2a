"""Shafts about z, and the small parts that sit on them. Key seats face +y."""

import math
from collections.abc import Mapping

from cad.model import Part, part_name
from cad.parts import colours
from cad.recipes import Combined, Prism, Recipe, Turned
from calc.elements.bearings.cages import Axle
from calc.elements.housing.covers import Circlip
from calc.elements.hubs.keys import KEY_STEEL, Key
from calc.elements.shafts.layout import Spacer
from calc.elements.shafts.line import ShaftLine
from calc.elements.shafts.sections import Section, Step, steps_of
from calc.materials import PLAIN_STEEL, SPRING_STEEL
from calc.shapes import Band, Curve, arc, loop


def _key_prism(key: Key, z: float, floor: float) -> Prism:
    radius, straight = key.width / 2, (key.length - key.width) / 2
    ends = arc(1j * (z + straight), radius, 0, math.pi), arc(1j * (z - straight), radius, math.pi, 2 * math.pi)
    return Prism(loop(*ends), "y", floor, floor + key.height)


def key_place(section: Section, key: Key) -> tuple[float, float]:
    """z of the key's middle, and y of its seat's floor."""
    return (section.start + section.end) / 2, section.diameter / 2 - key.depth


def key_part(key: Key) -> Part:
    name = part_name(f"key {key.width:g}x{key.height:g}x{key.length:g}")
    return Part(name, _key_prism(key, 0, 0), KEY_STEEL.stock, colours.SPACER)


def _step(step: Step, before: float, after: float) -> list[complex | Curve]:
    """The section's path across a step, between the radii on its two sides."""
    z, fillet, small = step.z, step.fillet, min(before, after)
    height = min(fillet, 0.8 * abs(after - before))
    if height < 0.01:
        return [complex(before, z), complex(after, z)]
    sweep = math.acos(1 - height / fillet)
    run = fillet * math.sin(sweep)
    if after > before:
        return [arc(complex(small + fillet, z - run), fillet, math.pi, math.pi - sweep), complex(after, z)]
    return [complex(before, z), arc(complex(small + fillet, z + run), fillet, sweep - math.pi, -math.pi)]


def shaft_part(name: str, line: ShaftLine, bands: Mapping[Section, Band]) -> Part:
    """`bands` holds the teeth of the sections that have them."""
    sections = line.sections
    radius = [bands[section].outline.radii[0] if section in bands else section.diameter / 2 for section in sections]
    first, last = (0.0 if section in bands else line.chamfer for section in (sections[0], sections[-1]))
    start, end = sections[0].start, sections[-1].end
    path: list[complex | Curve] = [1j * start, complex(radius[0] - first, start), complex(radius[0], start + first)]
    for step, before, after in zip(steps_of(sections), radius, radius[1:], strict=False):
        path += _step(step, before, after)
    path += [complex(radius[-1], end - last), complex(radius[-1] - last, end), 1j * end]
    recipe: Recipe = Turned(loop(*path), tuple(bands.values()))
    if seats := [_key_prism(s.key, *key_place(s, s.key)) for s in sections if s.key]:
        recipe = Combined((recipe,), tuple(seats))
    return Part(name, recipe, line.steel.stock, colours.PINION if any(s.gear for s in sections) else colours.SHAFT)


def axle_part(name: str, axle: Axle) -> Part:
    clip, (shoulder, behind) = axle.circlip, axle.post
    groove_end = behind + clip.thickness
    steps = (
        (axle.axle_diameter, axle.start, shoulder),
        (axle.pin_diameter, shoulder, groove_end - clip.groove_width),
        (clip.groove_diameter, groove_end - clip.groove_width, groove_end),
        (axle.pin_diameter, groove_end, axle.end),
    )
    outside = (complex(diameter / 2, z) for diameter, *ends in steps for z in ends)
    return Part(name, Turned(loop(1j * axle.start, *outside, 1j * axle.end)), axle.steel.stock, colours.SHAFT)


def spacer_part(spacer: Spacer) -> Part:
    """From z = 0. Towards a bearing it narrows, so that it touches only the inner ring."""
    length, bore, chamfer = abs(spacer.end - spacer.start), spacer.bore / 2, spacer.chamfer
    wide, narrow = spacer.at_start / 2, spacer.at_end / 2
    land, neck = min(length / 3, 3 * (wide - bore)), min(2 * length / 3, 3 * (wide - bore) + wide - narrow)
    outside = [complex(wide, land), complex(narrow, neck)] if wide > narrow else []
    section = loop(
        complex(bore, chamfer), bore + chamfer, wide, *outside, complex(narrow, length), complex(bore, length)
    )
    return Part(spacer.name, Turned(section), PLAIN_STEEL, colours.SPACER)


def ring_section(inner: float, outer: float, width: float) -> tuple[Curve, ...]:
    """A plain ring from z = 0, by its diameters."""
    return loop(inner / 2, outer / 2, complex(outer / 2, width), complex(inner / 2, width))


def circlip_part(clip: Circlip, purpose: str) -> Part:
    """An open ring from z = 0, with its gap at +x."""
    gap = math.radians(8)
    outline = loop(
        arc(0, clip.outer / 2, gap, 2 * math.pi - gap), arc(0, clip.groove_diameter / 2, 2 * math.pi - gap, gap)
    )
    name = part_name(f"circlip for {purpose}")
    return Part(name, Prism(outline, "z", 0, clip.thickness), SPRING_STEEL, colours.FASTENER)
