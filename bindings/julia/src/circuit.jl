"""
    Circuit(num_qubits, num_clbits=0; physical=false)
    Circuit(qasm_text; ionq_angles=nothing)
    Reas.load(Circuit, path)

A circuit, built with `gate!` and its kin or read from OpenQASM 2 or 3. `physical` qubits are a device's
own. `ionq_angles`, `:radians` or `:turns`, is for text that uses IonQ's gates without defining them.
"""
@handle Circuit reas_circuit

function Circuit(num_qubits::Integer, num_clbits::Integer=0; physical::Bool=false)
    physical && return @make Circuit reas_circuit_new_physical(num_qubits::UInt32, num_clbits::UInt32)
    return @make Circuit reas_circuit_new(num_qubits::UInt32, num_clbits::UInt32)
end

function Circuit(text::AbstractString; ionq_angles::Union{Symbol,Nothing}=nothing)
    isnothing(ionq_angles) &&
        return @make Circuit reas_circuit_from_qasm(String(text)::Ptr{UInt8}, ncodeunits(text)::UInt64)
    return @make Circuit reas_circuit_from_ionq_qasm(
        String(text)::Ptr{UInt8}, ncodeunits(text)::UInt64, code_of(ionq_angles, (:radians, :turns), 1)::UInt32)
end

load(::Type{Circuit}, path::AbstractString) = @make Circuit reas_circuit_load(path::Cstring)
function save(path::AbstractString, circuit::Circuit; dialect=nothing,
    version::Integer=isnothing(dialect) ? qasm_version(circuit) : 0)
    isnothing(dialect) && return @check reas_circuit_save(circuit::Raw, version::UInt32, path::Cstring)
    return @check reas_circuit_save_dialect(circuit::Raw, String(dialect)::Cstring, version::UInt32, path::Cstring)
end
from_json(::Type{Circuit}, text::AbstractString) =
    @make Circuit reas_circuit_from_json(String(text)::Ptr{UInt8}, ncodeunits(text)::UInt64)
to_json(circuit::Circuit) = @text reas_circuit_to_json(circuit::Raw)
qasm_version(circuit) = @c reas_circuit_qasm_version(circuit::Raw)::UInt32

"""
    qasm(circuit; version, dialect)
    qasm(twirl, k; version, dialect)

OpenQASM text, by default in the lowest version that can express the circuit. A `dialect` is that of
another tool: "braket", "braket-verbatim", "braket-ionq" or "tket".
"""
function qasm(circuit::Circuit; dialect=nothing,
    version::Integer=isnothing(dialect) ? qasm_version(circuit) : 0)
    isnothing(dialect) && return @text reas_circuit_to_qasm(circuit::Raw, version::UInt32)
    return @text reas_circuit_to_dialect(circuit::Raw, String(dialect)::Cstring, version::UInt32)
end

Base.copy(circuit::Circuit) = @make Circuit reas_circuit_copy(circuit::Raw)
Base.:(==)(a::Circuit, b::Circuit) = (@c reas_circuit_equal(a::Raw, b::Raw)::Int32) != 0
Base.hash(circuit::Circuit, seed::UInt) = hash((num_qubits(circuit), length(circuit)), seed)
Base.length(circuit::Circuit) = Int(@c reas_circuit_num_operations(circuit::Raw)::UInt64)
Base.show(io::IO, circuit::Circuit) =
    print(io, "Circuit($(num_qubits(circuit)) qubits, $(length(circuit)) operations)")
num_qubits(circuit::Circuit) = Int(@c reas_circuit_num_qubits(circuit::Raw)::UInt32)

"The number of classical bits of a circuit, or of each circuit of a plan or an experiment."
num_clbits(circuit::Circuit) = Int(@c reas_circuit_num_clbits(circuit::Raw)::UInt32)

"Whether a circuit's qubits are a device's own."
is_physical(circuit::Circuit) = (@c reas_circuit_is_physical(circuit::Raw)::Int32) != 0

"The longest chain of a circuit's operations, counting those on at least `min_qubits` qubits."
function depth(circuit::Circuit; min_qubits::Integer=1)
    found = Ref{UInt64}()
    @check reas_circuit_depth(circuit::Raw, min_qubits::UInt32, found::Ref{UInt64})
    return Int(found[])
end

"`circuit[2:5]` has only those of `operations(circuit)`."
function Base.getindex(circuit::Circuit, range::AbstractUnitRange{<:Integer})
    checkindex(Bool, 1:length(circuit), range) || throw(BoundsError(circuit, range))
    skipped = isempty(range) ? 0 : first(range) - 1
    return @make Circuit reas_circuit_slice(circuit::Raw, skipped::UInt64, length(range)::UInt64)
end

"The names of the circuit's parameters, in the order that `bind` takes their values."
function parameter_names(circuit::Circuit)
    count = Int(@c reas_circuit_num_parameters(circuit::Raw)::UInt32)
    return GC.@preserve circuit String[
        unsafe_string(@c reas_circuit_parameter_name(circuit::Raw, i::UInt32)::Cstring) for i in 0:count-1
    ]
end

"`bind(x, values)` gives a circuit, twirl or experiment the values of its parameters."
Base.bind(circuit::Circuit, values) =
    @make Circuit reas_circuit_bind(circuit::Raw, float64s(values)::Ptr{Float64}, length(values)::UInt32)

"`inv(circuit)` undoes `circuit`, which must have no measurement and no reset."
Base.inv(circuit::Circuit) = @make Circuit reas_circuit_inverse(circuit::Raw)

"""
    compose(circuit, other; qubits, clbits)

A new circuit: `circuit`, and then `other` on the given qubits and classical bits, which by default
keep their numbers. Parameters of the same name become one.
"""
function compose(circuit::Circuit, other::Circuit; qubits=nothing, clbits=nothing)
    places(wires) = isnothing(wires) ? (C_NULL, 0) : (uint32s(vec(collect(wires))), length(wires))
    (qubit_places, qubit_count), (clbit_places, clbit_count) = places(qubits), places(clbits)
    return @make Circuit reas_circuit_compose(
        circuit::Raw, other::Raw, qubit_places::Ptr{UInt32}, qubit_count::UInt32,
        clbit_places::Ptr{UInt32}, clbit_count::UInt32)
end

"`gate!(circuit, :rzz, (0, 1), 0.3)` appends a standard gate, with its qubits and angles."
function gate!(circuit::Circuit, name, qubits, angles::Real...)
    @check reas_circuit_append(
        circuit::Raw, String(name)::Cstring, uint32s(Tuple(qubits))::Ptr{UInt32},
        length(qubits)::UInt32, float64s(angles)::Ptr{Float64}, length(angles)::UInt32)
    return circuit
end

"Appends a measurement of `qubit` into `clbit`."
function measure!(circuit::Circuit, qubit::Integer, clbit::Integer)
    @check reas_circuit_measure(circuit::Raw, qubit::UInt32, clbit::UInt32)
    return circuit
end

"Appends a reset of `qubit`."
function reset!(circuit::Circuit, qubit::Integer)
    @check reas_circuit_reset(circuit::Raw, qubit::UInt32)
    return circuit
end

const UNITS = (:dt, :ns, :us, :ms, :s)

"Appends a wait of `duration`, in one of `$UNITS`."
function delay!(circuit::Circuit, qubit::Integer, duration::Real; unit::Symbol=:dt)
    @check reas_circuit_delay(circuit::Raw, qubit::UInt32, duration::Float64, code_of(unit, UNITS)::UInt32)
    return circuit
end

"Appends a barrier on `qubits`, or on all."
function barrier!(circuit::Circuit, qubits::Integer...)
    @check reas_circuit_barrier(circuit::Raw, uint32s(qubits)::Ptr{UInt32}, length(qubits)::UInt32)
    return circuit
end

"""
The circuit's operations as `(; gate, qubits, value, clbit, conditioned)`. `value` is an angle or a
duration, and NaN if symbolic; `clbit` is `nothing` but for a measurement. A circuit iterates over them.
"""
function operations(circuit::Circuit)
    rows, values = Matrix{UInt32}(undef, 5, length(circuit)), Vector{Float64}(undef, length(circuit))
    @check reas_circuit_rows(circuit::Raw, rows::Ptr{UInt32}, values::Ptr{Float64}, length(values)::UInt64)
    return map(eachindex(values)) do i
        code, qubit, operand, symbol, condition = view(rows, :, i)
        gate = gate_name(code)
        qubits = gate == :barrier ? barrier_qubits(circuit, i - 1, operand) : own_qubits(code, [qubit, operand])
        # A symbolic angle has no value yet, nor has a delay in stretches, whose units start at 5.
        is_open = gate == :delay ? operand >= 5 : symbol != 0
        (; gate, qubits, value=is_open ? NaN : values[i],
            clbit=gate == :measure ? Int(operand) : nothing, conditioned=condition != 0)
    end
end

function barrier_qubits(circuit, index, count)
    qubits = Vector{UInt32}(undef, count)
    @check reas_circuit_operation_qubits(circuit::Raw, index::UInt64, qubits::Ptr{UInt32}, count::UInt64)
    return Int.(qubits)
end

Base.iterate(circuit::Circuit, (all, i)=(operations(circuit), 1)) =
    i > length(all) ? nothing : (all[i], (all, i + 1))

function link_ends(coupling)
    all(link -> length(link) == 2, coupling) || throw(ArgumentError("a link is a pair of qubits"))
    return uint32s(Iterators.flatten(coupling))
end

"The single Pauli transformation of `circuit`. To twirl, use `Twirl(circuit; spt=true)` instead."
function spt(circuit::Circuit; coupling=(), exempt=())
    gates = gate_codes(exempt)
    return @make Circuit reas_spt_transform(
        circuit::Raw, link_ends(coupling)::Ptr{UInt32}, length(coupling)::UInt64,
        gates::Ptr{UInt32}, length(gates)::UInt32)
end

"Circuits that are made when asked for: `make` of each of `labels`."
struct Circuits{Make,Labels} <: AbstractVector{Circuit}
    make::Make
    labels::Labels
end
Base.size(list::Circuits) = (Int(length(list.labels)),)
Base.getindex(list::Circuits, i::Int) = list.make(list.labels[i])
