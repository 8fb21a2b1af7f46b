/* What the counts of each instance say of each term. */
#ifndef REAS_ESTIMATE_READINGS_H
#define REAS_ESTIMATE_READINGS_H

#include "base/diagnostics.h"
#include "estimate/bases.h"
#include "estimate/counts.h"
#include "twirl/twirl.h"

/* Counts, and what they are of. They come in groups of `instances`: one for each basis, and then
 * perhaps the reference, which is the empty circuit. */
typedef struct reas_measurement {
    const reas_observables *observables;
    const reas_bases *bases;
    const reas_twirl *const *twirls; /* by group */
    bool has_reference;
    uint64_t first_instance;
    size_t instances;
    const reas_counts *counts;
} reas_measurement;

/* Both arrays are instances x terms. */
typedef struct reas_term_table {
    double *values; /* with the readout flips undone */
    double *signs;  /* -1 where the term was read flipped, else 1 */
} reas_term_table;

typedef struct reas_readings {
    reas_measurement of;
    size_t num_terms, num_bases, num_groups;
    reas_term_table measured, reference;
    uint64_t *flips;    /* for each circuit, as an outcome */
    size_t *basis_of;   /* by term */
    double *mean_shots; /* by group; the harmonic mean, which is what a variance takes */
} reas_readings;

/* Fills the empty `readings`, which the caller releases either way. */
reas_status reas_readings_take(const reas_measurement *measurement, reas_readings *readings);
void reas_readings_release(reas_readings *readings);

/* -1 if the flips invert a string of classical bits, else 1. */
double reas_sign_of_flips(reas_pauli_view string, const uint64_t *flips);
double reas_term_mean(const reas_readings *readings, const reas_term_table *table, size_t term);
/* Between instances, of which there are at least two. */
double reas_term_variance(const reas_readings *readings, const reas_term_table *table, size_t term);
/* Names a term among the places of a doubt: "Z0 X1 of observable 2". */
void reas_doubt_add_term(reas_doubt_places *places, const reas_readings *readings, size_t term);

static inline size_t reas_term_observable(const reas_readings *readings, size_t term) {
    const size_t source = readings->of.bases->source_terms.items[term];
    return readings->of.observables->observable_of.items[source];
}

static inline bool reas_bit_is_flipped(const reas_readings *readings, size_t circuit,
                                       uint32_t clbit) {
    return readings->flips[circuit * readings->of.counts->words + clbit / 64] >> clbit % 64 & 1;
}

/* The mean of Z on one bit of a circuit, with its flip undone. */
double reas_bit_value(const reas_readings *readings, size_t circuit, uint32_t clbit);

#endif
