"""STEP AP214 with names and colours. A part is one product, however often it is placed."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import cadquery as cq
from OCP.APIHeaderSection import APIHeaderSection_MakeHeader
from OCP.gp import gp_Trsf
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from cad.model import Assembly, Part
from calc.arrays import Array


class _Document:
    def __init__(self) -> None:
        self.document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())
        self.colours = XCAFDoc_DocumentTool.ColorTool_s(self.document.Main())
        XCAFDoc_DocumentTool.SetLengthUnit_s(self.document, 0.001)

    def named(self, label: Any, name: str) -> Any:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
        return label

    def add_part(self, part: Part, solid: cq.Shape) -> Any:
        label = self.named(self.shapes.AddShape(solid.wrapped, False), part.name)
        self.colours.SetColor(label, Quantity_Color(*part.colour, Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
        return label

    def place(self, parent: Any, product: Any, name: str, placement: Array | None = None) -> None:
        transform = gp_Trsf()
        if placement is not None:
            transform.SetValues(*placement[:3].ravel())
        self.named(self.shapes.AddComponent(parent, product, TopLoc_Location(transform)), name)

    def write(self, stamp: str, path: Path) -> None:
        for printer in Message.DefaultMessenger_s().Printers():
            printer.SetTraceLevel(Message_Gravity.Message_Fail)  # the writer's statistics would fill the terminal
        self.shapes.UpdateAssemblies()
        writer = STEPCAFControl_Writer()
        # Curves in surface parameters would double the file, and importers compute their own.
        Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
        is_transferred = writer.Transfer(self.document)
        header = APIHeaderSection_MakeHeader(writer.ChangeWriter().Model())
        header.SetDescriptionValue(1, TCollection_HAsciiString(stamp))
        header.SetName(TCollection_HAsciiString(path.name))
        if not is_transferred or writer.Write(str(path)) != IFSelect_ReturnStatus.IFSelect_RetDone:
            raise OSError(f"the STEP writer failed on {path.name}")
        _escape(path)


def _escaped(match: re.Match[str]) -> str:
    return "\\X2\\" + match[0].encode("utf-16-be").hex().upper() + "\\X0\\"


def _escape(path: Path) -> None:
    """The kernel writes names as UTF-8, which ISO 10303-21 wants as escaped code points."""
    content = path.read_bytes()
    if not content.isascii():
        path.write_bytes(re.sub(r"[^\x00-\x7f]+", _escaped, content.decode("utf-8")).encode("ascii"))


def write_part_step(part: Part, solid: cq.Shape, stamp: str, path: Path) -> None:
    document = _Document()
    document.add_part(part, solid)
    document.write(stamp, path)


def write_assembly_step(name: str, assembly: Assembly, solids: Mapping[str, cq.Shape], stamp: str, path: Path) -> None:
    document = _Document()
    names = {*solids, *(name for instance in assembly.instances for name in (instance.name, instance.group))}
    groups = {"": document.named(document.shapes.NewShape(), f"{name}_machine" if name in names else name)}
    products = {part.name: document.add_part(part, solids[part.name]) for part in assembly.parts.values()}
    for instance in assembly.instances:
        if instance.group not in groups:
            groups[instance.group] = document.named(document.shapes.NewShape(), instance.group)
            document.place(groups[""], groups[instance.group], instance.group)
        document.place(groups[instance.group], products[instance.part.name], instance.name, instance.placement)
    document.write(stamp, path)
