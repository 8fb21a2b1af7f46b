/* The layout of twirl options. */
#ifndef REAS_TWIRL_OPTIONS_H
#define REAS_TWIRL_OPTIONS_H

#include "circuit/circuit.h"
#include "reas/twirl.h"

struct reas_twirl_options {
    uint32_t block;
    bool idle, merge, spt, readout;
    bool untwirled;            /* for conventional calibration: every instance is the circuit */
    uint64_t positive, exempt; /* sets of gates */
    REAS_VECTOR(uint32_t) coupling;
    reas_calibration *calibration;
};

extern const reas_twirl_options reas_default_twirl_options;

/* Fills `copy`, which the caller releases either way. NULL stands for the defaults. */
reas_status reas_twirl_options_copy(const reas_twirl_options *options, reas_twirl_options *copy);
void reas_twirl_options_release(reas_twirl_options *options);
/* Refuses options that contradict each other or their table. */
reas_status reas_twirl_options_check(const reas_twirl_options *options);

static inline bool reas_is_exempt(const reas_twirl_options *options, reas_gate gate) {
    return reas_gate_in(options->exempt, gate) || (options->merge && gate == REAS_GATE_RZ);
}

#endif
