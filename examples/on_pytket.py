"""Estimates observables of a pytket circuit, run in Quantinuum's gates: python on_pytket.py"""

import re

import numpy as np
from pytket import Bit, Circuit, OpType
from pytket.passes import AutoRebase
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str

import reas

# A rebase translates gate by gate. A pass that optimises would undo the twirl.
to_quantinuum = AutoRebase({OpType.Rz, OpType.PhasedX, OpType.ZZPhase})
random = np.random.default_rng(1)


def sample(circuit, shots, bits):
    """Stands for `backend.run_circuit(circuit, shots).get_counts(bits)`, with no noise."""
    gates = Circuit(circuit.n_qubits)
    for command in circuit:
        if command.op.type not in (OpType.Measure, OpType.Barrier):
            gates.add_gate(command.op, command.args)
    qubit_of = {bit: qubit.index[0] for qubit, bit in circuit.qubit_to_bit_map.items()}
    drawn = random.multinomial(shots, abs(gates.get_statevector()) ** 2)
    counts = {}
    for state, count in zip(np.ndindex(*[2] * circuit.n_qubits), drawn, strict=True):
        key = tuple(state[qubit_of[bit]] if bit in qubit_of else 0 for bit in bits)
        counts[key] = counts.get(key, 0) + count
    return counts


def executor(circuits, shots):
    for circuit in circuits:
        text = circuit.to_qasm(dialect="tket")
        native = circuit_from_qasm_str(text, maxwidth=max(circuit.num_clbits, 32))
        to_quantinuum.apply(native)
        # pytket sorts registers by name, so ask for the bits in the order of reas, bit 0 last.
        registers = re.findall(r"creg (\w+)\[(\d+)\]", text)
        bits = [Bit(name, i) for name, size in registers for i in range(int(size))][::-1]
        counts = sample(native, shots, bits)
        yield {"".join(map(str, key)): count for key, count in counts.items()}


def estimate(circuit, observables, budget):
    converted = reas.Circuit.from_qasm(circuit_to_qasm_str(circuit, header="hqslib1"))
    return reas.estimate(converted, observables, executor, method="suppress", budget=budget)


# pytket counts angles in half turns, and its OpenQASM in radians.
CIRCUIT = Circuit(3).Ry(0.3, 0).PhasedX(0.4, 0.1, 1).H(2).ZZPhase(0.2, 0, 1).ZZPhase(-0.15, 1, 2)

if __name__ == "__main__":
    print(estimate(CIRCUIT, ["Z0", "X0", "Y1 Z2"], budget=20_000))
