"""The simulators beside Qiskit Aer, qsim and Qulacs. `make bench-simulators` runs this.

Each peer gets every noisy gate as one ready-made gate, and the best of several settings; only its
engine is timed. reas is timed from Python, from the circuit and the noise model to the values. All
times are the best of a few runs, and outputs are compared first.
"""

import argparse
import ctypes
import json
import os
import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial, reduce
from pathlib import Path

import cirq
import numpy as np
import qiskit
import qsimcirq
import qulacs
from qiskit.quantum_info import Pauli
from qiskit_aer import AerSimulator
from scipy.linalg import expm

import reas

NOISE = Path(__file__).parents[1] / "data" / "reference" / "deep.noise.json"
LETTERS = {letter: Pauli(letter).to_matrix() for letter in "IXYZ"}


@dataclass
class Gate:
    """A matrix, whose first qubit is the least significant bit; a named rotation if it is one."""

    qubits: tuple[int, ...]
    matrix: np.ndarray
    name: str | None = None
    angle: float = 0.0


@dataclass
class Entrant:
    """`run` gives the seconds that count; `values` gives the ⟨Z⟩ to compare."""

    name: str
    run: Callable[[], float]
    values: Callable[[], np.ndarray]
    tolerance: float = 1e-9


def pauli(letters):
    return reduce(np.kron, [LETTERS[letter] for letter in reversed(letters)])


def rotation(name, qubits, angle):
    return Gate(tuple(qubits), expm(-0.5j * angle * pauli(name[1:].upper())), name, angle)


def timed(function, part=None):
    """The seconds of a call, or the `part` of them that its result reports.

    One thread is timed by the processor, which other programs on the machine disturb least.
    """
    wall, processor = time.perf_counter(), time.process_time()
    result = function()
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    alone = os.environ.get("OMP_NUM_THREADS") == "1"
    return (part(result) if part else wall) * (processor / wall if alone else 1)


def memory(field):
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024


def ours(circuit, noise, qubits, compared=1, also=(), **keywords):
    observables = [*(f"Z{q}" for q in qubits), *also]

    def simulate():
        target = circuit() if callable(circuit) else circuit
        return reas.simulate(target, noise, observables, progress=False, **keywords)

    return Entrant(
        "reas", partial(timed, simulate), lambda: simulate().values[:compared, : len(qubits)]
    )


def aer(num_qubits, circuits, qubits, scale=1, tolerance=1e-9, **settings):
    built = [qiskit.QuantumCircuit(num_qubits) for _ in circuits]
    for circuit, gates in zip(built, circuits, strict=True):
        for gate in gates:
            if gate.name in ("rx", "rz", "rzz"):
                getattr(circuit, gate.name)(gate.angle, *gate.qubits)
            elif gate.name:
                getattr(circuit, gate.name)(*gate.qubits)
            else:
                circuit.unitary(gate.matrix, gate.qubits)
        for qubit in qubits:
            circuit.save_expectation_value(Pauli("Z"), [qubit], label=str(qubit))
    simulator = AerSimulator(enable_truncation=False, **settings)

    def run():
        return scale * timed(
            lambda: simulator.run(built, shots=1).result(),
            lambda result: result.metadata["time_taken_execute"],
        )

    def values():
        result = simulator.run(built, shots=1).result()
        return np.array([[result.data(i)[str(q)] for q in qubits] for i in range(len(built))])

    return Entrant("Aer", run, values, tolerance)


def qulacs_entrant(num_qubits, circuits, qubits, scale=1, fusion=None):
    built = [qulacs.QuantumCircuit(num_qubits) for _ in circuits]
    for circuit, gates in zip(built, circuits, strict=True):
        for gate in gates:
            if gate.name == "rx":
                circuit.add_RotX_gate(*gate.qubits, gate.angle)
            elif gate.name == "rzz":
                circuit.add_multi_Pauli_rotation_gate(list(gate.qubits), [3, 3], -gate.angle)
            else:
                circuit.add_dense_matrix_gate(list(gate.qubits), gate.matrix)
        if fusion:
            qulacs.circuit.QuantumCircuitOptimizer().optimize(circuit, fusion)

    def evolve(circuit):
        state = qulacs.QuantumState(num_qubits)
        circuit.update_quantum_state(state)
        return state

    def values():
        return np.array(
            [[2 * s.get_zero_probability(q) - 1 for q in qubits] for s in map(evolve, built)]
        )

    return Entrant("Qulacs", lambda: scale * sum(timed(partial(evolve, c)) for c in built), values)


def qsim(num_qubits, gates, qubits, threads, fusion):
    line = cirq.LineQubit.range(num_qubits)
    circuit = cirq.Circuit(
        cirq.MatrixGate(gate.matrix).on(*(line[q] for q in reversed(gate.qubits))) for gate in gates
    )
    options = qsimcirq.QSimOptions(fusion, cpu_threads=threads, denormals_are_zeros=True)
    simulator = qsimcirq.QSimSimulator(options, circuit_memoization_size=1)

    def values():
        observables = [cirq.Z(line[q]) for q in qubits]
        return np.real([simulator.simulate_expectation_values(circuit, observables)])

    run = partial(timed, partial(simulator.compute_amplitudes, circuit, [0]))
    return Entrant("qsim (single precision)", run, values, 1e-4)


def race(title, mine, peers, repeats=3):
    """Prints each peer at its best settings beside reas. Returns our seconds and peak memory."""
    expected, best = mine.values(), {}
    for peer in peers:
        seconds = peer.run()
        if peer.name not in best or seconds < best[peer.name][0]:
            best[peer.name] = seconds, peer
    entrants = [mine] + [peer for _, peer in best.values()]
    differences = [abs(entrant.values() - expected).max() for entrant in entrants]
    for entrant, difference in zip(entrants, differences, strict=True):
        if not difference <= entrant.tolerance:
            raise SystemExit(f"{title}: {entrant.name} differs from reas by {difference:.2g}")

    times, peaks = [[] for _ in entrants], [[] for _ in entrants]
    for _ in range(repeats):
        for i, entrant in enumerate(entrants):
            ctypes.CDLL(None).malloc_trim(0)  # or memory that was freed would be used unseen
            Path("/proc/self/clear_refs").write_text("5")  # starts this process's peak anew
            before = memory("VmRSS")
            times[i].append(entrant.run())
            peaks[i].append(memory("VmHWM") - before)
    print(f"\n{title}")
    for entrant, seconds, peak, difference in zip(entrants, times, peaks, differences, strict=True):
        ratio = f"{min(seconds) / min(times[0]):7.1f}x   differs by {difference:.0e}"
        line = f"  {entrant.name:24}{min(seconds):9.3f} s {max(peak) / 2**20:7.1f} MiB"
        print(line, "" if entrant is mine else ratio, flush=True)
    return min(times[0]), max(peaks[0])


def report_limit(machine, seconds, multiply_adds, counted):
    share = multiply_adds / seconds / machine.peak / machine.threads
    print(f"  the plain work, {counted}, would be {share:.0%} of peak multiply-adds")


def ensemble(machine):
    instances, compared, layers = 4000, 10, 1000
    circuit = reas.Circuit(2)
    for layer in range(layers):
        circuit.append(("rzy", "ryz", "rxy")[layer % 3], (0, 1), np.pi / (-4 if layer % 3 else 4))
    noisy = {}
    for rule in json.loads(NOISE.read_text())["rules"]:
        hamiltonian = 0
        for term, weight in rule["hamiltonian"].items():
            letters = {int(f[-1]) + 2 * ("e" in f): f[0] for f in term.split()}
            hamiltonian += weight * pauli([letters.get(qubit, "I") for qubit in range(4)])
        name, qubits, sign = rule["gate"], tuple(rule["qubits"]), rule.get("direction", "+")
        axis = dict(zip(qubits, name.removeprefix("r").upper(), strict=True))
        gate = pauli([axis.get(qubit, "I") for qubit in range(4)])
        if name.startswith("r"):
            gate = expm(-0.125j * np.pi * float(sign + "1") * gate)
        noisy[name, qubits, sign == "-"] = Gate((0, 1, 2, 3), expm(-1j * hamiltonian) @ gate)
    circuits = [
        [noisy[op.name, op.qubits, (op.angle or 0) < 0] for op in instance]
        for instance in reas.Twirl(circuit, 1).instances(compared)
    ]
    twirl, noise = partial(reas.Twirl, circuit, 1), reas.NoiseModel.load(NOISE)
    mine = partial(ours, twirl, noise, [1], compared, instances=instances)
    given = 4, circuits, [1], instances / compared
    settings = {"method": "statevector", "max_parallel_experiments": machine.threads}
    peers = [aer(*given, **settings)]
    title = (
        f"{instances} noisy instances, {layers} layers, 2 + 2 qubits (peers: {compared}, scaled)"
    )
    seconds, _ = race(title, mine(threads=machine.threads), [*peers, qulacs_entrant(*given)], 5)
    report_limit(
        machine, seconds, instances * layers * 4 * 16**2, "a 16 x 16 matrix for each layer"
    )
    allocated = peak_heap(mine(threads=machine.threads).run)
    print(f"  it allocates {allocated / 2**20:.1f} MiB")
    if machine.threads > 1:
        alone = min(mine(threads=1).run() for _ in range(5))
        print(f"  {machine.threads} threads are {alone / seconds:.2f} times as fast as one")


def ising(num_qubits, steps, back=False):
    angles = np.random.default_rng(1).uniform(0.1, 0.3, num_qubits - 1)
    links = [*range(0, num_qubits - 1, 2), *range(1, num_qubits - 1, 2)]
    step = [("rx", (qubit,), 0.1 * np.pi) for qubit in range(num_qubits)]
    step += [("rzz", (link, link + 1), angles[link]) for link in links]
    undone = [(name, qubits, -angle) for name, qubits, angle in reversed(step)]
    return step * steps + undone * steps * back


def circuit_of(num_qubits, rotations):
    circuit = reas.Circuit(num_qubits)
    for arguments in rotations:
        circuit.append(*arguments)
    return circuit


def one_state(machine, title, num_qubits, circuit, gates, multiply_adds, counted, single=False):
    qubits, threads = [0, num_qubits // 2], machine.threads
    given = num_qubits, [gates], qubits
    peers = [qsim(num_qubits, gates, qubits, threads, size) for size in (2, 3, 4)]
    if single:
        title += ", single precision"
    else:
        peers += [aer(*given, method="statevector", fusion_max_qubit=size) for size in (2, 3, 5)]
        peers += [qulacs_entrant(*given, fusion=size) for size in (None, 2)]
    precision, size = ("single", 8) if single else ("double", 16)
    # This string's light cone is the whole circuit, so reas does all the work that the peers do.
    everywhere = " ".join(f"X{qubit}" for qubit in range(num_qubits))
    mine = ours(circuit, None, qubits, also=[everywhere], threads=threads, precision=precision)
    seconds, peak = race(title, mine, peers)
    # The peak is that of doubles, and a vector holds twice as many floats.
    report_limit(machine, seconds, multiply_adds * 2**num_qubits * size / 16, counted)
    passes = seconds * machine.bandwidth / (2 * size * 2**num_qubits)
    print(f"  its time is that of {passes:.0f} passes over memory, for {len(gates)} gates")
    print(f"  it takes {peak / (size * 2**num_qubits):.3f} times {size} bytes an amplitude")


def ising_state(machine, single=False):
    rotations = ising(22, 8)
    gates = [rotation(*arguments) for arguments in rotations]
    title, counted = "Ising forward, 22 qubits, 8 steps", "4 an amplitude for each rx"
    one_state(machine, title, 22, circuit_of(22, rotations), gates, 4 * 22 * 8, counted, single)


def random_state(machine, single=False):
    num_qubits, depth, random = 24, 12, np.random.default_rng(2)
    local = [(name, (qubit,)) for qubit in (0, 1) for name in ("rz", "ry", "rz")]
    recipe = [*local, ("rxx", (0, 1)), ("ryy", (0, 1)), ("rzz", (0, 1)), *local]
    rotations, gates = [], []
    for _ in range(depth):
        for pair in random.permutation(num_qubits).reshape(-1, 2).tolist():
            matrix = np.eye(4)
            for (name, own), angle in zip(recipe, random.uniform(-3, 3, 15), strict=True):
                rotations.append((name, [pair[i] for i in own], angle))
                letters = {(0,): name + "i", (1,): "ri" + name[1]}.get(own, name)
                matrix = rotation(letters, pair, angle).matrix @ matrix
            gates.append(Gate(tuple(pair), matrix))
    title = f"{len(gates)} general two-qubit gates on random pairs, {num_qubits} qubits"
    circuit, counted = circuit_of(num_qubits, rotations), "16 an amplitude for each gate"
    one_state(machine, title, num_qubits, circuit, gates, 16 * len(gates), counted, single)


def ising_single(machine):
    ising_state(machine, single=True)


def random_single(machine):
    random_state(machine, single=True)


def coherent_noise():
    noise = reas.NoiseModel().add_hamiltonian("rzz", {"Za Zb": 0.015}, scale="angle")
    return noise.add_hamiltonian("rzz", {"Za Zb": 0.005}).add_hamiltonian("rx", {"Za": 0.005})


def chain(machine):
    qubits, count, cutoff = range(100), 2, 1e-12
    for steps in 4, 8, 16:
        twirl = partial(reas.Twirl, circuit_of(100, ising(100, steps, back=True)), 1)
        circuits = [[] for _ in range(count)]
        for gates, instance in zip(circuits, twirl().instances(count), strict=True):
            for op in instance:
                angle = 1.03 * op.angle + 0.01 if op.name == "rzz" else op.angle
                gates.append(Gate(op.qubits, None, op.name, angle))
                if op.name == "rx":
                    gates.append(Gate(op.qubits, None, "rz", 0.01))
        settings = {
            "method": "matrix_product_state",
            "matrix_product_state_truncation_threshold": cutoff,
            "max_parallel_experiments": machine.threads,
        }
        peers = [
            aer(100, circuits, qubits, tolerance=1e-4, mps_lapack=lapack, **settings)
            for lapack in (False, True)
        ]
        keywords = {"instances": count, "cutoff": cutoff, "threads": machine.threads}
        mine = ours(twirl, coherent_noise(), qubits, count, method="mps", **keywords)
        race(
            f"{count} twirled Ising instances as chains, 100 qubits, {steps} steps and back",
            mine,
            peers,
        )


class HeapInfo(ctypes.Structure):
    """glibc's `struct mallinfo2`."""

    _fields_ = (("sizes", ctypes.c_size_t * 10),)


def peak_heap(function):
    """The most bytes allocated during a call. Resident memory is too coarse for a small one."""
    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = HeapInfo

    def in_use():
        sizes = mallinfo().sizes
        return sizes[4] + sizes[7]  # mapped on their own, and in the arenas

    before = peak = in_use()
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(function)
        while not call.done():
            peak = max(peak, in_use())
    return peak - before


def scaling(machine):
    print("\nOne twirled Ising instance as a chain, 8 steps and back")
    found = []
    for size in 100, 1000:
        twirl = partial(reas.Twirl, circuit_of(size, ising(size, 8, back=True)), 1)
        run = ours(twirl, coherent_noise(), range(size), instances=1, threads=machine.threads).run
        found.append((min(run() for _ in range(7)), max(peak_heap(run) for _ in range(7))))
        print(f"  {size:4} qubits{found[-1][0]:22.3f} s {found[-1][1] / 2**20:7.1f} MiB")
    print("  time grows {:.1f}-fold, and memory {:.1f}-fold".format(*np.divide(*found[::-1])))


ROWS = {
    row.__name__: row
    for row in (ensemble, ising_state, ising_single, random_state, random_single, chain, scaling)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("threads", type=int)
    parser.add_argument("peak", type=float, help="multiply-adds a second, on one core")
    parser.add_argument("bandwidth", type=float, help="bytes a second, on one core")
    parser.add_argument("rows", nargs="*", help=f"some of {', '.join(ROWS)}")
    arguments = parser.parse_args()
    print(f"\n== {arguments.threads} thread(s); one core does {arguments.peak:.3g} multiply-adds/s")
    for name in arguments.rows or ROWS:
        ROWS[name](arguments)
