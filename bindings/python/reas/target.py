"""Targets: what a device publishes about itself."""

from __future__ import annotations

import importlib
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from . import _header
from ._library import FilePath, Handle, document, gate_code, integers, lib, outputs, text
from .errors import ArgumentError

_FIGURES = {lib.reas_figure_name(code): code for code in range(_header.FIGURE_DETUNING + 1)}
_WHOLE_FIGURES = ("alignment", "max_circuits", "max_shots")


def _nan_if_missing(value: float | None) -> float:
    return math.nan if value is None else value


def _none_if_missing(value: float) -> float | None:
    return None if math.isnan(value) else value


class TargetGate(NamedTuple):
    """A gate that a target offers on `qubits`, or everywhere if that is None."""

    name: str
    qubits: tuple[int, ...] | None
    duration: float | None
    error: float | None


class Target(Handle, free=lib.reas_target_free):
    """A device's gates with their durations and errors, its lifetimes, clock and job limits.

    Times are in seconds and frequencies in Hz. Any figure may be None. The methods that change a
    target return it, so that they can be chained.

    Args:
        num_qubits: The size of the device.
        **figures: Those of `set`.
    """

    def __init__(self, num_qubits: int, **figures: float | None) -> None:
        self._create(lib.reas_target_new, num_qubits)
        self.set(**figures)

    @classmethod
    def from_backend(cls, backend: Any) -> Target:
        """The figures of a Qiskit backend, or of its target."""
        target: Target = importlib.import_module("reas.qiskit.target").from_backend(backend)
        return target

    @classmethod
    def from_cirq(
        cls, device: Any, qubits: Sequence[Any] | None = None, noise: Any = None
    ) -> Target:
        """The figures of a Cirq device that has `GridDeviceMetadata`.

        Qubit i is `qubits[i]`, by default the device's in sorted order; number the circuit by the
        same list. `noise`, a `SuperconductingQubitsNoiseProperties`, adds errors and lifetimes.
        """
        module = importlib.import_module("reas.cirq.target")
        target: Target = module.from_device(device, qubits, noise)
        return target

    @classmethod
    def from_json(cls, source: str | bytes) -> Target:
        """Reads a `reas-target` document."""
        return cls._made_by(lib.reas_target_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> Target:
        """Reads a `reas-target` file."""
        return cls._made_by(lib.reas_target_load, path)

    def to_json(self) -> str:
        """The target as a `reas-target` document."""
        return text(lib.reas_target_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes the target. After a failure an older file there is whole."""
        lib.reas_target_save(self, path)

    def copy(self) -> Target:
        """An independent copy."""
        return self._made_by(lib.reas_target_copy, self)

    def add_gate(
        self,
        gate: str,
        qubits: Iterable[int] | int | None = None,
        *,
        duration: float | None = None,
        error: float | None = None,
    ) -> Target:
        """Offers a gate on `qubits`, by default everywhere, or replaces its figures there.

        `error` is an average infidelity; for "measure", the mean chance to read a bit wrongly.
        """
        listed = integers(() if qubits is None else qubits)
        if qubits is not None and not listed.size:
            raise ArgumentError("qubits must list some; None stands for all")
        figures = map(_nan_if_missing, (duration, error))
        lib.reas_target_add_gate(self, gate_code(gate), listed, listed.size, *figures)
        return self

    def set_range(self, gate: str, low: float, high: float) -> Target:
        """Limits the angle of a rotation. The range must hold 0 to π/2."""
        lib.reas_target_set_range(self, gate_code(gate), low, high)
        return self

    def set_lifetimes(
        self, t1: float | None, t2: float | None, qubits: Iterable[int] | int | None = None
    ) -> Target:
        """Sets T1 and T2 of `qubits`, by default of all."""
        for qubit in range(self.num_qubits) if qubits is None else integers(qubits):
            lib.reas_target_set_lifetimes(self, qubit, _nan_if_missing(t1), _nan_if_missing(t2))
        return self

    def set(self, **figures: float | None) -> Target:
        """Sets figures of the whole device.

        They are `dt`, the unit of its clock; `alignment`, the multiple of dt at which pulses start;
        `repetition_delay`, the time between shots; `max_circuits` of a job; `max_shots` of a
        circuit; and `zz` and `detuning`, your guess or measurement of their typical size.
        """
        for name in figures:
            if name not in _FIGURES:
                raise TypeError(f"a target's figures are {', '.join(_FIGURES)}; not {name!r}")
        for name, value in figures.items():
            lib.reas_target_set_figure(self, _FIGURES[name], _nan_if_missing(value))
        return self

    @property
    def num_qubits(self) -> int:
        """The size of the device."""
        return int(lib.reas_target_num_qubits(self))

    @property
    def gates(self) -> list[TargetGate]:
        """The gates in the order in which they were added."""
        found = []
        for index in range(lib.reas_target_num_gates(self)):
            code, qubits, count, *figures = outputs(lib.reas_target_gate, self, index, qubits=2)
            duration, error = map(_none_if_missing, figures)
            found.append(
                TargetGate(lib.reas_gate_name(code), qubits[:count] or None, duration, error)
            )
        return found

    @property
    def figures(self) -> dict[str, float]:
        """Those figures of `set` that are not missing."""
        found = {}
        for name, code in _FIGURES.items():
            (value,) = outputs(lib.reas_target_figure, self, code)
            if not math.isnan(value):
                found[name] = int(value) if name in _WHOLE_FIGURES else value
        return found

    @property
    def static_errors(self) -> tuple[float, float]:
        """The ZZ and the detuning that reas assumes: as set, or typical of the kind of device."""
        zz, detuning = outputs(lib.reas_target_static_errors, self)
        return zz, detuning

    def range(self, gate: str) -> tuple[float, float]:
        """The lowest and the highest angle of a rotation; infinite if it has no limit."""
        low, high = outputs(lib.reas_target_range, self, gate_code(gate))
        return low, high

    def lifetimes(self, qubit: int) -> tuple[float | None, float | None]:
        """T1 and T2 of a qubit."""
        t1, t2 = map(_none_if_missing, outputs(lib.reas_target_lifetimes, self, qubit))
        return t1, t2

    def __repr__(self) -> str:
        gates = self.gates
        names = " ".join(sorted({gate.name for gate in gates})) or "no gates"
        links = {frozenset(gate.qubits or ()) for gate in gates if len(gate.qubits or ()) == 2}
        linked = f", {len(links)} links" if links else ""
        return f"<reas.Target: {self.num_qubits} qubits{linked}, {names}>"
