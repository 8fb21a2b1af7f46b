"""Counts from a twirled circuit, in one call."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING

from . import _header
from ._executors import shots_place
from ._library import lib
from .batch import Batch
from .calibration import Calibration
from .circuit import Circuit
from .counts import Counts
from .diagnostics import warn
from .errors import ArgumentError, LimitError
from .options import TwirlOptions
from .twirl import Twirl

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .experiment import Executor

DEFAULT_INSTANCES = 32


def share_shots(shots: int, instances: int) -> tuple[int, int]:
    """At most so many instances, and the shots of each, which make `shots` or just more."""
    if min(operator.index(shots), operator.index(instances)) < 1:
        raise ArgumentError(f"there must be a shot and an instance, not {shots} and {instances}")
    each = -(-shots // instances)
    if shots + each > _header.MAX_POOLED_SHOTS:
        raise LimitError(f"{shots} shots pass the limit of 2^27 that can be pooled")
    return -(-shots // each), each


def sampling_twirl(
    circuit: Circuit, seed: int, calibration: Calibration | None, options: TwirlOptions
) -> Twirl:
    """Unless told otherwise it is virtual, and twirls the readout too."""
    is_layered = options.get("merge") or options.get("spt") or options.get("block", 1) > 1
    chosen: TwirlOptions = {"virtual": not is_layered, "readout": True, **options}
    return Twirl(circuit, seed, calibration=calibration, **chosen)


def pool(twirl: Twirl, counts: Counts, shots: int) -> Counts:
    """The counts of a twirl's first instances as those of one circuit, with a row for each shot."""
    return Counts._made_by(lib.reas_twirl_pool, twirl, counts, shots)


def sample(
    circuit: Circuit,
    executor: Executor,
    shots: int = 1024,
    *,
    seed: int = 0,
    instances: int = DEFAULT_INSTANCES,
    calibration: Calibration | None = None,
    **options: Unpack[TwirlOptions],
) -> dict[str, int]:
    """The counts of exactly `shots`, spread over random instances and decoded.

    Coherent errors become stochastic ones, and a readout's errors even. Neither is removed.

    Args:
        circuit: A circuit that is compiled for the device, with its parameters bound.
        executor: A function from circuits and shots to the counts of each.
        shots: In all. To make them even, fewer than one instance's more may be run.
        seed: Seeds the random instances.
        instances: The most to spread the shots over.
        calibration: A table of shifts to correct the angles by.
        **options: See `TwirlOptions`. By default `virtual` and `readout` are on.
    """
    count, each = share_shots(shots, instances)
    twirl, place = sampling_twirl(circuit, seed, calibration, options), shots_place(executor)
    if circuit.parameters:
        raise ArgumentError(f"bind the parameters first: {', '.join(circuit.parameters[:8])}")
    warn(place.diagnostics)
    counts = Counts.of(place.call(executor, Batch.of(twirl, count), each), circuit.num_clbits)
    return pool(twirl, counts, shots)[0]
