"""Twirled circuits on a `SamplerV2`: options for a device, pubs out, counts in."""

from __future__ import annotations

import copy
import dataclasses
import itertools
from collections.abc import Collection, Iterator
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.primitives import BitArray, PrimitiveResult
from qiskit.primitives.containers.sampler_pub import SamplerPub

from .._limits import check_shots, max_circuits
from .._resuming import JournalingExecutor
from ..batch import Batch
from ..circuit import Circuit
from ..counts import Counts
from ..diagnostics import Diagnostic, warn
from ..errors import ArgumentError
from ..journal import Page
from ..target import Target
from . import samplers
from .limits import MAX_EXECUTIONS, Room, load_of
from .templates import Templates
from .writer import without_loose_bits


def _pack(
    circuits: Batch, wanted: range, shots: int, size: int, templates: Templates
) -> Iterator[tuple[range, list[SamplerPub]]]:
    """Consecutive circuits as jobs of at most `size`, each with its circuits and their pubs."""
    start, stop, room, found = wanted.start, wanted.start, Room(size), list[SamplerPub]()
    for group, rows in circuits._by_group(wanted):
        twirl = circuits.twirl(group)
        source = twirl.template()
        load = load_of(source)
        while rows:
            if taken := room.take(load, len(rows)):
                found.append(templates.pub(twirl, source, rows[:taken], shots))
                rows, stop = rows[taken:], stop + taken
            if rows:
                yield range(start, stop), found
                start, room, found = stop, Room(size), []
                templates.free_dropped()
    if found:
        yield range(start, stop), found


def _job_size(shots: int, max_executions: int, target: Target | None) -> int:
    if not 1 <= shots <= max_executions:
        raise ArgumentError(f"shots must be from 1 to {max_executions}, not {shots}")
    check_shots(target, shots)
    return min(max_executions // shots, max_circuits(target))


def jobs(
    circuits: Batch,
    shots: int,
    *,
    like: QuantumCircuit | None = None,
    max_executions: int = MAX_EXECUTIONS,
    basis: Collection[str] | None = None,
    target: Target | None = None,
) -> Iterator[list[SamplerPub]]:
    """Lists of pubs for `sampler.run`, each within `max_executions` circuits times shots.

    `circuits` is `plan.circuits`, `experiment.circuits` or `Batch.of(twirl, instances)`. A pub is
    one template with a row of angles for each instance. Each job is made when it is asked for.
    `like` and `basis` are as for `to_qiskit`. Jobs keep within the limits of `target` too, and
    within IBM's on instructions and bytes.
    """
    size, everything = _job_size(shots, max_executions, target), range(len(circuits))
    for _, job in _pack(circuits, everything, shots, size, Templates(like, basis)):
        yield job


def pubs(
    circuits: Batch,
    shots: int,
    *,
    like: QuantumCircuit | None = None,
    basis: Collection[str] | None = None,
) -> list[SamplerPub]:
    """The pubs of `jobs`, in one list with no limit."""
    templates, instances = Templates(like, basis), circuits._by_group(range(len(circuits)))
    twirls = ((circuits.twirl(group), rows) for group, rows in instances)
    _job_size(shots, max(shots, 1), None)
    return [templates.pub(twirl, twirl.template(), rows, shots) for twirl, rows in twirls]


def counts(results: Any, circuits: Batch) -> Counts:
    """The counts of each of `circuits`, from the result of their job, or a list of those."""
    return _counts(results, _layout(circuits), len(circuits))


def _layout(circuits: Batch) -> Circuit:
    return circuits.twirl(0).circuit if circuits else Circuit()


def _joined(registers: list[BitArray]) -> BitArray:
    """Qiskit unpacks every bit to join registers, even a single one that needs no cleaning."""
    if len(registers) == 1 and (bits := registers[0]).num_bits:
        used_of_first_byte = (bits.num_bits - 1) % 8 + 1
        if int(bits.array[..., 0].max(initial=0)) < 2**used_of_first_byte:
            return bits
    return BitArray.concatenate_bits(registers)


def _counts(results: Any, layout: Circuit, expected: int) -> Counts:
    names = [register.name for register in layout.registers if register.classical]
    found = []
    for result in [results] if isinstance(results, PrimitiveResult) else results:
        for pub in result if isinstance(result, PrimitiveResult) else [result]:
            if sorted(pub.data) != sorted(names):
                registers = f"the registers {sorted(pub.data)}, and these circuits {names}"
                raise ArgumentError(f"a result has {registers}")
            bits = _joined([pub.data[name] for name in names])
            rows = bits.array.reshape(bits.size, *bits.array.shape[-2:])
            found += [BitArray(row, bits.num_bits) for row in rows]
    if len(found) != expected:
        raise ArgumentError(f"the results hold {len(found)} circuits, not {expected}")
    return Counts(found, layout.num_clbits)


def _fetch_queued(sampler: Any, page: Page) -> dict[range, Any]:
    """The jobs of an earlier call that may still give counts. The others count as missing."""
    found = {}
    for queued in page.queued():
        if (job := samplers.fetch_job(sampler, str(queued.id))) is None:
            page.forget(queued.circuits)
        else:
            found[queued.circuits] = job
    return found


def _collect(
    waiting: dict[range, Any], page: Page, layout: Circuit, most: int | None = None
) -> list[Exception]:
    """Records each job's counts, and takes it off `waiting`. One failure does not stop the rest."""
    failures = []
    for taken, job in list(waiting.items())[:most]:
        try:
            page.record(taken, counts=_counts([job.result()], layout, len(taken)))
        except Exception as failure:
            failures.append(failure)
        del waiting[taken]
    return failures


def _num_finished(waiting: dict[range, Any]) -> int:
    """How many of the oldest jobs need no wait."""
    return len(list(itertools.takewhile(samplers.is_done, waiting.values())))


@dataclasses.dataclass
class SamplerExecutor(JournalingExecutor):
    """An executor for `reas.run`, on any `SamplerV2`. It queues all jobs before it waits.

    The sampler's own twirling is off while they are queued. `diagnostics` gathers the doubts about
    the sampler, each of which is warned of once. The other fields are as for `jobs`.
    """

    sampler: Any
    like: QuantumCircuit | None = None
    max_executions: int = MAX_EXECUTIONS
    basis: Collection[str] | None = None
    target: Target | None = None
    diagnostics: tuple[Diagnostic, ...] = dataclasses.field(default=(), init=False, compare=False)

    def __post_init__(self) -> None:
        self._given, self._stand_in = self.sampler, samplers.with_one_stream(self.sampler)
        self._templates: Templates | None = None
        self._made_for: tuple[int, Collection[str] | None] | None = None

    def _for_circuits(
        self, like: QuantumCircuit, basis: Collection[str] | None, target: Target | None
    ) -> SamplerExecutor:
        """Another executor, which goes on with this one's stream of random numbers."""
        other = copy.copy(self)
        other.like, other.basis, other.target, other._templates = like, basis, target, None
        return other

    def device_name(self) -> str:
        """The name of the sampler's backend, if it has one."""
        return samplers.device_name(self.sampler)

    def __call__(self, circuits: Batch, shots: int) -> Counts:
        """Runs `circuits`, and returns the counts of each."""
        sampler = self._stand_in if self.sampler is self._given else self.sampler
        size = _job_size(shots, self.max_executions, self.target)
        several_jobs = len(circuits) > size
        doubts = [*samplers.option_doubts(sampler), *samplers.seed_doubts(sampler, several_jobs)]
        fresh = tuple(doubt for doubt in doubts if doubt not in self.diagnostics)
        warn(fresh)
        self.diagnostics += fresh
        page, layout = Page(self.journal, circuits, shots), _layout(circuits)
        if self._templates is None or self._made_for != (id(self.like), self.basis):
            self._templates = Templates(without_loose_bits(self.like), self.basis)
            self._made_for = id(self.like), self.basis
        waiting = _fetch_queued(sampler, page)  # first, since jobs that are gone become missing
        missing = list(page.missing(max(len(circuits), 1)))
        packed = (_pack(circuits, gap, shots, size, self._templates) for gap in missing)
        can_fetch, failures = samplers.job_service(sampler) is not None, list[Exception]()
        try:
            with samplers.own_twirling_off(sampler):
                for taken, next_pubs in itertools.chain.from_iterable(packed):
                    if not can_fetch:  # `run` may block, and a kill would take these counts along
                        failures += _collect(waiting, page, layout, _num_finished(waiting))
                    waiting[taken] = job = sampler.run(next_pubs)
                    if can_fetch:
                        page.record(taken, job_id=job.job_id())
                    del next_pubs  # they are large, and need not last while the next are made
            if failures := failures + _collect(waiting, page, layout):
                raise failures[0]
        except KeyboardInterrupt:
            _collect({k: job for k, job in waiting.items() if samplers.is_done(job)}, page, layout)
            raise
        except Exception:
            _collect(waiting, page, layout)  # those before a refused job are paid for
            raise
        return page.counts()
