"""What the two assumptions of learned noise cost, where a device breaks them as far as it can.

Echoes show the same decays for both noises of each pair below. So the difference between their
exact values is the bias that cancelling would leave. It is given as a part of the whole error.
"""

import numpy as np

import reas

WIDTH, STEPS, DEVICES, CHANCE = 4, 8, 10, 0.01
LINKS = [(0, 1), (2, 3), (1, 2)]
OBSERVABLES = [f"{p}{q}" for p in "XZ" for q in range(WIDTH)]
OBSERVABLES += [f"{p}{a} {p}{b}" for p in "XZ" for a, b in LINKS]
PAIRS = [a + b for b in "IXYZ" for a in "IXYZ"][1:]


def image_under_cz(pair):
    """Each letter gains a Z if the other has an X or a Y."""
    times_z = dict(zip("IXYZ", "ZYXI", strict=True))
    return "".join(times_z[own] if other in "XY" else own for own, other in (pair, pair[::-1]))


def circuit_of(gate, *angle):
    """An `id` marks the moment before each two-qubit gate."""
    circuit = reas.Circuit(WIDTH)
    for _ in range(STEPS):
        for qubit in range(WIDTH):
            circuit.append("rx", qubit, 0.3)
        for link in LINKS:
            circuit.append("id", link[0])
            circuit.append(gate, link, *angle)
    return circuit


def values(circuit, chances, gate):
    noise = reas.NoiseModel()
    for (a, b), own in zip(LINKS, chances, strict=True):
        qubits = a if gate == "id" else (a, b)
        noise.add_channel(
            gate, "pauli", [own[pair] for pair in PAIRS], qubits=qubits, on=f"{a} {b}"
        )
    return reas.simulate(circuit, noise, OBSERVABLES, method="average").mean


def study(name, circuit, true_and_learned):
    rng, biases, errors = np.random.default_rng(0), [], []
    ideal = reas.simulate(circuit, None, OBSERVABLES).mean
    for _ in range(DEVICES):
        drawn = [dict(zip(PAIRS, CHANCE * rng.dirichlet([1] * 15), strict=True)) for _ in LINKS]
        true, learned = (values(circuit, *noise) for noise in true_and_learned(drawn))
        biases.append(true - learned)
        errors.append(true - ideal)
    print(f"{name:52} {100 * np.linalg.norm(biases) / np.linalg.norm(errors):4.1f} %")


def split_evenly(chances):
    return [{p: (own[p] + own[image_under_cz(p)]) / 2 for p in PAIRS} for own in chances]


if __name__ == "__main__":
    for angle in (0.3, 0.6, 1.2):
        circuit = circuit_of("rzz", angle)
        study(f"all noise before rzz({angle})", circuit, lambda p: [(p, "id"), (p, "rzz")])
    lopsided = "lopsided noise after cz, split evenly"
    study(lopsided, circuit_of("cz"), lambda p: [(p, "cz"), (split_evenly(p), "cz")])
