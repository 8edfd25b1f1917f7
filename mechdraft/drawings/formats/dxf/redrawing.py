"""Help for the CAD programs that ignore the picture of a dimension, and draw it again from its points."""

from collections.abc import Iterator

from mechdraft.drawings.lettering import Text
from mechdraft.drawings.marks import Measure, Outline
from mechdraft.drawings.style import EXTENSION_GAP, TEXT_GAP
from mechdraft.geometry.curves import Line

_WIDEST_FONT = 1.1  # LibreCAD's own lettering, against ours
_SHORTEST_LINE = 0.01


def definition_points(measure: Measure) -> Outline:
    """Returns the points for the DXF entity. Those of a linear dimension lie along the measured direction.

    FreeCAD measures straight from one point to the other. Both go to the level that is nearer the dimension line.
    """
    if measure.kind != "linear":
        return measure.points
    *ends, tip = measure.points
    across = measure.direction.left
    level = min(map(across.dot, ends), key=lambda level: abs(level - across.dot(tip)))
    return *(end + across * (level - across.dot(end)) for end in ends), tip


def lines_for_librecad(label: Text, measure: Measure) -> Iterator[Line]:
    """Yields what LibreCAD leaves out: the rest of an extension line, and the line under an outside label."""
    if measure.kind != "linear":
        return
    along, across, (first, second, tip) = measure.direction, measure.direction.left, measure.points
    for end, moved in zip((first, second), definition_points(measure), strict=False):
        if abs(moved - end) > _SHORTEST_LINE:
            yield Line(end, moved + (moved - end).unit * EXTENSION_GAP)
    low, high = sorted((along.dot(first), along.dot(second)))
    start, stop = (along.dot(label.point(share * label.width, 0)) for share in (0, 1))
    if label.width * _WIDEST_FONT > high - low:
        stop += (label.width + high - low) / 2 + TEXT_GAP  # it pushes a long label this far along
    level = across * across.dot(tip)
    for near, far in (start, low), (high, stop):
        if far - near > _SHORTEST_LINE:
            yield Line(level + along * near, level + along * far)
