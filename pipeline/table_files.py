"""Finds the table in a CSV or .xlsx file: its separator or its sheet, its header, and the rows below."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import BaseModel

from calc.errors import InputError
from calc.spec import MOST_ROWS
from pipeline.table_headers import columns_of, headed
from pipeline.text_files import read_bytes, read_text

MOST_CSV_BYTES = 5_000_000
_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 100  # filled rows
_SPREADSHEET_ERROR = re.compile(r"#(N/?[AV]|[A-Z/0]+[!?]|#+)")
Rows: TypeAlias = dict[int, list[Any]]


@dataclass(frozen=True)
class Grid:
    """Filled rows by their number. A cell is text, a number, or the ValueError that says why it is neither.

    `label` and a number make the place of a row. `separator` is empty for a sheet.
    """

    label: str
    separator: str
    rows: Rows
    header: int = 0

    def place(self, number: int) -> str:
        return f"{self.label} {number}"


def is_comment(row: list[Any]) -> bool:
    return str(row[0]).startswith("#") and not (_SPREADSHEET_ERROR.fullmatch(row[0]) and any(row[1:]))


def _csv_rows(path: Path, text: str, separator: str, *, strict: bool) -> Iterator[tuple[int, list[Any]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    start = 1
    try:
        for row in reader:
            if any(cells := [cell.strip() for cell in row]):
                yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(
                f"{path}, line {start}: its quotes do not pair up, or a cell is too long ({error})"
            ) from error


def _with_header(grid: Grid, row: type[BaseModel]) -> tuple[int, Grid]:
    """How many needed columns the likeliest header has. One that is written as a comment comes second."""

    def needed(number: int) -> int:
        return len({column for column, _ in headed(grid.rows[number][:200], row).values() if column.is_needed})

    header = max(grid.rows, key=lambda number: (needed(number), not is_comment(grid.rows[number])), default=0)
    return needed(header) if header else 0, replace(grid, header=header)


def _from_csv(path: Path, row: type[BaseModel]) -> Grid:
    text = read_text(path, MOST_CSV_BYTES)
    starts = (
        Grid(f"{path}, line", each, dict(islice(_csv_rows(path, text, each, strict=False), _HEADER_WITHIN)))
        for each in sorted(_SEPARATORS, key=text.count, reverse=True)
    )
    grid = max((_with_header(start, row) for start in starts), key=lambda found: found[0])[1]
    rows = dict(islice(_csv_rows(path, text, grid.separator, strict=True), MOST_ROWS + _HEADER_WITHIN + 1))
    if len(rows) > MOST_ROWS + _HEADER_WITHIN:
        raise InputError(f"{path}: it has more than the limit of {MOST_ROWS} rows")
    return replace(grid, rows=rows)


def _from_xlsx(path: Path, row: type[BaseModel]) -> Grid:
    from exports.workbook.cells import MOST_BYTES, Book, Cell  # loaded late: most tables are CSV

    book = Book(path, read_bytes(path, MOST_BYTES))

    def content(cell: Cell | None) -> Any:
        if cell is None or cell.fault:
            return ValueError(cell.fault) if cell else ""
        return cell.value.strip() if isinstance(cell.value, str) else cell.value

    def rows_of(title: str, first: int | None = None) -> Rows:
        rows = book.rows(title, first).items()
        return {number: [content(cells.get(column + 1)) for column in range(max(cells))] for number, cells in rows}

    found = {
        title: _with_header(Grid(f"{path}, sheet {title}, row", "", rows_of(title, _HEADER_WITHIN)), row)
        for title in book.titles
        if not book.is_hidden(title)
    }
    if not found:
        raise book.error("it has no sheet that is shown")
    whole = [title for title in found if found[title][0] == sum(column.is_needed for column in columns_of(row))]
    if len(whole) > 1:
        raise book.error(f"the sheets {' and '.join(whole)} each hold such a table; hide all but one")
    title = max(found, key=lambda title: found[title][0])
    return replace(found[title][1], rows=rows_of(title))


def read_grid(path: Path, row: type[BaseModel]) -> Grid:
    """`row` is the model of a row, by whose keys the header is known."""
    if path.suffix.lower() in (".xls", ".xlsb", ".ods", ".numbers"):
        raise InputError(f"{path}: expected a CSV or .xlsx file; save it as one")
    return (_from_xlsx if path.suffix.lower() in (".xlsx", ".xlsm") else _from_csv)(path, row)
