#include "sim/average/superoperator.h"

#include "base/cpu.h"
#include "sim/statevector/statevector.h"

static reas_status add_gate(reas_superoperator *s, const reas_support *support,
                            const reas_complex *matrix) {
    const unsigned at = s->count++;
    s->targets[at] = reas_split_mask(reas_support_mask(support), s->kernels->lane_bits);
    s->gates[at] =
        reas_cpu_allocate(reas_prepared_size(s->kernels, support->width), &s->memory[at]);
    if (!s->gates[at])
        return REAS_OUT_OF_MEMORY();
    reas_statevector_prepare(s->kernels, support, matrix, s->gates[at]);
    return REAS_OK;
}

/* K on the rows, and its complex conjugate on the columns. */
static reas_status add_matrix(reas_superoperator *s, const reas_support *rows,
                              const reas_support *columns, const reas_complex *matrix) {
    const size_t entries = reas_matrix_entries(rows->width);
    REAS_TRY(add_gate(s, rows, matrix));
    reas_complex *conjugate;
    REAS_TRY(REAS_NEW(conjugate, entries));
    for (size_t i = 0; i < entries; i++)
        conjugate[i] = conj(matrix[i]);
    const reas_status status = add_gate(s, columns, conjugate);
    free(conjugate);
    return status;
}

/* The sum of conj(K) ⊗ K, on both. */
static reas_status add_channel(reas_superoperator *s, const reas_support *rows,
                               const reas_support *columns, const reas_complex *kraus,
                               unsigned count) {
    const size_t size = (size_t)1 << rows->width, entries = size * size;
    reas_complex *sum;
    REAS_TRY(REAS_NEW(sum, entries * entries));
    for (const reas_complex *k = kraus; k < kraus + count * entries; k += entries)
        for (size_t to = 0; to < entries; to++)
            for (size_t from = 0; from < entries; from++) {
                const reas_complex on_row = k[to % size * size + from % size];
                const reas_complex on_column = k[to / size * size + from / size];
                sum[to * entries + from] += reas_times(on_row, conj(on_column));
            }
    reas_support both = *columns;
    reas_qubits_join(both.qubits, &both.width, rows->qubits, rows->width, REAS_MAX_WIDTH);
    const reas_status status = add_gate(s, &both, sum);
    free(sum);
    return status;
}

reas_status reas_superoperator_make(reas_superoperator *superoperator, const reas_kernels *kernels,
                                    uint32_t num_qubits, const reas_support *support,
                                    const reas_complex *kraus, unsigned count) {
    reas_support columns = *support;
    for (unsigned i = 0; i < columns.width; i++)
        columns.qubits[i] += num_qubits;
    superoperator->kernels = kernels;
    return count == 1 ? add_matrix(superoperator, support, &columns, kraus)
                      : add_channel(superoperator, support, &columns, kraus, count);
}

void reas_superoperator_release(reas_superoperator *superoperator) {
    free(superoperator->memory[0]);
    free(superoperator->memory[1]);
    *superoperator = (reas_superoperator){0};
}
