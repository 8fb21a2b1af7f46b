"""Qiskit circuits in and out, and twirled runs on any `SamplerV2`.

Transpile for the device first, twirl last, and run the result untouched.
"""

try:
    import qiskit as _  # noqa: F401
except ImportError as error:
    raise ImportError("reas.qiskit needs Qiskit: pip install 'reas[qiskit]'") from error

from .calls import estimate, run
from .choices import Choice, choose_options
from .operators import observables
from .primitives import Estimator, Sampler
from .reader import from_qiskit
from .sampling import SamplerExecutor, counts, jobs, pubs
from .transpiler import TwirlPass
from .writer import to_qiskit

__all__ = [
    "Choice",
    "Estimator",
    "Sampler",
    "SamplerExecutor",
    "TwirlPass",
    "choose_options",
    "counts",
    "estimate",
    "from_qiskit",
    "jobs",
    "observables",
    "pubs",
    "run",
    "to_qiskit",
]
