"""The weights of a sum of Pauli strings, as users and other libraries give them."""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._library import Floats, floats
from .errors import ArgumentError

# The imaginary part that counts as round-off, as a fraction of the largest weight or of 1.
_ROUND_OFF = 1e-12
_SINGLE_ROUND_OFF = 1e-6


class WeightError(ArgumentError, TypeError):
    """A weight is not one real number. Callers may catch it as either base."""


def one_weight(term: object, weight: Any) -> complex:
    """The weight of `term` as one finite number."""
    try:
        number = complex(weight if isinstance(weight, float) else np.asarray(weight).item())
    except (TypeError, ValueError, RuntimeError):
        raise WeightError(
            f'the weight of "{term}" must be one number, not {weight!r:.60}; '
            "give a sum of its own for each set of weights"
        ) from None
    if not cmath.isfinite(number):
        raise WeightError(f'the weight of "{term}" is {weight}')
    return number


def real_weights(terms: Mapping[Any, Any]) -> Floats:
    """One real number for each term. Imaginary round-off is dropped, and any more is refused."""
    numbers = [one_weight(term, weight) for term, weight in terms.items()]
    scale = max([1, *map(abs, numbers)])
    for (term, weight), number in zip(terms.items(), numbers, strict=True):
        single = getattr(weight, "dtype", None) is np.dtype(np.complex64)
        if abs(number.imag) > scale * (_SINGLE_ROUND_OFF if single else _ROUND_OFF):
            raise WeightError(
                f'a sum must be Hermitian, and "{term}" has the complex weight {number}'
            )
    return floats([number.real for number in numbers])


def real_sum(terms: Mapping[str, Any]) -> dict[str, float]:
    """The sum with its `real_weights`."""
    return dict(zip(terms, real_weights(terms).tolist(), strict=True))
