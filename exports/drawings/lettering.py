"""The one typeface, and its measures. It comes with matplotlib, so no font of the machine is needed."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

HEIGHT = 2.5  # of capitals, in mm
CAPITALS, DESCENT = 0.729, 0.3  # in font sizes, and in heights
NARROWING = 0.9


@cache
def typeface() -> Any:
    # Found without importing matplotlib, which takes longer than all the drawings.
    package = Path(str(getattr(find_spec("matplotlib"), "origin", ""))).parent
    font = TTFont("Drivewright", str(package / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"))
    registerFont(font)
    return font


@cache
def width_of(text: str, height: float = HEIGHT) -> float:
    return float(NARROWING * typeface().stringWidth(text, height / CAPITALS))


def wrapped(text: str, width: float, height: float = HEIGHT) -> Iterator[str]:
    """Lines no wider than `width`, broken at spaces where it can be. What does not print becomes a space."""
    rest = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    while width_of(rest, height) > width:
        most = next(count for count in range(1, len(rest) + 1) if width_of(rest[: count + 1], height) > width)
        count = space if (space := rest.rfind(" ", 0, most + 1)) > 0 else most
        yield rest[:count]
        rest = rest[count:].lstrip()
    yield rest


def figure(value: float, decimals: int = 2) -> str:
    """
    >>> figure(39.5641), figure(1500.0), figure(1234.567, 3)
    ('39.56', '1500', '1234.567')
    """
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")
