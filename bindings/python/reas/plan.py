"""Calibration: circuits out, counts in, a table of shifts out."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from ._library import FilePath, Handle, document, flag, gate_on, lib, outputs, text
from ._table import Table, qubit_text
from .batch import Batch, LibraryBatch
from .calibration import Calibration
from .circuit import Circuit, compile_into
from .counts import Counts, Outcomes
from .diagnostics import warn
from .errors import ArgumentError
from .options import Settings, TwirlOptions
from .rpe import PhaseData
from .twirl import Twirl

if TYPE_CHECKING:
    from typing_extensions import Unpack


class PlannedRotation(NamedTuple):
    """A rotation that a plan measures, with the others of its `layer`."""

    gate: str
    qubits: tuple[int, ...]
    angle: float
    layer: int


class _PlanSettings(Handle, free=lib.reas_plan_options_free):
    pass


class CalibrationPlan(Handle, free=lib.reas_plan_free):
    """The experiments that calibrate a circuit's rotations, under the given `TwirlOptions`.

    Run each of `circuits` as it is, `shots` times, and give the counts to `fit`.

    Args:
        circuit: The circuit that will be twirled.
        seed: Seeds the random instances.
        first_depth: The fewest repeats of a gate; times the largest shift it must stay below 2π/3.
        max_depth: The most repeats. It is best near the decay length.
        instances: Random instances for each depth and setting, a multiple of 4.
        shots: Shots for each circuit.
        precision: A standard error to choose the instances for.
        budget: The most shots that all circuits may take together.
        decay_length: After how many repeats of a gate the signal falls to 1/e, if known.
        max_angles: A gate used at more angles, or at symbolic ones, is measured at this many.
        symbolic_range: The largest size that a symbolic angle is expected to have.
        twirled: False calibrates the conventional way, for comparison.
        textbook: Whether to use the textbook estimator in place of the fit.
    """

    def __init__(
        self,
        circuit: Circuit,
        seed: int = 0,
        *,
        first_depth: int | None = None,
        max_depth: int = 256,
        instances: int = 64,
        shots: int = 50,
        precision: float | None = None,
        budget: int | None = None,
        decay_length: float | None = None,
        max_angles: int = 4,
        symbolic_range: float = math.pi,
        twirled: bool = True,
        textbook: bool = False,
        **options: Unpack[TwirlOptions],
    ) -> None:
        # To C, 0 means that none was given.
        if 0 in (precision, budget, decay_length):
            raise ArgumentError("a precision, a budget and a decay length must be above 0")
        own = _PlanSettings._made_by(lib.reas_plan_options_new)
        first_depth = min(4, max_depth) if first_depth is None else first_depth
        lib.reas_plan_options_set_depths(own, first_depth, max_depth)
        lib.reas_plan_options_set_sampling(own, instances, shots)
        lib.reas_plan_options_set_precision(own, precision or 0)
        lib.reas_plan_options_set_budget(own, budget or 0)
        lib.reas_plan_options_set_decay_length(own, decay_length or 0)
        lib.reas_plan_options_set_angles(own, max_angles, symbolic_range)
        lib.reas_plan_options_set_twirled(own, flag(twirled, "twirled"))
        lib.reas_plan_options_set_textbook(own, flag(textbook, "textbook"))
        compile_into(self, lib.reas_plan_new, circuit, Settings(options), own, seed)

    @classmethod
    def from_json(cls, source: str | bytes) -> CalibrationPlan:
        """Reads a `reas-plan` document."""
        return cls._made_by(lib.reas_plan_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> CalibrationPlan:
        """Reads a `reas-plan` file."""
        return cls._made_by(lib.reas_plan_load, path)

    def to_json(self) -> str:
        """The plan as a `reas-plan` document."""
        return text(lib.reas_plan_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes the plan. After a failure an older file there is whole."""
        lib.reas_plan_save(self, path)

    @property
    def circuits(self) -> Batch:
        """The circuits to run. A compiler would undo their repeats."""
        return LibraryBatch(lib.reas_plan_batch, self)

    def twirl(self, group: int) -> Twirl:
        """The twirl whose first instances are one group of `circuits`."""
        return Twirl._made_by(lib.reas_plan_twirl, self, group)

    def circuit(self, index: int) -> Circuit:
        """One of `circuits`; that is faster for many."""
        return Circuit._made_by(lib.reas_plan_circuit, self, index)

    @property
    def shots(self) -> int:
        """How often to run each circuit."""
        return int(lib.reas_plan_shots(self))

    @property
    def num_clbits(self) -> int:
        """The number of classical bits, the same in every circuit."""
        return int(lib.reas_plan_num_clbits(self))

    @property
    def num_layers(self) -> int:
        """The number of sets of gates that are calibrated at once."""
        return int(lib.reas_plan_num_layers(self))

    @property
    def precision(self) -> float:
        """The standard error to expect of a shift, erring on the large side."""
        return float(lib.reas_plan_precision(self))

    @property
    def rotations(self) -> list[PlannedRotation]:
        """The rotations that are measured."""
        count = lib.reas_plan_num_rotations(self)
        found = (outputs(lib.reas_plan_rotation, self, index, qubits=2) for index in range(count))
        return [PlannedRotation(*gate_on(g, on), angle, layer) for g, on, angle, layer in found]

    def fit(self, counts: Iterable[Outcomes]) -> Calibration:
        """The table, from the counts of each circuit. Bad data flag the entries they touch."""
        table = Calibration._made_by(lib.reas_plan_fit, self, Counts.of(counts, self.num_clbits))
        warn(table.diagnostics)
        return table

    def data(self, counts: Iterable[Outcomes], index: int) -> PhaseData:
        """What the counts say of `rotations[index]`."""
        batch = Counts.of(counts, self.num_clbits)
        data = PhaseData._made_by(lib.reas_plan_rpe, self, batch, index)
        data._origin = (self.data, (batch, index))
        return data

    def plot(self, counts: Iterable[Outcomes], indices: Iterable[int] | None = None) -> Any:
        """Draws the data and fit of these `rotations`, or the first 12. Returns the figure."""
        from ._plots import plot_plan

        chosen = range(min(12, len(self.rotations))) if indices is None else indices
        return plot_plan(self, Counts.of(counts, self.num_clbits), list(chosen))

    def _table(self) -> Table:
        rotations, circuits = self.rotations, lib.reas_plan_num_circuits(self)
        title = (
            f"Plan for {len(rotations)} rotations in {self.num_layers} layers: {circuits} circuits "
            f"of {self.shots} shots, {circuits * self.shots} in all, for ±{self.precision:.1e}"
        )
        rows = [[r.gate, qubit_text(r.qubits), f"{r.angle:.6f}", str(r.layer)] for r in rotations]
        return Table(title, ["gate", "qubits", "angle", "layer"], rows)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
