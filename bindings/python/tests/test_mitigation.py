"""Folding and extrapolating, on a simulated device that keeps time."""

import numpy as np
import pytest

import reas


def test_extrapolation_removes_most_of_the_stochastic_error():
    target = reas.Target(3, dt=4e-9).add_gate("rz", duration=0, error=0)
    target.add_gate("rx", duration=32e-9, error=3e-4).set_lifetimes(t1=2e-4, t2=1.5e-4)
    for link in ((0, 1), (1, 2)):
        target.add_gate("rzz", link, duration=68e-9, error=5e-3)
    target.set_range("rzz", 0, np.pi / 2)
    step = "rx(0.3) q; rzz(0.6) q[0], q[1]; rzz(-0.7) q[1], q[2];"
    circuit = reas.Circuit.from_qasm("qubit[3] q;" + 10 * step)
    observables = ["Z0", "Z1", "X2", "Z0 Z1"]
    noise = reas.NoiseModel.from_target(target)

    twirls = [reas.Twirl(circuit.fold(gain), target=target) for gain in (1, 3)]
    gains = [reas.noise_gain(twirls[0], twirl) for twirl in twirls]
    means = np.transpose(
        [reas.simulate(t, noise, observables, method="average").mean for t in twirls]
    )
    values, errors = reas.extrapolate(gains, means, np.full_like(means, 1e-3))

    ideal = reas.simulate(circuit, None, observables).mean
    assert np.linalg.norm(values - ideal) < np.linalg.norm(means[:, 0] - ideal) / 10
    assert np.all(abs(values - ideal) < 3 * errors)


def test_one_curve_gives_numbers_and_a_sum_takes_its_own_bound():
    curve = 4 * np.exp(-0.2 * np.array([1, 2, 3]))
    value, error = reas.extrapolate([1, 2, 3], curve, [0.01] * 3, bound=5)
    assert isinstance(value, float)
    assert abs(value - 4) < 2 * error < 0.1
    with pytest.raises(reas.ArgumentError, match="past its bound"):
        reas.extrapolate([1, 2, 3], curve, [0.01] * 3)


def test_a_table_the_wrong_way_round_is_refused():
    with pytest.raises(reas.ArgumentError, match="a column for each gain"):
        reas.extrapolate([1, 3], np.zeros((2, 5)), np.ones((2, 5)))
