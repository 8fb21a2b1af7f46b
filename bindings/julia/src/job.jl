const JOB_METHODS = (:auto, :suppress, :fold, :inject, :cancel)
const DEFAULT_BUDGET = 1_000_000

"""
    Job(circuit, observables; target=nothing, seed=0, budget=$DEFAULT_BUDGET, precision=0, method=:auto,
        calibration=nothing, layer_noise=nothing, positive=(), exempt=())

Calibrates, twirls, removes readout error and then the stochastic noise, in stages. It takes at most
`budget` shots; with a `precision`, only those that its largest error bar needs. `method` is one of
`$JOB_METHODS`. See `price`, and `run!` or `next_request`.
"""
@handle Job reas_job
@stored Job reas_job

function Job(circuit::Circuit, observables; target=nothing, seed::Integer=0, precision::Real=0,
    budget::Real=precision > 0 ? 0 : DEFAULT_BUDGET, method::Symbol=:auto, calibration=nothing,
    layer_noise::Union{LayerNoise,Nothing}=nothing, positive=(), exempt=())
    options = TwirlOptions(; target, calibration, positive, exempt)
    return warned(@make Job reas_job_new_with_noise(
        circuit::Raw, Observables(observables)::Raw, options::Raw, something(layer_noise, C_NULL)::Raw,
        budget::UInt64, precision::Float64, code_of(method, JOB_METHODS)::UInt32, seed::UInt64))
end

Base.show(io::IO, job::Job) = print(io, @text reas_job_text(job::Raw))
diagnostics(job::Job) = unpack(@make DiagnosticList reas_job_diagnostics(job::Raw))
loaded(job::Job) = warned(job)

"The forecast before any shot: `(; shots, circuits, seconds, error)`. The seconds may be `missing`."
function price(job::Job)
    shots, circuits, seconds, error = Ref{UInt64}(), Ref{UInt64}(), Ref(0.0), Ref(0.0)
    @check reas_job_price(
        job::Raw, shots::Ref{UInt64}, circuits::Ref{UInt64}, seconds::Ref{Float64}, error::Ref{Float64})
    return (shots=Int(shots[]), circuits=Int(circuits[]), seconds=isnan(seconds[]) ? missing : seconds[],
        error=error[])
end

"The shots of all of a job's counts so far."
shots_spent(job::Job) = Int(@c reas_job_shots_spent(job::Raw)::UInt64)

"The table that a job measured or was given, to use in another job."
Calibration(job::Job) = GC.@preserve job begin
    table = @c reas_job_calibration(job::Raw)::Raw
    table == C_NULL && throw(ArgumentError("this job has no table of shifts"))
    @make Calibration reas_calibration_copy(table::Raw)
end

"The model of the noise that a job learned or was given, to use in another job."
LayerNoise(job::Job) = GC.@preserve job begin
    model = @c reas_job_layer_noise(job::Raw)::Raw
    model == C_NULL && throw(ArgumentError("this job has no model of the noise"))
    @make LayerNoise reas_layer_noise_copy(model::Raw)
end

"The method that a job uses, which for `:auto` is the one that it chose."
chosen_method(job::Job) = JOB_METHODS[1+@c reas_job_chosen_method(job::Raw)::UInt32]

"""
    reuse_readout!(job, earlier)

Before the first request, takes over the readout calibration of an `earlier` job. It does, and gives
`true`, if the terms are on the same qubits and that one is precise enough.
"""
function reuse_readout!(job::Job, earlier::Job)
    reused = Ref{Int32}()
    @check reas_job_reuse_readout(job::Raw, earlier::Raw, reused::Ref{Int32})
    return reused[] != 0
end

"Takes over the counts in the file `checkpoint`, if there is one."
function resume!(job::Job, checkpoint::AbstractString)
    known = diagnostics(job)
    @check reas_job_resume(job::Raw, checkpoint::Cstring)
    return warned(job; known)
end

"""
    next_request(job)

The stage that needs its counts, as `(; circuits, shots, stage)`, or `nothing` if the job is done.
Run each circuit for `shots`, and call `add!(job, request, counts)`.
"""
function next_request(job::Job)
    shots = Ref{UInt64}()
    @check reas_job_next_shots(job::Raw, shots::Ref{UInt64})
    shots[] == 0 && return nothing
    circuits = Batch(@make BatchHandle reas_job_next_batch(job::Raw))
    return (; circuits, shots=Int(shots[]), stage=Int(@c reas_job_num_stages_done(job::Raw)::UInt32))
end

function add!(job::Job, request::NamedTuple, counts)
    known = diagnostics(job)
    @check reas_job_add(job::Raw, request.stage::UInt32, Counts(num_clbits(request.circuits), counts)::Raw)
    return warned(job; known)
end

"What a job has found. See `estimates`, `error_sources`, `points` and `diagnostics`."
@handle Answer reas_answer

"The `Answer` from a job's counts so far."
answer(job::Job) = warned(@make(Answer, reas_job_answer(job::Raw)); known=diagnostics(job))

"""
    run!(job, device; checkpoint=nothing)

Runs the remaining stages, and gives the `Answer`. `device(circuits, shots)` gives the counts of each
circuit. If it throws, the job keeps the stages before. With a `checkpoint` the job resumes from that
file, and saves there after each stage.
"""
function run!(job::Job, device; checkpoint::Union{AbstractString,Nothing}=nothing)
    isnothing(checkpoint) || resume!(job, checkpoint)
    while (request = next_request(job)) !== nothing
        add!(job, request, device(request.circuits, request.shots))
        isnothing(checkpoint) || save(checkpoint, job)
    end
    return answer(job)
end

"""
    estimate(circuit, observables, device; checkpoint=nothing, job_options...)

The ideal value of each observable, as an `Answer`: `run!` on a new `Job`. Without a `checkpoint`, an
exception loses the counts so far.
"""
estimate(circuit::Circuit, observables, device; checkpoint=nothing, options...) =
    run!(Job(circuit, observables; options...), device; checkpoint)

Base.show(io::IO, found::Answer) = print(io, @text reas_answer_text(found::Raw))
diagnostics(found::Answer) = unpack(@make DiagnosticList reas_answer_diagnostics(found::Raw))

per_observable(found::Answer) = zeros(Int(@c reas_answer_num_observables(found::Raw)::UInt64))

function estimates(found::Answer)
    mean, error = per_observable(found), per_observable(found)
    @check reas_answer_mean(found::Raw, mean::Ptr{Float64}, error::Ptr{Float64}, length(mean)::UInt64)
    return Estimate.(mean, error)
end

"The parts of an answer's bars, which add in squares: `(; fit, readout, calibration)`."
function error_sources(found::Answer)
    fit, readout, calibration = (per_observable(found) for _ in 1:3)
    @check reas_answer_error_sources(
        found::Raw, fit::Ptr{Float64}, readout::Ptr{Float64}, calibration::Ptr{Float64}, length(fit)::UInt64)
    return (; fit, readout, calibration)
end

"What was measured, as `(; gain, estimates)` for each gain of the noise."
function points(found::Answer)
    return map(0:Int(@c reas_answer_num_gains(found::Raw)::UInt32)-1) do index
        gain, mean, error = Ref(0.0), per_observable(found), per_observable(found)
        @check reas_answer_point(
            found::Raw, index::UInt32, gain::Ref{Float64}, mean::Ptr{Float64}, error::Ptr{Float64},
            length(mean)::UInt64)
        (gain=gain[], estimates=Estimate.(mean, error))
    end
end
