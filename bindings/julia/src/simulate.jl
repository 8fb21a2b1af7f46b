@handle SimOptions reas_sim_options

const METHODS = (:auto, :statevector, :average, :mps, :pauli)
const PRECISIONS = (:double, :single)

function SimOptions(;
    instances::Union{AbstractUnitRange,Nothing}=nothing, shots::Integer=0, method::Symbol=:auto,
    seed::Integer=0, threads::Integer=0, trajectories::Integer=0, memory_limit::Integer=0,
    bond_limit::Union{Integer,Nothing}=nothing, cutoff::Union{Real,Nothing}=nothing,
    precision::Symbol=:double, max_weight::Union{Integer,Nothing}=nothing,
)
    options = @make SimOptions reas_sim_options_new()
    if instances !== nothing
        first, count = first_and_count(instances)
        @check reas_sim_options_set_instances(options::Raw, first::UInt64, count::UInt64)
    end
    @check reas_sim_options_set_shots(options::Raw, shots::UInt64)
    @check reas_sim_options_set_method(options::Raw, code_of(method, METHODS)::UInt32)
    @check reas_sim_options_set_precision(options::Raw, code_of(precision, PRECISIONS)::UInt32)
    @check reas_sim_options_set_seed(options::Raw, seed::UInt64)
    @check reas_sim_options_set_threads(options::Raw, threads::UInt32)
    @check reas_sim_options_set_trajectories(options::Raw, trajectories::UInt64)
    @check reas_sim_options_set_memory_limit(options::Raw, memory_limit::UInt64)
    bond_limit === nothing || @check reas_sim_options_set_bond_limit(options::Raw, bond_limit::UInt32)
    cutoff === nothing || @check reas_sim_options_set_cutoff(options::Raw, cutoff::Float64)
    max_weight === nothing || @check reas_sim_options_set_max_weight(options::Raw, max_weight::UInt32)
    return options
end

"What `simulate` gives. See `estimates`, `expectation_values` and `counts`; `merge` joins parts."
@handle Result reas_result
@stored Result reas_result

Base.size(result::Result) = (
    Int(@c reas_result_num_observables(result::Raw)::UInt64),
    Int(@c reas_result_num_instances(result::Raw)::UInt64),
)
Base.show(io::IO, result::Result) =
    print(io, "Result(", size(result)[2], " instances: ", join(means(result), ", "), ")")
diagnostics(result::Result) = unpack(@make DiagnosticList reas_result_diagnostics(result::Raw))

# This doubt concerns the error alone, and so waits for `estimates`.
is_about_error(doubt) = doubt.code == :few_instances

function Base.merge(result::Result, others::Result...)
    parts = [result, others...]
    return GC.@preserve parts @make Result reas_result_merge(
        [part.pointer for part in parts]::Ptr{Raw}, length(parts)::UInt64)
end

"""
    simulate(twirl_or_circuit, noise=nothing; observables=(), instances=0:0, shots=0, method=:auto,
             seed=0, threads=0, trajectories=0, memory_limit=0, bond_limit, cutoff, max_weight,
             precision=:double)

Runs instances on a simulated device. `method` is one of `$(METHODS)`, and `precision`, that
of state vectors, one of `$(PRECISIONS)`.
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

"Runs `plan` on a simulated device and fits it. The keywords are those of `simulate`."
calibrate(plan::CalibrationPlan, noise::NoiseModel; options...) =
    warned(@make Calibration reas_calibrate(plan::Raw, noise::Raw, SimOptions(; options...)::Raw))

expectation_values(result::Result) = expectation_values!(Matrix{Float64}(undef, size(result)), result)

"`expectation_values(result)`, into `table`."
function expectation_values!(table::Matrix{Float64}, result::Result)
    check_size(table, size(result)...)
    @check reas_result_values(result::Raw, table::Ptr{Float64}, length(table)::UInt64)
    return table
end

function estimates(result::Result)
    warn_of(filter(is_about_error, diagnostics(result)))
    return means(result)
end

function means(result::Result)
    mean, error = zeros(size(result)[1]), zeros(size(result)[1])
    @check reas_result_mean(result::Raw, mean::Ptr{Float64}, error::Ptr{Float64}, length(mean)::UInt64)
    return Estimate.(mean, error)
end

"One dictionary of raw counts for each instance; none if there were no shots."
counts(result::Result) = GC.@preserve result begin
    borrowed = @c reas_result_counts(result::Raw)::Raw
    Dict{String,Int}[histogram(borrowed, i - 1) for i in 1:(borrowed == C_NULL ? 0 : size(result)[2])]
end

"The most weight that `:mps` discarded in one instance, or `:pauli` of one observable."
discarded_weight(result::Result) = @c reas_result_discarded_weight(result::Raw)::Float64
