"""Writes the commented example spec of a kind."""

from importlib.resources import files
from os import PathLike
from pathlib import Path

from calc.errors import InputError
from pipeline.kinds import kind_named


def write_starter(kind_name: str, file: str | PathLike[str] | None) -> Path:
    kind = kind_named(kind_name, "KIND")
    path = Path(f"{kind.name}.toml" if file is None else file)
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: expected a name that ends in .toml")
    text = (files("pipeline") / "templates" / f"{kind.name}.toml").read_text(encoding="utf-8")
    if path.exists():
        raise InputError(f"{path}: it exists already; give another name")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as spec:
            spec.write(text)
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({error.strerror})") from error
    return path
