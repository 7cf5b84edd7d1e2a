import csv
import json
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest

import drivewright
from tests.machines import gear_pair, write_spec
from tests.reference import EXAMPLES

REXS = Path(__file__).parents[3] / "shared" / "rexs"
needs_rexs = pytest.mark.skipif(not REXS.is_dir(), reason="the REXS schema is not beside the project")
needs_freecad = pytest.mark.skipif(not shutil.which("freecadcmd"), reason="FreeCAD is not installed")
NUMBER = r"(-?\d+(?:\.\d+)?)"


def lines_of(result, name):
    return (result.folder / "handoff" / name).read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("nx.exp", rf"//[ -~]*|(?:\[MilliMeter\]|\[Degrees\])?([a-z0-9_]+)={NUMBER}"),
        ("solidworks.txt", rf'"([a-z0-9_]+)" = {NUMBER}'),
        ("creo.txt", rf'([A-Z0-9_]+) = (?:{NUMBER}|"[^"]*")'),
    ],
)
def test_every_line_has_its_systems_form_and_every_number_is_there(small_result, name, pattern):
    matches = [re.fullmatch(pattern, line) for line in lines_of(small_result, name)]
    assert all(matches)
    found = {match[1].lower(): float(match[2]) for match in matches if match[2]}
    assert {
        name: value for name, value in small_result.parameters.items() if not isinstance(value, str)
    }.items() <= found.items()


def test_units_and_suppression_flags_for_nx(small_result):
    wanted = {"[MilliMeter]stage1_module=2.5", "[Degrees]stage1_pressure_angle=20"}
    wanted |= {"stage1_wheel_is_press_fit=1", "stage1_wheel_is_spline=0", "stage1_wheel_is_integral=0"}
    assert wanted <= set(lines_of(small_result, "nx.exp"))


def test_fusion_rows(small_result):
    header, *rows = csv.reader(lines_of(small_result, "fusion.csv"))
    assert header == ["Name", "Unit", "Expression", "Value", "Comments", "Favorite"]
    by_name = {row[0]: row[1:4] for row in rows if len(row) == 6 and row[5] == "FALSE"}
    assert len(by_name) == len(rows)
    assert (by_name["stage2_module"], by_name["stage_count"]) == (["mm", "3 mm", "3"], ["", "2", "2"])


def test_a_dxf_holds_the_whole_outline(small_result):
    drawing = ezdxf.readfile(small_result.folder / "handoff" / "stage1_wheel.dxf")
    (outline,) = drawing.modelspace()
    diameters, found = 2 * np.hypot(*np.array(outline.get_points("xy")).T), small_result.parameters
    assert outline.closed and drawing.units == ezdxf.units.MM and not drawing.audit().errors
    assert (diameters.min(), diameters.max()) == pytest.approx(
        (found["stage1_wheel_root_diameter"], found["stage1_wheel_tip_diameter"])
    )
    outside = diameters > found["stage1_wheel_diameter"]
    assert np.sum(outside & ~np.roll(outside, 1)) == found["stage1_wheel_teeth"]


def test_rexs_holds_the_same_machine(small_result):
    model = ElementTree.parse(small_result.folder / "handoff" / "model.rexs").getroot()
    parts = {part.get("name"): {each.get("id"): each for each in part} for part in model.find("components")}
    pinion, wheel = parts["stage2_pinion"], parts["stage2_wheel"]
    assert int(wheel["number_of_teeth"].text) == small_result.parameters["stage2_wheel_teeth"]
    assert float(pinion["helix_angle_reference_diameter"].text) == -float(wheel["helix_angle_reference_diameter"].text)
    first, second = (np.array([float(c.text) for c in gear["support_vector"][0]]) for gear in (pinion, wheel))
    assert second - first == pytest.approx([0, small_result.parameters["stage2_center_distance"], 0])
    holds = [parts[f"shaft3_bearing{number}"]["axial_force_absorption"].text for number in (1, 2)]
    assert holds == ["both_directions", "no_direction"]


def schema_faults(model):
    schema = ElementTree.parse(REXS / "rexs_schema_1.6_en.xml").getroot()
    units = {unit.get("id"): unit.get("name") for unit in schema.find("units")}
    attributes = {each.get("attributeId"): each for each in schema.find("attributes")}
    allowed = {(each.get("componentId"), each.get("attributeId")) for each in schema.find("componentAttributeMappings")}
    for component in model.iter("component"):
        for attribute in component:
            known = attributes.get(attribute.get("id"))
            if (component.get("type"), attribute.get("id")) not in allowed or units[known.get("unit")] != attribute.get(
                "unit"
            ):
                yield component.get("type"), attribute.attrib
            elif (values := [each.get("value") for each in known.iter("enumValue")]) and attribute.text not in values:
                yield attribute.text
            elif len(attribute) == 0 and not float(known.get("rangeMin", "-inf")) <= _number(attribute.text) <= float(
                known.get("rangeMax", "inf")
            ):
                yield attribute.get("id"), attribute.text
    types = {component.get("id"): component.get("type") for component in model.find("components")}
    combinations = {
        (relation.get("relationId"), frozenset((role.get("roleId"), role.get("componentId")) for role in combination))
        for relation in schema.find("relations")
        for combination in relation.iter("allowedCombination")
    }
    for relation in model.find("relations"):
        used = relation.get("type"), frozenset((ref.get("role"), types[ref.get("id")]) for ref in relation)
        if used not in combinations:
            yield used


def _number(text):
    return float(text) if re.fullmatch(NUMBER, text) else 0.0


@needs_rexs
def test_rexs_validates_with_its_attribute_ids_and_units(small_result, tmp_path):
    from lxml import etree

    pair = drivewright.calc(EXAMPLES / "gear_pair.toml", tmp_path)
    for result in (small_result, pair, drivewright.calc(EXAMPLES / "gearbox.toml", tmp_path / "gearbox")):
        model = etree.parse(result.folder / "handoff" / "model.rexs")
        etree.XMLSchema(file=str(REXS / "rexs-file.xsd")).assertValid(model)
        assert list(schema_faults(model.getroot())) == []
    next(model.iter("attribute")).set("unit", "kg")
    assert list(schema_faults(model.getroot()))


FREECAD_SCRIPT = """
import json, FreeCAD, Import
for run in range(2):
    exec(open("handoff/freecad.FCMacro").read())
sheet = FreeCAD.ActiveDocument.Parameters
values = {name: str(sheet.get(name)) for name, _, _ in ROWS}
# FreeCAD 0.20 crashes on any STEP file unless these options are given.
Import.insert("assembly.step", FreeCAD.ActiveDocument.Name, importHidden=False, merge=False, useLinkGroup=False)
solids = {o.Label: o.Shape.Volume for o in FreeCAD.ActiveDocument.Objects if o.TypeId == "Part::Feature"}
json.dump({"values": values, "solids": solids}, open("freecad.json", "w"))
"""


@needs_freecad
@pytest.mark.slow
def test_freecad_runs_the_macro_and_opens_the_step(tmp_path):
    result = drivewright.build(write_spec(tmp_path, gear_pair()), tmp_path)
    (tmp_path / "script.py").write_text(FREECAD_SCRIPT)
    subprocess.run(["freecadcmd", "script.py"], cwd=tmp_path, check=True, capture_output=True, stdin=subprocess.DEVNULL)
    found = json.loads((tmp_path / "freecad.json").read_text())
    assert found["values"].keys() == result.parameters.keys()
    assert [found["values"][f"stage1_{name}"] for name in ("module", "helix_angle", "wheel_teeth", "helix_hand")] == [
        "2.0 mm",
        "15.0 deg",
        "40",
        "right",
    ]
    assert {name: volume * 7.83e-6 for name, volume in found["solids"].items()} == pytest.approx(
        result.masses, rel=0.002
    )
