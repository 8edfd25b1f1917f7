"""Names for the kinds of NumPy array, and counting through runs of entries."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]


def spread(counts: Indices) -> tuple[Indices, Indices]:
    """Returns, for runs of these lengths, the run that each entry is in and its place there."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
