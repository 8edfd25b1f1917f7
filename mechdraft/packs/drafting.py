"""The work on sheets: laying them out, and then printing them with their title blocks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, NamedTuple

import shapely
from pydantic import Field

from mechdraft.drawings.check import check_title_block
from mechdraft.drawings.drawing_set import Caption, Content
from mechdraft.drawings.formats.dxf.sheets import write_dxf
from mechdraft.drawings.formats.pdf import PdfPage, pdf_page, write_pdf
from mechdraft.drawings.formats.stored import sheet_from, sheet_json
from mechdraft.drawings.formats.svg import sheet_svg
from mechdraft.drawings.placement import no_precedents
from mechdraft.drawings.sheet import Sheet
from mechdraft.errors import SetupError
from mechdraft.geometry.meshes import Meshes
from mechdraft.geometry.shapes import unplaced
from mechdraft.packs.store import STORE, Record
from mechdraft.packs.work import Work, path_in
from mechdraft.sizing.checks import Notice
from mechdraft.text.messages import Message

_MOST_SIBLINGS = 10  # in one piece of work. More would save little, and leave a core idle at the end.


class LaidOut(Record):
    """The sheets of each subject, as JSON."""

    sheets: list[Annotated[list[str], Field(min_length=1)]]


@dataclass(frozen=True)
class LayingOut(Work[LaidOut]):
    """Siblings, of which each starts from the placement of the one before."""

    record_type = LaidOut

    siblings: Sequence[Content]

    def meshes_among(self, known: Meshes) -> Meshes:
        views = (view for content in self.siblings for view in content.drawing.views if view.pictorial)
        shapes = {unplaced(body.shape)[0] for view in views for body in view.bodies}
        return {shape: known[shape] for shape in shapes if shape in known}

    def run(self, folder: Path, meshes: Meshes) -> tuple[LaidOut, list[Notice]]:
        precedents = no_precedents()
        of_each = [content.sheets(meshes, precedents) for content in self.siblings]
        notices = [notice for sheets in of_each for sheet in sheets for notice in _about(sheet, sheet.findings)]
        return LaidOut(sheets=[[*map(sheet_json, sheets)] for sheets in of_each]), notices


def in_families(contents: Iterable[Content]) -> list[LayingOut]:
    """Siblings have one name but for its first number, as roller-01-top and roller-02-top do.

    The groups follow from the names alone, so that no sheet depends on how many processes there are.
    """
    families = defaultdict[str, list[Content]](list)
    for content in contents:
        is_heavy = any(view.pictorial for view in content.drawing.views)
        families[content.name if is_heavy else re.sub(r"\d+", "#", content.name, count=1)].append(content)
    return [
        LayingOut(family[start : start + _MOST_SIBLINGS])
        for family in families.values()
        for start in range(0, len(family), _MOST_SIBLINGS)
    ]


class Printed(NamedTuple):
    """`papers` are the sizes of the sheets. Their `pages` and `pictures` are there if they were asked for."""

    papers: list[str]
    pages: list[PdfPage]
    pictures: list[str]
    notices: list[Notice]


@dataclass(frozen=True)
class Printing:
    """One subject's sheets: a DXF file for each, and one PDF for whoever makes that part."""

    stored: Sequence[str]
    captions: Sequence[Caption]
    formats: frozenset[str]

    def files(self) -> list[str]:
        names = [f"dxf/{caption.name}.dxf" for caption in self.captions if "dxf" in self.formats]
        return names + [f"pdf/{self.captions[0].subject}.pdf"] * ("pdf" in self.formats)

    def run(self, folder: Path | None, pictures: int) -> Printed:
        """With no folder, its files are there already. So many of its sheets are shown in the report."""
        sheets = list(map(self._sheet, self.stored, self.captions))
        pages = [pdf_page(sheet) for sheet in sheets if "pdf" in self.formats]
        if folder and "dxf" in self.formats:
            for sheet, name in zip(sheets, self.files(), strict=False):
                write_dxf(sheet, path_in(folder, name))
        if folder and pages:
            write_pdf(pages, sheets[0].bookmark, path_in(folder, self.files()[-1]))
        notices = [notice for sheet in sheets for notice in _about(sheet, check_title_block(sheet))]
        return Printed([sheet.paper.name for sheet in sheets], pages, [*map(sheet_svg, sheets[:pictures])], notices)

    @staticmethod
    def _sheet(stored: str, caption: Caption) -> Sheet:
        try:
            return caption.on(sheet_from(stored, caption.language))
        except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError, shapely.errors.ShapelyError):
            raise SetupError(Message("{} in the output folder is damaged: delete it", STORE)) from None


def _about(sheet: Sheet, findings: Iterable[Message]) -> list[Notice]:
    return [Notice(Message("sheet {}", sheet.name), finding) for finding in findings]
