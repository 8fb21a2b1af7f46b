"""The Cirq adapter, on Cirq's own simulator."""

import cirq
import numpy as np
import pytest
import sympy
from qiskit.quantum_info import Operator

import reas
from reas.cirq import Twirler, from_cirq, to_cirq

QUBITS = A, B, C = cirq.GridQubit.rect(1, 3)
ONE = [cirq.X, cirq.Y, cirq.Z, cirq.H, cirq.PhasedXPowGate(phase_exponent=0.2)]
TWO = [cirq.CZ, cirq.CX, cirq.XX, cirq.YY, cirq.ZZ, cirq.SWAP, cirq.ISWAP, cirq.Y.controlled()]
GATES = [gate**t for gate in [*ONE, *TWO, cirq.CCX, cirq.CCZ] for t in (1, 0.5, -0.5, 0.37)]
GATES += [cirq.rx(0.3), cirq.I, cirq.CSWAP, cirq.ms(0.3), cirq.FSimGate(0.4, -0.9)]
GATES += [cirq.PhasedXZGate(x_exponent=0.3, z_exponent=-0.4, axis_phase_exponent=0.1)]
GATES += [cirq.PhasedISwapPowGate(exponent=0.3), cirq.PhasedFSimGate(0.1, 0.2, 0.3, 0.4, 0.5)]
GATES += [cirq.MatrixGate(cirq.testing.random_unitary(n, random_state=1)) for n in (2, 4, 8)]


def assert_same_unitary(circuit, expected):
    matrices = (
        c.unitary(QUBITS, qubits_that_should_be_present=QUBITS) for c in (circuit, expected)
    )
    cirq.testing.assert_allclose_up_to_global_phase(*matrices, atol=1e-7)


def test_instances_of_every_gate_equal_it():
    for gate in GATES:
        circuit = cirq.Circuit(cirq.I.on_each(QUBITS), gate.on(*[C, A, B][: gate.num_qubits()]))
        assert_same_unitary(Twirler(seed=1)(circuit), circuit)


def test_every_operation_goes_out():
    names = reas.GATES[: reas.GATES.index("delay")]
    for name in names:
        circuit = reas.Circuit(2)
        two = name in ("cx", "cy", "cz", "ecr", "swap", "iswap") or (
            name[0] == "r" and len(name) == 3
        )
        circuit.append(name, [1, 0][: 1 + two], [0.4] * (name[0] == "r"))
        expected = reas.qiskit.to_qiskit(circuit).reverse_bits()
        assert Operator(expected).equiv(to_cirq(circuit).unitary(cirq.LineQubit.range(2))), name


def test_device_gates_stay_whole():
    circuit = cirq.Circuit(cirq.CZ(A, B) ** 0.3, cirq.ZZ(B, C) ** -0.2)
    assert cirq.approx_eq(to_cirq(from_cirq(circuit), like=circuit), circuit)
    circuit.append(cirq.PhasedXZGate(x_exponent=0.3, z_exponent=0.1, axis_phase_exponent=0.2).on(C))
    twirler, exponents = Twirler(seed=2), set()
    for _ in range(12):
        instance = twirler(circuit)
        assert instance.all_qubits() == set(QUBITS)
        gates = [op.gate for op in instance.all_operations()]
        entanglers = [gate for gate in gates if not isinstance(gate, cirq.PhasedXZGate)]
        assert list(map(type, entanglers)) == [cirq.CZPowGate, cirq.ZZPowGate]
        exponents.add(round(entanglers[0].exponent, 12))
        assert_same_unitary(instance, circuit)
    assert exponents == {0.3, -0.3}


def test_symbols_survive():
    t = sympy.Symbol("t")
    circuit = cirq.Circuit(
        cirq.H.on_each(QUBITS), cirq.CZ(A, B) ** (2 * t), cirq.rx(sympy.sin(t) + 1).on(C)
    )
    instance = Twirler(seed=3)(circuit)
    assert_same_unitary(*(cirq.resolve_parameters(c, {"t": 0.3}) for c in (instance, circuit)))


@pytest.mark.parametrize("merge", [False, True])
def test_each_point_of_a_sweep_is_its_instance(merge):
    circuit = cirq.Circuit(cirq.H(A), cirq.CZ(A, B) ** 0.3, cirq.X(B) ** 0.2, cirq.ZZ(B, C) ** 0.1)
    template, points = reas.cirq.sweep(reas.Twirl(from_cirq(circuit), merge=merge), 5, like=circuit)
    assert len({tuple(point.param_dict.values()) for point in points}) == 5
    for point in points:
        assert_same_unitary(cirq.resolve_parameters(template, point), circuit)


def test_measurements_and_conditions_keep_their_meaning():
    only_first = cirq.BitMaskKeyCondition("m", bitmask=3, target_value=2, equal_target=True)
    circuit = cirq.Circuit(
        cirq.measure(A, B, key="m", invert_mask=(True,)),
        cirq.X(C).with_classical_controls(only_first),
        cirq.X(B).with_classical_controls("m"),
        cirq.measure(C, B, A, key="out"),
    )
    twirler = Twirler(seed=1)
    for _ in range(8):
        records = cirq.Simulator().run(twirler(circuit)).measurements
        assert {key: bits.tolist() for key, bits in records.items()} == {
            "m": [[1, 0]],
            "out": [[1, 1, 0]],
        }


def test_what_is_no_circuit_is_refused():
    with pytest.raises(reas.UnsupportedError, match="depolarize"):
        from_cirq(cirq.Circuit(cirq.depolarize(0.1).on(A)))
    with pytest.raises(reas.UnsupportedError, match="qudits"):
        from_cirq(cirq.Circuit(cirq.IdentityGate(qid_shape=(3,)).on(cirq.LineQid(0, 3))))


def over_rotated(circuit):
    def stretch(op, _):
        return op**1.05 if isinstance(op.gate, cirq.CZPowGate) else op

    return cirq.map_operations(circuit, stretch)


class FaultySampler(cirq.Sampler):
    def __init__(self):
        self.simulator = cirq.Simulator(seed=np.random.RandomState(1), split_untangled_states=False)

    def run_sweep(self, program, params, repetitions=1):
        return self.simulator.run_sweep(over_rotated(program), params, repetitions)


def test_the_one_call_removes_an_over_rotation_of_cz():
    step = [(cirq.X**0.2).on_each(QUBITS), cirq.CZ(A, B) ** 0.4, cirq.CZ(B, C) ** 0.4]
    circuit = cirq.Circuit(step * 6)
    wanted = [cirq.Z(qubit) for qubit in QUBITS]
    ideal, bare = (
        np.real(cirq.Simulator().simulate_expectation_values(c, wanted))
        for c in (circuit, over_rotated(circuit))
    )
    plan = {"first_depth": 8, "max_depth": 32, "instances": 16, "shots": 1000}
    sizes = {"instances": 128, "shots": 4000, "mitigate": False, "exempt": ("rx", "rz")}
    result = reas.cirq.run(circuit, wanted, FaultySampler(), plan=plan, **sizes)
    for entry in result.calibration:
        assert abs(entry.shift - 0.05 * entry.angle) < 4 * entry.error
    before, after = np.linalg.norm(bare - ideal), np.linalg.norm(result.mean - ideal)
    print(f"error of <Z>: {before:.4f} bare, {after:.4f} with reas")
    assert after < before / 10


def test_one_call_takes_values_and_a_seed_for_its_plan():
    circuit = cirq.Circuit(cirq.X(A) ** sympy.Symbol("t"))
    plan = {"seed": 3, "max_depth": 16, "instances": 8}
    sampler = cirq.Simulator(seed=1)
    result = reas.cirq.run(
        circuit, cirq.Z(A), sampler, values={"t": 1 / 3}, instances=16, plan=plan
    )
    assert result.mean[0] == pytest.approx(0.5, abs=0.06)


def test_a_long_sum_goes_in_and_out():
    values = {f"t{i}": 1e-6 * i for i in range(1100)}
    circuit = cirq.Circuit(cirq.rx(sympy.Add(*map(sympy.Symbol, values))).on(A))
    converted = from_cirq(circuit)
    assert converted.bind(values)[0].angle == pytest.approx(sum(values.values()))
    (op,) = to_cirq(converted).all_operations()
    exponent = op.gate.exponent.xreplace({sympy.Symbol(k): v for k, v in values.items()})
    assert float(exponent) * np.pi == pytest.approx(sum(values.values()))


def test_only_round_off_is_dropped_from_a_weight():
    rounded = 1e8 * cirq.Z(A) + (1 + 1e-8j) * cirq.X(B)
    assert reas.cirq.observables(rounded, QUBITS) == [{"Z0": 1e8, "X1": 1}]
    for weight in (1 + 1e-6j, sympy.Symbol("w")):
        with pytest.raises(reas.ArgumentError, match="weight"):
            reas.cirq.observables(cirq.PauliString({A: cirq.Z}, coefficient=weight), QUBITS)


MASKED = cirq.measure(A, B, key="m", invert_mask=(True, False))


@pytest.mark.parametrize(
    ("ending", "wanted"),
    [
        ([MASKED], [-1, 1, 1]),
        ([cirq.CircuitOperation(cirq.FrozenCircuit(MASKED))], [-1, 1, 1]),
        ([MASKED, cirq.measure(A, key="again", invert_mask=(True,))], [-1, 1, 1]),
        ([MASKED, cirq.CX(A, C)], [-1, 1, -1]),
        ([MASKED, cirq.X(C).with_classical_controls("m")], [-1, 1, 1]),
        (
            [cirq.measure(B, key="m", invert_mask=(1,)), cirq.X(C).with_classical_controls("m")],
            [-1, 1, -1],
        ),
    ],
)
def test_a_mask_inverts_the_record_and_not_the_qubit(ending, wanted):
    circuit = cirq.Circuit(cirq.X(A), cirq.I(B), cirq.I(C), ending)
    sizes = {"instances": 4, "shots": 2, "calibration": False, "mitigate": False}
    result = reas.cirq.run(circuit, list(map(cirq.Z, QUBITS)), cirq.Simulator(), **sizes)
    assert result.mean.tolist() == wanted
    bare, twirler = cirq.Simulator().simulate(circuit), Twirler(seed=1)
    for _ in range(4):
        twirled = cirq.Simulator().simulate(twirler(circuit))
        np.testing.assert_equal(twirled.measurements, bare.measurements)
        assert abs(np.vdot(twirled.final_state_vector, bare.final_state_vector)) > 0.999


@pytest.mark.filterwarnings("error::reas.InputWarning")
def test_a_final_mask_that_becomes_a_gate_is_named():
    circuit = cirq.Circuit(MASKED)
    with pytest.warns(reas.InputWarning, match="invert_mask of the key 'm'"):
        assert from_cirq(circuit) == from_cirq(circuit, records_only=True)
    assert to_cirq(from_cirq(circuit, records_only=True), like=circuit) == circuit


def test_counts_with_their_bits_reversed_are_warned_of():
    circuit = reas.Circuit.from_qasm("qubit[2] q; rx(0.3) q[0]; rx(0.38) q[1];")
    plan = reas.CalibrationPlan(circuit, max_depth=8, instances=8)
    counts = reas.simulate_plan(plan)
    assert plan.fit(counts).diagnostics == ()
    with pytest.warns(reas.CalibrationWarning, match="bit 0 on the right"):
        plan.fit([{key[::-1]: n for key, n in each.items()} for each in counts])


@pytest.mark.filterwarnings("ignore::reas.CalibrationWarning")
@pytest.mark.parametrize(
    ("angle", "shift", "large"), [(0.3, 0.1, True), (0.1, 0.03, False), (1.4, 0.1, False)]
)
def test_a_shift_is_large_above_both_bounds(angle, shift, large):
    circuit = reas.Circuit.from_qasm(f"qubit q; rx({angle}) q;")
    noise = reas.NoiseModel().add_hamiltonian("rx", {"Xa": shift / angle / 2}, scale="angle")
    table = reas.calibrate(circuit, noise, max_depth=32, instances=16)
    assert ("large_shift" in [doubt.code for doubt in table.diagnostics]) == large
