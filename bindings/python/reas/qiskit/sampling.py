"""Twirled circuits on a `SamplerV2`: options for a device, pubs out, counts in."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.primitives import BitArray, PrimitiveResult
from qiskit.primitives.containers.bindings_array import BindingsArray
from qiskit.primitives.containers.sampler_pub import SamplerPub

from .. import experiment
from ..batch import Batch
from ..circuit import Circuit
from ..counts import Counts
from ..diagnostics import Diagnostic, warn
from ..errors import ArgumentError, UnsupportedError
from . import reader, samplers
from .operators import read_observables
from .writer import to_qiskit

#: The most circuits times shots that IBM takes in one job.
MAX_EXECUTIONS = 10_000_000
# What templates, calibration and measurement bases are made of, without `merge`.
_INSERTED = frozenset(["x", "y", "z", "h", "s", "sdg", "sx", "sxdg", "rx", "rz"])


class Choice(dict[str, Any]):
    """Twirl options, to pass on with `**`. `notes` says which were chosen, and why."""

    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join(self.notes) or super().__repr__()


def choose_options(backend: Any, **given: Any) -> Choice:
    """The options under which a backend or target takes instances as they are.

    Options that are `given` stay as they are.
    """
    target = getattr(backend, "target", backend)
    names = set(target.operation_names)
    lacking = ", ".join(sorted(_INSERTED - names))
    if lacking and not {"rz", "sx"} <= names and "merge" not in given:
        raise UnsupportedError(f"the device has neither rz and sx, nor {lacking}")
    # IBM's targets do not all state the bounds of their rzz.
    bounded = hasattr(target, "has_angle_bounds") and target.has_angle_bounds()  # from Qiskit 2.2
    one_way = "rzz" in names and (bool(lacking) or bounded)
    proposals: dict[str, tuple[Any, str]] = {
        "merge": (True, f"the device lacks {lacking}")
        if lacking
        else (False, "the device has every gate that a twirl inserts"),
        "positive": (("rzz",), "the device's rzz takes angles in (0, π/2] only")
        if one_way
        else ((), "no rotation of the device is limited to one direction"),
    }
    if "rz" in names and all(p is not None and p.duration == 0 for p in target["rz"].values()):
        proposals["exempt"] = (("rz",), "the device does rz in software")
    if given.get("spt") and (coupling := target.build_coupling_map()) is not None:
        given = {"coupling": list(coupling.get_edges()), **given}
    chosen = {name: proposal for name, proposal in proposals.items() if name not in given}
    choice = Choice({name: value for name, (value, _) in chosen.items()}, **given)
    choice.notes = tuple(f"{name}={value}: {why}" for name, (value, why) in chosen.items())
    return choice


def _pub(template: Any, names: list[str], table: Any, shots: int) -> SamplerPub:
    columns = {name: column for column, name in enumerate(names)}
    used = tuple(template.parameters)
    values = {used: table[:, [columns[parameter.name] for parameter in used]]} if used else None
    return SamplerPub(template, BindingsArray(values, shape=(len(table),)), shots)


def jobs(
    circuits: Batch,
    shots: int,
    *,
    like: QuantumCircuit | None = None,
    max_executions: int = MAX_EXECUTIONS,
) -> Iterator[list[SamplerPub]]:
    """Lists of pubs for `sampler.run`, each within `max_executions` circuits times shots.

    `circuits` is `plan.circuits`, `experiment.circuits` or `Batch.of(twirl, instances)`. A pub is
    one template with a row of angles for each instance. Each job is made when it is asked for.
    """
    if not 1 <= shots <= max_executions:
        raise ArgumentError(f"shots must be from 1 to {max_executions}, not {shots}")
    job: list[SamplerPub] = []
    room = max_executions // shots
    for twirl in circuits.twirls():
        source = twirl.template()
        template, names = to_qiskit(source, like), source.parameters
        left = range(circuits.group_size)
        while left:
            taken, left = left[:room], left[room:]
            job.append(_pub(template, names, twirl.parameters(taken), shots))
            room -= len(taken)
            if room == 0:
                yield job
                job, room = [], max_executions // shots
    if job:
        yield job


def pubs(circuits: Batch, shots: int, *, like: QuantumCircuit | None = None) -> list[SamplerPub]:
    """The pubs of `jobs`, in one list with no limit."""
    whole = jobs(circuits, shots, like=like, max_executions=max(1, len(circuits)) * shots)
    return [pub for job in whole for pub in job]


def counts(results: Any, circuits: Batch) -> Counts:
    """The counts of each of `circuits`, from the result of their job, or a list of those."""
    layout = circuits.twirl(0).circuit if circuits else Circuit()
    names = [register.name for register in layout.registers if register.classical]
    found = []
    for result in [results] if isinstance(results, PrimitiveResult) else results:
        for pub in result if isinstance(result, PrimitiveResult) else [result]:
            if sorted(pub.data) != sorted(names):
                registers = f"the registers {sorted(pub.data)}, and these circuits {names}"
                raise ArgumentError(f"a result has {registers}")
            bits = BitArray.concatenate_bits([pub.data[name] for name in names])
            rows = bits.array.reshape(bits.size, *bits.array.shape[-2:])
            found += [BitArray(row, bits.num_bits) for row in rows]
    if len(found) != len(circuits):
        raise ArgumentError(f"the results hold {len(found)} circuits, not {len(circuits)}")
    return Counts(found, layout.num_clbits)


@dataclasses.dataclass
class SamplerExecutor:
    """An executor for `reas.run`, on any `SamplerV2`. It queues all jobs before it waits.

    The sampler's own twirling is off while they are queued. `diagnostics` gathers the doubts about
    the sampler, each of which is warned of once.
    """

    sampler: Any
    like: QuantumCircuit | None = None
    max_executions: int = MAX_EXECUTIONS
    diagnostics: tuple[Diagnostic, ...] = dataclasses.field(default=(), init=False, compare=False)

    def __post_init__(self) -> None:
        self._given, self._stand_in = self.sampler, samplers.with_one_stream(self.sampler)

    def __call__(self, circuits: Batch, shots: int) -> Counts:
        """Runs `circuits`, and returns the counts of each."""
        sampler = self._stand_in if self.sampler is self._given else self.sampler
        several_jobs = len(circuits) * shots > self.max_executions
        doubts = [*samplers.option_doubts(sampler), *samplers.seed_doubts(sampler, several_jobs)]
        fresh = tuple(doubt for doubt in doubts if doubt not in self.diagnostics)
        warn(fresh)
        self.diagnostics += fresh
        split = jobs(circuits, shots, like=self.like, max_executions=self.max_executions)
        with samplers.own_twirling_off(sampler):
            queued = [sampler.run(job) for job in split]
        return counts([job.result() for job in queued], circuits)


def _check_fits(circuit: Circuit, target: Any) -> None:
    for name, qubits in dict.fromkeys((op.name, op.qubits) for op in circuit):
        if (
            len(qubits) == 2
            and name != "barrier"
            and not target.instruction_supported(name, qubits)
        ):
            raise ArgumentError(f"the device has no {name} on {qubits}: transpile for it first")


def _choose(
    circuit: Circuit, sampler: Any, backend: Any, options: dict[str, Any]
) -> tuple[Choice, list[Diagnostic]]:
    """The options for the device that is given, or else for the sampler's."""
    backend = samplers.stated_backend(sampler) if backend is None else backend
    backend = backend() if callable(backend) else backend
    if backend is not None:
        _check_fits(circuit, getattr(backend, "target", backend))
        return choose_options(backend, **options), []
    if (device := samplers.imitated_device(sampler)) is None:
        return Choice(options), []
    try:
        return _choose(circuit, sampler, device, options)
    except (ArgumentError, UnsupportedError) as misfit:  # a simulator may run it all the same
        cause = f"gates that the device lacks get none of its noise, or are refused ({misfit})"
        remedy = "keep to the device's gates"
        return Choice(options), [Diagnostic("foreign_gates", device.name, cause, remedy)]


def run(
    circuit: QuantumCircuit,
    observables: Any,
    sampler: Any,
    *,
    backend: Any = None,
    values: Mapping[Any, float] | Iterable[float] | None = None,
    apply_layout: bool | None = None,
    max_executions: int = MAX_EXECUTIONS,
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
        **options: The keywords of `reas.run`.
    """
    converted = reader.from_qiskit(circuit if values is None else circuit.assign_parameters(values))
    choice, device_doubts = _choose(converted, sampler, backend, options)
    wanted, observable_doubts = read_observables(observables, circuit, apply_layout)
    doubts = (*device_doubts, *observable_doubts)
    warn(doubts)
    executor = SamplerExecutor(sampler, circuit, max_executions)
    result = experiment.run(converted, wanted, executor, **choice)
    diagnostics = (*doubts, *executor.diagnostics, *result.diagnostics)
    return dataclasses.replace(result, notes=choice.notes, diagnostics=diagnostics)
