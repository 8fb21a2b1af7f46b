"""Jobs, as a Python user meets them."""

import pickle

import numpy as np
import pytest

import reas

CIRCUIT = reas.Circuit.from_qasm("qubit[2] q;" + 6 * "rx(0.3) q; rzz(0.6) q[0], q[1];")
OBSERVABLES = ["Z0", {"X0 X1": 2, "Z1": -1, "": 3}, {"": 7}]
IDEAL = reas.simulate(CIRCUIT, None, OBSERVABLES).mean


def noisy():
    noise = reas.NoiseModel(2).add_channel("rzz", "depolarizing", 0.03).set_readout(0.02, 0.05)
    return reas.Simulator(noise.add_hamiltonian("rzz", {"Za Zb": 0.02}), seed=1)


@pytest.fixture(scope="module")
def answer():
    return reas.estimate(CIRCUIT, OBSERVABLES, noisy(), budget=60_000, method="fold")


def test_one_call_with_no_target_gives_the_ideal_values(answer):
    assert np.all(abs(answer.mean - IDEAL) <= 3 * answer.error)
    assert abs(answer.means[0, 0] - IDEAL[0]) > 4 * answer.errors[0, 0]
    assert answer.job.shots_spent <= answer.job.price.shots <= 60_000
    parts = answer.fit_error, answer.readout_error, answer.calibration_error
    assert np.linalg.norm(parts, axis=0) == pytest.approx(answer.error)
    assert "extrapolated from gains of 1, 3.00" in repr(answer)
    assert pickle.loads(pickle.dumps(answer.job)).result().mean == pytest.approx(answer.mean)


def test_an_answer_is_plotted(answer):
    pytest.importorskip("matplotlib").use("agg")
    assert len(answer.plot().containers) == 2 * len(OBSERVABLES)


def test_an_earlier_table_saves_the_calibration(answer):
    table = answer.job.calibration
    job = reas.Job(CIRCUIT, OBSERVABLES, budget=60_000, method="fold", calibration=table)
    assert "up to depth" in repr(answer.job)
    assert "up to depth" not in repr(job)


def test_missing_circuits_widen_the_error_bar(answer):
    job = reas.Job(CIRCUIT, OBSERVABLES, budget=60_000, method="fold")
    device = noisy()
    for request in job:
        counts = list(device(request.circuits, request.shots))
        lost = range(len(counts) // 5, len(counts)) if request.stage == 2 else ()
        job.add(request, [{} if i in lost else dict(row) for i, row in enumerate(counts)])
    partial = job.result()
    assert np.all(partial.error[:2] > 1.2 * answer.error[:2])
    assert np.all(abs(partial.mean - IDEAL) <= 3 * partial.error)


def test_an_exception_carries_the_job_which_goes_on():
    device, sizes = noisy(), []

    def failing(circuits, shots):
        sizes.append(len(circuits))
        if len(sizes) == 3:
            raise KeyboardInterrupt
        return device(circuits, shots)

    with pytest.raises(KeyboardInterrupt) as caught:
        reas.estimate(CIRCUIT, "Z0", failing, budget=10_000)
    resumed = caught.value.job.run(failing)
    assert sizes[3:] == sizes[2:3]
    assert abs(resumed.mean[0] - IDEAL[0]) < 3 * resumed.error[0]


def test_a_request_is_answered_once_and_in_order():
    job = reas.Job(CIRCUIT, "Z0", budget=10_000, method="suppress")
    with pytest.raises(reas.ArgumentError, match="add a request's counts first"):
        list(job)
    request = next(iter(job))
    counts = noisy()(request.circuits, request.shots)
    job.add(request, counts)
    with pytest.raises(reas.ArgumentError, match="for stage 0"):
        job.add(request, counts)
    assert "stochastic noise stays" in repr(job.run(noisy()))


def test_a_budget_too_small_to_calibrate_says_so():
    with pytest.warns(reas.CalibrationWarning, match="cannot pay for a calibration"):
        reas.Job(CIRCUIT, "Z0", budget=2000)


def test_values_of_zero_after_a_shallow_circuit_have_narrow_bars():
    circuit = reas.Circuit.from_qasm("qubit[2] q; h q; cz q[0], q[1];")
    found = reas.estimate(circuit, ["Z0", "Z1"], reas.Simulator(), budget=20_000)
    assert np.all(abs(found.mean) < 3 * found.error)
    assert np.all(found.error < 0.02)
