"""The baseline of a regression check: JSON with one line to a parameter, check, placed part or figure."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from calc.arrays import Array
from calc.errors import InputError

BASELINE_FORMAT = 1
Length: TypeAlias = Annotated[float, Field(ge=-1e9, le=1e9)]
Size: TypeAlias = Annotated[float, Field(gt=0, le=1e30)]
Vector: TypeAlias = tuple[Length, Length, Length]
Row: TypeAlias = tuple[float, float, float]


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)


class PartEntry(_Entry):
    """In mm and the part's own coordinates. `inertia` is about the centre, at unit density."""

    material: str | None = None
    volume: Size
    area: Size
    bounds: tuple[Vector, Vector]
    center: Vector
    inertia: tuple[Row, Row, Row]
    signature: Annotated[tuple[Vector, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _has_inertia(self) -> Self:
        if not np.diag(self.inertia).min() > 0:
            raise ValueError("a moment of inertia is not positive")
        return self


class InstanceEntry(_Entry):
    """Where a part's origin is, and which way its x and z point."""

    part: str
    at: Vector
    x: Vector = (1.0, 0.0, 0.0)
    z: Vector = (0.0, 0.0, 1.0)

    @model_validator(mode="after")
    def _has_square_axes(self) -> Self:
        axes = np.array([self.x, self.z])
        if not np.abs(axes @ axes.T - np.eye(2)).max() < 1e-5:
            raise ValueError("x and z are not unit vectors at a right angle")
        return self

    @property
    def placement(self) -> Array:
        return np.vstack([np.column_stack([self.x, np.cross(self.z, self.x), self.z, self.at]), [0, 0, 0, 1]])


class CheckEntry(_Entry):
    value: float | None
    limit: float | None
    passed: bool


class Baseline(_Entry):
    """One made from a STEP file has the kind "step", and neither parameters nor checks."""

    format: int
    kind: str
    parameters: dict[str, int | float | str]
    checks: dict[str, CheckEntry]
    instances: Annotated[dict[str, InstanceEntry], Field(min_length=1)]
    parts: dict[str, PartEntry]

    @model_validator(mode="after")
    def _has_every_part(self) -> Self:
        if unknown := [name for name, each in self.instances.items() if each.part not in self.parts]:
            raise ValueError(f"the part of the instance {unknown[0]!r} is not among the parts")
        return self


def _lines(table: dict[str, Any], spread: int) -> Iterator[str]:
    """Tables are spread over lines down to a depth; below it each entry is one line."""
    for number, (name, value) in enumerate(table.items(), 1):
        key, comma = json.dumps(name), "," * (number < len(table))
        if isinstance(value, dict) and value and spread:
            inner = _lines(value, 1 if name == "parts" and spread == 2 else 0)
            yield from (f"{key}: {{", *(f" {line}" for line in inner), "}" + comma)
        else:
            yield f"{key}: {json.dumps(value, separators=(',', ':'), allow_nan=False)}{comma}"


def baseline_text(baseline: Baseline) -> str:
    return "\n".join(["{", *_lines(baseline.model_dump(exclude_defaults=True), 2), "}", ""])


def read_baseline(path: Path) -> Baseline:
    remedy = "Restore it, or write it again with --update"
    try:
        content = path.read_bytes().decode("utf-8-sig")
        table = json.loads(content)
    except FileNotFoundError as error:
        raise InputError(f"{path}: there is no such baseline. Write it with --update") from error
    except OSError as error:
        raise InputError(f"{path}: the baseline cannot be read ({error.strerror})") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: the baseline is damaged, or not JSON: {error}. {remedy}") from error
    if isinstance(table, dict) and table.get("format", BASELINE_FORMAT) != BASELINE_FORMAT:
        raise InputError(f"{path}: found format {table['format']!r:.20}, expected {BASELINE_FORMAT}. {remedy}")
    try:
        return Baseline.model_validate_json(content)
    except ValidationError as error:
        first = error.errors()[0]
        place = f" at {'.'.join(map(str, first['loc']))}" if first["loc"] else ""
        cause = first["msg"].removeprefix("Value error, ")
        raise InputError(f"{path}: the baseline is damaged{place}: {cause}. {remedy}") from error
