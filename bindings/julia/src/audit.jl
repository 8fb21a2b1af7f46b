@handle AuditHandle reas_audit

const FINDING_KINDS = (:shift, :coupling, :coherent, :edge)
const REMEDIES = (nothing, :calibration, :spt)

"""
    Audit(twirl, noise)

What survives `twirl` under `noise`, to first order. Each of its `findings` is
`(; kind, gate, qubits, angle, term, size, occurrences, remedy)`, with a `kind` among `$FINDING_KINDS`
and a `remedy` among `$REMEDIES`. `own_errors` and `inserted_errors` are the stochastic errors
to expect of the circuit's gates and of the twirl's. The `summary` is a `Report` under that noise.
"""
struct Audit
    findings::Vector{NamedTuple}
    own_errors::Float64
    inserted_errors::Float64
    summary::Report
    text::String
end

function Audit(twirl::Twirl, noise::NoiseModel)
    made = @make AuditHandle reas_audit_new(twirl::Raw, noise::Raw)
    count = Int(@c reas_audit_num_findings(made::Raw)::UInt64)
    own, inserted = Ref(0.0), Ref(0.0)
    @check reas_audit_stochastic(made::Raw, own::Ref{Float64}, inserted::Ref{Float64})
    summary = GC.@preserve made read_report(@c reas_audit_summary(made::Raw)::Raw)
    findings = NamedTuple[finding_at(made, i) for i in 0:count-1]
    return Audit(findings, own[], inserted[], summary, @text reas_audit_report(made::Raw))
end

function finding_at(made::AuditHandle, i)
    kind, remedy, size, count = Ref{UInt32}(), Ref{UInt32}(), Ref(0.0), Ref{UInt64}()
    @check reas_audit_finding(
        made::Raw, i::UInt64, kind::Ref{UInt32}, remedy::Ref{UInt32}, size::Ref{Float64}, count::Ref{UInt64})
    code, both, angle = Ref{UInt32}(), zeros(UInt32, 2), Ref(0.0)
    @check reas_audit_gate(made::Raw, i::UInt64, code::Ref{UInt32}, both::Ptr{UInt32}, angle::Ref{Float64})
    gate, qubits = code[] == IDLE ? (:idle, [Int(both[1])]) : (gate_name(code[]), own_qubits(code[], both))
    term = GC.@preserve made unsafe_string(@c reas_audit_term(made::Raw, i::UInt64)::Cstring)
    return (; kind=FINDING_KINDS[kind[]+1], gate, qubits, angle=angle[], term, size=size[],
        occurrences=Int(count[]), remedy=REMEDIES[remedy[]+1])
end

Base.show(io::IO, found::Audit) = print(io, found.text)
diagnostics(found::Audit) = diagnostics(found.summary)

"The text of `Audit(twirl, noise)`."
audit(twirl::Twirl, noise::NoiseModel) = Audit(twirl, noise).text
