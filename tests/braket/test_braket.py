"""Braket's dialects, held against Braket's own SDK and simulator. `make test-braket` runs this."""

import functools
import itertools
import math
import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from braket.circuits import Circuit, FreeParameter
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program

import reas

PAULIS = {"i": np.eye(2), "x": [[0, 1], [1, 0]], "y": [[0, -1j], [1j, 0]], "z": [[1, 0], [0, -1]]}
# Each Clifford as a sum of Pauli strings, up to a factor.
CLIFFORDS = {
    "id": {"i": 1},
    **{letter: {letter: 1} for letter in "xyz"},
    "h": {"x": 1, "z": 1},
    "s": {"i": 1, "z": -1j},
    "sdg": {"i": 1, "z": 1j},
    "sx": {"i": 1, "x": -1j},
    "sxdg": {"i": 1, "x": 1j},
    **{f"c{p}": {"ii": 1, "zi": 1, f"i{p}": 1, f"z{p}": -1} for p in "xyz"},
    "ecr": {"xi": 1, "yx": -1},
    "swap": {"ii": 1, "xx": 1, "yy": 1, "zz": 1},
    "iswap": {"ii": 1, "xx": 1j, "yy": 1j, "zz": 1},
}
ROTATIONS = [name for name in reas.GATES if name[0] == "r" and name != "reset"]
ONE_QUBIT = [name for name in reas.GATES if name in CLIFFORDS and name[0] != "c"][:9]


def unitary(circuit):
    """Of its gates, up to a factor. Qubit 0 is the highest bit, as in Braket."""
    total = np.eye(2**circuit.num_qubits)
    for op in circuit:
        if op.name in ("measure", "barrier"):
            continue
        half = (op.angle or 0) / 2
        rotation = {"ii": math.cos(half), op.name[1:]: -1j * math.sin(half)}
        matrix = 0
        for letters, weight in CLIFFORDS.get(op.name, rotation).items():
            on = dict(zip(op.qubits, letters, strict=False))
            factors = [PAULIS[on.get(qubit, "i")] for qubit in range(circuit.num_qubits)]
            matrix = matrix + weight * functools.reduce(np.kron, factors)
        total = matrix @ total
    return total


def gates_of(text):
    steps = Circuit.from_ir(text).instructions
    return [step for step in steps if not re.search("Measure|Verbatim|Barrier", step.operator.name)]


def assert_equal(a, b):
    assert abs(np.vdot(a, b)) == pytest.approx(np.linalg.norm(a) * np.linalg.norm(b), rel=1e-12)


def shuffled(names, angles, seed):
    random, circuit = np.random.default_rng(seed), reas.Circuit(3)
    for name in map(str, random.permutation(names)):
        width = len(name) - 1 if name in ROTATIONS else len(next(iter(CLIFFORDS[name])))
        angle = [random.choice(angles)] if name in ROTATIONS else []
        circuit.append(name, random.permutation(3)[:width], angle)
    return circuit


def outcomes(text, **inputs):
    result = LocalSimulator().run(Program(source=text), shots=2, inputs=inputs).result()
    return set(result.measurement_counts)


@pytest.mark.parametrize("dialect", ["braket", "braket-verbatim"])
def test_every_gate_loads_with_as_many_entanglers(dialect):
    circuit = shuffled([*CLIFFORDS, *ROTATIONS], [0.3, -1.1, 2.5, 1e-7], seed=1)
    circuit.barrier()
    circuit.measure_all()
    text = circuit.to_qasm(3, dialect=dialect)
    gates = gates_of(text)
    assert_equal(Circuit(gates).to_unitary(), unitary(circuit))
    assert_equal(unitary(reas.Circuit.from_qasm(text)), unitary(circuit))
    entanglers = [op for op in circuit if len(op.qubits) == 2]
    assert sum(len(gate.target) == 2 for gate in gates) == len(entanglers)
    assert ("verbatim\nbox{" in text) == ("$2" in text) == (dialect == "braket-verbatim")


def test_registers_become_one_and_final_measurements_come_last():
    circuit = reas.Circuit.from_qasm("""input float b; qubit[2] z; qubit a; bit[2] y; bit x;
        reset z; rx(2 * b) z[0]; x = measure z[0]; barrier z, a; delay[4ns] z[0]; x a;
        y[0] = measure z[1]; y[1] = measure a;""")
    text = circuit.to_qasm(dialect="braket")
    (parameter,) = Circuit.from_ir(text).parameters
    assert outcomes(text, **{parameter.name: math.pi / 2}) == {"011"}


def test_a_reset_is_run_or_refused_but_never_dropped():
    circuit = reas.Circuit.from_qasm("""qubit[3] q; bit[3] c; x q; reset q[0]; c[0] = measure q[0];
        if (c[0]) reset q[1]; else reset q[2]; c[1:2] = measure q[1:2];""")
    assert outcomes(circuit.to_qasm(dialect="braket")) == {"010"}
    with pytest.raises(Exception, match="MeasureFF"):
        Circuit.from_ir(circuit.to_qasm(dialect="braket"))


@pytest.mark.parametrize("value", range(4))
def test_conditions_fire_for_the_same_outcomes(value):
    comparisons = itertools.product(["==", "!=", "<", "<=", ">", ">="], [2])
    tests = {f"c {sign} {n}": eval(f"{value} {sign} {n}") for sign, n in comparisons}
    tests |= {"c < 7": True, "c[0] ^ c[1]": value in (1, 2), "!(c[0] && c[1])": value != 3}
    text = "qubit[2] q; qubit t; bit[3] c;" + f"bit[{len(tests)}] out;"
    text += "".join(f"x q[{bit}];" for bit in range(2) if value >> bit & 1) + "c[0:1] = measure q;"
    for number, test in enumerate(tests):
        text += f"if ({test}) x t; out[{number}] = measure t; if (out[{number}]) x t;"
    wanted = [value & 1, value >> 1, *map(int, tests.values())]  # c[2] is never measured
    got = outcomes(reas.Circuit.from_qasm(text).to_qasm(dialect="braket"))
    assert got == {"".join(map(str, wanted))}


def test_ionq_gets_the_same_unitary_in_its_own_gates():
    turns = shuffled([*ONE_QUBIT, *["rx", "ry", "rz"] * 6], np.pi * np.arange(-8, 9) / 4, seed=2)
    entanglers = shuffled(["rxx", "rxy", "ryx", "ryy", "rzz"], [0.3, math.pi / 2], seed=3)
    circuit = turns.compose(entanglers).compose(turns)
    gates = gates_of(circuit.to_qasm(dialect="braket-ionq"))
    assert {gate.operator.name for gate in gates} == {"GPi", "GPi2", "MS", "ZZ"}
    assert_equal(Circuit(gates).to_unitary(), unitary(circuit))


def native_circuit():
    circuit = Circuit().gpi2(0, 0.4).gpi(1, 1.1).gpi2(2, -2.0).ms(0, 1, 0.3, -0.7, 1.2)
    return circuit.gpi2(1, 0.2).ms(2, 1, 0.0, 0.5).gpi(0, 0.0).ms(0, 2, 0.1, 0.2, 0.0).gpi2(2, 0.1)


@pytest.mark.parametrize("form", ["plain", "verbatim", "with a result"])
def test_ionq_gates_are_read_from_what_braket_writes(form):
    native = native_circuit().zz(0, 1, 0.3)
    forms = {"verbatim": Circuit().add_verbatim_box(native), "plain": native}
    written = forms.get(form) or native.copy().probability()
    circuit = reas.Circuit.from_qasm(written.to_ir("OPENQASM").source)
    assert_equal(unitary(circuit), native.to_unitary())


def test_ionq_gates_take_parameters():
    native = Circuit().gpi(0, FreeParameter("a")).ms(0, 1, 0.2, FreeParameter("a"), 0.4)
    circuit = reas.Circuit.from_qasm(native.to_ir("OPENQASM").source)
    assert_equal(unitary(circuit.bind([0.7])), native(a=0.7).to_unitary())


def test_a_virtual_twirl_for_ionq_keeps_the_pulses_and_the_range():
    native = native_circuit()
    circuit = reas.Circuit.from_qasm(native.to_ir("OPENQASM").source)
    twirl = reas.Twirl(circuit, seed=1, virtual=True, positive="rxx")
    for index in range(6):
        gates = gates_of(twirl.qasm(index, dialect="braket-ionq"))
        angles = [gate.operator.angle_3 for gate in gates if gate.operator.name == "MS"]
        assert all(0 <= angle <= math.pi / 2 for angle in angles)
        assert len(gates) == len(native.instructions) - 1  # the `ms` by 0 is dropped
        # The last phases are left out.
        assert abs(Circuit(gates).to_unitary()) == pytest.approx(abs(native.to_unitary()))


@pytest.mark.filterwarnings("ignore::reas.CalibrationWarning")
def test_the_example_finds_the_ideal_values():
    example = runpy.run_path(Path(__file__).parents[2] / "examples" / "on_braket.py")
    answer = example["estimate"](example["CIRCUIT"], ["Z0", "X0", "Y1 Z2"], budget=4000)
    state = example["CIRCUIT"].to_unitary()[:, 0]
    strings = [functools.reduce(np.kron, map(PAULIS.get, s)) for s in ("zii", "xii", "iyz")]
    ideal = [np.vdot(state, string @ state).real for string in strings]
    assert max(answer.error) < 0.06
    assert np.all(abs(answer.mean - ideal) < 6 * answer.error)  # Braket's shots take no seed
