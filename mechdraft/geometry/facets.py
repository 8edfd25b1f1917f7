"""A solid's triangles, as an array of shape (count, 3 corners, xyz)."""

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location

from mechdraft.geometry.ring_facets import ring_facets, ring_profile
from mechdraft.geometry.tooth_profile import Array


def facets(solid: cq.Shape, chord_error: float) -> Array:
    """Facing outward. The error is absolute, where CadQuery's own export takes it as a share of each edge."""
    return np.concatenate(facets_by_face(solid, chord_error))


def facets_by_face(solid: cq.Shape, chord_error: float) -> list[Array]:
    faces = solid.copy().Faces()  # a mesh left on the shared solid would move its bounding box
    # Each direction of a face takes half the error. The kernel too strays to twice what it is asked for.
    error = chord_error / 2
    profiles = [ring_profile(face, error) for face in faces]
    others = [face for face, profile in zip(faces, profiles, strict=True) if not profile]
    BRepMesh_IncrementalMesh(cq.Compound.makeCompound(others).wrapped, error, False, 0.5, isInParallel=True)
    meshed = list(map(_of_face, others))
    points = np.concatenate([np.empty((0, 3, 3)), *meshed]).reshape(-1, 3)
    rings = (ring_facets(face, one, points, error) for face, one in zip(faces, profiles, strict=True) if one)
    return [*meshed, *rings]


def _of_face(face: cq.Face) -> Array:
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face.wrapped, location)
    placed = location.Transformation()
    nodes = np.array([mesh.Node(index + 1).Transformed(placed).Coord() for index in range(mesh.NbNodes())])
    corners = np.array([mesh.Triangle(index + 1).Get() for index in range(mesh.NbTriangles())]) - 1
    triangles: Array = nodes[corners[:, ::-1] if face.wrapped.Orientation() == TopAbs_REVERSED else corners]
    return triangles
