/* The adjoint method: run the circuit, apply the observable to a copy of the state, and run both
 * backwards. All slopes together then cost three passes. */
#include "estimate/slopes.h"

static void apply(reas_complex *state, unsigned num_qubits, const reas_op *op, bool backwards) {
    const unsigned width = reas_gates[op->gate].num_qubits;
    reas_complex matrix[16], adjoint[16];
    reas_gate_matrix(op->gate, op->angle, matrix);
    reas_matrix_adjoint(matrix, width, adjoint);
    reas_vector_apply(state, num_qubits, backwards ? adjoint : matrix,
                      (const uint32_t[]){op->qubits[0], op->qubits[1]}, width);
}

/* A rotation's derivative is -i/2 times its axis P, so the slope is Im <observed|P|state>. */
static double slope_at(const reas_op *op, const reas_complex *observed, const reas_complex *state,
                       size_t size) {
    reas_masks axis = {0};
    for (unsigned end = 0; end < reas_gates[op->gate].num_qubits; end++)
        reas_masks_add(&axis, op->qubits[end], reas_pair_letter(reas_gates[op->gate].axis, end));
    double slope = 0;
    for (size_t i = 0; i < size; i++)
        slope += cimag(reas_times(conj(observed[i ^ axis.x]),
                                  reas_times(reas_masks_entry(axis, i), state[i])));
    return slope;
}

static void sweep(const reas_op *ops, size_t count, unsigned num_qubits,
                  const reas_pauli_sum *observable, reas_complex *state, reas_complex *observed,
                  double *slopes) {
    const size_t size = (size_t)1 << num_qubits;
    state[0] = 1;
    for (size_t i = 0; i < count; i++)
        apply(state, num_qubits, &ops[i], false);
    for (size_t term = 0; term < observable->terms.count; term++) {
        const reas_pauli_view string = reas_sum_string(observable, term);
        const reas_masks masks = string.count ? string.words[0].masks : (reas_masks){0};
        for (size_t i = 0; i < size; i++)
            observed[i ^ masks.x] += reas_sum_weight(observable, term) *
                                     reas_times(reas_masks_entry(masks, i), state[i]);
    }
    for (size_t i = count; i-- > 0;) {
        const bool turns = reas_gate_is(ops[i].gate, REAS_IS_ROTATION);
        slopes[i] = turns ? slope_at(&ops[i], observed, state, size) : 0;
        apply(state, num_qubits, &ops[i], true);
        apply(observed, num_qubits, &ops[i], true);
    }
}

reas_status reas_angle_slopes(const reas_op *ops, size_t count, unsigned num_qubits,
                              const reas_pauli_sum *observable, double *slopes) {
    reas_complex *state = reas_allocate((size_t)1 << num_qubits, sizeof *state);
    reas_complex *observed = reas_allocate((size_t)1 << num_qubits, sizeof *observed);
    const reas_status status = state && observed ? REAS_OK : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK)
        sweep(ops, count, num_qubits, observable, state, observed, slopes);
    free(state);
    free(observed);
    return status;
}
