"""A default `estimate` of all 156 Z after 10 Ising steps on FakeKingston's map, with rx and rzz.

The sampler simulates the circuits that fall apart into pairs, which are those that calibrate and
learn, and returns random bits for the others. It runs IBM's own validation on every pub, and
encodes each job as IBM's client does. Its time is not counted. An argument names another method.
"""

import json
import resource
import sys
import time
import warnings
from collections import Counter

import numpy as np
import rustworkx
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter, library
from qiskit.primitives import BitArray, DataBin, PrimitiveResult, SamplerPubResult
from qiskit.transpiler import InstructionProperties
from qiskit_ibm_runtime import RuntimeEncoder
from qiskit_ibm_runtime.fake_provider import FakeKingston
from qiskit_ibm_runtime.utils import validations

import reas


def fractional_kingston():
    backend = FakeKingston()
    for gate, like in ((library.RXGate, "sx"), (library.RZZGate, "cz")):
        figures = backend.target[like].items()
        copied = {on: InstructionProperties(own.duration, own.error) for on, own in figures}
        backend.target.add_instruction(gate(Parameter("angle")), copied)
    return backend


def ising(backend):
    graph = backend.coupling_map.graph.to_undirected(multigraph=False)
    colours = rustworkx.graph_bipartite_edge_color(graph)
    circuit = QuantumCircuit(backend.num_qubits)
    for _ in range(10):
        circuit.rx(0.3, circuit.qubits)
        for link in sorted(colours, key=colours.get):
            circuit.rzz(0.6, *graph.get_edge_endpoints_by_index(link))
    return circuit


def is_in_pairs(circuit):
    links = {frozenset(op.qubits) for op in circuit.data if op.name in ("cz", "rzz")}
    return len(set().union(*links)) == 2 * len(links)


class Finished:
    def __init__(self, result):
        self.result = lambda: result


class CheckingSampler:
    def __init__(self, backend):
        self.backend, self.rng = backend, np.random.default_rng(0)
        self.own_seconds, self.payloads = 0, []
        self.noise = reas.NoiseModel.from_backend(backend)

    def simulated_bits(self, pub):
        circuit = reas.qiskit.from_qiskit(pub.circuit)
        rows = pub.parameter_values.as_array(pub.circuit.parameters).reshape(pub.size, -1)
        shots = []
        for row in rows:
            seed = int(self.rng.integers(2**63))
            settings = {"shots": pub.shots, "seed": seed, "trajectories": 8}
            result = reas.simulate(circuit.bind(row), self.noise, **settings)
            shots += Counter(result.counts[0]).elements()
        packed = BitArray.from_samples(shots, circuit.num_clbits).array
        return BitArray(packed.reshape(*pub.shape, pub.shots, -1), circuit.num_clbits)

    def random_bits(self, pub):
        shape = (*pub.shape, pub.shots, pub.circuit.num_clbits)
        return BitArray.from_bool_array(self.rng.random(shape, np.float32) < 0.5)

    def sample(self, pub):
        (register,) = pub.circuit.cregs
        bits = self.simulated_bits(pub) if is_in_pairs(pub.circuit) else self.random_bits(pub)
        return SamplerPubResult(DataBin(**{register.name: bits}, shape=pub.shape))

    def run(self, pubs):
        start = time.process_time()
        validations.validate_classical_registers(pubs)
        validations.validate_isa_circuits([pub.circuit for pub in pubs], self.backend.target)
        validations.validate_rzz_pubs(pubs)
        self.payloads.append(len(json.dumps({"pubs": pubs}, cls=RuntimeEncoder)))
        result = PrimitiveResult(list(map(self.sample, pubs)))
        self.own_seconds += time.process_time() - start
        return Finished(result)


def main(method="auto"):
    sampler = CheckingSampler(fractional_kingston())
    circuit, start = ising(sampler.backend), time.process_time()
    observables = [f"Z{qubit}" for qubit in range(circuit.num_qubits)]
    answer = reas.qiskit.estimate(circuit, observables, sampler, method=method, progress=False)
    seconds = time.process_time() - start - sampler.own_seconds
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"{seconds:.1f} s of one core and {memory:.2f} GiB")
    print(f"for {answer.job.price.seconds:.0f} device seconds, by {answer.job.method}")
    print(f"in {len(sampler.payloads)} jobs of up to {max(sampler.payloads) / 1e6:.1f} MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore", reas.DiagnosticWarning)
    main(*sys.argv[1:])
