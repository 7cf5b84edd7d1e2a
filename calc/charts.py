"""Curves that a design wants shown. Each output draws them in its own way."""

from collections.abc import Mapping
from dataclasses import dataclass

from calc.arrays import Array


@dataclass(frozen=True)
class Chart:
    name: str
    x_label: str
    y_label: str
    x: Array
    series: Mapping[str, Array]
