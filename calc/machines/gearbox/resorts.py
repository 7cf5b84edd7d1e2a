"""What sizing turns to, round by round, where the usual proportions leave no design. None eases a limit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from _drivewright.calc.core.checks import Check, Element, Mode, least_margin, tightest
from _drivewright.calc.machines.gearbox.design import Gearbox
from _drivewright.calc.machines.gearbox.layout import INPUT, MAIN
from _drivewright.calc.train.layout.room import closest_parts
from _drivewright.calc.train.sizing.shafts import SizedShaft

FAR_MISS = -0.15  # a margin that further rounds, or packed seats alone, do not make up
_TEETH_MEND = -0.04  # one of tilt that the next round's teeth may
_FINAL_STEP, _MOST_FINAL_GROWTH = 1.08, 1.2


@dataclass(frozen=True)
class Resorts:
    """Each is kept once it is taken.

    `packed_seats` keep cages and sleeves small. `fine_teeth` leave the low gears' pinions narrower, on a thicker core,
    and `long_necks` soften the notches beside them. `final_growth` is on the final drive, whose larger pinion lightens
    the bearing beside it. `outgrown` gears have failed as loose ones, and are better fixed. `reverse_bores` are sizes
    of the middle bearing that slides over reverse's pinion: one less for room, or one more for that pinion's flanks.
    An `early_plate` shortens first gear's span. `special_cages` are made to size, so that no raceway is larger than it
    need be. `narrow_gears` may be as narrow as those of a tight box for their torque, and so have less inertia.
    """

    packed_seats: bool = False
    fine_teeth: bool = False
    long_necks: bool = False
    final_growth: float = 1.0
    outgrown: frozenset[str] = frozenset()
    reverse_bores: int = 0
    early_plate: bool = False
    special_cages: bool = False
    narrow_gears: bool = False

    @property
    def stacking(self) -> tuple[bool, ...]:
        """Those that change every seat."""
        return self.packed_seats, self.early_plate, self.special_cages

    def after(self, design: Gearbox, shafts: Sequence[SizedShaft], of_gears: Check | None) -> "Resorts":
        """For the round after one with a plate. `of_gears` is a limit that its forward gears could not meet."""
        failing, (first, second) = [check for check in design.checks if check.fails_run], shafts[:2]
        has_clash = any(check.owner == MAIN for check in failing)
        reverse_bores = self.reverse_bores or int(_reverse_is_slender(design))
        if not (failing and (of_gears or first.binding or second.binding or has_clash)):
            return replace(self, reverse_bores=reverse_bores)
        is_weak = first.binding and not first.is_too_thick and first.binding.mode is not Mode.CLASH
        is_slender = is_weak and (self.packed_seats or first.margin < FAR_MISS)
        has_notch = any(check.owner.name == INPUT and check.mode is Mode.FATIGUE for check in failing)
        front = second.layout.bearings[1].name
        is_overloaded = any(check.owner.name == front and check.mode is not Mode.TILT for check in failing)
        growth = self.final_growth * (_FINAL_STEP if is_overloaded and design.transaxle else 1)
        is_crowded = self.packed_seats and design.transaxle and first.fails_by(Element.BEARING, Mode.CLASH)
        needs_specials = self.packed_seats and not self.special_cages and _cages_bind(design, failing)
        return Resorts(
            packed_seats=True,
            fine_teeth=self.fine_teeth or bool(of_gears or is_slender),
            long_necks=self.long_necks or has_notch,
            final_growth=growth if growth < _MOST_FINAL_GROWTH else self.final_growth,
            outgrown=self.outgrown | (_outgrown(design, shafts) if self.packed_seats and not needs_specials else set()),
            special_cages=self.special_cages or needs_specials,
            narrow_gears=self.narrow_gears or shifts_bind(design),
            reverse_bores=-1 if is_crowded else reverse_bores if self.packed_seats else self.reverse_bores,
            early_plate=self.early_plate or (self.fine_teeth and _first_gear_bends(design, first)),
        )


def passes_in(design: Gearbox, group: str) -> bool:
    """All whose name starts so: a speed with its cages and hubs, a shaft with its bearings, or every forward "gear"."""
    return not any(check.fails_run and check.owner.name.startswith(group) for check in design.checks)


def shifts_bind(design: Gearbox) -> bool:
    """Whether a shift is too slow, or a sleeve that makes it in time is too large."""
    return any(
        (check.mode is Mode.OFF_SPEC and check.owner.element is Element.SYNCHRONIZER)
        or (check.mode is Mode.CLASH and is_of_a_sleeve(check, design))
        for check in design.checks
        if check.fails_run
    )


def is_of_a_sleeve(clash: Check, design: Gearbox) -> bool:
    """Between the main shafts, bearings and bosses may clash too."""
    if clash.owner != MAIN:
        return clash.owner.element is Element.SYNCHRONIZER
    needed, *parts = closest_parts(design.rated.train, *(shaft.layout.envelopes for shaft in design.shafts[:2]))
    return bool(clash.limit == needed) and any(part.is_sleeve for part in parts)


def _reverse_is_slender(design: Gearbox) -> bool:
    """Whether a transaxle fails worst at that pinion, or at a neck beside it."""
    worst = tightest(design.checks)
    is_there = worst.name.removeprefix(f"{INPUT}_").startswith("reverse_pinion")
    return bool(design.transaxle and worst.fails_run and is_there)


def _cages_bind(design: Gearbox, failing: Sequence[Check]) -> bool:
    """Whether a cage is too fast, or the sleeves over the cages are too large."""
    cages = {cage.name for gear in design.rated.loose_fits if (cage := design.rated.train.cage_of(gear))}
    return any(
        (check.mode is Mode.OVERSPEED and check.owner.name in cages)
        or (check.mode is Mode.CLASH and (check.owner == MAIN or check.owner.element is Element.SYNCHRONIZER))
        for check in failing
    )


def _first_gear_bends(design: Gearbox, shaft: SizedShaft) -> bool:
    """Too far, in a transaxle of four or five speeds. With more, the span behind an early plate would be too long."""
    near = {"gear1_pinion", shaft.layout.bearings[1].name}
    tilts = (check for check in design.checks if check.mode is Mode.TILT and check.owner.name in near)
    return design.transaxle is not None and design.speed_count in (4, 5) and least_margin(tilts) < _TEETH_MEND


def _outgrown(design: Gearbox, shafts: Sequence[SizedShaft]) -> set[str]:
    """Loose gears whose rims or cages bind their shaft. A transaxle's lowest can be nowhere else."""
    bound = {shaft.binding.owner.name for shaft in shafts if shaft.binding and shaft.is_too_thick}
    cages = {gear: design.rated.train.cage_of(gear) for gear in design.rated.loose_fits}
    stuck = {"reverse_wheel", "gear1_wheel", "gear2_wheel"} if design.transaxle else set()
    return {gear for gear, cage in cages.items() if cage and bound & {gear, cage.name}} - stuck
