@handle TwirlOptions reas_twirl_options

function TwirlOptions(;
    calibration::Union{Calibration,Nothing}=nothing, block::Integer=1, idle::Bool=true, positive=(),
    merge::Bool=false, spt::Bool=false, readout::Bool=false, exempt=(), coupling=(),
    virtual::Bool=false, target::Union{Target,Nothing}=nothing, balance::Integer=0,
)
    options = @make TwirlOptions reas_twirl_options_new()
    one_way, software = gate_codes(positive), gate_codes(exempt)
    @check reas_twirl_options_set_calibration(options::Raw, something(calibration, C_NULL)::Raw)
    @check reas_twirl_options_set_block(options::Raw, block::UInt32)
    @check reas_twirl_options_set_idle(options::Raw, idle::Int32)
    @check reas_twirl_options_set_positive(options::Raw, one_way::Ptr{UInt32}, length(one_way)::UInt32)
    @check reas_twirl_options_set_merge(options::Raw, merge::Int32)
    @check reas_twirl_options_set_spt(options::Raw, spt::Int32)
    @check reas_twirl_options_set_readout(options::Raw, readout::Int32)
    @check reas_twirl_options_set_exempt(options::Raw, software::Ptr{UInt32}, length(software)::UInt32)
    @check reas_twirl_options_set_coupling(
        options::Raw, link_ends(coupling)::Ptr{UInt32}, length(coupling)::UInt64)
    @check reas_twirl_options_set_virtual(options::Raw, virtual::Int32)
    @check reas_twirl_options_set_target(options::Raw, something(target, C_NULL)::Raw)
    @check reas_twirl_options_set_balance(options::Raw, balance::UInt32)
    return options
end

"""
    Twirl(circuit; seed=0, calibration=nothing, block=1, idle=true, positive=(), merge=false,
          spt=false, readout=false, exempt=(), coupling=(), virtual=false, target=nothing, balance=0)

A circuit compiled for twirling. `twirl[k]` is instance `k`, counted from 0; `twirl[0:99]` makes a
hundred as they are asked for; iterating never ends.
"""
@handle Twirl reas_twirl
@stored Twirl reas_twirl
Twirl(circuit::Circuit; seed::Integer=0, options...) =
    warned(@make Twirl reas_twirl_new(circuit::Raw, TwirlOptions(; options...)::Raw, seed::UInt64))

function Base.bind(twirl::Twirl, values)
    bound = @make Twirl reas_twirl_bind(twirl::Raw, float64s(values)::Ptr{Float64}, length(values)::UInt32)
    return warned(bound; known=diagnostics(twirl))
end

diagnostics(twirl::Twirl) = unpack(@make DiagnosticList reas_twirl_diagnostics(twirl::Raw))
loaded(twirl::Twirl) = warned(twirl)
Base.getindex(twirl::Twirl, k::Integer) = @make Circuit reas_twirl_instance(twirl::Raw, k::UInt64)
Base.getindex(twirl::Twirl, ks::AbstractVector{<:Integer}) = Circuits(k -> twirl[k], ks)
Base.iterate(twirl::Twirl, k=0) = twirl[k], k + 1
Base.IteratorSize(::Type{Twirl}) = Base.IsInfinite()
Base.eltype(::Type{Twirl}) = Circuit

# `use` gets a borrowed pointer, which lives only as long as the twirl.
with_source(use, twirl::Twirl) = GC.@preserve twirl use(@c reas_twirl_circuit(twirl::Raw)::Raw)

Circuit(twirl::Twirl) = with_source(source -> @make(Circuit, reas_circuit_copy(source::Raw)), twirl)
num_clbits(twirl::Twirl) = with_source(source -> Int(@c reas_circuit_num_clbits(source::Raw)::UInt32), twirl)
Base.show(io::IO, twirl::Twirl) =
    print(io, "Twirl($(Circuit(twirl)); seed=$(@c reas_twirl_seed(twirl::Raw)::UInt64))")

function qasm(twirl::Twirl, k::Integer; dialect=nothing,
    version::Integer=isnothing(dialect) ? with_source(qasm_version, twirl) : 0)
    isnothing(dialect) || return qasm(twirl[k]; version, dialect)
    return @text reas_twirl_qasm(twirl::Raw, k::UInt64, version::UInt32)
end

"One parametrised circuit that stands for every instance. `parameters` has its values."
template(twirl::Twirl) = @make Circuit reas_twirl_template(twirl::Raw)

"The number of parameters of the template."
num_parameters(twirl::Twirl) = Int(@c reas_twirl_num_parameters(twirl::Raw)::UInt64)

"The template's parameters, with a column for each of `instances`, such as `0:999`."
parameters(twirl::Twirl, instances::AbstractUnitRange) =
    parameters!(Matrix{Float64}(undef, num_parameters(twirl), length(instances)), twirl, instances)

"`parameters`, into `table`."
function parameters!(table::Matrix{Float64}, twirl::Twirl, instances::AbstractUnitRange)
    check_size(table, num_parameters(twirl), length(instances))
    first, count = first_and_count(instances)
    @check reas_twirl_parameters(
        twirl::Raw, first::UInt64, count::UInt64, table::Ptr{Float64}, length(table)::UInt64)
    return table
end

check_size(table, wanted...) =
    size(table) == wanted || throw(DimensionMismatch("the matrix is $(size(table)), not $wanted"))

"""
    decode(twirl, k, dictionary)
    decode(twirl, batch; first=0)

Undoes the readout flips in the counts of instance `k`, or of the instances from `first` on.
"""
decode(twirl::Twirl, batch; first::Integer=0) =
    @make Counts reas_twirl_decode(twirl::Raw, first::UInt64, Counts(num_clbits(twirl), batch)::Raw)
decode(twirl::Twirl, k::Integer, outcomes::AbstractDict) = only(decode(twirl, [outcomes]; first=k))

"The raw counts of a twirl's first instances as `shots` decoded ones of a single circuit."
pool(twirl::Twirl, batch, shots::Integer) =
    only(@make Counts reas_twirl_pool(twirl::Raw, Counts(num_clbits(twirl), batch)::Raw, shots::UInt64))

const ORIGINS = (:circuit, :positive, :readout, :redraw, :decoupling)

"How many pulses an instance of a virtual twirl has for each of the reasons `$ORIGINS`."
function pulses(twirl::Twirl)
    count = Ref{UInt64}()
    return NamedTuple{ORIGINS}(map(ORIGINS) do origin
        @check reas_twirl_num_pulses(twirl::Raw, code_of(origin, ORIGINS)::UInt32, count::Ref{UInt64})
        Int(count[])
    end)
end

"The gates and depth of the circuit, and the most that an instance has."
function cost(twirl::Twirl)
    gates, depth, most_gates, most_depth = (Ref{UInt64}() for _ in 1:4)
    @check reas_twirl_cost(
        twirl::Raw, gates::Ref{UInt64}, depth::Ref{UInt64}, most_gates::Ref{UInt64}, most_depth::Ref{UInt64})
    return (circuit_gates=Int(gates[]), circuit_depth=Int(depth[]),
        instance_gates=Int(most_gates[]), instance_depth=Int(most_depth[]))
end

"The distinct rotations, as `(; gate, qubits, angle, commanded, uses, correction)`."
function rotations(twirl::Twirl)
    gate, correction, qubits = Ref{UInt32}(), Ref{UInt32}(), zeros(UInt32, 2)
    angle, commanded, uses = Ref(0.0), Ref(0.0), Ref{UInt64}()
    return map(0:Int(@c reas_twirl_num_rotations(twirl::Raw)::UInt64)-1) do i
        @check reas_twirl_rotation(
            twirl::Raw, i::UInt64, gate::Ref{UInt32}, qubits::Ptr{UInt32}, angle::Ref{Float64},
            commanded::Ref{Float64}, uses::Ref{UInt64}, correction::Ref{UInt32})
        (gate=gate_name(gate[]), qubits=own_qubits(gate[], qubits), angle=angle[],
            commanded=commanded[], uses=Int(uses[]),
            correction=unsafe_string(@c reas_correction_name(correction[]::UInt32)::Cstring))
    end
end
