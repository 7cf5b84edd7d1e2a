"""The error family. Every message is written for the user, and names the place and the cause."""

from collections.abc import Iterable
from difflib import get_close_matches


class DrivewrightError(Exception):
    """Base of every error that Drivewright raises on purpose."""

    exit_status = 1


class InputError(DrivewrightError):
    """A spec, workbook, table or path cannot be used."""

    exit_status = 2


class NoDesignError(DrivewrightError):
    """The input is well formed, but no machine meets it."""


class GeometryError(DrivewrightError):
    """A design's dimensions do not make a valid solid."""


def suggestion(found: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name.

    >>> suggestion("torqe", ["torque", "speed"])
    "did you mean 'torque'?"
    """
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(found.lower(), by_lower_case, n=1)
    if close:
        return f"did you mean {by_lower_case[close[0]]!r}?"
    names = list(by_lower_case.values())
    return "expected one of " + ", ".join(names[:12]) + (", …" if len(names) > 12 else "")
