"""
    NoiseModel(; num_qubits=0, environment=0)
    NoiseModel(circuit; strength=0.02, seed=0)
    NoiseModel(target; coherent=0, seed=0)
    Reas.load(NoiseModel, path)

What a simulated device does besides its gates: nothing yet, a plausible coherent model for the
gates of `circuit`, a device that keeps time (with typical coherent errors if `coherent` is 1), or a
`reas-noise` file, which can also say what the calls here do not.
"""
@handle NoiseModel reas_noise
@stored NoiseModel reas_noise
NoiseModel(; num_qubits::Integer=0, environment::Integer=0) =
    @make NoiseModel reas_noise_new(num_qubits::UInt32, environment::UInt32)
NoiseModel(circuit::Circuit; strength::Real=0.02, seed::Integer=0) =
    @make NoiseModel reas_noise_new_plausible(circuit::Raw, strength::Float64, seed::UInt64)
NoiseModel(target::Target; coherent::Real=0, seed::Integer=0) =
    @make NoiseModel reas_noise_new_from_target(target::Raw, coherent::Float64, seed::UInt64)

Base.show(io::IO, noise::NoiseModel) =
    print(io, "NoiseModel($(@c reas_noise_num_rules(noise::Raw)::UInt64) rules)")

const DIRECTIONS = (:any, :+, :-)
const SCALES = (:none, :angle, :duration)
const DURING_GATE = 4
const CHANNELS = (:depolarizing, :dephasing, :amplitude_damping, :thermal_relaxation, :pauli, :kraus)

"""
    hamiltonian!(noise, :rzz, ["Za Zb" => 0.01]; qubits=(), direction=:any, scale=:none, during=false)

Adds the error exp(-iH) after a gate, or `during` it. `scale` is `:angle` or `:duration`.
"""
function hamiltonian!(noise::NoiseModel, gate, hamiltonian; qubits=(), direction::Symbol=:any,
    scale::Symbol=:none, during::Bool=false)
    terms, weights = terms_of(hamiltonian)
    @check reas_noise_add_hamiltonian(
        noise::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        code_of(direction, DIRECTIONS)::UInt32, terms::Ptr{Cstring}, weights::Ptr{Float64},
        length(terms)::UInt64, (code_of(scale, SCALES) | DURING_GATE * during)::UInt32)
    return noise
end

"""
    channel!(noise, :cz, :depolarizing, 0.007; qubits=(), direction=:any, on=nothing)

Adds a channel after a gate: one of `$(CHANNELS)`, with the parameters that `noise.h` lists.
"""
function channel!(noise::NoiseModel, gate, channel::Symbol, values::Real...; qubits=(),
    direction::Symbol=:any, on::Union{AbstractString,Nothing}=nothing)
    @check reas_noise_add_channel(
        noise::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        code_of(direction, DIRECTIONS)::UInt32, code_of(channel, CHANNELS, 1)::UInt32,
        something(on, C_NULL)::Cstring, float64s(values)::Ptr{Float64}, length(values)::UInt64)
    return noise
end

"Sets the chance `p01` of reading 1 for a 0, and `p10` of the reverse, on `qubits` or on all."
function readout!(noise::NoiseModel, p01::Real, p10::Real; qubits=())
    @check reas_noise_set_readout(
        noise::Raw, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32, p01::Float64, p10::Float64)
    return noise
end

"Sets how many seconds a gate, a measurement or a reset takes, on `qubits` or on any."
function duration!(noise::NoiseModel, gate, seconds::Real; qubits=())
    @check reas_noise_set_duration(
        noise::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        seconds::Float64)
    return noise
end

"Lets `qubits`, or all, relax whenever time passes."
function lifetimes!(noise::NoiseModel, t1::Real, t2::Real; qubits=())
    @check reas_noise_set_lifetimes(
        noise::Raw, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32, t1::Float64, t2::Float64)
    return noise
end

"Lets `qubits`, or all, turn by rz(2π `frequency` t)."
function detuning!(noise::NoiseModel, frequency::Real; qubits=())
    @check reas_noise_set_detuning(
        noise::Raw, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32, frequency::Float64)
    return noise
end

"Lets two qubits turn by rzz(π `frequency` t), except during a gate on both."
function zz!(noise::NoiseModel, (a, b)::Tuple{Integer,Integer}, frequency::Real)
    @check reas_noise_set_zz(noise::Raw, a::UInt32, b::UInt32, frequency::Float64)
    return noise
end

"A line for each rule that matches no gate of a circuit or a twirl, and so may be a typing slip."
unused_rules(noise::NoiseModel, circuit::Circuit) = @text reas_noise_unused_in_circuit(noise::Raw, circuit::Raw)
unused_rules(noise::NoiseModel, twirl::Twirl) = @text reas_noise_unused_in_twirl(noise::Raw, twirl::Raw)

@handle Audit reas_audit

"What survives `twirl` under `noise`, to first order, as text."
function audit(twirl::Twirl, noise::NoiseModel)
    findings = @make Audit reas_audit_new(twirl::Raw, noise::Raw)
    GC.@preserve findings begin
        summary = @c reas_audit_summary(findings::Raw)::Raw
        warn_of(unpack(@make DiagnosticList reas_report_diagnostics(summary::Raw)))
    end
    return @text reas_audit_report(findings::Raw)
end
