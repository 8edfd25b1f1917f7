"""The frame's stresses as a PNG picture: a cheek from outside, and the other from between the two."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from mechdraft.finite_elements.frame_check import FrameAnalysis
from mechdraft.geometry.arrays import Array
from mechdraft.text.messages import Language, Message, say


def write_stress_picture(analysis: FrameAnalysis, language: Language, path: Path) -> None:
    """The scale ends at the throat's limit. Sharp corners at the welds, where stress has no limit, may pass it."""
    triangles, stresses = _split(analysis.triangles, analysis.stresses[..., None])
    limit = next(check.limit for check in analysis.calculation.checks if check.name == "frame.fe.throat_stress")
    figure = Figure(figsize=(11, 7.5), layout="constrained")
    both = figure.subplots(1, 2, sharey=True)
    depths = triangles[..., 2].mean(axis=1)
    for axes, title, nearest in zip(both, (Message("From outside"), Message("From inside")), (np.inf, 0), strict=True):
        order = [index for index in np.argsort(depths, kind="stable") if depths[index] < nearest]
        faces = PolyCollection(list(triangles[order, :, :2]), antialiased=False, linewidth=0)
        faces.set(
            array=stresses[order].mean(axis=(1, 2)), cmap=colormaps["turbo"].resampled(18), norm=Normalize(0, limit)
        )
        axes.add_collection(faces)
        axes.set(aspect="equal", title=say(title, language), xlabel="mm")
        axes.autoscale()
    figure.colorbar(faces, ax=both, extend="max", shrink=0.8, label=say(Message("von Mises stress, MPa"), language))
    peak = analysis.calculation.values["frame.fe.throat_stress"].value
    figure.suptitle(say(Message("Frame under its rated force: {} MPa in the throat", round(peak, 1)), language))
    figure.savefig(path, dpi=110, metadata={"Software": None})


def _split(*fields: Array) -> list[Array]:
    """Each triangle in four, for smoother bands."""
    quarters = [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)]
    return [
        np.concatenate([field, (field + np.roll(field, -1, axis=1)) / 2], axis=1)[:, quarters].reshape(
            -1, *field.shape[1:]
        )
        for field in fields
    ]
