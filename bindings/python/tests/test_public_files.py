"""Other people's files, where a collection of them lies beside the checkout, and small cases."""

import math
import re

import pytest
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.quantum_info import Operator
from qiskit.transpiler.passes import RemoveBarriers

import reas
from oracle import DATA, PUBLIC, assert_same_behaviour
from reas.qiskit import to_qiskit

FILES = sorted(str(path.relative_to(PUBLIC)) for path in PUBLIC.glob("*/*.qasm"))
REFUSED = {
    "braket-examples/adder.qasm": "depends on an `input`",  # which gates run
    "braket-qirtoqasm/while_loop_on_mcm.qasm": "`while`",
    "openqasm3/cphase.qasm": "`q` is not declared",  # invalid
    "openqasm3/ipe.qasm": "an `angle`",  # it computes an angle from measurements
    "openqasm3/rus.qasm": "`while`",
    "pennylane/custom_gates.qasm": "out of range",  # invalid: it indexes a gate's qubit
    "pytket-hqslib/cond_classical.qasm": "classical assignment",
    "pytket-hqslib/simple_cond.qasm": "classical assignment",
    "qasmbench/vqe_uccsd_n4.qasm": "`q` is not declared",  # invalid
    "qbraid/native.qasm": "`gpi2`",
}
# Dialects, in terms that Qiskit reads. Each follows its vendor's matrix.
GATES_2 = """
gate U1q(t, f) a { rz(-f) a; rx(t) a; rz(f) a; }
gate rxy(t, f) a { rz(-f) a; rx(t) a; rz(f) a; }
gate RZZ(t) a, b { rzz(t) a, b; }
gate ZZ a, b { rzz(pi/2) a, b; }
gate Rxxyyzz(k, l, m) a, b { rxx(k) a, b; s a; s b; rxx(l) a, b; sdg a; sdg b; rzz(m) a, b; }
gate sleep(t) a { }
gate mcphase(t) a, b, c, d { h d; c3x a, b, c, d; h d; }
"""
GATES_3 = """
gate cnot a, b { cx a, b; }
gate prx(k, l) a { rz(-l) a; rx(k) a; rz(l) a; }
gate zz(t) a, b { cx a, b; rz(t) b; cx a, b; }
gate xx(t) a, b { h a; h b; zz(t) a, b; h a; h b; }
gate yy(t) a, b { s a; s b; xx(t) a, b; sdg a; sdg b; }
"""


def read_2(text):
    return qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


def read_as_it_is(text):
    for read in (qasm2.loads, read_2, qasm3.loads):
        try:
            return read(text)
        except Exception:
            continue
    return None


def read_with_dialects(text):
    old = "OPENQASM 2" in text
    text = re.sub(r"OPENQASM[^;]*;|include[^;]*;|#pragma.*", "", text)
    if old:
        text = re.sub(r"\b(U1q|RZZ|ZZ|Rxxyyzz)\b", r"my\1", GATES_2 + text)
        return read_2('OPENQASM 2.0; include "qelib1.inc";' + text)
    text = re.sub(r"int\[\d+\]\((\w+)\)", r"\1", text)
    text = re.sub(r"\((c\d) ?== ?1\)", r"(\1)", text)
    text = re.sub(r"(output )?bit (\w+)( = (measure \w+))?;", declare_bit, text)
    return qasm3.loads('OPENQASM 3.0; include "stdgates.inc";' + GATES_3 + text)


def declare_bit(match):
    return f"bit {match[2]};" + (f"{match[2]} = {match[4]};" if match[3] else "")


def ising():
    circuit, step = QuantumCircuit(9, 9), 4 / 7
    circuit.reset(range(9))
    for _ in range(7):
        circuit.rx(-2 * 0.7 * step, range(9))
        for first in (0, 2, 4, 6, 1, 3, 5, 7):
            circuit.rzz(2 * step, first, first + 1)
    circuit.measure(range(9), range(9))
    return circuit


def adder():
    """1 + 15 = 16, and the adder restores the first number."""
    circuit = QuantumCircuit(10, 5)
    circuit.reset(range(10))
    circuit.x([1, 9])
    circuit.measure([5, 6, 7, 8, 9], range(5))
    return circuit


def repetition_code():
    """The error on qubit 0 shows in the syndrome, and is mended."""
    circuit = QuantumCircuit(5, 5)
    circuit.reset(range(5))
    circuit.x(3)
    circuit.measure(range(5), range(5))
    return circuit


def random_bits():
    circuit = QuantumCircuit(2, 4)
    circuit.h(0)
    circuit.measure([0, 0, 0, 1], range(4))
    return circuit


def active_reset():
    circuit = QuantumCircuit(2, 2)
    circuit.rx(3.14, 1)
    circuit.measure(1, 1)
    with circuit.if_test((circuit.clbits[1], True)):
        circuit.rx(3.14, 1)
    circuit.measure(1, 0)
    return circuit


def alignment():
    circuit = QuantumCircuit(3)
    circuit.cx(0, 1)
    circuit.u(math.pi / 4, 0, math.pi / 2, 2)
    return circuit


# Programs with subroutines and variables, which no other reader here takes, built by calls.
BUILT = {
    "braket-examples/mcm_ff.qasm": active_reset,
    "openqasm3/adder.qasm": adder,
    "openqasm3/alignment.qasm": alignment,
    "openqasm3/qec.qasm": repetition_code,
    "pennylane/measurements.qasm": random_bits,
    "qdk/Simple1dIsingOrder1.qasm": ising,
}


def without_idle_qubits(circuit):
    dag = circuit_to_dag(RemoveBarriers()(circuit))
    dag.remove_qubits(*set(dag.idle_wires()).intersection(dag.qubits))
    return dag_to_circuit(dag)


def assert_same_gate_by_gate(circuit, expected):
    """For a circuit too wide for a state: each gate against the operations made of it."""
    operations = iter(circuit.data)
    for gate in expected.data:
        block = QuantumCircuit(list(gate.qubits))
        size = 1 if gate.is_standard_gate() else len(gate.operation.definition)
        for _ in range(3 if gate.name == "cp" else size):
            block.append(next(operations))
        assert Operator(block).equiv(gate.operation, rtol=0, atol=1e-12)
    assert next(operations, None) is None


@pytest.mark.skipif(not FILES, reason=f"the public OpenQASM files are not in {PUBLIC}")
@pytest.mark.parametrize("name", FILES)
def test_a_public_file_does_what_it_says_or_is_refused_for_a_reason(name):
    text = (PUBLIC / name).read_text("utf-8")
    by_qiskit = read_as_it_is(text)
    if name in REFUSED:
        with pytest.raises(reas.Error, match=rf"line \d+, column \d+: .*{REFUSED[name]}"):
            reas.Circuit.load(PUBLIC / name)
        assert by_qiskit is None or "while_loop" in by_qiskit.count_ops()
        return
    circuit = reas.Circuit.load(PUBLIC / name)
    expected = by_qiskit or (BUILT[name]() if name in BUILT else read_with_dialects(text))
    twirl = reas.Twirl(circuit, seed=3)
    if circuit.num_qubits <= 16:
        assert_same_behaviour(to_qiskit(twirl[1]), expected)
    elif without_idle_qubits(expected).num_qubits <= 16:
        assert_same_behaviour(*map(without_idle_qubits, (to_qiskit(twirl[1]), expected)))
    else:
        assert_same_gate_by_gate(to_qiskit(circuit, like=expected), expected)
    assert list(reas.Circuit.from_qasm(twirl.qasm(0))) == list(twirl[0])


CASES = sorted(path.name.removesuffix(".plain.qasm") for path in DATA.glob("cases/*.plain.qasm"))


def case(name):
    return reas.Circuit.load(DATA / "cases" / f"{name}.qasm")


@pytest.mark.parametrize("name", CASES)
def test_every_instance_of_a_case_does_what_its_plain_form_does(name):
    expected = read_as_it_is((DATA / "cases" / f"{name}.plain.qasm").read_text())
    circuit = case(name)
    twirl = reas.Twirl(circuit, seed=11)
    values = {"g": 0.4, "b": 0.3} if circuit.parameters else {}
    for index in range(6):
        assert_same_behaviour(read_as_it_is(twirl[index].bind(values).to_qasm(3)), expected)


@pytest.mark.parametrize(
    ("name", "words"), [("gate-defined-twice", "couple"), ("integer-division", "division")]
)
def test_a_case_is_refused_by_name(name, words):
    with pytest.raises(reas.Error, match=words):
        case(name)


def test_cases_keep_their_gates_whole():
    assert case("controlled-phase-layer").count("rzz") == 4
    assert case("rpe-repeated-gate").count("rx") == 9
    entanglers = [op.name for op in reas.Twirl(case("mixed-entanglers"))[0] if len(op.qubits) == 2]
    assert entanglers == ["ecr", "cz", "iswap", "cx", "ecr"]
    idle = reas.Twirl(case("idle-qubits"))[0]
    assert [(r.name, len(r.members)) for r in idle.registers] == [("pad", 1), ("w", 4)]
    assert "3.0e-07" in case("exponent-without-dot").to_qasm()
    texts = "".join(reas.Twirl(case("rzz-input-angle")).qasm(k) for k in range(16))
    assert set(re.findall(r"rzz\((.*0\.25.*)\) q", texts)) == {"g + 0.25", "-(g + 0.25)"}
    for instance in reas.Twirl(case("rzz-hardware-range"), positive="rzz").instances(16):
        assert all(0 < op.angle <= math.pi / 2 for op in instance if op.name == "rzz")
