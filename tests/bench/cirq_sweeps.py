"""What a Cirq sweep costs beside its table of parameters, and how many pulses an instance has.

    cirq_sweeps.py [INSTANCES]

The circuit is 20 cycles of PhasedXZ gates and entanglers on a grid of 100 qubits. Each row runs in
a process of its own, so that its peak memory is its own. The goal is a sweep that takes at most
twice the memory of its table, and for more instances only the time that the table does.
"""

import resource
import subprocess
import sys
import time
import warnings

import cirq
import numpy as np

import reas

SIDE, CYCLES = 10, 20
ROWS = {
    "CZ**t, default": (cirq.CZ**0.3, {}),
    "CZ**t, merge": (cirq.CZ**0.3, {"merge": True}),
    "CZ**t, virtual": (cirq.CZ**0.3, {"virtual": True}),
    "SYC, virtual": (cirq.FSimGate(np.pi / 2, np.pi / 6), {"virtual": True}),
}


def grid_circuit(entangler):
    random, qubits = np.random.default_rng(1), cirq.GridQubit.square(SIDE)
    circuit = cirq.Circuit()
    for cycle in range(CYCLES + 1):
        circuit += cirq.Moment(
            cirq.PhasedXZGate(x_exponent=x, z_exponent=z, axis_phase_exponent=axis).on(qubit)
            for qubit, (x, z, axis) in zip(qubits, random.random((len(qubits), 3)), strict=True)
        )
        step = (cycle % 2, 1 - cycle % 2)
        starts = range(cycle // 2 % 2, SIDE - 1, 2) if cycle < CYCLES else ()
        circuit += cirq.Moment(
            entangler(q, q + step) for q in qubits if (q.row if step[0] else q.col) in starts
        )
    return circuit + cirq.measure(*qubits, key="m")


def pulses(circuit):
    """One-qubit gates that are no turn about Z."""
    gates = (op.gate for op in circuit.all_operations() if len(op.qubits) == 1)
    return sum(getattr(g, "x_exponent", not isinstance(g, cirq.ZPowGate)) != 0 for g in gates)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(row, instances):
    entangler, options = ROWS[row]
    circuit = grid_circuit(entangler)
    twirl = reas.Twirl(reas.cirq.from_cirq(circuit, whole=True), 1, **options)
    memory, start = peak_megabytes(), time.process_time()
    table_bytes = twirl.parameters(instances).nbytes
    middle = time.process_time()
    template, _ = reas.cirq.sweep(twirl, instances, like=circuit)
    seconds, memory = time.process_time() - middle, peak_megabytes() - memory
    print(
        f"{row:16} table {middle - start:5.2f} s {table_bytes / 2**20:5.0f} MiB, "
        f"sweep {seconds:5.2f} s {memory:5.0f} MiB, "
        f"{pulses(template)} pulses for {pulses(circuit)}"
    )


if __name__ == "__main__":
    count = sys.argv[1] if len(sys.argv) > 1 else "1000"
    if len(sys.argv) > 2:
        warnings.simplefilter("error", reas.InputWarning)
        measure(sys.argv[2], int(count))
    else:
        for name in ROWS:
            subprocess.run([sys.executable, __file__, count, name], check=True)
