"""Figs. 3 and 4: the error of the exact mean over all twirls, against the strength of the noise."""

import itertools

import numpy as np
from common import DRAWS, Row, draw_spread, layered, panels, save, slopes, span

import reas

ANGLES = np.pi * np.array([1, -1, 1 / 2, -1 / 2, 1 / 4, -1 / 4])
PAIRS = [("r" + "".join(axis), (0, 1)) for axis in itertools.product("xyz", repeat=2)]
SINGLES = [("r" + axis, qubit) for axis in "xyz" for qubit in (0, 1)]


def distances(gates, gammas, twirls):
    """Trace distances, by way to run (bare, then each of the `twirls`), draw and γ."""
    found = np.empty((1 + len(twirls), len(DRAWS), len(gammas)))
    for draw in DRAWS:
        random = np.random.default_rng(draw)
        picks = random.integers(len(gates), size=1000)
        circuit = layered(2, [(*gates[pick], random.choice(ANGLES)) for pick in picks])
        ideal = reas.simulate(circuit, state_qubits=(0, 1))
        targets = [circuit] + [reas.Twirl(circuit, 0, **options) for options in twirls]
        for i, gamma in enumerate(gammas):
            noise = reas.NoiseModel.random(2, gamma, seed=draw)
            for way, target in enumerate(targets):
                mean = reas.simulate(target, noise, method="average", state_qubits=(0, 1))
                found[way, draw, i] = mean.mean_trace_distance(ideal)
    return found


def crossing(gammas, lower, higher):
    """Where `lower` passes `higher`, between two points; infinity if it never does."""
    gap = np.log(lower / higher)
    for i in np.flatnonzero(gap[1:] > 0):
        return np.exp(np.interp(0, gap[i : i + 2], np.log(gammas[i : i + 2])))
    return np.inf


def figures_3_and_4(folder):
    figure, (left, right) = panels(2)
    gammas = np.array([1e-4, 3e-4, 1e-3, 3e-3])
    bare, twirled = distances(PAIRS, gammas, [{}])
    draw_spread(left, gammas, bare, "bare")
    draw_spread(left, gammas, twirled, "twirled")
    left.set(xlabel="γ", ylabel="trace distance of the mean", title="two-qubit rotations")
    third = (
        f"slope {span(slopes(gammas, bare))} bare; "
        f"twirled {span(slopes(gammas[2:], twirled[:, 2:]))} above 1e-3 "
        f"and {span(slopes(gammas[:2], twirled[:, :2]))} below 3e-4; "
        f"{span(bare[:, 0] / twirled[:, 0], '.0f')} times smaller at 1e-4"
    )

    gammas = np.array([2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2])
    bare, twirled, transformed = distances(PAIRS + SINGLES, gammas, [{}, {"spt": True}])
    draw_spread(right, gammas, bare, "bare")
    draw_spread(right, gammas, twirled, "twirled")
    draw_spread(right, gammas, transformed, "twirled, with the transformation", "C2")
    right.set(xlabel="γ", title="one- and two-qubit rotations")
    save(figure, folder / "paper-strength.png")
    crossings = [crossing(gammas, *pair) for pair in zip(transformed, twirled, strict=True)]
    fourth = "at 2e-4: {} bare, {} twirled, {} transformed; crossing at {}".format(
        *(
            span(values, ".1e")
            for values in (bare[:, 0], twirled[:, 0], transformed[:, 0], crossings)
        )
    )
    return [
        Row("Fig. 3: error against γ", "linear bare, near quadratic twirled", third),
        Row("Fig. 4: the transformation", "better at small γ, crossing at large", fourth),
    ]
