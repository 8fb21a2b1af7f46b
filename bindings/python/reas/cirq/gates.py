"""Which of Cirq's gates to write: those that a model circuit has, and that a device accepts."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import Any

import cirq

from .._phases import Pulse, is_zero
from ..symbolic import Angle
from .reader import to_angle
from .whole import Spelling, operations_of, spell

_ANY = 0.3  # an exponent that stands for all
_PHASED_XZ = cirq.PhasedXZGate(x_exponent=_ANY, z_exponent=_ANY, axis_phase_exponent=_ANY)
_PHASED_X = cirq.PhasedXPowGate(exponent=_ANY, phase_exponent=_ANY)


def gateset_of(device: Any) -> cirq.Gateset | None:
    """None for anything but a Cirq device or its metadata."""
    return getattr(getattr(device, "metadata", device), "gateset", None)


class NativeGates:
    """The gates of the circuit `like`, within the `gateset` of a device. Either may be None."""

    def __init__(self, like: Any, gateset: cirq.Gateset | None) -> None:
        self.gateset = gateset
        self._models = [] if like is None else list(operations_of(like))
        kinds = {type(op.gate) for op in self._models}

        def uses(kind: Any) -> bool:
            return any(issubclass(own, kind) for own in kinds)

        has_xz, has_x = uses(cirq.PhasedXZGate), uses(cirq.PhasedXPowGate)
        self.has_z = uses(cirq.ZPowGate) if gateset is None else self.accepts(cirq.Z**_ANY)
        plain = all(self.accepts(gate**_ANY) for gate in (cirq.X, cirq.Y, cirq.Z))
        #: Whether pulses are written as phased gates.
        self.phased = (
            has_xz or has_x or (not plain and any(map(self.accepts, (_PHASED_XZ, _PHASED_X))))
        )
        #: Whether those are `PhasedXZGate`, and not `PhasedXPowGate`.
        self.pulses_have_phases = self.accepts(_PHASED_XZ) and (
            has_xz or not (has_x and self.accepts(_PHASED_X) and self.accepts(cirq.Z**_ANY))
        )
        self._cz_links = self._links(cirq.CZPowGate) - self._links(cirq.ZZPowGate)
        partial_cx = (op for op in self._of(cirq.CXPowGate) if op.gate.exponent % 2 != 1)
        self._cx_links = {frozenset(op.qubits): op.qubits for op in partial_cx}
        self._diagonal_links = self._links(cirq.CZPowGate | cirq.ZZPowGate)

    def _of(self, kind: Any) -> Iterable[Any]:
        return (op for op in self._models if isinstance(op.gate, kind))

    def _links(self, kind: Any) -> set[frozenset[Any]]:
        return {frozenset(op.qubits) for op in self._of(kind)}

    def accepts(self, gate: Any) -> bool:
        """Without a device, every gate is accepted."""
        return self.gateset is None or gate in self.gateset

    @functools.cached_property
    def _has_only_cz(self) -> bool:
        return self.accepts(cirq.CZ**_ANY) and not self.accepts(cirq.ZZ**_ANY)

    def runs_zz_as_cz(self, qubits: Iterable[Any]) -> bool:
        """Whether `rzz` on these qubits is to be a `CZ**t`."""
        return self._has_only_cz or frozenset(qubits) in self._cz_links

    def partial_cx(self, qubits: Iterable[Any]) -> tuple[Any, ...] | None:
        """The control and target, if `rzz` on these qubits is to be a `CX**t`."""
        link = frozenset(qubits)
        return None if link in self._diagonal_links else self._cx_links.get(link)

    @functools.cached_property
    def whole(self) -> dict[tuple[Any, tuple[Angle, ...]], tuple[Any, Spelling]]:
        """The model's whole gates, by their qubits and the angles of their rotations."""
        found: dict[tuple[Any, tuple[Angle, ...]], tuple[Any, Spelling]] = {}
        for op in self._models:
            if spelling := spell(op.gate):
                angles = tuple(map(to_angle, spelling.angles))
                found.setdefault((op.qubits, angles), (op.gate, spelling))
        return found

    @functools.cached_property
    def has_fixed_whole_gates(self) -> bool:
        """Whether the model has a whole gate without symbols: its device may have no other."""
        return not all(cirq.is_parameterized(gate) for gate, _ in self.whole.values())

    @functools.cached_property
    def _whole_links(self) -> set[frozenset[Any]]:
        rotations = self._links(cirq.XXPowGate | cirq.YYPowGate | cirq.ZZPowGate)
        return {frozenset(qubits) for qubits, _ in self.whole} - rotations

    def has_only_whole_gates(self, qubits: Iterable[Any]) -> bool:
        """Whether the model has a whole gate on these qubits, and no Pauli rotation."""
        return frozenset(qubits) in self._whole_links

    def pulse(self, pulse: Pulse) -> Any:
        """The gate for a pulse, whose angles are in half turns."""
        if (
            is_zero(pulse.turn)
            and is_zero(pulse.axis)
            and (self.has_z or not self.pulses_have_phases)
        ):
            return cirq.ZPowGate(exponent=pulse.phase)
        if not self.pulses_have_phases:
            return cirq.PhasedXPowGate(exponent=pulse.turn, phase_exponent=pulse.axis)
        return cirq.PhasedXZGate(
            x_exponent=pulse.turn, axis_phase_exponent=pulse.axis, z_exponent=pulse.phase
        )
