#include "support/twirling.h"

TEST(a_weighted_sum_is_the_sum_of_its_terms) {
    reas_circuit *circuit = circuit_of("qubit[2] q; ry(1) q[0]; ry(0.4) q[1];");
    reas_observables *observables = NULL;
    reas_result *result = NULL;
    EXPECT_OK(reas_observables_new(&observables));
    EXPECT_OK(reas_observables_add_sum(observables, (const char *[]){"Z0", "-X0 Z1", "I"},
                                       (double[]){2, 3, 0.25}, 3));
    EXPECT_OK(reas_simulate_circuit(circuit, NULL, observables, NULL, &result));
    double value = 0;
    EXPECT_OK(reas_result_values(result, &value, 1));
    EXPECT_NEAR(value, 2 * cos(1) - 3 * sin(1) * cos(0.4) + 0.25, 1e-14);
    reas_result_free(result), reas_observables_free(observables), reas_circuit_free(circuit);
}
