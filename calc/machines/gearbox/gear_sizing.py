"""Sizes the gears of a gearbox on one centre distance, around what the last round found."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from _drivewright.calc.core.arrays import round_up
from _drivewright.calc.core.checks import Check, Element, Mode, Owner, least_margin, tightest
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.elements.bearings.cages import END_ROOM
from _drivewright.calc.elements.gears.checks import MEMBERS
from _drivewright.calc.elements.gears.face_load import Lead
from _drivewright.calc.elements.gears.idler import IdlerChoice, IdlerNeeds, size_reverse
from _drivewright.calc.elements.gears.sizing import TALLER, Needs, size_pair
from _drivewright.calc.elements.gears.stage import PairChoice, StageTask, Teeth
from _drivewright.calc.elements.housing.casing import HousingChoice
from _drivewright.calc.elements.oil import Oil
from _drivewright.calc.machines.gearbox.choices import GearboxChoices
from _drivewright.calc.machines.gearbox.design import Gearbox
from _drivewright.calc.machines.gearbox.layout import GearSet, reverse_set, speed_task
from _drivewright.calc.machines.gearbox.resorts import Resorts, passes_in
from _drivewright.calc.machines.gearbox.spec import GearboxSpec
from _drivewright.calc.machines.gearbox.transaxle.teeth import (
    USUAL_ROOMINESS,
    car_needs,
    final_needs,
    first_gear_forms,
    largest_reverse_pinion,
    most_modules,
    pinion_flexibility,
    third_gear_bore,
)
from _drivewright.calc.train.model import Mesh
from _drivewright.calc.train.rating import rate_mesh
from _drivewright.calc.train.sizing.rounds import Round

# A small pinion is cut on the shaft, and wants a large root for it: first gear's most, where the shaft is weakest.
_FIRST_ROOT_SHARES, _ROOT_SHARES = (0.97, 0.95, 0.93, 0.91, 0.89, 0.85, 0.0), (0.85, 0.0)  # of its working diameter
_SECOND_ROOT_SHARES = (0.95, 0.91, *_ROOT_SHARES)  # where the shaft needs it
_MASS_PER_WIDTH = 2e-5  # kg per mm of face and per mm² of centre distance: shafts and housing grow with every face
_IDLER_RESERVE = 1.06  # on its distance from the shafts, whose bearings may still grow
_WIDEST_CAGE = 32.0  # mm, with its room: of those that an idler usually needs
_RIM_IN_DISTANCES = 0.14  # on the diameter: a full one under tall, fine teeth
_SHARE_BY_TILT = 0.4  # how a search's misalignment grows with the tilt in the bearings
_GENTLER_LEADS = (0.85, 1.15), (0.7, 1.3)  # shares of the proposed correction and crowning
_WIDTH_MENDS, _WIDTH_BY_SAFETY = -0.06, 2.8  # a margin; and a power over 2, since a wider face is loaded less evenly
_NEAR = -0.1  # a margin that new teeth for the failing speeds alone may mend
_FIRST_RESERVE = 0.25  # of that of the other pairs
_LASTING_RIM = 0.85  # in tooth heights: with less, the gear becomes integral, or its synchronizer moves


@dataclass(frozen=True)
class Brief:
    """What a round is asked for. Only on the `is_last` distance that the spec allows does sizing take to `resorts`."""

    spec: GearboxSpec
    overrides: Overrides
    distance: float
    housing: HousingChoice
    oil: Oil
    has_plate: bool = False
    is_last: bool = True
    resorts: Resorts = field(default_factory=Resorts)

    def roominess(self, distance: float) -> float:
        """A centre distance over the cube root of first gear's output torque."""
        asked = self.spec.transmission
        torque = self.spec.engine.max_torque * asked.application_factor * max(asked.ratios[0], 3)
        return float(distance / torque ** (1 / 3))

    @property
    def load_size(self) -> float:
        """The centre distance, or that of a tight box for this torque: shafts need not grow with the room."""
        return self.distance * min(USUAL_ROOMINESS / self.roominess(self.distance), 1)

    @property
    def plate_behind_gear(self) -> int | None:
        """Of a transaxle. None leaves it in its usual place."""
        return self.overrides.get("plate_behind_gear", 2 if self.resorts.early_plate else None)

    @property
    def plate_width(self) -> float:
        """Room for the bearings that such a box usually needs."""
        return float(self.overrides.get("plate_width", max(math.ceil(0.24 * self.distance), 16)))


@dataclass(frozen=True)
class GearboxRound(Round):
    """`journals` are those that the next round expects at the open ends of the input and the output shaft.

    `proven` holds the synchronizers' shafts in the first round whose searches all passed. Once a move away from those
    has failed, they are kept. `resorts` are those of this round and of the next. It `gives_up` for a later brief.
    """

    design: Gearbox
    choices: GearboxChoices
    journals: tuple[float, ...]
    proven: tuple[str, ...]
    keeps_proven: bool
    resorts: tuple[Resorts, Resorts]
    gives_up: bool

    @property
    def is_given_up(self) -> bool:
        return self.gives_up or self.uncut_rack is not None

    @property
    def has_resort(self) -> bool:
        return self.resorts[0] != self.resorts[1]

    @property
    def uncut_rack(self) -> Check | None:
        """The spec's, if its tip rounds have no room. No size of gear changes that."""
        miss = self.binding
        return miss if miss and miss.owner.element is Element.GEAR and miss.mode is Mode.MANUFACTURE else None

    @property
    def is_near(self) -> bool:
        """Every search has passed, and the design only just fails: what passes is then best left alone."""
        return not (self.binding or self.has_resort) and _NEAR < self.margin < 0


@dataclass(frozen=True)
class SizedSpeeds:
    """`sets` start with reverse. `binding` is a limit that a forward pair could not meet."""

    sets: tuple[GearSet, ...]
    reverse: Teeth
    idler: IdlerChoice
    binding: Check | None


def _fed_back(task: StageTask, last: GearboxRound | None) -> StageTask:
    return last.fed_back(task, least_rim=_LASTING_RIM) if last else task


def _as_if_stiff(task: StageTask, last: GearboxRound | None) -> StageTask:
    """A shaft that tilts too far spreads the load badly. Teeth that were widened for that would tilt it further."""
    if last is None or (share := task.conditions.slice_share) is None:
        return task
    bearings = [support.name for support in last.shafts[0].layout.bearings]
    tilts = (check for check in last.design.checks if check.mode is Mode.TILT and check.owner.name in bearings)
    excess = max(-least_margin(tilts), 0.0)
    return replace(task, conditions=replace(task.conditions, slice_share=share / (1 + _SHARE_BY_TILT * excess)))


def _needs(brief: Brief, ratio: float, reserve: float) -> Needs:
    """Clutch shocks are not rated, so teeth are kept as coarse and as wide as is usual in vehicles."""
    tolerance, distance = brief.spec.transmission.ratio_tolerance, brief.distance
    needs = Needs(
        ratios=(ratio * (1 - tolerance), ratio * (1 + tolerance)),
        extra_mass=lambda pair: _MASS_PER_WIDTH * distance**2 * pair.pinion.width,
        reserve=reserve,
        narrowest=0.15,
        least_width=0.15 * distance,
        least_module=min(distance / most_modules(ratio), 4),
    )
    if brief.spec.is_transaxle:
        needs = car_needs(needs, distance, ratio, brief.roominess(distance), is_fine=brief.resorts.fine_teeth)
    if brief.resorts.narrow_gears:
        share = brief.load_size / distance
        return replace(needs, least_width=share * needs.least_width, narrowest=share * needs.narrowest)
    return needs


def _size_reverse(brief: Brief, last: GearboxRound | None, reserve: float) -> tuple[Teeth, IdlerChoice]:
    distance = brief.distance
    width: float = max(math.ceil(min(0.26 * distance, _WIDEST_CAGE)), 14)
    room = IdlerNeeds(from_pinion=0.5 * distance, from_wheel=0.7 * distance, bore=0.22 * distance + 4, width=width)
    if last:
        from_input, from_output = (_IDLER_RESERVE * each for each in last.design.box.idler_distances)
        cage, checks = last.design.axle.cage, last.design.idler_cage.checks
        is_helical = bool(last.choices.reverse.teeth.helix_angle)
        bears_tilt = is_helical and not any(c.fails_run and c.mode in (Mode.PITTING, Mode.INDENTATION) for c in checks)
        width = max(cage.width + 2 * END_ROOM, width)
        room = IdlerNeeds(from_input, from_output, cage.outer, width, bears_tilt)
    task = _fed_back(speed_task(brief.spec, 0, brief.oil), last)
    # A box with middle bearings is tight, and this pinion is the thinnest length of its input shaft.
    needs = replace(_needs(brief, brief.spec.transmission.reverse_ratio, reserve), is_stout=brief.has_plate)
    if brief.spec.is_transaxle:
        torque = brief.spec.engine.max_torque * brief.spec.transmission.application_factor
        largest = largest_reverse_pinion(distance, needs.ratios[0], torque, brief.resorts.reverse_bores)
        room = replace(room, largest_pinion=largest)
    return size_reverse(task, needs, room, distance, brief.overrides.under("reverse"))


def _size_forward(
    brief: Brief, number: int, last: GearboxRound | None, reserve: float, bore: float
) -> tuple[Mesh, Check | None]:
    """With the stoutest pinion that passes; if it can, with a full rim over a `bore` that it is expected to get."""
    task, ratio = speed_task(brief.spec, number, brief.oil), brief.spec.asked_ratios[number]
    overrides = Overrides({**brief.overrides.under(task.name).values, "center_distance": brief.distance})
    usual, task = _needs(brief, ratio, reserve), _fed_back(task, last)
    if bore:
        stout = replace(
            usual,
            least_roots=(bore + _RIM_IN_DISTANCES * brief.distance, 0.0),
            is_stout=True,
            addendum=min(usual.addendum or 1, 1.15),
        )
        pair, binding = size_pair(replace(task, bores=(max(bore, task.bores[0]), task.bores[1])), stout, overrides)
        if not binding:
            return brief.spec.mesh(task.name, pair, brief.oil), None
    is_stout = number == 1 or (number == 2 and brief.resorts.fine_teeth)
    shares = _FIRST_ROOT_SHARES if number == 1 else _SECOND_ROOT_SHARES if is_stout else _ROOT_SHARES
    tried = [(share, usual.addendum) for share in shares]
    tried += [(0.0, 1.0)] if usual.addendum not in (None, 1.0) else []
    if number == 1 and brief.resorts.fine_teeth and task.settings.has_rack(min(task.settings.pressure_angle), TALLER):
        tried += [(share, TALLER) for share in _ROOT_SHARES]
    for share, addendum in tried:
        least_root = share * 2 * brief.distance / (1 + ratio)
        needs = replace(usual, least_roots=(least_root, 0.0), is_stout=is_stout, addendum=addendum)
        pair, binding = size_pair(task, needs, overrides)
        if not binding:
            break
    return brief.spec.mesh(task.name, pair, brief.oil), binding


def _widened(pair: PairChoice, margin: float) -> PairChoice:
    """To make up this margin against pitting, in half millimetres."""
    more = round_up(pair.wheel.width * ((1 + margin) ** -_WIDTH_BY_SAFETY - 1), 0.5)
    pinion, wheel = (replace(gear, width=gear.width + more) for gear in pair.gears)
    return replace(pair, pinion=pinion, wheel=wheel)


def _size_first(brief: Brief, last: GearboxRound | None, reserve: float) -> tuple[Mesh, Check | None]:
    """A car's pinion is the weakest length of its shaft, so the pair that bends least is taken.

    A wider one tilts more, and then asks for more width still: so one that has passed is kept until it is beaten.
    """
    spec, ratio = brief.spec, brief.spec.asked_ratios[1]
    if not spec.is_transaxle:
        return _size_forward(brief, 1, last, reserve, 0.0)
    task = _as_if_stiff(_fed_back(speed_task(spec, 1, brief.oil), last), last)
    overrides = Overrides({**brief.overrides.under(task.name).values, "center_distance": brief.distance})
    usual = replace(_needs(brief, ratio, _FIRST_RESERVE * reserve), is_stout=True, extra_mass=pinion_flexibility)
    forms = first_gear_forms(usual, 2 * brief.distance / (1 + ratio), is_fine=brief.resorts.fine_teeth)
    found = (size_pair(task, needs, overrides) for needs in forms)
    pairs = [pair for pair, binding in found if not binding]
    if last:
        before = last.design.rated.stages[task.name].stage
        may_widen = brief.resorts.fine_teeth and not any(f"{member}_width" in overrides for member in MEMBERS)
        if (margin := least_margin(before.checks)) >= 0:
            pairs.append(before.choice)
        elif may_widen and margin > _WIDTH_MENDS and tightest(before.checks).mode is Mode.PITTING:
            pairs.append(_widened(before.choice, margin))
    if not pairs:
        return _size_forward(brief, 1, last, _FIRST_RESERVE * reserve, 0.0)
    meshes = (spec.mesh(task.name, pair, brief.oil) for pair in pairs)
    return min(meshes, key=lambda mesh: float(pinion_flexibility(mesh.geometry))), None


def gentler_lead(brief: Brief, design: Gearbox) -> Lead | None:
    """Of first gear, if that helps. The one that is proposed suits full torque, and loads one end under less."""
    rated, stage = design.rated, design.rated.stages["gear1"].stage
    mesh, proposed = next(each for each in rated.train.meshes if each.name == stage.name), stage.modification
    if stage.face is None or mesh.lead != Lead():
        return None

    def margin(lead: Lead) -> float:
        checks = rate_mesh(rated.train, rated.loading, mesh, stage.face and replace(stage.face, lead=lead)).checks
        return float(least_margin(check for check in checks if not check.is_rule))

    correction, crowning = proposed.lead_correction or 0.0, proposed.crowning or 0.0
    leads = [Lead(float(round(less * correction)), float(round(more * crowning))) for less, more in _GENTLER_LEADS]
    best = max([proposed, *leads], key=margin)
    return None if best == proposed else best


def size_speeds(brief: Brief, last: GearboxRound | None, reserve: float, *, keeps_passing: bool = False) -> SizedSpeeds:
    """Reverse and the forward gears. `reserve` is the margin kept for what the round may still change."""
    names, kept = brief.spec.names, {}
    if last and keeps_passing:
        own = enumerate(zip(names, last.choices.speeds, strict=True))
        kept = {
            number: speed.teeth.with_webs([None, None]) for number, (name, speed) in own if passes_in(last.design, name)
        }
    if last and 0 in kept:
        teeth, idler = kept[0], replace(last.choices.idler, web_width=None)
    else:
        teeth, idler = _size_reverse(brief, last, reserve)
    reverse = reverse_set(brief.spec, teeth, idler, brief.distance, brief.oil)
    # Third gear's is the smallest pinion that runs loose on a transaxle's input shaft, and has the largest cage.
    is_stacked = (3, 4) in brief.spec.gate and brief.plate_behind_gear != 2
    bores = {3: third_gear_bore(float(reverse.meshes[0].geometry.pinion.tip_diameter))} if is_stacked else {}

    def sized(number: int) -> tuple[Mesh, Check | None]:
        if number in kept:
            return brief.spec.mesh(names[number], kept[number].at(brief.distance), brief.oil), None
        if number == 1:
            return _size_first(brief, last, reserve)
        return _size_forward(brief, number, last, reserve, bores.get(number, 0.0))

    forward = list(map(sized, range(1, len(names))))
    binding = next((binding for _, binding in forward if binding), None)
    return SizedSpeeds((reverse, *(GearSet((mesh,)) for mesh, _ in forward)), teeth, idler, binding)


def size_final(
    brief: Brief,
    speeds: Sequence[GearSet],
    last: GearboxRound | None,
    reserve: float,
    room: tuple[float, float],
    *,
    may_shrink: bool,
) -> Mesh:
    """Its pinion has the hand of the wheels on its shaft, so that their thrusts oppose each other.

    `room` holds the least centre distance and the least root of the wheel that a differential needs.
    """
    spec, behind_speeds = brief.spec, [brief.spec.input_duty.after(speed.ratio) for speed in speeds]
    torques, rates = [float(each.torque) for each in behind_speeds], [float(each.speed) for each in behind_speeds]
    duty = spec.input_duty.over(spec.time_shares, torques, rates, by_case=False)
    task, own = _fed_back(spec.stage_task("final", duty, brief.oil), last), brief.overrides.under("final")
    needs = _needs(brief, spec.transmission.final_drive_ratio, reserve)
    needs = replace(
        needs,
        hand=speeds[1].meshes[0].pair.wheel_hand,
        narrowest=0.3,
        least_distance=room[0],
        least_roots=(0.0, room[1]),
    )
    needs = final_needs(needs, brief.distance) if spec.is_transaxle else needs
    if last:
        mesh = Owner(Element.MESH, task.name)
        rooms = [check.limit for check in last.design.checks if check.owner == mesh and check.mode is Mode.CLASH]
        least = max(0 if may_shrink else float(last.choices.final.pair.center_distance), room[0], *rooms)
        now, before = brief.resorts.final_growth, last.resorts[0].final_growth
        if now > 1:
            least = max(least, float(last.choices.final.pair.center_distance) * now / before)
        needs = replace(needs, least_distance=least, least_roots=(last.shafts[1].least_roots[task.gears[0]], room[1]))
    # A pinion too small for its bore will be made integral.
    task = task if "pinion_mount" in own else replace(task, bores=(0.0, task.bores[1]))
    task = replace(task, bores=(task.bores[0], 0.0)) if spec.is_transaxle else task
    return spec.mesh(task.name, size_pair(task, needs, own)[0], brief.oil)
