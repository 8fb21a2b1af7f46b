"""The shots that one energy of LiH takes, beside those of `run`, which gives all bases the same.

The Hamiltonian is that of the STO-3G basis at 1.6 Å, on 12 qubits. The state is Hartree-Fock's
with small rotations, as in the middle of a VQE. The simulated device has a readout error of 1 %.
"""

import itertools
import warnings

import numpy as np
from pyscf import ao2mo, gto, scf
from qiskit.quantum_info import SparsePauliOp

import reas

REPEATS = 4


def lithium_hydride():
    """The Jordan-Wigner Hamiltonian; the electrons; the mean field's energy."""
    molecule = gto.M(atom="Li 0 0 0; H 0 0 1.6", basis="sto-3g", verbose=0)
    field = scf.RHF(molecule).run()
    orbitals = field.mo_coeff
    count = orbitals.shape[1]
    one_body = orbitals.T @ field.get_hcore() @ orbitals
    two_body = ao2mo.restore(1, ao2mo.kernel(molecule, orbitals), count)

    def lowering(mode):
        terms = [("Z" * mode + p, range(mode + 1), w) for p, w in (("X", 0.5), ("Y", 0.5j))]
        return SparsePauliOp.from_sparse_list(terms, 2 * count)

    pairs = list(itertools.product(range(count), repeat=2))
    hops = {
        (p, q): sum(lowering(2 * p + s).adjoint() @ lowering(2 * q + s) for s in (0, 1)).simplify()
        for p, q in pairs
    }
    one_body = one_body - np.einsum("prrq->pq", two_body) / 2
    parts = [one_body[pair] * hops[pair] for pair in pairs]
    parts += [two_body[a + b] / 2 * hops[a] @ hops[b] for a in pairs for b in pairs]
    (hamiltonian,) = reas.qiskit.observables(SparsePauliOp.sum(parts).simplify(atol=1e-8))
    return hamiltonian, molecule.nelectron, field.e_tot - molecule.energy_nuc()


def ansatz(electrons, size, seed):
    circuit, rng = reas.Circuit(12), np.random.default_rng(seed)
    for qubit in range(electrons):
        circuit.append("x", qubit)
    for qubit in range(12):
        circuit.append("ry", qubit, rng.normal(0, size))
    for qubit in [*range(0, 11, 2), *range(1, 11, 2)]:
        circuit.append("cz", (qubit, qubit + 1))
    return circuit


def main():
    hamiltonian, electrons, hartree_fock = lithium_hydride()
    exact = reas.simulate(ansatz(electrons, 0, 0), None, hamiltonian).mean[0]
    assert abs(exact - hartree_fock) < 1e-6
    noise = reas.NoiseModel().set_readout(p01=0.01, p10=0.01)
    print(f"{len(hamiltonian)} terms\n{'':36}    shots   circuits  bar, mHa  RMS error")
    rows = {}
    for seed in range(REPEATS):
        circuit, device = ansatz(electrons, 0.2, seed), reas.Simulator(noise, seed=seed)
        exact = reas.simulate(circuit, None, hamiltonian).mean[0]
        even = reas.run(circuit, hamiltonian, device, seed=seed, calibration=False)
        found = {"run": (sum(even.counts.shots), len(even.counts), even)}
        for method in ("suppress", "auto"):
            sizes = []

            def counting(circuits, shots, device=device, sizes=sizes):
                sizes.append(len(circuits))
                return device(circuits, shots)

            keywords = {"precision": even.error[0], "method": method, "exempt": "ry", "seed": seed}
            answer = reas.estimate(circuit, hamiltonian, counting, progress=False, **keywords)
            found[f"estimate, {method}, to that bar"] = answer.job.shots_spent, sum(sizes), answer
        for name, (shots, circuits, result) in found.items():
            figures = shots, circuits, result.error[0] ** 2, (result.mean[0] - exact) ** 2
            rows.setdefault(name, []).append(figures)
    for name, figures in rows.items():
        shots, circuits, *squares = np.mean(figures, axis=0)
        bar, error = 1e3 * np.sqrt(squares)
        print(f"{name:36} {shots:8.0f} {circuits:10.0f} {bar:9.2f} {error:10.2f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", reas.DiagnosticWarning)
    main()
