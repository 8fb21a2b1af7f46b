"""From the circuits of reas to Cirq's."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import cirq
import sympy

from .._library import checked
from .._phases import PhaseJoiner, Pulse
from ..circuit import Circuit, Operation
from ..errors import ArgumentError, UnsupportedError
from ..symbolic import Angle, Condition, Expression, translate
from .keys import gather_measurements

_CLIFFORDS = {
    "id": cirq.I,
    "x": cirq.X,
    "y": cirq.Y,
    "z": cirq.Z,
    "h": cirq.H,
    "s": cirq.S,
    "sdg": cirq.S**-1,
    "sx": cirq.X**0.5,
    "sxdg": cirq.X**-0.5,
    "cx": cirq.CX,
    "cy": cirq.Y.controlled(),
    "cz": cirq.CZ,
    "swap": cirq.SWAP,
    "iswap": cirq.ISWAP,
    "reset": cirq.ResetChannel(),
}
_POWERS = {
    "rx": cirq.XPowGate,
    "ry": cirq.YPowGate,
    "rz": cirq.ZPowGate,
    "rxx": cirq.XXPowGate,
    "ryy": cirq.YYPowGate,
    "rzz": cirq.ZZPowGate,
}
_NANOSECONDS = {"ns": 1, "us": 1e3, "ms": 1e6, "s": 1e9}
_PHASED = (cirq.PhasedXPowGate, cirq.PhasedXZGate)
_DIAGONAL = (cirq.CZPowGate, cirq.ZZPowGate, cirq.WaitGate, cirq.IdentityGate)


def _is_zero(exponent: Any) -> bool:
    return bool(exponent == 0 or (isinstance(exponent, float) and abs(exponent) < 1e-15))


def _as_pulse(gate: Any) -> Pulse | None:
    """A one-qubit gate, in half turns."""
    if isinstance(gate, cirq.XPowGate | cirq.YPowGate):
        return Pulse(gate.exponent, 0.5 * isinstance(gate, cirq.YPowGate))
    if isinstance(gate, cirq.ZPowGate):
        return Pulse(0, 0, gate.exponent)
    return Pulse(0.5, -0.5, 1) if gate == cirq.H else None


def _phased(qubit: Any, pulse: Pulse) -> Any:
    return cirq.PhasedXZGate(
        x_exponent=pulse.turn, axis_phase_exponent=pulse.axis, z_exponent=pulse.phase
    ).on(qubit)


def _final_masks(operations: Sequence[Any]) -> set[tuple[str, Any]]:
    """The keys and qubits of the masks that `from_cirq` leaves as a flip before a measurement."""
    tested = {str(key) for op in operations for key in cirq.control_keys(op)}
    last = {qubit: op for op in operations for qubit in op.qubits}
    return {
        (op.gate.key, qubit)
        for qubit, op in last.items()
        if isinstance(op.gate, cirq.MeasurementGate)
        and op.gate.key not in tested
        and op.gate.full_invert_mask()[op.qubits.index(qubit)]
    }


class Writer:
    """Lays operations into moments, each as early as barriers and measurements allow."""

    def __init__(
        self,
        circuit: Circuit,
        like: Any,
        qubits: Sequence[Any] | None,
        half_turns: bool = False,
        keep_pulses: bool = False,
    ) -> None:
        default = (
            cirq.LineQubit.range(circuit.num_qubits) if like is None else sorted(like.all_qubits())
        )
        self.qubits = default if qubits is None else list(qubits)
        if len(self.qubits) != circuit.num_qubits:
            raise ArgumentError(f"expected {circuit.num_qubits} qubits, not {len(self.qubits)}")
        self.half_turns = half_turns
        models = (
            []
            if like is None
            else list(cirq.unroll_circuit_op(like, deep=True, tags_to_check=None).all_operations())
        )
        self.cz_links = {
            frozenset(op.qubits) for op in models if isinstance(op.gate, cirq.CZPowGate)
        }
        self.cz_links -= {
            frozenset(op.qubits) for op in models if isinstance(op.gate, cirq.ZZPowGate)
        }
        self.phased = any(isinstance(op.gate, _PHASED) for op in models)
        self.joins_phases = keep_pulses and self.phased
        self.joiners: dict[Any, PhaseJoiner] = defaultdict(lambda: PhaseJoiner(1, True, half_turns))
        # A sweep is only ever sampled, so it needs no gates that put the state right.
        self.masks = set() if half_turns else _final_masks(models)
        self.operations, self.places = gather_measurements(circuit)
        self.moments: list[list[Any]] = []
        self.levels: dict[Any, int] = defaultdict(int)  # the first free moment of a qubit or key
        self.runs: dict[Any, list[Any]] = defaultdict(list)  # one-qubit gates yet to be placed
        self.gathered: dict[str, dict[int, Any]] = defaultdict(dict)
        self.inverted: set[tuple[str, Any]] = set()  # the masks that are put back

    def write(self) -> cirq.Circuit:
        """The whole circuit."""
        last = {qubit: op for op in self.operations if op.name != "barrier" for qubit in op.qubits}
        for op in self.operations:
            on = [self.qubits[qubit] for qubit in op.qubits]
            if op.name == "barrier":
                self._flush(on)
                self.levels.update(dict.fromkeys(on, max(self.levels[qubit] for qubit in on)))
            elif op.clbit is not None:
                self._measure(on[0], *self.places[op.clbit], final=last[op.qubits[0]] is op)
            elif op.condition is not None:
                tests = self._tests(op.condition)
                for part in self._parts(op, on):
                    self._add(part.with_classical_controls(*tests))
            else:
                for part in self._parts(op, on):
                    self._add(part)
        self._flush(self.qubits)
        for qubit in () if self.half_turns else list(self.joiners):
            self._place_pulses(qubit, self.joiners[qubit].settle())
        moments = (
            [_phased(*op) if isinstance(op, tuple) else op for op in ops] for ops in self.moments
        )
        return cirq.Circuit.from_moments(*map(cirq.Moment, moments))

    def _exponent(self, angle: Angle) -> Any:
        if not isinstance(angle, Expression):
            return angle / math.pi
        unit = sympy.pi if self.half_turns else 1
        symbolic = translate(
            angle, lambda n: unit * sympy.Symbol(n), lambda f, x: getattr(sympy, f)(x)
        )
        return symbolic / sympy.pi

    def _parts(self, op: Operation, on: list[Any]) -> list[Any]:
        if op.duration is not None:
            if op.duration[1] not in _NANOSECONDS:
                raise UnsupportedError("Cirq has no delays in dt")
            return [cirq.wait(*on, nanos=op.duration[0] * _NANOSECONDS[op.duration[1]])]
        if op.name == "ecr":
            return [cirq.S(on[0]), cirq.X(on[1]) ** 0.5, cirq.CX(*on), cirq.X(on[0])]
        if op.angle is None:
            return [_CLIFFORDS[op.name].on(*on)]
        exponent = self._exponent(op.angle)
        if op.name == "rzz" and frozenset(on) in self.cz_links:
            phases = cirq.ZPowGate(exponent=exponent).on_each(on)
            return [*phases, cirq.CZPowGate(exponent=-2 * exponent).on(*on)]
        if op.name in _POWERS:
            return [_POWERS[op.name](exponent=exponent).on(*on)]
        axis = cirq.DensePauliString(op.name[1:].upper())
        return [cirq.PauliStringPhasorGate(axis, exponent_neg=exponent).on(*on)]

    def _place_pulses(self, qubit: Any, pulses: Iterable[Pulse]) -> None:
        """They stay pairs of a qubit and a pulse until the end, as later phases may join them."""
        for pulse in pulses:
            self._occupy([qubit]).append((qubit, pulse))

    def _add_joined(self, op: Any) -> None:
        """Sends each pulse as one `PhasedXZGate`, with the turns about Z that are next to it."""
        if isinstance(op.gate, cirq.ZPowGate):
            self.joiners[op.qubits[0]].phase(op.gate.exponent)
            return
        if pulse := _as_pulse(op.gate):
            joiner = self.joiners[op.qubits[0]]
            self._place_pulses(op.qubits[0], [joiner.pulse(pulse.turn, pulse.axis)])
            joiner.phase(pulse.phase)
            return
        for end, qubit in enumerate(op.qubits):
            if isinstance(op.gate, _DIAGONAL) or (isinstance(op.gate, cirq.CXPowGate) and end == 0):
                self.joiners[qubit].pass_diagonal()
            else:
                self._place_pulses(qubit, self.joiners[qubit].settle())
        if op.classical_controls and (pulse := _as_pulse(op.without_classical_controls().gate)):
            op = _phased(op.qubits[0], pulse).with_classical_controls(*op.classical_controls)
        self._place(op)

    def _add(self, op: Any) -> None:
        if self.joins_phases:
            self._add_joined(op)
            return
        if not isinstance(op.gate, cirq.EigenGate) or len(op.qubits) > 1:
            self._flush(op.qubits)
            self._place(op)
            return
        run = self.runs[op.qubits[0]]
        if run and type(run[-1]) is cirq.ZPowGate and type(op.gate) is cirq.ZPowGate:
            total = run.pop().exponent + op.gate.exponent
            run += [] if _is_zero(total) else [cirq.ZPowGate(exponent=total)]
        else:
            run.append(op.gate)

    def _flush(self, qubits: Iterable[Any]) -> None:
        for qubit in qubits:
            run = self.runs.pop(qubit, [])
            if self.phased and run and not any(map(cirq.is_parameterized, run)):
                run = [cirq.PhasedXZGate.from_matrix(cirq.dot(*map(cirq.unitary, reversed(run))))]
            for gate in run:
                self._place(gate.on(qubit))

    def _place(self, op: Any, keys: Iterable[str] = ()) -> None:
        wires = [*op.qubits, *keys, *(str(k) for c in op.classical_controls for k in c.keys)]
        self._occupy(wires).append(op)

    def _occupy(self, wires: list[Any]) -> list[Any]:
        """The first moment in which they are all free."""
        level = max(self.levels[wire] for wire in wires)
        if level == len(self.moments):
            self.moments.append([])
        self.levels.update(dict.fromkeys(wires, level + 1))
        return self.moments[level]

    def _measure(self, qubit: Any, key: str, place: int, size: int, final: bool) -> None:
        self.gathered[key][place] = qubit
        self.joiners[qubit].collapse()
        if final and (key, qubit) in self.masks:
            # A flip and a mask together leave the record alone, and restore the qubit.
            self.inverted.add((key, qubit))
            if self.runs[qubit][-1:] == [cirq.X]:
                self.runs[qubit].pop()
            else:
                self.runs[qubit].append(cirq.X)
        if len(self.gathered[key]) == size:
            on = [qubit for _, qubit in sorted(self.gathered.pop(key).items())]
            mask = tuple((key, qubit) in self.inverted for qubit in on)
            name = cirq.MeasurementKey.parse_serialized(key)
            self._flush(on)
            self._place(cirq.measure(*on, key=name, invert_mask=mask if any(mask) else ()), [key])

    def _tests(self, condition: Condition) -> list[Any]:
        if condition.kind == "&":
            return [test for operand in condition.operands for test in self._tests(operand)]
        masks: dict[str, list[int]] = defaultdict(lambda: [0, 0])
        for i, bit in enumerate(condition.clbits):
            wanted = condition.value >> i & 1
            if bit in self.places and self.levels[self.places[bit][0]]:
                key, place, size = self.places[bit]
                masks[key][0] |= 1 << size - 1 - place
                masks[key][1] |= wanted << size - 1 - place
            elif wanted or condition.kind != "==":
                raise UnsupportedError("Cirq cannot test a bit before it is measured")
        equal = condition.kind == "=="
        fits = equal or (condition.kind == "!=" and len(masks) == 1)
        if not fits or condition.value >> len(condition.clbits):
            raise UnsupportedError(f"Cirq cannot test {condition}")
        return [
            cirq.BitMaskKeyCondition(key, bitmask=mask, target_value=value, equal_target=equal)
            for key, (mask, value) in masks.items()
        ]


def to_cirq(
    circuit: Circuit,
    like: cirq.AbstractCircuit | None = None,
    qubits: Sequence[cirq.Qid] | None = None,
    *,
    keep_pulses: bool = False,
) -> cirq.Circuit:
    """Converts a circuit, such as an instance of a twirl, onto `qubits` or those of `like`.

    It keeps to the gates of `like`: `rzz` is `CZ**t` where that has `CZ**t`, and if that has phased
    gates, each numeric run of one-qubit gates becomes one `PhasedXZGate`. Its final measurements
    get their invert masks back.

    Give `keep_pulses` for a virtual twirl. Each pulse is then a `PhasedXZGate` of its own, symbolic
    or not, which takes in the turns about Z next to it.
    """
    return Writer(
        checked(circuit, Circuit, "circuit"), like, qubits, keep_pulses=keep_pulses
    ).write()
