"""An outline as one closed polyline in a DXF file, in mm."""

from pathlib import Path

import numpy as np
from ezdxf import units
from ezdxf.filemanagement import new

from cad.sampling import outline_points
from calc.shapes import Outline
from exports.handoff.parameter_files import HANDOFF_FORMAT

OUTLINE_ERROR = 0.0005  # mm


def write_outline(outline: Outline, stamp: str, path: Path) -> None:
    points = outline_points(outline, OUTLINE_ERROR).round(6)
    drawing = new("R2010", units=units.MM)
    drawing.header.custom_vars.append("status", stamp)
    drawing.header.custom_vars.append("format", str(HANDOFF_FORMAT))
    drawing.layers.add("OUTLINE")
    shape = drawing.modelspace().add_lwpolyline([], close=True, dxfattribs={"layer": "OUTLINE"})
    # Set at once: adding points one by one copies the whole array each time.
    shape.lwpoints.set(np.column_stack([points.real, points.imag, np.zeros((points.size, 3))]))
    drawing.set_modelspace_vport(height=2.2 * outline.radii[1])
    drawing.saveas(path)
