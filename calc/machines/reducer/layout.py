"""Where a reducer's gears sit, and the loads that they put on its shafts.

Stages alternate between two lanes across the housing. The input leaves at +z and the output at −z.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from calc.elements.bearings.rating import Service
from calc.elements.gears.conditions import Support
from calc.elements.gears.geometry import PairGeometry
from calc.elements.gears.stage import PairChoice, StageTask, meshing_geometry
from calc.elements.housing.casing import HousingChoice
from calc.elements.hubs.mount import MountChoice
from calc.elements.oil import Oil
from calc.elements.shafts.beam import Load
from calc.elements.shafts.layout import Carried
from calc.elements.shafts.line import Rules, ShaftLine, ShaftTask
from calc.machines.geared import hub_tasks
from calc.machines.reducer.spec import ReducerSpec


@dataclass(frozen=True)
class Layout:
    stages: tuple[StageTask, ...]
    geometries: tuple[PairGeometry, ...]
    planes: tuple[float, ...]  # z of each stage
    shafts: tuple[ShaftTask, ...]
    inner_width: float


def tooth_loads(geometry: PairGeometry, hand: int, torque: float, z: float, turning: int) -> tuple[Load, Load]:
    """The loads on the pinion's and the wheel's axis. The pinion turns about `turning`·z and has its wheel at +x."""
    tangential = float(2000 * torque / geometry.pinion.working_diameter)
    radial = tangential * math.tan(geometry.working_angle)
    axial = turning * hand * float(2000 * torque / geometry.pinion.diameter) * math.tan(geometry.helix_angle)
    loads = []
    for sign, gear in zip((1, -1), geometry.gears, strict=True):
        force, arm = (
            (-sign * radial, -sign * turning * tangential, sign * axial),
            sign * float(gear.working_diameter) / 2,
        )
        loads.append(Load(z, force, (0, -arm * force[2], arm * force[1])))
    return loads[0], loads[1]


def lay_out(
    spec: ReducerSpec,
    pairs: Sequence[PairChoice],
    mounts: Sequence[Sequence[MountChoice]],
    housing: HousingChoice,
    oil_grade: int,
) -> Layout:
    """`mounts` holds the pinion's and the wheel's for each stage, or none while they are not yet sized."""
    widths = [
        max([gear.width for gear in pair.gears] + [mount.length(0) for mount in joints])
        for pair, joints in zip(pairs, mounts, strict=True)
    ]
    lanes = [float(max(widths[lane::2])) for lane in range(min(len(pairs), 2))]
    inner_width = sum(lanes) + housing.clearance * (len(lanes) + 1)
    centres = [
        side * (inner_width / 2 - housing.clearance - lane / 2) for side, lane in zip((-1, 1), lanes, strict=False)
    ]

    duties, tasks, geometries = [spec.input_duty], [], []
    carried: list[list[Carried]] = [[] for _ in range(len(pairs) + 1)]
    for index, pair in enumerate(pairs):
        task = spec.stage_task(f"stage{index + 1}", duties[-1], oil_grade)
        geometry, z, side = meshing_geometry(task.name, pair, spec.gears), centres[index % 2], (-1, 1)[index % 2]
        # Nothing says which way the input turns, so both ways are load cases.
        cases = [tooth_loads(geometry, pair.hand(0), float(task.duty.torque), z, way * side) for way in (-1, 1)]
        for own, hub in enumerate(hub_tasks(task, geometry)):
            carried[index + own].append(Carried(hub, z, side, tuple(case[own] for case in cases)))
        duties.append(task.duty.after(geometry.ratio))
        tasks.append(task)
        geometries.append(geometry)

    oil = Oil(oil_grade, spec.lubricant.temperature)
    service = Service(oil, spec.lubricant.contamination_factor, spec.bearings.reliability, spec.safety.bearing_static)
    rules = Rules(
        spec.materials.shaft, spec.shafts, spec.bearings, service, spec.safety, inner_width / 2, housing.least_boss
    )
    axes = accumulate((float(pair.center_distance) for pair in pairs), initial=0.0)
    shafts = tuple(
        ShaftTask(f"shaft{index + 1}", x, duty, tuple(gears), {0: 1, len(pairs): -1}.get(index, 0), rules)
        for index, (x, duty, gears) in enumerate(zip(axes, duties, carried, strict=True))
    )
    return Layout(
        tuple(tasks), tuple(geometries), tuple(centres[i % 2] for i in range(len(pairs))), shafts, inner_width
    )


def on_shafts(task: StageTask, pinion_shaft: ShaftLine, wheel_shaft: ShaftLine) -> StageTask:
    """A stage's task with the bores of its gears, and the span and stiffness of its pinion's shaft."""
    pinion, wheel = pinion_shaft.mounts[-1].choice, wheel_shaft.mounts[0].choice
    first, second = (support.seat.support for support in pinion_shaft.supports)
    gear = pinion_shaft.task.gears[-1]
    # The standard takes one diameter: the one that is as stiff over the span as the stepped shaft.
    spanned = [(min(s.end, second) - max(s.start, first), s.diameter) for s in pinion_shaft.sections if not s.gear]
    spanned = [(length, diameter) for length, diameter in spanned if length > 0]
    diameter = (sum(length for length, _ in spanned) / sum(length / d**4 for length, d in spanned)) ** 0.25
    # Torque always enters from the side opposite the one that the pinion is fitted from.
    offset = -gear.side * (gear.z - (first + second) / 2)
    support = Support(second - first, offset, diameter, pinion.is_integral)
    return replace(task, conditions=replace(task.conditions, support=support), bores=(pinion.bore, wheel.bore))
