#include "twirl/twirl.h"

#include "shifts/interpolate.h"

reas_twirl *reas_twirl_share(const reas_twirl *twirl) {
    reas_twirl *shared = (reas_twirl *)twirl;
    atomic_fetch_add(&shared->further_owners, 1);
    return shared;
}

void reas_twirl_free(reas_twirl *twirl) {
    if (!twirl || atomic_fetch_sub(&twirl->further_owners, 1) > 0)
        return;
    reas_program_release(&twirl->program);
    reas_circuit_free(twirl->circuit);
    reas_twirl_options_release(&twirl->options);
    reas_keys_release(&twirl->rule_specs);
    free(twirl->rotations.items);
    free(twirl->bindings.items);
    free(twirl->values.items);
    reas_text_cache_release(&twirl->text_cache);
    free(twirl);
}

const reas_circuit *reas_twirl_circuit(const reas_twirl *twirl) {
    return twirl ? twirl->circuit : NULL;
}

const reas_twirl_options *reas_twirl_settings(const reas_twirl *twirl) {
    return twirl ? &twirl->options : NULL;
}

uint64_t reas_twirl_seed(const reas_twirl *twirl) {
    return twirl ? twirl->program.seed : 0;
}

reas_status reas_twirl_check_instances(const reas_twirl *twirl) {
    const reas_calibration *table = twirl->options.calibration;
    for (size_t i = 0; !twirl->bound && i < twirl->bindings.count; i++) {
        const reas_op *op = &twirl->program.symbolic.items[i].op;
        const reas_binding *binding = &twirl->bindings.items[i];
        const reas_rotation *rotation = &twirl->rotations.items[binding->rotation];
        const bool reduced = binding->draws[0] != REAS_NO_STEP;
        if (reduced || (table && rotation->correction == REAS_CORRECTION_UNBOUND &&
                        reas_calibration_has_site(table, rotation->site)))
            return REAS_INVALID(
                "bind the twirl first: the symbolic angle of `%s` on qubit %u has to "
                "be %s",
                reas_gates[op->gate].name, op->qubits[0],
                reduced ? "folded for `positive`" : "corrected by the table");
    }
    return REAS_OK;
}
