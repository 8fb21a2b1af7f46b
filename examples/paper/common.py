"""What the parts of the rebuilt paper share: circuits, fits, plots and the table."""

from typing import NamedTuple

import matplotlib
import numpy as np

import reas

matplotlib.use("Agg")
import matplotlib.pyplot as plt

#: The seeds of the noise draws. They are the first few, and all of them are shown.
DRAWS = range(5)
COLOURS = {"bare": "C0", "twirled": "C1", "twirled and calibrated": "C2"}


class Row(NamedTuple):
    result: str
    paper: str
    ours: str


def layered(num_qubits, rotations):
    """A circuit with one rotation in each layer."""
    circuit = reas.Circuit(num_qubits)
    for rotation in rotations:
        circuit.append(*rotation)
        circuit.barrier()
    return circuit


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def slopes(x, curves):
    """The exponent of a power law through each curve."""
    return np.polyfit(np.log(x), np.log(curves).T, 1)[0]


def span(values, form=".2f"):
    """The least and the greatest of the draws."""
    low, high = (
        f"{value:{form}}".replace("e-0", "e-") for value in (np.min(values), np.max(values))
    )
    return low if low == high else f"{low} to {high}"


def panels(count):
    figure, axes = plt.subplots(1, count, figsize=(4.4 * count, 3.4), layout="constrained")
    return figure, np.atleast_1d(axes)


def draw_spread(axes, x, curves, label, colour=None, style="o-"):
    """The median of the draws, in a band from the least to the greatest."""
    colour = colour or COLOURS[label]
    axes.loglog(x, np.median(curves, 0), style, color=colour, label=label, markersize=3)
    axes.fill_between(x, np.min(curves, 0), np.max(curves, 0), color=colour, alpha=0.2, lw=0)


def save(figure, path):
    for axes in figure.axes:
        axes.legend(frameon=False, fontsize="small")
    figure.savefig(path, dpi=90)
    plt.close(figure)
