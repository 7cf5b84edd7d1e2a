"""Specs of given shafts that the tests share."""

import json

from tests.machines import plan_of
from tests.reference import EXAMPLES

EXAMPLE = (EXAMPLES / "shaft.toml").read_text(encoding="utf-8")
PUBLISHED = EXAMPLE.replace('module = "8 mm"', 'module = "5 mm"')
BALL, ROLLER, TAPERED = "deep_groove_ball", "cylindrical_roller", "tapered_roller"


def _toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value)


def section(length, diameter=None, **keys):
    return {"length": f"{length} mm", **({"diameter": f"{diameter} mm"} if diameter else {}), **keys}


def gear(teeth=40, module=3, width=30, **keys):
    return {"teeth": teeth, "module": f"{module} mm", "face_width": f"{width} mm", **keys}


def load(position, radial=0, **keys):
    return {"position": f"{position} mm", "radial": f"{radial} N", **keys}


def shaft(sections, loads=(), torque=120, speed=1000, rest=""):
    tables = [("loads", row) for row in loads] + [("sections", row) for row in sections]
    rows = ("\n".join([f"[[{name}]]", *(f"{k} = {_toml(v)}" for k, v in row.items())]) for name, row in tables)
    head = f'kind = "shaft"\nlife = "10000 h"\n[input]\ntorque = "{torque} Nm"\nspeed = "{speed} rpm"\n{rest}\n'
    return head + "\n".join(rows)


def geared(changes=None, bearings=(BALL, BALL), **teeth):
    """Bearings at 80 and 240 mm, and a gear of 120 mm at 200 mm. `changes` replaces sections, counted from 1."""
    sections = [
        section(50, 32, key=True, coupling=True),
        section(15, 35, seal=True),
        section(30, 40, bearing=bearings[0]),
        section(90, 54),
        section(30, 45, key=True, gear=gear(**teeth)),
        section(50, 40, bearing=bearings[1]),
        section(15, thread="M40x1.5"),
    ]
    return [(changes or {}).get(number, each) for number, each in enumerate(sections, 1)]


def derived(folder, text):
    """The design, and the values of its parameters."""
    design, parameters = plan_of(folder, text).derive()
    return design, {name: each.value for name, each in parameters.items()}


def check_named(design, name):
    return next(check for check in design.checks if check.name == name)
