"""A user's program, written against release 1.0.0."""

import pickle
import warnings

import numpy as np

import reas

warnings.simplefilter("ignore")
STORED = "tests/data/stored/"


def show(label, values, digits=6):
    print(label, (np.round(values, digits) + 0.0).tolist())


pauli = reas.Pauli("X0 Z70") * reas.Pauli("Y0")
print(pauli, pauli.weight, pauli.commutes(reas.Pauli("X70")), pauli.conjugated("cx", (0, 70)))

built = reas.Circuit(3, 1)
theta = built.add_parameter("theta")
built.append("u3", 0, (0.1, 0.2, 0.3))
built.append("rzz", (0, 1), 2 * theta)
built.append("ccx", (0, 1, 2))
built.measure(2, 0)
built.append("x", 1, condition=reas.Condition.on(0))
built.reset(2)
built.delay(0, 16, "ns")
built.barrier()
print(built.parameters, len(built), built.depth(2), sorted(built.count_ops().items()))
print(built.bind([0.25]).to_qasm(3))

dynamic = reas.Circuit.load(STORED + "circuit.qasm")
with open(STORED + "circuit.json") as file:
    print(reas.Circuit.from_json(file.read()) == dynamic)
for options in {}, {"block": 2, "idle": False}, {"positive": ["rzz"]}, {"spt": True}:
    print(reas.Twirl(dynamic, 3, **options).bind([0.4]).qasm(12345))
device = reas.Twirl(dynamic, 3, merge=True, readout=True).bind([0.4])
print(device.template().to_qasm(), device.flips(2), device.decode(2, {"011": 4}))
show("parameters", device.parameters(range(2)), 10)
print(pickle.loads(pickle.dumps(device))[5] == device[5], device.report().instance_gates)

print(reas.Twirl.load(STORED + "twirl.json").qasm(9))
print(reas.CalibrationPlan.load(STORED + "plan.json").circuit(3).to_qasm())
print(reas.Experiment.load(STORED + "experiment.json").circuit(1).to_qasm())
print(reas.NoiseModel.load(STORED + "noise.json").num_rules)
show("shift", reas.Calibration.load(STORED + "calibration.json").shift("rzz", (0, 1), 0.75)[0])
show("stored means", reas.Result.load(STORED + "result.json").mean)

circuit = reas.Circuit.load("tests/release/circuit.qasm")
noise = reas.NoiseModel.load("tests/release/noise.json")
print(reas.spt(circuit).to_qasm())
print([(found.kind, found.gate, found.qubits) for found in reas.audit(circuit, noise).findings])

plan = reas.CalibrationPlan(circuit, 1, max_depth=32, instances=8, shots=400)
print(len(plan.circuits), plan.shots, plan.num_layers, [r.gate for r in plan.rotations])
print([one.seed for one in reas.Batch.of(reas.Twirl(circuit, 8), 5).twirls()])
table = plan.fit(reas.simulate_plan(plan, noise))
show("shifts", [entry.shift for entry in table], 2)

twirl = reas.Twirl(circuit, seed=7)
observables = ["Z0", {"Y0 Z1": 0.5, "X1": 2.0}]
for method in "statevector", "mps":
    show(method, reas.simulate(twirl, noise, observables, instances=40, method=method).mean)
show("average", reas.simulate(twirl, noise, observables, method="average").mean)
show("plain", reas.simulate(circuit, noise, observables).mean)
kept = reas.simulate(twirl, noise, instances=4, state_qubits=[1])
show("distances", kept.trace_distances(reas.simulate(circuit, state_qubits=[1])))

experiment = reas.Experiment(circuit, observables, 2, instances=8)
counts = [
    reas.simulate(one, noise, shots=100, seed=seed).counts[0]
    for seed, one in enumerate(experiment.circuits)
]
print(len(counts), sorted(counts[0].items()))
show("estimates", experiment.estimate(counts).mean)


def device(batch, shots):
    results = (
        reas.simulate(group, noise, instances=batch.group_size, shots=shots, seed=seed)
        for seed, group in enumerate(batch.twirls())
    )
    return [outcomes for result in results for outcomes in result.counts]


run = reas.run(circuit, "Z0", device, instances=8, shots=100, calibration=False)
show("run", run.mean)

data = reas.PhaseData()
for depth in 1, 2, 4, 8:
    for setting, wave in ("cos", np.cos), ("sin", np.sin):
        plus = round(10**6 * (1 + 0.9 * wave(2.5 * depth)) / 2)
        data.add(depth, setting, plus, 10**6 - plus)
show("phase", [data.fit().angle, data.textbook().angle], 4)

try:
    reas.Circuit.from_qasm("qreg q[1];\nh r;")
except reas.ParseError as error:
    print("refused:", isinstance(error, reas.Error), "line 2" in str(error))
