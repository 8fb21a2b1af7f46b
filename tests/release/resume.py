"""Finishes simulations that release 1.0.0 began. With the argument `save` it begins them."""

import sys
import warnings
from pathlib import Path

import numpy as np

import reas

warnings.simplefilter("ignore")
RESULTS = Path("tests/release/results")
OBSERVABLES = ["Z0", "X1 Y2", {"Z0 Z1": 0.5, "Y2": -2.0, "I": 0.25}]

symbolic = reas.Circuit.load("tests/data/stored/circuit.qasm")
dynamic = symbolic.bind([0.4])
rich_noise = reas.NoiseModel.load("tests/data/stored/noise.json")
table = reas.Calibration.load("tests/data/stored/calibration.json")

chain = reas.Circuit(4)
for _ in range(3):
    for qubit in range(4):
        chain.append("rx", qubit, 0.7)
    for pair in (0, 1), (2, 3), (1, 2):
        chain.append("rzz", pair, -1.2)
    chain.append("cz", (0, 1))
    chain.append("ry", 2, 0.2)
chain.measure_all()

coherent = reas.NoiseModel()
coherent.add_hamiltonian("rzz", {"Za Zb": 0.01, "Xa": 0.004}, scale="angle")
coherent.add_hamiltonian("x", {"Za": 0.02})
coherent.add_hamiltonian("idle", {"Za": 0.03})
stochastic = reas.NoiseModel.from_json(coherent.to_json())
stochastic.add_channel("rzz", "depolarizing", 0.05)
stochastic.add_channel("rx", "amplitude_damping", 0.03)
stochastic.set_readout(0.02, 0.05)


def twirl(circuit=chain, **options):
    return reas.Twirl(circuit, seed=11, **options)


CASES = {
    "plain-ideal": (chain, None, {"shots": 20}),
    "plain-noisy": (chain, stochastic, {"shots": 20, "seed": 5}),
    "plain-dynamic": (dynamic, rich_noise, {"shots": 10}),
    "default": (twirl(), coherent, {"state_qubits": [2, 0]}),
    "block": (twirl(block=3, idle=False), coherent, {}),
    "merge": (twirl(merge=True), coherent, {"shots": 20}),
    "positive": (twirl(positive=["rzz", "rx"]), coherent, {}),
    "spt": (twirl(spt=True, coupling=[(0, 1), (1, 2), (2, 3)]), rich_noise, {"trajectories": 2}),
    "readout": (twirl(readout=True), stochastic, {"shots": 20, "trajectories": 4}),
    "calibration": (twirl(positive=["rzz"], calibration=table), coherent, {}),
    "bound": (twirl(symbolic).bind([0.4]), rich_noise, {"shots": 10, "seed": 2**64 - 1}),
    "bound-device": (
        twirl(symbolic, merge=True, readout=True, positive=["rzz"]).bind([-0.9]),
        stochastic,
        {"shots": 10},
    ),
    "stored": (reas.Twirl.load("tests/data/stored/twirl.json"), rich_noise, {"shots": 10}),
    "statevector": (twirl(dynamic), stochastic, {"method": "statevector", "shots": 10}),
    "mps": (twirl(), coherent, {"method": "mps", "bond_limit": 8, "cutoff": 1e-14}),
    "mps-dynamic": (twirl(dynamic, readout=True), stochastic, {"method": "mps", "shots": 10}),
}


def run(name, instances):
    target, noise, settings = CASES[name]
    return reas.simulate(target, noise, OBSERVABLES, instances=instances, **settings)


for name in CASES:
    if sys.argv[1:] == ["save"]:
        run(name, range(3)).save(RESULTS / f"{name}.json")
    begun = reas.Result.load(RESULTS / f"{name}.json")
    merged, whole = reas.Result.merge([run(name, range(3, 8)), begun]), run(name, range(8))
    np.testing.assert_allclose(merged.values, whole.values, rtol=0, atol=1e-10, err_msg=name)
    if "shots" in CASES[name][2]:
        assert list(merged.counts) == list(whole.counts), name
    print(name, merged.run, merged.method, (merged.mean.round(6) + 0.0).tolist())
