"""Binary STL files."""

from pathlib import Path

import numpy as np

from mechdraft.geometry.arrays import Array
from mechdraft.geometry.kernel import solid
from mechdraft.geometry.meshes.facets import facets
from mechdraft.geometry.meshes.gear_facets import gear_facets
from mechdraft.geometry.shapes import Shape, Toothed

_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def write_stl(shape: Shape, path: Path, chord_error: float) -> None:
    triangles = triangles_of(shape, chord_error)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    records = np.zeros(len(triangles), _RECORD)
    records["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    records["corners"] = triangles
    header = b"mechdraft, in mm".ljust(80) + len(records).to_bytes(4, "little")
    path.write_bytes(header + records.tobytes())


def triangles_of(shape: Shape, chord_error: float) -> Array:
    return _welded(gear_facets(shape, chord_error) if isinstance(shape, Toothed) else facets(solid(shape), chord_error))


def _welded(triangles: Array) -> Array:
    """Readers join triangles by equal coordinates, so a corner must be the same in all of them to the last bit."""
    # A grid off the round numbers, on which exact sizes would otherwise fall to either side.
    step = 2.0**-16
    snapped = triangles / step
    snapped += 0.38197  # in place: fresh memory takes longer than the arithmetic
    np.floor(snapped, out=snapped)
    snapped *= step
    x, y, z = snapped.T.astype(np.float32, order="C")
    following = [1, 2, 0]
    collapsed = ((x == x[following]) & (y == y[following]) & (z == z[following])).any(axis=0)
    kept: Array = snapped[~collapsed] if collapsed.any() else snapped
    return kept
