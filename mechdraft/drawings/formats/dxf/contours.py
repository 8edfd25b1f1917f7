"""Bare, closed 1:1 contours for CAM."""

import math
from collections.abc import Iterable
from pathlib import Path

from mechdraft.drawings.formats.dxf.blanks import contour_blank
from mechdraft.drawings.formats.dxf.entities import Document
from mechdraft.geometry.curves import Arc, Contour


def write_contours(contours: Iterable[Contour], path: Path) -> None:
    document = Document(contour_blank(), 1)
    for contour in contours:
        segments = [*contour] if len(contour) > 1 else [contour[0].between(0, 0.5), contour[0].between(0.5, 1)]
        bulges = [math.tan(one.sweep / 4) if isinstance(one, Arc) else 0 for one in segments]
        document.model_space.add_polyline([one.start for one in segments], "0", closed=True, bulges=bulges)
    document.save(path)
