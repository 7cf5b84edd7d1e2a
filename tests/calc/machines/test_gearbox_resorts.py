"""Gearboxes that the usual proportions do not fit, and what sizing turns to for them."""

import math
from dataclasses import replace

import pytest

from _drivewright.cad.kernel.solids import build_part
from _drivewright.cad.model import Assembly
from _drivewright.cad.verify.booleans import Booleans
from _drivewright.cad.verify.checks import geometry_checks
from _drivewright.calc.core.errors import NoDesignError
from _drivewright.calc.core.parameters import Overrides
from _drivewright.calc.core.spec import Safety
from _drivewright.calc.elements.bearings.catalogue import built_in_designations
from _drivewright.calc.elements.gears.idler import IdlerNeeds, size_reverse
from _drivewright.calc.elements.gears.sizing import Needs
from _drivewright.calc.elements.oil import Oil
from _drivewright.calc.machines.gearbox.layout import speed_task
from _drivewright.calc.machines.gearbox.sizing import _way_out
from _drivewright.pipeline.inputs.specs import read_spec
from tests.machines import failing, gearbox, plan_of, with_edits, write_spec

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("transaxle")]
TRANSAXLE = 'layout = "transaxle"'
SHORT_FINAL_DRIVE = """
kind = "gearbox"
life = "5000 h"
[engine]
max_torque = "70 Nm"
max_torque_speed = "1700 rpm"
max_speed = "3100 rpm"
[transmission]
ratios = [3.91, 2.4, 1.56, 1.08, 0.8, 0.63]
reverse_ratio = 4.19
final_drive_ratio = 3.45
center_distance = "76 mm"
[duty]
mean_torque_share = 0.3
[shifting]
sleeve_force = "800 N"
friction = 0.09
[gears]
tip_relief = "15 um"
[materials]
shafts = "34CrNiMo6"
[safety]
pitting = 1.0
"""
COARSE_FINAL_WHEEL = """
kind = "gearbox"
life = "3000 h"
[engine]
max_torque = "220 Nm"
max_torque_speed = "1800 rpm"
max_speed = "3700 rpm"
[transmission]
layout = "transaxle"
ratios = [4.344, 2.495, 1.567, 1.078, 0.811, 0.667]
reverse_ratio = 3.95
final_drive_ratio = 3.35
center_distance = "86.1 mm"
ratio_tolerance = 0.02
[duty]
mean_torque_share = 0.35
[gears]
accuracy_class = 8
pressure_angle = "25 deg"
[materials]
gears = "20MnCr5"
[safety]
bending = 2.0
shaft_fatigue = 1.3
bearing_static = 1.2
[shifting]
clutch_disc_inertia = "0.0043 kg*m^2"
"""
CROWDED_FORKS = """
kind = "gearbox"
life = "4000 h"
[engine]
max_torque = "160 Nm"
max_torque_speed = "3500 rpm"
max_speed = "7000 rpm"
[transmission]
layout = "transaxle"
ratios = [3.805, 2.634, 1.886, 1.398, 1.073, 0.851]
reverse_ratio = 3.35
final_drive_ratio = 4.42
center_distance = "71 mm"
center_distance_tolerance = 0.01
[shifting]
clutch_disc_inertia = "0.0036 kg*m^2"
[materials]
gears = "18CrNiMo7-6"
[safety]
pitting = 1.2
"""
PITTING_REVERSE = """
kind = "gearbox"
life = "4000 h"
[engine]
max_torque = "470 Nm"
max_torque_speed = "4300 rpm"
max_speed = "6600 rpm"
[transmission]
layout = "transaxle"
ratios = [4.021, 2.905, 2.156, 1.645, 1.289, 1.039, 0.86]
reverse_ratio = 4.22
final_drive_ratio = 3.59
center_distance = "157 mm"
ratio_tolerance = 0.02
application_factor = 1.1
[shifting]
max_time = "0.4 s"
clutch_disc_inertia = "0.0099 kg*m^2"
[gears]
accuracy_class = 7
tip_relief = "15 um"
helix_modification = "correction"
[materials]
gears = "17NiCrMo6"
[lubricant]
contamination_factor = 0.4
[safety]
pitting = 1.3
"""
HEAVY_GEARS = """
kind = "gearbox"
life = "2000 h"
[engine]
max_torque = "350 Nm"
max_torque_speed = "3200 rpm"
max_speed = "6600 rpm"
[transmission]
layout = "transaxle"
ratios = [3.53, 1.79, 1.14, 0.9]
reverse_ratio = 3.36
final_drive_ratio = 2.93
center_distance = "136 mm"
[shifting]
max_time = "0.4 s"
"""


@pytest.fixture(scope="module")
def fast(tmp_path_factory):
    text = gearbox(240, [4.01, 2.2, 1.38, 0.96, 0.73], 3.61, 103, top_speed=7200, rest=TRANSAXLE)
    return plan_of(tmp_path_factory.mktemp("fast"), text)


@pytest.fixture(scope="module")
def slender(tmp_path_factory):
    """First gear's pinion is 28 mm across, for 160 N·m."""
    text = gearbox(160, [4.4, 2.4, 1.5, 1.05], 4.0, 75, top_speed=4500, rest=TRANSAXLE)
    return plan_of(tmp_path_factory.mktemp("slender"), text)


def checks_of(plan, edits):
    return {check.name: check for check in with_edits(plan, edits).checks}


def test_a_fast_box_has_its_splines_cut_on_the_next_raceway(fast):
    """In fifth, first gear idles at 7200/0.73 − 7200/4.01 = 8070 rpm, which SKF allows up to a bore of 55 mm."""
    design = fast.derive()[0]
    bore = design.rated.train.cage_of("gear1_wheel").catalogued.bore
    assert failing(design.checks) == [] and bore <= 55
    assert fast.values["synchro1_spline_module"] * (fast.values["synchro1_spline_teeth"] + 1) == bore


def test_a_cage_cannot_pass_a_spline_that_is_larger_than_its_raceway(fast):
    module, teeth = fast.values["synchro1_spline_module"], fast.values["synchro1_spline_teeth"] + 1
    sliding = checks_of(fast, {"synchro1_spline_teeth": teeth})["gear1_wheel_slides_on"]
    assert not sliding.passed and sliding.limit == module * (teeth + 1)


def test_a_slender_first_pinion_gets_finer_teeth_than_a_cars(slender):
    assert failing(slender.derive()[0].checks) == []
    assert slender.values["center_distance"] / 55 <= slender.values["gear1_module"] < 75 / 38


def test_a_thinner_waist_tilts_the_bearing_beside_first_gear(slender):
    assert not checks_of(slender, {"shaft1_waist_diameter": 20})["shaft1_bearing2_slope"].passed


def test_a_long_neck_has_a_milder_notch_and_a_deep_one_a_plain_shoulder(slender):
    """By DIN 743-2, an undercut lies between a shoulder and a round groove, as deep as its lower flank."""
    name, deep = "shaft1_gear1_pinion_neck_shoulder_end_fatigue", 1.8
    short, long, plain = (
        checks_of(slender, {"shaft1_neck_length": length, "shaft1_neck_depth": depth})[name].value
        for length, depth in ((4, 1), (6, 1), (6, deep))
    )
    assert 1.05 * short < long < 1.3 * short
    assert 1.02 * long < plain < 1.15 * long


def test_a_first_gear_that_bends_its_shaft_too_far_gets_the_plate_behind_second(tmp_path):
    duty = "[duty]\ntime_share = [0.02, 0.108, 0.289, 0.581, 0.002]"
    plan = plan_of(tmp_path, gearbox(220, [4.53, 2.3, 1.35, 0.95], 4.2, 83, 5000, rest=f"{TRANSAXLE}\n{duty}"))
    design = plan.derive()[0]
    second, third = (design.rated.train.gear(f"gear{number}_pinion").z for number in (2, 3))
    assert failing(design.checks) == [] and third < design.transaxle.plate.place.z < second
    assert not checks_of(plan, {"plate_behind_gear": 4})["shaft1_bearing2_slope"].passed


def test_a_forks_arm_stands_out_round_a_thick_input_shaft_and_keeps_off_the_idler(tmp_path):
    """No arm that stays between the rails passes this input shaft."""
    design = plan_of(tmp_path, CROWDED_FORKS).derive()[0]
    reverse = design.transaxle.forks[-1]
    assert failing(design.checks) == []
    assert reverse.distance_to(design.transaxle.plate.idler.centre) > design.axle.axle_diameter


def test_middle_bearings_that_crowd_each_other_get_a_slimmer_reverse_pinion(tmp_path):
    """On 63 mm, two of 35 mm bore and 62 mm outside leave no web between them."""
    ratios = [3.222, 2.189, 1.565, 1.176, 0.93, 0.774]
    design = plan_of(tmp_path, gearbox(120, ratios, 3.46, 63, 4000, 5700, rest=TRANSAXLE)).derive()[0]
    assert failing(design.checks) == [] and design.rated.train.geometry_of("reverse_pinion").tip_diameter < 30


@pytest.mark.parametrize(
    ("edits", "name", "is_sleeve"),
    [
        ({"shaft1_bearing2": "30309"}, "main_boss_clearance", False),
        ({"shaft2_bearing3": "NU 311 ECP"}, "main_clearance", False),
        ({"synchro2_cone_diameter": 100}, "main_clearance", True),
    ],
)
def test_smaller_synchronizers_are_advised_only_where_a_sleeve_is_in_the_way(transaxle_plan, edits, name, is_sleeve):
    design = with_edits(transaxle_plan, edits)
    clash = next(check for check in design.checks if check.name == name)
    assert not clash.passed
    assert ("shifting.sleeve_force" in _way_out(clash, transaxle_plan.spec, design)) == is_sleeve


def test_cages_are_made_to_size_where_no_listed_ones_will_do_and_their_maker_must_confirm_them(tmp_path):
    plan = plan_of(tmp_path, gearbox(440, [3.32, 2.19, 1.54, 1.16, 0.93, 0.8], 2.92, 137, 4000, 7000, TRANSAXLE))
    design = plan.derive()[0]
    specials = {plan.values[f"{name}_cage"] for name in plan.spec.names} - set(built_in_designations())
    (caveat,) = (line for line in plan.kind.machine.not_rated(plan.spec, design) if "made to size" in line)
    assert failing(design.checks) == [] and specials and all(each in caveat for each in specials)


def test_a_final_wheel_with_coarse_teeth_grows_to_take_the_differentials_flange(tmp_path):
    assert failing(plan_of(tmp_path, COARSE_FINAL_WHEEL).derive()[0].checks) == []


def test_gears_that_are_too_large_to_shift_are_not_told_to_grow(tmp_path):
    text = gearbox(900, [4.18, 2.29, 1.4, 0.95], 4.18, 200, top_speed=5200, rest=TRANSAXLE)
    with pytest.raises(NoDesignError, match=r"shift_2_to_1_time is .* lower the centre distance"):
        plan_of(tmp_path, text.replace("tolerance = 0.01", "tolerance = 0"))


def test_gears_that_are_too_heavy_to_shift_get_narrower_than_is_usual(tmp_path):
    plan = plan_of(tmp_path, HEAVY_GEARS)
    assert failing(plan.derive()[0].checks) == [] and plan.values["gear4_wheel_width"] < 0.17 * 136


def test_a_box_whose_gears_are_too_heavy_to_shift_shrinks_within_its_tolerance(tmp_path):
    plan = plan_of(tmp_path, HEAVY_GEARS.replace('"136 mm"', '"160 mm"\ncenter_distance_tolerance = 0.2'))
    assert failing(plan.derive()[0].checks) == [] and plan.values["center_distance"] == 128


def test_a_lining_that_takes_too_much_power_asks_for_less_force(tmp_path):
    """μ F Δω/(4 π b tan α) is about 0.95 W/mm² on the widest and steepest cone, whatever its diameter."""
    text = gearbox(67, [1.79, 0.9], 1.93, 72, top_speed=6600, rest=f'{TRANSAXLE}\n[shifting]\nsleeve_force = "1200 N"')
    with pytest.raises(NoDesignError, match=r"shift_1_to_2_power is 0\.9[3-7].* lower shifting\.sleeve_force$"):
        plan_of(tmp_path, text)


def test_a_rack_with_no_room_for_its_tip_rounds_is_refused_and_a_flatter_one_is_taken(tmp_path):
    """At 25°, π/4 − 1.4 tan α − 0.25 (1 − sin α)/cos α is −0.027 modules. At 20° it is 0.10."""
    text = gearbox(100, [2, 1.1], 2, 80, rest=f"{TRANSAXLE}\n[gears]\ndedendum = 1.4\nroot_radius = 0.25")
    with pytest.raises(NoDesignError, match=r"no tool can cut these teeth.*gears\.root_radius"):
        plan_of(tmp_path, f'{text}pressure_angle = "25 deg"')
    settings = read_spec(write_spec(tmp_path, f'{text}pressure_angle = ["20 deg", "25 deg"]'))[1].gears
    assert Needs((2, 2), steepness=1.0).pressure_angles(settings) == pytest.approx([math.radians(20)])


def test_a_helical_idler_under_a_trucks_torque_gets_a_cage_that_bears_its_tilt(tmp_path):
    rest = f"{TRANSAXLE}\n[overrides]\nreverse_helix_angle = 15"
    design = plan_of(tmp_path, gearbox(760, [3.16, 1.4], 2.73, 162, top_speed=3700, rest=rest)).derive()[0]
    assert failing(design.checks) == [] and design.axle.cage.bore > 0.4 * 162


def test_a_reverse_pinion_that_pits_grows_under_the_next_middle_bearing(tmp_path):
    design = plan_of(tmp_path, PITTING_REVERSE).derive()[0]
    assert failing(design.checks) == [] and design.rated.train.geometry_of("reverse_pinion").tip_diameter > 55


def test_a_fast_reverse_wheel_gets_a_thinner_seat_under_the_same_middle_bearing(tmp_path):
    """It idles at 6900/0.8 + 6900/4.39 = 10 200 rpm, and SKF allows 10 000 on a bore of 45 mm."""
    rest = f"{TRANSAXLE}\nratio_tolerance = 0.03\n[duty]\nmean_torque_share = 0.6\n[shifting]\nmax_time = '0.8 s'"
    plan = plan_of(tmp_path, gearbox(320, [4.32, 2.79, 1.89, 1.35, 1.01, 0.8], 4.39, 141, 2000, 6900, rest))
    design = plan.derive()[0]
    assert failing(design.checks) == [] and design.rated.train.cage_of("reverse_wheel").catalogued.bore < 45


def test_a_cars_reverse_gets_tall_teeth_if_usual_ones_pit(tmp_path):
    spec = read_spec(write_spec(tmp_path, gearbox(190, [4, 2], 4.1, 81, rest=TRANSAXLE)))[1]
    task, room = speed_task(spec, 0, Oil(100, 80)), IdlerNeeds(40, 57, 28, 27)
    needs = Needs((4.05, 4.15), own_modules=[1.5, 1.65, 1.8, 2.0], is_stout=True)
    addenda = [
        size_reverse(replace(task, safety=Safety(pitting=pitting)), needs, room, 81, Overrides())[0].addendum
        for pitting in (1.1, 1.5)
    ]
    assert addenda == [None, 1.15]


def test_a_nearly_direct_gear_gets_teeth_fine_enough_for_its_tolerance(tmp_path):
    """0.99 ± 1 % takes over 50 teeth on each gear, which on 111 mm leaves no module over 2."""
    plan = plan_of(tmp_path, gearbox(200, [2.63, 0.99], 2.78, 111))
    assert failing(plan.derive()[0].checks) == [] and plan.values["gear2_module"] <= 2


def test_no_gear_is_loose_behind_a_middle_bearing_that_keeps_it_from_its_seat(tmp_path):
    plan = plan_of(tmp_path, gearbox(230, [1.843, 0.971], 1.61, 86, top_speed=3800, rest="ratio_tolerance = 0.03"))
    assert failing(plan.derive()[0].checks) == [] and plan.values["plate_width"]


def test_a_middle_wall_keeps_off_the_shaft_that_passes_it(tmp_path):
    """The final drive is so short that the wall round the output shaft's gears would reach the third shaft."""
    plan = plan_of(tmp_path, SHORT_FINAL_DRIVE)
    design = plan.derive(include_teeth=0)[0]
    housing, placed = design.split.housing, {each.name: each for each in plan.kind.assemble(design).instances}
    passage, round_output = housing.middle.passages[0], housing.circles[1]
    assert round_output.x + round_output.radius > passage.x - passage.radius
    pair = Assembly((placed["housing_upper"], placed["shaft3"]))
    meshes = {name: build_part(part).meshed for name, part in pair.parts.items()}
    assert geometry_checks(replace(pair, is_whole=False), meshes, Booleans(), print).clashes == ()
