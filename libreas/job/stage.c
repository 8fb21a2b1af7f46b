#include "job/stage.h"

#include <math.h>

#include "base/number.h"
#include "base/random.h"
#include "estimate/parity.h"
#include "estimate/readings.h"
#include "reas/mitigate.h"
#include "shifts/reduce.h"
#include "twirl/batch.h"

/* Angles at which a gate is calibrated, at most. A shift is nearly a line in the angle. */
enum { MOST_ANGLES = 3, FIRST_DEPTH = 4 };

reas_status reas_job_experiment(const reas_job *job, reas_job_group group, uint32_t set_size,
                                reas_experiment **out) {
    const uint64_t seed = reas_derive_seed(job->seed, REAS_FOR_JOB, group.round);
    /* A shallow copy, which the experiment only reads. */
    reas_twirl_options options = job->options;
    options.balance = set_size;
    options.calibration = (reas_calibration *)reas_job_table(job);
    reas_circuit *folded = NULL;
    if (group.gain > 1)
        REAS_TRY(reas_circuit_fold(job->circuit, group.gain, seed, &folded));
    const reas_status status = reas_experiment_new(folded ? folded : job->circuit, job->observables,
                                                   &options, seed, set_size, true, out);
    reas_circuit_free(folded);
    return status;
}

/* One angle leaves the square of an over-rotation, so each rotation that is run at one size gets a
 * twin at another. */
static reas_status add_second_angles(const reas_job *job, reas_circuit *circuit) {
    for (size_t i = 0, count = circuit->ops.count; i < count; i++) {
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
    reas_status status = reas_circuit_copy(job->circuit, &circuit);
    if (status == REAS_OK)
        status = reas_plan_options_new(&sizes);
    if (status == REAS_OK)
        status = make_plan(job, stage, circuit, sizes, out);
    reas_plan_options_free(sizes);
    reas_circuit_free(circuit);
    return status;
}

/* The groups of one round lie side by side, and share `*experiment`. */
static reas_status add_group(reas_job *job, size_t number, reas_experiment **experiment) {
    reas_open_stage *open = &job->open;
    const reas_job_group *group = &open->stage.groups.items[number];
    REAS_TRY(reas_check_index("basis", group->basis, (uint64_t)reas_job_num_bases(job) + 1));
    double true_gain = 1;
    if (number > 0 && group[-1].round == group->round && group[-1].gain == group->gain) {
        true_gain = open->true_gains.items[number - 1];
    } else {
        reas_experiment_free(*experiment);
        *experiment = NULL;
        REAS_TRY(reas_job_experiment(job, *group, open->stage.instances, experiment));
        if (group->gain > 1)
            REAS_TRY(reas_twirl_gain(job->plain->twirls.items[0], (*experiment)->twirls.items[0],
                                     &true_gain));
    }
    open->twirls.items[open->twirls.count++] =
        reas_twirl_share((*experiment)->twirls.items[group->basis]);
    return REAS_PUSH(open->true_gains, true_gain);
}

reas_status reas_stage_batch(const reas_job *job, reas_batch **out) {
    const reas_open_stage *open = &job->open;
    if (open->plan)
        return reas_plan_batch(open->plan, out);
    const reas_batch_shape shape = {open->twirls.count, open->stage.instances,
                                    job->plain->num_clbits};
    return reas_batch_of_twirls(shape, (const reas_twirl *const *)open->twirls.items, out);
}

reas_status reas_stage_open(reas_job *job) {
    reas_open_stage *open = &job->open;
    if (open->stage.depth > 0)
        REAS_TRY(reas_job_plan(job, &open->stage, &open->plan));
    REAS_TRY(REAS_RESERVE(open->twirls, open->stage.groups.count));
    reas_experiment *experiment = NULL;
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < open->stage.groups.count; i++)
        status = add_group(job, i, &experiment);
    reas_experiment_free(experiment);
    return status == REAS_OK ? reas_stage_batch(job, &open->batch) : status;
}

/* Room for one circuit's means, and for its readout flips. */
typedef struct {
    double *means;
    uint64_t *flips;
} scratch;

/* Instances count alike, whatever their shots, so that a whole set keeps its balance. */
static reas_status take_sample(reas_job *job, const reas_counts *counts, size_t number,
                               const reas_twirl *twirl, scratch room) {
    const reas_stage *stage = &job->open.stage;
    const reas_pauli_sum *terms = &job->plain->bases.sum;
    reas_job_sample sample = {stage->groups.items[number], job->open.true_gains.items[number], 0,
                              job->values.count};
    const size_t first = reas_job_first_term(job, sample.group.basis);
    const size_t count = reas_job_end_term(job, sample.group.basis) - first;
    REAS_TRY(REAS_RESERVE(job->values, count));
    double *sums = memset(job->values.items + sample.first_value, 0, count * sizeof *sums);
    double present = 0, inverse_shots = 0;
    for (uint64_t k = 0; k < stage->instances; k++) {
        const uint64_t circuit = number * stage->instances + k;
        if (counts->circuits[circuit].total == 0)
            continue;
        REAS_TRY(reas_parity_means(counts, circuit, terms, first, count, room.means));
        REAS_TRY(reas_twirl_flips(twirl, k, room.flips, counts->words));
        for (size_t i = 0; i < count; i++)
            sums[i] +=
                room.means[i] * reas_sign_of_flips(reas_sum_string(terms, first + i), room.flips);
        present++;
        inverse_shots += 1 / (double)counts->circuits[circuit].total;
    }
    if (present == 0)
        return REAS_OK;
    for (size_t i = 0; i < count; i++)
        sums[i] /= present;
    sample.shots = present * present / inverse_shots;
    job->values.count += count;
    return REAS_PUSH(job->samples, sample);
}

static reas_status take_samples(reas_job *job, const reas_counts *counts) {
    const size_t samples_before = job->samples.count, values_before = job->values.count;
    const scratch room = {reas_allocate(job->plain->bases.sum.terms.count, sizeof *room.means),
                          reas_allocate(counts->words, sizeof *room.flips)};
    reas_status status = room.means && room.flips ? REAS_OK : REAS_OUT_OF_MEMORY();
    for (size_t i = 0; status == REAS_OK && i < job->open.twirls.count; i++)
        status = take_sample(job, counts, i, job->open.twirls.items[i], room);
    free(room.means);
    free(room.flips);
    if (status != REAS_OK) {
        job->samples.count = samples_before;
        job->values.count = values_before;
    }
    return status;
}

reas_status reas_stage_close(reas_job *job, reas_counts *counts) {
    reas_open_stage *open = &job->open;
    REAS_TRY(reas_counts_check_shape(counts, "request", reas_batch_num_clbits(open->batch),
                                     reas_batch_num_circuits(open->batch)));
    REAS_TRY(REAS_RESERVE(job->stages, 1));
    REAS_TRY(open->plan ? reas_plan_fit(open->plan, counts, &job->table)
                        : take_samples(job, counts));
    open->stage.counts = counts;
    job->stages.items[job->stages.count++] = open->stage;
    open->stage = (reas_stage){0};
    reas_open_stage_release(open);
    return REAS_OK;
}

void reas_open_stage_release(reas_open_stage *open) {
    free(open->stage.groups.items);
    reas_batch_free(open->batch);
    reas_plan_free(open->plan);
    for (size_t i = 0; i < open->twirls.count; i++)
        reas_twirl_free(open->twirls.items[i]);
    free((void *)open->twirls.items);
    free(open->true_gains.items);
    *open = (reas_open_stage){0};
}
