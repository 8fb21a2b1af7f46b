@handle ReportHandle reas_report

"""
    Report(twirl[, target])

A twirl beside its bare circuit. Without a `Target`, or the twirl's own, only the pulses are known,
and the other figures are `missing`. Errors are expected numbers in one shot: `own_errors` and
`inserted_errors` are stochastic. The `verdict` is `:helps`, `:neutral`, `:harms` or `:unknown`.
"""
struct Report
    circuit_pulses::Int
    added_pulses::Int
    circuit_seconds::Union{Float64,Missing}
    instance_seconds::Union{Float64,Missing}
    own_errors::Union{Float64,Missing}
    inserted_errors::Union{Float64,Missing}
    circuit_coherent::Union{Float64,Missing}
    instance_coherent::Union{Float64,Missing}
    verdict::Symbol
    text::String
    diagnostics::Vector{Diagnostic}
end

# The first fields of a `Report` are in the order of the C library's items.
const REPORT_ITEMS = 0:7

function Report(twirl::Twirl, target::Union{Target,Nothing}=nothing)
    made = @make ReportHandle reas_report_new(twirl::Raw, something(target, C_NULL)::Raw)
    return GC.@preserve made read_report(made.pointer)
end

function read_report(source::Raw)
    value = Ref(0.0)
    values = map(REPORT_ITEMS) do item
        @check reas_report_figure(source::Raw, item::UInt32, value::Ref{Float64})
        figure_in(value)
    end
    code = @c reas_report_verdict(source::Raw)::UInt32
    verdict = Symbol(unsafe_string(@c reas_verdict_name(code::UInt32)::Cstring))
    doubts = unpack(@make DiagnosticList reas_report_diagnostics(source::Raw))
    warn_of(doubts)
    return Report(values..., verdict, @text(reas_report_text(source::Raw)), doubts)
end

Base.show(io::IO, found::Report) = print(io, found.text)
diagnostics(found::Report) = found.diagnostics

"The text of `Report(twirl, target)`."
report(twirl::Twirl, target=nothing) = Report(twirl, target).text
