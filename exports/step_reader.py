"""Reads any STEP file as a flat list of placed parts, in mm."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import cadquery as cq
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Message import Message
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from calc.errors import InputError

# What writers and the kernel put where an instance has no name.
_NO_NAME = re.compile(r"(NAUO)?\d*|=>.*|Next assembly relationship|SOLID|COMPOUND", re.IGNORECASE)


class StepPart(NamedTuple):
    """`name` is the instance's, or the product's if it has none. `shape` may hold any number of solids."""

    name: str
    product: str
    shape: cq.Shape
    location: cq.Location


def _name(label: Any) -> str:
    name = TDataStd_Name()
    if not label.IsAttribute(TDataStd_Name.GetID_s()):
        return ""
    label.FindAttribute(TDataStd_Name.GetID_s(), name)
    return str(name.Get().ToExtString()).strip()


def _leaves(product: Any, name: str, location: cq.Location) -> Iterator[StepPart]:
    if not XCAFDoc_ShapeTool.IsAssembly_s(product):
        shape, own = XCAFDoc_ShapeTool.GetShape_s(product), _name(product) or "part"
        if not shape.IsNull():
            yield StepPart(name or own, own, cq.Shape.cast(shape), location)
        return
    components = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetComponents_s(product, components)
    for component in components:
        inner, own = TDF_Label(), _name(component)
        XCAFDoc_ShapeTool.GetReferredShape_s(component, inner)
        placed = location * cq.Location(XCAFDoc_ShapeTool.GetLocation_s(component))
        yield from _leaves(inner, "" if _NO_NAME.fullmatch(own) else own, placed)


def _is_whole(model: Any) -> bool:
    """A reference to an entity that is not there would crash the kernel."""
    faults = model.GlobalCheck(True)
    return not any("Unresolved" in faults.CFail(number) for number in range(1, faults.NbFails() + 1))


def _transferred(path: Path, document: Any) -> bool:
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    for printer in printers:
        messenger.RemovePrinter(printer)  # the parser would print its complaints among the results
    try:
        reader = STEPCAFControl_Reader()
        reader.SetColorMode(False)
        is_read = reader.ReadFile(str(path)) == IFSelect_ReturnStatus.IFSelect_RetDone
        return is_read and _is_whole(reader.Reader().StepModel()) and reader.Transfer(document)
    except Exception as error:  # the kernel's errors share no base class
        raise InputError(f"{path}: it cannot be read as STEP ({error or type(error).__name__})") from error
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)


def read_assembly(path: Path) -> tuple[str, list[StepPart]]:
    """The assembly's name and its parts, however deep their groups. A file of one part is an assembly of one."""
    document, roots = TDocStd_Document(TCollection_ExtendedString("XmlXCAF")), TDF_LabelSequence()
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    if _transferred(path, document):
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    if roots.IsEmpty():
        raise InputError(f"{path}: it is not a STEP file with shapes in it, or it is damaged")
    return _name(roots.First()), [part for root in roots for part in _leaves(root, "", cq.Location())]
