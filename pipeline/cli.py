"""The command line. Stages are imported when a command runs, so that `--help` is quick."""

import io
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from calc.errors import DrivewrightError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
Source = Annotated[Path, typer.Argument(metavar="INPUT", help="A spec (.toml) or a workbook (.xlsx).")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="Where to write; out/<name> by default.")
]
_INTERRUPTED, _INTERNAL_ERROR = 130, 1
_LOG_INTERVAL = 2.0  # seconds between progress lines where there is no terminal


def _show_version(asked: bool) -> None:
    if asked:
        print(f"drivewright {version('drivewright')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Sizes, checks and models power transmissions.

    Exit status: 0 all checks pass; 1 a check fails or no design exists; 2 bad input.
    """


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    console, last = Console(stderr=True), -_LOG_INTERVAL

    def log(step: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _LOG_INTERVAL:
            last = time.monotonic()
            print(step, file=sys.stderr, flush=True)

    if not console.is_terminal:
        yield log
        return
    with console.status("Reading") as status:
        yield lambda step: status.update(Text(step))


def _run(source: Path, output: Path | None, *, solids: bool) -> None:
    from pipeline.run import run
    from pipeline.summary import summary

    with _progress() as progress:
        record, result = run(source, output, progress, solids=solids)
    console = Console(width=None if sys.stdout.isatty() else 120)
    for block in summary(record, result):
        console.print()
        console.print(block, soft_wrap=isinstance(block, Text))
    raise typer.Exit(0 if result.passed else 1)


@app.command()
def new(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="The kind of machine, such as reducer or gear_pair.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="<kind>.toml by default.")] = None,
) -> None:
    """Write a commented example spec."""
    from pipeline.starters import write_starter

    path = write_starter(kind, file)
    print(f"Wrote {path}. Edit it, then run: drivewright build {path}")


@app.command()
def calc(source: Source, output: Output = None) -> None:
    """Size and check a machine; write its workbook, results and hand-off files."""
    _run(source, output, solids=False)


@app.command()
def build(source: Source, output: Output = None) -> None:
    """Do all that calc does; then model and check the solids, and write STEP and STL."""
    _run(source, output, solids=True)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe cannot encode every symbol
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that staged files are cleared
    try:
        app(prog_name="drivewright")
    except DrivewrightError as error:
        print(f"error: {error}".replace("\n", "\nerror: "), file=sys.stderr)
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:
        if os.environ.get("DRIVEWRIGHT_DEBUG"):
            raise
        print(f"internal error: {error!r}. Please report it, with the input and DRIVEWRIGHT_DEBUG=1.", file=sys.stderr)
        sys.exit(_INTERNAL_ERROR)
