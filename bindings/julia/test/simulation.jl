@testset "audits and reports" begin
    twirl = Twirl(Circuit("qubit q; rx(1) q; rx(1) q;"))
    noise = channel!(hamiltonian!(NoiseModel(), :rx, ["Xa" => 0.01]; direction=:+), :rx, :dephasing, 0.002)
    found = Audit(twirl, noise)
    (; kind, gate, qubits, term, size, occurrences, remedy) = first(found.findings)
    @test (kind, gate, qubits, term, occurrences, remedy) == (:shift, :rx, [0], "X0", 2, :calibration)
    @test size ≈ shift(noise, :rx, 0, 1) ≈ 0.01
    @test found.own_errors ≈ 0.004 && found.inserted_errors == 0 && found.summary.circuit_pulses == 2
    @test Report(twirl).verdict == :unknown && ismissing(Report(twirl).circuit_seconds)

    target = gate!(gate!(Target(1), :rx; duration=3e-8, error=1e-3), :rz; duration=0, error=0)
    weighed = Report(Twirl(Circuit(twirl); virtual=true), target)
    @test weighed.circuit_seconds ≈ 6e-8 && weighed.added_pulses == 0
    # On one qubit, the chance of a Pauli error is 3/2 of the average infidelity.
    @test weighed.own_errors ≈ 3e-3 rtol = 0.01
end

@testset "noise models" begin
    flipped(noise) = only(expectation_values(simulate(Circuit("qubit q; x q;"), noise; observables="Z0", method=:average)))
    # An average infidelity e shrinks a Bloch vector by 1 - 2e.
    @test flipped(Reas.device_noise(; t1=1, t2=1, times=(0, 0), errors=(0.01, 0.05))) ≈ -0.98
    @test flipped(gate_error!(NoiseModel(), :x; error=0.02, time=0, t1=1, t2=1)) ≈ -0.96
    open = dilation!(NoiseModel(; environment=1, dt=1e-9), :x, :amplitude_damping, 0.25, 0)
    @test flipped(open) ≈ -0.5
    @test flipped(environment!(open; state=["Ze0" => -1], hamiltonian=["Ze0" => 0.1])) ≈ -1
    @test Reas.num_environment(Reas.random_noise(2, 0.01)) == 2
    @test occursin("idle", Reas.to_json(channel!(NoiseModel(), :idle, :dephasing, 0.1)))
end

@testset "simulators" begin
    pair = Circuit("qreg q[2]; rxx(1) q[0], q[1];")
    # Each rxx keeps cos(1) of Z0, and turns sin(1) of it into a term on two qubits.
    chain = Circuit("qreg q[3]; rxx(1) q[0], q[1]; rzz(1) q[1], q[2]; rxx(1) q[0], q[1];")
    cut = @test_logs (:warn,) simulate(chain; observables="Z0", method=:pauli, max_weight=1)
    @test chosen_method(cut) == :pauli && only(dropped_norms(cut)) ≈ sin(1)
    energy = simulate(pair; observables=Dict("Z0" => 2, "Z0 Z1" => -1))
    @test only(expectation_values(energy)) ≈ 2cos(1) - 1
    @test Counts(1, [Dict("0" => 1), Dict("1" => 2)])[end] == Dict("1" => 2)
    part(observable_range) = simulate(pair; observables=["Z0", "Z0 Z1"], method=:pauli, observable_range)
    @test vec(expectation_values(merge(part(2:2), part(1:1)))) ≈ [cos(1), 1]
    @test 1e-12 < abs(only(expectation_values(simulate(pair; observables="Z0", precision=:single))) - cos(1)) < 1e-6

    turned, still = (simulate(Circuit("qubit q; $gate q;"); observables="Z0", state_qubits=0, instances=3:4)
                     for gate in ("rx(1)", "z"))
    state = [cos(0.5), -im * sin(0.5)]
    @test density_matrix(turned, 2) ≈ density_matrix(turned) ≈ state * state'
    @test trace_distance(turned, still) ≈ trace_distances(turned, still)[2] ≈ sin(0.5)
    @test only(rms_error(turned, [1])) ≈ 1 - cos(1) && Reas.instance_indices(turned) == 3:4
end
