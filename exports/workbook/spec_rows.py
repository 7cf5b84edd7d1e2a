"""A spec as rows of dotted keys, and back."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from exports.workbook.layout import TABLE_MARK


def flattened(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Lists are numbered from 1. A list of tables stays whole, under a key that ends in the table mark.

    >>> list(flattened({"gears": {"teeth": [17, 103]}, "duty": [{"time_share": 1}]}))
    [('gears.teeth[1]', 17), ('gears.teeth[2]', 103), ('duty[]', [{'time_share': 1}])]
    """
    if isinstance(value, dict):
        for name, item in value.items():
            yield from flattened(item, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        yield key + TABLE_MARK, value
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from flattened(item, f"{key}[{number}]")
    else:
        yield key, value


def nested(rows: Mapping[str, Any]) -> dict[str, Any]:
    """Raises ValueError with a key that clashes with another."""
    spec: dict[str, Any] = {}
    numbered = [(re.fullmatch(r"(.*?)(?:\[(\d{0,4})\])?", key, re.DOTALL), key) for key in rows]
    for path, number, key in sorted((match[1], int(match[2] or 0), key) for match, key in numbered if match):
        *tables, last = path.split(".")
        table = spec
        for name in tables:
            table = table.setdefault(name, {})
            if not isinstance(table, dict):
                raise ValueError(key)
        if not number and last not in table:
            table[last] = rows[key]
        elif isinstance(items := table.setdefault(last, []), list) and len(items) == number - 1:
            items.append(rows[key])
        else:
            raise ValueError(key)
    return spec
