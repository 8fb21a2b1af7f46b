"""Symbolic angles, and conditions on classical bits."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _header
from ._trees import Tree, fold
from .errors import ArgumentError

FUNCTIONS = ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sqrt")
# The position of each is its code in C.
NODE_KINDS = ("constant", "parameter", "neg", "+", "-", "*", "/", "**", *FUNCTIONS)
CONDITION_KINDS = ("==", "!=", "<", "<=", ">", ">=", "~", "&", "|", "^")
_OPERATORS: dict[str, Callable[..., Any]] = {
    "neg": operator.neg,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
}


@dataclass(frozen=True, repr=False, eq=False)
class Expression(Tree):
    """An angle that depends on parameters. Build one from `Parameter` with arithmetic."""

    kind: str
    operands: tuple[Expression | float, ...] = ()
    name: str = ""

    def apply(self, function: str) -> Expression:
        """One of sin, cos, tan, asin, acos, atan, exp, log and sqrt, of this expression."""
        if function not in FUNCTIONS:
            raise ArgumentError(f"{function!r} is not one of {', '.join(FUNCTIONS)}")
        return Expression(function, (self,))

    def __neg__(self) -> Expression:
        return Expression("neg", (self,))

    def __add__(self, other: Angle) -> Expression:
        return Expression("+", (self, other))

    def __radd__(self, other: float) -> Expression:
        return Expression("+", (other, self))

    def __sub__(self, other: Angle) -> Expression:
        return Expression("-", (self, other))

    def __rsub__(self, other: float) -> Expression:
        return Expression("-", (other, self))

    def __mul__(self, other: Angle) -> Expression:
        return Expression("*", (self, other))

    def __rmul__(self, other: float) -> Expression:
        return Expression("*", (other, self))

    def __truediv__(self, other: Angle) -> Expression:
        return Expression("/", (self, other))

    def __rtruediv__(self, other: float) -> Expression:
        return Expression("/", (other, self))

    def __pow__(self, other: Angle) -> Expression:
        return Expression("**", (self, other))

    def __rpow__(self, other: float) -> Expression:
        return Expression("**", (other, self))

    def _pieces(self) -> Sequence[Any]:
        if len(self.operands) == 2:
            return "(", self.operands[0], f" {self.kind} ", self.operands[1], ")"
        if self.operands:
            return "-" if self.kind == "neg" else self.kind, "(", self.operands[0], ")"
        return (self.name,)


Angle = Expression | float


def translate(
    angle: Angle, parameter: Callable[[str], Any], function: Callable[[str, Any], Any]
) -> Any:
    """The angle in another algebra, which gives its own `parameter` and `function` by name."""

    def convert(node: Any, operands: list[Any]) -> Any:
        if not isinstance(node, Expression):
            return node
        if node.kind == "parameter":
            return parameter(node.name)
        if node.kind in _OPERATORS:
            return _OPERATORS[node.kind](*operands)
        if isinstance(operands[0], float):
            return getattr(math, node.kind)(operands[0])
        return function(node.kind, operands[0])

    return fold(angle, convert)


def Parameter(name: str) -> Expression:  # noqa: N802
    """The parameter called `name`. A circuit declares it when it is first used."""
    return Expression("parameter", name=name)


@dataclass(frozen=True, repr=False, eq=False)
class Condition(Tree):
    """A test of classical bits. Make one with `on`, and combine them with ~, &, | and ^."""

    kind: str
    operands: tuple[Condition, ...] = ()
    clbits: range = range(0)
    value: int = 0

    @classmethod
    def on(cls, clbits: int | range, value: int = 1, comparison: str = "==") -> Condition:
        """Compares a bit, or neighbouring bits of one register, the first the least significant."""
        clbits = clbits if isinstance(clbits, range) else range(clbits, clbits + 1)
        if comparison not in CONDITION_KINDS[: _header.IF_NOT] or clbits.step != 1:
            raise ArgumentError("a condition holds neighbouring bits to ==, !=, <, <=, > or >=")
        return cls(comparison, clbits=clbits, value=value)

    def __invert__(self) -> Condition:
        return Condition("~", (self,))

    def __and__(self, other: Condition) -> Condition:
        return Condition("&", (self, other))

    def __or__(self, other: Condition) -> Condition:
        return Condition("|", (self, other))

    def __xor__(self, other: Condition) -> Condition:
        return Condition("^", (self, other))

    def _pieces(self) -> Sequence[Any]:
        if len(self.operands) == 2:
            return "(", self.operands[0], f" {self.kind} ", self.operands[1], ")"
        if self.operands:
            return "~", self.operands[0]
        return (f"(clbits[{self.clbits.start}:{self.clbits.stop}] {self.kind} {self.value})",)
