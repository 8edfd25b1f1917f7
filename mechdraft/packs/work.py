"""The pieces of work that a build consists of, and running those that an earlier build has not done."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from mechdraft.geometry.meshes.coarse import Meshes
from mechdraft.packs.store import Record, Store, key_of
from mechdraft.packs.swap import digests_in
from mechdraft.packs.workers import Workers
from mechdraft.sizing.checks import Notice

Found = TypeVar("Found", bound=Record)


@dataclass(frozen=True)
class Work(ABC, Generic[Found]):
    """Its fields are all that decides its files and its record, so they make its fingerprint."""

    record_type: ClassVar[type[Record]] = Record

    @cached_property
    def _measured(self) -> tuple[str, int]:
        return key_of(self)

    @property
    def key(self) -> str:
        return self._measured[0]

    @property
    def bulk(self) -> int:
        """Work with more input mostly takes longer."""
        return self._measured[1]

    def files(self) -> Collection[str]:
        """Those that it may write."""
        return ()

    def is_answered_by(self, record: Found) -> bool:
        """Whether a stored record has all that this work would give."""
        return record.files.keys() == set(self.files())

    def meshes_among(self, known: Meshes) -> Meshes:
        """Those that spare it work. It would make the same itself."""
        return {}

    @abstractmethod
    def run(self, folder: Path, meshes: Meshes) -> tuple[Found, list[Notice]]: ...


class Done(NamedTuple):
    record: Any
    notices: list[Notice]


@dataclass(frozen=True)
class Runner:
    """It writes to `folder`. `tick` is told of each piece of work that is done."""

    folder: Path
    workers: Workers
    store: Store
    tick: Callable[[], None]

    def run(self, works: Sequence[Work[Any]], meshes: Meshes) -> dict[str, Done]:
        """Returns what came of each, by its key."""
        done = {}
        for work in works:
            if record := self.store.recall(work.key, work.record_type, work.files(), work.is_answered_by):
                done[work.key] = Done(record, [])
                self.tick()
        due = {
            work.key: partial(_carry_out, work, self.folder, work.meshes_among(meshes))
            for work in works
            if work.key not in done
        }
        done |= dict(zip(due, self.workers.run([*due.values()], lambda _: self.tick()), strict=True))
        for work in works:
            # Work with a warning is done anew each time, so that the warning is never lost.
            if not done[work.key].notices:
                self.store.remember(work.key, done[work.key].record)
        return done


def written(folder: Path, names: Collection[str]) -> dict[str, str]:
    return digests_in(folder, (name for name in names if (folder / name).exists()))


def _carry_out(work: Work[Any], folder: Path, meshes: Meshes) -> Done:
    record, notices = work.run(folder, meshes)
    record.files = written(folder, work.files())
    return Done(record, notices)
