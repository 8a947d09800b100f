"""A sweep's scenarios on Dask workers. The input files travel with the work, so the workers need
the package and no shared folder."""

from __future__ import annotations

import contextlib
import itertools
import pathlib
import tempfile
import threading
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from regrid import _native
from regrid.errors import Error, InputError, optional
from regrid.source import Source

_SCENARIOS_A_TASK = 8


@dataclass(frozen=True)
class _Work:
    token: str
    version: str
    options: list[tuple[str, str]]
    files: dict[str, bytes]
    source: Source | None


_loaded: dict[str, _native.Sweep] = {}
_loading = threading.Lock()


def _load(work: _Work) -> _native.Sweep:
    if work.version != _native.version:
        raise InputError(
            f"a worker has Regrid {_native.version}, and the sweep runs {work.version}"
        )
    with _loading, tempfile.TemporaryDirectory() as folder:
        if work.token not in _loaded:
            copies = {}
            for number, (path, content) in enumerate(work.files.items()):
                copy = pathlib.Path(folder, str(number), pathlib.Path(path).name)
                copy.parent.mkdir()
                copy.write_bytes(content)
                copies[path] = str(copy)
            options = [(name, copies.get(word, word)) for name, word in work.options]
            for old in list(_loaded)[:-3]:
                del _loaded[old]
            _loaded[work.token] = _native.Sweep(
                options, work.source.grid() if work.source else None, None
            )
        return _loaded[work.token]


def _rows(work: _Work, indices: list[int]) -> list[str]:
    sweep = _load(work)
    return [sweep.row(index) for index in indices]


def _itself(work: _Work) -> _Work:
    return work


def run_remotely(
    scheduler: str,
    options: list[tuple[str, str]],
    files: list[str],
    pending: list[int],
    deliver: Callable[[str], bool],
    *,
    client: Any = None,
    source: Source | None = None,
) -> None:
    distributed = optional("distributed", "dask")
    with contextlib.ExitStack() as stack:
        try:
            client = client or stack.enter_context(distributed.Client(scheduler, timeout=15))
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {scheduler}: {error}") from error
        contents = {path: pathlib.Path(path).read_bytes() for path in files}
        # As a task, not scattered: the scheduler can make it again if its worker dies.
        work = client.submit(
            _itself, _Work(uuid.uuid4().hex, _native.version, options, contents, source), pure=False
        )
        tasks = (
            pending[i : i + _SCENARIOS_A_TASK] for i in range(0, len(pending), _SCENARIOS_A_TASK)
        )
        running: set[Any] = set()
        stack.callback(lambda: client.cancel([*running, work]))
        while deliver(""):
            room = max(8, 4 * sum(client.nthreads().values())) - len(running)
            running.update(
                client.submit(_rows, work, indices, pure=False)
                for indices in itertools.islice(tasks, max(room, 0))
            )
            if not running:
                return
            with contextlib.suppress(TimeoutError):
                for task in distributed.wait(
                    running, timeout=0.5, return_when="FIRST_COMPLETED"
                ).done:
                    running.remove(task)
                    try:
                        rows = task.result()
                    except distributed.KilledWorker as error:
                        raise Error(f"workers keep dying on the same scenarios: {error}") from error
                    if not all(map(deliver, rows)):
                        return
