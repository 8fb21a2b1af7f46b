"""Keeping a journal during a call, and going on from the journal of an earlier one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._executors import shots_place
from ._library import FilePath, lib
from ._running import Reporter
from .batch import Batch
from .counts import Counts
from .errors import ArgumentError, FileError, LimitError
from .journal import Journal, Page, digest
from .target import Target

if TYPE_CHECKING:
    from .job import Answer, Job

#: A file, or the `journal` that an exception carried.
Checkpoint = FilePath | Journal | None


class JournalingExecutor:
    """An executor that splits a batch into jobs, and so keeps the journal itself."""

    journal: Journal | None = None

    def device_name(self) -> str:
        """Tells this device from another that would take the same circuits."""
        return ""


def _earlier(checkpoint: Checkpoint) -> Journal | None:
    if checkpoint is None or isinstance(checkpoint, Journal):
        return checkpoint
    return Journal.load(checkpoint) if Path(checkpoint).exists() else None


def first_target(checkpoint: Checkpoint, device: str, target: Target) -> Target:
    """The figures that the call began with: a device publishes new ones while its jobs wait."""
    earlier = _earlier(checkpoint)
    if earlier is None or earlier.target is None or not device or earlier.device != device:
        return target
    return earlier.target


def _open(checkpoint: Checkpoint, call: str, device: str, target: Target | None) -> Journal:
    journal = _earlier(checkpoint) or Journal(call, device, target)
    if journal.device != device:
        devices = f"the device {journal.device!r}, not {device!r}"
        raise ArgumentError(f"the checkpoint {checkpoint} is of {devices}")
    if journal.call != call:
        raise ArgumentError(
            f"the checkpoint {checkpoint} is of another call: its circuit, observables, seed, "
            "target or options differ"
        )
    if checkpoint is not None and not isinstance(checkpoint, Journal):
        lib.reas_check_save_path(checkpoint)
        journal._path = Path(checkpoint).absolute()
    return journal


def _as_one_job(executor: Callable[..., Any], journal: Journal, circuits: Batch, shots: int) -> Any:
    page = Page(journal, circuits, shots)
    if page.queued() or any(page.missing(len(circuits))):
        found = Counts.of(
            shots_place(executor).call(executor, circuits, shots), circuits.num_clbits
        )
        if (len(found), found.num_clbits) != (len(circuits), circuits.num_clbits):
            return found  # not worth keeping: the analysis refuses it, and says why
        page.replace_all(found)
    return page.counts()


@contextmanager
def journaled(
    executor: Callable[..., Any], checkpoint: Checkpoint, call: str, target: Target | None
) -> Iterator[tuple[Journal, Callable[[Batch, int], Any]]]:
    """The journal of a call, and a stand-in for `executor` that sends only what that lacks."""
    keeper = executor if isinstance(executor, JournalingExecutor) else None
    journal = _open(checkpoint, call, "" if keeper is None else keeper.device_name(), target)

    def execute(circuits: Batch, shots: int) -> Any:
        if keeper is None:
            return _as_one_job(executor, journal, circuits, shots)
        keeper.journal = journal
        try:
            return shots_place(executor).call(executor, circuits, shots)
        finally:
            keeper.journal = None

    try:
        yield journal, execute
    except BaseException as error:
        if journal._path is None or isinstance(error, FileError | LimitError):
            journal._path = None  # no file holds all of it
            vars(error)["journal"] = journal
        raise


def beside(checkpoint: Checkpoint) -> Checkpoint:
    """Where the journal is, if `checkpoint` is that of a `Job`.

    The empty journal of a finished call is removed once the job's own file has been deleted.
    """
    if checkpoint is None or isinstance(checkpoint, Journal):
        return checkpoint
    path = Path(f"{os.fsdecode(checkpoint)}.journal")
    if not Path(checkpoint).exists() and path.exists() and not Journal.load(path).jobs:
        path.unlink()
    return path


def run_job(
    job: Job,
    executor: Callable[..., Any],
    target: Target | None,
    checkpoint: Checkpoint,
    progress: bool | Reporter | None,
) -> Answer:
    """Runs a new job. Its own file holds whole stages, and a journal beside it the latest.

    At the end the journal is emptied. It stays, since only it knows which device gave the counts.
    """
    path = None if isinstance(checkpoint, Journal) else checkpoint
    with journaled(executor, beside(checkpoint), digest([job.to_json()]), target) as kept:
        journal, execute = kept

        def run_stage(circuits: Batch, shots: int) -> Any:
            if path is not None:
                Page(journal, circuits, shots).forget_other_batches()
            return execute(circuits, shots)

        answer = job.run(run_stage, checkpoint=path, progress=progress)
    if journal._path is not None and journal.jobs:
        journal.jobs = []
        journal._changed()
    return answer
