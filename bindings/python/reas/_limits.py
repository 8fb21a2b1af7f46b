"""The job limits of a target, for the executors that keep them."""

from __future__ import annotations

import sys

from .errors import ArgumentError
from .target import Target


def max_circuits(target: Target | None) -> int:
    """The most instances in one job."""
    return sys.maxsize if target is None else int(target.figures.get("max_circuits", sys.maxsize))


def check_shots(target: Target | None, shots: int) -> None:
    """Refuses more shots than one circuit may have."""
    if target is not None and shots > (most := target.figures.get("max_shots", shots)):
        raise ArgumentError(
            f"the target takes at most {most} shots of a circuit, not {shots}: use more instances"
        )
