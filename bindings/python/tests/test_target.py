"""Targets: by calls, as files, and from Qiskit and Cirq."""

import math
import pickle
import types

import cirq
import pytest
import qiskit.transpiler
from qiskit.circuit import IfElseOp, Measure, Parameter, library
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import InstructionProperties

import reas

A, B, C = map(Parameter, "abc")
FREE = (-math.inf, math.inf)


def test_calls_are_read_back_from_a_file_and_a_pickle(tmp_path):
    target = (
        reas.Target(3, dt=4e-9, max_shots=100)
        .add_gate("sx", duration=32e-9)
        .add_gate("rzz", (2, 1), error=0.003)
        .set_range("rzz", 0, 2)
        .set_lifetimes(1e-4, None)
        .set_lifetimes(2e-4, 3e-4, 1)
        .set(zz=7e3)
    )
    target.save(tmp_path / "t.json")
    for same in reas.Target.load(tmp_path / "t.json"), pickle.loads(pickle.dumps(target)):
        assert same.gates == [("sx", None, 32e-9, None), ("rzz", (2, 1), None, 0.003)]
        assert same.figures == {"dt": 4e-9, "max_shots": 100, "zz": 7e3}
        assert (same.range("rzz"), same.range("rx")) == ((0, 2), FREE)
        assert (same.lifetimes(0), same.lifetimes(1)) == ((1e-4, None), (2e-4, 3e-4))
        assert same.static_errors == (7e3, 1e4)
        assert repr(same) == "<reas.Target: 3 qubits, 1 links, rzz sx>"
    assert len(target.copy().add_gate("x").gates) == len(target.gates) + 1


def test_slips_are_named():
    with pytest.raises(TypeError, match="'shots'"):
        reas.Target(2, shots=1)
    with pytest.raises(reas.ArgumentError, match="None stands for all"):
        reas.Target(2).add_gate("x", [])
    with pytest.raises(TypeError, match="Qiskit backend"):
        reas.Target.from_backend("kingston")


def test_a_backend_gives_each_of_its_figures():
    backend = GenericBackendV2(4, seed=1, control_flow=True)
    target, source = reas.Target.from_backend(backend), backend.target
    assert set(target.gates) == {
        (name, qubits, figures and figures.duration, figures and figures.error)
        for name in ("cx", "id", "rz", "sx", "x", "measure", "reset")
        for qubits, figures in source[name].items()
    }
    assert target.lifetimes(3) == (source.qubit_properties[3].t1, source.qubit_properties[3].t2)
    assert target.figures["dt"] == source.dt


def converted(*instructions, **figures):
    source = qiskit.transpiler.Target(num_qubits=2, **figures)
    for instruction, keywords in instructions:
        source.add_instruction(instruction, **keywords)
    return reas.Target.from_backend(source)


@pytest.mark.parametrize(
    ("bounds", "wanted"),
    [(None, (0, math.pi / 2)), ([(-math.pi, 1.7)], (-math.pi, 1.7)), ([(0, 1)], None)],
)
def test_the_range_of_rzz(bounds, wanted):
    target = converted((library.RZZGate(A), {"angle_bounds": bounds}))
    assert target.gates == ([("rzz", None, None, None)] if wanted else [])
    assert target.range("rzz") == pytest.approx(wanted or FREE, abs=1e-9)


def test_other_gates_stand_in_or_are_skipped():
    def on_0(duration):
        return {"properties": {(0,): InstructionProperties(duration)}}

    target = converted(
        (library.UGate(A, B, C), on_0(1)),
        (library.RYGate(A), on_0(2)),
        (library.RXGate(math.pi / 2), {"name": "half", **on_0(3)}),
        (library.RXGate(0.3), on_0(4)),
        (library.CCXGate(), {}),
        (IfElseOp, {"name": "if_else"}),
        (Measure(), {"properties": {(1,): None}}),
        pulse_alignment=4,
        acquire_alignment=6,
        granularity=8,
    )
    durations = {gate.name: gate.duration for gate in target.gates}
    assert durations == {"rz": 0, "rx": 1, "ry": 2, "sx": 3, "measure": None}
    assert target.figures == {"alignment": 24}


def test_a_cirq_device_gives_its_gates_on_the_chosen_qubits():
    a, b, c = cirq.GridQubit.rect(1, 3)
    pulse, cz = cirq.GateFamily(cirq.PhasedXZGate), cirq.GateFamily(cirq.CZ)
    metadata = cirq.GridDeviceMetadata(
        [(a, b), (b, c)],
        cirq.Gateset(pulse, cz, cirq.SQRT_ISWAP, cirq.MeasurementGate),
        {pulse: cirq.Duration(nanos=25), cz: cirq.Duration(nanos=32)},
    )
    noise = types.SimpleNamespace(
        gate_times_ns={cirq.MeasurementGate: 4000},
        t1_ns={a: 1e4, c: 2e4},
        tphi_ns={a: 1e4, c: 4e4},
        readout_errors={c: [0.01, 0.03]},
        gate_pauli_errors={
            cirq.OpIdentifier(cirq.PhasedXZGate, c): 0.003,
            cirq.OpIdentifier(cirq.CZPowGate, c, b): 0.01,
        },
    )
    target = reas.Target.from_cirq(metadata, [c, b], noise)
    found = {gate[:2]: gate[2:] for gate in target.gates if gate.qubits[0] == 0}
    assert found == {
        ("rx", (0,)): pytest.approx((25e-9, 0.002)),
        ("ry", (0,)): pytest.approx((25e-9, 0.002)),
        ("rz", (0,)): (0, 0),
        ("cz", (0, 1)): pytest.approx((32e-9, 0.008)),
        ("ryy", (0, 1)): (None, None),  # the √iSWAP
        ("measure", (0,)): pytest.approx((4e-6, 0.02)),
    }
    assert target.lifetimes(0) == pytest.approx((2e-5, 2e-5))
    assert repr(reas.Target.from_cirq(metadata)).startswith("<reas.Target: 3 qubits, 2 links")
    with pytest.raises(reas.ArgumentError, match=r"no qubit q\(5, 5\)"):
        reas.Target.from_cirq(metadata, [cirq.GridQubit(5, 5)])


def test_a_cirq_wait_on_two_qubits_synchronises_them():
    a, b = cirq.LineQubit.range(2)
    circuit = reas.cirq.from_cirq(cirq.Circuit(cirq.wait(a, b, nanos=5)))
    assert [op.name for op in circuit] == ["barrier", "delay", "delay", "barrier"]


def test_a_model_from_a_target_has_coherent_errors_only_on_request():
    target = reas.Target(2, zz=0, detuning=0).add_gate("rzz", (0, 1), duration=1e-7, error=0.01)
    assert reas.NoiseModel.from_target(target).shift("rzz", (0, 1), 1) == 0
    shifts = [
        reas.NoiseModel.from_target(target, coherent=True, seed=seed).shift("rzz", (1, 0), 1)
        for seed in range(20)
    ]
    assert min(shifts) < 0 < max(shifts)
    assert all(0.015 <= abs(shift) <= 0.045 for shift in shifts)


def test_a_model_keeps_time_through_a_pickle():
    noise = reas.NoiseModel().set_duration("h", 0).set_duration("id", 1e-4, 0)
    noise.set_lifetimes(1e-4, 1e-4).set_detuning(2e3, 0).set_zz(6e3, (0, 1))
    circuit = reas.Circuit.from_qasm("qreg q[2]; h q[0]; id q[0];")
    result = reas.simulate(circuit, pickle.loads(pickle.dumps(noise)), "X0", method="average")
    assert result.mean[0] == pytest.approx(-math.exp(-1))
