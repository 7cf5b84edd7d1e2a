"""Reads a table that a spec names into rows, with every figure in its column's unit."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from calc.errors import InputError, closest, refusal
from calc.numerals import ambiguous, decimal_mark, unclear_mark, value_of
from calc.spec import MOST_ROWS
from calc.units import conversion, converted, number_and_unit
from pipeline.faults import faults_in
from pipeline.table_files import Grid, Rows, is_comment, read_grid
from pipeline.table_headers import NO_UNIT, Column, bare_unit, columns_of, headed, other_unit_in, scale_of
from pipeline.text_files import UNREADABLE, UNREADABLE_CAUSE

# Only in these does a table's 18.000 or 18,000 stand for thousands, where its other numbers say so.
_GROUPED_UNITS = ("rpm", "N")
Header = dict[int, tuple[Column, list[str]]]


def _cell(row: list[Any], place: int) -> Any:
    return row[place] if place < len(row) else ""


def _header(grid: Grid, model: type[BaseModel]) -> Header:
    cells = grid.rows[grid.header]
    header, faults = headed(cells, model), []
    keys = [column.key for column, _ in header.values()]
    absent = {column.key: column for column in columns_of(model) if column.key not in keys}
    faults += [f"two columns are headed {key!r}" for key in keys if keys.count(key) > 1]
    for heading in (str(cell) for place, cell in enumerate(cells) if place not in header):
        if key := closest(heading.partition("[")[0].partition("(")[0].strip(), absent):
            faults.append(f"found the column {heading!r:.60}; did you mean {key!r}? If it is a note, head it 'note'")
            del absent[key]
    if missing := [key for key, column in absent.items() if column.is_needed]:
        found = ", ".join(repr(cell) for cell in cells if cell != "")
        faults.append(f"expected a header with the columns {', '.join(missing)}; found {found:.200}")
    if faults:
        raise refusal(f"{grid.place(grid.header)}: {fault}" for fault in faults)
    return header


def _take_unit_row(header: Header, rows: Rows) -> None:
    """Moves the units of a row under the header to their columns."""
    first = min(rows, default=0)
    units = {place: bare_unit(str(_cell(rows.get(first, []), place))) for place in header}
    has_figure = any(number and not rest for number, rest in map(number_and_unit, units.values()))
    if not has_figure and any(
        scale_of(units[place], column.unit or "") for place, (column, _) in header.items() if units[place]
    ):
        del rows[first]
        for place, (column, stated) in header.items():
            stated += [units[place]] if units[place] and column.unit is not None else []


def _check_units(grid: Grid, header: Header, rows: Rows) -> None:
    faults = []
    titles = " ; ".join(str(cell) for number, row in grid.rows.items() if number < grid.header for cell in row)
    for place, (column, stated) in header.items():
        if column.unit is None:
            continue
        try:
            if len({round(conversion(unit, column.unit)[0], 12) for unit in stated}) > 1:
                raise ValueError("expected one unit")
        except ValueError as error:
            cause = UNREADABLE_CAUSE if UNREADABLE in "".join(stated) else error
            faults.append(f"{column.key}: found {' and '.join(map(repr, stated))}, {cause}")
        is_assumed = not stated and not all(number_and_unit(str(_cell(row, place)))[1] for row in rows.values())
        if column.unit and is_assumed and (other := other_unit_in(titles, column.unit)):
            example = f"'{column.stem} [{other}]' or '{column.stem} [{column.unit}]'"
            faults.append(f"{column.key}: the text above the header names {other!r}; head the column {example}")
    if faults:
        raise refusal(f"{grid.place(grid.header)}: {fault}" for fault in faults)


def _decimal_mark(grid: Grid, header: Header, rows: Rows) -> str:
    """The one that the table's clear numbers have, if they agree. With none, commas between cells imply points."""
    cells = (_cell(row, place) for row in rows.values() for place in header if header[place][0].unit is not None)
    numbers = (number_and_unit(cell)[0] for cell in cells if isinstance(cell, str))
    marks = {decimal_mark(number) for number in numbers if not unclear_mark(number)} - {""}
    return marks.pop() if len(marks) == 1 else "." if not marks and grid.separator == "," else ""


def _value(cell: Any, column: Column, stated: list[str], decimal: str) -> Any:
    if isinstance(cell, ValueError):
        raise cell
    if UNREADABLE in str(cell):
        raise ValueError(UNREADABLE_CAUSE)
    if column.unit is None or isinstance(cell, bool):
        return cell
    unit = stated[0] if stated else column.unit
    if not isinstance(cell, str):
        return converted(cell, unit, column.unit) if abs(cell) < 1e300 else cell
    number, own_unit = number_and_unit(cell)
    if not number or (own_unit and scale_of(own_unit, column.unit) is None):
        return cell  # the row's model says what is wrong with it
    mark, unit = unclear_mark(number), own_unit or unit
    is_grouped = any(scale_of(unit, each, listed_only=True) == 1 for each in _GROUPED_UNITS)
    if mark and mark != decimal and not (decimal and is_grouped):
        raise ambiguous(number)
    return converted(value_of(number, decimal), unit, column.unit)


def _misfit(grid: Grid, row: list[Any]) -> str | None:
    """A separator too many or too few would move the cells after it to other columns."""
    headings = grid.rows[grid.header]
    width = max(place for place, heading in enumerate(headings, 1) if heading != "")
    beyond = row[width:] if grid.separator == "," else row[len(headings) :]
    if not grid.separator or (len(row) >= width and not any(beyond)):
        return None
    hint = "; with decimal commas, separate the cells by semicolons" * (grid.separator == "," and len(row) > width)
    return f"found {len(row)} cells, expected {width}{hint}"


def read_table(path: Path, model: type[BaseModel]) -> dict[str, BaseModel]:
    """The rows by their place. Raises InputError with all that is wrong with them."""
    grid = read_grid(path, model)
    if not grid.rows:
        raise InputError(f"{path}: it is empty, expected a header and at least one row")
    header = _header(grid, model)
    rows = {number: row for number, row in grid.rows.items() if number > grid.header and not is_comment(row)}
    _take_unit_row(header, rows)
    rows = {number: row for number, row in rows.items() if any(_cell(row, place) != "" for place in header)}
    if not rows:
        raise InputError(f"{path}: found no rows, expected at least one under the header")
    if len(rows) > MOST_ROWS:
        raise InputError(f"{path}: it has more than the limit of {MOST_ROWS} rows")
    _check_units(grid, header, rows)
    decimal, read, faults = _decimal_mark(grid, header, rows), {}, []
    for number, row in rows.items():
        if misfit := _misfit(grid, row):
            faults.append(f"{grid.place(number)}: {misfit}")
            continue
        values, causes = {}, {}
        for place, (column, stated) in header.items():
            if (cell := _cell(row, place)) not in NO_UNIT:
                try:
                    values[column.key] = _value(cell, column, stated, decimal)
                except ValueError as error:
                    values[column.key], causes[column.key] = [], str(error)
        try:
            read[grid.place(number)] = model.model_validate(values)
        except ValidationError as error:
            causes = dict(faults_in(model, error)) | causes
        faults += [f"{grid.place(number)}: {key + ': ' if key else ''}{cause}" for key, cause in causes.items()]
    if faults:
        raise refusal(faults)
    return read
