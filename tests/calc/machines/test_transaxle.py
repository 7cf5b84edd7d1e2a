"""The transaxle layout: that it is a car's, that its figures match hand calculations, and that its checks can fail."""

import cmath
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import drivewright
from _drivewright.calc.core.errors import InputError, NoDesignError
from _drivewright.calc.core.shapes import polygon
from _drivewright.calc.elements.gears.hardening import core_demands
from _drivewright.calc.elements.shafts.notches import Notch
from _drivewright.calc.elements.synchronizers.forks import STEEL, fork_checks
from _drivewright.calc.machines.gearbox.driving import gate_chart
from _drivewright.calc.machines.gearbox.transaxle.design import arm_checks
from _drivewright.pipeline.inputs.specs import read_spec
from tests.calc.machines.test_checks_can_fail import BREAKS, GEARBOX_BREAKS, family
from tests.machines import FIVE_SPEED_TRANSAXLE, failing, gearbox, plan_of, with_edits, write_spec

pytestmark = pytest.mark.xdist_group("transaxle")


@pytest.fixture(scope="module")
def derived(transaxle_plan):
    design, found = transaxle_plan.derive()
    return design, {name: each.value for name, each in found.items()}


def spec_of(folder, ratios, rest='layout = "transaxle"'):
    return read_spec(write_spec(folder, gearbox(200, ratios, 3.3, 75, rest=rest)))[1]


def test_the_example_is_of_its_class(derived):
    design, found = derived
    assert failing(design.checks) == [] and found["center_distance"] <= 1.05 * 76 and found["estimated_mass"] < 55
    assert 180 <= found["differential_distance"] <= 210 and found["oil_volume"] < 4
    assert [name for name in found if len(name) > 31] == []
    assert len({check.name for check in design.checks}) == len(design.checks)


@pytest.mark.slow
def test_a_five_speed_pairs_fifth_with_reverse(tmp_path):
    design = plan_of(tmp_path, FIVE_SPEED_TRANSAXLE).derive()[0]
    assert failing(design.checks) == [] and design.estimated_mass < 42
    assert [each.hub.gears for each in design.synchros] == [
        ("gear1_wheel", "gear2_wheel"),
        ("gear3_pinion", "gear4_pinion"),
        ("reverse_wheel", "gear5_wheel"),
    ]


def test_the_axes_form_a_triangle_and_the_gears_follow_from_the_clutch(derived):
    _, found = derived
    output, wheel = (
        complex(*map(found.get, names))
        for names in (("shaft2_position", "shaft2_position_y"), ("differential_x", "differential_y"))
    )
    sides = [found[f"{name}_distance"] for name in ("center", "final_center", "differential")]
    assert [abs(output), abs(wheel - output), abs(wheel)] == pytest.approx(sides) and sides[2] < 0.97 * sum(sides[:2])
    places = [found[f"{name}_position"] for name in ("final", *(f"gear{n}" for n in range(1, 7)))]
    assert places == sorted(places, reverse=True) and found["housing_engine_face"] > places[0]
    assert [found[f"synchro{n}_shaft"] for n in (1, 2, 3, 4)] == ["output", "input", "input", "output"]
    assert {found[f"{name}_pinion_mount"] for name in ("gear1", "gear2", "reverse", "final")} == {"integral"}
    assert found["shaft1_end_joint"] == "spline"


def test_the_teeth_are_a_cars(derived):
    design, found = derived
    modules = [found[f"gear{n}_module"] for n in range(1, 7)]
    assert all(math.isclose(each / 0.05, round(each / 0.05)) for each in modules) and min(modules) >= 1.5
    assert 11 <= found["gear1_pinion_teeth"] <= 16
    height = (found["gear6_pinion_tip_diameter"] - found["gear6_pinion_root_diameter"]) / 2
    assert height > 2.5 * found["gear6_module"] and found["gear6_helix_angle"] >= 28
    demands = dict(core_demands(design.placed_gears["gear1_pinion"].material.tooth_strength))
    assert (
        found["gear1_pinion_sigma_flim"] == 500 and demands["Core hardness"] == "≥ 30 HRC" and "Shot peening" in demands
    )


def test_peening_can_be_left_out(transaxle_plan):
    teeth = (
        with_edits(transaxle_plan, {"gears.shot_peened": False}).placed_gears["gear1_pinion"].material.tooth_strength
    )
    assert teeth.bending_limit == 461 and "Shot peening" not in dict(core_demands(teeth))


def test_phosphating_is_demanded_where_scuffing_relies_on_it(transaxle_plan):
    """θ_intS of ISO/TS 6336-21 for PAO of VG 100 and FZG stage 12, with X_W = 1.25 and 1."""
    for is_phosphated, limit in ((True, 338.7), (False, 306.6)):
        design = with_edits(replace(transaxle_plan, is_draft=True), {"gears.phosphated": is_phosphated})
        demands = dict(core_demands(design.placed_gears["gear1_wheel"].material.tooth_strength))
        assert design.forward[0].stage.lubrication.scuffing.scuffing_limit == pytest.approx(limit, abs=0.1)
        assert ("Phosphating" in demands) == is_phosphated


@pytest.mark.parametrize(("full", "mean", "allowed"), [(0.05, 0.4, 1.16), (0.05, 0.905, 1.0), (0.06, 0.4, 0.9)])
def test_a_tapered_bearing_may_tilt_further_only_under_a_rare_load(transaxle_plan, full, mean, allowed):
    """In the second case, the rest of the time is spent at 90 % of the full torque, and may tilt it by 0.9 mrad."""
    edits = {"duty.full_torque_share": full, "duty.mean_torque_share": mean}
    checks = {check.name: check for check in with_edits(replace(transaxle_plan, is_draft=True), edits).checks}
    assert checks["shaft1_bearing2_slope"].limit == pytest.approx(allowed)


@given(st.complex_numbers(max_magnitude=150), st.floats(0, math.tau))
def test_a_forks_distance_is_that_to_its_outline(derived, offset, angle):
    fork = derived[0].transaxle.forks[0]
    rail = fork.shaft + cmath.rect(90, angle)
    fork, point = replace(fork, rail=rail, knee=rail, other_shaft=fork.shaft + 80), fork.shaft + offset
    corners = polygon(fork.yoke)
    edges = np.linspace(corners, np.roll(corners, 1), 100)
    arm = np.abs(np.linspace(*fork.arm[0], 1000) - point).min() - fork.arm_width / 2
    assert fork.distance_to(point) == pytest.approx(min(np.abs(edges - fork.local(point)).min(), arm), abs=0.15)


def test_three_bearings_balance_each_shaft(derived):
    for line in derived[0].shafts:
        for case, loads in enumerate(line.rated.loads):
            forces = [(each.z, complex(*each.force[:2])) for each in loads]
            forces += [(each.bearing.z, each.reactions[case].radial) for each in line.rated.supports]
            tilting = sum(complex(each.moment[1], -each.moment[0]) for each in loads)
            assert len(line.rated.supports) == 3 and abs(sum(force for _, force in forces)) < 0.01
            assert abs(sum(z * force for z, force in forces) + tilting) < 1


def test_an_oil_way_reaches_every_cage_and_weakens_its_shaft(derived):
    design, found = derived
    names = {check.name for check in design.checks}
    for gear in (each for each in design.placed_gears.values() if each.clutch):
        line = next(each for each in design.shafts if each.axis == gear.axis)
        (seat,) = (each for each in line.sections if each.name == f"{gear.name}_seat")
        assert seat.bore == found[f"{line.name}_oil_bore"] and f"{line.name}_{seat.name}_oil_hole_fatigue" in names
    tube = Notch(20, (1, 1, 1), (1, 1, 1)).bored(10).section
    assert tube == pytest.approx((235.62, 736.31, 1472.62), rel=1e-4)


def test_an_oil_way_that_breaks_out_of_its_shaft_fails_its_rule(transaxle_plan):
    design = with_edits(transaxle_plan, {"shaft2_oil_bore": 90})
    rule = next(check for check in design.checks if check.name == "shaft2_oil_bore")
    thinnest = min(section.diameter for section in design.shafts[1].sections if section.bore)
    assert not rule.passed and rule.value == pytest.approx(90 / thinnest)


def test_the_differential_matches_a_hand_calculation(derived):
    design, found = derived
    torque = 250 * max(found["gear1_ratio"], found["reverse_ratio"]) * found["final_ratio"]
    assert found["differential_peak_torque"] == pytest.approx(torque)

    # Hertz at the virtual pinion's inner point of single contact, with Z_ε and K_Hβ on top.
    module, width = found["differential_module"], found["differential_face_width"]
    pinion, side = found["differential_pinion_teeth"], found["differential_side_teeth"]
    mean, angle = module * math.hypot(pinion, side) / 2 - width / 2, math.radians(24)
    force = 1000 * torque / 2 / 2 / (mean * side / math.hypot(pinion, side))
    radii = [mean * ratio * math.sin(angle) for ratio in (pinion / side, side / pinion)]
    virtual = design.transaxle.differential.placed.case.choice.bevels.at_middle
    base, pitch = radii[0] / math.tan(angle), math.pi * 2 * mean / math.hypot(pinion, side) * math.cos(angle)
    inner = math.sqrt((virtual.gears[0].tip_diameter / 2) ** 2 - base**2) - pitch
    curvature = 1 / inner + 1 / (sum(radii) - inner)
    hertz = math.sqrt(force / math.cos(angle) / width * curvature * 206_000 / (2 * math.pi * 0.91))
    factors = math.sqrt((4 - virtual.contact_ratio) / 3 * 1.1)
    assert found["differential_sigma_h"] == pytest.approx(hertz * factors, rel=0.005)

    checks, size = {check.name: check.value for check in design.checks}, found["differential_screw_size"]
    clamp = found["differential_screw_count"] * 0.7 * 1100 * {"M10": 58.0, "M12": 84.3}[size] / 1.6
    assert checks["differential_screws_slip"] == pytest.approx(
        0.15 * clamp * found["differential_screw_circle"] / 2000 / torque, rel=0.002
    )


def test_roofs_shorten_what_holds_a_gear(derived):
    shape = derived[0].synchros[0].hub.shape
    roof = math.pi * shape.dog_spline.module / 4 / math.tan(math.radians(57.5)) + 0.1
    assert shape.engaged_length == pytest.approx(3.2 * shape.dog_spline.module - 0.5 - 2 * roof)


@pytest.mark.parametrize(
    ("ratios", "rest", "lanes"),
    [
        ([3.5, 2, 1.3, 1, 0.8], 'layout = "transaxle"', "12 34 5R"),
        ([3.5, 2, 1.3, 1, 0.8, 0.7], 'layout = "Transaxle"', "12 34 56 R"),
        ([3.5, 2, 1.3, 1, 0.8], "", "R1 23 45"),
    ],
)
def test_the_gate(tmp_path, ratios, rest, lanes):
    labels = sorted(gate_chart(spec_of(tmp_path, ratios, rest)).labels, key=lambda each: (each[1], -each[2]))
    assert [
        "".join(text for text, x, _ in labels if x == lane) for lane in range(1, len(lanes.split()) + 1)
    ] == lanes.split()


def test_the_road_speed_and_the_shift_times_are_shown(derived):
    design, found = derived
    chart = next(each for each in design.charts() if each.name == "road_speed")
    rolling = 1.928  # m, for 205/55 R16 in the tyre makers' tables
    top = 6000 / found["gear6_ratio"] / found["final_ratio"] * rolling * 60 / 1000
    assert chart.series["gear6"][-1] == pytest.approx(top, rel=0.002)
    times = {row[0]: row[-1] for row in design.tables()[0].rows}
    assert len(times) == 12 and max(times.values()) == pytest.approx(found["longest_shift"])


def test_a_cars_duty_has_more_cycles_in_its_low_gears_than_din_3990_41(tmp_path):
    spec = spec_of(tmp_path, [3.5, 2, 1.3, 1, 0.8])
    cycles = [60 * 3000 * 4000 * share for share in spec.time_shares]
    assert sum(spec.time_shares) == pytest.approx(1) and spec.time_shares[1] < 0.01
    assert all(own >= usual for own, usual in zip(cycles, (1e5, 2e6, 1.5e7), strict=False))


def test_bad_input_is_named(tmp_path, transaxle_plan):
    with pytest.raises(InputError, match=r"vehicle\.tyre.*205/55 R16"):
        spec_of(tmp_path, [3, 1], '[vehicle]\ntyre = "16 inch"')
    with pytest.raises(InputError, match=r"transmission\.layout.*transaxle"):
        spec_of(tmp_path, [3, 1], 'layout = "transaxel"')
    with pytest.raises(InputError, match=r"not those of transmission\.layout"):
        with_edits(transaxle_plan, {"transmission.layout": "split"})
    with pytest.raises(NoDesignError, match="differential_distance = 400 mm makes no triangle"):
        transaxle_plan.derive(differential_distance=400)


def test_new_writes_its_example(tmp_path):
    assert read_spec(drivewright.new("gearbox", tmp_path / "a.toml", layout="transaxle"))[1].is_transaxle
    assert not read_spec(drivewright.new("gearbox", tmp_path / "b.toml", layout="split"))[1].is_transaxle
    for kind, cause in (("gearbox", "did you mean 'transaxle'"), ("cvt", "only one layout")):
        with pytest.raises(InputError, match=f"--layout: found 'transaxel'.*{cause}"):
            drivewright.new(kind, tmp_path / "c.toml", layout="transaxel")


OWN_BREAKS = [
    (
        {"engine.max_torque": "1500 Nm", "shifting.sleeve_force": "5000 N"},
        "differential_pinion_pitting_peak differential_pinion_root_peak side_gear_pitting_peak side_gear_root_peak "
        "side_gear_spline side_gear_spline_peak differential_pin_yield differential_pin_seat differential_screws_slip "
        "fork_yield rail_yield differential_clutch_room",
    ),
    (
        {
            "differential_screw_circle": 140,
            "differential_screw_count": 40,
            "final_wheel_web_width": 5,
            "differential_bearing": "32007 X",
        },
        "differential_screws_clear_case differential_screws_pitch differential_screws_engagement "
        "differential_bearing_bore",
    ),
    (
        {
            "differential_screw_circle": 205,
            "differential_pin_diameter": 40,
            "differential_spline_teeth": 30,
            "differential_distance": 140,
        },
        "differential_screws_clear_rim differential_pinion_toe_rim side_gear_toe_rim differential_clearance",
    ),
    (
        {"shaft1_bearing3": "6307", "plate_width": 14, "shaft1_oil_bore": 16, "shaft1_bearing2": "30311"},
        "floats width passes_collar oil_bore boss_clearance",
    ),
]


@pytest.mark.parametrize(("edits", "families"), OWN_BREAKS, ids=["overload", "screws", "bores", "bearings"])
def test_an_edit_breaks_its_checks(transaxle_plan, edits, families):
    unmet = {
        family(check.name)
        for check in with_edits(replace(transaxle_plan, is_draft=True), edits).checks
        if not check.passed
    }
    assert set(families.split()) - unmet == set()


def test_a_rail_in_the_way_of_another_fork_fails(derived):
    first, second, *others = derived[0].transaxle.forks
    in_the_way = replace(second, rail=first.rail - 0.15 * (first.rail - first.arm[-1][0]))
    assert "fork1_clearance" in failing(arm_checks([first, in_the_way, *others], derived[0].shafts))


def test_a_forks_arm_is_as_strong_as_its_thickness_squared_and_must_clear_the_gear_that_it_engages(derived):
    """A cantilever: σ = 6 F l/(b t²). A long arm is weaker than its yoke."""
    fork = derived[0].transaxle.forks[0]
    fork = replace(fork, rail=fork.shaft + 1000, knee=fork.shaft + 1000, diameter=12, thickness=16)
    safety = next(fork_checks(fork, 100, 1.5)).value
    assert safety == pytest.approx(STEEL.yield_at(12) / (6 * 100 * 994 / (18 * 16**2)))
    own = derived[0].transaxle.forks[-1]
    touching = replace(own, thickness=2 * (own.shape.reach - own.shape.travel))
    assert next(arm_checks([touching], derived[0].shafts)).value <= 1e-9


def test_every_check_is_broken_by_some_edit(derived):
    """The form of the bevel teeth is judged as that of any pair, and test_demands breaks the weld."""
    broken = {name for _, families in BREAKS + GEARBOX_BREAKS + OWN_BREAKS for name in families.split()}
    unbroken = {family(check.name) for check in derived[0].checks} - broken - {"fork_clearance", "dog_ring_weld"}
    assert {re.sub("^(differential_pinion|side_gear|differential)_", "", each) for each in unbroken} - broken == set()


@pytest.mark.slow
def test_a_small_box_gets_bent_forks_and_a_nearly_direct_fourth(tmp_path):
    """Straight arms would cut through its input shaft, and 0.99 ± 1 % takes over 50 teeth on each gear."""
    text = gearbox(130, [3.11, 1.94, 1.31, 0.99, 0.75], 2.8, 63, rest='layout = "transaxle"').replace("4.1", "4.8")
    design, found = plan_of(tmp_path, text).derive()
    assert failing(design.checks) == [] and 0.9801 <= found["gear4_ratio"].value <= 0.9999
    straight = [replace(fork, knee=fork.rail) for fork in design.transaxle.forks]
    assert failing(arm_checks(straight, design.shafts))


@pytest.mark.slow
def test_a_roomy_box_keeps_its_shafts_as_thin_as_its_torque_allows(tmp_path):
    """First gear idles at 6600 rpm in fifth, which the catalogue allows up to a bore of 70 mm."""
    text = gearbox(370, [3.99, 2.25, 1.41, 0.97, 0.73], 4.31, 116, top_speed=5900, rest='layout = "transaxle"')
    design = plan_of(tmp_path, text).derive()[0]
    assert failing(design.checks) == [] and design.rated.train.cage_of("gear1_wheel").catalogued.bore <= 70


@pytest.mark.slow
def test_a_fast_box_gets_seats_that_only_just_pass_each_other(tmp_path):
    """First gear idles at 7200 rpm in fifth, which the catalogue allows up to a bore of 60 mm."""
    rest = 'layout = "transaxle"\n[duty]\nmean_torque_share = 0.3'
    text = gearbox(390, [4.12, 2.3, 1.42, 0.95, 0.7], 3.61, 105, 2500, 6100, rest=rest)
    design = plan_of(tmp_path, text.replace("4.1\n", "3.2\n")).derive()[0]
    assert failing(design.checks) == [] and design.rated.train.cage_of("gear1_wheel").catalogued.bore <= 60


@pytest.mark.slow
def test_two_speeds_get_no_journal_as_thick_as_their_large_pinion(tmp_path):
    design = plan_of(tmp_path, gearbox(150, [1.86, 0.99], 1.97, 90, rest='layout = "transaxle"')).derive()[0]
    assert failing(design.checks) == [] and design.shafts[0].layout.bearing_seats[1].bore <= 40


@given(st.floats(-40, 40), st.floats(15, 35))
def test_no_flange_screw_runs_into_the_drain_plug(derived, aside, behind):
    housing = derived[0].transaxle.housing
    drain = next(pad for pad in housing.pads if pad.name == "drain_plug")
    drain = drain._replace(point=drain.point + aside, z=housing.joint_position + behind)
    lowest = [point for point in replace(housing, pads=(drain,)).screws if point.imag < drain.point.imag + 15]
    tip = housing.joint_position - housing.flange_height + housing.screw_length
    beside = min(abs(point.real - drain.point.real) for point in lowest) - housing.choice.screw.diameter / 2
    assert math.hypot(max(beside, 0), max(drain.z - tip, 0)) > drain.thread.head_diameter / 2
