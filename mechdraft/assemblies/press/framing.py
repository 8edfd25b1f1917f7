"""The frame around the crank gear and the drive, with the thinnest cheeks that hold."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, dropwhile

from mechdraft.assemblies.press.adjustment import shut_height
from mechdraft.assemblies.press.crank import GIB_GAP, Crank
from mechdraft.assemblies.press.gears import CounterBearing
from mechdraft.assemblies.press.keys import PressTables
from mechdraft.assemblies.press.slide_parts import SlideParts
from mechdraft.assemblies.press.welds import BossRing, FrameWelds, excess
from mechdraft.errors import DesignError
from mechdraft.geometry.curves import Point
from mechdraft.parts.fasteners.screw import Screw, screw_through
from mechdraft.parts.holes import Holes, in_corners, tapped
from mechdraft.parts.press.bolster import Bolster
from mechdraft.parts.press.frame_plates import diaphragm_depth
from mechdraft.parts.press.frame_sizes import ALLOWANCE, INSET, Bed, Cheek, GibSeats, Joints
from mechdraft.sizing.checks import Calculation, Check, checked, plotted, values_of
from mechdraft.sizing.presses.c_frame import CFrame, FrameLimits, Layer, Section, check_bed, check_c_frame, frame_plot
from mechdraft.sizing.search import first_that_holds
from mechdraft.standards.materials import material
from mechdraft.standards.preferred import PLATES, next_of, round_down, round_up
from mechdraft.standards.t_slots import TSlot, t_slot
from mechdraft.standards.threads import screw_near
from mechdraft.text.messages import Message
from mechdraft.text.units import Quantity

_SEAT_MARGIN = 5
_DEEPEST_BACK = 1.3  # of its usual depth. Past that the jaws govern, and a thicker plate does more
_DEPTH_STEP = 50
_UNDER_SEATS = 10  # the least from the gib seats down to the throat, for their fillets
_MOST_THROAT_DROP = 0.6  # of the corner's radius, by which the throat's top may go lower than that
_HOPELESS = 0.5  # a shortfall that no other depth of the back makes good
_WINKLER_RESERVE = 1.15  # where the throat governs, finite elements find up to this much more in it


@dataclass(frozen=True)
class Levels:
    """Heights above the floor. The slide's is that of its face at bottom dead centre."""

    jaw: float
    bed: float
    bolster: float
    slide: float
    crank: float


@dataclass(frozen=True)
class Framing:
    levels: Levels
    cheek: Cheek
    bed: Bed
    bolster: Bolster
    bolster_screw: Screw
    gib_seats: GibSeats
    joints: Joints
    calculation: Calculation


def size_framing(
    design: PressTables, crank: Crank, parts: SlideParts, counter: CounterBearing, centre_distance: float
) -> Framing:
    table, force, levels = design.frame, design.press.force, _levels(design, crank)
    seats = _gib_seats(parts, levels)
    welds = _with_diaphragms(design, _lightest_cheeks(design, crank, levels, seats, counter, centre_distance))
    welds.require_room()
    cheek = welds.cheek
    calculation = check_c_frame(welds.beams, force, table.limits)
    calculation += plotted(frame_plot, welds.beams, force, table.limits)
    bed, bolster, screw = _bed(design, levels, cheek, crank.inside, welds.diaphragm_thickness)
    calculation += checked(_check_deflection(design, welds)) + welds.calculation()
    calculation += checked(_check_bolster(bolster)) + values_of(
        "frame",
        throat_depth=Quantity(cheek.throat_depth, "mm"),
        shut_height=Quantity(levels.slide - levels.bolster, "mm"),
        working_height=Quantity(levels.bolster, "mm"),
        height=Quantity(cheek.top, "mm"),
        cheek_thickness=Quantity(cheek.thickness, "mm"),
        back_depth=Quantity(cheek.back_depth, "mm"),
        corner_radius=Quantity(cheek.corner_radius, "mm"),
        doubler_width=Quantity(cheek.doubler_width, "mm"),
        between_cheeks=Quantity(2 * crank.inside, "mm"),
        diaphragm_thickness=Quantity(bed.rib_thickness, "mm"),
    )
    calculation += values_of(
        "bolster",
        width=Quantity(bolster.width, "mm"),
        depth=Quantity(bolster.depth, "mm"),
        t_slot=Quantity(bolster.slot.throat, "mm"),
    )
    return Framing(levels, cheek, bed, bolster, screw, seats, welds.joints, calculation)


def _lightest_cheeks(
    design: PressTables, crank: Crank, levels: Levels, seats: GibSeats, counter: CounterBearing, centre_distance: float
) -> FrameWelds:
    """Returns the thinnest cheeks that hold, with the shallowest back, and then the highest throat."""
    table, bearing = design.frame, crank.bearing
    highest = seats.low.y - _UNDER_SEATS
    outlines = _outlines(design, crank, levels, highest, centre_distance + counter.boss_diameter / 2)
    wanted = table.limits._replace(throat_stress=table.limits.throat_stress / _WINKLER_RESERVE)
    # The crank leaves the main boss only so much length inside the cheek.
    inward = crank.inside - crank.half_collar - bearing.wall
    main_boss = BossRing(0, bearing.flange_diameter, bearing.housing_diameter, inward)

    def trial(thickness: float, outline: Cheek, throat_top: float) -> FrameWelds:
        # The leg of the doubler's fillet may be as long as the plate is thick, and must clear the main boss's.
        room = levels.crank - bearing.flange_diameter / 2 - throat_top - thickness - 2 * INSET
        width = min(outline.doubler_width, max(round_down(room, 10), 2 * INSET))
        cheek = replace(outline, thickness=thickness, doubler_width=width, throat_top=throat_top)
        cheek = replace(cheek, top=round_up(outline.top + cheek.tie_thickness, 10))
        return FrameWelds(
            force=design.press.force,
            safety=table.weld_safety,
            cheek=cheek,
            beams=as_beams(cheek),
            inside=crank.inside,
            bed_depth=_bed_depth(levels, cheek),
            diaphragm_thickness=table.diaphragm_thickness or cheek.tie_thickness,
            main_boss=main_boss,
            counter_boss=BossRing(centre_distance, counter.boss_diameter, counter.journal + 2 * counter.wall),
            gib_seats=seats,
            given=design.welds,
        )

    # The gib seats cannot move, so the throat's corner moves away from their welds. It stays above the closed dies.
    radius = outlines[0].corner_radius
    lowest = max(highest - _MOST_THROAT_DROP * radius, levels.slide, levels.jaw + 2 * (radius + 5))
    tops = [highest - drop for drop in range(0, max(int(highest - lowest), 0) + 1, 10)]
    if given := table.throat_height:
        least, most = min(max(levels.slide - levels.jaw, 2 * (radius + 5)), highest - levels.jaw), highest - levels.jaw
        if not least - 1e-9 <= given <= most + 1e-9:
            raise DesignError(
                Message(
                    "frame.throat_height = {:g} does not suit dies and gibs: make it {:g} to {:g}", given, least, most
                )
            )
        tops = [levels.jaw + given]
    plates = [table.cheek_thickness] if table.cheek_thickness else [plate for plate in PLATES if plate >= 10]
    deepest = outlines[-1]
    # A plate that is far too thin for the deepest back is not tried with the others.
    likely = list(dropwhile(lambda plate: _falls_short(trial(plate, deepest, tops[-1]), wanted, _HOPELESS), plates))
    found = _best((trial(plate, one, tops[-1]) for plate in likely or plates for one in outlines), wanted)
    outline = next(one for one in outlines if one.back_depth == found.cheek.back_depth)
    return _best((trial(found.cheek.thickness, outline, top) for top in tops), wanted)


def _best(trials: Iterable[FrameWelds], limits: FrameLimits) -> FrameWelds:
    """Returns the first frame that holds, or else the nearest miss. Only then is each frame rated in full."""
    missed = []
    for trial in trials:
        if not _falls_short(trial, limits, 0):
            return trial
        missed.append(trial)
    return first_that_holds(missed, lambda trial: trial, lambda trial: sum(_shortfalls(trial, limits)))


def _falls_short(trial: FrameWelds, limits: FrameLimits, by: float) -> bool:
    return any(so_far > by for so_far in accumulate(_shortfalls(trial, limits)))


def _shortfalls(trial: FrameWelds, limits: FrameLimits) -> Iterator[float]:
    yield from trial.cheek_shortfalls()
    yield excess(trial.throat_stress, limits.throat_stress)
    yield check_c_frame(trial.beams, trial.force, limits).shortfall


def as_beams(cheek: Cheek) -> CFrame:
    """Both cheeks with their doublers. The plates between them add stiffness that is not counted."""
    depths, steel = (cheek.back_depth, cheek.jaw - cheek.foot, cheek.top - cheek.throat_top), cheek.material
    back, lower, upper = (_section(cheek.thickness, cheek.doubler_width, depth) for depth in depths)
    jaws = lower, upper
    length = cheek.throat_top - cheek.jaw + sum(jaw.centroid for jaw in jaws)
    moduli = steel.elastic_modulus, steel.shear_modulus
    return CFrame(back, jaws, cheek.throat_depth, length, cheek.corner_radius, *moduli)


@lru_cache(maxsize=1024, typed=True)  # the search meets each section many times
def _section(thickness: float, doubler_width: float, depth: float) -> Section:
    doubled = min(doubler_width, depth)
    return Section((Layer(4 * thickness, doubled), Layer(2 * thickness, depth - doubled)))


def _t_slot(design: PressTables) -> TSlot:
    force = design.press.force
    return t_slot(
        design.bolster.t_slot or (14 if force < 1.5e5 else 18 if force < 3e5 else 22 if force < 1.2e6 else 28)
    )


def _check_bolster(bolster: Bolster) -> Check:
    depths = {
        Message("slot"): Quantity(bolster.slot.depth, "mm"),
        Message("screw hole"): Quantity(bolster.screw_holes.reach, "mm"),
    }
    return Check(
        "bolster.thickness",
        Quantity(bolster.thickness, "mm"),
        "≥",
        max(2 * bolster.slot.depth, bolster.slot.depth + bolster.screw_holes.reach),
        Message("against twice the T-slots' depth, and against that depth over a screw's hole"),
        depths,
        Message("use a thicker bolster or smaller T-slots"),
    )


def _levels(design: PressTables, crank: Crank) -> Levels:
    table, duty = design.frame, design.press
    bolster = table.working_height or round_up(800 * max(1, duty.scale) ** 0.6, 50)
    bed = bolster - (design.bolster.thickness or round_up(max(110 * duty.scale**0.85, 2.4 * _t_slot(design).depth), 5))
    jaw = bed - next_of(PLATES, 60 * duty.scale) + ALLOWANCE
    if jaw < 250:
        raise DesignError(
            Message("frame.working_height = {:g} leaves no jaw under the bed: raise it by {:g}", bolster, 250 - jaw)
        )
    slide = bolster + shut_height(design)
    mechanism = crank.rating.mechanism
    return Levels(jaw, bed, bolster, slide, slide + crank.slide.pin_height + mechanism.rod + mechanism.radius)


def _outlines(design: PressTables, crank: Crank, levels: Levels, throat_top: float, drive_reach: float) -> list[Cheek]:
    """Returns cheeks with ever deeper backs. They have no thickness yet, and their top leaves out the crown plate."""
    table, force = design.frame, design.press.force
    throat = table.throat_depth or round_up(max(230 * (force / 4e5) ** 0.42, 120), 10)
    most = round_down(min(0.5 * throat, (throat_top - levels.jaw) / 2 - 5), 5)
    radius = table.corner_radius or min(round_down(0.42 * throat, 10), most)
    if radius > most:
        raise DesignError(
            Message("frame.corner_radius = {:g} does not fit the throat: make it {:g} or less", radius, most)
        )
    least = round_up(drive_reach + 5 * INSET - throat, 10)
    depth = table.back_depth or round_up(max(800 * (force * throat / 1.15e8) ** 0.25, least), _DEPTH_STEP)
    if depth < least:
        raise DesignError(
            Message("frame.back_depth = {:g} does not hold the countershaft: make it {:g} or more", depth, least)
        )
    boss = crank.bearing.flange_diameter / 2
    widest = min(0.5 * levels.jaw, levels.crank - boss - throat_top - 2 * INSET)
    top = levels.crank + max(crank.clear_radius + INSET, 1.3 * boss)
    # A deeper back moves the motor, for which a given centre distance may leave no room.
    fixed = table.back_depth or design.belt.centre_distance
    steps = 0 if fixed else int((_DEEPEST_BACK - 1) * depth / _DEPTH_STEP)
    steel, heights = material(table.material), (levels.jaw, throat_top, top)
    depths = (depth + step * _DEPTH_STEP for step in range(steps + 1))
    return [Cheek(steel, 0, throat, one, radius, round_down(min(0.3 * one, widest), 10), *heights) for one in depths]


def _with_diaphragms(design: PressTables, welds: FrameWelds) -> FrameWelds:
    """Returns the frame with the thinnest diaphragms that are stiff enough, and whose welds hold."""
    if design.frame.diaphragm_thickness:
        return welds
    trials = (replace(welds, diaphragm_thickness=plate) for plate in PLATES if plate >= welds.cheek.tie_thickness)
    holding = (trial for trial in trials if _check_deflection(design, trial).ok and not trial.diaphragm_shortfall)
    return next(holding, replace(welds, diaphragm_thickness=welds.cheek.thickness))


def _check_deflection(design: PressTables, welds: FrameWelds) -> Check:
    cheek, steel = welds.cheek, welds.cheek.material
    ribs = Section((Layer(2 * welds.diaphragm_thickness, diaphragm_depth(cheek.jaw)),))
    moduli, limit = (steel.elastic_modulus, steel.shear_modulus), design.frame.allowable_bed_deflection / 1e3
    return check_bed(ribs, 2 * welds.inside + cheek.thickness, welds.force, moduli, limit)


def _bed_depth(levels: Levels, cheek: Cheek) -> float:
    """The bolster's lower back edge must clear the throat's corner."""
    radius = cheek.corner_radius
    curve = radius - math.sqrt(radius**2 - max(radius - (levels.bed - levels.jaw), 0) ** 2)
    return 2 * round_down(cheek.throat_depth - curve - INSET, 5)


def _bed(design: PressTables, levels: Levels, cheek: Cheek, inside: float, rib: float) -> tuple[Bed, Bolster, Screw]:
    duty, table, thickness = design.press, design.bolster, levels.bed - levels.jaw
    depth, slug_hole = _bed_depth(levels, cheek), round_down(cheek.throat_depth / 2, 10)
    screw = screw_through("bolster-screw", screw_near(20 * duty.scale), thickness)
    size = screw.size.diameter
    spread = Point(
        max(round_down(cheek.bed_end - 1.5 * size, 5), 0), round_up(inside + 2 * cheek.thickness + 2 * size, 5)
    )
    if spread.x < size:
        raise DesignError(
            Message("frame.throat_depth = {:g} is too shallow for a bed of this force: raise it", cheek.throat_depth)
        )
    least = 2 * round_up(spread.y + 1.5 * size, 5)
    width = table.width or max(round_up(800 * duty.scale**0.85, 50), least)
    if width < least:
        raise DesignError(Message("bolster.width = {:g} leaves its screws no room: make it {:g} or more", width, least))
    bolster = Bolster(
        id="bolster",
        designation=Message("Bolster"),
        material=material("C45"),
        treatment=Message("Normalised"),
        width=width,
        depth=depth,
        thickness=levels.bolster - levels.bed,
        slug_hole=round_down(0.75 * slug_hole, 10),
        slot=_t_slot(design),
        screw_holes=tapped(in_corners(Point(spread.y, spread.x)), screw.size, screw.engaged),
    )
    holes = Holes(in_corners(spread), screw.size.clearance_hole)
    return Bed(levels.bed, thickness, width, depth, slug_hole, rib, holes), bolster, screw


def _gib_seats(parts: SlideParts, levels: Levels) -> GibSeats:
    gib, margin = parts.gib, Point(_SEAT_MARGIN, 0)
    low = Point(parts.gib_start, levels.slide + parts.lift)
    centres = (low + Point(centre.y, centre.x) for centre in gib.holes.centres)
    holes = tapped(centres, gib.screw_size, parts.gib_screw.engaged)
    return GibSeats(low - margin, low + Point(gib.width, gib.length) + margin, parts.slide.width / 2 + GIB_GAP, holes)
