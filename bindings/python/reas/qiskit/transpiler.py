"""Twirling as a transpiler pass."""

from __future__ import annotations

from typing import Any

from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.transpiler import TransformationPass

from ..twirl import Twirl
from .choices import Choice, choose_options, choose_without_device, device_in
from .reader import from_qiskit
from .writer import to_qiskit


class TwirlPass(TransformationPass):  # type: ignore[misc]
    """Replaces a circuit with an instance of its twirl: `instance` first, and then the next.

    It must be the last pass, since optimisation would undo it. The circuit's metadata gets the
    seed, instance and readout flips under "reas". For many instances `pubs` is much faster.

    Args:
        seed: Seeds the twirl.
        instance: The index of the first instance.
        backend: A backend or target to choose options for.
        **options: `calibration`, and those of `TwirlOptions`. `target` may be a backend too.
    """

    def __init__(
        self, seed: int = 0, instance: int = 0, backend: Any = None, **options: Any
    ) -> None:
        super().__init__()
        self.seed, self.instance = seed, instance
        device = device_in(options) if backend is None else backend
        self.options = options if device is None else choose_options(device, **options)

    def run(self, dag: Any) -> Any:
        """The next instance of the circuit in `dag`."""
        circuit = dag_to_circuit(dag, copy_operations=False)
        twirl = Twirl(from_qiskit(circuit), self.seed, **self.options)
        choice = self.options
        if not isinstance(choice, Choice):
            choice = choose_without_device(circuit.count_ops(), choice)
        twirled = to_qiskit(twirl[self.instance], like=circuit, basis=choice.basis)
        record = {"seed": self.seed, "instance": self.instance, "flips": twirl.flips(self.instance)}
        twirled.metadata["reas"] = record
        self.instance += 1
        return circuit_to_dag(twirled, copy_operations=False)
