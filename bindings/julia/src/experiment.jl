"""
    Experiment(circuit, observables; seed=0, instances=32, mitigate=true, twirl_options...)

The circuits that estimate `observables` on a device, in every basis needed. Run each of
`circuits(experiment)` and give the raw counts to `estimates`. `mitigate` removes readout error.
"""
@handle Experiment reas_experiment
@stored Experiment reas_experiment

Experiment(circuit::Circuit, observables; seed::Integer=0, instances::Integer=32,
    mitigate::Bool=true, options...) =
    warned(@make Experiment reas_experiment_new(
        circuit::Raw, Observables(observables)::Raw, TwirlOptions(; options...)::Raw, seed::UInt64,
        instances::UInt32, mitigate::Int32))

function Base.bind(experiment::Experiment, values)
    bound = @make Experiment reas_experiment_bind(
        experiment::Raw, float64s(values)::Ptr{Float64}, length(values)::UInt32)
    return warned(bound; known=diagnostics(experiment))
end

diagnostics(experiment::Experiment) = unpack(@make DiagnosticList reas_experiment_diagnostics(experiment::Raw))
loaded(experiment::Experiment) = warned(experiment)
num_clbits(experiment::Experiment) = Int(@c reas_experiment_num_clbits(experiment::Raw)::UInt32)
Base.show(io::IO, experiment::Experiment) = print(io, "Experiment($(length(circuits(experiment))) circuits)")

circuits(experiment::Experiment) = Batch(@make BatchHandle reas_experiment_batch(experiment::Raw))

function analyze(experiment::Experiment, batch)
    found = @make Estimates reas_experiment_analyze(experiment::Raw, Counts(num_clbits(experiment), batch)::Raw)
    return warned(found; known=diagnostics(experiment))
end

estimates(experiment::Experiment, batch) = estimates(analyze(experiment, batch))
