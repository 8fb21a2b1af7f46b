/* Estimates from a twirl's own measurements, with no experiment around them. */
#include "estimate/analysis.h"
#include "program/sample.h"
#include "schedule/final.h"
#include "twirl/doubts.h"

typedef struct {
    const reas_twirl *twirl;
    const reas_observables *observables; /* on classical bits */
    reas_bases bases;
    uint32_t *qubit_of; /* by bit: 0, or one plus the qubit of its final measurement */
    reas_pauli_sum on_qubits;
    reas_shift_error *shift_errors;
} twirl_analysis;

static reas_status list_one_basis(twirl_analysis *work) {
    const reas_pauli_sum *sum = &work->observables->sum;
    for (size_t term = 0; term < sum->terms.count; term++) {
        const reas_pauli_view string = reas_sum_string(sum, term);
        if (string.count == 0)
            continue;
        REAS_TRY(reas_sum_add(&work->bases.sum, reas_sum_weight(sum, term), string));
        REAS_TRY(REAS_PUSH(work->bases.source_terms, term));
    }
    return REAS_PUSH(work->bases.ends, work->bases.sum.terms.count);
}

static reas_status find_measured_qubits(twirl_analysis *work) {
    const reas_circuit *circuit = work->twirl->circuit;
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    uint8_t *finality = NULL;
    REAS_TRY(REAS_NEW(work->qubit_of, circuit->num_clbits));
    REAS_TRY(reas_find_final_measurements(&sequence, &finality));
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->gate == REAS_GATE_MEASURE && finality[i] == REAS_FINAL)
            work->qubit_of[op->clbit] = op->qubits[0] + 1U;
    }
    free(finality);
    return REAS_OK;
}

static reas_status find_shift_errors(twirl_analysis *work) {
    const reas_pauli_sum *sum = &work->observables->sum;
    REAS_TRY(find_measured_qubits(work));
    bool all_final = true;
    for (size_t term = 0; term < sum->terms.count; term++) {
        REAS_TRY(reas_sum_start_term(&work->on_qubits, reas_sum_weight(sum, term)));
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(sum, term));
             reas_next_factor(&walk);) {
            const uint32_t qubit = work->qubit_of[walk.factor.qubit];
            all_final &= qubit != 0;
            if (qubit != 0)
                REAS_TRY(
                    reas_sum_multiply_last(&work->on_qubits, (reas_factor){qubit - 1, REAS_Z}));
        }
    }
    reas_observables moved = *work->observables;
    if (all_final)
        moved.sum = work->on_qubits;
    return reas_shift_errors(work->twirl->circuit, work->twirl, &moved, !all_final,
                             work->shift_errors);
}

static reas_status fill(twirl_analysis *work, uint64_t first, const reas_counts *counts,
                        reas_estimates *estimates) {
    REAS_TRY(REAS_NEW(work->shift_errors, work->observables->count));
    REAS_TRY(list_one_basis(work));
    REAS_TRY(reas_twirl_doubts(work->twirl, &estimates->diagnostics));
    if (work->twirl->options.calibration)
        REAS_TRY(find_shift_errors(work));
    const reas_measurement measurement = {.observables = work->observables,
                                          .bases = &work->bases,
                                          .twirls = &work->twirl,
                                          .first_instance = first,
                                          .instances = counts->num_circuits,
                                          .counts = counts};
    return reas_analyze(&measurement, work->shift_errors, estimates);
}

reas_status reas_twirl_analyze(const reas_twirl *twirl, uint64_t first, const reas_counts *counts,
                               const reas_observables *observables, reas_estimates **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(counts);
    REAS_REQUIRE(observables);
    REAS_REQUIRE(out);
    const uint64_t instances = counts->num_circuits;
    if (instances == 0)
        return REAS_INVALID("an estimate needs at least one instance");
    REAS_TRY(reas_check_instances(first, instances));
    REAS_TRY(reas_counts_check_shape(counts, "twirl", twirl->circuit->num_clbits, instances));
    REAS_TRY(reas_observables_check_diagonal(observables, counts->num_clbits));
    reas_estimates *estimates = NULL;
    REAS_TRY(reas_estimates_new(instances, observables->count, &estimates));
    twirl_analysis work = {.twirl = twirl, .observables = observables};
    const reas_status status = fill(&work, first, counts, estimates);
    reas_bases_release(&work.bases);
    reas_sum_release(&work.on_qubits);
    free(work.qubit_of);
    free(work.shift_errors);
    return REAS_HAND_OUT(status, estimates, out, reas_estimates_free);
}
