#include "estimate/statistics.h"

#include <math.h>

#include <gsl/gsl_statistics_double.h>

#include "estimate/error_bar.h"
#include "reas/estimate.h"

/* Up to here, 1.96 standard errors cover the truth less than 92 % of the time. */
enum { FEW_INSTANCES = 10 };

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

reas_status reas_few_instances_doubt(uint64_t count, reas_diagnostics *diagnostics) {
    if (count == 0 || count > FEW_INSTANCES)
        return REAS_OK;
    if (count == 1)
        return reas_diagnose(diagnostics, REAS_DIAGNOSTIC_FEW_INSTANCES, "the error",
                             "it is NaN, since one instance has no spread", "take more instances");
    reas_doubt_places place = {0};
    reas_doubt_add_place(&place, "the error");
    return reas_doubt_voice(REAS_OK, diagnostics, REAS_DIAGNOSTIC_FEW_INSTANCES, &place,
                            "take more instances",
                            "it rests on %" PRIu64 " instances, so an interval of 95 %% takes %.2f "
                            "times it, not 1.96",
                            count, reas_student_quantile((double)count - 1));
}

reas_status reas_estimate_mean_diagnostics(uint64_t num_instances, reas_diagnostics **out) {
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_few_instances_doubt(num_instances, &found), &found, out);
}
