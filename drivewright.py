"""Drivewright's public Python API. The packages `calc`, `cad`, `exports` and `pipeline` are internal."""

from calc.errors import DrivewrightError, InputError, NoDesignError
from pipeline.api import build, calc, check, new, sweep
from pipeline.result import Check, Comparison, Difference, Result, Sweep, Variant

__all__ = [
    "Check",
    "Comparison",
    "Difference",
    "DrivewrightError",
    "InputError",
    "NoDesignError",
    "Result",
    "Sweep",
    "Variant",
    "build",
    "calc",
    "check",
    "new",
    "sweep",
]

if __name__ == "__main__":
    from pipeline.cli import main

    main()
