#include "sim/result/result.h"

#include <math.h>

#include "reas/estimate.h"
#include "reas/simulate.h"

static reas_status allocate_rows(reas_result *result) {
    REAS_TRY(REAS_NEW(result->instances, result->rows));
    REAS_TRY(REAS_NEW(result->values, result->rows * result->num_observables));
    REAS_TRY(REAS_NEW(result->states, result->rows * reas_result_state_size(result)));
    return REAS_NEW(result->discarded, result->rows);
}

reas_status reas_result_new(const reas_result *shape, reas_result **out) {
    reas_result *result;
    REAS_TRY(REAS_NEW(result, 1));
    *result = (reas_result){.run = shape->run,
                            .method = shape->method,
                            .num_state_qubits = shape->num_state_qubits,
                            .set_size = shape->set_size,
                            .exact = shape->exact,
                            .rows = shape->rows,
                            .num_observables = shape->num_observables};
    const reas_status status = allocate_rows(result);
    return REAS_HAND_OUT(status, result, out, reas_result_free);
}

void reas_result_free(reas_result *result) {
    if (!result)
        return;
    free(result->instances);
    free(result->values);
    free(result->states);
    free(result->discarded);
    reas_counts_free(result->counts);
    reas_diagnostics_release(&result->input_doubts);
    free(result);
}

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

/* The shapes follow from the run, unless a file was edited. */
static bool same_run(const reas_result *a, const reas_result *b) {
    return a->run == b->run && a->method == b->method && a->num_observables == b->num_observables &&
           a->num_state_qubits == b->num_state_qubits && !a->counts == !b->counts &&
           reas_counts_num_clbits(a->counts) == reas_counts_num_clbits(b->counts);
}

reas_status reas_result_merge(const reas_result *const *results, uint64_t count,
                              reas_result **out) {
    REAS_REQUIRE(results);
    REAS_REQUIRE(out);
    if (count == 0)
        return REAS_INVALID("there are no results to merge");
    size_t rows = 0;
    for (uint64_t i = 0; i < count; i++) {
        REAS_REQUIRE(results[i]);
        if (!same_run(results[0], results[i]))
            return REAS_INVALID("result %" PRIu64 " is of a different run: its circuit, twirl, "
                                "noise, observables, seed or options differ from those of result 0",
                                i);
        rows += results[i]->rows;
    }
    reas_result shape = *results[0], *merged = NULL;
    shape.rows = rows;
    source_row *sources;
    REAS_TRY(REAS_NEW(sources, rows));
    reas_status status = reas_result_new(&shape, &merged);
    if (status == REAS_OK)
        status = merge_rows(results, count, sources, merged);
    for (uint64_t i = 0; status == REAS_OK && i < count; i++)
        status = reas_diagnostics_append(&merged->input_doubts, &results[i]->input_doubts);
    free(sources);
    return REAS_HAND_OUT(status, merged, out, reas_result_free);
}

uint64_t reas_result_run(const reas_result *result) {
    return result ? result->run : 0;
}

uint64_t reas_result_num_instances(const reas_result *result) {
    return result ? result->rows : 0;
}

uint64_t reas_result_num_observables(const reas_result *result) {
    return result ? result->num_observables : 0;
}

uint32_t reas_result_num_state_qubits(const reas_result *result) {
    return result ? result->num_state_qubits : 0;
}

uint32_t reas_result_method(const reas_result *result) {
    return result ? result->method : 0;
}

double reas_result_discarded_weight(const reas_result *result) {
    double most = 0;
    for (size_t row = 0; result && row < result->rows; row++)
        most = fmax(most, result->discarded[row]);
    return most;
}

const reas_counts *reas_result_counts(const reas_result *result) {
    return result ? result->counts : NULL;
}

reas_status reas_result_instances(const reas_result *result, uint64_t *indices, uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(indices, capacity, result->rows, 1));
    memcpy(indices, result->instances, result->rows * sizeof *indices);
    return REAS_OK;
}

reas_status reas_result_values(const reas_result *result, double *values, uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(values, capacity, result->rows, result->num_observables));
    if (result->num_observables)
        memcpy(values, result->values, result->rows * result->num_observables * sizeof *values);
    return REAS_OK;
}

reas_status reas_result_mean(const reas_result *result, double *mean, double *error,
                             uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(mean, capacity, result->num_observables, 1));
    if (result->num_observables == 0)
        return REAS_OK;
    REAS_TRY(
        reas_estimate_mean(result->values, result->rows, result->num_observables, mean, error));
    for (size_t i = 0; result->set_size && result->rows > 1 && i < result->num_observables; i++)
        error[i] = sqrt(reas_variance_of_mean(reas_result_sample(result), result->values + i,
                                              result->num_observables));
    for (size_t i = 0; result->exact && i < result->num_observables; i++)
        error[i] = 0;
    return REAS_OK;
}

reas_status reas_result_rms_error(const reas_result *result, const double *ideal, double *rms,
                                  uint64_t capacity) {
    REAS_REQUIRE(result);
    REAS_TRY(reas_check_capacity(rms, capacity, result->num_observables, 1));
    return reas_estimate_rms_error(result->values, result->rows, result->num_observables, ideal,
                                   rms);
}
