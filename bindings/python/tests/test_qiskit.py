"""The Qiskit adapter, on fake IBM backends and Aer."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3, transpile
from qiskit.circuit import Gate, Parameter, ParameterVector, library
from qiskit.circuit.classical import expr, types
from qiskit.primitives import StatevectorSampler
from qiskit.quantum_info import Clifford, Operator, SparsePauliOp, Statevector, random_unitary
from qiskit.transpiler import PassManager
from qiskit_aer.primitives import SamplerV2 as AerSampler
from qiskit_ibm_runtime import SamplerV2, fake_provider
from qiskit_ibm_runtime.utils.validations import validate_isa_circuits, validate_rzz_pubs

import reas
from oracle import ROOT, assert_same_behaviour
from reas.qiskit import TwirlPass, choose_options, from_qiskit, to_qiskit

BACKENDS = {"ecr": "FakeSherbrooke", "cz": "FakeTorino", "rzz": "FakeFractionalBackend"}


def chain(steps=2, angle=0.4):
    circuit = QuantumCircuit(3, name="chain", metadata={"run": [7]})
    for _ in range(steps):
        circuit.rx(0.5, range(3))
        circuit.rzz(angle, 0, 1)
        circuit.rzz(0.7, 1, 2)
    return circuit


def test_every_standard_gate_converts():
    for name, model in library.get_standard_gate_name_mapping().items():
        if isinstance(model, Gate):
            gate = (
                type(model)(*[0.3, -1.1, 2.3, 0.7][: len(model.params)]) if model.params else model
            )
            circuit = QuantumCircuit(4)
            circuit.append(gate, [2, 0, 3, 1][: gate.num_qubits])
            assert Operator(to_qiskit(from_qiskit(circuit))).equiv(circuit, atol=1e-12), name


def test_other_gates_go_through_their_definitions():
    circuit = QuantumCircuit(4)
    circuit.unitary(random_unitary(4, seed=1), [2, 0])
    circuit.mcx([0, 1, 3], 2, ctrl_state=5)
    circuit.cx(0, 1, ctrl_state=0)
    circuit.append(library.PauliEvolutionGate(SparsePauliOp("XYZ"), 0.3), [0, 1, 2])
    circuit.append(library.SGate().control(1, annotated=True), [3, 0])
    circuit.append(library.PermutationGate([1, 2, 0]), [3, 0, 1])
    circuit.append(Clifford(library.ECRGate()), [1, 2])
    assert Operator(to_qiskit(from_qiskit(circuit))).equiv(circuit)
    circuit.append(Gate("mystery", 1, []), [0])
    with pytest.raises(reas.UnsupportedError, match="mystery"):
        from_qiskit(circuit)


def test_a_definition_that_is_one_operation_stays_whole():
    circuit = reas.Circuit.from_qasm("qubit[2] q; rzy(-0.3) q[1], q[0]; ecr q[1], q[0];")
    assert (
        from_qiskit(qasm3.loads(circuit.to_qasm(3))) == circuit == from_qiskit(to_qiskit(circuit))
    )


def test_a_symbolic_definition_that_is_one_operation_stays_whole():
    body, angle = QuantumCircuit(2), 2 * Parameter("g") + 1
    body.cx(0, 1)
    body.rz(angle, 1)
    body.cx(0, 1)
    circuit = QuantumCircuit(3)
    circuit.append(body.to_gate(), [2, 0])
    assert from_qiskit(circuit).count_ops() == {"rzz": 1}
    body.rx(angle, 0)
    circuit.append(body.to_gate(), [0, 1])
    bound = from_qiskit(circuit).bind({circuit.parameters[0]: 0.3})
    assert Operator(to_qiskit(bound)).equiv(circuit.assign_parameters([0.3]))


@pytest.mark.parametrize(
    "test",
    [
        lambda c, d: expr.equal(expr.bit_and(c, 5), 1),
        lambda c, d: expr.less(d, c),
        lambda c, d: expr.equal(expr.shift_right(expr.bit_not(c), 1), 2),
        lambda c, d: expr.index(expr.bit_xor(c, 6), 1),
        lambda c, d: expr.equal(expr.cast(c, types.Uint(2)), d),
        lambda c, d: expr.logic_and(expr.logic_not(d), c[1]),
        lambda c, d: expr.lift(True),
        lambda c, d: expr.lift(False),
    ],
)
def test_logic_on_registers_converts(test):
    circuit = QuantumCircuit(QuantumRegister(6), ClassicalRegister(3), ClassicalRegister(2))
    circuit.measure(range(5), range(5))
    with circuit.if_test(test(*circuit.cregs)) as otherwise:
        circuit.h(5)
    with otherwise:
        circuit.rx(0.4, 5)
    assert_same_behaviour(to_qiskit(reas.Twirl(from_qiskit(circuit))[0]), circuit)


def test_a_circuit_that_was_not_converted_is_told_how():
    with pytest.raises(TypeError, match=r"reas\.qiskit\.from_qiskit"):
        reas.Twirl(chain())


def test_registers_parameters_and_metadata_survive():
    angles, odd = ParameterVector("θ", 11), Parameter("p0")
    circuit = QuantumCircuit(
        QuantumRegister(1, "a"), QuantumRegister(2, "b"), ClassicalRegister(2, "m")
    )
    circuit.name, circuit.metadata = "mine", {"run": [7]}
    circuit.rzz((2 * angles[10] + 1e-7).sin() / odd - (-angles[2]) ** 2, 0, 2)
    circuit.cp(-(odd - angles[2]).exp() * np.pi, 1, 2)
    circuit.ry(1 / (odd * angles[2]) - (odd - (angles[10] - 2)).arctan(), 0)
    circuit.delay(160, 1)
    circuit.measure([2, 0], [0, 1])
    converted = from_qiskit(circuit)
    assert converted.parameters == ["p0", "θ[2]", "θ[10]"]
    instance = to_qiskit(reas.Twirl(converted, 2)[5], like=circuit)
    for attribute in ("name", "metadata", "qregs", "cregs", "parameters"):
        assert getattr(instance, attribute) == getattr(circuit, attribute)
    values = [0.7, -0.4, 1.9]
    assert_same_behaviour(instance.assign_parameters(values), circuit.assign_parameters(values))
    assert_same_behaviour(to_qiskit(converted.bind(values)), circuit.assign_parameters(values))


def test_control_flow_converts():
    circuit = QuantumCircuit(3, 3)
    bits, register = circuit.clbits, circuit.cregs[0]
    circuit.measure(range(3), range(3))
    with circuit.if_test((register, 5)) as otherwise:
        circuit.h(0)
    with (
        otherwise,
        circuit.if_test(expr.logic_or(expr.greater(3, register), expr.logic_not(bits[1]))),
    ):
        circuit.cp(0.4, 0, 1)
    with circuit.if_test(expr.equal(bits[0], bits[2])):
        circuit.sx(1)
    expected = circuit.copy()
    with circuit.switch(register) as case:
        with case(1, 2):
            circuit.ry(0.3, 2)
        with case(case.DEFAULT):
            circuit.h(2)
    with circuit.for_loop([1, 4]) as index:
        circuit.rx(0.1 * index, 2)
    with expected.if_test(
        expr.logic_or(expr.equal(register, 1), expr.equal(register, 2))
    ) as otherwise:
        expected.ry(0.3, 2)
    with otherwise:
        expected.h(2)
    expected.rx(0.5, 2)
    assert_same_behaviour(to_qiskit(reas.Twirl(from_qiskit(circuit))[1]), expected)
    with circuit.while_loop((bits[0], True)):
        circuit.measure(0, 0)
    with pytest.raises(reas.UnsupportedError, match="while_loop"):
        from_qiskit(circuit)


@pytest.mark.parametrize("comparison", ["==", "!=", "<", "<=", ">", ">="])
def test_a_part_of_a_register_is_compared_bit_by_bit(comparison):
    start = "qubit[4] q; bit[3] c; c = measure q[0:2];"
    circuit = reas.Circuit.from_qasm(f"{start} if (c[1:2] {comparison} 2) h q[3];")
    values = [v for v in range(8) if eval(f"{v >> 1} {comparison} 2")]
    plain = reas.Circuit.from_qasm(start + "".join(f"if (c == {v}) h q[3];" for v in values))
    assert_same_behaviour(to_qiskit(circuit), to_qiskit(plain))


def test_the_pass_gives_one_instance_after_another():
    circuit, manager = chain(), PassManager([TwirlPass(seed=4)])
    twirl = reas.Twirl(from_qiskit(circuit), 4)
    for index in range(2):
        twirled = manager.run(circuit)
        assert twirled == to_qiskit(twirl[index])
        assert twirled.metadata == {"run": [7], "reas": {"seed": 4, "instance": index, "flips": 0}}
    assert circuit.metadata == {"run": [7]}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("entangler", BACKENDS)
def test_ibm_backends_take_the_instances_as_they_are(entangler):
    backend = getattr(fake_provider, BACKENDS[entangler])()
    bare = chain(angle=-0.4 if entangler == "rzz" else 0.4)
    basis = {"basis_gates": ["rz", "sx", "x", "rzz"], "coupling_map": backend.coupling_map}
    compiled = transpile(
        bare, seed_transpiler=1, **(basis if entangler == "rzz" else {"backend": backend})
    )
    assert entangler in compiled.count_ops()
    choice = choose_options(backend)
    assert (choice["merge"], choice["positive"]) == (True, ("rzz",) if entangler == "rzz" else ())
    circuit = from_qiskit(compiled)
    instances = [to_qiskit(i, like=compiled) for i in reas.Twirl(circuit, **choice).instances(8)]
    assert all(instance.layout == compiled.layout for instance in instances)
    assert {i.count_ops()[entangler] for i in instances} == {compiled.count_ops()[entangler]}
    wanted = [SparsePauliOp("IIZ"), SparsePauliOp(["YXI", "ZZI"], [0.5, 1])]
    experiment = reas.Experiment(circuit, reas.qiskit.observables(wanted, compiled), **choice)
    plan = reas.CalibrationPlan(circuit, max_depth=8, instances=8, **choice)
    pubs = reas.qiskit.pubs(experiment.circuits, 10) + reas.qiskit.pubs(plan.circuits, 10)
    validate_isa_circuits(instances + [pub.circuit for pub in pubs], backend.target)
    validate_rzz_pubs(pubs)

    sizes = {"instances": 8, "shots": 100, "plan": {"max_depth": 8, "instances": 8}}
    sampler = SamplerV2(backend, options={"simulator": {"seed_simulator": 3}})
    result = reas.qiskit.run(compiled, wanted, sampler, **sizes)
    assert "merge=True" in repr(result)
    ideal = [Statevector(bare).expectation_value(item).real for item in wanted]
    np.testing.assert_allclose(result.mean, ideal, atol=0.15)


def test_a_circuit_that_is_not_transpiled_costs_no_shots():
    with pytest.raises(reas.ArgumentError, match="transpile"):
        reas.qiskit.run(chain(), "Z0", None, backend=fake_provider.FakeManilaV2())


def test_jobs_keep_to_the_limit_and_registers_to_their_order():
    circuit = QuantumCircuit(
        QuantumRegister(3), ClassicalRegister(2, "z"), ClassicalRegister(1, "a")
    )
    circuit.x([0, 2])
    circuit.measure(range(3), [1, 0, 2])
    twirl = reas.Twirl(from_qiskit(circuit), readout=True)
    batch = reas.Batch.of(twirl, 11)
    jobs = list(reas.qiskit.jobs(batch, 10, max_executions=45))
    assert [sum(pub.size for pub in job) for job in jobs] == [4, 4, 3]
    results = [StatevectorSampler().run(job).result() for job in jobs]
    assert twirl.decode_all(reas.qiskit.counts(results, batch)) == [{"110": 10}] * 11
    with pytest.raises(reas.ArgumentError, match="8 circuits, not 11"):
        reas.qiskit.counts(results[:2], batch)


def test_a_new_process_decodes_what_waited_in_a_queue(tmp_path):
    circuit = from_qiskit(chain())
    plan = reas.CalibrationPlan(circuit, max_depth=8, instances=8, exempt="rx")
    experiment = reas.Experiment(circuit, ["Z0", "X1 X2"], instances=8)
    results = [
        AerSampler(seed=1).run(reas.qiskit.pubs(i.circuits, 50)).result()
        for i in (plan, experiment)
    ]
    plan.save(tmp_path / "plan.json")
    experiment.save(tmp_path / "experiment.json")
    (tmp_path / "results").write_bytes(pickle.dumps(results))
    code = f"""
import pickle, sys
sys.path.insert(0, {str(ROOT / "bindings" / "python")!r})
import reas
first, second = pickle.load(open("results", "rb"))
plan, experiment = reas.CalibrationPlan.load("plan.json"), reas.Experiment.load("experiment.json")
print(plan.fit(reas.qiskit.counts(first, plan.circuits)))
print(experiment.estimate(reas.qiskit.counts(second, experiment.circuits)))
"""
    later = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    table = plan.fit(reas.qiskit.counts(results[0], plan.circuits))
    estimates = experiment.estimate(reas.qiskit.counts(results[1], experiment.circuits))
    assert later == f"{table}\n{estimates}\n"
    with pytest.raises(reas.ArgumentError):
        reas.qiskit.counts(results[0], experiment.circuits)


def test_observables_in_each_form():
    forms = ["IXZ", {"IXZ": 1}, SparsePauliOp(["IXZ", "IXZ"], [0.5, 0.5]), "Z0 X1", "I"]
    assert reas.qiskit.observables(forms) == [{"Z0 X1": 1.0}] * 3 + ["Z0 X1", "I"]
    with pytest.raises(reas.ArgumentError, match="Hermitian"):
        reas.qiskit.observables(SparsePauliOp("X", 1j))
    with pytest.raises(reas.ArgumentError, match="2 qubits"):
        reas.qiskit.observables("ZZ", chain())


def test_a_label_keeps_its_sign():
    found = reas.qiskit.observables(["-ZI", {"-XI": 2, "IY": 3}])
    assert found == [{"Z1": -1}, {"X1": -2, "Y0": 3}]


SMALL = {"instances": 8, "shots": 50, "calibration": False}


def on_manila():
    backend = fake_provider.FakeManilaV2()
    return backend, transpile(chain(1), backend, optimization_level=1, seed_transpiler=1)


def test_aer_gets_the_gates_of_the_device_that_it_imitates():
    class Ideal(AerSampler):
        def run(self, pubs):
            return AerSampler().run(pubs)

    backend, compiled = on_manila()
    result = reas.qiskit.run(compiled, "XYZ", AerSampler.from_backend(backend), **SMALL)
    sent = {name for circuit in result.experiment.circuits for name in circuit.count_ops()}
    assert sent <= {*backend.target.operation_names, "barrier"}
    with pytest.warns(reas.InputWarning, match="no rzz"):
        reas.qiskit.run(chain(1), "XYZ", Ideal.from_backend(backend), **SMALL)
    assert reas.qiskit.run(compiled, "XYZ", AerSampler(), **SMALL).notes == ()


@pytest.mark.parametrize("option", ["enable_gates", "enable_measure"])
def test_a_samplers_twirling_is_off_for_the_jobs_alone(option):
    class QueueIsFull(SamplerV2):
        def run(self, pubs):
            raise RuntimeError(f"sent with {getattr(self.options.twirling, option)}")

    backend, compiled = on_manila()
    sampler = QueueIsFull(backend, options={"twirling": {option: True}})
    with pytest.warns(reas.InputWarning, match=option), pytest.raises(RuntimeError, match="False"):
        reas.qiskit.run(compiled, "ZZZ", sampler, **SMALL)
    assert getattr(sampler.options.twirling, option) is True


def test_a_sampler_that_changes_circuits_is_named():
    class Plain(SamplerV2):
        def run(self, pubs):
            return AerSampler().run(pubs)

    backend, compiled = on_manila()
    options = {"dynamical_decoupling": {"enable": True}, "execution": {"init_qubits": False}}
    with pytest.warns(reas.InputWarning):
        result = reas.qiskit.run(compiled, "ZZZ", Plain(backend, options=options), **SMALL)
    assert [doubt.place for doubt in result.diagnostics if doubt.code == "sampler_option"] == [
        "the sampler's dynamical_decoupling",
        "the sampler's execution.init_qubits",
    ]


def test_aers_seed_is_named_if_jobs_share_it():
    with pytest.warns(reas.EstimateWarning, match="seed 5"):
        reas.qiskit.run(chain(1), "ZZZ", AerSampler(seed=5), max_executions=400, **SMALL)
    whole = reas.qiskit.run(chain(1), "ZZZ", AerSampler(seed=5), **SMALL)
    assert not any("seed 5" in doubt.place for doubt in whole.diagnostics)
