"""Transaxles of front-wheel-drive cars: 90 to 450 N·m, four to seven speeds, and a car's centre distance."""

from numpy.random import Generator

from . import gearbox


def draw(rng: Generator) -> str:
    """The TOML text of one transaxle."""
    return gearbox.draw(rng, is_car=True, is_transaxle=True)
