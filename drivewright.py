"""Drivewright's public Python API. The packages `calc`, `cad`, `exports` and `pipeline` are internal."""

from calc.errors import DrivewrightError, InputError, NoDesignError
from pipeline.api import build, calc, check, new
from pipeline.result import Check, Comparison, Difference, Result

__all__ = [
    "Check",
    "Comparison",
    "Difference",
    "DrivewrightError",
    "InputError",
    "NoDesignError",
    "Result",
    "build",
    "calc",
    "check",
    "new",
]

if __name__ == "__main__":
    from pipeline.cli import main

    main()
