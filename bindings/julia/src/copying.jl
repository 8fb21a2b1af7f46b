# `deepcopy` and `serialize` see only a handle's pointer: the one would free it twice, and the other
# would drop it. So a handle goes by what it holds, or is refused.

const Document = Union{Calibration,CalibrationPlan,Circuit,Experiment,Job,LayerNoise,LearningPlan,
    NoiseModel,Result,Target,Twirl}

refuse_copy(handle) = throw(ArgumentError("a $(typeof(handle)) cannot be copied or serialized"))

contents(handle::Handle) = refuse_copy(handle)
contents(::BatchHandle) =
    throw(ArgumentError("a Batch cannot be serialized: take its plan, experiment or twirl, or `collect` it"))
contents(document::Document) = to_json(document)
contents(pauli::Pauli) = (string(pauli), num_qubits(pauli))
contents(counts::Counts) = (num_clbits(counts), collect(counts))

restore(type::Type{<:Handle}, _) = throw(ArgumentError("this stream does not hold the contents of its $type"))
restore(type::Type{<:Document}, text::String) = from_json(type, text)
restore(::Type{Pauli}, (text, num_qubits)::Tuple) = Pauli(text; num_qubits)
restore(::Type{Counts}, (num_clbits, batch)::Tuple) = Counts(num_clbits, batch)

function Base.deepcopy_internal(handle::Handle, seen::IdDict)
    return get!(seen, handle) do
        applicable(copy, handle) ? copy(handle) : refuse_copy(handle)
    end
end

function Serialization.serialize(stream::AbstractSerializer, handle::Handle)
    Serialization.serialize_cycle_header(stream, handle) || serialize(stream, contents(handle))
    return nothing
end

function Serialization.deserialize(stream::AbstractSerializer, ::Type{T}) where {T<:Handle}
    handle = restore(T, deserialize(stream))
    Serialization.deserialize_cycle(stream, handle)
    return handle
end
