"""The planetary layout of the reducer."""

import math
import re
from dataclasses import replace

import pytest

from _drivewright.calc.core.duty import Duty
from _drivewright.calc.core.errors import InputError, NoDesignError
from _drivewright.calc.core.materials import material_named
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.core.spec import Safety
from _drivewright.calc.elements.bearings.catalogue import BearingSettings
from _drivewright.calc.elements.bearings.rollers import Rollers
from _drivewright.calc.machines.reducer.planetary.supports import size_spline
from tests.machines import failing, plan_of, planetary, with_edits

OVERLOAD = {"input.power": "400 kW"}
BREAKS = [
    (OVERLOAD, "pin_bending pin_shear pin_seat pin_yield carrier_pin_tilt carrier_web_yield bearing_life"),
    (OVERLOAD, "bearing_static screw_slip housing_flange_slip carrier_spline carrier_spline_peak"),
    (OVERLOAD, "coupling_spline coupling_spline_peak ring_pitting ring_root planet_mesh_root sun_notch_yield"),
    ({"input.speed": "40000 rpm"}, "bearing_speed"),
    ({"input.speed": "1 rpm", "input.power": "1 W"}, "bearing_oil_film"),
    ({"input.radial_load": "900 kN"}, "screw_opening housing_flange_opening"),
    ({"stage2_screw_count": 64, "housing_flange_screw_count": 64}, "screw_pitch screw_port_room housing_flange_pitch"),
    ({"stage1_planets": 5}, "neighbours carrier_web_depth"),
    ({"stage2_roller_diameter": 12}, "planet_raceway carrier_inner_wall carrier_outer_wall"),
    ({"stage2_carrier_diameter": 400}, "carrier_clears_ring"),
    ({"stage2_carrier_spline_teeth": 60}, "shaft_stub"),
]


@pytest.fixture(scope="module")
def example(planetary_plan):
    return planetary_plan.derive()


def drafted(plan, edits):
    return with_edits(replace(plan, is_draft=True), edits)


def test_the_example_keeps_the_conditions_of_a_planetary_stage(example):
    design, parameters = example
    values, ratio = {name: each.value for name, each in parameters.items()}, 1
    assert not failing(design.checks) and values["stage_count"] == 2
    for stage in ("stage1", "stage2"):
        sun, planet, ring = (values[f"{stage}_{gear}_teeth"] for gear in ("sun", "planet", "ring"))
        count, distance, module = (values[f"{stage}_{key}"] for key in ("planets", "center_distance", "module"))
        assert (sun + ring) % count == 0 and 0.5 <= (ring - sun) / 2 - planet <= 1.5
        assert 2 * distance * math.sin(math.pi / count) - values[f"{stage}_planet_tip_diameter"] >= module
        assert values[f"{stage}_ratio"] == pytest.approx(1 + ring / sun)
        for mate, teeth in (("sun", sun + planet), ("ring", planet - ring)):  # both meshes close on one distance
            angle = math.acos(abs(teeth) * module * math.cos(math.radians(20)) / (2 * distance))
            shifts = teeth * (math.tan(angle) - angle - 0.0149044) / (2 * math.tan(math.radians(20)))
            assert values[f"{stage}_planet_shift"] + values[f"{stage}_{mate}_shift"] == pytest.approx(shifts, abs=1e-4)
        assert all(values[f"{stage}_{gear}_s_h"] >= 1.1 for gear in ("sun", "planet", "ring"))
        ratio *= 1 + ring / sun
    assert values["total_ratio"] == pytest.approx(ratio) and ratio == pytest.approx(28, rel=0.02)
    assert max(map(len, parameters)) <= 31
    assert all(
        value > 0
        for name, value in values.items()
        if name.endswith(("diameter", "teeth", "distance", "_ratio")) and not name.endswith("overlap_ratio")
    )


def test_its_meshes_lose_a_share_of_the_rolling_power_alone(example):
    """Willis with losses: T_c/T_s = 1 + η_ext η_int z_r/z_s."""
    design = example[0]
    kept = (1 + (each.ratio - 1) * each.sun_mesh.efficiency * each.ring_mesh.efficiency for each in design.stages)
    assert design.mesh_efficiency == pytest.approx(math.prod(kept) / design.total_ratio)


def test_teeth_that_cannot_be_assembled_fail(planetary_plan, example):
    teeth = example[1]["stage1_ring_teeth"].value
    assert "stage1_assembly" in failing(drafted(planetary_plan, {"stage1_ring_teeth": teeth + 1}).checks)


@pytest.mark.parametrize(("edits", "families"), BREAKS, ids=[families.split()[0] for _, families in BREAKS])
def test_an_edit_breaks_its_checks(planetary_plan, edits, families):
    unmet = {
        re.sub(r"^stage\d_|\d", "", check.name) for check in drafted(planetary_plan, edits).checks if not check.passed
    }
    assert set(families.split()) - unmet == set()


def test_loose_rollers_are_rated_as_a_catalogue_rates_a_cage():
    """Of K 30x40x30, with 14 needles of 24 mm in place of a full complement, and b_m = 1.1."""
    rollers, cage = Rollers(5, 21), BearingSettings().named("K 30x40x30", "")
    full, carrying = rollers.bearing(26), 2 * (12 - 0.7)
    assert (rollers.pin, rollers.length(26)) == (28.8, 12)
    scale = (24 - 0.7) / carrying
    assert 1.1 * full.dynamic * scale ** (7 / 9) * (14 / 21) ** 0.75 == pytest.approx(cage.dynamic, rel=0.05)
    assert full.static * scale * 14 / 21 == pytest.approx(cage.static, rel=0.13)


@pytest.mark.parametrize(
    ("ratio", "rest", "nearest"),
    [(2, "", "3, with 1 stage"), (2000, "", "1000, with 3 stages"), (20, "stages = 1", "10, with 1 stage")],
)
def test_a_ratio_out_of_reach_names_the_nearest(tmp_path, ratio, rest, nearest):
    with pytest.raises(NoDesignError, match=f"ratio = {ratio} is out of reach.*The nearest is {nearest}"):
        plan_of(tmp_path, planetary(ratio=ratio, transmission=rest))


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ('center_distance = "100 mm"', "both shafts on one axis"),
        ('output_rotation = "opposite"', "turn the same way"),
        ("stages = 4", "at most 3"),
        ("planets = 2", r"transmission\.planets"),
    ],
)
def test_what_no_planetary_unit_has_is_refused(tmp_path, rest, cause):
    with pytest.raises(InputError, match=cause):
        plan_of(tmp_path, planetary(transmission=rest))


def test_the_keys_of_planets_need_their_layout(tmp_path):
    for rest in ("planets = 3", '[materials]\nrings = "42CrMo4"'):
        with pytest.raises(InputError, match='needs layout = "planetary"'):
            plan_of(tmp_path, planetary(transmission=rest).replace('layout = "planetary"', ""))


def test_an_increaser_is_driven_by_its_carrier(tmp_path):
    plan = plan_of(tmp_path, planetary(torque=800, speed=60, ratio=0.2, transmission="planets = 4"))
    design = plan.derive()[0]
    assert not failing(design.checks) and design.output_speed == pytest.approx(300, rel=0.01)
    assert (design.stages[0].carrier_torque, design.stages[0].gears.teeth.planets) == (800, 4)
    assert design.input_end.permitted_radial_load > design.output_end.permitted_radial_load


def test_helical_planets_tilt_on_their_rollers_and_their_sun_pushes_the_shafts(tmp_path):
    rest = '[overrides]\nstage1_helix_angle = "12 deg"\nstage1_sun_teeth = 21'
    plan = plan_of(tmp_path, planetary(transmission=rest))
    design = drafted(plan, {})
    (stage,), tangent = design.stages, math.tan(math.radians(12))
    thrust, load = 2000 * stage.sun_torque / stage.sun.diameter * tangent, design.rated.planets["stage1_planet"].load
    assert not failing(design.checks) and stage.gears.teeth.sun.teeth == 21
    assert max(each.rated.axial_load for each in design.shafts[0].supports) == pytest.approx(thrust)
    arms = (stage.planet.working_diameter + stage.ring_mesh.geometry.pinion.working_diameter) / 2
    assert load.tilting == pytest.approx(stage.k_gamma * thrust / stage.gears.teeth.planets * arms)


def test_a_spline_whose_core_cannot_carry_the_peak_grows():
    """In torsion, τ = 16 T/(π d³) may reach half the yield strength of the softer steel."""
    steel, duty = material_named("C45"), Duty(2700, 100, 10_000, peak_factor=3)
    spline = size_spline(
        duty, (material_named("18CrNiMo7-6"), steel), Safety(shaft_fatigue=1.3), 1.0, Overrides()
    ).spline
    least = (16_000 * 3 * 2700 / (math.pi * 0.5 * steel.yield_at(spline.major))) ** (1 / 3)
    assert least <= spline.minor < 1.15 * least


def test_a_spline_gets_finer_teeth_to_pass_through_the_largest_bearing():
    free, held = (
        size_spline(Duty(100_000, 10, 10_000), (material_named("C45"),), Safety(), 1.0, Overrides(), largest).spline
        for largest in (math.inf, 239)
    )
    assert held.major <= 239 < free.major and held.module < free.module


@pytest.mark.slow
def test_a_slow_shaft_that_twists_too_far_on_the_largest_bearings_gets_a_larger_spline(tmp_path):
    rest = '[materials]\nrings = "34CrNiMo6"\n[shafts]\ntwist = "0.5 deg"\n[output]\nradial_load = "32232 N"'
    text = planetary(ratio=156, transmission=rest).replace('torque = "60 Nm"', 'power = "57 hp"')
    design = drafted(plan_of(tmp_path, text.replace("5000 h", "100000 h")), {})
    assert failing(design.checks) == [] and design.shafts[1].supports[0].seat.bore == 240


@pytest.mark.slow
def test_it_is_lighter_than_parallel_shafts(tmp_path, planetary_plan):
    text = 'kind = "reducer"\nlife = "5000 h"\n[input]\npower = "22 kW"\nspeed = "1470 rpm"\n[transmission]\nratio = 28'
    planets, parallel = (drafted(plan, {}).estimated_mass for plan in (planetary_plan, plan_of(tmp_path, text)))
    assert planets < 0.9 * parallel
