"""The keys of a press's design file."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from mechdraft.assemblies.gear_keys import SpurPairTable
from mechdraft.assemblies.keys import KeyStrengthTable, ShaftStrengthTable
from mechdraft.assemblies.machine import Design
from mechdraft.assemblies.screw_keys import ScrewThread
from mechdraft.errors import DesignError
from mechdraft.sizing.bearings.pivots import Lubrication
from mechdraft.sizing.gears.scuffing import OilGrade
from mechdraft.sizing.presses.c_frame import FrameLimits
from mechdraft.standards.bearings import bearing_named
from mechdraft.standards.materials import Material, material
from mechdraft.standards.names import MaterialName, SteelName
from mechdraft.standards.t_slots import t_slot
from mechdraft.standards.trapezoidal_threads import trapezoidal_threads
from mechdraft.text.messages import Message, listed
from mechdraft.text.typed_values import (
    AccuracyGrade,
    Factor,
    Length,
    Life,
    Module,
    Power,
    Shift,
    Stress,
    Table,
    Text,
    ToothCount,
    Torque,
    known,
    measured,
)

PulleyDiameter = Annotated[float, measured("mm", 40, 4000)]
PulleyTeethCount = Annotated[int, measured("", 12, 500)]
Throat = Annotated[float, measured("mm", 3, 150)]
PlateThickness = Annotated[float, measured("mm", 10, 200)]


class DutyTable(Table):
    force: Annotated[float, measured("N", 2e4, 5e6)]
    """The rated force. The sizing is tested from 100 to 2000 kN."""
    stroke: Annotated[float, measured("mm", 10, 600)]
    """The travel of the slide, from top to bottom dead centre."""
    strokes_per_minute: Annotated[float, measured("rpm", 5, 400)]
    """The stroke rate in continuous running."""
    rating_point: Annotated[float, measured("mm", 0.2, 300)] | None = None
    """The height above bottom dead centre from which the full force is available. If left out, 3 % of the stroke."""
    energy: Annotated[float, measured("J", 1, 1e7)] | None = None
    """The most work that a job may take in one stroke. If left out, the force times the rating point."""
    friction: Annotated[float, measured("", 0, 0.2)] = 0.05
    """The coefficient of friction in the bushes."""
    life: Life = 20_000
    """The required life of the teeth and the rolling bearings."""
    crank_angle: Annotated[float, measured("°", -360, 360)] = 0
    """The crank's angle from bottom dead centre in the STEP assembly. The sheets always show bottom dead centre."""
    proportion: Annotated[float, measured("", 0.3, 2.5)] | None = None
    """The scale of the slide, the bed and their screws, where 1 is a 400 kN press.
    If left out, it follows from the force."""

    @model_validator(mode="after")
    def _rated_in_the_lower_half(self) -> Self:
        if self.rating_point and self.rating_point > self.stroke / 2:
            raise DesignError(Message("rating_point = {:g} is over half the stroke: lower it", self.rating_point))
        return self

    @property
    def scale(self) -> float:
        """How large the parts that no load sizes are, beside those of a 400 kN press."""
        return self.proportion or float((self.force / 4e5) ** 0.35)


class JobTable(Table):
    """A round cup, drawn in one pass."""

    diameter: Length
    """The diameter of the cup."""
    height: Length
    """The height of the cup."""
    corner_radius: Annotated[float, measured("mm", 0, 5000)] = 0
    """The radius between the cup's bottom and its wall."""
    thickness: Annotated[float, measured("mm", 0.05, 30)]
    """The thickness of the blank."""
    tensile_strength: Stress
    """The tensile strength of the blank."""
    allowable_speed: Annotated[float, measured("mm/s", 1, 5000)] = 360
    """A faster slide at the blank gives a warning.
    Allow about 200 mm/s for stainless, 280 for mild steel, 360 for aluminium and 750 for brass."""

    @model_validator(mode="after")
    def _has_room_for_its_corner(self) -> Self:
        if self.corner_radius > (most := min(self.height, self.diameter / 2)):
            raise DesignError(
                Message("corner_radius = {:g} does not fit the cup: use {:g} or less", self.corner_radius, most)
            )
        return self


class PressMotorTable(Table):
    power: Power | None = None
    """The motor's rated power. If left out, enough to bring the flywheel back to speed within one stroke."""
    speed: Annotated[float, measured("rpm", 300, 3600)] | None = None
    """The motor's speed under load. If left out, that of four, six or eight poles, for a belt ratio of 7 or less."""


class PressBeltTable(Table):
    section: Literal["SPZ", "SPA", "SPB", "SPC", "H"] | None = None
    """A V-belt section, or `H` for a timing belt. If left out, the lightest V-belt that needs at most five belts."""
    driver_diameter: PulleyDiameter | None = None
    """For V-belts: the datum diameter of the motor's pulley. If left out, it is sized."""
    driven_diameter: PulleyDiameter | None = None
    """For V-belts: the datum diameter of the driven pulley. If left out, it follows from the stroke rate."""
    count: Annotated[int, measured("", 1, 16)] | None = None
    """The number of V-belts. If left out, as many as the power needs."""
    driver_teeth: PulleyTeethCount | None = None
    """For a timing belt: the number of teeth of the motor's pulley. If left out, it is sized."""
    driven_teeth: PulleyTeethCount | None = None
    """For a timing belt: the number of teeth of the driven pulley. If left out, it follows from the stroke rate."""
    width: Annotated[float, measured("mm", 12, 130)] | None = None
    """The width of a timing belt. If left out, it is sized for the power."""
    centre_distance: Length | None = None
    """The distance between the pulley axes. If left out, it suits a stock belt length."""
    service_factor: Factor = 1.3
    """Multiplies the motor's power for the belts."""

    @model_validator(mode="after")
    def _keys_suit_the_section(self) -> Self:
        timing, wedge = ("driver_teeth", "driven_teeth", "width"), ("driver_diameter", "driven_diameter", "count")
        foreign, own = (wedge, timing) if self.section == "H" else (timing, wedge)
        if key := next((key for key in foreign if getattr(self, key)), None):
            kind = Message("V-belts") if self.section == "H" else Message('section = "H"')
            raise DesignError(Message("{} is for {}: this belt takes {}", key, kind, listed(own)))
        return self


class PressGearsTable(SpurPairTable):
    module: Module | None = None
    """The module. If left out, it is sized for the peak torque of the stroke."""
    pinion_teeth: ToothCount | None = None
    """The number of teeth of the pinion, on the countershaft. If left out, it is sized together with the module."""
    wheel_teeth: ToothCount | None = None
    """The number of teeth of the wheel, on the crankshaft.
    If left out, the countershaft runs near 240 rpm, at a ratio of 2.5 to 7."""
    pinion_shift: Shift | None = None
    """The pinion's profile shift coefficient x. If left out, 0, or just enough to avoid undercut."""
    face_width: Annotated[float, measured("mm", 10, 1000)] | None = None
    """The face width of both gears. If left out, it is sized for the load."""
    pinion_length: Annotated[float, measured("mm", 20, 1100)] | None = None
    """The pinion's length through its hub. It gets the longest key that fits.
    If left out, enough for the teeth and the key."""
    accuracy_grade: AccuracyGrade = 8
    """The accuracy grade of ISO 1328-1. A lower number is more accurate."""
    oil_grade: OilGrade = 680
    """The viscosity grade (ISO VG) of the mineral gear oil."""


class FlywheelTable(Table):
    shaft: Literal["counter", "crank"] = "counter"
    """The shaft that carries the flywheel. On `counter`, its rim is the driven pulley.
    On `crank`, it is keyed, and a pulley is added."""
    outer_diameter: Annotated[float, measured("mm", 150, 4000)] | None = None
    """The outside diameter of the rim. If left out, it is sized for the work of a stroke."""
    inner_diameter: Annotated[float, measured("mm", 50, 4000)] | None = None
    """The inside diameter of the rim. If left out, it follows from the outside diameter."""
    width: Annotated[float, measured("mm", 15, 1000)] | None = None
    """The width of the rim. If left out, it is sized for the work of a stroke."""
    slowdown: Annotated[float, measured("", 0.01, 0.5)] = 0.15
    """The share of its speed that the flywheel may lose in one stroke."""
    material: MaterialName = "S355JR"
    """The flywheel material."""
    bearing: Annotated[Text, known(bearing_named)] | None = None
    """The two bearings on which the flywheel or driven pulley runs.
    If left out, the lightest that pass over the seat and reach the life."""


class ClutchTable(Table):
    torque: Torque | None = None
    """The rated torque of the bought clutch. If left out, enough for the drive torque times `service_factor`."""
    brake_torque: Torque | None = None
    """The rated torque of the brake. If left out, enough to stop within `stopping_angle` and to hold the slide."""
    service_factor: Factor = 1.25
    """The clutch's reserve: it multiplies the torque that the clutch must pass."""
    stopping_angle: Annotated[float, measured("°", 2, 360)] | None = None
    """How far the crank may turn after the brake closes.
    If left out, 15°, or up to 180° with a warning if the brake would be stronger than the drive."""
    diameter: Annotated[float, measured("mm", 40, 3000)] | None = None
    """The outside diameter of the bought clutch-brake. If left out, that of a usual unit for its torque."""


class CrankshaftTable(ShaftStrengthTable):
    type: Literal["crank", "eccentric"] | None = None
    """A crank or an eccentric. If left out, an eccentric for a stroke of up to half the journal diameter."""
    diameter: Annotated[float, measured("mm", 40, 400)] | None = None
    """The diameter of the main journals, and of the crank pin unless that is given.
    If left out, the smallest that passes."""
    pin_diameter: Annotated[float, measured("mm", 30, 500)] | None = None
    """The diameter of the crank pin or the eccentric. If left out, it follows from the journals."""
    pin_length: Annotated[float, measured("mm", 20, 1000)] | None = None
    """The length of the crank pin. The rod is 1 mm thinner.
    If left out, it is sized for the pressure in the rod's bushes."""
    bush_length: Annotated[float, measured("mm", 50, 2000)] | None = None
    """The length of each main bush. If left out, it is sized for its pressure."""
    span: Length | None = None
    """The distance between the middles of the main bushes. If left out, enough for the crank and the slide."""
    yield_strength: Stress | None = None
    """The yield strength at the shaft's real diameter. If left out, that of the material."""

    def steel(self, bar: float) -> Material:
        """A given yield strength also caps the tensile strength, at that of a mild steel which yields there."""
        steel = material(self.material)
        if not (given := self.yield_strength):
            return steel
        yield_strength, tensile_strength = steel.strengths_at(bar)
        return replace(
            steel,
            yield_strength=steel.yield_strength * given / yield_strength,
            tensile_strength=steel.tensile_strength * min(1, given / 0.65 / tensile_strength),
        )


class CountershaftTable(ShaftStrengthTable):
    seat_diameter: Annotated[float, measured("mm", 20, 250)] | None = None
    """The shaft's diameter under the pinion and the clutch. If left out, the smallest that passes."""


class RodTable(Table):
    length: Length | None = None
    """The rod's length between centres, at its shortest setting.
    If left out, 2.5 strokes, or more if the slide must clear the crank."""
    width: Length | None = None
    """The rod's width, in the plane in which it swings. If left out, it follows from its pin or its adjusting screw."""
    material: SteelName = "C45"
    """The steel of the rod."""
    pin_diameter: Annotated[float, measured("mm", 15, 400)] | None = None
    """The diameter of the slide's pin, or of the ball if there is an adjustment.
    If left out, it is sized for the force."""
    pin_material: SteelName = "42CrMo4"
    """The steel of the slide's pin, or of the adjusting screw."""
    cap_screw: ScrewThread | None = None
    """The thread of the two screws of the rod's cap, such as M16. If left out, it is sized."""
    safety_factor: Factor = 2.5
    """The required safety factor of the rod and its pin."""


class BushesTable(Table):
    main_pressure: Stress = 28
    """The allowable pressure on the bushes of the journals and the crank pin."""
    pin_pressure: Stress = 55
    """The allowable pressure on the bush of the slide's pin, or on the ball's seat."""
    lubrication: Lubrication | None = None
    """Grease, or circulating oil. If left out, grease, unless a bush runs too fast or too hot for it."""


class PressKeyTable(KeyStrengthTable):
    allowable_pressure: Stress = 150
    """The allowable pressure on the sides of the keys of wheel, pinion and clutch."""
    count: Literal[1, 2] = 2
    """The number of keys in each hub. Two keys are 120° apart."""
    wheel_length: Annotated[float, measured("mm", 10, 1000)] | None = None
    """The length of the wheel's keys, which also sets its hub. If left out, the shortest that carry the torque."""


class FrameTable(Table):
    throat_depth: Annotated[float, measured("mm", 80, 2000)] | None = None
    """The distance from the slide's axis to the back of the throat. If left out, it follows from the force."""
    throat_height: Length | None = None
    """The height of the throat, from the lower jaw to the upper jaw.
    If left out, as high as the welds of the gib seats allow."""
    shut_height: Annotated[float, measured("mm", 50, 2000)] | None = None
    """The distance from bolster to slide at bottom dead centre, with any adjustment up.
    If left out, it follows from the force and the stroke."""
    working_height: Annotated[float, measured("mm", 500, 2500)] | None = None
    """The height from the floor to the top of the bolster. If left out, 800 mm, or more for a press over 400 kN."""
    material: SteelName = "S355JR"
    """The steel of the frame's plates."""
    cheek_thickness: PlateThickness | None = None
    """The thickness of the two side plates (cheeks). If left out, the thinnest plate that passes."""
    back_depth: Annotated[float, measured("mm", 200, 5000)] | None = None
    """The depth of the cheeks behind the throat. If left out, it is sized together with their thickness."""
    corner_radius: Annotated[float, measured("mm", 10, 1000)] | None = None
    """The radius of the throat's corners. If left out, about 0.4 times the throat depth, if that fits."""
    diaphragm_thickness: Annotated[float, measured("mm", 8, 200)] | None = None
    """The thickness of the two plates that carry the bed between the cheeks.
    If left out, it follows from the cheeks."""
    allowable_stress: Stress = 50
    """The allowable nominal stress in the frame's back and jaws."""
    allowable_throat_stress: Stress = 90
    """The allowable peak stress in a dressed corner of the throat."""
    allowable_opening_angle: Annotated[float, measured("mrad", 0.05, 20)] = 1
    """The angle by which the frame may spring open under the rated force."""
    allowable_bed_deflection: Annotated[float, measured("mm/m", 0.01, 5)] = 0.17
    """The allowable deflection of the bed under the rated force, per metre of span."""
    weld_safety: Factor = 1.35
    """The required safety factor on the fatigue limit of the welds: γMf of EN 1993-1-9."""

    @property
    def limits(self) -> FrameLimits:
        return FrameLimits(self.allowable_stress, self.allowable_throat_stress, self.allowable_opening_angle / 1e3)


class WeldsTable(Table):
    """The throats of the frame's fillet welds. Each is the smallest whose root holds if left out."""

    doubler: Throat | None = None
    """The throat of the fillet welds around the doublers. If left out, the smallest whose root passes."""
    bed: Throat | None = None
    """The throat of the fillet welds between bed and cheeks. If left out, the smallest whose root passes."""
    diaphragm: Throat | None = None
    """The throat of the fillet welds at the ends of the diaphragms. If left out, the smallest whose root passes."""
    main_boss: Throat | None = None
    """The throat of the fillet welds around the crankshaft's bosses. If left out, the smallest whose root passes."""
    counter_boss: Throat | None = None
    """The throat of the fillet welds around the countershaft's bosses. If left out, the smallest whose root passes."""
    through: tuple[Literal["bed", "diaphragm", "main_boss", "counter_boss"], ...] | None = None
    """The joints that get full penetration welds. If left out, those for which fillet welds are not enough."""


class BolsterTable(Table):
    width: Length | None = None
    """The bolster's width, from left to right. If left out, it follows from the size of the press."""
    thickness: Annotated[float, measured("mm", 30, 500)] | None = None
    """The bolster's thickness. If left out, it follows from the force and the depth of the T-slots."""
    t_slot: Annotated[float, measured("mm", 8, 54), AfterValidator(lambda size: t_slot(size).throat)] | None = None
    """The width of the T-slots at their opening. If left out, 14, 18, 22 or 28 mm, by the force."""


def _has_trapezoidal_thread(diameter: float) -> float:
    if diameter not in (sizes := [thread.diameter for thread in trapezoidal_threads()]):
        raise DesignError(Message("no such trapezoidal thread: choose from {}", listed(sizes)))
    return diameter


class SlideTable(Table):
    shank_diameter: Annotated[float, measured("mm", 16, 100)] | None = None
    """The diameter of the slide's hole for the upper die's shank. If left out, 32, 40, 50 or 65 mm, by the force."""
    adjustment: Annotated[float, measured("mm", 5, 300)] | None = None
    """How far a screw in the rod can lower the slide, to set a die.
    If left out, the rod is plain and the shut height is fixed."""
    screw_diameter: Annotated[float, measured("mm", 8, 300), AfterValidator(_has_trapezoidal_thread)] | None = None
    """The diameter of the adjusting screw's trapezoidal thread. If left out, the smallest that passes."""
    clamp_screw: ScrewThread | None = None
    """The thread of the screws that clamp the adjusting screw in the rod, such as M16. If left out, it is sized."""
    retainer_screw: ScrewThread | None = None
    """The thread of the screws that hold the ball's retainer on the slide, such as M12. If left out, it is sized."""
    swing: Annotated[float, measured("°", 0.1, 30)] | None = None
    """The angle by which the ball joint lets the rod swing to each side.
    If left out, at least what the stroke needs."""

    @model_validator(mode="after")
    def _screw_needs_adjustment(self) -> Self:
        of_screw = "screw_diameter", "clamp_screw", "retainer_screw", "swing"
        if not self.adjustment and (key := next((key for key in of_screw if getattr(self, key)), None)):
            raise DesignError(Message("{} is for an adjusting screw: give adjustment, or leave it out", key))
        return self


class PressTables(Design):
    press: DutyTable
    job: JobTable | None = None
    """A round cup to draw in one pass. If left out, the press is sized for its rating alone."""
    motor: PressMotorTable = Field(default_factory=PressMotorTable)
    belt: PressBeltTable = Field(default_factory=PressBeltTable)
    gears: PressGearsTable = Field(default_factory=PressGearsTable)
    flywheel: FlywheelTable = Field(default_factory=FlywheelTable)
    clutch: ClutchTable = Field(default_factory=ClutchTable)
    crankshaft: CrankshaftTable = Field(default_factory=CrankshaftTable)
    countershaft: CountershaftTable = Field(default_factory=CountershaftTable)
    rod: RodTable = Field(default_factory=RodTable)
    """The connecting rod, from the crank to the slide."""
    bushes: BushesTable = Field(default_factory=BushesTable)
    key: PressKeyTable = Field(default_factory=PressKeyTable)
    frame: FrameTable = Field(default_factory=FrameTable)
    welds: WeldsTable = Field(default_factory=WeldsTable)
    """The throats of the frame's fillet welds."""
    bolster: BolsterTable = Field(default_factory=BolsterTable)
    """The plate on the bed that carries the lower die."""
    slide: SlideTable = Field(default_factory=SlideTable)
