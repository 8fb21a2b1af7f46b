"""
    Counts(num_clbits, dictionaries)

The outcomes of a batch of circuits, from one dictionary each, such as `Dict("01" => 40)`. Bit 0 is
on the right; spaces and hexadecimal keys are understood. Functions take the dictionaries too.
"""
@handle Counts reas_counts

function Counts(num_clbits::Integer, batch)
    counts = @make Counts reas_counts_new(num_clbits::UInt32, length(batch)::UInt64)
    for (i, outcomes) in enumerate(batch), (key, shots) in outcomes
        @check reas_counts_add(counts::Raw, (i - 1)::UInt64, key::Cstring, shots::UInt64)
    end
    return counts
end
Counts(::Integer, counts::Counts) = counts

num_clbits(counts::Counts) = Int(@c reas_counts_num_clbits(counts::Raw)::UInt32)
Base.copy(counts::Counts) = Counts(num_clbits(counts), collect(counts))
Base.length(counts::Counts) = Int(@c reas_counts_num_circuits(counts::Raw)::UInt64)
Base.lastindex(counts::Counts) = length(counts)
Base.eltype(::Type{Counts}) = Dict{String,Int}
Base.getindex(counts::Counts, i::Integer) =
    1 <= i <= length(counts) ? histogram(counts, i - 1) : throw(BoundsError(counts, i))
Base.iterate(counts::Counts, i=1) = i > length(counts) ? nothing : (counts[i], i + 1)
Base.show(io::IO, counts::Counts) =
    print(io, "Counts($(length(counts)) circuits of $(num_clbits(counts)) bits)")

function histogram(counts, circuit)
    bits = Int(@c reas_counts_num_clbits(counts::Raw)::UInt32)
    rows = @c reas_counts_num_rows(counts::Raw, circuit::UInt64)::UInt64
    outcomes, shots = Matrix{UInt64}(undef, max(1, cld(bits, 64)), rows), Vector{UInt64}(undef, rows)
    @check reas_counts_rows(
        counts::Raw, circuit::UInt64, outcomes::Ptr{UInt64}, shots::Ptr{UInt64}, rows::UInt64)
    tally = Dict{String,Int}()
    for (words, count) in zip(eachcol(outcomes), shots)
        key = last(join(bitstring.(reverse(words))), bits)
        tally[key] = get(tally, key, 0) + Int(count)
    end
    return tally
end

@handle Observables reas_observables

# A weighted sum is a dictionary or a list of pairs, such as ["Z0 Z1" => 0.5, "X0" => -1].
terms_of(pauli::Union{AbstractString,Pauli}) = [string(pauli)], [1.0]
terms_of(term::Pair) = throw(ArgumentError("a sum is a list of pairs, and observables a list of sums: [[$term]]"))
function terms_of(terms)
    checked = [term_and_weight(term) for term in terms]
    return String[term for (term, _) in checked], Float64[weight for (_, weight) in checked]
end

function term_and_weight(item)
    item isa Union{Pair,Tuple,NamedTuple,AbstractVector} && length(item) == 2 ||
        throw(ArgumentError("a term of a sum is Pauli text and its weight, not $(repr(item))"))
    term, weight = item
    weight isa Number && isreal(weight) ||
        throw(ArgumentError("the weight of $term must be one real number, not $(repr(weight))"))
    return string(term), Float64(weight)
end

Observables(one::Union{AbstractString,Pauli,AbstractDict}) = Observables([one])
function Observables(list::Union{AbstractVector,Tuple})
    observables = @make Observables reas_observables_new()
    for (terms, weights) in map(terms_of, list)
        @check reas_observables_add_sum(
            observables::Raw, terms::Ptr{Cstring}, weights::Ptr{Float64}, length(terms)::UInt64)
    end
    return observables
end
Base.length(observables::Observables) = Int(@c reas_observables_count(observables::Raw)::UInt64)

"""
    expectation_values(counts, observables)
    expectation_values(result)

A matrix with a row for each observable and a column for each instance. From decoded counts the
observables must be diagonal, and `"Z3"` means classical bit 3. An observable is Pauli text, or a
weighted sum such as `["Z0 Z1" => 0.5, "Z0" => -1]`.
"""
function expectation_values(counts::Counts, observables)
    list = Observables(observables)
    table = Matrix{Float64}(undef, length(list), length(counts))
    @check reas_estimate_values(counts::Raw, list::Raw, table::Ptr{Float64}, length(table)::UInt64)
    return table
end

"""
    estimates(values::Matrix)
    estimates(result)
    estimates(experiment, counts)
    estimates(analyze(…))

Each observable's mean, with the error that the spread between instances gives. The last two add
the calibration's error.
"""
function estimates(table::Matrix{Float64})
    mean, error = zeros(size(table, 1)), zeros(size(table, 1))
    @check reas_estimate_mean(
        table::Ptr{Float64}, size(table, 2)::UInt64, size(table, 1)::UInt64,
        mean::Ptr{Float64}, error::Ptr{Float64})
    warn_of(unpack(@make DiagnosticList reas_estimate_mean_diagnostics(size(table, 2)::UInt64)))
    return Estimate.(mean, error)
end
