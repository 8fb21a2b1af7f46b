"""The table of angle shifts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _header
from ._library import (
    FilePath,
    Handle,
    checked,
    document,
    gate_code,
    gate_on,
    integers,
    lib,
    outputs,
    text,
)
from ._table import Table, qubit_text
from .counts import LazySequence
from .diagnostics import Diagnostic, collect
from .options import Settings, TwirlOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


def flag_names(bits: int) -> tuple[str, ...]:
    """The names of the flags that are set."""
    return tuple(lib.reas_flag_name(1 << i) for i in range(bits.bit_length()) if bits >> i & 1)


class Entry(NamedTuple):
    """How much further than commanded a gate turns. One that is not `usable` corrects nothing."""

    gate: str
    qubits: tuple[int, ...]
    angle: float
    shift: float
    error: float
    flags: tuple[str, ...]
    usable: bool


class Calibration(Handle, LazySequence[Entry], free=lib.reas_calibration_free):
    """Shifts by gate, qubits and size of angle, which hold under the given twirl options.

    `CalibrationPlan.fit` makes one from counts. It reads as a list of `Entry`.
    """

    def __init__(self, **options: Unpack[TwirlOptions]) -> None:
        self._create(lib.reas_calibration_new, Settings(options))

    @classmethod
    def from_json(cls, source: str | bytes) -> Calibration:
        """Reads a `reas-calibration` document."""
        return cls._made_by(lib.reas_calibration_from_json, *document(source))

    @classmethod
    def load(cls, path: FilePath) -> Calibration:
        """Reads a `reas-calibration` file."""
        return cls._made_by(lib.reas_calibration_load, path)

    def to_json(self) -> str:
        """The table as a `reas-calibration` document."""
        return text(lib.reas_calibration_to_json, self)

    def save(self, path: FilePath) -> None:
        """Writes the table. After a failure an older file there is whole."""
        lib.reas_calibration_save(self, path)

    def copy(self) -> Calibration:
        """A copy."""
        return self._made_by(lib.reas_calibration_copy, self)

    def shift(self, gate: str, qubits: int | Iterable[int], angle: float) -> tuple[float, float]:
        """The change in the signed `angle` and its standard error, interpolated if need be."""
        on = integers(qubits)
        value, error = outputs(
            lib.reas_calibration_shift, self, gate_code(gate), on, on.size, angle
        )
        return value, error

    def set(
        self, gate: str, qubits: int | Iterable[int], angle: float, shift: float, error: float = 0.0
    ) -> None:
        """Records a shift, in place of any entry for the same gate, qubits and size of angle."""
        on = integers(qubits)
        lib.reas_calibration_set(self, gate_code(gate), on, on.size, angle, shift, error)

    def update(self, newer: Calibration) -> None:
        """Takes over the entries of `newer`; an unusable one does not displace a usable one."""
        lib.reas_calibration_update(self, checked(newer, Calibration, "newer"))

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The doubts about the entries. A fit gives them as warnings too."""
        return collect(lib.reas_calibration_diagnostics, self)

    def plot(self, axes: Any = None) -> Any:
        """Draws the shifts across the device with matplotlib, and returns the axes."""
        from ._plots import plot_shifts

        return plot_shifts(self, axes)

    def _item(self, index: int) -> Entry:
        code, qubits, angle, shift, error, flags = outputs(
            lib.reas_calibration_entry, self, index, qubits=2
        )
        usable = not flags & _header.FLAGS_UNUSABLE
        return Entry(*gate_on(code, qubits), angle, shift, error, flag_names(flags), usable)

    def __len__(self) -> int:
        return int(lib.reas_calibration_num_entries(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Calibration) and self.to_json() == other.to_json()

    def _table(self) -> Table:
        rows = [
            [
                e.gate,
                qubit_text(e.qubits),
                f"{e.angle:.6f}",
                f"{e.shift:+.3e}",
                f"{e.error:.1e}",
                ", ".join(e.flags),
            ]
            for e in self
        ]
        head = ["gate", "qubits", "angle", "shift", "error", "flags"]
        return Table(f"Calibration of {len(rows)} rotations, in radians", head, rows)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def settings(options: TwirlOptions, calibration: Calibration | None) -> Settings:
    """The options of a twirl that corrects by `calibration`."""
    table = None if calibration is None else checked(calibration, Calibration, "calibration")
    return Settings(options, table)
