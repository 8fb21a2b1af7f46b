"""
    Calibration(; twirl_options...)

A table of angle shifts. `fit` and `calibrate` make one; this makes an empty one for `set_shift!`.
"""
@handle Calibration reas_calibration
@stored Calibration reas_calibration
Calibration(; options...) = @make Calibration reas_calibration_new(TwirlOptions(; options...)::Raw)

diagnostics(table::Calibration) = unpack(@make DiagnosticList reas_calibration_diagnostics(table::Raw))
Base.length(table::Calibration) = Int(@c reas_calibration_num_entries(table::Raw)::UInt64)
Base.show(io::IO, table::Calibration) = print(io, "Calibration($(length(table)) entries)")

function Base.show(io::IO, ::MIME"text/plain", table::Calibration)
    show(io, table)
    for entry in entries(table)
        print(io, "\n  ", entry.gate, "(", entry.angle, ") on ", join(entry.qubits, ", "), ": ", entry.shift)
        isempty(entry.flags) || print(io, " (", join(entry.flags, ", "), ")")
    end
end

flag_names(flags) = String[
    unsafe_string(@c reas_flag_name((1 << bit)::UInt32)::Cstring) for bit in 0:31 if isodd(flags >> bit)
]

function warn_of_flags(flags, place)
    doubts = unpack(@make DiagnosticList reas_flags_diagnostics(flags::UInt32, place::Cstring))
    warn_of(filter(doubt -> doubt.code == :unusable_shift, doubts))
end

"The table's entries as `(; gate, qubits, angle, shift, flags)`."
function entries(table::Calibration)
    gate, flags, qubits = Ref{UInt32}(), Ref{UInt32}(), zeros(UInt32, 2)
    angle, value, error = Ref(0.0), Ref(0.0), Ref(0.0)
    return map(0:length(table)-1) do i
        @check reas_calibration_entry(
            table::Raw, i::UInt64, gate::Ref{UInt32}, qubits::Ptr{UInt32}, angle::Ref{Float64},
            value::Ref{Float64}, error::Ref{Float64}, flags::Ref{UInt32})
        (gate=gate_name(gate[]), qubits=own_qubits(gate[], qubits), angle=angle[],
            shift=Estimate(value[], error[]), flags=flag_names(flags[]))
    end
end

"`shift(table, :rzz, (0, 1), 0.3)`: how much further than `angle` the gate turns."
function shift(table::Calibration, gate, qubits, angle::Real)
    value, error = Ref(0.0), Ref(0.0)
    @check reas_calibration_shift(
        table::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32},
        length(qubits)::UInt32, angle::Float64, value::Ref{Float64}, error::Ref{Float64})
    return Estimate(value[], error[])
end

"Records a shift that was measured some other way."
function set_shift!(table::Calibration, gate, qubits, angle::Real, value::Real; error::Real=0)
    @check reas_calibration_set(
        table::Raw, gate_code(gate)::UInt32, uint32s(Tuple(qubits))::Ptr{UInt32},
        length(qubits)::UInt32, angle::Float64, value::Float64, error::Float64)
    return table
end

"Takes over the entries of `newer`."
function update!(table::Calibration, newer::Calibration)
    @check reas_calibration_update(table::Raw, newer::Raw)
    return table
end
