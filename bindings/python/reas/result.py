"""What a simulation gives."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _header
from ._library import FilePath, Floats, Handle, checked, document, floats, lib, outputs, text
from .counts import Counts
from .diagnostics import Diagnostic, collect, warn

#: The doubt that concerns `error` alone, and so waits until that is read.
FEW_INSTANCES = "few_instances"
METHODS = {
    "auto": _header.METHOD_AUTO,
    "statevector": _header.METHOD_STATEVECTOR,
    "average": _header.METHOD_AVERAGE,
    "mps": _header.METHOD_MPS,
    "pauli": _header.METHOD_PAULI,
}


class Result(Handle, free=lib.reas_result_free):
    """Values, states and counts, with a row for each instance; "average" and "pauli" give one.

    Values and states are those before the final measurements. Counts are raw, as a device returns
    them: under `readout`, `Twirl.decode` undoes their flips.
    """

    def __init__(self) -> None:
        raise TypeError("a result comes from `reas.simulate`, `Result.load` or `Result.merge`")

    @classmethod
    def merge(cls, results: Iterable[Result]) -> Result:
        """Joins separate instances of one run into what a single call would have given."""
        kept = [checked(result, Result, "each result") for result in results]
        pointers = (ctypes.c_void_p * len(kept))(*(result._as_parameter_ for result in kept))
        return cls._made_by(lib.reas_result_merge, pointers, len(kept))

    @classmethod
    def from_json(cls, source: str | bytes) -> Result:
        """Reads a `reas-result` document."""
        return cls._made_by(lib.reas_result_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> Result:
        """Reads a `reas-result` file."""
        return cls._made_by(lib.reas_result_load, path)

    def to_json(self) -> str:
        """The result as a `reas-result` document."""
        return text(lib.reas_result_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes the result. After a failure an older file there is whole."""
        lib.reas_result_save(self, path)

    @property
    def run(self) -> int:
        """A hash of all that decides the rows, but for which instances they are."""
        return int(lib.reas_result_run(self))

    @property
    def method(self) -> str:
        """The method that ran: "mps" if any part of the circuit needed it."""
        return next(name for name, code in METHODS.items() if code == lib.reas_result_method(self))

    @property
    def discarded_weight(self) -> float:
        """The most weight that "mps" discarded in one instance, or "pauli" of one observable."""
        return float(lib.reas_result_discarded_weight(self))

    @property
    def dropped_norms(self) -> Floats:
        """For each observable, the size of the terms that "pauli" dropped, as a share of its own.

        It is most often far above the value's error.
        """
        norms = np.empty(lib.reas_result_num_observables(self))
        lib.reas_result_dropped_norms(self, norms, norms.size)
        return norms

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The doubts about these numbers."""
        return collect(lib.reas_result_diagnostics, self)

    @property
    def instances(self) -> NDArray[np.uint64]:
        """The index of each row's instance, ascending."""
        indices = np.empty(len(self), np.uint64)
        lib.reas_result_instances(self, indices, indices.size)
        return indices

    @property
    def values(self) -> Floats:
        """The expectation values, instances x observables. They have no shot noise."""
        values = np.empty((len(self), lib.reas_result_num_observables(self)))
        lib.reas_result_values(self, values, values.size)
        return values

    def _estimates(self) -> tuple[Floats, Floats]:
        mean, error = np.empty((2, lib.reas_result_num_observables(self)))
        lib.reas_result_mean(self, mean, error, mean.size)
        return mean, error

    @property
    def mean(self) -> Floats:
        """Each observable's mean over the instances."""
        return self._estimates()[0]

    @property
    def error(self) -> Floats:
        """The standard error of `mean`, from the spread between instances or sets; 0 if exact."""
        warn(doubt for doubt in self.diagnostics if doubt.code == FEW_INSTANCES)
        return self._estimates()[1]

    def rms_error(self, ideal: ArrayLike) -> Floats:
        """The root mean square distance of one instance from `ideal`; not that of the mean."""
        rms = np.empty(lib.reas_result_num_observables(self))
        lib.reas_result_rms_error(self, floats(np.broadcast_to(ideal, rms.shape)), rms, rms.size)
        return rms

    @property
    def counts(self) -> Counts | None:
        """One dictionary for each instance; None if there were no shots."""
        address = lib.reas_result_counts(self)
        return Counts._borrowed(address, self) if address else None

    def state(self, row: int | None = None) -> NDArray[np.complex128]:
        """The reduced density matrix of one row, or the mean of all.

        The first kept qubit is the least significant bit of an index.
        """
        size = 2 ** lib.reas_result_num_state_qubits(self)
        parts = np.empty((size, 2 * size))
        if row is None:
            lib.reas_result_mean_state(self, parts, parts.size)
        else:
            lib.reas_result_state(self, range(len(self))[row], parts, parts.size)
        return parts.view(np.complex128)

    def trace_distances(self, reference: Result) -> Floats:
        """The trace distance of each instance's state from the mean state of `reference`."""
        distances, reference = np.empty(len(self)), checked(reference, Result, "reference")
        lib.reas_result_trace_distances(self, reference, distances, distances.size)
        return distances

    def mean_trace_distance(self, reference: Result) -> float:
        """The trace distance of the mean state from that of `reference`."""
        reference = checked(reference, Result, "reference")
        return float(outputs(lib.reas_result_mean_trace_distance, self, reference)[0])

    def __len__(self) -> int:
        return int(lib.reas_result_num_instances(self))

    def __repr__(self) -> str:
        mean, error = self._estimates()
        shown = [f"{m:.5f} ± {e:.5f}" for m, e in zip(mean[:8], error, strict=False)]
        values = ": " + ", ".join(shown + ["…"] * (len(mean) > len(shown))) if shown else ""
        if self.method == "pauli":
            means = ", ".join([f"{m:.5f}" for m in mean[:8]] + ["…"] * (len(mean) > 8))
            return (
                f"<reas.Result by pauli: {means}; dropped norm {max([0, *self.dropped_norms]):.2g}>"
            )
        return f"<reas.Result of {len(self)} instances by {self.method}{values}>"
