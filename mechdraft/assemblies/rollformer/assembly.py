"""The line put together. It runs along X from the first stand, with the pass line at y = 0."""

import math
from collections.abc import Iterable, Iterator

from mechdraft.assemblies.end_washer import end_fixing
from mechdraft.assemblies.rollers.station import Station
from mechdraft.assemblies.rollformer.shafts import RollShaft, spacer
from mechdraft.assemblies.rollformer.sizing import SizedLine
from mechdraft.geometry.curves import RIGHT, Point, oblong
from mechdraft.geometry.shapes import Placement
from mechdraft.parts.bought.chains import roller_chain, sprocket
from mechdraft.parts.bought.rings import circlips_on
from mechdraft.parts.bought.units import ball_bearing
from mechdraft.parts.fasteners.key import keys_in
from mechdraft.parts.fasteners.screw import Screw, named_by_size
from mechdraft.parts.gears.gear import meshing_angle
from mechdraft.parts.holes import Holes, tapped
from mechdraft.parts.part import Instance, within
from mechdraft.parts.plates.slab import Slab
from mechdraft.parts.rollers.roller import Roller
from mechdraft.standards.materials import material
from mechdraft.standards.preferred import PLATES, next_of, round_up
from mechdraft.text.messages import Message

_UP, _DOWN = (0, 1, 0), (0, -1, 0)


def whole_line(line: SizedLine) -> Iterator[Instance]:
    """With the teeth in mesh."""
    teeth = line.drive.gear.teeth
    angle = meshing_angle(teeth, teeth, math.pi / 2, math.pi / 2) - math.pi / 2
    yield base(line)
    yield from drive(line)
    for index, station in enumerate(line.stands.stations):
        yield from within(Placement((index * line.stands.pitch, 0, 0)), stand(line, station, angle))


def stand(line: SizedLine, station: Station, top_angle: float = 0) -> Iterator[Instance]:
    yield from housings(line)
    yield from on_axis(line, station, is_top=False)
    yield from on_axis(line, station, is_top=True, angle=top_angle)
    yield from side_rolls(line, station)


def side_rolls(line: SizedLine, station: Station) -> Iterator[Instance]:
    yield from (Instance(one.roll, one.placement) for one in station.sides)
    yield from line.brackets.at(station) if line.brackets else ()


def sole(line: SizedLine) -> float:
    """The level of the base's top."""
    return line.stands.stations[0].bottom_axis - line.housing.axis_height


def housings(line: SizedLine) -> Iterator[Instance]:
    housing, block, nut = line.housing, line.mounting.block, line.mounting.nut
    middle, lid = block.thickness / 2, housing.top + housing.cap.thickness
    in_posts, in_feet = housing.frame.edge_holes
    block_top = housing.axis_height + line.stands.stations[0].centre_distance + block.height

    def at(x: float, y: float, axis: tuple[int, int, int]) -> Placement:
        return Placement((x, y, middle), z_axis=axis)

    def screws(screw: Screw, holes: Holes, level: float) -> Iterator[Instance]:
        return (Instance(screw, at(hole.x, level + screw.size.head_height, _DOWN)) for hole in holes.centres)

    one_side = [
        Instance(housing.frame),
        Instance(housing.cap, at(0, housing.top, _UP)),
        Instance(housing.stud, at(0, block_top - nut.size.diameter, _UP)),
        *(Instance(nut, at(0, level, _UP)) for level in (housing.top - nut.height, lid)),
        *screws(housing.cap_screw, in_posts.holes, lid),
        *screws(housing.foot_screw, in_feet.holes, in_feet.level),
    ]
    near, far = line.shafts.levels.faces
    for z in near, far - block.thickness:
        yield from within(Placement((0, sole(line), z)), one_side)


def on_axis(line: SizedLine, station: Station, *, is_top: bool, angle: float = 0) -> Iterator[Instance]:
    """A shaft with all that it carries, and its two blocks. The bottom blocks stand on their long ends."""
    own, roller = (line.shafts.top, station.top) if is_top else (line.shafts.bottom, station.bottom)
    level = Placement((0, station.top_axis if is_top else station.bottom_axis, 0))
    yield from within(level @ Placement.around_z(angle), _turning(line, own, roller))
    mounting, (near, far), flip = line.mounting, line.shafts.levels.faces, 0 if is_top else math.pi
    sides = (Placement.around_z(flip, z=near), mounting.locating), (Placement.facing_back(far, flip), mounting.floating)
    outside, screw = -mounting.cover_flange.thickness, mounting.cover_screw
    screws = [
        Instance(screw, Placement((*at, outside - screw.size.head_height))) for at in mounting.block.holes.centres
    ]
    for face, cover in sides:
        yield from within(
            level @ face, [Instance(mounting.block), Instance(cover, Placement((0, 0, outside))), *screws]
        )


def _turning(line: SizedLine, own: RollShaft, roller: Roller) -> Iterator[Instance]:
    shafts, gear, bearing = line.shafts, line.drive.gear, line.mounting.block.bearing
    levels, shaft = shafts.levels, own.shaft
    on_shaft = [Instance(shaft), *keys_in(shaft.slots, line.key_steel), *circlips_on(shaft.steps)]
    yield from within(Placement((0, 0, own.start)), on_shaft)
    outermost = levels.gear - gear.width
    yield Instance(gear, Placement((0, 0, outermost)))
    if own is shafts.bottom:
        yield Instance(shafts.sprocket, Placement.facing_back(outermost))
        outermost -= shafts.sprocket.length
    yield from (Instance(ball_bearing(bearing, sealed=True), Placement((0, 0, z))) for z in levels.bearings)
    yield Instance(shafts.setting_spacer, Placement((0, 0, -levels.setting)))
    yield Instance(shafts.end_spacer, Placement((0, 0, levels.width)))
    for face in Placement((0, 0, outermost)), Placement.facing_back(levels.bearings[1] + bearing.width):
        washer, screw = end_fixing("end", Message("End washer"), bearing.bore, face)
        assert isinstance(screw.part, Screw)
        yield from (washer, Instance(named_by_size(screw.part), screw.placement))
    yield from line.tools.on_shaft(roller)
    yield from side_spacers(line, roller)


def side_spacers(line: SizedLine, roller: Roller) -> Iterator[Instance]:
    """They make a short roller up to the common width, where the tool set has no spacers of its own."""
    for near, far in (0, roller.span[0]), (roller.span[1], line.stands.width):
        if (length := round(far - near, 3)) > 0 and not line.stands.has_own_spacers:
            words = Message("Spacer, {} long", length)
            ring = spacer(f"spacer-{length:g}", words, roller.keyways.diameter, line.stands.spacer_diameter, length)
            yield Instance(ring, Placement((0, 0, near)))


def drive(line: SizedLine) -> Iterator[Instance]:
    """The motor stands past the last stand, on the same bed as the base, and a whole number of links away."""
    chains, motor, pitch, count = line.drive.chains, line.drive.motor, line.stands.pitch, len(line.stands.stations)
    level, width = line.stands.stations[0].bottom_axis, chains.chain.overall_width
    rows = line.shafts.chain_planes
    rise = sole(line) - _base_thickness(line) + motor_packing(line) + motor.height - level
    reach = max(pitch, _overhang(line) + 0.8 * motor.height + 20, 2 * chains.reach + 20)
    distance = round_up(math.hypot(reach, rise), chains.chain.pitch)
    toward = Point(round(math.sqrt(distance**2 - rise**2), 1), rise)
    row, length = rows[(count - 1) % 2], max(motor.shaft_length, width + 10)
    foot = Placement(((count - 1) * pitch + toward.x, level + rise, row - length / 2))
    driver = sprocket("motor-sprocket", chains, motor.shaft_diameter, (length / 2,), length)
    yield from within(foot, [Instance(motor), Instance(driver)])
    for index in range(count):
        span, heading = (distance, toward.unit) if index == count - 1 else (pitch, RIGHT)
        chain = roller_chain(chains, span, 2 * math.ceil(chains.links(span) / 2 - 0.01))
        yield Instance(chain, Placement((index * pitch, level, rows[index % 2] - width / 2), (*heading, 0)))


def motor_packing(line: SizedLine) -> float:
    """What a small motor must be raised by, for its chain to clear the bed."""
    return round_up(max(line.drive.chains.reach + 10 - line.drive.motor.height, 0), 5)


def base(line: SizedLine) -> Instance:
    """A plate under all the stands. Its own Y runs along the machine's −Z."""
    screw, thickness, pitch = line.housing.foot_screw, line.mounting.block.thickness, line.stands.pitch
    (near, far), size, count = line.shafts.levels.faces, screw.size, len(line.stands.stations)
    feet = [
        Point(hole.x, -z)
        for hole in line.housing.frame.edge_holes[1].holes.centres
        for z in (near + thickness / 2, far - thickness / 2)
    ]
    margin, overhang = round_up(3 * size.diameter), _overhang(line)
    anchors = [Point(0, margin / 2 - near), Point(0, -far - margin / 2)]
    pillars = [Point(x, -z) for x, z in line.brackets.feet] if line.brackets else []
    of_feet, of_anchors, of_pillars = (
        [at + RIGHT * (index * pitch) for index in range(count) for at in own] for own in (feet, anchors, pillars)
    )
    for_pillars = [line.brackets.holes(of_pillars)] if line.brackets else []
    plate = Slab(
        id="base",
        designation=Message("Base"),
        material=material("S235JR"),
        outline=oblong(Point(-overhang, -far - margin), Point(round_up((count - 1) * pitch) + overhang, margin - near)),
        thickness=_base_thickness(line),
        holes=(_foot_holes(line, of_feet), *for_pillars, Holes(tuple(of_anchors), size.clearance_hole)),
        repeats=(count, pitch),
        notes=(Message("Top face flat within {}", 0.05),),
    )
    return Instance(plate, Placement((0, sole(line) - plate.thickness, 0), z_axis=_UP))


def _overhang(line: SizedLine) -> float:
    return max(line.mounting.half_length, line.brackets.half_length if line.brackets else 0) + 10


def _foot_holes(line: SizedLine, centres: Iterable[Point]) -> Holes:
    screw = line.housing.foot_screw
    return tapped(centres, screw.size, screw.length - line.housing.frame.edge_holes[1].through)


def _base_thickness(line: SizedLine) -> float:
    return next_of(PLATES, max(_foot_holes(line, ()).reach, line.brackets.holes([]).reach if line.brackets else 0) + 2)
