#include "job/shares.h"

/* Inserted Paulis make instances differ far more than shots do, so their number grows with the
 * budget: as its root, times this. */
#define INSERTING_INSTANCES 12.0

bool reas_job_has_pulse(const reas_job *job) {
    for (size_t i = 0; i < job->circuit->ops.count; i++) {
        const reas_op *op = &job->circuit->ops.items[i];
        if (reas_gate_is(op->gate, REAS_IS_UNITARY) && !reas_gate_is(op->gate, REAS_IS_VIRTUAL) &&
            !op->condition)
            return true;
    }
    return false;
}

bool reas_job_extrapolates(const reas_job *job) {
    return job->chosen == REAS_JOB_INJECT ? reas_num_layers(&job->cycles) > 0
                                          : job->chosen == REAS_JOB_FOLD && reas_job_has_pulse(job);
}

double reas_best_gain(double decay) {
    return decay < 0.9 ? REAS_USUAL_GAIN : fmax(1 + 1.2 / decay, 1.2);
}

double reas_share_of_gain(double decay, double gain, double scatter) {
    const double loss = scatter * exp(fmin(decay * (gain - 1), 2));
    return loss / (gain + loss);
}

bool reas_job_has_to_learn(const reas_job *job) {
    return !job->noise_is_given && reas_num_layers(&job->cycles) > 0;
}

double reas_measured_share(const reas_job *job, reas_job_method method) {
    return 1 - REAS_CALIBRATION_SHARE -
           (reas_is_layered(method) && reas_job_has_to_learn(job) ? REAS_LEARNING_SHARE : 0);
}

double reas_inserting_instances(double shots) {
    return fmin(INSERTING_INSTANCES * sqrt(shots), shots / REAS_WORTHWHILE_SHOTS);
}
