"""
    NoiseModel(; num_qubits=0, environment=0, dt=nothing)
    NoiseModel(circuit; strength=0.02, seed=0)
    NoiseModel(target; coherent=0, seed=0)
    Reas.load(NoiseModel, path)

What a simulated device does besides its gates: nothing yet, a plausible coherent model for the
gates of `circuit`, a device that keeps time (with typical coherent errors if `coherent` is 1), or a
`reas-noise` file, which can also say what the calls here do not. See also `Reas.random_noise` and
`Reas.device_noise`.
"""
@handle NoiseModel reas_noise
@stored NoiseModel reas_noise
function NoiseModel(; num_qubits::Integer=0, environment::Integer=0, dt::Union{Real,Nothing}=nothing)
    noise = @make NoiseModel reas_noise_new(num_qubits::UInt32, environment::UInt32)
    isnothing(dt) || @check reas_noise_set_dt(noise::Raw, dt::Float64)
    return noise
end
NoiseModel(circuit::Circuit; strength::Real=0.02, seed::Integer=0) =
    @make NoiseModel reas_noise_new_plausible(circuit::Raw, strength::Float64, seed::UInt64)
NoiseModel(target::Target; coherent::Real=0, seed::Integer=0) =
    @make NoiseModel reas_noise_new_from_target(target::Raw, coherent::Float64, seed::UInt64)

"The paper's random model on 1 to 3 qubits, with Hamiltonians of spectral norm `gamma`."
random_noise(num_qubits::Integer, gamma::Real; bias::Real=0, seed::Integer=0) =
    @make NoiseModel reas_noise_new_random(num_qubits::UInt32, gamma::Float64, bias::Float64, seed::UInt64)

"A stochastic model from typical figures. `times` and `errors` hold a one-qubit and a two-qubit gate's."
device_noise(; t1::Real, t2::Real, times::Tuple{Real,Real}, errors::Tuple{Real,Real}, readout::Real=0) =
    @make NoiseModel reas_noise_new_device(
        t1::Float64, t2::Float64, float64s(times)::Ptr{Float64}, float64s(errors)::Ptr{Float64}, readout::Float64)

# That of a model for any device is 0.
num_qubits(noise::NoiseModel) = Int(@c reas_noise_num_qubits(noise::Raw)::UInt32)

"The number of a model's environment qubits."
num_environment(noise::NoiseModel) = Int(@c reas_noise_num_environment(noise::Raw)::UInt32)

Base.show(io::IO, noise::NoiseModel) =
    print(io, "NoiseModel($(@c reas_noise_num_rules(noise::Raw)::UInt64) rules)")

const DIRECTIONS = (:any, :+, :-)
const SCALES = (:none, :angle, :duration)
const DURING_GATE = 4
const IDLE = 62
const CHANNELS = (:depolarizing, :dephasing, :amplitude_damping, :thermal_relaxation, :pauli, :kraus)

"A rule may name `:idle` in place of a gate, for a qubit that waits."
rule_code(gate) = Symbol(gate) == :idle ? UInt32(IDLE) : gate_code(gate)

"""
    hamiltonian!(noise, :rzz, ["Za Zb" => 0.01]; qubits=(), direction=:any, scale=:none, during=false)

Adds the error exp(-iH) after a gate, or `during` it. `scale` is `:angle` or `:duration`.
"""
function hamiltonian!(noise::NoiseModel, gate, hamiltonian; qubits=(), direction::Symbol=:any,
    scale::Symbol=:none, during::Bool=false)
    terms, weights = terms_of(hamiltonian)
    @check reas_noise_add_hamiltonian(
        noise::Raw, rule_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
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
        noise::Raw, rule_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        code_of(direction, DIRECTIONS)::UInt32, code_of(channel, CHANNELS, 1)::UInt32,
        something(on, C_NULL)::Cstring, float64s(values)::Ptr{Float64}, length(values)::UInt64)
    return noise
end

"Couples a gate's first qubit to qubit `environment` of the environment, as a `channel` of strength `p`."
function dilation!(noise::NoiseModel, gate, channel::Symbol, p::Real, environment::Integer; qubits=())
    @check reas_noise_add_dilation(
        noise::Raw, rule_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        code_of(channel, CHANNELS, 1)::UInt32, p::Float64, environment::UInt32)
    return noise
end

"""
    gate_error!(noise, :cz; error, time, t1, t2, qubits=())

Gives a gate the average infidelity `error`: its qubits relax for `time`, and depolarizing noise makes
up the rest. `t1` and `t2` are one number, or one for each qubit.
"""
function gate_error!(noise::NoiseModel, gate; error::Real, time::Real, t1, t2, qubits=())
    code = gate_code(gate)
    for_each_qubit(lifetime) = zeros(@c reas_gate_num_qubits(code::UInt32)::UInt32) .= lifetime
    @check reas_noise_add_gate_error(
        noise::Raw, code::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        error::Float64, time::Float64, for_each_qubit(t1)::Ptr{Float64}, for_each_qubit(t2)::Ptr{Float64})
    return noise
end

"""
    environment!(noise; hamiltonian=nothing, state=nothing)

Sets the environment's own Hamiltonian, such as `["Xe0" => 0.1]`, and its initial state, by the
expectation values of its Pauli strings.
"""
function environment!(noise::NoiseModel; hamiltonian=nothing, state=nothing)
    if !isnothing(hamiltonian)
        terms, weights = terms_of(hamiltonian)
        @check reas_noise_set_environment_hamiltonian(
            noise::Raw, terms::Ptr{Cstring}, weights::Ptr{Float64}, length(terms)::UInt64)
    end
    if !isnothing(state)
        terms, values = terms_of(state)
        @check reas_noise_set_environment_state(
            noise::Raw, terms::Ptr{Cstring}, values::Ptr{Float64}, length(terms)::UInt64)
    end
    return noise
end

"`shift(noise, :rzz, (0, 1), 0.3)`: how far a twirled rotation's angle shifts, to first order."
function shift(noise::NoiseModel, gate, qubits, angle::Real)
    found = Ref(0.0)
    @check reas_noise_shift(
        noise::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        angle::Float64, found::Ref{Float64})
    return found[]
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
