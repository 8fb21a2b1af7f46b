"""Regroups long sums, products and chains of logic, such as to fit the limit on nesting."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _header
from ._trees import Tree, depth, fold, operands_of

# Lowering and twirling wrap an angle in a few more nodes.
_DEEPEST = _header.MAX_NESTING - 16
_SHORT_CHAIN = 8
# For each operator, the one whose chain it continues, and the one that undoes that.
_CHAINS = {"+": "+", "-": "+", "neg": "+", "*": "*", "/": "*", "&": "&", "|": "|", "^": "^"}
_INVERSES = {"+": "-", "*": "/"}


class _Term(NamedTuple):
    node: Any
    depth: int
    inverted: bool = False  # subtracted, or divided by


class _Chain(NamedTuple):
    """Terms under one operator. No two are equally deep, like the digits of a binary counter."""

    operator: str
    terms: list[_Term]


def too_deep(root: Any) -> bool:
    """Whether a formula needs regrouping. Others are left alone, and round as they were written."""
    return depth(root) > _DEEPEST


def balanced(root: Any) -> Any:
    """The same formula, with each chain of n terms about log n deep. Terms change places."""
    make = type(root)

    def join(operator: str, left: _Term, right: _Term) -> _Term:
        if left.inverted and not right.inverted:
            left, right = right, left
        kind = operator if left.inverted == right.inverted else _INVERSES[operator]
        node = make(kind, (left.node, right.node))
        return _Term(node, 1 + max(left.depth, right.depth), left.inverted)

    def close(chain: _Chain) -> _Term:
        shallow_first = sorted(chain.terms, key=lambda term: term.depth)
        whole = functools.reduce(functools.partial(join, chain.operator), shallow_first)
        # Only a sum can have all its terms inverted: a product's first is never a divisor.
        return _Term(make("neg", (whole.node,)), whole.depth + 1) if whole.inverted else whole

    def regroup(node: Any, operands: list[_Chain]) -> _Chain:
        if not isinstance(node, Tree) or not operands:
            return _Chain("", [_Term(node, 1)])
        if node.kind not in _CHAINS:
            closed = [close(operand) for operand in operands]
            rebuilt = make(node.kind, tuple(term.node for term in closed))
            return _Chain("", [_Term(rebuilt, 1 + max(term.depth for term in closed))])
        operator = _CHAINS[node.kind]
        by_depth: dict[int, _Term] = {}
        for place, operand in enumerate(operands, 1):
            inverts = node.kind != operator and place == len(operands)
            for term in operand.terms if operand.operator == operator else [close(operand)]:
                carry = term._replace(inverted=term.inverted != inverts)
                while carry.depth in by_depth:
                    carry = join(operator, by_depth.pop(carry.depth), carry)
                by_depth[carry.depth] = carry
        return _Chain(operator, list(by_depth.values()))

    return close(fold(root, regroup)).node


def _chained(root: Any) -> list[tuple[Any, bool]]:
    """The terms of the chain at `root` from left to right, and whether each is inverted."""
    operator = _CHAINS[root.kind]
    terms, pending = [], [(root, False)]
    while pending:
        node, inverted = pending.pop()
        if isinstance(node, Tree) and _CHAINS.get(node.kind) == operator:
            pending.append((node.operands[-1], inverted != (node.kind != operator)))
            pending.extend((operand, inverted) for operand in node.operands[:-1])
        else:
            terms.append((node, inverted))
    return terms


def term_by_term(root: Any) -> Any:
    """The same formula, with each long chain taking one term after another."""

    def long_chain(node: Any) -> list[tuple[Any, bool]]:
        terms = _chained(node) if isinstance(node, Tree) and node.kind in _CHAINS else []
        return terms if len(terms) > _SHORT_CHAIN else []

    def operands(node: Any) -> Sequence[Any]:
        return [term for term, _ in long_chain(node)] or operands_of(node)

    def rebuild(node: Any, parts: list[Any]) -> Any:
        make = type(node)
        if not (terms := long_chain(node)):
            return make(node.kind, tuple(parts)) if parts else node
        operator = _CHAINS[node.kind]
        whole = make("neg", (parts[0],)) if terms[0][1] else parts[0]
        for part, (_, inverted) in zip(parts[1:], terms[1:], strict=True):
            whole = make(_INVERSES[operator] if inverted else operator, (whole, part))
        return whole

    return fold(root, rebuild, operands)
