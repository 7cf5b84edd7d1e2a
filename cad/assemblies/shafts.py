"""Places a shaft and all that it carries: gears, spacers, bearings, retaining rings and key."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cad.assemblies.gears import gear_instance, phase
from cad.model import Assembly, Instance, Role, ThrustPath, facing, moved, turned
from cad.parts import bearings, shafts
from cad.parts.gears import envelope_radius, placed_band, tooth_band
from calc.design import Design, Detail, PlacedStage
from calc.elements.bearings.internals import internals_of
from calc.elements.gears.checks import MEMBERS
from calc.elements.housing.covers import BearingSeat
from calc.elements.shafts.line import BEARINGS, ShaftLine
from calc.elements.shafts.sections import Section
from calc.shapes import Band


def shaft_name(line: ShaftLine) -> str:
    """A shaft with an integral gear is that gear."""
    return "_and_".join(section.gear for section in line.sections if section.gear) or line.name


def _bearing(name: str, seat: BearingSeat, line: ShaftLine, detail: Detail) -> Assembly:
    bearing, group, slides = seat.bearing, f"{line.name}_assembly", (shaft_name(line), seat.side)
    place = moved(line.position, 0, seat.position) @ facing(seat.side)
    clip_place = place @ moved(z=bearing.cone_width)
    clip = Instance(f"{name}_circlip", shafts.circlip_part(seat), clip_place, Role.STACKED, group)
    item = f"bearing {bearing.designation}", name
    if not detail.rolling_elements:
        whole = Instance(name, bearings.envelope_part(bearing), place, Role.STACKED, group, slides)
        return Assembly((replace(whole, bought_in=item), clip), grounded=frozenset(() if detail.housing else [name]))
    internals = internals_of(bearing)
    inner, outer, element = bearings.bearing_parts(bearing, internals)
    rings = f"{name}_inner_ring", f"{name}_outer_ring"
    instances = [
        Instance(rings[0], inner, place, Role.STACKED, group, slides),
        Instance(rings[1], outer, place, Role.STACKED, group),
    ]
    places = [
        turned("z", 2 * math.pi * number / row.count)
        @ moved(row.centre.real, 0, row.centre.imag)
        @ turned("y", row.tilt)
        for row in internals.rows
        for number in range(row.count)
    ]
    word = bearings.element_word(bearing)
    instances += [
        Instance(f"{name}_{word}{n}", element, place @ own, Role.FITTED, group) for n, own in enumerate(places, 1)
    ]
    paths = []
    for direction in (seat.side, -seat.side)[: bearing.thrust_directions]:
        paths += [ThrustPath(*rings, direction), ThrustPath(*rings[::-1], -direction)]
    pieces = (replace(instance, bought_in=item) for instance in instances)
    return Assembly((*pieces, clip), (), tuple(paths), frozenset(() if detail.housing else rings[1:]))


def _gears_on(line: ShaftLine, design: Design) -> Iterator[tuple[PlacedStage, int, Section, int]]:
    """Each gear of a shaft: its stage, which member it is, its section, and the end that it is fitted from."""
    members = {f"{p.stage.name}_{member}": (p, own) for p in design.placed_stages for own, member in enumerate(MEMBERS)}
    for gear in line.task.gears:
        yield *members[gear.name], next(s for s in line.sections if s.start < gear.z < s.end), gear.side


def shaft_assembly(line: ShaftLine, design: Design) -> Assembly:
    name, group, detail = shaft_name(line), f"{line.name}_assembly", design.detail
    bands = {s: Band(s.spline.outline(of_hub=False), s.start, s.end) for s in line.sections if s.spline}
    radii = {section: section.outer / 2 for section in bands}
    instances = []
    for placed, own, section, side in _gears_on(line, design):
        if section.gear:
            bands[section] = placed_band(tooth_band(placed.stage, own), placed.z, phase(placed, own))
            radii[section] = envelope_radius(placed.stage, own)
            continue
        instances.append(gear_instance(placed, own, detail, group, (name, side)))
        if section.spline:
            bands[section] = placed_band(bands[section], 0, phase(placed, own))
    shaft = shafts.shaft_part(name, line, bands if detail.teeth else {}, radii)
    instances.insert(0, Instance(name, shaft, moved(line.position), Role.STACKED, group))
    for spacer in line.spacers:
        side = 1 if spacer.end > spacer.start else -1
        place = moved(line.position, 0, spacer.start) @ facing(side)
        instances.append(Instance(spacer.name, shafts.spacer_part(spacer), place, Role.STACKED, group, (name, side)))
    for section in line.sections:
        if section.key:
            z, floor = shafts.key_place(section, section.key)
            key = shafts.key_part(section.key)
            instances.append(Instance(f"{line.name}_key", key, moved(line.position, floor, z), Role.FITTED, group))
    supports = zip(BEARINGS, line.supports, strict=True)
    return sum((_bearing(f"{line.name}_{n}", s.seat, line, detail) for n, s in supports), Assembly(tuple(instances)))
