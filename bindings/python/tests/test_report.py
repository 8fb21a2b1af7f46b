"""A twirl's cost and gain in audits and reports, against dense matrices and closed forms."""

import math
import warnings

import numpy as np
import pytest
from scipy.linalg import expm

import reas

PAULIS = {"I": np.eye(2), "X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": np.diag([1, -1])}
PHASES = {"rz", "z", "s", "sdg", "barrier", "delay", "measure"}


def parse(statements, qubits=2):
    return reas.Circuit.from_qasm(f"qubit[{qubits}] q; {statements}")


def device(qubits=2, pair_time=1e-7, pulse_error=2e-4, **figures):
    target = reas.Target(qubits, **figures).add_gate("rz", duration=0, error=0)
    for gate in "sx", "x":
        target.add_gate(gate, duration=4e-8, error=pulse_error)
    for qubit in range(qubits - 1):
        target.add_gate("cz", (qubit, qubit + 1), duration=pair_time, error=3e-3)
    return target.set_lifetimes(1e3, 1e3)


def ladder(qubits):
    steps = (f"sx q[{q + 1}]; cz q[{q}], q[{q + 1}]; sx q[{q + 1}];" for q in range(qubits - 1))
    return parse("sx q[0];" + " ".join(steps), qubits)


def doubts(make):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        made = make()
    assert len(heard) == len(made.diagnostics)
    return [doubt.code for doubt in made.diagnostics]


def on_two(letters, qubits):
    placed = dict(zip(qubits, letters, strict=True))
    return np.kron(*(PAULIS[placed.get(qubit, "I")] for qubit in (0, 1)))


def matrix(op):
    if op.name == "cx":
        return (np.eye(4) + sum(s * on_two(p, op.qubits) for s, p in CX)) / 2
    axis, angle = ("X", math.pi / 2) if op.name == "sx" else (op.name[1:].upper(), op.angle)
    return expm(-0.5j * angle * on_two(axis, op.qubits))


CX = [(1, "ZI"), (1, "IX"), (-1, "ZX")]


@pytest.mark.parametrize("seed", range(5))
def test_coherent_errors_on_two_qubits_add_up_as_dense_matrices_say(seed):
    random = np.random.default_rng(seed)
    circuit, noise, errors = reas.Circuit(2), reas.NoiseModel(2), {}
    for name, width in {"rx": 1, "rz": 1, "sx": 1, "cx": 2, "rzx": 2, "ryy": 2}.items():
        letters, weight = random.choice(list("XYZ"), 2), random.normal() * 1e-5
        noise.add_hamiltonian(name, {f"{letters[0]}0 {letters[1]}1": weight, "Y1": weight})
        errors[name] = width, expm(-1j * weight * (on_two(letters, (0, 1)) + on_two("Y", [1])))
    for name in random.choice(list(errors), 40):
        qubits = random.permutation(2)[: errors[name][0]].tolist()
        circuit.append(str(name), qubits, *([random.normal()] if name[0] == "r" else []))
    ideal = real = np.eye(4)
    for op in circuit:
        ideal, real = matrix(op) @ ideal, errors[op.name][1] @ matrix(op) @ real
    wanted = 1 - abs(np.trace(ideal.conj().T @ real) / 4) ** 2
    assert reas.audit(circuit, noise).circuit_coherent == pytest.approx(wanted, rel=2e-3)


def test_a_twirl_makes_errors_add_as_chances_and_a_table_removes_the_shift():
    circuit = parse("for int i in [1:50] { rzz(0.3) q[0], q[1]; }")
    static = reas.NoiseModel(2).add_hamiltonian("rzz", {"Za Zb": 1e-3})
    found = reas.audit(circuit, static)
    assert found.circuit_coherent == pytest.approx(0.05**2)
    assert found.instance_coherent == pytest.approx(50e-6, rel=0.35)
    assert found.verdict == "helps"
    overshoot = reas.NoiseModel(2).add_hamiltonian("rzz", {"Za Zb": 1e-3}, scale="angle")
    assert reas.audit(circuit, overshoot).verdict == "neutral"
    table = reas.calibrate(circuit, overshoot, seed=1)
    corrected = reas.audit(reas.Twirl(circuit, calibration=table), overshoot)
    assert corrected.instance_coherent < 0.05 * corrected.circuit_coherent


@pytest.mark.parametrize(
    "options",
    [{}, {"merge": True}, {"spt": True}, {"virtual": True, "positive": "rzz", "readout": True}],
)
def test_inserted_errors_are_those_of_the_gates_that_instances_have_in_excess(options):
    circuit = parse(
        "bit[3] c; sx q; rx(0.4) q[0]; rzz(0.3) q[0], q[1]; rzz(0.3) q[1], q[2];"
        "rzz(-0.3) q[0], q[2]; c = measure q;",
        3,
    )
    noise, p = reas.NoiseModel(3), 1e-4
    for gate in "sx", "x", "y", "rx", "ry", "rzz", "rzx", "rxz", "rzy", "ryz", "rxx", "rxy":
        noise.add_channel(gate, "pauli", [p, 0, 0], on="a")

    def pulses(instance):
        return sum(op.name not in PHASES for op in instance)

    twirl = reas.Twirl(circuit, seed=1, **options)
    counted, found = [pulses(k) for k in twirl[:400]], reas.audit(twirl, noise)
    assert found.own_errors == pytest.approx(7 * p)
    assert found.inserted_errors == pytest.approx((np.mean(counted) - 7) * p, rel=0.05)
    assert found.inserted_errors > 0
    assert found.circuit_pulses == 7
    assert max(counted) - 7 <= found.added_pulses == twirl.report().added_pulses


def test_the_audit_counts_the_drift_and_the_decay_of_passing_time():
    noise = reas.NoiseModel(2).set_duration("sx", 0).set_detuning(1e3).set_zz(3e3, (0, 1))
    circuit = parse("sx q; delay[2us] q; sx q;")
    found = reas.audit(circuit, noise.set_lifetimes(1e-3, 1e-3), virtual=True)
    z, zz = math.pi * 1e3 * 2e-6, math.pi * 3e3 * 2e-6 / 2
    assert found.circuit_coherent == pytest.approx(2 * z**2 + zz**2)
    assert found.own_errors == pytest.approx(2 * 0.75 * 2e-3, rel=2e-3)
    assert found.circuit_seconds == found.instance_seconds == pytest.approx(2e-6)
    held = parse("sx q; rzz(0.3) q[0], q[1]; delay[2us] q; rzz(0.3) q[0], q[1]; sx q; sx q;")
    (stays,) = reas.audit(held, noise, virtual=True, positive="rzz").findings
    assert (stays.kind, stays.gate, stays.term) == ("coherent", "idle", "Z0 Z1")
    assert stays.size == pytest.approx(zz)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"merge": True},
        {"virtual": True},
        {"target": device().add_gate("id", duration=0, error=0)},
    ],
)
@pytest.mark.filterwarnings("ignore:.*has no duration")
def test_the_audit_predicts_the_infidelity_that_the_timed_simulator_finds(options):
    """On halves of Bell pairs, a state's infidelity is the chance of any error."""
    period = "sx q[0]; cz q[0], q[1]; delay[300ns] q[0]; cz q[0], q[1]; sx q[1];"
    noise = reas.NoiseModel(4).set_duration("sx", 4e-8).set_duration("cz", 1e-7)
    noise.set_detuning(5e3, [0, 1]).set_zz(8e3, (0, 1))
    circuit = parse("id q; barrier q;" + 4 * period)
    twirl = reas.Twirl(circuit, seed=1, **options)

    def infidelity(instance):
        whole = parse("h q[0]; h q[1]; cx q[0], q[2]; cx q[1], q[3]; barrier q;", 4)
        whole = whole.compose(instance, [0, 1])
        ideal, real = (
            reas.simulate(whole, n, state_qubits=range(4)).state() for n in (None, noise)
        )
        return 1 - np.trace(ideal @ real).real

    found, simulated = reas.audit(twirl, noise), np.mean([infidelity(k) for k in twirl[:100]])
    assert found.circuit_coherent == pytest.approx(infidelity(circuit), rel=0.02)
    assert found.instance_coherent == pytest.approx(simulated, rel=0.25)


def test_a_virtual_twirl_leaves_phases_on_first_and_last_stretches():
    circuit = parse("cz q[0], q[1]; sx q; cz q[0], q[1]; sx q; cz q[0], q[1];")
    noise = reas.NoiseModel(2).add_hamiltonian("cz", {"Za": 0.01, "Xb": 0.01})
    found = reas.audit(circuit, noise, virtual=True)
    assert [(f.kind, f.term, f.occurrences) for f in found.findings] == [("edge", "Z0", 2)]
    assert "first or last stretch" in found.report


@pytest.mark.parametrize("options", [{}, {"merge": True}, {"spt": True}, {"idle": False}])
@pytest.mark.parametrize("flip", ["x q[1];", "ry(pi) q[1];", "sx q[1]; barrier q; sx q[1];"])
def test_a_twirl_warns_when_it_undoes_an_echo(flip, options):
    circuit = parse(f"h q; cz q[0], q[1]; delay[1us] q[1]; {flip} delay[1us] q[1]; h q;")
    assert doubts(lambda: reas.Twirl(circuit, **options)) == ["undone_echo"]
    assert doubts(lambda: reas.Twirl(circuit, virtual=True)) == []


@pytest.mark.parametrize("between", ["", "x q; x q;", "sx q;", "x q; reset q;"])
def test_delays_that_form_no_echo_get_no_warning(between):
    circuit = parse(f"h q; delay[1us] q; {between} delay[1us] q; h q;", 1)
    assert doubts(lambda: reas.Twirl(circuit)) == []


def test_an_echo_is_judged_by_what_the_twirl_does_to_it():
    circuit = parse("h q; delay[1us] q; x q; delay[1us] q; h q;", 1)
    noise = reas.NoiseModel(1).add_hamiltonian("delay", {"Za": 5e4}, scale="duration")
    with pytest.warns(reas.InputWarning, match="qubit 0.*spin echo.*virtual=True"):
        undone = reas.audit(circuit, noise)
    assert undone.circuit_coherent < 1e-20
    assert undone.instance_coherent == pytest.approx(0.1**2 / 2, rel=0.3)
    assert undone.verdict == "harms"
    assert "undoes a spin echo" in undone.report
    for kept in {"virtual": True}, {"block": 100}:
        assert reas.audit(circuit, noise, **kept).instance_coherent < 1e-20


def test_a_report_prices_pulses_and_time_by_the_target():
    circuit, target = ladder(12), device(12)
    merged = reas.Twirl(circuit, merge=True)
    with pytest.warns(reas.InputWarning, match="own pulses.*target="):
        report = merged.report(target)
    added = merged[0].count_ops()["sx"] - 23
    assert (report.circuit_pulses, report.added_pulses) == (23 + 11, added)
    assert report.own_errors == pytest.approx(23 * 1.5 * 2e-4 + 11 * 1.25 * 3e-3, rel=1e-3)
    assert report.inserted_errors == pytest.approx(added * 1.5 * 2e-4, rel=1e-3)
    assert report.circuit_seconds == pytest.approx(12 * 4e-8 + 11 * 1e-7)
    assert report.instance_seconds == pytest.approx(24 * 4e-8 + 11 * 1e-7)
    assert report.verdict == "harms"
    free = reas.Twirl(circuit, virtual=True).report(target)
    assert (free.added_pulses, free.inserted_errors, free.diagnostics) == (0, 0, ())
    assert free.instance_seconds == free.circuit_seconds
    assert doubts(lambda: reas.Twirl(ladder(2), merge=True).report(target)) == []


def test_a_report_says_what_a_target_twirl_chose_and_why():
    circuit = parse("sx q; for int i in [1:12] { cz q[0], q[1]; cz q[1], q[2]; } sx q; sx q;", 3)
    report = reas.Twirl(circuit, target=device(3, pair_time=5e-7, zz=6e4)).report()
    for words in "to redraw", "to decouple", "ZZ of 60 kHz", "detuning of 20 kHz", "`zz`":
        assert words in str(report)
    assert report.verdict == "helps"
    assert sum(report.added_for.values()) == report.added_pulses
    assert set(report.added_for) == {"redraw", "decoupling"}
    quiet = reas.Twirl(ladder(2), target=device()).report()
    assert "no redraw or decoupling would pay" in quiet.summary


def test_a_report_says_when_no_shot_is_free_of_errors():
    for error, hopeless in (1e-4, False), (0.05, True):
        report = reas.Twirl(ladder(30), virtual=True).report(device(30, pulse_error=error))
        assert ("Hardly a shot" in report.summary) == hopeless


def test_a_missing_figure_is_named():
    twirl, words = reas.Twirl(ladder(2), virtual=True), "count as 0, such as for sx on qubit 1"
    assert "count as 0" not in twirl.report(device()).summary
    assert words in twirl.report(device().add_gate("sx", 1, duration=4e-8)).summary
    noise = reas.NoiseModel(2).set_duration("cz", 1e-7).set_duration("sx", 4e-8, [0])
    assert words in reas.audit(twirl, noise).report


def test_a_report_claims_nothing_without_figures():
    bare = reas.Target(2).add_gate("rz").add_gate("sx").add_gate("cz")
    for target in None, bare:
        report = reas.Twirl(ladder(2), merge=True).report(target)
        assert (report.verdict, report.own_errors, report.circuit_seconds) == (
            "unknown",
            None,
            None,
        )
    source = "input float t; qubit[2] q; rx(t) q[0]; cz q[0], q[1];"
    symbolic = reas.Twirl(reas.Circuit.from_qasm(source), target=device())
    assert (symbolic.report().verdict, symbolic.report().circuit_pulses) == ("unknown", 3)
    assert symbolic.bind([0.3]).report().own_errors > 0
    with pytest.raises(reas.UnsupportedError, match="no `cx` on qubits 0, 1"):
        reas.Twirl(parse("cx q[0], q[1];")).report(device())


@pytest.mark.parametrize("virtual", [False, True])
def test_the_gain_of_a_fold_is_that_of_the_errors_in_its_report(virtual):
    """The gain skips the coherent errors that a report follows, which must change no other."""
    target = device(3).set_lifetimes(1e-4, 8e-5)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", reas.DiagnosticWarning)
        twirls = [reas.Twirl(ladder(3).fold(n), target=target, virtual=virtual) for n in (1, 3)]
        plain, folded = (r.own_errors + r.inserted_errors for r in (t.report() for t in twirls))
    assert reas.noise_gain(*twirls) == pytest.approx(folded / plain, rel=1e-12)
