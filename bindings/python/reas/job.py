"""From a circuit to the ideal values of its observables, for a price that is known beforehand."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._executors import shots_place
from ._library import FilePath, Floats, Handle, checked, document, lib, outputs, text
from ._running import Reporter, reporter
from .batch import Batch, LibraryBatch
from .calibration import Calibration, settings
from .circuit import Circuit
from .counts import Counts, Outcomes
from .diagnostics import Diagnostic, collect, each_once, warn
from .errors import ArgumentError
from .estimates import Observable, Observables
from .learning import LayerNoise
from .target import Target

if TYPE_CHECKING:
    from .experiment import Executor

DEFAULT_BUDGET = 1_000_000


class Price(NamedTuple):
    """A job's forecast. `seconds` is None without a target that has its repetition delay."""

    shots: int
    circuits: int
    seconds: float | None
    error: float


class Request(NamedTuple):
    """The circuits of one stage, and the shots to run each for."""

    circuits: Batch
    shots: int
    stage: int


class _AnswerHandle(Handle, free=lib.reas_answer_free):
    pass


@dataclass(frozen=True, repr=False, eq=False)
class Answer:
    """Each observable's `mean` and `error`; 1.96 errors to either side are a 95 % interval.

    Attributes:
        fit_error: The part of `error` from the shots, the instances, the extrapolation and the
            model of the noise.
        readout_error: The part from the readout calibration.
        calibration_error: The part from the table of shifts. The three add in squares.
        gains: The gains of the noise that were measured.
        means: The values there, observables x gains.
        errors: Their errors.
        diagnostics: The doubts, which were given as warnings too.
        job: The job, with its counts and its `calibration`.
    """

    mean: Floats
    error: Floats
    fit_error: Floats
    readout_error: Floats
    calibration_error: Floats
    gains: Floats
    means: Floats
    errors: Floats
    diagnostics: tuple[Diagnostic, ...]
    job: Job
    _text: str = field(repr=False)

    def plot(self, axes: Any = None) -> Any:
        """Draws each observable against the gain, with its extrapolated value at 0."""
        from ._plots import plot_extrapolation

        return plot_extrapolation(self, axes)

    def __repr__(self) -> str:
        return self._text


def _method_code(method: str) -> int:
    names: list[str] = []
    while name := lib.reas_job_method_name(len(names)):
        names.append(name)
    if method not in names:
        raise ArgumentError(f"unknown method {method!r}; a job has {', '.join(names)}")
    return names.index(method)


class Job(Handle, free=lib.reas_job_free):
    """Calibrates, twirls, removes readout error and then the stochastic noise, in stages.

    `print(job)` tells the price. Going through it gives each `Request`; `add` its counts before
    taking the next. `estimate` is that loop.

    Args:
        circuit: A circuit that is compiled for the device, with its parameters bound.
        observables: What to estimate, on the circuit's qubits.
        target: The device, for its gates and for choosing pulses and gains.
        seed: Seeds all random instances.
        budget: The most shots to take in all. Default: a million, unless there is a `precision`.
        precision: The largest error bar wanted. The job then takes only the shots that it needs.
        method: "fold" and "inject" amplify the stochastic noise and extrapolate, "cancel" undoes
            it, and "suppress" leaves it. "auto" takes the one that should leave the least error.
        calibration: An earlier job's table, which takes the place of a new one.
        layer_noise: An earlier job's model, which takes the place of learning one.
        positive: Rotations that the device runs in one direction only, if there is no target.
        exempt: Rotations that it does in software, beside `rz`.
    """

    def __init__(
        self,
        circuit: Circuit,
        observables: Observable | Iterable[Observable],
        *,
        target: Target | None = None,
        seed: int = 0,
        budget: float | None = None,
        precision: float | None = None,
        method: str = "auto",
        calibration: Calibration | None = None,
        layer_noise: LayerNoise | None = None,
        positive: Iterable[str] | str = (),
        exempt: Iterable[str] | str = (),
    ) -> None:
        if budget is None:
            budget = DEFAULT_BUDGET if precision is None else 0
        elif not 1 <= budget < math.inf:
            raise ArgumentError(f"a budget is a number of shots, not {budget}")
        options = settings({"target": target, "positive": positive, "exempt": exempt}, calibration)
        inputs = checked(circuit, Circuit, "circuit"), Observables(observables), options
        wanted = int(budget), precision or 0, _method_code(method)
        model = None if layer_noise is None else checked(layer_noise, LayerNoise, "layer_noise")
        self._create(lib.reas_job_new_with_noise, *inputs, model, *wanted, seed)
        warn(self.diagnostics)

    @classmethod
    def from_json(cls, source: str | bytes) -> Job:
        """Reads a `reas-job` document."""
        return cls._made_by(lib.reas_job_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> Job:
        """Reads a `reas-job` file."""
        return cls._made_by(lib.reas_job_load, path)

    def to_json(self) -> str:
        """What the job was made from and all its counts so far, as a `reas-job` document."""
        return text(lib.reas_job_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes `to_json` to a file. After a failure an older file there is whole."""
        lib.reas_job_save(self, path)

    @property
    def price(self) -> Price:
        """The forecast that was made before any shot."""
        shots, circuits, seconds, error = outputs(lib.reas_job_price, self)
        return Price(shots, circuits, None if math.isnan(seconds) else seconds, error)

    @property
    def shots_spent(self) -> int:
        """The shots of all counts so far."""
        return int(lib.reas_job_shots_spent(self))

    @property
    def calibration(self) -> Calibration | None:
        """The table that it measured or was given, to use in another job."""
        table = lib.reas_job_calibration(self)
        return Calibration._made_by(lib.reas_calibration_copy, table) if table else None

    @property
    def method(self) -> str:
        """The method that it uses, which for "auto" is the one that it chose."""
        return str(lib.reas_job_method_name(lib.reas_job_chosen_method(self)))

    @property
    def layer_noise(self) -> LayerNoise | None:
        """The model of the noise that it learned or was given, to use in another job."""
        model = lib.reas_job_layer_noise(self)
        return LayerNoise._made_by(lib.reas_layer_noise_copy, model) if model else None

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The doubts so far. Each is given as a warning when it arises."""
        return collect(lib.reas_job_diagnostics, self)

    def reuse_readout(self, earlier: Job) -> bool:
        """Before the first request, takes over the readout calibration of an `earlier` job.

        It does, and says so, if the terms are on the same qubits and that one is precise enough.
        """
        return bool(outputs(lib.reas_job_reuse_readout, self, checked(earlier, Job, "earlier"))[0])

    def __iter__(self) -> Iterator[Request]:
        while shots := outputs(lib.reas_job_next_shots, self)[0]:
            stage = lib.reas_job_num_stages_done(self)
            yield Request(LibraryBatch(lib.reas_job_next_batch, self), shots, stage)
            if lib.reas_job_num_stages_done(self) == stage:
                raise ArgumentError("add a request's counts first: the next is planned from them")

    def add(self, request: Request, counts: Iterable[Outcomes]) -> None:
        """Takes the raw counts of each circuit of `request`. One that was not run may be empty."""
        known = self.diagnostics
        lib.reas_job_add(self, request.stage, Counts.of(counts, request.circuits.num_clbits))
        warn(doubt for doubt in self.diagnostics if doubt not in known)

    def run(
        self,
        executor: Executor,
        *,
        checkpoint: FilePath | None = None,
        progress: bool | Reporter | None = None,
    ) -> Answer:
        """Runs the remaining stages on `executor`; see `estimate`."""
        place = shots_place(executor)
        if not place.second and not place.keyword:
            raise ArgumentError(
                "a job chooses its shots, so the executor needs a parameter `shots`"
            )
        warn(place.diagnostics)
        if checkpoint is not None:
            lib.reas_job_resume(self, checkpoint)
        total = self.price.shots
        try:
            with each_once(), reporter(progress, total, "shot") as report:
                for request in self:
                    report(min(self.shots_spent, total), total)
                    self.add(request, place.call(executor, request.circuits, request.shots))
                    if checkpoint is not None:
                        self.save(checkpoint)
                report(total, total)
            return self.result()
        except BaseException as error:
            vars(error)["job"] = self
            raise

    def result(self) -> Answer:
        """The answer from the counts so far."""
        found = _AnswerHandle._made_by(lib.reas_job_answer, self)
        width, count = lib.reas_answer_num_observables(found), lib.reas_answer_num_gains(found)
        mean, error, fit, readout, shifts = np.empty((5, width))
        lib.reas_answer_mean(found, mean, error, width)
        lib.reas_answer_error_sources(found, fit, readout, shifts, width)
        gains, (means, errors) = np.empty(count), np.empty((2, count, width))
        for k in range(count):
            lib.reas_answer_point(found, k, gains[k:], means[k], errors[k], width)
        doubts, known = collect(lib.reas_answer_diagnostics, found), self.diagnostics
        warn(doubt for doubt in doubts if doubt not in known)
        curves, shown = (gains, means.T, errors.T), text(lib.reas_answer_text, found)
        return Answer(mean, error, fit, readout, shifts, *curves, doubts, self, shown)

    def __repr__(self) -> str:
        return text(lib.reas_job_text, self)


def estimate(
    circuit: Circuit,
    observables: Observable | Iterable[Observable],
    executor: Executor,
    *,
    checkpoint: FilePath | None = None,
    progress: bool | Reporter | None = None,
    **keywords: Any,
) -> Answer:
    """The ideal value of each observable, from whatever `executor` stands for.

    Args:
        circuit: A circuit that is compiled for the device, with its parameters bound.
        observables: What to estimate, on the circuit's qubits.
        executor: A function from circuits (and shots) to the counts of each.
        checkpoint: A file for the counts. The same call goes on from there. With or without one,
            an exception carries the job as its `job`, whose `run` goes on.
        progress: A function of the shots done and their total; or whether to show a bar.
        **keywords: Those of `Job`, such as `target` and `budget`.
    """
    job = Job(circuit, observables, **keywords)
    return job.run(executor, checkpoint=checkpoint, progress=progress)
