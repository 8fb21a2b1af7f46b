@handle BatchHandle reas_batch

"""
    Batch(twirl, instances)
    circuits(plan_or_experiment)

A vector of circuits to run on a device, made as they are asked for. They come in groups of
`group_size(batch)`, each being the first instances of one of `twirls(batch)`.
"""
struct Batch <: AbstractVector{Circuit}
    handle::BatchHandle
end
Batch(twirl::Twirl, instances::Integer) = Batch(@make BatchHandle reas_twirl_batch(twirl::Raw, instances::UInt64))

# It never changes, so a copy may share the handle.
Base.deepcopy_internal(batch::Batch, ::IdDict) = batch
Base.size(batch::Batch) = (Int(@c reas_batch_num_circuits(batch.handle::Raw)::UInt64),)
function Base.getindex(batch::Batch, i::Int)
    checkbounds(batch, i)
    return @make Circuit reas_batch_circuit(batch.handle::Raw, (i - 1)::UInt64)
end
num_clbits(batch::Batch) = Int(@c reas_batch_num_clbits(batch.handle::Raw)::UInt32)

"The number of circuits in each group of a batch."
group_size(batch::Batch) = Int(@c reas_batch_group_size(batch.handle::Raw)::UInt64)

"The twirl of each group of a batch, made as it is asked for."
twirls(batch::Batch) = (
    @make(Twirl, reas_batch_twirl(batch.handle::Raw, group::UInt64))
    for group in 0:Int(@c reas_batch_num_groups(batch.handle::Raw)::UInt64)-1
)

"The text of `batch[i]`. Only a `dialect` has to build it."
function qasm(batch::Batch, i::Integer; version::Integer=0, dialect=nothing)
    checkbounds(batch, i)
    isnothing(dialect) || return qasm(batch[i]; version, dialect)
    return @text reas_batch_qasm(batch.handle::Raw, (i - 1)::UInt64, version::UInt32)
end
