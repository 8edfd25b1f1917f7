"""What an annotation knows of its view, and how it offers its places there."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from mechdraft.drawings.figure import Figure
from mechdraft.drawings.marks import Mark, Outline, Symbol
from mechdraft.drawings.style import ON_THE_PART
from mechdraft.geometry.curves import ORIGIN, Point, bounds_of
from mechdraft.geometry.planar import CurveIndex
from mechdraft.text.messages import Language

CLEARANCE = 0.45  # around a text


class Layout(NamedTuple):
    """An annotation at one place.

    Nothing should cross its `spine`, the dimension line or leader, nor run close beside it. Nothing may touch its
    text, its `symbols` or what it `keeps_clear`.
    """

    marks: tuple[Mark, ...]
    spine: Outline = ()
    symbols: tuple[Symbol, ...] = ()
    keeps_clear: tuple[Outline, ...] = ()

    def all_marks(self) -> tuple[Mark, ...]:
        return *self.marks, *(symbol.drawn() for symbol in self.symbols)

    def words(self) -> list[Sequence[Point]]:
        """The outlines of all that nothing may touch. Each is convex."""
        texts = [text.corners(CLEARANCE) for mark in self.marks for text in mark.texts]
        return [*texts, *(symbol.box() for symbol in self.symbols), *self.keeps_clear]


class Place(NamedTuple):
    """`draw` is put off until the price is worth a look. Unless it is `at_home_inside`, it keeps off the part.

    Its words stand at a `spot`. If their size is known, they reach `half` to each side of it at least.
    """

    price: float
    draw: Callable[[], Layout]
    spot: Point
    half: Point = ORIGIN
    at_home_inside: bool = False


class Leaders:
    """Makes the places of an annotation whose words hang on the end of a leader.

    They hang alike on all leaders that arrive from one side, so one drawing tells their spot for all.
    """

    def __init__(self) -> None:
        self._boxes: dict[Hashable, tuple[Point, Point]] = {}

    def place(self, price: float, draw: Callable[[], Layout], end: Point, side: Hashable) -> Place:
        if side not in self._boxes:
            low, high = max(map(bounds_of, draw().words()), key=lambda box: abs(box[1] - box[0]))
            self._boxes[side] = low.toward(high, 0.5) - end, (high - low) * 0.5
        offset, half = self._boxes[side]
        return Place(price, draw, end + offset, half)


def fixed(layout: Layout) -> list[Place]:
    return [Place(0, lambda: layout, ORIGIN)]


@dataclass(frozen=True)
class Scene:
    """What an annotation may ask of the view that it is in."""

    figure: Figure
    scale: float
    language: Language

    @cached_property
    def _curves(self) -> CurveIndex:
        return CurveIndex([*self.figure.edges, *(guide.curve for guide in self.figure.guides)])

    @cached_property
    def outline(self) -> Geometry:
        """The part with the neighbours that are drawn around it."""
        adjacent = (shapely.Polygon(guide.curve.points()) for guide in self.figure.guides if guide.kind == "adjacent")
        return shapely.union_all([self.figure.outline, *adjacent])

    def scale_between(self, first: Point, second: Point) -> float:
        """Returns the scale of a distance on paper, which is smaller across a break."""
        low, high = sorted((first.x / self.scale, second.x / self.scale))
        missing = sum(length for x, length in self.figure.seams if low < x < high)
        return self.scale * (high - low) / (high - low + missing) if missing else self.scale

    def shows(self, point: Point) -> bool:
        return self._curves.passes(point, ON_THE_PART * self.scale)

    def depth_crossed(self, point: Point, heading: Point) -> float:
        """How much of the part lies between a point and the open paper in that direction."""
        return float(self._interior.intersection(shapely.LineString([point, point + heading * 1e4])).length)

    def length_alongside(self, point: Point, heading: Point) -> float:
        """The same, counting what passes close by."""
        return float(self._surroundings.intersection(shapely.LineString([point, point + heading * 1e4])).length)

    @cached_property
    def _surroundings(self) -> Geometry:
        return self.outline.buffer(3, quad_segs=3)

    @cached_property
    def _interior(self) -> Geometry:
        return self.outline.buffer(-0.3)

    def reach(self, heading: Point, between: tuple[Point, Point] | None = None) -> float:
        """How far the view extends along `heading`: all of it, or only abreast of two points."""
        region = self.outline
        if between:
            first, second, far = *between, heading * 1e4
            strip = shapely.multipoints([first - far, first + far, second - far, second + far]).convex_hull.buffer(0.5)
            region = region.intersection(strip) if region.intersects(strip) else region
        return float((shapely.get_coordinates(region) @ np.array(heading)).max(initial=-1e3))
