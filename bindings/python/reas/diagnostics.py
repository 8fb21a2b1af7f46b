"""Doubts about a number: the C library's diagnostics, as warnings."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from ._library import Function, Handle, lib
from .errors import CalibrationWarning, EstimateWarning, InputWarning, SimulationWarning

_PACKAGE = Path(__file__).parent
# Any other code is about the input.
_CATEGORIES = {
    "uncorrected_rotation": CalibrationWarning,
    "unusable_shift": CalibrationWarning,
    "doubtful_shift": CalibrationWarning,
    "large_shift": CalibrationWarning,
    "calibration_dominates": CalibrationWarning,
    "model_misfit": CalibrationWarning,
    "lost_decay": CalibrationWarning,
    "costly_cancelling": EstimateWarning,
    "unmitigated_noise": EstimateWarning,
    "unasked_shots": EstimateWarning,
    "few_instances": EstimateWarning,
    "too_deep": EstimateWarning,
    "precision_missed": EstimateWarning,
    "lost_term": EstimateWarning,
    "foreign_counts": EstimateWarning,
    "shared_shot_noise": EstimateWarning,
    "unflipped_readout": EstimateWarning,
    "truncated": SimulationWarning,
    "no_noise_applies": SimulationWarning,
}


class Diagnostic(NamedTuple):
    """One doubt: its kind, such as "lost_term", where it is, why, and what to do."""

    code: str
    place: str
    cause: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}. Remedy: {self.remedy}."


class _List(Handle, free=lib.reas_diagnostics_free):
    pass


def collect(function: Function, *arguments: Any) -> tuple[Diagnostic, ...]:
    """Calls a function that hands out diagnostics."""
    found = _List._made_by(function, *arguments)
    return tuple(
        Diagnostic(
            lib.reas_diagnostic_name(lib.reas_diagnostics_code(found, index)),
            lib.reas_diagnostics_place(found, index),
            lib.reas_diagnostics_cause(found, index),
            lib.reas_diagnostics_remedy(found, index),
        )
        for index in range(lib.reas_diagnostics_count(found))
    )


_said: ContextVar[set[Diagnostic]] = ContextVar("said")


@contextmanager
def each_once() -> Iterator[None]:
    """Keeps the steps of one job from repeating each other's warnings."""
    token = _said.set(_said.get(set()))
    try:
        yield
    finally:
        _said.reset(token)


def warn(diagnostics: Iterable[Diagnostic]) -> None:
    """Gives a warning for each, at the user's line that called into reas."""
    said = _said.get(set())
    if not (diagnostics := [doubt for doubt in diagnostics if doubt not in said]):
        return
    said.update(diagnostics)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and Path(frame.f_code.co_filename).is_relative_to(_PACKAGE):
        frame, level = frame.f_back, level + 1
    for diagnostic in diagnostics:
        category = _CATEGORIES.get(diagnostic.code, InputWarning)
        warnings.warn(category(diagnostic), stacklevel=level)
