"A circuit that does the same with about `gain` times the gates. `seed` picks the pieces to fold."
fold(circuit::Circuit, gain::Real; seed::Integer=0) =
    @make Circuit reas_circuit_fold(circuit::Raw, gain::Float64, seed::UInt64)

"How many times the noise of `twirl` that of `folded` is, by their target if they have one."
function noise_gain(twirl::Twirl, folded::Twirl)
    gain = Ref(0.0)
    @check reas_twirl_gain(twirl::Raw, folded::Raw, gain::Ref{Float64})
    return gain[]
end

"""
    extrapolate(gains, runs; bound=1)

Each observable's `Estimate` at a gain of 0. `runs` has, for each gain, the `Estimate` of every
observable. A value is cut to ±`bound`: one number, one for each observable, or `nothing`.
"""
function extrapolate(gains, runs; bound=1)
    table = permutedims(stack(runs))
    size(table, 1) == length(gains) || throw(ArgumentError("there must be one run for each gain"))
    count = size(table, 2)
    means, errors = [e.value for e in table], [e.error for e in table]
    bounds = isnothing(bound) ? C_NULL : (zeros(count) .= bound)
    values, bars = zeros(count), zeros(count)
    @check reas_extrapolate(
        float64s(gains)::Ptr{Float64}, length(gains)::UInt32, means::Ptr{Float64}, errors::Ptr{Float64},
        bounds::Ptr{Float64}, count::UInt64, values::Ptr{Float64}, bars::Ptr{Float64})
    return Estimate.(values, bars)
end
