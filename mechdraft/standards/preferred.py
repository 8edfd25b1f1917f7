"""Rounding to the sizes that a workshop expects."""

import math
from collections.abc import Sequence

# The shaft ends of ISO/R 775, as far as standard keys go.
SEAT_DIAMETERS = (
    *(12, 14, 16, 18, 19, 20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48, 50, 55, 60, 65, 70, 75),
    *(80, 85, 90, 95, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200, 220),
)
PLATES = (6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 180, 200)
_R20 = (100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900)
_R40_BETWEEN = (106, 118, 132, 150, 170, 190, 212, 236, 265, 300, 335, 375, 425, 475, 530, 600, 670, 750, 850, 950)
R40 = tuple(number * decade / 10 for decade in (1, 10, 100, 1000) for number in sorted(_R20 + _R40_BETWEEN))
_EDGE_SIZES = (0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 4, 5)


def round_up(value: float, step: float = 1) -> float:
    return math.ceil(value / step - 1e-9) * step


def round_down(value: float, step: float = 1) -> float:
    return -round_up(-value, step)


def next_of(sizes: Sequence[float], least: float) -> float:
    """The first of rising sizes that is large enough. Past their end, the next ten."""
    return next((size for size in sizes if size >= least - 1e-9), round_up(least, 10))


def edge_size(at_most: float) -> float:
    """The largest usual chamfer or fillet within a limit, or 0 where there is no room for one."""
    return max((size for size in _EDGE_SIZES if size <= at_most + 1e-9), default=0)


def end_chamfer(diameter: float) -> float:
    """The lead-in chamfer of a seat or a bore."""
    return 0.5 if diameter <= 18 else 1 if diameter <= 50 else 2 if diameter <= 150 else 3
