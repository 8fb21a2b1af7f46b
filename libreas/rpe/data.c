#include "rpe/data.h"

#include <math.h>

/* A fit's time grows with the number of depths. */
enum { MAX_LEVELS = 1024 };
/* Near ±1 the binomial variance vanishes, and one point would outweigh all others. */
#define SMALLEST_VARIANCE 0.02
/* Of Σ mean² / variance at the first depth. Pure noise reaches it four times in a million. */
#define SIGNAL_THRESHOLD 25
/* Pure noise passes for a signal over several depths with a chance below exp(-this). */
#define POOLED_SIGNAL_EXPONENT 10
/* How far the first depth's contrast may lie below that of later ones. */
#define CONTRAST_ERROR_BARS 4
/* A mean this far from 0 counts as near ±1. */
#define SATURATED 0.9

reas_status reas_rpe_new(reas_rpe **out) {
    REAS_REQUIRE(out);
    reas_rpe *data;
    const reas_status status = REAS_NEW(data, 1);
    return REAS_HAND_OUT(status, data, out, free);
}

void reas_rpe_free(reas_rpe *data) {
    if (data)
        free(data->levels.items);
    free(data);
}

static reas_status find_level(reas_rpe *data, uint32_t depth, reas_rpe_level **level) {
    size_t at = 0;
    while (at < data->levels.count && data->levels.items[at].depth < depth)
        at++;
    if (at == data->levels.count || data->levels.items[at].depth != depth) {
        if (data->levels.count == MAX_LEVELS)
            return REAS_FAIL(REAS_ERROR_LIMIT, "the data pass the limit of %d depths", MAX_LEVELS);
        REAS_TRY(REAS_RESERVE(data->levels, 1));
        reas_rpe_level *place = &data->levels.items[at];
        memmove(place + 1, place, (data->levels.count - at) * sizeof *place);
        data->levels.count++;
        *place = (reas_rpe_level){.depth = depth};
    }
    *level = &data->levels.items[at];
    return REAS_OK;
}

reas_status reas_rpe_add(reas_rpe *data, uint32_t depth, uint32_t setting, const uint64_t *plus,
                         const uint64_t *minus, uint64_t num_instances) {
    REAS_REQUIRE(data);
    REAS_REQUIRE_ARRAY(plus, num_instances);
    REAS_REQUIRE_ARRAY(minus, num_instances);
    REAS_TRY(reas_check_index("setting", setting, 2));
    if (depth == 0 || depth > REAS_MAX_DEPTH)
        return REAS_INVALID("a depth is from 1 to %d, not %u", REAS_MAX_DEPTH, depth);
    reas_rpe_level *level = NULL;
    bool incomplete = data->incomplete;
    for (uint64_t i = 0; i < num_instances; i++) {
        const double shots = (double)plus[i] + (double)minus[i];
        incomplete = incomplete || shots == 0;
        if (shots == 0)
            continue;
        if (!level)
            REAS_TRY(find_level(data, depth, &level));
        reas_rpe_sample *sample = &level->settings[setting];
        const double value = ((double)plus[i] - (double)minus[i]) / shots;
        const double step = value - sample->mean;
        sample->instances++;
        sample->mean += step / sample->instances;
        sample->squares += step * (value - sample->mean);
        sample->inverse_shots += 1 / shots;
    }
    data->incomplete = incomplete;
    return REAS_OK;
}

double reas_rpe_binomial_variance(const reas_rpe_sample *sample, double mean) {
    return fmax(1 - mean * mean, SMALLEST_VARIANCE) * sample->inverse_shots /
           (sample->instances * sample->instances);
}

double reas_rpe_variance(const reas_rpe_sample *sample, double mean) {
    const double count = sample->instances;
    return fmax(count > 1 ? sample->squares / (count * (count - 1)) : 0,
                reas_rpe_binomial_variance(sample, mean));
}

uint64_t reas_rpe_num_depths(const reas_rpe *data) {
    return data ? data->levels.count : 0;
}

reas_status reas_rpe_point(const reas_rpe *data, uint64_t index, uint32_t *depth, double *means,
                           double *errors) {
    REAS_REQUIRE(data);
    REAS_REQUIRE(depth);
    REAS_REQUIRE(means);
    REAS_REQUIRE(errors);
    REAS_TRY(reas_check_index("depth number", index, data->levels.count));
    *depth = data->levels.items[index].depth;
    for (unsigned setting = 0; setting < 2; setting++) {
        const reas_rpe_sample *sample = &data->levels.items[index].settings[setting];
        means[setting] = sample->instances > 0 ? sample->mean : NAN;
        errors[setting] =
            sample->instances > 0 ? sqrt(reas_rpe_variance(sample, sample->mean)) : NAN;
    }
    return REAS_OK;
}

/* No rotation has both its cosine and its sine near ±1; a qubit that always reads the same has. */
static bool is_stuck(const reas_rpe *data) {
    for (size_t i = 0; i < data->levels.count; i++)
        for (unsigned setting = 0; setting < 2; setting++) {
            const reas_rpe_sample *sample = &data->levels.items[i].settings[setting];
            if (sample->instances > 0 && fabs(sample->mean) < SATURATED)
                return false;
        }
    return true;
}

/* Σ mean² / variance, against no rotation at all: three shots that agree have a small spread, by
 * chance. */
static double signal_at(const reas_rpe_level *level) {
    double signal = 0;
    for (unsigned setting = 0; setting < 2; setting++) {
        const reas_rpe_sample *sample = &level->settings[setting];
        signal += sample->mean * sample->mean / reas_rpe_variance(sample, 0);
    }
    return signal;
}

static double contrast_at(const reas_rpe_level *level) {
    return hypot(level->settings[0].mean, level->settings[1].mean);
}

/* By Chernoff's bound on the tail of χ². */
static bool is_beyond_noise(double chi_squared, double points) {
    const double reduced = chi_squared / points;
    return reduced > 1 && points / 2 * (reduced - 1 - log(reduced)) > POOLED_SIGNAL_EXPONENT;
}

/* With few shots no depth stands out alone, but the first few do together. Contrast only decays, so
 * later depths cannot make up for a first one that is plainly weaker. */
static bool has_signal(const reas_rpe *data) {
    const reas_rpe_level *first = data->levels.items;
    if (data->levels.count == 0 || !reas_rpe_has_both(first))
        return false;
    double signal = signal_at(first), contrasts = contrast_at(first), depths = 1;
    if (signal >= SIGNAL_THRESHOLD)
        return true;
    const double error = sqrt(
        fmax(reas_rpe_variance(&first->settings[0], 0), reas_rpe_variance(&first->settings[1], 0)));
    for (const reas_rpe_level *level = first + 1; level < first + data->levels.count; level++) {
        if (!reas_rpe_has_both(level))
            continue;
        signal += signal_at(level);
        contrasts += contrast_at(level);
        depths++;
        if (is_beyond_noise(signal, 2 * depths))
            return contrasts / depths < contrast_at(first) + CONTRAST_ERROR_BARS * error;
    }
    return false;
}

reas_status reas_rpe_inspect(const reas_rpe *data, double guess, uint32_t *flags) {
    REAS_REQUIRE(data);
    if (!(fabs(guess) <= 1e6))
        return REAS_INVALID("the guess must be an angle within ±1e6, not %g", guess);
    *flags = data->incomplete ? REAS_FLAG_INCOMPLETE : 0;
    for (size_t i = 0; i < data->levels.count; i++)
        *flags |= reas_rpe_has_both(&data->levels.items[i]) ? 0 : REAS_FLAG_INCOMPLETE;
    *flags |= !has_signal(data) || is_stuck(data) ? REAS_FLAG_NO_SIGNAL : 0;
    return REAS_OK;
}
