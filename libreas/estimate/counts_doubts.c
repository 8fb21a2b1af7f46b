#include "estimate/counts_doubts.h"

#include <math.h>

#include <gsl/gsl_cdf.h>

/* A reading is sharp if it is this far from 0, and so many standard errors too. */
#define SHARP_VALUE 0.3
#define SHARP_ERRORS 5
/* The chance of doubting the shot noise of honest counts. */
#define FALSE_ALARM 1e-6
/* Fewer shots with the rarer outcome, in an instance, are too far from a normal distribution. */
#define FEWEST_RARE_SHOTS 5

/* No device takes so many. Such counts stand for exact chances, which have no shot noise. */
#define MOST_REAL_SHOTS 1e9

#define FOREIGN_REMEDY "give the counts of these very circuits, in their order"

static bool is_sharp(double value, double shots) {
    return fabs(value) > fmax(SHARP_VALUE, SHARP_ERRORS / sqrt(shots));
}

/* However bad a readout is, one state reads the same each time. */
static bool contradicts_itself(const reas_readings *readings, uint32_t clbit) {
    bool seen[2][2] = {0}; /* by flip and by sign */
    for (size_t k = 0; k < readings->of.instances; k++) {
        const size_t circuit = readings->num_bases * readings->of.instances + k;
        const double value = reas_bit_value(readings, circuit, clbit);
        if (is_sharp(value, (double)readings->of.counts->circuits[circuit].total))
            seen[reas_bit_is_flipped(readings, circuit, clbit)][value < 0] = true;
    }
    return (seen[0][0] && seen[0][1]) || (seen[1][0] && seen[1][1]);
}

reas_status reas_doubt_reference(const reas_readings *readings, bool *foreign,
                                 reas_diagnostics *diagnostics) {
    /* Honest counts nearly always end here, before the slower look at each bit. */
    bool any_negative = false;
    for (size_t at = 0; at < readings->of.instances * readings->num_terms; at++)
        any_negative |= readings->reference.values[at] < -SHARP_VALUE;
    *foreign = false;
    for (uint32_t clbit = 0; any_negative && clbit < readings->of.counts->num_clbits; clbit++)
        *foreign = *foreign || contradicts_itself(readings, clbit);
    if (!*foreign)
        return REAS_OK;
    return reas_diagnose(diagnostics, REAS_DIAGNOSTIC_FOREIGN_COUNTS, "the readout calibration",
                         "its outcomes do not match the flips of its circuits, so the counts "
                         "belong to another seed or experiment, or are out of order; all is NaN",
                         FOREIGN_REMEDY);
}

/* Undoing the wrong flips leaves each instance's size, and gives it a random sign. */
static bool has_random_signs(const reas_readings *readings, size_t term) {
    const size_t count = readings->of.instances;
    double sum = 0, squares = 0;
    size_t negative = 0;
    for (size_t k = 0; k < count; k++) {
        const double value = readings->measured.values[k * readings->num_terms + term];
        sum += fabs(value);
        squares += value * value;
        negative += value < 0;
    }
    const double size = sum / (double)count, size_variance = squares / (double)count - size * size;
    return negative > 0 && negative < count && size_variance < size * size / 16 &&
           is_sharp(size, readings->mean_shots[readings->basis_of[term]]);
}

reas_status reas_doubt_signs(const reas_readings *readings, const double *factors,
                             reas_diagnostics *diagnostics) {
    reas_doubt_places places = {0};
    for (size_t term = 0; term < readings->num_terms; term++)
        if (readings->of.twirls[0]->options.readout && !isnan(factors[term]) &&
            has_random_signs(readings, term))
            reas_doubt_add_term(&places, readings, term);
    return reas_doubt_voice(REAS_OK, diagnostics, REAS_DIAGNOSTIC_FOREIGN_COUNTS, &places,
                            FOREIGN_REMEDY,
                            "instances agree on its size but not on its sign, as if the counts "
                            "belong to another seed, are out of order or are decoded already, or "
                            "a qubit's readout is stuck");
}

/* The scatter of a term's instances against that of independent shots. Those with and without a
 * flip are taken apart, since the same random numbers give them different counts. */
typedef struct {
    double chi_squared, freedom;
    double shot_variance; /* of one instance */
} scatter;

static scatter scatter_of(const reas_readings *readings, size_t term) {
    const size_t stride = readings->num_terms, end = readings->of.instances * stride;
    const double shots = readings->mean_shots[readings->basis_of[term]];
    double sums[2] = {0}, squares[2] = {0}, instances[2] = {0};
    for (size_t at = term; at < end; at += stride) {
        const bool flipped = readings->measured.signs[at] < 0;
        sums[flipped] += readings->measured.values[at];
        squares[flipped] += pow(readings->measured.values[at], 2);
        instances[flipped]++;
    }
    scatter found = {0};
    for (unsigned side = 0; side < 2; side++) {
        const double mean = instances[side] > 1 ? sums[side] / instances[side] : 1;
        if (shots * (1 - fabs(mean)) / 2 < FEWEST_RARE_SHOTS || shots >= MOST_REAL_SHOTS)
            continue;
        /* Counts are whole numbers, so some agree exactly by chance. */
        const double rounding = (instances[side] - 1) * pow(2 / shots, 2) / 4;
        const double variance = (1 - mean * mean) / shots;
        found.chi_squared += (fmax(squares[side] - mean * sums[side], 0) + rounding) / variance;
        found.freedom += instances[side] - 1;
        found.shot_variance = fmax(found.shot_variance, variance);
    }
    return found;
}

reas_status reas_doubt_shot_noise(const reas_readings *readings, const double *factors,
                                  double *variances, reas_diagnostics *diagnostics) {
    reas_doubt_places places = {0};
    for (size_t term = 0; term < readings->num_terms; term++) {
        const scatter found = scatter_of(readings, term);
        if (isnan(factors[term]) || found.chi_squared >= found.freedom / 2 ||
            gsl_cdf_chisq_P(found.chi_squared, found.freedom) >
                FALSE_ALARM / (double)readings->num_terms)
            continue;
        variances[term] += found.shot_variance / (factors[term] * factors[term]);
        reas_doubt_add_term(&places, readings, term);
    }
    return reas_doubt_voice(REAS_OK, diagnostics, REAS_DIAGNOSTIC_SHARED_SHOT_NOISE, &places,
                            "give the sampler a generator, or no seed, in place of a fixed seed",
                            "instances agree better than independent shots can, as when a "
                            "sampler starts from one seed for each; the error bar has the shot "
                            "noise of a single instance");
}
