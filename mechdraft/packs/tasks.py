"""Writing a machine's manufacturing files. This is where the CAD kernel comes in.

A build has three rounds: the parts' models; the sheets and all else that needs those models; and printing, which needs
the masses and the number of sheets.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count, cycle
from pathlib import Path
from typing import Any, TypeAlias

from mechdraft.assemblies.machine import Design, Machine
from mechdraft.drawings.drawing_set import Subject, captions_of
from mechdraft.drawings.formats.pdf import write_pdf
from mechdraft.geometry.meshes import Mesh, Meshes
from mechdraft.geometry.step import Product
from mechdraft.geometry.viewer import scene_of
from mechdraft.geometry.views import forget_solids
from mechdraft.packs.completeness import as_drawn
from mechdraft.packs.drafting import LayingOut, Printed, Printing, in_families
from mechdraft.packs.modelling import MODEL_FORMATS, Assembling, Modelled, Modelling, Shading, step_file
from mechdraft.packs.store import Record, key_of, opened_store
from mechdraft.packs.subjects import subjects_of
from mechdraft.packs.work import Runner, Work, written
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
_SHEET_FORMATS = frozenset({"dxf", "pdf"})
_KG_PER_MM3 = 1e-9  # for each kg/m³

Progress: TypeAlias = Callable[[int, int], None]


@dataclass(frozen=True)
class Pack:
    """What is to be written of a machine."""

    design: Design
    name: str
    machine: Machine
    formats: Collection[str]

    def write(
        self, scratch: Path, earlier: Path, workers: Workers, progress: Progress
    ) -> tuple[dict[str, float], list[Notice], Pictures]:
        """Returns each part's mass, the warnings, and the report's pictures. `earlier` is the last build's folder."""
        layouts, ticks = in_families(subject.content for subject in self._subjects.values()), count(1)
        steps = len(self._parts) + len(layouts) + len(self._subjects) + self._is_assembled + 2 * self._is_reported
        with opened_store(earlier, scratch) as store:
            runner = Runner(scratch, workers, store, lambda: progress(next(ticks), steps + 1))
            models, plots, notices = self._modelled(runner)
            meshes = {self._products[part].shape: Mesh.from_text(one.mesh) for part, one in models.items() if one.mesh}
            masses = {part.id: models[part.id].volume * part.material.density * _KG_PER_MM3 for part in self._parts}
            stored, picture, findings = self._laid_out(runner, layouts, models, meshes)
            printed = self._printed(runner, stored, masses)
        self._write_lists(masses, scratch)
        scene = scene_of(self._assembly, self.machine.strip, meshes, picture) if self._is_reported else None
        forget_solids()
        progress(steps + 1, steps + 1)
        names = [
            subject.content.sheet_name(page)
            for subject, one in zip(self._subjects.values(), printed, strict=True)
            for page in range(len(one.papers))
        ]
        notices = (
            self._enlarged(names, printed) + notices + findings + [notice for one in printed for notice in one.notices]
        )
        shown = list(zip(names, (svg for one in printed for svg in one.pictures), strict=False))
        return masses, notices, Pictures(plots, shown, len(names), scene) if scene else Pictures()

    @property
    def _is_reported(self) -> bool:
        return "report" in self.formats

    @property
    def _is_assembled(self) -> bool:
        return "step" in self.formats and not self.machine.is_one_part

    @property
    def _parts(self) -> list[Part]:
        return [item.part for item in self.machine.items]

    @cached_property
    def _subjects(self) -> dict[str, Subject]:
        is_drawn = self._is_reported or not _SHEET_FORMATS.isdisjoint(self.formats)
        subjects = subjects_of(self.machine, self.name, self.design.sheet) if is_drawn else ()
        return {subject.content.name: subject for subject in subjects}

    @cached_property
    def _products(self) -> dict[str, Product]:
        return {
            item.part.id: Product(
                self.name if self.machine.is_one_part else item.part.id, item.part.shape(), colour, item.placements
            )
            for item, colour in zip(self.machine.items, cycle(_COLOURS))
        }

    @cached_property
    def _assembly(self) -> list[Product]:
        workpieces = (
            Product(one.part.id, one.part.shape(), _WORKPIECE_COLOUR, [one.placement])
            for one in self.machine.workpieces
        )
        return [*(self._products[item.part.id] for item in self.machine.items if not item.part_of), *workpieces]

    def _modelled(self, runner: Runner) -> tuple[dict[str, Modelled], Sequence[tuple[str, str]], list[Notice]]:
        """The report's plots are made meanwhile."""
        views = (view for subject in self._subjects.values() for view in subject.content.drawing.views)
        pictured = {body.part for view in views if view.pictorial for body in view.bodies}
        pictured |= {item.part.id for item in self.machine.items if self._is_reported and not item.part_of}
        plotting = [partial(plots_of, self.machine.calculation, self.design.sheet.language)] * self._is_reported
        done, plots = runner.run([self._modelling(part, part.id in pictured) for part in self._parts], {}, plotting)
        models = dict(zip(self._products, (one.record for one in done), strict=True))
        return models, plots[0] if plots else (), [notice for one in done for notice in one.notices]

    def _modelling(self, part: Part, is_pictured: bool) -> Modelling:
        options, subject = self.design.model, self._subjects.get(part.id)
        needs_limits = options.size == "middle" or options.schema_name == "AP242"
        return Modelling(
            part.id,
            replace(self._products[part.id], placements=()),
            part.cam_contours(),
            part.drawing() if needs_limits else None,
            as_drawn(part, subject.content.drawing) if subject else None,
            MODEL_FORMATS.intersection(self.formats),
            self.design.mesh.tolerance,
            options,
            is_pictured,
        )

    def _laid_out(
        self, runner: Runner, layouts: Sequence[LayingOut], models: Mapping[str, Modelled], meshes: Meshes
    ) -> tuple[dict[str, list[str]], bytes, list[Notice]]:
        """Returns each subject's sheets and the still picture. The assembly's STEP file is written meanwhile."""
        works: list[Work[Any]] = [*layouts]
        if self._is_assembled:
            digests = {part: one.files[step_file(part)] for part, one in models.items()}
            works.append(Assembling(self.name, self._assembly, digests, self.design.model.schema_name))
        if self._is_reported:
            works.append(Shading(self._assembly, self.machine.strip))
        done, _ = runner.run(works, meshes)
        stored = {
            content.name: sheets
            for layout, one in zip(layouts, done, strict=False)
            for content, sheets in zip(layout.siblings, one.record.sheets, strict=True)
        }
        picture = done[-1].record.png if self._is_reported else b""
        return stored, picture, [notice for one in done for notice in one.notices]

    def _printed(self, runner: Runner, stored: Mapping[str, list[str]], masses: Mapping[str, float]) -> list[Printed]:
        """A file is kept if it would not change. Its pages are still drawn, for drawings.pdf and the report."""
        captions = captions_of([(subject, len(stored[name])) for name, subject in self._subjects.items()], masses)
        formats, pictures_left = _SHEET_FORMATS.intersection(self.formats), MOST_SHEETS * self._is_reported
        printings = [Printing(stored[name], own, formats) for name, own in zip(self._subjects, captions, strict=True)]
        keys, tasks = [key_of(one)[0] for one in printings], []
        for key, printing in zip(keys, printings, strict=True):
            kept = runner.store.recall(key, Record, printing.files())
            is_kept = kept and kept.files.keys() == set(printing.files())
            tasks.append(partial(printing.run, None if is_kept else runner.folder, pictures_left))
            pictures_left = max(0, pictures_left - len(printing.stored))
        printed: list[Printed] = runner.workers.run(tasks, lambda _: runner.tick())
        for key, printing in zip(keys, printings, strict=True):
            runner.store.remember(key, Record(files=written(runner.folder, printing.files())))
        if "pdf" in self.formats:
            pages = [page for one in printed for page in one.pages]
            write_pdf(pages, self.design.sheet.title or self.name, runner.folder / "drawings.pdf")
        return printed

    def _write_lists(self, masses: Mapping[str, float], folder: Path) -> None:
        write_parts_list(self.machine.items, masses, self.design.sheet.language, folder / "parts.csv")
        write_sawing_list(self.machine.items, folder / "sawing.csv")
        for file, (columns, *rows) in self.machine.lists.items():
            write_table(list(map(str, columns)), rows, folder / file)

    def _enlarged(self, names: Sequence[str], printed: Sequence[Printed]) -> list[Notice]:
        size, papers = self.design.sheet.size, (paper for one in printed for paper in one.papers)
        enlarged = [name for name, paper in zip(names, papers, strict=True) if size not in (None, paper)]
        return [Notice(listed(enlarged), Message("too much for {}, so drawn on A3", str(size)))] if enlarged else []
