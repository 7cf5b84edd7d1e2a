"""What no check of a gearbox covers."""

from collections.abc import Iterator

from _drivewright.calc.elements.bearings.cages import SPECIAL
from _drivewright.calc.elements.gears.bevel import FACE_FACTORS
from _drivewright.calc.machines.gearbox.design import Gearbox
from _drivewright.calc.machines.gearbox.spec import GearboxSpec
from _drivewright.calc.machines.not_rated import of_geared_box

_OF_SPLIT_BOX = (
    "Shifting: forks, rails and detents are neither modelled nor rated.",
    "Final drive: the differential and the drive shafts are left out.",
    "Housing screws: those of the flange and the feet.",
)


def _of_transaxle(spec: GearboxSpec) -> Iterator[str]:
    yield (
        "Shifting: forks and rails are rated for bending at the sleeve force. Their deflection, wear and pins and the "
        "detents' force are not. The linkage and its interlock are left out."
    )
    yield (
        "Bevel gears: they are rated at rest, as virtual spur gears, with K_Hβ = {:g} and K_Fβ = {:g} assumed. They "
        "and the cross pin must be hardened like the final wheel. Wheel spin and the thrust washers are not rated."
    ).format(*FACE_FACTORS)
    yield "Differential: its case is taken as rigid, and its strength and the drive shafts are not rated."
    yield "Final wheel: it relies on friction of 0.15, from screws of class 12.9 tightened to the stated torque."
    yield "Oil ways: oil is assumed to reach them. The trough and the funnels that feed them are not modelled."
    yield "Tapered pairs: aluminium opens their end play as it warms. Cars preload them for that, which is not rated."
    yield "Housing screws: those of the joint, which take the bearings' thrust, and those of the engine flange."
    yield f"Clutch: a disc of {spec.engine.clutch_disc:g} mm has room. The engine flange's holes suit no one engine."


def not_rated(spec: GearboxSpec, design: Gearbox) -> Iterator[str]:
    duty, torque = spec.duty, spec.engine.max_torque
    yield (
        f"Loads: each gear is assumed to spend {100 * duty.full_torque_share:g} % of its time at {torque:g} N·m, and "
        f"the rest at {duty.part_torque_share * torque:.3g} N·m. Clutch shocks and overrun are not rated."
    )
    yield "Loose gears: their thrust faces, and the tilt of the thrust on their cages. Raceways must have 58 HRC."
    cages = (gear.cage.designation for gear in design.placed_gears.values() if gear.cage)
    if specials := sorted({each for each in cages if each.endswith(SPECIAL)}):
        yield (
            f"Cages made to size: {', '.join(specials)}. Their ratings and speeds are scaled from the catalogue's next "
            "sizes, and their maker must confirm them."
        )
    yield "Synchronizers: sleeves, the hubs' webs and outer teeth, wear, oil drag, and jumping out of gear."
    if any(gear.has_dog_ring for gear in design.placed_gears.values()):
        yield "Dog rings: their welds are rated at peak torque, not for fatigue."
    yield "Idler: the deflection of its axle, its thrust on the spacers, and the post that carries it."
    if design.shafts[0].middle:
        yield "Middle bearings: their loads assume three bores in line, and a rigid wall, which is not rated."
    yield from _of_transaxle(spec) if design.transaxle else _OF_SPLIT_BOX
    yield "Shaft ends: they take pure torque. Loads from misalignment, and the clutch, are not rated."
    yield from of_geared_box(design, spec.cooling)
