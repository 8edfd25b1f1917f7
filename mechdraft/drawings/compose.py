"""Chooses paper, scale and arrangement for a drawing: the largest scale at which all fits and the check is clean."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import product
from statistics import fmean
from typing import NamedTuple

from mechdraft.assemblies.machine import Item, SheetTable
from mechdraft.drawings.check import check_block, check_sheet
from mechdraft.drawings.marks import Block
from mechdraft.drawings.packing import Box, fits, pack
from mechdraft.drawings.panels import Panel, panels_of
from mechdraft.drawings.sheet import Sheet, title_corner
from mechdraft.drawings.style import PAPERS, SCALES, SMALL_TEXT, TEXT, Paper
from mechdraft.drawings.tables import LIST_ROW, data_table, notes, parts_list, stamp_box
from mechdraft.drawings.title_block import SIZE
from mechdraft.errors import DesignError
from mechdraft.geometry.curves import RIGHT, UP, Point
from mechdraft.geometry.shapes import dot
from mechdraft.parts.views import Drawing
from mechdraft.phrases import Words, say

_LEGIBLE = 28.0  # a removed section smaller than this is enlarged
_LOST = 90.0  # a main view is not shrunk under this to make room for free views
_DETAIL_SIZE = 75.0
_ROWS_BESIDE_VIEWS = 12, 3  # of a list that has to go on to another sheet: fewer, before the views shrink
_WHOLE_LIST = 16
_NARROW_NOTES = 70.0


def compose(drawing: Drawing, options: SheetTable, items: Sequence[Item] = (), stamp: Words = "") -> list[Sheet]:
    """One sheet, and more only for what no scale finds room for: free views, tables, notes, a long list."""
    panels = panels_of(drawing.views, _ballooned(drawing, items), options.language)
    papers = [options.size] if options.size else list(dict.fromkeys([drawing.paper, "A3"]))
    # What will not go on the A4 that was asked for goes on A3, and the build says so.
    last_resorts = [(False, "A3"), (True, "A3")] if "A3" not in papers else []
    least_bad: tuple[int, list[Sheet]] | None = None
    for spill, size in *product((False, True), papers), *last_resorts:
        composer = _Composer(drawing, options, items, panels, say(stamp, options.language), spill)
        for sheets in composer.attempts(PAPERS[size]):
            findings = sum(len(check_sheet(sheet)) for sheet in sheets)
            if not findings:
                return sheets
            if least_bad is None or findings < least_bad[0]:
                least_bad = findings, sheets
    if least_bad is None:
        raise DesignError("the drawing fits A3 at no scale down to 1:50: use smaller sizes or fewer features")
    return least_bad[1]


def _ballooned(drawing: Drawing, items: Sequence[Item]) -> dict[str, int]:
    return {item.part.id: item.number for item in items if item.part.id not in drawing.shown_elsewhere}


class _Share(NamedTuple):
    """What the first sheet takes: so many rows of the parts list, and perhaps the tables."""

    rows: int
    tables: bool


@dataclass(frozen=True)
class _Composer:
    """With `spill`, only the projected views and the parts list need to be on the first sheet."""

    drawing: Drawing
    options: SheetTable
    items: Sequence[Item]
    panels: Sequence[Panel]
    stamp: str
    spill: bool
    _arounds: dict[tuple[Paper, float, _Share], list[list[Block]]] = field(default_factory=dict)

    def attempts(self, papers: Sequence[Paper]) -> Iterator[list[Sheet]]:
        """From the largest scale down, but only two steps: a lost part is worse than a second sheet."""
        tried = 0
        for scale in SCALES:
            if tried and not self.spill and scale * max(self.panels[0].figure.size) < _LOST and self._has_free_views:
                return
            fitting = [paper for paper in papers if self._could_fit(paper, scale)]
            for snug, paper in product((False, True), fitting):
                if sheets := self._arranged(paper, scale, snug):
                    yield sheets
            tried += any(
                self._main_view_fits(paper, scale, True) and self._fits(paper, self._projected(scale, 6, snug=True))
                for paper in fitting
            )
            if tried == 2:
                return

    @property
    def _has_free_views(self) -> bool:
        return any(not panel.viewpoint for panel in self.panels)

    @staticmethod
    def _fits(paper: Paper, block: Block) -> bool:
        return fits(paper, _taken(paper, ()), block.hull)

    def _could_fit(self, paper: Paper, scale: float) -> bool:
        """Whether the bare views have room. If not, annotating them would be wasted."""
        bare = self._in_line(lambda panel: panel.bare(scale), 6)
        return any(fits(paper, _taken(paper, fixtures), bare.hull) for _, fixtures in self._fixtures(paper, SMALL_TEXT))

    def _main_view_fits(self, paper: Paper, scale: float, snug: bool) -> bool:
        """Annotated, beside the others bare. If not, they need no annotating."""
        main = self.panels[0]
        drawn = self._in_line(
            lambda panel: main.block(scale, scale, snug=snug) if panel is main else panel.bare(scale, 0), 6
        )
        return self._fits(paper, drawn)

    def _projected(self, scale: float, gap: float, *, snug: bool) -> Block:
        return self._in_line(lambda panel: panel.block(scale, scale, snug=snug), gap)

    def _in_line(self, draw: Callable[[Panel], Block], gap: float) -> Block:
        main, *others = (panel for panel in self.panels if panel.viewpoint)
        group = draw(main)
        for panel in others:
            group = _beside(group, draw(panel), self._side(panel), gap)
        return group

    def _side(self, panel: Panel) -> Point:
        """Where a projected view stands from the main one. In first angle, the view from the right is on the left."""
        main, own = self.panels[0].viewpoint, panel.viewpoint
        assert main and own
        seen_from = Point(dot(own.toward_viewer, main.right), dot(own.toward_viewer, main.up))
        return seen_from if self.options.projection == "third" else -seen_from

    def _arranged(self, paper: Paper, scale: float, snug: bool) -> list[Sheet] | None:
        """The most generous arrangement that fits: gaps, lettering and free views give way in turn."""
        if not self._main_view_fits(paper, scale, snug):
            return None
        gaps = (25, 6) if sum(bool(panel.viewpoint) for panel in self.panels) > 1 else (0,)
        groups = [self._projected(scale, gap, snug=snug) for gap in gaps]
        groups = [group for group in groups if self._fits(paper, group)]
        for loose in self._loose_blocks(scale, snug) if groups else ():
            for height, group in product((TEXT, SMALL_TEXT), groups):
                for share, fixtures in self._fixtures(paper, height):
                    if placed := pack(paper, _taken(paper, fixtures), [group, *loose], all_or_none=not self.spill):
                        listed = tuple(_ballooned(self.drawing, self.items).values())
                        first = Sheet(paper, scale, self.options.language, sum([*placed, *fixtures], Block()), listed)
                        return [first, *self._continuations(first, loose[len(placed) - 1 :], share)]
        return None

    def _loose_blocks(self, scale: float, snug: bool) -> Iterator[list[Block]]:
        """The free views in a row or one by one, at ever smaller scales."""
        panels, language = [panel for panel in self.panels if not panel.viewpoint], self.options.language
        if self.spill:
            tables = (data_table(table, language, SMALL_TEXT) for table in self.drawing.tables)
            written = (notes(self.drawing, language, SIZE.x - 20, TEXT), *tables)
            yield [*(block for block in written if block.marks), *_free_blocks(panels, scale, 0, snug)]
            return
        for shrink in range(3 if panels else 1):
            free = _free_blocks(panels, scale, shrink, snug)
            yield from ([_row(free, gap)] for gap in (25, 8) if len(free) > 1)
            yield free

    def _fixtures(self, paper: Paper, height: float) -> Iterator[tuple[_Share, list[Block]]]:
        """What stands around the views. Where a long list goes on to another sheet, the tables may go with it."""
        count = len(self.items)
        shares = [_Share(count, True)] * (count <= _WHOLE_LIST)
        if count > _ROWS_BESIDE_VIEWS[0]:
            shares += [_Share(rows, tables) for tables in (True, False) for rows in _ROWS_BESIDE_VIEWS]
        for share in shares:
            if (key := (paper, height, share)) not in self._arounds:
                self._arounds[key] = self._around(*key)
            yield from ((share, blocks) for blocks in self._arounds[key])

    def _around(self, paper: Paper, height: float, share: _Share) -> list[list[Block]]:
        """Tables go top right and the parts list on the title block. The notes go beside that, or over it."""
        (low, high), corner, language = paper.inner, title_corner(paper), self.options.language
        (blocks, stack), top = self._stamped(paper), high.y
        if rows := self.items[: share.rows]:
            blocks.append(parts_list(rows, language).moved(stack))
            stack += UP * (LIST_ROW * (len(rows) + 1))
        if self.spill:
            return [blocks]
        for table in self.drawing.tables if share.tables else ():
            block = data_table(table, language, height)
            blocks.append(block.moved(Point(high.x, top) - block.bounds()[1]))
            top = blocks[-1].bounds()[0].y - 6
        spots = [(low + Point(4, 4), corner.x - low.x - 28), (stack + Point(7, 3.5), SIZE.x - 14)]
        if spots[0][1] < _NARROW_NOTES or (not self.items and self._has_free_views):
            spots.reverse()  # the tall room beside the title block is better spent on sections
        choices = []
        for at, width in spots:
            block = notes(self.drawing, language, width, height).moved(at)
            if width > 55 and (not block.marks or block.bounds()[1].y < top):
                choices.append([*blocks, block] if block.marks else blocks)
        return choices

    def _stamped(self, paper: Paper) -> tuple[list[Block], Point]:
        """The stamp on the title block, if there is one, and the corner on which the next block stacks."""
        corner = title_corner(paper) + UP * SIZE.y
        if not self.stamp:
            return [], corner
        block = stamp_box(self.stamp).moved(corner)
        return [block], Point(corner.x, block.bounds()[1].y)

    def _continuations(self, first: Sheet, blocks: Sequence[Block], share: _Share) -> Iterator[Sheet]:
        paper, items = first.paper, self.items[share.rows :]
        stamps, stack = self._stamped(paper)
        low, high = paper.inner
        if not (share.tables or self.spill):
            blocks = [data_table(table, first.language, TEXT) for table in self.drawing.tables]
        # A list stands on the title block, and goes on beside it if the sheet is wide enough.
        feet = [stack, *[Point(stack.x - SIZE.x - 5, low.y)] * (stack.x - low.x > SIZE.x + 5)]
        while blocks or items:
            fixed = [*stamps]
            for foot in feet:
                rows, items = items[: (count := int((high.y - foot.y - 6) / LIST_ROW) - 1)], items[count:]
                fixed += [parts_list(rows, first.language).moved(foot)] if rows else []
            placed = pack(paper, _taken(paper, fixed), blocks) if blocks else []
            # A block that fits no sheet stays where it is, for the check to report.
            placed = placed or [*blocks[: fixed == stamps]]
            yield replace(first, content=sum([*placed, *fixed], Block()), listed=())
            blocks = blocks[len(placed) :]


def _free_blocks(panels: Sequence[Panel], sheet_scale: float, shrink: int, snug: bool) -> list[Block]:
    """A detail is enlarged as far as is useful. Sections keep the sheet's scale unless that makes them tiny.

    At `shrink` 1 no section is enlarged, and at 2 they are a step smaller than the sheet's scale.
    """
    larger = [scale for scale in SCALES if scale >= sheet_scale]
    sizes = [panel.figure.size for panel in panels if not panel.is_detail]
    size = fmean([min(max(size), 3 * min(size)) for size in sizes] or [0])
    legible = next((scale for scale in reversed(larger) if scale * size >= _LEGIBLE), SCALES[0])
    smaller = [scale for scale in SCALES if scale < sheet_scale and scale * size >= _LEGIBLE][:1]
    for_sections = [[], [sheet_scale], [*smaller, sheet_scale]][shrink] + [legible]

    def draw(panel: Panel) -> Block:
        useful = (scale for scale in larger if scale * max(panel.figure.size) <= _DETAIL_SIZE)
        *preferred, last = [next(useful, sheet_scale)] if panel.is_detail else for_sections
        blocks = (panel.block(scale, sheet_scale, snug=snug) for scale in preferred)
        return next((block for block in blocks if not check_block(block)), None) or panel.block(
            last, sheet_scale, snug=snug
        )

    return [draw(panel) for panel in panels]


def _row(blocks: Sequence[Block], gap: float) -> Block:
    """Side by side, with their middles level."""
    level = [block.moved(UP * -block.outlines[0].envelope.centroid.y) for block in blocks]
    return reduce(lambda row, block: _beside(row, block, RIGHT, gap), level)


def _beside(first: Block, second: Block, side: Point, gap: float) -> Block:
    """The second block to one side of the first, still in line with it."""
    reach = max(map(side.dot, first.bounds())) - min(map(side.dot, second.bounds()))
    return first + second.moved(side * (reach + gap))


def _taken(paper: Paper, fixtures: Sequence[Block]) -> list[Box]:
    corner = title_corner(paper)
    return [(corner, corner + SIZE), *(fixture.bounds() for fixture in fixtures)]
