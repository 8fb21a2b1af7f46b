"""What one job may hold, by IBM's published limits. They are kept for every sampler."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._library import lib
from ..circuit import GATES, Circuit
from ..errors import LimitError

#: The most circuits times shots that IBM takes in one job.
MAX_EXECUTIONS = 10_000_000
#: The most instructions of the control system on one qubit, over all circuits of a job.
MAX_INSTRUCTIONS = 26_800_000
#: The most bytes of a job's input. IBM has published 50 MB, and has since taken more.
MAX_PAYLOAD = 50_000_000
#: The most gates in one circuit. These are the lowest figures that IBM has published.
MAX_GATES = {"rz": 2_400_000, "one-qubit pulses": 1_600_000, "two-qubit gates": 400_000}

# Before compression, which in practice leaves far less.
_BYTES_PER_VALUE, _BYTES_PER_OPERATION = 8, 60
_INIT_INSTRUCTIONS = 50
_OWN_INSTRUCTIONS = {"rz": 1, "delay": 1, "barrier": 0, "measure": 10, "reset": 17}
_WIDTHS = np.array([lib.reas_gate_num_qubits(code) for code in range(len(GATES))])
_INSTRUCTIONS = np.array(
    [_OWN_INSTRUCTIONS.get(name, 5 if _WIDTHS[code] == 2 else 2) for code, name in enumerate(GATES)]
)


class Load(NamedTuple):
    """What a pub of one template takes of a job's limits."""

    template_bytes: int
    row_bytes: int
    instructions: int  # on the busiest qubit, for each row


def _count_gates(codes: NDArray[np.uint32]) -> dict[str, int]:
    counts = np.bincount(codes, minlength=len(GATES))
    is_pulse = (_WIDTHS == 1) & (_INSTRUCTIONS == 2)
    found = counts[GATES.index("rz")], counts[is_pulse].sum(), counts[_WIDTHS == 2].sum()
    return dict(zip(MAX_GATES, map(int, found), strict=True))


def load_of(template: Circuit) -> Load:
    """Refuses a template of which not even one row would fit in a job."""
    rows, _ = template.rows()
    codes, width = rows[:, 0], template.num_qubits
    pairs = rows[_WIDTHS[codes] == 2]
    instructions = np.bincount(rows[:, 1], _INSTRUCTIONS[codes], width + 1)[:width]
    instructions += np.bincount(pairs[:, 2], _INSTRUCTIONS[pairs[:, 0]], width)
    load = Load(
        _BYTES_PER_OPERATION * len(rows),
        _BYTES_PER_VALUE * int(np.count_nonzero(rows[:, 3])),
        _INIT_INSTRUCTIONS + int(instructions.max(initial=0)),
    )
    sizes = {name: (count, MAX_GATES[name]) for name, count in _count_gates(codes).items()}
    sizes["instructions on one qubit"] = load.instructions, MAX_INSTRUCTIONS
    sizes["bytes"] = load.template_bytes + load.row_bytes, MAX_PAYLOAD
    for name, (size, most) in sizes.items():
        if size > most:
            raise LimitError(
                f"one circuit would have {size:,} {name}, past a job's limit of {most:,}: shorten "
                "it, or lower a calibration's `max_depth`; `estimate` chooses that itself"
            )
    return load


class Room:
    """What is left of the limits of one job."""

    def __init__(self, circuits: int) -> None:
        self._circuits, self._instructions, self._bytes = circuits, MAX_INSTRUCTIONS, MAX_PAYLOAD

    def take(self, load: Load, rows: int) -> int:
        """Takes up as many of the `rows` of a pub as fit, and says how many."""
        left = self._bytes - load.template_bytes
        fitting = self._instructions // load.instructions, left // max(load.row_bytes, 1)
        rows = max(min(rows, self._circuits, *fitting), 0)
        if rows:
            self._circuits -= rows
            self._instructions -= rows * load.instructions
            self._bytes = left - rows * load.row_bytes
        return rows
