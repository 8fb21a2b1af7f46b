"""Planning and fitting the noise of the three layers of heavy-hex devices of several widths.

    learning.py [ROWS ...]

Each width runs in a process of its own, so that its peak memory is its own. Running the circuits is
not timed. In their place each qubit's outcomes are drawn as if it had a lifetime of its own, so the
rates that must come back are known. No open tool that we know learns these layers, so there is no
peer.
"""

import resource
import subprocess
import sys
import time

import numpy as np

import reas
from reas.counts import Counts

ROW_LENGTH, SHOTS = 16, 100


def heavy_hex(rows):
    """The links of a map like IBM's Heron, which has 8 rows, in three layers."""
    count = rows * ROW_LENGTH
    links = [(qubit, qubit + 1) for qubit in range(count) if (qubit + 1) % ROW_LENGTH]
    for row in range(rows - 1):
        for column in range(3 - 2 * (row % 2), ROW_LENGTH, 4):
            above = row * ROW_LENGTH + column
            links += [(above, count), (count, above + ROW_LENGTH)]
            count += 1
    return count, colour_links(links)


def colour_links(links):
    """Three layers, by swapping two colours along a path wherever a link finds none free."""
    partners = {}
    for a, b in links:
        first, second = (min({0, 1, 2} - set(partners.setdefault(q, {}))) for q in (a, b))
        path, colour = [b], first
        while colour in partners[path[-1]]:
            path.append(partners[path[-1]][colour])
            colour = first + second - colour
        for qubit in path:
            swap = {first: second, second: first}
            partners[qubit] = {swap.get(c, c): other for c, other in partners[qubit].items()}
        partners[a][first], partners[b][first] = b, a
    return [[(a, b) for a, b in links if partners[a].get(c) == b] for c in range(3)]


def draw_counts(circuits, decays):
    """Each cycle shrinks every Pauli of a qubit by e to the minus its decay."""
    rng, rows = np.random.default_rng(0), []
    for twirl in circuits.twirls():
        cycles = twirl.circuit.count("barrier") // 2
        chances = (1 - 0.98 * np.exp(-cycles * decays)) / 2
        for instance in range(circuits.group_size):
            mask = twirl.flips(instance)
            flips = [mask >> bit & 1 for bit in range(len(decays))]
            bits = np.zeros((SHOTS, -(-len(decays) // 64) * 64), bool)
            bits[:, : len(decays)] = (rng.random((SHOTS, len(decays))) < chances) ^ np.bool_(flips)
            words = np.packbits(bits, axis=1, bitorder="little").view(np.uint64)
            rows.append((words, np.ones(SHOTS, np.uint64)))
    return Counts._from_rows(rows, len(decays))


def measure(rows):
    width, layers = heavy_hex(rows)
    circuit = reas.Circuit(width)
    for step in range(10):
        for qubit in range(width):
            circuit.append("rx", qubit, 0.3)
        for link in (link for layer in layers for link in layer):
            circuit.append("rzz", link, 0.2 + 0.05 * step)

    start = time.process_time()
    plan = reas.LearningPlan(circuit, positive="rzz")
    circuits = plan.circuits
    for twirl in circuits.twirls():
        twirl.parameters(range(circuits.group_size))
    planning = time.process_time() - start

    decays = np.random.default_rng(1).uniform(0.002, 0.006, width)
    counts = draw_counts(circuits, decays)
    start = time.process_time()
    model = plan.fit(counts)
    fitting = time.process_time() - start

    # The layers leave Z alone, so these decays are as they were drawn.
    found = [-np.log(model.fidelity(0, f"Z{qubit}")) for qubit in range(width)]
    off = np.sqrt(np.mean((found / decays - 1) ** 2))
    assert plan.num_layers == 3, plan
    assert off < 0.1, off
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    total = planning + fitting
    print(
        f"{width:6} {len(circuits):9} {planning:8.2f} {fitting:7.2f} {1e3 * total / width:11.1f} "
        f"{memory:9.0f} {100 * off:14.1f}"
    )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        measure(int(sys.argv[2]))
    else:
        print(
            "qubits  circuits  plan, s  fit, s  ms a qubit  peak MiB  Z decays off, %", flush=True
        )
        for rows in sys.argv[1:] or ["2", "4", "8", "16"]:
            subprocess.run([sys.executable, __file__, "--one", rows], check=True)
