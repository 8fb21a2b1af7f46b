"""Learned noise on the coupling map, with matplotlib."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._plots import pyplot

if TYPE_CHECKING:
    from .learning import NoisyLayer

_LAYOUT_STEPS = 200
_MAX_LABELLED = 40

Places = Mapping[int, Sequence[float]]


def _total_rates(layer: NoisyLayer) -> dict[tuple[int, ...], float]:
    """The sum of the rates on each qubit and each link."""
    totals: dict[tuple[int, ...], float] = defaultdict(float)
    for _, qubits in layer.gates:
        totals[tuple(sorted(qubits))] = 0
    for pauli, rate in layer.rates.items():
        totals[tuple(int(factor[1:]) for factor in pauli.split())] += rate
    return totals


def _lay_out(supports: set[tuple[int, ...]]) -> Places:
    """Places the qubits so that their distances are nearly those along the links."""
    qubits = sorted({qubit for support in supports for qubit in support})
    count = len(qubits)
    distances = np.full((count, count), np.inf)
    for support in supports:
        ends = np.searchsorted(qubits, support)
        distances[ends, ends[::-1]] = 1
    np.fill_diagonal(distances, 0)
    for k in range(count):
        distances = np.minimum(distances, distances[:, [k]] + distances[[k]])
    distances[np.isinf(distances)] = distances[np.isfinite(distances)].max() + 1
    # Classical scaling, and then stress majorization, which pulls apart what it lays together.
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    points += np.random.default_rng(0).normal(0, 1e-3, points.shape)
    weights = (1 - np.eye(count)) / np.maximum(distances, 1) ** 2
    for _ in range(_LAYOUT_STEPS):
        apart = points[:, None] - points
        lengths = np.maximum(np.linalg.norm(apart, axis=2), 1e-9)
        wanted = points + apart * (distances / lengths)[..., None]
        points = (weights[..., None] * wanted).sum(axis=1) / weights.sum(axis=1)[:, None]
    return dict(zip(qubits, points.tolist(), strict=True))


def _draw_layer(axes: Any, layer: NoisyLayer, places: Places, colours: Any) -> None:
    totals, gates = _total_rates(layer), {tuple(sorted(qubits)) for _, qubits in layer.gates}
    labelled = len(places) <= _MAX_LABELLED
    for link in (support for support in totals if len(support) == 2):
        style = {"color": colours.to_rgba(totals[link]), "linewidth": 7 if link in gates else 2}
        axes.plot(*zip(*(places[qubit] for qubit in link), strict=True), zorder=1, **style)
    shades = colours.to_rgba(np.array([totals.get((qubit,), 0) for qubit in places]))
    size = 260 if labelled else 40
    axes.scatter(*zip(*places.values(), strict=True), size, shades, edgecolors="black", zorder=2)
    for qubit in places if labelled else ():
        axes.text(*places[qubit], str(qubit), ha="center", va="center", fontsize=8, color="white")
    axes.set_aspect("equal", "datalim")
    axes.margins(0.08)
    axes.set_axis_off()


def plot_layers(layers: Sequence[NoisyLayer], positions: Places | None) -> Any:
    """A panel for each layer. Its gates are the thick links."""
    totals = [_total_rates(layer) for layer in layers]
    supports = {support for own in totals for support in own}
    given = positions or (_lay_out(supports) if supports else {})
    places = {qubit: given[qubit] for support in supports for qubit in support}
    largest = max((rate for own in totals for rate in own.values()), default=0)
    colours = pyplot.cm.ScalarMappable(cmap="viridis")
    colours.set_clim(0, largest or 1)
    columns = max(1, min(3, len(layers)))
    rows = max(1, math.ceil(len(layers) / columns))
    figure = pyplot.figure(figsize=(4 * columns + 1, 3.5 * rows), layout="constrained")
    for number, layer in enumerate(layers):
        axes = figure.add_subplot(rows, columns, number + 1)
        _draw_layer(axes, layer, places, colours)
        axes.set_title(f"layer {number}: $\\gamma$ = {layer.gamma:.3f}, misfit {layer.misfit:.1f}")
    if layers:
        figure.colorbar(colours, ax=figure.axes, label="sum of the rates on a qubit or link")
    return figure
