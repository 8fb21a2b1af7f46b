#include "reas/job.h"
#include "support/simulation.h"

/* Eight turns by 0.1, so the ideal value of Z is cos(0.8). */
static reas_job *turning_job(void) {
    reas_circuit *circuit = sim_circuit(1, "for int i in [1:8] { rx(0.1) q[0]; }");
    reas_observables *z = sim_observables("Z0");
    reas_job *job = NULL;
    EXPECT_OK(reas_job_new(circuit, z, NULL, 50000, 0, REAS_JOB_SUPPRESS, 1, &job));
    reas_observables_free(z);
    reas_circuit_free(circuit);
    return job;
}

TEST(a_simulated_job_removes_an_overrotation_and_follows_its_seed) {
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new(0, 0, &noise));
    EXPECT_OK(reas_noise_add_hamiltonian(noise, REAS_GATE_RX, NULL, 0, REAS_DIRECTION_ANY,
                                         (const char *[]){"Xa"}, (double[]){0.05}, 1,
                                         REAS_SCALE_BY_ANGLE));
    const uint64_t seeds[] = {1, 1, 2};
    double means[3], error;
    for (unsigned run = 0; run < 3; run++) {
        reas_job *job = turning_job();
        reas_sim_options *options = NULL;
        reas_answer *answer = NULL;
        EXPECT_OK(reas_sim_options_new(&options));
        EXPECT_OK(reas_sim_options_set_seed(options, seeds[run]));
        EXPECT_OK(reas_simulate_job(job, noise, options, &answer));
        EXPECT_OK(reas_answer_mean(answer, &means[run], &error, 1));
        /* Left alone, the value would be cos(0.88), which is 0.06 less. */
        EXPECT_NEAR(means[run], cos(0.8), 0.025);
        reas_answer_free(answer);
        reas_sim_options_free(options);
        reas_job_free(job);
    }
    ck_assert(means[0] == means[1] && means[0] != means[2]);
    reas_noise_free(noise);
}

TEST(a_simulated_job_refuses_shots_and_instances) {
    reas_job *job = turning_job();
    reas_answer *answer = NULL;
    reas_sim_options options = sim_options(REAS_METHOD_AUTO, 3);
    EXPECT_ERROR(reas_simulate_job(job, NULL, &options, &answer), REAS_ERROR_ARGUMENT, "instances");
    options.count = 0;
    options.shots = 10;
    EXPECT_ERROR(reas_simulate_job(job, NULL, &options, &answer), REAS_ERROR_ARGUMENT, "shots");
    ck_assert(reas_job_shots_spent(job) == 0);
    reas_job_free(job);
}
