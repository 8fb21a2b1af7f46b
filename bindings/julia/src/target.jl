"""
    Target(num_qubits; dt, alignment, repetition_delay, max_circuits, max_shots, zz, detuning)
    Reas.load(Target, path)

What a device publishes. Fill it with `gate!`, `angle_range!` and `lifetimes!`. Times are in seconds
and frequencies in Hz; any figure may be `missing`.
"""
@handle Target reas_target
@stored Target reas_target
Target(num_qubits::Integer; values...) = figures!(@make(Target, reas_target_new(num_qubits::UInt32)); values...)

const FIGURES = (:dt, :alignment, :repetition_delay, :max_circuits, :max_shots, :zz, :detuning)
const Figure = Union{Real,Missing}

figure_in(value::Ref{Float64}) = isnan(value[]) ? missing : value[]

num_qubits(target::Target) = Int(@c reas_target_num_qubits(target::Raw)::UInt32)
Base.show(io::IO, target::Target) =
    print(io, "Target($(num_qubits(target)) qubits, $(length(gates(target))) gates)")

"`gate!(target, :cz, (0, 1); duration, error)` offers a gate; with no qubits, everywhere."
function gate!(target::Target, gate, qubits=(); duration::Figure=missing, error::Figure=missing)
    @check reas_target_add_gate(
        target::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32}, length(qubits)::UInt32,
        coalesce(duration, NaN)::Float64, coalesce(error, NaN)::Float64)
    return target
end

"The target's gates as `(; gate, qubits, duration, error)`."
function gates(target::Target)
    gate, count, qubits, duration, error = Ref{UInt32}(), Ref{UInt32}(), zeros(UInt32, 2), Ref(0.0), Ref(0.0)
    return map(0:Int(@c reas_target_num_gates(target::Raw)::UInt64)-1) do i
        @check reas_target_gate(
            target::Raw, i::UInt64, gate::Ref{UInt32}, qubits::Ptr{UInt32}, count::Ref{UInt32},
            duration::Ref{Float64}, error::Ref{Float64})
        (gate=gate_name(gate[]), qubits=Tuple(Int.(qubits[1:count[]])), duration=figure_in(duration),
            error=figure_in(error))
    end
end

"Limits the angle of a rotation. The range must hold 0 to π/2."
function angle_range!(target::Target, gate, low::Real, high::Real)
    @check reas_target_set_range(target::Raw, gate_code(gate)::UInt32, low::Float64, high::Float64)
    return target
end

"The lowest and the highest angle of a rotation."
function angle_range(target::Target, gate)
    low, high = Ref(0.0), Ref(0.0)
    @check reas_target_range(target::Raw, gate_code(gate)::UInt32, low::Ref{Float64}, high::Ref{Float64})
    return low[], high[]
end

"Sets T1 and T2 of `qubits`, or of all."
function lifetimes!(target::Target, t1::Figure, t2::Figure; qubits=0:num_qubits(target)-1)
    for qubit in qubits
        @check reas_target_set_lifetimes(
            target::Raw, qubit::UInt32, coalesce(t1, NaN)::Float64, coalesce(t2, NaN)::Float64)
    end
    return target
end

"`(; t1, t2)` of a qubit."
function lifetimes(target::Target, qubit::Integer)
    t1, t2 = Ref(0.0), Ref(0.0)
    @check reas_target_lifetimes(target::Raw, qubit::UInt32, t1::Ref{Float64}, t2::Ref{Float64})
    return (t1=figure_in(t1), t2=figure_in(t2))
end

"Sets figures of the whole device, among `$(FIGURES)`."
function figures!(target::Target; values...)
    for (name, value) in values
        @check reas_target_set_figure(target::Raw, code_of(name, FIGURES)::UInt32, coalesce(value, NaN)::Float64)
    end
    return target
end

"The figures of the whole device, by name."
function figures(target::Target)
    value = Ref(0.0)
    return NamedTuple{FIGURES}(map(FIGURES) do name
        @check reas_target_figure(target::Raw, code_of(name, FIGURES)::UInt32, value::Ref{Float64})
        figure_in(value)
    end)
end

"The ZZ and the detuning that reas assumes, as `(; zz, detuning)`: the target's, or else typical ones."
function static_errors(target::Target)
    zz, detuning = Ref(0.0), Ref(0.0)
    @check reas_target_static_errors(target::Raw, zz::Ref{Float64}, detuning::Ref{Float64})
    return (zz=zz[], detuning=detuning[])
end
