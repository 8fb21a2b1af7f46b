"""Twirled sampling, and estimates that share what has been measured."""

import math

import pytest

import reas

ANSATZ = "input float t; qubit[2] q;" + 4 * "rx(t) q[0]; rzz(2 * t) q[0], q[1];"


def device():
    noise = reas.NoiseModel().add_hamiltonian("rx", {"Xa": 0.02}, scale="angle")
    return reas.Simulator(noise.set_readout(p01=0.02, p10=0.06), seed=1)


def test_sampling_gives_exactly_its_shots_with_the_readout_error_made_even():
    circuit = reas.Circuit.from_qasm("qubit[2] q; bit[2] c; x q[1]; c = measure q;")
    counts = reas.sample(circuit, device(), 20_011, balance=32)
    assert sum(counts.values()) == 20_011
    assert counts["10"] / 20_011 == pytest.approx(0.96**2, abs=0.007)
    assert counts["00"] == pytest.approx(counts["11"], rel=0.15)
    assert sum(reas.sample(circuit, device(), 1).values()) == 1
    with pytest.raises(reas.ArgumentError, match="a shot"):
        reas.sample(circuit, device(), 0)


def test_a_loop_measures_the_device_once_and_again_when_that_is_old(monkeypatch):
    circuit, clock = reas.Circuit.from_qasm(ANSATZ), [0.0]
    monkeypatch.setattr(reas.session.time, "monotonic", lambda: clock[0])
    session = reas.Session(device(), max_age=600, method="fold")
    reuses, shots = [], []
    for clock[0], angle in [(0, 0.3), (100, -1.2), (599, 2.5), (700, 0.1)]:
        before, bound = session.shots_spent, circuit.bind([angle])
        answer = session.estimate(bound, "Z0", precision=0.02)
        ideal = reas.simulate(bound, None, "Z0").mean
        assert answer.mean == pytest.approx(ideal, abs=3 * answer.error[0])
        assert answer.error[0] < 0.03
        reuses.append(session.reused[:2])
        shots.append(session.shots_spent - before - answer.job.shots_spent)
    assert reuses == [(False, False), (True, True), (True, True), (False, False)]
    assert shots[0] == shots[3] > shots[1] == shots[2] == 0
    assert session.calibration.shift("rx", 0, math.pi / 2)[0] == pytest.approx(0.063, abs=0.005)


def test_a_mistake_costs_a_session_no_shots():
    session = reas.Session(device())
    with pytest.raises(reas.ArgumentError, match="too small"):
        session.estimate(reas.Circuit.from_qasm(ANSATZ).bind([0.1]), "Z0", budget=10)
    assert session.shots_spent == 0


def test_a_finer_precision_measures_the_readout_again():
    session = reas.Session(reas.Simulator(reas.NoiseModel(2).set_readout(0.1, 0.1)))
    circuit = reas.Circuit.from_qasm("qubit[2] q; x q[0];")
    for precision in (0.2, 0.02):
        assert session.estimate(circuit, "Z0", precision=precision).error[0] < 1.2 * precision
        assert not session.reused.readout


@pytest.mark.filterwarnings("ignore::reas.DiagnosticWarning")
def test_learned_noise_serves_only_the_same_angles_and_qubits():
    noise = reas.NoiseModel(3).add_channel("rzz", "depolarizing", 0.01)
    small = {"max_depth": 4, "instances": 4}
    session = reas.Session(reas.Simulator(noise), method="cancel", plan=small)

    def reuses(step):
        circuit = reas.Circuit.from_qasm("qubit[3] q;" + step)
        session.estimate(circuit, "Z0", budget=15_000)
        return session.reused.layer_noise

    assert not reuses("rzz(0.1) q[0], q[1];")
    assert reuses(2 * "rx(0.7) q[0]; rzz(0.11) q[1], q[0];")
    assert not reuses("rzz(1.2) q[0], q[1];")
    assert not reuses("sx q[2]; rzz(1.2) q[0], q[1];")
