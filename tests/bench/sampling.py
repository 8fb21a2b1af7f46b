"""Twirling, estimating and Pauli algebra beside their peers. `make bench-sampling` runs this.

A peer's conversion and start-up are left out. reas is timed from Python, and compiles its twirl
inside the timed call. Each time is the best of several runs, and outputs are compared first.
"""

import ctypes
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import cirq
import numpy as np
import qiskit.qasm2
import samplomatic
import stim
from qiskit import QuantumCircuit
from qiskit.circuit import pauli_twirl_2q_gates
from qiskit.primitives import BitArray
from qiskit.quantum_info import Operator, SparsePauliOp
from samplomatic.transpiler import generate_boxing_pass_manager

import reas


def memory(field):
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def measure(work, count, repeats=5):
    """The least seconds for each of `count` items, and the MiB that the first run added at most."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before, times, peak = memory("VmRSS"), [], None
    for _ in range(repeats):
        start = time.perf_counter()
        work(count)
        times.append(time.perf_counter() - start)
        peak = memory("VmHWM") - before if peak is None else peak
    return min(times) / count, peak


def on_two_threads(work):
    def both(count):
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(work, [count // 2] * 2))

    return both


def report(title, ours, peers, floor=None):
    print(f"{title}\n  {'reas':32}{ours[0] * 1e6:12.3f} µs {ours[1]:8.1f} MiB")
    for name, (seconds, peak) in peers.items():
        print(f"  {name:32}{seconds * 1e6:12.3f} µs {peak:8.1f} MiB {seconds / ours[0]:9.2f} x")
    if floor:
        print(f"  copying the same bytes takes {floor * 1e6:.3f} µs: reas {ours[0] / floor:.1f} x")
    sys.stdout.flush()


def copy_time(size, fresh=False):
    source, target = np.ones(size, np.uint8), np.ones(size, np.uint8)
    copy = source.copy if fresh else partial(np.copyto, target, source)
    return measure(lambda n: [copy() is None for _ in range(n)], 1 + 10**8 // size)[0]


def ising_with_cz(width=100, steps=16):
    """The paper's chain, forward and back, with `cz` on its links."""
    forward = QuantumCircuit(width)
    for _ in range(steps):
        forward.rx(0.1 * np.pi, range(width))
        for left in [*range(0, width - 1, 2), *range(1, width - 1, 2)]:
            forward.cz(left, left + 1)
    return forward.compose(forward.inverse())


def ours_of(circuit):
    return reas.Circuit.from_qasm(qiskit.qasm2.dumps(circuit))


def operator(circuit):
    custom = qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS
    return Operator(qiskit.qasm2.loads(circuit.to_qasm(), custom_instructions=custom))


def instances_and_text():
    small = ising_with_cz(6, 2).compose(ising_with_cz(6, 1).reverse_bits())
    small.rx(0.3, 0)
    assert operator(reas.Twirl(ours_of(small))[1]).equiv(pauli_twirl_2q_gates(small, seed=1))
    theirs = ising_with_cz()
    circuit = ours_of(theirs)
    assert circuit.count("cz") == 3168

    def circuits(count):
        for _ in reas.Twirl(circuit).instances(count):
            pass

    def texts(count):
        twirl = reas.Twirl(circuit)
        for k in range(count):
            twirl.qasm(k)

    def peer_circuits(count):
        return pauli_twirl_2q_gates(theirs, seed=1, num_twirls=count)

    def peer_texts(count):
        for instance in peer_circuits(count):
            qiskit.qasm2.dumps(instance)

    twirl = reas.Twirl(circuit)
    for title, ours, peer, count, size in (
        ("Instances as circuits", circuits, peer_circuits, 100, 16 * len(twirl[0])),
        ("Instances as OpenQASM", texts, peer_texts, 6, len(twirl.qasm(0))),
    ):
        for threads, run in (("one thread", lambda w: w), ("two threads", on_two_threads)):
            peers = {"Qiskit": measure(run(peer), count)}
            report(f"{title}, {threads}", measure(run(ours), 4000), peers, copy_time(size))


def virtual_twirl():
    def circuits(twirl, count):
        for _ in twirl.instances(count):
            pass

    def table(twirl, count):
        twirl.parameters(count)

    circuit = ours_of(ising_with_cz())
    merged = reas.Twirl(circuit, merge=True)
    for options in ({"virtual": True}, {"virtual": True, "balance": 32}):
        twirl = reas.Twirl(circuit, **options)
        for title, work in (("Instances", circuits), ("Rows", table)):
            peers = {"merged": measure(partial(work, merged), 500)}
            report(f"{title} with {options}", measure(partial(work, twirl), 500), peers)

    target = reas.Target(100, dt=1e-9).add_gate("rz").set_lifetimes(t1=2e-4, t2=2e-4)
    target.add_gate("rx", duration=6e-8, error=3e-4).add_gate("rzz", duration=6e-7, error=5e-3)
    target.set_range("rzz", 0, np.pi / 2)
    links = [*range(0, 99, 2), *range(1, 99, 2)]
    step = "rx(0.3) q;" + "".join(f"rzz(-0.6) q[{q}], q[{q + 1}];" for q in links)
    for options in ({"virtual": True, "positive": "rzz"}, {"target": target, "balance": 32}):
        for steps in (50, 500, 5000):
            deep = reas.Circuit.from_qasm(f"qubit[100] q; for int i in [1:{steps}] {{ {step} }}")
            seconds, _ = measure(lambda _, c=deep, o=options: reas.Twirl(c, **o), 1, 3)
            each = f"{seconds / len(deep) * 1e9:.0f} ns a gate"
            print(f"Compiling {len(deep):,} gates with {', '.join(options)}: {each}")


def samplex_of(circuit):
    circuit = circuit.measure_all(inplace=False)
    return samplomatic.build(generate_boxing_pass_manager().run(circuit))


def cirq_of(circuit):
    line = cirq.LineQubit.range(circuit.num_qubits)
    return cirq.Circuit(
        (cirq.CZ if op.name == "cz" else cirq.rx(op.params[0])).on(
            *(line[circuit.find_bit(qubit).index] for qubit in op.qubits)
        )
        for op in circuit.data
    )


def check_tables_agree():
    small = ising_with_cz(4, 1)
    small.rx(0.3, 0)
    twirl = reas.Twirl(ours_of(small), merge=True)
    assert operator(twirl.template().bind(twirl.parameters(2)[1])).equiv(small)
    template, sweep = cirq.transformers.CZGaugeTransformer.as_sweep(cirq_of(small), N=2)
    resolved = cirq.unitary(cirq.resolve_parameters(template, sweep[1]))
    assert Operator(resolved).reverse_qargs().equiv(small)
    template, samplex = samplex_of(small)
    sample = samplex.sample({}, num_randomizations=1, rng=1)
    bound = template.assign_parameters(sample["parameter_values"][0].astype(float))
    bound.remove_final_measurements()
    # Its readout twirl leaves a Pauli, which only moves and turns the entries.
    entries = [np.sort(abs(Operator(c).data), axis=0) for c in (bound, small)]
    assert np.allclose(*entries, atol=1e-5)


def parameter_table():
    check_tables_agree()
    theirs = ising_with_cz()
    circuit, (_, samplex) = ours_of(theirs.measure_all(inplace=False)), samplex_of(theirs)

    def ours(count):
        return reas.Twirl(circuit, merge=True, readout=True).parameters(count)

    sweep = partial(cirq.transformers.CZGaugeTransformer.as_sweep, cirq_of(theirs))
    # One call is mostly the template's set-up, so take the cost of each further row.
    few, many = (measure(lambda n: sweep(N=n), n, 1) for n in (1, 5))
    cirq_row = max((5 * many[0] - few[0]) / 4, 1e-9), many[1]
    floor = copy_time(ours(1000).nbytes, fresh=True) / 1000
    for threads, run in ((1, ours), (2, on_two_threads(ours))):
        sample = partial(samplex.sample, {}, rng=1, max_workers=threads)
        peers = {"samplomatic (single precision)": measure(sample, 1000, 2)}
        peers |= {"Cirq": cirq_row} if threads == 1 else {}
        report(f"Parameter table, a row, {threads} thread(s)", measure(run, 1000), peers, floor)


def observables():
    random = np.random.default_rng(1)
    shots = random.integers(0, 256, (10**6, 13), np.uint8) & random.integers(0, 256, 13, np.uint8)
    shots[:, 0] &= 15
    bits = BitArray(shots, 100)
    supports = [random.choice(100, 1 + i % 10, replace=False).tolist() for i in range(1000)]
    texts = [" ".join(f"Z{q}" for q in support) for support in supports]
    theirs = [SparsePauliOp.from_sparse_list([("Z" * len(s), s, 1)], 100) for s in supports]

    def ours(_):
        return reas.Estimates.from_counts([bits], texts, 100).mean

    def halves(_):
        parts = [BitArray(half, 100) for half in np.split(shots, 2)]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda part: reas.Estimates.from_counts([part], texts, 100), parts))

    # All 1,000 would take many minutes, so its time is that of a line through 1 and 21.
    found = []
    few, many = (
        measure(lambda n: found.append(bits.expectation_values(theirs[:n])), n, 1) for n in (1, 21)
    )
    peer = few[0] + 999 * (21 * many[0] - few[0]) / 20, many[1]
    assert np.allclose(ours(1)[:21], found[1], atol=1e-12)
    for title, work in (("one thread", ours), ("two threads", halves)):
        peers, floor = {"Qiskit (one thread, from 21)": peer}, copy_time(shots.size)
        report(f"1,000 observables from a million shots, {title}", measure(work, 1), peers, floor)


def pauli_algebra():
    random = np.random.default_rng(1)
    words = ["".join(random.choice(list("IXYZ"), 10_000)) for _ in range(100)]
    theirs = [stim.PauliString(word) for word in words]
    ours = [reas.Pauli(" ".join(f"{p}{q}" for q, p in enumerate(word))) for word in words]
    for i in range(99):
        assert ours[i].commutes(ours[i + 1]) == theirs[i].commutes(theirs[i + 1])
        assert 1j ** (ours[i] * ours[i + 1]).phase == (theirs[i] * theirs[i + 1]).sign

    def products(strings, count):
        total = strings[0].copy()
        for string in strings * (count // 100):
            total *= string

    def commutators(strings, count):
        commutes = strings[0].commutes
        return [commutes(string) for string in strings * (count // 100)]

    for title, work in (("Product", products), ("Commutation", commutators)):
        peers = {"Stim": measure(partial(work, theirs), 50_000, 9)}
        report(f"{title}, 10,000 qubits", measure(partial(work, ours), 50_000, 9), peers)


def calibration_fit():
    for width in (6, 100):
        links = [*range(0, width - 1, 2), *range(1, width - 1, 2)]
        layer = "".join(f"rzz({0.3 + q / 200}) q[{q}], q[{q + 1}];" for q in links)
        circuit = reas.Circuit.from_qasm(f"qreg q[{width}];" + 16 * f"rx(pi / 10) q; {layer}")
        plan = reas.CalibrationPlan(circuit)
        dictionaries = list(reas.simulate_plan(plan, reas.NoiseModel.plausible(circuit)))
        seconds, _ = measure(lambda _, p=plan, d=dictionaries: p.fit(d), 1)
        size = f"{len(plan.rotations)} rotations, {len(dictionaries)} circuits"
        print(f"Fitting a chain of {width} qubits from dictionaries ({size}): {seconds:.3f} s")


if __name__ == "__main__":
    twirls = instances_and_text, parameter_table, virtual_twirl
    for row in (*twirls, observables, pauli_algebra, calibration_fit):
        if row.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            row()
