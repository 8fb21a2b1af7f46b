"""The options `virtual`, `target` and `balance`, on a simulated device that keeps time."""

import itertools
import json
import math
import pickle

import numpy as np
import pytest

import reas

STAIRCASE = reas.Circuit.from_qasm(
    "qubit[3] q; h q;" + 4 * "cz q[0], q[1]; rz(0.2) q[1]; cz q[1], q[2];" + "h q;"
)
OBSERVABLES = ["Z0", "Z1", "Z2"]


@pytest.fixture
def target():
    made = reas.Target(3, dt=4e-9).add_gate("rz", duration=0, error=0)
    made.add_gate("sx", duration=60e-9, error=3e-4).add_gate("x", duration=60e-9, error=3e-4)
    for link in ((0, 1), (1, 2)):
        made.add_gate("cz", link, duration=600e-9, error=5e-3)
    return made.add_gate("measure", duration=1e-6, error=0.01).set_lifetimes(t1=3e-4, t2=3e-4)


def test_chosen_pulses_beat_a_plain_virtual_twirl_where_qubits_wait(target):
    noise = reas.NoiseModel.from_target(target, coherent=True, seed=1)
    ideal = reas.simulate(STAIRCASE, None, OBSERVABLES).mean

    def error(**options):
        twirl = reas.Twirl(STAIRCASE, **options)
        return np.linalg.norm(
            reas.simulate(twirl, noise, OBSERVABLES, method="average").mean - ideal
        )

    quiet = reas.Target.from_json(
        json.dumps({**json.loads(target.to_json()), "zz": 0, "detuning": 0})
    )
    assert error(target=target) < 0.6 * error(target=quiet)


def test_the_options_come_back_and_survive_saving(target):
    twirl = reas.Twirl(STAIRCASE, seed=3, target=target, balance=16)
    assert twirl.options["virtual"]
    assert twirl.options["balance"] == 16
    assert reas.Twirl(STAIRCASE, seed=3, **twirl.options)[17] == twirl[17]
    assert pickle.loads(pickle.dumps(twirl))[17] == twirl[17]
    with pytest.raises(reas.ParseError, match="need version 2"):
        reas.Twirl.from_json(json.dumps({**json.loads(twirl.to_json()), "version": 1}))
    assert json.loads(reas.Twirl(STAIRCASE, merge=True).to_json())["version"] == 1


def test_a_result_keeps_its_sets_when_merged_and_saved():
    noise = reas.NoiseModel.plausible(STAIRCASE)
    twirl = reas.Twirl(STAIRCASE, virtual=True, balance=8)
    result = reas.simulate(twirl, noise, OBSERVABLES, instances=128)
    sets = result.values.reshape(16, 8, -1).mean(axis=1)
    assert result.error == pytest.approx(sets.std(axis=0, ddof=1) / math.sqrt(16))
    assert pickle.loads(pickle.dumps(result)).error == pytest.approx(result.error)


def test_an_experiment_and_its_plan_stay_in_the_circuits_gates():
    circuit = reas.Circuit.from_qasm("qubit[2] q; sx q; rzz(0.4) q[0], q[1]; sx q[0];")
    experiment = reas.Experiment(circuit, ["X0 Y1"], instances=4, virtual=True)
    plan = reas.CalibrationPlan(circuit, virtual=True, max_depth=4, instances=4)
    used = {name for sent in (*experiment.circuits, *plan.circuits) for name in sent.count_ops()}
    assert used <= {"rz", "sx", "x", "rzz", "barrier", "measure"}


def test_a_backend_in_place_of_a_target_is_explained():
    with pytest.raises(TypeError, match="from_backend"):
        reas.Twirl(STAIRCASE, target="a backend")


def one_qubit_target(pulse):
    made = reas.Target(1, dt=4e-9).set_lifetimes(t1=3e-4, t2=3e-4).add_gate("rz", duration=0)
    made.add_gate(pulse, duration=32e-9, error=3e-4)
    return made.set_range("rx", 0, math.pi) if pulse == "rx" else made


HALF_TURNS = [
    "x q;",
    "rx(pi) q;",
    "barrier q; sx q; sx q; barrier q;",
    "h q; z q; h q;",
    "rx(pi / 2) q; rx(pi / 2) q;",
    "rz(0.3) q; sx q; rz(0.01) q; sx q; rz(0.3) q;",
    "x q; y q; x q;",
]


@pytest.mark.parametrize(
    ("half_turn", "pulse"),
    [
        *itertools.product(HALF_TURNS, [None, "sx", "rx", "ry"]),
        *itertools.product(["rx(3.14159) q;", "ry(3.16) q;"], [None, "sx", "ry"]),
    ],
)
def test_an_echo_keeps_working_however_its_half_turn_is_written(half_turn, pulse):
    echo = reas.Circuit.from_qasm(
        f"qubit q; h q; delay[20us] q; {half_turn} delay[20us] q; ry(0.4) q; h q;"
    )
    noise = reas.NoiseModel().set_detuning(1e4)
    for gate in ("x", "y", "h", "sx", "sxdg", "rx", "ry"):
        noise.set_duration(gate, 0)
    noise = reas.NoiseModel.from_json(json.dumps({**json.loads(noise.to_json()), "dt": 4e-9}))
    twirl = reas.Twirl(echo, virtual=True, target=pulse and one_qubit_target(pulse))
    ideal = reas.simulate(echo, None, "Z0").mean[0]
    assert reas.simulate(twirl, None, "Z0", instances=16).values == pytest.approx(ideal)
    assert reas.simulate(twirl, noise, "Z0", instances=16).values == pytest.approx(ideal, abs=0.03)
    assert twirl[0].count("delay") == 2


def test_a_range_of_rz_that_instances_would_leave_is_refused(target):
    with pytest.raises(reas.UnsupportedError, match=r"`rz` goes from 0 to 6\.28"):
        reas.Twirl(STAIRCASE, target=target.set_range("rz", 0, 2 * math.pi))


def test_balance_is_not_taken_for_a_switch():
    with pytest.raises(TypeError, match="size of a set"):
        reas.Twirl(STAIRCASE, balance=True)
