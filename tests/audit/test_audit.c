/* The audit against the exact mean: an error grows with depth at first order if and only if the
 * audit names a survivor that was left alone. */
#include <stdio.h>

#include "audit/audit.h"
#include "support/simulation.h"

enum { PERIODS = 1000 };

typedef struct scenario {
    const char *name;
    bool calibrated, merge, spt, positive, environment, during, is_virtual, target;
    uint32_t block, balance;
    bool survivor;
} scenario;

/* Gives the gate its own random weight on every term of one or two bodies. Beside an environment, a
 * one-qubit gate has no term on both qubits, as in the paper. */
static void add_errors(reas_noise *noise, const scenario *s, reas_gate gate, uint32_t first,
                       uint32_t direction, double size, reas_random *random) {
    static const char *const places[][2] = {{"0", "1"}, {"0", "e0"}, {"1", "e0"}};
    for (size_t i = 0; i < (s->environment ? 3 : 1); i++)
        for (unsigned pair = 1; pair < 16; pair++) {
            if (s->environment && i == 0 && pair % 4 && pair / 4 && reas_gate_num_qubits(gate) == 1)
                continue;
            char term[16] = "";
            for (unsigned k = 0; k < 2; k++)
                if (pair >> 2 * k & 3)
                    snprintf(term + strlen(term), 8, "%c%s ", "IXYZ"[pair >> 2 * k & 3],
                             places[i][k]);
            const double weight = size * (2 * reas_random_uniform(random) - 1);
            EXPECT_OK(reas_noise_add_hamiltonian(
                noise, gate, (uint32_t[]){first, 1 - first}, reas_gate_num_qubits(gate), direction,
                (const char *[]){term}, &weight, 1, s->during ? REAS_DURING_GATE : 0));
        }
}

static reas_noise *make_noise(const scenario *s, double size) {
    reas_random random = test_random(1);
    const bool has_free_rz = s->merge || s->is_virtual || s->target;
    reas_noise *noise = NULL;
    EXPECT_OK(reas_noise_new(2, s->environment, &noise));
    for (reas_gate gate = REAS_GATE_X; gate <= REAS_GATE_RZZ; gate++)
        for (uint32_t first = 0; first < 2 && !(has_free_rz && gate == REAS_GATE_RZ); first++) {
            add_errors(noise, s, gate, first, (uint32_t)reas_gate_is_rotation(gate), size, &random);
            if (reas_gate_is_rotation(gate))
                add_errors(noise, s, gate, first, REAS_DIRECTION_NEGATIVE, size, &random);
        }
    return noise;
}

/* It has no ry, and its rzz is slow enough for the other qubit's pulses to leave waits. */
static void set_target(reas_twirl_options *options) {
    reas_target *target = NULL;
    EXPECT_OK(reas_target_new(2, &target));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RZ, NULL, 0, 0, 0));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_SX, NULL, 0, 3e-8, 1e-4));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_X, NULL, 0, 3e-8, 1e-4));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RZZ, NULL, 0, 4e-7, 5e-3));
    EXPECT_OK(reas_twirl_options_set_target(options, target));
    reas_target_free(target);
}

static reas_twirl *make_twirl(const scenario *s, const reas_circuit *circuit,
                              const reas_audit *audit) {
    reas_twirl_options *options = NULL;
    reas_calibration *table = NULL;
    reas_twirl *twirl = NULL;
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_merge(options, s->merge));
    EXPECT_OK(reas_twirl_options_set_virtual(options, s->is_virtual));
    EXPECT_OK(reas_twirl_options_set_balance(options, s->balance));
    if (s->target)
        set_target(options);
    EXPECT_OK(reas_twirl_options_set_spt(options, s->spt));
    EXPECT_OK(reas_twirl_options_set_block(options, s->block ? s->block : 1));
    EXPECT_OK(reas_twirl_options_set_positive(options, (reas_gate[]){REAS_GATE_RZZ, REAS_GATE_RX},
                                              !s->positive ? 0
                                              : s->spt     ? 1
                                                           : 2));
    EXPECT_OK(reas_calibration_new(options, &table));
    for (uint64_t i = 0; i < reas_audit_num_findings(audit); i++) {
        uint32_t kind = 0, remedy = 0, gate = 0, qubits[2];
        double shift = 0, angle = 0;
        EXPECT_OK(reas_audit_finding(audit, i, &kind, &remedy, &shift, &(uint64_t){0}));
        EXPECT_OK(reas_audit_gate(audit, i, &gate, qubits, &angle));
        if (remedy == REAS_REMEDY_CALIBRATION)
            EXPECT_OK(reas_calibration_set(table, gate, qubits, reas_gate_num_qubits(gate), angle,
                                           shift, 0));
    }
    EXPECT_OK(reas_twirl_options_set_calibration(options, audit ? table : NULL));
    EXPECT_OK(reas_twirl_new(circuit, options, 0, &twirl));
    reas_calibration_free(table);
    reas_twirl_options_free(options);
    return twirl;
}

/* The trace distance of the exact mean from the ideal state. */
static double final_error(const scenario *s, double size, bool *survivor) {
    char text[256];
    snprintf(text, sizeof text,
             "for int i in [1:%d] { rx(0.7) q[0]; ry(-1.1) q[1]; rzz(0.9) q[0], q[1]; sx q[1]; "
             "barrier q; }",
             PERIODS);
    reas_circuit *circuit = sim_circuit(2, text);
    reas_noise *noise = make_noise(s, size);
    reas_twirl *twirl = make_twirl(s, circuit, NULL);
    reas_audit *audit = NULL;
    EXPECT_OK(reas_audit_new(twirl, noise, &audit));
    *survivor = false;
    for (size_t i = 0; i < audit->survivors.findings.count; i++) {
        const reas_finding *finding = &audit->survivors.findings.items[i];
        *survivor |= finding->count > PERIODS / 2 &&
                     !(s->calibrated && finding->source.remedy == REAS_REMEDY_CALIBRATION);
    }
    if (s->calibrated) {
        reas_twirl_free(twirl);
        twirl = make_twirl(s, circuit, audit);
    }
    reas_sim_options options = sim_options(REAS_METHOD_AVERAGE, 1);
    EXPECT_OK(reas_sim_options_set_state_qubits(&options, (uint32_t[]){0, 1}, 2));
    reas_result *ideal = sim_run(circuit, NULL, "", options);
    reas_result *mean = sim_run_twirl(twirl, noise, "", options);
    double distance = 0;
    EXPECT_OK(reas_result_mean_trace_distance(mean, ideal, &distance));
    reas_result_free(ideal);
    reas_result_free(mean);
    reas_audit_free(audit);
    reas_twirl_free(twirl);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
    return distance;
}

LONG_TEST(first_order_growth_vanishes_just_where_the_audit_says) {
    static const scenario scenarios[] = {
        {"default, calibrated", .calibrated = true},
        {"default", .survivor = true},
        {"errors during the pulses", .calibrated = true, .during = true},
        {"blocks of three", .calibrated = true, .block = 3},
        {"merge", .calibrated = true, .merge = true},
        {"merge, positive", .calibrated = true, .merge = true, .positive = true, .survivor = true},
        {"positive, blocks of three", .calibrated = true, .positive = true, .block = 3,
         .survivor = true},
        {"an environment", .calibrated = true, .environment = true, .survivor = true},
        {"spt", .calibrated = true, .environment = true, .spt = true},
        {"spt, positive", .calibrated = true, .environment = true, .spt = true, .positive = true},
        {"virtual", .is_virtual = true, .survivor = true},
        {"virtual, calibrated", .calibrated = true, .is_virtual = true},
        {"virtual, errors during the pulses", .calibrated = true, .is_virtual = true,
         .during = true},
        {"virtual, positive", .calibrated = true, .is_virtual = true, .positive = true,
         .survivor = true},
        {"a target", .target = true, .survivor = true},
        {"a target, calibrated", .calibrated = true, .target = true},
        {"balanced", .calibrated = true, .balance = 32},
        {"virtual, balanced", .calibrated = true, .is_virtual = true, .balance = 32}};
    const double size = 1e-7;
    for (const scenario *s = scenarios; s < scenarios + REAS_COUNT(scenarios); s++) {
        bool survivor = false;
        const double growth = final_error(s, size, &survivor) / size / PERIODS;
        EXPECT(survivor == s->survivor, "%s: the audit is wrong", s->name);
        EXPECT(survivor ? growth > 0.02 : growth < 0.004, "%s: the error grows by %g a period",
               s->name, growth);
    }
}

TEST(the_error_is_linear_in_the_noise_with_a_survivor_and_else_quadratic) {
    for (int calibrated = 0; calibrated < 2; calibrated++) {
        const scenario s = {"", .calibrated = calibrated};
        bool survivor = false;
        const double power =
            log2(final_error(&s, 2e-4, &survivor) / final_error(&s, 1e-4, &survivor));
        ck_assert(survivor == !calibrated);
        EXPECT_NEAR(power, survivor ? 1 : 2, 0.1);
    }
}

TEST(the_report_names_each_survivor_and_its_remedy) {
    reas_circuit *circuit = sim_circuit(3, "for int i in [1:4] { rx(-0.5) q[0]; barrier q; "
                                           "rzz(1) q[0], q[1]; barrier q; }");
    reas_noise *noise = sim_noise(
        "'environment': {'qubits': 1}, 'rules': ["
        "{'gate': 'rx', 'scale': 'angle', 'hamiltonian': {'Xa': 0.01, 'Xa Ze0': 0.02, 'Za': 1}},"
        "{'gate': 'rzz', 'scale': 'angle', 'hamiltonian': {'Za Zb Xe0': 0.03, 'Za Zb Z2': 0.04}},"
        "{'gate': 'rzz', 'hamiltonian': {'Za Zb': 0.5, 'X2': 0.5, 'Ye0': 0.5}},"
        "{'gate': 'idle', 'hamiltonian': {'Za': 0.5}},"
        "{'gate': 'x', 'qubits': [1], 'hamiltonian': {'Za': 0.004}}]");
    reas_twirl *twirl = NULL;
    reas_audit *audit = NULL;
    EXPECT_OK(reas_twirl_new(circuit, NULL, 0, &twirl));
    EXPECT_OK(reas_audit_new(twirl, noise, &audit));
    char text[1024];
    EXPECT_OK(reas_audit_report(audit, text, sizeof text, &(uint64_t){0}));
    char *summary = strstr(text, "Pulses: 8 in the circuit; the twirl adds up to 18.\n");
    ck_assert_ptr_nonnull(summary);
    *summary = '\0';
    ck_assert_str_eq(
        text, "Angle shifts, which add up unless you calibrate:\n"
              "  rx on qubit 0 by 0.5: +0.01, 4 times\n"
              "Couplings to the environment that stay:\n"
              "  rzz on qubits 0, 1 by 1: 0.03 Z0 Z1 Xe0, 4 times; `spt` would not remove it\n"
              "  rx on qubit 0 by 0.5: 0.01 X0 Ze0, 4 times; `spt` would remove it\n"
              "Other coherent errors that stay:\n"
              "  rzz on qubits 0, 1 by 1: 0.04 Z0 Z1 Z2, 4 times\n"
              "Terms of the first and last Paulis, which do not grow with depth: 1.\n");
    ck_assert_str_eq(reas_audit_term(audit, 4), "Z1");
    ck_assert_ptr_null(reas_audit_term(audit, 5));
    reas_audit_free(audit);
    reas_twirl_free(twirl);
    reas_noise_free(noise);
    reas_circuit_free(circuit);
}
