"""Random instances of a circuit."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from . import _header
from ._library import FilePath, Floats, Handle, checked, document, gate_on, lib, outputs, text
from .calibration import Calibration, settings
from .circuit import Circuit, Values, compile_into
from .counts import Counts, Outcomes
from .diagnostics import Diagnostic, collect, warn
from .errors import ArgumentError
from .estimates import Estimates, Observable, Observables
from .options import TwirlOptions
from .report import Report, ReportHandle, Rotation, added_pulses
from .target import Target

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Angles made by one call into C. Ctrl-C is heard between calls.
_ANGLES_A_CALL = 1 << 24


class Twirl(Handle, free=lib.reas_twirl_free):
    """A circuit compiled for twirling. `twirl[k]` is instance k, a `Circuit` equal to it.

    An instance depends only on the circuit, the options (see `TwirlOptions`), the seed and k.
    Each angle is corrected by `calibration`, if there is one.
    """

    _text_size = 4096
    __iter__ = None  # there is no last instance

    def __init__(
        self,
        circuit: Circuit,
        seed: int = 0,
        *,
        calibration: Calibration | None = None,
        **options: Unpack[TwirlOptions],
    ) -> None:
        compile_into(self, lib.reas_twirl_new, circuit, settings(options, calibration), seed)
        warn(self.diagnostics)

    @classmethod
    def from_json(cls, source: str | bytes) -> Twirl:
        """Reads a `reas-twirl` document."""
        return cls._made_by(lib.reas_twirl_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> Twirl:
        """Reads a `reas-twirl` file."""
        twirl = cls._made_by(lib.reas_twirl_load, path)
        warn(twirl.diagnostics)
        return twirl

    def to_json(self) -> str:
        """The circuit, options, table, seed and bound values, as a `reas-twirl` document."""
        return text(lib.reas_twirl_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes `to_json` to a file. After a failure an older file there is whole."""
        lib.reas_twirl_save(self, path)

    @property
    def circuit(self) -> Circuit:
        """A copy of the circuit that was twirled."""
        return Circuit._made_by(lib.reas_circuit_copy, lib.reas_twirl_circuit(self))

    @property
    def seed(self) -> int:
        """The seed that it was made with."""
        return int(lib.reas_twirl_seed(self))

    @property
    def options(self) -> dict[str, Any]:
        """The options that it was made with."""
        own = lib.reas_twirl_settings(self)
        options = dict(json.loads(text(lib.reas_twirl_options_to_json, own)))
        if target := lib.reas_twirl_options_target(own):
            options["target"] = Target._made_by(lib.reas_target_copy, target)
        return options

    @property
    def num_clbits(self) -> int:
        """The number of classical bits in the counts of an instance."""
        return int(lib.reas_circuit_num_clbits(lib.reas_twirl_circuit(self)))

    def bind(self, values: Values) -> Twirl:
        """The same twirl with `values` for the circuit's parameters."""
        ordered = Circuit._borrowed(lib.reas_twirl_circuit(self), self)._ordered(values)
        bound = self._made_by(lib.reas_twirl_bind, self, ordered, ordered.size)
        known = self.diagnostics
        warn(diagnostic for diagnostic in bound.diagnostics if diagnostic not in known)
        return bound

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The doubts about the twirl. Making or binding it gives them as warnings too."""
        return collect(lib.reas_twirl_diagnostics, self)

    @overload
    def __getitem__(self, index: int) -> Circuit: ...

    @overload
    def __getitem__(self, index: slice) -> list[Circuit]: ...

    def __getitem__(self, index: int | slice) -> Circuit | list[Circuit]:
        if not isinstance(index, slice):
            return Circuit._made_by(lib.reas_twirl_instance, self, index)
        if index.stop is None or index.stop < 0:
            raise ArgumentError("a twirl has no last instance: give the slice an end")
        step = 1 if index.step is None else index.step
        return list(self.instances(range(index.start or 0, index.stop, step)))

    def instances(self, indices: int | Iterable[int]) -> Iterator[Circuit]:
        """These instances, or the first so many, made one at a time."""
        return (self[index] for index in _indices(indices))

    @cached_property
    def _qasm_version(self) -> int:
        return int(lib.reas_circuit_qasm_version(lib.reas_twirl_circuit(self)))

    def qasm(self, index: int, version: int | None = None, *, dialect: str | None = None) -> str:
        """The text of instance `index`; see `Circuit.to_qasm`. Only a dialect has to build it."""
        if dialect is not None:
            return self[index].to_qasm(version, dialect=dialect)
        version = self._qasm_version if version is None else version
        source = text(lib.reas_twirl_qasm, self, index, version, expected=self._text_size)
        self._text_size = 4096 + len(source) * 5 // 4
        return source

    def template(self) -> Circuit:
        """One parametrised circuit that stands for every instance; `parameters` has its values."""
        return Circuit._made_by(lib.reas_twirl_template, self)

    def parameters(self, indices: int | Iterable[int]) -> Floats:
        """The template's parameters, in a row for each of these instances or the first so many."""
        wanted = _indices(indices)
        wanted = wanted if isinstance(wanted, range) else list(wanted)
        table = np.empty((len(wanted), lib.reas_twirl_num_parameters(self)))
        consecutive = isinstance(wanted, range) and wanted.step == 1
        rows_a_call = 1 + _ANGLES_A_CALL // (table.shape[1] + 1) if consecutive else 1
        for row in range(0, len(wanted), rows_a_call):
            part = table[row : row + rows_a_call]
            lib.reas_twirl_parameters(self, wanted[row], len(part), part, part.size)
        return table

    def flips(self, index: int) -> int:
        """A mask of the classical bits that instance `index` reads inverted, under `readout`."""
        words = np.zeros(max(1, (self.num_clbits + 63) // 64), np.uint64)
        lib.reas_twirl_flips(self, index, words, words.size)
        return sum(word << 64 * i for i, word in enumerate(words.tolist()))

    def decode(self, index: int, counts: Outcomes) -> dict[str, int]:
        """The counts of instance `index` with its readout flips undone."""
        return self.decode_all([counts], index)[0]

    def decode_all(self, counts: Iterable[Outcomes], first: int = 0) -> Counts:
        """The same for instances `first`, `first` + 1, and so on."""
        batch = Counts.of(counts, self.num_clbits)
        return Counts._made_by(lib.reas_twirl_decode, self, first, batch)

    def estimate(
        self,
        counts: Iterable[Outcomes],
        observables: Observable | Iterable[Observable],
        first: int = 0,
    ) -> Estimates:
        """Diagonal observables from the raw counts of instances from `first` on.

        "Z3" means classical bit 3. `Experiment` adds other bases and readout mitigation.
        """
        given = first, Counts.of(counts, self.num_clbits), Observables(observables)
        return Estimates._analyzed(self.diagnostics, lib.reas_twirl_analyze, self, *given)

    @property
    def rotations(self) -> list[Rotation]:
        """The distinct rotations that an instance runs, by gate, qubits and size of angle."""
        found = []
        for index in range(lib.reas_twirl_num_rotations(self)):
            code, qubits, angle, commanded, uses, correction = outputs(
                lib.reas_twirl_rotation, self, index, qubits=2
            )
            verdict = lib.reas_correction_name(correction), correction < _header.CORRECTION_NO_ENTRY
            found.append(Rotation(*gate_on(code, qubits), angle, commanded, uses, *verdict))
        return found

    def report(self, target: Target | None = None) -> Report:
        """What the twirl adds, and every rotation left uncorrected.

        With `target`, or the twirl's own, it has times, errors and a verdict too.
        """
        device = None if target is None else checked(target, Target, "target")
        made = ReportHandle._made_by(lib.reas_report_new, self, device)
        gates, depth, most_gates, most_depth = outputs(lib.reas_twirl_cost, self)
        uncorrected = [rotation for rotation in self.rotations if not rotation.corrected]
        weighed = {"added_for": added_pulses(self), "summary": made.summary(), **made.figures()}
        return Report(gates, depth, most_gates, most_depth, uncorrected, **weighed)

    def __repr__(self) -> str:
        shown = {k: v for k, v in self.options.items() if (v or k == "idle") and k != "coupling"}
        options = "".join(f", {k}={v}" for k, v in shown.items())
        return f"<reas.Twirl of {self.circuit}, seed={self.seed}{options}>"


def _indices(indices: int | Iterable[int]) -> Iterable[int]:
    if isinstance(indices, Iterable):
        return indices
    if indices < 0:
        raise ArgumentError(f"a number of instances cannot be {indices}")
    return range(indices)


def __getattr__(name: str) -> Any:
    """Programs written for 1.0 may import `Batch` from here."""
    if name != "Batch":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .batch import Batch

    return Batch
