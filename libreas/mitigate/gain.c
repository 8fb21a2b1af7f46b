#include "mitigate/gain.h"

#include "audit/weigh.h"
#include "reas/mitigate.h"

enum { TWO_QUBIT_WEIGHT = 10 };

static double count_pulses(const reas_program *program) {
    double count = 0;
    for (size_t step = 0; step < program->steps.count; step++) {
        const unsigned num_variants = program->steps.items[step].num_variants;
        for (unsigned choice = 0; choice < num_variants; choice++) {
            const reas_gate gate = reas_step_variant(program, step, choice)->gate;
            if (reas_gate_is(gate, REAS_IS_UNITARY) && !reas_gate_is(gate, REAS_IS_VIRTUAL))
                count += (reas_gates[gate].num_qubits == 2 ? TWO_QUBIT_WEIGHT : 1.0) / num_variants;
        }
    }
    return count;
}

reas_status reas_noise_amount_of(const reas_twirl *twirl, reas_noise_amount *amount) {
    reas_instance_figures figures = {0};
    if (twirl->options.target)
        REAS_TRY(reas_weigh_instance(twirl, &figures));
    *amount = (reas_noise_amount){figures.errors, count_pulses(&twirl->program)};
    return REAS_OK;
}

reas_status reas_gain_over(reas_noise_amount plain, const reas_twirl *folded, double *gain) {
    reas_noise_amount amplified;
    REAS_TRY(reas_noise_amount_of(folded, &amplified));
    const bool has_figures = plain.errors > 0 && amplified.errors > 0;
    if (!has_figures && plain.pulses == 0)
        return REAS_INVALID("the twirl has no pulse, and so no noise to amplify");
    *gain = has_figures ? amplified.errors / plain.errors : amplified.pulses / plain.pulses;
    return REAS_OK;
}

reas_status reas_twirl_gain(const reas_twirl *twirl, const reas_twirl *folded, double *gain) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(folded);
    REAS_REQUIRE(gain);
    if (!twirl->options.target != !folded->options.target)
        return REAS_INVALID(
            "one twirl has a target and the other none, so their noise cannot be compared");
    reas_noise_amount plain;
    REAS_TRY(reas_noise_amount_of(twirl, &plain));
    return reas_gain_over(plain, folded, gain);
}
