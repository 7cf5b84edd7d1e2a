"""The solids of a transaxle, and the geometry checks that only it needs."""

import math
from dataclasses import replace

import numpy as np
import pytest

import drivewright
from _drivewright.cad.assemblies.differential import bevel_places
from _drivewright.cad.kernel.solids import build_part
from _drivewright.cad.meshing.meshes import to_manifold
from _drivewright.cad.model import Instance, Part, Role, Withdrawal, moved, turned
from _drivewright.cad.parts.differential import bevel_part
from _drivewright.cad.parts.forks import fork_part
from _drivewright.cad.parts.synchronizers import piece_part
from _drivewright.cad.parts.tunnel import clutch_housing
from _drivewright.cad.recipes import Cylinder, Turned
from _drivewright.cad.verify.bodies import Offsets, bodies_of, overlap
from _drivewright.cad.verify.booleans import Booleans
from _drivewright.cad.verify.withdrawal import caught_parts
from _drivewright.calc.core.materials import PLAIN_STEEL
from _drivewright.calc.core.shapes import loop
from _drivewright.calc.elements.synchronizers.geometry import SynchroChoice, SynchroShape
from tests.reference import EXAMPLES

pytestmark = pytest.mark.xdist_group("transaxle")


def manifold_of(part):
    mesh = build_part(part).meshed.mesh
    return to_manifold(np.asarray(mesh.vertices), mesh.faces)


@pytest.mark.parametrize(("neck", "side", "is_caught"), [(21, 1, False), (15, 1, True), (21, -1, True)])
def test_a_cup_comes_off_a_disc_only_if_its_mouth_is_wide_enough(neck, side, is_caught):
    """The cup is closed at +z, and the disc, 40 mm across, lies inside it."""
    cup = Turned(loop(neck, 30, 30 + 40j, 40j, 35j, 25 + 35j, 25 + 5j, neck + 5j))
    parts = [
        Part(name, recipe, PLAIN_STEEL, (0, 0, 0))
        for name, recipe in (("cup", cup), ("disc", Cylinder(0, 40, "z", 20, 35)))
    ]
    offsets = {part.name: Offsets((own := build_part(part).meshed).mesh, own.mitres) for part in parts}
    bodies = bodies_of([Instance(part.name, part, moved(), Role.FRAME, "") for part in parts], offsets)
    caught = caught_parts(Booleans(1), [Withdrawal("cup", side, ("disc",))], bodies)
    assert list(caught) == ["cup cannot pass disc"] * is_caught


def test_dog_teeth_end_in_roofs_of_the_given_angle():
    shape = SynchroShape(SynchroChoice("output", 1, 30, 7, math.radians(7), 8, 1, 20), math.radians(110))
    ring, spline = manifold_of(piece_part("gear", shape.dog_ring, shape, PLAIN_STEEL)), shape.dog_spline
    for depth in (0.3, 0.6):
        points = np.concatenate(ring.slice(shape.dog_zone[0] + 0.1 + depth).to_polygons()) @ [1, 1j]
        tip = points[(np.abs(points) > spline.major / 2 - 0.05) & (np.abs(np.angle(points)) < math.pi / spline.teeth)]
        flank = spline.flank_point(spline.major).imag
        assert tip.imag.max() == pytest.approx(min(depth * math.tan(math.radians(55)), flank), abs=0.03)


def test_engaging_a_gear_moves_sleeve_fork_and_rail_together(transaxle_plan):
    plan = replace(transaxle_plan, is_draft=True)

    def places(gear):
        return {
            each.name: each.placement[:3, 3] for each in plan.kind.assemble(plan.derive(engaged_gear=gear)[0]).instances
        }

    neutral = places(0)
    for gear, number, way in ((1, 1, 1), (4, 2, -1), (-1, 4, 1)):
        shifted = {
            name: place - neutral[name] for name, place in places(gear).items() if np.any(place != neutral[name])
        }
        assert set(shifted) == {f"synchro{number}_sleeve", f"fork{number}", f"fork{number}_pin", f"rail{number}"}
        assert all(np.allclose(each, shifted[f"fork{number}"]) and way * each[2] > 5 for each in shifted.values())


def test_a_bent_fork_is_one_solid_that_holds_its_rail(transaxle_plan):
    fork = transaxle_plan.derive()[0].transaxle.forks[0]
    bent = replace(fork, rail=fork.shaft + 90 + 70j, knee=fork.shaft + 90)
    solid = manifold_of(fork_part(bent))
    assert len(solid.decompose()) == 1 and solid.volume() == pytest.approx(bent.volume, rel=0.05)
    bore = min(solid.slice(11).to_polygons(), key=lambda points: np.ptp(points[:, 0])) @ [1, 1j]
    assert np.abs(bore - (90 + 70j)) == pytest.approx(fork.diameter / 2, abs=0.02)


@pytest.mark.slow
def test_a_boss_that_touches_the_bell_is_cast_onto_it_and_its_seal_has_a_way_in(transaxle_plan):
    housing = transaxle_plan.derive()[0].transaxle.housing
    bore = housing.bores[-1]
    touching = 2 * (abs(bore.axis) - bore.seat.cover_diameter / 2 - housing.choice.wall)
    housing = replace(housing, bell_diameter=touching, engine_face=housing.engine_face + 25)
    meshed = build_part(clutch_housing(housing)).meshed
    assert meshed.is_watertight
    seal = Cylinder(bore.axis, bore.seat.seal.outer, "z", bore.seat.z(bore.seat.boss_length), housing.engine_face)
    assert abs(bore.axis) - seal.diameter / 2 < housing.engine_flange_radius
    casting = to_manifold(np.asarray(meshed.mesh.vertices), meshed.mesh.faces)
    assert not overlap(casting, manifold_of(Part("way", seal, PLAIN_STEEL, (0, 0, 0))))


@pytest.mark.slow
def test_the_bevel_gears_have_only_their_backlash(transaxle_plan):
    case = transaxle_plan.derive()[0].transaxle.differential.placed.case
    bevels, (pinion, side) = case.choice.bevels, (manifold_of(bevel_part(case, own, PLAIN_STEEL)) for own in (0, 1))
    places = {(own, number): place for own, number, place in bevel_places(bevels, 0.3)}
    half_play = 0.025 / math.cos(math.radians(24)) / bevels.teeth[1]
    for number, share in ((1, 0.5), (1, -0.5), (2, 0.5), (1, 2), (2, -2)):
        turned_side = side.transform((places[1, number] @ turned("z", share * half_play))[:3])
        assert bool(overlap(pinion.transform(places[0, number][:3]), turned_side)) == (abs(share) > 1)


@pytest.mark.slow
def test_the_example_builds_clean(tmp_path):
    result = drivewright.build(EXAMPLES / "transaxle.toml", tmp_path)
    assert result.passed and sum(result.masses.values()) <= 55
    assert sum(result.masses.values()) == pytest.approx(result.parameters["estimated_mass"], rel=0.05)
    named = {"fork1", "rail4", "differential_case", "side_gear1", "side_gear2", "differential_pinion2", "detent1_ball"}
    named |= {"clutch_housing", "gear_case", "breather", "fill_plug", "drain_plug", "shaft1_seal", "shaft3_seal2"}
    assert named <= set(result.masses)
    assert {"geometry_assembly", "differential_motion_clash", *(f"shift{n}_motion_clash" for n in (1, 2, 3, 4))} <= set(
        result.checks
    )
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(each in report for each in ("shift gate", "road speed", "Shift times"))
    again = drivewright.calc(result.workbook, tmp_path / "again")
    assert again.parameters == result.parameters
