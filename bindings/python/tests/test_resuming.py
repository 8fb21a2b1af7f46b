"""A call that goes on after a failure sends only what is missing, and gives the same answer."""

import json
import math
import os
import pickle
import zlib
from pathlib import Path
from types import SimpleNamespace

import cirq
import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.primitives import StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import InstructionProperties

import reas

pytestmark = pytest.mark.filterwarnings("ignore::reas.DiagnosticWarning")

STORED = Path(__file__).parents[3] / "tests" / "data" / "stored"
SMALL = {"seed": 1, "instances": 8, "shots": 20, "plan": {"max_depth": 4, "instances": 4}}
CALLS = {
    "run": (reas.qiskit.run, {**SMALL, "calibration": False, "max_executions": 80}),
    "estimate": (reas.qiskit.estimate, {"budget": 1000, "max_executions": 300}),
}
either_call = pytest.mark.parametrize("name", CALLS)


class RuntimeJobNotFound(Exception):  # noqa: N818
    """IBM's name for it."""


class Service:
    """A sampler and its queue. The counts of a job depend only on what is in it."""

    def __init__(self, faults=(), fetches=False, refuses=None):
        self.faults, self.refuses, self.sent, self.queue = dict(faults), refuses, [], {}
        if fetches:
            self.backend = GenericBackendV2(1, ["rx", "rz", "sx", "x"], seed=1)
            self.backend.service = self

    def run(self, pubs):
        number = len(self.sent)
        if number == self.refuses:
            raise RuntimeError("the job was refused")
        self.sent.append(sum(pub.size for pub in pubs))
        angles = b"".join(pub.parameter_values.as_array().tobytes() for pub in pubs)

        def result():
            if number in self.faults:
                raise self.faults[number]
            stream = np.random.default_rng(zlib.crc32(angles))
            return StatevectorSampler(seed=stream).run(pubs).result()

        self.queue[str(number)] = job = SimpleNamespace(
            result=result,
            job_id=lambda: str(number),
            status=lambda: "ERROR" if number in self.faults else "QUEUED",
        )
        return job

    def job(self, job_id):
        if job_id not in self.queue:
            raise RuntimeJobNotFound
        return self.queue[job_id]


def call(name, sampler, angle=0.6, **more):
    circuit = QuantumCircuit(1)
    circuit.rx(angle, 0)
    function, options = CALLS[name]
    return function(circuit, "Z", sampler, **{**options, **more})


def fail(name, sampler, **more):
    with pytest.raises((RuntimeError, KeyboardInterrupt)) as caught:
        call(name, sampler, **more)
    return caught.value


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@either_call
def test_only_the_failed_job_is_sent_again(name, tmp_path):
    expected, path = call(name, whole := Service()), tmp_path / "saved.json"
    assert abs(expected.mean[0] - math.cos(0.6)) < 4 * expected.error[0]
    for number in (0, len(whole.sent) - 1):
        fail(name, first := Service({number: RuntimeError()}), checkpoint=path)
        found = call(name, second := Service(), checkpoint=path)
        assert second.sent == [whole.sent[number], *whole.sent[len(first.sent) :]]
        assert [*found.mean, *found.error] == pytest.approx([*expected.mean, *expected.error])
        assert set(contents(tmp_path)) <= {"saved.json", "saved.json.journal"}
        call(name, third := Service(), checkpoint=path)
        assert third.sent == []
        path.unlink()


class BlockingService(Service):
    """Its jobs are done when `run` returns. It keeps the files that a kill in each would leave."""

    def __init__(self, folder, faults=()):
        super().__init__(faults)
        self.folder, self.left = folder, []

    def run(self, pubs):
        self.left.append(contents(self.folder))
        job = super().run(pubs)
        job.done = lambda: True
        return job


@either_call
def test_a_kill_while_the_sampler_blocks_loses_no_earlier_job(name, tmp_path):
    call(name, whole := BlockingService(tmp_path), checkpoint=tmp_path / "saved.json")
    for number, files in enumerate(whole.left):
        (folder := tmp_path / str(number)).mkdir()
        for file, content in files.items():
            (folder / file).write_bytes(content)
        call(name, second := Service(), checkpoint=folder / "saved.json")
        assert second.sent == whole.sent[number:]


def test_a_job_that_fails_early_does_not_stop_the_rest(tmp_path):
    error = fail("run", BlockingService(tmp_path, {0: RuntimeError()}))
    assert [job.circuits.start for job in error.journal.jobs] == [4, 8, 12]


@either_call
def test_an_exception_carries_what_came_back(name):
    call(name, whole := Service())
    error = fail(name, Service(refuses=2))
    assert [len(job.counts) for job in error.journal.jobs] == whole.sent[:2]
    call(name, second := Service(), checkpoint=error.journal)
    assert second.sent == whole.sent[2:]


def test_a_journal_can_be_pickled_and_saved_and_jobs_made_smaller(tmp_path):
    error = pickle.loads(pickle.dumps(fail("run", Service({1: RuntimeError()}))))
    error.journal.save(tmp_path / "saved.json")
    call("run", second := Service(), checkpoint=tmp_path / "saved.json", max_executions=60)
    assert second.sent == [3, 1]


@either_call
def test_queued_jobs_are_fetched_though_the_device_has_new_figures(name, tmp_path):
    service = Service({0: KeyboardInterrupt()}, fetches=True)
    more = {"target": service.backend, "checkpoint": tmp_path / "saved.json"}
    expected = call(name, whole := Service(fetches=True), target=whole.backend)
    fail(name, service, **more)
    service.faults.clear()
    figures = InstructionProperties(duration=5e-8, error=0.01)
    service.backend.target.update_instruction_properties("rx", (0,), figures)
    assert call(name, service, **more).mean == pytest.approx(expected.mean)
    assert service.sent == whole.sent


def test_jobs_that_failed_or_are_gone_are_sent_again_but_not_for_a_lost_connection(tmp_path):
    service, path = Service({0: KeyboardInterrupt()}, fetches=True), tmp_path / "saved.json"
    fail("run", service, checkpoint=path)
    del service.queue["2"]

    def offline(_):
        raise ConnectionError

    service.backend.service = SimpleNamespace(job=offline)
    with pytest.raises(ConnectionError):
        call("run", service, checkpoint=path)
    assert len(service.sent) == 4
    service.backend.service = service
    call("run", service, checkpoint=path)
    assert len(service.sent) == 6


@either_call
def test_the_checkpoint_of_another_call_or_device_is_refused_untouched(name, tmp_path):
    path, service = tmp_path / "saved.json", Service(fetches=True)
    fail(name, Service({1: RuntimeError()}, fetches=True), checkpoint=path)
    before = contents(tmp_path)
    for change in ({"angle": 0.7}, {"seed": 2}):
        with pytest.raises(reas.ArgumentError, match="another call"):
            call(name, service, checkpoint=path, **change)
    service.backend.name = "elsewhere"
    with pytest.raises(reas.ArgumentError, match="elsewhere"):
        call(name, service, checkpoint=path)
    assert (service.sent, contents(tmp_path)) == ([], before)


@either_call
def test_a_finished_call_keeps_to_its_device_and_figures_until_it_is_deleted(name, tmp_path):
    path, service = tmp_path / "saved.json", Service(fetches=True)
    more = {"target": service.backend, "checkpoint": path}
    expected, before, sent = call(name, service, **more), contents(tmp_path), list(service.sent)
    figures = InstructionProperties(duration=5e-8, error=0.01)
    service.backend.target.update_instruction_properties("rx", (0,), figures)
    assert call(name, service, **more).mean == pytest.approx(expected.mean)
    service.backend.name = "elsewhere"
    with pytest.raises(reas.ArgumentError, match="elsewhere"):
        call(name, service, **more)
    assert (service.sent, contents(tmp_path)) == (sent, before)
    path.unlink()
    call(name, service, **more)
    assert len(service.sent) > len(sent)


@either_call
def test_a_bad_path_or_a_foreign_file_costs_no_shot(name, tmp_path):
    (tmp_path / "notes").write_text("[1]")
    service = Service()
    for path in (tmp_path / "absent" / "saved.json", tmp_path, tmp_path / "notes"):
        with pytest.raises(reas.Error):
            call(name, service, checkpoint=path)
    assert (service.sent, contents(tmp_path)) == ([], {"notes": b"[1]"})


def test_a_failed_write_leaves_the_file_whole(tmp_path, monkeypatch):
    fail("run", Service(refuses=1), checkpoint=tmp_path / "saved.json")
    before = contents(tmp_path)

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(reas.FileError, match="No space") as caught:
        call("run", Service(), checkpoint=tmp_path / "saved.json")
    assert contents(tmp_path) == before
    assert len(caught.value.journal.jobs) == 4


def test_any_executor_keeps_its_calibration(tmp_path):
    circuit, sent = reas.Circuit.from_qasm("qubit q; rx(0.6) q;"), []

    def executor(circuits, shots):
        sent.append(len(circuits))
        if len(sent) == 2:
            raise KeyboardInterrupt
        return reas.qiskit.SamplerExecutor(StatevectorSampler(seed=1))(circuits, shots)

    with pytest.raises(KeyboardInterrupt):
        reas.run(circuit, "Z0", executor, checkpoint=tmp_path / "saved.json", **SMALL)
    found = reas.run(circuit, "Z0", executor, checkpoint=tmp_path / "saved.json", **SMALL)
    assert sent[1:] == [16, 16]
    assert found.counts == reas.run(circuit, "Z0", executor, **SMALL).counts


class CirqSampler:
    def __init__(self, failing=None):
        self.failing, self.sent = failing, []

    def run_batch(self, programs, sweeps, shots):
        if len(self.sent) == self.failing:
            raise RuntimeError("the job failed")
        self.sent.append(sum(map(len, sweeps)))
        return cirq.Simulator(seed=len(self.sent)).run_batch(programs, sweeps, shots)


@pytest.mark.parametrize(
    ("function", "options"),
    [(reas.cirq.run, {**SMALL, "calibration": False}), (reas.cirq.estimate, {"budget": 1000})],
)
def test_cirq_goes_on_within_a_batch(function, options, tmp_path):
    qubit, target = cirq.LineQubit(0), reas.Target(1, max_circuits=7)
    for gate in ("rx", "rz", "x", "measure"):
        target.add_gate(gate)
    inputs = cirq.Circuit(cirq.rx(0.6)(qubit)), cirq.Z(qubit)
    options = {**options, "target": target, "checkpoint": tmp_path / "saved.json"}
    with pytest.raises(RuntimeError):
        function(*inputs, first := CirqSampler(failing=2), **options)
    found = function(*inputs, second := CirqSampler(), **options)
    function(*inputs, whole := CirqSampler(), **{**options, "checkpoint": None})
    assert first.sent + second.sent == whole.sent
    assert abs(found.mean[0] - math.cos(0.6)) < 4 * found.error[0]


def test_the_stored_journal_opens_whole(tmp_path):
    journal = reas.Journal.load(STORED / "journal.json")
    assert list(journal.jobs[0].counts) == [{"00": 3, "10": 1}, {"01": 4}]
    assert (journal.jobs[1].circuits, journal.jobs[1].id) == (range(2, 5), "d1")
    journal.save(tmp_path / "saved.json")
    stored = json.loads((STORED / "journal.json").read_text())
    assert json.loads((tmp_path / "saved.json").read_text()) == stored


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "not 2"),
        ('"device"', '"devise"', "devise"),
        ('"size": 2', '"size": 3', "counts of 2"),
        ('"first": 2', '"first": -2', "from number -2"),
        ('"first": 2', '"first": 2, "first": 2', "twice"),
        ('"01": 4', '"01": 0.5', "numbers of shots"),
        ('"id": "d1"', '"id": 1', "`id`"),
    ],
)
def test_a_damaged_journal_is_refused(old, new, message, tmp_path):
    (tmp_path / "saved.json").write_text((STORED / "journal.json").read_text().replace(old, new))
    with pytest.raises(reas.Error, match=message):
        reas.Journal.load(tmp_path / "saved.json")
