"""From a circuit to its ideal values, on a simulated device. In this folder: python job.py"""

import reas

circuit = reas.Circuit.load("chain.qasm")
target = reas.Target.load("chain.target.json")

# A real device is any function from circuits and shots to their counts.
device = reas.Simulator(reas.NoiseModel.from_target(target, coherent=True))

print(reas.estimate(circuit, ["Z1", "X1 X2"], device, target=target, budget=20_000))
