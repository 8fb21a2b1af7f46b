"""Templates written in bulk, against the same circuits written gate by gate."""

import gc
import weakref

import numpy as np
import pytest

import reas
from reas.circuit import GATES

qiskit = pytest.importorskip("qiskit")

from reas.qiskit import bulk, sampling, templates  # noqa: E402

START = 'OPENQASM 3; include "stdgates.inc"; qubit[3] q; bit[2] c;'
OTHERS = (
    "barrier q[0], q[2]; c[1] = measure q[1]; if (c[1]) rx(0.2) q[0]; delay[8dt] q[2]; reset q;"
)


@pytest.mark.parametrize("seed", range(4))
def test_every_gate_is_written_as_it_is_alone(seed):
    random, circuit = np.random.default_rng(seed), reas.Circuit.from_qasm(START + OTHERS)
    names = [name for name in GATES if name not in ("barrier", "delay", "measure", "reset")]
    for name in random.permutation(names * 3).tolist():
        code = GATES.index(name)
        qubits = random.permutation(3)[: reas._library.lib.reas_gate_num_qubits(code)].tolist()
        angles = random.uniform(-3, 3), reas.Parameter(f"p{len(circuit):03}")
        is_rotation = reas._library.lib.reas_gate_is_rotation(code)
        circuit.append(name, qubits, angles[random.integers(2)] if is_rotation else ())
    expected = reas.qiskit.to_qiskit(circuit)
    written = bulk.from_rows(circuit, *circuit.rows(), list(expected.parameters), None)
    assert list(written.data) == list(expected.data)
    values = random.uniform(-3, 3, expected.num_parameters)
    assert written.assign_parameters(values) == expected.assign_parameters(values)


def test_a_circuit_with_no_standard_gate_is_written():
    circuit = reas.Circuit.from_qasm(START + OTHERS)
    assert bulk.from_rows(circuit, *circuit.rows(), [], None) == reas.qiskit.to_qiskit(circuit)


def test_repeated_delays_keep_their_qubit_length_unit_and_condition():
    waits = "delay[8dt] q[0]; delay[8dt] q[1]; delay[9dt] q[0]; delay[8ns] q[0]; x q[0];"
    source = START + "c[0] = measure q[2];" + (waits + "if (c[0]) delay[8dt] q[0];") * 3
    circuit = reas.Circuit.from_qasm(source)
    written = bulk.from_rows(circuit, *circuit.rows(), [], None)
    assert list(written.data) == list(reas.qiskit.to_qiskit(circuit).data)


def test_templates_of_earlier_jobs_are_freed(monkeypatch):
    monkeypatch.setattr(templates, "_OPERATIONS_KEPT", 1)
    circuits = [reas.Circuit.from_qasm(START + "cz q[0], q[1];" * n) for n in range(1, 6)]
    batch = reas.Batch(lambda group: reas.Twirl(circuits[group], 1), 5, 1)
    jobs = sampling.jobs(batch, 1, max_executions=1)
    (pub,) = next(jobs)
    gc.collect()  # makes it old, as in a long job, so that only a full collection finds it
    first = weakref.ref(pub.circuit)
    del pub
    assert len(list(jobs)) == 4
    assert first() is None


@pytest.mark.parametrize("width", [1, 7, 8, 9])
def test_stray_bits_above_a_register_are_ignored(width):
    bits = qiskit.primitives.BitArray(np.full((3, (width + 7) // 8), 255, np.uint8), width)
    assert reas.Counts([sampling._joined([bits])], width) == [{"1" * width: 3}]
