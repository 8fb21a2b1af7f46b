"""Circuits, twirls and calibration plans on a simulated noisy device."""

from __future__ import annotations

import operator
import os
import time
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, Literal

from . import _header
from ._library import FilePath, Handle, checked, integers, lib
from ._running import Job, Reporter, length, reporter, stretches
from .batch import Batch, LibraryBatch
from .calibration import Calibration
from .circuit import Circuit
from .counts import Counts
from .diagnostics import warn
from .errors import ArgumentError, SimulationWarning
from .estimates import Observable, Observables
from .noise import NoiseModel, code_of
from .plan import CalibrationPlan
from .result import FEW_INSTANCES, METHODS, Result
from .twirl import Twirl

Method = Literal["auto", "statevector", "average", "mps", "pauli"]
Precision = Literal["double", "single"]

_PRECISIONS = {"double": _header.PRECISION_DOUBLE, "single": _header.PRECISION_SINGLE}
_VECTORS = {
    None: _header.VECTORS_BEST,
    "scalar": _header.VECTORS_SCALAR,
    "baseline": _header.VECTORS_BASELINE,
    "avx2": _header.VECTORS_AVX2,
    "avx512": _header.VECTORS_AVX512,
}
_TWIRL_INSTANCES = 100
_CHUNKS = 32
_SAVE_SECONDS = 10.0
_NO_RULE = "no rule of the noise model applies"
_SETTERS = {
    "method": lib.reas_sim_options_set_method,
    "shots": lib.reas_sim_options_set_shots,
    "trajectories": lib.reas_sim_options_set_trajectories,
    "seed": lib.reas_sim_options_set_seed,
    "threads": lib.reas_sim_options_set_threads,
    "memory_limit": lib.reas_sim_options_set_memory_limit,
    "bond_limit": lib.reas_sim_options_set_bond_limit,
    "cutoff": lib.reas_sim_options_set_cutoff,
    "max_weight": lib.reas_sim_options_set_max_weight,
    "precision": lib.reas_sim_options_set_precision,
    "vectors": lib.reas_sim_options_set_vectors,
    "state_qubits": lib.reas_sim_options_set_state_qubits,
}


def vector_builds() -> list[str]:
    """The builds of the kernels that this processor can run, the best last."""
    return [name for name, code in _VECTORS.items() if name and lib.reas_vectors_available(code)]


class _Options(Handle, free=lib.reas_sim_options_free):
    def __init__(self, settings: dict[str, Any], indices: range, listener: Any) -> None:
        self._create(lib.reas_sim_options_new)
        lib.reas_sim_options_set_instances(self, indices.start, length([indices]))
        lib.reas_sim_options_set_progress(self, listener, None)
        for name, value in settings.items():
            if value is not None:
                arguments = (value, value.size) if name == "state_qubits" else (value,)
                _SETTERS[name](self, *arguments)


@dataclass(frozen=True)
class _Simulation:
    """All that another process needs to run some instances or, under "pauli", some observables."""

    target: Circuit | Twirl
    noise: NoiseModel | None
    observables: Observables
    settings: dict[str, Any]

    def __call__(self, indices: range, listener: Any) -> Result:
        run = lib.reas_simulate if isinstance(self.target, Twirl) else lib.reas_simulate_circuit
        options = _Options(self.settings, indices, listener)
        if self.settings["method"] == _header.METHOD_PAULI and len(self.observables):
            lib.reas_sim_options_set_observable_range(options, indices.start, len(indices))
        return Result._made_by(run, self.target, self.noise, self.observables, options)


@dataclass(frozen=True)
class _PlanRun:
    plan: CalibrationPlan
    noise: NoiseModel | None
    settings: dict[str, Any]

    def __call__(self, indices: range, listener: Any) -> tuple[range, Counts]:
        options = _Options(self.settings, indices, listener)
        return indices, Counts._made_by(lib.reas_simulate_plan, self.plan, self.noise, options)

    def calibrate(self, indices: range, listener: Any) -> Calibration:
        options = _Options(self.settings, indices, listener)
        return Calibration._made_by(lib.reas_calibrate, self.plan, self.noise, options)


@dataclass(frozen=True)
class _BatchRun:
    batch: LibraryBatch
    noise: NoiseModel | None
    settings: dict[str, Any]

    def __call__(self, indices: range, listener: Any) -> Counts:
        options = _Options(self.settings, indices, listener)
        return Counts._made_by(lib.reas_simulate_batch, self.batch.handle, self.noise, options)


def _checked_noise(noise: NoiseModel | None) -> NoiseModel | None:
    return None if noise is None else checked(noise, NoiseModel, "noise")


def _wanted(instances: int | Iterable[int]) -> list[range]:
    if not isinstance(instances, Iterable):
        instances = range(instances)
    if not isinstance(instances, range) or instances.step != 1:
        listed = sorted(map(operator.index, instances))
        if len(set(listed)) < len(listed):
            raise ArgumentError("an instance comes twice")
        instances = listed
    if not (ranges := stretches(instances)):
        raise ArgumentError("there must be at least one instance")
    return ranges


def _missing(wanted: list[range], saved: Result, path: FilePath) -> list[range]:
    have = set(saved.instances.tolist())
    missing = stretches(index for stretch in wanted for index in stretch if index not in have)
    if length(missing) + len(have) != length(wanted):
        raise ArgumentError(f"the checkpoint {path} has instances that were not asked for")
    return missing


def _check_run(saved: Result, fresh: Result, path: FilePath) -> None:
    if saved.run != fresh.run:
        raise ArgumentError(
            f"the checkpoint {path} is of a different run: its circuit, twirl, noise, "
            "observables, seed or options differ"
        )


def _collect(chunks: Iterator[Result], results: list[Result], path: FilePath) -> Result:
    """Adds `chunks` to `results`, and saves them now and then, and however this ends."""
    saved_at = time.monotonic()
    unsaved = False
    try:
        for chunk in chunks:
            _check_run(results[0] if results else chunk, chunk, path)
            results.append(chunk)
            unsaved = True
            if time.monotonic() - saved_at > _SAVE_SECONDS:
                results[:] = [Result.merge(results)]
                results[0].save(path)
                saved_at, unsaved = time.monotonic(), False
    finally:
        if unsaved:
            Result.merge(results).save(path)
    return Result.merge(results)


def simulate(
    circuit: Circuit | Twirl,
    noise: NoiseModel | None = None,
    observables: Observable | Iterable[Observable] = (),
    *,
    instances: int | Iterable[int] | None = None,
    shots: int = 0,
    method: Method = "auto",
    precision: Precision = "double",
    seed: int = 0,
    threads: int | None = None,
    trajectories: int | None = None,
    state_qubits: Iterable[int] = (),
    bond_limit: int | None = None,
    cutoff: float | None = None,
    max_weight: int | None = None,
    memory_limit: int | None = None,
    vectors: str | None = None,
    progress: bool | Reporter | None = None,
    executor: Any = None,
    chunk_size: int | None = None,
    checkpoint: FilePath | None = None,
) -> Result:
    """Runs a circuit, or instances of a twirl. No thread count or executor changes a bit of it.

    Args:
        circuit: A circuit, whose instances are independent runs of it, or a twirl.
        noise: None for an ideal device.
        observables: Taken before the final measurements.
        instances: A number of them, or their indices. Default: 100 of a twirl, 1 of a circuit.
        shots: For each instance.
        method: "auto" takes "statevector" where it fits, else "mps". "average" is the exact mean
            over all instances, for a few qubits. "pauli" gives that mean on any number of qubits,
            by carrying each observable backwards as a sum of Pauli strings and dropping small ones.
        precision: Of state vectors. "single" halves their memory, and about halves the time of
            large ones. A Pauli string's value is then off by up to about 1e-6, plus 5e-8 for each
            gate. The other methods always work in double.
        seed: Seeds shots and trajectories. The twirl has a seed of its own.
        threads: Default: one on each processor, or one for each chunk on an executor.
        trajectories: How often an instance is run when channels or mid-circuit measurements make
            it random. Default: once a shot, as on a device, or once in all without shots.
        state_qubits: Up to 8 qubits on which to keep each instance's reduced state.
        bond_limit: The largest bond dimension of "mps". Default: 256.
        cutoff: The weight that "mps" may discard at each cut; default: 1e-12. For "pauli", the
            smallest coefficient to keep; default: as fine as takes a second or so an observable.
        max_weight: The most qubits that a string of "pauli" may act on. Default: no limit.
        memory_limit: In bytes. Default: half of the machine's.
        vectors: One of `vector_builds()`. Default: the best.
        progress: A bar, or a function of the instances done and their total. Default: a bar in a
            terminal or a notebook, if tqdm is installed.
        executor: A `concurrent.futures` executor or a Dask client to share the instances over,
            or under "pauli" the observables.
        chunk_size: How many of those are in one of its tasks. Default: a 32nd of them.
        checkpoint: A `reas-result` file to keep up to date; a run goes on from what it holds.
    """
    target = circuit if isinstance(circuit, Twirl) else checked(circuit, Circuit, "circuit")
    settings = {
        "method": code_of(method, METHODS, "method"),
        "precision": code_of(precision, _PRECISIONS, "precision"),
        "shots": shots,
        "seed": seed,
        "threads": threads or (None if executor is None else 1),
        "trajectories": trajectories,
        "state_qubits": integers(state_qubits),
        "bond_limit": bond_limit,
        "cutoff": cutoff,
        "max_weight": max_weight,
        "memory_limit": memory_limit,
        "vectors": code_of(vectors, _VECTORS, "vectors"),
    }
    work = _Simulation(target, _checked_noise(noise), Observables(observables), settings)
    if method == "pauli" and checkpoint is not None:
        raise ArgumentError('"pauli" has no instances for a checkpoint to keep: save its result')
    if method in ("average", "pauli"):
        instances = max(len(work.observables), 1) if method == "pauli" else 1
    elif instances is None:
        instances = _TWIRL_INSTANCES if isinstance(target, Twirl) else 1
    wanted = missing = _wanted(instances)
    total, saved = length(wanted), []
    if chunk_size is not None and chunk_size < 1:
        raise ArgumentError(f"chunk_size must be 1 or more, not {chunk_size}")
    if checkpoint is not None and os.path.exists(checkpoint):
        saved = [Result.load(checkpoint)]
        missing = _missing(wanted, saved[0], checkpoint)
    if checkpoint is not None and missing:
        lib.reas_check_save_path(checkpoint)

    with reporter(progress, total, "observable" if method == "pauli" else "instance") as report:
        if checkpoint is not None and not missing:
            # Only running an instance tells whether the file is of this run.
            check = Job(work, [wanted[0][:1]], report, total - 1).here(in_chunks=False)
            _check_run(saved[0], next(check), checkpoint)
        job = Job(work, missing, report, total - length(missing))
        if executor is None:
            chunks = job.here(in_chunks=checkpoint is not None)
        else:
            chunks = job.on(executor, chunk_size or -(-total // _CHUNKS))
        if checkpoint is None:
            parts = list(chunks)
            result = parts[0] if len(parts) == 1 else Result.merge(parts)
        else:
            result = _collect(chunks, saved, checkpoint)
    warn(doubt for doubt in result.diagnostics if doubt.code != FEW_INSTANCES)
    return result


class Simulator:
    """An executor for `reas.run` that stands in for a device.

    The `keywords` are those of `simulate`. Every call and every `seed` gives independent counts;
    the same calls in the same order give the same ones again.
    """

    def __init__(self, noise: NoiseModel | None = None, seed: int = 0, **keywords: Any) -> None:
        self.noise, self._keywords = _checked_noise(noise), keywords
        self._seed, self._calls = seed, count()

    def __call__(self, circuits: Iterable[Circuit], shots: int) -> Counts:
        """The counts of each circuit."""
        groups: Iterable[Circuit | Twirl] = (
            circuits.twirls() if isinstance(circuits, Batch) else circuits
        )
        size = circuits.group_size if isinstance(circuits, Batch) else 1
        rows: list[Any] = []
        widths = set()
        seed = lib.reas_sim_part_seed(self._seed, next(self._calls))
        for number, group in enumerate(groups):
            keywords: dict[str, Any] = {
                "instances": size,
                "shots": shots,
                "seed": lib.reas_sim_part_seed(seed, number),
            }
            with warnings.catch_warnings():  # a readout calibration has hardly any gates
                warnings.filterwarnings("ignore", _NO_RULE, SimulationWarning)
                counts = simulate(group, self.noise, **keywords, **self._keywords).counts
            if counts is None:
                raise ArgumentError("there must be at least one shot")
            rows += map(counts.rows, range(size))
            widths.add(counts.num_clbits)
        if len(widths) > 1:
            raise ArgumentError("the circuits differ in their number of classical bits")
        return Counts._from_rows(rows, max(widths, default=0))

    def __repr__(self) -> str:
        return f"<reas.Simulator of {self.noise or 'an ideal device'}>"


def simulate_batch(
    batch: Batch,
    noise: NoiseModel | None = None,
    *,
    shots: int,
    seed: int = 0,
    method: Method = "auto",
    precision: Precision = "double",
    threads: int | None = None,
    trajectories: int | None = None,
    bond_limit: int | None = None,
    cutoff: float | None = None,
    progress: bool | Reporter | None = None,
) -> Counts:
    """The counts of the `circuits` of a plan or an experiment, or of `Batch.of`.

    The keywords are those of `simulate`. Where that would warn of a truncated state, this raises
    `LimitError`.
    """
    if not isinstance(batch, LibraryBatch):
        raise TypeError("expected the batch of a plan, an experiment or a twirl; use `Simulator`")
    settings = {
        "method": code_of(method, METHODS, "method"),
        "precision": code_of(precision, _PRECISIONS, "precision"),
        "shots": shots,
        "seed": seed,
        "threads": threads,
        "trajectories": trajectories,
        "bond_limit": bond_limit,
        "cutoff": cutoff,
    }
    if not (total := len(batch)):
        return Counts._from_rows([], batch.num_clbits)
    work = _BatchRun(batch, _checked_noise(noise), settings)
    with reporter(progress, total, "circuit") as report:
        return list(Job(work, [range(total)], report, 0).here(in_chunks=False))[-1]


def simulate_plan(
    plan: CalibrationPlan,
    noise: NoiseModel | None = None,
    *,
    seed: int = 0,
    method: Method = "auto",
    precision: Precision = "double",
    threads: int | None = None,
    trajectories: int | None = None,
    progress: bool | Reporter | None = None,
    executor: Any = None,
) -> Counts:
    """The counts of each of the plan's circuits. The keywords are those of `simulate`."""
    settings = {
        "method": code_of(method, METHODS, "method"),
        "precision": code_of(precision, _PRECISIONS, "precision"),
        "seed": seed,
        "threads": threads or (None if executor is None else 1),
        "trajectories": trajectories,
    }
    work = _PlanRun(checked(plan, CalibrationPlan, "plan"), _checked_noise(noise), settings)
    total = len(plan.circuits)
    with reporter(progress, total, "circuit") as report:
        job = Job(work, stretches(range(total)), report, 0)
        if executor is None and total:
            return list(job.here(in_chunks=False))[-1][1]
        size = lib.reas_plan_group_size(plan)
        chunks = job.on(executor, size * -(-total // size // _CHUNKS)) if total else ()
        rows = {index: counts.rows(index) for indices, counts in chunks for index in indices}
    return Counts._from_rows([rows[index] for index in range(total)], plan.num_clbits)


def calibrate(
    circuit: Circuit | CalibrationPlan,
    noise: NoiseModel | None = None,
    seed: int = 0,
    *,
    method: Method = "auto",
    threads: int | None = None,
    trajectories: int | None = None,
    progress: bool | Reporter | None = None,
    executor: Any = None,
    **options: Any,
) -> Calibration:
    """Plans a calibration, runs it on the simulator and fits it.

    The `options` are those of `CalibrationPlan`, the twirl's among them; the other keywords are
    those of `simulate`. So `precision` is the plan's: for single precision use `simulate_plan`.
    """
    if isinstance(circuit, CalibrationPlan) and options:
        raise TypeError("a plan has its options already")
    plan = (
        circuit
        if isinstance(circuit, CalibrationPlan)
        else CalibrationPlan(circuit, seed, **options)
    )
    if executor is None and (total := len(plan.circuits)):
        code = code_of(method, METHODS, "method")
        settings = {"method": code, "seed": seed, "threads": threads, "trajectories": trajectories}
        work = _PlanRun(plan, _checked_noise(noise), settings).calibrate
        with reporter(progress, total, "circuit") as report:
            table = list(Job(work, [range(total)], report, 0).here(in_chunks=False))[-1]
        warn(table.diagnostics)
        return table
    counts = simulate_plan(
        plan,
        noise,
        seed=seed,
        method=method,
        threads=threads,
        trajectories=trajectories,
        progress=progress,
        executor=executor,
    )
    return plan.fit(counts)
