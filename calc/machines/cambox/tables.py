"""Tables over the cam's angle. One covers a lobe or a whole turn, and may leave out the row that closes it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import numpy as np

from calc.arrays import Array
from calc.spec import RowError, Section, Takes

TURN = 2 * math.pi
_LEAST_ROWS_PER_LOBE = 8
_SAME_ANGLE = math.radians(0.06)  # a seventh of a turn may be typed as 51.4°
Angle = Annotated[float, Takes("deg", -360, 720, bare=True)]


class LiftRow(Section):
    angle: Angle
    """Of the cam, rising over one lobe or a whole turn."""
    lift: Annotated[float, Takes("mm", -1, 300, bare=True)]
    """Of the follower, counted from its least value."""


class ForceRow(Section):
    angle: Angle
    """Of the cam, rising over one lobe or a whole turn."""
    force: Annotated[float, Takes("N", -1e6, 1e6, bare=True)]
    """At that angle."""


def columns(rows: Sequence[LiftRow] | Sequence[ForceRow]) -> Array:
    return np.array([[value for _, value in row] for row in rows]).T


def period_of(angles: Array, lobes: int) -> float:
    """Raises RowError unless the angles rise over one lobe or one turn."""
    if angles.size < 2:
        raise ValueError("expected at least two rows")
    for index, (before, angle) in enumerate(pairwise(np.degrees(angles)), 1):
        if angle <= before:
            fault = "is repeated" if angle == before else f"comes after {before:g}°"
            raise RowError(index, f"the angle {angle:g}° {fault}; expected angles that rise")
    span, step = angles[-1] - angles[0], np.diff(angles)[[0, -1]].max()
    for period in (TURN / lobes, TURN):
        if -_SAME_ANGLE <= period - span <= (step if angles.size > _LEAST_ROWS_PER_LOBE else 0) + _SAME_ANGLE:
            return period
    spans = " or ".join(dict.fromkeys((f"{360 / lobes:.5g}°", "360°")))
    cause = f"the table does not close: it spans {math.degrees(span):.5g}°, and lobes = {lobes} needs {spans}"
    raise RowError(angles.size - 1, cause)


def check_closed(angles: Array, values: Array, period: float, tolerance: float, unit: str) -> None:
    """Where the closing row is left out, the table may move across the gap as fast as it does beside it."""
    gap, slopes = period - (angles[-1] - angles[0]), np.diff(values) / np.diff(angles)
    if abs(values[-1] - values[0]) > tolerance + 1.5 * max(gap, 0) * np.abs(slopes[[0, -1]]).max():
        cause = f"the table does not close: it ends at {values[-1]:g} {unit}, and starts at {values[0]:g} {unit}"
        raise RowError(angles.size - 1, cause)


def check_forces(rows: Sequence[ForceRow], lobes: int) -> None:
    angles, forces = columns(rows)
    check_closed(angles, forces, period_of(angles, lobes), 0.02 * np.abs(forces).max(), "N")


def check_lifts(rows: Sequence[LiftRow], lobes: int) -> None:
    angles, lifts = columns(rows)
    period, stroke = period_of(angles, lobes), float(np.ptp(lifts))
    check_closed(angles, lifts, period, min(0.02, 0.01 * stroke), "mm")
    if stroke < 0.01:
        raise ValueError(f"the lift varies by {stroke:g} mm; expected at least 0.01 mm")
    expected, shares = round(period * lobes / TURN), (lifts - lifts.min()) / stroke
    if len(rows) < _LEAST_ROWS_PER_LOBE * expected:
        raise ValueError(f"found {len(rows)} rows, expected at least {_LEAST_ROWS_PER_LOBE} for each lobe")
    is_high = shares[np.abs(shares - 0.5) > 0.15] > 0.5
    if (found := int(np.sum(is_high & ~np.roll(is_high, 1)))) != expected:
        raise ValueError(f"the table gives {round(found * TURN / period)} lobes a turn, but lobes = {lobes}")


def forces_at(rows: Sequence[ForceRow], lobes: int, places: Array) -> Array:
    """Between its rows a force is linear."""
    angles, forces = columns(rows)
    period = period_of(angles, lobes)
    own = angles < angles[0] + period - _SAME_ANGLE
    return np.interp(places, angles[own], forces[own], period=period)
