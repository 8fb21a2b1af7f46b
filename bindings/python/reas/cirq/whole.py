"""Entanglers such as fSim, which a device runs as one gate and reas spells as three rotations.

The spelling is `id; rxx; ryy; rzz; id`, which a virtual twirl keeps in one piece.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import cirq
import sympy

from ..circuit import Operation
from ..symbolic import Angle, Condition

ROTATIONS = ("rxx", "ryy", "rzz")


class Spelling(NamedTuple):
    """A gate as a turn about Z on each qubit, the `ROTATIONS`, and two more turns. In radians."""

    before: tuple[Any, Any]
    angles: tuple[Any, Any, Any]
    after: tuple[Any, Any]


class WholeGate(NamedTuple):
    """The five operations of a spelling, as one."""

    qubits: tuple[int, ...]
    angles: tuple[Angle, ...]
    condition: Condition | None
    name: str = "whole"
    clbit: None = None


def _radians(half_turns: Any) -> Any:
    return half_turns * (sympy.pi if cirq.is_parameterized(half_turns) else math.pi)


def spell_fsim(theta: Any, phi: Any, before: Any = (0, 0), after: Any = (0, 0)) -> Spelling:
    """`FSimGate(theta, phi)`, between turns about Z."""
    return Spelling(before, (theta, theta, phi / 2), (after[0] - phi / 2, after[1] - phi / 2))


def spell(gate: Any) -> Spelling | None:
    """None for a gate of another kind, and for a Clifford that reas has."""
    if isinstance(gate, cirq.FSimGate):
        return spell_fsim(gate.theta, gate.phi)
    if isinstance(gate, cirq.PhasedFSimGate):
        return spell_fsim(gate.theta, gate.phi, gate.rz_angles_before, gate.rz_angles_after)
    if isinstance(gate, cirq.PhasedISwapPowGate):
        phase = _radians(gate.phase_exponent)
        return spell_fsim(-_radians(gate.exponent) / 2, 0, (phase, -phase), (-phase, phase))
    if isinstance(gate, cirq.ISwapPowGate) and gate.exponent != 1:
        return spell_fsim(-_radians(gate.exponent) / 2, 0)
    if isinstance(gate, cirq.SwapPowGate) and gate.exponent % 2 != 1:
        angle = _radians(gate.exponent) / 2
        return Spelling((0, 0), (angle, angle, angle), (0, 0))
    return None


def operations_of(circuit: cirq.AbstractCircuit) -> Iterator[Any]:
    """All operations, also those inside subcircuits, without tags and conditions."""
    for op in circuit.all_operations():
        bare = op.untagged.without_classical_controls().untagged
        if isinstance(bare, cirq.CircuitOperation):
            yield from operations_of(bare.mapped_circuit(deep=True))
        else:
            yield bare


def has_whole_gates(circuit: cirq.AbstractCircuit) -> bool:
    """Whether any gate has a spelling."""
    return any(spell(op.gate) for op in operations_of(circuit))


def _joined(ops: Sequence[Operation]) -> WholeGate | None:
    if len(ops) < 5 or ops[0].name != "id" or ops[4].name != "id":
        return None
    parts = ops[1:4] if ops[1].name == ROTATIONS[0] else ops[3:0:-1]
    if tuple(op.name for op in parts) != ROTATIONS or len({op.qubits for op in parts}) > 1:
        return None
    if any(op.condition != ops[0].condition for op in ops):
        return None
    angles = tuple(op.angle for op in parts if op.angle is not None)
    return WholeGate(parts[0].qubits, angles, ops[0].condition)


def join_spellings(operations: Sequence[Operation]) -> list[Operation | WholeGate]:
    """The operations, with one `WholeGate` for each spelling."""
    found: list[Operation | WholeGate] = []
    position = 0
    while position < len(operations):
        op = operations[position]
        whole = _joined(operations[position : position + 5]) if op.name == "id" else None
        found.append(whole or op)
        position += 5 if whole else 1
    return found
