"""Long calls: progress, Ctrl-C, and work shared out in chunks."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, as_completed
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from ._library import Progress

_T = TypeVar("_T")

#: Hears of the work done so far, and its total.
Reporter = Callable[[int, int], object]
#: Does the work of some indices. The C callback, if any, hears of its progress and can cancel it.
Work = Callable[[range, Any], _T]

_POLL_SECONDS = 0.1
_CHUNK_SECONDS = 2.0


def _is_interactive() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def reporter(progress: bool | Reporter | None, total: int, unit: str) -> Iterator[Reporter]:
    """`progress` itself, or a bar: always for True, and for None where someone would see it."""
    if callable(progress):
        yield progress
        return
    bar = None
    if progress or (progress is None and _is_interactive()):
        try:
            from tqdm.auto import tqdm
        except ImportError:
            if progress:
                raise
        else:
            bar = tqdm(total=total, unit=unit, leave=False, delay=0 if progress else 1)
    try:
        yield lambda done, _: bar is None or bar.update(done - bar.n)
    finally:
        if bar is not None:
            bar.close()


def _interruptibly(work: Work[_T], indices: range, heard: Callable[[int], object]) -> _T:
    """Runs `work` on a thread, since Python cannot raise through C's frames on this one."""
    stopping, done = False, 0
    outcome: Future[_T] = Future()
    running = threading.Lock()

    def listen(_user: object, so_far: int, _total: int) -> bool:
        nonlocal done
        done = so_far
        return stopping

    def run() -> None:
        try:
            outcome.set_result(work(indices, Progress(listen)))
        except BaseException as error:
            outcome.set_exception(error)
        running.release()

    # A pool is slow to set up for a short simulation, and Ctrl-C in a join() loses the thread.
    thread = threading.Thread(target=run)
    running.acquire()
    try:
        thread.start()
        while not running.acquire(timeout=_POLL_SECONDS):
            heard(done)
    finally:
        stopping = True
        if thread.is_alive():
            thread.join()
    return outcome.result()


def stretches(indices: Iterable[int]) -> list[range]:
    """The ascending `indices`, as ranges with no gaps."""
    if isinstance(indices, range) and indices.step == 1:
        return [indices] if indices else []
    found: list[range] = []
    for index in indices:
        joins = bool(found) and found[-1].stop == index
        found.append(range(found.pop().start if joins else index, index + 1))
    return found


def length(ranges: Iterable[range]) -> int:
    """How many indices there are; `len` stops at 2^63."""
    return sum(stretch.stop - stretch.start for stretch in ranges)


class Job(Generic[_T]):
    """Work on some ranges of indices, after `done` others."""

    def __init__(self, work: Work[_T], ranges: list[range], report: Reporter, done: int) -> None:
        self._work, self._ranges, self._report = work, ranges, report
        self._done, self._total = done, done + length(ranges)

    def _heard(self, more: int) -> None:
        self._report(self._done + more, self._total)

    def here(self, in_chunks: bool) -> Iterator[_T]:
        """Runs in this process; `in_chunks` yields every few seconds."""
        size = 1 if in_chunks else self._total
        for rest in self._ranges:
            while rest:
                chunk, rest, start = rest[:size], rest[size:], time.monotonic()
                yield _interruptibly(self._work, chunk, self._heard)
                self._done += len(chunk)
                self._heard(0)
                size *= 2 if time.monotonic() - start < _CHUNK_SECONDS else 1

    def on(self, executor: Any, size: int) -> Iterator[_T]:
        """Runs on a `concurrent.futures` executor or a Dask client; yields chunks as they end."""
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        chunks = [r[at : at + size] for r in self._ranges for at in range(0, len(r), size)]
        futures = {executor.submit(self._work, chunk, None): len(chunk) for chunk in chunks}
        try:
            for future in as_completed(futures):
                yield future.result()
                self._done += futures[future]
                self._heard(0)
        finally:
            for future in futures:
                future.cancel()
