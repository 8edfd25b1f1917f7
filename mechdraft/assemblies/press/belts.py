"""The motor and the two belt tracks. Their centre distance waits for the frame."""

import math
from dataclasses import dataclass

from mechdraft.assemblies.press.gears import belt_ratio
from mechdraft.assemblies.press.keys import PressTables
from mechdraft.errors import DesignError
from mechdraft.parts.pulleys.belt_tracks import Grooves, PulleyTeeth, Track
from mechdraft.sizing.checks import Calculation, Check, checked, values_of
from mechdraft.sizing.drives.belts import (
    FASTEST_BELT,
    USUAL_BELTS,
    OpenBelt,
    belts_needed,
    check_timing_belt,
    check_wedge_belts,
    timing_pull,
    usual_distance,
)
from mechdraft.sizing.drives.drive import Drive
from mechdraft.sizing.search import first_that_holds
from mechdraft.standards.belts import PITCH_H, WedgeBelt, wedge_belts
from mechdraft.standards.motors import MotorFrame, motor_frame, motor_power, motor_speed
from mechdraft.standards.preferred import R40, next_of, round_up
from mechdraft.text.messages import Message
from mechdraft.text.units import KILOWATT, RPM, Quantity

_EFFICIENCY = 0.96
_GREATEST_RATIO = 7
_POLES = 4, 6, 8
_SPEED_SHARE = 0.925  # of the fastest belt speed, so that the next standard pulley is still within it
_NOTICEABLY_FASTER = 1.01  # than the rate that was asked for: the motor is then checked at the real rate
_STOCK_LENGTH_RESERVE = 1.05  # the stock belt is somewhat longer than that of a trial
_FEWEST_TEETH, _MOST_TEETH = 12, 500
# Shortfalls too small to outweigh a check that fails.
_FOR_EACH_EXTRA_BELT, _FOR_AN_OVERLONG_BELT = 1e-3, 1e-4


@dataclass(frozen=True)
class BeltDrive:
    motor: Drive
    frame: MotorFrame
    driver: Track
    driven: Track
    calculation: Calculation

    @property
    def driven_speed(self) -> float:
        return self.motor.speed * self.driver.diameter / self.driven.diameter

    def run(self, centre_distance: float) -> OpenBelt:
        return OpenBelt(self.driver.diameter, self.driven.diameter, centre_distance)

    def stock_run(self, least_distance: float) -> OpenBelt:
        """Returns the run with the next stock belt: a preferred length, or a whole ten of teeth."""
        run = self.run(max(least_distance, usual_distance(self.driver.diameter, self.driven.diameter)))
        timing = isinstance(self.driver, PulleyTeeth)
        return run.with_length(round_up(run.length, 10 * PITCH_H.pitch) if timing else next_of(R40, run.length))

    def check(self, run: OpenBelt, factor: float) -> Calculation:
        if isinstance(track := self.driver, Grooves):
            return check_wedge_belts(track.section, track.count, run, self.motor, factor)
        return check_timing_belt(track.section, track.belt_width, run, self.motor, factor)


def size_belt_drive(design: PressTables, work: float, counter_speed: float, wanted_diameter: float) -> BeltDrive:
    """`work` is that of a stroke at the countershaft. `wanted_diameter` is what would suit the flywheel, or 0."""
    rate = design.press.strokes_per_minute * RPM
    needed = work * rate / math.tau / _EFFICIENCY
    power = design.motor.power * KILOWATT if design.motor.power else motor_power(needed)
    speeds = [design.motor.speed * RPM] if design.motor.speed else [motor_speed(power, poles) for poles in _POLES]
    slow_enough = (speed for speed in speeds if speed <= _GREATEST_RATIO * counter_speed or belt_ratio(design))
    motor = Drive(power, next(slow_enough, speeds[-1]))
    frame, ratio = motor_frame(motor.power, motor.speed), motor.speed / counter_speed
    # The pulley needs metal between its keyway and its track.
    least, most = 2 * frame.shaft_diameter + 30, 2 * _SPEED_SHARE * FASTEST_BELT / motor.speed
    driver = min(max(wanted_diameter / ratio, least), most)
    tracks = (_toothed if design.belt.section == "H" else _grooved)(design, motor, ratio, driver)
    if (faster := ratio * tracks[0].diameter / tracks[1].diameter) > _NOTICEABLY_FASTER:
        rate, needed = rate * faster, needed * faster
    calculation = motor.values("motor") + Calculation(words={"motor.frame": frame.frame})
    calculation += values_of("belt", ratio=Quantity(tracks[1].diameter / tracks[0].diameter)) + checked(
        Check(
            "motor.power",
            Quantity(power, "kW"),
            "≥",
            needed,
            Message("against W n / η, which restores the flywheel within every stroke"),
            {"W": Quantity(work, "J"), "n": Quantity(rate, "rpm"), "η": Quantity(_EFFICIENCY)},
            Message("use a larger motor"),
        )
    )
    return BeltDrive(motor, frame, *tracks, calculation)


def _trial_run(design: PressTables, driver: float, driven: float) -> OpenBelt:
    return OpenBelt(driver, driven, design.belt.centre_distance or usual_distance(driver, driven))


def _grooved(design: PressTables, motor: Drive, ratio: float, wanted: float) -> tuple[Track, Track]:
    table = design.belt

    def with_section(section: WedgeBelt) -> tuple[Grooves, Grooves]:
        driven, rim = table.driven_diameter, design.flywheel.outer_diameter
        if rim and design.flywheel.shaft == "counter":
            if driven and abs(driven + 2 * section.above_datum - rim) > 0.05:
                raise DesignError(
                    Message("the belts run on the flywheel: give its outer_diameter or belt.driven_diameter")
                )
            driven = round(rim - 2 * section.above_datum, 6)
        least = max(wanted, section.least_diameter / min(ratio, 1))
        driver = table.driver_diameter or (round(driven / ratio) if driven else next_of(R40, least))
        run = _trial_run(design, driver, driven or round(driver * ratio / 5) * 5)
        count = table.count or belts_needed(section, run, motor, table.service_factor)
        return Grooves(section, count, run.driver), Grooves(section, count, run.driven)

    def shortfall(pair: tuple[Grooves, Grooves]) -> float:
        track, run = pair[0], _trial_run(design, pair[0].diameter, pair[1].diameter)
        too_many = 0 if table.count else _FOR_EACH_EXTRA_BELT * max(0, track.count - USUAL_BELTS)
        too_long = _FOR_AN_OVERLONG_BELT * (_STOCK_LENGTH_RESERVE * run.length > track.section.longest)
        rating = check_wedge_belts(track.section, track.count, run, motor, table.service_factor)
        return too_many + too_long + rating.shortfall

    sections = [wedge_belts()[table.section]] if table.section else wedge_belts().values()
    return first_that_holds(sections, with_section, shortfall)


def _toothed(design: PressTables, motor: Drive, ratio: float, wanted: float) -> tuple[Track, Track]:
    table = design.belt
    if design.flywheel.shaft == "counter" and design.flywheel.outer_diameter:
        raise DesignError(
            Message("the timing belt runs on the flywheel: give belt.driven_teeth, not flywheel.outer_diameter")
        )
    least = max(math.ceil(math.pi * wanted / PITCH_H.pitch), math.ceil(PITCH_H.least_teeth / min(ratio, 1)) + 1)
    driver = table.driver_teeth or (
        max(_FEWEST_TEETH, round(table.driven_teeth / ratio)) if table.driven_teeth else least
    )
    driven = table.driven_teeth or round(driver * ratio)
    if not _FEWEST_TEETH <= driven <= _MOST_TEETH:
        raise DesignError(
            Message("this timing belt needs a pulley of {} teeth, outside 12 to 500: use V-belts", driven)
        )
    run = _trial_run(design, PITCH_H.pitch_diameter(driver), PITCH_H.pitch_diameter(driven))
    speed = run.speed(motor)
    needed = table.service_factor * motor.power / speed
    carrying = (width for width in PITCH_H.widths if timing_pull(PITCH_H, width, run, speed) >= needed)
    width = table.width or next(carrying, PITCH_H.widths[-1])
    return PulleyTeeth(PITCH_H, driver, width), PulleyTeeth(PITCH_H, driven, width)
