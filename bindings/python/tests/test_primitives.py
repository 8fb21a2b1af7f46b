"""`reas.qiskit.Estimator` and `Sampler`, beside Qiskit's own."""

import copy
import threading

import numpy as np
import pytest

import reas

qiskit = pytest.importorskip("qiskit")
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister  # noqa: E402
from qiskit.circuit import Clbit, Parameter, ParameterVector  # noqa: E402
from qiskit.circuit.library import PauliEvolutionGate  # noqa: E402
from qiskit.primitives import (  # noqa: E402
    BaseEstimatorV2,
    BaseSamplerV2,
    StatevectorEstimator,
    StatevectorSampler,
)
from qiskit.quantum_info import SparsePauliOp  # noqa: E402

HYDROGEN = SparsePauliOp(["II", "IZ", "ZI", "ZZ", "XX"], [-1.052, 0.398, -0.398, -0.011, 0.181])
SMALL_PLAN = {"max_depth": 8, "instances": 8, "max_angles": 2}


class Recorder(BaseSamplerV2):
    """Qiskit's exact sampler, which keeps each job's pubs."""

    def __init__(self):
        self.inner, self.jobs = StatevectorSampler(seed=np.random.default_rng(0)), []

    def run(self, pubs, *, shots=None):
        self.jobs.append(pubs)
        return self.inner.run(pubs, shots=shots)


def ansatz():
    # By name the tenth comes before the second, and the unused one is only a global phase.
    angles, circuit = ParameterVector("t", 11), QuantumCircuit(2, metadata={"name": "ansatz"})
    circuit.global_phase = Parameter("unused")
    circuit.ry(angles[10], 0)
    circuit.rz(2 * angles[2], 0)
    circuit.cx(0, 1)
    return circuit


def test_the_estimator_has_the_shapes_and_values_of_qiskits():
    circuit, rng = ansatz(), np.random.default_rng(1)
    bound = circuit.assign_parameters([0.3, 1.1, 0])
    pubs = [
        (circuit, [[HYDROGEN], ["XY"], ["II"]], rng.uniform(-3, 3, (2, 3))),
        (circuit, ["ZI", {"XX": 2.0}], rng.uniform(-3, 3, (2, 3))),
        (bound, SparsePauliOp("ZI"), None, 0.01),
        (circuit, 3 * SparsePauliOp("II"), {tuple(circuit.parameters): np.ones((2, 3))}),
    ]
    estimator = reas.qiskit.Estimator(Recorder(), method="fold", plan=SMALL_PLAN)
    assert isinstance(estimator, BaseEstimatorV2)
    found = estimator.run(pubs, precision=0.04).result()
    exact = StatevectorEstimator().run([pub[:3] for pub in pubs]).result()
    assert found.metadata == exact.metadata
    for own, ideal, precision in zip(found, exact, [0.04, 0.04, 0.01, 0.04], strict=True):
        assert own.data.shape == own.data.evs.shape == own.data.stds.shape == ideal.data.shape
        assert np.all(abs(own.data.evs - ideal.data.evs) <= 3.5 * own.data.stds + 1e-12)
        assert np.all(own.data.stds < 1.5 * precision)
        assert own.metadata["target_precision"] == precision
        assert own.metadata["circuit_metadata"] == {"name": "ansatz"}
    assert found[3].metadata["shots"] == 0 < found[2].metadata["shots"]
    assert found[2].metadata["answers"][()].mean == found[2].data.evs


def test_a_vqe_needs_only_its_estimator_swapped():
    algorithms = pytest.importorskip("qiskit_algorithms")
    circuit = QuantumCircuit(2)
    circuit.ry(Parameter("angle"), 0)
    circuit.cx(0, 1)
    circuit.x(0)
    estimator = reas.qiskit.Estimator(Recorder(), plan=SMALL_PLAN, method="fold")
    energies = [
        algorithms.VQE(each, circuit, algorithms.optimizers.NFT(maxiter=2), initial_point=[1.0])
        .compute_minimum_eigenvalue(HYDROGEN, aux_operators=[SparsePauliOp("ZI")])
        .eigenvalue
        for each in (StatevectorEstimator(), estimator)
    ]
    assert energies[1] == pytest.approx(energies[0], abs=3 / 64)


def test_a_job_does_not_block_and_keeps_the_circuit_that_it_was_given():
    released = threading.Event()

    class Queueing(Recorder):
        def run(self, pubs, *, shots=None):
            assert released.wait(60)
            return super().run(pubs, shots=shots)

    circuit = QuantumCircuit(1)
    circuit.x(0)
    job = reas.qiskit.Estimator(Queueing()).run([(circuit, "Z")])
    assert not job.done()
    circuit.x(0)
    released.set()
    assert job.result()[0].data.evs == pytest.approx(-1, abs=0.05)
    with pytest.raises(TypeError, match="resilience_level"):
        reas.qiskit.Estimator(Recorder(), resilience_level=2)


def test_the_sampler_has_the_registers_shapes_and_shots_of_qiskits():
    first, second = ClassicalRegister(9, "first"), ClassicalRegister(2, "second")
    circuit = QuantumCircuit(QuantumRegister(3), first, second, metadata={"kind": "sweep"})
    circuit.ry(Parameter("angle"), 0)
    circuit.cx(0, 1)
    circuit.x(2)
    circuit.measure([0, 1, 2], [first[8], second[0], first[1]])
    angles = np.array([[[0.0], [np.pi]], [[1.0], [2.0]]])
    pubs = [(circuit, angles, 1009), (circuit, [1.0], 1), (circuit, [0.0])]
    sampler = reas.qiskit.Sampler(Recorder(), default_shots=77)
    assert isinstance(sampler, BaseSamplerV2)
    found = sampler.run(pubs).result()
    exact = StatevectorSampler(default_shots=77, seed=1).run(pubs).result()
    for own, ideal in zip(found, exact, strict=True):
        assert own.metadata.items() >= ideal.metadata.items()
        assert list(own.data) == list(ideal.data)
        for name in own.data:
            assert own.data[name].array.shape == ideal.data[name].array.shape
            assert own.data[name].num_bits == ideal.data[name].num_bits
    for place in np.ndindex(2, 2):
        counts = found[0].join_data().get_counts(place)
        assert counts.keys() == exact[0].join_data().get_counts(place).keys()
        ones = counts.get("01100000010", 0) / 1009
        assert ones == pytest.approx(np.sin(angles[place][0] / 2) ** 2, abs=0.05)
    with pytest.warns(UserWarning, match="no classical register"):
        assert list(sampler.run([QuantumCircuit(1)]).result()[0].data) == []


def test_both_send_only_what_an_ibm_device_takes():
    fake = pytest.importorskip("qiskit_ibm_runtime.fake_provider")
    from qiskit_ibm_runtime.utils import validations

    backend, circuit, recorder = fake.FakeFractionalBackend(), QuantumCircuit(2), Recorder()
    circuit.rx(Parameter("a"), 0)
    circuit.rzz(Parameter("b"), 0, 1)
    compiled = qiskit.transpile(circuit, backend, optimization_level=1, seed_transpiler=1)
    observable = SparsePauliOp("IZ").apply_layout(compiled.layout)
    estimator = reas.qiskit.Estimator(recorder, backend=backend, plan=SMALL_PLAN)
    data = estimator.run([(compiled, observable, [0.7, -2.0], 0.05)]).result()[0].data
    assert data.evs == pytest.approx(np.cos(0.7), abs=3 * data.stds)
    compiled.measure_all()
    reas.qiskit.Sampler(recorder, backend=backend).run([(compiled, [0.7, -2.0], 64)]).result()
    for pubs in recorder.jobs:
        validations.validate_isa_circuits([pub.circuit for pub in pubs], backend.target)
        validations.validate_rzz_pubs(pubs)


def ring_twirl(steps):
    text = (
        "qubit[4] q; bit[4] c;" + steps * "sx q; cz q[0], q[1]; cz q[2], q[3];" + "c = measure q;"
    )
    return reas.Twirl(reas.Circuit.from_qasm(text), virtual=True)


@pytest.mark.parametrize("limit", ["MAX_INSTRUCTIONS", "MAX_PAYLOAD"])
def test_jobs_keep_within_each_limit_and_lose_no_row(limit, monkeypatch):
    twirl = ring_twirl(10)
    whole = reas.qiskit.pubs(reas.Batch.of(twirl, 100), 1)[0].parameter_values.as_array()
    monkeypatch.setattr(reas.qiskit.limits, limit, {"MAX_PAYLOAD": 20_000}.get(limit, 4000))
    jobs = [job[0] for job in reas.qiskit.jobs(reas.Batch.of(twirl, 100), 1)]
    assert np.array_equal(np.vstack([pub.parameter_values.as_array() for pub in jobs]), whole)
    # By IBM's table: 50 to start, 10 to measure, and in each step two rz, an sx and a cz.
    assert max(pub.size for pub in jobs) <= 4000 // (50 + 10 + 10 * (2 + 2 + 5))
    assert len({id(pub.circuit) for pub in jobs}) == 1
    with pytest.raises(reas.LimitError, match="one circuit would have"):
        next(reas.qiskit.jobs(reas.Batch.of(ring_twirl(500), 1), 1))


def test_each_gate_of_a_template_shows_its_own_parameter():
    circuit = reas.Circuit.from_qasm("qubit[2] q;" + 3 * "h q; rzz(0.4) q[0], q[1];")
    (pub,) = reas.qiskit.pubs(reas.Batch.of(reas.Twirl(circuit, virtual=True), 64), 1)
    angles = [angle for step in pub.circuit.data for angle in step.operation.params]
    symbols = [angle for angle in angles if not isinstance(angle, float)]
    assert symbols == list(pub.circuit.parameters)


def test_a_template_has_parameters_only_where_instances_differ():
    circuit = reas.Circuit.from_qasm("input float t; qubit[2] q; h q; rzz(t) q[0], q[1]; h q;")
    twirl = reas.Twirl(circuit, virtual=True, positive="rzz").bind([0.4])
    (pub,) = reas.qiskit.pubs(reas.Batch.of(twirl, 64), 1)
    table = pub.parameter_values.as_array()
    assert table.shape[1] < len(twirl.template().parameters)
    assert np.all(np.ptp(table, axis=0) > 0)
    expected = qiskit.quantum_info.Operator(reas.qiskit.to_qiskit(twirl[9]))
    assert qiskit.quantum_info.Operator(pub.parameter_values.bind(pub.circuit, (9,))).equiv(
        expected
    )


@pytest.mark.parametrize("registers", [{"a": [1, 2]}, {"c": [2, 0, 1]}, {"a": [0, 1], "b": [1, 2]}])
def test_registers_may_skip_reorder_and_share_bits(registers):
    bits = [Clbit() for _ in range(3)]
    circuit = QuantumCircuit(QuantumRegister(2), bits)
    for name, own in registers.items():
        circuit.add_register(ClassicalRegister(name=name, bits=[bits[i] for i in own]))
    circuit.x(0)
    circuit.measure([0, 1], [1, 2])
    plain = StatevectorSampler()
    found, exact = (
        s.run([circuit], shots=8).result()[0] for s in (reas.qiskit.Sampler(plain), plain)
    )
    assert dict(found.data) == dict(exact.data)


def test_a_primitive_takes_another_sampler_and_each_circuits_metadata():
    circuit = QuantumCircuit(1, metadata={"round": 0})
    circuit.measure_all()
    twirling = copy.deepcopy(reas.qiskit.Sampler(StatevectorSampler()))
    twirling.run([circuit], shots=4).result()
    twirling.sampler = second = Recorder()
    for number in (1, 2):
        circuit.metadata = {"round": number}
        twirling.run([circuit], shots=4).result()
    assert [job[0].circuit.metadata["round"] for job in second.jobs] == [1, 2]
    with pytest.raises(TypeError, match="vertual"):
        reas.qiskit.Sampler(second, vertual=True)


def test_an_evolution_that_is_only_approximated_is_named(recwarn):
    for terms, expected in (["ZI", "ZZ"], []), (["XI", "ZZ"], ["product_formula"]):
        inner, circuit = QuantumCircuit(2), QuantumCircuit(2)
        inner.append(PauliEvolutionGate(SparsePauliOp(terms), 1.0), [0, 1])
        circuit.append(inner.to_gate(), [0, 1])
        circuit.measure_all()
        reas.qiskit.Sampler(StatevectorSampler()).run([circuit], shots=4).result()
        ours = [each for each in recwarn if issubclass(each.category, reas.DiagnosticWarning)]
        assert [each.message.args[0].code for each in ours] == expected
