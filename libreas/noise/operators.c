#include "noise/operators.h"

reas_status reas_operators_add(reas_operators *operators, const uint32_t *qubits, unsigned width,
                               const reas_complex *matrices, unsigned count) {
    const size_t entries = reas_matrix_entries(width);
    reas_operator added = {.count = count, .first = operators->entries.count};
    reas_qubits_join(added.qubits, &added.width, qubits, width, REAS_MAX_WIDTH);
    /* One rule can make thousands of wide matrices, so this cannot wait for the gate's end. */
    const uint64_t limit = operators->memory_limit;
    if (limit && (added.first + count * entries) * sizeof *matrices > limit)
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "the matrices of the noisy circuit pass the memory limit of %.4g MiB",
                         (double)limit / 0x1p20);
    REAS_TRY(REAS_RESERVE(operators->entries, count * entries));
    REAS_TRY(REAS_PUSH(operators->list, added));
    for (unsigned k = 0; k < count; k++)
        reas_matrix_reorder(matrices + k * entries, qubits, added.qubits, width,
                            operators->entries.items + added.first + k * entries);
    operators->entries.count += count * entries;
    return REAS_OK;
}

void reas_operators_release(reas_operators *operators) {
    free(operators->list.items);
    free(operators->entries.items);
    *operators = (reas_operators){0};
}
