"""Sizes over balls, an internal gear and sliding, from KISSsoft reports in the repository gfsReboucas/Drivetrain.

They are stage_02 and stage_03 of the NREL 5 MW gearbox. Shifts are printed to four places, which is up to
0.002 mm on a diameter at these modules.
"""

from math import radians

import pytest
from pytest import approx

from mechdraft.sizing.gears.geometry import Teeth
from mechdraft.sizing.gears.internal import InternalTeeth
from mechdraft.sizing.gears.measuring import ball_size, normal_backlash
from mechdraft.sizing.gears.pair import mesh
from mechdraft.sizing.gears.shifts import shift_sum, specific_sliding

RING = InternalTeeth(21, 93, shift=0.1171)


@pytest.mark.parametrize(
    ("teeth", "ball", "sizes"),
    [
        (Teeth(21, 18, shift=0.389), 45, (466.306, 465.974, 466.079)),
        (Teeth(21, 36, shift=0.5039), 40, (836.492, 835.961, 836.128)),
        (Teeth(14, 24, radians(10), shift=0.48), 28, (397.284, 396.921, 397.035)),
        (Teeth(14, 95, radians(10), shift=0.6691), 25, (1404.574, 1403.756, 1403.997)),
        (RING, 35, (1900.511, 1901.454, 1901.836)),
    ],
    ids=["sun", "planet", "helical even", "helical odd", "internal odd"],
)
def test_size_over_balls_and_its_limits(teeth, ball, sizes):
    assert ball_size(teeth, ball)[1:] == approx(sizes, abs=3e-3)


def test_internal_gear():
    assert (RING.tip_diameter, RING.root_diameter) == approx((1906.081, 2000.581), abs=3e-3)
    assert RING.thickness == approx(34.777, abs=2e-3)
    assert RING.tip_land(RING.tip_diameter) == approx(18.937, abs=2e-3)


def test_shift_sum_sliding_and_backlash_of_sun_and_planet():
    pair, _ = mesh(Teeth(21, 18, shift=0.389), 36, 0.5039, 550)
    assert shift_sum(pair.pinion, 36, 584) == approx(0.8929, abs=5e-5)
    assert specific_sliding(pair) == approx((-1.588, -1.143), abs=1e-3)
    # The report turns its circumferential backlash to the normal one by αn, where αwt is exact: 3 % apart here.
    assert normal_backlash(pair) == approx((0.266, 0.460), rel=0.035)
