"""Needle cages that are made to size."""

from itertools import pairwise

import pytest

from _drivewright.calc.core.errors import InputError
from _drivewright.calc.elements.bearings.cages import cage_named, cages_in, special_cage
from _drivewright.calc.elements.bearings.catalogue import BearingSettings

CATALOGUE = BearingSettings()


@pytest.mark.parametrize(
    "row",
    [
        ("K 50x55x20", "K 55x60x20", "K 60x65x20"),
        ("K 50x55x30", "K 55x60x30"),
        ("K 50x57x18", "K 55x62x18"),
        ("K 65x73x30", "K 70x78x30"),
        ("K 38x43x17", "K 40x45x17", "K 42x47x17", "K 45x50x17"),
    ],
)
def test_scaled_to_a_listed_size_it_is_a_little_under_the_catalogue(row):
    for listed, model in pairwise(cage_named(CATALOGUE, name, "") for name in row):
        scaled = special_cage(model, listed.bore, 0)
        assert (scaled.outer, scaled.width) == (listed.outer, listed.width)
        for rating in ("static", "dynamic"):
            assert 0.9 < getattr(scaled, rating) / getattr(listed, rating) <= 1


def test_none_runs_faster_than_a_listed_cage_that_is_no_larger():
    listed = cages_in(CATALOGUE)
    for cage in set(cages_in(CATALOGUE, with_specials=True)) - set(listed):
        smaller = (each for each in listed if each.mean_diameter <= cage.mean_diameter)
        assert cage.limiting_speed <= min(each.limiting_speed for each in smaller)


def test_it_is_found_by_its_name_but_only_offered_when_asked_for():
    cage = cage_named(CATALOGUE, "k 57x62x20 SPECIAL", "gear1_cage")
    assert (cage.bore, cage.outer, cage.width) == (57, 62, 20)
    assert cage in cages_in(CATALOGUE, with_specials=True) and cage not in cages_in(CATALOGUE)
    with pytest.raises(InputError, match="gear1_cage: found 'K 57x70x20 special', which is in no catalogue"):
        cage_named(CATALOGUE, "K 57x70x20 special", "gear1_cage")
