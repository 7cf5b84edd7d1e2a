"""Manual gearboxes, from a city car's to a light truck's: 60 to 900 N·m, and two to seven speeds."""

import tomllib

import numpy as np
from numpy.random import Generator

from .geared import CASE_HARDENED, finish, lubricant, pick, safety, sometimes, spread, toml_text

_FASTEST_WHEELS = 2800  # rpm at the engine's top speed: 320 km/h on a small car's tyre of 1.9 m
_LEAST_OF_A_CAR = 60  # mm between the shafts


def _ratios(rng: Generator, count: int) -> list[float]:
    """Progressive: the steps shrink towards the top gear."""
    first = rng.uniform(3.0, 4.6) if count > 3 else rng.uniform(1.7, 2.0) if count == 2 else rng.uniform(2.4, 3.2)
    top = rng.uniform(0.9, 1.05) if count < 5 else rng.uniform(0.62, 0.9)
    steps = np.linspace(rng.uniform(1.5, 3), 1, count - 1)
    shares = np.append(0, np.cumsum(steps) / steps.sum())
    return (first * (top / first) ** shares).round(pick(rng, 2, 2, 3)).tolist()


def draw(rng: Generator, *, is_car: bool = False, is_transaxle: bool = False) -> str:
    """The TOML text of one gearbox. One that no vehicle has is drawn again."""
    while True:
        text = _any_gearbox(rng, is_car=is_car, is_transaxle=is_transaxle)
        engine, asked = map(tomllib.loads(text).get, ("engine", "transmission"))
        wheels = float(engine["max_speed"].split()[0]) / asked["ratios"][-1] / asked["final_drive_ratio"]
        if wheels <= _FASTEST_WHEELS and not (is_car and float(asked["center_distance"].split()[0]) < _LEAST_OF_A_CAR):
            return text


def _any_gearbox(rng: Generator, *, is_car: bool, is_transaxle: bool) -> str:
    torque, count = spread(rng, 60, 900), pick(rng, 2, 3, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7)
    torque, count = (spread(rng, 90, 450), pick(rng, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7)) if is_car else (torque, count)
    is_diesel = torque > 500 or rng.random() < 0.4
    fastest = round(rng.uniform(3000, 4800) if is_diesel else rng.uniform(5500, 7500), -2)
    peak = round(fastest * (rng.uniform(0.4, 0.55) if is_diesel else rng.uniform(0.35, 0.75)), -2)
    ratios = _ratios(rng, count)
    # The centre distance goes with the cube root of first gear's output torque: from a tight box to a roomy one.
    distance = round(rng.uniform(*((8, 10.5) if is_car else (9, 13))) * (torque * max(ratios[0], 3)) ** (1 / 3))
    transmission = {
        **({"layout": "transaxle"} if is_transaxle else {}),
        "ratios": ratios,
        "reverse_ratio": round(ratios[0] * rng.uniform(0.85, 1.08), 2),
        "final_drive_ratio": round(rng.uniform(2.9, 4.9), 2),
        "center_distance": f"{distance} mm",
        **sometimes(rng, 0.6, center_distance_tolerance=pick(rng, 0.01, 0.02, 0.05, 0.1)),
        **sometimes(rng, 0.5, ratio_tolerance=pick(rng, 0.01, 0.02, 0.03)),
        **sometimes(rng, 0.15, application_factor=pick(rng, 1.1, 1.25)),
    }
    weights = np.arange(1, count + 1) ** rng.uniform(1.5, 3)
    shares = (0.998 * weights / weights.sum()).round(3).tolist()
    shares[-1] = round(0.998 - sum(shares[:-1]), 3)
    shifting = sometimes(
        rng,
        0.25,
        sleeve_force=f"{pick(rng, 400, 500, 800, 1000)} N",
        max_time=f"{pick(rng, 0.4, 0.5, 0.8)} s",
        friction=pick(rng, 0.09, 0.11, 0.12),
    )
    shifting |= sometimes(rng, 0.6, clutch_disc_inertia=f"{0.006 * (torque / 300) ** rng.uniform(0.8, 1.2):.2g} kg*m^2")
    overrides = {
        "engaged_gear": int(rng.integers(-1, count + 1)),
        **({} if is_transaxle else {"final_wheel_mount": pick(rng, "spline", "press_fit")}),
        "final_pinion_mount": "integral" if is_transaxle else pick(rng, "integral", "spline"),
        "synchro1_cones": pick(rng, 2, 3),
        "reverse_helix_angle": pick(rng, 0, 15),
    }
    tables = {
        "engine": {
            "max_torque": f"{torque:g} Nm",
            "max_torque_speed": f"{peak:g} rpm",
            "max_speed": f"{fastest:g} rpm",
        },
        "transmission": transmission,
        "duty": sometimes(rng, 0.35, time_share=[*shares, 0.002], mean_torque_share=pick(rng, 0.3, 0.35, 0.5, 0.6)),
        "shifting": shifting,
        "gears": finish(rng),
        "materials": sometimes(
            rng, 0.6, gears=pick(rng, *CASE_HARDENED), shafts=pick(rng, "42CrMo4", "20MnCr5", "34CrNiMo6", "C45")
        ),
        "lubricant": lubricant(rng, (80, 90, 100), (46, 68, 100, 150)),
        "safety": safety(rng),
        "bearings": sometimes(rng, 0.08, reliability="95 %"),
        "overrides": sometimes(rng, 0.08, **overrides),
    }
    life = (
        pick(rng, 2500, 3000, 4000, 5000) if is_car else pick(rng, 2000, 3000, 4000, 5000, 5000, 8000, 10_000, 20_000)
    )
    return toml_text({"kind": "gearbox", "life": f"{life} h"}, tables)
