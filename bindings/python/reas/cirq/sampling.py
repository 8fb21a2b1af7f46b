"""Twirled circuits for Cirq: a transformer, sweeps out, counts in."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, cast

import cirq
import numpy as np
from numpy.typing import NDArray

from .. import experiment
from .._limits import check_shots, max_circuits
from .._resuming import Checkpoint, JournalingExecutor, run_job
from .._running import Reporter
from ..batch import Batch
from ..circuit import Circuit
from ..counts import Counts
from ..errors import ArgumentError, UnsupportedError
from ..job import Answer, Job
from ..journal import Page
from ..target import Target
from ..twirl import Twirl
from . import reader
from .gates import NativeGates, gateset_of
from .keys import gather_measurements
from .whole import has_whole_gates
from .writer import Writer


def _with_target(options: dict[str, Any], qubits: Sequence[cirq.Qid]) -> dict[str, Any]:
    """The options, with a `reas.Target` on the circuit's `qubits` in place of a device."""
    target = options.get("target")
    if target is None:
        return options
    if not isinstance(target, Target):
        return {**options, "target": Target.from_cirq(target, qubits)}
    if target.num_qubits != len(qubits):
        raise ArgumentError(
            f"the target has {target.num_qubits} qubits and the circuit {len(qubits)}: make it "
            "with Target.from_cirq(device, sorted(circuit.all_qubits()))"
        )
    return options


def _is_virtual(twirl: Twirl) -> bool:
    return bool(twirl.options.get("virtual"))


def _keeping_gates(options: dict[str, Any], circuit: cirq.AbstractCircuit) -> dict[str, Any]:
    """The options, made virtual if the circuit has a gate that only such a twirl keeps whole."""
    if options.get("virtual") is not None or options.get("target") is not None:
        return options
    # Phased gates come out merged anyway.
    kept = {**options, "merge": False} if NativeGates(circuit, None).phased else options
    table, positive = options.get("calibration"), options.get("positive") or ()
    rules_out = kept.get("merge") or kept.get("spt") or kept.get("block", 1) != 1
    rules_out = rules_out or "rz" in ([positive] if isinstance(positive, str) else positive)
    rules_out = rules_out or not isinstance(table, bool | None)  # it was made for these options
    return options if rules_out or not has_whole_gates(circuit) else {**kept, "virtual": True}


def _asks_for_virtual(options: dict[str, Any]) -> bool:
    return bool(options.get("virtual")) or options.get("target") is not None


class Twirler:
    """A transformer that gives an instance of a circuit's twirl: `instance` first, then the next.

    It must be the last one, since optimisation would undo it. For many instances use `sweep`.
    `options` are `calibration` and those of `TwirlOptions`, but for `readout`. `target` is as for
    `run`.
    """

    def __init__(self, seed: int = 0, instance: int = 0, **options: Any) -> None:
        if options.get("readout"):
            raise ArgumentError("a transformer cannot undo readout flips: use `reas.cirq.run`")
        self.seed, self.instance, self.options = seed, instance, options

    def __call__(self, circuit: cirq.AbstractCircuit, *, context: Any = None) -> cirq.Circuit:
        """The next instance of `circuit`."""
        ignored = set(context.tags_to_ignore if context else ())
        if any(ignored.intersection(op.tags) for op in circuit.all_operations()):
            raise UnsupportedError("a twirl covers the whole circuit, and cannot ignore tags")
        options = _with_target(_keeping_gates(self.options, circuit), sorted(circuit.all_qubits()))
        virtual, gateset = _asks_for_virtual(options), gateset_of(self.options.get("target"))
        source = reader.from_cirq(circuit, records_only=True, whole=virtual)
        instance = Twirl(source, self.seed, **options)[self.instance]
        self.instance += 1
        return Writer(instance, circuit, None, keep_pulses=virtual, gateset=gateset).write()


class Points(cirq.Points):  # type: ignore[misc]
    """Keeps its values as an array until their list is asked for, which takes four times more."""

    _points: Any

    @property
    def points(self) -> Sequence[float]:
        """The values, as a list."""
        if isinstance(self._points, np.ndarray):
            self._points = self._points.tolist()
        return cast(Sequence[float], self._points)

    @points.setter
    def points(self, points: Any) -> None:
        self._points = points

    def __len__(self) -> int:
        return len(self._points)

    def _values(self) -> Iterator[float]:
        return map(float, self._points)

    @classmethod
    def _json_namespace_(cls) -> str:
        return ""  # so that it is stored as Cirq's own class of this name


def sweep(
    twirl: Twirl,
    instances: int | Iterable[int],
    like: cirq.AbstractCircuit | None = None,
    qubits: Sequence[cirq.Qid] | None = None,
    *,
    device: Any = None,
) -> tuple[cirq.Circuit, cirq.Sweep]:
    """One circuit and a sweep with a point for each instance, for `sampler.run_sweep`.

    `like` and `qubits` are as for `to_cirq`. With a Cirq `device`, the circuit keeps to its gates.
    """
    template = twirl.template()
    table = twirl.parameters(instances)
    table /= np.pi
    columns = dict(zip(template.parameters, table.T, strict=True))
    writer = Writer(template, like, qubits, columns, _is_virtual(twirl), gateset_of(device))
    circuit = writer.write()
    points = [Points(name, cast(Any, values)) for name, values in writer.swept.items()]
    return circuit, cirq.Zip(*points) if points else cirq.ListSweep([{}] * len(table))


class _Bits(NamedTuple):
    array: NDArray[np.uint8]
    num_bits: int


def counts(results: Iterable[cirq.Result], circuits: Batch) -> Counts:
    """The counts of each of `circuits`, from one result for each, as their sweeps give them."""
    everything = circuits._by_group(range(len(circuits)))
    return _counts(results, [(circuits.twirl(group), rows) for group, rows in everything])


def _counts(results: Iterable[cirq.Result], sweeps: Sequence[tuple[Twirl, range]]) -> Counts:
    given, expected = list(results), sum(len(instances) for _, instances in sweeps)
    if len(given) != expected:
        raise ArgumentError(f"there are {len(given)} results for {expected} circuits")
    found: list[_Bits] = []
    layout = Circuit()
    for twirl, instances in sweeps:
        layout = twirl.template()
        _, places = gather_measurements(layout)
        for result in given[len(found) : len(found) + len(instances)]:
            records = result.records
            bits = np.zeros((result.repetitions, layout.num_clbits), np.uint8)
            for bit, (key, place, size) in places.items():
                if key not in records or records[key].shape[2] != size:
                    raise ArgumentError(f"a result lacks the key {key!r} on {size} qubits")
                bits[:, bit] = records[key][:, -1, place]
            found.append(
                _Bits(np.packbits(bits, axis=1, bitorder="little")[:, ::-1], bits.shape[1])
            )
    return Counts(found, layout.num_clbits)


@dataclasses.dataclass
class SamplerExecutor(JournalingExecutor):
    """An executor for `reas.run`, on any `cirq.Sampler`: one batch, with a sweep for each group.

    With a `target` it sends as many batches as that one's job limits need. With a Cirq
    `device` it keeps to that one's gates.
    """

    sampler: cirq.Sampler
    like: cirq.AbstractCircuit | None = None
    qubits: Sequence[cirq.Qid] | None = None
    target: Target | None = None
    device: Any = None

    def __call__(self, circuits: Batch, shots: int) -> Counts:
        """Runs `circuits`, and returns the counts of each."""
        check_shots(self.target, shots)
        page = Page(self.journal, circuits, shots)
        for queued in page.queued():
            page.forget(queued.circuits)  # a `cirq.Sampler` cannot fetch a job
        for taken in page.missing(max_circuits(self.target)):
            parts = [(circuits.twirl(group), rows) for group, rows in circuits._by_group(taken)]
            batch = [sweep(*part, self.like, self.qubits, device=self.device) for part in parts]
            programs, sweeps = map(list, zip(*batch, strict=True))
            results = itertools.chain(*self.sampler.run_batch(programs, sweeps, shots))
            page.record(taken, counts=_counts(results, parts))
        return page.counts()


def estimate(
    circuit: cirq.AbstractCircuit,
    observables: Any,
    sampler: cirq.Sampler,
    *,
    values: cirq.ParamResolverOrSimilarType = None,
    checkpoint: Checkpoint = None,
    progress: bool | Reporter | None = None,
    **keywords: Any,
) -> Answer:
    """The ideal value of each observable, with an error bar, from any `cirq.Sampler`.

    Args:
        circuit: A circuit in the device's gates. Its final measurements are replaced.
        observables: A `PauliString` or `PauliSum`, or several.
        sampler: Any `cirq.Sampler`.
        values: Values for the circuit's symbols.
        checkpoint: A file for the counts. The same call goes on from there.
        progress: A function of the shots done and their total; or whether to show a bar.
        **keywords: Those of `reas.Job`, such as `budget`. `target` is as for `run`.
    """
    circuit = cirq.resolve_parameters(circuit, values)
    qubits = sorted(circuit.all_qubits())
    device, source = keywords.get("target"), reader.for_observables(circuit, whole=True)
    wanted, keywords = reader.observables(observables, qubits), _with_target(keywords, qubits)
    job = Job(source, wanted, **keywords)
    if job.method == "fold" and gateset_of(device) is not None and has_whole_gates(circuit):
        # An inverse that the device lacks must be found before the calibration is paid for.
        Writer(source.fold(3), circuit, None, gateset=gateset_of(device)).write()
    executor = SamplerExecutor(sampler, circuit, target=keywords.get("target"), device=device)
    return run_job(job, executor, executor.target, checkpoint, progress)


def run(
    circuit: cirq.AbstractCircuit,
    observables: Any,
    sampler: cirq.Sampler,
    *,
    values: cirq.ParamResolverOrSimilarType = None,
    **options: Any,
) -> experiment.Run:
    """Calibrates, twirls, runs and estimates, in one call.

    Args:
        circuit: A circuit in the device's gates. Its final measurements are replaced.
        observables: A `PauliString` or `PauliSum`, or several.
        sampler: Any `cirq.Sampler`.
        values: Values for the circuit's symbols.
        **options: The keywords of `reas.run`, such as `checkpoint`. Z rotations are taken to be
            done in software; `exempt=()` calibrates them too. `target` is a Cirq device, or a
            `reas.Target` on the circuit's qubits in sorted order; its job limits are kept.
    """
    circuit = cirq.resolve_parameters(circuit, values)
    qubits = sorted(circuit.all_qubits())
    device, options = options.get("target"), _with_target(_keeping_gates(options, circuit), qubits)
    wanted, target = reader.observables(observables, qubits), options.get("target")
    check_shots(target, options.get("shots", experiment.DEFAULT_SHOTS))
    if not _asks_for_virtual(options):
        options = {"exempt": ("rz",), **options}
    executor = SamplerExecutor(sampler, circuit, target=target, device=device)
    source = reader.for_observables(circuit, whole=_asks_for_virtual(options))
    return experiment.run(source, wanted, executor, **options)
