"""Simulating from Python: results, long runs, and sharing the work between processes."""

import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
import qiskit
from qiskit.quantum_info import SparsePauliOp, Statevector

import reas


def ising(num_qubits, steps):
    circuit = reas.Circuit(num_qubits)
    for _ in range(steps):
        for qubit in range(num_qubits):
            circuit.append("rx", qubit, 0.4)
        for qubit in [*range(0, num_qubits - 1, 2), *range(1, num_qubits - 1, 2)]:
            circuit.append("rzz", (qubit, qubit + 1), 0.3 + 0.01 * qubit)
    return circuit


@pytest.fixture(scope="module")
def job():
    circuit = ising(5, 3)
    noise = reas.NoiseModel.plausible(circuit).add_channel("rzz", "amplitude_damping", 0.02)
    circuit.measure_all()
    twirl = reas.Twirl(circuit, seed=7, readout=True)
    arguments = twirl, noise.set_readout(0.01, 0.03), ["Z1", {"X0 X1": 0.5, "Y4": 2}]
    keywords = {"instances": range(3, 43), "shots": 20, "seed": 5, "state_qubits": [0]}
    return lambda **more: reas.simulate(*arguments, **keywords | more)


@pytest.mark.parametrize("num_qubits", [4, 17])
def test_values_are_those_of_qiskit(num_qubits):
    circuit = ising(num_qubits, 2)
    theirs = qiskit.qasm2.loads(
        circuit.to_qasm(2), custom_instructions=qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS
    )
    terms = [("YZ", [0, 1], 0.5), ("X", [num_qubits - 1], -2)]
    operator = SparsePauliOp.from_sparse_list(terms, num_qubits)
    expected = Statevector(theirs).expectation_value(operator).real
    for vectors in reas.vector_builds():
        for method in "statevector", "mps":
            observable = {"Y0 Z1": 0.5, f"X{num_qubits - 1}": -2}
            result = reas.simulate(circuit, None, observable, method=method, vectors=vectors)
            assert result.mean[0] == pytest.approx(expected, abs=1e-9)
            assert (result.method, result.error[0], result.counts) == (method, 0, None)


def test_a_result_has_a_row_for_each_instance(job, tmp_path):
    result, some = job(), job(instances=[30, 4, 5])
    assert result.values.shape == (40, 2)
    assert [sum(counts.values()) for counts in result.counts] == [20] * 40
    assert some.instances.tolist() == [4, 5, 30]
    assert np.array_equal(some.values, result.values[[1, 2, 27]])
    assert result.rms_error(result.mean) == pytest.approx(result.values.std(axis=0))
    assert result.mean_trace_distance(some) <= result.trace_distances(some).mean()
    result.save(tmp_path / "result.json")
    for copy in reas.Result.load(tmp_path / "result.json"), pickle.loads(pickle.dumps(result)):
        assert copy.to_json() == result.to_json()
    with pytest.raises(reas.ArgumentError, match="instance 4 comes twice"):
        reas.Result.merge([result, some])
    with pytest.raises(reas.ArgumentError, match="different run"):
        reas.Result.merge([job(instances=1, seed=6), result])


@pytest.mark.parametrize(
    "keywords",
    [
        {"instances": 0},
        {"instances": [1, 1]},
        {"instances": [-1]},
        {"method": "exact"},
        {"shots": -1},
        {"cutoff": 2},
        {"chunk_size": 0},
    ],
)
def test_senseless_keywords_are_refused(job, keywords):
    with pytest.raises(reas.ArgumentError):
        job(**keywords)


def test_truncation_and_idle_noise_models_warn():
    with pytest.warns(reas.SimulationWarning, match="discarded"):
        reas.simulate(ising(8, 8), None, "Z0", method="mps", bond_limit=2)
    with pytest.warns(reas.SimulationWarning, match="rule 0, for cz"):
        reas.simulate(ising(2, 1), reas.NoiseModel().add_hamiltonian("cz", {"Za": 1}), "Z0")


def test_filters_on_the_start_of_a_message_hold():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.filterwarnings("ignore", "`mps` discarded a weight")
        result = reas.simulate(ising(8, 8), None, "Z0", method="mps", bond_limit=2)
    assert (caught, [doubt.code for doubt in result.diagnostics]) == ([], ["truncated"])


@pytest.mark.filterwarnings("error")
def test_few_instances_warn_only_when_the_error_is_read(job):
    one, ten = job(instances=1), job(instances=10)
    assert "1 instances" in repr(one)
    with pytest.warns(reas.EstimateWarning):
        assert np.isnan(one.error).all()
    with pytest.warns(reas.EstimateWarning):
        assert ten.error == pytest.approx(ten.values.std(axis=0, ddof=1) / 10**0.5)
    assert reas.Result.merge([ten, job(instances=[10])]).diagnostics == ()


def test_doubts_about_the_inputs_stay_with_a_result(job, tmp_path):
    circuit = reas.Circuit.from_qasm("qubit[5] q; h q[4];")
    arguments = circuit, reas.NoiseModel().add_hamiltonian("cz", {"Za": 1})
    path = tmp_path / "run.json"
    for instances in 2, 5, 5:
        with pytest.warns(reas.SimulationWarning), pytest.warns(reas.InputWarning, match="qubit 0"):
            result = reas.simulate(*arguments, "Z0", instances=instances, checkpoint=path)
    for copy in result, reas.Result.load(path), pickle.loads(pickle.dumps(result)):
        assert [doubt.code for doubt in copy.diagnostics] == ["no_noise_applies", "untouched_qubit"]
    stored = json.loads(result.to_json())
    assert (stored["version"], json.loads(job().to_json())["version"]) == (2, 1)
    with pytest.raises(reas.ParseError, match="needs version 2"):
        reas.Result.from_json(json.dumps(stored | {"version": 1}))


def test_a_bad_checkpoint_is_found_before_the_work(job, tmp_path):
    kept, heard = tmp_path / "kept.json", []
    job(instances=[3], checkpoint=kept)
    kept.chmod(0o444)
    for path in tmp_path / "missing" / "run.json", tmp_path, kept:
        with pytest.raises(reas.FileError, match=path.name):
            job(checkpoint=path, progress=lambda *counts: heard.append(counts))
    assert not heard
    assert len(job(instances=[3], checkpoint=kept)) == 1


def test_seeds_and_calls_give_independent_counts():
    circuit = reas.Circuit.from_qasm("qubit[5] q; bit[5] c; h q; c = measure q;")
    batch = reas.Batch.of(reas.Twirl(circuit), 2)
    devices = [reas.Simulator(seed=seed) for seed in (0, 1, 2, 2**64 - 1)]
    jobs = [device(work, 500) for device in devices for work in (batch, [circuit] * 3, batch)]
    draws = [frozenset(counts.items()) for job in jobs for counts in job]
    assert len(set(draws)) == len(draws) == 28
    assert list(reas.Simulator(seed=0)(batch, 500)) == list(jobs[0])


def test_a_batch_runs_as_its_plan_does():
    circuit = ising(2, 1)
    noise = reas.NoiseModel.plausible(circuit)
    plan = reas.CalibrationPlan(circuit, max_depth=8, instances=4)
    counts = reas.simulate_batch(plan.circuits, noise, shots=plan.shots, seed=3)
    assert list(counts) == list(reas.simulate_plan(plan, noise, seed=3))


def test_the_simulator_stands_in_for_a_device():
    circuit = ising(3, 6)
    noise = reas.NoiseModel().add_hamiltonian("rx", {"Xa": 0.015}, scale="angle")
    ideal, bare = (reas.simulate(circuit, model, "Z1").mean[0] for model in (None, noise))
    device = reas.Simulator(noise.set_readout(0.02, 0.05))
    found = reas.run(circuit, "Z1", device, shots=2000)
    assert abs(found.mean[0] - ideal) < 4 * found.error[0] < abs(bare - ideal) / 3
    circuit.measure_all()
    first, second = device([circuit, circuit], 500)
    assert first != second


def test_forked_processes_give_the_same_bits(job):
    expected, circuit = job().to_json(), ising(3, 1)
    noise = reas.NoiseModel.plausible(circuit)
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        assert job(executor=pool, chunk_size=7).to_json() == expected
        table = reas.calibrate(circuit, noise, seed=2, max_depth=16, executor=pool)
        assert len(reas.calibrate(reas.Circuit(1), executor=pool)) == 0
    assert table == reas.calibrate(circuit, noise, seed=2, max_depth=16)
    plan = reas.CalibrationPlan(circuit, seed=2, max_depth=16)
    assert table == plan.fit(reas.simulate_plan(plan, noise, seed=2))


def test_wide_bonds_do_not_depend_on_the_threads_of_openblas():
    script = (
        "import pickle, sys, reas; circuit = pickle.load(sys.stdin.buffer);"
        "print(reas.simulate(circuit, None, 'Z7', method='mps').to_json())"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script],
            input=pickle.dumps(ising(14, 16)),
            env=os.environ
            | {"OPENBLAS_NUM_THREADS": threads, "PYTHONPATH": os.pathsep.join(sys.path)},
        )
        for threads in "12"
    }
    assert len(outputs) == 1


def test_a_dask_cluster_gives_the_same_bits_even_if_a_worker_ends(job):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client:
        assert job(executor=client).to_json() == job().to_json()
        pauli = {"method": "pauli", "shots": 0, "cutoff": 1e-4}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", reas.SimulationWarning)
            assert job(executor=client, **pauli).to_json() == job(**pauli).to_json()
        victims = list(client.run(os.getpid).values())[:1]

        def end_a_worker(done, total):
            if victims and done >= total // 2:
                os.kill(victims.pop(), signal.SIGKILL)

        slow = {"trajectories": 2000}
        result = job(executor=client, progress=end_a_worker, **slow)
    assert not victims
    assert result.to_json() == job(**slow).to_json()


def test_a_stopped_run_goes_on_from_its_checkpoint(job, tmp_path):
    path, heard = tmp_path / "run.json", []

    def stop_half_way(done, total):
        if done >= total // 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        job(checkpoint=path, progress=stop_half_way)
    kept = len(reas.Result.load(path))
    assert 0 < kept < 40
    with pytest.raises(reas.ArgumentError, match="different run"):
        job(checkpoint=path, seed=6)
    resumed = job(checkpoint=path, progress=lambda done, total: heard.append((done, total)))
    assert heard[0][0] >= kept
    assert heard[-1] == (40, 40)
    assert resumed.to_json() == job().to_json() == job(checkpoint=path).to_json()
    with pytest.raises(reas.ArgumentError, match="different run"):
        job(checkpoint=path, seed=6)
    with pytest.raises(reas.ArgumentError, match="not asked for"):
        job(checkpoint=path, instances=5)
    assert reas.Result.load(path).to_json() == resumed.to_json()


def test_ctrl_c_stops_a_run_that_would_take_days(job):
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    threads = threading.active_count()
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        job(trajectories=2**39)
    timer.join()
    assert threading.active_count() <= threads


def test_the_bar_shows_when_asked_for(job, capsys):
    job()
    assert not capsys.readouterr().err
    job(progress=True)
    assert "/40" in capsys.readouterr().err
