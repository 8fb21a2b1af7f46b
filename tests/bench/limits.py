"""Input past each limit, and the growth of time and memory below them. `make limits` runs this.

Every case runs in a process of its own, under a cap of 4 GiB of address space. It fails if input is
not refused with the right words; times are only printed.
"""

import itertools
import json
import math
import multiprocessing
import re
import resource
import sys
import time
from functools import partial
from pathlib import Path

import reas

HEAD = 'OPENQASM 3; include "stdgates.inc"; '
NOISE = '{"format": "reas-noise", "version": 1, "rules": %s}'


def read(text):
    return partial(reas.Circuit.from_qasm, HEAD + text)


def doubling(levels, body="x a;"):
    gates = [f"gate g{i + 1} a {{ g{i} a; g{i} a; }}" for i in range(levels)]
    return f"gate g0 a {{ {body} }} {' '.join(gates)} qubit q; g{levels} q;"


def chain(width):
    return f"qubit[{width}] q; h q; for int i in [1:{width - 1}] {{ cx q[i - 1], q[i]; }}"


def simulation(width, method):
    return partial(reas.simulate, read(chain(width))(), observables=f"Z{width - 1}", method=method)


def wide_error():
    noise = reas.NoiseModel().add_hamiltonian("h", {"Xa X1 X2 X3 X4 X5 X6": 0.1}, qubits=0)
    return partial(reas.simulate, read(chain(7))(), noise, "Z6", method="pauli")


def many_terms():
    circuit = reas.Circuit.from_qasm(ising(40, 40))
    return partial(
        reas.simulate, circuit, None, "Z20", method="pauli", cutoff=0, memory_limit=2**26
    )


def many_layers():
    pairs = itertools.combinations(range(24), 2)
    gates = "".join(f"cz q[{a}], q[{b}]; barrier q;" for a, b in pairs)
    return partial(reas.LearningPlan, read("qubit[24] q;" + gates)())


def all_to_all():
    return partial(reas.NoiseModel.from_target, reas.Target(513).add_gate("cz", error=0.01))


# What to do, and words that the refusal must have.
REFUSALS = {
    "definitions that double": (lambda: read(doubling(100)), "limit"),
    "empty definitions that double": (lambda: read(doubling(100, "gphase(1);")), "limit|^$"),
    "deep brackets": (lambda: read(f"qubit q; rx({'(' * 10**6}1{')' * 10**6}) q;"), "200"),
    "a chain of signs": (lambda: read(f"qubit q; rx({'-' * 10**6}1) q;"), "200"),
    "a huge register": (lambda: read("qubit[4000000000] q;"), "65536"),
    "a huge classical register": (lambda: read("bit[4000000000] c;"), "1048576"),
    "a huge loop": (lambda: read("qubit q; for int i in [0:1000000000000] { x q; }"), "limit"),
    "nested loops": (
        lambda: read(f"qubit q; {'for int i in [0:999] { ' * 3} x q; }}}}}}"),
        "limit",
    ),
    "a loop over a register": (
        lambda: read("qubit[60000] q; for int i in [0:9999] { h q; }"),
        "limit",
    ),
    "a huge power": (
        lambda: read("gate g a, b, c { ccx a, b, c; } qubit[3] q; pow(1e15) @ g q[0], q[1], q[2];"),
        "limit",
    ),
    "a huge instance": (lambda: partial(reas.Twirl, read(chain(60000))()), "50 million"),
    "over 1 GiB of text": (lambda: partial(reas.Circuit.from_qasm, b" " * (2**30 + 1)), "1 GiB"),
    "deep JSON": (lambda: partial(reas.NoiseModel.from_json, NOISE % ("[" * 10**6)), "200"),
    "a state too large": (lambda: simulation(40, "statevector"), "memory limit"),
    "a state past the cap": (lambda: simulation(29, "statevector"), "memory"),
    "an average too large": (
        lambda: partial(
            reas.simulate, reas.Twirl(read(chain(14))()), observables="Z13", method="average"
        ),
        "limit",
    ),
    "an error too wide for pauli": (wide_error, "up to 6"),
    "too many Pauli terms": (many_terms, "memory limit"),
    "too many layers to learn": (many_layers, "256"),
    "noise on all pairs": (all_to_all, "512"),
    "a job of too many shots": (
        lambda: partial(reas.Job, read(chain(2))(), "Z1", budget=2**41),
        "2\\^40",
    ),
    "too many gains": (
        lambda: partial(reas.extrapolate, range(1, 34), [[1] * 33], [[0.1] * 33]),
        "32",
    ),
    "an infinite angle": (lambda: read("qubit q; rx(1e999) q;"), "finite|large|inf"),
    "a qubit used twice": (lambda: read("qubit q; cx q, q;"), "twice"),
    "a NUL in the text": (lambda: read("qubit q;\0"), "NUL"),
}


def ising(width, steps, angle=lambda step, link: 0.3 + link / 10**4):
    lines = [f"qreg q[{width}];"]
    for step in range(2 * steps):
        lines += [f"rx(0.3) q[{q}];" for q in range(width)]
        links = [*range(0, width - 1, 2), *range(1, width - 1, 2)]
        lines += [f"rzz({angle(step, q)}) q[{q}],q[{q + 1}];" for q in links]
    return 'OPENQASM 2.0; include "qelib1.inc";' + "\n".join(lines)


def stages(text):
    circuit = reas.Circuit.from_qasm(text)
    twirl, merged = reas.Twirl(circuit), reas.Twirl(circuit, merge=True)
    noise = reas.NoiseModel.from_json(NOISE % '[{"gate": "rzz", "hamiltonian": {"Za": 0.01}}]')
    return {
        "read": partial(reas.Circuit.from_qasm, text),
        "compile": partial(reas.Twirl, circuit),
        "instance": lambda: twirl[0],
        "text": lambda: twirl.qasm(0),
        "template": merged.template,
        "table": lambda: merged.parameters(10),
        "plan": partial(reas.CalibrationPlan, circuit),
        "audit": partial(reas.audit, twirl, noise),
        "save, load": lambda: reas.Twirl.from_json(twirl.to_json()),
    }


def definitions(count):
    gates = "".join(f"gate g{i}(t) a {{ rx(t) a; h a; }} g{i}(1) q;" for i in range(count))
    return {"read": read("qubit q; " + gates)}


def rules(count):
    pairs = [(i % 1000, (i % 1000 + 1 + i // 1000) % 1000) for i in range(count)]
    text = NOISE % json.dumps(
        [{"gate": "rzx", "qubits": p, "hamiltonian": {"Za": 0.01}} for p in pairs]
    )
    noise = reas.NoiseModel.from_json(text)
    gates = "".join(f"rzx(1) q[{a}], q[{b}];" for a, b in pairs)
    twirl = reas.Twirl(read("qubit[1000] q;" + gates)(), idle=False)
    return {
        "read": partial(reas.NoiseModel.from_json, text),
        "audit": partial(reas.audit, twirl, noise),
    }


def angles(count):
    circuit = read(f"qubit q; for int i in [1:{count}] {{ rx(i * 1e-5) q; }}")()
    table = reas.Calibration()
    for i in range(1, count + 1):
        table.set("rx", 0, i * 1e-5, 1e-7)
    text, noise = table.to_json(), reas.NoiseModel.from_json(NOISE % "[]")
    return {
        "table": partial(reas.Calibration.from_json, text),
        "compile": partial(reas.Twirl, circuit, calibration=table),
        "plan": partial(reas.CalibrationPlan, circuit),
        "simulate": partial(reas.simulate, reas.Twirl(circuit), noise, "Z0"),
    }


GROWTH = {
    "100 to 1,000 qubits": lambda n: stages(ising(100 * n, 16)),
    "16 to 160 steps": lambda n: stages(ising(100, 16 * n)),
    "10,000 to 100,000 definitions": lambda n: definitions(10**4 * n),
    "10,000 to 100,000 rules": lambda n: rules(10**4 * n),
    "10,000 to 100,000 angles": lambda n: angles(10**4 * n),
}


def refusal(name):
    resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
    work = REFUSALS[name][0]()
    start = time.perf_counter()
    try:
        work()
    except reas.Error as error:
        return time.perf_counter() - start, str(error)
    return time.perf_counter() - start, ""


def memory(field):
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def costs(name, factor):
    found = {}
    for stage, work in GROWTH[name](factor).items():
        reas._library.ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
        before, seconds = memory("VmRSS"), math.inf
        for _ in range(3):
            start = time.process_time()
            work()
            seconds = min(seconds, time.process_time() - start)
        found[stage] = seconds, memory("VmHWM") - before
    return found


def main():
    wrong = 0
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, (_, words) in REFUSALS.items():
            seconds, message = pool.apply_async(refusal, [name]).get(60)
            right = re.search(words, message)
            wrong += not right
            print(f"{seconds:6.3f} s  {name}: {'' if right else 'WRONG: '}{message or 'read'}")
        for name in GROWTH if "growth" in sys.argv else ():
            small, large = (pool.apply(costs, [name, factor]) for factor in (1, 10))
            print(name)
            for stage, (seconds, peak) in large.items():
                print(
                    f"  {stage:12}{seconds * 1e3:9.2f} ms, {seconds / small[stage][0]:5.1f} x"
                    f"{small[stage][1]:9.1f} to {peak:6.1f} MiB"
                )
    return wrong


if __name__ == "__main__":
    sys.exit(main())
