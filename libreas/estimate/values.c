/* From a twirl's counts to values, with no experiment around them. */
#include "estimate/observables.h"
#include "estimate/parity.h"
#include "program/sample.h"
#include "reas/estimate.h"
#include "twirl/twirl.h"

static reas_status decode(const reas_twirl *twirl, uint64_t first, const reas_counts *counts,
                          uint64_t *flips, reas_counts *decoded) {
    for (uint64_t circuit = 0; circuit < counts->num_circuits; circuit++) {
        const reas_histogram *raw = &counts->circuits[circuit];
        REAS_TRY(reas_twirl_flips(twirl, first + circuit, flips, counts->words));
        REAS_TRY(reas_counts_add_rows(decoded, circuit, raw->outcomes.items, raw->shots.items,
                                      raw->shots.count));
        for (size_t i = 0; i < raw->outcomes.count; i++)
            decoded->circuits[circuit].outcomes.items[i] ^= flips[i % counts->words];
    }
    return REAS_OK;
}

reas_status reas_twirl_decode(const reas_twirl *twirl, uint64_t first, const reas_counts *counts,
                              reas_counts **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(counts);
    REAS_REQUIRE(out);
    REAS_TRY(reas_check_instances(first, counts->num_circuits));
    REAS_TRY(
        reas_counts_check_shape(counts, "twirl", twirl->circuit->num_clbits, counts->num_circuits));
    uint64_t *flips;
    REAS_TRY(REAS_NEW(flips, counts->words));
    reas_counts *decoded = NULL;
    reas_status status = reas_counts_new(counts->num_clbits, counts->num_circuits, &decoded);
    if (status == REAS_OK)
        status = decode(twirl, first, counts, flips, decoded);
    free(flips);
    return REAS_HAND_OUT(status, decoded, out, reas_counts_free);
}

static reas_status fill_values(const reas_counts *counts, const reas_observables *observables,
                               double *means, double *values) {
    const reas_pauli_sum *sum = &observables->sum;
    for (uint64_t circuit = 0; circuit < counts->num_circuits; circuit++) {
        REAS_TRY(reas_parity_means(counts, circuit, sum, 0, sum->terms.count, means));
        double *row = values + circuit * observables->count;
        for (size_t term = 0; term < sum->terms.count; term++)
            row[observables->observable_of.items[term]] += reas_sum_weight(sum, term) * means[term];
    }
    return REAS_OK;
}

reas_status reas_estimate_values(const reas_counts *counts, const reas_observables *observables,
                                 double *values, uint64_t capacity) {
    REAS_REQUIRE(counts);
    REAS_REQUIRE(observables);
    REAS_TRY(reas_observables_check_diagonal(observables, counts->num_clbits));
    REAS_TRY(reas_check_capacity(values, capacity, counts->num_circuits, observables->count));
    const size_t size = counts->num_circuits * observables->count;
    /* A table of its own, so that a failure leaves the caller's untouched. */
    double *table = reas_allocate(size, sizeof *table);
    double *means = reas_allocate(observables->sum.terms.count, sizeof *means);
    const reas_status status =
        table && means ? fill_values(counts, observables, means, table) : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK && size)
        memcpy(values, table, size * sizeof *table);
    free(table);
    free(means);
    return status;
}
