"""Qiskit's two primitives, on top of any `SamplerV2`."""

from __future__ import annotations

import itertools
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from qiskit.circuit import QuantumCircuit
from qiskit.circuit.library import PauliEvolutionGate
from qiskit.primitives import (
    BaseEstimatorV2,
    BaseSamplerV2,
    BitArray,
    DataBin,
    PrimitiveJob,
    PrimitiveResult,
    PubResult,
    SamplerPubResult,
)
from qiskit.primitives.containers.estimator_pub import EstimatorPub
from qiskit.primitives.containers.sampler_pub import SamplerPub
from qiskit.quantum_info import SparsePauliOp

from ..batch import Batch
from ..calibration import Calibration
from ..circuit import Circuit
from ..counts import Counts
from ..diagnostics import Diagnostic, each_once, warn
from ..estimates import Observable
from ..job import Answer
from ..options import Settings
from ..sampling import DEFAULT_INSTANCES, pool, sampling_twirl, share_shots
from ..session import DEFAULT_MAX_AGE, Session
from . import reader, samplers
from .calls import choose_device
from .choices import Choice, choose_for_job
from .limits import MAX_EXECUTIONS
from .operators import read_observables
from .sampling import SamplerExecutor

#: That of IBM's estimator: the error of 4,096 shots.
DEFAULT_PRECISION = 1 / 64


class _Sweep(NamedTuple):
    """A pub's circuit, taken in before `run` returns, so that the caller may change its own."""

    like: QuantumCircuit
    circuit: Circuit
    values: list[dict[str, float]]  # by the flat index of the pub's parameter values
    choice: Choice


def _is_same_frame(one: Any, other: QuantumCircuit) -> bool:
    return bool(one == other and one.metadata == other.metadata and one.layout == other.layout)


def _approximate_evolutions(circuit: QuantumCircuit) -> Iterator[Diagnostic]:
    """Qiskit's simulators take such a gate's exact matrix, and a device its product formula."""
    for step in circuit.data:
        if step.is_standard_gate():
            continue
        if isinstance(gate := step.operation, PauliEvolutionGate):
            parts = gate.operator if isinstance(gate.operator, list) else [gate.operator]
            terms: Any = sum(
                part
                if isinstance(part, SparsePauliOp)
                else SparsePauliOp.from_sparse_observable(part)
                for part in parts
            )
            if len(terms.group_commuting()) > 1:
                yield Diagnostic(
                    "product_formula",
                    f"the gate {gate.label or gate.name}",
                    "its terms do not commute, so it runs as a product formula, which is not exact",
                    "choose the gate's `synthesis`, and decompose or transpile the circuit",
                )
        elif (body := getattr(gate, "definition", None)) is not None:
            yield from _approximate_evolutions(body)


class _Primitive:
    def __init__(
        self, sampler: Any, backend: Any, max_executions: int, keywords: dict[str, Any]
    ) -> None:
        self._backend, self._keywords, self._max_executions = backend, keywords, max_executions
        self.sampler = sampler
        # Jobs share what is known of the device, so they take turns.
        self._turn = threading.Lock()

    @property
    def sampler(self) -> Any:
        """What runs the jobs. It may be replaced, as when a session at IBM has ended."""
        return self._blank.sampler

    @sampler.setter
    def sampler(self, sampler: Any) -> None:
        self._blank = SamplerExecutor(sampler, max_executions=self._max_executions)
        self._latest: SamplerExecutor | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_turn": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _turn=threading.Lock())

    def _take_in(self, pub: EstimatorPub | SamplerPub) -> _Sweep:
        circuit = reader.from_qiskit(pub.circuit)
        _, choice, doubts = choose_device(
            pub.circuit, circuit, self.sampler, self._backend, self._keywords, choose_for_job
        )
        warn([*doubts, *itertools.islice(_approximate_evolutions(pub.circuit), 1)])
        parameters = list(pub.circuit.parameters)
        table = pub.parameter_values.as_array(parameters)
        rows = table.reshape(pub.parameter_values.size, len(parameters)).tolist()
        names, used = [parameter.name for parameter in parameters], set(circuit.parameters)
        values = [{n: v for n, v in zip(names, row, strict=True) if n in used} for row in rows]
        return _Sweep(pub.circuit.copy_empty_like(), circuit, values, choice)

    def _executor(self, sweep: _Sweep) -> SamplerExecutor:
        """The same one for circuits on the same bits, since it keeps their templates."""
        latest, like, basis = self._latest, sweep.like, sweep.choice.basis
        if latest is None or not _is_same_frame(latest.like, like) or latest.basis != basis:
            latest = self._blank._for_circuits(like, basis, sweep.choice.get("target"))
            self._latest = latest
        return latest

    def _submit(self, tasks: list[Callable[[], PubResult]]) -> PrimitiveJob:
        def work() -> PrimitiveResult:
            with self._turn, each_once():
                return PrimitiveResult([task() for task in tasks], metadata={"version": 2})

        job = PrimitiveJob(work)
        job._submit()
        return job


class Estimator(_Primitive, BaseEstimatorV2):  # type: ignore[misc]
    """A `BaseEstimatorV2` whose values are those without noise, and whose `stds` hold every error.

    Each set of parameter values is one `reas.Job`. All share a `reas.Session`, which measures
    the shifts and the readout once in `max_age` seconds.

    Args:
        sampler: Any `SamplerV2`. Its own twirling is off for these jobs.
        backend: The device, as a backend or a Qiskit target; by default the sampler's, if any.
        default_precision: The error bar to aim for where a pub names none. 0 spends the `budget`.
        budget: The most shots for one set of parameter values. Default: as for a `reas.Job`.
        seed: Seeds all random instances.
        max_age: The seconds after which the shifts, the readout and the noise are measured again.
        max_executions: The most circuits times shots in one of the sampler's jobs.
        **keywords: The others of `reas.Session`, such as `method`. `target` may be a backend.
    """

    def __init__(
        self,
        sampler: Any,
        *,
        backend: Any = None,
        default_precision: float = DEFAULT_PRECISION,
        budget: float | None = None,
        seed: int = 0,
        max_age: float = DEFAULT_MAX_AGE,
        max_executions: int = MAX_EXECUTIONS,
        **keywords: Any,
    ) -> None:
        super().__init__(sampler, backend, max_executions, keywords)
        without_target: dict[str, Any] = {**keywords, "target": None}
        Session(sampler, max_age=max_age, **without_target)  # refuses a slip at once
        self.default_precision, self.budget = default_precision, budget
        self._settings: dict[str, Any] = {"seed": seed, "max_age": max_age}
        self._measured_on: Any = None
        #: What has been measured of the device; None until the first job has begun.
        self.session: Session | None = None

    def run(self, pubs: Iterable[Any], *, precision: float | None = None) -> PrimitiveJob:
        """Starts a job that estimates each pub's observables, and returns at once."""
        default = self.default_precision if precision is None else precision
        return self._submit([self._task(EstimatorPub.coerce(pub, default)) for pub in pubs])

    def _task(self, pub: EstimatorPub) -> Callable[[], PubResult]:
        sweep = self._take_in(pub)
        observables, doubts = read_observables(pub.observables, pub.circuit, apply_layout=False)
        warn(doubts)
        return lambda: self._estimate_pub(pub, sweep, observables)

    def _session_for(self, sweep: _Sweep) -> Session:
        # A sampler that names no device may stand for another one than the sampler before it.
        device = samplers.device_name(self.sampler) or self.sampler
        executor, setting = self._executor(sweep), (device, sweep.choice.get("positive"))
        if self.session is None or setting != self._measured_on:
            self.session = Session(executor, **self._settings, **sweep.choice)
        self.session.executor, self._measured_on = executor, setting
        return self.session

    def _estimate_pub(
        self, pub: EstimatorPub, sweep: _Sweep, observables: list[Observable]
    ) -> PubResult:
        arrays = pub.parameter_values, pub.observables
        points, which = np.broadcast_arrays(*(np.arange(a.size).reshape(a.shape) for a in arrays))
        evs, stds = np.zeros(pub.shape), np.zeros(pub.shape)
        answers = np.full(pub.parameter_values.shape, None)
        session = self._session_for(sweep)
        shots_before = session.shots_spent
        for point in np.unique(points):
            here = points == point
            chosen, places = np.unique(which[here], return_inverse=True)
            wanted = [observables[index] for index in chosen]
            mean, error = np.array([_constant(each) for each in wanted]), np.zeros(len(wanted))
            if np.isnan(mean).any():
                bound = sweep.circuit.bind(sweep.values[point])
                price = {"precision": pub.precision or None, "budget": self.budget}
                answer: Answer = session.estimate(bound, wanted, **price)
                mean, error, answers.flat[point] = answer.mean, answer.error, answer
            evs[here], stds[here] = mean[places], error[places]
        metadata = {
            "target_precision": pub.precision,
            "circuit_metadata": sweep.like.metadata,
            "shots": session.shots_spent - shots_before,
            "answers": answers,
        }
        return PubResult(DataBin(evs=evs, stds=stds, shape=pub.shape), metadata)


def _constant(observable: Any) -> float:
    """The value of a multiple of the identity, which needs no shot; else NaN."""
    weighed = {text for text, weight in observable.items() if weight}
    return float(observable.get("I", 0)) if weighed <= {"I"} else np.nan


class Sampler(_Primitive, BaseSamplerV2):  # type: ignore[misc]
    """A `BaseSamplerV2` that spreads the shots over twirled instances, and decodes them.

    Shots come back in a random order, so any part of them is a fair sample.

    Args:
        sampler: Any `SamplerV2`. Its own twirling is off for these jobs.
        backend: The device, as a backend or a Qiskit target; by default the sampler's, if any.
        default_shots: The shots where a pub names none.
        instances: The most to spread the shots of one set of parameter values over.
        seed: Seeds all random instances.
        calibration: A table of shifts to correct the angles by.
        max_executions: The most circuits times shots in one of the sampler's jobs.
        **options: See `reas.TwirlOptions`. `target` may be a backend.
    """

    def __init__(
        self,
        sampler: Any,
        *,
        backend: Any = None,
        default_shots: int = 1024,
        instances: int = DEFAULT_INSTANCES,
        seed: int = 0,
        calibration: Calibration | None = None,
        max_executions: int = MAX_EXECUTIONS,
        **options: Any,
    ) -> None:
        super().__init__(sampler, backend, max_executions, options)
        without_target: Any = {**options, "target": None}
        Settings(without_target)  # refuses a slip at once
        self.default_shots, self.instances, self.calibration = default_shots, instances, calibration
        self._seeds = itertools.count(seed)

    def run(self, pubs: Iterable[Any], *, shots: int | None = None) -> PrimitiveJob:
        """Starts a job that samples each pub, and returns at once."""
        default = self.default_shots if shots is None else shots
        return self._submit([self._task(SamplerPub.coerce(pub, default)) for pub in pubs])

    def _task(self, pub: SamplerPub) -> Callable[[], SamplerPubResult]:
        if not pub.circuit.cregs:
            warnings.warn(
                "a circuit has no classical register, so its result is empty", stacklevel=3
            )
        sweep, sizes = self._take_in(pub), share_shots(pub.shots, self.instances)
        seeds = list(itertools.islice(self._seeds, len(sweep.values)))
        return lambda: self._sample_pub(pub, sweep, seeds, *sizes)

    def _sample_pub(
        self, pub: SamplerPub, sweep: _Sweep, seeds: list[int], instances: int, each: int
    ) -> SamplerPubResult:
        like, width = sweep.like, sweep.circuit.num_clbits
        words = np.zeros((len(seeds), pub.shots, max(1, -(-width // 64))), "<u8")
        if like.cregs and seeds:
            options: Any = dict(sweep.choice)
            twirls = [
                sampling_twirl(sweep.circuit.bind(values), seed % 2**64, self.calibration, options)
                for values, seed in zip(sweep.values, seeds, strict=True)
            ]
            batch = Batch(twirls.__getitem__, len(twirls) * instances, instances)
            counts = self._executor(sweep)(batch, each)
            for point, twirl in enumerate(twirls):
                own = [counts.rows(point * instances + k) for k in range(instances)]
                words[point] = pool(twirl, Counts._from_rows(own, width), pub.shots).rows(0)[0]
        bits = np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little").astype(bool)
        data = {}
        for register in like.cregs:
            own_bits = bits[..., [like.find_bit(bit).index for bit in register]]
            shaped = own_bits.reshape(*pub.shape, pub.shots, register.size)
            data[register.name] = BitArray.from_bool_array(shaped, order="little")
        metadata = {"shots": pub.shots, "circuit_metadata": like.metadata, "instances": instances}
        return SamplerPubResult(DataBin(**data, shape=pub.shape), metadata)
