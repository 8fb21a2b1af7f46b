"""From the circuits of reas to Qiskit's."""

from __future__ import annotations

import copy
import functools
from collections.abc import Callable, Collection, Iterable
from typing import Any

import numpy as np
import qiskit
from qiskit.circuit import CircuitInstruction, Gate, QuantumCircuit, library
from qiskit.circuit.classical import expr

from .._balance import term_by_term
from .._library import Floats, checked
from ..circuit import Circuit
from ..errors import ArgumentError
from ..symbolic import Angle, Condition, translate
from .basis import Translator, Written
from .labels import write_labelled

COMPARISONS = {
    "equal": "==",
    "not_equal": "!=",
    "less": "<",
    "less_equal": "<=",
    "greater": ">",
    "greater_equal": ">=",
}
_TESTS = {
    **{kind: getattr(expr, name) for name, kind in COMPARISONS.items()},
    "~": expr.logic_not,
    "&": expr.logic_and,
    "|": expr.logic_or,
    "^": expr.bit_xor,
}
STANDARD = library.get_standard_gate_name_mapping()


class PauliRotationGate(Gate):  # type: ignore[misc]
    """A two-qubit rotation that Qiskit has no gate for, such as `rzy`."""

    def __init__(self, name: str, angle: Any) -> None:
        super().__init__(name, 2, [angle])

    def _define(self) -> None:
        basis = QuantumCircuit(2)
        for qubit, letter in enumerate(self.name[1:]):
            if letter != "z":
                (basis.h if letter == "x" else basis.sx)(qubit)
        body = basis.copy()
        body.rzz(self.params[0], 0, 1)
        self.definition = body.compose(basis.inverse())


def _has_loose_bits(like: QuantumCircuit) -> bool:
    """Whether its registers hide, repeat or reorder classical bits."""
    return [bit for register in like.cregs for bit in register] != list(like.clbits)


def _only_qubits(like: QuantumCircuit) -> QuantumCircuit:
    empty = QuantumCircuit(list(like.qubits), *like.qregs, name=like.name)
    empty.metadata, empty._layout = copy.deepcopy(like.metadata), like.layout
    return empty


def without_loose_bits(like: QuantumCircuit | None) -> QuantumCircuit | None:
    """Results come by register, so pubs take reas's own if those of `like` hide or reorder bits."""
    return _only_qubits(like) if like is not None and _has_loose_bits(like) else like


def empty_circuit(circuit: Circuit, like: QuantumCircuit | None) -> QuantumCircuit:
    """The bits and registers of `circuit`, as those of `like` where they agree."""
    if like is not None and like.num_qubits != circuit.num_qubits:
        raise ArgumentError(f"`like` has {like.num_qubits} qubits, not {circuit.num_qubits}")
    registers = circuit.registers
    classical = [(r.name, len(r.members)) for r in registers if r.classical]
    if like is not None and like.num_clbits == circuit.num_clbits:
        # Bits outside registers were put into one on the way in.
        has_same_registers = classical == [(r.name, r.size) for r in like.cregs]
        if _has_loose_bits(like) or has_same_registers:
            empty = like.copy_empty_like()
            empty.global_phase, empty.metadata = 0, copy.deepcopy(like.metadata)
            return empty
    if like is not None:
        empty = _only_qubits(like)
    else:
        sizes = [(len(r.members), r.name) for r in registers if not r.classical]
        device = "q" + "_" * ("q" in dict(classical))
        sizes = [(circuit.num_qubits, device)] if circuit.physical else sizes
        empty = QuantumCircuit(*(qiskit.QuantumRegister(*size) for size in sizes))
    for name, size in classical:
        empty.add_register(qiskit.ClassicalRegister(size, name))
    return empty


def _test(condition: Condition, out: QuantumCircuit) -> Any:
    if condition.operands:
        operands = (_test(operand, out) for operand in condition.operands)
        lifted = (expr.equal(*o) if isinstance(o, tuple) else o for o in operands)
        return _TESTS[condition.kind](*lifted)
    bits, value = [out.clbits[bit] for bit in condition.clbits], condition.value
    homes = [home for home, _ in out.find_bit(bits[0]).registers if list(home) == bits]
    if value >> len(bits):
        return expr.lift(condition.kind in ("!=", "<", "<="))
    if condition.kind == "==" and (homes or len(bits) == 1):
        return (homes[0], value) if homes else (bits[0], bool(value))
    if homes:
        return _TESTS[condition.kind](homes[0], value)
    # Qiskit cannot name a part of a register, so compare bit by bit, from the lowest up.
    ones = [expr.lift(bit) for bit in bits]
    same = [one if value >> i & 1 else expr.logic_not(one) for i, one in enumerate(ones)]
    if condition.kind in ("==", "!="):
        equal = functools.reduce(expr.logic_and, same)
        return equal if condition.kind == "==" else expr.logic_not(equal)
    above = expr.lift(condition.kind in (">=", "<"))
    for i, one in enumerate(ones):
        above = (expr.logic_and if value >> i & 1 else expr.logic_or)(one, above)
    return above if condition.kind[0] == ">" else expr.logic_not(above)


def _function(name: str, argument: Any) -> Any:
    if name == "sqrt":
        return argument**0.5
    return getattr(argument, "arc" + name[1:] if name[0] == "a" else name)()


def _expression(angle: Angle, parameter: Callable[[str], Any]) -> Any:
    # Qiskit adds a term to a sum at once, but all but hangs on adding two long sums.
    return translate(term_by_term(angle), parameter, _function)


def _operation(gate: Written) -> Any:
    if gate.angles:
        standard = STANDARD.get("rzx" if gate.name == "rxz" else gate.name)
        if standard is None:
            return PauliRotationGate(gate.name, *gate.angles)
        return type(standard)(*gate.angles)
    if gate.source.duration is not None:
        return qiskit.circuit.Delay(*gate.source.duration)
    if gate.name == "barrier":
        return qiskit.circuit.Barrier(len(gate.source.qubits))
    return STANDARD[gate.name]


def _gates(circuit: Circuit, value: Callable[[Angle], Any]) -> Iterable[Written]:
    return (Written(op, op.name, () if op.angle is None else (value(op.angle),)) for op in circuit)


def add_gate(out: QuantumCircuit, gate: Written) -> None:
    """Appends a gate, under its condition if it has one."""
    op, qubits = gate.source, out.qubits
    on = [qubits[qubit] for qubit in (op.qubits[::-1] if op.name == "rxz" else op.qubits)]
    operation = write_labelled(op, out) if op.label or op.length else _operation(gate)
    into = () if op.clbit is None else (out.clbits[op.clbit],)
    instruction = CircuitInstruction(operation, on, into)
    if op.condition is None:
        out._append(instruction)  # Qiskit's documented way to skip checks that reas has made
    else:
        with out.if_test(_test(op.condition, out)):
            out.append(instruction)


def _fill(out: QuantumCircuit, gates: Iterable[Written]) -> QuantumCircuit:
    for gate in gates:
        add_gate(out, gate)
    return out


def to_qiskit(
    circuit: Circuit, like: QuantumCircuit | None = None, *, basis: Collection[str] | None = None
) -> QuantumCircuit:
    """Converts a circuit, such as an instance of a twirl.

    The result takes the name, layout, metadata, bits and `Parameter` objects of `like`. With
    `basis`, the names of a device's gates, one-qubit gates are written in those. Where it has `u`
    or `r` and no `rz`, turns about Z go into the angles of the pulses.
    """
    out = empty_circuit(checked(circuit, Circuit, "circuit"), like)
    known = {} if like is None else {parameter.name: parameter for parameter in like.parameters}
    parameters = {
        n: known[n] if n in known else qiskit.circuit.Parameter(n) for n in circuit.parameters
    }

    def value(angle: Angle) -> Any:
        return angle if isinstance(angle, float) else _expression(angle, parameters.__getitem__)

    gates = _gates(circuit, value)
    return _fill(out, gates if basis is None else Translator(basis, sampled=False).translate(gates))


def template_in_basis(
    template: Circuit, table: Floats, like: QuantumCircuit | None, basis: Collection[str]
) -> tuple[QuantumCircuit, list[str], Floats]:
    """A twirl's template in `basis`, the names of its parameters, and their table.

    Joined angles are added up in the table, since Qiskit is slow to bind long sums.
    """
    given = dict(zip(template.parameters, table.T, strict=True))
    names: list[str] = []
    columns: list[Floats] = []

    def column(angle: Angle) -> Any:
        return angle if isinstance(angle, float) else translate(angle, given.__getitem__, _function)

    def parameter(angle: Any) -> Any:
        if not isinstance(angle, np.ndarray):
            return angle
        names.append(f"p{len(names)}")
        columns.append(angle)
        return qiskit.circuit.Parameter(names[-1])

    gates = Translator(basis, sampled=True).translate(_gates(template, column))
    named = (gate._replace(angles=tuple(map(parameter, gate.angles))) for gate in gates)
    written = _fill(empty_circuit(template, like), named)
    return written, names, np.reshape(columns, (len(names), len(table))).T
