"""Variants of the example cam box."""

import shutil

import numpy as np

from tests.machines import plan_of, write_spec
from tests.reference import EXAMPLES

CAM_BOX = (EXAMPLES / "cambox.toml").read_text(encoding="utf-8")
SLOW_RIG = ('"15000 rpm"', '"5000 rpm"'), ('force_table = "pump_force.csv"', "")


def lift_table(angles, lifts):
    return "angle [deg],lift [mm]\n" + "".join(f"{a:g},{s:.4f}\n" for a, s in zip(angles, lifts, strict=True))


def harmonic_table(lobes, lift, step=2):
    angles = np.arange(0, 360 / lobes + step / 2, step)
    return lift_table(angles, lift / 2 * (1 - np.cos(lobes * np.radians(angles))))


def cam_box_text(folder, *changes, lift=None):
    """Each change is a text of the example, and what takes its place."""
    for name in ("cam_lift.csv", "pump_force.csv", "extra_bearings.csv"):
        shutil.copy(EXAMPLES / name, folder)
    if lift:
        (folder / "cam_lift.csv").write_text(lift, encoding="utf-8")
    text = CAM_BOX
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    return text


def cam_box_spec(folder, *changes, lift=None):
    return write_spec(folder, cam_box_text(folder, *changes, lift=lift))


def cam_box(folder, *changes, lift=None):
    """The design, and the values of its parameters."""
    design, parameters = plan_of(folder, cam_box_text(folder, *changes, lift=lift)).derive()
    return design, {name: parameter.value for name, parameter in parameters.items()}
