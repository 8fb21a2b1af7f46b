#include "job/rehearsal.h"

enum { MOST_TERMS = 8, MOST_OPERATIONS = 20000 };
/* The decay of a smaller value says little: it may be the difference of parts that decay unalike.
 */
#define CLEAR_SIGNAL 0.1

typedef struct {
    reas_observables *terms;
    reas_twirl *twirl;
    reas_circuit *instance;
    reas_noise *noise;
    double ideal[MOST_TERMS], noisy[MOST_TERMS];
} rehearsal;

/* Takes terms at even steps through their summed sizes, so that heavy ones are the likeliest. */
static reas_status sample_terms(const reas_job *job, reas_observables *picked) {
    const reas_pauli_sum *sum = &job->observables->sum;
    double total = 0, passed = 0;
    for (size_t i = 0; i < job->observables->count; i++)
        total += job->outlook.each[i].range;
    picked->num_qubits = job->observables->num_qubits;
    for (size_t term = 0, steps = 0; term < sum->terms.count && steps < MOST_TERMS; term++) {
        if (reas_sum_string(sum, term).count == 0)
            continue;
        passed += fabs(reas_sum_weight(sum, term));
        const size_t reached = (size_t)fmin(round(MOST_TERMS * (passed / total)), MOST_TERMS);
        if (reached <= steps)
            continue;
        steps = reached;
        REAS_TRY(reas_sum_add(&picked->sum, 1, reas_sum_string(sum, term)));
        REAS_TRY(REAS_PUSH(picked->observable_of, picked->count));
        picked->count++;
    }
    return REAS_OK;
}

/* One instance has all the pulses and waits that the job will run, and the circuit's own values. */
static reas_status simulate(rehearsal *r, const reas_job *job, const reas_circuit *circuit,
                            reas_rehearser rehearser) {
    reas_twirl_options options = job->options;
    options.readout = false;
    options.calibration = NULL;
    REAS_TRY(reas_observables_new(&r->terms));
    REAS_TRY(sample_terms(job, r->terms));
    REAS_TRY(reas_twirl_new(circuit, &options, 0, &r->twirl));
    REAS_TRY(reas_twirl_instance(r->twirl, 0, &r->instance));
    REAS_TRY(rehearser(r->instance, NULL, r->terms, r->ideal));
    REAS_TRY(reas_noise_new_from_target(job->options.target, 0, 0, &r->noise));
    return rehearser(r->instance, r->noise, r->terms, r->noisy);
}

static double mean_decay(const rehearsal *r) {
    double sum = 0, count = 0;
    for (size_t i = 0; i < r->terms->count; i++) {
        if (fabs(r->ideal[i]) < CLEAR_SIGNAL)
            continue;
        const double left = fmax(r->noisy[i] * copysign(1, r->ideal[i]), REAS_REHEARSAL_CUTOFF);
        /* A value that grows with the noise has as far to be extrapolated. */
        sum += fabs(log(left / fabs(r->ideal[i])));
        count++;
    }
    return count > 0 ? sum / count : NAN;
}

reas_status reas_rehearse(const reas_job *job, const reas_circuit *circuit,
                          reas_rehearser rehearser, double *decay) {
    *decay = NAN;
    if (circuit->ops.count > MOST_OPERATIONS)
        return REAS_OK;
    rehearsal r = {0};
    const reas_status status = simulate(&r, job, circuit, rehearser);
    if (status == REAS_OK)
        *decay = mean_decay(&r);
    reas_observables_free(r.terms);
    reas_twirl_free(r.twirl);
    reas_circuit_free(r.instance);
    reas_noise_free(r.noise);
    /* What the simulator refuses, such as a delay of no known length, a device may well run. */
    return status == REAS_ERROR_MEMORY ? status : REAS_OK;
}
