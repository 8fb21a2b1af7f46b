"""Calibration and whole runs from Python, on counts that other tools made."""

import re
import runpy

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import RZZGate
from qiskit_aer import AerSimulator

import reas
from oracle import PUBLIC, ROOT
from reas.qiskit import to_qiskit

PYGSTI = PUBLIC / "pygsti" / "rpe_test_ds.txt"
CHAIN = "qubit[4] q; rzz(0.3) q[0], q[1]; rzz(-0.9) q[2], q[3]; rzz(0.6) q[1], q[2];"


def on_aer(circuits, shots):
    """An executor whose rzz turns 3 % too far."""
    faulty = []
    for circuit in map(to_qiskit, circuits):
        for index, step in enumerate(circuit.data):
            if step.name == "rzz":
                circuit.data[index] = step.replace(operation=RZZGate(1.03 * step.params[0]))
        faulty.append(circuit)
    simulator = AerSimulator(seed_simulator=7, max_parallel_threads=1)
    return simulator.run(faulty, shots=shots).result().get_counts()


@pytest.fixture(scope="module")
def measured():
    plan = reas.CalibrationPlan(
        reas.Circuit.from_qasm(CHAIN), 1, max_depth=64, instances=16, shots=200
    )
    return plan, on_aer(plan.circuits, plan.shots)


def test_an_over_rotation_on_each_link_is_found_within_its_error_bar(measured):
    plan, counts = measured
    table = plan.fit(counts)
    for qubits, angle in [((0, 1), 0.3), ((2, 3), -0.9), ((1, 2), 0.6)]:
        shift, error = table.shift("rzz", qubits, angle)
        print(f"{qubits}: {shift:+.5f} ± {error:.5f}, true {0.03 * angle:+.5f}")
        assert abs(shift - 0.03 * angle) < 3 * error < 1e-3
    assert all(entry.usable for entry in table)


def test_counts_that_do_not_belong_are_refused(measured):
    plan, counts = measured
    for wrong in (counts[1:], [{"0" * (plan.num_clbits + 1): 5}] * len(counts)):
        with pytest.raises(reas.ArgumentError):
            plan.fit(wrong)


def test_a_newer_table_updates_an_older(measured):
    plan, counts = measured
    table = reas.Calibration()
    table.set("rzz", (0, 1), 0.3, 1.0)
    table.set("rx", 0, 0.3, 0.5)
    before = table.copy()
    table.update(plan.fit(counts))
    assert table.shift("rzz", (0, 1), 0.3)[0] == pytest.approx(0.009, abs=1e-3)
    assert (len(table), len(before), table.shift("rx", 0, 0.3)[0]) == (4, 2, 0.5)


def test_plots_show_the_data_and_the_table(measured):
    pytest.importorskip("matplotlib").use("agg")
    plan, counts = measured
    table = plan.fit(counts)
    panels = plan.plot(counts).axes
    assert [panel.get_title().split()[0] for panel in panels] == [
        "rzz(0.3)",
        "rzz(0.6)",
        "rzz(0.9)",
    ]
    depths, cosines = panels[0].containers[0][0].get_data()
    np.testing.assert_allclose(
        cosines.astype(float), np.cos(0.009 * depths.astype(float)), atol=0.06
    )
    assert list(table.plot().containers[0][0].get_ydata()) == [entry.shift for entry in table]


@pytest.mark.skipif(not PYGSTI.exists(), reason=f"pyGSTi's data set is not at {PYGSTI}")
@pytest.mark.parametrize(("gate", "expected"), [("Gx", 1.580853147), ("Gy", 1.580848395)])
def test_the_textbook_estimator_gives_the_angles_of_pygsti(gate, expected):
    data = reas.PhaseData()
    rows = re.findall(
        rf"^\({gate}\)\^(\d+)({gate})? +(\d+) +(\d+)", PYGSTI.read_text(), re.MULTILINE
    )
    for depth, one_more, zeros, ones in rows:
        if one_more:
            data.add(int(depth), "sin", int(ones), int(zeros))
        else:
            data.add(int(depth), "cos", int(zeros), int(ones))
    data.add(1, "sin", 100, 0)  # this circuit is the one of the cosine at depth 2
    assert data.textbook(np.pi / 2).last_angle == pytest.approx(expected, abs=1e-8)


def test_the_gate_set_errors_are_found():
    errors = {"z_amplitude": 0.01, "x_amplitude": -0.02, "tilt": 0.015}
    faulty = []
    for circuit in reas.gate_set_circuits(max_depth=32):
        faulty.append(QuantumCircuit(1, 1))
        for op in circuit:
            if op.name == "rz":
                faulty[-1].rz(op.angle * (1 + errors["z_amplitude"]), 0)
            elif op.name == "rx":
                axis = np.array([np.cos(errors["tilt"]), 0, np.sin(errors["tilt"])])
                faulty[-1].rv(*axis * op.angle * (1 + errors["x_amplitude"]), 0)
            elif op.name != "measure":
                getattr(faulty[-1], op.name)(0)
        faulty[-1].measure(0, 0)
    results = AerSimulator(seed_simulator=1).run([c.decompose("rv") for c in faulty], shots=4000)
    for name, found in reas.fit_gate_set(results.result().get_counts()).items():
        assert found.value == pytest.approx(errors[name], abs=2e-3)


def test_any_function_from_circuits_to_counts_is_an_executor():
    circuit = reas.Circuit.from_qasm("qubit[2] q; h q; for int i in [1:8] rzz(0.6) q[0], q[1];")
    plan = {"max_depth": 32, "instances": 8, "shots": 1000}
    result = reas.run(circuit, ["X0", {"Y0 Z1": 2.0}], on_aer, instances=16, shots=4000, plan=plan)
    np.testing.assert_allclose(result.mean, [np.cos(4.8), 2 * np.sin(4.8)], atol=0.015)
    with pytest.warns(reas.CalibrationWarning, match=r"rzz on \(0, 1\)"):
        bare = reas.run(
            circuit, "X0", lambda c: on_aer(c, 4000), instances=4, calibration=reas.Calibration()
        )
    assert bare.mean[0] == pytest.approx(np.cos(4.8 * 1.03), abs=0.03)


def test_a_variational_loop_compiles_once():
    circuit = reas.Circuit.from_qasm("input float t; qubit q; rx(2 * t) q;")
    experiment = reas.Experiment(circuit, "Z0", instances=4, mitigate=False)
    for value in (0.2, 1.1):
        bound = experiment.bind({"t": value})
        assert bound.estimate(on_aer(bound.circuits, 5000)).mean[0] == pytest.approx(
            np.cos(2 * value), abs=0.03
        )
    with pytest.raises(reas.ArgumentError, match="bind"):
        reas.run(circuit, "Z0", on_aer)


def compare_on_aer(depolarizing):
    return runpy.run_path(ROOT / "examples" / "ising_on_aer.py")["compare"](depolarizing)


def test_the_one_call_cuts_the_error_on_aer_tenfold():
    errors = compare_on_aer(0)
    assert errors["reas"] < errors["bare"] / 10


@pytest.mark.slow
def test_with_depolarizing_noise_the_error_comes_down_to_the_floor():
    errors = compare_on_aer(0.002)
    assert errors["reas"] == pytest.approx(errors["floor: no coherent or readout error"], abs=0.005)


def test_counts_with_their_bits_reversed_are_flagged():
    circuit = reas.Circuit.from_qasm("qubit[2] q; rx(0.4) q[0]; rx(0.7) q[1];")
    plan = reas.CalibrationPlan(circuit, seed=1, max_depth=32, instances=16)
    counts = reas.Simulator(reas.NoiseModel.plausible(circuit))(plan.circuits, plan.shots)
    assert all(entry.usable for entry in plan.fit(counts))
    mixed_up = [{key[::-1]: shots for key, shots in each.items()} for each in counts]
    assert not any(entry.usable for entry in plan.fit(mixed_up))
