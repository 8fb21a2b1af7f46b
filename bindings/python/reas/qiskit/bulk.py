"""Long circuits written for Qiskit with no step of Python for a standard gate.

A job on a whole device sends millions of gates. Qiskit keeps its standard gates as codes, and takes
a tenth of the time if it is never handed a `Gate` object for them.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import CircuitInstruction, Parameter, QuantumCircuit

from .._header import UNIT_STRETCH
from .._library import Floats
from ..circuit import GATES, Circuit
from .basis import Written
from .writer import STANDARD, add_gate, empty_circuit


def _objects(items: Iterable[Any]) -> NDArray[np.object_]:
    """An array whose entries stay as they are, even tuples."""
    return np.fromiter(items, object)


# By the code of a gate in reas.
_QISKIT_CODES = _objects(getattr(STANDARD.get(name), "_standard_gate", None) for name in GATES)
_IS_STANDARD = np.array([code is not None for code in _QISKIT_CODES])
_IS_PAIR = np.array([code is not None and code.num_qubits == 2 for code in _QISKIT_CODES])
_HAS_ANGLE = np.array([code is not None and code.num_params == 1 for code in _QISKIT_CODES])


def _standard_instructions(
    rows: NDArray[np.uint32], angles: NDArray[np.object_], out: QuantumCircuit
) -> Iterator[CircuitInstruction]:
    codes, qubits = rows[:, 0], _objects(out.qubits)
    operands, is_pair = _objects(zip(qubits))[rows[:, 1]], _IS_PAIR[codes]
    operands[is_pair] = _objects(zip(*qubits[rows[is_pair, 1:3].T].tolist(), strict=True))
    has_angle = _HAS_ANGLE[codes]
    # Each tuple is gone before the next is made, so the garbage collector has nothing to do.
    with_angle, without = zip(angles[has_angle].tolist()), itertools.repeat(())
    arguments = map(next, _objects([without, with_angle])[has_angle.astype(np.intp)].tolist())
    gates = _QISKIT_CODES[codes].tolist()
    return map(CircuitInstruction.from_standard, gates, operands.tolist(), arguments)


def from_rows(
    circuit: Circuit,
    rows: NDArray[np.uint32],
    values: Floats,
    parameters: Sequence[Parameter],
    like: QuantumCircuit | None,
) -> QuantumCircuit:
    """Converts `circuit` with the angles of these `rows`, whose symbolic ones are `parameters`."""
    out, conditions = empty_circuit(circuit, like), [None, *circuit._conditions()]
    angles = values.astype(object)
    angles[rows[:, 3] != 0] = _objects(parameters)
    is_standard = _IS_STANDARD[rows[:, 0]] & (rows[:, 4] == 0)
    standard = _standard_instructions(rows[is_standard], angles[is_standard], out)
    out._data.reserve(len(rows))
    # A qubit waits for the same time again and again, and one instruction serves for all of those.
    is_plain_delay = (rows[:, 0] == GATES.index("delay")) & (rows[:, 4] == 0)
    is_plain_delay &= rows[:, 2] < UNIT_STRETCH
    delays: dict[tuple[float, ...], CircuitInstruction] = {}
    others, written = np.flatnonzero(~is_standard), 0
    for index, row in zip(others.tolist(), rows[others].tolist(), strict=True):
        if index > written:
            out._data.extend(itertools.islice(standard, index - written))
        written = index + 1
        wait = (*row, angles[index]) if is_plain_delay[index] else ()
        if wait in delays:
            out._data.append(delays[wait])
            continue
        op = circuit._operation(index, row, angles[index], conditions)
        add_gate(out, Written(op, op.name, () if op.angle is None else (op.angle,)))
        if wait:
            delays[wait] = out._data[-1]
    out._data.extend(standard)
    return out
