#include "twirl/target_doubts.h"

#include <math.h>

#include "schedule/target.h"

/* Devices mark a gate that they could not calibrate with an error of 1. */
#define BROKEN_GATE 0.1
#define BROKEN_READOUT 0.25
/* A user who is to avoid them needs them all. */
enum { BROKEN_NAMED = 200 };

typedef struct {
    const reas_target *target;
    bool *offer_seen, *qubit_seen;
    reas_doubt_places broken, missing;
    bool dt_named;
} inspection;

static void add_gate(reas_doubt_places *places, const reas_op *op, const char *figure,
                     double value) {
    reas_text *place = reas_doubt_next_place(places);
    if (!place)
        return;
    const reas_gate_info *info = &reas_gates[op->gate];
    if (info->num_qubits == 1)
        reas_text_format(place, "%s on qubit %u", info->name, op->qubits[0]);
    else
        reas_text_format(place, "%s on qubits %u, %u", info->name, op->qubits[0], op->qubits[1]);
    if (isnan(value))
        reas_text_format(place, " (no %s)", figure);
    else
        reas_text_format(place, " (%s %.2g)", figure, value);
}

static void inspect_gate(inspection *work, const reas_op *op, const reas_offer *offer) {
    if (offer->error >= (op->gate == REAS_GATE_MEASURE ? BROKEN_READOUT : BROKEN_GATE))
        add_gate(&work->broken, op, "error", offer->error);
    /* A phase and an `id` are free. A reset is too rare to weigh, and devices publish no error for
     * it. */
    const bool weighed = reas_gate_is(op->gate, REAS_IS_UNITARY) && op->gate != REAS_GATE_RZ &&
                         op->gate != REAS_GATE_ID;
    if (weighed && (isnan(offer->duration) || isnan(offer->error)))
        add_gate(&work->missing, op, isnan(offer->duration) ? "duration" : "error", NAN);
}

static void inspect(inspection *work, const reas_op *op) {
    const reas_target *target = work->target;
    if (op->gate == REAS_GATE_DELAY && op->qubits[1] == REAS_UNIT_DT &&
        isnan(target->figures[REAS_FIGURE_DT]) && !work->dt_named) {
        work->dt_named = true;
        add_gate(&work->missing, op, "dt", NAN);
    }
    const reas_offer *offer = reas_target_offer(target, op);
    if (!offer)
        return;
    if (!work->offer_seen[offer - target->offers.items])
        inspect_gate(work, op, offer);
    work->offer_seen[offer - target->offers.items] = true;
    for (unsigned end = 0; end < reas_working_qubits(op); end++) {
        const uint16_t qubit = op->qubits[end];
        const reas_lifetimes lifetimes = target->lifetimes[qubit];
        if (!work->qubit_seen[qubit] && (isnan(lifetimes.t1) || isnan(lifetimes.t2)))
            reas_doubt_add_place(&work->missing, "qubit %u (no %s)", qubit,
                                 isnan(lifetimes.t1) ? "T1" : "T2");
        work->qubit_seen[qubit] = true;
    }
}

reas_status reas_target_doubts(const reas_twirl *twirl, reas_diagnostics *diagnostics) {
    inspection work = {.target = twirl->options.target, .broken = {.most = BROKEN_NAMED}};
    if (!work.target)
        return REAS_OK;
    REAS_TRY(REAS_NEW(work.offer_seen, work.target->offers.count + work.target->num_qubits));
    work.qubit_seen = work.offer_seen + work.target->offers.count;
    const reas_circuit *variants = twirl->program.variants;
    for (size_t i = 0; i < variants->ops.count; i++)
        inspect(&work, &variants->ops.items[i]);
    free(work.offer_seen);
    const reas_status status =
        reas_doubt_voice(REAS_OK, diagnostics, REAS_DIAGNOSTIC_BROKEN_QUBIT, &work.broken,
                         "lay the circuit out on other qubits",
                         "the target says that this fails so often that the result means little");
    return reas_doubt_voice(
        status, diagnostics, REAS_DIAGNOSTIC_MISSING_FIGURE, &work.missing,
        "give the target these figures, or use `virtual` alone",
        "the target lacks a figure, so it counts as 0, and no redraw or echo is "
        "added that rests on it");
}
