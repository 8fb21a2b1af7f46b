@handle PlanOptions reas_plan_options

"""
    CalibrationPlan(circuit; seed=0, first_depth=4, max_depth=256, instances=64, shots=50,
                    precision=0, budget=0, decay_length=0, max_angles=4, symbolic_range=π,
                    twirled=true, textbook=false, twirl_options...)

The experiments that calibrate a circuit's rotations. Run each of `circuits(plan)` for `shots(plan)`
shots, and give the counts to `fit`. Pass the options that the `Twirl` will have.
"""
@handle CalibrationPlan reas_plan
@stored CalibrationPlan reas_plan

function CalibrationPlan(
    circuit::Circuit; seed::Integer=0, first_depth::Integer=4, max_depth::Integer=256,
    instances::Integer=64, shots::Integer=50, precision::Real=0, budget::Integer=0,
    decay_length::Real=0, max_angles::Integer=4, symbolic_range::Real=π, twirled::Bool=true,
    textbook::Bool=false, twirl_options...,
)
    options = @make PlanOptions reas_plan_options_new()
    @check reas_plan_options_set_depths(options::Raw, first_depth::UInt32, max_depth::UInt32)
    @check reas_plan_options_set_sampling(options::Raw, instances::UInt32, shots::UInt32)
    @check reas_plan_options_set_precision(options::Raw, precision::Float64)
    @check reas_plan_options_set_budget(options::Raw, budget::UInt64)
    @check reas_plan_options_set_decay_length(options::Raw, decay_length::Float64)
    @check reas_plan_options_set_angles(options::Raw, max_angles::UInt32, symbolic_range::Float64)
    @check reas_plan_options_set_twirled(options::Raw, twirled::Int32)
    @check reas_plan_options_set_textbook(options::Raw, textbook::Int32)
    return @make CalibrationPlan reas_plan_new(
        circuit::Raw, TwirlOptions(; twirl_options...)::Raw, options::Raw, seed::UInt64)
end

"The circuits of a plan or an experiment, as a `Batch`."
circuits(plan::CalibrationPlan) = Batch(@make BatchHandle reas_plan_batch(plan::Raw))

"The shots to run each circuit of the plan for."
shots(plan::CalibrationPlan) = Int(@c reas_plan_shots(plan::Raw)::UInt64)
num_clbits(plan::CalibrationPlan) = Int(@c reas_plan_num_clbits(plan::Raw)::UInt32)
Base.show(io::IO, plan::CalibrationPlan) =
    print(io, "CalibrationPlan($(length(circuits(plan))) circuits of $(shots(plan)) shots)")

"`fit(plan, counts)` makes the `Calibration` from one dictionary for each circuit."
fit(plan::CalibrationPlan, batch) =
    warned(@make Calibration reas_plan_fit(plan::Raw, Counts(num_clbits(plan), batch)::Raw))

"The standard error to expect of a shift that `plan` measures."
expected_error(plan::CalibrationPlan) = @c reas_plan_precision(plan::Raw)::Float64

"The rotations that a plan measures, as `(; gate, qubits, angle, layer)`. Those of a layer run at once."
function rotations(plan::CalibrationPlan)
    gate, qubits, angle, layer = Ref{UInt32}(), zeros(UInt32, 2), Ref(0.0), Ref{UInt64}()
    return map(0:Int(@c reas_plan_num_rotations(plan::Raw)::UInt64)-1) do i
        @check reas_plan_rotation(
            plan::Raw, i::UInt64, gate::Ref{UInt32}, qubits::Ptr{UInt32}, angle::Ref{Float64}, layer::Ref{UInt64})
        (gate=gate_name(gate[]), qubits=own_qubits(gate[], qubits), angle=angle[], layer=Int(layer[]))
    end
end

"The data of `rotations(plan)[index]`, out of the counts of all circuits."
PhaseData(plan::CalibrationPlan, batch, index::Integer) =
    @make PhaseData reas_plan_rpe(plan::Raw, Counts(num_clbits(plan), batch)::Raw, (index - 1)::UInt64)
