"""A built pack, as the page shows it. Only the files that its results list are ever read."""

import html
import io
import re
import zipfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from mechdraft.errors import DesignError
from mechdraft.packs.swap import RESULTS, STORE, read_results
from mechdraft.page.folders import inside
from mechdraft.reports.report import REPORT
from mechdraft.text.messages import Message

_VIEWER = re.compile(r'<iframe\b[^>]*\bsrcdoc="([^"]*)"')
_SHEET = re.compile(r'<svg ([^>]*\baria-label="([^"]*)".*?</svg>)', re.DOTALL)


class Pictures(NamedTuple):
    """The 3D view as a web page, and the sheets as SVG with their names."""

    model: str
    sheets: list[tuple[str, str]]


@dataclass(frozen=True)
class Pack:
    out: Path
    name: str

    @property
    def folder(self) -> Path:
        return self.out / self.name

    def require_no_outside_links(self) -> None:
        """A build would write through a link, to wherever that leads."""
        for path in self.folder, *self.folder.rglob("*"):
            if path.is_symlink() and not inside(self.out, str(path)):
                raise DesignError(Message("{} is a link that leads out of the output folder: remove it", str(path)))

    def files(self) -> dict[str, Path]:
        names = self._results().get("files")
        listed = (name for name in (names if isinstance(names, list) else ()) if isinstance(name, str))
        paths = {name: inside(self.folder, name) for name in listed if name != STORE and ".." not in name.split("/")}
        return {name: path for name, path in paths.items() if path and path.is_file() and not Path(name).anchor}

    def summary(self) -> dict[str, Any]:
        pictures = self.pictures()
        return {
            "folder": str(self.folder),
            "ok": self._results().get("ok") is True,
            "files": list(self.files()),
            "model": bool(pictures.model),
            "sheets": [name for name, _ in pictures.sheets],
        }

    def pictures(self) -> Pictures:
        report = self.files().get(REPORT)
        return _pictures_in(report, report.stat().st_mtime_ns) if report else Pictures("", [])

    def zipped(self) -> bytes:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as archive:
            for name, path in self.files().items():
                archive.write(path, f"{self.name}/{name}")
        return content.getvalue()

    def _results(self) -> dict[str, Any]:
        path = inside(self.out, f"{self.name}/{RESULTS}") if inside(self.out, self.name) else None
        return read_results(path) if path else {}


@lru_cache(maxsize=1)
def _pictures_in(report: Path, _modified: int) -> Pictures:
    """The report holds both, so a pack that the command line built is shown in the same way."""
    page = report.read_text(encoding="utf-8", errors="replace")
    viewer, sheets = _VIEWER.search(page), _SHEET.findall(page.partition('<section id="sheets"')[2])
    return Pictures(
        html.unescape(viewer[1]) if viewer else "",
        [(html.unescape(name), f'<svg xmlns="http://www.w3.org/2000/svg" {rest}') for rest, name in sheets],
    )
