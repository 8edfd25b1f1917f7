"""Involute gears and their pairs, to ISO 21771:2007, cut by the ISO 53 profile A rack."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import acos, atan, cos, pi, sin, sqrt, tan
from typing import ClassVar, Literal, Self, TypeAlias

from mechdraft.errors import DesignError
from mechdraft.sizing.checks import Calculation, values_of, warned
from mechdraft.sizing.search import bisect
from mechdraft.standards.fits import Limits
from mechdraft.standards.gears import tooth_thickness_limits
from mechdraft.standards.preferred import round_up
from mechdraft.text.messages import Message
from mechdraft.text.units import Quantity

Hand: TypeAlias = Literal["right", "left"]

# In modules.
DEDENDUM = 1.25
LEAST_TIP_LAND = 0.2
_POINTED = 0.02  # a tip land that cannot be modelled
_SHORTEST_TIP = -0.5  # in modules, from the standard tip; stub teeth have −0.2
_LONGEST_TIP = 0.15  # past the standard one: it leaves a root clearance of 0.1


def involute(angle: float) -> float:
    return tan(angle) - angle


@lru_cache(maxsize=1024)
def inverse_involute(value: float) -> float:
    return bisect(lambda angle: involute(angle) - value, 0, 1.5)


@dataclass(frozen=True)
class Teeth:
    """The teeth of one external gear. Module, pressure angle and shift belong to the normal section.

    `thinning` is what the normal tooth thickness lacks for backlash. It leaves the tip and root circles as they are.
    """

    module: float
    count: int
    helix_angle: float = 0
    hand: Hand = "right"
    shift: float = 0
    pressure_angle: float = math.radians(20)
    tip_alteration: float = 0
    thinning: float = 0
    outward: ClassVar[int] = 1  # the way from root to tip, along a radius

    @property
    def is_internal(self) -> bool:
        return self.outward < 0

    @cached_property
    def transverse_pressure_angle(self) -> float:
        return atan(tan(self.pressure_angle) / cos(self.helix_angle))

    @cached_property
    def base_helix_angle(self) -> float:
        return math.asin(sin(self.helix_angle) * cos(self.pressure_angle))

    @property
    def virtual_count(self) -> float:
        """zn, of the spur gear that has the same teeth in the normal section."""
        return self.count / (cos(self.base_helix_angle) ** 2 * cos(self.helix_angle))

    @cached_property
    def pitch_diameter(self) -> float:
        """d = z mn / cos β: 42.567 for mn 2, z 20, β 20°."""
        return self.count * self.module / cos(self.helix_angle)

    @cached_property
    def base_diameter(self) -> float:
        return self.pitch_diameter * cos(self.transverse_pressure_angle)

    @property
    def tip_diameter(self) -> float:
        return self.pitch_diameter + 2 * self.outward * self.module * (1 + self.shift + self.tip_alteration)

    def with_tip(self, diameter: float) -> Self:
        addendum = self.outward * (diameter - self.pitch_diameter) / (2 * self.module)
        return replace(self, tip_alteration=addendum - 1 - self.shift)

    @property
    def root_diameter(self) -> float:
        return self.pitch_diameter - 2 * self.outward * self.module * (DEDENDUM - self.shift)

    @property
    def depth(self) -> float:
        return abs(self.tip_diameter - self.root_diameter) / 2

    @property
    def twist_rate(self) -> float:
        """Radians per mm of face. A right hand turns anticlockwise, seen from +Z, as z rises."""
        return (1 if self.hand == "right" else -1) * 2 * tan(self.helix_angle) / self.pitch_diameter

    @cached_property
    def rack_radius(self) -> float:
        """The rack's tip radius in modules: 0.38, or less where a steep flank leaves no room for it."""
        angle = self.pressure_angle
        full_radius = (pi / 4 - DEDENDUM * tan(angle)) * cos(angle) / (1 - sin(angle))
        return min(0.38, math.floor(95 * full_radius) / 100)

    @property
    def rack_flat(self) -> float:
        """Half the flat at the rack's tip, in modules: E in ISO 6336-3."""
        angle = self.pressure_angle
        nominal = pi / 4 - DEDENDUM * tan(angle) - (1 - sin(angle)) * self.rack_radius / cos(angle)
        return nominal + self.thinning / self.module / 2

    @property
    def thickness(self) -> float:
        """sn = mn (π / 2 + 2 x tan αn), along the pitch circle."""
        return self.module * (pi / 2 + 2 * self.shift * tan(self.pressure_angle)) - self.thinning

    @property
    def least_shift(self) -> float:
        """The shift under which the rack undercuts the flank: 0.415 for ten spur teeth."""
        straight_depth = DEDENDUM - self.rack_radius * (1 - sin(self.pressure_angle))
        return straight_depth - self.pitch_diameter * sin(self.transverse_pressure_angle) ** 2 / 2 / self.module

    def half_angle(self, diameter: float) -> float:
        """The angle from the middle of a tooth to its involute, at a diameter."""
        at_pitch = self.thickness / self.module / self.count
        pressure_angle = acos(min(1, self.base_diameter / diameter))
        return at_pitch + self.outward * (involute(self.transverse_pressure_angle) - involute(pressure_angle))

    def roll_length(self, diameter: float) -> float:
        """The involute's radius of curvature at a diameter."""
        return sqrt(max(0, diameter**2 - self.base_diameter**2)) / 2

    def fillet_point(self, slope: float) -> tuple[float, float]:
        """Diameter and half angle of the root point cut by the rack's corner where it has this slope.

        The corner cuts when its normal passes through the pitch point. Slope 0 cuts the root circle.
        """
        radius, stretch = self.pitch_diameter / 2, cos(self.helix_angle)
        height = self.module * (self.shift - DEDENDUM + self.rack_radius * (1 - cos(slope)))
        on_rack = self.module * (self.rack_flat + self.rack_radius * sin(slope)) / stretch
        from_pitch_point = -height * tan(slope) * stretch
        from_gap = math.atan2(from_pitch_point, radius + height) - (from_pitch_point - on_rack) / radius
        return 2 * math.hypot(from_pitch_point, radius + height), pi / self.count - from_gap

    @cached_property
    def fillet_end(self) -> float:
        """The slope at which the fillet meets the involute: tangent to it, or across it if undercut."""
        tangent = pi / 2 - self.pressure_angle
        if self.shift >= self.least_shift:
            return tangent

        def outside_involute(slope: float) -> float:
            diameter, half_angle = self.fillet_point(slope)
            return half_angle - self.half_angle(diameter) if diameter > self.base_diameter else -1

        return bisect(outside_involute, 0, tangent)

    @cached_property
    def form_diameter(self) -> float:
        """Where the involute starts."""
        return self.fillet_point(self.fillet_end)[0]

    def tip_land(self, diameter: float) -> float:
        """The normal width of a tooth at a diameter."""
        return diameter * self.half_angle(diameter) * cos(atan(self.twist_rate * diameter / 2))

    @property
    def span_teeth(self) -> int:
        """How many teeth a micrometer spans to touch near the middle of the flanks."""
        middle = max(self.pitch_diameter + 2 * self.shift * self.module, self.form_diameter, self.base_diameter)
        roll = tan(acos(self.base_diameter / middle)) / cos(self.base_helix_angle) ** 2
        thickening = 2 * self.shift * tan(self.pressure_angle) / self.count
        return max(2, round(self.count / pi * (roll - thickening - involute(self.transverse_pressure_angle)) + 0.5))

    @property
    def span(self) -> float:
        """Wk = mn cos αn (π (k − 0.5) + z inv αt) + 2 x mn sin αn, with no backlash."""
        arc = pi * (self.span_teeth - 0.5) + self.count * involute(self.transverse_pressure_angle)
        return self.module * (cos(self.pressure_angle) * arc + 2 * self.shift * sin(self.pressure_angle))

    @property
    def span_limits(self) -> Limits:
        thickness, factor = tooth_thickness_limits(self.pitch_diameter), cos(self.pressure_angle)
        return Limits(round(thickness.upper * factor, 3), round(thickness.lower * factor, 3))


def without_undercut(teeth: Teeth) -> Teeth:
    """With just enough shift, in steps of 0.05."""
    return replace(teeth, shift=max(0, round(round_up(teeth.least_shift - 5e-4, 0.05), 2)))


def cuttable(teeth: Teeth, subject: str) -> tuple[Teeth, Calculation]:
    """The teeth as they can be cut, with a pointed tip shortened, and what the user must know of them."""
    warnings = []
    if teeth.root_diameter <= teeth.module or teeth.tip_diameter <= teeth.form_diameter + teeth.module / 2:
        raise DesignError(
            Message(
                "{}: {} teeth with a shift of {:g} have no working flank: use more teeth, or a profile_shift nearer 0",
                subject,
                teeth.count,
                teeth.shift,
            )
        )
    least_land = LEAST_TIP_LAND * teeth.module
    if teeth.tip_land(teeth.tip_diameter) < least_land:
        tip = bisect(lambda at: teeth.tip_land(at) - least_land, teeth.form_diameter, teeth.tip_diameter)
        tip = math.floor(tip * 100) / 100
        if tip <= teeth.form_diameter + teeth.module:
            raise DesignError(Message("{}: the teeth come to a point: use more teeth or less profile_shift", subject))
        warnings.append(
            Message(
                "the teeth would be pointed, so the tip is shortened from Ø{:.2f} to Ø{:.2f}; less profile_shift "
                "avoids it",
                teeth.tip_diameter,
                tip,
            )
        )
        shortening = (teeth.tip_diameter - tip) / (2 * teeth.module)
        teeth = replace(teeth, tip_alteration=teeth.tip_alteration - shortening)
    return teeth, warned(subject, *warnings, *_undercut(teeth))


def with_given_tip(teeth: Teeth, tip: float, subject: str) -> tuple[Teeth, Calculation]:
    """The teeth with that tip diameter, which is kept or refused, and what the user must know of them."""
    usual, teeth, module = teeth.tip_diameter, teeth.with_tip(tip), teeth.module
    has_flank = teeth.root_diameter > module and teeth.outward * (tip - teeth.form_diameter) > module / 2
    if not has_flank or tip <= teeth.base_diameter or teeth.tip_land(tip) < _POINTED * module:
        raise DesignError(
            Message(
                "{}: a tip_diameter of {:g} does not suit these teeth, whose standard one is {:.2f}: check "
                "module, teeth and profile_shift",
                subject,
                tip,
                usual,
            )
        )
    warnings = _undercut(teeth)
    if teeth.tip_land(tip) < LEAST_TIP_LAND * module:
        warnings.append(Message("the tips are only {:.2f} wide, and may chip", teeth.tip_land(tip)))
    if teeth.tip_alteration > _LONGEST_TIP:
        warnings.append(Message("the tips stand past the standard Ø{:.2f}, and may touch the mate's root", usual))
    if teeth.tip_alteration < _SHORTEST_TIP:
        warnings.append(Message("the teeth are much shorter than with the standard Ø{:.2f}: check tip_diameter", usual))
    return teeth, warned(subject, *warnings)


def _undercut(teeth: Teeth) -> list[Message]:
    if teeth.is_internal or teeth.shift >= teeth.least_shift - 5e-4:
        return []
    return [Message("the teeth are undercut; a profile shift x ≥ {:.3f} avoids it", teeth.least_shift)]


def teeth_values(teeth: Teeth, face_width: float, subject: str) -> Calculation:
    values = values_of(
        subject,
        module=Quantity(teeth.module, "mm"),
        teeth=Quantity(teeth.count),
        helix_angle=Quantity(teeth.helix_angle, "°"),
        profile_shift=Quantity(teeth.shift),
        face_width=Quantity(face_width, "mm"),
        pitch_diameter=Quantity(teeth.pitch_diameter, "mm"),
        tip_diameter=Quantity(teeth.tip_diameter, "mm"),
        root_diameter=Quantity(teeth.root_diameter, "mm"),
        base_diameter=Quantity(teeth.base_diameter, "mm"),
        normal_pitch=Quantity(pi * teeth.module, "mm"),
        transverse_pitch=Quantity(pi * teeth.pitch_diameter / teeth.count, "mm"),
    )
    if not teeth.is_internal:
        values += values_of(subject, span=Quantity(teeth.span, "mm"), span_teeth=Quantity(teeth.span_teeth))
    if teeth.helix_angle:
        values += values_of(subject, lead=Quantity(math.tau / abs(teeth.twist_rate), "mm"))
    return values


@dataclass(frozen=True)
class GearPair:
    """Two gears in mesh with no backlash, over the face width that they share."""

    pinion: Teeth
    wheel: Teeth
    face_width: float

    @property
    def ratio(self) -> float:
        return self.wheel.count / self.pinion.count

    @cached_property
    def working_pressure_angle(self) -> float:
        """inv αwt = inv αt + 2 tan αn Σx / Σz."""
        shifts, count = self.pinion.shift + self.wheel.shift, self.pinion.count + self.wheel.count
        target = involute(self.pinion.transverse_pressure_angle)
        target += 2 * tan(self.pinion.pressure_angle) * shifts / count
        if target <= 1e-4:
            raise DesignError(Message("profile shifts that add up to {:g} cannot mesh: raise them", shifts))
        return inverse_involute(target)

    @property
    def centre_distance(self) -> float:
        """a = a0 cos αt / cos αwt."""
        return (self.pinion.base_diameter + self.wheel.base_diameter) / 2 / cos(self.working_pressure_angle)

    @cached_property
    def transverse_contact_ratio(self) -> float:
        """εα: the path of contact over the base pitch. Contact counts only where both flanks are involutes."""
        line_of_action = self.centre_distance * sin(self.working_pressure_angle)
        reach = sum(
            min(own.roll_length(own.tip_diameter), line_of_action - mate.roll_length(mate.form_diameter))
            for own, mate in ((self.pinion, self.wheel), (self.wheel, self.pinion))
        )
        return (reach - line_of_action) / (pi * self.pinion.base_diameter / self.pinion.count)

    @property
    def overlap_ratio(self) -> float:
        """εβ = b sin β / (π mn)."""
        return self.face_width * sin(self.pinion.helix_angle) / (pi * self.pinion.module)

    @property
    def total_contact_ratio(self) -> float:
        """εγ = εα + εβ."""
        return self.transverse_contact_ratio + self.overlap_ratio

    def tooth_forces(self, torque: float) -> tuple[float, float, float]:
        """Tangential, radial and axial force for a torque on the pinion, at its pitch circle."""
        tangential = 2 * torque / self.pinion.pitch_diameter
        along_line_of_action = 2 * torque / self.pinion.base_diameter
        radial = along_line_of_action * sin(self.working_pressure_angle)
        return tangential, radial, tangential * tan(self.pinion.helix_angle)


def mesh(
    pinion: Teeth, wheel_teeth: int, wheel_shift: float, face_width: float, *, shorten_tips: bool = True
) -> tuple[GearPair, Calculation]:
    """A pinion with its wheel. Shortening both tips by k = (a − a0) / mn − Σx keeps the root clearance."""
    wheel = replace(pinion, count=wheel_teeth, shift=wheel_shift, hand="left" if pinion.hand == "right" else "right")
    if shorten_tips:
        spread = GearPair(pinion, wheel, face_width).centre_distance
        spread -= (pinion.pitch_diameter + wheel.pitch_diameter) / 2
        alteration = round(spread / pinion.module - pinion.shift - wheel.shift, 12)
        if alteration != pinion.tip_alteration:
            pinion, wheel = (replace(teeth, tip_alteration=alteration) for teeth in (pinion, wheel))
    (pinion, of_pinion), (wheel, of_wheel) = cuttable(pinion, "pinion"), cuttable(wheel, "wheel")
    return GearPair(pinion, wheel, face_width), of_pinion + of_wheel
