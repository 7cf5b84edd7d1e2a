"""Specs that the tests share, and ways to run them."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from _drivewright.exports.workbook.spec_rows import flattened, nested
from _drivewright.pipeline.inputs.specs import read_spec
from _drivewright.pipeline.stages.designs import cached_plan


def reducer(torque=20, speed=1450, ratio=9, transmission="", rest="", life=10000):
    return f"""
kind = "reducer"
life = "{life} h"
[input]
torque = "{torque} Nm"
speed = "{speed} rpm"
[transmission]
ratio = {ratio}
{transmission}
{rest}
"""


def planetary(torque=60, speed=1450, ratio=5, transmission=""):
    return f"""
kind = "reducer"
life = "5000 h"
[input]
torque = "{torque} Nm"
speed = "{speed} rpm"
[transmission]
layout = "planetary"
ratio = {ratio}
{transmission}
"""


def gear_pair(teeth=(19, 40), module=2, helix=15, width=20, rest=""):
    return f"""
kind = "gear_pair"
life = "1000 h"
[input]
torque = "20 Nm"
speed = "1000 rpm"
[gears]
teeth = {list(teeth)}
module = "{module} mm"
helix_angle = "{helix} deg"
face_width = "{width} mm"
{rest}
"""


# Two stages with every mounting, and few teeth so that it builds quickly.
SMALL_REDUCER = reducer(
    torque=60,
    transmission="stages = 2",
    rest="""
[overrides]
stage1_module = 2.5
stage2_module = 3
stage1_pinion_mount = "integral"
stage1_wheel_mount = "press_fit"
stage2_pinion_mount = "integral"
stage2_wheel_mount = "spline"
shaft3_bearing1 = "6209"
shaft3_bearing2 = "NU 209 ECP"
""",
)


NAMEPLATE = """
kind = "reducer"
life = "20000 h"
input = { power = "7.5 kW", speed = "1450 rpm" }
output = { speed = "72.5 rpm", radial_load = "8 kN" }
cooling = { ambient = "30 degC", method = "natural" }
"""


def write_spec(folder, text, name="machine.toml"):
    path = Path(folder) / name
    path.write_text(text, encoding="utf-8")
    return path


def plan_of(folder, text):
    return plan_from_spec(write_spec(folder, text))


def with_edits(plan, edits):
    """The design of a plan, with other values for keys of its spec and for its parameters."""
    keys = dict(flattened(plan.spec.model_dump(mode="json", exclude_none=True)))
    of_spec = {key: value for key, value in edits.items() if "." in key or key == "life"}
    spec = type(plan.spec).model_validate(nested(keys | of_spec))
    return replace(plan, spec=spec).derive(**{key: value for key, value in edits.items() if key not in of_spec})[0]


def failing(checks):
    return [check.name for check in checks if check.fails_run]


def command(*arguments, cwd):
    line = [sys.executable, "-m", "drivewright", *map(str, arguments)]
    return subprocess.run(line, cwd=cwd, capture_output=True, encoding="utf-8", check=False)


def gearbox(torque, ratios, reverse, distance, life=3000, top_speed=6000, rest=""):
    return f"""
kind = "gearbox"
life = "{life} h"
[engine]
max_torque = "{torque} Nm"
max_torque_speed = "3000 rpm"
max_speed = "{top_speed} rpm"
[transmission]
ratios = {ratios}
reverse_ratio = {reverse}
final_drive_ratio = 4.1
center_distance = "{distance} mm"
center_distance_tolerance = 0.01
{rest}
"""


FOUR_SPEED = gearbox(120, [3.5, 1.95, 1.3, 0.92], 3.3, 80)
SEVEN_SPEED = gearbox(300, [4.2, 2.6, 1.8, 1.35, 1.05, 0.85, 0.68], 3.9, 140, life=5000, top_speed=4000)
FIVE_SPEED_TRANSAXLE = gearbox(
    160, [3.55, 1.95, 1.28, 0.97, 0.76], 3.3, 69, rest='layout = "transaxle"\nratio_tolerance = 0.02'
)


def plan_from_spec(path):
    return cached_plan(*read_spec(path), path, lambda step: None)
