"""
Robust error accumulation suppression: calibrate a circuit's rotations, twirl it, and estimate.

**How indices count.** Qubits, classical bits and instances are labels that start at 0, as in
OpenQASM and in every other language: `twirl[k]` is the same circuit everywhere. Julia arrays start
at 1 as usual, and a matrix has a column for each instance.

The C library is the file named by the variable `REAS_LIBRARY`, else the one built in this checkout,
else the installed one.
"""
module Reas

using Libdl
using Serialization

export ReasError, Estimate, Pauli, Circuit, Counts, Calibration, Twirl, CalibrationPlan, PhaseData
export Experiment, NoiseModel, Result, Batch, group_size, twirls
export commutes, weight, phase, conjugate!
export gate!, measure!, reset!, barrier!, operations, parameter_names, qasm, num_qubits, num_clbits
export Job, Answer, estimate, price, shots_spent, next_request, run!, answer, points
export LearningPlan, LayerNoise, add_layer!, layers, fidelity, cycles, chosen_method
export compose, fold, noise_gain, extrapolate
export template, parameters, parameters!, num_parameters, decode, rotations, cost, report, spt
export circuits, shots, fit, textbook, shift, set_shift!, entries, update!, add!
export estimates, expectation_values, expectation_values!, counts
export Diagnostic, diagnostics, Estimates, analyze, error_sources
export Target, gates, angle_range, angle_range!, lifetimes, lifetimes!, figures, figures!
export duration!, detuning!, zz!
export Report, Audit, Simulator, reuse_readout!, resume!, static_errors, dropped_norms
export delay!, pool, gate_set_circuits, fit_gate_set, dilation!, gate_error!, environment!
export rms_error, density_matrix, trace_distance, trace_distances
export hamiltonian!, channel!, readout!, unused_rules, audit, simulate, calibrate

include("library.jl")
include("diagnostics.jl")
include("pauli.jl")
include("circuit.jl")
include("counts.jl")
include("calibration.jl")
include("rpe.jl")
include("target.jl")
include("twirl.jl")
include("report.jl")
include("estimates.jl")
include("batch.jl")
include("plan.jl")
include("experiment.jl")
include("noise.jl")
include("audit.jl")
include("result.jl")
include("simulate.jl")
include("mitigate.jl")
include("learning.jl")
include("job.jl")
include("copying.jl")

end
