"""Gear pairs of 2 N·m to 50 kN·m: to be sized freely, sized around what is fixed, or rated as drawn."""

import math

from numpy.random import Generator

from _drivewright.calc.core.spec import Safety

from .geared import (
    MOTOR_SPEEDS,
    MOUNTS,
    SOFTER,
    Keys,
    duty_levels,
    finish,
    load,
    lubricant,
    pick,
    safety,
    sometimes,
    spread,
    steels,
    toml_text,
)

_MODULES = 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50  # ISO 54
_WHOLE_FACE = 100.0  # w₀ in N/mm, which closes a gap of 10 µm at a mesh stiffness of 20 N/(mm·µm)


def _pinion_diameter(rng: Generator, torque: float, ratio: float, width_share: float, steel: str) -> float:
    """A first estimate by hand, from the K factor F_t (u + 1) / (b d u) that the wheel's steel bears, in MPa.

    That allows for a K_Hβ of 2. Under a lighter line load w, straight flanks have 2 √(w₀/w) by ISO 6336-1.
    """
    k_factor = {"C45": 0.45, "31CrMoV9": 2.0}.get(steel, 0.9) if steel in SOFTER else 3.6
    usual = (2000 * torque * (ratio + 1) / (ratio * width_share * k_factor * rng.uniform(0.6, 1.1))) ** (1 / 3)
    line_load = 2000 * torque / (width_share * usual**2)
    return usual * max(_WHOLE_FACE / line_load, 1) ** (1 / 4)  # the peak load per diameter falls as 1/d²


def draw(rng: Generator) -> str:
    """The TOML text of one gear pair."""
    torque, ratio = spread(rng, 2, 50_000), spread(rng, 1, 8, pick(rng, 2, 3))
    speed = (
        pick(rng, *MOTOR_SPEEDS, 100, 300, 6000, 10_000) if torque < 1000 else pick(rng, 15, 60, 150, 360, 730, 1450)
    )
    materials, factor = steels(rng, 0.3), pick(rng, 1, 1, 1.25, 1.25, 1.5, 1.75)
    share, helix = rng.uniform(0.5, 1.0), pick(rng, 0, 0, 0, 8, 10, 12, 15, 20, 25, 30)
    safeties, usual = safety(rng), Safety()
    raised = max((safeties.get("pitting", 0) / usual.pitting) ** 2, safeties.get("bending", 0) / usual.bending, 1)
    diameter = _pinion_diameter(rng, raised * factor * torque, ratio, share, materials.get("gears", ""))
    across, about = diameter * math.cos(math.radians(helix)), rng.integers(18, 32)
    module = min(_MODULES, key=lambda each: abs(math.log(across / each / about)))
    teeth = max(math.ceil(across / module), 17)
    width = math.ceil(share * diameter)

    gears: Keys = finish(rng)
    transmission: Keys = {"application_factor": factor} | sometimes(rng, 0.2, peak_factor=pick(rng, 1.5, 2, 3))
    fixed = {"module": f"{module:g} mm", "helix_angle": f"{helix} deg", "face_width": f"{width} mm"}
    way = pick(rng, "sized", "sized", "around", "around", "rated")
    if way == "rated":
        pair = [teeth, round(teeth * ratio)]
        gears |= fixed | {"teeth": pair} | sometimes(rng, 0.4, face_width=[f"{width + 4} mm", f"{width} mm"])
        gears |= sometimes(rng, 0.2, helix_hand="left", backlash=f"{0.05 + 0.03 * module:.2f} mm")
        if rng.random() < 0.3:
            unshifted = module * sum(pair) / (2 * math.cos(math.radians(helix)))
            transmission["center_distance"] = f"{math.ceil(2 * unshifted + 0.4 * module) / 2:g} mm"
        elif rng.random() < 0.5:
            gears["profile_shift"] = [pick(rng, 0.2, 0.3, 0.4, 0.5), pick(rng, -0.2, 0, 0, 0.2)]
    else:
        transmission |= {"ratio": ratio} | sometimes(rng, 0.4, ratio_tolerance=pick(rng, 0.005, 0.02, 0.03, 0.05))
    if way == "around":
        gears |= sometimes(rng, 0.4, **fixed)
        distance = module * teeth * (1 + ratio) / (2 * math.cos(math.radians(helix)))
        transmission |= sometimes(rng, 0.5, center_distance=f"{5 * math.ceil(distance / 5)} mm")
    mounts = {"stage1_pinion_mount": pick(rng, "integral", *MOUNTS), "stage1_wheel_mount": pick(rng, *MOUNTS[:2])}
    tables = {
        "input": load(rng, torque, speed),
        "transmission": transmission,
        "gears": gears,
        "materials": materials,
        "lubricant": lubricant(rng, (40, 60, 80, 90), (68, 150, 320, 460)),
        "safety": safeties,
        "load_factors": sometimes(rng, 0.06, dynamic=1.1, face_contact=pick(rng, 1.15, 1.3), transverse=1.0),
        "overrides": sometimes(rng, 0.12, **mounts),
        "duty": duty_levels(rng),
    }
    life = pick(rng, 500, 2000, 5000, 10_000, 20_000, 20_000, 50_000, 100_000)
    return toml_text({"kind": "gear_pair", "life": f"{life} h"}, tables)
