"""From what a Cirq device publishes to a `reas.Target`.

`PhasedXZGate` and `PhasedXPowGate` count as `rx` and `ry` with a free `rz`, and `CZ**t` as `rzz`.
√iSWAP, SYC and fSim are whole gates, listed as one `ryy` with the figures of one of them.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator, Sequence
from typing import Any

import cirq

from ..errors import ArgumentError
from ..target import Target
from .whole import spell

_NANOSECOND = 1e-9
_ANY = 0.3  # an exponent that stands for all
_PHASED = [
    cirq.PhasedXZGate(x_exponent=_ANY, z_exponent=_ANY, axis_phase_exponent=_ANY),
    cirq.PhasedXPowGate(exponent=_ANY, phase_exponent=_ANY),
]
# Each gate of reas, and the gates of Cirq that run it as one pulse, the closest first.
_RUN_BY: dict[str, list[Any]] = {
    "id": [cirq.I],
    "x": [cirq.X],
    "y": [cirq.Y],
    "z": [cirq.Z],
    "h": [cirq.H],
    "s": [cirq.S],
    "sdg": [cirq.S**-1],
    "sx": [cirq.X**0.5],
    "sxdg": [cirq.X**-0.5],
    "rx": [cirq.X**_ANY, cirq.rx(_ANY), *_PHASED],
    "ry": [cirq.Y**_ANY, cirq.ry(_ANY), *_PHASED],
    "rz": [cirq.Z**_ANY, cirq.rz(_ANY)],
    "cx": [cirq.CX],
    "cz": [cirq.CZ],
    "swap": [cirq.SWAP],
    "iswap": [cirq.ISWAP],
    "rxx": [cirq.XX**_ANY],
    "ryy": [cirq.YY**_ANY],
    "rzz": [cirq.ZZ**_ANY, cirq.CZ**_ANY],
    "measure": [cirq.MeasurementGate(1, "key")],
    "reset": [cirq.ResetChannel()],
}
_PULSES = ("x", "y", "h", "sx", "sxdg", "rx", "ry")


def _whole_gates(gateset: Any) -> list[Any]:
    """Gates such as fSim that the device may have. A target lists them as `ryy`."""
    general = [cirq.FSimGate(_ANY, _ANY), cirq.PhasedFSimGate(_ANY), cirq.ISWAP**_ANY]
    general += [cirq.PhasedISwapPowGate(exponent=_ANY), cirq.SWAP**_ANY]
    named = []
    for family in sorted(gateset.gates, key=repr):
        # Google's `FSimGateFamily` holds several.
        for gate in [family.gate, *getattr(family, "gates_to_accept", ())]:
            named += [gate] if spell(gate) else []
    return named + general


def _places(metadata: Any, order: list[Any], width: int) -> Iterator[tuple[Any, ...]]:
    if width == 1:
        yield from ((qubit,) for qubit in order)
        return
    kept = set(order)
    for first, second in sorted(sorted(pair) for pair in metadata.qubit_pairs if pair <= kept):
        yield from ((first, second), (second, first))


def _duration(metadata: Any, noise: Any, ops: list[Any]) -> float | None:
    for op in ops:
        for family, duration in (metadata.gate_durations or {}).items():
            if op in family:
                return float(duration.total_nanos()) * _NANOSECOND
        for kind, nanoseconds in noise.gate_times_ns.items() if noise else ():
            if isinstance(op.gate, kind):
                return float(nanoseconds) * _NANOSECOND
    return None


def _error(noise: Any, ops: list[Any]) -> float | None:
    """Cirq gives the chance of a Pauli error, and a target has the average infidelity."""
    if noise is None:
        return None
    if isinstance(ops[0].gate, cirq.MeasurementGate):
        flips = noise.readout_errors.get(ops[0].qubits[0])
        return None if flips is None else statistics.fmean(flips)
    for op in ops:
        for kind in type(op.gate).__mro__[:-1]:
            if issubclass(kind, cirq.Gate):
                chance = noise.gate_pauli_errors.get(cirq.OpIdentifier(kind, *op.qubits))
                if chance is not None:
                    return float(chance / (1 + 0.5 ** len(op.qubits)))
    return None


def _set_lifetimes(target: Target, noise: Any, numbers: dict[Any, int]) -> None:
    for qubit, t1 in noise.t1_ns.items():
        if qubit in numbers:
            t2 = 1 / (1 / (2 * t1) + 1 / noise.tphi_ns.get(qubit, math.inf))
            target.set_lifetimes(t1 * _NANOSECOND, t2 * _NANOSECOND, numbers[qubit])


def from_device(device: Any, qubits: Sequence[cirq.Qid] | None, noise: Any) -> Target:
    """See `Target.from_cirq`."""
    metadata = getattr(device, "metadata", device)
    if not isinstance(metadata, cirq.GridDeviceMetadata):
        kind = type(device).__name__
        raise TypeError(f"expected a device with GridDeviceMetadata, not {kind}; build it by calls")
    order = sorted(metadata.qubit_set) if qubits is None else list(qubits)
    numbers = {qubit: number for number, qubit in enumerate(order)}
    if len(numbers) < len(order):
        raise ArgumentError("`qubits` must not hold a qubit twice")
    if foreign := [qubit for qubit in order if qubit not in metadata.qubit_set]:
        raise ArgumentError(f"the device has no qubit {foreign[0]}")

    target = Target(len(order))
    run_by = {**_RUN_BY, "ryy": _RUN_BY["ryy"] + _whole_gates(metadata.gateset)}
    for name, gates in run_by.items():
        for on in _places(metadata, order, cirq.num_qubits(gates[0])):
            native = [gate.on(*on) for gate in gates if gate.on(*on) in metadata.gateset]
            place = [numbers[qubit] for qubit in on]
            if native:
                # Google publishes the figures of all pulses as those of the most general one.
                ops = native[:1] + ([_PHASED[0].on(*on)] if name in _PULSES else [])
                duration, error = _duration(metadata, noise, ops), _error(noise, ops)
                target.add_gate(name, place, duration=duration, error=error)
            elif name == "rz" and any(gate.on(*on) in metadata.gateset for gate in _PHASED):
                target.add_gate(name, place, duration=0, error=0)  # it goes into their phases
    if noise is not None:
        _set_lifetimes(target, noise, numbers)
    return target
