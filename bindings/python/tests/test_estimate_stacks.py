"""`estimate` from Qiskit and from Cirq: the device, its gates, layouts and observables."""

import math

import cirq
import numpy as np
import pytest
import sympy
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit.primitives import StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import SparsePauliOp
from qiskit.transpiler import Target

import reas

pytestmark = pytest.mark.filterwarnings("ignore::reas.DiagnosticWarning")


class Recorder(StatevectorSampler):
    """A noiseless sampler that notes the gates and shots it is sent."""

    def __init__(self, backend=None):
        super().__init__(seed=np.random.default_rng(1))
        self.backend, self.gates, self.shots = backend, set(), 0

    def run(self, pubs):
        self.gates.update(name for pub in pubs for name in pub.circuit.count_ops())
        self.shots += sum(pub.size * pub.shots for pub in pubs)
        return super().run(pubs)


def assert_covers(answer, expected):
    assert all(abs(answer.mean - expected) <= 4 * answer.error + 1e-9)
    assert all(answer.error < 0.15)


def two_qubits(angle=0.6):
    circuit = QuantumCircuit(2)
    circuit.rx(angle, 0)
    circuit.cz(0, 1)
    return circuit


def test_with_no_device_values_and_projectors():
    sampler, circuit = Recorder(), two_qubits(Parameter("a"))
    answer = reas.qiskit.estimate(circuit, ["IZ", "01"], sampler, values=[0.6], budget=2000)
    assert_covers(answer, [math.cos(0.6), math.sin(0.3) ** 2])
    assert sampler.shots == answer.job.shots_spent <= 2000


def test_the_samplers_backend_is_the_target_and_the_layout_is_applied():
    backend = GenericBackendV2(3, ["rz", "sx", "x", "cz"], seed=1)
    compiled = transpile(two_qubits(), backend, initial_layout=[2, 0], optimization_level=0)
    answer = reas.qiskit.estimate(
        compiled, SparsePauliOp("IZ"), sampler := Recorder(backend), budget=2000
    )
    assert_covers(answer, [math.cos(0.6)])
    assert sampler.gates <= {*backend.operation_names, "barrier"}
    assert '"target"' in answer.job.to_json()


@pytest.mark.parametrize("gate", ["u", "r"])
def test_a_device_with_one_general_gate_gets_only_that(gate):
    device = Target.from_configuration([gate, "cz", "measure"], num_qubits=2)
    compiled = transpile(two_qubits(), target=device, optimization_level=0)
    answer = reas.qiskit.estimate(
        compiled, "IZ", sampler := Recorder(), backend=device, budget=2000
    )
    assert_covers(answer, [math.cos(0.6)])
    assert sampler.gates <= {gate, "cz", "measure", "barrier"}


def test_a_circuit_that_does_not_fit_costs_no_shot():
    sampler = Recorder(GenericBackendV2(2, ["rz", "sx", "x", "cx"], seed=1))
    with pytest.raises(reas.ArgumentError, match="transpile"):
        reas.qiskit.estimate(two_qubits(), "IZ", sampler)
    assert sampler.shots == 0


def test_cirq_with_symbols():
    a, b = cirq.LineQubit.range(2)
    circuit = cirq.Circuit(cirq.rx(sympy.Symbol("t"))(b), cirq.CZ(a, b))
    sampler = cirq.Simulator(seed=1)
    answer = reas.cirq.estimate(circuit, cirq.Z(b), sampler, values={"t": 0.6}, budget=2000)
    assert_covers(answer, [math.cos(0.6)])
