#include "job/parts.h"

#include "base/number.h"
#include "circuit/whole.h"
#include "shifts/reduce.h"

/* Angles at which a gate is calibrated, at most. A shift is nearly a line in the angle. */
enum { MOST_ANGLES = 3, FIRST_DEPTH = 4 };

reas_status reas_job_experiment(const reas_job *job, reas_experiment **out) {
    const reas_twirl_options options = reas_job_options(job, 0);
    return reas_experiment_new(reas_job_circuit(job), job->observables, &options, job->seed, 2,
                               true, out);
}

/* One angle leaves the square of an over-rotation, so each rotation that is run at one size gets a
 * twin at another. */
static reas_status add_second_angles(const reas_job *job, reas_circuit *circuit) {
    for (size_t i = 0, count = circuit->ops.count; i < count; i++) {
        if (reas_whole_gate_at(circuit, i)) {
            i += REAS_WHOLE_LENGTH - 1; /* the device cannot run its parts alone */
            continue;
        }
        reas_op op = circuit->ops.items[i];
        if (!reas_gate_is(op.gate, REAS_IS_ROTATION) || reas_gates[op.gate].num_qubits < 2 ||
            op.condition)
            continue;
        const double size =
            reas_reduce_angle(op.angle, reas_gate_in(job->options.positive, op.gate)).size;
        op.angle = size < 0.9 ? size + 0.5 : size - 0.5;
        if (size > 0)
            REAS_TRY(reas_circuit_push(circuit, op));
    }
    return REAS_OK;
}

static reas_status make_plan(const reas_job *job, const reas_stage *stage, reas_circuit *circuit,
                             reas_plan_options *sizes, reas_plan **out) {
    REAS_TRY(add_second_angles(job, circuit));
    REAS_TRY(reas_plan_options_set_depths(sizes, FIRST_DEPTH, stage->depth));
    REAS_TRY(reas_plan_options_set_sampling(sizes, stage->instances, stage->shots));
    REAS_TRY(reas_plan_options_set_angles(sizes, MOST_ANGLES, REAS_PI));
    return reas_plan_new(circuit, &job->options, sizes,
                         reas_derive_seed(job->seed, REAS_FOR_PLAN, 0), out);
}

reas_status reas_job_plan(const reas_job *job, const reas_stage *stage, reas_plan **out) {
    reas_circuit *circuit = NULL;
    reas_plan_options *sizes = NULL;
    reas_status status = reas_circuit_copy(reas_job_circuit(job), &circuit);
    if (status == REAS_OK)
        status = reas_plan_options_new(&sizes);
    if (status == REAS_OK)
        status = make_plan(job, stage, circuit, sizes, out);
    reas_plan_options_free(sizes);
    reas_circuit_free(circuit);
    return status;
}
