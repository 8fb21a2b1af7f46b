"""What a twirl costs, what it gains, and whether it pays."""

from __future__ import annotations

import html
import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _header
from ._library import Handle, lib, outputs, text
from ._table import Table, qubit_text
from .diagnostics import Diagnostic, collect, warn

_COUNTS = {
    "circuit_pulses": _header.REPORT_CIRCUIT_PULSES,
    "added_pulses": _header.REPORT_ADDED_PULSES,
}
_MEASURES = {
    "circuit_seconds": _header.REPORT_CIRCUIT_SECONDS,
    "instance_seconds": _header.REPORT_INSTANCE_SECONDS,
    "own_errors": _header.REPORT_OWN_ERRORS,
    "inserted_errors": _header.REPORT_INSERTED_ERRORS,
    "circuit_coherent": _header.REPORT_CIRCUIT_COHERENT,
    "instance_coherent": _header.REPORT_INSTANCE_COHERENT,
}
_REASONS = {
    "positive": _header.ORIGIN_POSITIVE,
    "readout": _header.ORIGIN_READOUT,
    "redraw": _header.ORIGIN_REDRAW,
    "decoupling": _header.ORIGIN_DECOUPLING,
}


class Rotation(NamedTuple):
    """A distinct rotation of a twirl, and what the calibration did for it."""

    gate: str
    qubits: tuple[int, ...]
    angle: float
    commanded: float
    uses: int
    correction: str
    corrected: bool


@dataclass(frozen=True, repr=False, kw_only=True)
class Comparison:
    """A twirl beside its bare circuit, as reports and audits have it. None means not known.

    Errors are expected numbers in one shot, before the readout.

    Attributes:
        circuit_pulses: The circuit's gates, but for turns about Z.
        added_pulses: The most that an instance has beyond those.
        circuit_seconds: The circuit's time until its final measurements.
        instance_seconds: That of an instance.
        circuit_coherent: An estimate of the errors that coherent noise adds up to in the circuit.
        instance_coherent: The same, on average over instances.
        verdict: "helps", "neutral", "harms" or "unknown".
        diagnostics: The doubt about a twirl that adds more error than its circuit has.
    """

    circuit_pulses: int = 0
    added_pulses: int = 0
    circuit_seconds: float | None = None
    instance_seconds: float | None = None
    circuit_coherent: float | None = None
    instance_coherent: float | None = None
    verdict: str = "unknown"
    diagnostics: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, repr=False)
class Report(Comparison):
    """What a twirl adds at most, whether that pays, and which rotations keep their shift.

    `own_errors` are the circuit's stochastic ones, and `inserted_errors` those of the added pulses
    and time. `added_for` counts the pulses that a virtual twirl adds for "positive", "readout",
    "redraw" and "decoupling". `summary` puts the figures in words. See `Comparison` for the rest.
    """

    circuit_gates: int
    circuit_depth: int
    instance_gates: int
    instance_depth: int
    uncorrected: list[Rotation]
    own_errors: float | None = None
    inserted_errors: float | None = None
    added_for: dict[str, int] = field(default_factory=dict)
    summary: str = ""

    def _table(self) -> Table:
        title = (
            f"{self.circuit_gates} gates of depth {self.circuit_depth} become at most "
            f"{self.instance_gates} of depth {self.instance_depth}; "
            f"{len(self.uncorrected)} rotations are left uncorrected"
        )
        rows = [
            [r.gate, qubit_text(r.qubits), f"{r.angle:.6f}", str(r.uses), r.correction]
            for r in self.uncorrected
        ]
        return Table(title, ["gate", "qubits", "angle", "uses", "why"], rows)

    def __repr__(self) -> str:
        return f"{self._table()!r}\n{self.summary}"

    def _repr_html_(self) -> str:
        return f"{self._table()._repr_html_()}<pre>{html.escape(self.summary)}</pre>"


def added_pulses(twirl: Handle) -> dict[str, int]:
    """The pulses that a virtual twirl adds, by reason."""
    counts = {
        name: outputs(lib.reas_twirl_num_pulses, twirl, code)[0] for name, code in _REASONS.items()
    }
    return {name: count for name, count in counts.items() if count}


class ReportHandle(Handle, free=lib.reas_report_free):
    """A report as the C library has it."""

    def figures(self) -> dict[str, Any]:
        """The fields that reports and audits share. Their doubts are given as warnings too."""
        found: dict[str, Any] = {}
        for name, item in (_COUNTS | _MEASURES).items():
            (value,) = outputs(lib.reas_report_figure, self, item)
            found[name] = int(value) if name in _COUNTS else None if math.isnan(value) else value
        found["verdict"] = lib.reas_verdict_name(lib.reas_report_verdict(self))
        found["diagnostics"] = collect(lib.reas_report_diagnostics, self)
        warn(found["diagnostics"])
        return found

    def summary(self) -> str:
        """The figures in words."""
        return text(lib.reas_report_text, self).rstrip()
