"""Random circuits through `reas.qiskit.run` and `reas.cirq.run`, against exact values.

The samplers here work out each circuit's outcomes exactly, with that library's own matrices, and
hand out shots in proportion. So an estimate is off by rounding to whole shots, and no more.
"""

import random
from types import SimpleNamespace

import cirq
import numpy as np
import pytest
import sympy
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Parameter, library
from qiskit.primitives import BitArray, DataBin, PrimitiveResult, SamplerPubResult
from qiskit.quantum_info import SparsePauliOp
from qiskit.transpiler import CouplingMap

import reas
from oracle import apply, branches

pytestmark = pytest.mark.filterwarnings("ignore::reas.DiagnosticWarning")
SHOTS = 4000
TOLERANCE = 0.01
VALUES = {"a": 0.7, "b": -1.3}
PAULIS = {"X": cirq.X, "Y": cirq.Y, "Z": cirq.Z}


def draw_steps(draws, width):
    """Steps (kind, qubits, detail) of a circuit, and the measurements that end it.

    A last gate on each measured qubit keeps those early measurements from being final.
    """
    used = draws.sample(range(width), draws.randint(2, min(width, 3)))
    steps, measured = [("ry", [qubit], draws.uniform(0.3, 2.8)) for qubit in used], []
    for _ in range(draws.randint(3, 9)):
        kind = draws.choice(["rx", "rz", "rzz", "rxx", "h", "cx", "cz", "swap", "measure", "if"])
        kind = "reset" if draws.random() < 0.05 else kind
        on = draws.sample(used, 2 if kind in ("rzz", "rxx", "cx", "cz", "swap") else 1)
        if kind in ("measure", "if") and len(measured) < 2:
            measured.append(draws.choice(used))
            steps.append(("measure", measured[-1:], len(measured) - 1))
        if kind == "if":
            steps.append((kind, on, (draws.randrange(len(measured)), draws.randrange(2))))
        elif kind != "measure":
            steps.append((kind, on, draws.choice(["a", "b", draws.uniform(-4, 4)])))
    steps += [("ry", [qubit], 0.4) for qubit in sorted(set(measured))]
    rounds = draws.choice([0, 1, 1, 2])
    return steps, [draws.sample(used, draws.randint(1, len(used))) for _ in range(rounds)]


def angle_of(detail, symbols):
    return 2 * symbols[detail] - symbols["a"] * symbols["b"] if detail in symbols else detail


def draw_labels(draws, width):
    """Pauli strings with qubit 0 first. Short ones are seldom zero by symmetry."""
    supports = [draws.sample(range(width), size) for size in (1, 1, 2, 2)]
    return [
        "".join(draws.choice("XYZ") if q in on else "I" for q in range(width)) for on in supports
    ]


def expectation(states, label):
    total = 0
    for state in states:
        image = state
        for qubit, letter in enumerate(label):
            if letter != "I":
                image = apply(image, cirq.unitary(PAULIS[letter]), [qubit])
        total += np.vdot(state, image).real
    return total


def in_proportion(states):
    """For each shot, the branch that it takes."""
    edges = np.cumsum([np.vdot(state, state).real for state in states])
    return np.searchsorted(edges, (np.arange(SHOTS) + 0.5) / SHOTS)


def draw_options(draws):
    sizes = {"instances": 2, "shots": SHOTS, "calibration": False}
    return {"seed": draws.randrange(99), "merge": draws.random() < 0.5, **sizes}


class ExactQiskitSampler:
    def run(self, pubs):
        return SimpleNamespace(result=lambda: PrimitiveResult(list(map(self.result, pubs))))

    def result(self, pub):
        tables = []
        for circuit in pub.parameter_values.bind_all(pub.circuit):
            states, records = zip(*branches(circuit), strict=True)
            bits = [[record.get(bit, 0) for bit in range(circuit.num_clbits)] for record in records]
            tables.append(np.array(bits, bool)[in_proportion(states)])
        data = {}
        for register in pub.circuit.cregs:
            columns = [pub.circuit.find_bit(bit).index for bit in register]
            data[register.name] = BitArray.from_bool_array(np.array(tables)[..., columns], "little")
        return SamplerPubResult(DataBin(**data, shape=pub.shape))


def check_qiskit(seed):
    draws = random.Random(seed)
    width, symbols = draws.randint(2, 4), {name: Parameter(name) for name in VALUES}
    steps, endings = draw_steps(draws, width)
    circuit = QuantumCircuit(QuantumRegister(width, "q"), ClassicalRegister(2, "early"))
    for kind, on, detail in steps:
        if kind == "measure":
            circuit.measure(on[0], detail)
        elif kind == "if":
            with circuit.if_test((circuit.clbits[detail[0]], detail[1])):
                circuit.rx(1.1, on[0])
        else:
            angles = library.get_standard_gate_name_mapping()[kind].params
            getattr(circuit, kind)(*[angle_of(detail, symbols) for _ in angles], *on)
    values = {parameter.name: VALUES[parameter.name] for parameter in circuit.parameters}
    labels = draw_labels(draws, width)
    states = [state for state, _ in branches(circuit.assign_parameters(values))]

    if draws.random() < 0.7:
        device = draws.randint(width, 4)
        circuit = transpile(
            circuit,
            coupling_map=CouplingMap.from_line(device),
            basis_gates=["rz", "sx", "x", "cx", "rzz", "if_else", "reset"],
            initial_layout=draws.sample(range(device), width),
            optimization_level=draws.randint(0, 1),
            seed_transpiler=seed,
        )
    places = circuit.layout.final_index_layout() if circuit.layout else range(width)
    for number, ending in enumerate(endings):
        circuit.add_register(register := ClassicalRegister(len(ending), f"last{number}"))
        circuit.measure([places[qubit] for qubit in ending], register)
    operators, moves = [SparsePauliOp(label[::-1]) for label in labels], draws.random() < 0.5
    if not moves:
        operators = [operator.apply_layout(circuit.layout) for operator in operators]
    values = {parameter: VALUES[parameter.name] for parameter in circuit.parameters}
    options = {"values": values, "apply_layout": moves, **draw_options(draws)}
    result = reas.qiskit.run(circuit, operators, ExactQiskitSampler(), **options)
    wanted = [expectation(states, label) for label in labels]
    np.testing.assert_allclose(result.mean, wanted, atol=TOLERANCE, err_msg=f"seed {seed}")


def cirq_branches(circuit, qubits):
    """The unnormalised state and the bits of each key, for each course that a run can take."""
    start = np.zeros([2] * len(qubits))
    start.flat[0] = 1
    courses = [(start, {})]
    for op in circuit.all_operations():
        on = [qubits.index(qubit) for qubit in op.qubits]
        if isinstance(op.gate, cirq.MeasurementGate):
            key = op.gate.key
            for qubit, inverted in zip(on, op.gate.full_invert_mask(), strict=True):
                courses = [
                    (
                        apply(state, np.diag([1 - bit, bit]), [qubit]),
                        {**record, key: (*record.get(key, ()), bit ^ inverted)},
                    )
                    for state, record in courses
                    for bit in (0, 1)
                ]
        else:
            matrices = cirq.kraus(op.without_classical_controls())
            firing = [course for course in courses if fires(op, course[1])]
            courses = [course for course in courses if not fires(op, course[1])]
            courses += [(apply(s, m, on[::-1]), record) for s, record in firing for m in matrices]
        courses = [course for course in courses if np.linalg.norm(course[0]) > 1e-9]
    return courses


def fires(op, record):
    if not op.classical_controls:
        return True
    store = cirq.ClassicalDataDictionaryStore()
    for key, bits in record.items():
        store.record_measurement(cirq.MeasurementKey(key), bits, cirq.LineQubit.range(len(bits)))
    return all(test.resolve(store) for test in op.classical_controls)


class ExactCirqSampler(cirq.Sampler):
    def run_sweep(self, program, params, repetitions=1):
        results = []
        for point in cirq.to_resolvers(params):
            circuit = cirq.resolve_parameters(program, point)
            states, records = zip(
                *cirq_branches(circuit, sorted(circuit.all_qubits())), strict=True
            )
            taken = in_proportion(states)
            bits = {key: np.array([record[key] for record in records])[taken] for key in records[0]}
            results.append(cirq.ResultDict(params=point, measurements=bits))
        return results


def check_cirq(seed):
    draws = random.Random(seed)
    width, symbols = draws.randint(2, 4), {name: sympy.Symbol(name) for name in VALUES}
    steps, endings = draw_steps(draws, width)
    qubits = draws.sample(cirq.GridQubit.rect(2, 3), width)
    gates = {"rx": cirq.X, "ry": cirq.Y, "rz": cirq.Z, "rxx": cirq.XX, "rzz": cirq.CZ}
    fixed = {"h": cirq.H, "cx": cirq.CX, "cz": cirq.CZ, "swap": cirq.SWAP, "reset": cirq.reset}

    def measure(on, key):
        return cirq.measure(*on, key=key, invert_mask=tuple(draws.random() < 0.5 for _ in on))

    circuit = cirq.Circuit(cirq.I.on_each(qubits))
    for kind, numbers, detail in steps:
        on = [qubits[number] for number in numbers]
        if kind == "measure":
            circuit.append(measure(on, f"early{detail}"))
        elif kind == "if":
            key = f"early{detail[0]}"
            test = cirq.BitMaskKeyCondition(key, target_value=detail[1], equal_target=True)
            circuit.append(cirq.rx(1.1).on(*on).with_classical_controls(test))
        elif kind in gates:
            circuit.append(gates[kind](*on) ** angle_of(detail, symbols))
        else:
            circuit.append(fixed[kind](*on))
    labels = draw_labels(draws, width)
    states = [state for state, _ in cirq_branches(cirq.resolve_parameters(circuit, VALUES), qubits)]
    for number, ending in enumerate(endings):
        circuit.append(measure([qubits[qubit] for qubit in ending], f"last{number}"))
    strings = [cirq.DensePauliString(label).on(*qubits) for label in labels]
    options = {"values": VALUES, **draw_options(draws)}
    result = reas.cirq.run(circuit, strings, ExactCirqSampler(), **options)
    wanted = [expectation(states, label) for label in labels]
    np.testing.assert_allclose(result.mean, wanted, atol=TOLERANCE, err_msg=f"seed {seed}")


@pytest.mark.parametrize("check", [check_qiskit, check_cirq])
@pytest.mark.parametrize(
    "seeds", [range(8), pytest.param(range(8, 80), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_estimates_are_the_exact_values(check, seeds):
    for seed in seeds:
        check(seed)
