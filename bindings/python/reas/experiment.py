"""Estimating observables on any device."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._executors import shots_place
from ._library import FilePath, Handle, checked, document, flag, floats, lib, text
from ._resuming import Checkpoint, journaled
from .batch import Batch, LibraryBatch
from .calibration import Calibration, settings
from .circuit import Circuit, Values, compile_into
from .counts import Counts, Outcomes
from .diagnostics import Diagnostic, collect, each_once, warn
from .errors import ArgumentError
from .estimates import Estimates, Observable, Observables
from .journal import digest
from .options import TwirlOptions
from .plan import CalibrationPlan
from .twirl import Twirl

if TYPE_CHECKING:
    from typing_extensions import Unpack

DEFAULT_SHOTS = 256

#: Runs circuits as they are, and returns the counts of each. It is called with the circuits, and
#: with the shots for each if it has a parameter for them: `shots`, its second one, or `**kwargs`.
Executor = Callable[..., Iterable[Outcomes]]


class Experiment(Handle, free=lib.reas_experiment_free):
    """The circuits that measure some observables on a twirled circuit, and their analysis.

    Each measurement basis gets `instances` circuits; the circuit's own final measurements are
    replaced. With `mitigate` a last group calibrates the readout, which is divided out (TREX).
    """

    def __init__(
        self,
        circuit: Circuit,
        observables: Observable | Iterable[Observable],
        seed: int = 0,
        *,
        instances: int = 64,
        mitigate: bool = True,
        calibration: Calibration | None = None,
        **options: Unpack[TwirlOptions],
    ) -> None:
        given = Observables(observables), settings(options, calibration)
        compile_into(
            self,
            lib.reas_experiment_new,
            circuit,
            *given,
            seed,
            instances,
            flag(mitigate, "mitigate"),
        )
        warn(self.diagnostics)

    @classmethod
    def from_json(cls, source: str | bytes) -> Experiment:
        """Reads a `reas-experiment` document."""
        return cls._made_by(lib.reas_experiment_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> Experiment:
        """Reads a `reas-experiment` file."""
        experiment = cls._made_by(lib.reas_experiment_load, path)
        warn(experiment.diagnostics)
        return experiment

    def to_json(self) -> str:
        """The experiment as a `reas-experiment` document."""
        return text(lib.reas_experiment_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes the experiment. After a failure an older file there is whole."""
        lib.reas_experiment_save(self, path)

    def bind(self, values: Values) -> Experiment:
        """The same experiment with `values` for the circuit's parameters."""
        named = isinstance(values, Mapping)
        ordered = self.twirl(0).circuit._ordered(values) if named else floats(values)  # type: ignore[arg-type]
        bound = self._made_by(lib.reas_experiment_bind, self, ordered, ordered.size)
        known = self.diagnostics
        warn(doubt for doubt in bound.diagnostics if doubt not in known)
        return bound

    @property
    def circuits(self) -> Batch:
        """The circuits to run, as they are."""
        return LibraryBatch(lib.reas_experiment_batch, self)

    def twirl(self, group: int) -> Twirl:
        """The twirl whose first instances are one group of `circuits`."""
        if not (address := lib.reas_experiment_twirl(self, group)):
            raise ArgumentError(f"the experiment has no group {group}")
        return Twirl._borrowed(address, self)

    def circuit(self, index: int) -> Circuit:
        """One of `circuits`."""
        return Circuit._made_by(lib.reas_experiment_circuit, self, index)

    @property
    def num_clbits(self) -> int:
        """The number of classical bits, the same in every circuit."""
        return int(lib.reas_experiment_num_clbits(self))

    def estimate(self, counts: Iterable[Outcomes]) -> Estimates:
        """The observables, from the raw counts of each circuit."""
        batch = Counts.of(counts, self.num_clbits)
        return Estimates._analyzed(self.diagnostics, lib.reas_experiment_analyze, self, batch)

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The doubts before any shot. Making or loading it gives them as warnings too."""
        return collect(lib.reas_experiment_diagnostics, self)

    def __repr__(self) -> str:
        observables = lib.reas_experiment_num_observables(self)
        circuits = lib.reas_experiment_num_circuits(self)
        return f"<reas.Experiment: {observables} observables from {circuits} circuits>"


@dataclass(frozen=True, repr=False, eq=False)
class Run(Estimates):
    """The estimates of `run`, with a record of the table, the randomisations and the counts."""

    calibration: Calibration | None
    experiment: Experiment
    counts: Counts
    notes: tuple[str, ...] = ()  # the options that were chosen for the device, and why

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.notes])


def run(
    circuit: Circuit,
    observables: Observable | Iterable[Observable],
    executor: Executor,
    *,
    seed: int = 0,
    instances: int = 64,
    shots: int = DEFAULT_SHOTS,
    mitigate: bool = True,
    calibration: Calibration | bool | None = True,
    plan: Mapping[str, Any] | None = None,
    checkpoint: Checkpoint = None,
    **options: Unpack[TwirlOptions],
) -> Run:
    """Calibrates, twirls, runs and estimates, on whatever `executor` stands for.

    Args:
        circuit: A circuit that is compiled for the device, with its parameters bound.
        observables: What to estimate, on the circuit's qubits.
        executor: A function from circuits (and shots) to the counts of each.
        seed: Seeds all random instances.
        instances: Random instances for each measurement basis.
        shots: Shots for each instance.
        mitigate: Whether to divide out readout error.
        calibration: True measures a table first; False skips that; a table is used as it is.
        plan: Keywords for the `CalibrationPlan`, such as `max_depth` or `budget`.
        checkpoint: A `reas-journal` file for the counts. The same call goes on from there. Without
            one, an exception carries them as its `journal`, which serves as a checkpoint too.
        **options: See `TwirlOptions`.
    """
    wanted = Observables(observables).items

    def prepare(table: Calibration | None) -> Experiment:
        sizes: dict[str, Any] = {"instances": instances, "mitigate": mitigate}
        return Experiment(circuit, wanted, seed, calibration=table, **sizes, **options)

    if checked(circuit, Circuit, "circuit").parameters:
        raise ArgumentError(f"bind the parameters first: {', '.join(circuit.parameters[:8])}")
    if operator.index(shots) < 1:
        raise ArgumentError("there must be at least one shot")
    table = None if isinstance(calibration, bool) else calibration
    place = shots_place(executor)
    warn(place.diagnostics)
    with each_once():
        # Made before the calibration too, so that a mistake in the arguments costs no shots.
        experiment = prepare(table)
        steps = None
        if calibration is True:
            steps = CalibrationPlan(circuit, **{"seed": seed, **(plan or {})}, **options)
        call = digest([experiment.to_json(), None if steps is None else steps.to_json(), shots])
        with journaled(executor, checkpoint, call, options.get("target")) as (_, execute):
            if steps is not None:
                table = steps.fit(execute(steps.circuits, steps.shots) if steps.circuits else [])
                experiment = prepare(table)
            counts = Counts.of(execute(experiment.circuits, shots), experiment.num_clbits)
            found = experiment.estimate(counts)
    fields = {**vars(found), "diagnostics": (*place.diagnostics, *found.diagnostics)}
    return Run(**fields, calibration=table, experiment=experiment, counts=counts)
