"""What a sampler would do to a twirl: its device, its jobs, its own error suppression, its seed.

`SamplerV2` standardises none of these, so this knows the samplers of Qiskit, Aer and IBM.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any

import numpy as np
from qiskit.primitives import StatevectorSampler
from qiskit.providers import BackendV2

from ..diagnostics import Diagnostic

_TWIRLING = ("enable_gates", "enable_measure")
_SEEDS = (
    "seed",
    "options.seed_simulator",
    "options.run_options.seed_simulator",
    "options.simulator.seed_simulator",
)


def _setting(owner: Any, path: str) -> Any:
    """The value at a dotted path through attributes and dictionaries, or None."""
    for name in path.split("."):
        owner = owner.get(name) if isinstance(owner, Mapping) else getattr(owner, name, None)
    return owner


def stated_backend(sampler: Any) -> Any:
    """The backend that a sampler names, or None."""
    backend = getattr(sampler, "backend", None)
    return backend() if callable(backend) else backend


def is_plain_simulator(backend: Any) -> bool:
    """Whether a backend or target has no coupling map, and no figures for its gates."""
    target = getattr(backend, "target", backend)
    figures = (each for gate in target.values() for each in gate.values() if each)
    has_figures = any(each.error or each.duration for each in figures)
    return not has_figures and target.build_coupling_map() is None


def imitated_device(sampler: Any) -> BackendV2 | None:
    """The backend of a sampler that keeps it private, as Aer's does, if it stands for a device."""
    backend = getattr(sampler, "_backend", None)
    return backend if isinstance(backend, BackendV2) and not is_plain_simulator(backend) else None


def device_name(sampler: Any) -> str:
    """The name of the sampler's backend, or "" if it has none."""
    backend = stated_backend(sampler)
    name = getattr(imitated_device(sampler) if backend is None else backend, "name", None)
    return name if isinstance(name, str) else ""


def job_service(sampler: Any) -> Any:
    """What finds the sampler's jobs by their ids, as IBM's service does, or None."""
    service = getattr(stated_backend(sampler), "service", None)
    return service if hasattr(service, "job") else None


def fetch_job(sampler: Any, job_id: str) -> Any:
    """An earlier job, or None if it will never give counts.

    Any other trouble, such as a lost connection, is raised: to send the job again would pay twice.
    """
    if (service := job_service(sampler)) is None:
        return None
    try:
        job = service.job(job_id)
    except Exception as error:
        if type(error).__name__ == "RuntimeJobNotFound":  # IBM's package may not be installed
            return None
        raise
    status = job.status()
    return None if getattr(status, "name", status) in ("ERROR", "CANCELLED") else job


def is_done(job: Any) -> bool:
    """Whether a job says that its result needs no wait."""
    return hasattr(job, "done") and bool(job.done())


def with_one_stream(sampler: Any) -> Any:
    """`sampler`, or a stand-in for one whose seed would give every instance the same shots."""
    if type(sampler) is StatevectorSampler and isinstance(sampler.seed, Integral):
        return StatevectorSampler(seed=np.random.default_rng(int(sampler.seed)))
    return sampler


def _twirling_on(sampler: Any) -> list[str]:
    return [name for name in _TWIRLING if _setting(sampler, f"options.twirling.{name}") is True]


@contextlib.contextmanager
def own_twirling_off(sampler: Any) -> Iterator[None]:
    """Turns the sampler's twirling off, and on again however the block ends."""
    names = _twirling_on(sampler)

    def switch(on: bool) -> None:
        twirling = _setting(sampler, "options.twirling")
        for name in names:
            if isinstance(twirling, dict):
                twirling[name] = on
            else:
                setattr(twirling, name, on)

    try:
        switch(False)
        yield
    finally:
        switch(True)


def option_doubts(sampler: Any) -> Iterator[Diagnostic]:
    """The options under which a sampler does not run circuits as they are."""
    if names := _twirling_on(sampler):
        yield Diagnostic(
            "sampler_option",
            f"the sampler's twirling.{' and twirling.'.join(names)}",
            "off for these jobs, since reas twirls them itself and calibrates what it sends",
            "turn the sampler's twirling off",
        )
    if _setting(sampler, "options.dynamical_decoupling.enable") is True:
        yield Diagnostic(
            "sampler_option",
            "the sampler's dynamical_decoupling",
            "it adds pulses after the twirl, whose errors are neither twirled nor calibrated",
            "turn dynamical decoupling off, unless idle qubits lose more without it",
        )
    if _setting(sampler, "options.execution.init_qubits") is False:
        yield Diagnostic(
            "sampler_option",
            "the sampler's execution.init_qubits",
            "it is off, and estimates assume that every shot starts from 0",
            "turn it on, unless the circuit resets its qubits",
        )


def _seed_of_each_job(sampler: Any) -> int | None:
    backend = stated_backend(sampler) or getattr(sampler, "_backend", None)
    if not isinstance(backend, BackendV2) or type(backend).__name__ == "IBMBackend":
        return None  # hardware ignores a seed, and of other samplers nothing is known
    seeds = [_setting(sampler, path) for path in _SEEDS]
    if backend.name.startswith("aer_simulator"):
        seeds.append(_setting(backend, "options.seed_simulator"))
    return next((int(seed) for seed in seeds if isinstance(seed, Integral)), None)


def seed_doubts(sampler: Any, several_jobs: bool) -> Iterator[Diagnostic]:
    """Whether the sampler is sure to reuse its random numbers among the circuits of a batch."""
    seed: int | None
    if isinstance(sampler, StatevectorSampler) and isinstance(sampler.seed, Integral):
        seed, unit, remedy = int(sampler.seed), "instance", "seed it with a numpy Generator"
    elif several_jobs and (seed := _seed_of_each_job(sampler)) is not None:
        unit, remedy = "job", "leave the seed out, or raise max_executions until one job is enough"
    else:
        return
    cause = f"each {unit} gets the same random numbers, so the error bars miss shared shot noise"
    yield Diagnostic("shared_shot_noise", f"the sampler's seed {seed}", cause, remedy)
