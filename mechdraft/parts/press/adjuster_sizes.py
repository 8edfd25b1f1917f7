"""The sizes that the adjustable rod, its screw, the ball's seat and the slide share."""

import math
from dataclasses import dataclass

from mechdraft.parts.fasteners.screw import Screw, screw_through
from mechdraft.parts.holes import Holes, on_circle, tapped
from mechdraft.standards.preferred import edge_size, round_down, round_up
from mechdraft.standards.threads import ScrewSize
from mechdraft.standards.trapezoidal_threads import TrapezoidalThread

RETAINER_SCREWS = 6
CLEARANCE = 2.0  # between parts that swing past each other
# Of the ball's diameter:
_OPENING = 0.8  # the retainer's; the rest holds the slide on the way up
_GREASE_HOLE = 0.2
_SEAT_WALL = 0.08
_SEAT_BASE = 0.15
_LAND = 3.0  # in the retainer's opening, which would otherwise be a knife edge
# Of the thread's diameter:
_ENGAGEMENT = 1.5  # more turns would carry next to nothing
_HEXAGON_HEIGHT = 0.4
_SLIT_LENGTH = 2.0  # long enough for the clamp to bend
_ROD_WALL = 0.18
_FILLET = 0.3  # of the pitch
_RELIEF = 1.5  # of the pitch
_EDGE_DISTANCE = 1.2  # of a screw's diameter, so that its head bears fully


@dataclass(frozen=True)
class BallJoint:
    """The ball's centre lies in the slide's top face, between the seat and the retainer."""

    diameter: float
    screw_size: ScrewSize

    @property
    def grease_hole(self) -> float:
        """The hole in the seat. The ball has a flat of about this size, for the lathe's centre."""
        return round_up(_GREASE_HOLE * self.diameter)

    @property
    def seat_diameter(self) -> float:
        return round_up((1 + 2 * _SEAT_WALL) * self.diameter, 5)

    @property
    def seat_height(self) -> float:
        return round_up((0.5 + _SEAT_BASE) * self.diameter)

    @property
    def opening(self) -> float:
        return round_down(_OPENING * self.diameter)

    @property
    def retainer_thickness(self) -> float:
        return round_up(self.height_at(self.opening) + _LAND)

    @property
    def bolt_circle(self) -> float:
        return round_up(self.seat_diameter + 2 * _EDGE_DISTANCE * self.screw_size.diameter, 5)

    @property
    def retainer_diameter(self) -> float:
        return round_up(self.bolt_circle + 2 * _EDGE_DISTANCE * self.screw_size.diameter, 5)

    @property
    def screw(self) -> Screw:
        return screw_through("retainer-screw", self.screw_size, self.retainer_thickness)

    @property
    def tapped_holes(self) -> Holes:
        return tapped(on_circle(self.bolt_circle, RETAINER_SCREWS), self.screw_size, self.screw.engaged)

    @property
    def top(self) -> float:
        """From the ball's centre to the top of the screws' heads."""
        return self.retainer_thickness + self.screw_size.head_height

    def height_at(self, diameter: float) -> float:
        """Returns how far from its centre the ball has this diameter."""
        return math.sqrt(self.diameter**2 - diameter**2) / 2


@dataclass(frozen=True)
class Adjuster:
    """At the shortest setting no thread shows below the rod. `tilt` is the most that the rod leans."""

    adjustment: float
    thread: TrapezoidalThread
    ball: BallJoint
    clamp_screw: ScrewSize
    tilt: float

    @property
    def engagement(self) -> float:
        """The length of the full turns in the rod, at the longest setting."""
        return round_up(_ENGAGEMENT * self.thread.diameter, 5)

    @property
    def chamfer(self) -> float:
        """The chamfer at the start of both threads. It is as deep as they are."""
        return round_up((self.thread.diameter - self.thread.core) / 2)

    @property
    def thread_length(self) -> float:
        return round_up(self.engagement + self.adjustment + 2 * self.chamfer)

    @property
    def relief_width(self) -> float:
        """The width of the grooves into which the threading tool runs out."""
        return round_up(_RELIEF * self.thread.pitch)

    @property
    def neck(self) -> float:
        """The screw's thinnest diameter, in its relief groove and over the ball."""
        return round_down(self.thread.core - 0.5)

    @property
    def fillet(self) -> float:
        """The radius at each end of both necks."""
        return edge_size(_FILLET * self.thread.pitch)

    @property
    def across_flats(self) -> float:
        return round_up(self.neck + 2 * self.fillet + 1, 5)

    @property
    def across_corners(self) -> float:
        return self.across_flats / math.cos(math.pi / 6)

    @property
    def hexagon_height(self) -> float:
        return round_up(_HEXAGON_HEIGHT * self.thread.diameter, 5)

    @property
    def least_opening(self) -> float:
        """The retainer goes on over thread and hexagon, and the neck then swings in it."""
        swept = (self.neck + self.fillet) / math.cos(self.tilt) + 2 * self.ball.retainer_thickness * math.tan(self.tilt)
        return max(swept, self.thread.diameter, self.across_corners) + CLEARANCE

    @property
    def bore_depth(self) -> float:
        """The depth of the rod's bore, with the relief groove."""
        return self.thread_length + self.relief_width

    @property
    def relief_diameter(self) -> float:
        """The diameter of the relief groove in the rod."""
        return round_up(self.thread.nut_root + 1)

    @property
    def slit_length(self) -> float:
        return round_down(min(_SLIT_LENGTH * self.thread.diameter, self.thread_length - 5), 5)

    @property
    def slit_width(self) -> float:
        return max(2, round(self.thread.pitch / 3))

    @property
    def clamp_offset(self) -> float:
        """From the rod's axis to each clamp screw."""
        return round_up((self.thread.nut_root + self.clamp_screw.clearance_hole) / 2 + self.chamfer)

    @property
    def clamp_edge(self) -> float:
        """From a clamp screw to the rod's end, and at least to its side."""
        return round_up(_EDGE_DISTANCE * self.clamp_screw.diameter)

    @property
    def least_rod_width(self) -> float:
        return 2 * (self.clamp_offset + self.clamp_edge)

    @property
    def least_rod_thickness(self) -> float:
        return self.relief_diameter + 2 * _ROD_WALL * self.thread.diameter

    def standoff(self, rod_width: float) -> float:
        """Returns the least way from the ball's centre to the rod's end.

        Hexagon and rod clear the retainer's screws as they lean, so a spanner clears them too.
        """

        def clear_of_screws(width: float) -> float:
            return (self.ball.top + CLEARANCE + width / 2 * math.sin(self.tilt)) / math.cos(self.tilt)

        hexagon = max(clear_of_screws(self.across_corners), self.ball.diameter / 2 + 2 * self.fillet)
        return round_up(max(hexagon + self.hexagon_height + self.relief_width, clear_of_screws(rod_width)), 5)
