"""`inverse` and `compose`, against Qiskit's."""

import numpy as np
import pytest
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

import reas
from reas.qiskit import from_qiskit, to_qiskit


@pytest.mark.parametrize("seed", range(10))
def test_inverse_and_compose_agree_with_qiskit(seed):
    first, second = random_circuit(4, 4, seed=seed), random_circuit(3, 4, seed=100 + seed)
    qubits = np.random.default_rng(seed).permutation(4)[:3]
    ours = from_qiskit(first).compose(from_qiskit(second).inverse(), qubits)
    assert Operator(to_qiskit(ours)).equiv(first.compose(second.inverse(), qubits.tolist()))


def test_compose_makes_a_new_circuit_whose_parameters_can_be_used():
    first, second = reas.Circuit(2, 2), reas.Circuit(1, 1)
    first.append("rx", 0, reas.Parameter("a"))
    second.append("ry", 0, reas.Parameter("b") + reas.Parameter("a"))
    second.measure(0, 0)
    both = first.compose(second, qubits=1, clbits=[1])
    both.append("rz", 0, reas.Parameter("b"))
    assert (len(first), list(both.parameters)) == (1, ["a", "b"])
    assert both.bind({"a": 1, "b": 2}) == reas.Circuit.from_qasm(
        "qreg q[2]; creg c[2]; rx(1) q[0]; ry(3) q[1]; measure q[1] -> c[1]; rz(2) q[0];"
    )


def test_refusals_name_the_cause():
    circuit = reas.Circuit(2)
    circuit.measure_all()
    with pytest.raises(reas.UnsupportedError, match="operation 0, `measure` on qubit 0"):
        circuit.inverse()
    with pytest.raises(reas.ArgumentError, match="the list for them has 0"):
        circuit.compose(circuit, qubits=[])
    with pytest.raises(TypeError, match=r"other must be a reas.Circuit"):
        circuit.compose(random_circuit(2, 1, seed=0))
