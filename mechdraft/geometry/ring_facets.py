"""Triangles for faces that run all the way around an axis, laid between circles.

The kernel's mesher takes seconds over one large torus or ball.
"""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Plane, GeomAbs_Sphere, GeomAbs_Torus
from OCP.gp import gp_Ax1, gp_Pnt, gp_Vec
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED
from OCP.TopoDS import TopoDS, TopoDS_Face

from mechdraft.geometry.shapes import Placement, Vector, cross, dot
from mechdraft.geometry.tooth_profile import Array, cartesian
from mechdraft.geometry.topology import members_of

Circle = tuple[float, float]  # z and radius

_SAME = 1e-6
_FEWEST_CHORDS = 16  # with fewer, a picture would show their corners as edges
_TURNED = {GeomAbs_Cylinder: "Cylinder", GeomAbs_Cone: "Cone", GeomAbs_Sphere: "Sphere", GeomAbs_Torus: "Torus"}


class Ring(NamedTuple):
    """A face between circles about the Z axis of a frame. Seen with z to the right, its metal is to their right."""

    frame: Placement
    circles: list[Circle]


def ring_of(face: TopoDS_Face, error: float) -> Ring | None:
    """Returns None if anything but whole circles and a seam bounds the face."""
    surface, edges = BRepAdaptor_Surface(face), map(TopoDS.Edge, members_of(face, TopAbs_EDGE))
    rims = [
        BRepAdaptor_Curve(one) for one in edges if not (BRep_Tool.Degenerated_s(one) or BRep_Tool.IsClosed_s(one, face))
    ]
    kind = surface.GetType()
    if not (kind in _TURNED or kind == GeomAbs_Plane) or not all(map(_is_whole_circle, rims)):
        return None
    axes = [rim.Circle().Axis() for rim in rims]
    axes += [getattr(surface, _TURNED[kind])().Position().Axis()] if kind in _TURNED else []
    if not all(_are_in_line(axes[0], axis) for axis in axes[1:]):
        return None
    frame = _frame_on(axes[0].Location().Coord(), axes[0].Direction().Coord())
    circles = [_circle_through(rim.Value(0), frame) for rim in rims]
    if kind == GeomAbs_Plane:
        circles = circles if len(circles) == 2 else [*circles, (circles[0][0], 0)]
    else:
        circles = [_snapped(_circle_through(point, frame), circles) for point in _meridian(surface, error)]
    is_outward = _runs_outward(surface, frame, circles) != (face.Orientation() == TopAbs_REVERSED)
    return Ring(frame, circles if is_outward else circles[::-1])


def ring_facets(rings: Iterable[Ring], neighbours: Array, error: float) -> Iterator[Array]:
    """Facing outward. A circle that a face shares with `neighbours`, which are points, takes theirs."""
    in_frames: dict[Placement, tuple[Array, Array]] = {}
    for frame, circles in rings:
        axes = np.array([frame.x_axis, frame.y_axis, frame.z_axis])
        if frame not in in_frames:
            own = (neighbours - frame.origin) @ axes.T
            in_frames[frame] = own, np.hypot(own[:, 0], own[:, 1])
        own, radii = in_frames[frame]
        loops = [_loop(circle, error) for circle in circles]
        for end in 0, -1:
            z, radius = circles[end]
            if radius > _SAME and len(shared := own[(abs(own[:, 2] - z) < _SAME) & (abs(radii - radius) < _SAME)]):
                loops[end] = _in_turn(shared)
        yield np.concatenate([strip for pair in pairwise(loops) for strip in _strips(*pair)]) @ axes + frame.origin


def chords_around(radius: float, error: float) -> int:
    """In steps of a quarter octave, so that near circles are mostly divided alike."""
    needed = max(math.pi * math.sqrt(radius / (2 * error)), _FEWEST_CHORDS)
    return 4 * math.ceil(2 ** (math.ceil(4 * math.log2(needed)) / 4) / 4)


def _is_whole_circle(edge: BRepAdaptor_Curve) -> bool:
    return bool(edge.GetType() == GeomAbs_Circle and edge.LastParameter() - edge.FirstParameter() > math.tau - _SAME)


def _are_in_line(first: gp_Ax1, second: gp_Ax1) -> bool:
    return bool(first.IsCoaxial(second, _SAME, _SAME) or first.IsCoaxial(second.Reversed(), _SAME, _SAME))


@lru_cache(maxsize=256)
def _frame_on(point: Vector, along: Vector) -> Placement:
    """The same for every point and either direction of one axis, so that two faces divide their circle alike."""
    sign = math.copysign(1, dot(along, (0.17, 0.41, 1)))
    z_axis = sign * np.array(along)
    x_axis = np.eye(3)[int(abs(z_axis[0]) > 0.9)]
    x_axis -= z_axis * (x_axis @ z_axis)
    vectors = point - z_axis * (z_axis @ point), x_axis / np.linalg.norm(x_axis), z_axis
    return Placement(*(tuple((vector.round(12) + 0.0).tolist()) for vector in vectors))


def _circle_through(point: gp_Pnt, frame: Placement) -> Circle:
    spoke: Any = [own - origin for own, origin in zip(point.Coord(), frame.origin, strict=True)]
    return round(dot(spoke, frame.z_axis), 8), round(math.hypot(*cross(spoke, frame.z_axis)), 8)


def _snapped(circle: Circle, rims: Iterable[Circle]) -> Circle:
    """Its edges count for more than its surface, since it shares them."""
    return next((rim for rim in rims if math.dist(rim, circle) < 100 * _SAME), circle)


def _meridian(surface: BRepAdaptor_Surface, error: float) -> list[gp_Pnt]:
    first, last, kind, count = surface.FirstVParameter(), surface.LastVParameter(), surface.GetType(), 1
    if kind in (GeomAbs_Sphere, GeomAbs_Torus):
        radius = surface.Sphere().Radius() if kind == GeomAbs_Sphere else surface.Torus().MinorRadius()
        count = math.ceil((last - first) * math.sqrt(radius / (8 * error)))
    return [surface.Value(0, first + (last - first) * step / count) for step in range(count + 1)]


def _runs_outward(surface: BRepAdaptor_Surface, frame: Placement, circles: list[Circle]) -> bool:
    """Whether triangles laid along the circles in this order would face as the surface does."""
    point, around, along = gp_Pnt(), gp_Vec(), gp_Vec()
    surface.D1(0, (surface.FirstVParameter() + surface.LastVParameter()) / 2, point, around, along)
    if surface.GetType() == GeomAbs_Plane:
        return (circles[0][1] - circles[1][1]) * dot(around.Crossed(along).Coord(), frame.z_axis) > 0
    # The circles follow the second parameter, so the first must turn anticlockwise about the frame's axis.
    spoke: Any = [own - origin for own, origin in zip(point.Coord(), frame.origin, strict=True)]
    return dot(cross(spoke, around.Coord()), frame.z_axis) > 0


def _in_turn(points: Array) -> Array:
    """Each once, by rising angle."""
    points = points[np.argsort(np.arctan2(points[:, 1], points[:, 0]))]
    return np.asarray(points[abs(points - np.roll(points, 1, axis=0)).max(axis=1) > 10 * _SAME])


def _loop(circle: Circle, error: float) -> Array:
    """Its points, by rising angle from −π."""
    z, radius = circle
    if radius < _SAME:
        return np.array([[0, 0, z]], dtype=float)
    return np.asarray(_unit_loop(chords_around(radius, error)) * (radius, radius, z))


@lru_cache(maxsize=64)
def _unit_loop(count: int) -> Array:
    return cartesian(np.ones(count), (np.arange(1, count + 1) / count - 0.5) * math.tau, np.ones(count))


def _strips(first: Array, second: Array) -> Iterator[Array]:
    """Each side of either loop, joined to the point that the other loop has reached by then."""
    ends = []
    for loop in first, second:
        angles = np.arctan2(loop[:, 1], loop[:, 0]) if len(loop) > 1 else np.zeros(1)
        ends.append(np.maximum.accumulate((angles + np.append(angles[-1] - math.tau, angles[:-1])) / 2))
    if len(first) > 1:
        across = second[np.searchsorted(ends[1], ends[0], "left") - 1]
        yield np.stack([first[np.arange(-1, len(first) - 1)], first, across], axis=1)
    if len(second) > 1:
        across = first[np.searchsorted(ends[0], ends[1], "right") - 1]
        yield np.stack([second, second[np.arange(-1, len(second) - 1)], across], axis=1)
