/* The loop over a job's stages, with a callback as the device. */
#include "job/job.h"

static reas_status run_request(reas_job *job, const reas_batch *circuits, uint64_t shots,
                               reas_device device, void *user) {
    const uint32_t stage = reas_job_num_stages_done(job);
    reas_counts *counts = NULL;
    REAS_TRY(reas_counts_new(reas_batch_num_clbits(circuits), reas_batch_num_circuits(circuits),
                             &counts));
    const reas_status status =
        device(user, circuits, shots, counts) == 0
            ? reas_job_add(job, stage, counts)
            : REAS_FAIL(REAS_ERROR_CANCELLED, "the device stopped the job in stage %u", stage);
    reas_counts_free(counts);
    return status;
}

reas_status reas_job_run(reas_job *job, reas_device device, void *user, const char *checkpoint,
                         reas_answer **out) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(device);
    REAS_REQUIRE(out);
    if (checkpoint)
        REAS_TRY(reas_job_resume(job, checkpoint));
    for (;;) {
        uint64_t shots = 0;
        REAS_TRY(reas_job_next_shots(job, &shots));
        if (shots == 0)
            return reas_job_answer(job, out);
        REAS_TRY(run_request(job, job->open.batch, shots, device, user));
        if (checkpoint)
            REAS_TRY(reas_job_save(job, checkpoint));
    }
}
