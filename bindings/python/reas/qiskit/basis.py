"""One-qubit gates in a device's own, each with as few pulses as that allows.

With `rz` or `p`, each pulse is the device's `sx`, `rx`, `ry`, `r` or `u` between phases, and any
other turn takes two `sx`. With `u` or `u3` alone, each pulse takes in the phases next to it, and a
phase with no pulse to join is a `u(0, 0, λ)`. With `r` alone, phases turn the axes of later
pulses; before a gate that does not commute with Z, a phase takes two more.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from .._phases import PhaseJoiner, Pulse, is_zero, passes_phases
from ..circuit import Operation
from ..errors import UnsupportedError

_HALF, _QUARTER = math.pi, math.pi / 2
_PHASE_GATES = ("rz", "p", "u1")
_GENERAL_GATES = ("u", "u3", "r")
_PHASES = {"z": _HALF, "s": _QUARTER, "sdg": -_QUARTER}
# The phase before a pulse, its turn, and its axis.
_PULSES = {
    "x": (0, _HALF, 0),
    "y": (0, _HALF, _QUARTER),
    "sx": (0, _QUARTER, 0),
    "sxdg": (0, _QUARTER, _HALF),
    "h": (_HALF, _QUARTER, _QUARTER),
}
_AXES = {"rx": 0, "ry": _QUARTER}
_ONE_QUBIT_GATES = {"rz", *_PHASES, *_PULSES, *_AXES}


class Written(NamedTuple):
    """A Qiskit gate for all or part of `source`, on its qubits and under its condition."""

    source: Operation
    name: str
    angles: tuple[Any, ...]


def can_run_any_gate(basis: Collection[str]) -> bool:
    """Whether every one-qubit gate can be written in `basis`."""
    names = set(basis)
    has_pulses = names & {"sx", *_AXES}
    return bool(names.intersection(_GENERAL_GATES) or (has_pulses and names & {*_PHASE_GATES}))


def _parts(name: str, angle: Any) -> tuple[Any, Pulse | None]:
    """A one-qubit gate as a phase, and then perhaps a pulse."""
    if name in _AXES:
        return 0, Pulse(angle, _AXES[name])
    if name in _PULSES:
        before, turn, axis = _PULSES[name]
        return before, Pulse(turn, axis)
    return _PHASES.get(name, angle), None


class Translator:
    """Rewrites the one-qubit gates that `basis` lacks.

    With `sampled`, the circuit only has to give the same counts from |0…0>.
    """

    def __init__(self, basis: Collection[str], sampled: bool) -> None:
        if not can_run_any_gate(basis):
            raise UnsupportedError("the device has neither u nor r, nor rz with sx, rx or ry")
        self._basis, self._sampled = frozenset(basis), sampled
        self._phase_gate = next((name for name in _PHASE_GATES if name in basis), "")
        self._general_gate = next((name for name in _GENERAL_GATES if name in basis), "")

    def translate(self, gates: Iterable[Written]) -> Iterator[Written]:
        """The same circuit in the basis."""
        return self._one_by_one(gates) if self._phase_gate else self._joined(gates)

    def _general(self, source: Operation, pulse: Pulse) -> Written:
        if self._general_gate == "r":
            return Written(source, "r", (pulse.turn, pulse.axis))
        angles = pulse.turn, pulse.axis + pulse.phase - _QUARTER, _QUARTER - pulse.axis
        return Written(source, self._general_gate, angles)

    def _phase(self, source: Operation, angle: Any) -> list[Written]:
        return [] if is_zero(angle) else [Written(source, self._phase_gate, (angle,))]

    def _pulse(self, source: Operation, pulse: Pulse) -> list[Written]:
        """On a device that has a gate for phases."""
        is_number = isinstance(pulse.turn, float)
        fixed = {_QUARTER: "sx", _HALF: "x"}.get(pulse.turn) if is_number else None
        rotation = next((name for name in _AXES if name in self._basis), None)
        axis = pulse.axis
        if fixed in self._basis:
            middle = [Written(source, str(fixed), ())]
        elif rotation:
            middle, axis = [Written(source, rotation, (pulse.turn,))], axis - _AXES[rotation]
        elif self._general_gate:
            return [self._general(source, pulse)]
        else:  # rx is h rz h
            quarter, sx = self._phase(source, _QUARTER), Written(source, "sx", ())
            middle = [*quarter, sx, *self._phase(source, pulse.turn + _HALF), sx, *quarter]
        return [*self._phase(source, -axis), *middle, *self._phase(source, axis)]

    def _one_by_one(self, gates: Iterable[Written]) -> Iterator[Written]:
        for gate in gates:
            if gate.name in self._basis or gate.name not in _ONE_QUBIT_GATES:
                yield gate
                continue
            phase, pulse = _parts(gate.name, next(iter(gate.angles), None))
            yield from self._phase(gate.source, phase)
            yield from self._pulse(gate.source, pulse) if pulse else ()

    def _joined(self, gates: Iterable[Written]) -> Iterator[Written]:
        joiners: dict[int, PhaseJoiner] = {}
        made: list[Written | tuple[Operation, Pulse]] = []

        def settle(qubit: int) -> None:
            made.extend((Operation("rz", (qubit,)), pulse) for pulse in joiners[qubit].settle())

        for gate in gates:
            source = gate.source
            for qubit in source.qubits:
                if qubit not in joiners:
                    joiners[qubit] = PhaseJoiner(_HALF, self._general_gate != "r", self._sampled)
            is_turn, is_sure = gate.name in _ONE_QUBIT_GATES, source.condition is None
            for end, qubit in enumerate(() if is_turn and is_sure else source.qubits):
                if gate.name in ("measure", "reset") and is_sure:
                    joiners[qubit].collapse()
                elif passes_phases(gate.name, end):
                    joiners[qubit].pass_diagonal()
                else:
                    settle(qubit)
            if not is_turn:
                made.append(gate)
                continue
            joiner = joiners[source.qubits[0]]
            phase, pulse = _parts(gate.name, next(iter(gate.angles), None))
            if is_sure:
                joiner.phase(phase)
                made += [(source, joiner.pulse(pulse.turn, pulse.axis))] if pulse else []
            else:
                pulses = ([] if is_zero(phase) else joiner.alone(phase)) + (
                    [pulse] if pulse else []
                )
                made += [(source, each) for each in pulses]
        for qubit in () if self._sampled else joiners:
            settle(qubit)
        return (item if isinstance(item, Written) else self._general(*item) for item in made)
