"""Joining turns about Z to pulses, for devices that have no gate for them.

Angles may be numbers, symbols or arrays with an entry for each instance: they are only added.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

_DIAGONAL_CLIFFORDS = {"cz": (0, 1), "cx": (0,), "cy": (0,)}


@dataclass
class Pulse:
    """A turn about the axis in the XY plane at the angle `axis`, and then `phase` about Z."""

    turn: Any
    axis: Any
    phase: Any = 0


def passes_phases(gate: str, end: int) -> bool:
    """Whether an operation commutes with Z on its qubit number `end`."""
    if gate in ("delay", "barrier", "id"):
        return True
    if gate in _DIAGONAL_CLIFFORDS:
        return end in _DIAGONAL_CLIFFORDS[gate]
    return gate.startswith("r") and gate != "reset" and gate[1 + end] == "z"


def is_zero(angle: Any) -> bool:
    """Whether it is the plain number 0."""
    return isinstance(angle, int | float) and angle == 0


class PhaseJoiner:
    """The phases of one qubit. A pulse that it hands out may change until the circuit ends.

    Args:
        half_turn: π, in the unit of the angles.
        pulses_have_phases: False if a pulse has only an axis. All later axes then turn instead.
        starts_in_zero: Whether the qubit is known to start in |0>, where a phase does nothing.
    """

    def __init__(self, half_turn: float, pulses_have_phases: bool, starts_in_zero: bool) -> None:
        self._half_turn, self._pulses_have_phases = half_turn, pulses_have_phases
        self._is_classical = starts_in_zero
        self._pending: Any = 0
        self._latest: Pulse | None = None  # all that came after it commutes with phases
        self._is_next_to_latest = False

    def phase(self, angle: Any) -> None:
        """Takes a turn about Z."""
        if self._latest is not None and self._is_next_to_latest:
            self._latest.phase = self._latest.phase + angle
        elif not self._is_classical:
            self._pending = self._pending + angle

    def pulse(self, turn: Any, axis: Any) -> Pulse:
        """The pulse to send for this one."""
        made = Pulse(turn, axis - self._pending)
        self._is_classical = False
        if self._pulses_have_phases:
            made.phase, self._pending = self._pending, 0
            self._latest, self._is_next_to_latest = made, True
        return made

    def pass_diagonal(self) -> None:
        """Notes an operation that commutes with phases."""
        self._is_next_to_latest = False

    def collapse(self) -> None:
        """Notes a measurement or a reset, before and after which a phase does nothing."""
        self._pending, self._latest, self._is_classical = 0, None, True

    def settle(self) -> list[Pulse]:
        """The pulses to send before an operation that no phase can pass, or at the end."""
        pending, latest = self._pending, self._latest
        self._pending, self._latest, self._is_classical = 0, None, False
        if latest is not None:
            latest.phase = latest.phase + pending
        return [] if latest is not None or is_zero(pending) else self.alone(pending)

    def alone(self, phase: Any) -> list[Pulse]:
        """A phase with no pulse to join."""
        if self._pulses_have_phases:
            return [Pulse(0, 0, phase)]
        return [Pulse(self._half_turn, 0), Pulse(self._half_turn, phase / 2)]
