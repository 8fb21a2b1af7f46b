"""Cirq circuits in and out, and twirled runs on any `cirq.Sampler`."""

try:
    import cirq as _  # noqa: F401
except ImportError as error:
    raise ImportError("reas.cirq needs Cirq: pip install 'reas[cirq]'") from error

from .reader import from_cirq, observables
from .sampling import SamplerExecutor, Twirler, counts, estimate, run, sweep
from .writer import to_cirq

__all__ = [
    "SamplerExecutor",
    "Twirler",
    "counts",
    "estimate",
    "from_cirq",
    "observables",
    "run",
    "sweep",
    "to_cirq",
]
