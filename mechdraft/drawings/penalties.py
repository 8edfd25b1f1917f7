"""What an annotation pays at a place for what it touches there: in the view, and of other annotations.

Places are judged in batches, as arrays of shapes. One by one, the calls to shapely would take most of a build.
"""

from collections.abc import Callable, Sequence, Sized
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mechdraft.drawings.marks import Mark, Outline
from mechdraft.drawings.scene import Layout, Scene
from mechdraft.geometry.curves import Point
from mechdraft.geometry.planar import Geometries, linestrings, linework
from mechdraft.geometry.tooth_profile import Array

CLASH = 1000.0  # anything that the sheet check would report
_OVERLAID = 300.0
_CROWDING = 30.0
_ON_HATCH = 14.0
_ON_PART = 10.0
_CROSSING = 7.0
_NEAR_EDGE = 4.0
_ON_AXIS = 3.0
_OVER_EDGE = 0.7
_ALONG_EDGE = 3.0  # for each mm
_THROUGH_HATCH = 0.6  # for each mm
_SPRAWL = 0.6  # for each mm past the view, when room is short

_CLEARANCE = 0.45
_BREATHING_ROOM = 1.2
_ELBOW_ROOM = 2.0
_CELL = 0.25
_BESIDE_EDGE = 3  # cells
_SAMPLING = 0.5
_NOTHING = shapely.GeometryCollection()


class Footprints(NamedTuple):
    """The shapes of some layouts, one entry for each. A lane is a spine with its elbow room."""

    words: Geometries
    lines: Geometries
    spines: Geometries
    lanes: Geometries
    are_balloons: NDArray[np.bool_]

    @staticmethod
    def of(layouts: Sequence[Layout]) -> "Footprints":
        boxes = [
            [*_text_boxes(layout.marks), *(symbol.box() for symbol in layout.symbols), *layout.keeps_clear]
            for layout in layouts
        ]
        are_balloons = [layout.marks[0].balloon is not None for layout in layouts]
        spines = linestrings(
            [one.spine if whole else _trimmed(one.spine) for one, whole in zip(layouts, are_balloons, strict=True)]
        )
        return Footprints(
            _gathered(shapely.multipolygons, shapely.convex_hull(_flat(boxes)), boxes),
            _gathered(shapely.multilinestrings, _flat(paths := [_paths(layout.marks) for layout in layouts]), paths),
            spines,
            np.full(len(layouts), None),
            np.array(are_balloons),
        )

    @staticmethod
    def joined(all_of: Sequence["Footprints"]) -> "Footprints":
        return Footprints(*map(np.concatenate, zip(*all_of, strict=True)))

    def taken(self, indices: NDArray[np.intp]) -> "Footprints":
        """Lanes are slow to make, and wait until they are asked for here."""
        if len(new := indices[shapely.is_missing(self.lanes[indices])]):
            self.lanes[new] = shapely.buffer(self.spines[new], _ELBOW_ROOM, quad_segs=1, cap_style="flat")
        return Footprints(*(shapes[indices] for shapes in self))

    def prepared(self) -> "Footprints":
        shapely.prepare(np.concatenate(self[:4]))
        return self

    def charged_to(self, own: "Footprints") -> Array:
        """What each of `own` would pay for standing among these."""
        words, lines, spines, lanes, are_balloons = (shapes[:, None] for shapes in self)
        touches = shapely.intersects
        clashes = touches(words, own.words) | touches(lines, own.words) | touches(words, own.lines)
        overlaid = touches(spines, own.spines)
        crossed = overlaid.copy()
        if len((met := crossed.nonzero())[0]):
            crossed[met] = shapely.crosses(self.spines[met[0]], own.spines[met[1]])
        penalties = CLASH * (clashes | (crossed & are_balloons & own.are_balloons))
        penalties += _CROSSING * (touches(lines, own.spines) | touches(spines, own.lines)) + _CROSSING * crossed
        penalties += (_CROWDING * touches(lanes, own.lanes) + _OVERLAID * overlaid) * ~crossed
        return np.asarray(penalties.sum(axis=0))


class Ground:
    """The view without its annotations."""

    def __init__(self, scene: Scene) -> None:
        figure = scene.figure
        solid = [*figure.edges, *(guide.curve for guide in figure.guides if guide.kind != "axis")]
        edges, axes = linework(solid), linework(guide.curve for guide in figure.guides if guide.kind == "axis")
        self._edges = shapely.STRtree(shapely.get_parts(edges))
        self._hatch, self._part = shapely.union_all(list(figure.cuts.values())), scene.outline
        self._grounds = np.array([edges, self._hatch, axes, self._part], dtype=object)[:, None]
        self._surroundings = self._part.buffer(_BREATHING_ROOM, quad_segs=2)
        shapely.prepare([*self._grounds[:, 0], self._surroundings])
        reach = np.arange(-_BESIDE_EDGE, _BESIDE_EDGE + 1)
        around = [_cell_number(x, y) for x in reach for y in reach if np.hypot(x, y) <= _BESIDE_EDGE + 0.2]
        on_edges = np.unique(_cells(shapely.get_coordinates(edges.segmentize(_CELL))))
        self._beside_edges = np.sort((on_edges[:, None] + around).ravel())

    def charged_to(self, own: Footprints, at_home_inside: Sequence[bool]) -> Array:
        on_edge, on_hatch, on_axis, on_part = shapely.intersects(self._grounds, own.words)
        penalties = CLASH * on_edge + _ON_HATCH * on_hatch + _ON_AXIS * on_axis
        is_guest = ~np.array(at_home_inside)
        penalties += _ON_PART * (on_part & is_guest)
        penalties += _NEAR_EDGE * (shapely.intersects(self._surroundings, own.words) & is_guest & ~on_part)
        if (over_part := ~on_edge & shapely.intersects(self._part, own.spines)).any():
            penalties[over_part] += self._for_spines(own.spines[over_part])
        return np.asarray(penalties)

    def sprawl(self, own: Footprints) -> Array:
        overhangs = (shapely.bounds(own.words) - self._part.bounds) * (-1, -1, 1, 1)
        return np.asarray(_SPRAWL * np.fmax(overhangs, 0).sum(axis=1))

    def _for_spines(self, spines: Geometries) -> Array:
        """Lengths are counted in samples: exact overlays would take most of the placing time."""
        samples, owners = shapely.get_coordinates(shapely.segmentize(spines, _SAMPLING), return_index=True)
        step, cells = shapely.length(spines) / np.bincount(owners), _cells(samples)
        beside = self._beside_edges.take(np.searchsorted(self._beside_edges, cells), mode="clip") == cells
        crossed = np.bincount(self._edges.query(spines, "intersects")[0], minlength=len(spines))
        alongside = step * np.bincount(owners, beside) - 2.5 * (crossed + 2)
        hatched = step * np.bincount(owners, shapely.intersects_xy(self._hatch, samples))
        return np.asarray(
            _OVER_EDGE * crossed + _THROUGH_HATCH * hatched + (_ALONG_EDGE * alongside).clip(0, _CROWDING)
        )


def spoils_own_text(layout: Layout) -> bool:
    marks = layout.all_marks()
    lines = shapely.multilinestrings(linestrings(_paths(marks)))
    return bool(shapely.intersects(lines, shapely.convex_hull(linestrings(_text_boxes(marks)))).any())


def _text_boxes(marks: Sequence[Mark]) -> list[Sequence[Point]]:
    return [text.corners(_CLEARANCE) for mark in marks for text in mark.texts]


def _paths(marks: Sequence[Mark]) -> list[Sequence[Point]]:
    lines = (stroke.curve.points() for mark in marks for stroke in mark.all_strokes())
    return [*lines, *((*fill, fill[0]) for mark in marks for fill in mark.all_fills())]


def _flat(groups: Sequence[Sequence[Sequence[Point]]]) -> Geometries:
    return linestrings([path for group in groups for path in group])


def _gathered(collect: Callable[..., Geometries], parts: Geometries, groups: Sequence[Sized]) -> Geometries:
    """One shape for each group, of as many parts as that has entries."""
    shapes = np.full(len(groups), _NOTHING)
    if len(parts):
        collect(parts, indices=np.repeat(np.arange(len(groups)), list(map(len, groups))), out=shapes)
    return shapes


def _cells(points: Array) -> NDArray[np.int64]:
    return np.asarray(_cell_number(*np.rint(points / _CELL).astype(np.int64).T))


def _cell_number(column: Any, row: Any) -> Any:
    return column * 2**24 + row


def _trimmed(path: Outline) -> Outline:
    """A little shorter at both ends, so that dimensions in a chain do not count as touching."""
    if not path:
        return ()
    first, last = (
        end.toward(inner, min(0.6 / abs(inner - end), 1 / 3))
        for end, inner in ((path[0], path[1]), (path[-1], path[-2]))
    )
    return first, *path[1:-1], last
