"What `analyze` gives. See `estimates`, `error_sources`, `expectation_values` and `diagnostics`."
@handle Estimates reas_estimates

Base.size(found::Estimates) = (
    Int(@c reas_estimates_num_observables(found::Raw)::UInt64),
    Int(@c reas_estimates_num_instances(found::Raw)::UInt64),
)
Base.show(io::IO, found::Estimates) = print(io, "Estimates(", join(estimates(found), ", "), ")")
diagnostics(found::Estimates) = unpack(@make DiagnosticList reas_estimates_diagnostics(found::Raw))

"""
    analyze(experiment, counts)
    analyze(twirl, counts, observables; first=0)

`Estimates` from raw counts, with error bars that hold the calibration's error too. For a twirl the
counts are those of the instances from `first` on, and `"Z3"` means classical bit 3.
"""
function analyze(twirl::Twirl, batch, observables; first::Integer=0)
    found = @make Estimates reas_twirl_analyze(
        twirl::Raw, first::UInt64, Counts(num_clbits(twirl), batch)::Raw, Observables(observables)::Raw)
    return warned(found; known=diagnostics(twirl))
end

function estimates(found::Estimates)
    mean, error = zeros(size(found)[1]), zeros(size(found)[1])
    @check reas_estimates_mean(found::Raw, mean::Ptr{Float64}, error::Ptr{Float64}, length(mean)::UInt64)
    return Estimate.(mean, error)
end

"The bars that the experiment's own sampling, and its table, would give alone: `(; sampling, calibration)`."
function error_sources(found::Estimates)
    sampling, calibration = zeros(size(found)[1]), zeros(size(found)[1])
    @check reas_estimates_error_sources(
        found::Raw, sampling::Ptr{Float64}, calibration::Ptr{Float64}, length(sampling)::UInt64)
    return (; sampling, calibration)
end

function expectation_values(found::Estimates)
    table = Matrix{Float64}(undef, size(found))
    @check reas_estimates_values(found::Raw, table::Ptr{Float64}, length(table)::UInt64)
    return table
end
