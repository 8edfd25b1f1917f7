"""The still picture, against the areas that it must cover."""

import io

import numpy as np
import pytest
from PIL import Image

from mechdraft.geometry.meshes.coarse import Mesh
from mechdraft.geometry.meshes.shading import Painted, shaded_png

SQUARE = np.array([[0, 1, 2], [0, 2, 3]])
IN_PLACE = np.array([[*np.eye(3), (0, 0, 0)]], dtype=float)


def test_the_nearer_face_hides_the_farther_and_a_back_face_is_not_drawn():
    """A level square, a ramp that rises through it at three quarters of its width, and a lid that faces away."""
    level = Painted(Mesh(np.array([(0, 0, 0), (8, 0, 0), (8, 8, 0), (0, 8, 0)]), SQUARE), (1, 0, 0), IN_PLACE)
    ramp = Painted(Mesh(np.array([(0, 0, -6), (8, 0, 2), (8, 4, 2), (0, 4, -6)]), SQUARE), (0, 0, 1), IN_PLACE)
    lid = Painted(Mesh(level.mesh.vertices + np.array([0, 0, 5]), SQUARE[:, ::-1]), (0, 1, 0), IN_PLACE)
    picture = np.asarray(Image.open(io.BytesIO(shaded_png([ramp, level, lid], np.eye(3)))), int)
    red, green, blue = (picture[..., colour] == picture.sum(axis=2) for colour in range(3))
    assert not green.any()
    assert blue.sum() / (red.sum() + blue.sum()) == pytest.approx(1 / 8, abs=0.002)
    assert np.argwhere(blue).mean(axis=0) / picture.shape[:2] == pytest.approx([3 / 4, 7 / 8], abs=0.01)
