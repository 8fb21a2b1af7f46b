"""A job on a chain of 50 qubits beside the bare circuit, on the timed `mps` simulator.

To be quick, the shots of each of the job's circuits share two draws of the stochastic noise. That
adds scatter which a device would not have. The bare circuit gets exact readout and no shot noise.
"""

import math
import warnings

import numpy as np

import reas

QUBITS, STEPS, BUDGET, TRAJECTORIES = 50, 6, 1_000_000, 2
LINKS = [(q, q + 1) for q in (*range(0, QUBITS - 1, 2), *range(1, QUBITS - 1, 2))]
OBSERVABLES = [f"Z{q}" for q in range(QUBITS)] + [f"Z{a} Z{b}" for a, b in LINKS]
MPS = {"method": "mps", "cutoff": 1e-9}


def make_target():
    target = reas.Target(QUBITS).set_lifetimes(t1=200e-6, t2=150e-6)
    target.add_gate("rz", duration=0, error=0).add_gate("measure", duration=1e-6, error=0.01)
    for gate in ("sx", "x", "rx"):
        target.add_gate(gate, duration=32e-9, error=3e-4)
    for link in LINKS:
        target.add_gate("rzz", link, duration=68e-9, error=5e-3)
    return target.set_range("rzz", 0, math.pi / 2)


def ising():
    circuit = reas.Circuit(QUBITS)
    for _ in range(STEPS):
        for qubit in range(QUBITS):
            circuit.append("rx", qubit, 0.3)
        for link in LINKS:
            circuit.append("rzz", link, 0.6)
    return circuit


def main():
    target, circuit = make_target(), ising()
    noise = reas.NoiseModel.from_target(target, coherent=True, seed=1)
    ideal = reas.simulate(circuit, None, OBSERVABLES, **MPS).mean
    bare = reas.simulate(circuit, noise, OBSERVABLES, trajectories=1000, **MPS).mean
    device = reas.Simulator(noise, seed=1, trajectories=TRAJECTORIES, **MPS)
    answer = reas.estimate(circuit, OBSERVABLES, device, target=target, budget=BUDGET)
    errors = [math.sqrt(np.mean(np.square(x))) for x in (bare - ideal, answer.mean - ideal)]
    covered = np.mean(abs(answer.mean - ideal) < 1.96 * answer.error)
    print(f"RMS error: bare {errors[0]:.4f}, {answer.job.method} {errors[1]:.4f}", end=", ")
    print(f"which is {errors[0] / errors[1]:.1f} times nearer; {covered:.0%} covered")


if __name__ == "__main__":
    warnings.simplefilter("ignore", reas.DiagnosticWarning)
    main()
