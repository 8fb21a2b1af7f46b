"""A default `estimate` of all 156 Z after 10 Ising steps on FakeKingston's map, with rx and rzz.

The sampler returns random bits. It runs IBM's own validation on every pub, and encodes each job as
IBM's client does; the time of those two is not counted.
"""

import json
import resource
import time
import warnings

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


class Finished:
    def __init__(self, result):
        self.result = lambda: result


class CheckingSampler:
    def __init__(self, backend):
        self.backend, self.rng = backend, np.random.default_rng(0)
        self.own_seconds, self.payloads = 0, []

    def random_bits(self, pub):
        (register,) = pub.circuit.cregs
        bits = self.rng.random((*pub.shape, pub.shots, register.size), np.float32) < 0.5
        data = DataBin(**{register.name: BitArray.from_bool_array(bits)}, shape=pub.shape)
        return SamplerPubResult(data)

    def run(self, pubs):
        start = time.process_time()
        validations.validate_classical_registers(pubs)
        validations.validate_isa_circuits([pub.circuit for pub in pubs], self.backend.target)
        validations.validate_rzz_pubs(pubs)
        self.payloads.append(len(json.dumps({"pubs": pubs}, cls=RuntimeEncoder)))
        result = PrimitiveResult(list(map(self.random_bits, pubs)))
        self.own_seconds += time.process_time() - start
        return Finished(result)


def main():
    sampler = CheckingSampler(fractional_kingston())
    circuit, start = ising(sampler.backend), time.process_time()
    observables = [f"Z{qubit}" for qubit in range(circuit.num_qubits)]
    answer = reas.qiskit.estimate(circuit, observables, sampler, progress=False)
    seconds = time.process_time() - start - sampler.own_seconds
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"{seconds:.1f} s of one core and {memory:.2f} GiB")
    print(f"for {answer.job.price.seconds:.0f} device seconds")
    print(f"in {len(sampler.payloads)} jobs of up to {max(sampler.payloads) / 1e6:.1f} MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore", reas.DiagnosticWarning)
    main()
