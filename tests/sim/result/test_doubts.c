#include "support/diagnostics.h"
#include "support/simulation.h"

/* Frees the result. */
static reas_diagnostics *doubts_of(reas_result *result) {
    reas_diagnostics *doubts = NULL;
    EXPECT_OK(reas_result_diagnostics(result, &doubts));
    reas_result_free(result);
    return doubts;
}

static reas_diagnostics *doubts_in(uint32_t num_qubits, const char *statements,
                                   const char *observables, reas_sim_options options) {
    reas_circuit *circuit = sim_circuit(num_qubits, statements);
    reas_result *result = sim_run(circuit, NULL, observables, options);
    reas_circuit_free(circuit);
    return doubts_of(result);
}

TEST(a_truncated_state_is_a_doubt) {
    reas_sim_options options = sim_options(REAS_METHOD_MPS, 1);
    expect_no_doubt(doubts_in(2, "rxx(1) q[0], q[1];", "Z0", options));
    options.bond_limit = 1;
    expect_doubt(doubts_in(2, "rxx(1) q[0], q[1];", "Z0", options), REAS_DIAGNOSTIC_TRUNCATED,
                 "state", "weight of 0.23");
}

TEST(an_idle_qubit_is_a_doubt_only_where_most_are_idle) {
    expect_no_doubt(doubts_in(2, "h q[0];", "Z1", sim_options(0, 1)));
    expect_doubt(doubts_in(5, "h q[3]; h q[4];", "Z1", sim_options(0, 1)),
                 REAS_DIAGNOSTIC_UNTOUCHED_QUBIT, "qubit 1", "no gate");
}

TEST(a_random_result_needs_more_than_ten_instances) {
    const char *random = "h q[0]; reset q[0]; h q[0];";
    expect_doubt(doubts_in(1, random, "Z0", sim_options(0, 10)), REAS_DIAGNOSTIC_FEW_INSTANCES, "",
                 "");
    expect_no_doubt(doubts_in(1, random, "Z0", sim_options(0, 11)));
}

TEST(a_repeated_measurement_is_a_doubt_just_where_it_collapses_the_value) {
    reas_circuit *circuit = sim_circuit(1, "h q[0]; c[0] = measure q[0]; c[0] = measure q[0];");
    for (unsigned kind = 0; kind < 4; kind++) {
        reas_twirl_options *options = NULL;
        reas_twirl *twirl = NULL;
        EXPECT_OK(reas_twirl_options_new(&options));
        EXPECT_OK(reas_twirl_options_set_readout(options, kind == 2));
        EXPECT_OK(reas_twirl_options_set_merge(options, kind == 3));
        EXPECT_OK(reas_twirl_new(circuit, options, 1, &twirl));
        reas_result *result = kind ? sim_run_twirl(twirl, NULL, "X0", sim_options(0, 20))
                                   : sim_run(circuit, NULL, "X0", sim_options(0, 20));
        double mean, error;
        EXPECT_OK(reas_result_mean(result, &mean, &error, 1));
        if (fabs(mean - 1) < 1e-12)
            expect_no_doubt(doubts_of(result));
        else
            expect_doubt(doubts_of(result), REAS_DIAGNOSTIC_EARLY_MEASUREMENT, "qubit 0",
                         "collapses");
        reas_twirl_free(twirl);
        reas_twirl_options_free(options);
    }
    reas_circuit_free(circuit);
}

TEST(a_value_that_overflows_is_an_error) {
    reas_circuit *circuit = sim_circuit(2, "id q;");
    reas_observables *sum = NULL;
    reas_result *result = NULL;
    EXPECT_OK(reas_observables_new(&sum));
    EXPECT_OK(
        reas_observables_add_sum(sum, (const char *[]){"Z0", "Z1"}, (double[]){1e308, 1e308}, 2));
    EXPECT_ERROR(reas_simulate_circuit(circuit, NULL, sum, NULL, &result), REAS_ERROR_NUMERIC,
                 "observable 0 is not finite");
    reas_observables_free(sum);
    reas_circuit_free(circuit);
}
