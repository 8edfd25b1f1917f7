"""Triangles for flat faces. The kernel's mesher takes several times as long over one with large circles."""

import math

import numpy as np
import shapely
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Line
from OCP.TopAbs import TopAbs_REVERSED, TopAbs_WIRE
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Edge, TopoDS_Face
from OCP.TopTools import TopTools_IndexedMapOfShape

from mechdraft.geometry.ring_facets import chords_around
from mechdraft.geometry.tooth_profile import Array
from mechdraft.geometry.topology import members_of


class EdgePoints:
    """The points of each edge, from its start to its end. Both its faces must use the same."""

    def __init__(self, error: float) -> None:
        self._error, self._edges, self._points = error, TopTools_IndexedMapOfShape(), dict[int, Array]()

    def set(self, edge: TopoDS_Edge, points: Array) -> None:
        self._points[self._edges.Add(edge)] = points

    def of(self, edge: TopoDS_Edge) -> Array | None:
        """Returns None for a new one that is neither line nor arc."""
        if (number := self._edges.Add(edge)) not in self._points:
            curve = BRepAdaptor_Curve(edge)
            if curve.GetType() not in (GeomAbs_Line, GeomAbs_Circle):
                return None
            ends = (BRep_Tool.Pnt_s(one).Coord() for one in (TopExp.FirstVertex_s(edge), TopExp.LastVertex_s(edge)))
            self._points[number] = np.vstack([next(ends), self._between_ends(curve), next(ends)])
        return self._points[number]

    def _between_ends(self, curve: BRepAdaptor_Curve) -> Array:
        if curve.GetType() == GeomAbs_Line:
            return np.empty((0, 3))
        circle, first, last = curve.Circle(), curve.FirstParameter(), curve.LastParameter()
        count = math.ceil(chords_around(circle.Radius(), self._error) * (last - first) / math.tau - 1e-9)
        angles, axes = np.linspace(first, last, count + 1)[1:-1], (circle.XAxis(), circle.YAxis())
        spokes = np.column_stack([np.cos(angles), np.sin(angles)]) @ [axis.Direction().Coord() for axis in axes]
        return np.asarray(circle.Location().Coord() + circle.Radius() * spokes)


def flat_facets(face: TopoDS_Face, edges: EdgePoints) -> Array | None:
    """Facing outward. Returns None where its chords cross, as those of a hole very near a rim can."""
    loops = []
    for wire in members_of(face, TopAbs_WIRE):
        explorer, runs = BRepTools_WireExplorer(TopoDS.Wire(wire), face), []
        while explorer.More():
            if (points := edges.of(edge := explorer.Current())) is None:
                return None
            runs.append(points[:0:-1] if edge.Orientation() == TopAbs_REVERSED else points[:-1])
            explorer.Next()
        loops.append(np.concatenate(runs))
    if min(map(len, loops)) < 3:
        return None
    plane = BRepAdaptor_Surface(face, False).Plane().Position()
    axes = np.transpose([plane.XDirection().Coord(), plane.YDirection().Coord()])
    in_plane = [loop @ axes for loop in loops]
    outer, *holes = sorted(in_plane, key=lambda loop: -np.ptp(loop[:, 0]))
    if not (area := shapely.Polygon(outer, holes)).is_valid:
        return None
    triangles = shapely.constrained_delaunay_triangles(area)
    triangles = shapely.orient_polygons(triangles, exterior_cw=face.Orientation() == TopAbs_REVERSED)
    corners = (shapely.get_coordinates(triangles) @ (1, 1j)).reshape(-1, 4)[:, :3]
    # Each corner is looked up among the edges' points, so that it stays theirs to the last bit.
    known = np.concatenate(in_plane) @ (1, 1j)
    if len(corners) != len(known) + 2 * len(holes) - 2:
        return None
    order = known.argsort()
    return np.asarray(np.concatenate(loops)[order[known[order].searchsorted(corners)]])
