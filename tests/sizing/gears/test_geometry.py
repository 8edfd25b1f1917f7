from math import radians

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechdraft.sizing.gears.cutting import cuttable
from mechdraft.sizing.gears.geometry import Teeth
from mechdraft.sizing.gears.pair import mesh
from mechdraft.text.messages import say


def test_normal_and_transverse_module_are_kept_apart():
    teeth = Teeth(2, 20, radians(20))
    assert (teeth.pitch_diameter, teeth.tip_diameter, teeth.root_diameter) == pytest.approx(
        (42.567, 46.567, 37.567), abs=5e-4
    )


def test_undercut_is_named_with_the_shift_that_avoids_it():
    (warning,) = cuttable(Teeth(2, 10), "gear")[1].warnings
    assert "x ≥ 0.415" in say(warning.words, "en")
    assert not cuttable(Teeth(2, 10, shift=0.415), "gear")[1].warnings


def test_a_pointed_tip_is_shortened_and_the_user_told():
    teeth, calculation = cuttable(Teeth(2, 10, shift=0.8), "gear")
    assert teeth.tip_diameter < 27.2
    assert teeth.tip_land(teeth.tip_diameter) >= 0.4
    assert "shortened" in say(calculation.warnings[0].words, "en")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(1, 20), st.integers(20, 150), st.floats(0, 45), st.floats(0, 0.8))
def test_the_fillet_runs_from_the_root_circle_onto_the_involute(module, count, helix, shift):
    teeth = Teeth(module, count, radians(helix), shift=shift)
    diameter, half_angle = teeth.fillet_point(teeth.fillet_end)
    assert teeth.fillet_point(0)[0] == pytest.approx(teeth.root_diameter)
    assert half_angle == pytest.approx(teeth.half_angle(diameter), abs=1e-9)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(18, 40), st.integers(20, 120), st.floats(0, 30), st.floats(0, 0.5), st.floats(0, 0.5))
def test_shortened_tips_keep_a_quarter_module_of_clearance(count, mate, helix, shift, mate_shift):
    pair, _ = mesh(Teeth(4, count, radians(helix), shift=shift), mate, mate_shift, 40)
    assert pair.centre_distance - (pair.pinion.tip_diameter + pair.wheel.root_diameter) / 2 == pytest.approx(1)
    assert pair.pinion.hand != pair.wheel.hand
