"""Quantities as users type them, converted once on entry."""

import math
import re
from functools import cache
from typing import Any

_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,3})?)\s*(.*)", re.DOTALL)
_AMBIGUOUS_COMMA = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_UNIT_FACTOR = r"[^\W\d]+(?:\^-?\d)?"
# pint evaluates arithmetic, so it sees only products and quotients of names.
_PLAIN_UNIT = re.compile(rf"{_UNIT_FACTOR}(?:\s*[*/ ]\s*{_UNIT_FACTOR}){{0,5}}")
# pint reads "Nm" as a yarn count, and "1/min" as radians per minute.
_SPELLINGS = {
    "Nm": "N*m",
    "kNm": "kN*m",
    "Nmm": "N*mm",
    "1/min": "rpm",
    "/min": "rpm",
    "min^-1": "rpm",
    "r/min": "rpm",
    "rev/min": "rpm",
    "RPM": "rpm",
    "1/s": "rps",
    "°": "deg",
    "°C": "degC",
    "°F": "degF",
    "µm": "um",
    "μm": "um",
}


@cache
def _registry() -> Any:
    import pint  # loaded late: it takes half a second, and most specs use the internal units

    return pint.UnitRegistry()


def parse_number(text: str) -> float:
    """A number with a decimal point or a decimal comma.

    >>> parse_number("0,3"), parse_number("1.450")
    (0.3, 1.45)
    """
    match = _NUMBER_AND_UNIT.fullmatch(text.strip())
    if not match or match[2]:
        raise ValueError(f"found {text!r}, expected a number")
    if _AMBIGUOUS_COMMA.fullmatch(match[1]):
        whole, decimal = match[1].replace(",", ""), match[1].replace(",", ".")
        raise ValueError(f"the comma in {text!r} is ambiguous: write {whole} or {decimal}")
    number = float(match[1].replace(",", "."))
    if not math.isfinite(number):
        raise ValueError(f"found {text!r}, expected a finite number")
    return number


def _spelled_for_pint(unit: str) -> str:
    unit = _SPELLINGS.get(unit, unit).replace("·", "*").replace("²", "^2").replace("³", "^3").replace("**", "^")
    return re.sub(r"\b(?:k?Nm|Nmm)\b", lambda match: _SPELLINGS[match[0]], unit)


def parse_quantity(given: object, unit: str) -> float:
    """A text such as "0.3 kNm" as a number in `unit`. Raises ValueError with what was expected.

    >>> parse_quantity("0.3 kNm", "Nm"), parse_quantity("3500 1/min", "rpm")
    (300.0, 3500.0)
    """
    match = _NUMBER_AND_UNIT.fullmatch(given.strip()) if isinstance(given, str) else None
    if not match or not match[2]:
        example = match[1] if match else given if type(given) in (int, float) else 10
        raise ValueError(f'found {given!r}, expected a number with its unit, such as "{example} {unit}"')
    number, source, target = parse_number(match[1]), _spelled_for_pint(match[2]), _spelled_for_pint(unit)
    if source == target:
        return number
    if source == "Hz" and target == "rpm":
        return number * 60
    wrong_unit = ValueError(f"found {given!r}, expected a unit that converts to {unit}")
    if not _PLAIN_UNIT.fullmatch(source):
        raise wrong_unit
    import pint

    registry = _registry()
    try:
        # Root units keep the radian, so that a percentage is no angle and a frequency no speed.
        if registry.get_root_units(source)[1] != registry.get_root_units(target)[1]:
            raise wrong_unit
        return float(f"{registry.Quantity(number, source).to(target).magnitude:.12g}")
    except (pint.PintError, KeyError, TypeError, ValueError) as error:
        raise wrong_unit from error


def typed_value(given: Any, unit: str) -> Any:
    """A cell or an override as a number in `unit`: text may have a decimal comma or a unit. Other types pass through.

    >>> typed_value("12,5", "mm"), typed_value("2 in", "mm"), typed_value(3, "mm")
    (12.5, 50.8, 3)
    """
    if not isinstance(given, str):
        return given
    match = _NUMBER_AND_UNIT.fullmatch(given.strip())
    return parse_quantity(given, unit) if unit and match and match[2] else parse_number(given)
