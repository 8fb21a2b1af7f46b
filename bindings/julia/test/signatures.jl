# Holds every `ccall` against its declaration in the headers.

const SCALARS = Dict(
    "void" => Cvoid, "char" => UInt8, "double" => Float64, "int32_t" => Int32, "uint32_t" => UInt32,
    "uint64_t" => UInt64, "reas_status" => Int32, "reas_gate" => UInt32, "reas_channel" => UInt32,
    "reas_correction" => UInt32, "reas_figure" => UInt32, "reas_job_method" => UInt32,
    "reas_report_item" => UInt32, "reas_verdict" => UInt32, "reas_pulse_origin" => UInt32,
)

function declared_type(text)
    words = filter(!=("const"), [word.match for word in eachmatch(r"\w+", text)])
    return foldl((type, _) -> Ptr{type}, 1:count('*', text); init=get(SCALARS, words[1], Cvoid))
end

plain(type) = type
plain(::Type{Cstring}) = Ptr{UInt8}
plain(::Type{<:Ref{T}}) where {T} = Ptr{plain(T)}

@testset "signatures" begin
    headers = join(read.(filter(endswith(".h"), readdir(joinpath(ROOT, "include", "reas"); join=true)), String))
    for (name, arguments, result) in unique(Reas.SIGNATURES)
        declared = match(Regex("REAS_API ([\\w *]+?)\\s*\\b$name\\(([^)]*)\\)"), headers)
        parameters = declared[2] == "void" ? [] : split(declared[2], ',')
        @test (name, plain.(arguments), plain(result)) ==
              (name, declared_type.(parameters), declared_type(declared[1]))
    end
end
