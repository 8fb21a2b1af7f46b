"""A record of what was sent to a device and what came back, so that nothing is paid for twice."""

from __future__ import annotations

import functools
import hashlib
import json
import os
import shutil
import sys
import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._library import FilePath, lib
from ._running import stretches
from .batch import Batch
from .counts import Counts
from .errors import ArgumentError, Error, FileError, LimitError, ParseError, UnsupportedError
from .target import Target

_FORMAT, _VERSION = "reas-journal", 1
_KEYS = {"format", "version", "call", "device", "target", "jobs"}
_JOB_KEYS = {"batch", "first", "size", "id", "clbits", "counts"}
MAX_BYTES = 2**30


def digest(parts: Iterable[object]) -> str:
    """A short name that differs if any of `parts` does, as text."""
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(str(part).encode()).digest())
    return total.hexdigest()


@dataclass(eq=False)
class DeviceJob:
    """Some consecutive `circuits` of the `batch` with that digest. It is queued until it has
    `counts`; `id` is its name at a service that can fetch it."""

    batch: str
    circuits: range
    id: str | None = None
    counts: Counts | None = None

    @functools.cached_property
    def _stored_counts(self) -> list[dict[str, int]]:
        return list(self.counts or ())  # made once, as each save writes every job

    def _stored(self) -> dict[str, Any]:
        stored = {"batch": self.batch, "first": self.circuits.start, "size": len(self.circuits)}
        if self.counts is None:
            return {**stored, "id": self.id}
        return {**stored, "clbits": self.counts.num_clbits, "counts": self._stored_counts}


def _check_keys(stored: Any, known: set[str]) -> None:
    if unknown := sorted(stored.keys() - known):
        raise ParseError(f"unknown key {unknown[0]!r}")


def _field(stored: Any, key: str, kind: type) -> Any:
    if type(stored.get(key)) is not kind:
        raise ParseError(f"`{key}` is missing, or of the wrong type")
    return stored[key]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) != len(pairs):
        raise ParseError("a key comes twice")
    return found


def _number(text: str) -> float:
    """Some tools write a whole number as 2.0."""
    return int(value) if (value := float(text)).is_integer() else value


def _read_job(stored: Any) -> DeviceJob:
    _check_keys(stored, _JOB_KEYS)
    first, size = _field(stored, "first", int), _field(stored, "size", int)
    if first < 0 or size < 1 or first + size > sys.maxsize:
        raise ParseError(f"a job has {size} circuits from number {first}")
    job = DeviceJob(_field(stored, "batch", str), range(first, first + size))
    if "counts" not in stored:
        job.id = _field(stored, "id", str)
        return job
    job.counts = Counts(_field(stored, "counts", list), _field(stored, "clbits", int))
    if len(job.counts) != size:
        raise ParseError(f"a job of {size} circuits has the counts of {len(job.counts)}")
    return job


def _replace_file(path: Path, content: str) -> None:
    """Writes beside the file and then renames, so that it is whole at every moment."""
    draft = path.with_name(f".reas-{uuid.uuid4().hex}")
    try:
        with draft.open("x", encoding="utf-8") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class Journal:
    """The device's jobs for one call of `run` or `estimate`.

    An exception from a call that has no `checkpoint` carries one as its `journal`. Give that as the
    `checkpoint` of the same call to go on.

    Attributes:
        call: A digest of the call's inputs.
        device: The name of the device, if it has one.
        target: Its figures when the call was first made.
        jobs: Each `DeviceJob` that came back, or can be fetched.
    """

    def __init__(self, call: str, device: str = "", target: Target | None = None) -> None:
        self.call, self.device, self.target = call, device, target
        self.jobs: list[DeviceJob] = []
        self._path: FilePath | None = None

    @classmethod
    def load(cls, path: FilePath) -> Journal:
        """Reads a `reas-journal` file."""
        try:
            with Path(path).open("rb") as file:
                if os.fstat(file.fileno()).st_size > MAX_BYTES:
                    raise LimitError(f"{path} is past a journal's limit of {MAX_BYTES} bytes")
                content = file.read()
        except OSError as error:
            raise FileError(f"cannot read {path}: {error.strerror}") from error
        try:
            stored = json.loads(content, object_pairs_hook=_without_repeats, parse_float=_number)
            return cls._read(stored)
        except UnsupportedError:
            raise
        except (Error, ValueError, TypeError, AttributeError, OverflowError, RecursionError) as why:
            raise ParseError(f"{path} is not a {_FORMAT} file: {why}") from why

    @classmethod
    def _read(cls, stored: Any) -> Journal:
        if (kind := _field(stored, "format", str)) != _FORMAT:
            raise ParseError(f"its format is {kind!r}")
        if (version := _field(stored, "version", int)) != _VERSION:
            raise UnsupportedError(f"this release reads {_FORMAT} {_VERSION}, not {version}")
        _check_keys(stored, _KEYS)
        target = Target.from_json(json.dumps(stored["target"])) if "target" in stored else None
        journal = cls(_field(stored, "call", str), _field(stored, "device", str), target)
        journal.jobs = [_read_job(job) for job in _field(stored, "jobs", list)]
        return journal

    def save(self, path: FilePath) -> None:
        """Writes a `reas-journal` file. After a failure an older file there is whole."""
        stored = {"format": _FORMAT, "version": _VERSION, "call": self.call, "device": self.device}
        if self.target is not None:
            stored["target"] = json.loads(self.target.to_json())
        content = json.dumps({**stored, "jobs": [job._stored() for job in self.jobs]})
        if len(content) > MAX_BYTES:
            raise LimitError(f"the counts are past a journal's limit of {MAX_BYTES} bytes")
        lib.reas_check_save_path(path)
        try:
            _replace_file(Path(path).resolve(), content)
        except OSError as error:
            raise FileError(f"cannot write {path}: {error.strerror}") from error

    def _changed(self) -> None:
        if self._path is not None:
            self.save(self._path)

    def __repr__(self) -> str:
        back = sum(job.counts is not None for job in self.jobs)
        return f"<reas.Journal: {back} jobs came back, and {len(self.jobs) - back} are queued>"


class Page:
    """The part of a journal that is about one batch. With no journal it starts empty."""

    def __init__(self, journal: Journal | None, circuits: Batch, shots: int) -> None:
        self._journal, self._circuits, self._batch = journal or Journal(""), circuits, ""
        if journal is not None:
            # The journal's `call` covers the inputs, so a few twirls tell its batches apart.
            groups = range(len(circuits) // max(circuits.group_size, 1))
            some = sorted({*groups[:2], *groups[-2:]})
            twirls = digest(circuits.twirl(group).to_json() for group in some)
            self._batch = digest([twirls, len(circuits), circuits.group_size, shots])
        covered = 0
        for job in self._jobs():
            if job.circuits.start < covered or job.circuits.stop > len(circuits):
                raise ArgumentError("the journal's jobs overlap, or have circuits past the last")
            covered = job.circuits.stop

    def _jobs(self) -> list[DeviceJob]:
        own = (job for job in self._journal.jobs if job.batch == self._batch)
        return sorted(own, key=lambda job: job.circuits.start)

    def queued(self) -> list[DeviceJob]:
        """The jobs that have an id, and no counts yet."""
        return [job for job in self._jobs() if job.counts is None]

    def missing(self, size: int) -> Iterator[range]:
        """The circuits that no job covers, at most `size` at a time."""
        covered = {index for job in self._jobs() for index in job.circuits}
        for gap in stretches(i for i in range(len(self._circuits)) if i not in covered):
            for start in range(0, len(gap), size):
                yield gap[start : start + size]

    def forget(self, circuits: range) -> None:
        """Drops the job of `circuits`, which are then missing."""
        jobs, place = self._journal.jobs, (self._batch, circuits)
        jobs[:] = [job for job in jobs if (job.batch, job.circuits) != place]

    def forget_other_batches(self) -> None:
        """Drops the jobs of earlier batches, whose counts are safe elsewhere."""
        self._journal.jobs = self._jobs()

    def replace_all(self, counts: Counts) -> None:
        """Records the counts of the whole batch."""
        for job in self._jobs():
            self.forget(job.circuits)
        self.record(range(len(counts)), counts=counts)

    def record(
        self, circuits: range, *, job_id: str | None = None, counts: Counts | None = None
    ) -> None:
        """Notes that `circuits` are queued under an id, or have come back; and saves that."""
        self.forget(circuits)
        self._journal.jobs.append(DeviceJob(self._batch, circuits, job_id, counts))
        self._journal._changed()

    def counts(self) -> Counts:
        """The counts of the whole batch, once all have come back."""
        parts = [job.counts for job in self._jobs() if job.counts is not None]
        if len(parts) == 1:
            return parts[0]
        rows = [part.rows(circuit) for part in parts for circuit in range(len(part))]
        return Counts._from_rows(rows, self._circuits.num_clbits)
