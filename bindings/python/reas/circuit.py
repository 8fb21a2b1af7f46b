"""Circuits: built by calls or read from OpenQASM."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _header
from ._balance import balanced, too_deep
from ._library import (
    FilePath,
    Floats,
    Function,
    Handle,
    checked,
    document,
    floats,
    gate_code,
    gate_codes,
    integers,
    interruptibly,
    lib,
    outputs,
    positions,
    text,
)
from ._trees import fold
from .errors import ArgumentError
from .symbolic import CONDITION_KINDS, NODE_KINDS, Angle, Condition, Expression, Parameter

#: The operations that circuits are made of; the position of each is its code.
GATES: tuple[str, ...] = tuple(map(lib.reas_gate_name, range(_header.GATE_RESET + 1)))
UNITS = ("dt", "ns", "us", "ms", "s")
_ROTATIONS = frozenset(name for code, name in enumerate(GATES) if lib.reas_gate_is_rotation(code))
_ANGLE_UNITS = {"radians": _header.ANGLES_RADIANS, "turns": _header.ANGLES_TURNS}
_LONG = 100_000
_SIZES = tuple(map(lib.reas_gate_num_qubits, range(len(GATES))))

Values = Mapping[Any, float] | ArrayLike


class Register(NamedTuple):
    """A named stretch of qubits or classical bits."""

    name: str
    classical: bool
    members: range


class Length(NamedTuple):
    """A sum of multiples: of stretches, by their names, and of units such as "ns"."""

    stretches: dict[str, float]
    fixed: dict[str, float]


class Operation(NamedTuple):
    """One operation. What it does not have is None.

    A delay in stretches has the duration (1.0, "stretch"), and a `length`.
    """

    name: str
    qubits: tuple[int, ...]
    angle: Angle | None = None
    clbit: int | None = None
    duration: tuple[float, str] | None = None
    condition: Condition | None = None

    @property
    def label(self) -> str | None:
        """The device's own name for a measurement or a reset, such as "measure_2"."""
        return getattr(self, "_label", None)

    @property
    def length(self) -> Length | None:
        """The terms of a delay in stretches."""
        return getattr(self, "_length", None)

    def __repr__(self) -> str:
        fields = [*self._asdict().items(), ("label", self.label), ("length", self.length)]
        extras = [f", {k}={v}" for k, v in fields[2:] if v is not None]
        return f"Operation({self.name!r}, {self.qubits}{''.join(extras)})"


class _Labelled(Operation):
    """Has room for a label or a length. As fields, they would break code that unpacks the six."""

    _label: str
    _length: Length


def _angles(numbers: list[Any]) -> Floats:
    values = floats(numbers)
    if values.size != len(numbers):
        raise ArgumentError("an angle is one number, not an array: use a Parameter, and `bind`")
    return values.ravel()


def _unit_code(unit: str) -> int:
    if unit not in UNITS:
        raise ArgumentError(f"the unit must be one of {', '.join(UNITS)}, not {unit!r}")
    return UNITS.index(unit)


def _places(wires: int | Iterable[int] | None) -> tuple[NDArray[np.uint32] | None, int]:
    if wires is None:
        return None, 0
    places = integers(wires)
    return places, places.size


class Circuit(Handle, free=lib.reas_circuit_free):
    """Registers, parameters and a list of operations. Every gate is lowered to those of `GATES`.

    A new one has the registers `q` and `c`, each unless its size is 0. With `physical`, its qubits
    are a device's own and have no register.
    """

    def __init__(self, num_qubits: int = 0, num_clbits: int = 0, *, physical: bool = False) -> None:
        new = lib.reas_circuit_new_physical if physical else lib.reas_circuit_new
        self._create(new, num_qubits, num_clbits)

    @classmethod
    def from_qasm(cls, source: str | bytes, *, ionq_angles: str | None = None) -> Circuit:
        """Reads OpenQASM 2 or 3. This opens no file; `load` follows includes.

        `ionq_angles`, "turns" or "radians", is the unit for IonQ's gpi, gpi2, ms and zz. Braket's
        programs do not need it.
        """
        given = document(source)
        if ionq_angles is None:
            return interruptibly(lambda: cls._made_by(lib.reas_circuit_from_qasm, *given))
        if ionq_angles not in _ANGLE_UNITS:
            raise ArgumentError(f'ionq_angles must be "turns" or "radians", not {ionq_angles!r}')
        unit = _ANGLE_UNITS[ionq_angles]
        return interruptibly(lambda: cls._made_by(lib.reas_circuit_from_ionq_qasm, *given, unit))

    @classmethod
    def load(cls, path: FilePath) -> Circuit:
        """Reads an OpenQASM file, with the files beside it that it includes."""
        return interruptibly(lambda: cls._made_by(lib.reas_circuit_load, path))

    @classmethod
    def from_json(cls, source: str | bytes) -> Circuit:
        """Reads what `to_json` wrote."""
        return cls._made_by(lib.reas_circuit_from_json, *document(source))

    def to_qasm(self, version: int | None = None, *, dialect: str | None = None) -> str:
        """The circuit as OpenQASM `version`; by default the lowest that can express it.

        A `dialect` is the OpenQASM of another tool, in that tool's gates: "braket",
        "braket-verbatim", "braket-ionq" or "tket". Each has one version.
        """
        size = 4096 + 48 * len(self)
        if dialect is not None:
            return text(lib.reas_circuit_to_dialect, self, dialect, version or 0, expected=size)
        version = lib.reas_circuit_qasm_version(self) if version is None else version
        return text(lib.reas_circuit_to_qasm, self, version, expected=size)

    def save(
        self, path: FilePath, version: int | None = None, *, dialect: str | None = None
    ) -> None:
        """Writes `to_qasm` to a file. After a failure an older file there is whole."""
        if dialect is not None:
            lib.reas_circuit_save_dialect(self, dialect, version or 0, path)
        else:
            version = lib.reas_circuit_qasm_version(self) if version is None else version
            lib.reas_circuit_save(self, version, path)

    def to_json(self) -> str:
        """A `reas-circuit` document, which unlike OpenQASM keeps every name and detail."""
        return text(lib.reas_circuit_to_json, self, expected=4096 + 48 * len(self))

    def copy(self) -> Circuit:
        """A copy that shares nothing with this circuit."""
        return self._made_by(lib.reas_circuit_copy, self)

    __copy__ = copy

    def bind(self, values: Values) -> Circuit:
        """A copy with `values` for its parameters: by name, or in the order of `parameters`."""
        ordered = self._ordered(values)
        return self._made_by(lib.reas_circuit_bind, self, ordered, ordered.size)

    def inverse(self) -> Circuit:
        """The circuit that undoes this one, which must have no measurement and no reset."""
        return self._made_by(lib.reas_circuit_inverse, self)

    def fold(self, gain: float, seed: int = 0) -> Circuit:
        """A circuit that does the same with about `gain` times the gates, and so the noise.

        Unless the gain is odd, `seed` picks the pieces that are folded once more than the others.
        A short circuit then has smaller pieces, so that each choice is near the gain. A delay
        before a qubit's first pulse does no harm, and is not repeated.
        """
        return self._made_by(lib.reas_circuit_fold, self, gain, seed)

    def compose(
        self,
        other: Circuit,
        qubits: int | Iterable[int] | None = None,
        clbits: int | Iterable[int] | None = None,
    ) -> Circuit:
        """A new circuit: this one, and then `other`. Parameters of the same name become one.

        Qubit i of `other` becomes `qubits[i]`, and classical bit i becomes `clbits[i]`. By default
        they keep their numbers.
        """
        checked(other, Circuit, "other")
        return self._made_by(
            lib.reas_circuit_compose, self, other, *_places(qubits), *_places(clbits)
        )

    def _ordered(self, values: Values) -> Floats:
        if not isinstance(values, Mapping):
            return floats(values)
        # A key may be a parameter object, ours or that of another stack.
        names, values = self.parameters, {str(key): value for key, value in values.items()}
        if wrong := sorted(set(names).symmetric_difference(values)):
            raise ArgumentError(f"these parameters are missing or unknown: {', '.join(wrong)}")
        return floats([values[name] for name in names])

    def add_register(self, name: str, size: int, *, classical: bool = False) -> range:
        """Adds qubits or classical bits after those there are, and returns their numbers."""
        kind = _header.REGISTER_CLBITS if classical else _header.REGISTER_QUBITS
        first = self.num_clbits if classical else self.num_qubits
        lib.reas_circuit_add_register(self, kind, name, size)
        return range(first, first + size)

    def add_parameter(self, name: str) -> Expression:
        """Declares a parameter now, which fixes its place among `parameters`."""
        numbers = self._parameter_numbers
        outputs(lib.reas_circuit_add_parameter, self, name)
        numbers[name] = len(numbers)
        return Parameter(name)

    def append(
        self,
        name: str,
        qubits: int | Iterable[int],
        angles: Angle | Iterable[Angle] = (),
        *,
        condition: Condition | None = None,
    ) -> None:
        """Appends a standard gate, such as "h", "rzz", "cp" or "ccx". Controls come first."""
        on = integers(qubits)
        if angles is None or isinstance(angles, str | bytes):
            raise TypeError(f"an angle is a number or a reas.Parameter, not {angles!r}")
        angles = angles.tolist() if isinstance(angles, np.ndarray) else angles
        given = list(angles) if isinstance(angles, Iterable) else [angles]
        number = None if condition is None else self._add_condition(condition)
        first = len(self)
        numbers = [angle for angle in given if not isinstance(angle, Expression)]
        if len(numbers) == len(given):
            values = _angles(numbers)
            lib.reas_circuit_append(self, name, on, on.size, values, values.size)
        else:
            nodes = integers([self._add_angle(angle) for angle in given])
            lib.reas_circuit_append_symbolic(self, name, on, on.size, nodes, nodes.size)
        if number is not None:
            lib.reas_circuit_branch(self, number, first, len(self))

    def measure(self, qubit: int, clbit: int, *, label: str | None = None) -> None:
        """Appends a measurement. `label` names one of the device's own, such as "measure_2"."""
        if label is None:
            lib.reas_circuit_measure(self, qubit, clbit)
        else:
            lib.reas_circuit_named_measure(self, label, qubit, clbit)

    def measure_all(self, name: str = "meas") -> None:
        """Measures every qubit into a new register."""
        for qubit, clbit in enumerate(self.add_register(name, self.num_qubits, classical=True)):
            self.measure(qubit, clbit)

    def reset(self, qubit: int, *, label: str | None = None) -> None:
        """Appends a reset to 0. `label` names one of the device's own, such as "reset_2"."""
        if label is None:
            lib.reas_circuit_reset(self, qubit)
        else:
            lib.reas_circuit_named_reset(self, label, qubit)

    def barrier(self, qubits: int | Iterable[int] = ()) -> None:
        """Appends a barrier, by default on all qubits."""
        on = integers(qubits)
        lib.reas_circuit_barrier(self, on, on.size)

    def delay(self, qubit: int, duration: float, unit: str = "dt") -> None:
        """Appends a wait, in "dt", "ns", "us", "ms" or "s"."""
        lib.reas_circuit_delay(self, qubit, duration, _unit_code(unit))

    def stretched_delay(
        self, qubit: int, stretches: Mapping[str, float], fixed: Mapping[str, float] | None = None
    ) -> None:
        """Appends a wait that the device's compiler fits in, such as {"gap": 2}, {"ns": -20}.

        It lasts for the sum of these multiples of stretches and of units. A new name is declared.
        """
        known, fixed = self._stretch_numbers, fixed or {}
        fixed_units = list(map(_unit_code, fixed))
        for name in stretches:
            if name not in known:
                lib.reas_circuit_add_stretch(self, name)
                known[name] = len(known)
        units = integers([_header.UNIT_STRETCH + known[name] for name in stretches] + fixed_units)
        factors = _angles([*stretches.values(), *fixed.values()])
        lib.reas_circuit_stretched_delay(self, qubit, units, factors, units.size)

    def branch(self, condition: Condition, first: int, first_else: int | None = None) -> None:
        """Makes an `if` of the operations from `first` on, with its `else` at `first_else`."""
        end = len(self) if first_else is None else first_else
        lib.reas_circuit_branch(self, self._add_condition(condition), first, end)

    def append_rows(self, rows: ArrayLike, values: ArrayLike) -> None:
        """Appends many operations at once, laid out as `rows` gives them. None may be a barrier."""
        given, numbers = np.asarray(rows), floats(values)
        table = np.ascontiguousarray(given.clip(0, 2**32 - 1) if given.size else given, np.uint32)
        if table.shape != (numbers.size, _header.ROW_SIZE) or (table != given).any():
            raise ArgumentError(f"expected {_header.ROW_SIZE} unsigned integers for each value")
        lib.reas_circuit_append_rows(self, table, numbers, numbers.size)

    @cached_property
    def _parameter_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.parameters)}

    @cached_property
    def _stretch_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.stretches)}

    def _add_angle(self, angle: Angle) -> int:
        if too_deep(angle):
            # Parameters are declared in the order of writing, which regrouping does not keep.
            fold(angle, lambda node, _: self._declare(node))
            angle = balanced(angle)
        return fold(angle, self._add_node)

    def _declare(self, node: Angle) -> None:
        known = self._parameter_numbers
        if isinstance(node, Expression) and node.kind == "parameter" and node.name not in known:
            self.add_parameter(node.name)

    def _add_node(self, node: Angle, operands: list[int]) -> int:
        if not isinstance(node, Expression):
            fields = (_header.NODE_CONSTANT, 0, 0, _angles([node])[0])
        elif node.kind == "parameter":
            self._declare(node)
            fields = (_header.NODE_PARAMETER, self._parameter_numbers[node.name], 0, 0.0)
        else:
            fields = (NODE_KINDS.index(node.kind), operands[0], operands[-1], 0.0)
        return int(outputs(lib.reas_circuit_add_node, self, *fields)[0])

    def _add_condition(self, condition: Condition) -> int:
        return fold(balanced(condition) if too_deep(condition) else condition, self._add_test)

    def _add_test(self, test: Condition, operands: list[int]) -> int:
        if not isinstance(test, Condition):
            raise TypeError(f"expected a condition such as reas.Condition.on(0), not {test!r}")
        pair = operands or [test.clbits.start, len(test.clbits)]
        fields = (CONDITION_KINDS.index(test.kind), pair[0], pair[-1], test.value)
        return int(outputs(lib.reas_circuit_add_condition, self, *fields)[0])

    @property
    def num_qubits(self) -> int:
        """The number of qubits, idle ones too."""
        return int(lib.reas_circuit_num_qubits(self))

    @property
    def num_clbits(self) -> int:
        """The number of classical bits."""
        return int(lib.reas_circuit_num_clbits(self))

    @property
    def physical(self) -> bool:
        """Whether the qubits are a device's own."""
        return bool(lib.reas_circuit_is_physical(self))

    @property
    def registers(self) -> list[Register]:
        """The registers of both kinds, in order of declaration."""
        found = []
        for index in range(lib.reas_circuit_num_registers(self)):
            kind, first, size = outputs(lib.reas_circuit_register, self, index)
            name = lib.reas_circuit_register_name(self, index)
            found.append(Register(name, bool(kind), range(first, first + size)))
        return found

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters, in order of declaration."""
        count = lib.reas_circuit_num_parameters(self)
        return [lib.reas_circuit_parameter_name(self, index) for index in range(count)]

    @property
    def stretches(self) -> list[str]:
        """The names of the stretches, in order of declaration."""
        count = lib.reas_circuit_num_stretches(self)
        return [lib.reas_circuit_stretch_name(self, index) for index in range(count)]

    def rows(self) -> tuple[NDArray[np.uint32], Floats]:
        """All operations as two arrays: five integers each, and an angle or duration each.

        The integers are the position in `GATES`; the first qubit; the second qubit, bit, unit or
        barrier size; and the numbers of a symbolic angle and of a condition, or 0. A measurement
        or reset with a label has that label's number for its value.
        """
        rows, values = np.empty((len(self), _header.ROW_SIZE), np.uint32), np.empty(len(self))
        lib.reas_circuit_rows(self, rows, values, len(values))
        return rows, values

    def _nodes(self) -> list[Angle]:
        names = self.parameters
        nodes: list[Angle] = []
        for index in range(lib.reas_circuit_num_nodes(self)):
            kind, left, right, value = outputs(lib.reas_circuit_node, self, index)
            if kind <= _header.NODE_PARAMETER:
                nodes.append(Parameter(names[left]) if kind else value)
            else:
                binary = _header.NODE_ADD <= kind <= _header.NODE_POWER
                nodes.append(
                    Expression(NODE_KINDS[kind], (nodes[left], nodes[right])[: 1 + binary])
                )
        return nodes

    def _conditions(self) -> list[Condition]:
        found: list[Condition] = []
        for number in range(1, lib.reas_circuit_num_conditions(self) + 1):
            kind, left, right, value = outputs(lib.reas_circuit_condition, self, number)
            if kind < _header.IF_NOT:
                found.append(Condition.on(range(left, left + right), value, CONDITION_KINDS[kind]))
            else:
                operands = tuple(found[i - 1] for i in (left, right) if i)
                found.append(Condition(CONDITION_KINDS[kind], operands))
        return found

    def _length(self, index: int) -> Length:
        count = lib.reas_circuit_num_delay_terms(self, index)
        units, factors = np.empty(count, np.uint32), np.empty(count)
        lib.reas_circuit_delay_terms(self, index, units, factors, count)
        length = Length({}, {})
        for unit, factor in zip(units.tolist(), factors.tolist(), strict=True):
            if unit < _header.UNIT_STRETCH:
                length.fixed[UNITS[unit]] = factor
            else:
                name = lib.reas_circuit_stretch_name(self, unit - _header.UNIT_STRETCH)
                length.stretches[name] = factor
        return length

    def _labelled(self, index: int, plain: Operation) -> Operation:
        operation = _Labelled(*plain)
        if plain.name == "delay":
            operation._length = self._length(index)
        else:
            operation._label = lib.reas_circuit_operation_name(self, index)
        return operation

    def __iter__(self) -> Iterator[Operation]:
        rows, values = self.rows()
        nodes, conditions = self._nodes(), [None, *self._conditions()]
        for index, (row, value) in enumerate(zip(rows.tolist(), values.tolist(), strict=True)):
            yield self._operation(index, row, nodes[row[3] - 1] if row[3] else value, conditions)

    def _operation(
        self, index: int, row: list[int], value: Any, conditions: list[Condition | None]
    ) -> Operation:
        """From one of `rows`, with its angle or duration."""
        code, qubit, operand, _, condition = row
        name, qubits = GATES[code], (qubit, operand)[: _SIZES[code]]
        if name == "barrier":
            members = np.empty(operand, np.uint32)
            lib.reas_circuit_operation_qubits(self, index, members, operand)
            qubits = tuple(members.tolist())
        is_stretched = name == "delay" and operand >= _header.UNIT_STRETCH
        operation = Operation(
            name,
            qubits,
            value if name in _ROTATIONS else None,
            operand if name == "measure" else None,
            (value, "stretch" if is_stretched else UNITS[operand]) if name == "delay" else None,
            conditions[condition],
        )
        is_named = name in ("measure", "reset") and value != 0
        return self._labelled(index, operation) if is_stretched or is_named else operation

    @overload
    def __getitem__(self, index: int) -> Operation: ...

    @overload
    def __getitem__(self, index: slice) -> Circuit: ...

    def __getitem__(self, index: int | slice) -> Operation | Circuit:
        """One operation, or a circuit with a stretch of them."""
        chosen = positions(len(self), index)
        if not isinstance(chosen, range):
            return next(iter(self[chosen : chosen + 1]))
        if chosen.step != 1:
            raise ArgumentError("a slice of a circuit has no step")
        return self._made_by(lib.reas_circuit_slice, self, chosen.start, len(chosen))

    def __len__(self) -> int:
        return int(lib.reas_circuit_num_operations(self))

    def count(self, gate: str) -> int:
        """How many operations are `gate`."""
        return int(lib.reas_circuit_count(self, gate_code(gate)))

    def count_ops(self) -> dict[str, int]:
        """How often each kind of operation occurs."""
        return {name: count for name in GATES if (count := self.count(name))}

    def depth(self, min_qubits: int = 1) -> int:
        """The longest chain of operations on at least `min_qubits`; 2 is the two-qubit depth."""
        return int(outputs(lib.reas_circuit_depth, self, min_qubits)[0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circuit) and bool(lib.reas_circuit_equal(self, other))

    def __repr__(self) -> str:
        parameters = lib.reas_circuit_num_parameters(self)
        return (
            f"<reas.Circuit: {self.num_qubits} qubits, {self.num_clbits} classical bits, "
            f"{len(self)} operations{f', {parameters} parameters' if parameters else ''}>"
        )


def compile_into(handle: Handle, function: Function, circuit: Circuit, *arguments: object) -> None:
    """Makes `handle` from a circuit, which takes seconds if that is very long."""
    if len(checked(circuit, Circuit, "circuit")) < _LONG:
        handle._create(function, circuit, *arguments)
    else:
        snapshot = circuit.copy()
        interruptibly(lambda: handle._create(function, snapshot, *arguments))


def links(coupling: Iterable[Iterable[int]]) -> NDArray[np.uint32]:
    """A coupling map as C takes it: two qubits a row."""
    pairs = [tuple(pair) for pair in coupling]
    if any(len(pair) != 2 for pair in pairs):
        raise ArgumentError("a coupling map is a list of pairs of qubits")
    return integers(qubit for pair in pairs for qubit in pair).reshape(-1, 2)


def spt(
    circuit: Circuit, *, coupling: Iterable[Iterable[int]] = (), exempt: Iterable[str] | str = ()
) -> Circuit:
    """The circuit under the single Pauli transformation, but for the `exempt` gates.

    To twirl, give the original circuit to `Twirl(spt=True)` instead.
    """
    pairs, gates = links(coupling), gate_codes(exempt)
    circuit = checked(circuit, Circuit, "circuit")
    return Circuit._made_by(lib.reas_spt_transform, circuit, pairs, len(pairs), gates, gates.size)
