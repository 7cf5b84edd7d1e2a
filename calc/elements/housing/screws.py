"""Socket head screws (ISO 4762) and plugs. A thread is a cylinder of its nominal diameter."""

from dataclasses import dataclass
from functools import cache

from calc.tables import table

_LENGTHS = (6, 8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100, 110, 120, 140, 160, 180, 200)


@dataclass(frozen=True)
class Screw:
    size: str
    diameter: float
    head_diameter: float
    head_height: float
    socket: float  # across flats
    socket_depth: float

    @property
    def clearance_hole(self) -> float:
        return round(1.1 * self.diameter, 1)

    def length_through(self, grip: float) -> float:
        """The standard length that engages at least 1.25 diameters beyond `grip`."""
        least = grip + 1.25 * self.diameter
        return next((length for length in _LENGTHS if length >= least), round(least))


@cache
def screws() -> dict[str, Screw]:
    columns = "size", "d_mm", "head_dk_mm", "head_k_mm", "socket_s_mm", "socket_depth_t_mm"
    return {row["size"]: Screw(*(row[column] for column in columns)) for row in table("iso4762_screws")}


def screw_near(diameter: float) -> Screw:
    return min(screws().values(), key=lambda screw: abs(screw.diameter - diameter))


def plug_like(screw: Screw) -> Screw:
    """A flat-headed oil plug on the thread of `screw`."""
    diameter = screw.diameter
    return Screw(screw.size, diameter, round(1.35 * diameter), round(0.3 * diameter), diameter / 2, 0.4 * diameter)
