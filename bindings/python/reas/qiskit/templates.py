"""A twirl's template as a Qiskit circuit, made once for all groups that have the same one."""

from __future__ import annotations

import gc
import hashlib
import itertools
from collections import OrderedDict
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import Parameter, QuantumCircuit
from qiskit.primitives.containers.bindings_array import BindingsArray
from qiskit.primitives.containers.sampler_pub import SamplerPub

from .._library import Floats
from ..circuit import GATES, Circuit
from ..twirl import Twirl
from . import bulk, writer

# A few rows may agree by chance, which would give their group a template of its own.
_PROBES = 40
_OPERATIONS_KEPT = 200_000
_NO_BASIS_NEEDED = ("barrier", "delay", "measure", "reset")


class _Template(NamedTuple):
    circuit: QuantumCircuit
    names: tuple[str, ...]  # of its parameters
    columns: NDArray[np.intp]  # of the twirl's table, for those


def _structure(source: Circuit, rows: NDArray[np.uint32], values: Floats) -> bytes:
    """Equal only for templates that are equal."""
    # Rows have only the numbers of conditions, labels and lengths.
    fences = np.isin(rows[:, 0], [GATES.index("measure"), GATES.index("reset")])
    if rows[:, 4].any() or values[fences].any() or source.stretches:
        return source.to_json().encode()
    barriers = np.flatnonzero(rows[:, 0] == GATES.index("barrier"))
    spans = [source._operation(int(i), rows[i].tolist(), 0, [None]).qubits for i in barriers]
    rest = repr((spans, source.registers)).encode()
    return hashlib.sha256(rows.tobytes() + values.tobytes() + rest).digest()


class Templates:
    """Makes pubs. `like` and `basis` are as for `to_qiskit`."""

    def __init__(self, like: QuantumCircuit | None, basis: Collection[str] | None) -> None:
        self._like, self._basis = like, basis
        self._kept: OrderedDict[bytes, _Template] = OrderedDict()
        # By the number of digits in a name.
        self._parameters: dict[int, dict[str, Parameter]] = {}
        self._operations_dropped = 0

    def pub(self, twirl: Twirl, source: Circuit, instances: range, shots: int) -> SamplerPub:
        """For some `instances` of a twirl, whose template is `source`."""
        table = twirl.parameters(instances)
        rows, values = source.rows()
        if self._basis is not None and not all(
            GATES[code] in self._basis or GATES[code] in _NO_BASIS_NEEDED
            for code in np.flatnonzero(np.bincount(rows[:, 0]))
        ):
            circuit, names, table = writer.template_in_basis(source, table, self._like, self._basis)
            template = self._by_names(circuit, names)
        else:
            template = self._native(twirl, source, rows, values, table)
        used = {template.names: table[:, template.columns]} if template.names else None
        return SamplerPub(template.circuit, BindingsArray(used, shape=(len(table),)), shots)

    def free_dropped(self) -> None:
        """Frees the templates that are no longer used, if they are many.

        Qiskit's circuits refer to themselves, so only the garbage collector frees them. It seldom
        runs by itself, since it sees nothing of their size.
        """
        if self._operations_dropped > _OPERATIONS_KEPT and gc.isenabled():
            gc.collect()
            self._operations_dropped = 0

    @staticmethod
    def _by_names(circuit: QuantumCircuit, names: list[str]) -> _Template:
        places = {name: column for column, name in enumerate(names)}
        used = tuple(parameter.name for parameter in circuit.parameters)
        return _Template(circuit, used, np.array([places[name] for name in used], np.intp))

    def _native(
        self, twirl: Twirl, source: Circuit, rows: Any, values: Floats, table: Floats
    ) -> _Template:
        varies = (table != table[0]).any(axis=0)
        varies |= (twirl.parameters(range(_PROBES)) != table[0]).any(axis=0)
        # A template's parameters come in the order of its operations, each used once.
        symbolic = np.flatnonzero(rows[:, 3])
        values[symbolic] = np.where(varies, 0, table[0])
        rows[symbolic[~varies], 3] = 0
        key = _structure(source, rows, values) + varies.tobytes() + values[symbolic].tobytes()
        if key not in self._kept:
            self._kept[key] = self._convert(source, rows, values, np.flatnonzero(varies))
            sizes = sum(len(kept.circuit) for kept in self._kept.values())
            while sizes > _OPERATIONS_KEPT and len(self._kept) > 1:
                dropped = len(self._kept.popitem(last=False)[1].circuit)
                sizes -= dropped
                self._operations_dropped += dropped
        self._kept.move_to_end(key)
        return self._kept[key]

    def _convert(
        self, source: Circuit, rows: Any, values: Floats, columns: NDArray[np.intp]
    ) -> _Template:
        digits = len(str(max(len(columns) - 1, 0)))  # Qiskit sorts parameters by their names
        known = self._parameters.setdefault(digits, {})
        fresh = [f"p{index:0{digits}}" for index in range(len(known), len(columns))]
        known.update((name, Parameter(name)) for name in fresh)
        parameters = list(itertools.islice(known.values(), len(columns)))
        circuit = bulk.from_rows(source, rows, values, parameters, self._like)
        return _Template(circuit, tuple(itertools.islice(known, len(columns))), columns)
