"""Tables of design files that several kinds share, each with the part or joint that it gives."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from mechdraft.errors import DesignError, about
from mechdraft.geometry.shapes import Placement
from mechdraft.parts.fasteners.screw import hexagon_screw
from mechdraft.parts.fasteners.washer import Washer
from mechdraft.parts.hubs.keyway import Slot
from mechdraft.parts.part import Instance
from mechdraft.parts.shafts.edges import Step
from mechdraft.parts.shafts.shaft import Shaft, shaft_treatment
from mechdraft.parts.shafts.steps import PlacedStep
from mechdraft.sizing.checks import Calculation, values_of
from mechdraft.sizing.drives.drive import Drive
from mechdraft.sizing.gears.geometry import Hand, Teeth
from mechdraft.sizing.gears.loading import Duty, GivenFactors
from mechdraft.sizing.gears.scuffing import Oil, OilGrade
from mechdraft.sizing.gears.strength import GearSteel, Hardening, gear_steel
from mechdraft.sizing.joints.end_fixing import screw_length, washer_diameter, washer_thickness
from mechdraft.sizing.joints.keys import KeyedJoint, KeyStrength, Keyways, longest_key
from mechdraft.standards.bearings import BEARING_TYPES, Bearing, BearingType, bearing_named, bearing_seat_class
from mechdraft.standards.fits import limits, split_class
from mechdraft.standards.grooves import circlip_groove
from mechdraft.standards.keys import KeyFit, KeyForm, KeyStandard
from mechdraft.standards.materials import material
from mechdraft.standards.names import MaterialName
from mechdraft.standards.threads import ScrewSize, centre_hole, centre_hole_for
from mechdraft.text.messages import Message, Words
from mechdraft.text.typed_values import (
    AccuracyGrade,
    Crowning,
    Factor,
    Force,
    HelixAngle,
    Length,
    Power,
    PressureAngle,
    Speed,
    Stress,
    Table,
    Temperature,
    Text,
    known,
    loosened,
    measured,
)
from mechdraft.text.units import DEGREE, HOUR, Quantity


def _shaft_class(name: str) -> None:
    if not split_class(name)[0].islower():
        raise DesignError(Message("is a class for holes: for a shaft write {}", name.lower()))


ShaftClass = Annotated[Text, known(_shaft_class)]
Thread = Annotated[Text, known(centre_hole)]
Diameter = Annotated[float, measured("mm", 3, 500)]


class MotorTable(Table):
    power: Power
    """The rated power of the motor."""
    speed: Speed
    """The speed of the motor under load."""


class GearSteelTable(Table):
    material: MaterialName = "42CrMo4"
    """The gear material."""
    hardening: Hardening | None = None
    """How the teeth are hardened. If left out, the best method that suits the material."""

    @model_validator(mode="after")
    def _takes_hardening(self) -> Self:
        steel_of(self)
        return self


class TeethTable(GearSteelTable):
    helix_angle: HelixAngle = 0
    """The helix angle. 0 gives spur teeth."""
    hand: Hand = "right"
    """The hand of the helix. A right hand turns like an ordinary screw thread."""
    pressure_angle: PressureAngle = 20
    """The pressure angle, in the normal section."""
    face_width: Annotated[float, measured("mm", 1, 1500)] | None = None
    """The width of the teeth along the axis. If left out, it is sized for the load. A single gear gets ten modules."""
    accuracy_grade: AccuracyGrade = 7
    """The accuracy grade of ISO 1328-1. A lower number is more accurate."""
    crowning: Crowning | None = None
    """The lead crowning, or 0 for none.
    If left out, a gear with a mate is crowned where that spreads the load better."""


class GearFactorsTable(Table):
    dynamic_factor: Factor | None = None
    """The dynamic factor KV. If left out, it is calculated to ISO 6336-1."""
    face_load_factor: Factor | None = None
    """The factor KHβ, for uneven load across the face width. If left out, it is calculated to ISO 6336-1."""
    transverse_load_factor: Factor | None = None
    """The factors KHα and KFα, for uneven load between the teeth. If left out, they are calculated to ISO 6336-1."""
    contact_safety: Factor = 1.1
    """The required safety factor SH against pitting of the flanks."""
    root_safety: Factor = 1.5
    """The required safety factor SF against tooth breakage."""
    scuffing_safety: Factor = 1.8
    """The required safety factor against scuffing, by the integral temperature method."""
    oil_grade: OilGrade = 220
    """The viscosity grade (ISO VG) of the mineral gear oil."""
    oil_stage: Annotated[int, measured("", 6, 14)] = 12
    """The FZG load stage at which the oil scuffs. Gear oils of type CLP reach 12."""
    oil_temperature: Temperature = 80
    """The highest oil temperature in service."""
    shorten_tips: bool = True
    """Shortens the tips of a profile-shifted pair, to keep the root clearance."""

    @property
    def oil(self) -> Oil:
        return Oil(self.oil_grade, self.oil_stage, self.oil_temperature)

    def duty(
        self,
        drive: Drive,
        life: float,
        application: float,
        steels: tuple[GearSteel, GearSteel],
        grade: int,
        crowning: float | None,
    ) -> Duty:
        """`life` is in hours."""
        given = GivenFactors(self.dynamic_factor, self.face_load_factor, self.transverse_load_factor)
        safeties = self.contact_safety, self.root_safety, self.scuffing_safety
        return Duty(
            drive.torque, drive.speed, life * HOUR, application, steels, grade, crowning, given, self.oil, *safeties
        )


class SpurPairTable(GearSteelTable, GearFactorsTable):
    """Spur gears, both of one steel."""

    accuracy_grade: AccuracyGrade = 7
    """The accuracy grade of ISO 1328-1. A lower number is more accurate."""
    crowning: Crowning | None = None
    """The lead crowning of the pinion, or 0 for none. If left out, it is crowned where that spreads the load better."""

    def pair_duty(self, drive: Drive, life: float, application: float = 1) -> Duty:
        steel = steel_of(self)
        return self.duty(drive, life, application, (steel, steel), self.accuracy_grade, self.crowning)


class BearingsTable(Table):
    type: BearingType | None = None
    """The type of both bearings.
    If left out, the first that reaches the life: ball, cylindrical, tapered or spherical."""
    designation: Annotated[Text, known(bearing_named)] | None = None
    """The bearing on both seats, such as 6208, NJ208E, 30208 or 22208.
    If left out, the lightest that reaches the life."""
    preload: Force | None = None
    """The axial spring force that keeps lightly loaded ball bearings from skidding.
    If left out, it is sized, and is usually 0."""

    @model_validator(mode="after")
    def _type_agrees(self) -> Self:
        if self.designation and self.type not in (None, bearing_named(self.designation).type):
            raise DesignError(
                Message("a {} is not of type '{}': leave out the type", self.designation, self.type or "")
            )
        return self

    @property
    def named(self) -> Bearing | None:
        return bearing_named(self.designation) if self.designation else None

    @property
    def types(self) -> Sequence[BearingType]:
        return [self.named.type] if self.named else [self.type] if self.type else BEARING_TYPES


class KeywayTable(Table):
    form: KeyForm = "A"
    """The key's form: `A` has round ends, `B` has square ends, and `C` has one of each."""
    length: Length | None = None
    """The key's length. If left out, the longest standard key that fits and carries its load evenly."""
    fit: KeyFit = "normal"
    """The fit of the keyway's width, in shaft / hub: `free` is H9 / D10, `normal` is N9 / JS9, and `tight` is P9 /
    P9."""
    count: Literal[1, 2] = 1
    """The number of keys. Two keys are 120° apart."""
    start: Annotated[float, measured("mm", 0, 10_000)] | None = None
    """The distance from the start of the step to the keyway. If left out, the keyway is in the middle of the seat."""


class KeyStrengthTable(Table):
    material: MaterialName = "C45"
    """The key material."""
    allowable_pressure: Stress = 100
    """The allowable pressure on the key's sides.
    Allow 40 to 150 MPa for a fixed hub, 20 to 50 if it slides unloaded, and 2 to 20 if it slides under load."""
    safety_factor: Factor = 2
    """The required safety factor against shear of the key."""

    @property
    def strength(self) -> KeyStrength:
        keys, steel = type(self).model_fields, material(self.material)
        return KeyStrength(steel, self.allowable_pressure, self.safety_factor, None, "count" in keys, "length" in keys)


def table_or_flag(given: Any) -> Any:
    return {} if given is True else None if given is False else given


class SeatTable(Table):
    """The keys that the steps of all shafts have."""

    length: Annotated[float, measured("mm", 1, 5000)]
    """The length of the step."""
    fit: ShaftClass | None = None
    """An ISO 286 class such as k6, which makes the step a ground seat.
    If left out, only bearing seats and keyed seats get one."""
    bearing: bool = False
    """Makes the step a bearing seat. The two outer bearing seats are the datums for run-out."""
    circlip: Length | None = None
    """Adds a DIN 471 circlip groove. The value is the space between the step's shoulder and the ring."""
    roughness: Annotated[float, measured("µm", 0.05, 25)] | None = None
    """The surface roughness Ra. If left out, 0.8 on bearing seats, 1.6 on other seats and 3.2 elsewhere."""

    def require_sizes_for(self, diameter: float) -> None:
        if self.fit:
            limits(diameter, self.fit)
        if self.circlip is not None:
            circlip_groove(diameter)


class StepTable(SeatTable):
    diameter: Diameter
    """The diameter of the step."""
    keyway: Annotated[KeywayTable | None, loosened(table_or_flag, "boolean")] = None
    """Adds a keyway: `true` for the standard one, or a table of its sizes."""

    @model_validator(mode="after")
    def _has_standard_sizes(self) -> Self:
        self.require_sizes_for(self.diameter)
        return self


Steps = Annotated[tuple[StepTable, ...], Field(min_length=1, max_length=20)]


class ShaftSteelTable(Table):
    material: MaterialName = "C45"
    """The shaft material."""
    treatment: Text = ""
    """The heat treatment, as text for the title block. It does not change the strengths in the checks."""
    chamfer: Length | None = None
    """The chamfer at both ends of the shaft. If left out, it follows from the diameter."""
    safety_factor: Factor = 2
    """The required safety factor against yield."""


class ShaftStrengthTable(Table):
    material: MaterialName = "42CrMo4"
    """The shaft material."""
    safety_factor: Factor = 1.5
    """The required safety factor against yield."""
    fatigue_safety: Factor = 1.3
    """The required safety factor against fatigue, to DIN 743."""


class WasherTable(Table):
    outer_diameter: Annotated[float, measured("mm", 4, 1000)] | None = None
    """The washer's outside diameter. If left out, large enough to bear on the hub all round."""
    inner_diameter: Annotated[float, measured("mm", 1, 1000)] | None = None
    """The diameter of the washer's hole. If left out, the screw's clearance hole."""
    thickness: Annotated[float, measured("mm", 0.5, 200)] | None = None
    """The washer's thickness.
    If left out, a tenth of the outside diameter or a third of the hole, whichever is more."""
    material: MaterialName = "C45"
    """The washer material."""


def steel_of(table: GearSteelTable) -> GearSteel:
    return gear_steel(material(table.material), table.hardening)


def teeth_of(table: TeethTable, module: float, count: int, shift: float) -> Teeth:
    return Teeth(module, count, table.helix_angle * DEGREE, table.hand, shift, table.pressure_angle * DEGREE)


def hub_seat_class(diameter: float) -> str:
    """The transition fit of a keyed shaft end in an H7 bore."""
    return "k6" if diameter <= 50 else "m6"


def hub_overhang(seat_diameter: float) -> float:
    """How much longer than its seat the hub is, so that the washer clamps the hub and not the shaft."""
    return 1 if seat_diameter <= 50 else 2


def step_of(table: SeatTable, diameter: float, *, keyed: bool, bearings: BearingType = "ball") -> Step:
    usual = bearing_seat_class(diameter, bearings) if table.bearing else hub_seat_class(diameter) * keyed
    return Step(diameter, table.length, table.fit or usual, table.bearing, table.circlip, table.roughness)


def slot_of(table: KeywayTable, step: PlacedStep, subject: str, standard: KeyStandard = "DIN") -> Slot:
    with about(subject):
        keyways = Keyways(step.mean_diameter, table.fit, table.count, standard)
        length = table.length or longest_key(keyways.section, step.longest_key(keyways, table.form), keyways.diameter)
        return step.slot(KeyedJoint(keyways, table.form, length), table.start)


def washer_of(table: WasherTable, seat_diameter: float | None, screw: ScrewSize | None) -> tuple[Washer, Calculation]:
    outer = table.outer_diameter or (seat_diameter and washer_diameter(seat_diameter))
    inner = table.inner_diameter or (screw and screw.clearance_hole)
    if not outer or not inner:
        raise DesignError(Message("washer: give shaft_diameter, or both outer_diameter and inner_diameter"))
    if screw and not screw.diameter < inner < 0.9 * screw.across_flats:
        raise DesignError(
            Message(
                "washer.inner_diameter = {:g} does not suit an {} screw: use {:g}",
                inner,
                screw.thread,
                screw.clearance_hole,
            )
        )
    if seat_diameter and outer < 1.05 * seat_diameter + 3:
        raise DesignError(
            Message(
                "washer.outer_diameter = {:g} does not bear on a hub of Ø{:g} bore: use {:g}",
                outer,
                seat_diameter,
                washer_diameter(seat_diameter),
            )
        )
    washer = Washer(
        id="washer",
        designation=Message("End washer"),
        material=material(table.material),
        outer_diameter=outer,
        inner_diameter=inner,
        thickness=table.thickness or washer_thickness(outer, inner),
    )
    return washer, values_of(
        "washer",
        outer_diameter=Quantity(outer, "mm"),
        inner_diameter=Quantity(inner, "mm"),
        thickness=Quantity(washer.thickness, "mm"),
    )


def end_fixing(name: str, designation: Words, seat: float, face: Placement, gap: float = 0) -> list[Instance]:
    """The washer and screw on a hub's `face`, whose Z axis points into the shaft. `gap` is to the shaft's end."""
    hole = centre_hole_for(seat)
    washer = replace(washer_of(WasherTable(), seat, hole.screw)[0], id=f"{name}-washer", designation=designation)
    grip = washer.thickness + (gap or hub_overhang(seat))
    length = screw_length(hole, grip)
    screw = hexagon_screw(f"{name}-screw", hole.screw, length, length - grip)
    head = Placement((0, 0, -washer.thickness - hole.screw.head_height))
    return [Instance(washer, face @ Placement.facing_back(0)), Instance(screw, face @ head)]


def shaft_of(table: ShaftSteelTable, steps: tuple[PlacedStep, ...], slots: Iterable[Slot], **form: Any) -> Shaft:
    """`form` has any other fields of a `ShaftForm`."""
    steel = material(table.material)
    treatment = table.treatment or shaft_treatment(steel)
    return Shaft(
        id="shaft",
        designation=Message("Shaft"),
        material=steel,
        treatment=treatment,
        steps=steps,
        slots=tuple(slots),
        **form,
    )
