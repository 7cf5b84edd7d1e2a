"""A REXS 1.6 model of the gears, shafts and bearings. Its x, y and z are the assembly's z, x and y."""

import math
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from calc.design import PlacedStage
from calc.elements.bearings.catalogue import BearingType
from calc.elements.gears.checks import MEMBERS
from calc.elements.housing.covers import BearingSeat
from calc.elements.oil import Oil
from calc.elements.shafts.line import BEARINGS, ShaftLine
from calc.materials import Material
from exports.record import VERSION, Record

_STRESS, _DENSITY, _VISCOSITY = "N / mm^2", "kg / dm^3", "mm^2 / s"
_BEARING_TYPES = {
    BearingType.DEEP_GROOVE: "radial_grooved_ball_bearing",
    BearingType.ANGULAR_CONTACT: "angular_contact_ball_bearing",
    BearingType.FOUR_POINT: "four_point_contact_ball_bearing",
    BearingType.CYLINDRICAL: "radial_roller_bearing",
    BearingType.TAPERED: "radial_tapered_roller_bearing",
    BearingType.SPHERICAL: "radial_self_aligning_roller_bearing",
    BearingType.NEEDLE: "radial_needle_roller_bearing",
}


def _text(value: Any) -> str:
    return (
        str(value).lower() if isinstance(value, bool) else f"{value:.12g}" if isinstance(value, float) else str(value)
    )


def _add_attributes(component: Element, attributes: dict[str, Any]) -> None:
    """A value with a unit is given as (value, unit), and a vector as a list."""
    for name, given in attributes.items():
        value, unit = given if isinstance(given, tuple) else (given, "none")
        attribute = SubElement(component, "attribute", id=name, unit=unit)
        if isinstance(value, list):
            array = SubElement(attribute, "array")
            for item in value:
                SubElement(array, "c").text = _text(item)
        else:
            attribute.text = _text(value)


class _Model:
    def __init__(self, record: Record) -> None:
        date = datetime.now(UTC).isoformat(timespec="seconds")
        self.root = Element("model", applicationId="Drivewright", applicationVersion=VERSION, date=date, version="1.6")
        self.root.append(ElementTree.Comment(f" {record.stamp} "))
        self.relations, self.components = SubElement(self.root, "relations"), SubElement(self.root, "components")
        self.load_case = SubElement(SubElement(self.root, "load_spectrum", id="1"), "load_case", id="1")
        self.materials: dict[Material, Element] = {}
        # Places on the casing may not be negative, so the model starts where the furthest shaft does.
        self.origin = min((line.sections[0].start for line in record.design.shaft_lines), default=0.0)
        self.unit = self.add("gear_unit", record.spec.name, **self.frame(0, self.origin))

    def frame(self, x: float, z: float) -> dict[str, Any]:
        axes = {"u_axis_vector": ([1.0, 0.0, 0.0], "mm"), "w_axis_vector": ([0.0, 0.0, 1.0], "mm")}
        return {"reference_component_for_position": 1, "support_vector": ([z - self.origin, x, 0.0], "mm"), **axes}

    def add(self, kind: str, label: str, /, **attributes: Any) -> Element:
        component = SubElement(self.components, "component", id=str(len(self.components) + 1), type=kind, name=label)
        _add_attributes(component, attributes)
        return component

    def relate(self, kind: str, **roles: Element) -> None:
        relation = SubElement(self.relations, "relation", id=str(len(self.relations) + 1), type=kind)
        for role, component in roles.items():
            SubElement(relation, "ref", id=component.attrib["id"], role=role, hint=component.attrib["type"])

    def add_to(self, parent: Element, kind: str, label: str, **attributes: Any) -> Element:
        component = self.add(kind, label, **attributes)
        self.relate("assembly", assembly=parent, part=component)
        return component

    def load(self, component: Element, **attributes: Any) -> None:
        _add_attributes(SubElement(self.load_case, "component", component.attrib), attributes)

    def make_of(self, component: Element, material: Material) -> None:
        if material not in self.materials:
            teeth = material.teeth
            limits = {"flank": teeth.contact_limit, "root": teeth.bending_limit} if teeth else {}
            self.materials[material] = self.add(
                "material",
                material.name,
                material_designation=material.name,
                elastic_modulus=(material.elastic_modulus, _STRESS),
                poisson_ratio=material.poisson_ratio,
                density=(material.density * 1e6, _DENSITY),
                tensile_strength=(material.tensile_strength, _STRESS),
                yield_strength=(material.yield_strength, _STRESS),
                **{f"endurance_limit_{place}": (limit, _STRESS) for place, limit in limits.items()},
            )
        self.relate("reference", origin=component, referenced=self.materials[material])


def _thrust(seat: BearingSeat) -> str:
    if not seat.has_shoulder:
        return "positive" if seat.side > 0 else "negative"
    return "both_directions" if seat.bearing.thrust_directions else "no_direction"


def _shaft(model: _Model, line: ShaftLine, casing: Element, *, is_input: bool) -> Element:
    start = line.sections[0].start
    shaft = model.add_to(model.unit, "shaft", line.name, defines_speed=is_input, **model.frame(line.position, start))
    model.make_of(shaft, line.steel)
    for section in line.sections:
        diameters = {"outer": (section.diameter, "mm"), "inner": (0.0, "mm")}
        sizes = {f"{side}_diameter_{end}": size for side, size in diameters.items() for end in ("begin", "end")}
        place = {"u_coordinate_on_shaft": (section.start - start, "mm"), "length": (section.length, "mm")}
        model.add_to(shaft, "shaft_section", f"{line.name}_{section.name}", **place, **sizes)
    for label, support in zip(BEARINGS, line.supports, strict=True):
        seat, bearing = support.seat, support.seat.bearing
        middle = seat.z(seat.setback + bearing.width / 2)
        component = model.add(
            "rolling_bearing_with_catalog_geometry",
            f"{line.name}_{label}",
            catalogue_designation=bearing.designation,
            bearing_type=_BEARING_TYPES[bearing.type],
            inner_diameter=(bearing.bore, "mm"),
            outer_diameter=(bearing.outer, "mm"),
            width=(bearing.width, "mm"),
            radial_dynamic_load_rating=(bearing.dynamic / 1000, "kN"),
            radial_static_load_rating=(bearing.static / 1000, "kN"),
            fatigue_limit_load=(bearing.fatigue_limit / 1000, "kN"),
            axial_force_absorption=_thrust(seat),
            radial_force_absorption=True,
            u_coordinate_on_shaft_inner_side=(middle - start, "mm"),
            u_coordinate_on_shaft_outer_side=(middle - model.origin, "mm"),
            **model.frame(line.position, middle),
        )
        model.relate("side", assembly=component, inner_part=shaft, outer_part=casing)
    return shaft


def _stage(model: _Model, placed: PlacedStage, shafts: dict[str, tuple[Element, float]]) -> None:
    """`shafts` holds, by gear, its shaft and the z at which that starts."""
    stage, pair, gears = placed.stage, placed.stage.geometry, []
    component = model.add_to(model.unit, "cylindrical_stage", stage.name, center_distance=(pair.center_distance, "mm"))
    for own, (member, gear) in enumerate(zip(MEMBERS, pair.gears, strict=True)):
        name = f"{stage.name}_{member}"
        shaft, start = shafts[name]
        gears.append(
            model.add_to(
                shaft,
                "cylindrical_gear",
                name,
                number_of_teeth=int(gear.cut.teeth),
                normal_module=(pair.module, "mm"),
                helix_angle_reference_diameter=(stage.choice.hand(own) * math.degrees(pair.helix_angle) + 0.0, "deg"),
                face_width=(gear.width, "mm"),
                tip_diameter=(gear.tip_diameter, "mm"),
                root_diameter=(gear.root_diameter, "mm"),
                u_coordinate_on_shaft=(placed.z - start, "mm"),
                **model.frame(placed.axes[own], placed.z),
            )
        )
        model.make_of(gears[-1], stage.conditions.finishes[own].material)
        angle = math.degrees(pair.pressure_angle), "deg"
        profile = {"normal_pressure_angle": angle, "addendum_modification_coefficient": gear.shift}
        flanks = {side: model.add("cylindrical_gear_flank", f"{name}_{side}", **profile) for side in ("left", "right")}
        model.relate("flank", gear=gears[-1], **flanks)
        data = model.add("cylindrical_stage_gear_data", f"{name}_data")
        model.relate("stage_gear_data", stage=component, gear=gears[-1], stage_gear_data=data)
    model.relate("stage", stage=component, gear_1=gears[0], gear_2=gears[1])


def write_rexs(record: Record, path: Path) -> None:
    """The load case is the nominal one, with the input turning about +x."""
    model, stages, lines = _Model(record), record.design.placed_stages, record.design.shaft_lines
    casing, oil = model.add_to(model.unit, "gear_casing", "housing"), stages[0].stage.conditions.oil
    viscosities = {
        f"viscosity_at_{t}_degree_celsius": (round(Oil(oil.grade, t).viscosity, 6), _VISCOSITY) for t in (40, 100)
    }
    model.relate(
        "reference", origin=casing, referenced=model.add("lubricant", f"ISO VG {oil.grade}", kind="oil", **viscosities)
    )

    shafts: dict[str, tuple[Element, float]] = {}
    ends: list[tuple[Element, float]] = []
    for line in lines:
        shaft, start = _shaft(model, line, casing, is_input=line is lines[0]), line.sections[0].start
        shafts |= {gear.name: (shaft, start) for gear in line.task.gears}
        if line.task.end_side:
            end = line.sections[0 if line.task.end_side < 0 else -1]
            ends.append((shaft, (end.start + end.end) / 2 - start))
    # REXS puts every gear on a shaft, so a bare pair gets two with no sections.
    for placed in stages if not lines else ():
        for own, member in enumerate(MEMBERS):
            frame = model.frame(placed.axes[own], placed.z)
            shaft = model.add_to(model.unit, "shaft", f"shaft{own + 1}", defines_speed=not own, **frame)
            shafts[f"{placed.stage.name}_{member}"] = shaft, placed.z
            ends.append((shaft, 0.0))
    for placed in stages:
        _stage(model, placed, shafts)

    duty = stages[0].stage.duty
    model.load(ends[0][0], rotational_speed=(duty.speed, "1 / min"))
    for (shaft, place), name in zip(ends, ("input", "output"), strict=True):
        torque = {"transmits_torque": True, "defines_torque": name == "input"}
        load = model.add_to(shaft, "external_load", name, u_coordinate_on_shaft=(place, "mm"), **torque)
        if name == "input":
            model.load(load, torque_around_u_axis=(duty.torque, "N m"))
    ElementTree.indent(model.root)
    ElementTree.ElementTree(model.root).write(path, encoding="UTF-8", xml_declaration=True)
