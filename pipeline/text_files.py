"""Reads text files and CSV tables in the encodings and dialects that editors save."""

import codecs
import csv
import io
import re
from pathlib import Path
from typing import Any

from calc.errors import InputError

MOST_TEXT_BYTES = 5_000_000
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def checked_file(path: Path) -> Path:
    if not path.is_file():
        raise InputError(f"{path}: {'it is not a file' if path.exists() else 'there is no such file'}")
    return path


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 with its byte-order mark, or else Windows-1252."""
    try:
        with checked_file(path).open("rb") as file:
            content = file.read(MOST_TEXT_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror})") from error
    if len(content) > MOST_TEXT_BYTES:
        raise InputError(f"{path}: it is larger than {MOST_TEXT_BYTES:,} bytes")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Damaged UTF-8 would pass for Windows-1252, with its letters garbled.
    legacy = [] if _UTF8_LETTER.search(content) else ["cp1252"]
    for encoding in ["utf-16"] if is_wide else ["utf-8-sig", *legacy]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path}: it is not text; save it as UTF-8")


def read_table(path: Path) -> dict[int, dict[str, Any]]:
    """The filled cells of each row, as text by heading, under the row's line number."""
    text = read_text(path)
    header = next((line for line in text.split("\n") if line.strip() and not line.startswith("#")), "")
    reader = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=header.count), strict=True)
    try:
        numbered = [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from error
    lines = {number: row for number, row in numbered if "".join(row).strip() and not row[0].startswith("#")}
    if len(lines) < 2:
        raise InputError(f"{path}: found no rows, expected a header and at least one row")
    headings = [heading.strip() for heading in lines.pop(min(lines))]
    if twice := [heading for heading in headings if heading and headings.count(heading) > 1]:
        raise InputError(f"{path}: two columns are headed {twice[0]!r}")
    for number, row in lines.items():
        if len(row) < len(headings) or "".join(row[len(headings) :]).strip():
            raise InputError(f"{path}, line {number}: found {len(row)} cells, expected {len(headings)}")
        unclear = [cell for cell in row if _THOUSANDS_OR_DECIMALS.fullmatch(cell.strip())]
        if unclear and reader.dialect.delimiter == ";":
            raise InputError(f"{path}, line {number}: the point in {unclear[0]!r} may mark thousands; write it without")
    return {
        number: {heading: cell.strip() for heading, cell in zip(headings, row, strict=False) if cell.strip()}
        for number, row in lines.items()
    }
