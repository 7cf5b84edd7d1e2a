"""A transaxle's share in a round of sizing: the differential, its place, the rails and the forks."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from _drivewright.calc.core.checks import least_margin
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.differential import LEAST_ENGAGEMENT, NAME, DifferentialChoice
from _drivewright.calc.elements.gears.idler import TIP_GAP
from _drivewright.calc.elements.synchronizers.forks import fork_checks
from _drivewright.calc.machines.gearbox.choices import TransaxleChoice
from _drivewright.calc.machines.gearbox.gear_sizing import Brief, GearboxRound, SizedSpeeds
from _drivewright.calc.machines.gearbox.transaxle.differential import WHEEL, size_bevels, with_bearings
from _drivewright.calc.machines.gearbox.transaxle.housing import LEAST_ARM_GAP
from _drivewright.calc.machines.gearbox.transaxle.layout import TransaxleLayout
from _drivewright.calc.train.loading import Loading
from _drivewright.calc.train.model import Mesh

_FLATTEST = 0.96  # the triangle's long side over the other two
_RIM_RESERVE = 0.5  # mm: the next wheel may have taller teeth
_RAILS, _ARMS = (12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 25.0), (12.0, 14.0, 16.0)


def differential_for(brief: Brief, speeds: SizedSpeeds, last: GearboxRound | None) -> DifferentialChoice:
    """For a final drive at the top of its tolerance. That of the last round is kept for the same torque."""
    spec, asked, lowest = brief.spec, brief.spec.transmission, max(each.ratio for each in speeds.sets)
    if last and last.choices.transaxle:
        before = max(each.teeth.wheel.teeth / each.teeth.pinion.teeth for each in last.choices.speeds)
        if math.isclose(lowest, before):
            return last.choices.transaxle.differential
    final = asked.final_drive_ratio * (1 + asked.ratio_tolerance)
    torque = spec.input_duty.static_factor * float(spec.input_duty.torque) * final * lowest
    return size_bevels(spec, torque, speeds.sets[1].meshes[0].conditions, brief.overrides.under(NAME))


def _distance(brief: Brief, differential: DifferentialChoice, last: GearboxRound | None) -> float:
    """The least, since the output shaft's loads cancel best in a narrow triangle."""
    housing = brief.housing
    beside_clutch = (
        brief.spec.engine.clutch_disc / 2 + differential.swept_radius + housing.clearance / 2 + housing.wall + 6
    )
    found = last.design.transaxle.least_distance if last and last.design.transaxle else 0.0
    return float(brief.overrides.get("differential_distance", math.ceil(max(beside_clutch, found))))


def final_room(brief: Brief, differential: DifferentialChoice, last: GearboxRound | None) -> tuple[float, float]:
    """The least centre distance of the final drive, and the least root diameter of its wheel."""
    beside_boss = differential.flange_diameter / 2 + 0.55 * brief.distance + TIP_GAP
    in_triangle = _distance(brief, differential, last) / _FLATTEST - brief.distance
    rim = 0.32 * brief.distance + 2  # on the diameter, from the recess for the flange to the roots
    if last and last.design.transaxle:
        wheel, recess = last.design.placed_gears[WHEEL].geometry, last.design.transaxle.differential.placed.case.recess
        rim = max(rim, float(wheel.root_diameter) - recess + _RIM_RESERVE)
    return max(in_triangle, 0.0 if last else beside_boss), differential.flange_diameter + rim


def _rail_and_fork(brief: Brief, last: GearboxRound | None) -> tuple[float, float]:
    """The thinnest rail that holds, and the thinnest arm on it. A thicker rail also widens the arm."""
    forks, spec = last.design.transaxle.forks if last and last.design.transaxle else (), brief.spec
    rails = brief.overrides.options("rail_diameter", _RAILS[not forks :])
    sizes = list(product(rails, brief.overrides.options("fork_thickness", _ARMS)))

    def holds(size: tuple[float, float]) -> bool:
        own = (replace(fork, diameter=size[0], thickness=size[1]) for fork in forks)
        return all(
            each.gear_gap >= LEAST_ARM_GAP
            and least_margin(fork_checks(each, spec.shifting.sleeve_force, 1.02 * spec.safety.shaft_yield)) >= 0
            for each in own
        )

    return next(filter(holds, sizes), sizes[-1])


def transaxle_choice(
    brief: Brief, differential: DifferentialChoice, final: Mesh, last: GearboxRound | None
) -> TransaxleChoice:
    """The differential has no bearings yet."""
    beside_input = float(final.geometry.wheel.tip_diameter) / 2 + 0.55 * brief.distance
    distance = _distance(brief, differential, last)
    distance = brief.overrides.get("differential_distance", max(distance, math.ceil(beside_input)))
    rail, arm = _rail_and_fork(brief, last)
    return TransaxleChoice(distance, rail, differential, brief.plate_behind_gear, arm)


def with_differential_bearings(layout: TransaxleLayout, loading: Loading, overrides: Overrides) -> TransaxleLayout:
    """For the loads of this round."""
    train, own = layout.arrange({})[0], layout.own
    chosen = with_bearings(own.differential, train, loading, layout.housing, layout.spec, overrides.under(NAME))
    return replace(layout, own=replace(own, differential=chosen))


def with_threaded_web(
    layout: TransaxleLayout, webs: Mapping[str, float | None], overrides: Overrides
) -> dict[str, float | None]:
    """The final wheel's is tapped for its screws, and so has a least width."""
    least = math.ceil(LEAST_ENGAGEMENT * layout.own.differential.screw.diameter)
    return {**webs, WHEEL: overrides.get(f"{WHEEL}_web_width", max(webs.get(WHEEL) or 0, least))}
