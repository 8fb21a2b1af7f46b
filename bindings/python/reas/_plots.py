"""Pictures of calibration and extrapolation, with matplotlib."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ._table import qubit_text

try:
    from matplotlib import pyplot
except ImportError as error:
    raise ImportError("plots need matplotlib: pip install 'reas[plot]'") from error

if TYPE_CHECKING:
    from .calibration import Calibration
    from .counts import Counts
    from .job import Answer
    from .plan import CalibrationPlan
    from .rpe import PhaseData

__all__ = ["plot_extrapolation", "plot_phase", "plot_plan", "plot_shifts", "pyplot"]
_MAX_LABELS = 40


def plot_phase(data: PhaseData, guess: float, axes: Any) -> Any:
    """With the turning of `guess` taken out, so that the slow drift of a shift can be seen."""
    axes = axes or pyplot.subplots(layout="constrained")[1]
    depths, means, errors = data.points()
    fit = data.fit(guess)
    points = (means[:, 0] + 1j * means[:, 1]) * np.exp(-1j * guess * depths)
    weights = np.stack([np.cos(guess * depths), np.sin(guess * depths)], axis=1) ** 2
    dense = np.geomspace(depths.min(initial=1e6), depths.max(initial=1), 400)
    curve = fit.amplitude * np.exp((1j * (fit.angle - guess) - fit.decay) * dense)
    for part, name, share in [(np.real, "cos", weights), (np.imag, "sin", weights[:, ::-1])]:
        spread = np.sqrt((share * errors**2).sum(axis=1))
        drawn = axes.errorbar(depths, part(points), spread, fmt="o", markersize=4, label=name)
        axes.plot(dense, part(curve), color=drawn[0].get_color(), linewidth=1)
    axes.set_xscale("log", base=2)
    axes.set(xlabel="repeats", ylabel="signal, less the commanded turn", ylim=(-1.1, 1.1))
    axes.set_title(", ".join([f"shift {fit.angle - guess:+.2e} ± {fit.error:.0e}", *fit.flags]))
    axes.legend(loc="lower left")
    return axes


def plot_plan(plan: CalibrationPlan, counts: Counts, indices: list[int]) -> Any:
    """A panel for each rotation."""
    columns = max(1, min(3, len(indices)))
    rows = max(1, math.ceil(len(indices) / columns))
    figure = pyplot.figure(figsize=(4 * columns, 3 * rows), layout="constrained")
    rotations = plan.rotations
    for place, index in enumerate(indices, 1):
        data, rotation = plan.data(counts, index), rotations[index]
        axes = plot_phase(data, rotation.angle, figure.add_subplot(rows, columns, place))
        name = f"{rotation.gate}({rotation.angle:.4g}) on {qubit_text(rotation.qubits)}"
        axes.set_title(f"{name}\n{axes.get_title()}", fontsize="medium")
    return figure


def plot_shifts(table: Calibration, axes: Any) -> Any:
    """Each entry with its 95 % interval; an unusable one is a cross on the axis."""
    axes = axes or pyplot.subplots(layout="constrained")[1]
    entries = list(table)
    for gate in sorted({entry.gate for entry in entries}):
        own = [
            (i, e.shift, 1.96 * e.error)
            for i, e in enumerate(entries)
            if e.gate == gate and e.usable
        ]
        if own:
            axes.errorbar(*zip(*own, strict=True), fmt="o", markersize=4, capsize=2, label=gate)
    if unusable := [i for i, entry in enumerate(entries) if not entry.usable]:
        axes.plot(unusable, [0] * len(unusable), "x", color="crimson", label="unusable")
    axes.axhline(0, color="grey", linewidth=0.5)
    labelled = range(0, len(entries), 1 + len(entries) // _MAX_LABELS)
    axes.set_xticks(labelled, [qubit_text(entries[i].qubits) for i in labelled], rotation=90)
    axes.set(xlabel="qubits", ylabel="shift (rad), with 95 % interval")
    if entries:
        axes.legend()
    return axes


def plot_extrapolation(answer: Answer, axes: Any) -> Any:
    """Each observable's points, joined to its value at a gain of 0."""
    axes = axes or pyplot.subplots(layout="constrained")[1]
    for i, (means, errors) in enumerate(zip(answer.means, answer.errors, strict=True)):
        style = {"color": axes.errorbar(answer.gains, means, errors, marker="o")[0].get_color()}
        if len(answer.gains) > 1 and answer.gains[0] > 0:
            axes.errorbar([0, 1], [answer.mean[i], means[0]], [answer.error[i], 0], ls=":", **style)
    axes.set(xlabel="gain of the noise", ylabel="value")
    return axes
