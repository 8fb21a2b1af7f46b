"""
    Experiment(circuit, observables; seed=0, instances=32, mitigate=true, twirl_options...)

The circuits that estimate `observables` on a device, in every basis needed. Run each of
`circuits(experiment)` and give the raw counts to `estimates`. `mitigate` removes readout error.
"""
@handle Experiment reas_experiment
@stored Experiment reas_experiment

Experiment(circuit::Circuit, observables; seed::Integer=0, instances::Integer=32,
    mitigate::Bool=true, options...) =
    @make Experiment reas_experiment_new(
        circuit::Raw, Observables(observables)::Raw, TwirlOptions(; options...)::Raw, seed::UInt64,
        instances::UInt32, mitigate::Int32)

Base.bind(experiment::Experiment, values) = @make Experiment reas_experiment_bind(
    experiment::Raw, float64s(values)::Ptr{Float64}, length(values)::UInt32)
num_clbits(experiment::Experiment) = Int(@c reas_experiment_num_clbits(experiment::Raw)::UInt32)
Base.show(io::IO, experiment::Experiment) = print(io, "Experiment($(length(circuits(experiment))) circuits)")

circuits(experiment::Experiment) = Batch(@make BatchHandle reas_experiment_batch(experiment::Raw))

function estimates(experiment::Experiment, batch)
    count = @c reas_experiment_num_observables(experiment::Raw)::UInt64
    mean, error = zeros(count), zeros(count)
    @check reas_experiment_estimate(
        experiment::Raw, Counts(num_clbits(experiment), batch)::Raw, mean::Ptr{Float64},
        error::Ptr{Float64}, count::UInt64)
    return Estimate.(mean, error)
end
