"""Light cones and Pauli propagation, on a map that no state vector can hold."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Pauli, Statevector
from qiskit.transpiler import CouplingMap

import reas

LINKS = sorted({tuple(sorted(link)) for link in CouplingMap.from_heavy_hex(7).get_edges()})
WIDTH = 115


def ising(qubits, steps, field=0.6):
    circuit = QuantumCircuit(len(qubits))
    for _ in range(steps):
        circuit.rx(field, circuit.qubits)
        for link in LINKS:
            if set(link) <= set(qubits):
                circuit.rzz(-0.9, *map(qubits.index, link))
    return circuit


def whole(steps, field=0.6):
    return reas.qiskit.from_qiskit(ising(range(WIDTH), steps, field))


def exact_z(qubit, steps):
    cone = {qubit}
    for _ in range(steps - 1):
        cone |= {end for link in LINKS if cone & set(link) for end in link}
    cone = sorted(cone)
    return Statevector(ising(cone, steps)).expectation_value(Pauli("Z"), [cone.index(qubit)]).real


@pytest.mark.parametrize("method", ["auto", "statevector", "mps", "average", "pauli"])
def test_every_method_gives_what_qiskit_does_for_the_cone(method):
    qubits = range(0, WIDTH, 9)
    result = reas.simulate(whole(3), None, [f"Z{qubit}" for qubit in qubits], method=method)
    assert result.mean == pytest.approx([exact_z(qubit, 3) for qubit in qubits], abs=1e-6)


def test_the_mean_over_twirls_is_that_of_many_instances():
    circuit = whole(2)
    noise = reas.NoiseModel().add_hamiltonian("rzz", {"Za": 0.1, "Xa Zb": 0.08})
    noise.add_channel("rzz", "amplitude_damping", 0.03)
    arguments = reas.Twirl(circuit, seed=1, virtual=True), noise, ["Z24", "Y60"]
    drawn = reas.simulate(*arguments, instances=2000)
    mean = reas.simulate(*arguments, method="pauli").mean
    assert np.all(abs(drawn.mean - mean) < 4 * drawn.error)
    assert np.all(abs(reas.simulate(circuit, None, arguments[2]).mean - mean) > 6 * drawn.error)


def test_an_executor_shares_out_the_observables():
    observables = [f"Z{qubit}" for qubit in range(7)] + [{"X3": 2, "I": 1}]
    keywords = {"method": "pauli", "cutoff": 1e-5, "state_qubits": [4]}
    arguments, heard = (whole(4), None, observables), []
    with ThreadPoolExecutor(2) as pool:
        more = {"executor": pool, "chunk_size": 3, "progress": lambda *seen: heard.append(seen)}
        shared = reas.simulate(*arguments, **keywords, **more)
    assert shared.to_json() == reas.simulate(*arguments, **keywords).to_json()
    assert len(heard) == 3
    assert heard[-1] == (8, 8)


def test_a_hard_circuit_warns_and_its_result_remembers():
    with pytest.warns(reas.SimulationWarning, match="`pauli` dropped .* of observable 1,"):
        result = reas.simulate(whole(12), None, ["I", "Z24"], method="pauli", cutoff=1e-2)
    kept = pickle.loads(pickle.dumps(result))
    assert [doubt.code for doubt in kept.diagnostics] == ["truncated"]
    assert kept.dropped_norms[0] == 0
    assert kept.dropped_norms[1] >= kept.discarded_weight**0.5 > 0.1


def test_the_cutoff_is_in_units_of_the_largest_term():
    values = [
        reas.simulate(whole(3), None, {"Z24": size}, method="pauli", cutoff=1e-4).mean[0] / size
        for size in (1e-9, 1, 1e9)
    ]
    assert values == pytest.approx([values[1]] * 3, rel=1e-12)


def test_pauli_refuses_a_checkpoint(tmp_path):
    with pytest.raises(reas.ArgumentError, match="no instances for a checkpoint"):
        reas.simulate(whole(1), None, "Z0", method="pauli", checkpoint=tmp_path / "run.json")


def test_many_small_terms_that_add_up_are_not_lost_in_silence():
    small = {f"Z{first} Z{second}": 1e-4 for first in range(100) for second in range(first)}
    arguments = whole(2, field=0.1), None, {"Z0": 1, **small}
    exact = reas.simulate(*arguments, method="pauli", cutoff=1e-9).mean[0]
    with pytest.warns(reas.SimulationWarning, match="`pauli` dropped"):
        result = reas.simulate(*arguments, method="pauli", cutoff=1e-3)
    assert 0.3 < exact - result.mean[0] < result.dropped_norms[0] * (1 + sum(small.values()))


def test_a_part_beside_a_long_chain_keeps_its_state_vector():
    block = QuantumCircuit(10)
    for _ in range(8):
        block.rx(0.7, block.qubits)
        for qubit in range(9):
            block.rzz(0.9, qubit, qubit + 1)
    both = QuantumCircuit(70).compose(block, range(10))
    for qubit in range(10, 69):
        both.cz(qubit, qubit + 1)
    result = reas.simulate(reas.qiskit.from_qiskit(both), None, "Z5", bond_limit=2)
    exact = Statevector(block).expectation_value(Pauli("Z"), [5]).real
    assert result.mean[0] == pytest.approx(exact, abs=1e-12)


def test_wide_cones_with_little_entanglement_run_as_one_chain():
    circuit = reas.Circuit(80)
    for _ in range(5):
        for qubit in range(80):
            circuit.append("rx", qubit, 0.1)
        for link in sorted({tuple(sorted(link)) for link in CouplingMap.from_grid(20, 4)}):
            circuit.append("rzz", link, 0.02)
    observables = [f"Z{qubit}" for qubit in range(80)]
    result = reas.simulate(circuit, None, observables)
    assert result.method == "mps"
    propagated = reas.simulate(circuit, None, observables, method="pauli", cutoff=1e-7)
    assert result.mean == pytest.approx(propagated.mean, abs=1e-5)
    assert "by pauli: 0.87" in repr(propagated)
