/* The observables of one circuit decay at similar rates, so those with a strong signal tell the
 * others'. Each log rate is taken from a normal *population*, whose centre and width are not known.
 * All three are averaged over a grid, by their evidence. A forecast shifts a row's population.
 *
 * A row that shows a signal may also be an outlier, of any rate. A row without one may not: some
 * rate always wipes a value out, so no 0 could be trusted. Only a forecast can say that of it. */
#include "mitigate/extrapolate.h"

#include <math.h>

#include <gsl/gsl_randist.h>

#include "base/memory.h"
#include "mitigate/decays.h"
#include "reas/mitigate.h"

/* The rates go from 0 to 10: in even steps below this one, and in even ratios above it. */
#define SLOW_RATE 0.003
#define LOG_RATE_STEP 0.1
/* The rate 0 stands for all that are too slow to show, and weighs as much as so many others. */
#define FLAT_WEIGHT 20.0
/* Small, since the difference of two large parts can look like a fast decay too. */
#define OUTLIER_CHANCE 1e-3
/* A mean counts as a signal from about so many errors on. */
#define SIGNAL 4.0
/* The chance that a row follows its forecast at all. Its log ratio to the usual one is then in
 * doubt by a part of itself, up to a limit. */
#define FORECAST_CHANCE 0.8
#define FORECAST_DOUBT 0.5
#define MOST_FORECAST_DOUBT 0.7
static const double widths[] = {0.15, 0.3, 0.6};
enum { NUM_RATES = 82, NUM_WIDTHS = REAS_COUNT(widths) };
/* Without a bound, a value is taken to be at most about this many times the largest mean. */
enum { UNBOUNDED_REACH = 10, MAX_OBSERVABLES = 100000 };

typedef struct {
    const double *gains, *means, *errors, *bounds, *expected;
    size_t num_gains, count;
    double fastest;
    double most_signal;                         /* of any row */
    double usual_place;                         /* of the expected rates, on the grid */
    reas_posterior (*by_rate)[NUM_RATES];       /* for each observable */
    double log_evidence[NUM_WIDTHS][NUM_RATES]; /* of all observables together, by centre */
} extrapolation;

static reas_status check_gains(const double *gains, uint32_t count) {
    if (count > REAS_MAX_GAINS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%u gains pass the limit of %d", count, REAS_MAX_GAINS);
    bool differ = false;
    for (uint32_t i = 0; i < count; i++) {
        if (!(gains[i] > 0) || isinf(gains[i]))
            return REAS_INVALID("gain %u must be finite and above 0, not %g", i, gains[i]);
        differ |= gains[i] != gains[0];
    }
    return differ ? REAS_OK : REAS_INVALID("an extrapolation needs two different gains");
}

static reas_status check_row(const extrapolation *work, size_t row) {
    const double bound = work->bounds ? work->bounds[row] : INFINITY;
    if (work->bounds && (!(bound > 0) || isinf(bound)))
        return REAS_INVALID("observable %zu: the bound must be finite and above 0, not %g", row,
                            bound);
    if (work->expected && (!(work->expected[row] >= 0) || isinf(work->expected[row])))
        return REAS_INVALID(
            "observable %zu: its expected rate must be finite and at least 0, not %g", row,
            work->expected[row]);
    for (size_t i = 0; i < work->num_gains; i++) {
        const double mean = work->means[row * work->num_gains + i];
        const double error = work->errors[row * work->num_gains + i];
        if (!isfinite(mean) || !isfinite(error) || error < 0)
            return REAS_INVALID("observable %zu at gain %g: %g ± %g is no estimate", row,
                                work->gains[i], mean, error);
        /* Readout mitigation can take a mean a little past its bound. */
        if (fabs(mean) > 1.1 * bound + 5 * error)
            return REAS_INVALID(
                "observable %zu at gain %g: %g is past its bound of %g; that of a sum "
                "is the sum of its weights' sizes",
                row, work->gains[i], mean, bound);
    }
    return REAS_OK;
}

static double unit_of(const extrapolation *work, size_t row) {
    if (work->bounds)
        return work->bounds[row];
    double largest = 0;
    for (size_t i = row * work->num_gains; i < (row + 1) * work->num_gains; i++)
        largest = fmax(largest, fabs(work->means[i]) + work->errors[i]);
    return largest > 0 ? UNBOUNDED_REACH * largest : 1;
}

static double rate_at(size_t index) {
    return SLOW_RATE * expm1(LOG_RATE_STEP * (double)index);
}

/* The inverse of rate_at(). */
static double place_of(double rate) {
    return log1p(rate / SLOW_RATE) / LOG_RATE_STEP;
}

static double weight_at(size_t index) {
    return index == 0 ? FLAT_WEIGHT : 1;
}

/* Near 1 if some mean stands out of its error, and near 0 if none does. */
static double signal_of(const extrapolation *work, size_t row) {
    const double least_error = REAS_SMALLEST_ERROR * unit_of(work, row);
    double most = 0;
    for (size_t i = row * work->num_gains; i < (row + 1) * work->num_gains; i++)
        most = fmax(most, fabs(work->means[i]) / fmax(work->errors[i], least_error));
    return 1 / (1 + exp(SIGNAL * SIGNAL - most * most));
}

/* The rows with a signal set the centre, so a forecast counts relative to theirs. */
static void survey_signals(extrapolation *work) {
    double places = 0, total = 0;
    for (size_t row = 0; row < work->count; row++) {
        const double signal = signal_of(work, row);
        work->most_signal = fmax(work->most_signal, signal);
        places += work->expected ? signal * place_of(work->expected[row]) : 0;
        total += signal;
    }
    work->usual_place = total > 0 ? places / total : 0;
}

static reas_status fit_each_rate(extrapolation *work, size_t row) {
    reas_curve curve = {.count = work->num_gains, .bounded = work->bounds != NULL};
    const double unit = unit_of(work, row);
    for (size_t i = 0; i < curve.count; i++) {
        curve.gains[i] = work->gains[i];
        curve.means[i] = work->means[row * curve.count + i] / unit;
        curve.errors[i] = work->errors[row * curve.count + i] / unit;
    }
    for (size_t rate = 0; rate < NUM_RATES; rate++)
        REAS_TRY(reas_fit_decays(&curve, rate_at(rate), &work->by_rate[row][rate]));
    return REAS_OK;
}

/* Sums over rates, each weighted by its prior chance and its evidence. */
typedef struct {
    double evidence, mean, square;
} moments;

static void add_moments(moments *sum, double chance, moments part) {
    sum->evidence += chance * part.evidence;
    sum->mean += chance * part.mean;
    sum->square += chance * part.square;
}

/* One row's fits, relative to its best one so that they can be summed without logarithms. */
typedef struct {
    reas_posterior best;
    moments by_rate[NUM_RATES], outlier;
    double outlier_chance;
    double shift; /* of its forecast from the usual one, in steps of the grid */
} row_summary;

static void summarise(const extrapolation *work, size_t row, row_summary *own) {
    const reas_posterior *fits = work->by_rate[row];
    *own = (row_summary){.best = fits[0], .outlier_chance = OUTLIER_CHANCE * signal_of(work, row)};
    if (work->expected)
        own->shift = place_of(work->expected[row]) - work->usual_place;
    for (size_t rate = 1; rate < NUM_RATES; rate++)
        if (fits[rate].log_evidence > own->best.log_evidence)
            own->best = fits[rate];
    for (size_t rate = 0; rate < NUM_RATES; rate++) {
        const double evidence = exp(fits[rate].log_evidence - own->best.log_evidence);
        const double mean = fits[rate].mean - own->best.mean;
        own->by_rate[rate] =
            (moments){evidence, evidence * mean, evidence * (fits[rate].variance + mean * mean)};
        add_moments(&own->outlier, weight_at(rate) / (FLAT_WEIGHT + NUM_RATES - 1),
                    own->by_rate[rate]);
    }
}

/* Adds to the sum for each centre a normal population of this chance, `shift` steps from it. What
 * lies past an end of the grid counts for that end. */
static void add_population(const row_summary *own, double chance, double shift, double width,
                           moments *by_centre) {
    const double steps = width / LOG_RATE_STEP;
    for (int step = (int)floor(shift - 5 * steps); step <= (int)ceil(shift + 5 * steps); step++) {
        const double part = chance * gsl_ran_gaussian_pdf(step - shift, steps);
        for (int centre = 0; centre < NUM_RATES; centre++) {
            const int rate = REAS_MIN(REAS_MAX(centre + step, 0), NUM_RATES - 1);
            add_moments(&by_centre[centre], part, own->by_rate[rate]);
        }
    }
}

/* The row's posterior for each centre, with its evidence relative to its best fit. */
static void given_width(const row_summary *own, double width, reas_posterior *by_centre) {
    const double inlier = 1 - own->outlier_chance, follows = own->shift == 0 ? 0 : FORECAST_CHANCE;
    const double doubt =
        fmin(FORECAST_DOUBT * fabs(own->shift) * LOG_RATE_STEP, MOST_FORECAST_DOUBT);
    moments sums[NUM_RATES] = {0};
    add_population(own, inlier * (1 - follows), 0, width, sums);
    if (follows > 0)
        add_population(own, inlier * follows, own->shift, hypot(width, doubt), sums);
    for (size_t centre = 0; centre < NUM_RATES; centre++) {
        moments *sum = &sums[centre];
        add_moments(sum, own->outlier_chance, own->outlier);
        const double mean = sum->mean / sum->evidence;
        by_centre[centre] = (reas_posterior){log(sum->evidence), own->best.mean + mean,
                                             fmax(sum->square / sum->evidence - mean * mean, 0)};
    }
}

static void start_with_prior(extrapolation *work) {
    for (size_t width = 0; width < NUM_WIDTHS; width++)
        for (size_t centre = 0; centre < NUM_RATES; centre++)
            work->log_evidence[width][centre] =
                centre > 0 && rate_at(centre) > work->fastest ? -INFINITY : log(weight_at(centre));
}

/* Many zeros are best explained by a fast decay, with the rows that show a signal as outliers. So
 * a row without one has a say only if all are so. */
static void add_evidence(extrapolation *work, size_t row) {
    const double say = fmax(signal_of(work, row), 1 - work->most_signal);
    row_summary own;
    summarise(work, row, &own);
    for (size_t width = 0; width < NUM_WIDTHS; width++) {
        reas_posterior models[NUM_RATES];
        given_width(&own, widths[width], models);
        for (size_t centre = 0; centre < NUM_RATES; centre++)
            work->log_evidence[width][centre] += say * models[centre].log_evidence;
    }
}

static reas_posterior posterior_of(const extrapolation *work, size_t row) {
    row_summary own;
    summarise(work, row, &own);
    reas_posterior by_width[NUM_WIDTHS];
    for (size_t width = 0; width < NUM_WIDTHS; width++) {
        reas_posterior models[NUM_RATES];
        given_width(&own, widths[width], models);
        for (size_t centre = 0; centre < NUM_RATES; centre++)
            models[centre].log_evidence = work->log_evidence[width][centre];
        by_width[width] = reas_mix_posteriors(models, NUM_RATES);
    }
    return reas_mix_posteriors(by_width, NUM_WIDTHS);
}

static reas_status extrapolate(extrapolation *work, double *values, double *value_errors) {
    for (size_t row = 0; row < work->count; row++)
        REAS_TRY(check_row(work, row));
    REAS_TRY(REAS_NEW(work->by_rate, work->count));
    survey_signals(work);
    start_with_prior(work);
    for (size_t row = 0; row < work->count; row++) {
        REAS_TRY(fit_each_rate(work, row));
        add_evidence(work, row);
    }
    for (size_t row = 0; row < work->count; row++) {
        const reas_posterior found = posterior_of(work, row);
        const double unit = unit_of(work, row);
        if (!isfinite(unit * found.mean) || !isfinite(unit * found.variance))
            return REAS_FAIL(REAS_ERROR_NUMERIC, "observable %zu: its numbers overflow", row);
        values[row] = unit * (work->bounds ? fmin(fmax(found.mean, -1), 1) : found.mean);
        value_errors[row] = unit * sqrt(found.variance);
    }
    return REAS_OK;
}

reas_status reas_extrapolate_within(double fastest, const double *expected, const double *gains,
                                    uint32_t num_gains, const double *means, const double *errors,
                                    const double *bounds, uint64_t num_observables, double *values,
                                    double *value_errors) {
    REAS_REQUIRE_ARRAY(gains, num_gains);
    REAS_REQUIRE_ARRAY(means, num_observables);
    REAS_REQUIRE_ARRAY(errors, num_observables);
    REAS_REQUIRE_ARRAY(values, num_observables);
    REAS_REQUIRE_ARRAY(value_errors, num_observables);
    REAS_TRY(check_gains(gains, num_gains));
    if (num_observables > MAX_OBSERVABLES)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%" PRIu64 " observables pass the limit of %d",
                         num_observables, MAX_OBSERVABLES);
    extrapolation *work;
    REAS_TRY(REAS_NEW(work, 1));
    work->fastest = fastest;
    work->expected = expected;
    work->gains = gains;
    work->means = means;
    work->errors = errors;
    work->bounds = bounds;
    work->num_gains = num_gains;
    work->count = num_observables;
    const reas_status status = extrapolate(work, values, value_errors);
    free(work->by_rate);
    free(work);
    return status;
}

reas_status reas_extrapolate(const double *gains, uint32_t num_gains, const double *means,
                             const double *errors, const double *bounds, uint64_t num_observables,
                             double *values, double *value_errors) {
    return reas_extrapolate_within(INFINITY, NULL, gains, num_gains, means, errors, bounds,
                                   num_observables, values, value_errors);
}
