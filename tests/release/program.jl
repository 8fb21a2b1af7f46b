# A user's program, written against release 1.0.0.
using Reas

stored(type, format) = Reas.load(type, "tests/data/stored/$format.json")
means(found) = [round(estimate.value; digits=6) + 0.0 for estimate in found]

pauli = Pauli("X0 Z70") * Pauli("Y0")
println(repr(conjugate!(pauli, :h, 70)), " ", weight(pauli), " ", commutes(pauli, Pauli("Z70")))

built = Circuit(2, 1)
measure!(barrier!(gate!(gate!(reset!(built, 1), :ry, 0, 1.0), :rzz, (1, 0), -0.3)), 1, 0)
println([op.gate for op in built], "\n", qasm(spt(built); version=3))

dynamic = Reas.load(Circuit, "tests/data/stored/circuit.qasm")
bound = bind(Twirl(dynamic; seed=9, readout=true, positive=:rzz), [-0.4])
println(parameter_names(dynamic), " ", cost(bound).instance_gates, "\n", qasm(bound, 4))
rows = parameters!(zeros(num_parameters(bound), 2), bound, 3:4)
println(round(sum(rows); digits=9), " ", decode(bound, 4, Dict("011" => 7)))

println(qasm(stored(Twirl, "twirl"), 3))
println(qasm(first(circuits(stored(CalibrationPlan, "plan")))))
println(qasm(first(circuits(stored(Experiment, "experiment")))))
println(round(shift(stored(Calibration, "calibration"), :rzz, (0, 1), 0.75).value; digits=6))

circuit = Reas.load(Circuit, "tests/release/circuit.qasm")
noise = Reas.load(NoiseModel, "tests/release/noise.json")
observables = ["Z0", ["Y0 Z1" => 0.5, "X1" => 2]]
twirl = Twirl(circuit; seed=7)
part(instances) = simulate(twirl, noise; observables, instances)
println(means(estimates(merge(part(10:39), part(0:9)))))
println(means(estimates(simulate(twirl, noise; observables, method=:average))))

plan = CalibrationPlan(circuit; seed=1, max_depth=32, instances=8, shots=400)
println(round(shift(calibrate(plan, noise), :rzz, (0, 1), 0.9).value; digits=2))
experiment = Experiment(circuit, observables; seed=2, instances=8)
measured = [
    only(counts(simulate(one, noise; shots=100, seed))) for
    (seed, one) in enumerate(circuits(experiment))
]
println(means(estimates(experiment, measured)))
