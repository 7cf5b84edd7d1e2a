"""Lays out a shaft between two walls: a body in the middle, and from it outwards a gear, a bearing and an end."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calc.checks import Check, at_least, at_most
from calc.elements.housing.covers import BearingSeat
from calc.elements.hubs.mount import HubTask, MountChoice, Mounting
from calc.elements.shafts.beam import Load
from calc.elements.shafts.sections import Section

_ASSEMBLY = "assembly order"
_LEAST_STEP = 0.2  # on the diameter: what slides over a smaller section needs this much
RUN_OUT = 1.0  # on the diameter: how far the sections beside an integral gear stay below its root


@dataclass(frozen=True)
class Carried:
    """A fixed gear, centred at `z` and fitted from the end at `side`. It has a load for each way of running."""

    hub: HubTask
    z: float
    side: int
    loads: tuple[Load, ...]

    @property
    def name(self) -> str:
        return self.hub.name


@dataclass(frozen=True)
class Spacer:
    """A sleeve from a gear's face at z = `start` to a bearing's at `end`. `chamfer` clears the shaft's fillet."""

    name: str
    start: float
    end: float
    bore: float
    at_gear: float
    at_bearing: float
    chamfer: float


@dataclass(frozen=True)
class Side:
    """Half a shaft, from where its body ends. Sections are in the order of z."""

    body_end: float
    sections: tuple[Section, ...]
    spacer: Spacer | None
    checks: tuple[Check, ...]


def shoulder_for(seat: float) -> float:
    """The least diameter that a hub on `seat` can bear against."""
    return seat + max(3, 0.06 * seat)


def seat_corner(seat: float) -> float:
    """The fillet of a press seat, and the chamfer of the hub on it."""
    return round(max(0.5, 0.012 * seat), 1)


def gear_section(gear: Carried, mount: MountChoice) -> Section:
    half = mount.length(float(gear.hub.gear.width)) / 2
    section = Section(gear.name.partition("_")[2], gear.z - half, gear.z + half, mount.seat_diameter)
    if mount.is_integral:
        return replace(section, diameter=float(gear.hub.gear.root_diameter), gear=gear.name)
    if mount.mount == Mounting.SPLINE:
        return replace(section, name=f"{section.name}_spline", diameter=mount.spline.minor, spline=mount.spline)
    return replace(section, name=f"{section.name}_seat", corner=seat_corner(mount.seat_diameter), is_press_seat=True)


def _seat_checks(gear: Carried, seat: Section, journal: float, body: float) -> Iterator[Check]:
    if seat.gear:
        advice = "use a larger gear, or a smaller bearing and shaft body"
        yield at_least(f"{gear.name}_run_out", seat.diameter, max(journal, body) + RUN_OUT, "mm", _ASSEMBLY, advice)
        return
    advice = "use a larger seat or spline, or a smaller bearing"
    yield at_least(f"{gear.name}_slides_on", seat.diameter, journal + _LEAST_STEP, "mm", _ASSEMBLY, advice)
    advice = "use a larger body_diameter"
    yield at_least(f"{gear.name}_shoulder", body, shoulder_for(seat.outer), "mm", _ASSEMBLY, advice)


def lay_out_side(
    shaft: str,
    label: str,
    seat: BearingSeat,
    body: float,
    mounted: tuple[Carried, MountChoice] | None,
    end: Section | None,
) -> Side:
    """`label` names the bearing. `end` is the shaft's free end, if it leaves the housing here, starting at z = 0."""
    bearing, circlip, side = seat.bearing, seat.circlip, seat.side
    sections: list[Section] = []
    checks: list[Check] = []

    def extend(section: Section, to: float) -> None:
        reached = (sections[-1].end if side > 0 else sections[-1].start) if sections else body_end
        sections.append(replace(section, start=min(reached, to), end=max(reached, to)))

    def plain(name: str, diameter: float, corner: float = bearing.corner) -> Section:
        return Section(name, 0, 0, diameter, corner)

    abutment, spacer = bearing.shaft_shoulder, None
    shoulder = plain(f"{label}_abutment", abutment, 2 * bearing.corner)
    if mounted:
        gear, mount = mounted
        gear_seat = gear_section(gear, mount)
        body_end, face = (gear_seat.start, gear_seat.end)[::side]
        extend(gear_seat, face)
        checks += _seat_checks(gear, gear_seat, bearing.bore, body)
        if mount.is_integral and abutment + RUN_OUT <= gear_seat.diameter:
            extend(shoulder, seat.position)
        else:
            at_gear = abutment if mount.is_integral else max(shoulder_for(mount.bore), abutment)
            spacer = Spacer(f"{gear.name}_spacer", face, seat.position, bearing.bore, at_gear, abutment, bearing.corner)
    else:
        is_stepped = body > abutment + 2
        body_end = seat.z(-2) if is_stepped else seat.position
        if is_stepped:
            extend(shoulder, seat.position)
        advice = "use a larger body_diameter"
        checks.append(at_least(f"{shaft}_{label}_abutment", body, abutment, "mm", "bearing catalogue", advice))

    extend(plain(label, bearing.bore), seat.z(seat.groove_end - circlip.groove_width))
    extend(Section(f"{label}_groove", 0, 0, circlip.groove_diameter, is_groove=True), seat.z(seat.groove_end))
    if end is None or seat.seal is None or seat.seal.shaft < bearing.bore:
        extend(plain(f"{label}_edge", bearing.bore), seat.z(seat.groove_end + circlip.margin))
    if end and seat.seal:
        clear_of_cover = seat.boss_length + seat.cover_width + seat.screw.head_height + 2
        extend(plain("seal", seat.seal.shaft), seat.z(clear_of_cover))
        extend(end, seat.z(clear_of_cover + end.length))
        advice = "use a smaller end_diameter or a larger bearing"
        checks.append(at_most(f"{shaft}_end_diameter", end.outer, seat.seal.shaft - 1, "mm", _ASSEMBLY, advice))
        advice = "use a bearing of a heavier series"
        checks.append(at_most(f"{shaft}_seal_room", seat.seal.outer, bearing.outer, "mm", _ASSEMBLY, advice))
    return Side(body_end, tuple(sections[::side]), spacer, tuple(checks))
