"""Runs tasks on a Dask cluster."""

import pickle
import time
import warnings
from collections.abc import Callable, Generator, Iterable
from importlib import import_module
from itertools import islice
from typing import Any

from mechdraft.errors import DesignError, SetupError
from mechdraft.packs.code_digest import code_digest
from mechdraft.packs.pool import Task
from mechdraft.text.messages import Message, prefixed

_TIMEOUT = 20  # seconds, for the scheduler and for a worker
_POLL_INTERVAL = 0.1  # seconds
_TASKS_IN_HAND = 2  # for each worker: more would only pile up their files


def on_cluster(address: str, tasks: Iterable[Task]) -> Generator[Any, None, None]:
    """Yields the results as they come."""
    try:
        with _connected(address) as client:
            _require_same_dask(client)
            client.wait_for_workers(1, timeout=_TIMEOUT)
            threads = client.nthreads()
            if max(threads.values()) > 1:
                raise SetupError(
                    Message("the CAD kernel needs a process to itself: start the workers with --nthreads 1")
                )
            run = _runner(code_digest())
            futures = (client.submit(run, pickle.dumps(task), pure=False) for task in tasks)
            running = set(islice(futures, _TASKS_IN_HAND * len(threads)))
            while running:
                done = _first_done(client, running)
                running = running - done | set(islice(futures, len(done)))
                yield from map(_answer, done)
    except (DesignError, SetupError):
        raise
    except Exception as error:  # a cluster that breaks up fails in many ways
        reason = str(error).strip().partition("\n")[0] or type(error).__name__
        raise SetupError(
            Message(
                "the cluster at {} does not answer, has lost its workers, or has another version of Dask: {}",
                address,
                reason,
            )
        ) from None


def _connected(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise SetupError(Message('--scheduler needs Dask: install it with pip install "mechdraft[dask]"')) from None
    try:
        with warnings.catch_warnings(action="ignore", category=distributed.versions.VersionMismatchWarning):
            return distributed.Client(address, timeout=_TIMEOUT, set_as_default=False)
    except ValueError as error:
        raise DesignError(prefixed(f"--scheduler {address}", str(error))) from None


def _require_same_dask(client: Any) -> None:
    """Dask's messages differ between its versions, and pickled functions between Python's."""

    def versions_of(process: dict[str, Any]) -> str:
        packages = process["packages"]
        return f"Python {'.'.join(packages['python'].split('.')[:2])}, distributed {packages['distributed']}"

    found = client.get_versions()
    own = versions_of(found["client"])
    if others := set(map(versions_of, [found["scheduler"], *found["workers"].values()])) - {own}:
        raise SetupError(
            Message("the cluster has {}, and this computer has {}: install the same on all", min(others), own)
        )


def _runner(digest: str) -> Callable[[bytes], tuple[str, Any]]:
    """Returns a function that travels whole, so that it runs whatever code the worker has.

    It answers with the worker's address if that code is not ours. Each task asks anew, as workers may join late.
    """

    def run(task: bytes) -> tuple[str, Any]:
        import distributed

        try:
            theirs = import_module("mechdraft.packs.code_digest").code_digest()
        except ImportError:
            theirs = ""
        return ("", pickle.loads(task)()) if theirs == digest else (distributed.get_worker().address, None)

    return run


def _answer(future: Any) -> Any:
    other_worker, answer = future.result()
    future.release()
    if other_worker:
        raise SetupError(
            Message("the worker at {} has other mechdraft code, or none: install the same there", other_worker)
        )
    return answer


def _first_done(client: Any, running: set[Any]) -> set[Any]:
    """Dask alone would wait for ever for a new worker."""
    last_seen = time.monotonic()
    while not (done := {future for future in running if future.done()}):
        if client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > _TIMEOUT:
            raise SetupError(Message("the cluster has had no worker for {} s: start one, and run this again", _TIMEOUT))
        time.sleep(_POLL_INTERVAL)
    return done
