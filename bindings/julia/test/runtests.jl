using Reas
using Serialization
using Test

const ROOT = normpath(@__DIR__, "..", "..", "..")

@testset "Reas" begin
    include("signatures.jl")

    @testset "Pauli strings" begin
        product = Pauli("X0 Z70") * Pauli("Y0")
        @test product == Pauli("i Z0 Z70")
        @test (weight(product), phase(product), num_qubits(product)) == (2, im, 71)
        @test !commutes(product, Pauli("X70"))
        @test repr(conjugate!(deepcopy(product), :cx, 0, 70)) == "Pauli(\"i Z70\")"
        @test_throws "column 4" Pauli("X0 Q1")
    end

    @testset "inverse and compose" begin
        piece = gate!(gate!(Circuit(2), :sx, 0), :rzx, (0, 1), 0.3)
        echo = compose(compose(Circuit(3), piece; qubits=(2, 0)), inv(piece))
        @test echo == Circuit("qreg q[3]; sx q[2]; rzx(0.3) q[2], q[0]; rzx(-0.3) q[0], q[1]; sxdg q[0];")
        readout = measure!(Circuit(1, 1), 0, 0)
        @test compose(Circuit(2, 2), readout; qubits=1, clbits=1:1) == measure!(Circuit(2, 2), 1, 1)
        @test_throws "operation 0, `measure`" inv(readout)
        @test_throws "has 0" compose(echo, piece; qubits=())
    end

    @testset "circuits" begin
        circuit = Circuit(2, 1)
        measure!(barrier!(gate!(gate!(reset!(circuit, 1), :h, 0), :rzz, (1, 0), -0.3)), 1, 0)
        @test [op.gate for op in circuit] == [:reset, :h, :rzz, :barrier, :measure]
        @test (operations(circuit)[3].qubits, operations(circuit)[3].value) == ([1, 0], -0.3)
        @test Circuit(qasm(circuit; version=3)) == circuit
        pair = Twirl(Circuit("qreg q[2]; cx q[0], q[1];"); seed=1)
        @test occursin("cnot q[0], q[1];", qasm(pair, 3; dialect="braket"))
        @test repr(circuit) == "Circuit(2 qubits, 5 operations)"
        @test count(op -> op.gate == :rxz, spt(gate!(copy(circuit), :ry, 0, 1.0))) == 2
        @test only(operations(circuit[3:3])).gate == :rzz && Reas.depth(circuit; min_qubits=2) == 1
        waiting = delay!(Circuit(1; physical=true), 0, 20; unit=:ns)
        @test Reas.is_physical(waiting) && occursin("delay[20", qasm(waiting))
        @test only(operations(Circuit("qreg q[2]; zz(0.25) q[0], q[1];"; ionq_angles=:turns))).value ≈ π / 2
        @test_throws ReasError gate!(circuit, :h, 2)
        @test_throws InexactError gate!(circuit, :h, -1)
        @test_throws "line 2" Circuit("qreg q[1];\nh r;")
        finalize(circuit)
        @test_throws "NULL" qasm(circuit)
    end

    @testset "twirls" begin
        stored = joinpath(ROOT, "tests", "data", "stored")
        @test Circuit(qasm(Reas.load(Twirl, joinpath(stored, "twirl.json")), 5)) ==
              Reas.load(Circuit, joinpath(stored, "twirl.instance-5.qasm"))

        circuit = Circuit("input float a; qubit[2] q; bit[2] c; x q[0]; rzz(a) q[0], q[1]; c = measure q;")
        @test parameter_names(circuit) == ["a"]
        twirl = bind(Twirl(circuit; seed=typemax(UInt64), merge=true, readout=true, positive=:rzz), [-0.4])
        GC.gc()
        @test collect(Iterators.take(twirl, 3)) == twirl[0:2]
        table = parameters!(zeros(num_parameters(twirl), 4), twirl, 10:13)
        @test bind(template(twirl), table[:, 2]) == twirl[11]
        @test_throws DimensionMismatch parameters!(table, twirl, 0:9)
        @test_throws InexactError twirl[-1]
        @test only(rotations(twirl)).correction == "no entry"
        @test cost(twirl).instance_gates == 21
        @test occursin("the twirl adds up to", report(twirl))

        raw = counts(simulate(twirl; instances=3:12, shots=7))
        @test length(unique(raw)) > 1
        batch = Batch(twirl, 3)
        @test batch == twirl[0:2] && qasm(batch, 2) == qasm(twirl, 1)
        @test group_size(batch) == 3 && num_clbits(batch) == 2 && only(twirls(batch))[7] == twirl[7]
        @test pool(twirl, Simulator()(batch, 4), 10) == Dict("01" => 10)
        @test decode(twirl, 4, raw[2]) == Dict("01" => 7)
        values = expectation_values(decode(twirl, raw; first=3), ["Z0", ["Z1" => 2, "I" => 1]])
        @test (@test_logs (:warn, r"instances") estimates(values)) == [Estimate(-1, 0), Estimate(3, 0)]
    end

    @testset "calibrating and estimating" begin
        circuit = gate!(Circuit(1), :ry, 0, 1.0)
        noise = readout!(hamiltonian!(NoiseModel(), :ry, ["Ya" => 0.05]; scale=:angle), 0.02, 0.1)
        device(job, shots) = collect(simulate(circuits(job), noise; shots))
        plan = copy(CalibrationPlan(circuit; first_depth=2, max_depth=32, instances=8, shots=400))
        for table in (fit(plan, device(plan, shots(plan))), calibrate(plan, noise))
            found = shift(table, :ry, 0, 1.0)
            @test abs(found.value - 0.1) < 4found.error < 4e-3
            @test occursin("ry(1.0) on 0: ", repr("text/plain", table))
        end
        data = PhaseData(plan, simulate(plan, noise), 1)
        @test only(rotations(plan)).angle == 1 && last(points(data)).depth == 32
        @test fit(data; guess=1).angle.value ≈ 1.1 atol = 4Reas.expected_error(plan)
        @test_throws "the plan has" fit(plan, [Dict("0" => 1)])

        table = update!(set_shift!(Calibration(), :ry, 0, 0.5, 0.05), set_shift!(Calibration(), :ry, 0, 1.5, 0.15))
        experiment = mktempdir() do folder
            Reas.save(joinpath(folder, "job"), Experiment(circuit, ["X0"]; calibration=table))
            Reas.load(Experiment, joinpath(folder, "job"))
        end
        x = only(estimates(experiment, device(experiment, 2000)))
        @test abs(x.value - sin(1)) < 4x.error < 0.03
    end

    @testset "phase estimation" begin
        data = PhaseData()
        for depth in (1, 2, 4, 8), (setting, wave) in ((:cos, cos), (:sin, sin))
            plus = round(Int, 10^9 * (1 + 0.9wave(2.5depth)) / 2)
            add!(data, depth, setting, plus, 10^9 - plus)
        end
        @test fit(data).angle.value ≈ 2.5 atol = 1e-8
        @test textbook(data).angle.value ≈ 2.5 atol = 1e-8
        @test (@test_logs (:warn, r"the fit") fit(PhaseData())).flags == ["no signal"]

        noise = hamiltonian!(NoiseModel(), :rz, ["Za" => 0.01]; scale=:angle)
        outcomes = Base.CoreLogging.with_logger(Base.CoreLogging.NullLogger()) do
            [only(counts(simulate(circuit, noise; shots=400, seed)))
             for (seed, circuit) in enumerate(gate_set_circuits(; max_depth=64))]
        end
        @test fit_gate_set(outcomes).omega.value ≈ 0.02 atol = 0.003
    end

    @testset "diagnostics" begin
        circuit = gate!(Circuit(3), :rxx, (0, 1), 1.0)
        cut = @test_logs (:warn, r"weight of 0.23") simulate(circuit; observables="Z0", method=:mps, bond_limit=1)
        @test only(diagnostics(cut)).code == :truncated
        single = @test_logs simulate(Twirl(circuit); observables="Z0")
        @test isnan(only(@test_logs (:warn,) estimates(single)).error)
        table = set_shift!(Calibration(), :ry, 0, 0.5, 0.01)
        @test isempty(diagnostics(table))
        twirl = @test_logs (:warn, r"rxx") Twirl(circuit; calibration=table)
        @test only(diagnostics(twirl)).code == :uncorrected_rotation

        experiment = @test_logs (:warn, r"qubit 2") Experiment(circuit, ["Z0", "Z2"])
        found = @test_logs analyze(experiment, simulate(circuits(experiment); shots=200))
        z = estimates(found)[1]
        @test abs(z.value - cos(1)) < 4z.error < 0.1
        @test size(expectation_values(found)) == (2, 32) && error_sources(found).calibration == [0, 0]
        @test diagnostics(found) == diagnostics(experiment)
        flipped = Twirl(measure!(gate!(Circuit(1, 1), :x, 0), 0, 0); readout=true)
        @test only(estimates(analyze(flipped, simulate(Batch(flipped, 16); shots=5), "Z0"))).value == -1
    end

    @testset "a weight is one real number" begin
        circuit = gate!(Circuit(1), :rx, 0, 1.0)
        for weight in ([1.0, 2.0], 1im, '2')
            @test_throws "weight of Z0" simulate(circuit; observables=[["Z0" => weight]])
            @test_throws "weight of Xa" hamiltonian!(NoiseModel(), :rx, ["Xa" => weight])
        end
        @test_throws "its weight" simulate(circuit; observables=[["I0"]])
        @test only(expectation_values(simulate(circuit; observables=[["Z0" => 2 + 0im]]))) ≈ 2cos(1)
    end

    @testset "handles are copied whole, or refused" begin
        function sent(x)
            stream = IOBuffer()
            serialize(stream, x)
            return deserialize(seekstart(stream))
        end
        circuit = Circuit("input float a; qubit[2] q; rzz(a) q[0], q[1];")
        bound = bind(circuit, [0.3])
        documents = (circuit, Twirl(circuit; seed=3), CalibrationPlan(bound), Experiment(bound, "Z0"),
            set_shift!(Calibration(), :ry, 0, 0.5, 0.01), NoiseModel(bound), simulate(bound; observables="Z0"))
        for again in (sent, deepcopy)
            @test Reas.to_json.(again(documents)) == Reas.to_json.(documents)
            one, same = again([circuit, circuit])
            @test one === same && one !== circuit && one == circuit
            pauli = again(Pauli("-i X1"; num_qubits=5))
            @test (string(pauli), num_qubits(pauli)) == (string(Pauli("-i X1")), 5)
            @test collect(again(Counts(2, [Dict("01" => 3)]))) == [Dict("01" => 3)]
            @test_throws "PhaseData cannot" again(PhaseData())
        end
        @test_throws "collect" sent(Batch(Twirl(bound), 2))
    end

    @testset "folding and extrapolating" begin
        circuit = Circuit("qreg q[2]; sx q[0]; cz q[0], q[1];")
        @test noise_gain(Twirl(circuit; virtual=true), Twirl(fold(circuit, 3); virtual=true)) ≈ 3
        runs = [[Estimate(size * exp(-0.2gain), 1e-4) for size in (0.8, -3, 0.1)] for gain in (1, 3)]
        found = extrapolate((1, 3), runs; bound=[1, 4, 1])
        @test [e.value for e in found] ≈ [0.8, -3, 0.1] rtol = 0.01
        @test_throws ArgumentError extrapolate((1, 2, 3), runs)
    end

    @testset "targets and time" begin
        built = gate!(gate!(Target(2; zz=3e3), :h; duration=0), :rzz, (0, 1); error=0.01)
        target = deepcopy(lifetimes!(angle_range!(built, :rzz, 0, 2), 1e-4, missing; qubits=0))
        @test isequal(gates(target)[2], (gate=:rzz, qubits=(0, 1), duration=missing, error=0.01))
        @test isequal(lifetimes(target, 0), (t1=1e-4, t2=missing))
        @test (angle_range(target, :rzz), figures(target).zz) == ((0, 2), 3e3)
        @test_throws ArgumentError Target(2; shots=1)
        bell = Circuit("qreg q[2]; h q[0]; rzz(-1) q[0], q[1]; h q[0];")
        native = @test_logs (:warn,) Twirl(bell; target=gate!(built, :rz), balance=16)
        @test occursin("rzz(1.0)", qasm(native[3]))
        @test static_errors(target).zz == 3e3 && Reas.pulses(native).readout == 0
        @test !occursin(r"^[xy] "m, qasm(Twirl(bell; virtual=true)[3]))
        noise = lifetimes!(duration!(NoiseModel(target), :id, 1e-4), 1, 1; qubits=1)
        zz!(detuning!(noise, 2e3), (0, 1), 6e3)
        ramsey = simulate(Circuit("qreg q[2]; h q[0]; id q[0];"), noise; observables="X0", method=:average)
        @test only(estimates(ramsey)).value ≈ -exp(-0.5)
    end

    @testset "jobs" begin
        circuit = Circuit("qubit q; for int i in [1:8] { rx(0.1) q; }")
        noise = hamiltonian!(NoiseModel(), :rx, Dict("Xa" => 0.02))
        found = estimate(circuit, "Z0", Simulator(noise); budget=50_000)
        mean = only(estimates(found))
        @test abs(mean.value - cos(0.8)) < 4mean.error < 0.16
        @test first(points(found)).gain == 1
        @test hypot(only.(values(error_sources(found)))...) ≈ mean.error

        job, checkpoint, device = Job(circuit, "Z0"; budget=50_000), tempname(), Simulator(noise)
        @test price(job).shots <= 50_000 && ismissing(price(job).seconds)
        @test_throws ArgumentError Calibration(job)
        failing(circuits, shots) = shots_spent(job) == 0 ? device(circuits, shots) : error("outage")
        @test_throws "outage" run!(job, failing; checkpoint)
        @test shots_spent(Reas.load(Job, checkpoint)) == shots_spent(deepcopy(job)) > 0
        @test !isempty(entries(Calibration(job)))
        @test repr(estimate(circuit, "Z0", device; budget=50_000, checkpoint)) == repr(found)

        later = Job(circuit, "Z0"; budget=20_000, calibration=Calibration(job))
        @test reuse_readout!(later, resume!(job, checkpoint))
        again = only(estimates(run!(later, device)))
        @test abs(again.value - cos(0.8)) < 4again.error < 0.16
    end

    @testset "learned noise" begin
        circuit = Circuit("qubit[2] q; for int i in [1:6] { rx(0.2) q[0]; rzz(0.4) q[0], q[1]; }")
        planted = add_layer!(LayerNoise(), Circuit("qubit[2] q; rzz(1) q[0], q[1];"), Dict("X0" => 0.02))
        device = Simulator(NoiseModel(planted))
        plan = deepcopy(LearningPlan(circuit; depth=8, instances=16))
        learned = fit(plan, device(circuits(plan), 50))
        rate = only(layers(learned)).rates["X0"]
        @test abs(rate.value - 0.02) < 4rate.error < 0.01
        @test fidelity(planted, 1, "Z0") ≈ exp(-0.04)
        ideal = only(estimates(simulate(Twirl(cycles(plan)), NoiseModel(); observables="Z0", method=:average)))
        job = Job(circuit, "Z0"; budget=30_000, method=:cancel, layer_noise=planted)
        mean = only(estimates(run!(job, device)))
        @test abs(mean.value - ideal.value) < 4mean.error < 0.12
        @test chosen_method(job) == :cancel && length(LayerNoise(job)) == 1
    end

    @testset "noise and simulation" begin
        circuit = gate!(Circuit(1), :rx, 0, 1.0)
        twirl = Twirl(circuit)
        noise = hamiltonian!(NoiseModel(), :rx, Dict("Xa" => 0.1); direction=:+)
        mean = only(estimates(simulate(twirl, noise; observables="Z0", method=:average)))
        @test mean.value ≈ (cos(1.2) + cos(1)) / 2
        part(instances) = simulate(twirl, noise; observables=["Z0"], instances)
        @test expectation_values(merge(part(5:9), part(0:4))) == expectation_values(part(0:9))
        @test occursin("rx", audit(twirl, noise))
        @test occursin("cz", unused_rules(channel!(noise, :cz, :depolarizing, 0.01), twirl))
        @test isempty(unused_rules(NoiseModel(circuit), twirl))
        @test_throws ArgumentError simulate(circuit; method=:magic)
    end

    include("files.jl")
    include("simulation.jl")
end
