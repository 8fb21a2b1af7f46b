#include "support/job.h"

#include "estimate/counts.h"

static const char strings[] = "Z0,X1,Z0 Z1";

bench bench_of(uint32_t steps, double gate_error, uint64_t seed) {
    bench made = {.circuit = ising_chain(WIDTH, steps),
                  .observables = sim_observables(strings),
                  .method = REAS_JOB_FOLD,
                  .seed = seed};
    reas_target *target = chain_target(WIDTH, GATE_BIT(RX), 32e-9, 0);
    EXPECT_OK(
        reas_target_add_gate(target, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 68e-9, gate_error));
    EXPECT_OK(reas_target_set_range(target, REAS_GATE_RZZ, 0, REAS_PI / 2));
    EXPECT_OK(reas_noise_new_from_target(target, 1, seed, &made.noise));
    made.options = options_of((twirl_mix){.target = target});
    reas_target_free(target);
    reas_result *exact =
        sim_run(made.circuit, NULL, strings, sim_options(REAS_METHOD_STATEVECTOR, 1));
    EXPECT_OK(reas_result_values(exact, made.ideal, NUM_STRINGS));
    reas_result_free(exact);
    return made;
}

void bench_free(const bench *own) {
    reas_circuit_free(own->circuit), reas_observables_free(own->observables);
    reas_twirl_options_free(own->options), reas_noise_free(own->noise);
}

int32_t bench_device(void *user, const reas_batch *circuits, uint64_t shots, reas_counts *counts) {
    bench *own = user;
    if (++own->calls == own->stop_at)
        return 1;
    reas_sim_options how = sim_options(REAS_METHOD_STATEVECTOR, 0);
    how.shots = shots;
    how.seed = own->seed + reas_batch_num_circuits(circuits);
    reas_counts *found = NULL;
    EXPECT_OK(reas_simulate_batch(circuits, own->noise, &how, &found));
    for (uint64_t i = 0; i < found->num_circuits; i++) {
        const reas_histogram *rows = &found->circuits[i];
        EXPECT_OK(reas_counts_add_rows(counts, i, rows->outcomes.items, rows->shots.items,
                                       rows->shots.count));
    }
    own->shots += shots * found->num_circuits;
    reas_counts_free(found);
    return 0;
}

reas_job *job_of(const bench *own, uint64_t budget, double precision) {
    reas_job *job = NULL;
    EXPECT_OK(reas_job_new_with_noise(own->circuit, own->observables, own->options, own->model,
                                      budget, precision, own->method, own->seed, &job));
    return job;
}

findings run_to_the_end(reas_job *job, bench *own, const char *checkpoint) {
    reas_answer *answer = NULL;
    findings found;
    double unused[NUM_STRINGS];
    EXPECT_OK(reas_job_run(job, bench_device, own, checkpoint, &answer));
    EXPECT_OK(reas_answer_point(answer, 0, &found.last_gain, found.plain, unused, NUM_STRINGS));
    EXPECT_OK(reas_answer_point(answer, 1, &found.last_gain, found.mean, unused, NUM_STRINGS));
    EXPECT_OK(reas_answer_mean(answer, found.mean, found.error, NUM_STRINGS));
    reas_answer_free(answer), reas_job_free(job);
    return found;
}
