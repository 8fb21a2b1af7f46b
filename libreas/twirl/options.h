/* The layout of twirl options. */
#ifndef REAS_TWIRL_OPTIONS_H
#define REAS_TWIRL_OPTIONS_H

#include "circuit/circuit.h"
#include "reas/twirl.h"

struct reas_twirl_options {
    uint32_t block, balance;
    bool idle, merge, spt, readout, is_virtual;
    bool probing;              /* for the circuits of a virtual plan: see reas_prepare_probes() */
    bool untwirled;            /* for conventional calibration: every instance is the circuit */
    uint64_t positive, exempt; /* sets of gates */
    REAS_VECTOR(uint32_t) coupling;
    reas_calibration *calibration;
    reas_target *target;
};

extern const reas_twirl_options reas_default_twirl_options;

/* Fills `copy`, which the caller releases either way. NULL stands for the defaults. The copy spells
 * out what a target implies. */
reas_status reas_twirl_options_copy(const reas_twirl_options *options, reas_twirl_options *copy);
void reas_twirl_options_release(reas_twirl_options *options);
/* Refuses options that contradict each other or their table. */
reas_status reas_twirl_options_check(const reas_twirl_options *options);

/* Whether the device is taken to do rz in software. */
static inline bool reas_has_free_phases(const reas_twirl_options *options) {
    return options->merge || options->is_virtual;
}

/* Whether instances run the gate at two sizes: its own, and π less that. */
static inline bool reas_adds_half_turns(const reas_twirl_options *options, reas_gate gate) {
    return options->is_virtual && (gate == REAS_GATE_RX || gate == REAS_GATE_RY) &&
           !reas_gate_in(options->positive, gate);
}

static inline bool reas_is_exempt(const reas_twirl_options *options, reas_gate gate) {
    return reas_gate_in(options->exempt, gate) ||
           (reas_has_free_phases(options) && gate == REAS_GATE_RZ);
}

#endif
