#include "estimate/trex.h"

#include <math.h>

/* In standard errors: a factor nearer to 0 than this makes the ratio meaningless. */
#define SMALLEST_FACTOR 3
/* Of the instances with a term flipped, and of those without, to tell its offset from noise. */
enum { FEWEST_EACH_WAY = 4 };

/* A readout that favours 0 adds an offset, whose sign follows the flip. It averages out, but only
 * as the root of the instances, and would be most of the error bar. The empty circuit shows its
 * size, and taking it off costs no bias, since either sign is as likely. */
static void remove_offset(reas_readings *readings, size_t term) {
    const size_t stride = readings->num_terms, end = readings->of.instances * stride;
    double sums[2] = {0}, instances[2] = {0};
    for (size_t at = term; at < end; at += stride) {
        const bool flipped = readings->reference.signs[at] < 0;
        sums[flipped] += readings->reference.values[at];
        instances[flipped]++;
    }
    if (fmin(instances[0], instances[1]) < FEWEST_EACH_WAY)
        return;
    const double offset = (sums[0] / instances[0] - sums[1] / instances[1]) / 2;
    for (size_t at = term; at < end; at += stride) {
        readings->reference.values[at] -= offset * readings->reference.signs[at];
        readings->measured.values[at] -= offset * readings->measured.signs[at];
    }
}

void reas_trex_factors(reas_readings *readings, double *factors) {
    const double shots = readings->mean_shots[readings->num_bases];
    for (size_t term = 0; term < readings->num_terms; term++) {
        remove_offset(readings, term);
        const double factor = reas_term_mean(readings, &readings->reference, term);
        /* A few instances can agree by chance, better than their shots allow. */
        const double variance = fmax(reas_term_variance(readings, &readings->reference, term),
                                     (1 - factor * factor) / shots);
        const double error = sqrt(variance / (double)readings->of.instances);
        factors[term] = fabs(factor) > SMALLEST_FACTOR * error ? factor : NAN;
    }
}

static bool is_one_sided(const reas_readings *readings, size_t group, uint32_t clbit) {
    const size_t first = group * readings->of.instances;
    for (size_t circuit = first + 1; circuit < first + readings->of.instances; circuit++)
        if (reas_bit_is_flipped(readings, circuit, clbit) !=
            reas_bit_is_flipped(readings, first, clbit))
            return false;
    return true;
}

/* From the last group that reads the bit both ways, which is the reference if it can be; else NaN.
 */
static double offset_of_bit(const reas_readings *readings, uint32_t clbit) {
    for (size_t group = readings->num_groups; group-- > 0;) {
        if (is_one_sided(readings, group, clbit))
            continue;
        double sums[2] = {0}, instances[2] = {0};
        for (size_t k = 0; k < readings->of.instances; k++) {
            const size_t circuit = group * readings->of.instances + k;
            const bool flipped = reas_bit_is_flipped(readings, circuit, clbit);
            sums[flipped] += reas_bit_value(readings, circuit, clbit);
            instances[flipped]++;
        }
        return (sums[0] / instances[0] - sums[1] / instances[1]) / 2;
    }
    return NAN;
}

typedef struct {
    double value;
    bool looked_up;
} bit_offset;

/* NaN if one of the term's bits was never read both ways. */
static double unflipped_variance(const reas_readings *readings, size_t term, double factor,
                                 bit_offset *offsets) {
    double variance = 0;
    for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&readings->of.bases->sum, term));
         reas_next_factor(&walk);) {
        const uint32_t clbit = walk.factor.qubit;
        const bool in_basis = is_one_sided(readings, readings->basis_of[term], clbit);
        const bool in_reference = is_one_sided(readings, readings->num_bases, clbit);
        if (!in_basis && !in_reference)
            continue;
        if (!offsets[clbit].looked_up)
            offsets[clbit] = (bit_offset){offset_of_bit(readings, clbit), true};
        const double value = reas_term_mean(readings, &readings->measured, term) / factor;
        const double reach = in_basis + (in_reference ? fabs(value) : 0);
        variance += pow(reach * offsets[clbit].value / factor, 2);
    }
    return variance;
}

reas_status reas_trex_unflipped(const reas_readings *readings, const double *factors,
                                double *variances, reas_diagnostics *diagnostics) {
    bit_offset *offsets;
    REAS_TRY(REAS_NEW(offsets, readings->of.counts->num_clbits));
    reas_doubt_places places = {0};
    for (size_t term = 0; term < readings->num_terms; term++) {
        if (isnan(factors[term]))
            continue;
        const double variance = unflipped_variance(readings, term, factors[term], offsets);
        if (isnan(variance))
            reas_doubt_add_term(&places, readings, term);
        else
            variances[term] += variance;
    }
    free(offsets);
    return reas_doubt_voice(
        REAS_OK, diagnostics, REAS_DIAGNOSTIC_UNFLIPPED_READOUT, &places,
        "take more instances, or another seed",
        "no group of instances reads one of its qubits both with and without "
        "a flip, so a lopsided readout is neither removed nor in the error bar");
}
