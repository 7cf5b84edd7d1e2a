"""What the pipeline knows of any machine: a kind, and the design that it derives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from calc.checks import Check
from calc.elements.gears.stage import Stage
from calc.elements.hubs.mount import Mount
from calc.elements.shafts.line import ShaftLine
from calc.parameters import Declared, Pins
from calc.spec import Spec

Progress: TypeAlias = Callable[[str], None]


@dataclass(frozen=True)
class Detail:
    """Flags that lighten the model. They change no figure of the design."""

    housing: Annotated[
        int, Declared("", "1 builds the housing, covers and seals; 0 leaves them out", choices=(0, 1))
    ] = 1
    fasteners: Annotated[int, Declared("", "1 builds screws, dowels and plugs; 0 leaves them out", choices=(0, 1))] = 1
    teeth: Annotated[int, Declared("", "1 builds teeth; 0 makes gears and splines plain cylinders", choices=(0, 1))] = 1
    rolling_elements: Annotated[int, Declared("", "1 builds rings and elements; 0 a plain ring", choices=(0, 1))] = 1

    @classmethod
    def pinned(cls, pins: Pins) -> "Detail":
        return cls(**pins.under("include").values)  # type: ignore[arg-type]


@dataclass(frozen=True)
class PlacedStage:
    """A gear pair in its machine: the x of each axis, the z of mid-face, and how each gear is mounted."""

    stage: Stage
    axes: tuple[float, float]
    z: float
    mounts: tuple[Mount, Mount]


@dataclass(frozen=True)
class Design:
    """Plain, frozen data: every dimension and position that CAD needs, and every check."""

    detail: Detail
    checks: tuple[Check, ...]

    @property
    def placed_stages(self) -> tuple[PlacedStage, ...]:
        return ()

    @property
    def shaft_lines(self) -> tuple[ShaftLine, ...]:
        return ()


@dataclass(frozen=True)
class Machine:
    """The engineering of one kind.

    `size` searches for the independent parameters, a `choices` record. `derive` takes any such record, found or
    typed, and returns the design with its checks. `headline` lists the parameters that sum a design up.
    `search_only` lists the spec keys that `derive` ignores, since parameters take their place.
    """

    spec: type[Spec]
    choices: type
    design: type[Design]
    size: Callable[[Any, Pins, Progress], Any]
    derive: Callable[[Any, Any], Design]
    headline: tuple[str, ...]
    search_only: tuple[str, ...]
