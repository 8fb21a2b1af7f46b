#include <pthread.h>

#include "reas/reas.h"
#include "support/test.h"

#define STORED(name) "tests/data/stored/" name

static void expect_circuit(const reas_batch *batch, uint64_t index, reas_circuit *expected) {
    reas_circuit *circuit;
    EXPECT_OK(reas_batch_circuit(batch, index, &circuit));
    EXPECT(reas_circuit_equal(circuit, expected), "circuit %lu differs", (unsigned long)index);
    static _Thread_local char text[1 << 16];
    uint64_t length;
    reas_circuit *parsed;
    EXPECT_OK(reas_batch_qasm(batch, index, 0, text, sizeof text, &length));
    EXPECT_OK(reas_circuit_from_qasm(text, length, &parsed));
    EXPECT(reas_circuit_equal(parsed, expected), "the text of %lu differs", (unsigned long)index);
    reas_circuit_free(parsed);
    reas_circuit_free(circuit);
    reas_circuit_free(expected);
}

typedef struct {
    const reas_plan *plan;
    const reas_batch *batch;
    uint64_t seed;
} reader;

static void *read_at_random(void *context) {
    const reader *work = context;
    reas_random random = test_random(work->seed);
    for (unsigned i = 0; i < 100; i++) {
        const uint64_t index = test_below(&random, (uint32_t)reas_plan_num_circuits(work->plan));
        reas_circuit *expected;
        EXPECT_OK(reas_plan_circuit(work->plan, index, &expected));
        expect_circuit(work->batch, index, expected);
    }
    return NULL;
}

TEST(threads_share_the_batch_of_a_plan_that_is_gone) {
    reas_plan *plan;
    reas_batch *batch;
    EXPECT_OK(reas_plan_load(STORED("plan.json"), &plan));
    EXPECT_OK(reas_plan_batch(plan, &batch));
    reas_plan_free(plan);
    EXPECT_OK(reas_plan_load(STORED("plan.json"), &plan));
    ck_assert_uint_eq(reas_batch_num_circuits(batch), reas_plan_num_circuits(plan));
    ck_assert_uint_eq(reas_batch_group_size(batch), reas_plan_group_size(plan));
    ck_assert_uint_eq(reas_batch_num_clbits(batch), reas_plan_num_clbits(plan));
    pthread_t other;
    reader first = {plan, batch, 1}, second = {plan, batch, 2};
    ck_assert_int_eq(pthread_create(&other, NULL, read_at_random, &first), 0);
    read_at_random(&second);
    pthread_join(other, NULL);
    reas_batch_free(batch);
    reas_plan_free(plan);
}

TEST(a_batch_and_its_twirls_outlive_their_experiment) {
    reas_experiment *experiment;
    reas_batch *batch, *of_twirl;
    EXPECT_OK(reas_experiment_load(STORED("experiment.json"), &experiment));
    EXPECT_OK(reas_experiment_batch(experiment, &batch));
    reas_experiment_free(experiment);
    EXPECT_OK(reas_experiment_load(STORED("experiment.json"), &experiment));
    const uint64_t count = reas_experiment_num_circuits(experiment);
    const uint64_t size = reas_batch_group_size(batch);
    ck_assert_uint_eq(reas_batch_num_groups(batch) * size, count);
    reas_circuit *expected;
    for (uint64_t index = 0; index < count; index++) {
        EXPECT_OK(reas_experiment_circuit(experiment, index, &expected));
        expect_circuit(batch, index, expected);
    }
    EXPECT_ERROR(reas_batch_circuit(batch, count, &expected), REAS_ERROR_ARGUMENT, "out of range");

    reas_twirl *twirl;
    EXPECT_OK(reas_batch_twirl(batch, 1, &twirl));
    reas_batch_free(batch);
    EXPECT_OK(reas_twirl_batch(twirl, 2, &of_twirl));
    reas_twirl_free(twirl);
    EXPECT_OK(reas_experiment_circuit(experiment, size + 1, &expected));
    expect_circuit(of_twirl, 1, expected);
    reas_batch_free(of_twirl);
    reas_experiment_free(experiment);
}
