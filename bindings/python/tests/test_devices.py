"""Runs with `target=` and `virtual=True` send only what the device takes, and few pulses."""

import math

import cirq
import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.primitives import StatevectorSampler
from qiskit.quantum_info import Operator, SparsePauliOp, Statevector
from qiskit.transpiler import PassManager
from qiskit.transpiler import Target as QiskitTarget
from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.utils.validations import validate_isa_circuits, validate_rzz_pubs

import reas
from oracle import assert_same_behaviour
from reas.qiskit import TwirlPass, choose_options, from_qiskit, to_qiskit

pytestmark = pytest.mark.filterwarnings("ignore:.*lacks a figure", "ignore::DeprecationWarning")
SIZES = {"instances": 16, "shots": 400, "plan": {"max_depth": 2, "instances": 8}}
BASES = ["u", "u3", "r", "rz sx", "rz sx x", "p sx", "rz r", "rz rx", "rz ry", "p u"]


class Recorder(StatevectorSampler):
    def __init__(self, runs=True):
        super().__init__(seed=np.random.default_rng(1))
        self.jobs, self.runs = [], runs

    def run(self, pubs, *, shots=None):
        self.jobs.append(pubs)
        if not self.runs:
            raise InterruptedError
        return super().run(pubs, shots=shots)

    def gates(self):
        return {op.name for job in self.jobs for pub in job for op in pub.circuit.data}


def random_circuit(seed, length=30):
    random, circuit = np.random.default_rng(seed), reas.Circuit(3)
    singles = ["x", "y", "z", "h", "s", "sdg", "sx", "sxdg", "rx", "ry", "rz"]
    for name in random.choice([*singles, "cx", "cz", "rzz", "rzx", "ecr"], length).tolist():
        qubits = random.permutation(3)[: 1 if name in singles else 2].tolist()
        circuit.append(name, qubits, *([random.normal()] if name[0] == "r" else []))
    return circuit


def small_circuit():
    circuit = QuantumCircuit(2)
    circuit.ry(0.9, 0)
    circuit.cx(0, 1)
    circuit.rx(0.4, 1)
    return circuit


def ghz(qubits):
    circuit = QuantumCircuit(qubits)
    circuit.h(0)
    circuit.cx(range(qubits - 1), range(1, qubits))
    return circuit


@pytest.mark.parametrize("basis", BASES)
def test_any_circuit_is_written_in_the_basis(basis):
    for seed in range(6):
        circuit = random_circuit(seed)
        written = to_qiskit(circuit, basis=basis.split())
        assert {op.name for op in written.data if len(op.qubits) == 1} <= set(basis.split())
        assert Operator(written).equiv(to_qiskit(circuit), atol=1e-10)


@pytest.mark.parametrize("basis", ["u", "r", "rz sx"])
def test_phases_are_joined_around_measurements_and_conditions(basis):
    circuit = reas.Circuit.from_qasm("""qubit[2] q; bit[2] c; h q; rz(0.3) q; cz q[0], q[1];
        rx(0.4) q[0]; s q[0]; c[0] = measure q[0]; if (c[0]) rz(0.5) q[1]; rz(0.2) q[1];
        if (c[0]) h q[1]; rz(0.7) q; sx q; if (c[0]) s q[0]; h q; c = measure q;""")
    assert_same_behaviour(to_qiskit(circuit, basis=basis.split()), to_qiskit(circuit))


@pytest.mark.parametrize("basis", ["u cx", "u cz", "r cz"])
def test_joining_adds_no_pulse_to_a_template(basis):
    device = QiskitTarget.from_configuration([*basis.split(), "measure"], num_qubits=5)
    compiled = transpile(ghz(5), target=device, seed_transpiler=1)
    compiled.measure_all()
    choice = choose_options(device)
    twirl = reas.Twirl(from_qiskit(compiled), seed=1, **choice)
    (pub,) = reas.qiskit.pubs(reas.Batch.of(twirl, 6), 10, basis=choice.basis)
    assert pub.circuit.count_ops() == compiled.count_ops()
    bound = pub.parameter_values.bind_all(pub.circuit.remove_final_measurements(inplace=False))
    for instance in bound:
        chances = Statevector(instance).probabilities()
        np.testing.assert_allclose(chances[[0, -1]], 0.5)


@pytest.mark.parametrize("basis", ["u cx", "r cz", "rz rx cz"])
@pytest.mark.parametrize("route", ["backend", "block", "qiskit target", "reas target"])
def test_a_run_sends_the_gates_of_a_device_without_sx(basis, route):
    names = {*basis.split(), "measure"}
    device = QiskitTarget.from_configuration(sorted(names), num_qubits=2)
    options = {
        "backend": {"backend": device},
        "block": {"backend": device, "block": 2},
        "qiskit target": {"target": device},
        "reas target": {"target": reas.Target.from_backend(device)},
    }[route]
    compiled = transpile(small_circuit(), target=device, seed_transpiler=1)
    observable, sampler = SparsePauliOp(["XX", "ZY"], [1, 0.5]), Recorder()
    found = reas.qiskit.run(compiled, observable, sampler, calibration=False, **SIZES, **options)
    assert sampler.gates() - {"barrier"} <= names
    wanted = Statevector(small_circuit()).expectation_value(observable).real
    assert found.mean[0] == pytest.approx(wanted, abs=0.04)


@pytest.mark.parametrize("name", ["FakeKingston", "FakeSherbrooke", "FakeFractionalBackend"])
def test_ibm_devices_take_virtual_and_target_twirls(name):
    backend, bare = getattr(fake_provider, name)(), ghz(4)
    if name == "FakeFractionalBackend":
        bare.rzz(0.4, 0, 1)
    compiled = transpile(bare, backend, optimization_level=1, seed_transpiler=1)
    source, labels = from_qiskit(compiled), reas.qiskit.observables(["XXYY", "ZZII"], compiled)
    alignment = reas.Target.from_backend(backend).figures["alignment"]
    for given in {"virtual": True}, {"target": backend}:
        choice = choose_options(backend, **given)
        assert not {"merge", "exempt"} & set(choice)
        plan = reas.CalibrationPlan(source, **SIZES["plan"], **choice)
        batches = reas.Experiment(source, labels, instances=8, **choice).circuits, plan.circuits
        pubs = [pub for b in batches for pub in reas.qiskit.pubs(b, 10, basis=choice.basis)]
        circuits = [pub.circuit for pub in pubs]
        circuits.append(PassManager([TwirlPass(backend=backend, **given)]).run(compiled))
        validate_isa_circuits(circuits, backend.target)
        validate_rzz_pubs(pubs)
        delays = [op.operation for c in circuits for op in c.data if op.name == "delay"]
        assert all(d.unit == "dt" and d.duration % alignment == 0 for d in delays)
    assert delays or name != "FakeSherbrooke"


@pytest.mark.filterwarnings("ignore:.*calibration's error")
def test_a_run_keeps_the_job_limits_and_says_what_it_chose():
    target = reas.Target(2, max_circuits=10, max_shots=400).set_lifetimes(1e-4, 1e-4)
    for gate in "rz", "sx", "rx", "cx", "measure":
        target.add_gate(gate, duration=0 if gate == "rz" else 5e-8, error=1e-3 * (gate != "rz"))
    sampler = Recorder()
    found = reas.qiskit.run(small_circuit(), "ZZ", sampler, target=target, **SIZES)
    assert max(sum(pub.size for pub in job) for job in sampler.jobs) == 10
    assert sampler.gates() - {"barrier"} <= {"rz", "sx", "rx", "cx", "measure"}
    assert found.calibration is not None
    assert "Verdict" in repr(found)
    unused = Recorder()
    with pytest.raises(reas.ArgumentError, match="at most 400 shots"):
        reas.qiskit.run(small_circuit(), "ZZ", unused, target=target, shots=401)
    assert unused.jobs == []


def test_a_run_warns_of_a_costly_twirl_before_it_spends_a_shot():
    backend = fake_provider.FakeKingston()
    compiled = transpile(ghz(30), backend, optimization_level=1, seed_transpiler=1)
    warned = pytest.warns(reas.InputWarning, match="own pulses.*`target=`")
    with warned, pytest.raises(InterruptedError):
        reas.qiskit.run(compiled, "X" * 30, Recorder(runs=False), backend=backend, instances=2)


class PhasedDevice(cirq.Device):
    def __init__(self, qubits):
        gates = cirq.Gateset(cirq.PhasedXZGate, cirq.CZPowGate, cirq.MeasurementGate, cirq.WaitGate)
        self._metadata = cirq.GridDeviceMetadata([tuple(qubits)], gates)

    @property
    def metadata(self):
        return self._metadata


class CirqRecorder(cirq.Simulator):
    def __init__(self):
        super().__init__(seed=1)
        self.batches = []

    def run_batch(self, programs, sweeps, shots):
        self.batches.append((programs, sum(map(len, sweeps))))
        return super().run_batch(programs, sweeps, shots)


def phased_circuit(qubits):
    random, circuit = np.random.default_rng(2), cirq.Circuit()
    for exponent in 1, 0.3, None:
        for qubit in qubits:
            x, z, axis = random.uniform(0.1, 0.9, 3)
            circuit += cirq.PhasedXZGate(x_exponent=x, z_exponent=z, axis_phase_exponent=axis)(
                qubit
            )
        circuit += [cirq.CZ(*qubits) ** exponent] if exponent else []
    return circuit


def test_cirq_gets_one_phased_gate_for_each_pulse():
    qubits = cirq.GridQubit.rect(1, 2)
    circuit, device = phased_circuit(qubits), PhasedDevice(qubits)
    for options in {"virtual": True}, {"target": device}:
        twirler = reas.cirq.Twirler(seed=1, **options)
        for instance in (twirler(circuit) for _ in range(4)):
            assert device.metadata.gateset.validate(instance)
            assert len(list(instance.all_operations())) == 8
            cirq.testing.assert_allclose_up_to_global_phase(
                instance.unitary(), circuit.unitary(), atol=1e-9
            )
    for seed in range(4):
        source = random_circuit(seed)
        written = reas.cirq.to_cirq(source, circuit, cirq.LineQubit.range(3), keep_pulses=True)
        cirq.testing.assert_allclose_up_to_global_phase(
            written.unitary(), reas.cirq.to_cirq(source).unitary(), atol=1e-9
        )


def test_a_cirq_run_keeps_to_its_target():
    qubits = cirq.GridQubit.rect(1, 2)
    circuit, device, sampler = phased_circuit(qubits), PhasedDevice(qubits), CirqRecorder()
    target = reas.Target.from_cirq(device).set(max_circuits=10)
    observable = cirq.X(qubits[0]) * cirq.Y(qubits[1])
    found = reas.cirq.run(circuit, observable, sampler, target=target, calibration=False, **SIZES)
    assert max(size for _, size in sampler.batches) == 10
    assert all(device.metadata.gateset.validate(c) for batch, _ in sampler.batches for c in batch)
    numbers = {qubit: number for number, qubit in enumerate(qubits)}
    wanted = observable.expectation_from_state_vector(circuit.final_state_vector(), numbers).real
    assert math.isclose(found.mean[0], wanted, abs_tol=0.04)
    with pytest.raises(reas.ArgumentError, match="3 qubits and the circuit 2"):
        reas.cirq.run(circuit, observable, sampler, target=reas.Target(3))
