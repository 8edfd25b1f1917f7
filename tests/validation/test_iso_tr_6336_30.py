"""ISO/TR 6336-30, example 1, as quoted in the public repository gfsReboucas/Drivetrain."""

from math import radians

from pytest import approx

from mechdraft.calculator import calculate
from mechdraft.sizing.gears import load_factors
from mechdraft.sizing.gears.geometry import Teeth
from mechdraft.sizing.gears.pair import mesh


def test_example_1():
    pair = {"module": 8, "helix_angle": 15.8, "pinion_teeth": 17, "wheel_teeth": 103, "pinion_shift": 0.14522}
    values = calculate("gear-pair", pair | {"face_width": 100, "torque": 9000, "shorten_tips": False}).values
    assert values["centre_distance"] == approx(500, abs=5e-4)
    assert values["zone_factor"] == approx(2.39533, abs=5e-6)
    assert values["contact_ratio_factor"] == approx(0.803, abs=5e-4)
    assert values["helix_factor"] == approx(1.01944, abs=5e-6)
    # The report rounds its factors on the way.
    assert values["nominal_contact_stress"] == approx(1206.58, rel=2e-4)


def test_its_stiffness_with_rack_d():
    pair, _ = mesh(Teeth(8, 17, radians(15.8), shift=0.14522), 103, 0, 100, shorten_tips=False)
    stiffness = load_factors.stiffness(pair, 1273, dedendum=1.4)
    # The example rounds the shift to 0.145, and its virtual teeth with it.
    assert (stiffness.single, stiffness.mesh) == approx((12.370, 17.465), rel=3e-4)


def test_its_load_factors():
    pair = {"module": 8, "helix_angle": 15.8, "pinion_teeth": 17, "wheel_teeth": 103, "pinion_shift": 0.14522}
    duty = {"torque": 9000, "speed": 360, "accuracy_grade": 5, "material": "18CrNiMo7-6", "face_load_factor": 1.16}
    values = calculate("gear-pair", pair | duty | {"face_width": 100, "shorten_tips": False}).values
    assert values["gears.transverse_load_factor"] == 1
    # The example has a tip relief of 70 µm and a deeper rack, and our gears have neither.
    assert values["gears.dynamic_factor"] == approx(1.003, abs=3e-3)
    assert values["gears.root_face_load_factor"] == approx(1.128, abs=3e-3)
