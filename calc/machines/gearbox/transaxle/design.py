"""What a transaxle has besides its gears and shafts, with the checks of its strength and its room."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Annotated

from _drivewright.calc.core.checks import Check, Element, Mode, Owner, as_rules
from _drivewright.calc.core.parameters import Declared, Group
from _drivewright.calc.elements.bearings.rating import RatedBearing
from _drivewright.calc.elements.housing.tunnel import Tunnel, cooler_pads
from _drivewright.calc.elements.shafts.axle import Axle
from _drivewright.calc.elements.synchronizers.forks import Fork, fork_checks
from _drivewright.calc.machines.gearbox.layout import CARRIER, IDLER, MAIN
from _drivewright.calc.machines.gearbox.room import Box, shaft_room_checks
from _drivewright.calc.machines.gearbox.transaxle.differential import WHEEL, Differential, PlacedCase, rate_differential
from _drivewright.calc.machines.gearbox.transaxle.housing import LEAST_ARM_GAP, BearingPlate, arm_gap, enclose
from _drivewright.calc.machines.gearbox.transaxle.layout import TransaxleLayout
from _drivewright.calc.train.heat.rating import Heat, balance_heat
from _drivewright.calc.train.heat.settings import Method
from _drivewright.calc.train.layout.parts import Envelope
from _drivewright.calc.train.layout.room import clearance_check, turning_mass
from _drivewright.calc.train.layout.shaft_line import LaidOutTrain, ShaftLine
from _drivewright.calc.train.rating import Depth, RatedTrain

_BESIDE_CLUTCH = 5.0
_SMALL_PARTS = 1.03  # on the mass: spacers, rings, screws and plugs


@dataclass(frozen=True)
class Transaxle(Box):
    """`least_distance` is that which the differential needs from the input axis."""

    plate: BearingPlate
    least_distance: float
    clutch_diameter: Annotated[float, Declared("mm", "Diameter of the clutch disc that has room")]
    differential_x: Annotated[float, Declared("mm", "x of the differential's axis")]
    differential_y: Annotated[float, Declared("mm", "y of the differential's axis")]
    differential: Annotated[Differential, Group("differential")]
    bearings: Annotated[tuple[RatedBearing, ...], Group(f"{CARRIER}_bearing")]
    forks: Annotated[tuple[Fork, ...], Group("fork")]
    housing: Annotated[Tunnel, Group("housing")]


def _with_bosses(line: ShaftLine, wall: float) -> list[Envelope]:
    """All on a shaft, and the boss that reaches from the clutch housing's `wall` to its bearing."""
    seat = line.supports[1].seat
    return [
        *line.layout.envelopes,
        Envelope(f"the boss of {line.name}", seat.position, wall + 1, seat.cover_diameter / 2),
    ]


def _differential_envelopes(rated: RatedTrain, placed: PlacedCase, housing: Tunnel) -> list[Envelope]:
    case, z, wheel, boss = placed.case, placed.z, rated.gears[WHEEL].geometry, placed.seats[0]
    first, last = case.screw_span
    return [
        Envelope(WHEEL, z - float(wheel.width) / 2, z + float(wheel.width) / 2, float(wheel.tip_diameter) / 2),
        Envelope("the final wheel's screws", z + first, z + last, case.choice.flange_diameter / 2),
        Envelope(
            "the differential's boss",
            boss.z(boss.boss_length),
            boss.position,
            boss.cover_diameter / 2 + 2 * housing.choice.clearance,
        ),
    ]


def _room_checks(
    layout: TransaxleLayout, rated: RatedTrain, shafts: Sequence[ShaftLine], placed: PlacedCase, housing: Tunnel
) -> Iterator[Check]:
    """Of the three sides of the triangle."""
    train, (first, second) = rated.train, (_with_bosses(line, housing.chambers[0].front) for line in shafts)
    yield from shaft_room_checks(train, MAIN.name, "center_distance", *shafts)
    # The two bosses are one casting.
    yield clearance_check(MAIN, "boss_clearance", train, first[-1:], second[:-1], layout.distance)
    own, final = _differential_envelopes(rated, placed, housing), float(layout.final.pair.center_distance)
    yield clearance_check(Owner(Element.MESH, "final"), "clearance", train, second, own, final)
    owner, distance = Owner(Element.MACHINE, "differential"), layout.own.differential_distance
    yield clearance_check(owner, "clearance", train, first, own, distance)
    needed = layout.spec.engine.clutch_disc / 2 + _BESIDE_CLUTCH + housing.pocket.discs[0].radius + housing.choice.wall
    yield owner.at_least(
        Mode.CLASH,
        "clutch_room",
        distance,
        needed,
        "mm",
        "beside the clutch disc",
        "use a larger differential_distance",
    )


def _idler_checks(rated: RatedTrain, axle: Axle, shaft: ShaftLine, wall: float) -> list[Check]:
    idler = rated.gears[IDLER]
    half, owner = float(idler.geometry.width) / 2, Owner(Element.GEAR, IDLER)
    envelopes = (
        Envelope(IDLER, idler.z - half, idler.z + half, float(idler.geometry.tip_diameter) / 2),
        Envelope("the ear of the idler's axle", axle.start, idler.z - half, axle.axle_diameter / 2 + wall),
        Envelope("the idler's axle", idler.z + half, axle.end, axle.axle_diameter / 2 + 1),
    )
    distance = abs(idler.axis - shaft.axis)
    return [clearance_check(owner, f"clears_{shaft.name}", rated.train, envelopes, shaft.layout.envelopes, distance)]


def arm_checks(forks: Sequence[Fork], shafts: Sequence[ShaftLine]) -> Iterator[Check]:
    """A fork's arm passes the other rails, the other shaft and its own gears, over its whole travel."""
    for fork in forks:
        gap = min(arm_gap(fork, [each.rail for each in forks], [line.layout for line in shafts]), fork.gear_gap)
        owner, advice = (
            Owner(Element.SYNCHRONIZER, f"fork{fork.number}"),
            "use a larger differential_distance, or thinner rails or forks",
        )
        yield owner.at_least(Mode.CLASH, "clearance", gap, LEAST_ARM_GAP, "mm", "beside its arm", advice)


def in_transaxle(
    layout: TransaxleLayout, bare: LaidOutTrain, axle: Axle, depth: Depth
) -> tuple[Transaxle, RatedTrain, tuple[ShaftLine, ...], Heat]:
    """Adds the differential's bearings to the train, draws the housing, balances the heat and rates it all."""
    spec, choice = layout.spec, layout.own.differential
    placed = PlacedCase.of(
        choice, spec.bearings.with_rings(choice.bearing, "differential_bearing"), bare.train, layout.housing
    )
    laid = replace(bare, train=placed.into(bare.train), other_seals=[(CARRIER, choice.stub_diameter)] * 2)
    housing, plate, forks = enclose(layout, laid, placed, axle)
    heat = balance_heat(laid, housing, spec.cooling, spec.lubricant.temperature, depth)
    if heat.cooling_method == Method.COOLER:
        housing = replace(housing, pads=(*housing.pads, *cooler_pads(housing.chambers)))
    rated, shafts = laid.rated_in(heat.oil, depth)
    differential = rate_differential(placed, rated.train, rated.loading)

    room = list(_room_checks(layout, rated, shafts, placed, housing))
    idler_room = [_idler_checks(rated, axle, shaft, layout.housing.wall) for shaft in shafts]
    strength = (
        check for fork in forks for check in fork_checks(fork, spec.shifting.sleeve_force, spec.safety.shaft_yield)
    )
    mass = turning_mass(rated, shafts) + placed.case.mass(rated.gears[WHEEL].material.density)
    transaxle = Transaxle(
        checks=(*differential.checks, *strength, *as_rules([*room, *chain(*idler_room), *arm_checks(forks, shafts)])),
        mass=_SMALL_PARTS * (mass + housing.mass + plate.mass + sum(fork.mass for fork in forks)),
        idler_distances=tuple(max(check.limit for check in checks) for checks in idler_room),
        plate=plate,
        least_distance=max(check.limit for check in room if check.owner.element is Element.MACHINE),
        clutch_diameter=spec.engine.clutch_disc,
        differential_x=placed.axis.real,
        differential_y=placed.axis.imag,
        differential=differential,
        bearings=differential.bearings,
        forks=forks,
        housing=housing,
    )
    return transaxle, rated, shafts, heat
