"""From Qiskit's circuits to those of reas."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import qiskit
from qiskit.circuit import CASE_DEFAULT, Clbit, ParameterExpression, QuantumCircuit
from qiskit.circuit.classical import expr, types

from .. import _header
from ..circuit import GATES, UNITS, Circuit
from ..errors import UnsupportedError
from ..symbolic import Angle, Condition, Expression, translate
from .angles import read_angle
from .labels import is_named, read_length
from .writer import COMPARISONS, PauliRotationGate

_CODES = {name: code for code, name in enumerate(GATES[: _header.GATE_DELAY])}
_LOGIC = {
    **{name.upper(): symbol for name, symbol in COMPARISONS.items()},
    "BIT_AND": "&",
    "BIT_OR": "|",
    "BIT_XOR": "^",
    "LOGIC_AND": "&&",
    "LOGIC_OR": "||",
    "SHIFT_RIGHT": ">>",
}
_ASSOCIATIVE = ("&", "|", "^", "&&", "||")
_LONGEST_CHAIN = _header.MAX_NESTING // 4  # that keeps its own brackets

Wires = Mapping[Any, int]


class _Reader:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.rows: list[tuple[int, ...]] = []
        self.values: list[float] = []
        self.stretches: dict[str, Any] = {}
        self.box_depth = 0

    def flush(self) -> int:
        """Appends the plain gates that have gathered, and returns the number of operations."""
        if self.rows:
            self.circuit.append_rows(self.rows, self.values)
            self.rows, self.values = [], []
        return len(self.circuit)

    def read(self, source: Any, qubits: Sequence[int], clbits: Sequence[int]) -> None:
        wires = dict(zip([*source.qubits, *source.clbits], [*qubits, *clbits], strict=True))
        for instruction in source.data:
            on = [wires[qubit] for qubit in instruction.qubits]
            if instruction.is_standard_gate():
                self.gate(instruction.name, on, instruction.params)
            else:
                self.other(instruction.operation, on, [wires[c] for c in instruction.clbits], wires)

    def gate(self, name: str, on: list[int], parameters: Sequence[Any]) -> None:
        angle = parameters[0] if parameters else 0.0
        if name in _CODES and isinstance(angle, float):
            self.rows.append((_CODES[name], on[0], on[-1], 0, 0))
            self.values.append(angle)
        elif name != "global_phase":
            self.flush()
            self.circuit.append(name, on, map(read_angle, parameters))

    def other(self, operation: Any, on: list[int], bits: list[int], wires: Wires) -> None:
        self.flush()
        kinds = qiskit.circuit
        label = operation.name if is_named(operation) else None
        if isinstance(operation, kinds.Measure) or (label and bits):
            self.circuit.measure(on[0], bits[0], label=label)
        elif isinstance(operation, kinds.Reset) or label:
            self.circuit.reset(on[0], label=label)
        elif isinstance(operation, kinds.Barrier):
            if on:
                self.circuit.barrier(on)
        elif isinstance(operation, kinds.Delay):
            self.delay(operation, on[0])
        elif isinstance(operation, PauliRotationGate):
            self.gate(operation.name, on, operation.params)
        elif isinstance(operation, kinds.IfElseOp):
            conditions = _condition(operation.condition, wires), True
            self.branches(zip(conditions, operation.blocks, strict=False), on, bits)
        elif isinstance(operation, kinds.SwitchCaseOp):
            cases = operation.cases_specifier()
            self.branches(((_case(operation.target, k, wires), b) for k, b in cases), on, bits)
        elif isinstance(operation, kinds.ForLoopOp):
            indices, variable, body = operation.params
            for index in indices:
                used = variable is not None and variable in body.parameters
                self.read(body.assign_parameters({variable: index}) if used else body, on, bits)
        elif isinstance(operation, kinds.BoxOp):
            if operation.unit == "expr" and read_length(operation.duration).stretches:
                raise UnsupportedError("a box is not kept, so it cannot give a stretch its length")
            self.box_depth += 1
            self.read(operation.blocks[0], on, bits)
            self.box_depth -= 1
        elif operation.name in ("while_loop", "break_loop", "continue_loop", "store"):
            raise UnsupportedError(
                f"`{operation.name}` cannot be twirled: a circuit is a fixed list of operations, "
                "with no classical computation"
            )
        else:
            self.defined(operation, on, bits)

    def delay(self, operation: Any, qubit: int) -> None:
        duration, unit = operation.params[0], operation.unit
        if unit == "expr":
            self.stretched_delay(duration, qubit)
            return
        if unit not in (*UNITS, "ps") or isinstance(duration, ParameterExpression):
            raise UnsupportedError(f"a delay must be a number, not {duration}: schedule or bind it")
        self.circuit.delay(qubit, *((duration / 1e3, "ns") if unit == "ps" else (duration, unit)))

    def stretched_delay(self, duration: Any, qubit: int) -> None:
        # Blocks may each declare a stretch of one name, and those must not become one.
        for stretch in expr.iter_identifiers(duration):
            if self.stretches.setdefault(stretch.name, stretch) != stretch:
                raise UnsupportedError(f"two stretches are called `{stretch.name}`: rename one")
        length = read_length(duration)
        if length.stretches and self.box_depth:
            raise UnsupportedError(
                "a stretch in a box takes its length from the box, which is not kept: use barriers"
            )
        self.circuit.stretched_delay(qubit, *length)

    def branches(self, cases: Iterable[tuple[Any, Any]], on: list[int], bits: list[int]) -> None:
        """Reads the block of the first of `cases` whose condition holds."""
        opened = []
        for condition, block in cases:
            first = self.flush()
            if condition is not False:
                self.read(block, on, bits)
            if condition is True:
                break
            if condition is not False:
                opened.append((condition, first, self.flush()))
        self.flush()
        for branch in reversed(opened):
            self.circuit.branch(*branch)

    def defined(self, operation: Any, on: list[int], bits: list[int]) -> None:
        body = getattr(operation, "definition", None)
        synthesised = isinstance(operation, qiskit.circuit.library.PermutationGate)
        if synthesised or not isinstance(operation, qiskit.circuit.Instruction):
            body = QuantumCircuit(len(on), len(bits))
            body.append(operation, body.qubits, body.clbits)
            body = qiskit.transpile(
                body,
                basis_gates=["u", "cx", "swap"],
                optimization_level=0,
                qubits_initially_zero=False,
            )
        if body is None:
            raise UnsupportedError(f"`{operation.name}` cannot be twirled: it has no definition")
        single = _as_one_operation(body) if len(on) <= 2 and not bits else None
        if single is None:
            self.read(body, on, bits)
        else:
            self.circuit.append(single[0], [on[qubit] for qubit in single[1]], single[2])


def _chain(root: Any) -> list[Any]:
    """The operands that one binary operator joins, however they are bracketed."""
    operands, pending = [], [root]
    while pending:
        node = pending.pop()
        if isinstance(node, expr.Binary) and node.op == root.op:
            pending += node.right, node.left
        else:
            operands.append(node)
    return operands


def _in_halves(parts: list[str], symbol: str) -> str:
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return f"({_in_halves(parts[:half], symbol)} {symbol} {_in_halves(parts[half:], symbol)})"


def _spell(node: Any, wires: Wires, read: set[int]) -> str:
    """A classical expression in OpenQASM, on one register `b`. Adds the bits that it has `read`."""
    if isinstance(node, tuple):
        return f"{_spell(expr.lift(node[0]), wires, read)} == {int(node[1])}"
    if isinstance(node, expr.Value):
        return str(int(node.value))
    if isinstance(node, expr.Cast | expr.Unary):
        operand = _spell(node.operand, wires, read)
        if isinstance(node.type, types.Bool):
            return f"{'bool' if isinstance(node, expr.Cast) else '!'}({operand})"
        ones = 2**node.type.width - 1
        if isinstance(node, expr.Unary):
            return f"({operand} ^ {ones})"
        widens = getattr(node.operand.type, "width", 1) <= node.type.width
        return operand if widens else f"({operand} & {ones})"
    if isinstance(node, expr.Index):
        target, index = (_spell(part, wires, read) for part in (node.target, node.index))
        return f"bool({target} >> {index} & 1)"
    if isinstance(node, expr.Binary):
        if node.op.name not in _LOGIC:
            raise UnsupportedError(f"a condition cannot do arithmetic on bits: {node.op.name}")
        symbol = _LOGIC[node.op.name]
        chain = _chain(node) if symbol in _ASSOCIATIVE else []
        if len(chain) > _LONGEST_CHAIN:
            return _in_halves([_spell(part, wires, read) for part in chain], symbol)
        return f"({_spell(node.left, wires, read)} {symbol} {_spell(node.right, wires, read)})"
    variable: Any = getattr(node, "var", None)
    if not isinstance(variable, Clbit | qiskit.ClassicalRegister):
        raise UnsupportedError(f"a condition can test bits and registers, not {node}")
    bits = [wires[bit] for bit in ([variable] if isinstance(variable, Clbit) else variable)]
    read.update(bits)
    if bits == list(range(bits[0], bits[0] + len(bits))):
        return f"b[{bits[0]}:{bits[-1]}]"
    return f"b[{{{', '.join(map(str, bits))}}}]"


def _condition(test: Any, wires: Wires) -> Condition | bool:
    """A test as the OpenQASM reader takes it; True or False if no bit can change that."""
    read = {0}
    spelled = _spell(test, wires, read)
    measured = "".join(f"b[{bit}] = measure q;" for bit in read)
    program = f"qubit q; bit[{max(read) + 1}] b; {measured} if ({spelled}) x q;"
    last = Circuit.from_qasm(program)[-1]
    return last.name == "x" and (last.condition or True)


def _case(target: Any, labels: Sequence[Any], wires: Wires) -> Condition | bool:
    if CASE_DEFAULT in labels:
        return True
    target = expr.lift(target)
    tests = (expr.equal(target, expr.lift(label, target.type)) for label in labels)
    return _condition(functools.reduce(expr.logic_or, tests), wires)


def _as_one_operation(body: Any) -> tuple[str, tuple[int, ...], list[Angle]] | None:
    """What a definition comes to by the rule for OpenQASM's, if that is one operation."""
    if not 1 < len(body.data) <= 256:
        return None
    operations = list(from_qiskit(body))
    if any(op.name not in _CODES for op in operations):
        return None
    # Each distinct symbolic angle becomes an argument of the gate.
    symbols = dict.fromkeys(op.angle for op in operations if isinstance(op.angle, Expression))
    meanings = {f"t{i}": symbol for i, symbol in enumerate(symbols)}
    spellings: dict[Any, str] = {None: "", **{symbol: name for name, symbol in meanings.items()}}
    lines = "".join(
        f"{op.name}({spellings.get(op.angle, op.angle)}) {','.join('ab'[q] for q in op.qubits)};"
        for op in operations
    )
    inputs = "".join(f"input float {name};" for name in meanings)
    call = f"g({', '.join(meanings)}) {', '.join('ab'[: body.num_qubits])}"
    found = list(Circuit.from_qasm(f"gate {call} {{{lines}}} {inputs} qubit a; qubit b; {call};"))
    if len(found) != 1:
        return None
    name, qubits, angle = found[0][:3]
    angles = [] if angle is None else [translate(angle, meanings.__getitem__, _apply)]
    return name, qubits, angles


def _apply(function: str, argument: Expression) -> Expression:
    return argument.apply(function)


def _declare(circuit: Circuit, registers: Sequence[Any], bits: Sequence[Any], name: str) -> None:
    """Keeps the registers if they cover the bits in order; else puts all in one."""
    regular = [bit for register in registers for bit in register] == list(bits)
    sizes = [(r.name, r.size) for r in registers] if regular else [(name, len(bits))]
    taken = {register.name for register in circuit.registers}
    for label, size in sizes:
        circuit.add_register(label + "_" * (label in taken), size, classical=name == "c")


def from_qiskit(circuit: QuantumCircuit) -> Circuit:
    """Converts a circuit, with its registers and its parameters in Qiskit's order.

    One with a layout is on physical qubits. `to_qiskit(..., like=circuit)` restores the rest.
    A custom gate whose definition is one operation stays that operation. Long sums and products are
    regrouped to fit the limit on nesting, which changes only their rounding.
    """
    if not isinstance(circuit, QuantumCircuit):
        raise TypeError(f"expected a QuantumCircuit, not {type(circuit).__name__}")
    physical = circuit.layout is not None
    converted = Circuit(circuit.num_qubits if physical else 0, physical=physical)
    if not physical:
        _declare(converted, circuit.qregs, circuit.qubits, "q")
    _declare(converted, circuit.cregs, circuit.clbits, "c")
    counters = {op.params[1] for op in circuit.data if op.name == "for_loop"}
    for parameter in circuit.parameters:
        if parameter not in counters:
            converted.add_parameter(parameter.name)
    reader = _Reader(converted)
    reader.read(circuit, range(circuit.num_qubits), range(circuit.num_clbits))
    reader.flush()
    return converted
