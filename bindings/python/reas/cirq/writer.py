"""From the circuits of reas to Cirq's."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import cirq
import numpy as np
import sympy

from .._library import Floats, checked
from .._phases import PhaseJoiner, Pulse, is_zero
from ..circuit import Circuit
from ..diagnostics import Diagnostic, warn
from ..errors import ArgumentError, UnsupportedError
from ..symbolic import Angle, Condition, Expression, translate
from .conditions import to_tests
from .gates import NativeGates
from .keys import Item, Places, gather_measurements, read_by
from .whole import ROTATIONS, Spelling, WholeGate, spell_fsim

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
_WHY_FOREIGN = (
    "compile the circuit for the device; gates such as fSim stay whole with from_cirq(whole=True) "
    "and a virtual twirl, but folding needs their inverses, which method='suppress' does not"
)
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


class _Joiner(PhaseJoiner):
    def alone(self, phase: Any) -> list[Pulse]:
        """A device whose pulses have no phase has a gate for it."""
        return [Pulse(0, 0, phase)]


def _undone(phases: Iterable[Any], on: Sequence[Any]) -> list[Any]:
    """The inverses of turns about Z, which are given in radians."""
    return [
        cirq.Z(qubit) ** (-phase / (sympy.pi if cirq.is_parameterized(phase) else math.pi))
        for qubit, phase in zip(on, phases, strict=True)
        if phase != 0
    ]


def _bare_rotations(gate: Any, spelling: Spelling, on: Sequence[Any]) -> list[Any]:
    """A whole gate, between the phases that leave only its three rotations."""
    return [*_undone(spelling.before, on), gate.on(*on), *_undone(spelling.after, on)]


def _final_masks(like: cirq.AbstractCircuit) -> set[tuple[str, Any]]:
    """The keys and qubits of the masks that `from_cirq` leaves as a flip before a measurement."""
    operations = list(cirq.unroll_circuit_op(like, deep=True, tags_to_check=None).all_operations())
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
    """Lays operations into moments, each as early as barriers and measurements allow.

    For a sweep, `columns` has each parameter's values in half turns. Afterwards `swept` has those
    of the symbols that were written.
    """

    def __init__(
        self,
        circuit: Circuit,
        like: Any,
        qubits: Sequence[Any] | None,
        columns: Mapping[str, Floats] | None = None,
        keep_pulses: bool = False,
        gateset: cirq.Gateset | None = None,
    ) -> None:
        default = (
            cirq.LineQubit.range(circuit.num_qubits) if like is None else sorted(like.all_qubits())
        )
        self.qubits = default if qubits is None else list(qubits)
        if len(self.qubits) != circuit.num_qubits:
            raise ArgumentError(f"expected {circuit.num_qubits} qubits, not {len(self.qubits)}")
        self.half_turns, self.columns = columns is not None, columns or {}
        self.native = NativeGates(like, gateset)
        self.joins_phases = keep_pulses and self.native.phased
        self.swept = {} if self.joins_phases else dict(self.columns)
        self.joiners: dict[Any, PhaseJoiner] = defaultdict(
            lambda: _Joiner(1, self.native.pulses_have_phases, self.half_turns)
        )
        # A sweep is only ever sampled, so it needs no gates that put the state right.
        self.masks = set() if self.half_turns or like is None else _final_masks(like)
        self.foreign: list[Any] = []  # entanglers that stand in for one of the model's whole gates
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
                tests = to_tests(op.condition, self._measured(op.condition))
                for part in self._parts(op, on):
                    for native in self._conditioned(part):
                        self._add(native.with_classical_controls(*tests))
            elif not self._join_rotation(op, on):
                for part in self._parts(op, on):
                    self._add(part)
        self._flush(self.qubits)
        for qubit in () if self.half_turns else list(self.joiners):
            self._place_pulses(qubit, self.joiners[qubit].settle())
        moments = (
            [self._phased(*op) if isinstance(op, tuple) else op for op in ops]
            for ops in self.moments
        )
        circuit = cirq.Circuit.from_moments(*map(cirq.Moment, moments))
        self._check(circuit)
        return circuit

    def _check(self, circuit: cirq.Circuit) -> None:
        """Says so if the device, or else the model, lacks one of the entanglers."""
        if self.native.gateset is not None:
            pairs = (op for op in circuit.all_operations() if len(op.qubits) == 2)
            for op in {op.gate: op for op in pairs if cirq.has_unitary(op)}.values():
                if op not in self.native.gateset:
                    raise UnsupportedError(f"the device has no {op}: {_WHY_FOREIGN}")
        elif self.foreign:
            cause = "the circuit has no such gate, so its device may refuse it"
            warn([Diagnostic("foreign_gates", type(self.foreign[0]).__name__, cause, _WHY_FOREIGN)])

    def _value(self, angle: Angle) -> Any:
        """In half turns. Phases that are joined in a sweep stay columns, as sympy adds slowly."""
        if not isinstance(angle, Expression):
            return angle / math.pi
        if self.half_turns and angle.kind == "parameter":
            return self.columns[angle.name] if self.joins_phases else sympy.Symbol(angle.name)
        symbolic = translate(angle, sympy.Symbol, lambda f, x: getattr(sympy, f)(x))
        return symbolic / sympy.pi

    def _exponent(self, value: Any) -> Any:
        """What a gate can take: a column gets a symbol of its own."""
        if not isinstance(value, np.ndarray):
            return value
        name = f"p{len(self.swept)}"
        self.swept[name] = value
        return sympy.Symbol(name)

    def _phased(self, qubit: Any, pulse: Pulse) -> Any:
        exponents = map(self._exponent, (pulse.turn, pulse.axis, pulse.phase))
        return self.native.pulse(Pulse(*exponents)).on(qubit)

    def _whole_parts(self, op: WholeGate, on: list[Any]) -> list[Any]:
        # The parameters of a whole gate are the same in every instance.
        xx, yy, zz = angles = tuple(
            float(self.columns[angle.name][0]) * math.pi
            if self.half_turns and isinstance(angle, Expression) and len(self.columns[angle.name])
            else angle
            for angle in op.angles
        )
        if known := self.native.whole.get((tuple(on), angles)):
            return _bare_rotations(*known, on)
        if known := self.native.whole.get((tuple(on), (-xx, -yy, zz))):
            return [cirq.Z(on[0]), *_bare_rotations(*known, on), cirq.Z(on[0])]
        values = [self._exponent(self._value(angle)) for angle in angles]
        if xx != yy or not self.native.whole:
            gates = [_POWERS[n](exponent=v) for n, v in zip(ROTATIONS, values, strict=True)]
            self.foreign += gates if self.native.whole else []
            return [gate.on(*on) for gate in gates]
        pi = sympy.pi if cirq.is_parameterized(values) else math.pi
        gate = cirq.FSimGate(values[0] * pi, 2 * values[2] * pi)
        self.foreign += [gate] if self.native.has_fixed_whole_gates else []
        return _bare_rotations(gate, spell_fsim(gate.theta, gate.phi), on)

    def _parts(self, op: Item, on: list[Any]) -> list[Any]:
        if isinstance(op, WholeGate):
            return self._whole_parts(op, on)
        if op.duration is not None:
            if op.duration[1] not in _NANOSECONDS:
                raise UnsupportedError("Cirq has no delays in dt, and no stretches")
            return [cirq.wait(*on, nanos=op.duration[0] * _NANOSECONDS[op.duration[1]])]
        if op.name == "ecr":
            return [cirq.S(on[0]), cirq.X(on[1]) ** 0.5, cirq.CX(*on), cirq.X(on[0])]
        if op.angle is None:
            return [_CLIFFORDS[op.name].on(*on)]
        exponent = self._exponent(self._value(op.angle))
        if op.name == "rzz" and (ends := self.native.partial_cx(on)):
            phases, change = cirq.ZPowGate(exponent=exponent).on_each(on), cirq.H(ends[1])
            return [*phases, change, cirq.CXPowGate(exponent=-2 * exponent).on(*ends), change]
        if op.name == "rzz" and self.native.runs_zz_as_cz(on):
            phases = cirq.ZPowGate(exponent=exponent).on_each(on)
            return [*phases, cirq.CZPowGate(exponent=-2 * exponent).on(*on)]
        if op.name in _POWERS:
            gate = _POWERS[op.name](exponent=exponent)
            if len(on) == 2 and self.native.has_only_whole_gates(on):
                self.foreign.append(gate)
            return [gate.on(*on)]
        axis = cirq.DensePauliString(op.name[1:].upper())
        return [cirq.PauliStringPhasorGate(axis, exponent_neg=exponent).on(*on)]

    def _join_rotation(self, op: Item, on: list[Any]) -> bool:
        """Gives a rotation straight to the joiners, if it is one that has a pulse or phases."""
        if not self.joins_phases or isinstance(op, WholeGate) or op.angle is None:
            return False
        if op.name == "rz":
            self.joiners[on[0]].phase(self._value(op.angle))
        elif op.name in ("rx", "ry"):
            pulse = self.joiners[on[0]].pulse(self._value(op.angle), 0.5 * (op.name == "ry"))
            self._place_pulses(on[0], [pulse])
        elif op.name == "rzz" and self.native.runs_zz_as_cz(on):
            value = self._value(op.angle)
            for qubit in on:
                self.joiners[qubit].phase(value)
            self._add(cirq.CZPowGate(exponent=self._exponent(-2 * value)).on(*on))
        else:
            return False
        return True

    def _conditioned(self, op: Any) -> list[Any]:
        """A gate as the device has it, where it cannot be joined to others."""
        pulse = _as_pulse(op.gate) if self.joins_phases else None
        if pulse is None:
            return [op]
        if self.native.pulses_have_phases or is_zero(pulse.turn) or is_zero(pulse.phase):
            return [self._phased(op.qubits[0], pulse)]
        parts = Pulse(pulse.turn, pulse.axis), Pulse(0, 0, pulse.phase)
        return [self._phased(op.qubits[0], part) for part in parts]

    def _measured(self, condition: Condition) -> Places:
        """The places of those of its bits whose keys have been measured so far."""
        places = {bit: self.places[bit] for bit in read_by(condition) if bit in self.places}
        return {bit: place for bit, place in places.items() if self.levels[place[0]]}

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
            if self.native.phased and run and not any(map(cirq.is_parameterized, run)):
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
    get their invert masks back, and a gate that `from_cirq` marked as whole is that gate again.

    Give `keep_pulses` for a virtual twirl. Each pulse is then a `PhasedXZGate` of its own, symbolic
    or not, which takes in the turns about Z next to it.
    """
    return Writer(
        checked(circuit, Circuit, "circuit"), like, qubits, keep_pulses=keep_pulses
    ).write()
