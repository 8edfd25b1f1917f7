"""Straight-sided splines, centred on the inner diameter (ISO 14, NF E 22-131)."""

import math
import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

from mechdraft.errors import DesignError
from mechdraft.standards.reading import rows
from mechdraft.text.messages import Message, listed

Series: TypeAlias = Literal["light", "medium"]

_NAME = re.compile(r"\d{1,3}(x\d{1,4}(\.\d+)?){2,3}")
# Limits for a size that is not in the standard.
_COUNTS = range(4, 41, 2)
_LARGEST_OUTER = 500
_LARGEST_RATIO = 1.5  # of the outer diameter to the inner
_WIDEST_TOOTH = 0.9  # of the pitch, as a chord of the inner circle


@dataclass(frozen=True)
class Spline:
    count: int
    inner: float
    outer: float
    width: float

    @property
    def designation(self) -> str:
        return f"{self.count} × {self.inner:g} × {self.outer:g}"

    @property
    def is_standard(self) -> bool:
        return self in splines("light") + splines("medium")

    @property
    def flank(self) -> float:
        """The height that bears: the tooth's, less the two broken edges."""
        return (self.outer - self.inner) / 2 - 2 * self.edge_break

    @property
    def edge_break(self) -> float:
        return 0.2 if self.outer <= 32 else 0.3 if self.outer <= 54 else 0.4


def splines(series: Series) -> list[Spline]:
    sizes = (row for row in rows("splines") if row["series"] == series)
    return [Spline(int(row["count"]), float(row["inner"]), float(row["outer"]), float(row["width"])) for row in sizes]


def spline_named(name: str) -> Spline:
    """Reads `6x23x26` for a size of ISO 14, or `6x28.9x34.9x8.7` for any other with its tooth width."""
    if not _NAME.fullmatch(plain := re.sub(r"\s", "", name).lower().replace(",", ".").replace("×", "x")):
        raise DesignError(Message("is no spline: write count x inner x outer, as in 6x23x26, and perhaps x width"))
    count, inner, outer, *width = map(float, plain.split("x"))
    if width:
        size = Spline(int(count), inner, outer, width[0])
        is_sound = size.count in _COUNTS and size.flank > 0 and outer <= min(_LARGEST_RATIO * inner, _LARGEST_OUTER)
        if not (is_sound and 0 < size.width < _WIDEST_TOOTH * inner * math.sin(math.pi / count)):
            raise DesignError(Message("cannot be cut: use an even count from 4 to 40, with teeth that leave gaps"))
        return size
    nearest = min(splines("light") + splines("medium"), key=lambda one: abs(one.inner - inner) + abs(one.outer - outer))
    if (nearest.count, nearest.inner, nearest.outer) != (count, inner, outer):
        raise DesignError(Message("is no size of ISO 14: use {}, or add the tooth width", nearest.designation))
    return nearest


def spline_of(series: Series, side: Literal["inner", "outer"], diameter: float) -> Spline:
    by_size = {getattr(size, side): size for size in splines(series)}
    if diameter not in by_size:
        which = Message("inner diameter") if side == "inner" else Message("outer diameter")
        raise DesignError(Message("no {} spline has an {} of {:g}: use {}", series, which, diameter, listed(by_size)))
    return by_size[diameter]
