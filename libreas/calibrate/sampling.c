#include "calibrate/sampling.h"

#include <math.h>

/* Fewer instances give no usable scatter; fewer shots waste a circuit's fixed cost. */
enum { FEWEST_INSTANCES = 16, FEWEST_SHOTS = 10 };

/* Takes the decay to be all coherent, which is the worse case: each instance then has a phase of
 * its own, and that scatter adds to the shots'. */
double reas_plan_precision(const reas_plan *plan) {
    if (!plan)
        return 0;
    double information = 0;
    for (uint32_t i = 0; i < plan->num_depths; i++) {
        const double depth = plan->first_depth << i, power = exp(-2 * depth / plan->decay_length);
        const double scatter = plan->options.untwirled ? 0 : (1 - power * power) / 2;
        information +=
            depth * depth * power * plan->instances / (1 / (double)plan->shots + scatter);
    }
    return 1 / sqrt(information);
}

static reas_status reach_precision(reas_plan *plan, const reas_plan_options *options) {
    const double ratio = reas_plan_precision(plan) / options->precision;
    const double wanted = REAS_BALANCES * ceil(plan->instances * ratio * ratio / REAS_BALANCES);
    if (!(wanted <= REAS_MAX_INSTANCES) && options->budget == 0)
        return REAS_FAIL(
            REAS_ERROR_LIMIT,
            "a precision of %g needs %.3g instances, past the limit of %d: go deeper, or "
            "give the decay length if it is longer than the largest depth",
            options->precision, wanted, REAS_MAX_INSTANCES);
    plan->instances = (uint32_t)fmax(fmin(wanted, REAS_MAX_INSTANCES), FEWEST_INSTANCES);
    return REAS_OK;
}

/* Instances matter more than shots: spare shots buy instances, and a cut falls on shots first. */
static reas_status fit_budget(reas_plan *plan, const reas_plan_options *options) {
    const uint64_t points = plan->layer_ends.count * plan->num_depths * 2;
    const uint64_t each = options->budget / points;
    if (options->precision > 0 && plan->instances * plan->shots <= each)
        return REAS_OK;
    plan->shots = REAS_MIN(plan->shots, REAS_MAX(each / plan->instances, FEWEST_SHOTS));
    const uint64_t instances = REAS_MIN(each / plan->shots, REAS_MAX_INSTANCES);
    if (instances < FEWEST_INSTANCES)
        return REAS_INVALID("a budget of %" PRIu64
                            " shots is too small: these depths and layers need "
                            "%" PRIu64,
                            options->budget, points * FEWEST_INSTANCES * plan->shots);
    plan->instances = (uint32_t)(instances - instances % REAS_BALANCES);
    return REAS_OK;
}

reas_status reas_plan_choose_sampling(reas_plan *plan, const reas_plan_options *options) {
    const double deepest = options->decay_length > 0
                               ? fmin(options->max_depth, sqrt(2) * options->decay_length)
                               : options->max_depth;
    plan->first_depth = options->first_depth;
    plan->num_depths = 1;
    while ((plan->first_depth << plan->num_depths) <= deepest)
        plan->num_depths++;
    plan->decay_length = options->decay_length > 0 ? options->decay_length
                                                   : plan->first_depth << (plan->num_depths - 1);
    plan->instances = options->instances;
    plan->shots = options->shots;
    if (options->precision > 0)
        REAS_TRY(reach_precision(plan, options));
    if (options->budget > 0 && plan->layer_ends.count > 0)
        REAS_TRY(fit_budget(plan, options));
    if (plan->options.untwirled) {
        /* The instances of a group would all be one circuit. */
        plan->shots *= plan->instances / REAS_BALANCES;
        plan->instances = REAS_BALANCES;
    }
    return REAS_OK;
}
