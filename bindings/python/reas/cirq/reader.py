"""From Cirq's circuits and observables to those of reas."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import cirq
import sympy

from .._trees import fold
from .._weights import real_sum
from ..circuit import Circuit
from ..diagnostics import Diagnostic, warn
from ..errors import ArgumentError, UnsupportedError
from ..estimates import Observable
from ..symbolic import FUNCTIONS, Angle, Condition, Expression, Parameter
from .conditions import from_sympy
from .whole import ROTATIONS, Spelling, spell

# The gate for any exponent, in half turns, and the Cliffords that some exponents give.
_POWERS: list[tuple[Any, str | None, dict[float, str]]] = [
    (cirq.Rx, "rx", {}),
    (cirq.Ry, "ry", {}),
    (cirq.Rz, "rz", {}),
    (cirq.XPowGate, "rx", {1: "x", 0.5: "sx", -0.5: "sxdg"}),
    (cirq.YPowGate, "ry", {1: "y"}),
    (cirq.ZPowGate, "rz", {1: "z", 0.5: "s", -0.5: "sdg"}),
    (cirq.HPowGate, None, {1: "h"}),
    (cirq.CZPowGate, "cp", {1: "cz"}),
    (cirq.CXPowGate, None, {1: "cx"}),
    (cirq.XXPowGate, "rxx", {}),
    (cirq.YYPowGate, "ryy", {}),
    (cirq.ZZPowGate, "rzz", {}),
    (cirq.SwapPowGate, None, {1: "swap"}),
    (cirq.ISwapPowGate, "xy", {1: "iswap"}),
    (cirq.CCXPowGate, None, {1: "ccx"}),
    (cirq.CCZPowGate, "mcp", {}),
]


def _term(value: Any, operands: list[Angle]) -> Angle:
    if isinstance(value, sympy.Symbol):
        return Parameter(value.name)
    if not any(isinstance(operand, Expression) for operand in operands):
        return float(value)
    if value.is_Add or value.is_Mul:
        return functools.reduce(operator.add if value.is_Add else operator.mul, operands)
    if value.is_Pow or value.func.__name__ in FUNCTIONS:
        return Expression("**" if value.is_Pow else value.func.__name__, tuple(operands))
    raise UnsupportedError(f"an angle cannot have the term {value}")


def to_angle(value: Any, factor: Any = 1) -> Angle:
    """`factor` times `value`."""
    if not cirq.is_parameterized(value) or not value.free_symbols:
        return float(factor) * float(value)
    return fold(factor * value, _term, lambda term: term.args if term.free_symbols else ())


def _radians(half_turns: Any) -> Angle:
    return to_angle(half_turns, sympy.pi if cirq.is_parameterized(half_turns) else math.pi)


def _clifford(gate: Any, cliffords: dict[float, str], whole: bool) -> str | None:
    """The name of the Clifford that a power is, if any."""
    # Seeds give other instances if `CZ**-1` is not a rotation, so that needs the option.
    periodic = isinstance(gate, cirq.CXPowGate | cirq.SwapPowGate) or (
        whole and isinstance(gate, cirq.CZPowGate)
    )
    return cliffords.get(gate.exponent % 2 if periodic else gate.exponent)


def _lowered(gate: Any, whole: bool) -> list[tuple[str, list[Angle]]] | None:
    """Standard gates on all of the gate's qubits, if it is of a kind that stays whole."""
    for kind, name, cliffords in _POWERS:
        if isinstance(gate, kind):
            if clifford := _clifford(gate, cliffords, whole):
                return [(clifford, [])]
            return None if name is None else [(name, [_radians(gate.exponent)])]
    if isinstance(gate, cirq.PhasedXPowGate):
        return [("r", [_radians(gate.exponent), _radians(gate.phase_exponent)])]
    if isinstance(gate, cirq.PhasedXZGate):
        turn = "r", [_radians(gate.x_exponent), _radians(gate.axis_phase_exponent)]
        return [turn, ("rz", [_radians(gate.z_exponent)])][: 1 + (gate.z_exponent != 0)]
    if isinstance(gate, cirq.FSimGate):
        parts = [("xy", gate.theta, -2), ("cp", gate.phi, -1)]
        return [(name, [to_angle(value, factor)]) for name, value, factor in parts if value != 0]
    if isinstance(gate, cirq.ControlledGate) and gate == cirq.Y.controlled():
        return [("cy", [])]
    return None


def _synthesised(op: Any) -> Any:
    """A matrix as Cirq decomposes it, without the global phase on which Cirq 1.5 fails."""
    matrix = cirq.unitary(op)
    if len(op.qubits) == 2:
        return cirq.two_qubit_matrix_to_cz_operations(*op.qubits, matrix, allow_partial_czs=True)
    return cirq.three_qubit_matrix_to_operations(*op.qubits, matrix)


class _Reader:
    def __init__(self, qubits: Sequence[Any], unmasked: Collection[str], whole: bool) -> None:
        if any(qubit.dimension != 2 for qubit in qubits):
            raise UnsupportedError("only qubits can be twirled, not qudits")
        self.circuit = Circuit()
        self.numbers = {qubit: number for number, qubit in enumerate(qubits)}
        self.keys: dict[str, range] = {}
        self.unmasked = unmasked  # the keys whose invert masks are left out
        self.whole = whole
        self.masked: set[str] = set()
        self.tested: set[str] = set()  # the keys that a condition reads
        self.inverted: dict[int, str] = {}  # qubits that are still flipped for a key's mask

    def restore(self, qubits: Iterable[int]) -> None:
        """A mask inverts the record and not the qubit, so its flip is undone afterwards."""
        for qubit in sorted(self.inverted.keys() & qubits):
            self.circuit.append("x", qubit)
            del self.inverted[qubit]

    def read(self, op: Any) -> None:
        op = op.untagged
        gate, on = op.gate, [self.numbers[qubit] for qubit in op.qubits]
        self.restore(on)
        if isinstance(op, cirq.ClassicallyControlledOperation):
            tests = map(self.condition, sorted(op.classical_controls, key=str))
            condition, first = functools.reduce(operator.and_, tests), len(self.circuit)
            self.read(op.without_classical_controls())
            self.circuit.branch(condition, first)
        elif isinstance(gate, cirq.MeasurementGate):
            self.measure(gate, on)
        elif self.whole and (spelling := spell(gate)):
            self.whole_gate(spelling, on)
        elif (lowered := _lowered(gate, self.whole)) is not None:
            for name, angles in lowered:
                self.circuit.append(name, on, angles)
        elif isinstance(gate, cirq.ResetChannel):
            self.circuit.reset(on[0])
        elif isinstance(gate, cirq.WaitGate) and not cirq.is_parameterized(gate):
            self.wait(gate.duration.total_nanos(), on)
        elif isinstance(gate, cirq.IdentityGate | cirq.GlobalPhaseGate):
            for qubit in on:
                self.circuit.append("id", qubit)
        else:
            self.composite(op, on)

    def phases(self, angles: Iterable[Any], on: list[int]) -> None:
        for qubit, angle in zip(on, angles, strict=True):
            if angle != 0:
                self.circuit.append("rz", qubit, to_angle(angle))

    def whole_gate(self, spelling: Spelling, on: list[int]) -> None:
        self.phases(spelling.before, on)
        self.circuit.append("id", on[0])
        for name, angle in zip(ROTATIONS, spelling.angles, strict=True):
            self.circuit.append(name, on, to_angle(angle))
        self.circuit.append("id", on[1])
        self.phases(spelling.after, on)

    def wait(self, nanoseconds: float, on: list[int]) -> None:
        """A wait on several qubits starts and ends on all at once."""
        if len(on) > 1:
            self.circuit.barrier(on)
        for qubit in on:
            self.circuit.delay(qubit, nanoseconds, "ns")
        if len(on) > 1:
            self.circuit.barrier(on)

    def composite(self, op: Any, on: list[int]) -> None:
        if isinstance(op, cirq.CircuitOperation):
            if op.repeat_until is not None:
                raise UnsupportedError("a loop that depends on a measurement cannot be twirled")
            parts = list(op.mapped_circuit(deep=True).all_operations())
        elif len(on) == 1 and cirq.has_unitary(op):
            parts = [cirq.PhasedXZGate.from_matrix(cirq.unitary(op)).on(*op.qubits)]
        elif isinstance(op.gate, cirq.MatrixGate) and len(on) in (2, 3):
            parts = _synthesised(op)
        else:
            parts = cirq.decompose_once(op, None)
        if parts is None and len(on) == 2 and cirq.has_unitary(op):
            parts = cirq.decompose_once_with_qubits(cirq.kak_decomposition(op), op.qubits)
        if parts is None or any(q not in self.numbers for part in parts for q in part.qubits):
            raise UnsupportedError(f"{op} cannot be twirled")
        for part in parts:
            self.read(part)

    def measure(self, gate: Any, on: list[int]) -> None:
        if gate.key in self.keys or gate.confusion_map:
            raise UnsupportedError(f"the key {gate.key!r} is used twice, or has a confusion map")
        bits = self.keys[gate.key] = self.circuit.add_register(gate.key, len(on), classical=True)
        for qubit, inverted in zip(on, gate.full_invert_mask(), strict=True):
            if inverted and gate.key not in self.unmasked:
                self.circuit.append("x", qubit)
                self.inverted[qubit] = gate.key
                self.masked.add(gate.key)
        for qubit, bit in zip(on, bits, strict=True):
            self.circuit.measure(qubit, bit)

    def condition(self, test: Any) -> Condition:
        if isinstance(test, cirq.SympyCondition):
            names = sorted(map(str, test.keys))
            if names and self.keys.keys() >= set(names):
                self.tested.update(names)
                return from_sympy(test.expr, {name: self.keys[name] for name in names})
        known = isinstance(test, cirq.KeyCondition | cirq.BitMaskKeyCondition)
        if not known or str(test.key) not in self.keys:
            raise UnsupportedError(f"the condition {test} does not test a key measured before it")
        bits = self.keys[str(test.key)]
        self.tested.add(str(test.key))
        if isinstance(test, cirq.KeyCondition):
            return Condition.on(bits, 0, "!=")
        # Cirq counts the first qubit of a key as the most significant.
        mask = (1 << len(bits)) - 1 if test.bitmask is None else test.bitmask
        places = [i for i in range(len(bits)) if mask >> i & 1]
        if not places or test.target_value & ~mask:
            raise UnsupportedError(f"the condition {test} does not depend on the measurement")
        each = [Condition.on(bits[-1 - i], test.target_value >> i & 1) for i in places]
        equal: Condition = functools.reduce(operator.and_, each)
        return equal if test.equal_target else ~equal


def _read(
    circuit: cirq.AbstractCircuit,
    qubits: Sequence[cirq.Qid] | None,
    whole: bool,
    unmasked: Collection[str] = (),
) -> _Reader:
    if not isinstance(circuit, cirq.AbstractCircuit):
        raise TypeError(f"expected a cirq.Circuit, not {type(circuit).__name__}")
    order = sorted(circuit.all_qubits()) if qubits is None else list(qubits)
    if not circuit.all_qubits() <= set(order) or len(set(order)) < len(order):
        raise ArgumentError("`qubits` must hold each qubit of the circuit once")
    reader = _Reader(order, unmasked, whole)
    name = "q"
    while name in circuit.all_measurement_key_names():
        name += "_"
    reader.circuit.add_register(name, len(order))
    for parameter in sorted(cirq.parameter_names(circuit)):
        reader.circuit.add_parameter(parameter)
    for op in circuit.all_operations():
        reader.read(op)
    # Other measurements stay final, which a gate after them would end.
    reader.restore([qubit for qubit, key in reader.inverted.items() if key in reader.tested])
    return reader


def from_cirq(
    circuit: cirq.AbstractCircuit,
    qubits: Sequence[cirq.Qid] | None = None,
    *,
    records_only: bool = False,
    whole: bool = False,
) -> Circuit:
    """Converts a circuit. Qubit i is `qubits[i]`, by default in sorted order.

    A measurement key becomes a register, whose bit 0 is the key's first qubit. Moments and tags
    are not kept. `CZ**t` becomes one `rzz` and two `rz`; `to_cirq(..., like=circuit)` undoes that.
    `XX**t`, `YY**t` and `ZZ**t` become one rotation, `CX**t` a `cx` or one `rzz` between one-qubit
    gates, phased gates `rz` and `rx`, and other gates their decomposition.

    The invert mask of a final measurement becomes an `x` before it, which gives the same records
    but another state. That is warned of, unless `records_only` says that the state is not used.

    With `whole`, entanglers such as fSim, √iSWAP and SYC are marked, so that a virtual twirl keeps
    each in one piece, and `to_cirq` gives it back.
    """
    reader = _read(circuit, qubits, whole)
    if reader.inverted and not records_only:
        keys = ", ".join(map(repr, sorted(set(reader.inverted.values()))[:8]))
        cause = "it became an x gate, so Z and Y of those qubits change sign in an observable"
        remedy = "use reas.cirq.run or remove the mask; pass records_only=True if you use the bits"
        warn([Diagnostic("inverted_qubit", f"the invert_mask of the key {keys}", cause, remedy)])
    return reader.circuit


def for_observables(circuit: cirq.AbstractCircuit, whole: bool) -> Circuit:
    """Converts a circuit whose records only its own conditions read, without needless masks."""
    reader = _read(circuit, None, whole)
    needless = reader.masked - reader.tested
    return (_read(circuit, None, whole, needless) if needless else reader).circuit


def observables(items: Any, qubits: Sequence[cirq.Qid]) -> list[Observable]:
    """Converts one `PauliString` or `PauliSum`, or several, for a circuit on `qubits`."""
    numbers = {qubit: number for number, qubit in enumerate(qubits)}

    def convert(item: Any) -> Any:
        if not isinstance(item, cirq.PauliString | cirq.PauliSum):
            return item
        weights = {}
        for term in cirq.PauliSum.wrap(item):
            if not set(term.qubits) <= set(numbers):
                raise ArgumentError(f"{term} must be on the circuit's qubits")
            key = " ".join(f"{pauli}{numbers[qubit]}" for qubit, pauli in term.items()) or "I"
            weights[key] = term.coefficient
        return real_sum(weights)

    one = isinstance(items, str | Mapping | cirq.PauliString | cirq.PauliSum)
    return list(map(convert, items if isinstance(items, Iterable) and not one else [items]))
