"""The one type that every engineering and geometry check returns."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

import numpy as np

from calc.arrays import Floats

# Stands for the safety factor of an unloaded part, so that results stay finite.
UNLOADED = 999.0
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Check:
    """A value against its limit. A warning is shown, but does not fail the run.

    A rule is about fit and form, not load: a design may sit right on it with nothing at risk.
    During sizing, `value` and `limit` are arrays with one entry per candidate.
    """

    name: str
    value: Any
    limit: Any
    sense: Literal[">=", "<="]
    unit: str
    method: str
    advice: str = ""
    warning: bool = False
    is_rule: bool = False

    @property
    def margin(self) -> Any:
        """Distance from the limit as a share of it: negative when the check fails, -1 when it has no value."""
        spare = self.value - self.limit if self.sense == ">=" else self.limit - self.value
        if isinstance(spare, float | int):  # numpy is slow on single values
            return -1.0 if math.isnan(spare) else float(spare / (abs(self.limit) or 1))
        scale = np.where(self.limit == 0, 1.0, np.abs(self.limit))
        margin = np.where(np.isnan(spare), -1.0, spare / scale)
        return margin if margin.ndim else float(margin)

    @property
    def passed(self) -> Any:
        return self.margin >= -_ROUNDING

    @property
    def fails_run(self) -> bool:
        return not self.passed and not self.warning

    def __str__(self) -> str:
        unit = f" {self.unit}" if self.unit else ""
        bound = "at least" if self.sense == ">=" else "at most"
        value, limit = distinct_figures(self.value, self.limit)
        return f"{self.name} is {value}{unit} and must be {bound} {limit}{unit}"


def at_least(
    name: str, value: Floats, limit: Floats, unit: str, method: str, advice: str = "", *, warning: bool = False
) -> Check:
    return Check(name, value, limit, ">=", unit, method, advice, warning)


def at_most(
    name: str, value: Floats, limit: Floats, unit: str, method: str, advice: str = "", *, warning: bool = False
) -> Check:
    return Check(name, value, limit, "<=", unit, method, advice, warning)


def as_rules(checks: Iterable[Check]) -> list[Check]:
    rule: dict[str, Any] = {"is_rule": True}
    return [Check(**vars(check) | rule) for check in checks]  # `replace` is three times as slow


def least_margin(checks: Iterable[Check], *, warnings: bool = False) -> Any:
    """The margin of the tightest check, per candidate. It is zero or more exactly when all of them pass."""
    margins = [check.margin for check in checks if warnings or not check.warning]
    is_single = all(type(margin) is float for margin in margins)  # numpy is slow on single values
    return reduce(min if is_single else np.minimum, margins, math.inf) + _ROUNDING


def tightest(checks: Iterable[Check]) -> Check:
    return min((check for check in checks if not check.warning), key=lambda check: check.margin)


def distinct_figures(value: float, limit: float) -> tuple[str, str]:
    """Both numbers as text, with enough digits that a value just short of its limit does not print as the limit.

    >>> distinct_figures(1.09996, 1.1), distinct_figures(73012.4, 7300)
    (('1.09996', '1.1'), ('73010', '7300'))
    """
    for digits in range(4, 11):
        first, second = (f"{float(f'{number:.{digits}g}'):.{max(digits, 7)}g}" for number in (value, limit))
        if first != second:
            break
    return first, second
