"""Rounding that gives the same digits on every machine."""

import math

_NUDGE = 1.37e-4  # of the last digit


def steady(value: float, decimals: int) -> float:
    """Designs are full of exact halves, which noise would tip either way. These always go up, and zero has no sign.

    >>> steady(2.0625 - 1e-12, 3), steady(2.0625 + 1e-12, 3), steady(-1e-12, 3)
    (2.063, 2.063, 0.0)
    """
    return round(float(value) + _NUDGE * 10.0**-decimals, decimals) + 0.0


def decimals_for(size: float, digits: int = 6) -> int:
    """The decimals that give a number of this size so many significant digits.

    >>> decimals_for(1234.5), decimals_for(0.5), decimals_for(0)
    (2, 6, 9)
    """
    return min(digits - 1 - math.floor(math.log10(abs(size) or 1e-9)), 9)
