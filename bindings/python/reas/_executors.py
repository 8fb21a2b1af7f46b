"""Calling a user's executor, with the shots in the place that its signature has for them.

That is a parameter called `shots`, `repetitions` or the like; else the second one, unless its name
or default marks it as a setting; else `**kwargs`.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Sequence
from inspect import Parameter
from numbers import Real
from typing import Any, NamedTuple

from .diagnostics import Diagnostic

_SHOTS = re.compile(r"(n|num|number_of)?_?(shots?|repetitions|reps|samples)(_count|_per_\w+)?")
_A_COUNT = re.compile(r"_*(\w|num|number|count|size|times|runs|trials)?")
_A_SETTING = re.compile(
    r"seed|rng|random|backend|device|noise|sampler|simulator|session|option|config|level|thread"
    r"|worker|timeout|retries|batch|verbose|version|qubit"
)
_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD, Parameter.VAR_POSITIONAL)


class ShotsPlace(NamedTuple):
    """Where an executor takes its shots: second, under a keyword, or with neither, nowhere."""

    second: bool = False
    keyword: str | None = None
    diagnostics: tuple[Diagnostic, ...] = ()

    def call(self, executor: Callable[..., Any], circuits: Any, shots: int) -> Any:
        """What `executor` returns for `circuits`."""
        if self.second:
            return executor(circuits, shots)
        return executor(circuits, **({self.keyword: shots} if self.keyword else {}))


def _is_a_setting(parameter: Parameter) -> bool:
    """Whether the default or the name of an optional parameter shows that it is not the shots."""
    default = parameter.default
    whole = isinstance(default, Real) and not isinstance(default, bool) and default % 1 == 0
    return not (whole or default is None) or bool(_A_SETTING.search(parameter.name.lower()))


def _named_shots(parameters: Sequence[Parameter]) -> Parameter | None:
    plain = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    named = [p for p in plain if _SHOTS.fullmatch(p.name.lower())]
    return min(named, key=lambda p: p.name != "shots", default=None)


def shots_place(executor: Callable[..., Any]) -> ShotsPlace:
    """Reads the signature of `executor`."""
    try:
        first, *others = inspect.signature(executor).parameters.values()
    except ValueError:  # compiled code may show no signature
        return ShotsPlace(second=True)
    if first.kind is first.VAR_POSITIONAL:
        others.insert(0, first)
    second = others[0] if others and others[0].kind in _POSITIONAL else None
    if (named := _named_shots(others)) is not None:
        return ShotsPlace(second=True) if named is second else ShotsPlace(keyword=named.name)
    if second is not None and second.default is second.empty:
        return ShotsPlace(second=True)
    if second is not None and not _is_a_setting(second):
        if _A_COUNT.fullmatch(second.name.lower()):
            return ShotsPlace(second=True)
        doubt = Diagnostic(
            "ambiguous_executor",
            f"the executor's parameter `{second.name}`",
            "it gets the number of shots, as the second one, but its name does not say so",
            "call it `shots`, or add a parameter of that name",
        )
        return ShotsPlace(second=True, diagnostics=(doubt,))
    takes_any = any(p.kind is p.VAR_KEYWORD for p in others)
    return ShotsPlace(keyword="shots" if takes_any else None)
