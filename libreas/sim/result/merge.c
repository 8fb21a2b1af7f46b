/* Joining the results of one run: instance under instance or, for `pauli`, side by side. */
#include <math.h>

#include "sim/options.h"
#include "sim/result/result.h"

typedef struct source_row {
    uint64_t instance;
    const reas_result *result;
    size_t row;
} source_row;

static int compare_sources(const void *a, const void *b) {
    const uint64_t first = ((const source_row *)a)->instance,
                   second = ((const source_row *)b)->instance;
    return (first > second) - (first < second);
}

static reas_status copy_row(source_row from, reas_result *to, size_t row) {
    const size_t values = to->num_observables, states = reas_result_state_size(to);
    to->instances[row] = from.instance;
    to->discarded[row] = from.result->discarded[from.row];
    memcpy(to->values + row * values, from.result->values + from.row * values,
           values * sizeof(double));
    memcpy(to->states + row * states, from.result->states + from.row * states,
           states * sizeof(double));
    if (!to->counts)
        return REAS_OK;
    const reas_histogram *counts = &from.result->counts->circuits[from.row];
    return reas_counts_add_rows(to->counts, row, counts->outcomes.items, counts->shots.items,
                                counts->shots.count);
}

static reas_status merge_rows(const reas_result *const *results, uint64_t count,
                              source_row *sources, reas_result *merged) {
    size_t rows = 0;
    for (uint64_t i = 0; i < count; i++)
        for (size_t row = 0; row < results[i]->rows; row++)
            sources[rows++] = (source_row){results[i]->instances[row], results[i], row};
    qsort(sources, rows, sizeof *sources, compare_sources);
    if (results[0]->counts)
        REAS_TRY(reas_counts_new(results[0]->counts->num_clbits, rows, &merged->counts));
    for (size_t row = 0; row < rows; row++) {
        if (row && sources[row].instance == sources[row - 1].instance)
            return REAS_INVALID("the results overlap: instance %" PRIu64 " comes twice",
                                sources[row].instance);
        REAS_TRY(copy_row(sources[row], merged, row));
    }
    return REAS_OK;
}

static reas_status stack_instances(const reas_result *const *results, uint64_t count,
                                   reas_result **merged) {
    reas_result shape = *results[0];
    for (uint64_t i = 1; i < count; i++) {
        shape.rows += results[i]->rows;
        if (results[i]->method == REAS_METHOD_MPS)
            shape.method = REAS_METHOD_MPS;
    }
    REAS_TRY(reas_result_new(&shape, merged));
    source_row *sources;
    REAS_TRY(REAS_NEW(sources, shape.rows));
    const reas_status status = merge_rows(results, count, sources, *merged);
    free(sources);
    return status;
}

/* Ranges that overlap nowhere, and are together as long as their span, leave no gap. */
static reas_status copy_observables(const reas_result *from, reas_result *to, bool *filled) {
    const size_t offset = from->first_observable - to->first_observable;
    for (size_t i = 0; i < from->num_observables; i++) {
        if (offset >= to->num_observables || i >= to->num_observables - offset)
            return REAS_INVALID("the results leave a gap in the observables before number %zu",
                                from->first_observable);
        if (filled[offset + i])
            return REAS_INVALID("the results overlap: observable %zu comes twice",
                                from->first_observable + i);
        filled[offset + i] = true;
        to->values[offset + i] = from->values[i];
        to->dropped_norms[offset + i] = from->dropped_norms[i];
    }
    to->discarded[0] = fmax(to->discarded[0], from->discarded[0]);
    return REAS_OK;
}

static reas_status join_observables(const reas_result *const *results, uint64_t count,
                                    reas_result **merged) {
    const reas_result *first = results[0];
    size_t num_observables = 0;
    for (uint64_t i = 0; i < count; i++) {
        first = results[i]->first_observable < first->first_observable ? results[i] : first;
        num_observables += results[i]->num_observables;
    }
    reas_result shape = *first;
    shape.num_observables = num_observables;
    REAS_TRY(reas_result_new(&shape, merged));
    memcpy((*merged)->states, first->states, reas_result_state_size(first) * sizeof(double));
    (*merged)->dropped_norms[num_observables] = first->dropped_norms[first->num_observables];
    bool *filled;
    REAS_TRY(REAS_NEW(filled, num_observables));
    reas_status status = REAS_OK;
    for (uint64_t i = 0; status == REAS_OK && i < count; i++)
        status = copy_observables(results[i], *merged, filled);
    free(filled);
    return status;
}

/* The shapes follow from the run, unless a file was edited. */
static bool same_run(const reas_result *a, const reas_result *b) {
    /* Which of `statevector` and `mps` ran can differ between machines, as their memory does. */
    if (a->run != b->run || (a->method != b->method && (reas_method_gives_mean(a->method) ||
                                                        reas_method_gives_mean(b->method))))
        return false;
    return a->method == REAS_METHOD_PAULI ||
           (a->num_observables == b->num_observables &&
            a->num_state_qubits == b->num_state_qubits && !a->counts == !b->counts &&
            reas_counts_num_clbits(a->counts) == reas_counts_num_clbits(b->counts));
}

reas_status reas_result_merge(const reas_result *const *results, uint64_t count,
                              reas_result **out) {
    REAS_REQUIRE(results);
    REAS_REQUIRE(out);
    if (count == 0)
        return REAS_INVALID("there are no results to merge");
    for (uint64_t i = 0; i < count; i++) {
        REAS_REQUIRE(results[i]);
        if (!same_run(results[0], results[i]))
            return REAS_INVALID("result %" PRIu64 " is of a different run: its circuit, twirl, "
                                "noise, observables, seed or options differ from those of result 0",
                                i);
    }
    reas_result *merged = NULL;
    reas_status status = results[0]->method == REAS_METHOD_PAULI
                             ? join_observables(results, count, &merged)
                             : stack_instances(results, count, &merged);
    for (uint64_t i = 0; status == REAS_OK && i < count; i++)
        status = reas_diagnostics_append(&merged->input_doubts, &results[i]->input_doubts);
    return REAS_HAND_OUT(status, merged, out, reas_result_free);
}
