"""The bars to saw, as `sawing.csv`."""

import math
from collections.abc import Sequence
from pathlib import Path

from mechdraft.assemblies.machine import Item
from mechdraft.reports.parts_list import write_table
from mechdraft.text.units import DENSITY, KILOGRAM


def write_sawing_list(items: Sequence[Item], path: Path) -> None:
    """For the parts that are turned from bar, if there are any. The mass is that of one blank, in kg."""
    rows = []
    for item in items:
        if bar := item.part.bar():
            material = item.part.material
            mass = math.pi / 4 * bar.diameter**2 * bar.length * material.density * DENSITY / KILOGRAM
            figures = f"{bar.diameter:g}", f"{bar.length:g}", f"{mass:.3f}"
            rows.append([item.part.id, len(item.placements), material.name, *figures])
    if rows:
        write_table(("id", "quantity", "material", "diameter", "length", "mass"), rows, path)
