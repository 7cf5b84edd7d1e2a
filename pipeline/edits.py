"""From a workbook to a design: takes its independent values as they are, with no new search."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from calc.errors import InputError, suggestion
from calc.parameters import Value, declaration_of
from calc.spec import Spec
from calc.units import typed_value
from exports.record import Change
from exports.workbook import layout
from exports.workbook.reader import Cell, Sheets, read_workbook
from exports.workbook.spec_rows import nested
from pipeline.designs import Plan, same_value, shown_value, what_to_change
from pipeline.kinds import Kind
from pipeline.specs import validated
from pipeline.text_files import checked_file

_MOST_EXPLAINED = 3  # finding what a derived value follows from takes a moment each


def _or_original(row: dict[str, Cell], original: str) -> Any:
    return row[original].value if row["value"].value is None else row["value"].value


def _spec(sheets: Sheets, path: Path) -> tuple[Kind, Spec, list[Change]]:
    values = {key: _or_original(row, "as written") for key, row in sheets.spec.items()}
    edited = [key for key, row in sheets.spec.items() if not same_value(values[key], row["as written"].value)]

    def place(key: str) -> str:
        return (
            f"{path}: {sheets.spec[key]['value'].place} ({key})" if key in sheets.spec else f"{path}: sheet Spec, {key}"
        )

    try:
        data = nested(values | sheets.tables)
    except ValueError as error:
        raise InputError(f"{place(error.args[0])}: the key clashes with another, or skips a number") from error
    data["name"] = str(data.get("name", path.stem))
    kind, spec = validated(data, place)
    for key in edited:
        if any(re.match(rf"{re.escape(start)}\b", key) for start in ("kind", "overrides", *kind.machine.search_only)):
            raise InputError(f"{place(key)}: this key only steers the sizing; change the value in Parameters instead")
    return kind, spec, [Change(key, sheets.spec[key]["as written"].value, values[key]) for key in edited]


def _is_edited(row: dict[str, Cell]) -> bool:
    value, calculated = row["value"].value, row["calculated"].value
    if isinstance(value, str) and not isinstance(calculated, str):
        with contextlib.suppress(ValueError):  # then it is not the calculated number either
            value = typed_value(value, str(row["unit"].value or ""))
    return value is not None and not same_value(value, calculated)


def _independent(kind: Kind, name: str, row: dict[str, Cell]) -> tuple[Value, Value]:
    """The value to use and the calculated one. Raises ValueError with the cell and the cause."""
    choices_type, unit = kind.machine.choices, row["unit"]
    declaration = declaration_of(choices_type, name)
    if declaration is None:
        raise ValueError(f"{row['role'].place} ({name}): it is a derived parameter, and cannot be made editable")
    if str(unit.value or "").strip() != declaration[0].unit:
        raise ValueError(f"{unit.place} ({name}): the unit cannot be changed; type it with the value instead")
    shown = []
    for cell in (row["calculated"] if row["value"].value is None else row["value"], row["calculated"]):
        try:
            shown.append(
                shown_value(choices_type, name, int(cell.value) if isinstance(cell.value, bool) else cell.value)
            )
        except ValueError as error:
            raise ValueError(f"{cell.place} ({name}): {error}") from error
    return shown[0], shown[1]


def _refusals(plan: Plan, edited: dict[str, Cell]) -> Iterator[str]:
    as_calculated = replace(plan, values=plan.calculated)
    for number, (name, cell) in enumerate(edited.items()):
        is_explained = number < _MOST_EXPLAINED and name in as_calculated.derive()[1]
        cause = what_to_change(as_calculated, name) if is_explained else f"{name} is derived"
        yield f"{cell.place}: {cause}, and empty this cell"


def plan_from_workbook(path: Path) -> Plan:
    sheets = read_workbook(checked_file(path))
    kind, spec, changes = _spec(sheets, path)
    machine, values, calculated, faults = kind.machine, {}, {}, []
    edited: dict[str, Cell] = {}
    for name, row in sheets.parameters.items():
        role = str(row["role"].value).strip().lower()
        if not declaration_of(machine.choices, name) and not declaration_of(machine.design, name):
            hint = suggestion(name, set(sheets.parameters) - {name})
            faults.append(
                f"{row['name'].place}: {name} is no parameter; keep your own values on another sheet, or {hint}"
            )
        elif role == layout.DERIVED:
            edited |= {name: row["value"]} if _is_edited(row) else {}
        elif role != layout.EDITABLE:
            faults.append(f"{row['role'].place} ({name}): expected {layout.EDITABLE} or {layout.DERIVED}")
        else:
            try:
                values[name], calculated[name] = _independent(kind, name, row)
            except ValueError as error:
                faults.append(str(error))
    changes += [
        Change(name, calculated[name], new) for name, new in values.items() if not same_value(new, calculated[name])
    ]
    plan = Plan(kind, spec, values, calculated, tuple(changes))
    if faults := faults or list(_refusals(plan, edited)):
        raise InputError("\n".join(f"{path}: {fault}" for fault in faults))
    return plan
