"""Qiskit's angles, labels, layouts and own samplers. This needs neither Aer nor IBM's package."""

import math
import operator
import random

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter, ParameterVector
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit.primitives.containers.observables_array import ObservablesArray
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Operator, SparseObservable, SparsePauliOp, Statevector
from qiskit.transpiler import CouplingMap

import reas
from reas.qiskit import from_qiskit, observables, to_qiskit

pytestmark = pytest.mark.filterwarnings("error::reas.InputWarning")
SIZES = {"instances": 8, "shots": 500, "calibration": False}


def with_angle(angle):
    circuit = QuantumCircuit(1)
    circuit.rx(angle, 0)
    return circuit


def test_a_long_sum_goes_in_and_out():
    terms = ParameterVector("t", 500)
    circuit = with_angle(sum(term * (-2 if term.index % 2 else 1) for term in terms))
    values = [1e-6 * index for index in range(len(terms))]
    wanted = pytest.approx(math.fsum(values[::2]) - 2 * math.fsum(values[1::2]))
    converted = from_qiskit(circuit)
    assert converted.bind(values)[0].angle == wanted
    # Qiskit itself takes seconds to bind such a sum, so it is read back instead.
    assert from_qiskit(to_qiskit(converted, circuit)).bind(values)[0].angle == wanted


def test_random_angles_keep_their_values():
    draws = random.Random(1)
    symbols = [Parameter(name) for name in ("p0", "a b", "sin(", "pp1")]
    steps = [operator.add, operator.sub, operator.mul, lambda x, y: x + 0 * y, lambda x, y: -x]
    steps += [lambda x, y: x / (2 + y.sin()), lambda x, y: -(x**2) + y, lambda x, y: 2 ** y.cos()]
    steps += [lambda x, y: (x.arctan() + 2) ** -y.sin(), lambda x, y: x + y - y + 1e-7]

    def formula(depth):
        if depth == 0:
            return draws.choice(symbols)
        return draws.choice(steps)(formula(depth - 1), formula(draws.randrange(depth)))

    for _ in range(300):
        circuit = with_angle(formula(draws.randint(1, 3)))
        values = [draws.uniform(-1, 1) for _ in circuit.parameters]
        wanted = float(circuit.assign_parameters(values)[0].params[0])
        assert from_qiskit(circuit).bind(values)[0].angle == pytest.approx(wanted, abs=1e-11)
    with pytest.raises(reas.UnsupportedError, match=r"[Aa]bs"):
        from_qiskit(with_angle(abs(symbols[0])))


@pytest.mark.parametrize("outcome", [0, 1])
def test_a_case_may_have_many_labels(outcome):
    circuit = QuantumCircuit(10, 9)
    circuit.rx(math.pi * outcome, 0)
    circuit.measure(range(9), range(9))
    with circuit.switch(circuit.cregs[0]) as case, case(*range(1, 500, 2)):
        circuit.x(9)
    assert reas.simulate(from_qiskit(circuit), None, "Z9").mean[0] == pytest.approx((-1) ** outcome)


def state():
    circuit = QuantumCircuit(3)
    circuit.ry(2.4, 0)
    circuit.rx(0.5, 1)
    circuit.ry(1.1, 2)
    circuit.cx(0, 1)
    circuit.cx(1, 2)
    circuit.cx(0, 2)
    return circuit


def exact(items, circuit, **keywords):
    wanted = observables(items, circuit, **keywords)
    return reas.simulate(from_qiskit(circuit), None, wanted).mean


def truth(label):
    return Statevector(state()).expectation_value(Operator.from_label(label)).real


def test_projectors_have_their_means():
    labels = ["110", "0+Z", "IZ-", "rlX", "1Yr", "+ZZ", "-IZ", "-+-"]
    wanted = pytest.approx(list(map(truth, labels)))
    for form in (list, ObservablesArray, lambda each: map(SparseObservable, each)):
        assert exact(form(labels), state()) == wanted
    weights = {"Z01": 2, "11X": -0.5 + 1e-17j, "-ZZZ": 3, "I": 1}
    total = 2 * truth("Z01") - 0.5 * truth("11X") - 3 * truth("ZZZ") + 1
    assert exact(weights, state()) == pytest.approx([total])


def test_signs_and_sparse_text_come_before_projectors():
    found = exact(["-IIZ", "+IIZ", "-Z0", "Z1"], state())
    assert found == pytest.approx([-truth("IIZ"), truth("IIZ"), -truth("IIZ"), truth("IZI")])
    assert exact("Z10", state()) == pytest.approx([truth("Z10")])  # there is no qubit 10
    for items in (["Z01"], ["-Z1", "111"]):
        with pytest.warns(reas.InputWarning, match="observable 0.*projectors"):
            assert observables(items, state())[0] == items[0]


@pytest.mark.parametrize("form", [str, SparseObservable])
def test_a_huge_expansion_is_refused(form):
    with pytest.raises(reas.LimitError, match="60 projectors"):
        observables(form("01" * 30))


def test_weights_are_real_numbers():
    assert observables(SparsePauliOp(["Z", "X"], [1e8, 1 + 1e-8j])) == [{"Z0": 1e8, "X0": 1}]
    symbolic = SparsePauliOp("Z", np.array([Parameter("w")]))
    for item in ({"Z": [1, 2], "X": [3, 4]}, {"0": 1j}, symbolic):
        with pytest.raises(reas.ArgumentError, match="weight"):
            observables(item)


def routed(width, layout):
    device = {"coupling_map": CouplingMap.from_line(width), "basis_gates": ["rz", "sx", "cx"]}
    return transpile(
        state(), initial_layout=layout, optimization_level=0, seed_transpiler=1, **device
    )


@pytest.mark.parametrize(("width", "layout"), [(3, [2, 1, 0]), (3, [0, 1, 2]), (5, [4, 3, 2])])
def test_a_layout_is_applied_or_named(width, layout):
    circuit, wanted = routed(width, layout), pytest.approx([truth("XYZ")])
    moved = SparsePauliOp("XYZ").apply_layout(circuit.layout)
    assert exact(moved, circuit, apply_layout=False) == wanted
    for item in (SparsePauliOp("XYZ"), "XYZ", "Z0 Y1 X2", {"Z0 Y1 X2": 1}, reas.Pauli("Z0 Y1 X2")):
        assert exact(item, circuit, apply_layout=True) == wanted
    with pytest.warns(reas.InputWarning, match="layout"):
        result = reas.qiskit.run(circuit, "Z0 Y1 X2", StatevectorSampler(seed=1), **SIZES)
    assert "ambiguous_layout" in [doubt.code for doubt in result.diagnostics]
    if width == 3:
        with pytest.warns(reas.InputWarning, match="layout"):
            assert exact(moved, circuit) == wanted
        assert exact("ZZZ", circuit) == pytest.approx([truth("ZZZ")])  # the same either way
    else:
        assert exact("XYZ", circuit) == wanted
        assert exact(moved, circuit) == wanted
        assert observables(["Z0", "Z4"], circuit) == ["Z0", "Z4"]
        for item, apply_layout in ((moved, True), ("Z4", True), ("XYZ", False)):
            with pytest.raises(reas.ArgumentError, match="qubit"):
                observables(item, circuit, apply_layout=apply_layout)


def test_an_integer_seed_gives_each_instance_shots_of_its_own():
    sampler = StatevectorSampler(seed=1)
    sizes = {"instances": 100, "shots": 50, "calibration": False, "mitigate": False}
    first, again = (reas.qiskit.run(with_angle(1.2), "Z", sampler, **sizes) for _ in range(2))
    assert first.values.std() == pytest.approx(math.sin(1.2) / math.sqrt(50), rel=0.25)
    assert (first.counts, sampler.seed) == (again.counts, 1)


def seed_doubts(sampler, **keywords):
    executor = reas.qiskit.SamplerExecutor(sampler, **keywords)
    executor(reas.Experiment(reas.Circuit(1), "Z0", instances=2).circuits, 10)
    return [doubt.code for doubt in executor.diagnostics]


def test_a_seed_that_is_used_again_is_named():
    class Subclass(StatevectorSampler):
        pass

    seeded = BackendSamplerV2(backend=BasicSimulator(), options={"seed_simulator": 5})
    for sampler in (Subclass(seed=5), seeded):
        with pytest.warns(reas.EstimateWarning, match="seed 5"):
            assert seed_doubts(sampler, max_executions=10) == ["shared_shot_noise"]
    assert seed_doubts(seeded) == []
    for sampler in (
        Subclass(seed=np.random.default_rng(5)),
        BackendSamplerV2(backend=BasicSimulator()),
    ):
        assert seed_doubts(sampler, max_executions=10) == []
