"""From what a Qiskit backend publishes to a `reas.Target`.

| The backend has | The target gets |
|---|---|
| `rzz` with no bounds | the range 0 to π/2, which IBM's devices demand without saying so |
| `u`, `u3` or `r` | `rx` and `ry` with its figures, and an `rz` that costs nothing |
| `p` or `u1` | `rz` |
| `rx` by a fixed ±π/2 or π, `ry` by π | `sx`, `sxdg`, `x`, `y` |
| another fixed angle, a range short of 0 to π/2, or a gate that reas lacks | nothing |
| pulse alignment, acquire alignment and granularity | their least common multiple |
"""

from __future__ import annotations

import math
from typing import Any

import qiskit.transpiler
from qiskit.circuit import ParameterExpression

from ..circuit import GATES
from ..errors import ArgumentError
from ..target import Target

# Gates that reas lacks, and those of its own that each can run as one pulse.
_STAND_INS = {
    "u": ("rx", "ry"),
    "u3": ("rx", "ry"),
    "r": ("rx", "ry"),
    "p": ("rz",),
    "u1": ("rz",),
}
# Rotations by a fixed number of quarter turns.
_FIXED = {("rx", 1): "sx", ("rx", -1): "sxdg", ("rx", 2): "x", ("rx", -2): "x", ("ry", 2): "y"}
_FAR = 1e6  # a bound beyond this angle is none


def _bound(source: Any, name: str, outside: float) -> float:
    """Qiskit only tells whether it takes an angle, so the bound is found by bisection."""
    if source.supported_angle_bound(name, [outside]):
        return math.copysign(math.inf, outside)
    inside = math.pi / 4
    for _ in range(80):
        middle = (inside + outside) / 2
        if source.supported_angle_bound(name, [middle]):
            inside = middle
        else:
            outside = middle
    # The search only nears a bound, and Qiskit allows for rounding.
    nearest = round(inside / (math.pi / 2)) * math.pi / 2
    return nearest if abs(inside - nearest) < 1e-9 else inside


def _range(source: Any, name: str) -> tuple[float, float] | None:
    if len(source.operation_from_name(name).params) == 1 and source.gate_has_angle_bounds(name):
        return _bound(source, name, -_FAR), _bound(source, name, _FAR)
    # IBM's devices demand this without saying so.
    return (0, math.pi / 2) if name == "rzz" else None


def _gates_run_by(operation: Any) -> tuple[str, ...]:
    if isinstance(operation, type) or operation.name in ("delay", "barrier"):
        return ()  # control flow, and what every target has
    if all(isinstance(angle, ParameterExpression) for angle in operation.params):
        return (operation.name,) if operation.name in GATES else _STAND_INS.get(operation.name, ())
    if operation.name in ("rx", "ry"):
        fixed = _FIXED.get((operation.name, round(operation.params[0] / (math.pi / 2), 9)))
        return (fixed,) if fixed else ()
    return ()


def _add_instruction(target: Target, source: Any, name: str) -> None:
    operation = source.operation_from_name(name)
    for gate in _gates_run_by(operation):
        if gate.startswith("r") and gate != "reset":
            try:
                target.set_range(gate, *(_range(source, name) or (-math.inf, math.inf)))
            except ArgumentError:
                continue  # too narrow a range to run every angle
        for qubits, figures in source[name].items():
            duration, error = (figures.duration, figures.error) if figures else (None, None)
            target.add_gate(gate, qubits, duration=duration, error=error)


def from_backend(backend: Any) -> Target:
    """The figures of a backend, or of a Qiskit target."""
    source = getattr(backend, "target", backend)
    if not isinstance(source, qiskit.transpiler.Target):
        raise TypeError(f"expected a Qiskit backend or target, not {type(backend).__name__}")
    if not source.num_qubits:
        raise ArgumentError("the Qiskit target does not say how many qubits it has")
    # Only IBM's backends have one.
    configuration = backend.configuration() if hasattr(backend, "configuration") else None
    target = Target(
        source.num_qubits,
        dt=source.dt,
        alignment=math.lcm(source.pulse_alignment, source.acquire_alignment, source.granularity),
        repetition_delay=getattr(backend, "default_rep_delay", None),
        max_circuits=getattr(backend, "max_circuits", None) or None,
        max_shots=getattr(configuration, "max_shots", None) or None,
    )
    for qubit, figures in enumerate(source.qubit_properties or ()):
        if figures is not None:
            target.set_lifetimes(figures.t1 or None, figures.t2 or None, qubit)
    names = sorted(source.operation_names)
    if {"u", "u3", "r"}.intersection(names) and not {"rz", "p", "u1"}.intersection(names):
        target.add_gate("rz", duration=0, error=0)  # it goes into the phases of the pulses
    # A gate under its own name comes last, and so replaces a stand-in.
    for name in sorted(names, key=lambda name: name in GATES):
        _add_instruction(target, source, name)
    return target
