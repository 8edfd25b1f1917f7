"""A solid's triangles, as an array of shape (count, 3 corners, xyz)."""

from itertools import repeat

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Compound, TopoDS_Face

from mechdraft.geometry.ring_facets import ring_facets, ring_of
from mechdraft.geometry.tooth_profile import Array
from mechdraft.geometry.topology import members_of

_SHARPEST_TURN = 0.45  # between two chords, in radians


def facets(solid: cq.Shape, chord_error: float) -> Array:
    """Facing outward. The error is absolute, where CadQuery's own export takes it as a share of each edge."""
    return np.concatenate(facets_by_face(solid, chord_error))


def facets_by_face(solid: cq.Shape, chord_error: float) -> list[Array]:
    # A mesh left on the shared solid would move its bounding box.
    faces = [TopoDS.Face(face) for face in members_of(solid.copy().wrapped, TopAbs_FACE)]
    # Each direction of a face takes half the error. The kernel too strays to twice what it is asked for.
    error = chord_error / 2
    rings = [ring_of(face, error) for face in faces]
    others, together, builder = (
        [one for one, ring in zip(faces, rings, strict=True) if not ring],
        TopoDS_Compound(),
        BRep_Builder(),
    )
    builder.MakeCompound(together)
    for face in others:
        builder.Add(together, face)
    BRepMesh_IncrementalMesh(together, error, False, _SHARPEST_TURN)
    meshes = list(map(_mesh_of, others))
    nodes = np.concatenate([np.empty((0, 3)), *(nodes for nodes, _ in meshes)])
    return [*(nodes[corners] for nodes, corners in meshes), *ring_facets(filter(None, rings), nodes, error)]


def _mesh_of(face: TopoDS_Face) -> tuple[Array, NDArray[np.intp]]:
    """Returns its nodes, and those of each triangle."""
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face, location)
    nodes = map(mesh.Node, range(1, mesh.NbNodes() + 1))
    if not location.IsIdentity():
        nodes = map(gp_Pnt.Transformed, nodes, repeat(location.Transformation()))
    corners = np.array([one.Get() for one in map(mesh.Triangle, range(1, mesh.NbTriangles() + 1))]) - 1
    return np.array([node.Coord() for node in nodes]), corners[:, :: -1 if face.Orientation() == TopAbs_REVERSED else 1]
