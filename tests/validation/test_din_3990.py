"""DIN 3990-11, example 1, as computed by the public library hanslhansl/din3990."""

from math import radians

from pytest import approx

from mechdraft.sizing.gears import load_factors
from mechdraft.sizing.gears.geometry import Teeth
from mechdraft.sizing.gears.pair import mesh
from mechdraft.sizing.gears.strength import gear_steel
from mechdraft.standards.materials import material
from mechdraft.text.units import KILOWATT, RPM


def test_face_load_factor():
    pair, _ = mesh(Teeth(16, 23, radians(7), shift=0.313), 113, -0.071, 480, shorten_tips=False)
    size = pair.pinion.pitch_diameter
    line_load = 1.25 * 1.024 * 2 * 1500 * KILOWATT / (275.2 * RPM) / size / 480
    # The standard estimates the shaft's share, where a machine here takes it from its beam.
    of_shaft = abs(1 - 1125 * 0.151 * 1125 / size**2 * (size / 370) ** 4 - 0.3) + 0.3
    misalignment = abs(1.33 * of_shaft * load_factors.pinion_deformation(pair, line_load) - 10)
    steels = gear_steel(material("16MnCr5"), "case"), gear_steel(material("42CrMo4"), "none")
    worn = sum(load_factors.helix_running_in(steel, misalignment, 5.3) for steel in steels) / 2
    # KV and the wheel's hardness are not quoted, so ours stand in for them.
    assert load_factors.face_load_factor(misalignment - worn, 20, line_load) == approx(1.269, abs=1e-3)
