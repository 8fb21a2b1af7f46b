"""Learning the noise of a circuit's layers: circuits out, counts in, a model out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._executors import shots_place
from ._library import FilePath, Handle, checked, document, floats, lib, outputs, text
from ._table import Table
from .batch import Batch, LibraryBatch
from .calibration import Calibration, settings
from .circuit import Circuit
from .counts import Counts, Outcomes
from .diagnostics import Diagnostic, collect, warn
from .noise import NoiseModel
from .options import TwirlOptions
from .target import Target

if TYPE_CHECKING:
    from .experiment import Executor


class NoisyLayer(NamedTuple):
    """A layer of two-qubit gates, and the noise that follows it.

    Attributes:
        gates: The name and the qubits of each gate.
        rates: Each generator's rate λ, by its text, such as "X0 Z1".
        errors: The standard errors of those.
        gamma: e^(2 Σ λ). Cancelling the layer once costs its square in shots.
        misfit: The fit's χ² for each degree of freedom: near 1 or less if the model fits.
    """

    gates: tuple[tuple[str, tuple[int, ...]], ...]
    rates: dict[str, float]
    errors: dict[str, float]
    gamma: float
    misfit: float


class LayerNoise(Handle, free=lib.reas_layer_noise_free):
    """A sparse Pauli-Lindblad model for each distinct layer of a circuit.

    A `LearningPlan` or a `Job` learns one. `add_layer` writes one that is known.
    """

    def __init__(self) -> None:
        self._create(lib.reas_layer_noise_new)

    @classmethod
    def from_json(cls, source: str | bytes) -> LayerNoise:
        """Reads a `reas-layer-noise` document."""
        return cls._made_by(lib.reas_layer_noise_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> LayerNoise:
        """Reads a `reas-layer-noise` file."""
        return cls._made_by(lib.reas_layer_noise_load, path)

    def to_json(self) -> str:
        """The model as a `reas-layer-noise` document."""
        return text(lib.reas_layer_noise_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes `to_json` to a file. After a failure an older file there is whole."""
        lib.reas_layer_noise_save(self, path)

    def add_layer(self, gates: Circuit, rates: Mapping[str, float]) -> LayerNoise:
        """Adds the two-qubit `gates`, at any angles, with the rate of each generator."""
        figures = list(rates), floats(list(rates.values())), len(rates)
        lib.reas_layer_noise_add(self, checked(gates, Circuit, "gates"), *figures)
        return self

    def _layer(self, layer: int) -> NoisyLayer:
        count, gamma, misfit = outputs(lib.reas_layer_noise_layer, self, layer)
        names = [lib.reas_layer_noise_generator(self, layer, k) for k in range(count)]
        rates, errors = np.empty((2, count))
        lib.reas_layer_noise_rates(self, layer, rates, errors, count)
        gates = Circuit._made_by(lib.reas_layer_noise_gates, self, layer)
        return NoisyLayer(
            tuple((gate.name, gate.qubits) for gate in gates),
            dict(zip(names, rates.tolist(), strict=True)),
            dict(zip(names, errors.tolist(), strict=True)),
            gamma,
            misfit,
        )

    @property
    def layers(self) -> tuple[NoisyLayer, ...]:
        """The distinct layers, in the order in which the circuit first has them."""
        return tuple(map(self._layer, range(lib.reas_layer_noise_num_layers(self))))

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The doubts about the fit, which gave them as warnings too."""
        return collect(lib.reas_layer_noise_diagnostics, self)

    def fidelity(self, layer: int, pauli: str) -> float:
        """The factor by which the noise of a layer shrinks a Pauli string, such as "X0 Z1"."""
        return float(outputs(lib.reas_layer_noise_fidelity, self, layer, pauli)[0])

    def to_noise_model(self) -> NoiseModel:
        """The same noise for the simulators and the audit; exact for `LearningPlan.cycles`.

        Each generator comes after a gate of its layer. A gate in two layers gets their mean.
        """
        return NoiseModel._made_by(lib.reas_noise_new_from_layers, self)

    def plot(self, positions: Mapping[int, tuple[float, float]] | None = None) -> Any:
        """Draws each layer on the coupling map, with the qubits at `positions` if given."""
        from ._layer_plots import plot_layers

        return plot_layers(self.layers, positions)

    def __repr__(self) -> str:
        rows = []
        for number, layer in enumerate(self.layers):
            largest = sorted(layer.rates, key=layer.rates.__getitem__, reverse=True)[:2]
            shown = [f"{p}: {layer.rates[p]:.2e} ± {layer.errors[p]:.0e}" for p in largest]
            figures = f"{layer.gamma:.4f}", f"{layer.misfit:.2f}"
            rows.append([str(number), str(len(layer.gates)), *figures, ", ".join(shown)])
        head = ["layer", "gates", "gamma", "misfit", "largest rates"]
        return repr(Table("The noise of layers", head, rows))


class LearningPlan(Handle, free=lib.reas_learning_plan_free):
    """The circuits that learn the noise of each distinct layer of a circuit, at any angle.

    Run each of `circuits` as it is, for some hundred shots, and give the counts to `fit`.

    Args:
        circuit: A circuit that is compiled for the device, with its parameters bound.
        seed: Seeds the random instances.
        target: The device, for its gates, its links and decoupling.
        depth: The most repeats of a layer and its inverse, a power of two. Default: from the
            target's errors.
        instances: Random instances for each depth and basis.
        calibration: A table of shifts to correct the angles by.
        coupling: Further pairs of qubits whose errors may come together.
        positive: Rotations that the device runs in one direction only, if there is no target.
    """

    def __init__(
        self,
        circuit: Circuit,
        seed: int = 0,
        *,
        target: Target | None = None,
        depth: int | None = None,
        instances: int = 32,
        calibration: Calibration | None = None,
        coupling: Iterable[tuple[int, int]] = (),
        positive: Iterable[str] | str = (),
    ) -> None:
        chosen: TwirlOptions = {"target": target, "coupling": coupling, "positive": positive}
        chosen["virtual"] = True
        inputs = checked(circuit, Circuit, "circuit"), settings(chosen, calibration)
        self._create(lib.reas_learning_plan_new, *inputs, depth or 0, instances, seed)

    @classmethod
    def from_json(cls, source: str | bytes) -> LearningPlan:
        """Reads a `reas-learning-plan` document."""
        return cls._made_by(lib.reas_learning_plan_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> LearningPlan:
        """Reads a `reas-learning-plan` file."""
        return cls._made_by(lib.reas_learning_plan_load, path)

    def to_json(self) -> str:
        """What the plan was made from, as a `reas-learning-plan` document."""
        return text(lib.reas_learning_plan_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes `to_json` to a file. After a failure an older file there is whole."""
        lib.reas_learning_plan_save(self, path)

    @property
    def num_layers(self) -> int:
        """The number of distinct layers."""
        return int(lib.reas_learning_plan_num_layers(self))

    @property
    def depth(self) -> int:
        """The most repeats of a layer and its inverse."""
        return int(lib.reas_learning_plan_depth(self))

    @property
    def cycles(self) -> Circuit:
        """The circuit in the form whose noise is learned."""
        return Circuit._made_by(lib.reas_learning_plan_cycles, self)

    @property
    def circuits(self) -> Batch:
        """All the circuits to run. Their number does not grow with the width."""
        return LibraryBatch(lib.reas_learning_plan_batch, self)

    def fit(self, counts: Iterable[Outcomes]) -> LayerNoise:
        """The model, from the raw counts of each circuit. One that was not run may be empty."""
        taken = Counts.of(counts, self.circuits.num_clbits)
        noise = LayerNoise._made_by(lib.reas_learning_plan_fit, self, taken)
        warn(noise.diagnostics)
        return noise

    def run(self, executor: Executor, shots: int = 100) -> LayerNoise:
        """Runs each circuit on `executor` for `shots`, and fits."""
        place = shots_place(executor)
        warn(place.diagnostics)
        return self.fit(place.call(executor, self.circuits, shots))

    def __repr__(self) -> str:
        sizes = f"{self.num_layers} layers, {len(self.circuits)} circuits, depth {self.depth}"
        return f"<reas.LearningPlan: {sizes}>"
