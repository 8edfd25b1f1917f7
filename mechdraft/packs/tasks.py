"""Writing a machine's manufacturing files. This is where the CAD kernel comes in."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import partial
from itertools import cycle, groupby
from pathlib import Path
from typing import NamedTuple, TypeAlias

from mechdraft.assemblies.machine import Design, Machine, ModelTable
from mechdraft.drawings.check import check_sheet
from mechdraft.drawings.drawing_set import Subject, numbered
from mechdraft.drawings.formats.dxf import write_contours, write_dxf
from mechdraft.drawings.formats.pdf import write_pdf
from mechdraft.drawings.formats.svg import sheet_svg
from mechdraft.drawings.sheet import Sheet
from mechdraft.drawings.tolerancing.model import Model, model_of
from mechdraft.errors import about
from mechdraft.geometry.kernel import sound_solid, volume
from mechdraft.geometry.step import Product, write_assembly, write_part
from mechdraft.geometry.stl import write_stl
from mechdraft.geometry.tooth_outlines import tooth_outlines
from mechdraft.geometry.viewer import scene_of
from mechdraft.geometry.views import forget_solids
from mechdraft.packs.completeness import gaps_in
from mechdraft.packs.pool import Task
from mechdraft.packs.subjects import subjects_of
from mechdraft.packs.workers import Workers
from mechdraft.parts.part import Part
from mechdraft.reports.parts_list import write_parts_list, write_table
from mechdraft.reports.report import MOST_SHEETS, Pictures, plots_of
from mechdraft.reports.sawing_list import write_sawing_list
from mechdraft.sizing.checks import Notice
from mechdraft.text.messages import Message, listed

_COLOURS = (
    (0.62, 0.66, 0.72),
    (0.85, 0.55, 0.2),
    (0.25, 0.5, 0.75),
    (0.4, 0.65, 0.4),
    (0.35, 0.35, 0.38),
    (0.75, 0.35, 0.3),
)
_WORKPIECE_COLOUR = 0.95, 0.8, 0.2


Progress: TypeAlias = Callable[[int, int], None]


class _Whole(Enum):
    """The tasks that are about neither one part nor one sheet."""

    STEP, VIEWER, PLOTS = auto(), auto(), auto()


class _WrittenPart(NamedTuple):
    """`mass` is in kg, and is that of the nominal solid, as all else on a sheet is."""

    mass: float
    sheets: list[Sheet]
    notices: list[Notice]


@dataclass(frozen=True)
class Destination:
    """Where the files go, and which are wanted. Its methods are the tasks that workers run."""

    folder: Path
    formats: Collection[str]
    chord_error: float
    options: ModelTable = field(default_factory=ModelTable)

    def part(self, part: Part, product: Product, subject: Subject | None) -> _WrittenPart:
        """Writes a part's models and contour. Its sheets share the nominal solid."""
        with about(part.id):
            sound_solid(product.shape)
        model = self._model(part, toleranced=self.options.schema_name == "AP242" and "step" in self.formats)
        if "step" in self.formats:
            path = self._path("step", f"{part.id}.step")
            write_part(replace(product, shape=model.shape), path, self.options.schema_name, model.tolerances)
        if "stl" in self.formats:
            write_stl(model.shape, self._path("stl", f"{part.id}.stl"), self.chord_error)
        if "cam" in self.formats and model.contours:
            write_contours(model.contours, self._path("cam", f"{part.id}.dxf"))
        if "cam" in self.formats and (outlines := tooth_outlines(model.shape)):
            write_contours(outlines, self._path("cam", f"{part.id}-teeth.dxf"))
        mass = volume(product.shape) * part.material.density * 1e-9
        notices = [Notice(part.id, one) for one in model.warnings]
        if subject:
            notices += [Notice(Message("sheet {}", part.id), one) for one in gaps_in(part, subject.drawing).findings()]
        return _WrittenPart(mass, subject.sheets() if subject else [], notices)

    def assembly(self, name: str, products: Sequence[Product], parts: Mapping[str, Part]) -> None:
        """It has the solids of the parts' own files, at their nominal places."""
        modelled = [
            replace(one, shape=self._model(parts[one.name]).shape) if one.name in parts else one for one in products
        ]
        write_assembly(name, modelled, self._path("step", "assembly.step"), self.options.schema_name)

    def sheet(self, sheet: Sheet, *, shown: bool) -> tuple[list[Notice], str]:
        """Writes a sheet. Returns what the sheet check finds on it, and its picture if the report shows it."""
        if "dxf" in self.formats:
            write_dxf(sheet, self._path("dxf", f"{sheet.name}.dxf"))
        findings = [Notice(Message("sheet {}", sheet.name), finding) for finding in check_sheet(sheet)]
        return findings, sheet_svg(sheet) if shown else ""

    def pdf(self, sheets: Sequence[Sheet], title: str) -> None:
        if "pdf" in self.formats:
            write_pdf(sheets, title, self.folder / "drawings.pdf")

    def own_pdf(self, sheets: Sequence[Sheet]) -> None:
        """Writes one subject's sheets, for whoever makes that part."""
        if "pdf" in self.formats:
            write_pdf(sheets, sheets[0].bookmark, self._path("pdf", f"{sheets[0].subject}.pdf"))

    def _model(self, part: Part, *, toleranced: bool = False) -> Model:
        middle = self.options.size == "middle" and not {"step", "stl", "cam"}.isdisjoint(self.formats)
        drawing = part.drawing() if middle or toleranced else None
        return model_of(part.shape(), part.cam_contours(), drawing, middle=middle, toleranced=toleranced)

    def _path(self, subfolder: str, file_name: str) -> Path:
        (self.folder / subfolder).mkdir(exist_ok=True)
        return self.folder / subfolder / file_name


def write_pack(
    design: Design, name: str, machine: Machine, destination: Destination, workers: Workers, progress: Progress
) -> tuple[dict[str, float], list[Notice], Pictures]:
    """Writes the files. Returns each part's mass, the warnings, and the pictures for the report."""
    items, options, reported = machine.items, design.sheet, "report" in destination.formats
    drawn = {"dxf", "pdf", "report"} & set(destination.formats)
    subjects = {subject.name: subject for subject in (subjects_of(machine, name, options) if drawn else ())}
    products = {
        item.part.id: Product(name if machine.is_one_part else item.part.id, item.part.shape(), colour, item.placements)
        for item, colour in zip(items, cycle(_COLOURS))
    }
    assembly = [products[item.part.id] for item in items if not item.part_of]
    assembly += [
        Product(one.part.id, one.part.shape(), _WORKPIECE_COLOUR, [one.placement]) for one in machine.workpieces
    ]

    # The long tasks go first, so that the short ones can even out the cores' work.
    tasks: dict[Hashable, Task] = {one: subject.sheets for one, subject in subjects.items() if one not in products}
    if "step" in destination.formats and not machine.is_one_part:
        tasks[_Whole.STEP] = partial(destination.assembly, name, assembly, {one.part.id: one.part for one in items})
    if reported:
        tasks[_Whole.VIEWER] = partial(scene_of, assembly, machine.strip)
        tasks[_Whole.PLOTS] = partial(plots_of, machine.calculation, options.language)
    for part in (item.part for item in items):
        tasks[part.id] = partial(destination.part, part, products[part.id], subjects.get(part.id))
    steps = len(tasks) + 1
    done = dict(zip(tasks, workers.run(list(tasks.values()), lambda count: progress(count, steps)), strict=True))

    masses = {part: done[part].mass for part in products}
    composed = [done[one].sheets if one in products else done[one] for one in subjects]
    sheets = numbered(list(subjects.values()), composed, masses)
    writing = [partial(destination.sheet, one, shown=reported and n < MOST_SHEETS) for n, one in enumerate(sheets)]
    own = [partial(destination.own_pdf, [*group]) for _, group in groupby(sheets, lambda sheet: sheet.subject)]
    written = workers.run([partial(destination.pdf, sheets, options.title or name), *writing, *own])[
        1 : len(sheets) + 1
    ]
    write_parts_list(items, masses, options.language, destination.folder / "parts.csv")
    write_sawing_list(items, destination.folder / "sawing.csv")
    for file, (columns, *rows) in machine.lists.items():
        write_table(list(map(str, columns)), rows, destination.folder / file)
    forget_solids()
    progress(steps, steps)

    enlarged = [sheet.name for sheet in sheets if options.size not in (None, sheet.paper.name)]
    notices = (
        [Notice(listed(enlarged), Message("too much for {}, so drawn on A3", str(options.size)))] if enlarged else []
    )
    notices += [notice for part in products for notice in done[part].notices]
    shown = [(sheet.name, picture) for sheet, (_, picture) in zip(sheets, written, strict=True) if picture]
    pictures = Pictures(done[_Whole.PLOTS], shown, len(sheets), done[_Whole.VIEWER]) if reported else Pictures()
    return masses, notices + [finding for findings, _ in written for finding in findings], pictures
