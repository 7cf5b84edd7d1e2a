"""Lays cuts out as drawings: hatched faces, item numbers, centre lines and dimensions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from manifold3d import CrossSection

from cad.meshes import to_manifold
from cad.model import Role
from calc.arrays import Array
from exports.bill import item_of
from exports.report.cuts import Cut, Plane, axis_name, cut_of, planes_of
from exports.report.pieces import Piece, box_of, units_of
from exports.report.plots import path_through

_ROOM = np.array([800, 680])  # for the machine, in the drawing's units, which are about a pixel
_MARGIN, _ROW, _BALLOON = 28, 28, 8


@dataclass(frozen=True)
class Span:
    """A dimension in mm, along the page's direction `way`: 0 is right and 1 is up. It is taken at `foot` across."""

    way: int
    start: float
    end: float
    foot: float
    label: str = ""


@dataclass(frozen=True)
class Dimension:
    """A span on the page. Its line lies at `line` across, below the machine or to its right."""

    way: int
    start: float
    end: float
    foot: float
    line: float
    text: str


@dataclass(frozen=True)
class Face:
    piece: Piece
    item: int
    path: str
    balloon: Array | None


@dataclass(frozen=True)
class Drawing:
    title: str
    directions: tuple[str, str]
    size: Array
    outline: str
    faces: tuple[Face, ...]
    centre_lines: str
    overlaps: str
    dimensions: tuple[Dimension, ...]


def _axis_of(piece: Piece) -> tuple[float, float] | None:
    """x and y of the axis that a part is stacked on, if that runs along z."""
    place = piece.instance.placement
    is_on_axis = piece.instance.role is Role.STACKED and abs(place[2, 2]) > 1 - 1e-9
    return (round(place[0, 3], 3), round(place[1, 3], 3)) if is_on_axis else None


def _chain(way: int, places: Iterable[float], foot: float, label: str = "") -> Iterator[Span]:
    for start, end in pairwise(sorted(set(places))):
        if end - start > 0.5:
            yield Span(way, start, end, foot, label)


def _bearing_spans(plane: Plane, axis: tuple[float, float], pieces: Sequence[Piece]) -> Iterator[Span]:
    """Between the middles of the widths of the bearings on one axis."""
    rings = units_of([piece for piece in pieces if _axis_of(piece) == axis and piece.instance.bought_in])
    middles = [plane.flat(box_of(unit)).mean(axis=0) for (item, _), unit in rings.items() if item.startswith("bearing")]
    way = int(np.abs(plane.turn[:2, 2]).argmax())
    groups = {unit[0].instance.group.removesuffix("assembly").replace("_", " ").strip() for unit in rings.values()}
    label = f"{groups.pop()} bearings ".lstrip() if len(groups) == 1 else "bearings "
    yield from _chain(way, (middle[way] for middle in middles), (plane.turn[:2, :2] @ axis)[1 - way], label)


def _axis_distances(plane: Plane, axes: Sequence[tuple[float, float]], whole: Array, has_base: bool) -> Iterator[Span]:
    """The main axes, at y = 0, in a chain and above the base; every other one from the nearest of them."""
    centres = {axis: plane.turn[:2, :2] @ axis for axis in axes}
    main = [centre for axis, centre in centres.items() if not axis[1]] or list(centres.values())
    for way in (way for way in (0, 1) if main and not plane.turn[way, 2]):
        across, base = 1 - way, [whole[0, way]] if has_base and plane.turn[way, 1] else []
        foot = main[-1][across] if plane.axis == 2 else whole[way, across]
        yield from _chain(way, [*(centre[way] for centre in main), *base], foot)
        for centre in centres.values():
            nearest = main[int(np.linalg.norm(main - centre, axis=1).argmin())]
            yield from _chain(way, (centre[way], nearest[way]), centre[across] if plane.axis == 2 else foot)


def spans_of(plane: Plane, pieces: Sequence[Piece]) -> tuple[list[Span], list[Array]]:
    """Bearing spans, axis distances and overall sizes, from the inside out; and the ends of the centre lines."""
    whole, axes = plane.flat(box_of(pieces)), sorted({axis for piece in pieces if (axis := _axis_of(piece))})
    axes = [axis for axis in axes if plane.axis == 2 or abs(axis[plane.axis] - plane.level) < 1e-3]
    spans, lines, over = list[Span](), [], 0.015 * np.ptp(whole, axis=0).max()
    for axis in axes:
        reach = plane.flat(box_of([piece for piece in pieces if _axis_of(piece) == axis]))
        for way in (way for way in (0, 1) if plane.axis == 2 or plane.turn[way, 2]):
            lines.append(np.tile(plane.turn[:2, :2] @ axis, (2, 1)))
            lines[-1][:, way] = reach[:, way] + [-over, over]
        spans += _bearing_spans(plane, axis, pieces) if plane.axis != 2 else ()
    spans += _axis_distances(plane, axes, whole, any(piece.is_frame for piece in pieces))
    spans += [Span(way, whole[0, way], whole[1, way], whole[way, 1 - way]) for way in (0, 1)]
    return spans, lines


def _dimensions(spans: Sequence[Span], to_page: Array, corner: Array) -> Iterator[Dimension]:
    """Each goes in the first row beyond `corner` in which its line and its text are clear of the others."""
    taken: list[tuple[int, int, float, float]] = []
    for span in spans:
        (scale, shift), across = to_page[span.way, [span.way, 2]], 1 - span.way
        start, end = sorted((scale * span.start + shift, scale * span.end + shift))
        text = f"{span.label}{round(span.end - span.start, 1):g}"
        overhang = max(0, 3.8 * len(text) - (end - start) / 2) - 0.1
        low, high = start - overhang, end + overhang
        used = {row for way, row, first, last in taken if way == span.way and first < high and low < last}
        row = min(set(range(1, len(used) + 2)) - used)
        taken.append((span.way, row, low, high))
        foot = to_page[across, across] * span.foot + to_page[across, 2]
        yield Dimension(span.way, *np.round([start, end, foot, corner[across] + 6 + _ROW * row], 1).tolist(), text)


def _path(region: CrossSection) -> str:
    return " ".join(path_through(ring.tolist()) + "z" for ring in region.simplify(0.05).to_polygons())


def _balloon(face: CrossSection, others: Sequence[Array]) -> Array | None:
    """A point of the face with room round it for an item number, and more room if there is."""
    for room in (2, 1.1, 0.6):
        for ring in face.simplify(0.5).offset(-room * _BALLOON).to_polygons():
            sides = np.roll(ring, -1, axis=0) - ring
            point = (ring + sides / 2)[np.linalg.norm(sides, axis=1).argmax()]
            if all(np.linalg.norm(point - other) > 2 * _BALLOON for other in others):
                return np.round(point, 1)
    return None


def _drawing(
    cut: Cut, pieces: Sequence[Piece], items: Mapping[str, int], clashes: Sequence[tuple[str, str]]
) -> Drawing:
    plane = cut.plane
    low, high = plane.flat(box_of(pieces))
    scale = float((_ROOM / (high - low)).min())
    to_page = np.array([[scale, 0, _MARGIN - scale * low[0]], [0, -scale, _MARGIN + scale * high[1]]])
    regions = {piece.name: face.transform(to_page) for piece, face in cut.faces.items()}
    faces, balloons = [], dict[str, Array]()
    for piece in cut.faces:
        item, unit = item_of(piece.instance)
        balloon = None if unit in balloons else _balloon(regions[piece.name], list(balloons.values()))
        balloons |= {} if balloon is None else {unit: balloon}
        faces.append(Face(piece, items[item], _path(regions[piece.name]), balloon))
    (spans, lines), corner = spans_of(plane, pieces), _MARGIN + scale * (high - low)
    dimensions = tuple(_dimensions(spans, to_page, corner))
    return Drawing(
        title=plane.title,
        directions=(axis_name(plane.right), axis_name(plane.up)),
        size=np.array([max(each.line for each in dimensions if each.way == way) + 12 for way in (1, 0)]),
        outline=_path(cut.outline.transform(to_page)),
        faces=tuple(faces),
        centre_lines=" ".join(path_through((ends @ to_page[:, :2].T + to_page[:, 2]).tolist()) for ends in lines),
        overlaps=" ".join(_path(regions[a] ^ regions[b]) for a, b in clashes if a in regions and b in regions),
        dimensions=dimensions,
    )


def drawings_of(
    pieces: Sequence[Piece], items: Mapping[str, int], clashes: Sequence[tuple[str, str]]
) -> tuple[list[Drawing], list[str]]:
    """The sections, and the parts that are missing from them because their meshes leak."""
    solids, leaking = {}, []
    for name, mesh in {piece.instance.part.name: piece.mesh for piece in pieces}.items():
        if mesh.is_watertight and mesh.is_winding_consistent:
            solids[name] = to_manifold(mesh.vertices, mesh.faces)
        else:
            leaking.append(name)
    return [_drawing(cut_of(plane, pieces, solids), pieces, items, clashes) for plane in planes_of(pieces)], leaking
