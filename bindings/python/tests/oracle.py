"""What a Qiskit circuit does, worked out with numpy and Qiskit's matrices alone."""

import operator
from pathlib import Path

import numpy as np
from qiskit.circuit import CircuitError, Clbit
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Operator

ROOT = Path(__file__).resolve().parents[3]
DATA = ROOT / "tests" / "data"
PUBLIC = ROOT.parent / "shared" / "public"

_BINARY = {
    **dict.fromkeys(["LOGIC_AND", "BIT_AND"], operator.and_),
    **dict.fromkeys(["LOGIC_OR", "BIT_OR"], operator.or_),
    "BIT_XOR": operator.xor,
    "SHIFT_RIGHT": operator.rshift,
    "EQUAL": operator.eq,
    "NOT_EQUAL": operator.ne,
    "LESS": operator.lt,
    "LESS_EQUAL": operator.le,
    "GREATER": operator.gt,
    "GREATER_EQUAL": operator.ge,
}


def _value(node, bit):
    if isinstance(node, tuple):
        return _value(node[0], bit) == node[1]
    if isinstance(node, expr.Value):
        return node.value
    if isinstance(node, expr.Unary):
        inverts = node.op.name == "BIT_NOT" and hasattr(node.type, "width")
        operand = _value(node.operand, bit)
        return ~operand % 2**node.type.width if inverts else not operand
    if isinstance(node, expr.Cast):
        operand = _value(node.operand, bit)
        return operand % 2**node.type.width if hasattr(node.type, "width") else bool(operand)
    if isinstance(node, expr.Index):
        return _value(node.target, bit) >> _value(node.index, bit) & 1
    if isinstance(node, expr.Binary):
        return _BINARY[node.op.name](_value(node.left, bit), _value(node.right, bit))
    node = getattr(node, "var", node)
    bits = [node] if isinstance(node, Clbit) else node
    return sum(bit(member) << i for i, member in enumerate(bits))


def apply(state, matrix, qubits):
    """The state, with an axis for each qubit, after a matrix whose first qubit is the lowest."""
    axes = list(qubits)[::-1]
    tensor = np.reshape(matrix, [2] * 2 * len(axes))
    product = np.tensordot(tensor, state, (range(len(axes), 2 * len(axes)), axes))
    return np.moveaxis(product, range(len(axes)), axes)


def _steps(circuit, wires):
    for instruction in circuit.data:
        if instruction.name not in ("barrier", "delay"):
            on = [wires[bit] for bit in instruction.qubits]
            yield instruction.operation, on, [wires[bit] for bit in instruction.clbits], wires


def _run(steps, branches):
    for operation, on, bits, wires in steps:
        if operation.name in ("measure", "reset"):
            moves = [np.diag([1, 0]), np.diag([0, 1]) if bits else [[0, 1], [0, 0]]]
            split = [
                (apply(state, move, on), {**record, **dict.fromkeys(bits, outcome)})
                for state, record in branches
                for outcome, move in enumerate(moves)
            ]
            branches = [branch for branch in split if np.linalg.norm(branch[0]) > 1e-9]
        elif operation.name == "if_else":
            sides = [[], []]
            for state, record in branches:
                holds = _value(operation.condition, lambda b, r=record, w=wires: r.get(w[b], 0))
                sides[not holds].append((state, record))
            for side, block in enumerate(operation.blocks):
                inner = dict(zip([*block.qubits, *block.clbits], [*on, *bits], strict=True))
                sides[side] = _run(_steps(block, inner), sides[side])
            branches = sides[0] + sides[1]
        elif on:
            try:
                matrix = operation.to_matrix()
            except CircuitError:
                matrix = Operator(operation).data
            branches = [(apply(state, matrix, on), record) for state, record in branches]
    return branches


def branches(circuit):
    """The unnormalised state and the measured bits, for each course that a run from 0 can take."""
    wires = {bit: circuit.find_bit(bit).index for bit in [*circuit.qubits, *circuit.clbits]}
    start = np.zeros([2] * circuit.num_qubits)
    start.flat[0] = 1
    return _run(_steps(circuit, wires), [(start, {})])


def fingerprint(circuit):
    """A few numbers that depend on the outcomes, and on the state that comes with each.

    Each is the mean, over the outcomes, of random weights of the bits times the overlap of the
    state with a random one. The circuit starts from a random state too.
    """
    random = np.random.default_rng(5)
    kets = random.normal(size=(5, circuit.num_qubits, 2, 2)) @ [1, 1j]
    kets /= np.linalg.norm(kets, axis=2, keepdims=True)
    weights = random.uniform(0.5, 1.5, size=(4, circuit.num_clbits, 2))

    wires = {bit: circuit.find_bit(bit).index for bit in [*circuit.qubits, *circuit.clbits]}
    steps = list(_steps(circuit, wires))
    # A qubit that is reset before it meets another starts from 0, which saves a branch.
    met = set()
    for operation, on, _, _ in steps:
        if operation.name == "reset" and on[0] not in met:
            kets[4, on[0]] = 1, 0
        if len(on) > 1 or operation.name in ("measure", "if_else"):
            met.update(on)
    state = np.ones(())
    for ket in kets[4]:
        state = np.multiply.outer(state, ket)
    # Measurements that nothing follows are summed over at the end, without branching.
    last, busy_qubits, busy_bits = {}, set(), set()
    for index in reversed(range(len(steps))):
        operation, on, bits, _ = steps[index]
        if operation.name == "measure" and on[0] not in busy_qubits and bits[0] not in busy_bits:
            last[on[0]] = bits[0]
            del steps[index]
        busy_qubits.update(on)
        busy_bits.update(bits)
    totals = np.zeros(4)
    for final, record in _run(steps, [(state, {})]):
        for probe in range(4):
            amplitudes = final
            for qubit in reversed(range(circuit.num_qubits)):
                bra = kets[probe, qubit] * np.sqrt(2)
                if qubit in last:
                    bra = np.diag(bra * np.sqrt(weights[probe, last[qubit]]))
                amplitudes = np.tensordot(amplitudes, bra, (qubit, 0))
            others = set(range(circuit.num_clbits)) - set(last.values())
            factor = np.prod([weights[probe, bit, record.get(bit, 0)] for bit in others])
            totals[probe] += factor * np.sum(np.abs(amplitudes) ** 2)
    return totals


def assert_same_behaviour(circuit, expected):
    assert (circuit.num_qubits, circuit.num_clbits) == (expected.num_qubits, expected.num_clbits)
    np.testing.assert_allclose(fingerprint(circuit), fingerprint(expected), rtol=1e-7, atol=1e-13)
