"""pytket's dialect, IonQ's gates and what the dialects refuse. tests/braket has Braket's own."""

import math
import runpy

import numpy as np
import pytest
import pytket
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit.quantum_info import Operator, Pauli, Statevector

import reas
from oracle import ROOT, assert_same_behaviour
from reas.qiskit import to_qiskit

ONE_QUBIT = {"id", "x", "y", "z", "h", "s", "sdg", "sx", "sxdg", "rx", "ry", "rz"}


def same_unitary(circuit, theirs):
    return Operator(to_qiskit(circuit)).reverse_qargs().equiv(theirs.get_unitary())


def test_pytket_takes_every_gate_as_its_own():
    random, circuit = np.random.default_rng(1), reas.Circuit(3)
    for name in reas.GATES[: reas.GATES.index("delay")]:
        on = random.permutation(3)[: 1 if name in ONE_QUBIT else 2]
        circuit.append(name, on, random.normal(size=int(name[0] == "r")))
    theirs = circuit_from_qasm_str(circuit.to_qasm(dialect="tket"))
    assert same_unitary(circuit, theirs)
    assert same_unitary(reas.Circuit.from_qasm(circuit.to_qasm(dialect="tket")), theirs)
    entanglers = [command.op.type.name for command in theirs if len(command.qubits) == 2]
    assert len(entanglers) == sum(len(op.qubits) == 2 for op in circuit)
    assert "CustomGate" not in entanglers
    back = reas.Circuit.from_qasm(circuit_to_qasm_str(theirs))
    assert same_unitary(back, theirs)
    assert sum(len(op.qubits) == 2 for op in back) == len(entanglers)


def test_quantinuum_gates_are_read():
    theirs = pytket.Circuit(2).PhasedX(0.3, 0.7, 0).Rz(0.2, 1).ZZMax(0, 1).PhasedX(0.1, -0.4, 1)
    theirs.ZZPhase(-0.3, 1, 0).TK2(0.3, 0.2, -0.1, 0, 1)
    assert same_unitary(reas.Circuit.from_qasm(circuit_to_qasm_str(theirs, "hqslib1")), theirs)


def test_a_virtual_twirl_for_quantinuum_keeps_the_pulses_and_the_range():
    theirs = pytket.Circuit(2).PhasedX(0.3, 0.7, 0).PhasedX(0.5, 0, 1).ZZPhase(0.4, 0, 1)
    theirs.PhasedX(0.2, 0.1, 1).ZZMax(0, 1).PhasedX(0.6, 0.3, 0)
    circuit = reas.Circuit.from_qasm(circuit_to_qasm_str(theirs, "hqslib1"))
    batch = reas.Batch.of(reas.Twirl(circuit, seed=1, virtual=True), 8)
    for index in range(8):
        instance = circuit_from_qasm_str(batch.qasm(index, dialect="tket"))
        assert same_unitary(circuit, instance)
        pulses = [command.op for command in instance if command.op.type.name != "Rz"]
        assert len(pulses) == theirs.n_gates
        half_turns = [op.params[0] for op in pulses if op.type.name == "ZZPhase"]
        assert all(abs(math.remainder(angle, 4)) <= 0.5 + 1e-12 for angle in half_turns)


@pytest.mark.parametrize("test", ["c[1]", "!c[0]", "c == 2", "c != 1", "c < 2", "c >= 1", "c > 2"])
def test_conditions_come_back_from_pytket(test):
    circuit = reas.Circuit.from_qasm(f"""qubit[3] q; bit[2] c; h q; c = measure q[0:1];
        if ({test}) ry(0.3) q[2]; else rz(0.5) q[2];""")
    theirs = circuit_from_qasm_str(circuit.to_qasm(dialect="tket"))
    back = reas.Circuit.from_qasm(circuit_to_qasm_str(theirs, "hqslib1"))
    assert_same_behaviour(to_qiskit(back), to_qiskit(circuit))


@pytest.mark.filterwarnings("ignore::reas.CalibrationWarning")
def test_the_pytket_example_finds_the_ideal_values():
    example = runpy.run_path(ROOT / "examples" / "on_pytket.py")
    answer = example["estimate"](example["CIRCUIT"], ["Z0", "X0", "Y1 Z2"], budget=4000)
    state = Statevector(example["CIRCUIT"].get_statevector())
    ideal = [state.expectation_value(Pauli(label)).real for label in ("ZII", "XII", "IYZ")]
    assert max(answer.error) < 0.06
    assert np.all(abs(answer.mean - ideal) < 4 * answer.error)


def test_ionq_angles_need_a_unit():
    text = "qubit[2] q; gpi2({}) q[0]; gate g a, b {{ ms(0, {}) a, b; }} g q[0], q[1];"
    text += "zz({}) q[0], q[1]; rx(0.5) q[1];"
    turns = [0.1, 0.5, 0.25]
    radians = text.format(*(2 * math.pi * angle for angle in turns))
    wanted = reas.Circuit.from_qasm(radians, ionq_angles="radians")
    assert reas.Circuit.from_qasm(text.format(*turns), ionq_angles="turns") == wanted
    assert reas.Circuit.from_qasm(f'include "braket_gates.inc"; {radians}') == wanted
    for unknown in (radians, f"// #pragma braket verbatim\n{radians}", f"bit[2] c; {radians}"):
        with pytest.raises(reas.UnsupportedError, match=r"unit of the angles of `gpi2`"):
            reas.Circuit.from_qasm(unknown)
    with pytest.raises(reas.ArgumentError, match="degrees"):
        reas.Circuit.from_qasm(radians, ionq_angles="degrees")


@pytest.mark.parametrize(
    ("dialect", "statements", "cause"),
    [
        ("tket", "input float a; rx(a) q[0];", "bind"),
        ("tket", "c = measure q; if (c[0] || c[1]) x q[0];", "one test"),
        ("tket", "c = measure q; if (c[0:1] == 1) x q[0];", "whole register"),
        ("braket-verbatim", "c = measure q; x q[1];", "`measure` on qubit 1 in mid-circuit"),
        ("braket-ionq", "cz q[0], q[1];", "no `cz`"),
        ("braket-ionq", "rxx(-0.1) q[0], q[1];", 'positive="rxx"'),
        ("braket-ionq", "delay[1us] q[2];", "no `delay`"),
        ("braket-ionq", "input float a; rz(a) q[0];", "bind"),
    ],
)
def test_what_a_dialect_cannot_express_is_named(dialect, statements, cause):
    circuit = reas.Circuit.from_qasm(f"qubit[3] q; bit[3] c; {statements}")
    with pytest.raises(reas.UnsupportedError, match=cause):
        circuit.to_qasm(dialect=dialect)


def test_a_dialect_has_a_name_and_one_version(tmp_path):
    circuit = reas.Circuit(1)
    circuit.save(tmp_path / "a.qasm", 2, dialect="tket")
    assert (tmp_path / "a.qasm").read_text() == circuit.to_qasm(dialect="tket")
    with pytest.raises(reas.ArgumentError, match="is OpenQASM 3, not 2"):
        circuit.to_qasm(2, dialect="braket")
    with pytest.raises(reas.ArgumentError, match='or "tket", not "quil"'):
        circuit.to_qasm(dialect="quil")
