"""From a Qiskit circuit and a sampler to estimates, in one call."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from qiskit.circuit import QuantumCircuit

from .. import experiment
from .._library import lib
from .._limits import check_shots
from .._resuming import Checkpoint, beside, first_target, run_job
from .._running import Reporter
from ..circuit import Circuit
from ..diagnostics import Diagnostic, warn
from ..errors import ArgumentError, UnsupportedError
from ..estimates import Observable
from ..job import Answer, Job
from ..options import Settings, TwirlOptions
from ..report import Report
from ..target import Target
from ..twirl import Twirl
from . import reader, samplers
from .choices import (
    Choice,
    choose_for_job,
    choose_options,
    choose_without_device,
    device_in,
    is_virtual,
)
from .limits import MAX_EXECUTIONS
from .operators import read_observables
from .sampling import SamplerExecutor

_Values = Mapping[Any, float] | Iterable[float] | None


def _check_fits(circuit: Circuit, target: Any) -> None:
    for name, qubits in dict.fromkeys((op.name, op.qubits) for op in circuit):
        if (
            len(qubits) == 2
            and name != "barrier"
            and not target.instruction_supported(name, qubits)
        ):
            raise ArgumentError(f"the device has no {name} on {qubits}: transpile for it first")


def choose_device(
    compiled: QuantumCircuit,
    circuit: Circuit,
    sampler: Any,
    backend: Any,
    options: dict[str, Any],
    choose: Callable[..., Choice],
) -> tuple[Any, Choice, list[Diagnostic]]:
    """The device that is given, or else the sampler's or None, and the options for it."""
    backend = device_in(options) if backend is None else backend
    backend = samplers.stated_backend(sampler) if backend is None else backend
    backend = backend() if callable(backend) else backend
    if backend is not None:
        _check_fits(circuit, getattr(backend, "target", backend))
        return backend, choose(backend, **options), []
    as_given = choose_without_device(compiled.count_ops(), options)
    if (device := samplers.imitated_device(sampler)) is None:
        return None, as_given, []
    try:
        return choose_device(compiled, circuit, sampler, device, options, choose)
    except (ArgumentError, UnsupportedError) as misfit:  # a simulator may run it all the same
        cause = f"gates that the device lacks get none of its noise, or are refused ({misfit})"
        remedy = "keep to the device's gates"
        return None, as_given, [Diagnostic("foreign_gates", device.name, cause, remedy)]


def _weigh(circuit: Circuit, device: Any, choice: Choice) -> Report | None:
    """The report on the twirl that is about to run, if the device's figures allow one."""
    options = {name: choice[name] for name in choice.keys() & TwirlOptions.__annotations__.keys()}
    # Made with no warnings, since the experiment gives those of the twirls that really run.
    twirl = Twirl._made_by(lib.reas_twirl_new, circuit, Settings(options), 0)  # type: ignore[arg-type]
    if options.get("target") is not None:
        return twirl.report()
    try:
        target = Target.from_backend(device)
        return twirl.report(target) if any(gate.error for gate in target.gates) else None
    except (ArgumentError, UnsupportedError, TypeError):  # its figures do not cover these gates
        return None


class _Prepared(NamedTuple):
    circuit: Circuit
    observables: list[Observable]
    device: Any
    choice: Choice
    doubts: tuple[Diagnostic, ...]


def _prepare(
    compiled: QuantumCircuit,
    observables: Any,
    sampler: Any,
    backend: Any,
    values: _Values,
    apply_layout: bool | None,
    options: dict[str, Any],
    choose: Callable[..., Choice],
) -> _Prepared:
    """Converts the inputs, finds the device, and warns of what is doubtful about either."""
    circuit = reader.from_qiskit(compiled if values is None else compiled.assign_parameters(values))
    device, choice, device_doubts = choose_device(
        compiled, circuit, sampler, backend, options, choose
    )
    wanted, observable_doubts = read_observables(observables, compiled, apply_layout)
    doubts = (*device_doubts, *observable_doubts)
    warn(doubts)
    return _Prepared(circuit, wanted, device, choice, doubts)


def _keep_first_figures(
    choice: Choice, given: dict[str, Any], sampler: Any, journal: Checkpoint
) -> None:
    """Where the target was read from a backend, a call goes on with the one that it began with."""
    if choice.get("target") is not None and not isinstance(given.get("target"), Target):
        choice["target"] = first_target(journal, samplers.device_name(sampler), choice["target"])


def estimate(
    circuit: QuantumCircuit,
    observables: Any,
    sampler: Any,
    *,
    backend: Any = None,
    values: _Values = None,
    apply_layout: bool | None = None,
    max_executions: int = MAX_EXECUTIONS,
    checkpoint: Checkpoint = None,
    progress: bool | Reporter | None = None,
    **keywords: Any,
) -> Answer:
    """The ideal value of each observable, with an error bar, from any `SamplerV2`.

    Args:
        circuit: A circuit that is transpiled for the device. Its final measurements are replaced.
        observables: As `reas.qiskit.observables` takes them.
        sampler: Any `SamplerV2`. Its own twirling is off for these jobs.
        backend: The device, as a backend or a Qiskit target; by default the sampler's, if any.
        values: Values for the circuit's parameters.
        apply_layout: Whether the observables are on the qubits before transpiling (True) or on
            the device's (False); see `reas.qiskit.observables`.
        max_executions: The most circuits times shots in one of the sampler's jobs.
        checkpoint: A file for the counts. The same call goes on from there.
        progress: A function of the shots done and their total; or whether to show a bar.
        **keywords: Those of `reas.Job`, such as `budget`. `target` is by default the device's, and
            may be a backend or a Qiskit target too.
    """
    converted, wanted, _, choice, doubts = _prepare(
        circuit, observables, sampler, backend, values, apply_layout, keywords, choose_for_job
    )
    _keep_first_figures(choice, keywords, sampler, beside(checkpoint))
    job, target = Job(converted, wanted, **choice), choice.get("target")
    executor = SamplerExecutor(sampler, circuit, max_executions, choice.basis, target)
    answer = run_job(job, executor, target, checkpoint, progress)
    diagnostics = (*doubts, *executor.diagnostics, *answer.diagnostics)
    return dataclasses.replace(answer, diagnostics=diagnostics)


def run(
    circuit: QuantumCircuit,
    observables: Any,
    sampler: Any,
    *,
    backend: Any = None,
    values: _Values = None,
    apply_layout: bool | None = None,
    max_executions: int = MAX_EXECUTIONS,
    checkpoint: Checkpoint = None,
    **options: Any,
) -> experiment.Run:
    """Calibrates, twirls, runs and estimates, in one call.

    Args:
        circuit: A circuit that is transpiled for the device. Its final measurements are replaced.
        observables: As `reas.qiskit.observables` takes them.
        sampler: Any `SamplerV2`. Its own twirling is off for these jobs.
        backend: The backend or target to choose options for; by default the sampler's, if it has
            one. The result's `notes` say what was chosen.
        values: Values for the circuit's parameters.
        apply_layout: Whether the observables are on the qubits before transpiling (True) or on
            the device's (False); see `reas.qiskit.observables`.
        max_executions: The most circuits times shots in one job.
        checkpoint: A file for the counts of each job. The same call goes on from there.
        **options: The keywords of `reas.run`. `target` may be a backend or a Qiskit target too. It
            takes the place of the options that would be chosen, and its job limits are kept.
    """
    converted, wanted, device, choice, doubts = _prepare(
        circuit, observables, sampler, backend, values, apply_layout, options, choose_options
    )
    _keep_first_figures(choice, options, sampler, checkpoint)
    notes, target = choice.notes, choice.get("target")
    check_shots(target, choice.get("shots", experiment.DEFAULT_SHOTS))
    has_figures = target is not None or (device is not None and not is_virtual(choice))
    if has_figures and (report := _weigh(converted, device, choice)):
        doubts += report.diagnostics
        notes += tuple(report.summary.splitlines()) if target is not None else ()
    executor = SamplerExecutor(sampler, circuit, max_executions, choice.basis, target)
    result = experiment.run(converted, wanted, executor, checkpoint=checkpoint, **choice)
    diagnostics = (*doubts, *executor.diagnostics, *result.diagnostics)
    return dataclasses.replace(result, notes=notes, diagnostics=diagnostics)
