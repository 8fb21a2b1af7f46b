"""Measurement keys. Cirq measures all qubits of a key at one time, and reas one by one."""

from __future__ import annotations

from collections import Counter, deque

from ..circuit import Circuit, Operation, Register
from ..errors import UnsupportedError
from ..symbolic import Condition
from .whole import WholeGate, join_spellings

#: For each classical bit that is measured: its key, its place there, and the key's size.
Places = dict[int, tuple[str, int, int]]
Item = Operation | WholeGate


def read_by(condition: Condition | None) -> set[int]:
    """The classical bits that it tests."""
    return (
        set()
        if condition is None
        else set(condition.clbits).union(*map(read_by, condition.operands))
    )


def _reorder(
    operations: list[Item], whole: dict[int, Register]
) -> tuple[list[Item], set[Register]]:
    """Holds back what follows a measurement until its register is complete.

    Returns the new order, and the registers that cannot be completed so.
    """
    done: list[Item] = []
    deferred: list[Item] = []
    held: dict[Register, set[int]] = {}  # wires: a qubit, or the complement of a bit
    blocked: set[int] = set()
    queue = deque(operations)
    while queue:
        op = queue.popleft()
        bits = read_by(op.condition) if op.clbit is None else {op.clbit}
        wires = set() if op.name == "barrier" else {*op.qubits, *(~bit for bit in bits)}
        if wires & blocked:
            deferred.append(op)
            blocked |= wires
            continue
        done.append(op)
        if op.clbit is not None and (home := whole.get(op.clbit)):
            held.setdefault(home, set()).update(wires)
            blocked |= wires
            if len(held[home]) == 2 * len(home.members):
                del held[home]
                queue.extendleft(reversed(deferred))
                deferred, blocked = [], set().union(*held.values())
    return done, set(held)


def gather_measurements(circuit: Circuit) -> tuple[list[Item], Places]:
    """The operations in an order that Cirq can run, and where each bit goes.

    A register is one key if its bits can be measured together; else each is a key, `name[i]`.
    """
    operations = join_spellings(list(circuit))
    if any(op.clbit is not None and op.condition is not None for op in operations):
        raise UnsupportedError("Cirq has no conditioned measurement")
    times = Counter(op.clbit for op in operations)
    registers = [register for register in circuit.registers if register.classical]
    whole = {r for r in registers if all(times[bit] == 1 for bit in r.members)}
    while True:
        ordered, stuck = _reorder(operations, {bit: r for r in whole for bit in r.members})
        if not stuck:
            break
        whole -= stuck
    places = {}
    for register in registers:
        name, size = register.name, len(register.members)
        for place, bit in enumerate(register.members):
            if times[bit]:
                together = register in whole or size == 1
                places[bit] = (name, place, size) if together else (f"{name}[{place}]", 0, 1)
    return ordered, places
