"""The search for a shaft with a middle bearing, where its stack must be as slender as it can be."""

import math
from collections.abc import Iterable, Iterator, Sequence

from _drivewright.calc.core.checks import Element, Mode
from _drivewright.calc.train.layout.task import Seats, ShaftTask
from _drivewright.calc.train.sizing.bearings import BearingSet
from _drivewright.calc.train.sizing.shafts import Seated, ShaftSearch, SizedShaft

_THICKENINGS = (1.01, 1.1, 1.17, 1.25, 1.35, 1.45)
_WORTH_A_THICKER_STACK = 0.02  # of shortfall, where neither passes
_THINNER = (0.035, 0.07, 0.11)  # of thickening: each is about a millimetre of a seat
_THINNER_MENDS = -0.08  # a margin of speed


def _has_fast_cage_before_plate(trial: SizedShaft) -> bool:
    task = trial.layout.task
    cages = {f"{name}_cage" for name in trial.seats.cages if task.is_before_plate(task.train.gear(name).z)}
    return bool(trial.binding and trial.binding.mode is Mode.OVERSPEED and trial.binding.owner.name in cages)


class PackedSearch(ShaftSearch):
    """The middle bearing's bore sets all seats beyond it, so those before it are as thick as each bore allows."""

    _is_packed = True

    def _on_seats(self, seated: tuple[ShaftTask, Seats], pairs: Sequence[BearingSet], thickening: float) -> SizedShaft:
        """On the first of the pairs that does not tilt too far, or else on the nearest."""
        trials = []
        for pair in pairs:
            trials.append(trial := self._tried(seated, pair, thickening))
            if not trial.fails_by(Element.BEARING, Mode.TILT):
                break
        return min(trials, key=lambda each: each.shortfall)

    def _steps(self, seated: Seated) -> dict[tuple[float, float], list[float]]:
        """The thickenings, by the bores of the middle bearing and of the largest cage that they come to."""
        steps: dict[tuple[float, float], list[float]] = {}
        for thickening in _THICKENINGS:
            seats = seated(thickening)[1]
            largest = max((cage.bore for cage in seats.cages.values()), default=0.0)
            steps.setdefault((seats.middles[self._task.name].bore, largest), []).append(thickening)
        return steps

    def _stack_trials(self, seated: Seated, pairs: Iterable[BearingSet]) -> Iterator[SizedShaft]:
        """Step by step, for as long as a thicker stack comes nearer."""
        pairs, last = list(pairs), math.inf
        steps = self._steps(seated) if pairs else {}
        for (bore, _), thickenings in steps.items():
            for thickest in reversed(thickenings):
                yield (trial := self._on_seats(seated(thickest), pairs, thickest))
                if not trial.is_too_thick:
                    break
            is_too_fast = trial.fails_by(Element.BEARING, Mode.OVERSPEED) and trial.fails_at_middle
            if is_too_fast or (trial.has_weak_middle and bore == max(steps)[0]):  # the next may be of another make
                yield self._on_seats(seated(thickest, bore + 1), pairs, thickest)
            if self._task.special_cages and _has_fast_cage_before_plate(trial) and trial.margin > _THINNER_MENDS:
                for less in _THINNER:  # beyond the same middle bearing, the shaft stays as stiff
                    yield (thinner := self._on_seats(seated(thickest - less, bore), pairs, thickest - less))
                    if not _has_fast_cage_before_plate(thinner):
                        break
            if trial.is_too_thick or (trial.shortfall > last - _WORTH_A_THICKER_STACK and not trial.has_weak_middle):
                return
            last = trial.shortfall

    def _is_nearer(self, trial: SizedShaft, nearest: SizedShaft) -> bool:
        return trial.shortfall < nearest.shortfall - _WORTH_A_THICKER_STACK
