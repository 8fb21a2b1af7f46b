/* A job, run with the simulator as its device. */
#include "reas/job.h"
#include "base/error.h"
#include "sim/options.h"

static reas_status run_stage(reas_job *job, const reas_noise *noise, reas_sim_options options) {
    const uint32_t stage = reas_job_num_stages_done(job);
    options.seed = reas_sim_part_seed(options.seed, stage);
    reas_batch *circuits = NULL;
    reas_counts *counts = NULL;
    REAS_TRY(reas_job_next_batch(job, &circuits));
    reas_status status = reas_simulate_batch(circuits, noise, &options, &counts);
    if (status == REAS_OK)
        status = reas_job_add(job, stage, counts);
    reas_counts_free(counts);
    reas_batch_free(circuits);
    return status;
}

reas_status reas_simulate_job(reas_job *job, const reas_noise *noise,
                              const reas_sim_options *options, reas_answer **out) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(out);
    reas_sim_options resolved = reas_sim_options_resolve(options);
    if (resolved.shots || resolved.count)
        return REAS_INVALID("a job chooses its shots and instances: leave them out of the options");
    for (;;) {
        REAS_TRY(reas_job_next_shots(job, &resolved.shots));
        if (resolved.shots == 0)
            return reas_job_answer(job, out);
        REAS_TRY(run_stage(job, noise, resolved));
    }
}
