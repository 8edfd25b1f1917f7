"""Mass and inertia of a turned part from its contour, for sizing, which has no kernel to ask."""

import math
from itertools import pairwise

from mechdraft.geometry.curves import Contour
from mechdraft.standards.materials import Material
from mechdraft.text.units import DENSITY


def turned_mass(contour: Contour, material: Material) -> float:
    return material.density * DENSITY * _moment(contour, 1)


def turned_inertia(contour: Contour, material: Material) -> float:
    """About its axis."""
    return material.density * DENSITY * _moment(contour, 3)


def _moment(contour: Contour, power: int) -> float:
    """∬ 2π rⁿ dr dz, as an integral around the contour."""
    around = sum(
        (end.x - start.x) * sum(start.y**index * end.y ** (power + 1 - index) for index in range(power + 2))
        for segment in contour
        for start, end in pairwise(segment.points())
    )
    return math.tau * abs(around) / ((power + 1) * (power + 2))
