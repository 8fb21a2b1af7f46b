/* How much a folded circuit amplifies the noise. */
#include <math.h>

#include "reas/mitigate.h"
#include "reas/report.h"
#include "twirl/twirl.h"

enum { TWO_QUBIT_WEIGHT = 10 };

/* On average over the variants, in one-qubit pulses. */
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

/* Leaves `*sum` alone, or makes it NaN, if there are no figures to go by. */
static reas_status sum_noise(const reas_twirl *twirl, double *sum) {
    if (!twirl->options.target)
        return REAS_OK;
    reas_report *report = NULL;
    double own = 0, inserted = 0;
    REAS_TRY(reas_report_new(twirl, NULL, &report));
    reas_status status = reas_report_figure(report, REAS_REPORT_OWN_ERRORS, &own);
    if (status == REAS_OK)
        status = reas_report_figure(report, REAS_REPORT_INSERTED_ERRORS, &inserted);
    reas_report_free(report);
    *sum = own + inserted;
    return status;
}

reas_status reas_twirl_gain(const reas_twirl *twirl, const reas_twirl *folded, double *gain) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(folded);
    REAS_REQUIRE(gain);
    if (!twirl->options.target != !folded->options.target)
        return REAS_INVALID(
            "one twirl has a target and the other none, so their noise cannot be compared");
    double plain = 0, amplified = 0;
    REAS_TRY(sum_noise(twirl, &plain));
    REAS_TRY(sum_noise(folded, &amplified));
    if (!(plain > 0 && amplified > 0)) {
        plain = count_pulses(&twirl->program);
        amplified = count_pulses(&folded->program);
    }
    if (plain == 0)
        return REAS_INVALID("the twirl has no pulse, and so no noise to amplify");
    *gain = amplified / plain;
    return REAS_OK;
}
