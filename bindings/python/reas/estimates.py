"""Observables, and their means with error bars."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._library import Floats, Function, Handle, floats, lib
from ._weights import real_weights
from .counts import Counts, Outcomes
from .diagnostics import Diagnostic, collect, warn
from .errors import ArgumentError
from .pauli import Pauli

#: A Pauli string such as "Z0 Y1", or a weighted sum such as {"Z0 Z1": 1.0, "X0": 0.5}.
Observable = str | Pauli | Mapping[str, float]


class Observables(Handle, free=lib.reas_observables_free):
    """One observable or several, as the C library takes them."""

    def __init__(self, observables: Observable | Iterable[Observable] = ()) -> None:
        single = isinstance(observables, str | Pauli | Mapping)
        self.items: list[Any] = [observables] if single else list(observables)  # type: ignore[arg-type]
        self._create(lib.reas_observables_new)
        for item in self.items:
            if isinstance(item, (str, Pauli)):
                lib.reas_observables_add(self, str(item))
            elif isinstance(item, Mapping):
                weights = real_weights(item)
                lib.reas_observables_add_sum(self, list(map(str, item)), weights, len(item))
            else:
                raise TypeError(f"an observable is text or a dictionary, not {type(item).__name__}")

    def __len__(self) -> int:
        return int(lib.reas_observables_count(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Observables, (self.items,)


class _Analysis(Handle, free=lib.reas_estimates_free):
    pass


@dataclass(frozen=True, repr=False, eq=False)
class Estimates:
    """Each observable's `mean` and `error` bar; 1.96 bars to either side are a 95 % interval.

    Attributes:
        values: The instances' own estimates, instances x observables.
        sampling_error: The bar that shots, instances and the readout calibration alone would give.
        calibration_error: The bar that the table of shifts alone would give.
        diagnostics: The doubts, which were given as warnings too.
    """

    mean: Floats
    error: Floats
    values: Floats
    sampling_error: Floats | None = field(default=None, kw_only=True)
    calibration_error: Floats | None = field(default=None, kw_only=True)
    diagnostics: tuple[Diagnostic, ...] = field(default=(), kw_only=True)

    @staticmethod
    def _analyzed(known: tuple[Diagnostic, ...], function: Function, *arguments: Any) -> Estimates:
        """What a C function hands out. Warns of the doubts that are not `known` already."""
        found = _Analysis._made_by(function, *arguments)
        width = lib.reas_estimates_num_observables(found)
        mean, error, sampling, calibration = np.empty((4, width))
        values = np.empty((lib.reas_estimates_num_instances(found), width))
        lib.reas_estimates_mean(found, mean, error, width)
        lib.reas_estimates_error_sources(found, sampling, calibration, width)
        lib.reas_estimates_values(found, values, values.size)
        doubts = collect(lib.reas_estimates_diagnostics, found)
        warn(doubt for doubt in doubts if doubt not in known)
        return Estimates(
            mean,
            error,
            values,
            sampling_error=sampling,
            calibration_error=calibration,
            diagnostics=doubts,
        )

    @classmethod
    def from_values(cls, values: ArrayLike) -> Estimates:
        """From a table of instances x observables, with the plain standard error."""
        table = floats(values)
        if table.ndim != 2:
            raise ArgumentError("expected a table of instances x observables")
        mean, error = np.empty((2, table.shape[1]))
        lib.reas_estimate_mean(table, *table.shape, mean, error)
        doubts = collect(lib.reas_estimate_mean_diagnostics, len(table))
        warn(doubts)
        return cls(mean, error, table, sampling_error=error, diagnostics=doubts)

    @classmethod
    def from_counts(
        cls,
        counts: Iterable[Outcomes],
        observables: Observable | Iterable[Observable],
        num_clbits: int,
    ) -> Estimates:
        """From the counts of each instance, for diagonal observables; "Z3" is classical bit 3."""
        batch, wanted = Counts.of(counts, num_clbits), Observables(observables)
        values = np.empty((len(batch), len(wanted)))
        lib.reas_estimate_values(batch, wanted, values, values.size)
        return cls.from_values(values)

    def rms_error(self, ideal: ArrayLike) -> Floats:
        """The root mean square distance of one instance from `ideal`; not that of the mean."""
        table, rms = floats(self.values), np.empty(self.values.shape[1])
        truth = floats(np.broadcast_to(ideal, rms.shape))
        lib.reas_estimate_rms_error(table, *table.shape, truth, rms)
        return rms

    def __repr__(self) -> str:
        shown = [f"{m:.5f} ± {e:.5f}" for m, e in zip(self.mean[:8], self.error, strict=False)]
        more = ", …" if len(self.mean) > len(shown) else ""
        return f"<reas.Estimates from {len(self.values)} instances: {', '.join(shown)}{more}>"
