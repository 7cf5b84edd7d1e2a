"""Reads parameters.xlsx back, as a spreadsheet program may have left it: sorted, extended, or with formulas."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

from calc.errors import InputError
from exports.workbook import layout

MOST_UNPACKED_BYTES = 100_000_000


@dataclass(frozen=True)
class Cell:
    """`place` is its address, such as Parameters!B7. An empty cell has the value None."""

    place: str
    value: Any


@dataclass(frozen=True)
class Sheets:
    """Rows by their name or key, each with its cells by column. `tables` holds the spec's tables by their key."""

    parameters: dict[str, dict[str, Cell]]
    spec: dict[str, dict[str, Cell]]
    tables: dict[str, list[dict[str, Any]]]


class _Book:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            with zipfile.ZipFile(path) as archive:
                unpacked = sum(entry.file_size for entry in archive.infolist())
            if unpacked > MOST_UNPACKED_BYTES:
                raise InputError(f"{path}: it unpacks to {unpacked:,} bytes, expected at most {MOST_UNPACKED_BYTES:,}")
            with warnings.catch_warnings(action="ignore"):  # of extensions that only a spreadsheet program needs
                self.typed, self.stored = (load_workbook(path, data_only=stored) for stored in (False, True))
        except InputError:
            raise
        except Exception as error:  # a damaged file can fail anywhere in the zip or XML readers
            raise InputError(f"{path}: it cannot be read as an .xlsx workbook ({error})") from error

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}")

    def cell(self, title: str, row: int, column: int) -> Cell:
        typed, stored = self.typed[title].cell(row, column), self.stored[title].cell(row, column)
        place = f"{title}!{typed.coordinate}"
        # A formula that gives an empty text is stored as one, with the type "str".
        if typed.data_type == "f" and stored.value is None and stored.data_type not in ("s", "str"):
            raise self.error(
                f"{place}: its formula has no stored result; open and save the file in a spreadsheet program, "
                "or type the value"
            )
        if stored.data_type == "e":
            raise self.error(f"{place}: found the error {stored.value}, expected a value")
        is_blank = isinstance(stored.value, str) and not stored.value.strip()
        return Cell(place, None if is_blank else stored.value)

    def filled_rows(self, title: str) -> dict[int, dict[int, Any]]:
        """Only the cells that hold something, so that one stray cell far away costs nothing."""
        if title not in self.typed.sheetnames:
            raise self.error(f"it has no sheet named {title!r}; expected a workbook that Drivewright wrote")
        rows: dict[int, dict[int, Any]] = {}
        for (row, column), cell in sorted(self.typed[title]._cells.items()):
            if cell.value is not None:
                rows.setdefault(row, {})[column] = cell.value
        return rows

    def records(self, title: str, needed: Sequence[str] = ()) -> Iterator[dict[str, Cell]]:
        """The `needed` columns of each row, wherever they and the header now are; or all columns, under row 1."""
        rows = self.filled_rows(title)

        def headings_in(row: int) -> list[str]:
            return [str(value).strip().lower() if needed else str(value).strip() for value in rows[row].values()]

        header = next((row for row in rows if set(needed) <= set(headings_in(row))), None)
        if header is None:
            raise self.error(f"sheet {title}: found no header row with the columns {', '.join(needed)}")
        headings = headings_in(header)
        if twice := [name for name in needed or headings if headings.count(name) > 1]:
            raise self.error(f"sheet {title}: two columns are headed {twice[0]!r}; rename the one that you added")
        columns = {
            name: column for name, column in zip(headings, rows[header], strict=True) if name in needed or not needed
        }
        for row, cells in rows.items():
            if row != header and (not needed or columns[needed[0]] in cells or columns[needed[1]] in cells):
                yield {name: self.cell(title, row, column) for name, column in columns.items()}

    def keyed(self, title: str, needed: Sequence[str]) -> dict[str, dict[str, Cell]]:
        """Rows by their first needed column. A row with only a note in that column is skipped."""
        rows: dict[str, dict[str, Cell]] = {}
        for row in self.records(title, needed):
            key = row[needed[0]]
            if all(row[name].value is None for name in needed[1:]):
                continue
            if key.value is None:
                raise self.error(f"{key.place}: the row has a value but no {needed[0]}")
            name = str(key.value).strip()
            if name in rows:
                raise self.error(f"{key.place}: {name} is also in {rows[name][needed[0]].place}; keep one of them")
            rows[name] = row
        return rows


def read_workbook(path: Path) -> Sheets:
    book = _Book(path)
    about = {row["key"].value: row["value"] for row in book.records(layout.ABOUT, ("key", "value"))}
    found = about["format"].value if "format" in about else None
    if found not in (layout.WORKBOOK_FORMAT, str(layout.WORKBOOK_FORMAT)):
        raise book.error(
            f"sheet About: found format {found!r}, but this Drivewright reads format {layout.WORKBOOK_FORMAT}"
        )
    spec = book.keyed(layout.SPEC, ("key", "value", "as written"))
    tables = {
        key: [
            {name: cell.value for name, cell in record.items() if cell.value is not None}
            for record in book.records(str(row["value"].value or row["as written"].value))
        ]
        for key, row in spec.items()
        if key.endswith(layout.TABLE_MARK)
    }
    return Sheets(book.keyed(layout.PARAMETERS, ("name", "value", "unit", "calculated", "role")), spec, tables)
