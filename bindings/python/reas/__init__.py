"""Robust error accumulation suppression: twirl any rotation, and calibrate what is left.

`reas.qiskit` and `reas.cirq` take those libraries' circuits, and are imported when first used.
"""

import importlib
from types import ModuleType

from . import _header
from .audits import Audit, Finding, audit
from .batch import Batch
from .calibration import Calibration, Entry
from .circuit import GATES, Circuit, Length, Operation, Register, spt
from .counts import Counts
from .diagnostics import Diagnostic
from .errors import (
    ArgumentError,
    CalibrationWarning,
    CancelledError,
    CapacityError,
    DiagnosticWarning,
    Error,
    EstimateWarning,
    FileError,
    InputWarning,
    LimitError,
    NumericError,
    OutOfMemoryError,
    ParseError,
    SimulationWarning,
    UnsupportedError,
)
from .estimates import Estimates
from .experiment import Experiment, Run, run
from .job import Answer, Job, estimate
from .journal import Journal
from .learning import LayerNoise, LearningPlan
from .mitigation import extrapolate, noise_gain
from .noise import NoiseModel
from .options import TwirlOptions
from .pauli import Pauli
from .plan import CalibrationPlan
from .report import Report
from .result import Result
from .rpe import PhaseData, fit_gate_set, gate_set_circuits
from .sampling import sample
from .session import Session
from .simulation import Simulator, calibrate, simulate, simulate_batch, simulate_plan, vector_builds
from .symbolic import Condition, Expression, Parameter
from .target import Target, TargetGate
from .twirl import Twirl

__version__ = f"{_header.VERSION_MAJOR}.{_header.VERSION_MINOR}.{_header.VERSION_PATCH}"

__all__ = [
    "GATES",
    "Answer",
    "ArgumentError",
    "Audit",
    "Batch",
    "Calibration",
    "CalibrationPlan",
    "CalibrationWarning",
    "CancelledError",
    "CapacityError",
    "Circuit",
    "Condition",
    "Counts",
    "Diagnostic",
    "DiagnosticWarning",
    "Entry",
    "Error",
    "EstimateWarning",
    "Estimates",
    "Experiment",
    "Expression",
    "FileError",
    "Finding",
    "InputWarning",
    "Job",
    "Journal",
    "LayerNoise",
    "LearningPlan",
    "Length",
    "LimitError",
    "NoiseModel",
    "NumericError",
    "Operation",
    "OutOfMemoryError",
    "Parameter",
    "ParseError",
    "Pauli",
    "PhaseData",
    "Register",
    "Report",
    "Result",
    "Run",
    "Session",
    "SimulationWarning",
    "Simulator",
    "Target",
    "TargetGate",
    "Twirl",
    "TwirlOptions",
    "UnsupportedError",
    "audit",
    "calibrate",
    "estimate",
    "extrapolate",
    "fit_gate_set",
    "gate_set_circuits",
    "noise_gain",
    "run",
    "sample",
    "simulate",
    "simulate_batch",
    "simulate_plan",
    "spt",
    "vector_builds",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("cirq", "qiskit"):
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module 'reas' has no attribute {name!r}")
