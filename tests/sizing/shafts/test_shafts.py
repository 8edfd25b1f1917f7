"""Beams, notches, keys and bearings against closed forms and printed examples."""

from math import pi, sqrt

from pytest import approx, mark

import mechdraft
from mechdraft.sizing.bearings.rolling import Running, axial_factors, check_bearing, equivalent_load
from mechdraft.sizing.joints.keys import KeyedJoint, KeyStrength, Keyways, check_key, shortest_key
from mechdraft.sizing.shafts.beam import Beam, Load, Mass
from mechdraft.sizing.shafts.critical_speed import critical_speed
from mechdraft.sizing.shafts.first_rules import check_twist
from mechdraft.sizing.shafts.notches import Shoulder, Strengths
from mechdraft.standards.bearings import bearing_named
from mechdraft.standards.materials import material
from mechdraft.text.units import HOUR, RPM

MODULUS = 210_000
STEEL = material("C45")


def stiffness(diameter):
    return MODULUS * pi * diameter**4 / 64


def test_central_load_in_two_planes():
    beam = Beam([(400, 30)], (0, 400), [Load(200, 300 + 400j)], MODULUS)
    assert [load.force for load in beam.reactions] == approx([-150 - 200j] * 2)
    assert abs(beam.at(200).moment) == approx(500 * 400 / 4)
    assert beam.at(200).deflection == approx((300 + 400j) * 400**3 / (48 * stiffness(30)))
    assert abs(beam.at(0).slope) == approx(500 * 400**2 / (16 * stiffness(30)))


def test_overhung_load_on_a_stepped_shaft():
    beam = Beam([(100, 30), (400, 40)], (100, 400), [Load(0, 1000)], MODULUS)
    assert beam.at(0).deflection == approx(1000 * 100**2 / 3 * (100 / stiffness(30) + 300 / stiffness(40)))


def test_a_couple_at_the_end():
    beam = Beam([(400, 30)], (100, 400), [Load(0, 0, 6e4)], MODULUS)
    assert [abs(load.force) for load in beam.reactions] == approx([200, 200])
    assert beam.at(400).moment == approx(0, abs=1e-6)
    assert abs(beam.at(0).deflection) == approx(6e4 * 100 * (2 * 300 + 3 * 100) / (6 * stiffness(30)))


def test_own_weight_is_a_uniform_load():
    line_load = 1e-4 * pi * 30**2 / 4
    beam = Beam([(150, 30), (400, 30)], (0, 400), [], MODULUS, 1e-4)
    assert abs(beam.at(200).moment) == approx(line_load * 400**2 / 8)
    assert beam.at(200).deflection == approx(5 * line_load * 400**4 / (384 * stiffness(30)))


def test_critical_speed_of_a_plain_bar():
    expected = (pi / 1000) ** 2 * sqrt(stiffness(20) / (7.85e-9 * pi * 20**2 / 4))
    assert critical_speed(Beam([(1000, 20)], (0, 1000), [], MODULUS), 7.85e-9, []) == approx(expected, rel=1e-3)


@mark.parametrize(("place", "flexibility"), [(400, 600**3 / 48), (0, 100**2 * 700 / 3)])
def test_critical_speed_of_one_mass_between_the_bearings_or_overhung(place, flexibility):
    speed = critical_speed(Beam([(700, 20)], (100, 700), [], MODULUS), 1e-18, [Mass(place, 0.01)])
    assert speed == approx(sqrt(stiffness(20) / (0.01 * flexibility)), rel=1e-3)


def test_shoulder_factors_agree_with_petersons_charts():
    """Read off the charts for D / d 1.5 and r / d 0.1, so good to a few per cent."""
    assert Shoulder(40, 60, 4).concentration(Strengths(340, 620))[1:] == approx((1.68, 1.42), rel=0.05)


def test_twist_adds_up_over_the_steps():
    check = check_twist([(100, 20), (300, 40)], 1e5, STEEL, 1)
    angle = 1e5 * 32 / (pi * MODULUS / 2.6) * (100 / 20**4 + 300 / 40**4)
    assert check.value.value == approx(angle / 400)


@mark.parametrize(("form", "active"), [("A", 62), ("B", 90), ("C", 76)])
def test_active_length_by_form(form, active):
    assert KeyedJoint(Keyways(99), form, 90).active_length == active


def test_two_keys_carry_half_as_much_again():
    strength = KeyStrength(STEEL, 100, 2)
    one, two = (check_key(KeyedJoint(Keyways(40, count=count), "A", 50), 2e5, strength, "key") for count in (1, 2))
    assert one.values["key.pressure"].value == approx(1.5 * two.values["key.pressure"].value)


def test_a_sized_key_is_the_next_standard_length():
    """250 N·m at Ø40 on a flank of 3 at 100 MPa needs 41.7 of flank, and the round ends add 12."""
    assert shortest_key(Keyways(40), "A", 2.5e5, KeyStrength(STEEL, 100, 2)) == 56


def test_bearing_life_of_a_published_roll_stand():
    bearing = bearing_named("6012")
    assert axial_factors(5000 / 23_200) == approx((0.357, 1.244), abs=5e-4)
    assert equivalent_load(bearing, 6879.5, 5000) == approx(10_071, abs=1)
    life = check_bearing(bearing, 6879.5, 5000, Running(58 * RPM, 8000 * HOUR), "bearing").checks[0]
    assert life.value.shown == approx(7221, abs=2)
    assert not life.ok


def test_a_circlip_groove_is_the_weakest_section():
    design = {"kind": "shaft", "shaft": {"torque": 130, "steps": [{"diameter": 20, "length": 60, "circlip": 30}]}}
    assert mechdraft.check(design).values["shaft.torsion_stress"] == approx(16 * 130e3 / (pi * 19**3))
