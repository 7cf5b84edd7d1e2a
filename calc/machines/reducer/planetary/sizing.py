"""The search for a planetary reducer: its shafts, then stage after stage from the slow end, then its screws."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from _drivewright.calc.core.checks import Element, Mode, least_margin
from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.gears.stage import Stage, StageTask
from _drivewright.calc.elements.housing.bolt_circles import CircleChoice
from _drivewright.calc.elements.housing.casing import size_housing
from _drivewright.calc.elements.housing.drum import DrumChoice
from _drivewright.calc.elements.oil import Oil
from _drivewright.calc.elements.planetary.carrier import SplineChoice
from _drivewright.calc.elements.planetary.gear_set import GearSet
from _drivewright.calc.elements.planetary.teeth import MESHES
from _drivewright.calc.machines.reducer.attempts import ReducerRound, first_passing, next_oil
from _drivewright.calc.machines.reducer.planetary.choices import FAST, SLOW, NeckChoice, PlanetaryChoices, StageChoice
from _drivewright.calc.machines.reducer.planetary.design import PlanetaryReducer, derive
from _drivewright.calc.machines.reducer.planetary.layout import PlanetaryLayout, sun_thrust
from _drivewright.calc.machines.reducer.planetary.ratios import ToothCounts, ratio_task, ratios_of, stage_options
from _drivewright.calc.machines.reducer.planetary.screws import with_screws
from _drivewright.calc.machines.reducer.planetary.stage_sizing import StageBrief, size_stage
from _drivewright.calc.machines.reducer.planetary.supports import size_spline
from _drivewright.calc.machines.reducer.planetary.trains import ends_of, mesh_tasks
from _drivewright.calc.machines.reducer.spec import ReducerSpec
from _drivewright.calc.train.design import Detail, Progress
from _drivewright.calc.train.layout.half_shaft import STUB_SHOULDER
from _drivewright.calc.train.layout.task import Walls
from _drivewright.calc.train.loading import loading_of
from _drivewright.calc.train.model import Coupling, Joint, LoadCase, Shaft, Train
from _drivewright.calc.train.rating import Depth
from _drivewright.calc.train.sizing.rounds import settle, slice_share
from _drivewright.calc.train.sizing.shafts import ShaftSearch, SizedShaft

_FREE_ROUNDS = 2
_FIRST_SCREWS = CircleChoice("M6", 8)  # until the loads are known
_GROWTH, _MOST_GROWTHS = 1.08, 5  # of a spline that is too weak


@dataclass(frozen=True)
class _Round(ReducerRound):
    """`growths` thicken each sun's shank, from the fast end, and last the slow shaft's spline."""

    design: PlanetaryReducer
    choices: PlanetaryChoices
    growths: tuple[float, ...]


@dataclass(frozen=True)
class _Brief:
    """`thrust` is that of helical suns, in N, and `fan_seat` lengthens the fast shaft."""

    spec: ReducerSpec
    overrides: Overrides
    counts: Sequence[Sequence[ToothCounts]]
    oil: Oil
    thrust: float
    fan_seat: float

    @property
    def ends(self) -> Train:
        return ends_of(self.spec, self.oil, self.thrust, self.fan_seat)

    def duty_at(self, spread: float) -> Duty:
        """Where the speed is that of the fast end over `spread`, in a unit that has the ratio asked for."""
        return self.spec.input_duty.after(spread * min(self.spec.drive.ratio, 1))

    def spline(self, prefix: str, growth: float, duty: Duty, *, is_of_sun: bool = False) -> SplineChoice:
        """That of a shaft passes through its bearings."""
        steels, own = (self.spec.materials.pair[0], self.spec.materials.shaft), self.overrides.under(prefix)
        largest = math.inf if is_of_sun else max(each.bore for each in self.spec.bearings.bearings) - STUB_SHOULDER
        return size_spline(duty, steels[not is_of_sun :], self.spec.safety, growth, own, largest)


def _on_bearings(brief: _Brief, name: str, duty: Duty, choice: SplineChoice, gap: float, least: float) -> SizedShaft:
    """Alone in its neck, with a bare axis that takes its torque at the spline."""
    ends, spline, gears = brief.ends, choice.spline, "gears"
    (end,) = (each for each in ends.couplings if each.shaft == name)
    shoulder = gap / 2 + 0.3 * spline.major + 10
    first, last = sorted(-end.side * z for z in (shoulder, shoulder + choice.length))
    ways = (LoadCase("", {name: way * float(duty.speed)}, {end.name: way * float(duty.torque)}) for way in (1, -1))
    train = replace(
        ends,
        shafts=(ends.shaft(name), Shaft(gears, 0, brief.spec.materials.shaft)),
        couplings=(end, Coupling(gears, gears)),
        joints=(Joint(gears, (name, gears), ((first, last), (first, last)), spline),),
        cases=tuple(ways),
    )

    def arrange(_hub_lengths: Mapping[str, float]) -> tuple[Train, Walls]:
        return train, Walls(gap / 2, 0.0, brief.spec.bearings)

    return ShaftSearch(arrange, loading_of(train), name, brief.overrides).best(max(least, spline.major + STUB_SHOULDER))


def _size_neck(
    brief: _Brief, name: str, prefix: str, duty: Duty, growth: float, least: float
) -> tuple[SizedShaft, NeckChoice, SplineChoice]:
    """A shaft and its spline, whose parameters have this `prefix`. Its bearings stand about a journal apart."""
    gap = 0.0
    for step in range(_MOST_GROWTHS):
        spline = brief.spline(prefix, growth, duty)
        gap = brief.overrides.get(f"{name}_bearing_gap", math.ceil(max(gap, spline.spline.major, 12)))
        shaft = _on_bearings(brief, name, duty, spline, gap, least)
        neck = NeckChoice(shaft.choice, gap)
        if shaft.binding and shaft.binding.owner.element is Element.SHAFT and not shaft.binding.is_rule:
            growth *= _GROWTH
        elif step or shaft.journal(1) < 1.4 * gap:
            break
        else:
            gap = min(0.9 * shaft.journal(1), 2.5 * gap)
    return shaft, neck, spline


def _fed_back(task: StageTask, stage: Stage | None, own: Overrides) -> StageTask:
    """With the spread of load along the face that the last round found."""
    conditions = replace(task.conditions, slice_share=slice_share(stage, task.safety)) if stage else task.conditions
    return replace(task, conditions=conditions).with_relief(own)


def _size_stages(
    brief: _Brief, hub: SplineChoice, last: _Round | None, growths: Sequence[float], reserve: float
) -> list[GearSet]:
    """The slowest is the heaviest, and chooses first. The fastest takes the ratio that is left."""
    spec, sets, reaches = brief.spec, list[GearSet](), list(map(ratios_of, brief.counts))
    rest, tolerance = spec.drive.spread, spec.transmission.ratio_tolerance
    tolerance = tolerance if spec.drive.ratio >= 1 else tolerance / (1 + tolerance)
    for index in reversed(range(len(brief.counts))):
        name, before = f"stage{index + 1}", last.design.stages[index] if last else None
        # A unit may come out above the ratio asked for, and its slow stages then carry more.
        own, duty = brief.overrides.under(name), brief.duty_at(rest)
        duty = replace(duty, torque=duty.torque * (1 + tolerance))
        outer, inner = mesh_tasks(spec, name, duty, brief.oil)
        at_sun, at_ring = (before.sun_mesh, before.ring_mesh) if before else (None, None)
        tasks = _fed_back(outer, at_sun, own), _fed_back(inner, at_ring, own)
        prefix = f"stage{index}_carrier_spline" if index else "coupling_spline"
        shank_for = partial(brief.spline, prefix, growths[index], is_of_sun=index > 0)
        ratios = ratio_task(reaches[index], reaches[:index], rest, tolerance)
        service, counts = brief.ends.demands.service, brief.counts[index]
        stage = StageBrief(
            name, spec, service, duty, tasks, counts, ratios, hub, shank_for, own, reserve, growths[index]
        )
        sets.insert(0, gears := size_stage(stage))
        rest, hub = rest / gears.teeth.ratio, shank_for(stage.sun_duty(gears.teeth.ratio))
    return sets


def _stage_choice(brief: _Brief, gears: GearSet) -> StageChoice:
    outer, inner = (brief.spec.lead(f"{gears.name}_{mesh}", brief.overrides) for mesh in MESHES)
    return StageChoice(gears.teeth, outer, inner, gears.rollers, gears.carrier_choice, _FIRST_SCREWS)


def _next_round(
    given: ReducerSpec, overrides: Overrides, counts: Sequence[Sequence[ToothCounts]], last: _Round | None, number: int
) -> _Round:
    is_settling, growths, least = number >= _FREE_ROUNDS, [1.0] * (len(counts) + 1), [0.0, 0.0]
    brief = _Brief(given, overrides, counts, next_oil(given, overrides, last, is_settling=is_settling), 0.0, 0.0)
    if last:
        design, spec = last.design, given.driven_with(last.design.input_torque)
        thrust = sun_thrust(spec, [stage.gears for stage in design.stages])
        brief = replace(brief, spec=spec, thrust=thrust, fan_seat=design.fan.overhang if design.fan else 0.0)
        weak = [least_margin(stage.sun_strength.checks) < 0 for stage in design.stages]
        weak.append(any(check.fails_run and check.mode is Mode.TWIST for check in design.shafts[1].checks))
        growths = [growth * _GROWTH**is_weak for growth, is_weak in zip(last.growths, weak, strict=True)]
        for end, (line, swaying) in enumerate(zip(design.shafts, design.dynamics.shafts, strict=True)):
            least[end] = last.shafts[end].journal(1) * (is_settling + 0.02 * (least_margin(line.checks) < 0))
            least[end] = 1.1 * last.shafts[end].journal(1) if least_margin(swaying.checks) < 0 else least[end]
    spec, reserve = brief.spec, 0.005 * max(2 * (number - _FREE_ROUNDS + 1), 1)
    slow_duty = brief.duty_at(spec.drive.spread * (1 + spec.transmission.ratio_tolerance))
    slow, slow_neck, hub = _size_neck(
        brief, SLOW, f"stage{len(counts)}_carrier_spline", slow_duty, growths[-1], least[1]
    )
    fast, fast_neck, coupling = _size_neck(brief, FAST, "coupling_spline", brief.duty_at(1), growths[0], least[0])
    stages = tuple(_stage_choice(brief, gears) for gears in _size_stages(brief, hub, last, growths, reserve))

    housing = DrumChoice(
        overrides.get("housing_wall", size_housing(spec.drive.slow_torque, Overrides()).wall), _FIRST_SCREWS
    )
    choices = PlanetaryChoices(
        stages, coupling, (fast_neck, slow_neck), brief.oil.grade, housing, Detail.given(overrides)
    )
    choices = with_screws(PlanetaryLayout(spec, choices, brief.oil, brief.fan_seat), overrides)
    design = derive(given, choices, Depth.DRAFT)
    return _Round(design, design.estimated_mass, (fast, slow), fast.binding or slow.binding, choices, tuple(growths))


def _settled(
    spec: ReducerSpec, overrides: Overrides, progress: Progress, counts: Sequence[Sequence[ToothCounts]]
) -> _Round:
    def next_round(last: _Round | None, number: int) -> _Round:
        progress(f"Sizing {len(counts)} planetary stage{'s' * (len(counts) > 1)}, round {number + 1}")
        return _next_round(spec, overrides, counts, last, number)

    return settle(next_round, _FREE_ROUNDS)


def size(spec: ReducerSpec, overrides: Overrides, progress: Progress) -> PlanetaryChoices:
    """The first reducer that passes. If the overrides allow none, the nearest, so that its checks show why."""
    options = stage_options(spec, overrides)
    searches = (partial(_settled, overrides=overrides, progress=progress, counts=counts) for counts in options)
    return first_passing(spec, overrides, searches, derive).choices
