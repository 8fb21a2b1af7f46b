"""Instances in a Cirq device's own gates, held against Cirq's unitaries and gate sets."""

import cirq
import numpy as np
import pytest
import sympy

import reas
from reas.cirq import Twirler, from_cirq, sweep

pytestmark = pytest.mark.filterwarnings("error::reas.InputWarning")

QUBITS = A, B, C = cirq.GridQubit.rect(1, 3)
SYC = cirq.FSimGate(np.pi / 2, np.pi / 6)
WHOLE = [cirq.SQRT_ISWAP, cirq.SQRT_ISWAP_INV, cirq.ISWAP**-1, SYC, cirq.FSimGate(0.4, -0.9)]
WHOLE += [cirq.PhasedFSimGate(0.1, 0.2, 0.3, 0.4, 0.5), cirq.givens(0.3), cirq.SWAP**0.5]


def layers(gate, depth=2, phases=True):
    """Two entanglers follow each other on B, with no pulse between them."""
    random, circuit = np.random.default_rng(1), cirq.Circuit()
    for layer in range(depth + 1):
        for qubit in QUBITS:
            x, z, axis = random.uniform(0.1, 0.9, 3)
            pulse = cirq.PhasedXZGate(x_exponent=x, z_exponent=z, axis_phase_exponent=axis)
            circuit += (pulse if phases else cirq.PhasedXPowGate(exponent=x, phase_exponent=z))(
                qubit
            )
        circuit += [gate(A, B), gate(C, B)] if layer < depth else []
    return circuit


def device(*gates):
    gateset = cirq.Gateset(cirq.MeasurementGate, *gates)
    return cirq.GridDeviceMetadata([(A, B), (B, C)], gateset)


def entanglers(circuit):
    return [op for op in circuit.all_operations() if len(op.qubits) == 2]


def pulses(circuit):
    """One-qubit gates that are no turn about Z."""
    singles = (op for op in circuit.all_operations() if len(op.qubits) == 1)
    return sum(abs(cirq.unitary(op)[0, 1]) > 1e-9 for op in singles if cirq.has_unitary(op))


def assert_equal(circuit, expected):
    cirq.testing.assert_allclose_up_to_global_phase(
        circuit.unitary(), expected.unitary(), atol=1e-8
    )


def assert_same_outcomes(circuit, expected):
    chances = (abs(c.final_state_vector(dtype=complex)) ** 2 for c in (circuit, expected))
    np.testing.assert_allclose(*chances, atol=1e-9)


@pytest.mark.parametrize("gate", [*WHOLE, cirq.CX**-1, cirq.SWAP**-1], ids=str)
def test_an_entangler_comes_back_as_it_is(gate):
    circuit = layers(gate)
    for options in {}, {"merge": True, "positive": "rzz"}, {"virtual": True}:
        twirler = Twirler(seed=1, **options)
        instances = [twirler(circuit) for _ in range(3)]
        assert len(set(map(repr, instances))) == 3
        for instance in instances:
            assert entanglers(instance) == entanglers(circuit)
            assert_equal(instance, circuit)


def test_a_partial_cx_stays_one():
    circuit = layers(cirq.CX**0.3)
    instance = Twirler(seed=1)(circuit)
    assert [type(op.gate) for op in entanglers(instance)] == [cirq.CXPowGate] * 4
    assert_equal(instance, circuit)


@pytest.mark.parametrize(
    "gate", [cirq.CZ, cirq.CZ**-1, cirq.CZ**0.3, cirq.SQRT_ISWAP, SYC], ids=str
)
@pytest.mark.parametrize("phases", [True, False])
def test_instances_and_sweeps_have_the_devices_gates_and_no_more_pulses(gate, phases):
    circuit = layers(gate, phases=phases)
    singles = [cirq.PhasedXZGate] if phases else [cirq.PhasedXPowGate, cirq.ZPowGate]
    own = device(cirq.CZPowGate if gate == cirq.CZ**0.3 else gate, *singles)
    twirler = Twirler(seed=1, target=own)
    twirl = reas.Twirl(from_cirq(circuit, whole=True), 1, virtual=True)
    template, points = sweep(twirl, 4, like=circuit)
    assert own.gateset.validate(template)
    assert cirq.parameter_names(template) == set(points.keys)
    for point in points:
        with pytest.warns(match="lacks a figure"):
            instance = twirler(circuit)
        swept = cirq.resolve_parameters(template, point)
        assert own.gateset.validate(instance)
        assert pulses(instance) == pulses(swept) == pulses(circuit)
        assert len(entanglers(instance)) == len(entanglers(swept)) == 4
        assert_equal(instance, circuit)
        assert_same_outcomes(swept, circuit)


def test_the_frames_of_a_whole_gate_cancel_what_does_not_commute_with_them():
    circuit = layers(SYC, depth=1)
    twirler = Twirler(seed=1, balance=32)
    instances = [twirler(circuit) for _ in range(32)]

    def slope(circuits, error):
        def state(c, size):
            noisy = cirq.map_operations(
                c, lambda op, _: [op, error**size] if op == SYC(A, B) else op
            )
            vector = noisy.final_state_vector(dtype=complex)
            return np.outer(vector, vector.conj())

        return np.linalg.norm(sum(state(c, 1e-5) - state(c, -1e-5) for c in circuits)) / len(
            circuits
        )

    for error in cirq.Z(A), cirq.X(B):
        assert slope(instances, error) < 1e-4 * slope([circuit], error)


def test_a_whole_gate_may_have_symbols():
    t = sympy.Symbol("t")
    for gate in cirq.ISWAP**t, cirq.FSimGate(t, 2 * t + 1), cirq.SWAP**t:
        circuit = layers(gate, depth=1)
        bound = cirq.resolve_parameters(circuit, {t: 0.3})
        instance = Twirler(seed=2)(circuit)
        assert entanglers(instance) == entanglers(circuit)
        assert_equal(cirq.resolve_parameters(instance, {t: 0.3}), bound)
        twirl = reas.Twirl(from_cirq(circuit, whole=True), virtual=True).bind({"t": 0.3})
        template, points = sweep(twirl, 2, like=circuit)
        assert len(entanglers(template)) == 2
        assert_same_outcomes(cirq.resolve_parameters(template, points[1]), bound)


def test_a_whole_gate_may_have_a_condition():
    circuit = layers(SYC, depth=1)
    flag = cirq.GridQubit(1, 0)
    circuit += [cirq.X(flag), cirq.measure(flag, key="m"), SYC(A, B).with_classical_controls("m")]
    instance = Twirler(seed=1)(circuit)
    assert [op.without_classical_controls().gate for op in entanglers(instance)] == [SYC] * 3
    states = (cirq.Simulator().simulate(c).final_state_vector for c in (instance, circuit))
    assert abs(np.vdot(*states)) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("gain", [1.7, 3])
def test_folding_keeps_a_gate_whole(gain):
    circuit = layers(cirq.SQRT_ISWAP, depth=3)
    twirl = reas.Twirl(from_cirq(circuit, whole=True).fold(gain), virtual=True)
    instance = reas.cirq.to_cirq(twirl[0], circuit, keep_pulses=True)
    assert {op.gate for op in entanglers(instance)} == {cirq.SQRT_ISWAP}
    assert len(entanglers(instance)) == pytest.approx(6 * gain, abs=2)
    assert_equal(instance, circuit)


def test_a_gate_that_is_taken_apart_is_named():
    with pytest.warns(reas.InputWarning, match="whole=True"):
        Twirler(block=2)(layers(SYC))


class Checking(cirq.Simulator):
    def __init__(self, gateset):
        super().__init__(seed=1)
        self.gateset, self.calls = gateset, 0

    def run_batch(self, programs, sweeps, shots):
        self.calls += 1
        assert all(map(self.gateset.validate, programs))
        return super().run_batch(programs, sweeps, shots)


def test_a_run_keeps_to_the_device_and_says_what_it_cannot_correct():
    circuit = layers(SYC, depth=1)
    sampler = Checking(device(SYC, cirq.PhasedXZGate).gateset)
    with pytest.warns(reas.CalibrationWarning, match="kept whole"):
        found = reas.cirq.run(circuit, cirq.Z(B), sampler, instances=8, calibration=False)
    (ideal,) = cirq.Simulator().simulate_expectation_values(circuit, cirq.Z(B))
    assert found.mean[0] == pytest.approx(ideal.real, abs=0.04)


def test_estimate_keeps_to_the_device_or_refuses_before_any_shot(recwarn):
    circuit, own = layers(SYC, depth=1), device(SYC, cirq.PhasedXZGate)
    sampler, keywords = Checking(own.gateset), {"target": own, "budget": 3000}
    with pytest.raises(reas.UnsupportedError, match="method='suppress'"):
        reas.cirq.estimate(circuit, cirq.Z(B), sampler, **keywords)
    with pytest.raises(reas.UnsupportedError, match="cannot be learned"):
        reas.cirq.estimate(circuit, cirq.Z(B), sampler, method="cancel", **keywords)
    assert sampler.calls == 0
    answer = reas.cirq.estimate(circuit, cirq.Z(B), sampler, method="suppress", **keywords)
    (ideal,) = cirq.Simulator().simulate_expectation_values(circuit, cirq.Z(B))
    assert answer.mean[0] == pytest.approx(ideal.real, abs=0.08)
    assert any("kept whole" in str(warning.message) for warning in recwarn)


def test_a_sweep_behaves_as_one_of_plain_lists():
    _, points = sweep(reas.Twirl(reas.Circuit.from_qasm("qubit[2] q; cz q[0], q[1];")), 3)
    values = [list(point.param_dict.values()) for point in points]
    plain = cirq.Zip(*map(cirq.Points, points.keys, map(list, zip(*values, strict=True))))
    assert points == plain == cirq.read_json(json_text=cirq.to_json(points))
    assert repr(points) == repr(plain)
    assert len(points.sweeps[0].points * 2) == 6
