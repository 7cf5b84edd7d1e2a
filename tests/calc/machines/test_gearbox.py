import cmath
import math
import re
from dataclasses import replace

import numpy as np
import pytest

from _drivewright.cad.kernel.solids import exact_properties, solid_of
from _drivewright.calc.core.errors import InputError, NoDesignError
from _drivewright.calc.elements.gears.idler import idler_axis
from _drivewright.pipeline.inputs.specs import read_spec
from tests.machines import FOUR_SPEED, SEVEN_SPEED, failing, gearbox, plan_of, with_edits, write_spec


@pytest.fixture(scope="module")
def derived(gearbox_plan):
    design, parameters = gearbox_plan.derive()
    return design, {name: parameter.value for name, parameter in parameters.items()}


def test_the_example_passes_on_one_centre_distance_with_every_ratio_met(derived):
    design, found = derived
    assert failing(design.checks) == []
    assert found["center_distance"] == pytest.approx(120, rel=0.01)
    for number in range(1, 6):
        module, teeth = (
            found[f"gear{number}_module"],
            sum(found[f"gear{number}_{gear}_teeth"] for gear in ("pinion", "wheel")),
        )
        shifts, helix = (
            sum(found[f"gear{number}_{gear}_shift"] for gear in ("pinion", "wheel")),
            math.radians(found[f"gear{number}_helix_angle"]),
        )
        transverse = math.atan(math.tan(math.radians(20)) / math.cos(helix))
        wanted, working = (
            math.tan(transverse) - transverse + 2 * shifts * math.tan(math.radians(20)) / teeth,
            transverse,
        )
        for _ in range(20):
            working -= (math.tan(working) - working - wanted) / math.tan(working) ** 2
        closed = teeth * module / (2 * math.cos(helix)) * math.cos(transverse) / math.cos(working)
        assert closed == pytest.approx(found["center_distance"], abs=0.001)
    names = "gear1", "gear2", "gear3", "gear4", "gear5", "reverse", "final"
    ratios = [found[f"{name}_wheel_teeth"] / found[f"{name}_pinion_teeth"] for name in names]
    assert ratios == pytest.approx([3.9, 2.16, 1.35, 0.97, 0.83, 3.82, 4.5], rel=0.01)
    assert ratios == pytest.approx([found[f"{name}_ratio"] for name in names])


def test_every_fixed_name_is_there_and_suits_every_cad_system(derived):
    design, found = derived
    of_pairs = ["module", "helix_angle", "center_distance", "ratio", "sigma_h0"]
    of_gears = ["teeth", "width", "shift", "mount", "y_f", "y_s", "sigma_f0", "s_h", "s_f"]
    of_pairs += [f"{gear}_{name}" for gear in ("pinion", "wheel") for name in of_gears]
    assert {f"{pair}_{name}" for pair in ("gear1", "gear5", "reverse", "final") for name in of_pairs} <= set(found)
    assert [name for name in found if len(name) > 31] == []
    assert len({check.name for check in design.checks}) == len(design.checks)


@pytest.mark.parametrize(("full", "mean", "allowed"), [(0.05, 0.4, 2.9), (0.05, 0.81, 1.7 / 0.8), (0.06, 0.4, 1.7)])
def test_a_ball_bearing_may_tilt_further_only_under_a_rare_load(gearbox_plan, full, mean, allowed):
    """In the second case, the rest of the time is spent at 80 % of the full torque, and may tilt it by 1.7 mrad."""
    edits = {"duty.full_torque_share": full, "duty.mean_torque_share": mean}
    checks = {check.name: check for check in with_edits(replace(gearbox_plan, is_draft=True), edits).checks}
    assert checks["shaft1_bearing1_slope"].limit == pytest.approx(allowed)


def test_the_idler_closes_both_meshes_and_bends_both_ways(derived):
    axis = idler_axis(21.16 + 25.69, 25.69 + 80.10, 120)
    assert [math.degrees(abs(cmath.phase(each))) for each in (axis, 120 - axis)] == pytest.approx(
        [61.3, 22.9], abs=0.05
    )
    design, found = derived
    axis = complex(found["reverse_idler_position_x"], found["reverse_idler_position_y"])
    distances = abs(axis), abs(found["center_distance"] - axis)
    assert distances == pytest.approx([found[f"reverse_mesh{number}_center_distance"] for number in (1, 2)])
    assert (
        found["reverse_pinion_tip_diameter"] + found["reverse_wheel_tip_diameter"] <= 2 * found["center_distance"] - 4
    )
    idler, pinion = (
        gear.stage.rating.gears[gear.own].root
        for gear in (design.placed_gears[f"reverse_{n}"] for n in ("idler", "pinion"))
    )
    assert idler.curve.reference / idler.y_delta == pytest.approx(0.7 * pinion.curve.reference / pinion.y_delta)


def test_torque_balances_on_every_shaft_in_every_gear(derived):
    design, found = derived
    ratios = [found["reverse_ratio"], *(found[f"gear{number}_ratio"] for number in range(1, 6))]
    for index, ratio in enumerate(ratios):
        torques = [sum(load.torque for load in shaft.rated.loads[index]) for shaft in design.shafts]
        assert torques == pytest.approx([0, 0, 0], abs=1e-6)
        at_the_wheels = (-1 if index else 1) * 120 * ratio * found["final_ratio"]
        assert design.rated.loading.torques[index].couplings == pytest.approx({"engine": 120, "wheels": at_the_wheels})


def test_each_gear_is_rated_for_its_own_share_of_the_life(derived):
    assert derived[1]["gear3_pinion_load_cycles"] == pytest.approx(0.15 * 27_000 * 60 * (0.05 * 2000 + 0.95 * 3000))
    assert derived[1]["gear3_tangential_force"] == pytest.approx(2000 * 300 / derived[1]["gear3_pinion_diameter"])


def test_a_cage_turns_fastest_when_the_shaft_runs_the_other_way(derived):
    found = derived[1]
    expected = 4000 / found["reverse_ratio"] + 4000 / found["gear5_ratio"]
    assert found["reverse_wheel_cage_speed"] == pytest.approx(expected)


def speed_in_neutral(name, found):
    """Of a placed part, over the input's, with the output at rest. Bearings and cages are left out."""
    if match := re.fullmatch(r"synchro(\d)_(hub|sleeve|blocker_ring\d|inner_ring\d)", name):
        return found[f"synchro{match[1]}_shaft"] == "input"
    if match := re.fullmatch(r"synchro(\d)_cone_ring(\d)", name):
        speed = 2 * int(match[1]) + int(match[2]) - 3
        member = "pinion" if found[f"synchro{match[1]}_shaft"] == "input" else "wheel"
        name = f"gear{speed}_{member}" if speed else f"reverse_{member}"
    if name == "reverse_idler":
        return found["reverse_pinion_teeth"] / found["reverse_idler_teeth"]
    if match := re.fullmatch(r"(gear\d|reverse)_(pinion|wheel)", name):
        is_driven = found[f"{match[1]}_pinion_mount"] != "needle_cage"
        return is_driven / (found[f"{match[1]}_ratio"] if match[2] == "wheel" else 1)
    return "_pinion_and_" in name or bool(re.fullmatch(r"shaft1|(gear\d|reverse)_pinion_spacer", name))


@pytest.mark.slow
def test_reflected_inertia_matches_an_energy_balance_of_the_solids(gearbox_plan, derived):
    design, found = derived
    energy = 0.5 * 0.006
    for instance in gearbox_plan.kind.assemble(design).instances:
        if speed := speed_in_neutral(instance.name, found):
            polar = exact_properties(solid_of(instance.part)).inertia[2, 2] * instance.part.stock.density * 1e-6
            energy += 0.5 * polar * speed**2
    assert found["input_inertia"] == pytest.approx(2 * energy, rel=0.02)

    # Second to first: the wheel is sped up to the output shaft, with all of that energy behind it.
    assert found["synchro1_shaft"] == "output"
    first, second = found["gear1_ratio"], found["gear2_ratio"]
    output = 4000 * math.pi / 30 / first
    inertia, step = 2 * energy * first**2, output * (1 - second / first)
    torque = (
        found["synchro1_cones"]
        * 0.1
        * 600
        * found["synchro1_cone_diameter"]
        / 2000
        / math.sin(math.radians(found["synchro1_cone_angle"]))
    )
    assert next(check.value for check in design.checks if check.name == "shift_2_to_1_time") == pytest.approx(
        inertia * step / torque, rel=0.02
    )


def test_every_shift_between_neighbours_is_checked(derived):
    times = {check.name.removesuffix("_time") for check in derived[0].checks if check.name.endswith("_time")}
    between = {f"shift_{a}_to_{b}" for low in range(1, 5) for a, b in ((low, low + 1), (low + 1, low))}
    assert times == between | {"shift_to_first", "shift_to_reverse"}


@pytest.mark.slow
def test_engaging_a_gear_moves_one_sleeve_towards_it(gearbox_plan):
    for engaged, name in ((-1, "reverse"), (1, "gear1"), (4, "gear4")):
        design, found = gearbox_plan.derive(engaged_gear=engaged)
        (moved,) = (synchro for synchro in design.synchros if synchro.sleeve_offset)
        assert np.sign(moved.sleeve_offset) == np.sign(found[f"{name}_position"].value - moved.position)
        assert abs(found[f"{name}_position"].value - moved.position) < 40
    with pytest.raises(InputError, match="has 5 speeds"):
        gearbox_plan.derive(engaged_gear=6)


def test_moving_a_synchronizer_needs_a_new_sizing(gearbox_plan):
    with pytest.raises(InputError, match=r"synchro1_shaft.*overrides"):
        gearbox_plan.derive(synchro1_shaft="input")


@pytest.mark.slow
@pytest.mark.parametrize(
    "spec", [FOUR_SPEED, SEVEN_SPEED, gearbox(200, [2.6, 1], 2.5, 90)], ids=["four", "seven", "two"]
)
def test_other_gearboxes_pass(tmp_path, spec):
    assert failing(plan_of(tmp_path, spec).derive()[0].checks) == []


@pytest.mark.slow
def test_sizing_works_around_overrides(tmp_path):
    overrides = {
        "synchro2_shaft": "output",
        "gear3_pinion_mount": "press_fit",
        "final_wheel_mount": "press_fit",
        "synchro1_cones": 3,
    }
    text = "[overrides]\n" + "\n".join(f"{name} = {value!r}" for name, value in overrides.items())
    plan = plan_of(tmp_path, gearbox(150, [3, 1.7, 1], 3, 95, rest=text))
    assert {name: plan.values[name] for name in overrides} == overrides
    assert failing(plan.derive()[0].checks) == []


@pytest.mark.slow
def test_too_small_a_centre_distance_gives_one_that_works(tmp_path):
    with pytest.raises(NoDesignError, match="center_distance = 50 mm") as error:
        plan_of(tmp_path, gearbox(200, [2.6, 1], 2.5, 50))
    smallest = int(re.search(r"found to work is (\d+) mm", str(error.value))[1])
    assert 50 < smallest <= 90
    assert failing(plan_of(tmp_path, gearbox(200, [2.6, 1], 2.5, smallest)).derive()[0].checks) == []


@pytest.mark.parametrize(
    ("ratios", "rest", "message"),
    [
        ([3], "", "transmission.ratios"),
        ([1, 3], "", "ratios that fall"),
        ([3, 1], "[duty]\ntime_share = [0.5, 0.5]", "duty.time_share: found 2 shares, expected 3"),
    ],
)
def test_a_malformed_gearbox_names_the_key(tmp_path, ratios, rest, message):
    with pytest.raises(InputError, match=message):
        read_spec(write_spec(tmp_path, gearbox(200, ratios, 2.5, 90, rest=rest)))


@pytest.fixture(scope="module")
def walled(tmp_path_factory):
    """Too tight for two bearings on a shaft, and for middle bearings that pass over a whole stack."""
    return plan_of(tmp_path_factory.mktemp("walled"), gearbox(95, [3.46, 2.1, 1.36, 0.97], 3.3, 66))


@pytest.mark.slow
def test_a_tight_box_gets_a_wall_behind_first_gear_whose_bearing_slides_on(walled):
    design = walled.derive()[0]
    train, line = design.rated.train, design.shafts[0].layout
    middle = line.bearings[2]
    assert failing(design.checks) == []
    assert train.gear("gear1_pinion").z < middle.z < train.gear("gear2_pinion").z
    passed = [each.outer for each in line.shaft.sections if each.end <= train.gear("gear1_pinion").z]
    passed += [train.geometry_of(name).tip_diameter for name in ("reverse_pinion", "gear1_pinion")]
    assert max(passed) < middle.catalogued.bore


@pytest.mark.slow
def test_a_tight_box_shifts_its_reverse_pinion_for_a_stout_shaft(walled):
    """The usual shift is 0.5 at most."""
    assert walled.values["reverse_pinion_shift"] > 0.5


@pytest.mark.slow
def test_a_middle_bearing_that_cannot_pass_the_end_bearings_shoulder_fails(walled):
    """SKF gives the 6308 a shoulder of 49 mm."""
    checks = {check.name: check for check in with_edits(walled, {"shaft1_bearing1": "6308"}).checks}
    passing = checks["shaft1_bearing3_passes_collar"]
    assert not passing.passed and passing.limit == pytest.approx(49.2)


@pytest.mark.slow
def test_with_a_loose_second_pinion_the_middle_bearing_is_smaller_than_the_first(tmp_path):
    rest = '[overrides]\nplate_width = 18\nsynchro2_shaft = "input"'
    design = plan_of(tmp_path, gearbox(140, [2.64, 1.45, 0.95], 2.7, 72, rest=rest)).derive()[0]
    assert failing(design.checks) == []
    middle, pinion = design.shafts[0].layout.bearings[2], design.rated.train.geometry_of("gear1_pinion")
    assert middle.catalogued.bore < pinion.tip_diameter


@pytest.mark.slow
def test_a_synchronizer_leaves_an_input_shaft_that_its_cages_keep_too_thin(tmp_path):
    rest = "[overrides]\nplate_width = 27"
    design = plan_of(tmp_path, gearbox(220, [3.2, 1.84, 1.21, 0.92], 2.72, 110, 8000, 6900, rest)).derive()[0]
    assert failing(design.checks) == []
    assert design.synchros[1].hub.shape.choice.shaft == "output"


@pytest.mark.slow
def test_a_box_whose_sleeves_have_no_room_names_the_shift_settings(tmp_path):
    rest = '[shifting]\nsleeve_force = "200 N"\nmax_time = "0.3 s"'
    with pytest.raises(NoDesignError, match=r"clearance is .* shifting\.sleeve_force"):
        plan_of(tmp_path, gearbox(120, [2.6, 1], 2.5, 72, rest=rest))
