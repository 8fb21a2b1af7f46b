"""What survives a twirl, to first order and without simulating."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from . import _header
from ._library import Handle, checked, gate_on, lib, outputs, text
from .circuit import Circuit
from .noise import NoiseModel
from .options import TwirlOptions
from .report import Comparison, ReportHandle
from .twirl import Twirl

if TYPE_CHECKING:
    from typing_extensions import Unpack

_KINDS = {
    _header.FINDING_SHIFT: "shift",
    _header.FINDING_COUPLING: "coupling",
    _header.FINDING_COHERENT: "coherent",
    _header.FINDING_EDGE: "edge",
}
_REMEDIES = {_header.REMEDY_CALIBRATION: "calibration", _header.REMEDY_SPT: "spt"}


class Finding(NamedTuple):
    """One error that a twirl leaves.

    Attributes:
        kind: "shift" of an angle; "coupling" to the environment; another "coherent" term; or an
            "edge" term of the first or last Paulis, which does not grow with depth, or of a
            first or last stretch of a virtual twirl.
        gate: The gate that causes it; "id" stands for the inserted Paulis.
        qubits: That gate's qubits.
        angle: The magnitude of its angle.
        term: The error's Pauli string.
        size: The shift, or the mean magnitude of the term's coefficient.
        occurrences: How often it occurs in an instance.
        remedy: "calibration", "spt" or None.
    """

    kind: str
    gate: str
    qubits: tuple[int, ...]
    angle: float
    term: str
    size: float
    occurrences: int
    remedy: str | None


@dataclass(frozen=True, repr=False)
class Audit(Comparison):
    """The `findings`, and the stochastic errors to expect in an instance, which no twirl removes.

    `own_errors` come from the circuit's gates, and `inserted_errors` from the twirl's.
    `report` puts it all in words. See `Comparison` for the pulses, the time and the verdict.
    """

    findings: list[Finding]
    own_errors: float
    inserted_errors: float
    report: str

    def __repr__(self) -> str:
        return self.report


class _Audit(Handle, free=lib.reas_audit_free):
    def finding(self, index: int) -> Finding:
        kind, remedy, size, count = outputs(lib.reas_audit_finding, self, index)
        code, qubits, angle = outputs(lib.reas_audit_gate, self, index, qubits=2)
        gate, on = ("idle", qubits[:1]) if code == _header.NOISE_IDLE else gate_on(code, qubits)
        term = lib.reas_audit_term(self, index)
        return Finding(_KINDS[kind], gate, on, angle, term, size, count, _REMEDIES.get(remedy))


def audit(circuit: Circuit | Twirl, noise: NoiseModel, **options: Unpack[TwirlOptions]) -> Audit:
    """Lists what survives a twirl, or a twirl of a circuit under these `TwirlOptions`."""
    if isinstance(circuit, Twirl) and options:
        raise TypeError("a twirl has its options already")
    twirl = circuit if isinstance(circuit, Twirl) else Twirl(circuit, seed=0, **options)
    made = _Audit._made_by(lib.reas_audit_new, twirl, checked(noise, NoiseModel, "noise"))
    findings = [made.finding(index) for index in range(lib.reas_audit_num_findings(made))]
    own, inserted = outputs(lib.reas_audit_stochastic, made)
    figures = ReportHandle._borrowed(lib.reas_audit_summary(made), made).figures()
    figures.update(own_errors=own, inserted_errors=inserted)
    return Audit(findings, report=text(lib.reas_audit_report, made).rstrip(), **figures)
