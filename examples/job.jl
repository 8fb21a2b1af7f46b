# From a circuit to its ideal values, on a simulated device. Run it in this folder:
#     julia --project=../bindings/julia job.jl
using Reas

circuit = Reas.load(Circuit, "chain.qasm")
target = Reas.load(Target, "chain.target.json")

# A real device is any function from circuits and shots to their counts.
device = Simulator(NoiseModel(target; coherent=true))

println(estimate(circuit, ["Z1", "X1 X2"], device; target, budget=20_000))
