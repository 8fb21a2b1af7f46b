"""
    PhaseData()

Cosine and sine counts for robust phase estimation. Fill it with `add!`; then `fit` or `textbook`.
"""
@handle PhaseData reas_rpe
PhaseData() = @make PhaseData reas_rpe_new()
Base.show(io::IO, data::PhaseData) =
    print(io, "PhaseData($(@c reas_rpe_num_depths(data::Raw)::UInt64) depths)")

"`add!(data, depth, :cos, plus, minus)` adds one instance's counts; the other setting is `:sin`."
function add!(data::PhaseData, depth::Integer, setting::Symbol, plus::Integer, minus::Integer)
    @check reas_rpe_add(
        data::Raw, depth::UInt32, code_of(setting, (:cos, :sin))::UInt32, plus::Ref{UInt64},
        minus::Ref{UInt64}, 1::UInt64)
    return data
end

"`fit(data; guess=0)` fits a decaying rotation, and gives `(; angle, amplitude, decay, flags)`."
function fit(data::PhaseData; guess::Real=0)
    angle, error, amplitude, decay, flags = Ref(0.0), Ref(0.0), Ref(0.0), Ref(0.0), Ref{UInt32}()
    @check reas_rpe_fit(
        data::Raw, guess::Float64, angle::Ref{Float64}, error::Ref{Float64}, amplitude::Ref{Float64},
        decay::Ref{Float64}, flags::Ref{UInt32})
    warn_of_flags(flags[], "the fit")
    return (angle=Estimate(angle[], error[]), amplitude=amplitude[], decay=decay[], flags=flag_names(flags[]))
end

"The textbook estimator: `(; angle, depth, last_angle, flags)`, `depth` being the last one trusted."
function textbook(data::PhaseData; guess::Real=0)
    angle, error, last_angle, depth, flags = Ref(0.0), Ref(0.0), Ref(0.0), Ref{UInt32}(), Ref{UInt32}()
    @check reas_rpe_textbook(
        data::Raw, guess::Float64, angle::Ref{Float64}, error::Ref{Float64}, depth::Ref{UInt32},
        last_angle::Ref{Float64}, flags::Ref{UInt32})
    warn_of_flags(flags[], "the textbook estimate")
    return (angle=Estimate(angle[], error[]), depth=Int(depth[]), last_angle=last_angle[],
        flags=flag_names(flags[]))
end

"What was measured, as `(; depth, cos, sin)` for each depth."
function points(data::PhaseData)
    depth, means, errors = Ref{UInt32}(), zeros(2), zeros(2)
    return map(0:Int(@c reas_rpe_num_depths(data::Raw)::UInt64)-1) do i
        @check reas_rpe_point(data::Raw, i::UInt64, depth::Ref{UInt32}, means::Ptr{Float64}, errors::Ptr{Float64})
        (depth=Int(depth[]), cos=Estimate(means[1], errors[1]), sin=Estimate(means[2], errors[2]))
    end
end

"The circuits that measure the gate set Z(π/2), X(π/4) of `qubit`. Give their counts to `fit_gate_set`."
function gate_set_circuits(qubit::Integer=0; max_depth::Integer=256)
    count = Int(@c reas_gate_set_num_circuits(max_depth::UInt32)::UInt64)
    count > 0 || throw(ArgumentError("`max_depth` must be from 1 to 2^20, not $max_depth"))
    return Circuits(i -> @make(Circuit, reas_gate_set_circuit(qubit::UInt32, i::UInt64)), 0:count-1)
end

"The relative errors of the two angles, and the tilt of the axis of X: `(; omega, xi, phi, flags)`."
function fit_gate_set(batch)
    values, errors, flags = zeros(3), zeros(3), zeros(UInt32, 3)
    @check reas_gate_set_fit(Counts(1, batch)::Raw, values::Ptr{Float64}, errors::Ptr{Float64}, flags::Ptr{UInt32})
    omega, xi, phi = Estimate.(values, errors)
    warn_of_flags(reduce(|, flags), "the gate set")
    return (; omega, xi, phi, flags=flag_names(reduce(|, flags)))
end
