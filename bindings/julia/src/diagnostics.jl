"A doubt about a number: its `code`, such as `:lost_term`, its `place`, `cause` and `remedy`."
struct Diagnostic
    code::Symbol
    place::String
    cause::String
    remedy::String
end
Base.show(io::IO, doubt::Diagnostic) = print(io, doubt.place, ": ", doubt.cause, ". Remedy: ", doubt.remedy, ".")

"""
    diagnostics(x)

The doubts about a `Calibration`, `Twirl`, `Experiment`, `Estimates`, `Job`, `Answer`, `LayerNoise`,
`Report`, `Audit` or `Result`, as a vector of `Diagnostic`. The call that raises one also logs it as
a warning.
"""
function diagnostics end

@handle DiagnosticList reas_diagnostics

function unpack(list::DiagnosticList)
    count = Int(@c reas_diagnostics_count(list::Raw)::UInt64)
    return GC.@preserve list Diagnostic[diagnostic_at(list, i) for i in 0:count-1]
end

function diagnostic_at(list, i)
    code = @c reas_diagnostics_code(list::Raw, i::UInt64)::UInt32
    return Diagnostic(
        Symbol(unsafe_string(@c reas_diagnostic_name(code::UInt32)::Cstring)),
        unsafe_string(@c reas_diagnostics_place(list::Raw, i::UInt64)::Cstring),
        unsafe_string(@c reas_diagnostics_cause(list::Raw, i::UInt64)::Cstring),
        unsafe_string(@c reas_diagnostics_remedy(list::Raw, i::UInt64)::Cstring),
    )
end

warn_of(doubts) = foreach(doubt -> @warn(string(doubt), code = doubt.code), doubts)

"Warns of the doubts about `x`, but for those that are `known`, and gives `x`."
function warned(x; known=Diagnostic[])
    warn_of(setdiff(diagnostics(x), known))
    return x
end
