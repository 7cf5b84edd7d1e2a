"""One round of sizing a gearbox: gears, the synchronizers' places, shafts, and last the cones and webs."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product
from typing import Any

from _drivewright.calc.core.checks import Check, Element, Mode, checks_of, least_margin
from _drivewright.calc.elements.bearings.cages import cage_named, cages_in
from _drivewright.calc.elements.bearings.catalogue import RollingBearing
from _drivewright.calc.elements.gears.idler import TIP_GAP
from _drivewright.calc.elements.gears.root import FULL_RIM
from _drivewright.calc.elements.synchronizers.geometry import SHAFTS, SynchroChoice
from _drivewright.calc.machines.gearbox.choices import NEUTRAL, FinalChoice, GearboxChoices, Leads, SpeedChoice
from _drivewright.calc.machines.gearbox.design import Gearbox, with_vibration, without_vibration
from _drivewright.calc.machines.gearbox.gear_sizing import (
    Brief,
    GearboxRound,
    SizedSpeeds,
    gentler_lead,
    size_final,
    size_speeds,
)
from _drivewright.calc.machines.gearbox.layout import IDLER, INPUT, OUTPUT, GearboxLayout
from _drivewright.calc.machines.gearbox.resorts import FAR_MISS, Resorts, passes_in
from _drivewright.calc.machines.gearbox.shaft_sizing import by_gear, size_shafts
from _drivewright.calc.machines.gearbox.shifts import shifts_of
from _drivewright.calc.machines.gearbox.synchro_rating import dog_checks, greatest_bore
from _drivewright.calc.machines.gearbox.synchros import shaft_preference, size_cones, usual_synchro
from _drivewright.calc.machines.gearbox.transaxle import sizing as transaxle
from _drivewright.calc.machines.gearbox.transaxle.layout import TransaxleLayout
from _drivewright.calc.train.design import Detail, Progress
from _drivewright.calc.train.layout.task import Seats, ShaftTask
from _drivewright.calc.train.loading import Loading, loading_of
from _drivewright.calc.train.rating import Depth, rate_idler_cage
from _drivewright.calc.train.sizing.rounds import settle, sized_webs
from _drivewright.calc.train.sizing.seats import choose_cage, loose_gear_checks, size_seats
from _drivewright.calc.train.sizing.shafts import LEAST_RIM, SizedShaft

_FREE_ROUNDS = 2
_NEEDS_A_PLATE = -0.5  # a margin that no further round makes up on two bearings
_RUNAWAY = -1.0  # one of a shift, from which larger cones add more inertia than they brake
_STILL_PITS = -0.06  # one of flanks, which a stiffer shaft does not make up
_STACKS = INPUT, OUTPUT
_LONG_HUBS = {0: 0.22, 1: 0.18, 2: 0.13, 3: 0.12}  # of the load size, by the lowest gear that a synchronizer serves
_LARGEST_IDLER_BORE = 0.55  # of the centre distance
_OUTGROWN = 0.1  # of margin: what counts against a place where a loose gear has failed before


def _first_layout(brief: Brief, speeds: SizedSpeeds, last: GearboxRound | None, number: int) -> GearboxLayout:
    """With its final drive sized, and with the synchronizers and that drive's hubs of the last round, or usual ones."""
    spec = brief.spec
    differential = transaxle.differential_for(brief, speeds, last) if spec.is_transaxle else None
    room = transaxle.final_room(brief, differential, last) if differential else (0.0, 0.0)
    final = size_final(brief, speeds.sets, last, _reserve(number), room, may_shrink=number < _FREE_ROUNDS)
    if last:
        synchros, seats = list(last.choices.synchros), Seats(last.choices.final.mounts)
    else:
        given = (brief.overrides.under(f"synchro{index + 1}") for index in range(len(spec.gate)))
        # Behind a plate, a longer hub for the greatest torques keeps its spline, and all seats beyond it, small.
        shares = (_LONG_HUBS.get(min(served)) if brief.has_plate else None for served in spec.gate)
        hubs = (share * brief.load_size if share else brief.distance / 12 for share in shares)
        synchros = [
            usual_synchro(hub, brief.distance, spec.shifting, own) for hub, own in zip(hubs, given, strict=True)
        ]
        seats = Seats()
    shared = (
        spec,
        brief.distance,
        speeds.sets,
        final,
        tuple(map(spec.synchro_shape, synchros)),
        seats,
        brief.housing,
        brief.oil,
    )
    if differential:
        return TransaxleLayout(*shared, brief.plate_width, transaxle.transaxle_choice(brief, differential, final, last))
    return GearboxLayout(*shared, brief.plate_width if brief.has_plate else None)


def _reserve(number: int) -> float:
    """The margin that gears keep for what the round of this number may still change."""
    return 0.01 * (number + 1)


def _room_for_cages(brief: Brief, layout: GearboxLayout, journals: Sequence[float]) -> float:
    """The least margin of the loose gears' rims and cages, with both shafts stacked from these journals."""
    train, walls = layout.arrange({})
    loading, margins = loading_of(train), []
    for name, journal in zip(_STACKS, journals, strict=True):
        task = ShaftTask(train, loading, walls, name)
        task = replace(task, is_packed=brief.resorts.packed_seats, special_cages=brief.resorts.special_cages)
        seats = size_seats(task, (journal, journal), 1.0, by_gear(brief))
        margins.append(least_margin(loose_gear_checks(task, seats, LEAST_RIM if walls.plate else FULL_RIM)))
        if any(part.name in seats.cages and part.side != task.shaft.open_end for part in task.parts(seats)):
            margins.append(-1.0)  # an integral gear keeps a loose one from its seat
        if any(task.is_before_plate(z) and not task.is_passed(z) for z in (train.gear(name).z for name in seats.cages)):
            margins.append(-1.0)  # and so does a middle bearing that is fitted from the far end
    return min(margins)


def _with_synchros(layout: GearboxLayout, changes: Iterable[Mapping[str, Any]]) -> GearboxLayout:
    changed = (replace(shape.choice, **change) for shape, change in zip(layout.synchros, changes, strict=True))
    return replace(layout, synchros=tuple(map(layout.spec.synchro_shape, changed)))


def _place_synchros(brief: Brief, layout: GearboxLayout, journals: Sequence[float]) -> GearboxLayout:
    """Each on the shaft that it prefers, as far as the loose gears there have room for their cages."""
    numbers = range(len(layout.synchros))
    preferences = [shaft_preference(brief.spec, layout.speeds, n, brief.distance, brief.overrides) for n in numbers]
    nearest, nearest_margin = layout, -math.inf
    for shafts in sorted(product(*preferences), key=lambda shafts: sum(map(list.index, preferences, shafts))):
        trial = _with_synchros(layout, ({"shaft": SHAFTS[shaft]} for shaft in shafts))
        loose = set(map(trial.loose_gear, range(len(trial.speeds))))
        margin = _room_for_cages(brief, trial, journals)
        margin = min(margin, 0.0) - _OUTGROWN if loose & brief.resorts.outgrown else margin
        if margin >= 0:
            return trial
        if margin > nearest_margin:
            nearest, nearest_margin = trial, margin
    return nearest


def _least_journals(layout: GearboxLayout, last: GearboxRound | None, *, is_settling: bool) -> list[float]:
    """Where the search of each shaft starts: afresh if a synchronizer has moved, and else near the last round's."""
    if last is None or last.loose_gears != set(map(layout.loose_gear, range(len(layout.speeds)))) | {IDLER}:
        return [0.0] * 3
    share = 1.0 if is_settling and not last.binding else 0.8
    # A shaft that passed its own search may still fail in the whole train, and then takes the next size.
    names = (shaft.layout.shaft.name for shaft in last.shafts)
    shares = (1.01 if last.is_near and not passes_in(last.design, name) else share for name in names)
    return [share * _open_journal(shaft) for share, shaft in zip(shares, last.shafts, strict=True)]


def _open_journal(shaft: SizedShaft) -> float:
    return shaft.journal(shaft.layout.shaft.open_end or -1)


def _idler_cage(brief: Brief, layout: GearboxLayout, loading: Loading) -> RollingBearing:
    """The smallest that passes, on an axle that passes; or else one that the next round can widen the idler for."""
    catalogue, name = brief.spec.bearings, f"{IDLER}_cage"
    if name in brief.overrides:
        return cage_named(catalogue, brief.overrides.get(name), name)
    train, walls = layout.arrange({})

    @cache
    def rating(cage: RollingBearing) -> list[Check]:
        rated = rate_idler_cage(train, loading, train.gear(IDLER), cage)
        return checks_of([rated, layout.axle(train, walls, rated)])

    cages = [cage for cage in cages_in(catalogue) if 14 <= cage.bore <= max(_LARGEST_IDLER_BORE * brief.distance, 20)]
    fitting = choose_cage(cages, rating)
    if least_margin(rating(fitting)) >= 0:
        return fitting
    return choose_cage(cages, lambda cage: [check for check in rating(cage) if check.mode is not Mode.MISFIT])


def _seated(brief: Brief, layout: GearboxLayout, loading: Loading, shafts: Sequence[SizedShaft]) -> GearboxLayout:
    """With the mounts, cages and splines that the shafts have got, and the idler's cage."""
    seats = Seats()
    for shaft in shafts:
        seats.mounts.update(shaft.seats.mounts)
        seats.cages.update(shaft.seats.cages)
        seats.splines.update(shaft.seats.splines)
    splines = (seats.splines[f"synchro{number + 1}"] for number in range(len(layout.synchros)))
    layout = _with_synchros(layout, ({"spline_module": each.module, "spline_teeth": each.teeth} for each in splines))
    layout = replace(layout, seats=seats)
    if isinstance(layout, TransaxleLayout):
        layout = transaxle.with_differential_bearings(layout, loading, brief.overrides)
    return replace(layout, seats=replace(seats, cages={**seats.cages, IDLER: _idler_cage(brief, layout, loading)}))


def _choices(
    brief: Brief,
    layout: GearboxLayout,
    speeds: SizedSpeeds,
    shafts: Sequence[SizedShaft],
    webs: Mapping[str, float | None],
) -> GearboxChoices:
    mounts, cages = layout.seats.mounts, layout.seats.cages
    chosen, final = [], layout.final.gears
    for index, gear_set in enumerate(layout.speeds):
        teeth = gear_set.meshes[0].pair.teeth if index else speeds.reverse
        teeth, cage = teeth.with_webs([webs.get(gear) for gear in gear_set.gears]), cages[layout.loose_gear(index)]
        chosen.append(SpeedChoice(teeth, cage.designation, *map(mounts.get, gear_set.gears)))
    if isinstance(layout, TransaxleLayout):
        webs = transaxle.with_threaded_web(layout, webs, brief.overrides)
    return GearboxChoices(
        center_distance=brief.distance,
        engaged_gear=brief.overrides.get("engaged_gear", NEUTRAL),
        forward=tuple(chosen[1:]),
        reverse=chosen[0],
        idler=replace(speeds.idler, cage=cages[IDLER].designation, web_width=webs.get(IDLER)),
        final=FinalChoice(
            layout.final.pair.with_webs(list(map(webs.get, final))), mounts[final[0]], mounts.get(final[1])
        ),
        leads=Leads.of(lambda mesh: brief.spec.lead(mesh, brief.overrides), len(chosen) - 1),
        synchros=tuple(shape.choice for shape in layout.synchros),
        shafts=tuple(shaft.choice for shaft in shafts),
        oil_grade=brief.oil.grade,
        housing=brief.housing,
        detail=Detail.given(brief.overrides),
        plate_width=layout.plate_width,
        transaxle=layout.own if isinstance(layout, TransaxleLayout) else None,
    )


def _size_cones(brief: Brief, layout: GearboxLayout, design: Gearbox) -> Iterator[SynchroChoice]:
    """For a little more than the inertia that the design has, in the room that the other shaft leaves."""
    spec, ratios = brief.spec, [speed.ratio for speed in layout.speeds]
    for number, hub in enumerate(synchro.hub for synchro in design.synchros):
        on_output, reach = hub.shaft == OUTPUT, hub.shape.reach - 2
        other_shaft = design.shafts[0 if on_output else 1].layout
        swept = (hub.z + side * (reach if side in hub.sides else hub.shape.rim) for side in (-1, 1))
        room = brief.distance - other_shaft.radius_between(*swept) - TIP_GAP
        shifts = shifts_of(spec, ratios, number, 1.03 * design.input_inertia, on_output=on_output)
        bore, own = greatest_bore(design.rated, hub), brief.overrides.under(hub.name)
        yield size_cones(hub.shape, shifts, bore, room, spec.shifting, own, partial(dog_checks, design.rated, hub))


def _expected_journals(shafts: Sequence[SizedShaft], before: Sequence[float], *, is_settling: bool) -> Iterator[float]:
    """A shaft that nothing made pass is taken as thicker next time, which moves synchronizers off it.

    With a middle bearing, that only helps where its loose gears are what held it back.
    """
    for shaft, old in zip(shafts, before, strict=False):
        found = _open_journal(shaft)
        is_held_back = shaft.is_held_back if shaft.layout.task.plate else shaft.binding
        yield 1.1 * max(found, old) if is_held_back else max(found, old) if is_settling else found


def _next_resorts(brief: Brief, design: Gearbox, shafts: Sequence[SizedShaft], speeds: SizedSpeeds) -> Resorts:
    """A larger centre distance comes first, if the spec allows one. It does not slow a bearing down, though."""
    is_too_fast = any(shaft.fails_by(Element.BEARING, Mode.OVERSPEED) for shaft in shafts)
    is_due = brief.is_last or is_too_fast or brief.resorts.packed_seats
    return brief.resorts.after(design, shafts, speeds.binding) if brief.has_plate and is_due else brief.resorts


def _is_out_of_reach(
    brief: Brief, binding: Check | None, shafts: Sequence[SizedShaft], last: GearboxRound | None
) -> bool:
    """Of the usual proportions, on this brief."""
    if binding is None:
        return False
    if not brief.has_plate:
        return bool(min(binding.margin, *(shaft.margin for shaft in shafts)) < _NEEDS_A_PLATE)
    return bool(binding.margin < FAR_MISS or (last and last.binding))


def _pits_for_good(brief: Brief, speeds: SizedSpeeds, last: GearboxRound | None) -> bool:
    """Twice with fine teeth, and by far. Such searches are the slowest, and only a transaxle has a further resort."""
    if brief.spec.is_transaxle or last is None or not last.resorts[0].fine_teeth:
        return False
    misses = speeds.binding, last.binding
    return all(each and each.mode is Mode.PITTING and each.margin < _STILL_PITS for each in misses)


def _next_round(brief: Brief, last: GearboxRound | None, number: int) -> GearboxRound:
    is_settling, reserve = number >= _FREE_ROUNDS, _reserve(number)
    if last:
        brief = replace(brief, oil=last.expected_oil(brief.spec.lubricant.temperature), resorts=last.resorts[1])
    # What the last shafts needed no longer holds once they are packed, or the plate has moved.
    kept = last if last and last.resorts[0].stacking == brief.resorts.stacking else None
    is_finishing = is_settling and last is not None and last.is_near
    speeds = size_speeds(brief, last, reserve, keeps_passing=is_finishing)

    # The journals of shafts in torsion alone, until a round knows better.
    torques = (
        brief.spec.engine.max_torque * factor
        for factor in ((0.4, 0.4) if brief.spec.is_transaxle else (1.5, 0.6 * speeds.sets[1].ratio))
    )
    journals = kept.journals if kept else tuple(5.2 * torque ** (1 / 3) for torque in torques)
    layout = _first_layout(brief, speeds, last, number)
    if kept and kept.keeps_proven and not kept.has_resort and not is_finishing:
        layout = _with_synchros(layout, ({"shaft": shaft} for shaft in kept.proven))
    elif not is_finishing:
        layout = _place_synchros(brief, layout, journals)
    loading = loading_of(layout.arrange({})[0])
    least = _least_journals(layout, kept, is_settling=is_settling)
    layout, shafts = size_shafts(brief, layout, loading, least, last)
    layout = _seated(brief, layout, loading, shafts)

    # Cones depend on the inertia of all the rest, and webs on their hubs.
    rough = without_vibration(brief.spec, _choices(brief, layout, speeds, shafts, {}), Depth.ROUGH)
    choices = _choices(brief, layout, speeds, shafts, sized_webs(rough.rated.train, loading, brief.overrides))
    choices = replace(choices, synchros=tuple(_size_cones(brief, layout, rough)))
    design = without_vibration(brief.spec, choices)
    if brief.resorts.fine_teeth and shafts[0].margin > FAR_MISS and (lead := gentler_lead(brief, design)):
        choices = replace(choices, leads=replace(choices.leads, forward=(lead, *choices.leads.forward[1:])))
        design = without_vibration(brief.spec, choices)
    if least_margin(design.checks) >= 0:  # the modes take long, and no search here would answer to them
        design = with_vibration(brief.spec, design, Depth.DRAFT)
    if passes_in(design, "gear") and not any(shaft.binding for shaft in shafts):
        speeds = replace(speeds, binding=None)  # its search fell short of the reserve alone
    binding = speeds.binding or next((shaft.binding for shaft in shafts if shaft.binding), None)
    journals = tuple(_expected_journals(shafts, journals, is_settling=kept is not None))
    placed = tuple(each.shaft for each in choices.synchros)
    proven = (kept.proven if kept else ()) or (() if binding else placed)
    keeps = bool(kept and kept.keeps_proven) or bool(binding and proven and proven != placed)
    resorts = _next_resorts(brief, design, shafts, speeds)
    is_given_up = not (brief.is_last or resorts.packed_seats) and _is_out_of_reach(brief, binding, shafts, last)
    is_given_up |= brief.resorts.packed_seats and least_margin(checks_of(design.synchros)) < _RUNAWAY
    is_given_up |= _pits_for_good(brief, speeds, last)
    return GearboxRound(
        design,
        design.estimated_mass,
        shafts,
        binding,
        design.completed(choices),
        journals,
        proven,
        keeps,
        (brief.resorts, resorts),
        is_given_up,
    )


def size_on(brief: Brief, progress: Progress, most_rounds: int) -> GearboxRound:
    """The best gearbox on the brief's centre distance, which may not pass."""

    def next_round(last: GearboxRound | None, number: int) -> GearboxRound:
        progress(f"Sizing on {brief.distance:g} mm{' with middle bearings' * brief.has_plate}, round {number + 1}")
        return _next_round(brief, last, number)

    return settle(next_round, _FREE_ROUNDS, most_rounds=most_rounds)
