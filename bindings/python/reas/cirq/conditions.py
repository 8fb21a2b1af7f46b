"""Conditions, to and from Cirq, where the first qubit of a key is its most significant bit."""

from __future__ import annotations

import functools
import itertools
import operator
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import cirq
import sympy
from sympy.logic import boolalg

from .._trees import fold
from ..errors import UnsupportedError
from ..symbolic import Condition
from .keys import Places

#: The most bits for which a formula is tried on every outcome.
MOST_TABULATED_BITS = 10

_TOO_EARLY = "Cirq cannot test a bit before it is measured"

Test = Condition | bool
_JOINS = {sympy.And: operator.and_, sympy.Or: operator.or_, sympy.Xor: operator.xor}
_SYMPY_JOINS = {"~": sympy.Not, "&": sympy.And, "|": sympy.Or, "^": sympy.Xor}


def _choose(bit: int, if_zero: Test, if_one: Test) -> Test:
    """The test that goes on by the value of one bit."""
    if if_zero == if_one:
        return if_zero
    zero, one = Condition.on(bit, 0), Condition.on(bit, 1)
    if isinstance(if_zero, bool):
        if isinstance(if_one, bool):
            return one if if_one else zero
        return zero | if_one if if_zero else one & if_one
    if isinstance(if_one, bool):
        return one | if_zero if if_one else zero & if_zero
    return (zero & if_zero) | (one & if_one)


def _compare(bits: range, relation: Any, number: int) -> Test:
    """A key of any length against a number: the highest bit in which they differ decides."""
    if_less, if_greater = bool(relation(0, 1)), bool(relation(1, 0))
    if number < 0 or number >> len(bits):
        return if_greater if number < 0 else if_less
    test: Test = bool(relation(0, 0))
    for place, bit in enumerate(reversed(bits)):
        test = (
            _choose(bit, if_less, test) if number >> place & 1 else _choose(bit, test, if_greater)
        )
    return test


def _tabulate(formula: Any, keys: Mapping[str, range]) -> Test:
    """Any other formula, from its value for every outcome."""
    terms: dict[Any, Sequence[int]] = {}  # the bits of each `key[i]`, and of each plain `key`
    for digit in formula.atoms(sympy.Indexed):
        bits, (index, *others) = keys[digit.base.name], digit.indices
        if others or not index.is_Integer or not -len(bits) <= index < len(bits):
            raise UnsupportedError(f"{digit} in the condition {formula} is no bit of its key")
        terms[digit] = [bits[int(index)]]
    without_digits = formula.xreplace({digit: sympy.Dummy() for digit in terms})
    terms |= {s: keys[s.name] for s in without_digits.free_symbols if not s.is_Dummy}
    read = sorted({bit for bits in terms.values() for bit in bits})
    if len(read) > MOST_TABULATED_BITS:
        raise UnsupportedError(
            f"the condition {formula} reads {len(read)} bits; past {MOST_TABULATED_BITS}, "
            "compare a key with an integer, and join such tests by And, Or, Xor and Not"
        )
    tests: list[Test] = []
    for outcome in itertools.product("01", repeat=len(read)):
        digits = dict(zip(read, outcome, strict=True))
        values = {t: sympy.Integer(int("".join(digits[b] for b in terms[t]), 2)) for t in terms}
        try:
            tests.append(bool(formula.xreplace(values)))
        except (TypeError, ZeroDivisionError) as error:
            raise UnsupportedError(f"the condition {formula} has no value for {values}") from error
    for bit in reversed(read):
        tests = [_choose(bit, *pair) for pair in zip(tests[::2], tests[1::2], strict=True)]
    return tests[0]


def _read_atom(formula: Any, keys: Mapping[str, range]) -> Test:
    if formula.is_Symbol and not isinstance(formula, sympy.Indexed):
        return _compare(keys[formula.name], sympy.Ne, 0)
    for side in (formula, formula.reversed) if formula.is_Relational else ():
        if isinstance(side.lhs, sympy.Symbol) and side.rhs.is_Integer:
            return _compare(keys[side.lhs.name], side.func, int(side.rhs))
    return _tabulate(formula, keys)


def from_sympy(formula: Any, keys: Mapping[str, range]) -> Condition:
    """`keys` has the bits of each key that the formula names, and of at least one."""
    any_bit = next(iter(keys.values()))[0]

    def convert(node: Any) -> Condition:
        if isinstance(node, sympy.Not):
            return ~convert(node.args[0])
        if type(node) in _JOINS:
            joined: Condition = functools.reduce(_JOINS[type(node)], map(convert, node.args))
            return joined
        if isinstance(node, boolalg.Implies | boolalg.Equivalent | boolalg.ITE):
            return convert(node.to_nnf(simplify=False))
        test = _read_atom(node, keys)
        if isinstance(test, bool):  # a circuit has no constant condition
            zero, one = Condition.on(any_bit, 0), Condition.on(any_bit, 1)
            return zero | one if test else zero & one
        return test

    return convert(formula)


def _to_sympy(condition: Condition, measured: Places) -> Any:
    def convert(node: Condition, operands: list[Any]) -> Any:
        if operands:
            return _SYMPY_JOINS[node.kind](*operands)
        if not all(bit in measured for bit in node.clbits):
            raise UnsupportedError(_TOO_EARLY)
        digits = (sympy.IndexedBase(measured[bit][0])[measured[bit][1]] for bit in node.clbits)
        number = sympy.Add(*(digit * 2**i for i, digit in enumerate(digits)))
        return sympy.Rel(number, node.value, node.kind)

    return fold(condition, convert)


def to_tests(condition: Condition, measured: Places) -> list[Any]:
    """Cirq's conditions that must all hold: bit masks where those can say it, else a formula."""
    if condition.kind == "&":
        return [test for operand in condition.operands for test in to_tests(operand, measured)]
    equal = condition.kind == "=="
    keys = {measured[bit][0] for bit in condition.clbits if bit in measured}
    fits = equal or (condition.kind == "!=" and len(keys) == 1)
    if not fits or condition.value >> len(condition.clbits):
        return [cirq.SympyCondition(_to_sympy(condition, measured))]
    masks: dict[str, list[int]] = defaultdict(lambda: [0, 0])
    for i, bit in enumerate(condition.clbits):
        wanted = condition.value >> i & 1
        if bit in measured:
            key, place, size = measured[bit]
            masks[key][0] |= 1 << size - 1 - place
            masks[key][1] |= wanted << size - 1 - place
        elif wanted or not equal:
            raise UnsupportedError(_TOO_EARLY)
    return [
        cirq.BitMaskKeyCondition(key, bitmask=mask, target_value=value, equal_target=equal)
        for key, (mask, value) in masks.items()
    ]
