"""Sizes the shafts of a gearbox, each in the room that the other leaves."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.parameters import Overrides, Value
from _drivewright.calc.elements.bearings.cages import cage_named
from _drivewright.calc.elements.gears.checks import MEMBERS
from _drivewright.calc.elements.gears.idler import TIP_GAP
from _drivewright.calc.elements.housing.covers import COLLAR_HEIGHT, COVER_GAP
from _drivewright.calc.elements.shafts.reliefs import relief_depth, relief_width
from _drivewright.calc.elements.synchronizers.geometry import SHAFTS
from _drivewright.calc.machines.gearbox.gear_sizing import Brief, GearboxRound
from _drivewright.calc.machines.gearbox.layout import CARRIER, INPUT, OUTPUT, GearboxLayout
from _drivewright.calc.machines.gearbox.shifts import shifts_of
from _drivewright.calc.machines.gearbox.synchros import size_cones
from _drivewright.calc.train.layout.task import Seats
from _drivewright.calc.train.loading import Loading
from _drivewright.calc.train.sizing.packed import PackedSearch
from _drivewright.calc.train.sizing.shafts import ShaftSearch, SizedShaft

_OUTPUT_MIDDLE = 0.93  # of the load size: the outer diameter that the output's middle bearing usually needs
_OUTPUT_SHARE = 0.55  # of the room for two bearings side by side: the most that a packed output's may take
_LEAST_JOURNAL = 0.26  # of the load size, behind a plate: a thinner one is never stiff enough
_THICKEST_WAIST = 0.7  # of the load size: a thicker one adds no stiffness, and stands in the forks' way
_THINNEST_WAIST = 10


def by_gear(brief: Brief) -> Overrides:
    """The overrides, with the cage of a speed under the name of either gear."""
    values = dict(brief.overrides.values)
    for speed in brief.spec.names:
        if (name := f"{speed}_cage") in brief.overrides:
            designation = cage_named(brief.spec.bearings, brief.overrides.get(name), name).designation
            values |= {f"{speed}_{member}_cage": designation for member in MEMBERS}
    return Overrides(values)


def _input_first(brief: Brief, layout: GearboxLayout, loading: Loading, least: Sequence[float]) -> list[SizedShaft]:
    """The input's covers may take half of the centre distance, and the output's what they leave."""
    overrides, both_covers = by_gear(brief), 2 * (brief.distance - COVER_GAP)
    both_middles = 2 * (brief.distance - TIP_GAP)
    first_room = both_middles - _OUTPUT_MIDDLE * brief.load_size
    first = ShaftSearch(layout.arrange, loading, INPUT, overrides, [both_covers / 2] * 2, first_room).best(least[0])
    return [first, ShaftSearch(layout.arrange, loading, OUTPUT, overrides, *_rooms_beside(brief, first)).best(least[1])]


def _rooms_beside(brief: Brief, shaft: SizedShaft) -> tuple[list[float], float]:
    """What it leaves for the other shaft's covers, and for its middle bearing."""
    covers = [2 * (brief.distance - COVER_GAP) - seat.footprint for seat in shaft.layout.bearing_seats]
    return covers, 2 * (brief.distance - TIP_GAP) - sum(each.catalogued.outer for each in shaft.layout.bearings[2:])


def _with_least_cones(brief: Brief, layout: GearboxLayout, seats: Seats, inertia: float) -> GearboxLayout:
    """Those of the output shaft, over these seats."""
    spec, ratios, shapes = brief.spec, [speed.ratio for speed in layout.speeds], list(layout.synchros)
    for number, served in enumerate(spec.gate):
        if (name := f"synchro{number + 1}") in seats.splines:
            bore = max(seats.splines[name].hub_major + 3, *(seats.cages[layout.loose_gear(n)].outer for n in served))
            shifts = shifts_of(spec, ratios, number, 1.03 * inertia, on_output=True)
            found = size_cones(shapes[number], shifts, bore, brief.distance, spec.shifting, brief.overrides.under(name))
            shapes[number] = spec.synchro_shape(found)
    return replace(layout, synchros=tuple(shapes))


def _input_shape(brief: Brief, layout: GearboxLayout) -> dict[str, Value]:
    """Between its integral gears, as thick as the sleeves allow. A longer, deeper neck needs no groove."""
    sleeves = (each.sleeve_radius for each in layout.synchros[:2] if each.choice.shaft == SHAFTS[1])
    room = min(2 * (brief.distance - min(sleeves, default=0.0) - TIP_GAP), _THICKEST_WAIST * brief.load_size)
    shape: dict[str, Value] = {f"{INPUT}_waist_diameter": max(math.floor(room), _THINNEST_WAIST)}
    if brief.resorts.long_necks:
        root = float(layout.speeds[1].meshes[0].geometry.pinion.root_diameter)
        shape[f"{INPUT}_neck_length"] = 2 * relief_width(root) + 1
        shape[f"{INPUT}_neck_depth"] = relief_depth(root)
    return shape


def _beside_final_pinion(brief: Brief, layout: GearboxLayout) -> float:
    """The footprint left for a transaxle's front input bearing, whose boss has a wall in place of a collar."""
    boss = 2 * (brief.distance - TIP_GAP) - float(layout.final.geometry.pinion.tip_diameter)
    return boss - 2 * (brief.housing.wall + 1) + 2 * COLLAR_HEIGHT + 1


def _output_first(
    brief: Brief, layout: GearboxLayout, loading: Loading, least: Sequence[float], inertia: float
) -> tuple[GearboxLayout, list[SizedShaft]]:
    """Both packed. The input may then be as thick as the output's sleeves allow."""
    overrides, room = by_gear(brief), _OUTPUT_SHARE * 2 * (brief.distance - COVER_GAP)
    packed = partial(PackedSearch, special_cages=brief.resorts.special_cages)
    second = packed(layout.arrange, loading, OUTPUT, overrides, [room] * 2, room).best(least[1])
    layout = _with_least_cones(brief, layout, second.seats, inertia)
    covers, middle = _rooms_beside(brief, second)
    if brief.spec.is_transaxle:
        covers[1] = _beside_final_pinion(brief, layout)
    search = partial(
        packed, layout.arrange, loading, INPUT, Overrides({**_input_shape(brief, layout), **overrides.values})
    )
    try:
        first = search(covers, middle).best(least[0])
    except NoDesignError:  # no bearing has room, and the checks of the design will say by how much
        first = search().best(least[0])
    return layout, [first, second]


def size_shafts(
    brief: Brief, layout: GearboxLayout, loading: Loading, least: Sequence[float], last: GearboxRound | None
) -> tuple[GearboxLayout, tuple[SizedShaft, ...]]:
    """From these `least` journals. The layout comes back with any cones that were sized on the way."""
    if layout.plate_width:
        least = [*(max(each, _LEAST_JOURNAL * brief.load_size) for each in least[:2]), *least[2:]]
    if last and brief.resorts.packed_seats:
        layout, shafts = _output_first(brief, layout, loading, least, last.design.input_inertia)
    else:
        shafts = _input_first(brief, layout, loading, least)
    if not brief.spec.is_transaxle:
        shafts.append(ShaftSearch(layout.arrange, loading, CARRIER, by_gear(brief)).best(least[2]))
    return layout, tuple(shafts)
