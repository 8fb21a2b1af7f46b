"""Extrapolating to zero noise."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._library import Floats, floats, lib, outputs
from .errors import ArgumentError
from .twirl import Twirl


def noise_gain(twirl: Twirl, folded: Twirl) -> float:
    """How many times the noise of `twirl` that of `folded` is, by their target if they have one."""
    (gain,) = outputs(lib.reas_twirl_gain, twirl, folded)
    return float(gain)


def extrapolate(
    gains: ArrayLike, means: ArrayLike, errors: ArrayLike, bound: ArrayLike | None = 1
) -> tuple[Floats, Floats]:
    """Each observable's value at a gain of 0, and its error, which includes the model's own.

    `means` and `errors` have a row for each observable and a column for each gain. Pass the
    observables of one circuit together: they share what they show of the noise. A value is cut to
    ±`bound`, which may differ between observables: 1 for a Pauli string, the sum of the weights'
    sizes for a sum, or None if it is not known.
    """
    shape = np.shape(means)
    if len(shape) not in (1, 2) or np.shape(gains) != shape[-1:] or np.shape(errors) != shape:
        raise ArgumentError(
            "means and errors need a row for each observable and a column for each gain; the "
            f"shapes are {np.shape(gains)}, {shape} and {np.shape(errors)}"
        )
    values, value_errors = np.empty(shape[:-1]), np.empty(shape[:-1])
    if bound is not None and np.shape(bound) not in ((), values.shape):
        raise ArgumentError("`bound` must be one number, or one for each observable")
    bounds = None if bound is None else floats(np.broadcast_to(bound, values.shape))
    tables = floats(means), floats(errors), bounds, values.size
    lib.reas_extrapolate(floats(gains), shape[-1], *tables, values, value_errors)
    return values[()], value_errors[()]
