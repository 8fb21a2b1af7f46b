"""The binding itself: signatures, ownership, errors, and each class's own methods."""

import copy
import gc
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import generate
import reas
from reas import _header
from reas._library import interruptibly, lib
from reas._table import Table

PACKAGE = Path(reas.__file__).parent
SOURCE = "qubit[2] q; bit[2] c; h q[0]; rzz(0.3) q[0], q[1]; rx(-0.2) q[1]; c = measure q;"


@pytest.fixture
def circuit():
    return reas.Circuit.from_qasm(SOURCE)


def python(code, **environment):
    variables = {**os.environ, "PYTHONPATH": str(PACKAGE.parent), **environment}
    return subprocess.run(
        [sys.executable, "-c", code], env=variables, capture_output=True, text=True
    )


def test_the_signatures_are_those_of_the_headers():
    assert generate.TARGET.read_text("utf-8") == generate.render(), (
        "run bindings/python/generate.py"
    )
    headers = "".join(path.read_text("utf-8") for path in generate.HEADERS.glob("*.h"))
    assert len(re.findall(r"^REAS_API\b", headers, re.MULTILINE)) == len(_header.FUNCTIONS)
    assert all(callable(getattr(lib, name)) for name in _header.FUNCTIONS)


def test_only_numpy_is_imported():
    extras = "{'qiskit', 'cirq', 'matplotlib', 'tqdm', 'dask', 'scipy', 'typing_extensions'}"
    assert python(f"import reas, sys; print({extras} & set(sys.modules))").stdout == "set()\n"


def test_a_missing_library_or_extra_is_explained():
    assert "set REAS_LIBRARY" in python("import reas", REAS_LIBRARY="/nowhere/libreas.so").stderr
    hidden = "import sys, reas; sys.modules['qiskit'] = None; reas.qiskit"
    assert "pip install 'reas[qiskit]'" in python(hidden).stderr


def test_each_failure_has_its_class(circuit, tmp_path):
    with pytest.raises(reas.ParseError, match="line 2, column 3"):
        reas.Circuit.from_qasm("qubit q;\nh r;")
    with pytest.raises(reas.ParseError, match="NUL"):
        reas.Circuit.from_qasm("qubit q;\0")
    with pytest.raises(reas.UnsupportedError, match="defcal"):
        reas.Circuit.from_qasm("defcal x $0 {}")
    with pytest.raises(reas.LimitError, match="65536"):
        reas.Circuit(70000)
    with pytest.raises(reas.FileError, match="absent"):
        reas.Circuit.load(tmp_path / "absent.qasm")
    with pytest.raises(reas.ArgumentError, match="NUL"):
        circuit.append("h\0x", 0)
    with pytest.raises(TypeError, match="unknown option 'merged'"):
        reas.Twirl(circuit, merged=True)
    with pytest.raises(TypeError, match=r"reas\.Calibration"):
        reas.Twirl(circuit, calibration=circuit)
    with pytest.raises(TypeError, match=r"reas\.Circuit"):
        reas.Twirl(SOURCE)


@pytest.mark.parametrize("bad", [-1, 2**32, 2**64])
def test_an_integer_out_of_range_does_not_wrap(circuit, bad):
    for call in (
        lambda: reas.Circuit(bad),
        lambda: circuit.append("x", bad),
        lambda: circuit.measure(0, bad),
        lambda: circuit.append_rows([[1, bad, 0, 0, 0]], [0]),
        lambda: reas.Twirl(circuit, block=bad),
        lambda: reas.Twirl(circuit, seed=bad * 2**32),
        lambda: reas.Twirl(circuit)[bad * 2**32],
        lambda: reas.Counts([{"01": bad * 2**32}], 2),
    ):
        with pytest.raises(reas.ArgumentError):
            call()
    assert circuit == reas.Circuit.from_qasm(SOURCE)


def test_objects_pickle_and_copy(circuit):
    table = reas.Calibration()
    table.set("rzz", (0, 1), 0.3, 0.01, 0.001)
    twirl = reas.Twirl(circuit, 2**64 - 1, calibration=table, readout=True)
    plan, experiment = reas.CalibrationPlan(circuit, 4), reas.Experiment(circuit, "X0", 5)
    data = reas.PhaseData()
    data.add(1, "cos", [70, 72], [30, 28])
    data.add(1, "sin", 95, 5)
    for clone in (lambda item: pickle.loads(pickle.dumps(item)), copy.deepcopy, copy.copy):
        for item in (circuit, table, reas.Pauli("-i X0 Y70", 90), reas.Counts([{"01": 3}, {}], 2)):
            assert clone(item) == item
        assert clone(twirl)[7] == twirl[7]
        assert clone(plan).circuit(70) == plan.circuits[70]
        assert clone(experiment).circuit(70) == experiment.circuits[70]
        assert clone(data).textbook() == data.textbook()


def test_files_round_trip(circuit, tmp_path):
    path = tmp_path / "größe.json"
    table = reas.Calibration(merge=True)
    table.set("rzz", (0, 1), 0.3, 0.01)
    for item in (
        reas.Twirl(circuit),
        reas.CalibrationPlan(circuit),
        reas.Experiment(circuit, "Z0"),
        table,
    ):
        item.save(path)
        assert type(item).load(path).to_json() == item.to_json()
    circuit.save(path)
    assert reas.Circuit.load(str(path)) == circuit


def test_a_borrowed_twirl_keeps_its_owner_alive(circuit):
    expected = reas.Experiment(circuit, "Z0").circuit(3)
    twirl = reas.Experiment(circuit, "Z0").circuits.twirl(0)
    gc.collect()
    _ = [reas.Experiment(circuit, "X1", seed=9) for _ in range(20)]
    assert twirl[3] == expected


def test_streamed_instances_take_no_more_memory():
    code = """
import reas, resource
text = "qubit[40] q; for int i in [1:20] { rx(0.1) q; cz q[0:19], q[20:39]; }"
circuit = reas.Circuit.from_qasm(text)
twirl, peaks = reas.Twirl(circuit), []
for count in (200, 20000):
    for index, instance in enumerate(twirl.instances(count)):
        twirl.qasm(index)
    peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
print(peaks[1] - peaks[0])
"""
    assert int(python(code).stdout) < 2000  # kB; the instances would take 900 MB


def test_ctrl_c_stops_a_long_table():
    twirl = reas.Twirl(reas.Circuit.from_qasm("qubit[50] q; for int i in [1:50] rx(0.1) q;"))

    def interrupt(*_):
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            twirl.parameters(12000)
    finally:
        signal.signal(signal.SIGALRM, previous)
    frame = next(entry for entry in caught.traceback if entry.name == "parameters")
    assert frame.locals["row"] < 6000


def test_ctrl_c_is_heard_while_c_is_busy():
    release = threading.Lock()
    release.acquire()

    def stuck():
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        release.acquire(timeout=60)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        interruptibly(stuck)
    signal.signal(signal.SIGINT, previous)
    release.release()
    long = reas.Circuit.from_qasm("qubit[100] q; for int i in [1:1000] h q;")
    assert reas.Twirl(long).circuit == long


def test_a_circuit_built_by_calls_is_the_one_in_text():
    built, gamma = reas.Circuit(2, 2), reas.Parameter("gamma")
    built.append("rzz", (0, 1), -(2 * gamma + 0.25).apply("sin") / gamma**2)
    built.delay(0, 35, "ns")
    built.barrier()
    built.measure(0, 1)
    built.append("x", 1, condition=reas.Condition.on(range(2), 2) | ~reas.Condition.on(0))
    built.reset(0)
    text = """input float gamma; qubit[2] q; bit[2] c;
        rzz(-sin(2.0 * gamma + 0.25) / gamma**2.0) q[0], q[1]; delay[35ns] q[0]; barrier q;
        c[1] = measure q[0]; if (c == 2 || !c[0]) x q[1]; reset q[0];"""
    assert built == reas.Circuit.from_qasm(text) == reas.Circuit.from_qasm(built.to_qasm())
    assert next(iter(built.bind({"gamma": 2}))).angle == pytest.approx(-np.sin(4.25) / 4)
    assert (built.depth(), built.depth(2), built.count_ops()["x"]) == (4, 1, 1)
    assert [op.clbit for op in built] == [None, None, None, 1, None, None]
    with pytest.raises(reas.ArgumentError, match="beta, gamma"):
        built.bind({"beta": 1})


def test_rows_go_out_and_in(circuit):
    other = reas.Circuit(2, 2)
    other.append_rows(*circuit.rows())
    assert other == circuit


def test_a_circuit_is_indexed_and_sliced(circuit):
    assert list(circuit[1:3]) == list(circuit)[1:3]
    assert circuit[-1] == reas.Operation("measure", (1,), clbit=1)


def test_pauli_strings():
    x, y = reas.Pauli("X0 Z70"), reas.Pauli("Y0")
    assert x * y == reas.Pauli("i Z0 Z70")
    assert not x.commutes(y)
    assert (x.masks, x.weight, x.num_qubits, (y * x).phase) == ((1, 1 << 70), 2, 71, 3)
    assert reas.Pauli.from_masks(*x.masks, 71) == x
    assert reas.Pauli("X0", 2).conjugated("cx", (0, 1)) == reas.Pauli("X0 X1")


def test_spt_leaves_only_fixed_one_qubit_rotations(circuit):
    angles = [op.angle for op in reas.spt(circuit, coupling=[(0, 1)]) if op.name in ("rx", "rz")]
    assert np.abs(angles).tolist() == [np.pi / 2] * 2


def test_counts_as_devices_return_them():
    wide = 1 << 69 | 5
    batch = [{"0x20_0000_0000_0000_0005": 2, wide: 1.0, f"1 {5:069b}": 4}, None]
    assert reas.Counts(batch, 70) == [{f"{wide:070b}": 7}, {}]
    with pytest.raises(reas.ArgumentError, match="shots"):
        reas.Counts([{"0": 0.4}], 1)


def test_decoding_undoes_the_flips(circuit):
    twirl = reas.Twirl(circuit, 1, readout=True)
    raw = [{2 ^ twirl.flips(index): 10} for index in range(8)]
    assert len({twirl.flips(index) for index in range(8)}) > 1
    assert [twirl.decode(k, counts) for k, counts in enumerate(raw)] == [{"10": 10}] * 8
    found = twirl.estimate(raw, ["Z0", {"Z1": 2.0, "I": 0.5}])
    assert found.mean.tolist() == [1, -1.5]
    assert found.rms_error([0, -1.5]).tolist() == [1, 0]
    with pytest.raises(reas.ArgumentError):
        twirl.decode(0, {"101": 1})


def test_the_table_binds_the_template_to_each_instance(circuit):
    twirl = reas.Twirl(circuit, 1, merge=True)
    table = twirl.parameters(range(3, 9))
    assert [twirl.template().bind(row) for row in table] == twirl[3:9]
    np.testing.assert_array_equal(twirl.parameters([8, 4]), table[[5, 1]])


def test_tables_show_their_entries_and_escape_html(circuit):
    table = reas.Calibration()
    table.set("rzz", (0, 1), 0.3, 0.01, 0.001)
    assert re.search(r"rzz +0, 1 +0\.300000 +\+1\.000e-02 +1\.0e-03", repr(table))
    assert table.shift("rzz", (1, 0), -0.3) == (-0.01, 0.001)
    report = reas.Twirl(circuit, calibration=table).report()
    assert [(r.gate, r.qubits) for r in report.uncorrected] == [("rx", (1,))]
    assert "<td>rx</td>" in report._repr_html_()
    plan = reas.CalibrationPlan(circuit)
    assert f"{len(plan.circuits)} circuits of 50 shots" in repr(plan)
    assert "<script" not in Table("<script>", ["<script>"], [["<script>"]])._repr_html_()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda c: reas.Twirl(c, seed=None), TypeError, "seed must be an integer"),
        (lambda c: reas.Twirl(c, merge="false"), TypeError, "merge must be True or False"),
        (lambda c: reas.Twirl(c, spt=["rx"]), TypeError, "spt must be True or False"),
        (lambda c: reas.Twirl(c, positive=True), TypeError, "names of gates"),
        (lambda c: reas.Twirl(c).parameters(-1), reas.ArgumentError, "cannot be -1"),
        (lambda c: reas.Twirl(c).decode(0, {(0, 1): 5}), TypeError, "bit 0 on the right"),
        (lambda c: reas.CalibrationPlan(c, budget=0), reas.ArgumentError, "above 0"),
        (lambda c: c.append("rx", 0, "3"), TypeError, "an angle is a number"),
        (lambda c: c.append("x", 0, condition=(0, 1)), TypeError, "Condition.on"),
        (lambda c: c[9], IndexError, "there are 5"),
        (lambda c: reas.run(c, "Z0", pytest.fail, shots=0), reas.ArgumentError, "one shot"),
    ],
)
def test_a_mistaken_argument_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call(reas.Circuit.from_qasm(SOURCE))


def test_arguments_may_come_in_their_usual_other_forms():
    circuit, angle = reas.Circuit(1, 1), reas.Parameter("a")
    circuit.append("rx", 0, np.array(0.25))
    circuit.append("rz", 0, angle)
    assert [op.angle for op in circuit.bind({angle: 0.5})] == [0.25, 0.5]
    twirl = reas.Twirl(circuit, idle=False, positive=None, exempt=None, coupling=None)
    assert "idle=False" in repr(twirl)
    assert twirl.decode(0, {np.uint8(1): np.float32(3)}) == {"1": 3}
