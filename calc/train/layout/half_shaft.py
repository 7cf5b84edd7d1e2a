"""Half a shaft between two walls: from its body outwards a stack of parts, a bearing, and perhaps a free end."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from _drivewright.calc.core.checks import Check, Element, Mode, Owner
from _drivewright.calc.elements.housing.covers import BearingSeat, Seal, circlip_for
from _drivewright.calc.elements.hubs.mount import spline_name
from _drivewright.calc.elements.hubs.sizing import LEAST_STEP
from _drivewright.calc.elements.hubs.splines import InvoluteSpline
from _drivewright.calc.elements.shafts.contour import Contour, unplaced
from _drivewright.calc.elements.shafts.sections import Section, Use
from _drivewright.calc.train.layout.parts import Spacer, StackedPart, shoulder_for

RUN_OUT = 1.0  # on the diameter: how far the sections beside an integral gear stay below its root
NECK_LENGTH = 4.0
_THRUST_WASHER = 3.0
STUB_SHOULDER = 1.0  # on the diameter, over the tips of the spline
ASSEMBLY_ORDER = "assembly order"


class HalfShaft:
    """Built step by step. `label` names its bearing, and `body_end` is the z at which the shaft's body ends.

    `waist` is the greatest diameter between two integral gears, and `neck` the length of the necks beside that.
    Their diameter is `depth` below the roots.
    """

    def __init__(self, shaft: str, label: str, seat: BearingSeat, waist: float, neck: float, depth: float) -> None:
        self._shaft, self._label, self._seat = Owner(Element.SHAFT, shaft), label, seat
        self._waist, self._neck_length, self._neck_depth = waist, neck, depth
        self._start_at(seat.position)
        self.spacers: list[Spacer] = []
        self.checks: list[Check] = []
        self.middle_ring: float | None = None  # z of the face of a retaining ring behind the middle bearing

    def _start_at(self, z: float) -> None:
        self.body_end, self.contour = z, Contour(z, self._seat.side)

    def _faces(self, part: StackedPart) -> tuple[float, ...]:
        """The inner and the outer."""
        return (part.section.start, part.section.end)[:: self._seat.side]

    def _neck(self, name: str, diameter: float, to: float) -> None:
        self.contour.turn(name, diameter, to, corner=NECK_LENGTH)

    def _abutment(self) -> None:
        bearing = self._seat.bearing
        self.contour.turn(
            f"{self._label}_abutment", bearing.shaft_shoulder, self._seat.position, corner=2 * bearing.corner
        )

    def add_body_alone(self, body: float) -> None:
        """The bearing bears on the body, or on a step where the body would touch its outer ring."""
        least, advice = self._seat.bearing.shaft_shoulder, "use a larger body_diameter"
        if body > least + 2:
            self._start_at(self._seat.z(-2))
            self._abutment()
        label = f"{self._label}_abutment"
        self.checks.append(self._shaft.at_least(Mode.MISFIT, label, body, least, "mm", "bearing catalogue", advice))

    def _up_to_integral_gear(self, inner: StackedPart, outer: StackedPart, body: float) -> None:
        """A long stretch swells between two necks, to keep the shaft stiff."""
        near, far = (min(part.section.diameter - self._neck_depth, body) for part in (inner, outer))
        face, waist = self._faces(outer)[0], min(body, self._waist, math.floor(1.4 * max(near, far)))
        is_long = abs(face - self.contour.reached) > 2 * (self._neck_length + NECK_LENGTH)
        if not (inner.section.gear and is_long and waist > min(near, far) + 2):
            self._neck(f"{outer.name}_neck", min(near, far), face)
            return
        if near < waist:
            self._neck(f"{inner.name}_outer_neck", near, self.contour.beyond(self._neck_length))
        self._neck(f"{outer.name}_waist", waist, face - self._seat.side * self._neck_length)
        self._neck(f"{outer.name}_neck", far, face)

    def _up_to_hub(self, inner: StackedPart, outer: StackedPart) -> None:
        """A spacer on the hub's own seat fills any gap."""
        seat, gap = outer.section, (self.contour.reached, self._faces(outer)[0])
        if abs(gap[1] - gap[0]) > 1e-6:
            across = shoulder_for(max(inner.bore, outer.bore))
            self.spacers.append(Spacer(f"{inner.name}_spacer", *gap, seat.outer, across, across, seat.corner))

    def _past_gear(self, gear: StackedPart, outer: StackedPart) -> None:
        """Behind an integral gear that the middle bearing slides over: a neck, and a collar for the next hub."""
        collar, face = shoulder_for(outer.section.outer), self._faces(outer)[0]
        length = max(min(self._neck_length, abs(face - self.contour.reached) - 2 * _THRUST_WASHER), NECK_LENGTH)
        self._neck(f"{gear.name}_outer_neck", gear.section.diameter - RUN_OUT, self.contour.beyond(length))
        self.contour.turn(f"{gear.name}_collar", collar, face - self._seat.side * _THRUST_WASHER, corner=NECK_LENGTH)

    def _collar_checks(self, middle: StackedPart, outboard: Sequence[StackedPart]) -> Iterator[Check]:
        """Beyond an integral gear, the shaft may swell again where the `middle` bearing must pass."""
        side, owner = self._seat.side, Owner(Element.JOINT, middle.name)
        if gear := next((part.section for part in outboard if part.section.gear), None):
            beyond = (each for each in self.contour.sections if side * (each.middle - gear.middle) > -1e-6)
            widest = max(beyond, key=lambda each: each.outer)
            least, advice = widest.outer + LEAST_STEP, f"use a larger bearing: it must slide over {widest.name}"
            yield owner.at_least(Mode.MISFIT, "passes_collar", middle.bore, least, "mm", ASSEMBLY_ORDER, advice)

    def _collar_for(self, gear: StackedPart, middle: StackedPart) -> None:
        """Between an integral gear and a `middle` bearing whose seat is above its roots."""
        assert middle.bearing
        self._neck(f"{gear.name}_outer_neck", gear.section.diameter - RUN_OUT, self.contour.beyond(NECK_LENGTH))
        shoulder, face = middle.bearing.shaft_shoulder, self._faces(middle)[0]
        self.contour.turn(f"{gear.name}_collar", shoulder, face, corner=NECK_LENGTH)

    def _add_part(self, part: StackedPart, following: StackedPart | None) -> None:
        """A bearing with an integral gear behind it needs a ring of its own."""
        face = self._faces(part)[1]
        if part.bearing and following and following.section.gear:
            clip, self.middle_ring = circlip_for(part.bearing), face
            self.contour.ring_seat(part.section, f"{part.section.name}_groove", clip, face)
            self.contour.turn(f"{part.section.name}_edge", part.bore, self.contour.beyond(clip.margin))
        else:
            self.contour.add(part.section, face)

    def _up_to_bearing(self, last: StackedPart, *, may_neck: bool) -> float:
        """A shoulder, or else a spacer. Returns the diameter that stands beside the last part."""
        bearing, below_roots = self._seat.bearing, last.section.diameter - RUN_OUT
        if last.section.gear and may_neck and bearing.bore > below_roots:
            length = min(NECK_LENGTH, 0.7 * abs(self._seat.position - self.contour.reached))
            self._neck(f"{last.name}_outer_neck", below_roots, self.contour.beyond(length))
            self._abutment()
            return below_roots
        if last.section.gear and bearing.shaft_shoulder <= below_roots:
            self._abutment()
        else:
            gap = self.contour.reached, self._seat.position
            ends = max(shoulder_for(last.bore), bearing.shaft_shoulder), bearing.shaft_shoulder
            self.spacers.append(Spacer(f"{last.name}_spacer", *gap, bearing.bore, *ends, bearing.corner))
        return bearing.bore

    def add_stack(self, stack: Sequence[StackedPart], body: float, between: float, *, may_neck: bool) -> None:
        """`stack` runs from the body outwards, and may be as thick as `between` from one integral gear to the next.

        With `may_neck`, necks let body and journal be thicker than a root.
        """
        first, inner_face, beside_first = stack[0], self._faces(stack[0])[0], body
        self._start_at(inner_face)
        if may_neck and first.section.gear and body + RUN_OUT > first.section.diameter:
            beside_first = first.section.diameter - RUN_OUT
            self._start_at(inner_face - self._seat.side * NECK_LENGTH)
            self._neck(f"{first.name}_neck", beside_first, inner_face)
        middle, necked = None, set()
        for part, outer in pairwise([*stack, None]):
            assert part
            self._add_part(part, outer)
            middle = part if part.bearing else middle
            if outer and outer.section.gear:
                self._up_to_integral_gear(part, outer, min(between, middle.bore - 1) if middle else between)
            elif outer and outer.bearing and part.section.gear and outer.bore + RUN_OUT > part.section.diameter:
                self._collar_for(part, outer)
                necked.add(part.name)
            elif outer:
                if middle and part.section.gear:
                    self._past_gear(part, outer)
                    necked.add(part.name)
                self._up_to_hub(part, outer)
        beside_last = self._up_to_bearing(stack[-1], may_neck=may_neck)
        if middle:
            self.checks += self._collar_checks(middle, stack[stack.index(middle) + 1 :])
        self.checks += _stack_checks(stack, beside_last, beside_first, necked)

    def add_bearing(self) -> None:
        """Its journal, any support washer, and the groove of its retaining ring."""
        seat, label, bore, circlip = self._seat, self._label, self._seat.bearing.bore, self._seat.circlip
        outboard = seat.setback + seat.bearing.cone_width
        faces = seat.z(outboard), seat.z(outboard + seat.washer)
        journal = unplaced(label, bore, corner=seat.bearing.corner, use=Use.BEARING)
        self.contour.ring_seat(journal, f"{label}_groove", circlip, faces[1])
        if seat.washer:
            name = f"{self._shaft.name}_{label}_washer"
            self.spacers.append(Spacer(name, *faces, bore, circlip.outer, circlip.outer, 0, is_support=True))
        if seat.seal is None or seat.seal.shaft < bore:
            self.contour.turn(f"{label}_edge", bore, self.contour.beyond(circlip.margin), corner=seat.bearing.corner)

    def add_stub(self, spline: InvoluteSpline, span: tuple[float, float]) -> None:
        """The journal's edge runs on to a shoulder, and a spline stands out from that over this `span` of z."""
        seat, (shoulder, tip) = self._seat, span[:: self._seat.side]
        self.contour.extend(max(seat.side * (shoulder - self.contour.reached), 0.0))
        self.contour.turn(spline_name("stub"), spline.minor, self.contour.beyond(abs(tip - shoulder)), spline=spline)
        most, advice = seat.bore - STUB_SHOULDER, "use a larger bearing, or a smaller spline"
        self.checks.append(self._shaft.at_most(Mode.MISFIT, "stub", spline.major, most, "mm", ASSEMBLY_ORDER, advice))

    def add_free_end(self, seal: Seal, end: Section, shoulder: float) -> None:
        """Through the cover's seal, and on to the z of its `shoulder`."""
        seat, shaft = self._seat, self._shaft
        self.contour.turn("seal", seal.shaft, shoulder, corner=seat.bearing.corner, use=Use.SEAL)
        self.contour.add(end, self.contour.beyond(end.length))
        smaller, heavier = "use a smaller end_diameter or a larger bearing", "use a bearing of a heavier series"
        self.checks += [
            shaft.at_most(Mode.MISFIT, "end_diameter", end.outer, seal.shaft - 1, "mm", ASSEMBLY_ORDER, smaller),
            shaft.at_most(Mode.MISFIT, "seal_room", seal.outer, seat.seal_room, "mm", ASSEMBLY_ORDER, heavier),
        ]


def _step(seat: Section, passed: Section) -> float:
    """A spline may be cut on the diameter of the next raceway: its tips lie below their size, and a cage has play."""
    return 0.0 if seat.use is Use.RACEWAY and passed.spline else LEAST_STEP


def _stack_checks(stack: Sequence[StackedPart], journal: float, body: float, necked: set[str]) -> Iterator[Check]:
    """Each hub must slide over all that is further out, and each cutter must run out over what is beside it.

    Gears that are `necked` stand between two necks, which are cut to suit.
    """
    for index, part in enumerate(stack):
        seat, further_out, owner = part.section, stack[index + 1 :], Owner(Element.JOINT, part.name)
        if part.name in necked:
            continue
        if seat.gear:
            beside = [journal, *(each.to_pass for each in further_out if each.bore), *([] if index else [body])]
            least, advice = max(beside) + RUN_OUT, "use a larger gear, or a smaller bearing and shaft body"
            yield owner.at_least(Mode.MANUFACTURE, "run_out", seat.diameter, least, "mm", ASSEMBLY_ORDER, advice)
            continue
        least = max([journal + LEAST_STEP, *(each.to_pass + _step(seat, each.section) for each in further_out)])
        advice = "use a larger seat, or a smaller one for what follows it"
        yield owner.at_least(Mode.MISFIT, "slides_on", seat.diameter, least, "mm", ASSEMBLY_ORDER, advice)
        if not index:
            least, advice = shoulder_for(seat.outer if seat.spline else part.bore), "use a larger body_diameter"
            yield owner.at_least(Mode.AXIAL_ESCAPE, "shoulder", body, least, "mm", ASSEMBLY_ORDER, advice)
