"""The twirl options under which a device takes instances as they are."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..errors import UnsupportedError
from ..target import Target
from .basis import can_run_any_gate
from .samplers import is_plain_simulator

# What templates, calibration and measurement bases are made of, without `merge`.
_INSERTED = frozenset(["x", "y", "z", "h", "s", "sdg", "sx", "sxdg", "rx", "rz"])
_LAYERED_OPTIONS = frozenset(["merge", "spt", "block", "virtual"])

# By option: its value, and why.
_Proposals = dict[str, tuple[Any, str]]


class Choice(dict[str, Any]):
    """Twirl options, to pass on with `**`. `notes` says which were chosen, and why.

    `basis` is for `jobs`, `pubs` and `to_qiskit`: the device's gates, if one-qubit gates have to be
    written in them.
    """

    notes: tuple[str, ...] = ()
    basis: frozenset[str] | None = None

    def __repr__(self) -> str:
        return "\n".join(self.notes) or super().__repr__()


def _propose_positive(device: Any, lacks_gates: bool) -> tuple[Any, str]:
    # IBM's targets do not all state the bounds of their rzz.
    bounded = hasattr(device, "has_angle_bounds") and device.has_angle_bounds()  # from Qiskit 2.2
    if "rzz" in device.operation_names and (lacks_gates or bounded):
        return ("rzz",), "the device's rzz takes angles in (0, π/2] only"
    return (), "no rotation of the device is limited to one direction"


def _propose(device: Any, given: dict[str, Any]) -> _Proposals:
    names = set(device.operation_names)
    lacking = ", ".join(sorted(_INSERTED - names))
    positive = _propose_positive(device, bool(lacking))
    if given.get("virtual"):
        return {"positive": positive} if positive[0] else {}
    if lacking and not {"rz", "sx"} <= names and "merge" not in given:
        if not can_run_any_gate(names):
            raise UnsupportedError(f"the device has neither rz and sx, nor u or r, nor {lacking}")
        if _LAYERED_OPTIONS.intersection(given):
            return {"positive": positive}
        return {"virtual": (True, f"the device lacks {lacking}"), "positive": positive}
    proposals: _Proposals = {
        "merge": (True, f"the device lacks {lacking}")
        if lacking
        else (False, "the device has every gate that a twirl inserts"),
        "positive": positive,
    }
    if "rz" in names and all(p is not None and p.duration == 0 for p in device["rz"].values()):
        proposals["exempt"] = (("rz",), "the device does rz in software")
    return proposals


def choose_options(backend: Any, **given: Any) -> Choice:
    """The options under which a backend or target takes instances as they are.

    Options that are `given` stay as they are. With a `target` among them, which may be a backend
    too, none is chosen; with `virtual`, only `positive`, if the device needs it.

    Otherwise it chooses `merge` if the device lacks gates that a twirl inserts, or `virtual` if it
    lacks `rz` or `sx` too; `positive` if `rzz` takes only angles in (0, π/2]; and `exempt` if `rz`
    takes no time, and so is done in software.
    """
    device = getattr(backend, "target", backend)
    if given.get("target") is None:
        proposals = _propose(device, given)
    else:
        given, proposals = with_target(given), {}
    if given.get("spt") and (coupling := device.build_coupling_map()) is not None:
        given = {"coupling": list(coupling.get_edges()), **given}
    chosen = {name: proposal for name, proposal in proposals.items() if name not in given}
    choice = Choice({name: value for name, (value, _) in chosen.items()}, **given)
    choice.notes = tuple(f"{name}={value}: {why}" for name, (value, why) in chosen.items())
    names = frozenset(device.operation_names)
    if (is_virtual(choice) or not {"rz", "sx"} <= names) and can_run_any_gate(names):
        choice.basis = names
    return choice


def choose_for_job(backend: Any, **given: Any) -> Choice:
    """The keywords of a `Job` on a backend or target: those `given`, and the device as `target`."""
    if given.get("target") is not None:
        return choose_options(backend, **given)
    tells_more = getattr(backend, "max_circuits", None) or not is_plain_simulator(backend)
    if tells_more and getattr(backend, "target", backend).num_qubits:
        return choose_options(backend, **{**given, "target": backend})
    # A mere list of gates makes no target. A job's twirl is virtual without one too.
    choice = choose_options(backend, **{**given, "virtual": True})
    del choice["virtual"]
    return choice


def is_virtual(options: dict[str, Any]) -> bool:
    """Whether the options make a virtual twirl."""
    return bool(options.get("virtual")) or options.get("target") is not None


def device_in(options: dict[str, Any]) -> Any:
    """The backend or Qiskit target that is given as the option `target`, or None."""
    return None if isinstance(options.get("target"), Target) else options.get("target")


def with_target(options: dict[str, Any]) -> dict[str, Any]:
    """The options, with a `reas.Target` in place of such a device."""
    device = device_in(options)
    return options if device is None else {**options, "target": Target.from_backend(device)}


def choose_without_device(compiled_gates: Iterable[str], given: dict[str, Any]) -> Choice:
    """A `reas.Target` offers `u` and `r` as `rx`, so only the compiled circuit can name them."""
    choice, names = Choice(given), frozenset(compiled_gates)
    if given.get("target") is not None and names & {"u", "u3", "r"} and not names & {"rx", "ry"}:
        offered = {gate.name for gate in given["target"].gates}
        if {"rx", "ry"} <= offered and "sx" not in offered:
            choice.basis = names
    return choice
