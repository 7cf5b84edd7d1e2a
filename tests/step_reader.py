"""Reads a STEP file back with the kernel alone, as another CAD system would."""

import cadquery as cq
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool


def _name(label):
    name = TDataStd_Name()
    label.FindAttribute(TDataStd_Name.GetID_s(), name)
    return name.Get().ToExtString()


def _leaves(label, location):
    components = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetComponents_s(label, components)
    for component in components:
        product = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(component, product)
        placed = location * cq.Location(XCAFDoc_ShapeTool.GetLocation_s(component))
        if XCAFDoc_ShapeTool.IsAssembly_s(product):
            yield from _leaves(product, placed)
        else:
            yield _name(component), _name(product), cq.Shape.cast(XCAFDoc_ShapeTool.GetShape_s(product)), placed


def read_assembly(path):
    """The assembly's name, and (instance name, product name, solid, location) for each placed part."""
    document, reader, roots = (
        TDocStd_Document(TCollection_ExtendedString("XmlXCAF")),
        STEPCAFControl_Reader(),
        TDF_LabelSequence(),
    )
    reader.ReadFile(str(path))
    assert reader.Transfer(document)
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    return _name(roots.First()), list(_leaves(roots.First(), cq.Location()))
