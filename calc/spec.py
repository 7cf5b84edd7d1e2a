"""The parts of a spec that machine kinds share. Quantities are converted to internal units as they are read."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator
from pydantic_core import CoreSchema, core_schema

from calc.elements.oil import GRADES
from calc.errors import suggestion
from calc.materials import Material, Treatment, built_in_materials, material_named, tooth_strength
from calc.parameters import Declared, Value, normal_name
from calc.tables import table
from calc.units import parse_quantity, typed_value

SPEC_FORMAT = 1


@dataclass(frozen=True)
class Takes:
    """What a key accepts: a number from `low` to `high`, written with its unit if it has one, or one of `choices`."""

    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[Value, ...] = ()

    def __get_pydantic_core_schema__(self, kind: type, _handler: Any) -> CoreSchema:
        declared = Declared(self.unit, "", self.low, self.high, self.choices)

        def read(given: Any) -> Value:
            return declared.held(
                parse_quantity(given, self.unit) if self.unit else given if kind is str else typed_value(given, ""),
                kind,
            )

        def write(held: Value) -> Value:
            return f"{declared.shown(held):.12g} {self.unit}" if self.unit else held

        writer = core_schema.plain_serializer_function_ser_schema(write, return_schema=core_schema.any_schema())
        return core_schema.no_info_plain_validator_function(read, serialization=writer)


@dataclass(frozen=True)
class TableFile:
    """Marks a key that names a CSV or xlsx file of `row`s. The reader puts the rows in place of the name."""

    row: type[BaseModel]


class RowError(ValueError):
    """Raised by the validator of a table's key, for a fault at its row `index`, counted from 0."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index = index


def _printable(name: str) -> str:
    if not name.strip() or len(name) > 100 or not name.isprintable():
        raise ValueError(f"found {name!r}, expected 1 to 100 printable characters")
    return name


Name = Annotated[str, AfterValidator(_printable)]
Steel = Annotated[str, AfterValidator(lambda name: material_named(name).name)]
Length = Annotated[float, Takes("mm", 0.001, 20_000)]
Stress = Annotated[float, Takes("MPa", 10, 5000)]
SafetyFactor = Annotated[float, Takes("", 0.5, 20)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Input(Section):
    torque: Annotated[float, Takes("Nm", 0.001, 1e8)] | None = None
    power: Annotated[float, Takes("kW", 1e-5, 1e6)] | None = None
    speed: Annotated[float, Takes("rpm", 0.01, 200_000)]

    @model_validator(mode="after")
    def _torque_or_power(self) -> Self:
        if (self.torque is None) == (self.power is None):
            raise ValueError("expected either torque or power, and not both")
        return self

    @property
    def nominal_torque(self) -> float:
        return self.torque or (self.power or 0) * 30_000 / (math.pi * self.speed)


class CustomMaterial(Section):
    """A user's steel. With a `treatment` it can make gears; limits left out follow from ISO 6336-5."""

    name: Name
    group: Annotated[str, Takes(choices=tuple(dict.fromkeys(row["group"] for row in table("din743_steels"))))]
    tensile_strength: Stress
    yield_strength: Stress
    treatment: Annotated[str, Takes(choices=tuple(map(str, Treatment)))] | None = None
    hardness: Annotated[float, Takes("", 100, 1000)] | None = None
    contact_limit: Stress | None = None
    bending_limit: Stress | None = None

    @model_validator(mode="after")
    def _is_a_steel(self) -> Self:
        if self.yield_strength > self.tensile_strength:
            raise ValueError("expected a yield_strength of at most the tensile_strength")
        if self.treatment is None and (self.hardness or self.contact_limit or self.bending_limit):
            raise ValueError("hardness and tooth limits need a treatment")
        self.material()
        return self

    def material(self) -> Material:
        limits = self.hardness, self.contact_limit, self.bending_limit
        teeth = tooth_strength(Treatment(self.treatment), *limits) if self.treatment else None
        return Material(self.name, self.group, self.tensile_strength, self.yield_strength, teeth)


class Materials(Section):
    """`pinions` is for pinions of another steel than the wheels."""

    gears: str = "18CrNiMo7-6"
    pinions: str | None = None
    shafts: str = "42CrMo4"
    custom: tuple[CustomMaterial, ...] = ()

    @model_validator(mode="after")
    def _are_known(self) -> Self:
        for key in ("gears", "pinions"):
            if self._material(key).teeth is None:
                known = ", ".join(each.name for each in self._known().values() if each.teeth)
                raise ValueError(f"{key} = {getattr(self, key)!r} has no tooth strength; expected one of {known}")
        self._material("shafts")
        return self

    def _known(self) -> dict[str, Material]:
        materials = [*built_in_materials().values(), *(each.material() for each in self.custom)]
        return {normal_name(material.name): material for material in materials}

    def _material(self, key: str) -> Material:
        name, known = getattr(self, key), self._known()
        name = self.gears if name is None else name
        if normal_name(name) not in known:
            raise ValueError(f"{key} = {name!r} is unknown; {suggestion(name, (m.name for m in known.values()))}")
        return known[normal_name(name)]

    @property
    def pair(self) -> tuple[Material, Material]:
        return self._material("pinions"), self._material("gears")

    @property
    def shaft(self) -> Material:
        return self._material("shafts")


class Lubricant(Section):
    viscosity_grade: Annotated[int, Takes(choices=GRADES)] | None = None
    temperature: Annotated[float, Takes("°C", -20, 150)] = 70.0
    contamination_factor: Annotated[float, Takes("", 0, 1)] = 0.5


class Safety(Section):
    """Least safety factors."""

    pitting: SafetyFactor = 1.1
    bending: SafetyFactor = 1.4
    shaft_fatigue: SafetyFactor = 1.5
    shaft_yield: SafetyFactor = 1.5
    spline: SafetyFactor = 1.5
    key: SafetyFactor = 1.5
    slip: SafetyFactor = 1.5
    hub_yield: SafetyFactor = 1.1
    bearing_static: SafetyFactor = 1.5


class Spec(Section):
    """What every kind's spec has."""

    format: Annotated[int, Takes(choices=(SPEC_FORMAT,))] = SPEC_FORMAT
    kind: str
    name: Name
    overrides: dict[str, Any] = Field(default_factory=dict)


class RatedSpec(Spec):
    """A machine that is rated for a life."""

    life: Annotated[float, Takes("h", 0.1, 1e7)]
    safety: Safety = Safety()
