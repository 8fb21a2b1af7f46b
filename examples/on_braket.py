"""Estimates observables of a Braket circuit on Braket's local simulator: python on_braket.py"""

from collections import Counter

from braket.circuits import Circuit
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program

import reas


def braket_executor(device, dialect="braket"):
    """An executor for a Braket device. Hardware needs "braket-verbatim" or "braket-ionq"."""

    def run(circuits, shots):
        programs = [Program(source=circuit.to_qasm(dialect=dialect)) for circuit in circuits]
        tasks = [device.run(program, shots=shots) for program in programs]
        return [counts_of(task.result(), c) for task, c in zip(tasks, circuits, strict=True)]

    return run


def counts_of(result, circuit):
    """Braket's keys have the first bit on the left, and leave out those that are not measured.

    So do not hand them to reas as they are. This takes a circuit that measures each qubit once.
    """
    clbit = {op.qubits[0]: op.clbit for op in circuit if op.name == "measure"}
    counts = Counter()
    for key, shots in result.measurement_counts.items():
        digits = zip(result.measured_qubits, key, strict=True)
        counts[sum(int(digit) << clbit[qubit] for qubit, digit in digits)] += shots
    return counts


def estimate(circuit, observables, budget):
    """Runs a Braket circuit as IonQ's Aria would get it."""
    return reas.estimate(
        reas.Circuit.from_qasm(circuit.to_ir("OPENQASM").source),
        observables,
        braket_executor(LocalSimulator(), dialect="braket-ionq"),
        positive="rxx",  # IonQ's entangler turns one way only
        method="suppress",
        budget=budget,
    )


CIRCUIT = Circuit().ry(0, 0.9).rx(1, 0.4).xx(0, 1, 0.7).xx(1, 2, -0.5)

if __name__ == "__main__":
    print(estimate(CIRCUIT, ["Z0", "X0", "Y1 Z2"], budget=20_000))
