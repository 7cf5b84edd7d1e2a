"""Drivewright's public Python API. The packages `calc`, `cad`, `exports` and `pipeline` are internal."""

from calc.errors import DrivewrightError, InputError, NoDesignError
from pipeline.api import build, calc, new
from pipeline.result import Check, Result

__all__ = ["Check", "DrivewrightError", "InputError", "NoDesignError", "Result", "build", "calc", "new"]

if __name__ == "__main__":
    from pipeline.cli import main

    main()
