/* Finding the right branch of the angle, and saying how far to trust it. */
#include <complex.h>
#include <math.h>

#include "base/number.h"
#include "rpe/curve.h"

/* Another peak makes the fit ambiguous if its χ² is within this of the best, and it is more than so
 * many error bars away. */
#define RIVAL_CHI_SQUARED 10
#define RIVAL_ERROR_BARS 4
#define MAX_REDUCED_CHI_SQUARED 3
/* The share of the data's sum of squares that a rotation may leave unexplained. */
#define MAX_UNEXPLAINED 0.25
/* The decay length times |sin angle|, below which an angle counts as small. */
#define MIN_TURN_PER_DECAY 25
/* As shares of the first depth's contrast: where the signal stops being clear, and the least that
 * a first guess of the decay assumes. */
#define CLEAR_CONTRAST 0.5
#define LEAST_CONTRAST 0.05
enum { CANDIDATES = 4, SCAN_STEPS_PER_HALF_TURN = 8 };

/* One depth's part of the match at the angle under the scan, and its factor for each step. */
typedef struct {
    double complex term, turn;
} phasor;

typedef struct {
    double angle, match;
} peak;

static void keep_if_high(peak peaks[CANDIDATES], peak found) {
    for (unsigned i = 0; i < CANDIDATES; i++)
        if (found.match > peaks[i].match) {
            const peak displaced = peaks[i];
            peaks[i] = found;
            found = displaced;
        }
}

/* The best matches within π over the first depth of `guess`, each depth counting as much as its
 * signal stands out. Without an `envelope`, the data's own lengths stand in for it. */
static void scan(const reas_rpe *data, double guess, const reas_curve *envelope, phasor *phasors,
                 peak peaks[CANDIDATES]) {
    const reas_rpe_level *levels = data->levels.items;
    const size_t count = data->levels.count;
    const double deepest = levels[count - 1].depth;
    const double step = REAS_PI / (SCAN_STEPS_PER_HALF_TURN * deepest);
    const size_t half = (size_t)(SCAN_STEPS_PER_HALF_TURN * deepest / levels[0].depth);
    const double start = guess - (double)(half + 1) * step;
    for (size_t i = 0; i < count; i++) {
        const reas_rpe_sample *samples = levels[i].settings;
        const double depth = levels[i].depth;
        double weighted_means[2] = {0};
        for (unsigned setting = 0; setting < 2; setting++)
            if (samples[setting].instances > 0)
                weighted_means[setting] =
                    samples[setting].mean / reas_rpe_variance(&samples[setting], 0);
        const double length = envelope ? exp(-fmax(envelope->decay, 0) * depth)
                                       : hypot(samples[0].mean, samples[1].mean);
        phasors[i] =
            (phasor){length * (weighted_means[0] - I * weighted_means[1]) * cexp(I * depth * start),
                     cexp(I * depth * step)};
    }
    for (unsigned i = 0; i < CANDIDATES; i++)
        peaks[i] = (peak){guess, -INFINITY};
    double match_before_last = 0, last_match = 0;
    for (size_t point = 0; point <= 2 * half + 1; point++) {
        double match = 0;
        for (size_t i = 0; i < count; i++) {
            match += creal(phasors[i].term);
            phasors[i].term *= phasors[i].turn;
        }
        if (point >= 2 && last_match > match_before_last && last_match >= match)
            keep_if_high(peaks, (peak){start + (double)(point - 1) * step, last_match});
        match_before_last = last_match;
        last_match = match;
    }
}

/* An envelope from the lengths of the data: through the first depth, and the last clear one. */
static reas_curve first_curve(const reas_rpe *data, double angle) {
    const reas_rpe_level *levels = data->levels.items;
    const double first = hypot(levels[0].settings[0].mean, levels[0].settings[1].mean);
    double decay = 0;
    for (size_t i = 1; i < data->levels.count; i++) {
        if (!reas_rpe_has_both(&levels[i]))
            continue;
        const double kept = hypot(levels[i].settings[0].mean, levels[i].settings[1].mean) / first;
        decay = -log(fmin(fmax(kept, LEAST_CONTRAST), 1)) / (levels[i].depth - levels[0].depth);
        if (kept < CLEAR_CONTRAST)
            break;
    }
    return (reas_curve){angle, first * exp(decay * levels[0].depth), decay};
}

typedef struct {
    reas_curve curve;
    reas_curve_quality quality;
} candidate;

static uint32_t greatest_common_divisor(uint32_t a, uint32_t b) {
    return b ? greatest_common_divisor(b, a % b) : a;
}

/* Angles this far apart give the same data: a full turn over the depths' common divisor. */
static double alias_period(const reas_rpe *data) {
    uint32_t divisor = 0;
    for (size_t i = 0; i < data->levels.count; i++)
        divisor = greatest_common_divisor(divisor, data->levels.items[i].depth);
    return 2 * REAS_PI / divisor;
}

static candidate try_curve(const reas_rpe *data, double guess, reas_curve start) {
    reas_curve curve = reas_curve_refine(data, start);
    curve.angle = guess + remainder(curve.angle - guess, alias_period(data));
    return (candidate){curve, reas_curve_assess(data, curve)};
}

/* Fits from each high peak, and says whether a different angle does nearly as well as the best. */
static candidate choose_branch(const reas_rpe *data, double guess, phasor *phasors,
                               bool *ambiguous) {
    peak peaks[CANDIDATES];
    scan(data, guess, NULL, phasors, peaks);
    candidate tried[CANDIDATES + 1] = {try_curve(data, guess, first_curve(data, peaks[0].angle))};
    scan(data, guess, &tried[0].curve, phasors, peaks);
    unsigned count = 1, best = 0;
    for (; count <= CANDIDATES && peaks[count - 1].match > 0; count++) {
        reas_curve start = tried[0].curve;
        start.angle = peaks[count - 1].angle;
        tried[count] = try_curve(data, guess, start);
        if (tried[count].quality.chi_squared < tried[best].quality.chi_squared)
            best = count;
    }
    const reas_curve_quality *winner = &tried[best].quality;
    *ambiguous = !isfinite(winner->error);
    for (unsigned i = 0; i < count; i++)
        if (fabs(tried[i].curve.angle - tried[best].curve.angle) >
                RIVAL_ERROR_BARS * winner->error &&
            tried[i].quality.chi_squared < winner->chi_squared + RIVAL_CHI_SQUARED)
            *ambiguous = true;
    return tried[best];
}

static uint32_t assess_fit(candidate *fit) {
    uint32_t flags = 0;
    const unsigned points = fit->quality.points;
    const double reduced = points > REAS_CURVE_PARAMETERS
                               ? fit->quality.chi_squared / (points - REAS_CURVE_PARAMETERS)
                               : 0;
    if (reduced > MAX_REDUCED_CHI_SQUARED) {
        /* Data can be far from 0 at every depth, and yet follow no rotation. */
        flags |= REAS_FLAG_MISFIT |
                 (fit->quality.unexplained > MAX_UNEXPLAINED ? REAS_FLAG_NO_SIGNAL : 0);
        fit->quality.error *= sqrt(reduced);
    }
    if (fabs(sin(fit->curve.angle)) < MIN_TURN_PER_DECAY * fit->curve.decay)
        flags |= REAS_FLAG_SMALL_ANGLE;
    return flags;
}

reas_status reas_rpe_fit(const reas_rpe *data, double guess, double *angle, double *error,
                         double *amplitude, double *decay, uint32_t *flags) {
    REAS_REQUIRE(angle);
    REAS_REQUIRE(error);
    REAS_REQUIRE(amplitude);
    REAS_REQUIRE(decay);
    REAS_REQUIRE(flags);
    uint32_t found = 0;
    REAS_TRY(reas_rpe_inspect(data, guess, &found));
    candidate fit = {0};
    if (!(found & REAS_FLAG_NO_SIGNAL)) {
        phasor *phasors;
        REAS_TRY(REAS_NEW(phasors, data->levels.count));
        bool ambiguous;
        fit = choose_branch(data, guess, phasors, &ambiguous);
        free(phasors);
        found |= assess_fit(&fit) | (ambiguous ? REAS_FLAG_AMBIGUOUS : 0);
    }
    const bool signal = !(found & REAS_FLAG_NO_SIGNAL);
    *angle = signal ? fit.curve.angle : NAN;
    *error = signal ? fit.quality.error : NAN;
    *amplitude = signal ? fit.curve.amplitude : NAN;
    *decay = signal ? fit.curve.decay : NAN;
    *flags = found;
    return REAS_OK;
}
