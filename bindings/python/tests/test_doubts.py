"""No wrong number without a word: each doubt, with the right value beside it."""

import math
import warnings

import numpy as np
import pytest

import reas

pytestmark = pytest.mark.filterwarnings("error::reas.DiagnosticWarning")

TILTED = reas.Circuit.from_qasm("qubit[2] q; rx(0.4) q;")
BELL = "qubit[2] q; bit[2] c; bit[2] d; h q[0]; cx q[0], q[1];"


def estimate(circuit, observables, noise=None, **options):
    return reas.run(circuit, observables, reas.Simulator(noise, 1), calibration=False, **options)


def test_a_lost_term_is_named_and_spoils_no_sum():
    dead = reas.NoiseModel(2).set_readout(0.5, 0.5, qubits=1)
    observables = [{"Z0": 1, "Z1": 1e-6}, {"Z0": 1, "Z1": 1}, "Z1"]
    with pytest.warns(reas.EstimateWarning, match="Z1 of observable 0.*readout") as heard:
        found = estimate(TILTED, observables, dead)
    assert [doubt.code for doubt in found.diagnostics] == ["lost_term"]
    assert [warning.filename for warning in heard] == [__file__]
    assert found.mean[0] == pytest.approx(math.cos(0.4), abs=0.01)
    assert found.error[0] < 0.01
    assert abs(found.mean[1] - 2 * math.cos(0.4)) < 1.96 * found.error[1]
    assert np.isnan([found.mean[2], found.error[2]]).all()


@pytest.mark.parametrize("mitigate", [True, False])
def test_counts_of_another_seed_or_order_are_named(mitigate):
    def made(seed):
        return reas.Experiment(TILTED, "Z0 Z1", seed, mitigate=mitigate, readout=True)

    counts = list(reas.Simulator(seed=1)(made(1).circuits, 256))
    assert made(1).estimate(counts).mean[0] == pytest.approx(math.cos(0.4) ** 2, abs=0.02)
    for experiment, given in (made(2), counts), (made(1), counts[::-1]):
        with pytest.warns(reas.EstimateWarning, match="another seed"):
            assert experiment.estimate(given).diagnostics[0].code == "foreign_counts"


def test_a_stuck_qubit_is_not_taken_for_foreign_counts():
    stuck = reas.NoiseModel(2).set_readout(0, 1, qubits=1)
    with pytest.warns(reas.EstimateWarning, match="Z0 Z1 of observable 1"):
        found = estimate(TILTED, ["Z0", "Z0 Z1"], stuck)
    assert found.mean[0] == pytest.approx(math.cos(0.4), abs=0.01)


def test_shared_shot_noise_is_named_and_put_in_the_bar():
    def device(circuits, shots):
        return [reas.simulate(circuit, shots=shots, seed=3).counts[0] for circuit in circuits]

    with pytest.warns(reas.EstimateWarning, match="one seed"):
        found = reas.run(TILTED, "Y0", device, calibration=False)
    assert found.error[0] == pytest.approx(math.cos(0.4) / math.sqrt(256), rel=0.1)


def test_a_qubit_that_is_never_flipped_is_named():
    def one_sided(seed):
        experiment = reas.Experiment(TILTED, "Z0", seed, instances=2)
        return all(twirl.flips(0) == twirl.flips(1) for twirl in experiment.circuits.twirls())

    with pytest.warns(reas.EstimateWarning, match="lopsided"):
        estimate(TILTED, "Z0", seed=next(filter(one_sided, range(100))), instances=2)


def test_honest_counts_raise_no_doubt():
    noise = reas.NoiseModel.plausible(TILTED).set_readout(0.01, 0.05)
    for seed in range(30):
        for shots in (1, 10, 1000):
            device = reas.Simulator(noise, seed)
            reas.run(TILTED, ["Z0", "Y0 Z1"], device, seed=seed, shots=shots, calibration=False)


def test_measuring_twice_means_the_state_before_both():
    twice = reas.Circuit.from_qasm(BELL + "c = measure q; d = measure q;")
    found = estimate(twice, ["X0 X1", "Z0 Z1"])
    assert found.mean == pytest.approx([1, 1])
    again = reas.Experiment.from_json(found.experiment.to_json())
    assert list(again.circuits) == list(found.experiment.circuits)


@pytest.mark.parametrize(
    ("ending", "observable", "code"),
    [
        ("c = measure q; x q[1];", "X0 X1", "early_measurement"),
        ("c = measure q; h q[1];", "Z1", "early_measurement"),
        ("c = measure q; delay[1us] q; d = measure q;", "X0 X1", "early_measurement"),
        ("c = measure q; x q[1];", "Z0 Z1", None),
        ("c = measure q; reset q[0]; h q[0];", "X0", None),
        ("c[0] = measure q[0]; if (c[0]) x q[0]; h q[0];", "X0", None),
        ("qubit r;", "Z2", "untouched_qubit"),
        ("qubit r; id r;", "Z2", None),
    ],
)
def test_an_observable_is_held_against_its_circuit(ending, observable, code):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        experiment = reas.Experiment(reas.Circuit.from_qasm(BELL + ending), observable)
    assert [doubt.code for doubt in experiment.diagnostics] == [code] * bool(code)
    assert [warning.category for warning in heard] == [reas.InputWarning] * bool(code)


def test_a_compiled_circuit_may_have_lost_its_last_phases():
    compiled = "bit c; rz(1) $0; sx $0; {} c = measure $0;"
    with pytest.warns(reas.InputWarning, match="final measurements"):
        reas.Experiment(reas.Circuit.from_qasm(compiled.format("")), "X0")
    for between, observable in ("", "Z0"), ("barrier $0;", "X0"), ("rz(1) $0;", "X0"):
        reas.Experiment(reas.Circuit.from_qasm(compiled.format(between)), observable)


def test_binding_beyond_the_table_warns_in_every_route():
    table = reas.Calibration()
    table.set("rx", 0, 0.3, 0.01)
    table.set("rx", 0, 0.4, 0.02)
    circuit = reas.Circuit.from_qasm("input float a; qubit q; rx(a) q;")
    for made in (
        reas.Twirl(circuit, calibration=table),
        reas.Experiment(circuit, "Z0", calibration=table),
    ):
        assert made.bind([0.35]).diagnostics == ()
        with pytest.warns(reas.CalibrationWarning, match=r"uncorrected.*rx\(1.2\) on qubit 0"):
            made.bind([1.2])


def test_a_twirls_own_estimate_has_the_calibrations_error():
    circuit = reas.Circuit.from_qasm(
        "qubit[2] q; bit[2] c; for int i in [1:20] rx(0.1) q[1]; c[0] = measure q[1];"
    )
    table = reas.Calibration()
    table.set("rx", 1, 0.1, 0, 1e-3)
    twirl = reas.Twirl(circuit, calibration=table, readout=True)
    counts = reas.simulate(twirl, instances=range(5, 45), shots=1000).counts
    with pytest.warns(reas.CalibrationWarning, match="max_depth"):
        found = twirl.estimate(counts, "Z0", first=5)
    assert found.calibration_error[0] == pytest.approx(20e-3 * math.sin(2), rel=1e-3)
    assert abs(found.mean[0] - math.cos(2)) < 4 * found.sampling_error[0]


def test_no_nan_comes_without_a_warning():
    with pytest.warns(reas.EstimateWarning, match="one instance"):
        assert np.isnan(reas.Estimates.from_values([[0.5]]).error[0])
    with pytest.warns(reas.CalibrationWarning, match="no rotation"):
        assert math.isnan(reas.PhaseData().fit().angle)
    plan = reas.CalibrationPlan(TILTED, max_depth=4, instances=4)
    with pytest.warns(reas.CalibrationWarning, match=r"rx\(0.4\) on qubit 0.*no (rotation|shots)"):
        assert math.isnan(plan.fit([None] * len(plan.circuits))[0].shift)
