"""What a gear pair must meet. Sizing and checking use the same list."""

from collections.abc import Iterator

import numpy as np

from calc.checks import Check, at_least, at_most
from calc.elements.gears.conditions import Conditions
from calc.elements.gears.geometry import PairGeometry
from calc.elements.gears.rating import PairRating
from calc.elements.gears.root import FULL_RIM, THINNEST_RIM
from calc.spec import Safety

MEMBERS = ("pinion", "wheel")
Labels = tuple[str, str]  # what the checks of pinion and wheel are named after
_GEOMETRY = "ISO 21771"
_LEAST_BACKLASH = 0.005


def geometry_checks(name: str, gears: Labels, geometry: PairGeometry) -> Iterator[Check]:
    module, more_teeth = geometry.module, "use more teeth or more profile shift"
    yield at_least(f"{name}_contact_ratio", geometry.contact_ratio, 1.2, "", _GEOMETRY, "use more teeth or less shift")
    advice = "use less profile shift or a larger centre distance"
    yield at_least(f"{name}_backlash", geometry.backlash, _LEAST_BACKLASH, "mm", _GEOMETRY, advice)
    for own, gear, mate in zip(gears, geometry.gears, geometry.gears[::-1], strict=True):
        yield at_least(f"{own}_interference", gear.start_roll, gear.form_roll, "mm", _GEOMETRY, more_teeth)
        shift, least = gear.generating_shift, gear.cut.least_shift
        yield at_least(f"{own}_undercut", shift, least, "", _GEOMETRY, more_teeth, warning=True)
        yield at_least(f"{own}_tip_thickness", gear.tip_thickness, module / 4, "mm", _GEOMETRY, "use less shift")
        clearance = geometry.center_distance - (gear.tip_diameter + mate.root_diameter) / 2
        yield at_least(f"{own}_tip_clearance", clearance, module / 10, "mm", _GEOMETRY, "shorten the tip")
        advice = "use a smaller root_radius or dedendum"
        yield at_least(f"{own}_rack_tip", 2 * gear.cut.tip_flat * module, 0, "mm", "ISO 53", advice)


def rating_checks(gears: Labels, rating: PairRating, safety: Safety) -> Iterator[Check]:
    flank, root = "widen both gears or use a larger centre distance", "widen the gear or use a larger module"
    for own, rated in zip(gears, rating.gears, strict=True):
        yield at_least(f"{own}_pitting", rated.s_h, safety.pitting, "", "ISO 6336-2", flank)
        yield at_least(f"{own}_root", rated.s_f, safety.bending, "", "ISO 6336-3", root)
        yield at_least(f"{own}_pitting_peak", rated.s_h_static, safety.pitting, "", "ISO 6336-2, static", flank)
        yield at_least(f"{own}_root_peak", rated.s_f_static, safety.bending, "", "ISO 6336-3, static", root)


def proportion_checks(name: str, gears: Labels, geometry: PairGeometry, conditions: Conditions) -> Iterator[Check]:
    for own, gear, blank in zip(gears, geometry.gears, conditions.blanks, strict=True):
        rim, advice = blank.rim_thickness / gear.tooth_height, "make the gear integral, or larger"
        yield at_least(f"{own}_rim", rim, THINNEST_RIM, "tooth heights", "ISO 6336-3, range of Y_B", advice)
        yield at_least(f"{own}_full_rim", rim, FULL_RIM, "tooth heights", "ISO 6336-3, Y_B = 1", advice, warning=True)
    slenderness = geometry.face_width / np.minimum(geometry.pinion.diameter, geometry.wheel.diameter)
    yield at_most(f"{name}_width_ratio", slenderness, 1.4, "", "b/d, usual practice", "narrow the gears", warning=True)
