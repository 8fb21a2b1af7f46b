"""From Qiskit's parameter expressions to angles. Qiskit shows their tree only as text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import qiskit

from ..errors import UnsupportedError
from ..symbolic import FUNCTIONS, Angle, Expression, Parameter

_TOKEN = re.compile(r"(?P<number>[\d.]+(?:[eE][+-]?\d+)?)|\w+\(?|\*\*|\S")
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 3, "**": 4}
_OPENINGS = ("(", *(f"{function}(" for function in FUNCTIONS))


def _parse(text: str, parameters: Mapping[str, Expression]) -> Angle:
    """The shunting-yard algorithm. Python's own parser runs out of stack on a long sum."""
    values: list[Angle] = []
    waiting: list[str] = []  # operators, and open brackets

    def apply_down_to(precedence: int) -> None:
        while waiting and _PRECEDENCE.get(waiting[-1], 0) >= precedence:
            kind, last = waiting.pop(), values.pop()
            values.append(-last if kind == "neg" else Expression(kind, (values.pop(), last)))

    after_value = False
    for match in _TOKEN.finditer(text):
        token = match[0]
        if after_value and token in _PRECEDENCE:
            apply_down_to(_PRECEDENCE[token] + (token == "**"))  # powers group from the right
            waiting.append(token)
            after_value = False
        elif after_value and token == ")":
            apply_down_to(1)
            if function := waiting.pop()[:-1]:
                values.append(Expression(function, (values.pop(),)))
        elif not after_value and (match["number"] or token in parameters):
            values.append(float(token) if match["number"] else parameters[token])
            after_value = True
        elif not after_value and token in ("-", *_OPENINGS):
            waiting.append("neg" if token == "-" else token)
        elif token != "+":
            raise UnsupportedError(f"an angle cannot have the term {token.rstrip('(')}")
    apply_down_to(1)
    return values[0]


def read_angle(value: Any) -> Angle:
    """A number, a `Parameter` or a `ParameterExpression` as an angle."""
    if isinstance(value, qiskit.circuit.Parameter):
        return Parameter(value.name)
    if not isinstance(value, qiskit.circuit.ParameterExpression) or not value.parameters:
        return float(value)
    # A name could be any text, so each parameter gets a plain one that no other has.
    used, prefix = list(value.parameters), "p"
    while any(re.fullmatch(rf"{prefix}\d+", parameter.name) for parameter in used):
        prefix += "p"
    names = {f"{prefix}{index}": parameter for index, parameter in enumerate(used)}
    plain = value.subs({old: qiskit.circuit.Parameter(name) for name, old in names.items()})
    return _parse(str(plain), {name: Parameter(old.name) for name, old in names.items()})
