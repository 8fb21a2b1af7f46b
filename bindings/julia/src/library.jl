# Finding the C library, and calling it.

"The oldest version of the C library that this package works with."
const NEEDS = v"1.1.0"

libreas::String = ""

function find_library()
    haskey(ENV, "REAS_LIBRARY") && return ENV["REAS_LIBRARY"]
    name = Sys.isapple() ? "libreas.$(NEEDS.major).dylib" : "libreas.so.$(NEEDS.major)"
    built = normpath(@__DIR__, "..", "..", "..", "build", name)
    return isfile(built) ? built : name
end

function __init__()
    global libreas = find_library()
    Libdl.dlopen(libreas; throw_error=false) === nothing &&
        error("cannot load $libreas: run `make` or `make install` in reas, or set REAS_LIBRARY")
    found = version()
    found.major == NEEDS.major && found >= NEEDS ||
        error("$libreas is version $found, but this package needs $NEEDS or a later $(NEEDS.major).x")
end

const STATUSES = (:argument, :parse, :unsupported, :limit, :memory, :buffer, :file, :numeric, :cancelled)

"A failed call. `kind` is one of `$(STATUSES)`."
struct ReasError <: Exception
    kind::Symbol
    message::String
end
Base.showerror(io::IO, failure::ReasError) = print(io, "ReasError(:", failure.kind, "): ", failure.message)

"A `value` and its standard `error`."
struct Estimate
    value::Float64
    error::Float64
end
Base.show(io::IO, x::Estimate) = print(io, x.value, " ± ", round(x.error; sigdigits=2))

# Every call's name, argument types and result type, which the tests hold against the headers.
const SIGNATURES = Tuple{Symbol,Vector{Any},Any}[]

"`@c name(x::T, …)::R` calls the C library."
macro c(typed)
    call, result = typed.args
    name, arguments = call.args[1], call.args[2:end]
    push!(SIGNATURES, (name, Any[eval(argument.args[2]) for argument in arguments], eval(result)))
    return esc(:(@ccall libreas.$name($(arguments...))::$result))
end

function check(status::Int32)
    status == 0 && return nothing
    throw(ReasError(get(STATUSES, status, :unknown), unsafe_string(@c reas_last_error()::Cstring)))
end

with_arguments(call, extra...) = Expr(:call, call.args..., extra...)

"`@check name(x::T, …)` calls a function that returns a status."
macro check(call)
    return esc(:(check(@c $call::Int32)))
end

"`@make Type name(x::T, …)` calls a function that hands out a `Type`."
macro make(type, call)
    out = gensym()
    return esc(quote
        $out = Ref(C_NULL)
        @check $(with_arguments(call, :($out::Ref{Ptr{Cvoid}})))
        $type($out[])
    end)
end

"`@text name(x::T, …)` calls a function that writes text."
macro text(call)
    buffer, size = gensym(), gensym()
    full = with_arguments(call, :($buffer::Ptr{UInt8}), :(length($buffer)::UInt64), :($size::Ref{UInt64}))
    return esc(:(read_text(($buffer, $size) -> @c $full::Int32)))
end

function read_text(write)
    buffer, size = Vector{UInt8}(undef, 4096), Ref{UInt64}(0)
    status = write(buffer, size)
    size[] < length(buffer) || (status = write(resize!(buffer, size[] + 1), size))
    check(status)
    return String(resize!(buffer, size[]))
end

"The version of the loaded C library."
function version()
    number = @c reas_version()::UInt32
    return VersionNumber(number ÷ 10000, number ÷ 100 % 100, number % 100)
end

"An owner of a C handle. A `ccall` keeps it alive for as long as the call lasts."
abstract type Handle end
const Raw = Ptr{Cvoid}
Base.unsafe_convert(::Type{Raw}, handle::Handle) = handle.pointer
Base.broadcastable(handle::Handle) = Ref(handle)

"`@handle Type c_name` defines the owner of a `c_name`."
macro handle(type, c_name)
    free = Symbol(c_name, :_free)
    return esc(quote
        Core.@__doc__ mutable struct $type <: Handle
            pointer::Raw
            $type(pointer::Raw) = finalizer(new(pointer)) do handle
                @c $free(handle.pointer::Raw)::Cvoid
                handle.pointer = C_NULL
            end
        end
    end)
end

"`load(Type, path)` reads a file: OpenQASM for a `Circuit`, else the type's JSON format."
function load end
"`save(path, x)` writes what `load` reads. After a failure an older file is whole."
function save end
"`from_json(Type, text)` reads the type's JSON format."
function from_json end
"`to_json(x)` writes the type's JSON format."
function to_json end

"Throws as `save` to `path` would. Ask before the work whose result is to go there."
check_save_path(path::AbstractString) = @check reas_check_save_path(path::Cstring)

"What `load` gives for `x`. A type whose doubts matter at that point warns of them here."
loaded(x) = x

"`@stored Type c_name` defines those four, and `copy`."
macro stored(type, c_name)
    named(suffix) = Symbol(c_name, suffix)
    return esc(quote
        load(::Type{$type}, path::AbstractString) = loaded(@make $type $(named(:_load))(path::Cstring))
        save(path::AbstractString, x::$type) = @check $(named(:_save))(x::Raw, path::Cstring)
        from_json(::Type{$type}, text::AbstractString) =
            @make $type $(named(:_from_json))(String(text)::Ptr{UInt8}, ncodeunits(text)::UInt64)
        to_json(x::$type) = @text $(named(:_to_json))(x::Raw)
        Base.copy(x::$type) = from_json($type, to_json(x))
    end)
end

# Julia would turn a character into its code.
as_number(item::Number) = item
as_number(item) = throw(ArgumentError("expected a number, not $(repr(item))"))

# These throw an InexactError for a number out of range.
uint32s(items) = UInt32[as_number(item) for item in items]
float64s(items) = Float64[as_number(item) for item in items]

function gate_code(name)
    code = Ref{UInt32}()
    @check reas_gate_from_name(String(name)::Cstring, code::Ref{UInt32})
    return code[]
end
gate_codes(names) = UInt32[gate_code(name) for name in names]
gate_codes(name::Union{Symbol,AbstractString}) = [gate_code(name)]
gate_name(code) = Symbol(unsafe_string(@c reas_gate_name(code::UInt32)::Cstring))
own_qubits(code, qubits) = Int.(qubits[1:(@c reas_gate_num_qubits(code::UInt32)::UInt32)])

"The position of `name` among `names`, counted from `first`."
function code_of(name::Symbol, names, first=0)
    position = findfirst(==(name), names)
    position === nothing && throw(ArgumentError("expected one of $names, not :$name"))
    return position - 1 + first
end

function first_and_count(instances::AbstractUnitRange{<:Integer})
    return UInt64(first(instances)), UInt64(length(instances))
end
