"""Learned noise, and the methods that use it."""

import pickle
import warnings

import numpy as np
import pytest

import reas

RATES = {"X0": 0.01, "Z0 Z1": 0.02, "Y1": 0.005}


def chain():
    return reas.Circuit.from_qasm("qubit[2] q;" + 5 * "rx(0.3) q; rzz(0.6) q[0], q[1];")


def planted():
    return reas.LayerNoise().add_layer(
        reas.Circuit.from_qasm("qubit[2] q; rzz(1) q[1], q[0];"), RATES
    )


def test_a_plan_learns_a_model_that_can_be_kept_shown_and_audited(tmp_path):
    plan = reas.LearningPlan(chain(), seed=1, depth=8, instances=16, positive="rzz")
    plan.save(tmp_path / "plan.json")
    plan = reas.LearningPlan.load(tmp_path / "plan.json")
    assert (plan.num_layers, plan.depth, len(plan.circuits)) == (1, 8, 19 * 16)
    model = plan.run(reas.Simulator(planted().to_noise_model(), seed=1), shots=100)
    model.save(tmp_path / "model.json")
    (layer,) = pickle.loads(pickle.dumps(reas.LayerNoise.load(tmp_path / "model.json"))).layers
    assert layer.gates == (("rzz", (0, 1)),)
    for pauli, rate in layer.rates.items():
        assert rate == pytest.approx(RATES.get(pauli, 0), abs=4 * layer.errors[pauli])
    assert layer.gamma == pytest.approx(np.exp(0.07), abs=0.005)
    assert "Z0 Z1: " in repr(model)
    assert len(model.plot().axes) == 2
    audit = reas.audit(plan.cycles, model.to_noise_model(), virtual=True)
    assert audit.own_errors == pytest.approx(5 * 0.035, rel=0.1)


def test_a_clifford_layer_has_the_fidelities_that_qiskit_gives_its_channel():
    quantum_info = pytest.importorskip("qiskit.quantum_info")
    chances = {"XI": 0.004, "XZ": 0.004, "ZZ": 0.01, "IZ": 0.006}
    terms = [np.sqrt(p) * quantum_info.Pauli(s[::-1]).to_matrix() for s, p in chances.items()]
    kraus = [np.sqrt(1 - sum(chances.values())) * np.eye(4), *terms]
    device = reas.Simulator(reas.NoiseModel().add_channel("cz", "kraus", kraus), seed=2)
    layer = reas.Circuit.from_qasm("qubit[2] q; cz q[0], q[1];")
    model = reas.LearningPlan(layer, depth=16).run(device, 200)
    expected = np.diag(quantum_info.PTM(quantum_info.Kraus(kraus)).data).real
    for index in range(1, 16):
        letters = "IXYZ"[index % 4], "IXYZ"[index // 4]
        pauli = " ".join(f"{p}{q}" for q, p in enumerate(letters) if p != "I")
        assert model.fidelity(0, pauli) == pytest.approx(expected[index], abs=0.0015)


@pytest.mark.parametrize("method", ["inject", "cancel"])
def test_a_job_gives_its_model_to_the_next(method):
    device = reas.Simulator(planted().to_noise_model(), seed=3)
    ideal = reas.simulate(chain(), None, ["Z0", "X1"]).mean
    first = reas.estimate(chain(), "Z0", device, method=method, budget=60_000, seed=1)
    job = first.job
    assert job.method == method
    earlier = {"calibration": job.calibration, "layer_noise": job.layer_noise}
    second = reas.estimate(chain(), ["Z0", "X1"], device, method=method, budget=60_000, **earlier)
    assert "learning" not in repr(second.job)
    assert np.all(abs(second.mean - ideal) < 3 * second.error)
    assert np.all(second.error < 0.03)
    assert np.array_equal(reas.Job.from_json(second.job.to_json()).result().mean, second.mean)
    assert second.plot().get_xlabel() == "gain of the noise"


def test_each_basis_and_gain_has_one_template():
    job = reas.Job(chain(), "Z0", method="cancel", layer_noise=planted(), exempt=["rzz"])
    templates = {twirl.template().to_qasm() for twirl in next(iter(job)).circuits.twirls()}
    assert len(templates) == 2  # the circuit's, and the readout reference's


def test_a_misfit_is_a_warning_before_the_measurements():
    circuit = reas.Circuit.from_qasm("qubit[3] q; h q; cz q[0], q[1]; cz q[1], q[2];")
    noise = reas.NoiseModel().add_channel("cz", "pauli", [0] * 14 + [0.01], on="0 2")
    job = reas.Job(circuit, "X0", method="cancel", budget=200_000)
    with warnings.catch_warnings():
        warnings.simplefilter("error", reas.CalibrationWarning)
        with pytest.raises(reas.CalibrationWarning, match=r"a misfit of \d") as raised:
            job.run(reas.Simulator(noise))
    assert raised.value.job.shots_spent <= 50_000


def test_an_executor_that_cannot_be_told_its_shots_is_refused():
    with pytest.raises(reas.ArgumentError, match="needs a parameter `shots`"):
        reas.estimate(chain(), "Z0", lambda circuits: [{"0": 200} for _ in circuits])
