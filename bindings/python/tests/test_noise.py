"""Noise models and the audit, against Qiskit Aer where it has the same channel."""

import pickle

import numpy as np
import pytest
import qiskit
import qiskit_aer.noise as aer
from qiskit.quantum_info import random_quantum_channel
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

import reas

KRAUS = qiskit.quantum_info.Kraus(random_quantum_channel(4, rank=3, seed=1)).data
PAULIS = np.random.default_rng(2).random(15) / 50
LABELS = [second + first for second in "IXYZ" for first in "IXYZ"]


def on_both(error):
    return error.tensor(error)


CHANNELS = {
    "depolarizing": (0.3, aer.depolarizing_error(0.3, 2)),
    "dephasing": (0.2, on_both(aer.pauli_error([("I", 0.8), ("Z", 0.2)]))),
    "amplitude_damping": (0.25, on_both(aer.amplitude_damping_error(0.25))),
    "thermal_relaxation": ((5, 8, 2), on_both(aer.thermal_relaxation_error(5, 8, 2))),
    "pauli": (PAULIS, aer.pauli_error(list(zip(LABELS, [1 - PAULIS.sum(), *PAULIS], strict=True)))),
    "kraus": (KRAUS, aer.kraus_error(KRAUS)),
}


def aer_state(circuit, model):
    theirs = qiskit.qasm2.loads(
        circuit.to_qasm(2), custom_instructions=qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS
    )
    theirs.save_density_matrix()
    simulator = AerSimulator(method="density_matrix", noise_model=model)
    return np.asarray(simulator.run(theirs).result().data()["density_matrix"])


@pytest.mark.parametrize("channel", CHANNELS)
def test_each_channel_equals_that_of_aer(channel):
    parameters, error = CHANNELS[channel]
    circuit = reas.Circuit(3)
    for step, pair in enumerate([(2, 0), (0, 1), (1, 2)]):
        for qubit in range(3):
            circuit.append("u3", qubit, (1 + qubit, step, 0.4))
        circuit.append("cx", pair)
    model = aer.NoiseModel()
    model.add_all_qubit_quantum_error(error, "cx")
    expected = aer_state(circuit, model)

    noise = reas.NoiseModel().add_channel("cx", channel, parameters)
    exact = reas.simulate(circuit, noise, method="average", state_qubits=range(3))
    np.testing.assert_allclose(exact.state(), expected, atol=1e-12)
    sampled = reas.simulate(circuit, noise, trajectories=40_000, state_qubits=range(3))
    np.testing.assert_allclose(sampled.state(0), expected, atol=0.01)


def test_a_backend_gives_the_model_that_aer_makes_of_it():
    backend = FakeManilaV2()
    circuit = reas.Circuit(3)
    for _ in range(5):
        for gate, qubits in [("sx", 0), ("cx", (0, 1)), ("x", 2), ("sx", 1), ("cx", (2, 1))]:
            circuit.append(gate, qubits)
    noise = reas.NoiseModel.from_backend(backend)
    ours = reas.simulate(circuit, noise, method="average", state_qubits=range(3)).state()
    ideal = reas.simulate(circuit, state_qubits=range(3)).state()
    theirs = aer_state(circuit, aer.NoiseModel.from_backend(backend))
    assert abs(ours - theirs).max() < 0.01 * abs(ideal - theirs).max()
    assert noise.num_qubits == 5


def test_a_model_built_by_calls_survives_files_and_pickling(tmp_path):
    noise = (
        reas.NoiseModel(2, environment=1, dt=1e-9)
        .add_hamiltonian("rzz", {"Za Zb": 0.01}, (0, 1), scale="angle", during=True)
        .add_hamiltonian("idle", {"Za": 0.001}, 1)
        .add_dilation("x", "dephasing", 0.1, 0)
        .add_gate_error("cz", 0.01, 1e-7, 1e-4, (1e-4, 2e-4))
        .set_environment_hamiltonian({"Xe0": 0.3})
        .set_environment_state({})
        .set_readout(0.01, 0.02, [1])
    )
    noise.save(tmp_path / "noise.json")
    for copy in reas.NoiseModel.load(tmp_path / "noise.json"), pickle.loads(pickle.dumps(noise)):
        assert copy.to_json() == noise.to_json()
        assert copy.shift("rzz", (1, 0), -0.5) == pytest.approx(-0.01)
    assert repr(noise) == "<reas.NoiseModel: 6 rules on 2 qubits and 1 of environment>"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda n: n.add_channel("x", "leakage", 0.1), "channel must be one of"),
        (lambda n: n.add_channel("x", "kraus", [[[1, 0], [0, 0.5]]]), "not trace-preserving"),
        (lambda n: n.add_channel("x", "thermal_relaxation", (1, 3, 1)), "more than twice T1"),
        (lambda n: n.add_channel("x", "depolarizing", -0.1), r"outside \[0, 1\]"),
        (lambda n: n.add_hamiltonian("rx", {"Za": 1}, direction="up"), "direction must be"),
        (lambda n: n.add_hamiltonian("rx", {"Za": 1}, ()), "None stands for all"),
        (lambda n: n.device(1, 1, (1,), (0, 0)), "each hold"),
    ],
)
def test_nonsense_is_refused_by_name(change, words):
    noise = reas.NoiseModel()
    with pytest.raises(reas.ArgumentError, match=words):
        change(noise)
    assert noise.num_rules == 0


def test_the_audit_agrees_with_calibration_and_knows_what_spt_removes():
    circuit = reas.Circuit(2)
    for _ in range(3):
        circuit.append("rx", 0, 0.8)
        circuit.append("rzy", (0, 1), -0.6)
    noise = reas.NoiseModel.random(2, gamma=0.01, bias=4, seed=3)
    table, found = reas.calibrate(circuit, noise, seed=1), reas.audit(circuit, noise)
    shifts = [finding for finding in found.findings if finding.kind == "shift"]
    assert len(shifts) == 2
    for finding in shifts:
        measured, _ = table.shift(finding.gate, finding.qubits, finding.angle)
        assert finding.size > 0.005
        assert measured == pytest.approx(finding.size, abs=2e-4)

    couplings = [(f.term, f.occurrences, f.remedy) for f in found.findings if f.kind == "coupling"]
    assert sorted(couplings) == [(f"X0 {letter}e0", 3, "spt") for letter in "XYZ"]
    assert "`spt` would remove it" in repr(found)
    assert {f.kind for f in reas.audit(circuit, noise, spt=True).findings} == {"shift", "edge"}
