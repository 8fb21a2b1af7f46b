"""From Qiskit's operators and labels to observables, on the qubits of a transpiled circuit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.primitives.containers.observables_array import ObservablesArray
from qiskit.quantum_info import Pauli, SparseObservable, SparsePauliOp

from .. import pauli
from .._library import flag
from .._weights import one_weight, real_sum
from ..diagnostics import Diagnostic, warn
from ..errors import ArgumentError, Error, LimitError
from ..estimates import Observable

#: The most Pauli strings that the projectors of one observable may expand into.
MAX_EXPANSION = 2**20
_LABEL = re.compile("[IXYZ01rl+-]+")
_SIGNED_LABEL = re.compile("[+-][IXYZ]+")
_PROJECTOR = re.compile("[01rl+-]")
_QUBIT = re.compile(r"\d+")


def _terms(item: Any) -> Mapping[Any, Any]:
    return item if isinstance(item, Mapping) else {str(item): 1}


def _is_sparse_text(text: str, num_qubits: int | None) -> bool:
    try:
        width = pauli.Pauli(text).num_qubits
    except Error:
        return False
    return num_qubits is None or width <= num_qubits


def _from_labels(terms: Mapping[str, Any], widths: Sequence[int]) -> SparseObservable:
    """A sum of labels. "-Z" is a sign and a letter, unless only two qubits fit the `widths`."""
    labels = [label for label in terms if label != "I"] or ["I"]
    possible = set.intersection(
        *({len(k), len(k) - bool(_SIGNED_LABEL.fullmatch(k))} for k in labels)
    )
    if not possible:
        raise ArgumentError(f"the labels of a sum differ in length: {', '.join(labels[:8])}")
    width = min(possible.intersection(widths) or possible)
    listed = []
    for label, weight in terms.items():
        sign = -1 if len(label) > width and label[0] == "-" else 1
        listed.append((label[-width:].rjust(width, "I"), sign * one_weight(label, weight)))
    return SparseObservable.from_list(listed)


def _as_operator(item: Any, widths: Sequence[int], only_labels: bool) -> Any:
    """Labels as one of Qiskit's operators. Whatever reads as sparse text, such as "Z0", is that."""
    if not isinstance(item, str | Mapping):
        return item
    terms = {k.to_label() if isinstance(k, Pauli) else k: w for k, w in _terms(item).items()}
    if not terms or not all(isinstance(k, str) and _LABEL.fullmatch(k) for k in terms):
        return item
    sparse = all(_is_sparse_text(label, max(widths, default=None)) for label in terms)
    # Text such as "Z10" that fits in neither reading is left to be refused as sparse text.
    misfit = all(_is_sparse_text(k, None) and len(k) not in widths for k in terms)
    return item if (sparse or misfit) and not only_labels else _from_labels(terms, widths)


def _expanded(operator: Any) -> dict[str, float]:
    """One of Qiskit's operators as a sum of sparse text."""
    if isinstance(operator, SparseObservable):
        counts = [len(_PROJECTOR.findall(letters)) for letters, _, _ in operator.to_sparse_list()]
        if sum(2**count for count in counts if count) > MAX_EXPANSION:
            raise LimitError(
                f"an observable with {max(counts)} projectors in a term expands past the limit of "
                f"{MAX_EXPANSION} Pauli strings; take its probability from decoded counts"
            )
        operator = operator.as_paulis()
    else:
        operator = SparsePauliOp(operator)
    weights: dict[str, complex] = {}
    for letters, qubits, weight in operator.to_sparse_list():
        key = " ".join(f"{p}{q}" for p, q in zip(letters, qubits, strict=True)) or "I"
        weights[key] = weights.get(key, 0) + one_weight(key, weight)
    return real_sum(weights)


def _is_text(item: Any) -> bool:
    return isinstance(item, str | Mapping | pauli.Pauli)


def _width(item: Any) -> int:
    return max((pauli.Pauli(str(key)).num_qubits for key in _terms(item)), default=0)


def _moved(item: Any, places: Sequence[int]) -> dict[str, float]:
    """The observable with each qubit i at `places[i]`, in one spelling for each Pauli string."""
    moved: dict[str, float] = {}
    for key, weight in real_sum(_terms(item)).items():
        text = _QUBIT.sub(lambda qubit: str(places[int(qubit[0])]), str(pauli.Pauli(str(key))))
        text = str(pauli.Pauli(text))
        moved[text] = moved.get(text, 0) + weight
    return moved


def _changes(item: Any, places: Sequence[int]) -> bool:
    return _moved(item, places) != _moved(item, range(len(places)))


def _naming(indices: Sequence[int]) -> str:
    listed = ", ".join(map(str, indices[:8])) + ", …" * (len(indices) > 8)
    return f"observable{'s' * (len(indices) > 1)} {listed}"


def _label_doubts(
    given: Sequence[Any], items: Sequence[Any], widths: Sequence[int]
) -> list[Diagnostic]:
    """Text that was read as sparse, though its zeros or its company suggest projectors."""
    among_projectors = any(
        _PROJECTOR.search(label) and not _SIGNED_LABEL.fullmatch(label)
        for before, after in zip(given, items, strict=True)
        if after is not before
        for label in map(str, _terms(before))
    )
    doubtful = []
    for index, item in enumerate(items):
        texts = list(map(str, _terms(item))) if _is_text(item) else []
        fits = all(_LABEL.fullmatch(text) and len(text) in widths for text in texts)
        hint = r"\d" if among_projectors else r"[IXYZ]0\d"
        if fits and any(re.search(hint, text) for text in texts):
            doubtful.append(index)
    if not doubtful:
        return []
    cause = 'its digits were read as qubits, as in "Z0 Z1", but could be a label\'s projectors'
    remedy = "give a SparseObservable for projectors, or a reas.Pauli for sparse text"
    return [Diagnostic("ambiguous_label", _naming(doubtful), cause, remedy)]


def _layout_doubt(indices: Sequence[int], places: Sequence[int]) -> Diagnostic:
    qubit = next(qubit for qubit, place in enumerate(places) if qubit != place)
    return Diagnostic(
        "ambiguous_layout",
        _naming(indices),
        "taken to be on the device's qubits, though the circuit's layout and routing leave your "
        f"qubit {qubit} on the device's qubit {places[qubit]}",
        "pass apply_layout=True if you mean the qubits before transpiling, else apply_layout=False",
    )


def read_observables(
    items: Any, circuit: QuantumCircuit | None, apply_layout: bool | None
) -> tuple[list[Observable], list[Diagnostic]]:
    """What `observables` returns, and the doubts that it warns of."""
    if apply_layout is not None and flag(apply_layout, "apply_layout") and circuit is None:
        raise ArgumentError("apply_layout needs the circuit")
    only_labels = isinstance(items, ObservablesArray)
    items = items.ravel().tolist() if only_labels else items
    one = _is_text(items) or isinstance(items, Pauli | SparsePauliOp | SparseObservable)
    given = list(items) if isinstance(items, Iterable) and not one else [items]

    # Where each qubit of the circuit before transpiling ends up, and the widths that can be meant.
    places, widths = list[int](), list[int]()
    if circuit is not None:
        unmoved = list(range(circuit.num_qubits))
        places = unmoved if circuit.layout is None else circuit.layout.final_index_layout()
        both = [len(places), circuit.num_qubits]
        widths = both if apply_layout is None else both[:1] if apply_layout else both[1:]
    permuted = places != list(range(len(places)))

    found = [_as_operator(item, widths, only_labels) for item in given]
    doubts = _label_doubts(given, found, widths)
    # Text that names a qubit which only the device has shows how all text is meant.
    text_fits = permuted and all(_width(item) <= len(places) for item in found if _is_text(item))
    ambiguous = []
    for index, item in enumerate(found):
        if isinstance(item, Pauli | SparsePauliOp | SparseObservable):
            if widths and item.num_qubits not in widths:
                sizes = f"{item.num_qubits} qubits, and the circuit {widths[-1]}"
                raise ArgumentError(f"an observable has {sizes}")
            found[index] = _expanded(item)
            could_move = item.num_qubits == len(places)
            must_move = could_move and (apply_layout or item.num_qubits != widths[-1])
        elif _is_text(item):
            if apply_layout and _width(item) > len(places):
                sizes = f"qubit {_width(item) - 1}, and the circuit had {len(places)}"
                raise ArgumentError(f"an observable names {sizes} before its layout")
            could_move, must_move = text_fits, apply_layout
        else:
            continue  # refused where it is used
        if permuted and must_move:
            found[index] = _moved(found[index], places)
        elif permuted and could_move and apply_layout is None and _changes(found[index], places):
            ambiguous.append(index)
    return found, doubts + ([_layout_doubt(ambiguous, places)] if ambiguous else [])


def observables(
    items: Any, circuit: QuantumCircuit | None = None, *, apply_layout: bool | None = None
) -> list[Observable]:
    """Converts one observable or several: Qiskit's operators, labels such as "IZ0", or "Z0 Z1".

    With `apply_layout=True` they are on the qubits that `circuit` had before it was transpiled,
    and with False on the device's. By default only an operator narrower than the device is moved
    through the layout, and there is a warning if another could have been meant to move.
    """
    found, doubts = read_observables(items, circuit, apply_layout)
    warn(doubts)
    return found
