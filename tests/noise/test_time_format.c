/* The key "time" of version 2 of the noise format. */
#include "base/file.h"
#include "sim/result/result.h"
#include "support/simulation.h"
#include "support/twirling.h"

static reas_text read_sample(void) {
    reas_text stored = {0};
    EXPECT_OK(reas_file_read("tests/data/stored/noise-2.json", &stored));
    return stored;
}

TEST(the_stored_model_opens_whole_and_each_figure_names_the_run) {
    reas_text stored = read_sample();
    reas_noise *noise = NULL;
    char *written;
    EXPECT_OK(reas_noise_from_json(stored.items, stored.count, &noise));
    JSON_OF(reas_noise_to_json, noise, written);
    ck_assert_str_eq(written, stored.items);

    reas_circuit *circuit = sim_circuit(1, "h q[0]; delay[1000dt] q[0];");
    reas_result *before = sim_run(circuit, noise, "Y0", sim_options(REAS_METHOD_AVERAGE, 1));
    EXPECT_NEAR(before->values[0], exp(-4 / 150.0) * sin(REAS_PI * (6e3 - 24e3) * 4e-6), 1e-14);
    EXPECT_OK(reas_noise_set_zz(noise, 0, 1, 7e3));
    reas_result *after = sim_run(circuit, noise, "Y0", sim_options(REAS_METHOD_AVERAGE, 1));
    ck_assert(before->run != after->run);
    reas_result_free(before);
    reas_result_free(after);
    reas_circuit_free(circuit);
    reas_noise_free(noise);
    reas_text_release(&stored);
    free(written);
}

TEST(a_bad_entry_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {"{}", "time[0]: an entry needs"},
        {"{'gate': 'x', 'duration': -1}", "0 or more"},
        {"{'gate': 'delay', 'duration': 1}", "takes no duration"},
        {"{'gate': 'x', 'duration': 1, 'zz': 1}", "zz"},
        {"{'t1': 1, 't2': 3}", "more than twice"},
        {"{'zz': 1}", "needs two"},
        {"{'qubits': [1, 1], 'zz': 1}", "twice"},
        {"{'qubits': [2], 'detuning': 1}", "qubit 2"},
        {"{'qubits': [1, 0], 'zz': 1}, {'qubits': [0, 1], 'zz': 2}", "time[1]: this figure is"}};
    reas_noise *noise = NULL;
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "{'format': 'reas-noise', 'version': 2, 'qubits': 2, 'time': [%s]}", cases[i][0]);
        for (char *quote; (quote = strchr(text, '\''));)
            *quote = '"';
        EXPECT_ERROR(reas_noise_from_json(text, strlen(text), &noise), REAS_ERROR_PARSE,
                     cases[i][1]);
    }
    EXPECT_ERROR(sim_try_noise("'time': []", &noise), REAS_ERROR_PARSE, "needs \"version\": 2");
}
