"""Many estimates on one device, which share what has been measured of it."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from . import _header
from ._executors import shots_place
from ._library import lib
from .calibration import Calibration
from .circuit import Circuit
from .diagnostics import each_once
from .errors import ArgumentError
from .estimates import Observable, Observables
from .job import Answer, Job
from .learning import LayerNoise
from .options import Settings, TwirlOptions
from .plan import CalibrationPlan
from .symbolic import Parameter
from .target import Target
from .twirl import Twirl

if TYPE_CHECKING:
    from .experiment import Executor

#: Seconds. A device is typically calibrated about once an hour.
DEFAULT_MAX_AGE = 1800.0
_PLAN = {"max_depth": 32, "instances": 16, "shots": 64, "max_angles": 3}
_READOUTS_KEPT = 8
# Radians. Noise can grow with a gate's angle, and a model holds only that of its own angles.
_SAME_ANGLE = 0.02
_NOT_NEEDED = lib.reas_correction_name(_header.CORRECTION_NOT_NEEDED)

_T = TypeVar("_T")
_Site = tuple[str, tuple[int, ...]]


class _Dated(Generic[_T]):
    def __init__(self, value: _T) -> None:
        self.value, self.since = value, time.monotonic()


class _Learned(NamedTuple):
    model: LayerNoise
    angles: dict[_Site, set[float]]  # of the circuit that it was learned for


def _entangler_angles(circuit: Circuit) -> dict[_Site, set[float]]:
    angles: dict[_Site, set[float]] = {}
    for op in circuit:
        if len(op.qubits) == 2 and isinstance(op.angle, float):
            angles.setdefault((op.name, tuple(sorted(op.qubits))), set()).add(op.angle)
    return angles


def _all_near(angles: dict[_Site, set[float]], known: dict[_Site, set[float]]) -> bool:
    return all(
        any(abs(angle - other) <= _SAME_ANGLE for other in known.get(site, ()))
        for site, own in angles.items()
        for angle in own
    )


class Reuse(NamedTuple):
    """What the latest estimate of a session took over, and so did not measure."""

    calibration: bool
    readout: bool
    layer_noise: bool


class Session:
    """Estimates again and again, as a variational loop does, and measures the device only once.

    It keeps the table of shifts, the readout calibration and any learned noise. Each rotation is
    calibrated for angles from -π to π, so the table serves all values of the parameters.
    Learned noise serves only while the two-qubit gates keep their angles.

    Args:
        executor: A function from circuits and shots to the counts of each.
        target: The device, for its gates and for choosing pulses and gains.
        seed: Seeds the first estimate; each later one takes the next seed.
        max_age: The seconds after which any of those three is measured again.
        method: As for a `Job`.
        plan: Keywords for the `CalibrationPlan`s. Default: 3 angles, to depth 32, with 16
            instances of 64 shots.
        positive: Rotations that the device runs in one direction only, if there is no target.
        exempt: Rotations that it does in software, beside `rz`.
    """

    def __init__(
        self,
        executor: Executor,
        *,
        target: Target | None = None,
        seed: int = 0,
        max_age: float = DEFAULT_MAX_AGE,
        method: str = "auto",
        plan: Mapping[str, Any] | None = None,
        positive: Iterable[str] | str = (),
        exempt: Iterable[str] | str = (),
    ) -> None:
        if not max_age >= 0:
            raise ArgumentError(f"max_age is in seconds, and cannot be {max_age}")
        self.executor, self.max_age, self.method = executor, max_age, method
        self._plan, self._seed = {**_PLAN, **(plan or {})}, seed
        self._device: dict[str, Any] = {"target": target, "positive": positive, "exempt": exempt}
        self._options: TwirlOptions = {"virtual": True, **self._device}  # type: ignore[typeddict-item]
        #: The shifts that have been measured so far.
        self.calibration = Calibration(**self._options)
        #: The shots of all calibrations and jobs so far.
        self.shots_spent = 0
        #: What the latest estimate did not have to measure.
        self.reused = Reuse(False, False, False)
        self._sites: dict[_Site, _Dated[None]] = {}
        self._readouts: list[_Dated[Job]] = []
        self._learned: _Dated[_Learned] | None = None

    def _is_fresh(self, kept: _Dated[Any] | None) -> bool:
        return kept is not None and time.monotonic() - kept.since < self.max_age

    def _next_seed(self) -> int:
        self._seed += 1
        return (self._seed - 1) % 2**64

    def _stale_sites(self, circuit: Circuit) -> list[_Site]:
        # Made with no warnings, since the job gives those of the twirls that really run.
        twirl = Twirl._made_by(lib.reas_twirl_new, circuit, Settings(self._options), 0)
        needed = (r for r in twirl.rotations if r.correction != _NOT_NEEDED)
        sites = dict.fromkeys((rotation.gate, rotation.qubits) for rotation in needed)
        return [site for site in sites if not self._is_fresh(self._sites.get(site))]

    def _calibrate(self, like: Circuit, sites: list[_Site]) -> None:
        probes = like[:0]
        for gate, qubits in sites:
            probes.append(gate, qubits, Parameter("angle"))
        plan = CalibrationPlan(probes, self._next_seed(), **self._plan, **self._options)
        counts = shots_place(self.executor).call(self.executor, plan.circuits, plan.shots)
        self.shots_spent += len(plan.circuits) * plan.shots
        self.calibration.update(plan.fit(counts))
        self._sites.update(dict.fromkeys(sites, _Dated(None)))

    def _model_for(self, circuit: Circuit) -> LayerNoise | None:
        if self._learned is None or not self._is_fresh(self._learned):
            return None
        (model, known), angles = self._learned.value, _entangler_angles(circuit)
        # Both ways, since a model is the mean over its angles.
        used = {site: known[site] for site in angles.keys() & known.keys()}
        return model if _all_near(angles, known) and _all_near(used, angles) else None

    def _make_job(self, circuit: Circuit, observables: list[Observable], **price: Any) -> Job:
        keywords = {"method": self.method, "calibration": self.calibration, **self._device, **price}
        keywords["seed"] = self._next_seed()
        if (model := self._model_for(circuit)) is not None:
            try:
                return Job(circuit, observables, layer_noise=model, **keywords)
            except ArgumentError:  # other layers or qubits; any other fault is raised again
                pass
        return Job(circuit, observables, **keywords)

    def estimate(
        self,
        circuit: Circuit,
        observables: Observable | Iterable[Observable],
        *,
        budget: float | None = None,
        precision: float | None = None,
    ) -> Answer:
        """As `reas.estimate`. The `budget` does not count a calibration that is due."""
        wanted = Observables(observables).items
        if sites := self._stale_sites(circuit):
            # So that a mistake in the arguments costs no shots, and a broken gate is named first.
            Job(circuit, wanted, budget=budget, precision=precision, **self._device)
            self._calibrate(circuit, sites)
        with each_once():
            job = self._make_job(circuit, wanted, budget=budget, precision=precision)
            self._readouts = list(filter(self._is_fresh, self._readouts))[-_READOUTS_KEPT:]
            has_readout = any(job.reuse_readout(kept.value) for kept in reversed(self._readouts))
            self.reused = Reuse(not sites, has_readout, job.layer_noise is not None)
            dated = _Dated(job)
            try:
                answer = job.run(self.executor, progress=False)
            finally:
                self.shots_spent += job.shots_spent
        if not has_readout:
            self._readouts.append(dated)
        elif precision is not None and answer.readout_error.max(initial=0) > precision:
            self._readouts.clear()  # too vague for these values, so the next estimate measures one
        if not self.reused.layer_noise and (model := job.layer_noise) is not None:
            self._learned = _Dated(_Learned(model, _entangler_angles(circuit)))
        return answer
