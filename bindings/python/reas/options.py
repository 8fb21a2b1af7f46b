"""The options that twirls, plans, tables and experiments share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypedDict

from ._library import Handle, flag, gate_codes, lib
from .circuit import links
from .target import Target


class TwirlOptions(TypedDict, total=False):
    """Keywords that shape a twirl. Calibrate with the same ones as you twirl with.

    Attributes:
        block: Layers for each frame. Default: 1.
        idle: Whether a block redraws the frame on idle qubits too. Default: True.
        positive: Rotations that must come out with an angle in (0, π/2], such as "rzz".
        merge: Whether each run of one-qubit gates becomes `rz sx rz sx rz`.
        spt: Whether one-qubit rotations go through the single Pauli transformation.
        coupling: The pairs of qubits from which `spt` picks partners.
        exempt: Rotations that the device does in software, such as "rz".
        readout: Whether the final measurements are flipped at random; `decode` undoes that.
        virtual: Whether the circuit's own pulses and delays are kept, and only phases change.
        target: The device. It makes the twirl virtual, in the device's gates and ranges, with
            redraws and decoupling where they pay.
        balance: The size of the sets, such as 32, within which first-order errors cancel exactly.
    """

    block: int
    idle: bool
    positive: Iterable[str] | str
    merge: bool
    spt: bool
    coupling: Iterable[Iterable[int]]
    exempt: Iterable[str] | str
    readout: bool
    virtual: bool
    target: Target | None
    balance: int | None


class Settings(Handle, free=lib.reas_twirl_options_free):
    """`TwirlOptions` as the C library takes them."""

    def __init__(self, options: TwirlOptions, calibration: Handle | None = None) -> None:
        if unknown := sorted(set(options) - set(TwirlOptions.__annotations__)):
            known = ", ".join(TwirlOptions.__annotations__)
            raise TypeError(f"unknown option {unknown[0]!r}; a twirl has {known}")
        self._create(lib.reas_twirl_options_new)
        lib.reas_twirl_options_set_block(self, options.get("block", 1))
        lib.reas_twirl_options_set_idle(self, flag(options.get("idle", True), "idle"))
        lib.reas_twirl_options_set_merge(self, flag(options.get("merge"), "merge"))
        lib.reas_twirl_options_set_spt(self, flag(options.get("spt"), "spt"))
        lib.reas_twirl_options_set_readout(self, flag(options.get("readout"), "readout"))
        lib.reas_twirl_options_set_virtual(self, flag(options.get("virtual"), "virtual"))
        if options.get("balance") is True:
            raise TypeError("`balance` is the size of a set, such as 32, not True")
        lib.reas_twirl_options_set_balance(self, options.get("balance") or 0)
        target = options.get("target")
        if not isinstance(target, Target | None):
            raise TypeError("`target` must be a reas.Target: make one with Target.from_backend")
        lib.reas_twirl_options_set_target(self, target)
        positive, exempt = (
            gate_codes(() if names is None else names)
            for names in (options.get("positive"), options.get("exempt"))
        )
        lib.reas_twirl_options_set_positive(self, positive, positive.size)
        lib.reas_twirl_options_set_exempt(self, exempt, exempt.size)
        coupling = options.get("coupling")
        pairs = links(() if coupling is None else coupling)
        lib.reas_twirl_options_set_coupling(self, pairs, len(pairs))
        lib.reas_twirl_options_set_calibration(self, calibration)
