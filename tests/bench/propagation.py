"""`pauli` beside monoprop, on the 127-qubit kicked Ising circuits of Kim et al., Nature 618, 500.

`make bench-pauli` runs this. reas is timed from the circuit to the value; of monoprop only the
propagation and the value are timed. The true values are from Begušić, Gray and Chan
(arXiv:2308.05077): exact for figure 3b, and their best converged for figure 4b.
"""

import argparse
import math
import os
import re
import time
import warnings
from dataclasses import dataclass
from pathlib import Path

os.environ["monoprop_NUM_THREADS"] = "1"  # noqa: SIM112

from monoprop import Circuit, ExpGate, Pauli, PauliOperator, PauliPropagator

import reas

NUM_QUBITS = 127
ROWS = [(0, 13), (18, 32), (37, 51), (56, 70), (75, 89), (94, 108), (113, 126)]
#: The first of four bridges between two rows, and its neighbours above and below.
BRIDGES = [(14, 0, 18), (33, 20, 39), (52, 37, 56), (71, 58, 77), (90, 75, 94), (109, 96, 114)]
LINKS = [(qubit, qubit + 1) for first, last in ROWS for qubit in range(first, last)] + [
    (bridge + i, end + 4 * i) for bridge, *ends in BRIDGES for i in range(4) for end in ends
]


@dataclass
class Figure:
    name: str
    steps: int
    observable: str
    truth: dict[int, float]  # by the angle, in units of π/32


FIGURE_3B = Figure(
    "3b",
    5,
    "Z8 Y9 Z12 X13 Z17 Z28 X29 Y30 X31 Z32",
    {2: -0.0006011, 4: -0.0077148, 6: -0.0233923, 8: -0.0128409, 10: 0.0943015, 12: 0.3174751},
)
FIGURE_4B = Figure("4b", 20, "Z62", {2: 0.97875, 3: 0.92581, 4: 0.84941, 5: 0.79701, 6: 0.68088})
WORK = [(FIGURE_3B, 1e-3), (FIGURE_3B, 1e-4), (FIGURE_4B, 2e-4)]


def ours(figure, angle, cutoff, threads=1):
    circuit = reas.Circuit(NUM_QUBITS)
    for _ in range(figure.steps):
        for qubit in range(NUM_QUBITS):
            circuit.append("rx", qubit, angle)
        for link in LINKS:
            circuit.append("rzz", link, -math.pi / 2)
    options = {"method": "pauli", "cutoff": cutoff, "threads": threads, "progress": False}
    return lambda: reas.simulate(circuit, None, figure.observable, **options).mean[0]


def peer(figure, angle, cutoff):
    def gate(letters, qubits):
        return ExpGate(PauliOperator({Pauli(letters, qubits): 1.0}, num_qubits=NUM_QUBITS))

    step = [gate("X", qubit) for qubit in range(NUM_QUBITS)] + [gate("ZZ", link) for link in LINKS]
    parameters = [-angle / 2] * NUM_QUBITS + [math.pi / 4] * len(LINKS)
    circuit = Circuit(
        gates=step * figure.steps, system_size=NUM_QUBITS, parameters=parameters * figure.steps
    )
    letters = {int(factor[1:]): factor[0] for factor in figure.observable.split()}
    string = "".join(letters.get(qubit, "I") for qubit in range(NUM_QUBITS))

    def run():
        observable = PauliOperator({string: 1.0}, num_qubits=NUM_QUBITS)
        propagator = PauliPropagator(observable, [], cutoff=NUM_QUBITS, lower_atol=cutoff)
        propagator.propagate(circuit)
        return propagator.expectation_value()

    return run


def timed(run, clock=time.process_time):
    """The value, and the best time of up to three runs."""
    times = []
    while len(times) < 3 and sum(times) < 2:
        start = clock()
        value = run()
        times.append(clock() - start)
    return value, min(times)


def compare(figure, cutoff):
    totals, squares = [0.0, 0.0], [0.0, 0.0]
    for turn, truth in figure.truth.items():
        cells = []
        for side, entrant in enumerate([ours, peer]):
            value, seconds = timed(entrant(figure, turn * math.pi / 32, cutoff))
            totals[side] += seconds
            squares[side] += (value - truth) ** 2 / len(figure.truth)
            cells.append(f"{seconds:7.3f} s, off by {value - truth:+.1e}")
        print(f"  {turn:2}π/32  reas {cells[0]}   monoprop {cells[1]}", flush=True)
    errors = [math.sqrt(square) for square in squares]
    print(
        f"figure {figure.name} at {cutoff:g}: {totals[0]:.3g} s, {totals[1] / totals[0]:.1f} times "
        f"as fast as monoprop; root mean square error {errors[0]:.2g}, against {errors[1]:.2g}"
    )
    assert errors[0] <= 2 * errors[1]


def compare_threads():
    for figure, turn, cutoff in [(FIGURE_3B, 8, 1e-4), (FIGURE_4B, 7, 2e-4)]:
        runs = [ours(figure, turn * math.pi / 32, cutoff, threads) for threads in (1, 2)]
        one, two = (timed(run, time.perf_counter) for run in runs)
        assert one[0] == two[0]
        print(f"figure {figure.name}, two threads: {one[1] / two[1]:.2f} times one")


def peak_bytes():
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024


def measure_memory(turns=11):
    """Z on all qubits meets two layers of rotations, which make it 4^turns terms."""
    circuit = reas.Circuit(NUM_QUBITS)
    for layer, count in enumerate([1, turns, turns], start=1):
        for qubit in range(turns):
            circuit.append("swap", (qubit, qubit + layer * turns))
        for qubit in range(count):
            circuit.append("rx", qubit, 0.7)
    for qubit in range(NUM_QUBITS):
        circuit.append("z", qubit)
    string = " ".join(f"Z{qubit}" for qubit in range(NUM_QUBITS))
    before = peak_bytes()
    value = reas.simulate(circuit, None, string, method="pauli", cutoff=0, threads=1).mean[0]
    assert math.isclose(value, math.cos(0.7) ** (1 + 2 * turns))
    print(f"{(peak_bytes() - before) / 4**turns:.0f} bytes for each of {4**turns:,} terms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=["memory", "3b", "4b", "threads"])
    rows = parser.parse_args().rows
    warnings.simplefilter("ignore", reas.SimulationWarning)
    if "memory" in rows:
        measure_memory()
    for figure, cutoff in WORK:
        if figure.name in rows:
            compare(figure, cutoff)
    if "threads" in rows:
        compare_threads()
