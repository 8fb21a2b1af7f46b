#include "sim/cones/probe.h"

#include "sim/trajectory/instances.h"

enum { SMALL_BOND = 64 };

static reas_status try_instance(reas_simulation *trial, const reas_result *whole) {
    reas_result shape = *whole;
    shape.rows = 1;
    REAS_TRY(reas_result_new(&shape, &trial->result));
    if (whole->counts)
        REAS_TRY(reas_counts_new(whole->counts->num_clbits, 1, &trial->result->counts));
    REAS_TRY(reas_expectations_list(&trial->expectations, trial->observables, &trial->options));
    REAS_TRY(reas_run_instances(trial));
    trial->watch->done--;
    return REAS_OK;
}

reas_status reas_has_small_bonds(const reas_simulation *simulation, bool *small) {
    reas_simulation trial = *simulation;
    trial.result = NULL;
    trial.expectations = (reas_expectations){0};
    trial.options.shots = REAS_MIN(trial.options.shots, 1);
    trial.options.trajectories = 1;
    trial.options.bond_limit = REAS_MIN(trial.options.bond_limit, SMALL_BOND);
    trial.options.fails_at_bond_limit = true;
    const reas_status status = try_instance(&trial, simulation->result);
    reas_expectations_release(&trial.expectations);
    reas_result_free(trial.result);
    *small = status == REAS_OK;
    return status == REAS_ERROR_LIMIT ? REAS_OK : status;
}
