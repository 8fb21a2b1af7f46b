/* The observables of one circuit decay at similar rates, so those with a strong signal tell the
 * others'. Each log rate is taken from a normal *population*, whose centre and width are not known.
 * All three are averaged over a grid, by their evidence. */
#include "mitigate/extrapolate.h"

#include <math.h>

#include "base/memory.h"
#include "mitigate/decays.h"
#include "reas/mitigate.h"

/* The rates go from 0 to 10: in even steps below this one, and in even ratios above it. */
#define SLOW_RATE 0.003
#define LOG_RATE_STEP 0.1
/* The rate 0 stands for all that are too slow to show, and weighs as much as so many others. */
#define FLAT_WEIGHT 20.0
static const double widths[] = {0.15, 0.3, 0.6};
enum { NUM_RATES = 82, NUM_POPULATIONS = NUM_RATES * REAS_COUNT(widths) };
/* Without a bound, a value is taken to be at most about this many times the largest mean. */
enum { UNBOUNDED_REACH = 10, MAX_OBSERVABLES = 100000 };

typedef struct {
    const double *gains, *means, *errors, *bounds;
    size_t num_gains, count;
    double fastest;
    reas_posterior (*by_rate)[NUM_RATES]; /* for each observable */
    double log_chances[NUM_POPULATIONS][NUM_RATES];
    double log_evidence[NUM_POPULATIONS]; /* of all observables together */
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

static void list_populations(extrapolation *work) {
    for (size_t population = 0; population < NUM_POPULATIONS; population++) {
        const double centre = (double)(population % NUM_RATES);
        const double width = widths[population / NUM_RATES] / LOG_RATE_STEP;
        work->log_evidence[population] = centre > 0 ? 0 : log(FLAT_WEIGHT);
        if (centre > 0 && rate_at(population % NUM_RATES) > work->fastest)
            work->log_evidence[population] = -INFINITY;
        double *log_chances = work->log_chances[population], total = 0;
        for (size_t rate = 0; rate < NUM_RATES; rate++) {
            log_chances[rate] = -pow(((double)rate - centre) / width, 2) / 2;
            total += exp(log_chances[rate]);
        }
        for (size_t rate = 0; rate < NUM_RATES; rate++)
            log_chances[rate] -= log(total);
    }
}

static reas_posterior given_population(const extrapolation *work, size_t row, size_t population) {
    reas_posterior models[NUM_RATES];
    for (size_t rate = 0; rate < NUM_RATES; rate++) {
        models[rate] = work->by_rate[row][rate];
        models[rate].log_evidence += work->log_chances[population][rate];
    }
    return reas_mix_posteriors(models, NUM_RATES);
}

static reas_posterior posterior_of(const extrapolation *work, size_t row) {
    reas_posterior models[NUM_POPULATIONS];
    for (size_t population = 0; population < NUM_POPULATIONS; population++) {
        models[population] = given_population(work, row, population);
        models[population].log_evidence = work->log_evidence[population];
    }
    return reas_mix_posteriors(models, NUM_POPULATIONS);
}

static reas_status extrapolate(extrapolation *work, double *values, double *value_errors) {
    for (size_t row = 0; row < work->count; row++)
        REAS_TRY(check_row(work, row));
    REAS_TRY(REAS_NEW(work->by_rate, work->count));
    list_populations(work);
    for (size_t row = 0; row < work->count; row++) {
        REAS_TRY(fit_each_rate(work, row));
        for (size_t population = 0; population < NUM_POPULATIONS; population++)
            work->log_evidence[population] += given_population(work, row, population).log_evidence;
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

reas_status reas_extrapolate_within(double fastest, const double *gains, uint32_t num_gains,
                                    const double *means, const double *errors, const double *bounds,
                                    uint64_t num_observables, double *values,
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
    return reas_extrapolate_within(INFINITY, gains, num_gains, means, errors, bounds,
                                   num_observables, values, value_errors);
}
