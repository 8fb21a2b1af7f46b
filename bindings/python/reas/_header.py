"""The constants and functions of the C headers, written by generate.py."""

VERSION_MAJOR = 1
VERSION_MINOR = 1
VERSION_PATCH = 0
FINDING_SHIFT = 0
FINDING_COUPLING = 1
FINDING_COHERENT = 2
FINDING_EDGE = 3
REMEDY_NONE = 0
REMEDY_CALIBRATION = 1
REMEDY_SPT = 2
OK = 0
ERROR_ARGUMENT = 1
ERROR_PARSE = 2
ERROR_UNSUPPORTED = 3
ERROR_LIMIT = 4
ERROR_MEMORY = 5
ERROR_BUFFER = 6
ERROR_FILE = 7
ERROR_NUMERIC = 8
ERROR_CANCELLED = 9
MAX_QUBITS = 65536
MAX_CLBITS = 1048576
MAX_OPERATIONS = 50000000
MAX_NESTING = 200
MAX_TEXT_BYTES = 1073741824
FLAG_NO_SIGNAL = 1
FLAG_AMBIGUOUS = 2
FLAG_MISFIT = 4
FLAG_SMALL_ANGLE = 8
FLAG_INCOMPLETE = 16
FLAG_INCONSISTENT = 32
FLAGS_UNUSABLE = FLAG_NO_SIGNAL | FLAG_AMBIGUOUS
UNIT_DT = 0
UNIT_NS = 1
UNIT_US = 2
UNIT_MS = 3
UNIT_S = 4
UNIT_STRETCH = 5
REGISTER_QUBITS = 0
REGISTER_CLBITS = 1
NODE_CONSTANT = 0
NODE_PARAMETER = 1
NODE_NEGATE = 2
NODE_ADD = 3
NODE_SUBTRACT = 4
NODE_MULTIPLY = 5
NODE_DIVIDE = 6
NODE_POWER = 7
NODE_SIN = 8
NODE_COS = 9
NODE_TAN = 10
NODE_ASIN = 11
NODE_ACOS = 12
NODE_ATAN = 13
NODE_EXP = 14
NODE_LOG = 15
NODE_SQRT = 16
IF_EQUAL = 0
IF_NOT_EQUAL = 1
IF_LESS = 2
IF_LESS_EQUAL = 3
IF_GREATER = 4
IF_GREATER_EQUAL = 5
IF_NOT = 6
IF_AND = 7
IF_OR = 8
IF_XOR = 9
ROW_GATE = 0
ROW_QUBIT = 1
ROW_OPERAND = 2
ROW_SYMBOL = 3
ROW_CONDITION = 4
ROW_SIZE = 5
DIAGNOSTIC_UNCORRECTED_ROTATION = 1
DIAGNOSTIC_UNUSABLE_SHIFT = 2
DIAGNOSTIC_DOUBTFUL_SHIFT = 3
DIAGNOSTIC_LARGE_SHIFT = 4
DIAGNOSTIC_CALIBRATION_DOMINATES = 5
DIAGNOSTIC_FEW_INSTANCES = 6
DIAGNOSTIC_LOST_TERM = 7
DIAGNOSTIC_FOREIGN_COUNTS = 8
DIAGNOSTIC_SHARED_SHOT_NOISE = 9
DIAGNOSTIC_UNFLIPPED_READOUT = 10
DIAGNOSTIC_UNTOUCHED_QUBIT = 11
DIAGNOSTIC_EARLY_MEASUREMENT = 12
DIAGNOSTIC_DROPPED_PHASES = 13
DIAGNOSTIC_TRUNCATED = 14
DIAGNOSTIC_NO_NOISE_APPLIES = 15
DIAGNOSTIC_UNDONE_ECHO = 16
DIAGNOSTIC_COSTLY_TWIRL = 17
DIAGNOSTIC_BROKEN_QUBIT = 18
DIAGNOSTIC_MISSING_FIGURE = 19
DIAGNOSTIC_TOO_DEEP = 20
DIAGNOSTIC_PRECISION_MISSED = 21
DIAGNOSTIC_MODEL_MISFIT = 22
DIAGNOSTIC_LOST_DECAY = 23
DIAGNOSTIC_COSTLY_CANCELLING = 24
DIAGNOSTIC_UNMITIGATED_NOISE = 25
DIAGNOSTIC_UNASKED_SHOTS = 26
MAX_POOLED_SHOTS = 1 << 27
GATE_ID = 0
GATE_X = 1
GATE_Y = 2
GATE_Z = 3
GATE_H = 4
GATE_S = 5
GATE_SDG = 6
GATE_SX = 7
GATE_SXDG = 8
GATE_CX = 9
GATE_CY = 10
GATE_CZ = 11
GATE_ECR = 12
GATE_SWAP = 13
GATE_ISWAP = 14
GATE_RX = 15
GATE_RY = 16
GATE_RZ = 17
GATE_RXX = 18
GATE_RXY = 19
GATE_RXZ = 20
GATE_RYX = 21
GATE_RYY = 22
GATE_RYZ = 23
GATE_RZX = 24
GATE_RZY = 25
GATE_RZZ = 26
GATE_DELAY = 27
GATE_BARRIER = 28
GATE_MEASURE = 29
GATE_RESET = 30
JOB_AUTO = 0
JOB_SUPPRESS = 1
JOB_FOLD = 2
JOB_INJECT = 3
JOB_CANCEL = 4
NOISE_IDLE = 62
DIRECTION_ANY = 0
DIRECTION_POSITIVE = 1
DIRECTION_NEGATIVE = 2
SCALE_BY_ANGLE = 1
SCALE_BY_DURATION = 2
DURING_GATE = 4
CHANNEL_DEPOLARIZING = 1
CHANNEL_DEPHASING = 2
CHANNEL_AMPLITUDE_DAMPING = 3
CHANNEL_THERMAL_RELAXATION = 4
CHANNEL_PAULI = 5
CHANNEL_KRAUS = 6
ANGLES_RADIANS = 1
ANGLES_TURNS = 2
REPORT_CIRCUIT_PULSES = 0
REPORT_ADDED_PULSES = 1
REPORT_CIRCUIT_SECONDS = 2
REPORT_INSTANCE_SECONDS = 3
REPORT_OWN_ERRORS = 4
REPORT_INSERTED_ERRORS = 5
REPORT_CIRCUIT_COHERENT = 6
REPORT_INSTANCE_COHERENT = 7
VERDICT_UNKNOWN = 0
VERDICT_HELPS = 1
VERDICT_NEUTRAL = 2
VERDICT_HARMS = 3
RPE_COSINE = 0
RPE_SINE = 1
MAX_DEPTH = 1048576
METHOD_AUTO = 0
METHOD_STATEVECTOR = 1
METHOD_AVERAGE = 2
METHOD_MPS = 3
METHOD_PAULI = 4
VECTORS_BEST = 0
VECTORS_SCALAR = 1
VECTORS_BASELINE = 2
VECTORS_AVX2 = 3
VECTORS_AVX512 = 4
PRECISION_DOUBLE = 0
PRECISION_SINGLE = 1
FIGURE_DT = 0
FIGURE_ALIGNMENT = 1
FIGURE_REPETITION_DELAY = 2
FIGURE_MAX_CIRCUITS = 3
FIGURE_MAX_SHOTS = 4
FIGURE_ZZ = 5
FIGURE_DETUNING = 6
ORIGIN_CIRCUIT = 0
ORIGIN_POSITIVE = 1
ORIGIN_READOUT = 2
ORIGIN_REDRAW = 3
ORIGIN_DECOUPLING = 4
CORRECTION_APPLIED = 0
CORRECTION_NOT_NEEDED = 1
CORRECTION_NO_ENTRY = 2
CORRECTION_FLAGGED = 3
CORRECTION_OUT_OF_RANGE = 4
CORRECTION_CUT_SHORT = 5
CORRECTION_CONDITIONED = 6
CORRECTION_UNBOUND = 7

# name: result, then each argument's type and name
FUNCTIONS = {
    "reas_audit_new": "reas_status, reas_twirl* twirl, reas_noise* noise, reas_audit** out",
    "reas_audit_free": "void, reas_audit* audit",
    "reas_audit_num_findings": "uint64_t, reas_audit* audit",
    "reas_audit_finding": "reas_status, reas_audit* audit, uint64_t index, uint32_t* kind, uint32_t* remedy, double* size, uint64_t* count",
    "reas_audit_gate": "reas_status, reas_audit* audit, uint64_t index, uint32_t* gate, uint32_t* qubits, double* angle",
    "reas_audit_term": "char*, reas_audit* audit, uint64_t index",
    "reas_audit_stochastic": "reas_status, reas_audit* audit, double* own, double* inserted",
    "reas_audit_summary": "reas_report*, reas_audit* audit",
    "reas_audit_report": "reas_status, reas_audit* audit, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_last_error": "char*",
    "reas_check_save_path": "reas_status, char* path",
    "reas_version": "uint32_t",
    "reas_twirl_batch": "reas_status, reas_twirl* twirl, uint64_t instances, reas_batch** out",
    "reas_batch_free": "void, reas_batch* batch",
    "reas_batch_num_circuits": "uint64_t, reas_batch* batch",
    "reas_batch_num_groups": "uint64_t, reas_batch* batch",
    "reas_batch_group_size": "uint64_t, reas_batch* batch",
    "reas_batch_num_clbits": "uint32_t, reas_batch* batch",
    "reas_batch_twirl": "reas_status, reas_batch* batch, uint64_t group, reas_twirl** out",
    "reas_batch_circuit": "reas_status, reas_batch* batch, uint64_t index, reas_circuit** out",
    "reas_batch_qasm": "reas_status, reas_batch* batch, uint64_t index, uint32_t version, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_flag_name": "char*, uint32_t flag",
    "reas_flags_diagnostics": "reas_status, uint32_t flags, char* place, reas_diagnostics** out",
    "reas_calibration_new": "reas_status, reas_twirl_options* options, reas_calibration** out",
    "reas_calibration_copy": "reas_status, reas_calibration* table, reas_calibration** out",
    "reas_calibration_free": "void, reas_calibration* table",
    "reas_calibration_set": "reas_status, reas_calibration* table, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, double angle, double shift, double error",
    "reas_calibration_update": "reas_status, reas_calibration* table, reas_calibration* newer",
    "reas_calibration_num_entries": "uint64_t, reas_calibration* table",
    "reas_calibration_entry": "reas_status, reas_calibration* table, uint64_t index, uint32_t* gate, uint32_t* qubits, double* angle, double* shift, double* error, uint32_t* flags",
    "reas_calibration_shift": "reas_status, reas_calibration* table, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, double angle, double* shift, double* error",
    "reas_calibration_diagnostics": "reas_status, reas_calibration* table, reas_diagnostics** out",
    "reas_calibration_from_json": "reas_status, char* text, uint64_t length, reas_calibration** out",
    "reas_calibration_to_json": "reas_status, reas_calibration* table, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_calibration_load": "reas_status, char* path, reas_calibration** out",
    "reas_calibration_save": "reas_status, reas_calibration* table, char* path",
    "reas_circuit_new": "reas_status, uint32_t num_qubits, uint32_t num_clbits, reas_circuit** out",
    "reas_circuit_new_physical": "reas_status, uint32_t num_qubits, uint32_t num_clbits, reas_circuit** out",
    "reas_circuit_copy": "reas_status, reas_circuit* circuit, reas_circuit** out",
    "reas_circuit_slice": "reas_status, reas_circuit* circuit, uint64_t first, uint64_t count, reas_circuit** out",
    "reas_circuit_bind": "reas_status, reas_circuit* circuit, double* values, uint32_t num_values, reas_circuit** out",
    "reas_circuit_inverse": "reas_status, reas_circuit* circuit, reas_circuit** out",
    "reas_circuit_compose": "reas_status, reas_circuit* circuit, reas_circuit* other, uint32_t* qubits, uint32_t num_qubits, uint32_t* clbits, uint32_t num_clbits, reas_circuit** out",
    "reas_circuit_from_json": "reas_status, char* text, uint64_t length, reas_circuit** out",
    "reas_circuit_to_json": "reas_status, reas_circuit* circuit, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_circuit_free": "void, reas_circuit* circuit",
    "reas_circuit_add_register": "reas_status, reas_circuit* circuit, uint32_t kind, char* name, uint32_t size",
    "reas_circuit_append": "reas_status, reas_circuit* circuit, char* name, uint32_t* qubits, uint32_t num_qubits, double* angles, uint32_t num_angles",
    "reas_circuit_append_symbolic": "reas_status, reas_circuit* circuit, char* name, uint32_t* qubits, uint32_t num_qubits, uint32_t* nodes, uint32_t num_nodes",
    "reas_circuit_append_rows": "reas_status, reas_circuit* circuit, uint32_t* rows, double* values, uint64_t count",
    "reas_circuit_measure": "reas_status, reas_circuit* circuit, uint32_t qubit, uint32_t clbit",
    "reas_circuit_reset": "reas_status, reas_circuit* circuit, uint32_t qubit",
    "reas_circuit_named_measure": "reas_status, reas_circuit* circuit, char* name, uint32_t qubit, uint32_t clbit",
    "reas_circuit_named_reset": "reas_status, reas_circuit* circuit, char* name, uint32_t qubit",
    "reas_circuit_barrier": "reas_status, reas_circuit* circuit, uint32_t* qubits, uint32_t num_qubits",
    "reas_circuit_delay": "reas_status, reas_circuit* circuit, uint32_t qubit, double duration, uint32_t unit",
    "reas_circuit_add_stretch": "reas_status, reas_circuit* circuit, char* name",
    "reas_circuit_stretched_delay": "reas_status, reas_circuit* circuit, uint32_t qubit, uint32_t* units, double* factors, uint32_t num_terms",
    "reas_circuit_add_parameter": "reas_status, reas_circuit* circuit, char* name, uint32_t* node",
    "reas_circuit_add_node": "reas_status, reas_circuit* circuit, uint32_t kind, uint32_t left, uint32_t right, double value, uint32_t* node",
    "reas_circuit_add_condition": "reas_status, reas_circuit* circuit, uint32_t kind, uint32_t left, uint32_t right, uint64_t value, uint32_t* condition",
    "reas_circuit_branch": "reas_status, reas_circuit* circuit, uint32_t condition, uint64_t first, uint64_t first_else",
    "reas_circuit_num_qubits": "uint32_t, reas_circuit* circuit",
    "reas_circuit_num_clbits": "uint32_t, reas_circuit* circuit",
    "reas_circuit_is_physical": "int32_t, reas_circuit* circuit",
    "reas_circuit_num_registers": "uint32_t, reas_circuit* circuit",
    "reas_circuit_register_name": "char*, reas_circuit* circuit, uint32_t index",
    "reas_circuit_register": "reas_status, reas_circuit* circuit, uint32_t index, uint32_t* kind, uint32_t* first, uint32_t* size",
    "reas_circuit_num_parameters": "uint32_t, reas_circuit* circuit",
    "reas_circuit_parameter_name": "char*, reas_circuit* circuit, uint32_t index",
    "reas_circuit_num_stretches": "uint32_t, reas_circuit* circuit",
    "reas_circuit_stretch_name": "char*, reas_circuit* circuit, uint32_t index",
    "reas_circuit_num_nodes": "uint32_t, reas_circuit* circuit",
    "reas_circuit_node": "reas_status, reas_circuit* circuit, uint32_t node, uint32_t* kind, uint32_t* left, uint32_t* right, double* value",
    "reas_circuit_num_conditions": "uint32_t, reas_circuit* circuit",
    "reas_circuit_condition": "reas_status, reas_circuit* circuit, uint32_t condition, uint32_t* kind, uint32_t* left, uint32_t* right, uint64_t* value",
    "reas_circuit_num_operations": "uint64_t, reas_circuit* circuit",
    "reas_circuit_rows": "reas_status, reas_circuit* circuit, uint32_t* rows, double* values, uint64_t capacity",
    "reas_circuit_operation_qubits": "reas_status, reas_circuit* circuit, uint64_t index, uint32_t* qubits, uint64_t capacity",
    "reas_circuit_operation_name": "char*, reas_circuit* circuit, uint64_t index",
    "reas_circuit_num_delay_terms": "uint32_t, reas_circuit* circuit, uint64_t index",
    "reas_circuit_delay_terms": "reas_status, reas_circuit* circuit, uint64_t index, uint32_t* units, double* factors, uint64_t capacity",
    "reas_circuit_count": "uint64_t, reas_circuit* circuit, uint32_t gate",
    "reas_circuit_depth": "reas_status, reas_circuit* circuit, uint32_t min_qubits, uint64_t* depth",
    "reas_circuit_equal": "int32_t, reas_circuit* circuit, reas_circuit* other",
    "reas_counts_new": "reas_status, uint32_t num_clbits, uint64_t num_circuits, reas_counts** out",
    "reas_counts_free": "void, reas_counts* counts",
    "reas_counts_add": "reas_status, reas_counts* counts, uint64_t circuit, char* key, uint64_t shots",
    "reas_counts_add_rows": "reas_status, reas_counts* counts, uint64_t circuit, uint64_t* outcomes, uint64_t* shots, uint64_t num_rows",
    "reas_counts_add_packed": "reas_status, reas_counts* counts, uint64_t circuit, uint8_t* bytes, uint64_t num_shots, uint32_t bytes_per_shot",
    "reas_counts_num_clbits": "uint32_t, reas_counts* counts",
    "reas_counts_num_circuits": "uint64_t, reas_counts* counts",
    "reas_counts_num_rows": "uint64_t, reas_counts* counts, uint64_t circuit",
    "reas_counts_num_shots": "uint64_t, reas_counts* counts, uint64_t circuit",
    "reas_counts_rows": "reas_status, reas_counts* counts, uint64_t circuit, uint64_t* outcomes, uint64_t* shots, uint64_t capacity",
    "reas_diagnostic_name": "char*, uint32_t code",
    "reas_diagnostics_free": "void, reas_diagnostics* diagnostics",
    "reas_diagnostics_count": "uint64_t, reas_diagnostics* diagnostics",
    "reas_diagnostics_code": "uint32_t, reas_diagnostics* diagnostics, uint64_t index",
    "reas_diagnostics_place": "char*, reas_diagnostics* diagnostics, uint64_t index",
    "reas_diagnostics_cause": "char*, reas_diagnostics* diagnostics, uint64_t index",
    "reas_diagnostics_remedy": "char*, reas_diagnostics* diagnostics, uint64_t index",
    "reas_twirl_analyze": "reas_status, reas_twirl* twirl, uint64_t first, reas_counts* counts, reas_observables* observables, reas_estimates** out",
    "reas_estimates_free": "void, reas_estimates* estimates",
    "reas_estimates_num_observables": "uint64_t, reas_estimates* estimates",
    "reas_estimates_num_instances": "uint64_t, reas_estimates* estimates",
    "reas_estimates_mean": "reas_status, reas_estimates* estimates, double* mean, double* error, uint64_t capacity",
    "reas_estimates_error_sources": "reas_status, reas_estimates* estimates, double* sampling, double* calibration, uint64_t capacity",
    "reas_estimates_values": "reas_status, reas_estimates* estimates, double* values, uint64_t capacity",
    "reas_estimates_diagnostics": "reas_status, reas_estimates* estimates, reas_diagnostics** out",
    "reas_twirl_decode": "reas_status, reas_twirl* twirl, uint64_t first, reas_counts* counts, reas_counts** out",
    "reas_twirl_pool": "reas_status, reas_twirl* twirl, reas_counts* counts, uint64_t shots, reas_counts** out",
    "reas_estimate_values": "reas_status, reas_counts* counts, reas_observables* observables, double* values, uint64_t capacity",
    "reas_estimate_mean": "reas_status, double* values, uint64_t num_instances, uint64_t num_observables, double* mean, double* error",
    "reas_estimate_mean_diagnostics": "reas_status, uint64_t num_instances, reas_diagnostics** out",
    "reas_estimate_rms_error": "reas_status, double* values, uint64_t num_instances, uint64_t num_observables, double* ideal, double* rms",
    "reas_experiment_new": "reas_status, reas_circuit* circuit, reas_observables* observables, reas_twirl_options* options, uint64_t seed, uint32_t instances, int32_t mitigate, reas_experiment** out",
    "reas_experiment_bind": "reas_status, reas_experiment* experiment, double* values, uint32_t num_values, reas_experiment** out",
    "reas_experiment_free": "void, reas_experiment* experiment",
    "reas_experiment_num_circuits": "uint64_t, reas_experiment* experiment",
    "reas_experiment_group_size": "uint64_t, reas_experiment* experiment",
    "reas_experiment_num_clbits": "uint32_t, reas_experiment* experiment",
    "reas_experiment_num_observables": "uint64_t, reas_experiment* experiment",
    "reas_experiment_batch": "reas_status, reas_experiment* experiment, reas_batch** out",
    "reas_experiment_twirl": "reas_twirl*, reas_experiment* experiment, uint64_t group",
    "reas_experiment_circuit": "reas_status, reas_experiment* experiment, uint64_t index, reas_circuit** out",
    "reas_experiment_diagnostics": "reas_status, reas_experiment* experiment, reas_diagnostics** out",
    "reas_experiment_analyze": "reas_status, reas_experiment* experiment, reas_counts* counts, reas_estimates** out",
    "reas_experiment_estimate": "reas_status, reas_experiment* experiment, reas_counts* counts, double* mean, double* error, uint64_t capacity",
    "reas_experiment_values": "reas_status, reas_experiment* experiment, reas_counts* counts, double* values, uint64_t capacity",
    "reas_experiment_from_json": "reas_status, char* text, uint64_t length, reas_experiment** out",
    "reas_experiment_to_json": "reas_status, reas_experiment* experiment, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_experiment_load": "reas_status, char* path, reas_experiment** out",
    "reas_experiment_save": "reas_status, reas_experiment* experiment, char* path",
    "reas_gate_name": "char*, uint32_t gate",
    "reas_gate_from_name": "reas_status, char* name, uint32_t* gate",
    "reas_gate_num_qubits": "uint32_t, uint32_t gate",
    "reas_gate_is_rotation": "int32_t, uint32_t gate",
    "reas_gate_set_num_circuits": "uint64_t, uint32_t max_depth",
    "reas_gate_set_circuit": "reas_status, uint32_t qubit, uint64_t index, reas_circuit** out",
    "reas_gate_set_fit": "reas_status, reas_counts* counts, double* values, double* errors, uint32_t* flags",
    "reas_job_method_name": "char*, uint32_t method",
    "reas_job_new": "reas_status, reas_circuit* circuit, reas_observables* observables, reas_twirl_options* options, uint64_t budget, double precision, uint32_t method, uint64_t seed, reas_job** out",
    "reas_job_new_with_noise": "reas_status, reas_circuit* circuit, reas_observables* observables, reas_twirl_options* options, reas_layer_noise* layer_noise, uint64_t budget, double precision, uint32_t method, uint64_t seed, reas_job** out",
    "reas_job_reuse_readout": "reas_status, reas_job* job, reas_job* earlier, int32_t* reused",
    "reas_job_chosen_method": "uint32_t, reas_job* job",
    "reas_job_free": "void, reas_job* job",
    "reas_job_price": "reas_status, reas_job* job, uint64_t* shots, uint64_t* circuits, double* seconds, double* error",
    "reas_job_text": "reas_status, reas_job* job, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_job_diagnostics": "reas_status, reas_job* job, reas_diagnostics** out",
    "reas_job_num_stages_done": "uint32_t, reas_job* job",
    "reas_job_shots_spent": "uint64_t, reas_job* job",
    "reas_job_next_shots": "reas_status, reas_job* job, uint64_t* shots",
    "reas_job_next_batch": "reas_status, reas_job* job, reas_batch** out",
    "reas_job_add": "reas_status, reas_job* job, uint32_t stage, reas_counts* counts",
    "reas_job_resume": "reas_status, reas_job* job, char* path",
    "reas_job_run": "reas_status, reas_job* job, reas_device device, void* user, char* checkpoint, reas_answer** out",
    "reas_job_calibration": "reas_calibration*, reas_job* job",
    "reas_job_layer_noise": "reas_layer_noise*, reas_job* job",
    "reas_job_answer": "reas_status, reas_job* job, reas_answer** out",
    "reas_job_from_json": "reas_status, char* text, uint64_t length, reas_job** out",
    "reas_job_to_json": "reas_status, reas_job* job, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_job_load": "reas_status, char* path, reas_job** out",
    "reas_job_save": "reas_status, reas_job* job, char* path",
    "reas_answer_free": "void, reas_answer* answer",
    "reas_answer_num_observables": "uint64_t, reas_answer* answer",
    "reas_answer_mean": "reas_status, reas_answer* answer, double* mean, double* error, uint64_t capacity",
    "reas_answer_error_sources": "reas_status, reas_answer* answer, double* fit, double* readout, double* calibration, uint64_t capacity",
    "reas_answer_num_gains": "uint32_t, reas_answer* answer",
    "reas_answer_point": "reas_status, reas_answer* answer, uint32_t index, double* gain, double* mean, double* error, uint64_t capacity",
    "reas_answer_text": "reas_status, reas_answer* answer, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_answer_diagnostics": "reas_status, reas_answer* answer, reas_diagnostics** out",
    "reas_learning_plan_new": "reas_status, reas_circuit* circuit, reas_twirl_options* options, uint32_t depth, uint32_t instances, uint64_t seed, reas_learning_plan** out",
    "reas_learning_plan_free": "void, reas_learning_plan* plan",
    "reas_learning_plan_num_layers": "uint32_t, reas_learning_plan* plan",
    "reas_learning_plan_depth": "uint32_t, reas_learning_plan* plan",
    "reas_learning_plan_cycles": "reas_status, reas_learning_plan* plan, reas_circuit** out",
    "reas_learning_plan_batch": "reas_status, reas_learning_plan* plan, reas_batch** out",
    "reas_learning_plan_fit": "reas_status, reas_learning_plan* plan, reas_counts* counts, reas_layer_noise** out",
    "reas_learning_plan_from_json": "reas_status, char* text, uint64_t length, reas_learning_plan** out",
    "reas_learning_plan_to_json": "reas_status, reas_learning_plan* plan, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_learning_plan_load": "reas_status, char* path, reas_learning_plan** out",
    "reas_learning_plan_save": "reas_status, reas_learning_plan* plan, char* path",
    "reas_layer_noise_new": "reas_status, reas_layer_noise** out",
    "reas_layer_noise_copy": "reas_status, reas_layer_noise* noise, reas_layer_noise** out",
    "reas_layer_noise_free": "void, reas_layer_noise* noise",
    "reas_layer_noise_add": "reas_status, reas_layer_noise* noise, reas_circuit* gates, char** generators, double* rates, uint64_t count",
    "reas_layer_noise_num_layers": "uint32_t, reas_layer_noise* noise",
    "reas_layer_noise_layer": "reas_status, reas_layer_noise* noise, uint32_t layer, uint64_t* num_generators, double* gamma, double* misfit",
    "reas_layer_noise_gates": "reas_status, reas_layer_noise* noise, uint32_t layer, reas_circuit** out",
    "reas_layer_noise_generator": "char*, reas_layer_noise* noise, uint32_t layer, uint64_t index",
    "reas_layer_noise_rates": "reas_status, reas_layer_noise* noise, uint32_t layer, double* rates, double* errors, uint64_t capacity",
    "reas_layer_noise_fidelity": "reas_status, reas_layer_noise* noise, uint32_t layer, char* pauli, double* fidelity",
    "reas_layer_noise_diagnostics": "reas_status, reas_layer_noise* noise, reas_diagnostics** out",
    "reas_noise_new_from_layers": "reas_status, reas_layer_noise* layers, reas_noise** out",
    "reas_layer_noise_from_json": "reas_status, char* text, uint64_t length, reas_layer_noise** out",
    "reas_layer_noise_to_json": "reas_status, reas_layer_noise* noise, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_layer_noise_load": "reas_status, char* path, reas_layer_noise** out",
    "reas_layer_noise_save": "reas_status, reas_layer_noise* noise, char* path",
    "reas_circuit_fold": "reas_status, reas_circuit* circuit, double gain, uint64_t seed, reas_circuit** out",
    "reas_twirl_gain": "reas_status, reas_twirl* twirl, reas_twirl* folded, double* gain",
    "reas_extrapolate": "reas_status, double* gains, uint32_t num_gains, double* means, double* errors, double* bounds, uint64_t num_observables, double* values, double* value_errors",
    "reas_noise_new": "reas_status, uint32_t num_qubits, uint32_t num_environment, reas_noise** out",
    "reas_noise_new_random": "reas_status, uint32_t num_qubits, double gamma, double bias, uint64_t seed, reas_noise** out",
    "reas_noise_new_plausible": "reas_status, reas_circuit* circuit, double strength, uint64_t seed, reas_noise** out",
    "reas_noise_new_device": "reas_status, double t1, double t2, double* times, double* errors, double readout, reas_noise** out",
    "reas_noise_new_from_target": "reas_status, reas_target* target, double coherent, uint64_t seed, reas_noise** out",
    "reas_noise_from_json": "reas_status, char* text, uint64_t length, reas_noise** out",
    "reas_noise_load": "reas_status, char* path, reas_noise** out",
    "reas_noise_free": "void, reas_noise* noise",
    "reas_noise_to_json": "reas_status, reas_noise* noise, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_noise_save": "reas_status, reas_noise* noise, char* path",
    "reas_noise_add_hamiltonian": "reas_status, reas_noise* noise, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, uint32_t direction, char** terms, double* weights, uint64_t count, uint32_t flags",
    "reas_noise_add_channel": "reas_status, reas_noise* noise, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, uint32_t direction, uint32_t channel, char* on, double* parameters, uint64_t count",
    "reas_noise_add_dilation": "reas_status, reas_noise* noise, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, uint32_t channel, double p, uint32_t environment",
    "reas_noise_add_gate_error": "reas_status, reas_noise* noise, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, double error, double time, double* t1, double* t2",
    "reas_noise_set_readout": "reas_status, reas_noise* noise, uint32_t* qubits, uint32_t num_qubits, double p01, double p10",
    "reas_noise_set_duration": "reas_status, reas_noise* noise, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, double seconds",
    "reas_noise_set_lifetimes": "reas_status, reas_noise* noise, uint32_t* qubits, uint32_t num_qubits, double t1, double t2",
    "reas_noise_set_detuning": "reas_status, reas_noise* noise, uint32_t* qubits, uint32_t num_qubits, double frequency",
    "reas_noise_set_zz": "reas_status, reas_noise* noise, uint32_t first, uint32_t second, double frequency",
    "reas_noise_set_environment_hamiltonian": "reas_status, reas_noise* noise, char** terms, double* weights, uint64_t count",
    "reas_noise_set_environment_state": "reas_status, reas_noise* noise, char** terms, double* values, uint64_t count",
    "reas_noise_set_dt": "reas_status, reas_noise* noise, double seconds",
    "reas_noise_num_qubits": "uint32_t, reas_noise* noise",
    "reas_noise_num_environment": "uint32_t, reas_noise* noise",
    "reas_noise_num_rules": "uint64_t, reas_noise* noise",
    "reas_noise_shift": "reas_status, reas_noise* noise, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, double angle, double* shift",
    "reas_noise_unused_in_circuit": "reas_status, reas_noise* noise, reas_circuit* circuit, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_noise_unused_in_twirl": "reas_status, reas_noise* noise, reas_twirl* twirl, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_observables_new": "reas_status, reas_observables** out",
    "reas_observables_free": "void, reas_observables* observables",
    "reas_observables_add": "reas_status, reas_observables* observables, char* pauli",
    "reas_observables_add_sum": "reas_status, reas_observables* observables, char** paulis, double* weights, uint64_t count",
    "reas_observables_count": "uint64_t, reas_observables* observables",
    "reas_pauli_new": "reas_status, uint32_t num_qubits, reas_pauli** out",
    "reas_pauli_from_text": "reas_status, char* text, uint32_t num_qubits, reas_pauli** out",
    "reas_pauli_from_masks": "reas_status, uint64_t* x, uint64_t* z, uint32_t num_qubits, uint32_t phase, reas_pauli** out",
    "reas_pauli_copy": "reas_status, reas_pauli* pauli, reas_pauli** out",
    "reas_pauli_free": "void, reas_pauli* pauli",
    "reas_pauli_to_text": "reas_status, reas_pauli* pauli, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_pauli_masks": "reas_status, reas_pauli* pauli, uint64_t* x, uint64_t* z, uint64_t capacity",
    "reas_pauli_num_qubits": "uint32_t, reas_pauli* pauli",
    "reas_pauli_phase": "uint32_t, reas_pauli* pauli",
    "reas_pauli_weight": "uint32_t, reas_pauli* pauli",
    "reas_pauli_equal": "int32_t, reas_pauli* left, reas_pauli* right",
    "reas_pauli_commutes": "int32_t, reas_pauli* left, reas_pauli* right",
    "reas_pauli_multiply": "reas_status, reas_pauli* left, reas_pauli* right",
    "reas_pauli_conjugate": "reas_status, reas_pauli* pauli, uint32_t gate, uint32_t* qubits, uint32_t num_qubits",
    "reas_plan_options_new": "reas_status, reas_plan_options** out",
    "reas_plan_options_free": "void, reas_plan_options* options",
    "reas_plan_options_set_depths": "reas_status, reas_plan_options* options, uint32_t first, uint32_t max",
    "reas_plan_options_set_sampling": "reas_status, reas_plan_options* options, uint32_t instances, uint32_t shots",
    "reas_plan_options_set_precision": "reas_status, reas_plan_options* options, double precision",
    "reas_plan_options_set_budget": "reas_status, reas_plan_options* options, uint64_t shots",
    "reas_plan_options_set_decay_length": "reas_status, reas_plan_options* options, double repeats",
    "reas_plan_options_set_angles": "reas_status, reas_plan_options* options, uint32_t max_angles, double symbolic_range",
    "reas_plan_options_set_twirled": "reas_status, reas_plan_options* options, int32_t on",
    "reas_plan_options_set_textbook": "reas_status, reas_plan_options* options, int32_t on",
    "reas_plan_new": "reas_status, reas_circuit* circuit, reas_twirl_options* twirl_options, reas_plan_options* options, uint64_t seed, reas_plan** out",
    "reas_plan_free": "void, reas_plan* plan",
    "reas_plan_num_circuits": "uint64_t, reas_plan* plan",
    "reas_plan_shots": "uint64_t, reas_plan* plan",
    "reas_plan_num_clbits": "uint32_t, reas_plan* plan",
    "reas_plan_group_size": "uint64_t, reas_plan* plan",
    "reas_plan_num_layers": "uint64_t, reas_plan* plan",
    "reas_plan_precision": "double, reas_plan* plan",
    "reas_plan_batch": "reas_status, reas_plan* plan, reas_batch** out",
    "reas_plan_twirl": "reas_status, reas_plan* plan, uint64_t group, reas_twirl** out",
    "reas_plan_circuit": "reas_status, reas_plan* plan, uint64_t index, reas_circuit** out",
    "reas_plan_num_rotations": "uint64_t, reas_plan* plan",
    "reas_plan_rotation": "reas_status, reas_plan* plan, uint64_t index, uint32_t* gate, uint32_t* qubits, double* angle, uint64_t* layer",
    "reas_plan_rpe": "reas_status, reas_plan* plan, reas_counts* counts, uint64_t index, reas_rpe** out",
    "reas_plan_fit": "reas_status, reas_plan* plan, reas_counts* counts, reas_calibration** out",
    "reas_plan_from_json": "reas_status, char* text, uint64_t length, reas_plan** out",
    "reas_plan_to_json": "reas_status, reas_plan* plan, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_plan_load": "reas_status, char* path, reas_plan** out",
    "reas_plan_save": "reas_status, reas_plan* plan, char* path",
    "reas_circuit_from_qasm": "reas_status, char* text, uint64_t length, reas_circuit** out",
    "reas_circuit_from_ionq_qasm": "reas_status, char* text, uint64_t length, uint32_t unit, reas_circuit** out",
    "reas_circuit_load": "reas_status, char* path, reas_circuit** out",
    "reas_circuit_qasm_version": "uint32_t, reas_circuit* circuit",
    "reas_circuit_to_qasm": "reas_status, reas_circuit* circuit, uint32_t version, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_circuit_save": "reas_status, reas_circuit* circuit, uint32_t version, char* path",
    "reas_circuit_to_dialect": "reas_status, reas_circuit* circuit, char* dialect, uint32_t version, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_circuit_save_dialect": "reas_status, reas_circuit* circuit, char* dialect, uint32_t version, char* path",
    "reas_report_new": "reas_status, reas_twirl* twirl, reas_target* target, reas_report** out",
    "reas_report_free": "void, reas_report* report",
    "reas_report_figure": "reas_status, reas_report* report, uint32_t item, double* value",
    "reas_verdict_name": "char*, uint32_t verdict",
    "reas_report_verdict": "uint32_t, reas_report* report",
    "reas_report_text": "reas_status, reas_report* report, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_report_diagnostics": "reas_status, reas_report* report, reas_diagnostics** out",
    "reas_result_merge": "reas_status, reas_result** results, uint64_t count, reas_result** out",
    "reas_result_from_json": "reas_status, char* text, uint64_t length, reas_result** out",
    "reas_result_load": "reas_status, char* path, reas_result** out",
    "reas_result_free": "void, reas_result* result",
    "reas_result_to_json": "reas_status, reas_result* result, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_result_save": "reas_status, reas_result* result, char* path",
    "reas_result_run": "uint64_t, reas_result* result",
    "reas_result_diagnostics": "reas_status, reas_result* result, reas_diagnostics** out",
    "reas_result_num_instances": "uint64_t, reas_result* result",
    "reas_result_num_observables": "uint64_t, reas_result* result",
    "reas_result_num_state_qubits": "uint32_t, reas_result* result",
    "reas_result_method": "uint32_t, reas_result* result",
    "reas_result_discarded_weight": "double, reas_result* result",
    "reas_result_dropped_norms": "reas_status, reas_result* result, double* norms, uint64_t capacity",
    "reas_result_counts": "reas_counts*, reas_result* result",
    "reas_result_instances": "reas_status, reas_result* result, uint64_t* indices, uint64_t capacity",
    "reas_result_values": "reas_status, reas_result* result, double* values, uint64_t capacity",
    "reas_result_mean": "reas_status, reas_result* result, double* mean, double* error, uint64_t capacity",
    "reas_result_rms_error": "reas_status, reas_result* result, double* ideal, double* rms, uint64_t capacity",
    "reas_result_state": "reas_status, reas_result* result, uint64_t row, double* matrix, uint64_t capacity",
    "reas_result_mean_state": "reas_status, reas_result* result, double* matrix, uint64_t capacity",
    "reas_result_trace_distances": "reas_status, reas_result* result, reas_result* reference, double* distances, uint64_t capacity",
    "reas_result_mean_trace_distance": "reas_status, reas_result* result, reas_result* reference, double* distance",
    "reas_rpe_new": "reas_status, reas_rpe** out",
    "reas_rpe_free": "void, reas_rpe* data",
    "reas_rpe_add": "reas_status, reas_rpe* data, uint32_t depth, uint32_t setting, uint64_t* plus, uint64_t* minus, uint64_t num_instances",
    "reas_rpe_num_depths": "uint64_t, reas_rpe* data",
    "reas_rpe_point": "reas_status, reas_rpe* data, uint64_t index, uint32_t* depth, double* means, double* errors",
    "reas_rpe_fit": "reas_status, reas_rpe* data, double guess, double* angle, double* error, double* amplitude, double* decay, uint32_t* flags",
    "reas_rpe_textbook": "reas_status, reas_rpe* data, double guess, double* angle, double* error, uint32_t* depth, double* last_angle, uint32_t* flags",
    "reas_vectors_available": "int32_t, uint32_t vectors",
    "reas_sim_options_new": "reas_status, reas_sim_options** out",
    "reas_sim_options_free": "void, reas_sim_options* options",
    "reas_sim_options_set_method": "reas_status, reas_sim_options* options, uint32_t method",
    "reas_sim_options_set_instances": "reas_status, reas_sim_options* options, uint64_t first, uint64_t count",
    "reas_sim_options_set_shots": "reas_status, reas_sim_options* options, uint64_t shots",
    "reas_sim_options_set_trajectories": "reas_status, reas_sim_options* options, uint64_t count",
    "reas_sim_options_set_seed": "reas_status, reas_sim_options* options, uint64_t seed",
    "reas_sim_options_set_threads": "reas_status, reas_sim_options* options, uint32_t threads",
    "reas_sim_options_set_memory_limit": "reas_status, reas_sim_options* options, uint64_t bytes",
    "reas_sim_options_set_bond_limit": "reas_status, reas_sim_options* options, uint32_t limit",
    "reas_sim_options_set_cutoff": "reas_status, reas_sim_options* options, double cutoff",
    "reas_sim_options_set_max_weight": "reas_status, reas_sim_options* options, uint32_t weight",
    "reas_sim_options_set_observable_range": "reas_status, reas_sim_options* options, uint64_t first, uint64_t count",
    "reas_sim_options_set_precision": "reas_status, reas_sim_options* options, uint32_t precision",
    "reas_sim_options_set_vectors": "reas_status, reas_sim_options* options, uint32_t vectors",
    "reas_sim_options_set_state_qubits": "reas_status, reas_sim_options* options, uint32_t* qubits, uint32_t count",
    "reas_sim_options_set_progress": "reas_status, reas_sim_options* options, reas_progress progress, void* user",
    "reas_simulate": "reas_status, reas_twirl* twirl, reas_noise* noise, reas_observables* observables, reas_sim_options* options, reas_result** out",
    "reas_simulate_circuit": "reas_status, reas_circuit* circuit, reas_noise* noise, reas_observables* observables, reas_sim_options* options, reas_result** out",
    "reas_sim_part_seed": "uint64_t, uint64_t seed, uint64_t part",
    "reas_simulate_batch": "reas_status, reas_batch* batch, reas_noise* noise, reas_sim_options* options, reas_counts** out",
    "reas_simulate_plan": "reas_status, reas_plan* plan, reas_noise* noise, reas_sim_options* options, reas_counts** out",
    "reas_calibrate": "reas_status, reas_plan* plan, reas_noise* noise, reas_sim_options* options, reas_calibration** out",
    "reas_simulate_job": "reas_status, reas_job* job, reas_noise* noise, reas_sim_options* options, reas_answer** out",
    "reas_spt_transform": "reas_status, reas_circuit* circuit, uint32_t* coupling, uint64_t num_links, uint32_t* exempt, uint32_t num_exempt, reas_circuit** out",
    "reas_target_new": "reas_status, uint32_t num_qubits, reas_target** out",
    "reas_target_copy": "reas_status, reas_target* target, reas_target** out",
    "reas_target_free": "void, reas_target* target",
    "reas_target_num_qubits": "uint32_t, reas_target* target",
    "reas_target_add_gate": "reas_status, reas_target* target, uint32_t gate, uint32_t* qubits, uint32_t num_qubits, double duration, double error",
    "reas_target_num_gates": "uint64_t, reas_target* target",
    "reas_target_gate": "reas_status, reas_target* target, uint64_t index, uint32_t* gate, uint32_t* qubits, uint32_t* num_qubits, double* duration, double* error",
    "reas_target_set_range": "reas_status, reas_target* target, uint32_t gate, double low, double high",
    "reas_target_range": "reas_status, reas_target* target, uint32_t gate, double* low, double* high",
    "reas_target_set_lifetimes": "reas_status, reas_target* target, uint32_t qubit, double t1, double t2",
    "reas_target_lifetimes": "reas_status, reas_target* target, uint32_t qubit, double* t1, double* t2",
    "reas_figure_name": "char*, uint32_t figure",
    "reas_target_set_figure": "reas_status, reas_target* target, uint32_t figure, double value",
    "reas_target_figure": "reas_status, reas_target* target, uint32_t figure, double* value",
    "reas_target_static_errors": "reas_status, reas_target* target, double* zz, double* detuning",
    "reas_target_from_json": "reas_status, char* text, uint64_t length, reas_target** out",
    "reas_target_to_json": "reas_status, reas_target* target, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_target_load": "reas_status, char* path, reas_target** out",
    "reas_target_save": "reas_status, reas_target* target, char* path",
    "reas_twirl_options_new": "reas_status, reas_twirl_options** out",
    "reas_twirl_options_free": "void, reas_twirl_options* options",
    "reas_twirl_options_set_block": "reas_status, reas_twirl_options* options, uint32_t layers",
    "reas_twirl_options_set_idle": "reas_status, reas_twirl_options* options, int32_t on",
    "reas_twirl_options_set_positive": "reas_status, reas_twirl_options* options, uint32_t* gates, uint32_t num_gates",
    "reas_twirl_options_set_merge": "reas_status, reas_twirl_options* options, int32_t on",
    "reas_twirl_options_set_spt": "reas_status, reas_twirl_options* options, int32_t on",
    "reas_twirl_options_set_coupling": "reas_status, reas_twirl_options* options, uint32_t* coupling, uint64_t num_links",
    "reas_twirl_options_set_exempt": "reas_status, reas_twirl_options* options, uint32_t* gates, uint32_t num_gates",
    "reas_twirl_options_set_readout": "reas_status, reas_twirl_options* options, int32_t on",
    "reas_twirl_options_set_virtual": "reas_status, reas_twirl_options* options, int32_t on",
    "reas_twirl_options_set_target": "reas_status, reas_twirl_options* options, reas_target* target",
    "reas_twirl_options_target": "reas_target*, reas_twirl_options* options",
    "reas_twirl_options_set_balance": "reas_status, reas_twirl_options* options, uint32_t set_size",
    "reas_twirl_options_set_calibration": "reas_status, reas_twirl_options* options, reas_calibration* table",
    "reas_twirl_options_to_json": "reas_status, reas_twirl_options* options, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_twirl_new": "reas_status, reas_circuit* circuit, reas_twirl_options* options, uint64_t seed, reas_twirl** out",
    "reas_twirl_bind": "reas_status, reas_twirl* twirl, double* values, uint32_t num_values, reas_twirl** out",
    "reas_twirl_free": "void, reas_twirl* twirl",
    "reas_twirl_circuit": "reas_circuit*, reas_twirl* twirl",
    "reas_twirl_settings": "reas_twirl_options*, reas_twirl* twirl",
    "reas_twirl_seed": "uint64_t, reas_twirl* twirl",
    "reas_twirl_instance": "reas_status, reas_twirl* twirl, uint64_t index, reas_circuit** out",
    "reas_twirl_qasm": "reas_status, reas_twirl* twirl, uint64_t index, uint32_t version, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_twirl_flips": "reas_status, reas_twirl* twirl, uint64_t index, uint64_t* words, uint64_t capacity",
    "reas_twirl_template": "reas_status, reas_twirl* twirl, reas_circuit** out",
    "reas_twirl_num_parameters": "uint64_t, reas_twirl* twirl",
    "reas_twirl_parameters": "reas_status, reas_twirl* twirl, uint64_t first, uint64_t count, double* table, uint64_t capacity",
    "reas_twirl_cost": "reas_status, reas_twirl* twirl, uint64_t* circuit_gates, uint64_t* circuit_depth, uint64_t* instance_gates, uint64_t* instance_depth",
    "reas_twirl_num_pulses": "reas_status, reas_twirl* twirl, uint32_t origin, uint64_t* count",
    "reas_correction_name": "char*, uint32_t correction",
    "reas_twirl_num_rotations": "uint64_t, reas_twirl* twirl",
    "reas_twirl_rotation": "reas_status, reas_twirl* twirl, uint64_t index, uint32_t* gate, uint32_t* qubits, double* angle, double* commanded, uint64_t* uses, uint32_t* correction",
    "reas_twirl_diagnostics": "reas_status, reas_twirl* twirl, reas_diagnostics** out",
    "reas_twirl_from_json": "reas_status, char* text, uint64_t length, reas_twirl** out",
    "reas_twirl_to_json": "reas_status, reas_twirl* twirl, char* buffer, uint64_t capacity, uint64_t* length",
    "reas_twirl_load": "reas_status, char* path, reas_twirl** out",
    "reas_twirl_save": "reas_status, reas_twirl* twirl, char* path",
}
