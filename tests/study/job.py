"""Each method of a job beside the bare circuit and the recipe of IBM's resilience level 2.

    job.py TRAJECTORIES PICTURE

The shots of each of a job's circuits share so many draws of the stochastic noise. The other two
get exact readout and no shot noise, and the recipe as many draws in all as a job that folds.
"""

import cmath
import functools
import math
import sys
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib import pyplot
from numpy.typing import NDArray
from scipy.optimize import least_squares

import reas

QUBITS, BUDGET, SEEDS = 6, 1_000_000, (1, 2, 3)
LINKS = [(q, q + 1) for q in range(QUBITS - 1)]
OBSERVABLES = [f"{p}{q}" for p in "ZX" for q in range(QUBITS)]
OBSERVABLES += [f"{p}{a} {p}{b}" for p in "ZX" for a, b in LINKS]
BARE, RECIPE, METHODS = "bare", "IBM's recipe", ("suppress", "fold", "inject", "cancel")
RECIPE_GAINS, RECIPE_INSTANCES = (1, 3, 5), 32
PAULIS = {"x": np.array([[0, 1], [1, 0]]), "y": np.array([[0, -1j], [1j, 0]])}
PAULIS |= {"z": np.diag([1, -1])}

Floats = NDArray[np.float64]
Turn = tuple[str, float]  # an axis and an angle
HADAMARD = [("z", math.pi), ("y", math.pi / 2)]


class Gate(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angle: float = 0


def ising() -> Iterator[Gate]:
    for _ in range(8):
        yield from (Gate("rx", (q,), 0.4) for q in range(QUBITS))
        yield from (Gate("rzz", link, 0.7) for link in LINKS[::2] + LINKS[1::2])


def staircase() -> Iterator[Gate]:
    for _ in range(3):
        for link in LINKS:
            yield from (Gate("ry", (q,), 0.5) for q in link)
            yield Gate("cz", link)


def make_target(seconds: float, error: float, *, fractional: bool) -> reas.Target:
    """A chain whose two-qubit gates take `seconds`. A `fractional` one has `rx` and `rzz` too."""
    target = reas.Target(QUBITS).set_lifetimes(t1=200e-6, t2=150e-6)
    target.add_gate("rz", duration=0, error=0).add_gate("measure", duration=1e-6, error=0.01)
    for gate in ("sx", "x", "rx") if fractional else ("sx", "x"):
        target.add_gate(gate, duration=32e-9, error=3e-4)
    for gate in ("cz", "rzz") if fractional else ("cz",):
        for link in LINKS:
            target.add_gate(gate, link, duration=seconds, error=error)
    return target.set_range("rzz", 0, math.pi / 2) if fractional else target


def as_written(gates: list[Gate]) -> reas.Circuit:
    circuit = reas.Circuit(QUBITS)
    for name, qubits, angle in gates:
        circuit.append(name, qubits, *([] if name == "cz" else [angle]))
    return circuit


@functools.cache
def pulses(turns: tuple[Turn, ...], qubit: int) -> str:
    """The product of `turns`, as OpenQASM with the fewest `sx` or `x`."""
    matrix = np.eye(2, dtype=complex)
    for axis, angle in turns:
        turn = math.cos(angle / 2) * np.eye(2) - 1j * math.sin(angle / 2) * PAULIS[axis]
        matrix = turn @ matrix
    # The matrix is rz(last) ry(tilt) rz(first).
    tilt = 2 * math.atan2(abs(matrix[1, 0]), abs(matrix[1, 1]))
    mean, half_gap = cmath.phase(matrix[1, 1]), cmath.phase(matrix[1, 0])
    first, last = mean - half_gap, mean + half_gap
    if math.isclose(tilt, 0, abs_tol=1e-9):
        gates = [f"rz({first + last})"]
    elif math.isclose(tilt, math.pi):
        gates = [f"rz({first - last + math.pi})", "x"]
    elif math.isclose(tilt, math.pi / 2):
        gates = [f"rz({first - math.pi / 2})", "sx", f"rz({last + math.pi / 2})"]
    else:
        gates = [f"rz({first})", "sx", f"rz({tilt + math.pi})", "sx", f"rz({last + math.pi})"]
    return "".join(f"{gate} q[{qubit}];" for gate in gates)


def in_cz(
    gates: list[Gate], gain: int = 1, random: np.random.Generator | None = None
) -> reas.Circuit:
    """The circuit in `rz`, `sx`, `x` and `cz`, each `cz` `gain` times; with `random`, twirled."""
    lines = [f"qubit[{QUBITS}] q;"]
    pending: list[list[Turn]] = [[] for _ in range(QUBITS)]

    def pauli(qubit: int, x: int, z: int) -> None:
        pending[qubit] += [("x", math.pi)] * x + [("z", math.pi)] * z

    def flush(*qubits: int) -> None:
        for qubit in qubits:
            lines.append(pulses(tuple(pending[qubit]), qubit))
            pending[qubit] = []

    def cz(a: int, b: int) -> None:
        for _ in range(gain):
            xa, za, xb, zb = random.integers(2, size=4).tolist() if random else (0, 0, 0, 0)
            pauli(a, xa, za)
            pauli(b, xb, zb)
            flush(a, b)
            lines.append(f"cz q[{a}], q[{b}];")
            pauli(a, xa, za ^ xb)
            pauli(b, xb, zb ^ xa)

    for name, qubits, angle in gates:
        if name == "cz":
            cz(*qubits)
        elif name == "rzz":
            pending[qubits[1]] += HADAMARD
            cz(*qubits)
            pending[qubits[1]].append(("x", angle))
            cz(*qubits)
            pending[qubits[1]] += HADAMARD
        else:
            pending[qubits[0]].append((name[1], angle))
    flush(*range(QUBITS))
    return reas.Circuit.from_qasm("".join(lines))


def at_gain_zero(values: Floats) -> float:
    """An exponential fit, or a line where that does not decay or gives an impossible value."""
    gains = np.array(RECIPE_GAINS)
    size, rate = least_squares(lambda p: p[0] * np.exp(-p[1] * gains) - values, [values[0], 0.1]).x
    return float(size if rate > 0 and abs(size) <= 1.2 else np.polyfit(gains, values, 1)[1])


def values_of(circuit: reas.Circuit, noise: reas.NoiseModel, draws: int, seed: int) -> Floats:
    return reas.simulate(circuit, noise, OBSERVABLES, trajectories=draws, seed=seed).values[0]


def recipe(gates: list[Gate], noise: reas.NoiseModel, draws: int, seed: int) -> Floats:
    random = np.random.default_rng(seed)
    each = draws // (len(RECIPE_GAINS) * RECIPE_INSTANCES)

    def instance(gain: int) -> Floats:
        return values_of(in_cz(gates, gain, random), noise, each, int(random.integers(2**32)))

    means = [np.mean([instance(g) for _ in range(RECIPE_INSTANCES)], 0) for g in RECIPE_GAINS]
    return np.array([at_gain_zero(curve) for curve in np.transpose(means)])


def rms(values: list[Floats]) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


class Outcome(NamedTuple):
    """The errors of one way to run a circuit and, for a job, its bars and its circuits."""

    errors: list[Floats]
    bars: list[Floats]
    circuits: list[int]


def study(
    gates: list[Gate], circuit: reas.Circuit, target: reas.Target, trajectories: int
) -> dict[str, Outcome]:
    ideal = reas.simulate(as_written(gates), None, OBSERVABLES).values[0]
    for compiled in (circuit, in_cz(gates, 3, np.random.default_rng(0))):
        if not np.allclose(reas.simulate(compiled, None, OBSERVABLES).values[0], ideal):
            sys.exit("a compiled circuit differs from its source")
    outcomes = {name: Outcome([], [], []) for name in (BARE, RECIPE, *METHODS)}
    for seed in SEEDS:
        noise = reas.NoiseModel.from_target(target, coherent=True, seed=seed)
        for method in METHODS:
            device = reas.Simulator(noise, seed, trajectories=trajectories)
            answer = reas.estimate(
                circuit, OBSERVABLES, device, target=target, budget=BUDGET, seed=seed, method=method
            )
            outcomes[method].errors.append(answer.mean - ideal)
            outcomes[method].bars.append(answer.error)
            outcomes[method].circuits.append(answer.job.price.circuits)
        draws = trajectories * outcomes["fold"].circuits[-1]
        outcomes[BARE].errors.append(values_of(circuit, noise, draws // 4, seed) - ideal)
        outcomes[RECIPE].errors.append(recipe(gates, noise, draws, seed) - ideal)
    return outcomes


def print_rows(circuit: str, outcomes: dict[str, Outcome]) -> None:
    for name, (errors, bars, circuits) in outcomes.items():
        cells = [circuit, name, f"{rms(errors):.4f}"]
        if bars:
            covered = np.abs(errors) <= 1.96 * np.array(bars)
            cells += [f"{rms(bars):.4f}", f"{covered.sum()} of {covered.size}", f"{circuits[0]}"]
        print("|", " | ".join(cells), "|", flush=True)


def plot(studies: dict[str, dict[str, Outcome]], chosen: dict[str, str], path: str) -> None:
    figure, panels = pyplot.subplots(1, len(studies), figsize=(7.2, 1.7), sharex=True, sharey=True)
    for panel, (title, outcomes) in zip(panels, studies.items(), strict=True):
        errors = [rms(outcomes[name].errors) for name in (BARE, RECIPE, chosen[title])]
        names = ["bare circuit", "IBM's recipe", "reas.estimate"]
        bars = panel.barh(names, errors, color=["#b0b0b0", "#7f7f7f", "#1f6fb4"])
        panel.bar_label(bars, fmt="%.3f", padding=3)
        panel.set(title=f"{title}, 6 qubits, simulated", xlabel="RMS error", xticks=[])
        panel.title.set_fontsize("medium")
        panel.spines[["top", "right", "bottom"]].set_visible(False)
        panel.margins(x=0.2)
    panels[0].invert_yaxis()
    figure.tight_layout()
    figure.savefig(path, dpi=110)


def main() -> None:
    trajectories, picture = int(sys.argv[1]), sys.argv[2]
    warnings.simplefilter("once")
    fast, slow = (
        make_target(68e-9, 5e-3, fractional=True),
        make_target(500e-9, 8e-3, fractional=False),
    )
    cases = {
        "Ising": (list(ising()), as_written, fast),
        "Staircase": (list(staircase()), in_cz, slow),
    }
    print("| Circuit | Method | RMS error | RMS bar | Covered | Circuits |\n" + "|---" * 6 + "|")
    studies, chosen = {}, {}
    for name, (gates, write, target) in cases.items():
        studies[name] = study(gates, write(gates), target, trajectories)
        chosen[name] = reas.Job(write(gates), OBSERVABLES, target=target, budget=BUDGET).method
        print_rows(name, studies[name])
    print("`auto` chooses", chosen)
    plot(studies, chosen, picture)


if __name__ == "__main__":
    main()
