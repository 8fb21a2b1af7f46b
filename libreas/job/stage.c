#include "job/stage.h"

#include "base/digest.h"
#include "base/random.h"
#include "job/folding.h"
#include "job/inserting.h"
#include "job/method.h"
#include "job/parts.h"
#include "job/samples.h"
#include "twirl/batch.h"

/* `rounds` has the latest at a gain of 1, and the latest at another. */
static reas_status add_group(reas_job *job, reas_job_group group, reas_folded_round *rounds) {
    reas_open_stage *open = &job->open;
    reas_twirl **twirl = &open->twirls.items[open->twirls.count];
    reas_folded_round *round = &rounds[group.gain > 1];
    const bool is_layered = reas_is_layered(job->chosen);
    REAS_TRY(reas_check_index("basis", group.basis, (uint64_t)reas_job_num_bases(job) + 1));
    REAS_TRY(is_layered ? reas_job_inserting_twirl(job, group, open->stage.instances, twirl)
                        : reas_job_folded_twirl(job, group, open->stage.instances, round, twirl));
    open->twirls.count++;
    return REAS_PUSH(open->true_gains, is_layered ? group.gain : round->true_gain);
}

/* A release that made other circuits would undo the wrong flips, and give wrong values. */
static reas_status digest_twirls(reas_open_stage *open, uint32_t num_clbits) {
    const uint32_t words = reas_outcome_words(num_clbits);
    reas_digest digest = {0};
    uint64_t *flips;
    REAS_TRY(REAS_NEW(flips, words));
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < open->twirls.count; i++) {
        status = reas_twirl_flips(open->twirls.items[i], 0, flips, words);
        reas_digest_add(&digest, open->twirls.items[i]->program.steps.count, 4);
        for (uint32_t word = 0; word < words; word++)
            reas_digest_add(&digest, flips[word], 8);
    }
    free(flips);
    open->stage.check = digest.value;
    return status;
}

reas_status reas_stage_batch(const reas_job *job, reas_batch **out) {
    const reas_open_stage *open = &job->open;
    if (open->plan)
        return reas_plan_batch(open->plan, out);
    if (open->learning)
        return reas_learning_plan_batch(open->learning, out);
    const reas_batch_shape shape = {open->twirls.count, reas_stage_group_size(&open->stage),
                                    job->plain->num_clbits};
    return reas_batch_of_twirls(shape, (const reas_twirl *const *)open->twirls.items, out);
}

reas_status reas_stage_open(reas_job *job) {
    reas_open_stage *open = &job->open;
    const reas_twirl_options options = reas_job_options(job, 0);
    if (open->stage.kind == REAS_STAGE_CALIBRATION)
        REAS_TRY(reas_job_plan(job, &open->stage, &open->plan));
    if (open->stage.kind == REAS_STAGE_LEARNING)
        REAS_TRY(reas_learning_plan_new(
            job->in_cycles, &options, open->stage.depth, open->stage.instances,
            reas_derive_seed(job->seed, REAS_FOR_LEARNING, 0), &open->learning));
    REAS_TRY(REAS_RESERVE(open->twirls, open->stage.groups.count));
    reas_folded_round rounds[2] = {0};
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < open->stage.groups.count; i++)
        status = add_group(job, open->stage.groups.items[i], rounds);
    reas_circuit_free(rounds[0].body);
    reas_circuit_free(rounds[1].body);
    REAS_TRY(status);
    REAS_TRY(digest_twirls(open, job->plain->num_clbits));
    return reas_stage_batch(job, &open->batch);
}

/* A job that is loaded has the model that it had learned. */
static reas_status take_model(reas_job *job, const reas_counts *counts) {
    if (job->layer_noise)
        return reas_job_review_model(job, false);
    REAS_TRY(reas_learning_plan_fit(job->open.learning, counts, &job->layer_noise));
    const reas_status status = reas_job_review_model(job, true);
    if (status != REAS_OK) {
        reas_layer_noise_free(job->layer_noise);
        job->layer_noise = NULL;
    }
    return status;
}

reas_status reas_stage_close(reas_job *job, reas_counts *counts) {
    reas_open_stage *open = &job->open;
    REAS_TRY(reas_counts_check_shape(counts, "request", reas_batch_num_clbits(open->batch),
                                     reas_batch_num_circuits(open->batch)));
    REAS_TRY(REAS_RESERVE(job->stages, 1));
    REAS_TRY(open->plan       ? reas_plan_fit(open->plan, counts, &job->table)
             : open->learning ? take_model(job, counts)
                              : reas_job_take_samples(job, counts));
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
    reas_learning_plan_free(open->learning);
    for (size_t i = 0; i < open->twirls.count; i++)
        reas_twirl_free(open->twirls.items[i]);
    free((void *)open->twirls.items);
    free(open->true_gains.items);
    *open = (reas_open_stage){0};
}
