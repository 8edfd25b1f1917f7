"""The build of one row, for a worker. All that it needs goes with it, and the files come back in its answer."""

import hashlib
import json
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mechdraft.api import build
from mechdraft.assemblies.machine import Design
from mechdraft.errors import DesignError
from mechdraft.packs.code_digest import code_digest
from mechdraft.packs.swap import RESULTS, STORE, read_results, staging
from mechdraft.text.messages import Message

FINGERPRINT = "fingerprint"


@dataclass(frozen=True)
class Order:
    """`options` are those of `build`. `linked` is the file that the design refers to, if there is one."""

    design: Design
    options: Mapping[str, Any]
    linked: bytes | None

    @property
    def fingerprint(self) -> str:
        """A hash of all that decides the files. Today's date does not count."""
        digest = hashlib.sha256(code_digest().encode())
        given = self.design.model_dump(mode="json", exclude_unset=True, warnings=False)
        digest.update(json.dumps([given, self.options], sort_keys=True).encode() + (self.linked or b""))
        return digest.hexdigest()

    def done_in(self, folder: Path) -> dict[str, Any] | None:
        """The results of an earlier build of just this, if all its files are still there."""
        try:
            results = read_results(folder / RESULTS)
            is_whole = all((folder / name).is_file() for name in results["files"])
            return results if is_whole and results[FINGERPRINT] == self.fingerprint else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def __call__(self) -> Mapping[str, bytes] | DesignError:
        with tempfile.TemporaryDirectory(prefix="mechdraft-") as scratch:
            design = self.design if self.linked is None else self.design._with_linked_file(self.linked, Path(scratch))
            try:
                result = build(design, Path(scratch, "out"), jobs=1, **self.options)
            except DesignError as error:
                return error
            assert result.folder
            return {name: (result.folder / name).read_bytes() for name in result.files if name != STORE}

    def unpack(self, files: Mapping[str, bytes], folder: Path, warn: Callable[[Message], None]) -> dict[str, Any]:
        """Puts a worker's files in their folder, and returns their results."""
        results: dict[str, Any] = json.loads(files[RESULTS]) | {FINGERPRINT: self.fingerprint}
        # A row is built whole or not at all, so it has no use for a store.
        results["files"] = [name for name in results["files"] if name != STORE]
        with staging(folder, warn) as scratch:
            for name, content in files.items():
                path = scratch / name
                if not path.resolve().is_relative_to(scratch.resolve()):
                    raise DesignError(Message("a worker sent '{}', which lies outside the output folder", name))
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(content)
            (scratch / RESULTS).write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8", newline="\n")
        return results
