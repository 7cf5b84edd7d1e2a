"""Writes the drawing of each shaft, as DXF and as PDF."""

from pathlib import Path

from cad.model import part_name
from exports.record import Record


def write_drawings(record: Record, folder: Path) -> None:
    """With no shaft there is no folder, and the PDF library is not loaded."""
    if not (pieces := record.design.workpieces):
        return
    from exports.drawings.dxf import write_dxf
    from exports.drawings.pdf import write_pdf
    from exports.drawings.sheet import Heading, sheet_of

    folder.mkdir()
    for piece in pieces:
        sheet, name = sheet_of(piece, Heading(record.spec.name, record.stamp, not record.passed)), part_name(piece.name)
        write_dxf(sheet, folder / f"{name[:200] or 'shaft'}.dxf")
        write_pdf(sheet, folder / f"{name[:200] or 'shaft'}.pdf")
