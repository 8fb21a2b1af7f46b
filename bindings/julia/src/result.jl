const METHODS = (:auto, :statevector, :average, :mps, :pauli)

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

"For each observable, the size of what `:pauli` dropped. It is 0 for the other methods."
function dropped_norms(result::Result)
    norms = zeros(size(result)[1])
    @check reas_result_dropped_norms(result::Raw, norms::Ptr{Float64}, length(norms)::UInt64)
    return norms
end

"The method that ran: `:mps` if any part of the circuit needed it."
chosen_method(result::Result) = METHODS[1+@c reas_result_method(result::Raw)::UInt32]

"The instance of each column of a result."
function instance_indices(result::Result)
    indices = zeros(UInt64, size(result)[2])
    @check reas_result_instances(result::Raw, indices::Ptr{UInt64}, length(indices)::UInt64)
    return indices
end

"For each observable, the root mean square distance of the instances from its `ideal` value."
function rms_error(result::Result, ideal)
    rms = zeros(size(result)[1])
    check_size(float64s(ideal), length(rms))
    @check reas_result_rms_error(result::Raw, float64s(ideal)::Ptr{Float64}, rms::Ptr{Float64}, length(rms)::UInt64)
    return rms
end

"""
    density_matrix(result[, column])

The state on `state_qubits` of one instance, or the mean of all. The first of those qubits is the
least significant bit.
"""
function density_matrix(result::Result, column::Union{Integer,Nothing}=nothing)
    dimension = 2^Int(@c reas_result_num_state_qubits(result::Raw)::UInt32)
    parts = zeros(2dimension^2)
    if isnothing(column)
        @check reas_result_mean_state(result::Raw, parts::Ptr{Float64}, length(parts)::UInt64)
    else
        @check reas_result_state(result::Raw, (column - 1)::UInt64, parts::Ptr{Float64}, length(parts)::UInt64)
    end
    # C stores a matrix row by row.
    return permutedims(reshape(complex.(parts[1:2:end], parts[2:2:end]), dimension, dimension))
end

"The trace distance between the mean states of two results."
function trace_distance(result::Result, reference::Result)
    distance = Ref(0.0)
    @check reas_result_mean_trace_distance(result::Raw, reference::Raw, distance::Ref{Float64})
    return distance[]
end

"The trace distance of each instance's state from the mean state of `reference`."
function trace_distances(result::Result, reference::Result)
    distances = zeros(size(result)[2])
    @check reas_result_trace_distances(
        result::Raw, reference::Raw, distances::Ptr{Float64}, length(distances)::UInt64)
    return distances
end
