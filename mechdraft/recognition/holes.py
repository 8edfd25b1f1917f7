"""The holes of a solid: each from its mouth inward, with its counterbores and countersinks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import cadquery as cq
import numpy as np
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector

from mechdraft.geometry.arrays import Array
from mechdraft.recognition.fitting import NEAR
from mechdraft.recognition.patches import Patch, by_axis, opening_of, radii_of, square_to, tidy

WIDEST_OPENING = math.radians(100)  # that a keyway or a slit leaves in a hole; the end of a slot leaves 180°
_OFF_AXIS = 0.02  # a ray through the very point of a cone could miss it


class Stage(NamedTuple):
    """A cylinder or a cone of a hole, between two depths, with its diameter at each."""

    start: float
    end: float
    first: float
    last: float

    @property
    def is_cylinder(self) -> bool:
        return self.first == self.last

    @property
    def angle(self) -> float:
        """The angle of a cone, between its two sides, in degrees."""
        return round(2 * math.degrees(math.atan2(abs(self.first - self.last) / 2, self.end - self.start)), 1)


@dataclass(frozen=True, eq=False)
class Hole:
    """One that ends in a `cavity` is open at its far end, but does not come out of the part."""

    mouth: Array
    inward: Array
    stages: tuple[Stage, ...]
    ending: Literal["through", "blind", "cavity"]
    patches: tuple[Patch, ...]

    @property
    def drill(self) -> Stage:
        return min((stage for stage in self.stages if stage.is_cylinder), key=lambda stage: stage.first)

    @property
    def diameter(self) -> float:
        return self.drill.first

    @property
    def widest(self) -> float:
        return max(max(stage.first, stage.last) for stage in self.stages)

    @property
    def length(self) -> float:
        return self.stages[-1].end

    @property
    def entry(self) -> tuple[Stage, ...]:
        """The stages before the drill."""
        return self.stages[: self.stages.index(self.drill)]

    @property
    def point(self) -> Stage | None:
        """The cone at the bottom of a blind hole."""
        last = self.stages[-1]
        return last if self.ending == "blind" and last.last < last.first else None

    @property
    def is_plain(self) -> bool:
        """Whether words can state it: it only narrows toward its drill, and has no rounded edge."""
        beyond = self.stages[len(self.entry) + 1 :]
        if self.ending == "blind" and beyond != ((self.point,) if self.point else ()):
            return False
        sides = [[*one.entry, one.drill] for one in (self, *[self.from_far_end()] * (self.ending != "blind"))]
        diameters = [[size for stage in side for size in (stage.first, stage.last)] for side in sides]
        narrows = all(wide > narrow - NEAR for side in diameters for wide, narrow in pairwise(side))
        return narrows and all(patch.kind in ("plane", "cylinder", "cone") for patch in self.patches)

    @property
    def is_reversible(self) -> bool:
        return self.ending == "through" and self.form == self.from_far_end().form

    @property
    def form(self) -> tuple[object, ...]:
        """Equal for holes that the same words state."""
        far = self.from_far_end().entry if self.ending != "blind" else (self.drill.end, self.point and self.point.angle)
        return self.ending, self.diameter, self.entry, far

    def from_far_end(self) -> Hole:
        stages = (
            Stage(tidy(self.length - end), tidy(self.length - start), *sizes[::-1])
            for start, end, *sizes in self.stages
        )
        mouth = self.mouth + self.inward * self.length
        return replace(self, mouth=mouth, inward=-self.inward, stages=tuple(stages)[::-1])


def holes_in(solid: cq.Shape, patches: Sequence[Patch]) -> list[Hole]:
    """Returns those that a drill can reach. One that crosses a cavity and goes on is one hole."""
    rays, holes = IntCurvesFace_ShapeIntersector(), []
    rays.Load(solid.wrapped, 1e-6)
    for group in by_axis(patches):
        origin, axis = group[0].point_on_axis, group[0].round.axis
        if not (walls := _innermost_walls(group, origin, axis)):
            continue
        rays.Perform(gp_Lin(gp_Pnt(*origin + square_to(axis) * _OFF_AXIS), gp_Dir(*axis)), -1e9, 1e9)
        hits = sorted({round(rays.WParameter(hit + 1) + origin @ axis, 4) for hit in range(rays.NbPnt())})
        levels = [-math.inf, *hits, math.inf]
        for low, high in zip(levels[::2], levels[1::2], strict=False):  # the stretches of air along the axis
            own = [wall for wall in walls if low < wall.centre @ axis < high]
            if math.isinf(high - low) and any(wall.kind == "cylinder" for wall in own):
                holes.append(
                    _hole(own, origin, axis if math.isinf(low) else -axis, math.isinf(low) and math.isinf(high))
                )
    return holes


def alike(holes: Iterable[Hole]) -> list[list[Hole]]:
    """Returns them in groups of one form, the smallest first."""
    groups: dict[object, list[Hole]] = {}
    for hole in holes:
        groups.setdefault(hole.form, []).append(hole)
    return sorted(groups.values(), key=lambda group: group[0].diameter)


def _innermost_walls(group: Sequence[Patch], origin: Array, axis: Array) -> list[Patch]:
    """Returns the hollow cylinders and cones that run all round, but not those of a groove around the hole."""
    straight = [patch for patch in group if patch.round.is_straight]
    hollow = (same for same in _by_form(straight, axis) if same[0].outward < 0)
    closed = [same for same in hollow if opening_of(same, origin, axis) < WIDEST_OPENING]

    def surrounds(wall: Patch, other: Patch) -> bool:
        (start, end), (other_start, other_end) = wall.span(axis), other.span(axis)
        is_abreast = min(end, other_end) - max(start, other_start) > NEAR
        return is_abreast and other.outward > 0 and _diameter_at(other, wall.centre) < _diameter_at(wall, wall.centre)

    return [wall for same in closed for wall in same if not any(surrounds(wall, other) for other in straight)]


def _by_form(patches: Iterable[Patch], axis: Array) -> Iterator[list[Patch]]:
    """Yields the faces of each cylinder and cone on an axis."""
    groups: list[list[Patch]] = []
    for patch in patches:
        points = patch.centre, patch.centre + axis
        for group in groups:
            gaps = (abs(_diameter_at(group[0], point) - _diameter_at(patch, point)) for point in points)
            if group[0].outward == patch.outward and max(gaps) < NEAR:
                group.append(patch)
                break
        else:
            groups.append([patch])
    yield from groups


def _diameter_at(patch: Patch, point: Array) -> float:
    surface = patch.round
    return 2 * (surface.radius + surface.slope * float((point - surface.origin) @ surface.axis))


def _hole(walls: Sequence[Patch], origin: Array, inward: Array, is_through: bool) -> Hole:
    reach = max(float(radii_of(wall.points, origin, inward).max()) for wall in walls)
    beside = dict.fromkeys(other for wall in walls for other in wall.neighbours if other not in walls)
    rounded = [one for one in beside if one.kind in ("torus", "sphere") and one.turns_about(origin, inward)]
    floors = [one for one in beside if one.faces(inward) and radii_of(one.points, origin, inward).max() < reach + NEAR]
    top = min(wall.span(inward)[0] for wall in walls)
    mouth, stages = origin + inward * (top - origin @ inward), list[Stage]()
    for wall in sorted(walls, key=lambda wall: sum(wall.span(inward))):
        start, end = (level - top for level in wall.span(inward))
        first, last = (tidy(max(0, _diameter_at(wall, mouth + inward * depth))) for depth in (start, end))
        stage = Stage(tidy(start), tidy(end), first, last)
        if stages and (before := stages[-1]).angle == stage.angle and _goes_on(before, stage):
            stages.pop()
            ends = min(before, stage), max(before, stage, key=lambda one: one.end)
            stage = Stage(ends[0].start, ends[1].end, ends[0].first, ends[1].last)
        stages.append(stage)
    last_stage = stages[-1]
    is_floored = any(
        floor.normal @ inward < 0 and floor.centre @ inward - top > last_stage.end - NEAR for floor in floors
    )
    is_blind = is_floored or last_stage.last < last_stage.first or any(one.kind == "sphere" for one in rounded)
    if not is_through and len(stages) > 1 and last_stage.last < last_stage.first and stages[-2].is_cylinder:
        # Where a drill's point ends in another hole, its wall stops short of the point.
        slope = (last_stage.first - last_stage.last) / (last_stage.end - last_stage.start)
        stages[-2] = stages[-2]._replace(end=tidy(last_stage.start - (stages[-2].first - last_stage.first) / slope))
    ending: Literal["through", "blind", "cavity"] = "through" if is_through else "blind" if is_blind else "cavity"
    hole = Hole(mouth, inward, tuple(stages), ending, (*walls, *floors, *rounded))
    turned = hole.from_far_end()
    return max(hole, turned, key=lambda one: (one.stages[0].first, len(one.entry))) if is_through else hole


def _goes_on(before: Stage, stage: Stage) -> bool:
    """Whether two stages of one angle are pieces of one surface."""
    slope = (before.last - before.first) / (before.end - before.start)
    expected = [before.first + slope * (depth - before.start) for depth in (stage.start, stage.end)]
    return bool(np.allclose(expected, (stage.first, stage.last), atol=10 * NEAR, rtol=0))
