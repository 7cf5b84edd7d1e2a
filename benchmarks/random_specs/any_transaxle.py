"""The gearboxes that the `split` layout is tried on, as transaxles."""

from numpy.random import Generator

from . import gearbox


def draw(rng: Generator) -> str:
    """The TOML text of one transaxle."""
    return gearbox.draw(rng, is_transaxle=True)
