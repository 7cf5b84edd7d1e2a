"""Finds a table's columns by their headings, and the unit that each is written in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from pydantic import BaseModel

from calc.parameters import normal_name
from calc.spec import Takes, mark_of, parts_of
from calc.units import conversion

NO_UNIT = ("", "-", "–", "—")
_BRACKETED = re.compile(r"(.*?)\s*[\[({]\s*(?:in\s+)?(.*?)\s*[\])}]")


@dataclass(frozen=True)
class Column:
    """A key of a row. `stem` is the key without the unit that it may end in; a column of text has no `unit`."""

    key: str
    stem: str
    unit: str | None
    is_needed: bool


@cache
def columns_of(row: type[BaseModel]) -> tuple[Column, ...]:
    columns = []
    for key, field in row.model_fields.items():
        takes = mark_of(field, Takes)
        unit = takes.unit if takes and str not in parts_of(field) else None
        stem = key.removesuffix(f"_{unit}".replace("°", "deg")) if unit else key
        columns.append(Column(key, stem, unit, field.is_required()))
    return tuple(columns)


def scale_of(text: str, unit: str, *, listed_only: bool = False) -> float | None:
    """None unless the text is a unit of the same quantity."""
    try:
        return conversion(text, unit, listed_only=listed_only)[0]
    except ValueError:
        return None


def bare_unit(text: str) -> str:
    """
    >>> bare_unit(" [mm]"), bare_unit("(-)")
    ('mm', '')
    """
    match = _BRACKETED.fullmatch(text.strip())
    unit = match[2] if match and not match[1] else text.strip()
    return "" if unit in NO_UNIT else unit


def _units_in(heading: str, column: Column) -> list[str] | None:
    """The units that a heading of this column states, or None if it is another's.

    >>> bore = Column("bore_mm", "bore", "mm", True)
    >>> [_units_in(heading, bore) for heading in ("Bore", "bore_mm", "Bore (in)", "bore in cm", "bore type")]
    [[], ['mm'], ['in'], ['cm'], None]
    """
    match = _BRACKETED.fullmatch(heading)
    name, units = (match[1], [match[2]] * (match[2] not in NO_UNIT)) if match else (heading, [])
    if normal_name(name) == normal_name(column.stem):
        return units
    if not column.unit:
        return None
    if normal_name(name) == normal_name(column.key):
        return [*units, column.unit]
    stem = r"[\s_-]*".join(column.stem.split("_"))
    match = re.fullmatch(rf"{stem}(?:[\s_]+in[\s_]+|[\s_,/-]+|(?=°))(.+)", name, re.IGNORECASE)
    return [*units, match[1]] if match and scale_of(match[1], column.unit, listed_only=True) else None


def headed(cells: Sequence[object], row: type[BaseModel]) -> dict[int, tuple[Column, list[str]]]:
    """The columns that a row's cells would head, by position, each with the units that its heading states."""
    headings = {place: " ".join(cell.lstrip("#").split()) for place, cell in enumerate(cells) if isinstance(cell, str)}
    return {
        place: (column, units)
        for place, heading in headings.items()
        if 0 < len(heading) < 100
        for column in columns_of(row)
        if (units := _units_in(heading, column)) is not None
    }


def other_unit_in(title: str, unit: str) -> str | None:
    """A word of a title that is another unit of the quantity. "in" counts only where it cannot be the English word."""
    words = re.findall(r"[^\W\d_]{2,}", re.sub(r"\b[Ii][Nn]\s+(?=\w)", "", title[:1000]))
    return next((word for word in words if scale_of(word, unit, listed_only=True) not in (None, 1)), None)
