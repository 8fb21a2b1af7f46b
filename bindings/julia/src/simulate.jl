@handle SimOptions reas_sim_options

const PRECISIONS = (:double, :single)

function SimOptions(;
    instances::Union{AbstractUnitRange,Nothing}=nothing, shots::Integer=0, method::Symbol=:auto,
    seed::Integer=0, threads::Integer=0, trajectories::Integer=0, memory_limit::Integer=0,
    bond_limit::Union{Integer,Nothing}=nothing, cutoff::Union{Real,Nothing}=nothing,
    precision::Symbol=:double, max_weight::Union{Integer,Nothing}=nothing, state_qubits=(),
    observable_range::Union{AbstractUnitRange,Nothing}=nothing,
)
    options = @make SimOptions reas_sim_options_new()
    if instances !== nothing
        first, count = first_and_count(instances)
        @check reas_sim_options_set_instances(options::Raw, first::UInt64, count::UInt64)
    end
    if observable_range !== nothing
        skipped, count = first_and_count(observable_range .- 1)
        @check reas_sim_options_set_observable_range(options::Raw, skipped::UInt64, count::UInt64)
    end
    @check reas_sim_options_set_shots(options::Raw, shots::UInt64)
    @check reas_sim_options_set_method(options::Raw, code_of(method, METHODS)::UInt32)
    @check reas_sim_options_set_precision(options::Raw, code_of(precision, PRECISIONS)::UInt32)
    @check reas_sim_options_set_seed(options::Raw, seed::UInt64)
    @check reas_sim_options_set_threads(options::Raw, threads::UInt32)
    @check reas_sim_options_set_trajectories(options::Raw, trajectories::UInt64)
    @check reas_sim_options_set_memory_limit(options::Raw, memory_limit::UInt64)
    @check reas_sim_options_set_state_qubits(
        options::Raw, uint32s(Tuple(state_qubits))::Ptr{UInt32}, length(state_qubits)::UInt32)
    bond_limit === nothing || @check reas_sim_options_set_bond_limit(options::Raw, bond_limit::UInt32)
    cutoff === nothing || @check reas_sim_options_set_cutoff(options::Raw, cutoff::Float64)
    max_weight === nothing || @check reas_sim_options_set_max_weight(options::Raw, max_weight::UInt32)
    return options
end

"""
    simulate(twirl_or_circuit, noise=nothing; observables=(), instances=0:0, shots=0, method=:auto,
             seed=0, threads=0, trajectories=0, memory_limit=0, bond_limit, cutoff, max_weight,
             precision=:double, state_qubits=(), observable_range)

Runs instances on a simulated device. `method` is one of `$(METHODS)`, and `precision`, that
of state vectors, one of `$(PRECISIONS)`. With an `observable_range`, such as `1:4`, `:pauli` takes
only those of the observables, and `merge` joins the parts.
"""
function simulate(source::Union{Twirl,Circuit}, noise::Union{NoiseModel,Nothing}=nothing;
    observables=(), options...)
    device, list, how = something(noise, C_NULL), Observables(observables), SimOptions(; options...)
    result = if source isa Twirl
        @make Result reas_simulate(source::Raw, device::Raw, list::Raw, how::Raw)
    else
        @make Result reas_simulate_circuit(source::Raw, device::Raw, list::Raw, how::Raw)
    end
    warn_of(filter(!is_about_error, diagnostics(result)))
    return result
end

"`simulate(batch, noise=nothing; shots, …)` runs a `Batch` as a device would, and gives its `Counts`."
simulate(batch::Batch, noise::Union{NoiseModel,Nothing}=nothing; shots::Integer, options...) =
    @make Counts reas_simulate_batch(
        batch.handle::Raw, something(noise, C_NULL)::Raw, SimOptions(; shots, options...)::Raw)

"`simulate(plan, noise=nothing; …)` gives the `Counts` of a plan's circuits, each with the plan's shots."
simulate(plan::CalibrationPlan, noise::Union{NoiseModel,Nothing}=nothing; options...) =
    @make Counts reas_simulate_plan(plan::Raw, something(noise, C_NULL)::Raw, SimOptions(; options...)::Raw)

"Runs `plan` on a simulated device and fits it. The keywords are those of `simulate`."
calibrate(plan::CalibrationPlan, noise::NoiseModel; options...) =
    warned(@make Calibration reas_calibrate(plan::Raw, noise::Raw, SimOptions(; options...)::Raw))

"""
    Simulator(noise=nothing; seed=0, simulate_options...)

Stands in for a device: `simulator(batch, shots)` gives `Counts`. Every call and every `seed` gives
independent counts; the same calls in the same order give the same ones again.
"""
mutable struct Simulator
    const noise::Union{NoiseModel,Nothing}
    const seed::UInt64
    const options::NamedTuple
    calls::UInt64
end

function Simulator(noise::Union{NoiseModel,Nothing}=nothing; seed::Integer=0, options...)
    (haskey(options, :shots) || haskey(options, :instances)) &&
        throw(ArgumentError("a Simulator gets its shots and instances with each call"))
    return Simulator(noise, seed, NamedTuple(options), 0)
end

function (device::Simulator)(batch::Batch, shots::Integer)
    seed = @c reas_sim_part_seed(device.seed::UInt64, device.calls::UInt64)::UInt64
    device.calls += 1
    return simulate(batch, device.noise; shots, seed, device.options...)
end
