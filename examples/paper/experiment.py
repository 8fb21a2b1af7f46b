"""The 100-qubit experiment, on a simulated device with the paper's error rates."""

import warnings
from functools import partial

import numpy as np
from common import Row, panels, rms, save

import reas

QUBITS = 100
STEPS, FORWARD_STEPS = [1, 2, 3, 4, 5, 6, 8, 10, 13, 16], [2, 4, 8, 16]
INSTANCES, SHOTS, BARE_SHOTS = 25, 400, 10_000
ONE_QUBIT_ERROR, TWO_QUBIT_ERROR, READOUT_ERROR = 0.00021, 0.0069, 0.0121
COHERENT_PART = 0.25
CUTOFF = 1e-6

ANGLES = np.random.default_rng(0).uniform(0.1, 0.3, QUBITS - 1)
OBSERVABLES = [f"Z{qubit}" for qubit in range(QUBITS)]


def ising(steps, back):
    step = [("rx", qubit, 0.1 * np.pi) for qubit in range(QUBITS)]
    for link in *range(0, QUBITS - 1, 2), *range(1, QUBITS - 1, 2):
        step.append(("rzz", (link, link + 1), ANGLES[link]))
    undone = [(name, qubits, -angle) for name, qubits, angle in reversed(step)]
    circuit = reas.Circuit(QUBITS)
    for rotation in step * steps + undone * steps * back:
        circuit.append(*rotation)
    return circuit


def device(coherent):
    """Each link's coherent error is a fixed ZZ, ZI and IZ and an over-rotation, in random parts."""
    noise = reas.NoiseModel(QUBITS).set_readout(READOUT_ERROR, READOUT_ERROR)
    for gate in "rx", "sx", "x", "y":
        noise.add_channel(gate, "depolarizing", 2 * ONE_QUBIT_ERROR)
    noise.add_channel("rzz", "depolarizing", 4 / 3 * (1 - COHERENT_PART) * TWO_QUBIT_ERROR)
    random = np.random.default_rng(0)
    for link in range(QUBITS - 1) if coherent else ():
        # Small terms h have the average infidelity 4/5 of the sum of their squares.
        terms = random.normal(size=4)
        zz, zi, iz, over = terms * np.sqrt(
            5 / 4 * COHERENT_PART * TWO_QUBIT_ERROR / (terms @ terms)
        )
        pair = link, link + 1
        noise.add_hamiltonian("rzz", {"Za Zb": zz, "Za": zi, "Zb": iz}, pair)
        noise.add_hamiltonian("rzz", {"Za Zb": over / ANGLES[link]}, pair, scale="angle")
    return noise


def bare(circuit, noise, trajectories):
    """The readout is symmetric, so TREX comes to dividing by what an empty circuit reads."""
    circuits = [circuit.copy(), reas.Circuit(QUBITS)]
    for measured in circuits:
        measured.measure_all()
    simulator = reas.Simulator(noise, trajectories=8 * trajectories, cutoff=CUTOFF)
    values = reas.Estimates.from_counts(simulator(circuits, BARE_SHOTS), OBSERVABLES, QUBITS).values
    return reas.Estimates.from_values(values[:1] / values[1])


def twirled(circuit, noise, trajectories, **options):
    experiment = reas.Experiment(circuit, OBSERVABLES, seed=7, instances=INSTANCES, **options)
    simulator = reas.Simulator(noise, trajectories=trajectories, cutoff=CUTOFF)
    return experiment.estimate(simulator(experiment.circuits, SHOTS))


def errors(ways, steps, back):
    """Forward and back, the paper's measure: that of one instance. Forward only, that of the mean.

    Deep circuits have large errors, so their shots can share trajectories at little cost.
    """
    circuit = ising(steps, back)
    found = [run(circuit, trajectories=SHOTS // steps) for run in ways]
    if back:
        return [estimates.rms_error(1).mean() for estimates in found]
    ideal = reas.simulate(circuit, None, OBSERVABLES).mean
    return [rms(estimates.mean - ideal) for estimates in found]


def experiment(folder):
    warnings.filterwarnings("ignore", "`mps` discarded")
    noise, floor = device(coherent=True), device(coherent=False)
    table = reas.calibrate(ising(1, back=False), noise, seed=1, max_depth=128, trajectories=5)
    ways = {
        "bare": partial(bare, noise=noise),
        "merged twirl, as in the paper": partial(twirled, noise=noise, merge=True),
        "full method, calibrated": partial(twirled, noise=noise, calibration=table),
        "stochastic noise alone": partial(bare, noise=floor),
    }
    figure, both = panels(2)
    rows = []
    for axes, back, depths in zip(both, (True, False), (STEPS, FORWARD_STEPS), strict=True):
        curves = np.transpose([errors(ways.values(), steps, back) for steps in depths])
        last = []
        for name, curve, style in zip(ways, curves, ("C0o-", "C1o-", "C2o-", "C7--"), strict=True):
            axes.plot(depths, curve, style, label=name, markersize=3)
            last.append(f"{curve[depths.index(8)]:.3f} and {curve[-1]:.3f} {name}")
        title = "forward and back" if back else "forward only"
        measure = "RMS error of " + ("an instance's ⟨Z⟩" if back else "the mean ⟨Z⟩")
        axes.set(xlabel="Trotter steps", xticks=range(0, 17, 4), ylabel=measure, title=title)
        axes.set_ylim(0, curves.max() * (1.05 if back else 1.5))
        paper = "twirled below bare, more so with depth" if back else "not run"
        rows.append(Row(f"Experiment at 8 and 16 steps, {title}", paper, "; ".join(last)))
    figure.suptitle(f"Simulation: 100 qubits, {COHERENT_PART:.0%} of the two-qubit error coherent")
    save(figure, folder / "paper-experiment.png")
    return rows
