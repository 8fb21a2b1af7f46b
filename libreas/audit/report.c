/* Weighing a twirl by what a device publishes. */
#include <math.h>

#include "audit/weigh.h"
#include "circuit/whole.h"
#include "noise/from_target.h"
#include "twirl/virtual/survey.h"

static reas_status check_gate(const reas_target *target, const reas_op *op) {
    if (!reas_gate_is(op->gate, REAS_IS_UNITARY) || op->gate == REAS_GATE_ID ||
        reas_gate_is(op->gate, REAS_IS_VIRTUAL) || reas_offer_or_stand_in(target, *op))
        return REAS_OK;
    const reas_gate_info *info = &reas_gates[op->gate];
    if (info->num_qubits == 1)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "the target has no `%s` on qubit %u: twirl with `target` to translate it",
                         info->name, op->qubits[0]);
    return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                     "the target has no `%s` on qubits %u, %u: compile the circuit for it first",
                     info->name, op->qubits[0], op->qubits[1]);
}

/* A target lists a whole gate as its ryy, which has the figures of all three parts. */
static bool may_be_part(const reas_target *target, reas_op op) {
    const bool is_outer = op.gate == REAS_GATE_RXX || op.gate == REAS_GATE_RZZ;
    op.gate = REAS_GATE_RYY;
    return is_outer && reas_target_offer(target, &op);
}

/* The errors that a twirl with this target would assume, at their typical size. */
static reas_status add_static_errors(const reas_target *target, reas_noise *noise) {
    double zz, detuning;
    REAS_TRY(reas_target_static_errors(target, &zz, &detuning));
    /* With both signs, they add to the gates' phases as often as they cancel them. */
    for (uint32_t qubit = 0; qubit < target->num_qubits; qubit++)
        REAS_TRY(reas_noise_set_detuning(noise, &qubit, 1, qubit % 2 ? -detuning : detuning));
    for (size_t i = 0; i < target->offers.count; i++) {
        const reas_offer *offer = &target->offers.items[i];
        if (offer->num_qubits == 2)
            REAS_TRY(reas_noise_set_zz(noise, offer->qubits[0], offer->qubits[1], zz));
    }
    const double weights[] = {REAS_GATE_PHASE / 2, REAS_GATE_PHASE / 2};
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gates[gate].num_qubits == 2)
            REAS_TRY(reas_noise_add_hamiltonian(noise, gate, NULL, 0, REAS_DIRECTION_ANY,
                                                (const char *const[]){"Za", "Zb"}, weights, 2, 0));
    return REAS_OK;
}

static bool lacks_dt(const reas_target *target, const reas_op *op) {
    return op->gate == REAS_GATE_DELAY && op->qubits[1] == REAS_UNIT_DT &&
           isnan(target->figures[REAS_FIGURE_DT]);
}

/* Leaves `*noise` NULL if the target cannot tell how long the delays are. */
static reas_status make_model(const reas_twirl *twirl, const reas_target *target,
                              reas_noise **noise) {
    const reas_circuit *variants = twirl->program.variants;
    const bool keeps_whole = twirl->options.is_virtual && reas_has_whole_gate(twirl->circuit);
    bool has_times = true;
    for (size_t i = 0; i < variants->ops.count; i++) {
        if (!keeps_whole || !may_be_part(target, variants->ops.items[i]))
            REAS_TRY(check_gate(target, &variants->ops.items[i]));
        has_times &= !lacks_dt(target, &variants->ops.items[i]);
    }
    if (!has_times)
        return REAS_OK;
    REAS_TRY(reas_noise_new_from_target(target, 0, 0, noise));
    (*noise)->skips_stretches = true;
    return add_static_errors(target, *noise);
}

/* A total of 0 means that the target has no figures, and a guess alone decides nothing. */
static void drop_unfounded(reas_report *report) {
    if (report->instance_seconds == 0)
        report->circuit_seconds = report->instance_seconds = NAN;
    if (report->own_errors + report->inserted_errors == 0)
        report->own_errors = report->inserted_errors = report->circuit_coherent =
            report->instance_coherent = NAN;
}

/* Stretches do not change how long a qubit waits in all, but they decide what its echoes cancel. */
static void drop_coherent_if_stretched(const reas_circuit *circuit, reas_report *report) {
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (reas_op_is_stretched(&circuit->ops.items[i]))
            report->circuit_coherent = report->instance_coherent = NAN;
}

static reas_status weigh_by_target(reas_weighing weighing, reas_report *report) {
    reas_noise *noise = NULL;
    reas_status status =
        weighing.target ? make_model(weighing.twirl, weighing.target, &noise) : REAS_OK;
    weighing.noise = noise;
    if (status == REAS_OK)
        status = reas_weigh(weighing, report);
    drop_unfounded(report);
    drop_coherent_if_stretched(weighing.twirl->circuit, report);
    reas_noise_free(noise);
    return status;
}

reas_status reas_weigh_instance(const reas_twirl *twirl, reas_instance_figures *figures) {
    const reas_weighing weighing = {
        .twirl = twirl, .target = twirl->options.target, .skips_coherent = true};
    reas_report report = {0};
    REAS_TRY(weigh_by_target(weighing, &report));
    *figures = (reas_instance_figures){report.instance_seconds,
                                       report.own_errors + report.inserted_errors};
    return REAS_OK;
}

reas_status reas_report_new(const reas_twirl *twirl, const reas_target *target, reas_report **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(out);
    const reas_weighing weighing = {.twirl = twirl,
                                    .target = target ? target : twirl->options.target};
    reas_report *report;
    REAS_TRY(REAS_NEW(report, 1));
    const reas_status status = weigh_by_target(weighing, report);
    return REAS_HAND_OUT(status, report, out, reas_report_free);
}

void reas_report_free(reas_report *report) {
    free(report);
}

reas_status reas_report_figure(const reas_report *report, reas_report_item item, double *value) {
    REAS_REQUIRE(report);
    REAS_REQUIRE(value);
    const double figures[] = {[REAS_REPORT_CIRCUIT_PULSES] = report->circuit_pulses,
                              [REAS_REPORT_ADDED_PULSES] = report->added_pulses,
                              [REAS_REPORT_CIRCUIT_SECONDS] = report->circuit_seconds,
                              [REAS_REPORT_INSTANCE_SECONDS] = report->instance_seconds,
                              [REAS_REPORT_OWN_ERRORS] = report->own_errors,
                              [REAS_REPORT_INSERTED_ERRORS] = report->inserted_errors,
                              [REAS_REPORT_CIRCUIT_COHERENT] = report->circuit_coherent,
                              [REAS_REPORT_INSTANCE_COHERENT] = report->instance_coherent};
    REAS_TRY(reas_check_index("item", item, REAS_COUNT(figures)));
    *value = figures[item];
    return REAS_OK;
}
