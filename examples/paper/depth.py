"""Fig. 2 and Appendix C: the error of a deep circuit, and the shifts of its angles."""

from pathlib import Path

import numpy as np
from common import DRAWS, Row, draw_spread, layered, panels, rms, save, slopes, span

import reas

BLOCK = [("rzy", (0, 1), np.pi / 4), ("ryz", (0, 1), -np.pi / 4), ("rxy", (0, 1), -np.pi / 4)]
REPEATS = np.array([1, 2, 5, 10, 20, 50, 100, 200, 500])
REFERENCE = Path(__file__).parents[2] / "tests" / "data" / "reference" / "deep.noise.json"


def run(target, noise=None, **keywords):
    return reas.simulate(target, noise, "Z1", state_qubits=(0, 1), **keywords)


def calibrate(noise, **options):
    return reas.calibrate(layered(2, BLOCK), noise, seed=1, **{"max_depth": 1024} | options)


def worst_miss(noise, table):
    return max(abs(table.shift(*gate)[0] - noise.shift(*gate)) for gate in BLOCK)


def errors(noise, table, repeats):
    """The RMS error of ⟨Z1⟩ and the RMS trace distance, for each way to run."""
    circuit = layered(2, BLOCK * repeats)
    ideal = run(circuit)
    results = [run(circuit, noise)] + [
        run(reas.Twirl(circuit, 7, calibration=used), noise, instances=400)
        for used in (None, table)
    ]
    return [(r.rms_error(ideal.mean)[0], rms(r.trace_distances(ideal))) for r in results]


def figure_2(folder):
    models = [reas.NoiseModel.random(2, gamma=0.01, bias=4, seed=draw) for draw in DRAWS]
    tables = [calibrate(noise) for noise in models]
    found = [[errors(*pair, n) for n in REPEATS] for pair in zip(models, tables, strict=True)]
    in_z, in_distance = np.transpose(found, (3, 2, 0, 1))

    figure, both = panels(2)
    names = "RMS error of ⟨Z1⟩", "RMS trace distance"
    for axes, curves, name in zip(both, (in_z, in_distance), names, strict=True):
        for label, draws in zip(("bare", "twirled", "twirled and calibrated"), curves, strict=True):
            draw_spread(axes, REPEATS, draws, label)
        axes.set(xlabel="blocks of three gates", ylabel=name)
    save(figure, folder / "paper-depth.png")

    deep = REPEATS >= 5
    exponents = [span(slopes(REPEATS[deep], c[:, deep])) for c in (in_z[2], *in_distance[1:])]
    twirled = [worst_miss(*pair) for pair in zip(models, tables, strict=True)]
    usual = [worst_miss(noise, calibrate(noise, twirled=False)) for noise in models]
    reference = reas.NoiseModel.load(REFERENCE)
    misses = [
        span(worst_miss(reference, calibrate(reference, **options)), ".1e")
        for options in ({}, {"max_depth": 256}, {"twirled": False})
    ]
    return [
        Row(
            "Fig. 2b: exponent of the RMS error, calibrated",
            "0.501",
            "{0} in ⟨Z1⟩; {2} in trace distance ({1} uncalibrated)".format(*exponents),
        ),
        Row(
            "Fig. 2c: worst of three shifts, off theory",
            "twirled within 1e-4; conventional further",
            f"twirled {span(twirled, '.1e')}; conventional {span(usual, '.1e')}",
        ),
        Row(
            "the same, on the reference noise of the tests",
            "",
            "twirled {} ({} at the default depth); conventional {}".format(*misses),
        ),
    ]


def appendix_c(folder):
    """The lemma, for one input: the mean square distance is at most the distance of the mean."""
    repeats = np.array([10, 30, 100, 300, 1000])
    spread, bound = np.empty((2, len(DRAWS), len(repeats)))
    for draw in DRAWS:
        noise = reas.NoiseModel.random(2, gamma=0.003, seed=draw)
        for i, count in enumerate(repeats):
            circuit = layered(2, BLOCK * count)
            ideal, twirl = run(circuit), reas.Twirl(circuit, 7)
            spread[draw, i] = rms(run(twirl, noise, instances=400).trace_distances(ideal))
            bound[draw, i] = np.sqrt(run(twirl, noise, method="average").mean_trace_distance(ideal))
    figure, (axes,) = panels(1)
    draw_spread(axes, repeats, bound, "bound: root of the mean's distance", "C7", "--")
    draw_spread(axes, repeats, spread, "twirled")
    axes.set(xlabel="blocks of three gates", ylabel="RMS trace distance")
    save(figure, folder / "paper-bound.png")
    exponent, share = span(slopes(repeats, spread)), np.max(spread / bound)
    ours = f"exponent {exponent}; at most {share:.2f} of the bound"
    return [Row("Appendix C: RMS bounds", "grows as the root of depth", ours)]
