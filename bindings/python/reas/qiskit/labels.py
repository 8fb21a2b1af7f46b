"""IBM's named measurements and resets, and delays in stretches, to and from Qiskit."""

from __future__ import annotations

import functools
import re
import sys
from collections import defaultdict
from typing import Any

from qiskit.circuit import Delay, Duration, Instruction, Measure, QuantumCircuit, Reset
from qiskit.circuit.classical import expr, types

from ..circuit import Length, Operation
from ..errors import UnsupportedError

# By the start of the name. An instruction of another class could mean anything by `measure_x`.
_IBM_CLASSES = {
    "measure_reset": "MeasureReset",
    "measure_": "MidCircuitMeasure",
    "reset_": "MidCircuitReset",
}
_NUMBERED = re.compile(r"(measure|reset|measure_reset)_\d+|measure_reset")


class NamedInstruction(Instruction):  # type: ignore[misc]
    """A device's own measurement or reset, where IBM's package is not in use."""

    def __init__(self, name: str) -> None:
        super().__init__(name, 1, int(name.startswith("measure")), [])


def is_named(operation: Any) -> bool:
    """Whether it is a measurement or a reset that the device knows by a name of its own."""
    name = operation.name
    if not name.startswith(tuple(_IBM_CLASSES)) or getattr(operation, "params", True):
        return False
    if (operation.num_qubits, operation.num_clbits) != (1, int(name.startswith("measure"))):
        return False
    return (
        isinstance(operation, NamedInstruction | Measure | Reset)
        or any(kind.__name__ in _IBM_CLASSES.values() for kind in type(operation).__mro__)
        or (operation.definition is None and bool(_NUMBERED.fullmatch(name)))
    )


def _number(node: Any) -> float:
    if isinstance(node, expr.Value):
        return float(node.value)
    if isinstance(node, expr.Cast) and isinstance(node.type, types.Float):
        return _number(node.operand)
    raise UnsupportedError(f"a stretch can be scaled by a plain number, not by {node}")


def read_length(root: Any) -> Length:
    """A duration that is an expression, as a sum of multiples."""
    length = Length(defaultdict(float), defaultdict(float))
    pending = [(root, 1.0)]
    while pending:
        node, factor = pending.pop()
        operator = node.op.name if isinstance(node, expr.Binary | expr.Unary) else None
        if isinstance(node, expr.Stretch):
            length.stretches[node.name] += factor
        elif isinstance(node, expr.Value):
            amount, unit = node.value.value(), node.value.unit()
            amount, unit = (amount / 1e3, "ns") if unit == "ps" else (amount, unit)
            length.fixed[unit] += factor * amount
        elif operator in ("ADD", "SUB"):
            pending += (node.right, factor if operator == "ADD" else -factor), (node.left, factor)
        elif operator == "NEGATE":
            pending.append((node.operand, -factor))
        elif operator == "MUL" and isinstance(node.right.type, types.Duration):
            pending.append((node.right, factor * _number(node.left)))
        elif operator == "MUL":
            pending.append((node.left, factor * _number(node.right)))
        elif operator == "DIV" and _number(node.right) != 0:
            pending.append((node.left, factor / _number(node.right)))
        else:
            raise UnsupportedError(f"a delay is a sum of stretches and durations, not {node}")
    return length


def _duration(unit: str, amount: float) -> Any:
    if unit != "dt":
        return expr.lift(getattr(Duration, unit)(amount))
    whole = amount.is_integer()
    return expr.lift(Duration.dt(int(amount))) if whole else expr.mul(Duration.dt(1), amount)


def _delay(length: Length, out: QuantumCircuit) -> Any:
    terms = []  # each with whether it is subtracted
    for name, factor in length.stretches.items():
        stretch = out.get_stretch(name)
        terms.append((factor < 0, stretch if abs(factor) == 1 else expr.mul(stretch, abs(factor))))
    terms += [(amount < 0, _duration(unit, abs(amount))) for unit, amount in length.fixed.items()]
    terms.sort(key=lambda term: term[0])
    first = expr.sub(Duration.dt(0), terms[0][1]) if terms[0][0] else terms[0][1]
    return Delay(
        functools.reduce(lambda a, b: (expr.sub if b[0] else expr.add)(a, b[1]), terms[1:], first)
    )


def write_labelled(op: Operation, out: QuantumCircuit) -> Any:
    """The instruction for an operation with a label or a length. `out` gets its stretches."""
    if op.length is not None:
        for name in op.length.stretches:
            if not out.has_stretch(name):
                out.add_stretch(name)
        return _delay(op.length, out)
    label = str(op.label)
    kind = next(kind for start, kind in _IBM_CLASSES.items() if label.startswith(start))
    return getattr(sys.modules.get("qiskit_ibm_runtime.circuit"), kind, NamedInstruction)(label)
