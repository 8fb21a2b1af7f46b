"""Appendix D: against randomized compiling, on S T S T … S with an error on the gate Z alone."""

import numpy as np
from common import DRAWS, Row, draw_spread, panels, rms, save, slopes, span

import reas

LAYERS = np.array([10, 30, 100, 300, 1000])
INSTANCES = 100


def on_plus(statements):
    return reas.Circuit.from_qasm(
        f'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; h q; {statements}'
    )


def easy_gate(flip, quarters):
    """X^flip S^quarters as one easy gate. It is the noisy `z` only if it equals Z."""
    return "z q;" if (flip, quarters) == (0, 2) else f"rz({quarters} * pi / 2) q;" + "x q;" * flip


def compiled(layers, random):
    """Each S takes in the next twirl X^x Z^z, and the last one as it comes out of T."""
    statements, flip, quarters = [], 0, 0
    for layer in range(layers + 1):
        x, z = random.integers(2, size=2).tolist() if layer < layers else (0, 0)
        # S X = X S†, and T X T† = X S†, each up to a phase.
        quarters = (quarters + (-1 if flip else 1) + 2 * z) % 4
        statements.append(easy_gate(flip ^ x, quarters) + "t q;" * (layer < layers))
        flip, quarters = x, 2 * z - x
    return on_plus("".join(statements))


def appendix_d(folder):
    noise = reas.NoiseModel().add_hamiltonian("z", {"Za": -1e-3}).add_hamiltonian("h", {})
    theirs, ours = np.empty((2, len(DRAWS), len(LAYERS)))
    for i, layers in enumerate(LAYERS.tolist()):
        circuit = on_plus("rz(pi / 2) q; t q;" * layers + "rz(pi / 2) q;")
        ideal = reas.simulate(circuit, state_qubits=[0])
        for draw in DRAWS:
            random = np.random.default_rng(draw)
            circuits = [compiled(layers, random) for _ in range(INSTANCES)]
            if reas.simulate(circuits[0], state_qubits=[0]).mean_trace_distance(ideal) > 1e-9:
                raise AssertionError("a compiled circuit differs from the original")
            results = [reas.simulate(one, noise, state_qubits=[0]) for one in circuits]
            theirs[draw, i] = rms([result.trace_distances(ideal) for result in results])
            twirl = reas.Twirl(circuit, draw)
            result = reas.simulate(twirl, noise, instances=INSTANCES, state_qubits=[0])
            ours[draw, i] = rms(result.trace_distances(ideal))
    figure, (axes,) = panels(1)
    draw_spread(axes, LAYERS, theirs, "randomized compiling", "C3")
    draw_spread(axes, LAYERS, ours, "twirled")
    axes.set(xlabel="layers", ylabel="RMS trace distance")
    save(figure, folder / "paper-compiling.png")
    exponents = [span(slopes(LAYERS[2:], curves[:, 2:])) for curves in (theirs, ours)]
    found = (
        f"exponents {exponents[0]} against {exponents[1]} from 100 layers on; at ε = 1e-3 and "
        f"1,000 layers {span(theirs[:, -1], '.3f')} against {span(ours[:, -1], '.3f')}"
    )
    return [Row("Appendix D: randomized compiling", "linear against square root", found)]
