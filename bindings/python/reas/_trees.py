"""Walks over formulas of any depth. A sum of n terms is n deep, so none of these recurses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeVar

_T = TypeVar("_T")


def operands_of(node: Any) -> Sequence[Any]:
    """The operands of a `Tree`. A number has none."""
    return node.operands if isinstance(node, Tree) else ()


def fold(
    root: Any,
    combine: Callable[[Any, list[_T]], _T],
    operands: Callable[[Any], Sequence[Any]] = operands_of,
) -> _T:
    """Calls `combine` with each node and the results of its operands, from left to right.

    A branch that occurs several times is visited once.
    """
    visited: dict[int, tuple[Any, _T]] = {}  # holds the node, so that its id stays its own
    results: list[_T] = []
    pending = [(root, 0)]  # with the number of its operands, once those are under way
    while pending:
        node, count = pending.pop()
        if count:
            results[-count:] = [combine(node, results[-count:])]
            visited[id(node)] = node, results[-1]
        elif id(node) in visited:
            results.append(visited[id(node)][1])
        elif below := operands(node):
            pending.append((node, len(below)))
            pending.extend((operand, 0) for operand in reversed(below))
        else:
            results.append(combine(node, []))
    return results[0]


def depth(root: Any) -> int:
    """The number of nodes on the longest way down."""
    return fold(root, lambda _, depths: 1 + max(depths, default=0))


class Tree:
    """Equality, hash, text and pickling for a frozen dataclass whose `operands` nest."""

    kind: str
    operands: tuple[Any, ...]

    def _pieces(self) -> Sequence[Any]:
        """The text of this node: strings, with its operands in their places."""
        raise NotImplementedError

    def _label(self) -> tuple[tuple[str, Any], ...]:
        names = (field.name for field in fields(self))  # type: ignore[arg-type]
        return tuple((name, getattr(self, name)) for name in names if name != "operands")

    def _table(self, numbers: dict[Any, int]) -> int:
        """Numbers each distinct node by its label and its operands' numbers; returns the root's."""

        def number(node: Any, operands: list[int]) -> int:
            row = (node._label(), tuple(operands)) if isinstance(node, Tree) else (node, None)
            return numbers.setdefault(row, len(numbers))

        return fold(self, number)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        numbers: dict[Any, int] = {}
        return self._table(numbers) == other._table(numbers)

    def __hash__(self) -> int:
        return fold(self, lambda n, below: hash((n._label(), *below) if isinstance(n, Tree) else n))

    def __reduce__(self) -> tuple[Any, ...]:
        numbers: dict[Any, int] = {}
        self._table(numbers)
        return _from_table, (type(self), list(numbers))

    def __repr__(self) -> str:
        written, pending = [], list[Any]([self])
        while pending:
            if isinstance(piece := pending.pop(), Tree):
                pending.extend(reversed(piece._pieces()))
            else:
                written.append(str(piece))
        return "".join(written)


def _from_table(kind: type[Any], rows: list[tuple[Any, tuple[int, ...] | None]]) -> Any:
    nodes: list[Any] = []
    for label, operands in rows:
        if operands is None:
            nodes.append(label)
        else:
            nodes.append(kind(operands=tuple(nodes[i] for i in operands), **dict(label)))
    return nodes[-1]
