"""Robust phase estimation, on anyone's counts, and of the gate set Z(π/2), X(π/4)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from . import _header
from ._library import Floats, Handle, integers, lib, outputs
from .calibration import flag_names
from .circuit import Circuit
from .counts import Counts, Outcomes
from .diagnostics import collect, warn
from .errors import ArgumentError

_SETTINGS = {"cos": _header.RPE_COSINE, "sin": _header.RPE_SINE}


def _voiced(flags: int, place: str) -> tuple[str, ...]:
    """The names of the flags. An estimate that they make unusable gives a warning too."""
    if flags & _header.FLAGS_UNUSABLE:
        warn(collect(lib.reas_flags_diagnostics, flags, place))
    return flag_names(flags)


class PhaseFit(NamedTuple):
    """The fit of amplitude * exp(-decay * K) * (cos, sin)(K * angle), with the angle's error."""

    angle: float
    error: float
    amplitude: float
    decay: float
    flags: tuple[str, ...]


class TextbookPhase(NamedTuple):
    """The estimate at `depth`, the last to be trusted; `last_angle` is the deepest, unchecked."""

    angle: float
    error: float
    depth: int
    last_angle: float
    flags: tuple[str, ...]


class PhaseData(Handle, free=lib.reas_rpe_free):
    """Counts of experiments that give ±1 with mean cos(K angle) or sin(K angle) at depth K."""

    # How to make the same data again: where they came from, and what was added since.
    _origin: tuple[Any, ...] = ()
    _added: tuple[Any, ...] = ()

    def __init__(self) -> None:
        self._create(lib.reas_rpe_new)

    def add(
        self, depth: int, setting: str, plus: int | Iterable[int], minus: int | Iterable[int]
    ) -> None:
        """Adds how often "cos" or "sin" gave +1 and -1. Keep random instances apart, in lists."""
        up, down = integers(plus, np.uint64), integers(minus, np.uint64)
        if setting not in _SETTINGS or up.size != down.size:
            raise ArgumentError('expected "cos" or "sin", and as many `plus` as `minus`')
        lib.reas_rpe_add(self, depth, _SETTINGS[setting], up, down, up.size)
        self._added += ((depth, setting, up, down),)

    def points(self) -> tuple[Floats, Floats, Floats]:
        """The depths, and at each the means and their errors, for cosine and sine."""
        found = [
            outputs(lib.reas_rpe_point, self, index, means=2, errors=2)
            for index in range(lib.reas_rpe_num_depths(self))
        ]
        depths, means, errors = (np.array([row[i] for row in found], float) for i in range(3))
        return depths, means.reshape(-1, 2), errors.reshape(-1, 2)

    def fit(self, guess: float = 0.0) -> PhaseFit:
        """Fits all depths, with the angle within π over the first depth of `guess`."""
        angle, error, amplitude, decay, flags = outputs(lib.reas_rpe_fit, self, guess)
        return PhaseFit(angle, error, amplitude, decay, _voiced(flags, "the phase"))

    def textbook(self, guess: float = 0.0) -> TextbookPhase:
        """The textbook estimator: each depth picks its candidate nearest the estimate before."""
        angle, error, depth, last_angle, flags = outputs(lib.reas_rpe_textbook, self, guess)
        return TextbookPhase(angle, error, depth, last_angle, _voiced(flags, "the phase"))

    def plot(self, guess: float = 0.0, axes: Any = None) -> Any:
        """Draws the data and their fit with matplotlib, and returns the axes."""
        from ._plots import plot_phase

        return plot_phase(self, guess, axes)

    def __reduce__(self) -> tuple[Any, ...]:
        return (*(self._origin or (PhaseData, ())), self._added)

    def __setstate__(self, added: tuple[Any, ...]) -> None:
        for arguments in added:
            self.add(*arguments)

    def __repr__(self) -> str:
        return f"<reas.PhaseData at {lib.reas_rpe_num_depths(self)} depths>"


class GateSetError(NamedTuple):
    """One error of the gate set, with its standard error."""

    value: float
    error: float
    flags: tuple[str, ...]


def gate_set_circuits(qubit: int = 0, max_depth: int = 256) -> list[Circuit]:
    """The circuits that measure the errors of `rz(π/2)` and `rx(π/4)` on one qubit."""
    count = lib.reas_gate_set_num_circuits(max_depth)
    if count == 0:
        raise ArgumentError(f"max_depth must be from 1 to {_header.MAX_DEPTH}, not {max_depth}")
    return [Circuit._made_by(lib.reas_gate_set_circuit, qubit, index) for index in range(count)]


def fit_gate_set(counts: Iterable[Outcomes]) -> dict[str, GateSetError]:
    """From their counts: the relative errors "z_amplitude" and "x_amplitude", and the "tilt"."""
    found = outputs(lib.reas_gate_set_fit, Counts.of(counts, 1), values=3, errors=3, flags=3)
    names = ("z_amplitude", "x_amplitude", "tilt")
    return {n: GateSetError(v, e, _voiced(f, n)) for n, v, e, f in zip(names, *found, strict=True)}
