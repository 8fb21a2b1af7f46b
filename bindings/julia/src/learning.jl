"""
    LayerNoise()

A sparse Pauli-Lindblad model for each distinct layer of a circuit. A `LearningPlan` or a `Job` learns
one, and `add_layer!` writes one that is known. See `layers` and `fidelity`; `NoiseModel(model)` gives
it to the simulators and the audit.
"""
@handle LayerNoise reas_layer_noise
@stored LayerNoise reas_layer_noise

LayerNoise() = @make LayerNoise reas_layer_noise_new()
NoiseModel(model::LayerNoise) = @make NoiseModel reas_noise_new_from_layers(model::Raw)
diagnostics(model::LayerNoise) = unpack(@make DiagnosticList reas_layer_noise_diagnostics(model::Raw))
Base.length(model::LayerNoise) = Int(@c reas_layer_noise_num_layers(model::Raw)::UInt32)
Base.show(io::IO, model::LayerNoise) = print(io, "LayerNoise($(length(model)) layers)")

"Adds the two-qubit `gates`, at any angles, with a rate for each generator, such as `\"X0 Z1\"`."
function add_layer!(model::LayerNoise, gates::Circuit, rates::AbstractDict)
    @check reas_layer_noise_add(
        model::Raw, gates::Raw, collect(String, keys(rates))::Ptr{Cstring},
        collect(Float64, values(rates))::Ptr{Float64}, length(rates)::UInt64)
    return model
end

"Each layer as `(; gates, rates, gamma, misfit)`, with an `Estimate` for each generator in `rates`."
layers(model::LayerNoise) = map(layer -> layer_at(model, layer), 0:length(model)-1)

function layer_at(model, layer)
    count, gamma, misfit = Ref{UInt64}(), Ref(0.0), Ref(0.0)
    @check reas_layer_noise_layer(
        model::Raw, layer::UInt32, count::Ref{UInt64}, gamma::Ref{Float64}, misfit::Ref{Float64})
    rates, errors = zeros(count[]), zeros(count[])
    @check reas_layer_noise_rates(
        model::Raw, layer::UInt32, rates::Ptr{Float64}, errors::Ptr{Float64}, count[]::UInt64)
    names = GC.@preserve model [
        unsafe_string(@c reas_layer_noise_generator(model::Raw, layer::UInt32, (i - 1)::UInt64)::Cstring)
        for i in eachindex(rates)]
    gates = @make Circuit reas_layer_noise_gates(model::Raw, layer::UInt32)
    return (; gates, rates=Dict(names .=> Estimate.(rates, errors)), gamma=gamma[], misfit=misfit[])
end

"The factor by which the noise of `layers(model)[index]` shrinks a Pauli string."
function fidelity(model::LayerNoise, index::Integer, pauli::AbstractString)
    found = Ref(0.0)
    @check reas_layer_noise_fidelity(model::Raw, (index - 1)::UInt32, pauli::Cstring, found::Ref{Float64})
    return found[]
end

"""
    LearningPlan(circuit; seed=0, depth=0, instances=32, twirl_options...)

The circuits that learn the noise of each distinct layer, at any angle. Run each of `circuits(plan)`
for some hundred shots, and give the counts to `fit`. A `depth` of 0 is chosen from the target.
"""
@handle LearningPlan reas_learning_plan
@stored LearningPlan reas_learning_plan

LearningPlan(circuit::Circuit; seed::Integer=0, depth::Integer=0, instances::Integer=32, options...) =
    @make LearningPlan reas_learning_plan_new(
        circuit::Raw, TwirlOptions(; virtual=true, options...)::Raw, depth::UInt32, instances::UInt32,
        seed::UInt64)

circuits(plan::LearningPlan) = Batch(@make BatchHandle reas_learning_plan_batch(plan::Raw))

"The plan's circuit in the form whose noise is learned."
cycles(plan::LearningPlan) = @make Circuit reas_learning_plan_cycles(plan::Raw)

function Base.show(io::IO, plan::LearningPlan)
    count = @c reas_learning_plan_num_layers(plan::Raw)::UInt32
    depth = @c reas_learning_plan_depth(plan::Raw)::UInt32
    print(io, "LearningPlan($count layers, $(length(circuits(plan))) circuits, depth $depth)")
end

fit(plan::LearningPlan, batch) = warned(
    @make LayerNoise reas_learning_plan_fit(plan::Raw, Counts(num_clbits(circuits(plan)), batch)::Raw))
