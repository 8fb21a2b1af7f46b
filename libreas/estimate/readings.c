#include "estimate/readings.h"

#include <gsl/gsl_statistics_double.h>

#include "estimate/parity.h"

double reas_sign_of_flips(reas_pauli_view string, const uint64_t *flips) {
    uint64_t flipped = 0;
    for (size_t i = 0; i < string.count; i++)
        flipped ^= flips[string.words[i].index] & reas_word_support(&string.words[i]);
    return __builtin_parityll(flipped) ? -1 : 1;
}

static reas_status read_group(reas_readings *readings, size_t group, size_t first, size_t end,
                              reas_term_table *table) {
    const reas_measurement *of = &readings->of;
    double inverse_shots = 0;
    for (size_t k = 0; k < of->instances; k++) {
        const size_t circuit = group * of->instances + k;
        double *values = table->values + k * readings->num_terms;
        double *signs = table->signs + k * readings->num_terms;
        uint64_t *flips = readings->flips + circuit * of->counts->words;
        REAS_TRY(reas_parity_means(of->counts, circuit, &of->bases->sum, first, end - first,
                                   values + first));
        REAS_TRY(
            reas_twirl_flips(of->twirls[group], of->first_instance + k, flips, of->counts->words));
        for (size_t term = first; term < end; term++) {
            signs[term] = reas_sign_of_flips(reas_sum_string(&of->bases->sum, term), flips);
            values[term] *= signs[term];
        }
        inverse_shots += 1 / (double)of->counts->circuits[circuit].total;
    }
    readings->mean_shots[group] = (double)of->instances / inverse_shots;
    return REAS_OK;
}

static reas_status allocate_table(reas_term_table *table, size_t size) {
    REAS_TRY(REAS_NEW(table->values, size));
    return REAS_NEW(table->signs, size);
}

reas_status reas_readings_take(const reas_measurement *measurement, reas_readings *readings) {
    const reas_bases *bases = measurement->bases;
    *readings = (reas_readings){.of = *measurement,
                                .num_terms = bases->sum.terms.count,
                                .num_bases = bases->ends.count,
                                .num_groups = bases->ends.count + measurement->has_reference};
    const size_t size = measurement->instances * readings->num_terms;
    REAS_TRY(allocate_table(&readings->measured, size));
    REAS_TRY(allocate_table(&readings->reference, measurement->has_reference ? size : 0));
    REAS_TRY(
        REAS_NEW(readings->flips, measurement->counts->num_circuits * measurement->counts->words));
    REAS_TRY(REAS_NEW(readings->basis_of, readings->num_terms));
    REAS_TRY(REAS_NEW(readings->mean_shots, readings->num_groups));
    for (size_t basis = 0; basis < readings->num_bases; basis++) {
        const size_t first = reas_basis_start(bases, basis), end = bases->ends.items[basis];
        for (size_t term = first; term < end; term++)
            readings->basis_of[term] = basis;
        REAS_TRY(read_group(readings, basis, first, end, &readings->measured));
    }
    if (!measurement->has_reference)
        return REAS_OK;
    return read_group(readings, readings->num_bases, 0, readings->num_terms, &readings->reference);
}

void reas_readings_release(reas_readings *readings) {
    free(readings->measured.values);
    free(readings->measured.signs);
    free(readings->reference.values);
    free(readings->reference.signs);
    free(readings->flips);
    free(readings->basis_of);
    free(readings->mean_shots);
}

double reas_term_mean(const reas_readings *readings, const reas_term_table *table, size_t term) {
    return gsl_stats_mean(table->values + term, readings->num_terms, readings->of.instances);
}

double reas_term_variance(const reas_readings *readings, const reas_term_table *table,
                          size_t term) {
    return gsl_stats_variance(table->values + term, readings->num_terms, readings->of.instances);
}

void reas_doubt_add_term(reas_doubt_places *places, const reas_readings *readings, size_t term) {
    reas_text *text = reas_doubt_next_place(places);
    if (!text)
        return;
    const size_t source = readings->of.bases->source_terms.items[term];
    reas_view_write(reas_sum_string(&readings->of.observables->sum, source), text);
    reas_text_format(text, " of observable %zu", reas_term_observable(readings, term));
}

double reas_bit_value(const reas_readings *readings, size_t circuit, uint32_t clbit) {
    const reas_counts *counts = readings->of.counts;
    const double raw = 1 - 2 * (double)reas_counts_ones(counts, circuit, clbit) /
                               (double)counts->circuits[circuit].total;
    return reas_bit_is_flipped(readings, circuit, clbit) ? -raw : raw;
}
