"""Reads a spec, and reports all that is wrong with it together, each fault under its key."""

import re
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from calc.errors import InputError, suggestion
from calc.parameters import normal_name
from calc.spec import RowError, Spec, TableFile, Takes
from pipeline.kinds import Kind, kind_named
from pipeline.text_files import read_table, read_text

_UNIT_IN_HEADING = re.compile(r"(.*?)\s*[\[(](.*)[\])]")
_BARE_NUMBER = re.compile(r"[-+.,\deE]+")
_EXPECTED = {"model_type": "a table", "dict_type": "a table", "tuple_type": "a list", "string_type": "text in quotes"}


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _keys_beside(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    for key in location[:-1]:
        model = model if isinstance(key, int) else _model_in(model.model_fields[key].annotation) or model
    return list(model.model_fields)


def _cause(error: ErrorDetails, model: type[BaseModel]) -> str:
    if error["type"] == "missing":
        return "it is missing"
    if error["type"] == "extra_forbidden":
        return f"unknown key; {suggestion(str(error['loc'][-1]), _keys_beside(model, error['loc']))}"
    if error["type"] in _EXPECTED:
        return f"found {error['input']!r:.60}, expected {_EXPECTED[error['type']]}"
    return error["msg"].removeprefix("Value error, ")


def faults(model: type[BaseModel], error: ValidationError, place: Callable[[str], str]) -> InputError:
    lines = []
    for fault in error.errors():
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
        if isinstance(cause := fault.get("ctx", {}).get("error"), RowError):
            key += f"[{cause.index + 1}]"
        # A list whose items are all faulty is also reported as too short.
        if fault["type"] != "too_short" or len(fault["input"]) < fault["ctx"]["min_length"]:
            lines.append(f"{place(key)}: {_cause(fault, model)}")
    return InputError("\n".join(dict.fromkeys(lines)))


def validated(data: dict[str, Any], place: Callable[[str], str]) -> tuple[Kind, Spec]:
    """`place` says where a key is, for messages."""
    kind = kind_named(data.get("kind"), place("kind"))
    try:
        return kind, kind.machine.spec.model_validate({**data, "kind": kind.name})
    except ValidationError as error:
        raise faults(kind.machine.spec, error, place) from error


def _with_unit(cell: str, written: str | None, field: FieldInfo) -> str:
    """A bare number takes its heading's unit, or else the one that the column is declared in."""
    declared = next((mark.unit for mark in field.metadata if isinstance(mark, Takes)), "")
    return f"{cell} {written or declared}" if declared and _BARE_NUMBER.fullmatch(cell) else cell


def _table_rows(path: Path, row_model: type[BaseModel]) -> Iterator[tuple[int, BaseModel]]:
    columns = {normal_name(name): name for name in row_model.model_fields}
    for line, row in read_table(path).items():
        cells = {}
        for heading, cell in row.items():
            match = _UNIT_IN_HEADING.fullmatch(heading)
            name, unit = (match[1], match[2]) if match else (heading, None)
            if key := columns.get(normal_name(name)):
                cells[key] = _with_unit(cell, unit, row_model.model_fields[key])
            elif "did you mean" in (hint := suggestion(heading, columns.values())):
                raise InputError(f"{path}: found the column {heading!r}; {hint} If it is a note, head it 'note'")
        try:
            yield line, row_model.model_validate(cells)
        except ValidationError as error:
            raise faults(row_model, error, lambda key, line=line: f"{path}, line {line}: {key}".rstrip(": ")) from error  # type: ignore[misc]


def _load_tables(data: dict[str, Any], model: type[BaseModel], folder: Path, prefix: str = "") -> dict[str, str]:
    """Puts the rows of each table file in place of its name. Returns where each row is, by its key."""
    places: dict[str, str] = {}
    for key, field in model.model_fields.items():
        value = data.get(key)
        table = next((mark for mark in field.metadata if isinstance(mark, TableFile)), None)
        if table and isinstance(value, str):
            rows = dict(_table_rows(folder / value, table.row))
            data[key] = list(rows.values())
            places |= {f"{prefix}{key}[{n}]": f"{folder / value}, line {line}" for n, line in enumerate(rows, 1)}
        elif isinstance(value, dict) and (inner := _model_in(field.annotation)):
            places |= _load_tables(value, inner, folder, f"{prefix}{key}.")
        elif isinstance(value, list) and (inner := _model_in(field.annotation)):
            for number, item in enumerate(value, 1):
                places |= _load_tables(item, inner, folder, f"{prefix}{key}[{number}].") if type(item) is dict else {}
    return places


def read_spec(path: Path) -> tuple[Kind, Spec]:
    """A spec with no name takes its file's."""
    try:
        data = {"name": path.stem[:100], **tomllib.loads(read_text(path))}
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise InputError(f"{path}: it is not valid TOML: {error}") from error
    rows = _load_tables(data, kind_named(data.get("kind"), f"{path}: kind").machine.spec, path.parent)
    return validated(data, lambda key: rows.get(key) or f"{path}: {key}".rstrip(": "))
