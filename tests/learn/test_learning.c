/* Learning planted noise on the simulator. */
#include "estimate/counts.h"
#include "learn/model.h"
#include "learn/plan.h"
#include "support/diagnostics.h"
#include "support/simulation.h"
#include "support/twirling.h"

static reas_learning_plan *plan_of(uint32_t width, const char *statements, uint32_t depth,
                                   uint64_t seed) {
    reas_circuit *circuit = sim_circuit(width, statements);
    reas_twirl_options *options = options_of((twirl_mix){.positive = GATE_BIT(RZZ)});
    reas_learning_plan *plan = NULL;
    EXPECT_OK(reas_learning_plan_new(circuit, options, depth, 32, seed, &plan));
    reas_circuit_free(circuit), reas_twirl_options_free(options);
    return plan;
}

static reas_counts *counts_of(const reas_learning_plan *plan, const reas_noise *noise,
                              uint64_t shots) {
    reas_batch *batch = NULL;
    reas_counts *counts = NULL;
    reas_sim_options how = sim_options(REAS_METHOD_STATEVECTOR, 0);
    how.shots = shots;
    how.seed = plan->seed;
    EXPECT_OK(reas_learning_plan_batch(plan, &batch));
    EXPECT_OK(reas_simulate_batch(batch, noise, &how, &counts));
    reas_batch_free(batch);
    return counts;
}

/* Frees the plan and the noise. */
static reas_layer_noise *learn(reas_learning_plan *plan, reas_noise *noise, uint64_t shots) {
    reas_counts *counts = counts_of(plan, noise, shots);
    reas_layer_noise *model = NULL;
    EXPECT_OK(reas_learning_plan_fit(plan, counts, &model));
    reas_counts_free(counts), reas_learning_plan_free(plan), reas_noise_free(noise);
    return model;
}

static reas_diagnostics *doubts_of(const reas_layer_noise *model) {
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_layer_noise_diagnostics(model, &doubts));
    return doubts;
}

static double fidelity_of(const reas_layer_noise *model, const char *pauli) {
    double fidelity = 0;
    EXPECT_OK(reas_layer_noise_fidelity(model, 0, pauli, &fidelity));
    return fidelity;
}

TEST(planted_rates_come_back_within_their_error_bars_at_any_angle) {
    const char *paulis[] = {"X0", "Y0 Z1", "Z0 Z1", "Z1", "Y2", "X1 X2", "Z2"};
    const double rates[] = {0.006, 0.002, 0.008, 0.004, 0.003, 0.002, 0.005};
    /* The second layer makes qubit 2 wait in the first. */
    const char *gates[] = {"rzz(0.3) q[0], q[1]; rzz(-0.7) q[0], q[1]; cz q[1], q[2];",
                           "rxx(0.5) q[1], q[0]; cz q[1], q[2];"};
    double squares = 0, covered = 0, count = 0;
    for (uint64_t seed = 0; seed < 2; seed++) {
        reas_layer_noise *planted = NULL;
        reas_circuit *layer = sim_circuit(3, seed ? "rxx(1) q[0], q[1];" : "rzz(1) q[0], q[1];");
        reas_noise *noise = NULL;
        EXPECT_OK(reas_layer_noise_new(&planted));
        EXPECT_OK(reas_layer_noise_add(planted, layer, paulis, rates, REAS_COUNT(rates)));
        EXPECT_OK(reas_noise_new_from_layers(planted, &noise));
        EXPECT_OK(reas_noise_set_readout(noise, NULL, 0, 0.02, 0.05));
        reas_layer_noise *model = learn(plan_of(3, gates[seed], 8, seed), noise, 80);
        expect_no_doubt(doubts_of(model));
        const reas_noisy_layer *found = &model->layers.items[0];
        ck_assert(found->generators.count == 27 && found->quality.misfit < 1.6);
        for (size_t i = 0; i < found->generators.count; i++) {
            const reas_generator *generator = &found->generators.items[i];
            double truth = 0;
            for (size_t k = 0; k < REAS_COUNT(rates); k++)
                truth += strcmp(paulis[k], generator->name.text) == 0 ? rates[k] : 0;
            const double deviation = fabs(generator->rate - truth) / generator->error;
            EXPECT(deviation < 3.5 && generator->error < 0.0015, "%s is %g ± %g, not %g",
                   generator->name.text, generator->rate, generator->error, truth);
            covered += deviation < 1.96;
            squares += deviation * deviation;
            count++;
        }
        reas_layer_noise_free(model), reas_layer_noise_free(planted), reas_circuit_free(layer);
    }
    REPORT("%g of %g rates covered; RMS deviation %.2f errors", covered, count,
           sqrt(squares / count));
    ck_assert(covered >= 0.9 * count && squares > 0.1 * count);
}

/* Depolarizing noise shrinks every string by 1 - p, and an X with the chance p those that
 * anticommute with it by 1 - 2p. An echo sees a string times its image under the gate. */
TEST(on_a_clifford_layer_the_fidelities_have_their_closed_form) {
    reas_noise *noise = sim_noise("'rules': [{'gate': 'cz', 'channel': 'depolarizing', 'p': 0.02},"
                                  "{'gate': 'cz', 'channel': 'pauli', 'p': {'Xa': 0.01}}]");
    reas_layer_noise *model = learn(plan_of(2, "cz q[0], q[1];", 8, 1), noise, 200);
    EXPECT_NEAR(fidelity_of(model, "Z0"), 0.98 * 0.98, 0.002);
    EXPECT_NEAR(fidelity_of(model, "Z1"), 0.98, 0.002);
    EXPECT_NEAR(fidelity_of(model, "Z0 Z1"), 0.98 * 0.98, 0.002);
    EXPECT_NEAR(fidelity_of(model, "X0") * fidelity_of(model, "X0 Z1"), 0.98 * 0.98, 0.004);
    /* X1 truly has 0.98, and Z0 X1 its square. They are split evenly. */
    EXPECT_NEAR(fidelity_of(model, "X1"), pow(0.98, 1.5), 0.002);
    EXPECT_NEAR(fidelity_of(model, "X1"), fidelity_of(model, "Z0 X1"), 1e-6);
    reas_layer_noise_free(model);
}

TEST(every_clifford_gate_is_undone_by_its_echo) {
    const char *gates[] = {"cx", "cy", "ecr", "swap", "iswap"};
    for (size_t i = 0; i < REAS_COUNT(gates); i++) {
        char statement[32];
        snprintf(statement, sizeof statement, "%s q[1], q[0];", gates[i]);
        reas_layer_noise *model = learn(plan_of(2, statement, 4, i), NULL, 10);
        expect_no_doubt(doubts_of(model));
        EXPECT_NEAR(fidelity_of(model, "X0 Y1"), 1, 1e-9);
        reas_layer_noise_free(model);
    }
}

TEST(a_qubit_with_one_qubit_gates_alone_is_learned_as_one_that_waits) {
    reas_noise *noise = sim_noise("'rules': [{'gate': 'cz', 'on': '2',"
                                  "'channel': 'pauli', 'p': {'Xa': 0.02}}]");
    reas_learning_plan *plan =
        plan_of(4, "ry(0.3) q[2]; id q[3]; delay[8ns] q[3]; cz q[0], q[1];", 8, 7);
    reas_circuit *written = NULL;
    reas_learning_plan *again = NULL;
    EXPECT_OK(reas_learning_plan_cycles(plan, &written));
    EXPECT_OK(reas_learning_plan_new(written, NULL, 8, 8, 0, &again));
    ck_assert(reas_num_sites(&plan->cycles) == 3 && reas_num_sites(&again->cycles) == 3);
    reas_circuit_free(written), reas_learning_plan_free(again);
    reas_layer_noise *model = learn(plan, noise, 40);
    expect_no_doubt(doubts_of(model));
    EXPECT_NEAR(fidelity_of(model, "Z2"), 0.96, 0.004);
    reas_layer_noise_free(model);
}

TEST(errors_that_come_together_off_the_map_are_a_misfit) {
    reas_noise *noise = sim_noise("'rules': [{'gate': 'rzz', 'qubits': [0, 1], 'on': '0 2',"
                                  "'channel': 'pauli', 'p': {'Za Zb': 0.02}}]");
    reas_layer_noise *model =
        learn(plan_of(3, "rzz(0.3) q[0], q[1]; rzz(0.3) q[1], q[2];", 8, 2), noise, 40);
    expect_doubt(doubts_of(model), REAS_DIAGNOSTIC_MODEL_MISFIT, "layer 0 (rzz on 0, 1) with",
                 "does not fit");
    reas_layer_noise_free(model);
}

TEST(a_dead_gate_and_counts_of_another_seed_are_doubted) {
    reas_noise *noise = sim_noise("'rules': [{'gate': 'cz', 'channel': 'depolarizing', 'p': 0.9}]");
    reas_layer_noise *model = learn(plan_of(2, "cz q[0], q[1];", 8, 3), noise, 10);
    expect_doubt(doubts_of(model), REAS_DIAGNOSTIC_LOST_DECAY, "layer 0", "no signal");
    reas_layer_noise_free(model);

    reas_learning_plan *plan = plan_of(2, "cz q[0], q[1];", 4, 4);
    reas_learning_plan *other = plan_of(2, "cz q[0], q[1];", 4, 5);
    reas_counts *counts = counts_of(other, NULL, 10);
    EXPECT_OK(reas_learning_plan_fit(plan, counts, &model));
    expect_doubt(doubts_of(model), REAS_DIAGNOSTIC_LOST_DECAY, "layer 0", "no signal");
    reas_layer_noise_free(model), reas_counts_free(counts);
    reas_learning_plan_free(plan), reas_learning_plan_free(other);
}

TEST(a_gate_whose_signal_is_lost_does_not_pass_for_a_perfect_one) {
    reas_noise *noise = sim_noise("'rules': [{'gate': 'cz', 'channel': 'depolarizing', 'p': 0.3}]");
    reas_layer_noise *model = learn(plan_of(2, "cz q[0], q[1];", 32, 6), noise, 10);
    expect_doubt(doubts_of(model), REAS_DIAGNOSTIC_LOST_DECAY, "layer 0", "no signal");
    const reas_noisy_layer *found = &model->layers.items[0];
    EXPECT_NEAR(-log(fidelity_of(model, "Z0")), -log(0.7), 1.5 * found->quality.decay_error);
    ck_assert(fidelity_of(model, "Z0") < 0.9);
    for (size_t i = 0; i < found->generators.count; i++) {
        const reas_generator *generator = &found->generators.items[i];
        EXPECT_NEAR(generator->rate, -log(0.7) / 16, 2 * generator->error);
    }
    reas_layer_noise_free(model);
}

TEST(few_bases_give_each_link_every_pair_of_letters_at_any_width) {
    const struct {
        uint32_t width, bases;
        const char *statements;
    } maps[] = {
        {200, 9, "for int i in [0:2:198] cz q[i], q[i+1]; for int i in [1:2:197] cz q[i], q[i+1];"},
        {4, 9, "for int i in [1:3] { for int k in [0:i-1] cz q[i], q[k]; }"},
        {13, 27, "for int i in [1:12] { for int k in [0:i-1] cz q[i], q[k]; }"},
        {14, 81, "for int i in [1:13] { for int k in [0:i-1] cz q[i], q[k]; }"}};
    for (size_t i = 0; i < REAS_COUNT(maps); i++) {
        reas_learning_plan *plan = plan_of(maps[i].width, maps[i].statements, 0, 0);
        const reas_graph *links = &plan->cycles.links;
        ck_assert_uint_eq(plan->num_bases, maps[i].bases);
        ck_assert(i > 0 || reas_learning_num_groups(plan) == 37);
        for (uint32_t link = 0; link < reas_graph_num_links(links); link++) {
            unsigned times[16] = {0};
            for (uint32_t basis = 0; basis < plan->num_bases; basis++)
                times[reas_pair(reas_basis_letter(plan, basis, reas_graph_end(links, link, 0)),
                                reas_basis_letter(plan, basis, reas_graph_end(links, link, 1)))]++;
            for (unsigned pair = 0; pair < 16; pair++)
                ck_assert_uint_eq(times[pair], pair % 4 && pair / 4 ? plan->num_bases / 9 : 0);
        }
        reas_learning_plan_free(plan);
    }
}

TEST(a_model_as_rules_for_gates_has_its_fidelities) {
    const char *paulis[] = {"X0", "Y1 Z2", "Z0 X1", "Y3"}, *strings[] = {"Z0", "Z1 Z2", "Z0 Z1 Z3"};
    reas_layer_noise *model = NULL;
    reas_circuit *layer = sim_circuit(4, "rzz(0.4) q[1], q[2];");
    reas_noise *noise = NULL;
    EXPECT_OK(reas_layer_noise_new(&model));
    EXPECT_OK(reas_layer_noise_add(model, layer, paulis, (double[]){0.1, 0.02, 0.3, 0.05}, 4));
    EXPECT_OK(reas_noise_new_from_layers(model, &noise));
    const double decays[] = {0.2, 0.64, 0.94};
    for (size_t i = 0; i < REAS_COUNT(strings); i++) {
        EXPECT_NEAR(fidelity_of(model, strings[i]), exp(-decays[i]), 1e-14);
        reas_result *result =
            sim_run(layer, noise, strings[i], sim_options(REAS_METHOD_AVERAGE, 1));
        EXPECT_NEAR(sim_take_mean(result, 0), exp(-decays[i]), 1e-12);
    }
    EXPECT_ERROR(reas_layer_noise_add(model, layer, NULL, NULL, 0), REAS_ERROR_ARGUMENT, "already");
    reas_circuit *other = sim_circuit(4, "cz q[0], q[1];");
    EXPECT_ERROR(reas_layer_noise_add(model, other, paulis, (double[]){0.1, -1}, 2),
                 REAS_ERROR_ARGUMENT, "generators[1]: the rate of `Y1 Z2`");
    EXPECT_ERROR(reas_layer_noise_add(model, other, strings + 2, (double[]){0.1}, 1),
                 REAS_ERROR_ARGUMENT, "one or two qubits");
    ck_assert_uint_eq(reas_layer_noise_num_layers(model), 1);
    reas_layer_noise_free(model), reas_noise_free(noise);
    reas_circuit_free(layer), reas_circuit_free(other);
}
