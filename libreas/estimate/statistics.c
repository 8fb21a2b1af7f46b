#include "estimate/statistics.h"

#include <math.h>

#include <gsl/gsl_statistics_double.h>

#include "estimate/error_bar.h"
#include "reas/estimate.h"

/* Up to here, 1.96 standard errors cover the truth less than 92 % of the time. */
enum { FEW_INSTANCES = 10 };
/* Up to here, Student's factor more than doubles an error bar. */
enum { FEW_SETS = 3 };

static reas_status check_table(const double *values, uint64_t rows, uint64_t columns) {
    REAS_REQUIRE_ARRAY(values, columns);
    if (rows == 0)
        return REAS_INVALID("an estimate needs at least one instance");
    if (columns > SIZE_MAX / sizeof *values / rows)
        return REAS_INVALID("no table has %" PRIu64 " x %" PRIu64 " values", rows, columns);
    for (uint64_t i = 0; i < rows * columns; i++)
        if (!isfinite(values[i]))
            return REAS_INVALID("instance %" PRIu64 ", observable %" PRIu64 ": the value is %g",
                                i / columns, i % columns, values[i]);
    return REAS_OK;
}

reas_status reas_estimate_mean(const double *values, uint64_t num_instances,
                               uint64_t num_observables, double *mean, double *error) {
    REAS_REQUIRE_ARRAY(mean, num_observables);
    REAS_REQUIRE_ARRAY(error, num_observables);
    REAS_TRY(check_table(values, num_instances, num_observables));
    const double count = (double)num_instances;
    for (uint64_t column = 0; column < num_observables; column++) {
        const double *first = values + column;
        mean[column] = gsl_stats_mean(first, num_observables, num_instances);
        const double squares = gsl_stats_tss_m(first, num_observables, num_instances, mean[column]);
        error[column] = num_instances > 1 ? sqrt(squares / (count * (count - 1))) : NAN;
    }
    return REAS_OK;
}

reas_status reas_estimate_rms_error(const double *values, uint64_t num_instances,
                                    uint64_t num_observables, const double *ideal, double *rms) {
    REAS_REQUIRE_ARRAY(rms, num_observables);
    REAS_TRY(check_table(values, num_instances, num_observables));
    REAS_TRY(check_table(ideal, 1, num_observables));
    for (uint64_t column = 0; column < num_observables; column++)
        rms[column] = gsl_stats_sd_with_fixed_mean(values + column, num_observables, num_instances,
                                                   ideal[column]);
    return REAS_OK;
}

static bool goes_by_sets(reas_sample sample) {
    return sample.set_size > 0 && sample.count >= 2 * (size_t)sample.set_size;
}

static uint64_t part_of(reas_sample sample, size_t row) {
    return (sample.instances ? sample.instances[row] : sample.first + row) / sample.set_size;
}

size_t reas_sample_parts(reas_sample sample) {
    if (!goes_by_sets(sample))
        return sample.count;
    size_t parts = 0;
    for (size_t row = 0; row < sample.count; row++)
        parts += row == 0 || part_of(sample, row) != part_of(sample, row - 1);
    return parts;
}

double reas_variance_of_mean(reas_sample sample, const double *column, size_t stride) {
    const double count = (double)sample.count;
    if (!goes_by_sets(sample))
        return gsl_stats_variance(column, stride, sample.count) / count;
    const double mean = gsl_stats_mean(column, stride, sample.count);
    double squares = 0;
    for (size_t row = 0; row < sample.count;) {
        double excess = 0, size = 0;
        for (const uint64_t set = part_of(sample, row);
             row < sample.count && part_of(sample, row) == set; row++) {
            excess += column[row * stride] - mean;
            size++;
        }
        /* A set pulls the mean towards itself by its share, which may differ between sets. */
        squares += excess * excess / (1 - size / count);
    }
    return squares / (count * count);
}

reas_status reas_few_instances_doubt(reas_sample sample, reas_diagnostics *diagnostics) {
    const size_t parts = reas_sample_parts(sample);
    if (parts == 0 || parts > FEW_INSTANCES)
        return goes_by_sets(sample) ? REAS_OK : reas_few_sets_doubt(sample, diagnostics);
    if (parts == 1)
        return reas_diagnose(diagnostics, REAS_DIAGNOSTIC_FEW_INSTANCES, "the error",
                             "it is NaN, since one instance has no spread", "take more instances");
    reas_doubt_places place = {0};
    reas_doubt_add_place(&place, "the error");
    return reas_doubt_voice(REAS_OK, diagnostics, REAS_DIAGNOSTIC_FEW_INSTANCES, &place,
                            "take more instances",
                            "it rests on %zu %s, so an interval of 95 %% takes %.2f "
                            "times it, not 1.96",
                            parts, goes_by_sets(sample) ? "sets" : "instances",
                            reas_student_quantile((double)parts - 1));
}

reas_status reas_few_sets_doubt(reas_sample sample, reas_diagnostics *diagnostics) {
    reas_doubt_places place = {0};
    if (sample.set_size > 0 && sample.count <= FEW_SETS * (size_t)sample.set_size)
        reas_doubt_add_place(&place, "the error");
    return reas_doubt_voice(
        REAS_OK, diagnostics, REAS_DIAGNOSTIC_FEW_INSTANCES, &place,
        "take four or more whole sets, or a smaller `balance`",
        "%zu instances in sets of %u are too few sets to show their spread, so %s", sample.count,
        sample.set_size,
        goes_by_sets(sample) ? "the bar is unsteady, and mostly much wider than the error"
                             : "it is that of independent instances, and most likely too large");
}

reas_status reas_estimate_mean_diagnostics(uint64_t num_instances, reas_diagnostics **out) {
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(
        reas_few_instances_doubt((reas_sample){.count = num_instances}, &found), &found, out);
}
