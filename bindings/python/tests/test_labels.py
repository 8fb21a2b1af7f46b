"""Named measurements and resets, and delays in stretches, which every instance has to keep."""

import pickle
import re

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import Duration, Instruction, Measure, Reset
from qiskit.circuit.classical import expr
from qiskit.primitives import BaseSamplerV2
from qiskit.primitives.containers.sampler_pub import SamplerPub
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime.circuit import MeasureReset, MidCircuitMeasure, MidCircuitReset
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

import reas
from oracle import assert_same_behaviour
from reas.qiskit import from_qiskit, to_qiskit

TARGET = reas.Target.from_backend(FakeManilaV2())
OPTIONS = [
    {},
    {"merge": True, "readout": True},
    {"spt": True, "block": 2},
    {"virtual": True, "readout": True},
    {"target": TARGET},
]
STRETCHED = """OPENQASM 3; include "stdgates.inc"; qubit[3] q; bit[3] c; stretch s; stretch t;
    stretch both = s + t; duration pause = 2 * (both - t / 4) - 20ns;
    h q; barrier q; cx q[0], q[1]; cx q[0], q[1]; cx q[0], q[1];
    delay[s] q[2]; x q[2]; delay[s * 2] q[2]; x q[2]; delay[pause] q[2]; barrier q;
    cx q[1], q[2]; rx(0.3) q[1]; c = measure q;"""
LENGTHS = [({"s": 1}, {}), ({"s": 2}, {}), ({"s": 2, "t": 1.5}, {"ns": -20})]


def lengths(circuit):
    return [op.length for op in circuit if op.length]


def labels(circuit):
    return sorted((op.label, op.qubits, op.clbit) for op in circuit if op.label)


def dynamic():
    circuit = QuantumCircuit(3, 4)
    circuit.h(0)
    circuit.cx(0, 1)
    circuit.append(MidCircuitMeasure(), [0], [0])
    with circuit.if_test((0, 1)):
        circuit.append(MidCircuitReset("reset_3"), [1])
    circuit.rx(0.4, 1)
    circuit.cx(1, 2)
    circuit.append(MeasureReset(), [1], [1])
    circuit.rx(0.7, 1)
    circuit.measure(1, 2)
    circuit.append(MidCircuitMeasure("measure_7"), [2], [3])
    return circuit


def plain(circuit):
    """With what IBM's documentation says of each named operation in its place."""
    out = circuit.copy_empty_like(vars_mode="drop")
    for step in circuit.data:
        if step.name == "if_else":
            blocks = map(plain, step.operation.blocks)
            out.append(step.operation.replace_blocks(blocks), step.qubits, step.clbits)
        elif not re.match("measure|reset|delay", step.name):
            gate = step.operation.base_class(*step.params) if step.params else step.operation
            out.append(gate, step.qubits)
        if step.name.startswith("measure"):
            out.append(Measure(), step.qubits, step.clbits)
        if "reset" in step.name:
            out.append(Reset(), step.qubits)
    return out


@pytest.mark.parametrize("options", OPTIONS)
def test_instances_keep_named_operations_and_what_they_do(options):
    circuit = from_qiskit(dynamic())
    assert len(labels(circuit)) == 4
    twirl = reas.Twirl(circuit, seed=1, **options)
    assert labels(twirl.template()) == labels(circuit)
    for index in range(4):
        instance = to_qiskit(twirl[index], like=dynamic())
        assert labels(from_qiskit(instance)) == labels(circuit)
        assert labels(reas.Circuit.from_qasm(twirl.qasm(index))) == labels(circuit)
        assert sum(isinstance(step.operation, MidCircuitMeasure) for step in instance.data) == 2
        if not options.get("readout"):
            assert_same_behaviour(plain(instance), plain(dynamic()))


def test_a_sampler_is_sent_them():
    sent = []

    class Device(BaseSamplerV2):
        def run(self, pubs, *, shots=None):
            pubs = [SamplerPub.coerce(pub, shots) for pub in pubs]
            sent.extend(from_qiskit(pub.circuit) for pub in pubs)
            return SamplerV2(seed=1).run(
                [(plain(p.circuit), p.parameter_values, p.shots) for p in pubs]
            )

    circuit = QuantumCircuit(2, 3)
    circuit.x(0)
    circuit.append(MidCircuitMeasure(), [0], [0])
    circuit.delay(expr.mul(circuit.add_stretch("gap"), 2), 1)
    circuit.cx(0, 1)
    circuit.append(MidCircuitReset(), [0])
    circuit.measure([0, 1], [1, 2])
    (result,) = reas.qiskit.Sampler(Device()).run([circuit], shots=64).result()
    assert result.data.c.get_counts() == {"101": 64}
    assert labels(sent[-1]) == labels(from_qiskit(circuit))
    assert lengths(sent[-1]) == [({"gap": 2}, {})]


def test_the_simulator_runs_named_operations():
    text = "qubit q; bit[4] c; x q; c[0] = measure_2 q; c[1] = measure_reset q; c[2] = measure q;"
    circuit = reas.Circuit.from_qasm(text + "x q; reset_2 q; measure_3 q -> c[3];")
    assert reas.Simulator()([circuit], 5) == [{"0011": 5}]


def test_other_names_are_not_taken_for_measurements():
    circuit = QuantumCircuit(1, 1)
    circuit.append(Instruction("measure_x", 1, 1, []), [0], [0])
    with pytest.raises(reas.UnsupportedError, match="measure_x"):
        from_qiskit(circuit)
    own = """qubit q; bit measure_1; def measure_2(qubit a) -> bit { h a; return measure a; }
        gate reset_2 a { x a; } measure_1 = measure_2(q); reset_2 q;"""
    assert [op.label or op.name for op in reas.Circuit.from_qasm(own)] == ["h", "measure", "x"]
    with pytest.raises(reas.ArgumentError, match="`reset_`"):
        reas.Circuit(1).reset(0, label="measure_2")


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.filterwarnings("ignore:.*spin echo")
def test_instances_keep_stretches(options):
    circuit = reas.Circuit.from_qasm(STRETCHED)
    twirl = reas.Twirl(circuit, seed=1, **options)
    assert lengths(circuit) == lengths(twirl.template()) == LENGTHS
    for index in range(4):
        text = twirl.qasm(index)
        assert re.findall(r"delay\[(.*)\] q\[2\]", text) == [
            "s_0",
            "2*s_0",
            "2*s_0 + 1.5*t_1 - 20ns",
        ]
        assert lengths(from_qiskit(to_qiskit(twirl[index]))) == LENGTHS
        if not options.get("readout"):
            assert_same_behaviour(to_qiskit(twirl[index]), to_qiskit(circuit))


def test_stretches_come_from_qiskit_and_go_back():
    circuit = QuantumCircuit(1)
    gap, rest = circuit.add_stretch("gap"), circuit.add_stretch("rest")
    circuit.delay(expr.div(gap, 4), 0)
    circuit.delay(expr.sub(Duration.dt(100), expr.mul(2.5, expr.add(gap, rest))), 0)
    circuit.delay(expr.lift(Duration.ns(8)), 0)
    converted = from_qiskit(circuit)
    assert lengths(converted) == [({"gap": 0.25}, {}), ({"gap": -2.5, "rest": -2.5}, {"dt": 100})]
    assert converted[2].duration == (8, "ns")
    back = to_qiskit(converted, like=circuit)
    assert list(back.iter_stretches()) == [gap, rest]
    for text in qasm3.dumps(circuit), qasm3.dumps(back), converted.to_qasm():
        assert reas.Circuit.from_qasm(text) == converted


def test_a_stretch_that_is_declared_again_is_another():
    circuit = reas.Circuit.from_qasm("qubit q; for int i in [1:2] { stretch g; delay[i * g] q; }")
    assert lengths(circuit) == [({"g": 1}, {}), ({"g_1": 2}, {})]


def test_labels_survive_storing_and_composing():
    first, second = reas.Circuit(1, 1), reas.Circuit(1, 1)
    first.reset(0, label="reset_2")
    first.stretched_delay(0, {"a": 1})
    second.stretched_delay(0, {"b": 3, "a": 1}, {"us": 2})
    second.measure(0, 0, label="measure_2")
    both = first.compose(second)
    assert lengths(both) == lengths(first) + lengths(second)
    assert [op.label for op in both] == ["reset_2", None, None, "measure_2"]
    assert pickle.loads(pickle.dumps(both)) == both == reas.Circuit.from_qasm(both.to_qasm())
    assert reas.Twirl.from_json(reas.Twirl(both, seed=1).to_json())[3] == reas.Twirl(both, 1)[3]
    for old, new in ("measure_2", "measure_3"), ("3*b", "4*b"):
        assert reas.Circuit.from_qasm(both.to_qasm().replace(old, new)) != both
    again = both[:0]
    again.append_rows(*both.rows())
    assert again == both


@pytest.mark.filterwarnings("ignore::reas.DiagnosticWarning")
@pytest.mark.parametrize("keywords", [{}, {"target": TARGET}])
def test_a_job_sends_them_and_finds_the_value(keywords):
    circuit = reas.Circuit.from_qasm("""qubit[2] q; bit c; stretch g; x q[0]; c = measure_2 q[0];
        reset_2 q[0]; rx(0.6) q[0]; delay[g] q[1]; cx q[0], q[1];""")
    sent = set()

    def executor(circuits, shots):
        sent.update(op.label or bool(op.length) for each in circuits for op in each)
        return reas.Simulator(seed=1)(circuits, shots)

    answer = reas.estimate(circuit, "Z1", executor, budget=20_000, **keywords)
    assert abs(answer.mean[0] - np.cos(0.6)) < min(4 * answer.error[0], 0.05)
    assert sent == {"measure_2", "reset_2", True, False}


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("delay[g * g] q;", "multiplied or divided by numbers"),
        ("if (g > 1ns) x q;", "no length yet"),
        ("if (g) x q;", "`stretch`"),
        ("delay[g / 0] q;", "finite"),
        ("delay[g - g - 1ns] q;", "negative"),
        ("input float a; delay[a * g] q;", "`input`"),
        ("box[100ns] { delay[g] q; }", "barriers"),
        ("box[g] { x q; }", "`box`"),
    ],
)
def test_what_a_stretch_cannot_do_is_named(statement, cause):
    with pytest.raises(reas.Error, match=cause):
        reas.Circuit.from_qasm(f"qubit q; stretch g; {statement}")


def test_a_target_still_prices_a_circuit_with_stretches():
    texts = STRETCHED, re.sub(r"delay.*?;", "", STRETCHED)
    jobs = [reas.Job(reas.Circuit.from_qasm(text), "Z2", target=TARGET) for text in texts]
    assert jobs[0].price.seconds == pytest.approx(jobs[1].price.seconds, rel=1e-3)
    report = reas.Twirl(reas.Circuit.from_qasm(STRETCHED), seed=1, target=TARGET).report()
    assert "No verdict" in str(report)


def test_what_needs_a_length_says_so():
    circuit = reas.Circuit.from_qasm(STRETCHED)
    for attempt in (
        lambda: circuit.to_qasm(2),
        lambda: circuit.to_qasm(dialect="braket"),
        lambda: reas.simulate(circuit, reas.NoiseModel.from_target(TARGET), ["Z0"]),
    ):
        with pytest.raises(reas.UnsupportedError, match="`stretch`"):
            attempt()
    with pytest.raises(reas.UnsupportedError, match="no `measure_2`"):
        from_qiskit(dynamic()).to_qasm(dialect="tket")
