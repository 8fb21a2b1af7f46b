#include "noise/match.h"
#include "sim/run_digest.h"
#include "support/simulation.h"

/* It covers everything in a model that a simulation depends on. */
static uint64_t digest_of(const reas_noise *noise) {
    const reas_program empty = {.variants = &(reas_circuit){0}};
    return reas_run_digest(&empty, noise, &(reas_observables){0}, &(reas_sim_options){0});
}

static char *json_of(const reas_noise *noise) {
    uint64_t length = 0;
    EXPECT_OK(reas_noise_to_json(noise, NULL, 0, &length));
    char *text = malloc(length + 1);
    EXPECT_OK(reas_noise_to_json(noise, text, length + 1, &length));
    return text;
}

TEST(every_key_survives_a_round_trip) {
    reas_noise *noise = sim_noise(
        "'qubits': 4, 'dt': 2.2e-10,"
        "'environment': {'qubits': 2, 'hamiltonian': {'Ze0 Xe1': 0.3}, 'state': {'Ze1': 0.25}},"
        "'rules': [{'gate': 'rzy', 'qubits': [1, 0], 'direction': '-', 'during': true,"
        " 'scale': 'angle', 'hamiltonian': {'Xe0 Z3': 0.1, 'Z3 Xe0': 0.2, 'Yb Za': 1e-300},"
        " 'channel': 'depolarizing', 'p': 0.1, 'on': 'b e1'},"
        "{'gate': 'delay', 'scale': 'duration', 'hamiltonian': {'Za': 1e4}},"
        "{'gate': 'delay', 'channel': 'thermal_relaxation', 't1': 1, 't2': 2},"
        "{'gate': 'idle', 'qubits': [2], 'channel': 'thermal_relaxation', 't1': 1, 't2': 1,"
        " 'time': 0.5},"
        "{'gate': 'cz', 'channel': 'pauli', 'p': {'Ya Zb': 0.01, 'Xb': 0.02}},"
        "{'gate': 'reset', 'channel': 'kraus', 'operators': [[[0.6, 0], [0, 0.6]],"
        " [[0, [0, -0.8]], [[0, 0.8], 0]]]}],"
        "'readout': [{'qubits': [1, 3], 'p01': 0.1, 'p10': 0.2}, {'p01': 0.3, 'p10': 0.4}]");
    ck_assert(reas_noise_num_qubits(noise) == 4 && reas_noise_num_environment(noise) == 2 &&
              reas_noise_num_rules(noise) == 6);
    char *text = json_of(noise);
    ck_assert(strstr(text, "\"Z3 Xe0\": 0.30000000000000004") && strstr(text, "\"Ya Zb\": 0.01"));
    reas_noise *again = NULL;
    EXPECT_OK(reas_noise_from_json(text, strlen(text), &again));
    char *second = json_of(again);
    ck_assert_str_eq(text, second);
    ck_assert_uint_eq(digest_of(noise), digest_of(again));
    free(text);
    free(second);
    reas_noise_free(noise);
    reas_noise_free(again);
}

#define RULE(keys) "'qubits': 3, 'rules': [{" keys "}]"

TEST(slips_are_refused_with_their_cause_and_place) {
    static const char *const cases[][2] = {
        {"'rulez': []", "unknown key \"rulez\""},
        {RULE("'gate': 'rzx2'"), "rules[0]: `rzx2`"},
        {RULE("'gate': 'x'"), "needs a \"hamiltonian\" or a \"channel\""},
        {RULE("'gate': 'x', 'hamiltonian': {}, 'p': 0.1"), "unknown key \"p\""},
        {RULE("'gate': 'x', 'hamiltonian': 3"), "must be an object"},
        {RULE("'gate': 'measure', 'hamiltonian': {}"), "`readout`"},
        {RULE("'gate': 'x', 'qubits': [], 'hamiltonian': {}"), "leave it out"},
        {RULE("'gate': 'x', 'qubits': [0, 1], 'hamiltonian': {}"), "not 2"},
        {RULE("'gate': 'x', 'qubits': [3], 'hamiltonian': {}"), "qubit 3 is out of range"},
        {RULE("'gate': 'cz', 'qubits': [1, 1], 'hamiltonian': {}"), "twice"},
        {RULE("'gate': 'x', 'direction': '+', 'hamiltonian': {}"), "no direction"},
        {RULE("'gate': 'rx', 'direction': 'up', 'hamiltonian': {}"), "\"+\" or \"-\""},
        {RULE("'gate': 'x', 'scale': 'angle', 'hamiltonian': {}"), "no angle"},
        {RULE("'gate': 'x', 'scale': 'duration', 'hamiltonian': {}"), "no duration"},
        {RULE("'gate': 'reset', 'during': true, 'hamiltonian': {}"), "no pulse"},
        {RULE("'gate': 'x', 'hamiltonian': {'Zb': 1}"), "term \"Zb\": there is no qubit `b`"},
        {RULE("'gate': 'x', 'hamiltonian': {'Xe0': 1}"), "environment qubit 0"},
        {RULE("'gate': 'x', 'hamiltonian': {'X0 Z0': 1}"), "twice"},
        {RULE("'gate': 'x', 'hamiltonian': {'X0Z1': 1}"), "space"},
        {RULE("'gate': 'x', 'hamiltonian': {'XZ': 1}"), "expected a qubit"},
        {RULE("'gate': 'x', 'hamiltonian': {'': 1}"), "expected X, Y or Z"},
        {RULE("'gate': 'x', 'channel': 'leak'"), "unknown channel \"leak\""},
        {RULE("'gate': 'x', 'channel': 'dephasing', 'p': 1.5"), "p is 1.5, outside [0, 1]"},
        {RULE("'gate': 'x', 'channel': 'dephasing', 'p': 0, 'on': '0 1 2'"), "one or two"},
        {RULE("'gate': 'x', 'channel': 'dephasing', 'p': 0, 'on': '7'"), "on \"7\""},
        {RULE("'gate': 'x', 'channel': 'pauli', 'p': {'Xa': 0.6, 'Za': 0.6}"), "is 1.2"},
        {RULE("'gate': 'x', 'channel': 'thermal_relaxation', 't1': 1, 't2': 3, 'time': 1"),
         "T2 = 3 is more than twice T1"},
        {RULE("'gate': 'x', 'channel': 'thermal_relaxation', 't1': 0, 't2': 0, 'time': 1"),
         "positive"},
        {RULE("'gate': 'x', 'channel': 'thermal_relaxation', 't1': 1, 't2': 1, 'time': -1"), "-1"},
        {RULE("'gate': 'x', 'channel': 'thermal_relaxation', 't1': 1, 't2': 1"), "needs a time"},
        {RULE("'gate': 'x', 'channel': 'kraus', 'operators': [[[1, 0], [0, 0.9]]]"),
         "not trace-preserving"},
        {RULE("'gate': 'cz', 'channel': 'kraus', 'operators': [[[1, 0], [0, 1]]]"), "4 rows of 4"},
        {RULE("'gate': 'x', 'channel': 'kraus', 'operators': []"), "1 to 64"},
        {"'readout': [{'p01': 0, 'p10': -1}]", "readout[0]: the probability p10"},
        {"'dt': 0", "dt must be positive"},
        {"'environment': {'qubits': 1, 'hamiltonian': {'Z0': 1}}", "environment: term \"Z0\""},
        {"'environment': {'qubits': 1, 'state': {'Ze0': 2}}", "outside [-1, 1]"},
        {"'environment': {'qubits': 1, 'state': {'Ze0': 1, 'Xe0': 1}}", "no density matrix"}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_noise *noise = NULL;
        EXPECT_ERROR(sim_try_noise(cases[i][0], &noise), REAS_ERROR_PARSE, cases[i][1]);
    }
}

TEST(a_failed_call_leaves_the_model_as_it_was) {
    reas_noise *noise = sim_noise("'environment': {'qubits': 5},"
                                  "'rules': [{'gate': 'cz', 'hamiltonian': {'Za': 1}}]");
    const uint64_t before = digest_of(noise);
    const char *const terms[] = {"Za", "Xa"};
    EXPECT_ERROR(
        reas_noise_add_hamiltonian(noise, REAS_GATE_X, NULL, 0, 0, terms, (double[]){1, NAN}, 2, 0),
        REAS_ERROR_ARGUMENT, "finite");
    EXPECT_ERROR(reas_noise_add_hamiltonian(noise, REAS_GATE_X, NULL, 0, 0, NULL, NULL, 0, 8),
                 REAS_ERROR_ARGUMENT, "flags");
    EXPECT_ERROR(reas_noise_add_hamiltonian(noise, REAS_GATE_RX, NULL, 0, 3, NULL, NULL, 0, 0),
                 REAS_ERROR_ARGUMENT, "direction");
    for (reas_channel channel = 0; channel < 8; channel += 7)
        EXPECT_ERROR(reas_noise_add_channel(noise, REAS_GATE_X, NULL, 0, 0, channel, NULL, NULL, 0),
                     REAS_ERROR_ARGUMENT, "kind of channel");
    EXPECT_ERROR(reas_noise_add_channel(noise, REAS_GATE_X, NULL, 0, 0, 1, NULL, NULL, 0),
                 REAS_ERROR_ARGUMENT, "takes 1 parameters");
    EXPECT_ERROR(reas_noise_add_gate_error(noise, REAS_GATE_CZ, NULL, 0, 0.1, 1, (double[]){1, 1},
                                           (double[]){1, 5}),
                 REAS_ERROR_ARGUMENT, "T2");
    EXPECT_ERROR(reas_noise_set_environment_state(noise, NULL, NULL, 0), REAS_ERROR_LIMIT,
                 "1 to 4");
    ck_assert_uint_eq(digest_of(noise), before);
    reas_matches matches = {0};
    EXPECT_OK(
        reas_noise_match(noise, &(reas_op){.gate = REAS_GATE_CZ, .qubits = {0, 1}}, &matches));
    ck_assert(matches.count == 1 && matches.items[0] == 0);
    free(matches.items);
    EXPECT_ERROR(reas_noise_new(70000, 0, &noise), REAS_ERROR_LIMIT, "65536");
    reas_noise_free(noise);
}

TEST(rules_that_match_no_gate_are_reported) {
    reas_noise *noise = sim_noise(
        "'rules': [{'gate': 'rzz', 'qubits': [1, 0], 'hamiltonian': {}},"
        "{'gate': 'cx', 'qubits': [1, 0], 'hamiltonian': {}}, {'gate': 'y', 'hamiltonian': {}},"
        "{'gate': 'rzz', 'direction': '-', 'hamiltonian': {}},"
        "{'gate': 'idle', 'qubits': [2], 'hamiltonian': {}}, {'gate': 'idle', 'hamiltonian': {}}]");
    reas_circuit *circuit = sim_circuit(3, "rzz(1) q[0], q[1]; barrier q; cx q[0], q[1];");
    reas_twirl *twirl = NULL;
    EXPECT_OK(reas_twirl_new(circuit, NULL, 0, &twirl));
    char text[512];
    uint64_t length = 0;
    EXPECT_OK(reas_noise_unused_in_twirl(noise, twirl, text, sizeof text, &length));
    ck_assert_str_eq(text, "rule 1, for cx on qubits 1, 0, matches no gate\n"
                           "rule 4, for idle on qubit 2, matches no gate\n");
    EXPECT_OK(reas_noise_unused_in_circuit(noise, circuit, text, sizeof text, &length));
    ck_assert(strstr(text, "rule 2, for y,") && strstr(text, "rule 3, for rzz in direction -,"));
    reas_twirl_free(twirl);
    reas_circuit_free(circuit);
    reas_noise_free(noise);
}
