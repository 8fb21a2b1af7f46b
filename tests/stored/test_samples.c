/* What users have stored must open, and give the same circuits, in every later release. The files
 * that these tests read are never to be changed: add new ones beside them. */
#include "base/file.h"
#include "support/diagnostics.h"
#include "support/twirling.h"

#define FOLDER "tests/data/stored/"

static void expect_pinned(reas_circuit *circuit, const char *name) {
    char path[128];
    snprintf(path, sizeof path, FOLDER "%s.qasm", name);
    reas_circuit *pinned = NULL;
    if (getenv("REAS_PIN_MISSING") && reas_circuit_load(path, &pinned) == REAS_ERROR_FILE)
        EXPECT_OK(reas_circuit_save(circuit, 3, path));
    reas_circuit_free(pinned);
    EXPECT_OK(reas_circuit_load(path, &pinned));
    EXPECT(circuit->ops.count == pinned->ops.count, "%s has another length", path);
    for (size_t i = 0; i < pinned->ops.count; i++) {
        const reas_op *made = &circuit->ops.items[i], *kept = &pinned->ops.items[i];
        const double distance =
            reas_gate_is_rotation(kept->gate) ? fabs(made->angle - kept->angle) : 0;
        EXPECT(made->gate == kept->gate &&
                   memcmp(made->qubits, kept->qubits, sizeof kept->qubits) == 0 &&
                   !made->condition == !kept->condition && distance < 1e-14,
               "%s differs at operation %zu", path, i);
    }
    reas_circuit_free(pinned);
    reas_circuit_free(circuit);
}

TEST(seeds_give_the_pinned_instances_under_each_option) {
    const struct {
        const char *name;
        twirl_mix mix;
    } options[] = {{"default", {0}},
                   {"block", {.block = 3}},
                   {"no-idle", {.no_idle = true}},
                   {"positive", {.positive = GATE_BIT(RZZ) | GATE_BIT(RX)}},
                   {"merge", {.merge = true}},
                   {"spt", {.spt = true}},
                   {"readout", {.readout = true}},
                   {"device", {.merge = true, .readout = true, .positive = GATE_BIT(RZZ)}},
                   {"virtual", {.is_virtual = true, .readout = true, .positive = GATE_BIT(RZZ)}},
                   {"balance", {.is_virtual = true, .balance = 32}}};
    const uint64_t seeds[] = {0, 7, UINT64_MAX};
    reas_circuit *circuit = NULL, *wide = ising_chain(20, 1);
    EXPECT_OK(reas_circuit_load(FOLDER "circuit.qasm", &circuit));
    for (size_t i = 0; i < REAS_COUNT(options); i++)
        for (size_t j = 0; j < REAS_COUNT(seeds); j++) {
            const reas_circuit *source = j == 1 ? wide : circuit;
            reas_twirl *unbound = twirl_of(source, options[i].mix, seeds[j]), *twirl = NULL;
            EXPECT_OK(reas_twirl_bind(unbound, &(double){0.4}, source == circuit, &twirl));
            char name[64];
            snprintf(name, sizeof name, "pinned/%s-%zu", options[i].name, j);
            expect_pinned(instance_of(twirl, seeds[j] / 2), name);
            reas_twirl_free(unbound), reas_twirl_free(twirl);
        }
    reas_circuit_free(circuit), reas_circuit_free(wide);
}

/* Loads the sample into `handle`, and checks that writing it again loses nothing. */
#define OPEN_WHOLE(format, handle) OPEN_VERSION(format, "", handle)
#define OPEN_VERSION(format, suffix, handle)                                                       \
    do {                                                                                           \
        reas_text stored = {0};                                                                    \
        char *written;                                                                             \
        EXPECT_OK(reas_file_read(FOLDER #format suffix ".json", &stored));                         \
        EXPECT_OK(reas_##format##_from_json(stored.items, stored.count, &(handle)));               \
        JSON_OF(reas_##format##_to_json, handle, written);                                         \
        ck_assert_str_eq(written, stored.items);                                                   \
        reas_text_release(&stored), free(written);                                                 \
    } while (0)

TEST(a_circuit_and_a_table_open) {
    reas_circuit *circuit = NULL, *source = NULL;
    reas_calibration *table = NULL;
    OPEN_WHOLE(circuit, circuit);
    OPEN_WHOLE(calibration, table);
    EXPECT_OK(reas_circuit_load(FOLDER "circuit.qasm", &source));
    ck_assert(reas_circuit_equal(circuit, source));
    double shift = 0, error;
    EXPECT_OK(
        reas_calibration_shift(table, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.75, &shift, &error));
    EXPECT_NEAR(shift, 0.0155, 1e-15);
    reas_circuit_free(circuit), reas_circuit_free(source), reas_calibration_free(table);
}

TEST(a_circuit_with_labels_opens) {
    reas_circuit *circuit = NULL, *source = NULL;
    OPEN_VERSION(circuit, "-2", circuit);
    EXPECT_OK(reas_circuit_load(FOLDER "circuit-2.qasm", &source));
    ck_assert(reas_circuit_equal(circuit, source));
    reas_circuit_free(circuit), reas_circuit_free(source);
}

TEST(a_twirl_a_plan_and_an_experiment_give_their_circuits) {
    reas_twirl *twirl = NULL;
    reas_plan *plan = NULL;
    reas_experiment *experiment = NULL;
    reas_circuit *circuit = NULL;
    OPEN_WHOLE(twirl, twirl);
    OPEN_WHOLE(plan, plan);
    OPEN_WHOLE(experiment, experiment);
    expect_pinned(instance_of(twirl, 5), "twirl.instance-5");
    EXPECT_OK(reas_plan_circuit(plan, 47, &circuit));
    expect_pinned(circuit, "plan.circuit-47");
    EXPECT_OK(reas_experiment_circuit(experiment, 6, &circuit));
    expect_pinned(circuit, "experiment.circuit-6");
    reas_twirl_free(twirl), reas_plan_free(plan), reas_experiment_free(experiment);
}

TEST(those_for_a_target_give_their_circuits) {
    reas_twirl *twirl = NULL;
    reas_plan *plan = NULL;
    reas_experiment *experiment = NULL;
    reas_circuit *circuit = NULL;
    OPEN_VERSION(twirl, "-2", twirl);
    OPEN_VERSION(plan, "-2", plan);
    OPEN_VERSION(experiment, "-2", experiment);
    ck_assert(count_pulses(twirl, REAS_ORIGIN_REDRAW) &&
              count_pulses(twirl, REAS_ORIGIN_DECOUPLING));
    expect_pinned(instance_of(twirl, 21), "twirl-2.instance-21");
    EXPECT_OK(reas_plan_circuit(plan, 47, &circuit));
    expect_pinned(circuit, "plan-2.circuit-47");
    EXPECT_OK(reas_experiment_circuit(experiment, 6, &circuit));
    expect_pinned(circuit, "experiment-2.circuit-6");
    reas_twirl_free(twirl), reas_plan_free(plan), reas_experiment_free(experiment);
}

TEST(a_noise_model_and_a_result_open) {
    reas_noise *noise = NULL;
    reas_result *result = NULL;
    OPEN_WHOLE(noise, noise);
    OPEN_WHOLE(result, result);
    double shift = 0;
    EXPECT_OK(reas_noise_shift(noise, REAS_GATE_RZZ, (uint32_t[]){0, 1}, 2, 0.5, &shift));
    EXPECT_NEAR(shift, 0.01, 1e-15);
    ck_assert(reas_result_num_instances(result) == 3 && reas_result_num_state_qubits(result) == 1);
    ck_assert_uint_eq(reas_counts_num_shots(reas_result_counts(result), 2), 10);
    reas_noise_free(noise), reas_result_free(result);
}

TEST(a_result_of_pauli_opens_with_what_it_dropped) {
    reas_result *result = NULL;
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_result_load(FOLDER "result-3.json", &result));
    double norms[2];
    EXPECT_OK(reas_result_dropped_norms(result, norms, 2));
    ck_assert(reas_result_method(result) == REAS_METHOD_PAULI && norms[0] == 0 && norms[1] > 0.01);
    EXPECT_OK(reas_result_diagnostics(result, &doubts));
    expect_doubt(doubts, REAS_DIAGNOSTIC_TRUNCATED, "observable 1", "`pauli` dropped");
    reas_result_free(result);
}

TEST(a_result_opens_with_its_doubts) {
    reas_result *result = NULL;
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_result_load(FOLDER "result-2.json", &result));
    EXPECT_OK(reas_result_diagnostics(result, &doubts));
    ck_assert_uint_eq(reas_diagnostics_count(doubts), 2);
    expect_doubt(doubts, REAS_DIAGNOSTIC_NO_NOISE_APPLIES, "noise model", "rule 0, for cz");
    reas_result_free(result);
}

TEST(a_target_opens) {
    reas_target *target = NULL;
    OPEN_WHOLE(target, target);
    double t1 = 0, t2 = 0;
    EXPECT_OK(reas_target_lifetimes(target, 2, &t1, &t2));
    ck_assert(t1 == 1e-4 && isnan(t2) && reas_target_num_gates(target) == 7);
    reas_target_free(target);
}

TEST(a_job_opens_and_gives_its_answer) {
    reas_job *job = NULL;
    reas_answer *answer = NULL;
    OPEN_WHOLE(job, job);
    uint64_t shots = 1;
    EXPECT_OK(reas_job_next_shots(job, &shots));
    ck_assert(shots == 0 && reas_job_num_stages_done(job) == 3 && reas_job_calibration(job));
    ck_assert_uint_eq(reas_job_shots_spent(job), 4864);
    double mean = 0, error = 0;
    EXPECT_OK(reas_job_answer(job, &answer));
    EXPECT_OK(reas_answer_mean(answer, &mean, &error, 1));
    EXPECT_NEAR(mean, 0.6952819, 1e-6);
    EXPECT_NEAR(error, 0.0268612, 1e-6);
    /* The circuit is four times rx(0.2). */
    EXPECT_NEAR(mean, cos(0.8), 3 * error);
    reas_answer_free(answer), reas_job_free(job);
}

TEST(learned_noise_and_its_plan_open) {
    reas_layer_noise *model = NULL;
    reas_learning_plan *plan = NULL;
    reas_batch *batch = NULL;
    reas_circuit *circuit = NULL;
    OPEN_WHOLE(layer_noise, model);
    OPEN_WHOLE(learning_plan, plan);
    double fidelity = 0;
    EXPECT_OK(reas_layer_noise_fidelity(model, 0, "Z0", &fidelity));
    /* The planted rate of X0 was 0.02. */
    EXPECT_NEAR(fidelity, exp(-0.04), 0.005);
    EXPECT_OK(reas_learning_plan_batch(plan, &batch));
    EXPECT_OK(reas_batch_circuit(batch, 91, &circuit));
    expect_pinned(circuit, "learning_plan.circuit-91");
    reas_batch_free(batch), reas_learning_plan_free(plan), reas_layer_noise_free(model);
}

TEST(a_twirl_that_inserts_paulis_gives_its_circuits) {
    reas_twirl *twirl = NULL;
    OPEN_VERSION(twirl, "-3", twirl);
    expect_pinned(instance_of(twirl, 2), "twirl-3.instance-2");
    reas_twirl_free(twirl);
}

TEST(a_job_that_has_cancelled_opens_and_gives_its_answer) {
    reas_job *job = NULL;
    reas_answer *answer = NULL;
    OPEN_VERSION(job, "-2", job);
    double gain = 1, mean = 0, error = 0;
    EXPECT_OK(reas_job_answer(job, &answer));
    EXPECT_OK(reas_answer_point(answer, 0, &gain, &mean, &error, 1));
    EXPECT_NEAR(mean, 0.8616758, 1e-6);
    /* The circuit is rx(0.5), and then gates that leave Z alone. */
    EXPECT_NEAR(mean, cos(0.5), 3 * error);
    reas_answer_free(answer), reas_job_free(job);
}

TEST(a_rehearsed_job_opens_with_its_forecast) {
    reas_job *job = NULL;
    OPEN_VERSION(job, "-4", job);
    char text[1024];
    uint64_t length = 0;
    EXPECT_OK(reas_job_text(job, text, sizeof text, &length));
    ck_assert(strstr(text, "by 4 %, as in a rehearsal") && reas_job_shots_spent(job) == 1496);
    reas_job_free(job);
}

TEST(a_job_with_an_earlier_readout_opens_and_gives_its_answer) {
    reas_job *job = NULL;
    reas_answer *answer = NULL;
    OPEN_VERSION(job, "-3", job);
    double mean = 0, error = 0;
    EXPECT_OK(reas_job_answer(job, &answer));
    EXPECT_OK(reas_answer_mean(answer, &mean, &error, 1));
    /* The circuit is an x, and a tenth of all readouts were wrong. */
    EXPECT_NEAR(mean, -1, 3 * error);
    ck_assert(error < 0.06);
    reas_answer_free(answer), reas_job_free(job);
}
