/* Shorthands for the tests of twirls and plans. Each ends the test if the library refuses. */
#ifndef TESTS_SUPPORT_TWIRLING_H
#define TESTS_SUPPORT_TWIRLING_H

#include "base/number.h"
#include "reas/reas.h"
#include "support/dense.h"
#include "support/test.h"

typedef struct {
    uint32_t block; /* 0 for the default */
    uint32_t balance;
    bool no_idle, merge, spt, readout, is_virtual;
    uint64_t positive, exempt; /* sets of gates */
    const reas_calibration *table;
    const reas_target *target;
} twirl_mix;

#define GATE_BIT(name) (UINT64_C(1) << REAS_GATE_##name)

/* With `spt`, the coupling map is a chain. */
reas_twirl_options *options_of(twirl_mix mix);
twirl_mix random_mix(reas_random *random);
reas_twirl *twirl_of(const reas_circuit *circuit, twirl_mix mix, uint64_t seed);
reas_circuit *instance_of(const reas_twirl *twirl, uint64_t index);
reas_circuit *circuit_of(const char *statements);

/* Scatters measurements, resets and conditions through a circuit, and measures at its end. */
reas_circuit *random_dynamic_circuit(reas_random *random, uint32_t width);

/* A chain with `gates` of these durations, beside rz, measure and reset. Its dt is a nanosecond,
 * with an alignment of 4. */
reas_target *chain_target(uint32_t num_qubits, uint64_t gates, double pulse, double two_qubit_gate);
uint64_t count_pulses(const reas_twirl *twirl, reas_pulse_origin origin);

/* Steps of rx on every qubit, then rzz on the even and on the odd links, each at its own angle. */
reas_circuit *ising_chain(uint32_t num_qubits, uint32_t steps);

/* Draws how many of `shots` give +1, if their mean is `mean`. */
uint64_t draw_plus(reas_random *random, uint64_t shots, double mean);
double draw_normal(reas_random *random);

/* The text of a public `_to_json`, which the caller frees. */
#define JSON_OF(to_json, handle, text)                                                             \
    do {                                                                                           \
        uint64_t json_length = 0;                                                                  \
        EXPECT_OK(to_json(handle, NULL, 0, &json_length));                                         \
        (text) = malloc(json_length + 1);                                                          \
        EXPECT_OK(to_json(handle, text, json_length + 1, &json_length));                           \
    } while (0)

/* A copy of `text` with the first `old` replaced, which the caller frees. */
char *replaced(const char *text, const char *old, const char *new);

#endif
